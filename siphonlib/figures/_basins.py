"""Oblique sketches of the standard stilling basins, with the near wall taken away."""

import numpy as np

from siphonlib.figures._drawing import pointer
from siphonlib.teaching.charts import Arrow, Colour, Mark, Shape

_Profile = list[tuple[float, float]]

_WIDTH = 4.2
_ABOVE, _BELOW = 3.1, -0.7  # the levels of the labels
_AWAY = np.array([0.42, 0.5])  # where a unit of width goes on the page


def _prism(profile: _Profile, near: float, far: float, colour: Colour) -> list[Mark]:
    """A side view, listed clockwise, drawn out across the basin from `near` to `far`."""
    front, back = (np.array(profile) + across * _AWAY for across in (near, far))
    faces = []
    for one, other in zip(range(len(profile)), [*range(1, len(profile)), 0], strict=True):
        run, rise = front[other] - front[one]
        if run * _AWAY[1] - rise * _AWAY[0] > 0:
            faces.append(np.array([front[one], front[other], back[other], back[one]]))
    return [Shape(*face.T, colour=colour, outline=True) for face in [*faces, front]]


def _row(profile: _Profile, count: int, colour: Colour, share: float = 0.5) -> list[Mark]:
    """Blocks that fill a `share` of the width, the farthest first so that the nearer hide it."""
    pitch = _WIDTH / count
    starts = pitch * (np.arange(count)[::-1] + (1 - share) / 2)
    return [mark for at in starts for mark in _prism(profile, at, at + share * pitch, colour)]


def _floor(end: float) -> list[Mark]:
    slab = [(0.0, 1.8), (1.8, 0.0), (end, 0.0), (end, -0.3), (0.0, -0.3)]
    return [*_prism(slab, 0, _WIDTH, "concrete"), Arrow([1.1, 1.9], [2.7, 1.9], colour="water")]


def _chute_block(height: float, length: float) -> _Profile:
    return [(1.8 - height, height), (1.8 - height + length, height), (1.8 - height + length, 0),
            (1.8, 0)]  # fmt: skip


def _sill(end: float, height: float) -> _Profile:
    return [(end - 2 * height - 0.08, 0), (end - 0.08, height), (end, height), (end, 0)]


def type_two() -> list[Mark]:
    end = 8.2
    return [
        *_floor(end),
        *_row(_chute_block(0.4, 0.4), 5, "orange"),
        *_prism(_sill(end, 0.2), 0, _WIDTH, "green"),
        *_row([(end - 1.18, 0), (end - 0.08, 0.55), (end, 0.55), (end, 0.2), (end - 0.48, 0)],
              4, "green"),
        *pointer("chute blocks", (2.2, _BELOW), (1.85, 0.2)),
        *pointer("dentated sill", (7.4, _BELOW), (7.9, 0.1)),
    ]  # fmt: skip


def type_three() -> list[Mark]:
    end = 5.8
    return [
        *_floor(end),
        *_row(_chute_block(0.4, 0.4), 5, "orange"),
        *_row([(3, 0), (3, 0.6), (3.15, 0.6), (3.75, 0)], 4, "red"),
        *_prism(_sill(end, 0.35), 0, _WIDTH, "green"),
        *pointer("chute blocks", (2.2, _BELOW), (1.85, 0.2)),
        *pointer("baffle blocks", (5.6, _ABOVE), (4.65, 2.4)),
        *pointer("end sill", (6, _BELOW), (5.6, 0.1)),
    ]


def type_four() -> list[Mark]:
    end = 10.8
    return [
        *_floor(end),
        *_row(_chute_block(0.8, 1.3), 3, "orange", share=0.29),
        *_prism(_sill(end, 0.35), 0, _WIDTH, "green"),
        *pointer("large chute blocks", (3, _BELOW), (2.2, 0.5)),
        *pointer("end sill", (10.2, _BELOW), (10.6, 0.1)),
    ]
