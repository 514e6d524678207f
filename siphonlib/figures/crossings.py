"""Chapter 15: the three crossings that come with `siphonlib.project`."""

from functools import cache

import numpy as np

from siphonlib import GRAVITY, _checks, channel, project
from siphonlib.figures._crossing import (
    barrel_in_ground,
    obstacle_marks,
    site_axes,
    surveyed_ground,
)
from siphonlib.figures.design_project import slow_closure
from siphonlib.friction import Manning, head_loss
from siphonlib.project.inputs import TRANSITIONS
from siphonlib.project.surge import least_closure_time
from siphonlib.sections import Box
from siphonlib.siphon.allowances import blocked_rack
from siphonlib.siphon.budget import Siphon
from siphonlib.siphon.crossing import Site
from siphonlib.siphon.grade_lines import GradeLines
from siphonlib.teaching.charts import Axis, Chart, Figure, Line, Mark, Panel, Points, Text
from siphonlib.teaching.drawing import band
from siphonlib.teaching.explorers import Explorer, Slider
from siphonlib.unsteady.water_hammer import GatedBarrel


@cache
def _designed(name: str) -> project.Design:
    return project.design(project.read(project.EXAMPLES[name]))


def brief() -> Figure:
    """What the designer of the road crossing is given."""
    design = _designed("road")
    ground, site = design.ground, Site(design.ground, design.project.obstacles)
    beds = design.upstream.bed, design.downstream.bed
    levels = design.upstream.water_level, design.downstream.water_level
    along, up = site_axes(site, beds[1] - 0.5, levels[0])
    first, last = ground.chainage[[0, -1]]
    marks = [
        *surveyed_ground(ground, along, up, beds=beds, levels=levels),
        Text(first, design.upstream.bed, "inlet", anchor="start", right=5),
        Text(last, design.downstream.bed, "outlet", anchor="end", right=-5),
        *obstacle_marks(site, along),
    ]
    return Figure(
        Chart([Panel(along, up, marks, aspect=0.42)]),
        caption="What the designer is given: a canal on each side, and a line of surveyed points "
        "between them. The water must go from left to right. Heights are exaggerated.",
        alt="Long section of the ground between two canals, with eight surveyed points and a road "
        "in the hollow. No siphon is drawn yet.",
    )


def _section(name: str, caption: str, alt: str) -> Figure:
    design = _designed(name)
    flow, invert = design.at_design, design.invert
    tallest = max((each.section for each in design.conduits), key=lambda section: section.height)
    barrel = Siphon(tallest, design.length, Manning(design.manning_n))
    crown = invert.elevation_at(flow.chainage) + tallest.height
    lines = GradeLines(
        chainage=flow.chainage,
        invert=invert.elevation_at(flow.chainage),
        crown=crown,
        energy=flow.energy,
        hydraulic=flow.hydraulic,
        upstream_level=flow.upstream_level,
        upstream_energy=flow.upstream_level + design.upstream.velocity**2 / (2 * GRAVITY),
        downstream_level=flow.downstream_level,
        downstream_energy=flow.downstream_level + design.downstream.velocity**2 / (2 * GRAVITY),
    )
    site = Site(design.ground, design.project.obstacles)
    beds = design.upstream.bed, design.downstream.bed
    panel = barrel_in_ground(site, barrel, invert, lines, beds=beds, aspect=0.42)
    return Figure(Chart([panel]), caption=caption, alt=alt)


def road() -> Figure:
    """The box under the road, as the designer chooses it."""
    return _section(
        "road",
        "The road crossing at its design flow. The inside of the box is drawn, and heights are "
        "exaggerated.",
        "Long section of a box that dips under a road in five straight legs, with the energy line "
        "and the hydraulic grade line falling gently above it.",
    )


def valley() -> Figure:
    """The pipe at Longtang, under made-up ground."""
    return _section(
        "valley",
        "Longtang siphon 2 at its design flow, under ground that is made up to fit its length. At "
        "this scale the two grade lines are almost one.",
        "Long section of a pipe that follows a valley over thirty metres deep, far below its "
        "nearly level grade lines.",
    )


def sewer() -> Figure:
    """The three pipes under the river."""
    return _section(
        "sewer",
        "The sewer at its peak flow. The three pipes lie side by side on one invert. The largest "
        "is drawn, with the grade lines of the smallest.",
        "Long section of a sewer siphon that dives under a river between two chambers, with its "
        "energy line and hydraulic grade line.",
    )


def canal_above() -> Explorer:
    """Other sizes and roughnesses of the road crossing's box, on the same line."""
    design = _designed("road")
    canal, given, losses = design.upstream, design.project.flow, design.project.losses
    assert canal.bank and given.least and given.greatest
    flows = np.union1d(np.arange(24, 53, 4) / 10, [given.least, given.design, given.greatest])
    at_design, at_flood = np.searchsorted(flows, [given.design, given.greatest])
    working = given.least, given.greatest
    uniform = {"slope": canal.slope, "manning_n": canal.manning_n}
    normal = np.array([channel.normal_depth(canal.section, discharge=q, **uniform) for q in flows])
    h_a = (flows / [canal.section.area(y) for y in normal]) ** 2 / (2 * GRAVITY)
    ends, bends = sum(TRANSITIONS[losses.transition]), sum(b.coefficient for b in design.bends)
    debris = (blocked_rack(coefficient=losses.rack, blockage=losses.blockage) - losses.rack) * h_a
    head, limit = design.available_head, canal.bank - canal.bed - losses.freeboard
    across, up = (
        Axis("discharge Q (m³/s)", flows[0], flows[-1]),
        Axis("depth upstream (m)", 0.8, 2.6),
    )

    def draw(size: float, roughness: float) -> Chart:
        _checks.positive(size=size)
        box, law = Box(size, size), Manning(roughness)
        h_v = (flows / box.area()) ** 2 / (2 * GRAVITY)
        friction = [head_loss(box, law, discharge=q, length=design.length) for q in flows]
        loss = ends * abs(h_v - h_a) + losses.rack * h_a + bends * h_v + friction
        worst = normal - head + (1 + losses.margin) * (loss + debris)
        marks: list[Mark] = [
            band(working, up.low, up.high, "working range", colour="grey"),
            Line(flows, limit, "banks, less freeboard", colour="red", dash="dashed"),
            Line(flows, normal, "normal depth", colour="ink", dash="dotted", width=1.5),
            Line(flows, normal - head + loss, "as computed", colour="green", dash="dashdot"),
            Line(flows, worst, "with margin and debris", width=2.5),
            Points(flows[at_flood], worst[at_flood]),
        ]
        spent = (1 + losses.margin) * loss[at_design]
        depth = max(worst[at_flood], normal[at_flood])
        return Chart(
            [Panel(across, up, marks)],
            {
                "Loss at the design flow, with margin": _against(spent, head),
                "Depth at the greatest flow": _against(depth, limit),
                "Velocity at the design flow": f"{given.design / box.area():.2f} m/s",
            },
        )

    side = design.conduits[0].section.height
    return Explorer(
        "The canal above the siphon",
        [
            Slider("size", "Side D", 1.25, 1.8, 0.05, default=round(side, 2), unit="m"),
            Slider("roughness", "Manning's n", 0.012, 0.018, 0.001, default=0.013),
        ],
        draw,
        caption="The depth that the road crossing's box needs upstream if it is to run full. The "
        "dot, at the greatest flow, must stay under the dashed line.",
        alt="Depth in the upstream canal against discharge. The curves with the siphon are steeper "
        "than that of normal depth, and cross the limit of the banks if the box is small or rough.",
    )


def _against(value: float, limit: float) -> str:
    return f"{value:.3f} m, {'within' if value <= limit else 'over'} {limit:.3f} m"


def rigid_column() -> Explorer:
    """A gate at the outlet of the Longtang pipe shuts on the greatest flow."""
    design = _designed("valley")
    flow = design.flows[-1]
    gate = GatedBarrel(
        design.conduits[0].section,
        design.invert,
        friction=Manning(design.manning_n),
        wave_speed=1000,
        discharge=flow.discharge,
        upstream_level=flow.upstream_level,
        downstream_level=flow.downstream_level,
    )
    column = {
        "length": design.length,
        "velocity": flow.velocity,
        "head_loss": flow.head_loss,
        "gate_loss": flow.head_loss - flow.friction_loss,
    }
    return slow_closure(gate, lambda rise: least_closure_time(rise=rise, **column))
