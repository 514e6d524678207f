"""Thumbnail sketches of the kinds of spillway, each on a sheet 10 wide and 7 high."""

import numpy as np

from siphonlib.figures._dam import Dam, water
from siphonlib.figures._drawing import arc, shifted
from siphonlib.teaching.charts import Arrow, Line, Mark, Shape, Text
from siphonlib.teaching.drawing import band

_GROUND = band([0, 10], 0, 0.6, colour="earth")


def overflow() -> list[Mark]:
    dam = Dam(1.1, 0.8, top=4.8, floor=0.6, reverse_radius=2.6)
    return [
        shifted(water(dam.surface(1.1, -2.2), 0.6, to=7.8), 2.2),
        _GROUND,
        shifted(dam.body(), 2.2),
        Arrow([0.4, 1.9], 5.3, colour="water"),
        Text(3.6, 2, "dam"),
        Text(8.1, 3.1, "reverse", up=7),
        Text(8.1, 3.1, "curve", up=-7),
        Arrow([7.5, 6.6], [2.2, 0.95]),
    ]


def chute() -> list[Mark]:
    along, floor = [2.6, 4, 8.6, 10], np.array([4.8, 4.7, 0.9, 0.9])
    return [
        water((np.array([0, 2, 3, 4.2, 8.7, 10]), np.array([5.7, 5.7, 5.4, 5.1, 1.25, 1.25])), 0),
        band([0, 0.6, *along], 0, [2, 2.2, *floor], colour="earth"),
        band(along, floor - 0.3, floor, colour="concrete", outline=True),
        Arrow([6.2, 7.8], [4.2, 2.9], colour="water"),
        Text(3.8, 2, "hillside"),
    ]


def side_channel() -> list[Mark]:
    return [
        band([0, 6], 0, 6.6),
        band([6, 10], 0, 6.6, colour="earth"),
        band([0, 6], 0, 1.5, colour="earth"),
        band([0, 5.6], 1.5, 2.6, colour="concrete", outline=True),
        band([5.6, 7.8], 0, 6.2, colour="concrete", outline=True),
        band([6, 7.5], 0, 5.9),
        *(Arrow([4.4, 6.4], level, colour="water") for level in (3.3, 4.3, 5.3)),
        Arrow(6.9, [5, 0.5], colour="water"),
        Text(2.2, 4.6, "reservoir"),
        Text(2.8, 2.05, "dam"),
    ]


def shaft() -> list[Mark]:
    bore_x = np.array([0.9, 1.6, 1.9, 1.9, 2.5, 10, 10, 3.0, 2.7, 2.7, 3.0, 3.7])
    bore_z = np.array([4.9, 4.5, 3.6, 1.3, 0.7, 0.7, 1.5, 1.5, 1.8, 3.6, 4.5, 4.9])
    return [
        band([0, 7], 0, 5.5, outline=True),
        band([0, 3.6, 6.2, 7, 10], 0, [2, 2, 6.2, 6.2, 2], colour="earth"),
        Shape(bore_x, bore_z),
        Line(bore_x[:6], bore_z[:6], colour="concrete"),
        Line(bore_x[6:], bore_z[6:], colour="concrete"),
        Arrow(2.3, [5, 3.2], colour="water"),
        Arrow([6, 8], 1.1, colour="water"),
        Text(6.7, 3.2, "dam"),
    ]


def siphon() -> list[Mark]:
    hood, crest = (arc((4.2, 4.7), radius, np.pi, 0.6, points=14) for radius in (1.6, 0.7))
    hood_x, hood_z = np.c_[(2.6, 3.4), hood, (8.3, 1.2)]
    crest_x, crest_z = np.c_[(3.5, 0.6), crest, (7.6, 0.6)]
    return [
        band([0, 3.5], 0.6, 5.45),
        band([7, 10], 0.6, 1.6),
        band(hood_x, 0.6, hood_z),
        _GROUND,
        Shape(crest_x, crest_z, colour="concrete", outline=True),
        Line(hood_x, hood_z, colour="concrete", width=3),
        Arrow([6, 7.1], [4, 2.2], colour="water"),
        Text(5.8, 6.3, "suction", anchor="start"),
        Text(5.1, 1.8, "dam"),
    ]


def inverted_siphon() -> list[Mark]:
    along = [0, 2, 3.8, 6.2, 8, 10]
    roof_x, roof_z = [2.2, 4.1, 5.9, 7.8], [5.6, 2.4, 2.4, 5.2]
    return [
        band([0, 2.4, 7.6, 10], 0, [5.3, 5.3, 4.8, 4.8]),
        band(along, 0, [4.2, 4.2, 1.5, 1.5, 3.8, 3.8], colour="earth"),
        Shape(roof_x, roof_z, colour="earth"),
        Line(along[1:5], [4.2, 1.5, 1.5, 3.8], colour="concrete"),
        Line(roof_x, roof_z, colour="concrete"),
        Arrow([4.2, 5.8], 1.95, colour="water"),
        Text(5, 0.7, "pressure"),
    ]
