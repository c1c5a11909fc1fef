"""What the user asks of the nonlinear analyses."""

from dataclasses import dataclass, field
from typing import Literal

from pyxl.wording.problems import Place


@dataclass(frozen=True)
class Nonlinear:
    """The gains turn specified strengths into expected ones. `behaviour` is ATC-40's type of hysteresis."""

    nonlinear_history: bool = False
    pushover: bool = False
    hazard: Literal["mce", "design"] = "mce"
    push_hazard: Literal["mce", "design"] = "design"
    behaviour: Literal["A", "B", "C"] = "B"
    push_drift: float = 0.04
    viscous_damping: float = 0.025
    time_step: float | None = None
    concrete_gain: float = 1.0
    steel_gain: float = 1.0
    workers: int | None = None
    place: Place | None = field(default=None, compare=False)

    @property
    def wanted(self) -> bool:
        return self.nonlinear_history or self.pushover
