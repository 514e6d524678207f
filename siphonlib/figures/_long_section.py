"""The long section of any siphon, with its canals and grade lines."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from siphonlib.siphon.alignment import offset
from siphonlib.siphon.budget import Siphon
from siphonlib.siphon.grade_lines import GradeLines
from siphonlib.siphon.profile import Profile
from siphonlib.teaching.charts import Axis, Line, Mark, Panel, Shape
from siphonlib.teaching.drawing import band

inch = 0.0254  # not SciPy's, which a browser would have to load for this alone
foot = 12 * inch
_RAMP = 5  # horizontal per vertical, from a canal's bed down to a lowered invert


def long_section(
    siphon: Siphon,
    invert: Profile,
    lines: GradeLines,
    *,
    along: Axis,
    up: Axis,
    beds: tuple[float, float] | None = None,
    ground: Profile | None = None,
    in_feet: bool = False,
    show_lines: bool = True,
    marks: Sequence[Mark] = (),
    aspect: float = 0.45,
) -> Panel:
    """The barrel between its canals, which run out to the ends of the axis `along`.

    `beds` are the canals' bed levels, by default the ends of `invert`. The axes, and any further
    `marks`, are in feet if `in_feet`; all else is in metres.
    """
    unit = foot if in_feet else 1.0
    inlet, outlet = invert.chainage[[0, -1]]
    left, right = along.low * unit, along.high * unit
    upstream_bed, downstream_bed = beds or invert.elevation[[0, -1]]
    floors = [
        _canal_floor(left, upstream_bed, inlet, invert.elevation[0]),
        _canal_floor(right, downstream_bed, outlet, invert.elevation[-1])[:, ::-1],
    ]
    floor = np.hstack([floors[0], [invert.chainage, invert.elevation], floors[1]]) / unit
    crown = offset(invert, siphon.section.height)
    roof = np.array([crown.chainage, crown.elevation]) / unit

    drawn: list[Mark] = [band(floor[0], up.low, floor[1], colour="earth")]
    if ground:
        x = np.r_[min(left, ground.chainage[0]), ground.chainage, max(right, ground.chainage[-1])]
        z = np.pad(ground.elevation, 1, mode="edge")
        drawn += [
            band(x / unit, up.low, z / unit, colour="earth"),
            Line(x / unit, z / unit, colour="earth", width=1.5),
        ]
    barrel = np.hstack([np.array([invert.chainage, invert.elevation]) / unit, roof[:, ::-1]])
    drawn.append(Shape(barrel[0], barrel[1]))
    levels = lines.upstream_level / unit, lines.downstream_level / unit
    for (x, bed), level, (wall, crown) in zip(floors, levels, roof.T[[0, -1]], strict=True):
        headwall = max(level, crown) + 0.05 * (up.high - up.low)
        drawn += [
            band(x / unit, bed / unit, np.maximum(level, bed / unit)),
            Line(x[[0, -1]] / unit, level, width=1),
            Line(wall, [crown, headwall], colour="ink"),
        ]
    drawn += [Line(x, z, colour="ink", width=1.5) for x, z in (floor, roof)]
    if show_lines:
        drawn += grade_line_marks(lines, along, in_feet=in_feet)
    return Panel(along, up, [*drawn, *marks], aspect=aspect)


def grade_line_marks(lines: GradeLines, along: Axis, *, in_feet: bool = False) -> list[Mark]:
    """The two lines, carried into the canals as far as the ends of `along`."""
    unit = foot if in_feet else 1.0
    inside = lines.chainage / unit
    x = np.r_[along.low, inside[0], inside, inside[-1], along.high]
    energy = np.r_[[lines.upstream_energy] * 2, lines.energy, [lines.downstream_energy] * 2]
    level = np.r_[[lines.upstream_level] * 2, lines.hydraulic, [lines.downstream_level] * 2]
    return [
        Line(x, energy / unit, "energy line", colour="red", dash="dashed"),
        Line(x, level / unit, "hydraulic grade line"),
    ]


def _canal_floor(far: float, bed: float, end: float, invert: float) -> NDArray:
    """Rows of x and z from the far end of a canal to the barrel's invert."""
    ramp = min(_RAMP * abs(bed - invert), 0.6 * abs(far - end))
    return np.array([[far, end + np.copysign(ramp, far - end), end], [bed, bed, invert]])
