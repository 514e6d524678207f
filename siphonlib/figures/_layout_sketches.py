"""The panels of chapter 6's drawings that are sketches, and not the result of a calculation."""

from typing import Any

import numpy as np

from siphonlib.figures._drawing import arc, sketch
from siphonlib.teaching.charts import Arrow, Line, Mark, Panel, Shape, Text
from siphonlib.teaching.drawing import band, dimension


def weir_chamber() -> list[Panel]:
    walls = [-3.2, -2.9, -2.9, 2.9, 2.9, 3.2]
    section: list[Mark] = [
        band(walls, -0.4, [2.2, 2.2, 0, 0, 2.2, 2.2], colour="concrete", outline=True),
        band([-2.9, -1], 0, 1.15),
        band([-1, -0.7, -0.55, -0.5, 0.9], 0, [1.15, 1.1, 0.8, 0.6, 0.6]),
        Line([-2.9, -1, -0.7, -0.55, -0.5, 0.9], [1.15, 1.15, 1.1, 0.8, 0.6, 0.6]),
        band([-1.1, -0.85], 0, 1, colour="concrete", outline=True),
        band([0.85, 1.1], 0, 1.4, colour="concrete", outline=True),
        Text(-1, 1.15, "low weir", up=11),
        Text(1, 1.4, "high weir", up=11),
    ]
    plan: list[Mark] = [
        band([-2.4, 1.2], -1.45, 1.45, colour="concrete", outline=True),
        band([-2.2, 1], -1.25, -0.42, colour="grey", outline=True),
        band([-2.2, 1], -0.4, 1.25),
        band([-3.2, -2.2], 0.5, 1.2, outline=True),
        *(Line([-2.2, 1], y, colour="ink", width=3) for y in (0.42, -0.42)),
        Text(-2.1, 0.42, "low weir", anchor="start", up=-11),
        Text(-2.1, -0.42, "high weir", anchor="start", up=-11),
        Arrow([-3.1, 0.7], 0.85, colour="water"),
        Text(-3.2, 1.45, "sewer", anchor="start", up=9),
        *(Arrow(x, [0.7, 0.05], colour="water") for x in (0, 0.6)),
    ]
    barrels = (-2, 0.85, 0.25, "night"), (0.2, 0, 0.3, "average"), (2, -0.85, 0.4, "peak")
    for number, (x, y, size, duty) in enumerate(barrels, start=1):
        colour: Any = "grey" if duty == "peak" else "water"
        section += [
            Line(*arc((x, size), size, 0, 2 * np.pi, points=33), colour="ink", width=1.5),
            Text(x, size, str(number)),
        ]
        plan += [
            band([1, 3.2], y - 0.8 * size, y + 0.8 * size, colour=colour, outline=True),
            Text(2.2, y, f"{number}: {duty}"),
        ]
    return [
        sketch(plan, (-3.3, 3.3), (-1.6, 2), title="From above"),
        sketch(section, (-3.3, 3.3), (-0.8, 2.8), title="Looking downstream"),
    ]


def scour_hole() -> Panel:
    x = np.linspace(0, 9, 46)
    hole = -2.2 * np.sin(np.pi * (x / 9) ** 0.75) ** 2
    along, bed = np.r_[-6, x, 11], np.r_[0, hole, 0]
    marks: list[Mark] = [
        band(along, -3.2, bed, colour="earth"),
        band(along, bed, 1.6),
        Line([-4, 11], 1.6),
        Line(along, bed, colour="earth", width=1.5),
        band([-6, -4], 1.2, 2.3, colour="concrete", outline=True),
        band([-6, 0], -0.3, 0, colour="concrete", outline=True),
        band([-0.3, 0], -1.4, 0, colour="concrete", outline=True),
        band([0, 3.3], -0.2, 0, colour="grey", hatch="x", outline=True),
        Line([3.3, 11], 0, colour="grey", dash="dotted", width=1),
        Arrow([-5.6, -2.4], 0.6, colour="water"),
        Text(-3, -0.3, "outlet", up=-10),
        *dimension((0, 0.35), (3.3, 0.35), "L_p"),
        *dimension((3.6, -2.2), (3.6, 0), "y_s"),
        Line([3.6, 6.6], -2.2, colour="grey", dash="dotted", width=1),
        Arrow(6.4, [-2.2, 1.6], both=True),
        Text(6.4, 0.8, "1.5 R_L", anchor="end", right=-5),
        *dimension((9.6, 0), (9.6, 1.6), "y"),
    ]
    return sketch(marks, (-6, 11), (-3.2, 2.5))


def flotation() -> Panel:
    square = np.array([[-1, 1, 1, -1], [-1, -1, 1, 1]])
    floating: list[Mark] = [
        band([-3.5, 3.5], -2.4, 2, colour="earth"),
        band([-1.1, 1.1], 1.1, 2, colour="earth", hatch="/", outline=True),
        Shape(*1.1 * square, colour="concrete", outline=True),
        Shape(*0.85 * square, colour="grey", outline=True),
        Line([-3.5, 3.5], 2),
        Text(0, 2, "ground and water table", up=9),
        Text(0, 0, "empty"),
        *dimension((1.5, 1.1), (1.5, 2), "y_e"),
        *dimension((1.5, -0.85), (1.5, 0.85), "D"),
        Text(-1.1, 0, "wall e", anchor="end", right=-5),
        *(Arrow(x, [-1.9, -1.1], colour="water") for x in (-0.8, 0, 0.8)),
        Text(-1.1, -1.6, "uplift", anchor="end", right=-5),
    ]
    return sketch(floating, (-3.5, 3.5), (-2.4, 2.7), title="Flotation")


def seepage() -> Panel:
    def floor(along: Any) -> Any:
        return 0.6 - 0.3 * np.maximum(np.asarray(along) + 1.7, 0)

    x = np.array([-3.1, -1.85, -1.85, -1.55, -1.55, -0.35, -0.35, -0.05, -0.05, 0.95, 0.95, 1.25])
    x = np.r_[x, 1.25, 2.5]
    down = np.array([0, 0, 1, 1, 0, 0, 0.55, 0.55, 0, 0, 0.55, 0.55, 0, 0])
    barrel = np.array([-1.7, 3.5])
    marks: list[Mark] = [
        band([-3.5, -1.7, -1.7, 2.2, 3.5], -2.4, [0.6, 0.6, 2, 0.5, 0.5], colour="earth"),
        band([-3.5, -1.7], 0.6, 1.7, outline=True),
        band(barrel, floor(barrel), floor(barrel) + 0.6, outline=True),
        Line([-3.05, -1.7, -1.7], [0.6, 0.6, -0.3], colour="ink", width=3),
        *(
            Line(at, floor(at) + np.array(ends), colour="ink", width=3)
            for at in (-0.2, 1.1)
            for ends in ([-0.45, 0], [0.6, 1.05])
        ),
        Line(
            np.r_[x[0], x],
            np.r_[0.6, floor(x) - down - 0.15],
            colour="red",
            dash="dashed",
            width=1.5,
        ),
        Arrow(2.5, [floor(2.5) - 0.15, 0.5], colour="red"),
        Line([-1.7, 3.3], 1.7, colour="grey", dash="dotted", width=1),
        Arrow(3.2, [0.5, 1.7], both=True),
        Text(3.2, 1.1, "head", anchor="end", right=-5),
        Text(-2.5, 0.6, "apron", up=9),
        Text(-1.7, -0.6, "cut-off", up=-9),
        Text(1.1, -1, "collar", up=-9),
    ]
    return sketch(marks, (-3.5, 3.5), (-2.4, 2.7), title="Seepage")
