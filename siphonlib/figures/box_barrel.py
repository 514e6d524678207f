"""Chapter 9."""

from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from siphonlib.design import box, box_loads, costs
from siphonlib.design.box_loads import Barrel, LoadCase, Site, load_case
from siphonlib.design.frame import Forces, Frame
from siphonlib.design.reaches import Route, Schedule
from siphonlib.design.traffic import Railway, Road
from siphonlib.figures._axes import minus
from siphonlib.figures._drawing import shifted, sketch
from siphonlib.sections import Box
from siphonlib.teaching.charts import (
    Arrow,
    Axis,
    Chart,
    Figure,
    Line,
    Mark,
    Panel,
    Points,
    Shape,
    Text,
)
from siphonlib.teaching.drawing import band, bar_panel, dimension
from siphonlib.teaching.explorers import Choice, Explorer, Slider

_BARREL, _SITE = Barrel(Box(1.5, 1.5), thickness=0.15), Site(cover=2, head=2.5)

_ALONG = np.linspace(0, 1, 17)
_CASES = ["full", "empty", "full, before backfilling"]
# The field of Forces, its unit, and the kN or kN·m that a metre of drawing stands for.
_DIAGRAMS = {
    "Moment": ("moment", "kN·m/m", 42),
    "Shear": ("shear", "kN/m", 240),
    "Axial force": ("tension", "kN/m", 240),
}


def _square(half: float) -> tuple[list[float], list[float]]:
    return [-half, half, half, -half, -half], [-half, -half, half, half, -half]


def buried_box() -> Figure:
    section: list[Mark] = [
        band([-2.4, 2.4], -1.5, 2.1, colour="earth"),
        Line([-2.4, 2.4], 2.1, colour="earth"),
        *(Arrow(x, [2.5, 2.1]) for x in np.linspace(-2.1, -0.1, 6)),
        Text(-1.1, 2.5, "traffic p_t", up=10),
        Shape(*_square(0.95), colour="concrete", outline=True),
        Shape(*_square(0.75), outline=True),
        Line([0.5, 2.4], 2.6, dash="dashed"),
        Text(1.45, 2.6, "grade line", colour="water", up=10),
        Line([0.75, 1.7], 0.75, colour="grey", width=1),
        *dimension((1.55, 0.75), (1.55, 2.6), "h_p"),
        *dimension((-0.6, 0.95), (-0.6, 2.1), "cover y_e"),
        *dimension((-0.75, -0.5), (0.75, -0.5), "b"),
        *dimension((0.35, -0.75), (0.35, 0.75), "d"),
        Arrow([-1.35, -0.95], 0.2),
        Arrow([-0.35, -0.75], 0.2),
        Text(-1.35, 0.2, "e", right=-8),
    ]
    frame: list[Mark] = [
        band([-1, 1], 1.5, 2.2, colour="earth", outline=True),
        band([-1, 1], -1.3, -0.5, colour="earth", outline=True),
    ]
    for x in np.linspace(-1, 1, 6):
        frame += [Arrow(x, [2.2, 1.5]), Arrow(x, [-1.3, -0.5])]
    for side in -1, 1:
        corners = side * np.array([1, 1, 1.45, 1.85])
        frame.append(Shape(corners, [-0.5, 1.5, 1.5, -0.5], colour="earth", outline=True))
        frame += [Arrow([side * (1.75 - 0.2 * z), side], z) for z in (-0.3, 0.23, 0.77, 1.3)]
    frame += [
        Line([-1, 1, 1, -1, -1], [-0.5, -0.5, 1.5, 1.5, -0.5], colour="ink", width=3),
        Text(0, 2.2, "roof p_r", up=10),
        Text(1, -1.1, "floor p_f", anchor="start", right=6),
        Text(-1.45, 1.5, "p_A", up=11),
        Text(-1.85, -0.5, "p_B", up=-11),
        Text(-1, 1.5, "A", right=11, up=-12),
        Text(-1, -0.5, "B", right=11, up=12),
        *dimension((-1, 0.15), (1, 0.15), "L_s"),
        *dimension((0.45, -0.5), (0.45, 1.5), ""),
        Text(0.45, 0.9, "L_w", anchor="start", right=5),
    ]
    return Figure(
        Chart([sketch(marks, (-2.4, 2.4), (-1.5, 3)) for marks in (section, frame)], columns=2),
        caption="A buried box barrel, and the frame of centre lines that stands for it. Each "
        "pressure on the frame is a net value: what pushes in, less the water pushing out.",
        alt="A square concrete box of width b, height d and thickness e lies under earth and "
        "traffic, below the grade line. Beside it, a frame has uniform pressure on its roof and "
        "floor, and on its walls a pressure that grows with depth.",
    )


def bent_frame() -> Figure:
    along = np.linspace(-1, 1, 25)
    slab, wall = 0.15 * (1 - along**2) + 0.1 * (1 - along**2) ** 2, 0.15 * (1 - along**2)
    whole: list[Mark] = [
        Line(*_square(1), colour="grey", dash="dashed", width=1),
        *(Line(along, side * (1 - slab), colour="orange", width=3) for side in (-1, 1)),
        *(Line(side * (1 + wall), along, colour="orange", width=3) for side in (-1, 1)),
        Line([-0.85, -0.895, -1.045], [0.955, 0.805, 0.85], colour="ink", width=1),
        *(Arrow(x, [side * 1.35, side * 1.05]) for x in (-0.5, 0, 0.5) for side in (-1, 1)),
        Text(-1, 1, "A", right=-8, up=10),
        Text(-1, -1, "B", right=-8, up=-10),
    ]
    x = 1.4 * along
    member: list[Mark] = [
        band([-1.4, 1.4], 0.15, [1.0, 0.6], colour="earth", outline=True),
        *(Arrow(at, [0.8 - at / 7, 0.15]) for at in np.linspace(-1.4, 1.4, 6)),
        Text(-1.4, 1.0, "p_1", up=10),
        Text(1.4, 0.6, "p_2", up=10),
        Line([-1.4, 1.4], 0, colour="grey", dash="dashed", width=1),
        Line(x, -0.55 * (1 - along**2), colour="orange", width=3),
        Points([-1.4, 1.4], 0),
        Text(-0.8, -0.16, "φ_1"),
        Text(0.75, -0.14, "−φ_2"),
        Arrow(0, [0, -0.55]),
        Text(0, -0.27, "u", right=9),
        Arrow([-1.4, -0.6], -0.7),
        Text(-0.6, -0.7, "ξ", right=9),
        *dimension((-1.4, -1.1), (1.4, -1.1), "L"),
    ]
    return Figure(
        Chart([sketch(marks, (-2, 2), (-1.4, 1.4)) for marks in (whole, member)], columns=2),
        caption="Under load the corners turn, but each stays a right angle. One member, taken "
        "out, has a deflection u and the slopes φ_1 and φ_2 at its ends. Much exaggerated.",
        alt="A square frame whose roof and floor bow inward while its walls bow outward, and a "
        "single member that sags under a pressure that varies linearly along it.",
    )


def _placed(frame: Frame, member: int, along: NDArray, inward: NDArray) -> tuple[NDArray, NDArray]:
    """Points at fractions `along` a member and `inward` of it, about the middle of the frame."""
    left, half = -frame.cells * frame.span / 2, frame.height / 2
    if member < 2 * frame.cells:
        side = 1 if member < frame.cells else -1
        return left + (member % frame.cells + along) * frame.span, side * (half - inward)
    wall = member - 2 * frame.cells
    side = 1 if wall < frame.cells else -1
    return left + wall * frame.span + side * inward, along * frame.height - half


def _diagram(frame: Frame, forces: Forces, name: str) -> tuple[list[Mark], str]:
    """One force drawn on the frame, positive inward, and its range. Several cases are enveloped."""
    field, unit, scale = _DIAGRAMS[name]
    values = getattr(forces, field) / 1e3
    marks: list[Mark] = []
    along = np.r_[0, _ALONG, 1]
    for member in range(len(frame.members)):
        above = np.r_[0, values[:, member].max(axis=0).clip(min=0), 0] / scale
        below = np.r_[0, values[:, member].min(axis=0).clip(max=0), 0] / scale
        marks += [
            Shape(*_placed(frame, member, along, above), "positive", colour="orange", outline=True),
            Shape(*_placed(frame, member, along, below), "negative", hatch="/", outline=True),
        ]
    for member in range(len(frame.members)):
        ends = _placed(frame, member, np.array([0, 1]), np.zeros(2))
        marks.append(Line(*ends, colour="ink", width=2.5))
    return marks, minus(f"{values.min():+z.1f} to {values.max():+z.1f} {unit}")


def _cases(name: str, cells: int) -> list[LoadCase]:
    named = {
        "empty": load_case(full=[False] * cells),
        "full": load_case(full=[True] * cells),
        "full, before backfilling": load_case(full=[True] * cells, buried=False),
        "only the left cell full": load_case(full=[True] + [False] * (cells - 1)),
    }
    return list(named.values()) if name == "envelope" else [named[name]]


def one_cell() -> Explorer:
    def draw(case: str, cover: float, head: float) -> Chart:
        forces = box_loads.forces(_BARREL, Site(cover=cover, head=head), _cases(case, 1), at=_ALONG)
        marks: list[Mark] = []
        readouts = {}
        for name, shift in zip(_DIAGRAMS, [-2.6, 0, 2.6], strict=True):
            diagram, readouts[name] = _diagram(_BARREL.frame, forces, name)
            marks += [shifted(mark, shift) for mark in diagram]
            marks.append(Text(shift, 1.3, name, up=9))
        return Chart([sketch(marks, (-3.9, 3.9), (-1.3, 1.8))], readouts)

    return Explorer(
        "Moment, shear and thrust in one cell",
        [
            Choice("case", "Load case", [*_CASES, "envelope"]),
            Slider("cover", "Cover y_e", 1.0, 4, 1, default=_SITE.cover, unit="m"),
            Slider("head", "Pressure head h_p", 0, 7.5, 2.5, default=_SITE.head, unit="m"),
        ],
        draw,
        caption="The 1.5 m box under unfactored loads. Positive values are drawn inside the frame, "
        "so a moment lies on the face that it stretches, and a thrust lies outside. The envelope "
        "covers all three cases.",
        alt="Three diagrams drawn on a square frame. Moments are parabolas that peak at the "
        "corners and mid-spans, shears peak at the corners, and axial forces are nearly uniform.",
    )


def several_cells() -> Explorer:
    def draw(cells: int, case: str, force: str) -> Chart:
        barrel = replace(_BARREL, cells=cells)
        forces = box_loads.forces(barrel, _SITE, _cases(case, cells), at=_ALONG)
        marks, extent = _diagram(barrel.frame, forces, force.capitalize())
        return Chart(
            [sketch(marks, (-3.8, 3.8), (-1.4, 1.4))],
            {
                "Range": extent,
                "Concrete for each cell": f"{barrel.concrete_volume / cells:.2f} m³/m",
            },
        )

    return Explorer(
        "Cells side by side",
        [
            Slider("cells", "Number of cells N", 1, 4, 1, default=1),
            Choice("case", "Load case", [*sorted(_CASES), "only the left cell full", "envelope"]),
            Choice("force", "Diagram", [name.lower() for name in _DIAGRAMS]),
        ],
        draw,
        caption="One to four cells of 1.5 m, under 2 m of cover and 2.5 m of head. The envelope "
        "covers the four cases in the list.",
        alt="A force diagram on a row of square cells. With more than one cell, the largest "
        "moments are in the slabs where they pass over an inner wall.",
    )


def cracked_strip() -> Figure:
    def strip(stress: Shape, thrust_level: float, title: str, depth_name: str) -> Panel:
        zone = float(np.min(stress.coordinates()[1]))
        marks: list[Mark] = [
            band([-1.3, 0], -1, 1, colour="concrete", outline=True),
            Line([-1.3, 0], -0.55, colour="ink", width=4),
            Line([-0.6, -0.52, -0.63, -0.54, -0.58], [-1, -0.7, -0.35, 0, 0.25], colour="red"),
            stress,
            Arrow([1.35, 0.75], thrust_level),
            Text(1.35, thrust_level, "F_c", anchor="start", right=5),
            Arrow([0, 1.35], -0.55),
            Text(1.35, -0.55, "F_{st}", anchor="start", right=5),
            *dimension((-0.15, zone), (-0.15, 1), ""),
            Text(-0.15, (1 + zone) / 2, depth_name, anchor="end", right=-5),
            *dimension((-1.1, -0.55), (-1.1, 1), "e_s"),
            Arrow([-1.3, -2.15], 0),
            Text(-2.15, 0, "F_N", up=12),
            Line(-1.3 - 0.5 * np.cos(arc), 0.6 * np.sin(arc), colour="ink", width=1.3),
            Arrow([-1.57, -1.45], [0.51, 0.59]),
            Text(-1.65, 0.6, "M", up=8),
        ]
        return sketch(marks, (-2.4, 2.4), (-1.15, 1.25), title=title)

    arc = np.linspace(-1.1, 1, 15)
    block = band([0, 0.7], 0.55, 1, colour="orange", outline=True)
    wedge = Shape([0, 0.7, 0], [1, 1, 0.25], colour="orange", outline=True)
    return Figure(
        Chart(
            [strip(block, 0.775, "At failure", "e_u"), strip(wedge, 0.75, "In service", "e_c")],
            columns=2,
        ),
        caption="A short piece of slab, seen from the side. The cracked concrete carries no "
        "tension, so the bars pull with F_{st} while the concrete at the far face pushes with F_c.",
        alt="Two side views of a cracked slab under a moment and a tension. The compression is a "
        "uniform block at failure, and a triangle in service.",
    )


def bars_in_place() -> Figure:
    marks: list[Mark] = [
        Shape(*_square(0.9), colour="concrete", outline=True),
        Shape(*_square(0.75), outline=True),
        Line(*_square(0.855), "bars round the box", colour="red", width=1.5),
    ]
    row = np.arange(-4, 5) * 0.175
    for side in -1, 1:
        marks += [
            Line([-0.84, 0.84], side * 0.795, colour="red", width=1.5),
            Line(side * 0.795, [-0.84, 0.84], colour="red", width=1.5),
        ]
        for level in 0.81 * side, 0.84 * side:
            marks += [Points(row, level, "bars along it", size=3), Points(level, row, size=3)]
    marks += [*dimension((-0.75, -0.35), (0.75, -0.35), "1.5 m")]
    return Figure(
        Chart([sketch(marks, (-1.5, 1.5), (-0.95, 0.95))]),
        caption="The designed section, 150 mm thick. Each face has a mat of crossing bars. The "
        "inner bars run on into the corners, since a bar bent round an inside corner would "
        "straighten under tension and burst out of the concrete.",
        alt="A square concrete box with a line of bars near its outer face and another near its "
        "inner face. Dots between them are the bars that run along the barrel.",
    )


def thickness() -> Explorer:
    shown = {
        "steel for bending": "bending",
        "shear": "shear",
        "steel stress": "steel stress",
        "crack width": "crack width",
        "through-crack width": "through-crack",
        "room for bars": "room for bars",
    }

    def draw(thickness: float, cover: float, head: float) -> Chart:
        found = box.design(_BARREL.section, Site(cover=cover, head=head), thickness=thickness / 1e3)
        used = {shown[c.name]: c.utilisation for c in found.checks if c.name in shown}
        bars = bar_panel(used, Axis("value over limit (–)", 0, 3), number_format=".2f")
        # Each number stands clear of the limit line.
        marks = [
            replace(mark, x=np.maximum(mark.x, 1)) if isinstance(mark, Text) else mark
            for mark in bars.marks
        ]
        marks.append(Line(1, [0.5, 0.5 - len(used)], "limit", colour="red", dash="dashed", width=1))
        floor = next(face for face in found.faces if face.member == "floor")
        return Chart(
            [replace(bars, marks=marks, aspect=0.4)],
            {
                "Verdict": "passes the checks made" if found.passes else "fails",
                "Floor, inner face": str(floor.main),
                "Steel": f"{found.steel_mass:.0f} kg/m",
                "Price": f"{round(found.price, -3):,.0f} ID/m",
            },
            note="" if found.passes else f"No bars will do: {found.failures[0]}.",
        )

    return Explorer(
        "Which check fails first?",
        [
            Slider("thickness", "Thickness e", 130, 230, 20, default=150, unit="mm"),
            Slider("cover", "Cover y_e", 2.0, 8, 2, default=_SITE.cover, unit="m"),
            Slider("head", "Pressure head h_p", 2.5, 7.5, 2.5, default=_SITE.head, unit="m"),
        ],
        draw,
        caption="Six of the checks on the 1.5 m box, each at its worst place. The bars are chosen "
        "afresh at every position: the lightest that pass, or those that come nearest.",
        alt="Horizontal bars show each check's value divided by its limit, against a line at one. "
        "Shear and crack width reach the line well before bending does.",
    )


def wheels() -> Explorer:
    road, covers = Road(), np.linspace(0.6, 6, 55)
    curves = {
        name: [
            box_loads.traffic_pressure(_BARREL, Site(cover=y, head=0, traffic=0, overhead=way))
            / 1e3
            for y in covers
        ]
        for name, way in (("road", road), ("railway", Railway()))
    }

    def draw(cover: float) -> Chart:
        half = road.patch(cover) / 2
        across: list[Mark] = [
            band([-4, 5], -cover, 0, colour="earth"),
            band([-4, 5], -cover - 0.3, -cover, colour="concrete", outline=True),
            Text(0.5, -cover - 0.3, "roof of the barrel", up=-11),
        ]
        edges: list[Mark] = []  # drawn last, so that the overlaps show
        for x, load in (-2, 150), (0, 150), (1, 100), (3, 100):
            fan, levels = x + np.array([-half, -0.2, 0.2, half]), [-cover, 0, 0, -cover]
            edges.append(Line(fan, levels, colour="orange", width=1))
            across += [
                Shape(fan, levels, colour="orange"),
                Arrow(x, [0.8, 0]),
                Text(x, 0.8, f"{load}", up=9),
            ]
        across += [*edges, Text(-1, 1.5, "first lane", up=6), Text(2, 1.5, "second lane", up=6)]
        now = {name: float(np.interp(cover, covers, curve)) for name, curve in curves.items()}
        plot: list[Mark] = [
            Line(covers, curves["road"], "road", colour="orange"),
            Line(covers, curves["railway"], "railway", dash="dashed"),
            Line(covers, 18 * covers, "earth", colour="earth", width=1.5),
            Points([cover] * 2, list(now.values()), size=7),
        ]
        return Chart(
            [
                sketch(across, (-4, 5), (-4.2, 2.2)),
                Panel(
                    Axis("cover y_e (m)", 0, 6), Axis("pressure on the roof (kPa)", 0, 150), plot
                ),
            ],
            {
                "Side of a patch": f"{2 * half:.2f} m",
                "Road": f"{now['road']:.0f} kPa",
                "Railway": f"{now['railway']:.0f} kPa",
                "Earth": f"{18 * cover:.0f} kPa",
            },
            columns=2,
        )

    return Explorer(
        "Wheels through the fill",
        [Slider("cover", "Cover y_e", 0.6, 3, 0.2, default=1.0, unit="m")],
        draw,
        caption="One row of wheels, with their loads in kN, seen from behind; and the uniform "
        "pressure that stands for the traffic on the 1.5 m box. A lighter third lane is not drawn.",
        alt="Four wheels spread their loads through the fill in widening fans that overlap on the "
        "roof. Beside them, the traffic's pressure falls with cover while the earth's rises.",
    )


def restrained_wall() -> Figure:
    marks: list[Mark] = [
        band([-6, 2.4], -0.35, 0, colour="grey", hatch="/", outline=True),
        band([2.6, 6], -0.35, 0, colour="grey", hatch="/", outline=True),
        band([-6, 2.4], 0, 2, colour="concrete", outline=True),
        band([2.6, 6], 0, 2, colour="concrete", outline=True),
        Line([2.2, 2.8], 1, colour="ink", width=3),
        Arrow([-5.8, -4.8], 2.3),
        Arrow([2.2, 1.2], 2.3),
        Text(-1.8, 2.3, "the wall cools and shortens"),
        Text(-1.8, -0.35, "the floor, already cold, holds it", up=-11),
        Line(2.5, [2, 2.9], colour="grey", width=1),
        Text(2.5, 2.9, "sealed joint", up=9),
    ]
    for x, top in (-4.4, 1.0), (-3.1, 1.6), (-1.8, 1.8), (-0.5, 1.6), (0.8, 1.0):
        wander = x + np.array([0, 0.06, -0.05, 0.05, 0])
        marks.append(Line(wander, np.linspace(0, top, 5), colour="red", width=1.5))
    return Figure(
        Chart([sketch(marks, (-6.2, 6.2), (-1.1, 3.6))]),
        caption="A wall of the barrel, seen from the side, a few days after it was cast. The long "
        "pour has cracked right through, and the short one has not.",
        alt="Two lengths of wall stand on their floors, with a joint between them. The longer has "
        "five upright cracks, tallest in its middle.",
    )


def reaches_along(route: Route, schedule: Schedule) -> Figure:
    ground, invert = route.ground, route.invert
    low, high = float(invert.elevation.min()) - 4, route.grade_level + 2.5
    marks: list[Mark] = [
        band(ground.chainage, low, ground.elevation, colour="earth"),
        Line(ground.chainage, ground.elevation, colour="earth"),
        Line(ground.chainage[[0, -1]], route.grade_level, "highest grade line", dash="dashed"),
    ]
    for each in route.obstacles:
        ends = [each.start, each.end]
        marks += [
            Line(ends, ground.elevation_at(ends), colour="ink", width=4),
            Text(np.mean(ends), ground.elevation_at(np.mean(ends)), each.kind, up=12),
        ]
    for reach in schedule.reaches:
        barrel, at = reach.design.barrel, np.linspace(reach.start, reach.end, 40)
        floor = invert.elevation_at(at)
        marks += [
            band(at, floor, floor + barrel.section.height, outline=True),
            Text(at.mean(), low, f"{1e3 * barrel.thickness:.0f} mm", up=10),
        ]
        if reach.start > invert.chainage[0]:
            marks.append(Line(reach.start, [low, floor[0]], colour="ink", dash="dashed", width=1))
    along = Axis("chainage (m)", *invert.chainage[[0, -1]].tolist())
    return Figure(
        Chart([Panel(along, Axis("level (m)", low, high), marks)]),
        caption="A barrel across a valley, with the thickness of each reach. Heights are "
        "exaggerated.",
        alt="A long section of a siphon, divided into reaches. The concrete is thickest at the "
        "bottom of the valley, and thinner up each side.",
    )


def cover_limit() -> Figure:
    spans = [1.5, 1.6, 2.0, 2.5, 3.0, 4.0]
    covers = [
        box.greatest_cover(Box(span, min(span, 3)), _SITE, thickness=box.rule_thickness(span))
        for span in spans
    ]
    marks = [
        band([1, 1.4], 0, 7, colour="grey", hatch="/"),
        Text(1.4, 6.3, "← no room for the bars", anchor="start", right=5),
        Line(spans, covers),
        Points(spans, covers, colour="water", size=6),
        Text(3.4, 5.6, "fails in shear"),
        Text(2.8, 2.2, "a tenth of the span is enough"),
    ]
    return Figure(
        Chart([Panel(Axis("span b (m)", 1, 4.2), Axis("greatest cover y_e (m)", 0, 7), marks)]),
        caption="The deepest cover that a single cell can bear when its thickness is a tenth of "
        "its span. It is square, up to a height of 3 m. The head is 2.5 m, the surcharge is "
        "20 kPa, and the ground may be waterlogged. Flotation, which sets a least cover, is "
        "left out.",
        alt="Greatest cover against span. It rises from 3.3 m at a span of 1.5 m to about 5 m at "
        "a span of 2.5 m, and falls to under 4 m at a span of 4 m.",
    )


def cost_of_shape() -> Figure:
    area, ratios = 10 / 3, 2 ** np.linspace(-1, 1, 9)
    sections = [Box(np.sqrt(area * ratio), np.sqrt(area / ratio)) for ratio in ratios]
    fitted, designed = (
        np.array([cost(section, 1) for section in sections]) / 1e3
        for cost in (costs.ConcreteBox(), box.DesignedBox(_SITE))
    )
    marks = [
        Line(ratios, fitted, "fitted, Eq. 8.3", colour="orange", dash="dashed"),
        Line(ratios, designed, "designed here"),
        Points(ratios, designed, colour="water", size=6),
    ]
    ticks = {0.5: "1/2", 2 / 3: "2/3", 1: "1", 1.5: "3/2", 2: "2"}
    shape = Axis("width over height b/d (–)", 0.48, 2.08, log=True, ticks=ticks)
    return Figure(
        Chart([Panel(shape, Axis("price (thousand ID/m)", 0, 1500), marks)]),
        caption="Two prices for the boxes that carry 10 m³/s at exactly 3 m/s. The fitted price "
        "is least for a square, and the designed price for a box that is taller than it is wide.",
        alt="Price against the ratio of width to height. The designed price is about half the "
        "fitted one, and has a flat minimum where the width is about 0.8 of the height.",
    )
