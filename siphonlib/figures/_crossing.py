"""Long sections of a surveyed crossing, before and after a barrel is laid across it."""

import numpy as np

from siphonlib.figures._axes import full_axis
from siphonlib.figures._long_section import long_section
from siphonlib.siphon.budget import Siphon
from siphonlib.siphon.crossing import Site
from siphonlib.siphon.grade_lines import GradeLines, grade_lines
from siphonlib.siphon.layout import Layout
from siphonlib.siphon.profile import Profile
from siphonlib.teaching.charts import Axis, Line, Mark, Panel, Points, Text
from siphonlib.teaching.drawing import band


def site_axes(site: Site, *levels: float) -> tuple[Axis, Axis]:
    """Axes with room for the ground and for these levels."""
    first, last = site.ground.chainage[[0, -1]].tolist()
    heights = np.r_[site.ground.elevation, levels]
    reach, margin = 0.1 * (last - first), 0.12 * float(np.ptp(heights))
    return (
        full_axis("chainage x (m)", first - reach, last + reach),
        full_axis("elevation z (m)", heights.min() - margin, heights.max() + margin),
    )


def obstacle_marks(site: Site, along: Axis) -> list[Mark]:
    """A heavy line on each obstacle. Those too close together to be named share one label."""
    marks: list[Mark] = []
    ground, room = site.ground, 0.13 * (along.high - along.low)
    crowds: list[list[tuple[float, float, str]]] = []
    for obstacle in sorted(site.obstacles, key=lambda each: each.start + each.end):
        x = np.union1d(
            ground.chainage.clip(obstacle.start, obstacle.end), [obstacle.start, obstacle.end]
        )
        z, middle = ground.elevation_at(x), (obstacle.start + obstacle.end) / 2
        marks.append(Line(x, z, colour="ink", width=3))
        if not crowds or middle - crowds[-1][-1][0] > room:
            crowds.append([])
        crowds[-1].append((middle, float(z.max()), obstacle.kind))
    for crowd in crowds:
        middles, tops, _ = zip(*crowd, strict=True)
        if len(crowd) > 2:
            marks.append(
                Text(sum(middles) / len(crowd), max(tops), f"{len(crowd)} obstacles", up=11)
            )
        else:
            marks += [
                Text(x, max(tops), kind, up=11 + 13 * n) for n, (x, _, kind) in enumerate(crowd)
            ]
    return marks


def surveyed_ground(
    ground: Profile,
    along: Axis,
    up: Axis,
    *,
    beds: tuple[float, float],
    levels: tuple[float, float],
) -> list[Mark]:
    """The ground and its points, between two canals with these `beds` and water `levels`."""
    marks: list[Mark] = [
        band(ground.chainage, up.low, ground.elevation, colour="earth"),
        Line(ground.chainage, ground.elevation, colour="earth", width=1.5),
    ]
    canals = [along.low, ground.chainage[0]], [ground.chainage[-1], along.high]
    for x, bed, level in zip(canals, beds, levels, strict=True):
        marks += [
            band(x, up.low, bed, colour="earth"),
            band(x, bed, level),
            Line(x, level, width=1),
            Line(x, bed, colour="ink", width=1.5),
        ]
    points = Points(ground.chainage, ground.elevation, "surveyed point", size=5, symbol="ring")
    return [*marks, points]


def bend_points(invert: Profile) -> Points:
    return Points(invert.chainage[1:-1], invert.elevation[1:-1], "bend", size=6)


def design_lines(layout: Layout) -> GradeLines:
    """The grade lines at the canal's design flow."""
    canal = layout.canal
    return grade_lines(
        layout.siphon,
        layout.invert,
        discharge=canal.discharge,
        upstream_level=layout.inlet_level(canal.discharge),
        canal_velocity=canal.velocity,
    )


def barrel_in_ground(
    site: Site,
    siphon: Siphon,
    invert: Profile,
    lines: GradeLines,
    *,
    beds: tuple[float, float],
    aspect: float,
) -> Panel:
    """The long section with its obstacles and bends, on axes that fit it."""
    along, up = site_axes(site, invert.elevation.min(), lines.upstream_energy)
    marks = obstacle_marks(site, along)
    if invert.chainage.size > 2:
        marks.append(bend_points(invert))
    return long_section(
        siphon,
        invert,
        lines,
        beds=beds,
        ground=site.ground,
        along=along,
        up=up,
        marks=marks,
        aspect=aspect,
    )
