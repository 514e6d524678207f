"""Drawings of a `coursework.project` design. Each takes the crossing that it shows."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cache

import numpy as np

from siphonlib import GRAVITY, _checks
from siphonlib.figures._axes import full_axis, log_axis, minus
from siphonlib.figures._crossing import (
    barrel_in_ground,
    design_lines,
    obstacle_marks,
    site_axes,
    surveyed_ground,
)
from siphonlib.friction import Manning
from siphonlib.siphon.crossing import Canal, Site
from siphonlib.siphon.layout import Layout
from siphonlib.teaching.charts import Arrow, Axis, Chart, Figure, Line, Mark, Panel, Points, Text
from siphonlib.teaching.drawing import band
from siphonlib.teaching.explorers import Explorer, Slider
from siphonlib.unsteady.water_hammer import GatedBarrel, Surge, close_gates


def crossing(site: Site, canal: Canal) -> Figure:
    """What the designer is given."""
    ground = site.ground
    first, last = ground.chainage[[0, -1]]
    beds = canal.upstream_bed, canal.downstream_bed
    levels = beds[0] + canal.depth, beds[1] + canal.depth
    along, up = site_axes(site, levels[0], beds[1])
    marks = surveyed_ground(ground, along, up, beds=beds, levels=levels)
    for x, bed in zip(([along.low, first], [last, along.high]), beds, strict=True):
        marks.append(Arrow(np.interp([0.2, 0.8], [0, 1], x), bed + canal.depth / 2, colour="water"))
    marks += [
        Text(first, ground.elevation[0], "inlet", anchor="start", right=7),
        Text(last, ground.elevation[-1], "outlet", anchor="end", right=-7),
        *obstacle_marks(site, along),
    ]
    return Figure(
        Chart([Panel(along, up, marks, aspect=0.42)]),
        caption="What the designer is given: a canal on each side, and a line of surveyed points "
        "between them. Heights are exaggerated.",
        alt="Long section of the ground between two canals, with the surveyed points marked and "
        "each obstacle named. No siphon is drawn yet.",
    )


def section(layout: Layout) -> Figure:
    """The barrel in its ground, with the grade lines of the design flow."""
    lines, beds = design_lines(layout), (layout.canal.upstream_bed, layout.canal.downstream_bed)
    panel = barrel_in_ground(
        layout.site, layout.siphon, layout.invert, lines, beds=beds, aspect=0.36
    )
    return Figure(
        Chart([panel]),
        caption="The long section at the design flow, from left to right. The inside of the "
        "barrel is drawn, and the two axes have different scales.",
        alt="Long section of the designed siphon under the surveyed ground, with its bends, the "
        "two canals, the energy line and the hydraulic grade line.",
    )


def working_range(layout: Layout, *, manning_n: float) -> Explorer:
    """Other sizes and roughnesses on the same line. `manning_n` is the default of its slider."""
    canal, siphon = layout.canal, layout.siphon
    shares = np.arange(6, 17 if canal.drainage else 14) / 10
    flows = shares * canal.discharge
    normal = np.array([canal.depth_at(flow) for flow in flows])
    flood = int(np.abs(flows - canal.greatest_discharge).argmin())
    across = Axis("discharge Q / Q_d (–)", shares[0], shares[-1])
    up = Axis("depth upstream (m)", 0, 1.7 * canal.greatest_depth)
    side = siphon.section.height

    def draw(size: float, roughness: float) -> Chart:
        barrel = replace(
            siphon, section=siphon.section.scaled(size / side), friction=Manning(roughness)
        )
        trial = replace(layout, siphon=barrel)
        levels = [
            trial.inlet_level(flow, tailwater_depth=depth)
            for flow, depth in zip(flows, normal, strict=True)
        ]
        depths = np.array(levels) - canal.upstream_bed
        spare = canal.greatest_depth - depths[flood]
        marks: list[Mark] = [
            band([0.7, shares[flood]], up.low, up.high, "working range", colour="grey"),
            Line(shares, canal.greatest_depth, "limit of the banks", colour="red", dash="dashed"),
            Line(shares, normal, "normal depth", colour="ink", dash="dotted", width=1.5),
            Line(shares, depths, "with the siphon", width=2.5),
            Points(shares[flood], depths[flood]),
        ]
        return Chart(
            [Panel(across, up, marks)],
            {
                "Loss at the design flow": f"{trial.head_loss:.3f} m of {canal.head:.3f} m",
                "Depth at the greatest flow": f"{depths[flood]:.3f} m, "
                + ("within" if spare >= 0 else "over")
                + " the limit",
                "Barrel's velocity at that flow": f"{flows[flood] / barrel.area:.2f} m/s",
            },
        )

    low, high = (round(0.05 * round(side * share / 0.05), 2) for share in (0.9, 1.25))
    smoothest, roughest = min(0.012, manning_n), max(0.018, manning_n)
    return Explorer(
        "The canal above the siphon",
        [
            Slider("size", "Size D", min(low, side), high, 0.05, default=side, unit="m"),
            Slider("roughness", "Manning's n", smoothest, roughest, 0.001, default=manning_n),
        ],
        draw,
        caption="The depth that the barrel needs upstream if it is to run full. The dot, at the "
        "greatest flow, must stay under the dashed line.",
        alt="Depth in the upstream canal against discharge. The curve with the siphon is steeper "
        "than that of normal depth, and crosses the limit of the banks if the barrel is small.",
    )


def slow_closure(gate: GatedBarrel, closure_time: Callable[[float], float]) -> Explorer:
    """Closures by characteristics, beside a rigid column's `closure_time` for a given rise."""
    timing = Slider("time", "Closure time t_c", 40, 280, 20, default=60, unit="s", stepped=True)
    times, after = timing.positions(), 4
    rises = np.geomspace(0.05, 500, 81)
    needed = np.array([closure_time(rise) for rise in rises])
    velocity = gate.discharge / (gate.barrels * gate.section.area())
    michaud = 2 * gate.invert.length * velocity / GRAVITY

    def rigid(time: float) -> float:
        return float(np.exp(np.interp(-np.log(time), -np.log(needed), np.log(rises))))

    @cache
    def surges(wave_speed: float, *times: float) -> list[Surge]:
        with _checks.trial_values():
            barrel = replace(gate, wave_speed=wave_speed)
            return close_gates(barrel, closure_times=times, duration=times[-1] + after, cells=4)

    top = 1.15 * rigid(times[0])
    history_axes = Axis("time after shutting (s)", -15, after), Axis("head (m)", -top, top)
    curve_axes = (
        log_axis("closure time t_c (s)", 30, 320, [40, 100, 240]),
        log_axis("rise δh (m)", 0.3, 30, [0.3, 1, 3, 10, 30]),
    )

    def draw(time: float, wave_speed: float) -> Chart:
        _checks.within(1, 1000, time=time)  # a typed value must not run for ever
        _checks.within(50, 1500, wave_speed=wave_speed)
        runs = surges(wave_speed, *times)
        peaks = [run.highest.max() - gate.upstream_level for run in runs]
        surge = runs[times.index(time)] if time in times else surges(wave_speed, time)[0]
        shown = (surge.time - time >= -15.5) & (surge.time - time <= after + 0.5)
        head = surge.gate_head[shown] - gate.upstream_level
        predicted, rise = rigid(time), surge.highest.max() - gate.upstream_level
        history: list[Mark] = [
            Line([-15, after], predicted, "rigid column", colour="red", dash="dashed", width=1.5),
            Line([-15, after], -predicted, colour="red", dash="dashed", width=1.5),
            Line(surge.time[shown] - time, head, "characteristics"),
        ]
        curve: list[Mark] = [
            Line(needed, rises, "rigid column", colour="red", dash="dashed", width=1.5),
            Line([30, 320], michaud / np.array([30, 320]), "Michaud", colour="grey", dash="dotted"),
            Points(times, peaks, colour="water", size=5),
            Points(time, rise, symbol="ring", size=13),
        ]
        least = minus(f"{surge.least_pressure_head:.2f} m")
        return Chart(
            [
                Panel(*history_axes, history, title="At the gate", aspect=0.8),
                Panel(*curve_axes, curve, title="Every closure", aspect=0.8),
            ],
            {
                "Rise by characteristics": f"{rise:.2f} m",
                "Rise of a rigid column": f"{predicted:.2f} m",
                "Least pressure head at the crown": least,
            },
            columns=2,
            note="The water would boil, so these heads are not real."
            if surge.reaches_vapour_pressure
            else "",
        )

    speed = Slider(
        "wave_speed", "Wave speed a", 400, 1200, 200, default=1000, unit="m/s", stepped=True
    )
    return Explorer(
        "When is the water a rigid column?",
        [timing, speed],
        draw,
        caption="The head at the gate, measured from the upstream level, as the gate shuts on "
        f"{gate.discharge:g} m³/s; and its peak for every closure time. The dots are by the method "
        "of characteristics.",
        alt="The head at the gate climbs to the rigid column's value as the gate shuts, and then "
        "swings equally far above and below the upstream level. Computed peaks lie along the "
        "rigid column's curve, which for a quick closure is well above Michaud's.",
    )


def envelopes(surges: Sequence[Surge], *, design_level: float) -> Figure:
    """The worst pressure heads at the crown in these closures, against what it is designed for."""
    x, crown = surges[0].chainage, surges[0].crown
    highest = np.max([surge.highest for surge in surges], axis=0)
    lowest = np.min([surge.lowest for surge in surges], axis=0)
    curves = design_level - crown, highest - crown, lowest - crown
    low, high = min(curves[2].min(), 0), max(curves[0].max(), curves[1].max())
    margin = 0.08 * (high - low)
    marks: list[Mark] = [
        Line(x, 0, colour="ink", width=1),
        Line(x, curves[0], "design limit", colour="red", dash="dashed", width=1.5),
        Line(x, curves[1], "highest"),
        Line(x, curves[2], "lowest", colour="green", dash="dashdot"),
    ]
    along = full_axis("chainage x (m)", x[0], x[-1])
    up = Axis("pressure head at the crown (m)", low - margin, high + margin)
    return Figure(
        Chart([Panel(along, up, marks, aspect=0.4)]),
        caption="The envelopes of the closure, over the design and the greatest flow. The highest "
        "must stay under the design limit, and the lowest above zero.",
        alt="Highest and lowest pressure heads along the barrel during a closure of the gate. "
        "They are closest at the inlet and furthest apart at the outlet.",
    )
