"""Chapter 13."""

from functools import cache, partial

import numpy as np
from numpy.typing import NDArray

from siphonlib import channel
from siphonlib.figures._axes import minus
from siphonlib.figures._drawing import sketch
from siphonlib.figures.pressure_waves import AREA, DIAN_ZHONG, LENGTH, WAVE_SPEED
from siphonlib.sections import Trapezoid
from siphonlib.siphon import Profile
from siphonlib.teaching.charts import Arrow, Axis, Chart, Figure, Line, Mark, Panel, Points, Text
from siphonlib.teaching.drawing import band, dimension
from siphonlib.teaching.explorers import Choice, Explorer, Slider
from siphonlib.unsteady import finite_volume, idz, response
from siphonlib.unsteady.conduit import Conduit, Discharge, Run

_BARREL = response.barrel_model(length=LENGTH, area=AREA, wave_speed=WAVE_SPEED)
_CANAL = Trapezoid(2, 2)
_CANAL_FLOW = {"discharge": 3.0, "slope": 0.0005, "manning_n": 0.015}

_STEP, _PUMP = 0.005, 7.5
_EVENTS = {
    "One more pump": (lambda t: _PUMP * (t >= 0), lambda t: 0 * t),
    "The outflow is cut": (lambda t: 0 * t, lambda t: -_PUMP * (t >= 0)),
    "The pump runs for 0.3 s": (lambda t: _PUMP * (t < 0.3), lambda t: 0 * t),
    "The outflow follows, τ later": (
        lambda t: _PUMP * (t >= 0),
        lambda t: _PUMP * (t >= 103 * _STEP),
    ),
}


def pool() -> Figure:
    x = np.linspace(8, 90, 42)
    bed = 12 - 0.1 * x
    surface = bed + 6 + 0.8 * np.logaddexp(0, (x - 48) / 8)
    marks: list[Mark] = [
        band([0, 100], -4, [12, 2], colour="earth"),
        band([0, 8], [12, 11.2], 21, outline=True),
        band([90, 100], [3, 2], [7.5, 6.5], outline=True),
        band(x, bed, surface, outline=True),
        band([7.4, 8.6], 13.5, 24, colour="ink", outline=True),
        band([89.4, 90.6], 5.5, 19, colour="ink", outline=True),
        Line([48, 89], [13.2, 9.1], colour="ink", dash="dashed", width=1),
        Arrow([10, 19], [13, 12.1]),
        Text(19, 12.4, "δQ_{in}", anchor="start", right=4),
        Arrow([79, 88], [5.8, 4.9]),
        Text(79, 6.4, "δQ_{out}", anchor="end", right=-4),
        *dimension((9, 21), (48, 21), "uniform part"),
        *dimension((48, 21), (89, 21), "backwater part"),
        Arrow(86, [surface[-1], 17.5], colour="orange"),
        Text(86, 16, "δh_d", anchor="end", right=-5, colour="orange"),
    ]
    answer: list[Mark] = [
        Arrow([5, 98], 4, colour="grey"),
        Arrow(5, [4, 29], colour="grey"),
        Line([5, 32, 32, 92], [4, 4, 12, 26], colour="orange", width=3),
        *dimension((5, 7), (32, 7), "delay"),
        *dimension((35, 4), (35, 12), "jump"),
        Text(62, 19, "steady climb", anchor="end", right=-6, up=9),
        Text(98, 4, "time", anchor="end", up=-11),
        Text(5, 27, "δh_d", anchor="start", right=7, colour="orange"),
    ]
    return Figure(
        Chart(
            [
                sketch(marks, (0, 100), (-1, 27), aspect=0.32),
                sketch(answer, (0, 100), (-1, 30), aspect=0.27),
            ]
        ),
        caption="A pool between two gates, and a caricature of how its downstream level answers a "
        "step in the inflow. The dashed line is normal depth. Not to scale.",
        alt="A canal pool with a uniform part upstream and a backwater part downstream. Below it, "
        "a graph of level against time shows a delay, then a jump, then a steady climb.",
    )


@cache
def _barrel_run(event: str) -> Run:
    inflow, outflow = _EVENTS[event]
    return finite_volume.simulate(
        DIAN_ZHONG,
        level=finite_volume.steady_level(DIAN_ZHONG, discharge=120, downstream_level=30),
        discharge=120,
        upstream=Discharge(lambda t: 120 + inflow(t)),
        downstream=Discharge(lambda t: 120 + outflow(t)),
        duration=3.6,
        time_step=_STEP,
    )


def _root_mean_square(errors: NDArray) -> float:
    return float(np.sqrt(np.mean(errors**2)))


def models_in_time() -> Explorer:
    jumps = {"First-front model": None, "IDZ": _BARREL.gain, "ID": 0.0}
    clock, rises = Axis("time t (s)", 0, 3.6), Axis("rise in head δh (m)", -20, 100)

    @cache
    def histories(event: str, model: str) -> list[NDArray]:
        """For each end, rows of the finite-volume, exact and modelled rise."""
        run, gain = _barrel_run(event), jumps[model]
        inflow, outflow = (flow(run.time) for flow in _EVENTS[event])
        flows = {"inflow": inflow, "outflow": outflow, "time_step": _STEP}
        exact = response.exact_heads(_BARREL, **flows)
        inlet, outlet = response.paper_heads(_BARREL, **flows)
        if gain is not None:
            constants = {"delay": _BARREL.delay, "storage_area": _BARREL.storage_area}
            outlet = response.integrator_delay(
                **flows, **constants, upstream_gain=gain, downstream_gain=gain
            )
        return [
            np.array([run.rise[:, end], exact[end], rise])
            for end, rise in [(0, inlet), (-1, outlet)]
        ]

    def draw(time: float, model: str, event: str) -> Chart:
        count = round(time / _STEP) + 1
        times, panels, readouts = _STEP * np.arange(count), [], {}
        for end, history in zip(["Inlet", "Outlet"], histories(event, model), strict=True):
            computed, exact, modelled = history[:, :count]
            marks = [
                Line(times[::2], computed[::2], "finite volumes"),
                Points(times[10::30], exact[10::30], "exact", symbol="ring", size=5),
                Line(times[::2], modelled[::2], "model", colour="orange", dash="dashed"),
            ]
            panels.append(Panel(clock, rises, marks, title=end, aspect=0.8))
            readouts[f"{end}: model / exact"] = f"{modelled[-1]:z.1f} / {exact[-1]:z.1f} m"
            readouts[f"{end}: r.m.s. error"] = f"{_root_mean_square(modelled - exact):.1f} m"
        return Chart(panels, readouts, columns=2)

    return Explorer(
        "Three models against the truth",
        [
            Slider(
                "time", "Time t", 0.2, 3.6, 0.2, default=3.6, unit="s", stepped=True, recorded=_STEP
            ),
            Choice("model", "Model of the outlet", list(jumps)),
            Choice("event", "Event", list(_EVENTS)),
        ],
        draw,
        caption="The River siphon, up to the chosen time. The inlet's model is always the "
        "first-front one, since the ID and IDZ models describe only the outlet.",
        alt="Head against time at the inlet and the outlet. The true heads climb staircases. The "
        "inlet's model stays on the first step, and the outlet's model is a straight ramp.",
    )


def bode() -> Explorer:
    frequencies = Axis("angular frequency ω (rad/s)", 0.02, 20, log=True)
    gains = Axis("amplitude ratio (s/m²)", 0.1, 300, log=True)
    lags = Axis(
        "phase (°)", -400, 110, ticks={-90.0 * n: minus(str(-90 * n)) for n in range(-1, 5)}
    )
    flows: dict = {"the inflow": ("inflow", 1), "a cut in the outflow": ("outflow", -1)}
    styles: dict = {
        "exact": {"label": "exact"},
        "paper": {"label": "first-front", "colour": "orange", "dash": "dashed"},
        "IDZ": {"label": "IDZ", "colour": "green", "dash": "dashdot"},
        "ID": {"label": "ID", "colour": "purple", "dash": "dotted"},
    }

    @cache
    def curves(barrel: response.BarrelModel, driven: str) -> tuple[list[Mark], list[Mark]]:
        sizes: list[Mark] = []
        phases: list[Mark] = []
        flow, sign = flows[driven]
        quarter_turns = np.pi / 2 / barrel.delay * np.arange(1, 27)
        beside = np.outer(quarter_turns, [0.9999, 1.0001]).ravel()
        for kind, style in styles.items():
            omega = np.geomspace(0.02, 20, 60)
            if kind == "exact":
                omega = np.union1d(omega, np.r_[beside, np.arange(1, 40, 0.1) / barrel.delay])
                omega = omega[omega <= 20]
            gain = sign * response.frequency_response(barrel, omega, kind=kind, flow=flow)
            # With the delay taken out the angle is less than half a turn, so it cannot wrap.
            turned = omega * barrel.delay * (flow == "inflow")
            phase = np.angle(gain * np.exp(1j * turned)) - turned
            sizes.append(Line(omega, abs(gain), **style))
            phases.append(Line(omega, np.degrees(phase), **style | {"label": ""}))
        return sizes, phases

    def draw(frequency: float, length: float, driven: str) -> Chart:
        barrel = response.barrel_model(length=length, area=AREA, wave_speed=WAVE_SPEED)
        at_cursor = partial(response.frequency_response, barrel, frequency, flow=flows[driven][0])
        exact, readouts = at_cursor(), {}
        readouts["Period"] = f"{2 * np.pi / frequency:.3g} s"
        readouts["ωτ"] = f"{frequency * barrel.delay:.2f}"
        for kind in "ID", "IDZ", "paper":
            error = abs(at_cursor(kind=kind) / exact - 1)
            readouts[f"Error, {styles[kind]['label']} model"] = f"{100 * error:.1f} %"
        panels = []
        for axis, lines in zip([gains, lags], curves(barrel, driven), strict=True):
            cursor = Line(frequency, [axis.low, axis.high], colour="grey", width=1)
            panels.append(Panel(frequencies, axis, [cursor, *lines], aspect=0.38))
        return Chart(panels, readouts)

    return Explorer(
        "A Bode plot of the siphon",
        [
            Slider(
                "frequency", "Angular frequency ω", 0.02, 20, 0.1, default=1, unit="rad/s", log=True
            ),
            Slider("length", "Length L", 516, 2016, 750, default=LENGTH, unit="m"),
            Choice("driven", "What swings", list(flows)),
        ],
        draw,
        caption="Head at the outlet when one flow swings and the other is held. An error "
        "counts both amplitude and phase: it is the amplitude of the miss over that of the truth.",
        alt="Amplitude ratio and phase against frequency. All the curves agree at low frequency. "
        "At high frequency the exact one has a row of sharp resonances that no model has.",
    )


def two_parts() -> Figure:
    length, depth = 3000, 2.0
    joint = idz.canal_pool(_CANAL, length=length, downstream_depth=depth, **_CANAL_FLOW)
    normal, split = channel.normal_depth(_CANAL, **_CANAL_FLOW), joint.uniform_length
    x = np.linspace(0, length, 61)
    true = channel.backwater(_CANAL, control_depth=depth, distance=length - x, **_CANAL_FLOW)
    middle = (split + length) / 2, (normal + depth) / 2
    marks: list[Mark] = [
        Line(x, true, "backwater curve"),
        Line([0, split, length], [normal, normal, depth], "two straight lines", colour="orange",
             dash="dashed"),
        Points([split / 2, middle[0]], [normal, middle[1]], "middle of a part"),
        Line(split, [0, normal], colour="grey", dash="dotted", width=1),
        Text(split, 0.5, "join", anchor="start", right=5),
        Text(split / 2, normal, "y_n", up=-14),
        Text(*middle, "y′", up=-14, right=6),
        *dimension((0, 0.2), (split, 0.2), "L"),
        *dimension((split, 0.2), (length, 0.2), "L′"),
    ]  # fmt: skip
    return Figure(
        Chart([Panel(Axis("distance x (m)", 0, length), Axis("depth y (m)", 0, 2.2), marks)]),
        caption="The depth along the gated pool, and the two straight lines that stand in for "
        "it. The second is the curve's tangent at the gate.",
        alt="Depth against distance. The true curve starts just above normal depth and climbs to "
        "the gate. A level line and a sloping line follow it closely, and meet at the join.",
    )


def _canal(length: float) -> Conduit:
    invert = Profile([0, length], [_CANAL_FLOW["slope"] * length, 0])
    return Conduit(_CANAL, invert, manning_n=_CANAL_FLOW["manning_n"], cells=20)


@cache
def _pool_run(length: float, depth: float, step: float) -> Run:
    canal, flow = _canal(length), _CANAL_FLOW["discharge"]
    return finite_volume.simulate(
        canal,
        level=finite_volume.steady_level(canal, discharge=flow, downstream_level=depth),
        discharge=flow,
        upstream=Discharge(flow + step),
        downstream=Discharge(flow),
        duration=3600,
        time_step=canal.cell_length / 5,
    )


def pool_step() -> Explorer:
    normal = channel.normal_depth(_CANAL, **_CANAL_FLOW)

    def draw(depth: float, length: float, step: float) -> Chart:
        depth = normal if depth == round(normal, 2) else depth
        run = _pool_run(length, depth, step)
        model = idz.canal_pool(_CANAL, length=length, downstream_depth=depth, **_CANAL_FLOW)
        plain, with_zero = (
            response.integrator_delay(
                inflow=np.full(run.time.size, step),
                outflow=0,
                time_step=run.time[1],
                delay=model.delay,
                storage_area=model.backwater_area,
                upstream_gain=gain,
            )
            for gain in (0, model.upstream_gain)
        )
        x, rise, minutes = (run.distance - length) / 1000, run.rise[:, -1], run.time / 60
        bed, joint = -1000 * _CANAL_FLOW["slope"] * x, (model.uniform_length - length) / 1000
        section = [
            band(x, bed, run.level[0], "at the start", outline=True),
            band(x[[0, -1]], -0.2, bed[[0, -1]], colour="earth", outline=True),
            Line(x, run.level[-1], "after an hour", colour="ink", dash="dashed", width=1),
            Points(joint, np.interp(joint, x, run.level[0]), "backwater begins", symbol="diamond"),
        ]
        history = [
            Line(minutes, rise / step, "finite volumes"),
            Line(minutes, with_zero / step, "IDZ", colour="green", dash="dashdot"),
            Line(minutes, plain / step, "ID", colour="purple", dash="dotted"),
        ]
        errors = (1000 * _root_mean_square(modelled - rise) for modelled in (plain, with_zero))
        return Chart(
            [
                Panel(
                    Axis("distance x (km)", -3, 0), Axis("level (m)", -0.2, 3), section, aspect=0.25
                ),
                Panel(
                    Axis("time t (min)", 0, 60),
                    Axis("δh_d / δQ_{in} (s/m²)", 0, 0.8),
                    history,
                    aspect=0.55,
                ),
            ],
            {
                "Delay τ": f"{model.delay:.0f} s",
                "Storage area A_s": f"{model.backwater_area:,.0f} m²",
                "Gain B_u": f"{model.upstream_gain:.4f} s/m²",
                "Rise in an hour": f"{1000 * rise[-1]:.0f} mm",
                "R.m.s. error: ID / IDZ": "{:.0f} / {:.0f} mm".format(*errors),
            },
        )

    return Explorer(
        "When is a pool an integrator?",
        [
            Slider(
                "depth",
                "Downstream depth",
                round(normal, 2),
                2,
                0.39,
                default=2,
                unit="m",
                stepped=True,
            ),
            Slider("length", "Length L", 1000, 3000, 2000, default=3000, unit="m"),
            Slider(
                "step",
                "Step in the inflow δQ_{in}",
                0.3,
                1.5,
                1.2,
                default=0.3,
                unit="m³/s",
                stepped=True,
            ),
        ],
        draw,
        caption="A pool carrying 3 m³/s receives more, and its outflow is held. The rise is "
        "divided by the step, so a linear model's curve does not depend on the step's size. The "
        "shallowest pools rise off the top of the chart.",
        alt="Long section of a canal pool, beside the rise at its downstream end against time by "
        "finite volumes and by the ID and IDZ models. They agree best when the pool is deep.",
    )


def water_on_order() -> Explorer:
    canal, flow, order, time_step = _canal(3000), _CANAL_FLOW["discharge"], 0.1, 25
    model = idz.canal_pool(_CANAL, length=3000, downstream_depth=2, **_CANAL_FLOW)
    level = finite_volume.steady_level(canal, discharge=flow, downstream_level=2)
    axes = Axis("time t (min)", 0, 75), Axis("δh_d / δQ (s/m²)", -0.12, 0.08)

    def draw(notice: float) -> Chart:
        run = finite_volume.simulate(
            canal,
            level=level,
            discharge=flow,
            upstream=Discharge(flow + order),
            downstream=Discharge(lambda t: flow + order * (t >= notice)),
            duration=75 * 60,
            time_step=time_step,
        )
        modelled = partial(
            response.integrator_delay,
            inflow=1,
            outflow=1.0 * (run.time >= notice),
            time_step=time_step,
            delay=model.delay,
            storage_area=model.backwater_area,
        )
        true, plain, minutes = run.rise[:, -1] / order, modelled(), run.time / 60
        gained = modelled(upstream_gain=model.upstream_gain, downstream_gain=model.downstream_gain)
        marks = [
            Line([0, 75], 0, colour="grey", width=1),
            Line(minutes, true, "finite volumes"),
            Line(minutes, gained, "IDZ", colour="green", dash="dashdot"),
            Line(minutes, plain, "ID", colour="purple", dash="dotted"),
        ]
        ends = {"finite volumes": true, "IDZ": gained, "ID": plain}
        readouts = {
            f"Final rise, {name}": minus(f"{1000 * rise[-1]:z.0f} mm per m³/s")
            for name, rise in ends.items()
        }
        return Chart([Panel(*axes, marks)], readouts)

    return Explorer(
        "How much notice does the pool need?",
        [Slider("notice", "Notice given", 0, 1600, 200, default=0, unit="s", stepped=True)],
        draw,
        caption="The gated pool's inflow rises by 0.1 m³/s at time zero, and its outflow rises by "
        "as much once the notice has run. The change of level is divided by that flow.",
        alt="Level against time. With no notice the true level dips and settles a little low, "
        "close to the ID model. The IDZ model ends nearly twice as low.",
    )
