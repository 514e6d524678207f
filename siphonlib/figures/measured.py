"""Measured points over the theory, for chapters 2, 11 and 12. Nothing here is fitted."""

import math
from functools import cache
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from siphonlib import GRAVITY, WATER_DENSITY, channel, friction, jump
from siphonlib.figures._axes import log_axis, reynolds_axis
from siphonlib.measurements import load
from siphonlib.sections import Circle, Trapezoid
from siphonlib.siphon import Profile
from siphonlib.teaching.charts import Axis, Chart, Figure, Line, Mark, Panel, Points, Text
from siphonlib.unsteady.water_hammer import GatedBarrel, Surge, close_gate

_ATMOSPHERE_KPA = 101.3
_HALF_WAY_KPA = 1000
_BETWEEN_PEAKS = (0, 0.2, 0.6, 0.8)  # s


def friction_errors() -> dict[str, NDArray]:
    """Colebrook-White's factor over the measured one, less 1, at each point of each group."""
    smooth, sand, ducts = map(
        load, ("mckeon-smooth-pipe", "nikuradse-sand-pipes", "huebscher-ducts")
    )
    relative = 0.5 / sand["radius_over_grain"]
    is_rough = sand["reynolds"] * relative * np.sqrt(sand["friction_factor"] / 8) > 70
    of_smooth, of_sand, of_ducts = (
        friction.colebrook(data["reynolds"], wall) / data["friction_factor"] - 1
        for data, wall in ((smooth, 0), (sand, relative), (ducts, 0))
    )
    return {
        "Smooth pipe": of_smooth,
        "Sand, fully rough": of_sand[is_rough],
        "Sand, not fully rough": of_sand[~is_rough],
        "Round duct": of_ducts[ducts["aspect"] == 0],
        "Square duct": of_ducts[ducts["aspect"] == 1],
        "Flat duct, 8 to 1": of_ducts[ducts["aspect"] == 8],
    }


def _moody_axes(reynolds: tuple[float, float], factors: list[float]) -> tuple[Axis, Axis]:
    up = log_axis("friction factor f (–)", factors[0], factors[-1], factors)
    return reynolds_axis(*reynolds), up


def pipes() -> Figure:
    smooth, sand = load("mckeon-smooth-pipe"), load("nikuradse-sand-pipes")
    reynolds = np.geomspace(4000, 6e6, 40)
    marks: list[Mark] = [Line(reynolds, friction.colebrook(reynolds, 0), "Colebrook-White")]
    for size in np.unique(sand["radius_over_grain"]):
        curve = friction.colebrook(reynolds, 0.5 / size)
        marks.append(Line(reynolds, curve))
        marks.append(Text(6e6, curve[-1], f"1/{2 * size:.0f}", anchor="end", right=-2, up=7))
    marks += [
        Points(sand["reynolds"], sand["friction_factor"], "sand", colour="orange", size=3.5),
        Points(smooth["reynolds"], smooth["friction_factor"], "smooth", symbol="ring", size=7),
    ]
    axes = _moody_axes((4000, 6e6), [0.01, 0.02, 0.03, 0.05, 0.08])
    return Figure(
        Chart([Panel(*axes, marks, aspect=0.75)]),
        caption="Measured friction on the Moody chart: a smooth pipe (McKeon et al.) and pipes "
        "coated with sand (Nikuradse). The fractions are the relative roughness.",
        alt="The smooth pipe's points lie on the lowest curve. Each sand-coated pipe's points "
        "meet their curve at high Reynolds numbers, and dip below it at lower ones.",
    )


def ducts() -> Figure:
    data, reynolds = load("huebscher-ducts"), np.geomspace(1e4, 1e6, 30)
    round_, square, flat = (
        (
            data["reynolds"][data["aspect"] == aspect],
            data["friction_factor"][data["aspect"] == aspect],
        )
        for aspect in (0, 1, 8)
    )
    marks = [
        Line(reynolds, friction.colebrook(reynolds, 0), "Colebrook-White, smooth"),
        Points(*round_, "round", symbol="ring", size=7),
        Points(*square, "square", colour="orange", symbol="square", size=5),
        Points(*flat, "flat, 8 to 1", colour="purple", symbol="triangle", size=7),
    ]
    axes = _moody_axes((9000, 1.15e6), [0.01, 0.015, 0.02, 0.025, 0.035])
    return Figure(
        Chart([Panel(*axes, marks, aspect=0.6)]),
        caption="Air in ducts of three shapes, measured by Huebscher. Both axes use the "
        "hydraulic diameter.",
        alt="Points for round and square ducts fall on one curve. Those for a flat duct lie a "
        "little above it.",
    )


def jump_toe(manning_n: float) -> float:
    """Where the jump should start in Gharangik and Chaudhry's flume, m."""
    rig = load("gharangik-jump").rig
    return rig["first_station"] + jump.sweep_distance(
        Trapezoid(rig["width"], 0),
        discharge=rig["width"] * rig["depth"] * rig["velocity"],
        depth=rig["depth"],
        tailwater_depth=rig["tailwater_depth"],
        manning_n=manning_n,
    )


def jump_profile() -> Figure:
    data = load("gharangik-jump")
    rig, tail = data.rig, data.rig["tailwater_depth"]
    discharge = rig["width"] * rig["depth"] * rig["velocity"]
    jet = channel.sequent_depth(Trapezoid(rig["width"], 0), discharge=discharge, depth=tail)

    def surface(manning_n: float) -> tuple[list[float], list[float]]:
        toe = jump_toe(manning_n)
        return [rig["first_station"], toe, toe + 6 * tail, 4.5], [rig["depth"], jet, tail, tail]

    marks = [
        Line(*surface(rig["manning_n"]), "n = 0.008"),
        Line(*surface(0.010), "n = 0.010", colour="orange", dash="dashed"),
        Points(data["distance"], data["depth"], "measured", size=7),
    ]
    axes = Axis("distance along the flume (m)", 0, 4.5), Axis("depth y (m)", 0, 0.27)
    return Figure(
        Chart([Panel(*axes, marks)]),
        caption="A jump measured by Gharangik and Chaudhry, and two forecasts. The theory gives "
        "only the two ends of a jump, which are joined here by a straight line.",
        alt="Measured depths rise from 0.05 to 0.22 m between 1.5 and 2.4 m along a flume. One "
        "forecast starts to rise at 2.1 m, and one for a rougher flume at 1.4 m.",
    )


@cache
def soares_run(unsteady_friction: bool) -> Surge:
    """Soares's pipe, taken as level and smooth, and shut at once."""
    rig = load("soares-water-hammer").rig
    section, wall = Circle(rig["diameter"]), friction.Colebrook(0)
    loss = friction.head_loss(section, wall, discharge=rig["discharge"], length=rig["length"])
    pipe = GatedBarrel(
        section, Profile([0, rig["length"]], [0, 0]), friction=wall, wave_speed=rig["wave_speed"],
        discharge=rig["discharge"], upstream_level=rig["valve_head"] + loss,
        downstream_level=rig["diameter"],
    )  # fmt: skip
    return close_gate(
        pipe, closure_time=0, duration=2.06, cells=16, unsteady_friction=unsteady_friction
    )


def soares_heads(unsteady_friction: bool) -> tuple[float, float, float]:
    """The computed first peak, first trough and peak nearest to 2 s, m."""
    run = soares_run(unsteady_friction)
    late = run.gate_head[abs(run.time - 2) < 0.025]
    return float(run.gate_head.max()), float(run.gate_head.min()), float(late.max())


def fading_hammer() -> Figure:
    data, run, steady = load("soares-water-hammer"), soares_run(True), soares_run(False)
    period = 64  # steps
    cycles = steady.gate_head[1:][: (steady.time.size - 1) // period * period].reshape(-1, period)
    times = steady.time[period // 4 :: period][: len(cycles)]
    marks = [
        Line(run.time[::2], run.gate_head[::2], "unsteady friction", width=1),
        Line(times, cycles.max(axis=1), "steady friction: limits", colour="orange", dash="dashed"),
        Line(times, cycles.min(axis=1), colour="orange", dash="dashed"),
        Points(data["time"], data["head"], "measured", size=8),
    ]
    axes = Axis("time t (s)", -0.05, 2.1), Axis("head at the valve (m)", -20, 110)
    return Figure(
        Chart([Panel(*axes, marks, aspect=0.55)]),
        caption="Water hammer fading in the copper pipe of Soares et al. Only three of their "
        "readings were to hand.",
        alt="A computed swing of head fades from 100 m to 59 m in two seconds, and passes by the "
        "measured points. With steady friction alone it would still reach 86 m.",
    )


@cache
def bergant_trace(cells: int = 32, unsteady_friction: bool = True) -> tuple[NDArray, NDArray]:
    """The time, s, and absolute pressure, kPa, computed at Bergant and Simpson's valve.

    The pipe is taken as smooth, and the valve as closing evenly and discharging to the air.
    """
    rig = load("bergant-column-separation").rig
    section, rise = Circle(rig["diameter"]), rig["rise"]
    pipe = GatedBarrel(
        section, Profile([0, math.sqrt(rig["length"] ** 2 - rise**2)], [0, rise]),
        friction=friction.Colebrook(0), wave_speed=rig["wave_speed"],
        discharge=rig["velocity"] * section.area(), upstream_level=rig["tank_head"],
        downstream_level=rise + rig["diameter"],
    )  # fmt: skip
    run = close_gate(
        pipe, closure_time=rig["closure_time"], duration=0.81, cells=cells, cavities=True,
        unsteady_friction=unsteady_friction,
    )  # fmt: skip
    return run.time, _ATMOSPHERE_KPA + WATER_DENSITY * GRAVITY * (run.gate_head - rise) / 1000


def three_peaks(time: NDArray, pressure: NDArray) -> NDArray:
    """For each of that rig's peaks, its height, kPa, and when it first passes 1,000 kPa, s."""
    peaks = []
    for start, end in pairwise(_BETWEEN_PEAKS):
        during = (time >= start) & (time < end)
        peaks.append((pressure[during].max(), time[during & (pressure > _HALF_WAY_KPA)].min()))
    return np.array(peaks)


def parted_column() -> Figure:
    data = load("bergant-column-separation")
    marks = [
        Points(data["time"], data["pressure_kpa"], "measured", colour="orange", size=3.5),
        Line(*bergant_trace(), "computed", width=1.5),
    ]
    axes = Axis("time t (s)", -0.02, 0.81), Axis("absolute pressure (kPa)", -200, 2400)
    return Figure(
        Chart([Panel(*axes, marks, aspect=0.55)]),
        caption="Column separation at the valve of Bergant and Simpson's pipe, computed with "
        "vapour cavities and unsteady friction. The points were read from a published graph.",
        alt="Three peaks of about 2,000 kPa, with long spells at vapour pressure between them. "
        "The computed peaks are as high as the measured ones, and the later two a little early.",
    )
