"""Tests for horizontal and vertical irregularity (7.3.2). Arrays run from the lowest storey up.

A level that is no storey of its own has NaN: it is not tested, and its neighbours are compared with each
other.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from pyxl.calc import Array, Clause, Quantity, at_most, derive, given
from pyxl.codes.sni1726.clauses import section, table
from pyxl.codes.sni1726.torsion import largest_and_mean
from pyxl.wording import Message, say

HORIZONTAL = table(13)
VERTICAL = table(14)
EXCEPTIONS = section("7.3.2.2")
WAIVABLE = ("V1a", "V1b", "V2")


@dataclass(frozen=True)
class Irregularity:
    """`limits` go with the ratios of its `Finding`, in order."""

    kind: str
    limits: tuple[float, ...] = ()

    @property
    def label(self) -> Message:
        return say(f"codes.irregularity.{self.kind}.label")

    @property
    def criterion(self) -> Message:
        return say(f"codes.irregularity.{self.kind}.criterion")

    @property
    def clause(self) -> Clause:
        return HORIZONTAL if self.kind.startswith("H") else VERTICAL


_ROWS = (
    Irregularity("H1a", (1.2,)),
    Irregularity("H1b", (1.4,)),
    Irregularity("H2", (0.15, 0.15)),
    Irregularity("H3", (0.5,)),
    Irregularity("H4"),
    Irregularity("H5"),
    Irregularity("V1a", (0.7, 0.8)),
    Irregularity("V1b", (0.6, 0.7)),
    Irregularity("V2", (1.5, 1.5)),
    Irregularity("V3", (1.3, 1.3)),
    Irregularity("V4"),
    Irregularity("V5a", (0.8,)),
    Irregularity("V5b", (0.65,)),
)
IRREGULARITIES = {each.kind: each for each in _ROWS}


@dataclass(frozen=True)
class Finding:
    """`storeys` marks those that trip the test. A ratio is NaN where there is nothing to compare with."""

    kind: str
    storeys: NDArray[np.bool_]
    ratios: tuple[Quantity, ...] = ()

    @property
    def present(self) -> bool:
        return bool(self.storeys.any())


def torsional(one_end_mm: ArrayLike, other_end_mm: ArrayLike) -> tuple[Finding, Finding]:
    """H1a and H1b, from signed storey drifts at the two ends, with accidental torsion and Ax = 1."""
    largest, mean = largest_and_mean("Δ", one_end_mm, other_end_mm)
    ratio = derive("Δ_max/Δ_avg", largest / mean, "", 3, HORIZONTAL)
    return _over("H1a", ratio), _over("H1b", ratio)


def reentrant_corner(
    projection_x: ArrayLike, length_x: ArrayLike, projection_y: ArrayLike, length_y: ArrayLike
) -> Finding:
    """H2, from the projections beyond each floor's worst corner (0 without one) and the plan's dimensions."""
    ratios = (
        _ratio(given("P_x", projection_x, "m", 2), given("L_x", length_x, "m", 2), HORIZONTAL),
        _ratio(given("P_y", projection_y, "m", 2), given("L_y", length_y, "m", 2), HORIZONTAL),
    )
    along_x, along_y = _exceeded("H2", ratios)
    return Finding("H2", along_x & along_y, ratios)


def diaphragm_opening(open_area: ArrayLike, gross_area: ArrayLike) -> Finding:
    """H3, as far as openings tell. The gross area includes them."""
    return _over(
        "H3", _ratio(given("A_o", open_area, "m²", 2), given("A_g", gross_area, "m²", 2), HORIZONTAL)
    )


def counted(kind: str, members: ArrayLike) -> Finding:
    """H4, H5 or V4, from the number of offset or skewed members in each storey."""
    return Finding(kind, np.asarray(members) > 0)


def soft_storey(stiffness: ArrayLike) -> tuple[Finding, Finding]:
    """V1a and V1b, from storey stiffness in kN/m. The mean is taken only under three storeys or more."""
    own = given("k_i", stiffness, "kN/m", 0)
    above = [_shifted(own.value, steps) for steps in (1, 2, 3)]
    ratios = (
        _ratio(own, given("k_a", above[0], "kN/m", 0), VERTICAL),
        _ratio(own, given("k_avg", np.mean(above, axis=0), "kN/m", 0), VERTICAL),
    )
    return _under("V1a", *ratios), _under("V1b", *ratios)


def mass(weights: ArrayLike) -> Finding:
    """V2, against the floor above and the floor below. A roof lighter than the floor under it is ignored."""
    own = given("w_i", weights, "kN", 2)
    above = _shifted(own.value, 1)
    floors = np.flatnonzero(~np.isnan(own.value))
    if len(floors) > 1 and own.value[floors[-1]] < own.value[floors[-2]]:
        above[floors[-2]] = np.nan
    neighbours = given("w_a", above, "kN", 2), given("w_b", _shifted(own.value, -1), "kN", 2)
    return _over("V2", *(_ratio(own, other, VERTICAL) for other in neighbours))


def geometry(widths: ArrayLike) -> Finding:
    """V3, from the horizontal dimension of the lateral system, against the storeys above and below."""
    # A storey on a single line of columns has no width, and its neighbour's ratio must still be a number.
    own = given("L_i", np.maximum(widths, 0.01), "m", 2)
    neighbours = given("L_a", _shifted(own.value, 1), "m", 2), given("L_b", _shifted(own.value, -1), "m", 2)
    return _over("V3", *(_ratio(own, other, VERTICAL) for other in neighbours))


def weak_storey(strengths: ArrayLike) -> tuple[Finding, Finding]:
    """V5a and V5b, from the lateral strength of every storey, in kN."""
    own = given("V_n,i", strengths, "kN", 2)
    ratio = _ratio(own, given("V_n,a", _shifted(own.value, 1), "kN", 2), VERTICAL)
    return _under("V5a", ratio), _under("V5b", ratio)


def drift_ratio_steps(drift_ratios: ArrayLike) -> Quantity:
    """Each storey's drift ratio over that of the storey above."""
    own = given("r_i", np.abs(drift_ratios), "", 5)
    return _ratio(own, given("r_a", _shifted(own.value, 1), "", 5), EXCEPTIONS)


def waiver(drift_ratios: ArrayLike, category: str) -> Message | None:
    """Why the `WAIVABLE` types do not apply in one direction, or None if they do."""
    steps = drift_ratio_steps(drift_ratios).value[~np.isnan(drift_ratios)]
    if len(steps) == 1 or (len(steps) == 2 and category not in ("E", "F")):
        return say("codes.waiver.few_storeys", storeys=len(steps), category=category)
    # The top two storeys are not compared, unless that would leave nothing to compare.
    compared = steps[: max(len(steps) - 2, 1)]
    return say("codes.waiver.even_drift", ratio=compared.max()) if at_most(compared, 1.3).all() else None


def _shifted(values: Array, steps: int) -> Array:
    """For each storey, the value `steps` storeys up."""
    storeys, shifted = np.flatnonzero(~np.isnan(values)), np.full(len(values), np.nan)
    other = np.arange(len(storeys)) + steps
    within = (other >= 0) & (other < len(storeys))
    shifted[storeys[within]] = values[storeys[other[within]]]
    return shifted


def _ratio(above: Quantity, below: Quantity, clause: Clause) -> Quantity:
    with np.errstate(divide="ignore", invalid="ignore"):
        return derive(f"{above.symbol}/{below.symbol}", above / below, "", 3, clause)


def _exceeded(kind: str, ratios: tuple[Quantity, ...]) -> list[Any]:
    pairs = zip(ratios, IRREGULARITIES[kind].limits, strict=True)
    return [~np.isnan(ratio.value) & ~at_most(ratio.value, limit) for ratio, limit in pairs]


def _over(kind: str, *ratios: Quantity) -> Finding:
    return Finding(kind, np.any(_exceeded(kind, ratios), axis=0), ratios)


def _under(kind: str, *ratios: Quantity) -> Finding:
    pairs = zip(ratios, IRREGULARITIES[kind].limits, strict=True)
    short = [~np.isnan(ratio.value) & ~at_most(limit, ratio.value) for ratio, limit in pairs]
    return Finding(kind, np.any(short, axis=0), ratios)
