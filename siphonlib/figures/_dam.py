"""The overflow dam that chapters 10 and 11 both draw. x is measured from the top of the crest."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.interpolate import PchipInterpolator

from siphonlib import GRAVITY, spillway
from siphonlib.teaching.charts import Shape

Curve = tuple[NDArray, NDArray]

CREST: dict[str, Any] = {
    "coefficient": 2.2,
    "net_length": 60,
    "piers": 5,
    "pier_coefficient": 0.01,
    "abutment_coefficient": 0.1,
}
_BATTERS = dict(zip(spillway.UPSTREAM_FACES, [0, 1 / 3, 2 / 3, 1], strict=True))


@dataclass(frozen=True)
class Dam:
    design_head: float
    slope: float
    top: float
    floor: float
    face: str = "vertical"
    reverse_radius: float = 0

    @property
    def tangent(self) -> tuple[float, float]:
        """x and level of the tangent point."""
        x, drop = spillway.tangent_point(
            design_head=self.design_head, downstream_slope=self.slope, upstream_face=self.face
        )
        return x, self.top - drop

    @property
    def toe(self) -> float:
        """Where the straight face would meet the floor."""
        x, level = self.tangent
        return x + self.slope * (level - self.floor)

    def reverse_curve(self) -> Curve:
        """The arc that turns the face into the floor. With no radius it is the toe alone."""
        steepest = np.arctan2(1, self.slope)
        angle = np.linspace(steepest, 0, 10 if self.reverse_radius else 1)
        x = self.toe + self.reverse_radius * (np.tan(steepest / 2) - np.sin(angle))
        return x, self.floor + self.reverse_radius * (1 - np.cos(angle))

    def level(self, x: NDArray) -> NDArray:
        """Level of the downstream face, above the reverse curve."""
        turn = self.tangent[0]
        drop = spillway.downstream_curve(
            np.minimum(x, turn), design_head=self.design_head, upstream_face=self.face
        )
        return self.top - drop - np.maximum(x - turn, 0) / self.slope

    def upstream(self) -> Curve:
        """From the heel to the top. A sloping face is sketched as a tangent to the two arcs."""
        x = np.linspace(-0.282, 0, 16) * self.design_head
        z = self.top - spillway.upstream_arcs(x, design_head=self.design_head)
        batter = _BATTERS[self.face]
        heels = x - batter * (z - self.floor)
        first = int(heels.argmin())
        return np.r_[heels[first], x[first:]], np.r_[self.floor, z[first:]]

    def downstream(self) -> Curve:
        """From the top to the toe."""
        x, (foot_x, foot_z) = np.linspace(0, self.tangent[0], 20), self.reverse_curve()
        return np.r_[x, foot_x], np.r_[self.level(x), foot_z]

    def body(self) -> Shape:
        x, z = np.hstack([self.upstream(), self.downstream()])
        return Shape(x, z, colour="concrete", outline=True)

    def surface(self, head: float, start: float) -> Curve:
        """A sketch of the water's surface, from x = `start` in the reservoir to the toe."""
        foot_x, foot_z = self.reverse_curve()
        along = np.geomspace(0.8 * head, foot_x[0], 14)
        bed = self.level(along)
        angle = np.arctan((bed - self.level(along + 1e-6)) / 1e-6)
        angle = np.r_[angle, np.linspace(angle[-1], 0, len(foot_x))[1:]]
        along, bed = np.r_[along, foot_x[1:]], np.r_[bed, foot_z[1:]]
        fall = self.top - bed + head * (1 - np.cos(angle) / 2)
        thickness = 2.2 * head**1.5 / np.sqrt(2 * GRAVITY * fall)
        drawdown = np.array([[-4, -2, -1, 0], [1, 0.98, 0.93, 0.74]]) * head
        x = np.r_[min(start, -5 * head), drawdown[0], along + thickness * np.sin(angle)]
        z = np.r_[self.top + np.r_[head, drawdown[1]], bed + thickness * np.cos(angle)]
        over_crest = np.linspace(max(start, -3 * head), x[5], 14)
        smooth = np.r_[start, over_crest, x[6:]]
        return smooth, PchipInterpolator(x, z)(smooth)


def water(surface: Curve, bottom: float, *, to: float | None = None) -> Shape:
    """Everything under a surface, which may run on level `to` some x. The dam is drawn over it."""
    x, z = surface
    if to is not None:
        x, z = np.r_[x, to], np.r_[z, z[-1]]
    return Shape(np.r_[x[0], x, x[-1]], np.r_[bottom, z, bottom], outline=True)


def roller(start: tuple[float, float], length: float, level: float) -> Curve:
    """A sketch of a jump's rough surface, rising from `start` to `level`."""
    share = np.linspace(0, 1, 37)
    rise = np.sin(np.pi * share / 2) + 0.025 * np.sin(18 * np.pi * share) * np.sin(np.pi * share)
    return start[0] + length * share, start[1] + (level - start[1]) * rise
