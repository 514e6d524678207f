"""Pieces of the sketches that several chapters draw."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from siphonlib.teaching.charts import Axis, Colour, Line, Mark, Panel, Text

_Pair = tuple[float, float]


def sketch(
    marks: Sequence[Mark], across: _Pair, up: _Pair, *, title: str = "", aspect: float | None = None
) -> Panel:
    """A panel with no axes, between these limits. It is to scale unless it has an `aspect`."""
    x, y = Axis("", *across), Axis("", *up)
    if aspect is None:
        return Panel(x, y, marks, title=title, to_scale=True)
    return Panel(x, y, marks, title=title, aspect=aspect)


def arc(centre: _Pair, radius: float, start: float, end: float, *, points: int = 24) -> NDArray:
    """Rows of x and y along a circle, between two angles in radians from the x axis."""
    angles = np.linspace(start, end, points)
    return np.array([centre[0] + radius * np.cos(angles), centre[1] + radius * np.sin(angles)])


def pointer(
    label: str, at: _Pair, to: _Pair, *, colour: Colour = "ink", width: float = 1
) -> list[Mark]:
    """A label, with a line from it `to` what it names."""
    leader = Line([at[0], to[0]], [at[1], to[1]], colour=colour, width=width)
    return [leader, Text(*at, label, up=8 if at[1] > to[1] else -8)]


def shifted(mark: Mark, distance: float) -> Mark:
    """The same mark, moved to the right."""
    return replace(mark, x=np.add(mark.x, distance))
