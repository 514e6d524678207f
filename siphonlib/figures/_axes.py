"""Axes that several chapters share, and the way that their numbers are written."""

import math
from collections.abc import Iterable

import numpy as np

from siphonlib.teaching.charts import Axis

_MOST_TICKS = 6
_REYNOLDS_TICKS = {1e3: "10³", 1e4: "10⁴", 1e5: "10⁵", 1e6: "10⁶", 1e7: "10⁷", 1e8: "10⁸"}
_ROUGHNESS_TICKS = {1e-6: "10⁻⁶", 1e-5: "10⁻⁵", 1e-4: "10⁻⁴", 1e-3: "10⁻³", 1e-2: "10⁻²"}


def minus(text: str) -> str:
    """`text` with a minus sign for each hyphen."""
    return text.replace("-", "−")


def full_axis(label: str, low: float, high: float) -> Axis:
    """An axis with its ticks written in full, however far they are from zero."""
    power = 10.0 ** math.floor(math.log10((high - low) / _MOST_TICKS))
    step = next(n * power for n in (1, 2, 5, 10) if (high - low) / (n * power) <= _MOST_TICKS)
    ticks = step * np.arange(math.ceil(low / step), math.floor(high / step) + 1)
    names = {float(tick): minus(f"{tick:.10g}") for tick in ticks}
    return Axis(label, low, high, ticks=names)


def log_axis(label: str, low: float, high: float, ticks: Iterable[float]) -> Axis:
    """A logarithmic axis, with these ticks written as plain numbers."""
    return Axis(label, low, high, log=True, ticks={tick: f"{tick:g}" for tick in ticks})


def reynolds_axis(low: float, high: float) -> Axis:
    ticks = {tick: text for tick, text in _REYNOLDS_TICKS.items() if low <= tick <= high}
    return Axis("Reynolds number Re (–)", low, high, log=True, ticks=ticks)


def roughness_axis(low: float, high: float) -> Axis:
    return Axis("relative roughness ε/D_h (–)", low, high, log=True, ticks=_ROUGHNESS_TICKS)
