"""The peaks of a response history, from one mode and the motion's own spectrum."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from pyxl.calc import GRAVITY, Array, Indices, Quantity, derive, given
from pyxl.calc.units import MM_PER_M
from pyxl.motions.oscillator import response_spectrum
from pyxl.structure.modal import correlation
from pyxl.studies.causes.sway import drift_use, governing_run, spectral_displacement
from pyxl.studies.results import Results
from pyxl.studies.seismic.history import History, modal_damping
from pyxl.studies.verification.comparison import ONE_MODE, Comparison
from pyxl.wording import Text

_IN_STEP = 0.5
_NO_MASS = 5e-5


@dataclass(frozen=True, eq=False)
class ModalPeak:
    """`rest` is the most that the other modes can add or take away: the sum of their own peaks, in mm."""

    participation: Quantity
    peak: Comparison
    rest: float


@dataclass(frozen=True, eq=False)
class OneMode:
    """Elastic, under one component of the motion that governs this way, at the `storey` that governs.

    `use` is the share of its limit that the design drift takes there.
    """

    axis: int
    record: Text
    modes: Indices
    period: Quantity
    sa: Quantity
    sd: Quantity
    storey: int
    roof: ModalPeak
    drift: ModalPeak
    use: float


def one_mode(results: Results, history: History, axis: int) -> OneMode:
    modes, floors = results.solved.modes, results.solved.structure.floors
    direction = results.directions[axis]
    run, storey = governing_run(history, direction), int(drift_use(direction).argmax())
    motion, elastic = run.pair.components[axis].motion, run.elastic[axis]
    # Rayleigh's damping of the high modes may pass critical. With less, their peaks err on the large side.
    damping = np.minimum(
        modal_damping(results.solved, history.suite, modes.periods),
        np.full(len(modes.periods), results.project.settings.damping),
    )
    ordinates = np.zeros(len(damping))
    for ratio in np.unique(damping):
        ordinates[damping == ratio] = response_spectrum(motion, modes.periods[damping == ratio], float(ratio))
    leading = int(modes.mass_ratios[:, axis].argmax())
    others = spectral_displacement(ordinates, modes.periods) * (np.arange(len(ordinates)) != leading)
    period, sa = given("T", modes.periods[leading], "s", 3), given("S_a", ordinates[leading], "g", 4)
    g, pi = given("g", GRAVITY * MM_PER_M, "mm/s²", 2), given("π", math.pi, "", 4)
    sd = derive("S_d", sa * g * period**2 / (4 * pi**2), "mm", 2)

    # Modes of nearly one period swing together, and count as one.
    together = correlation(modes.periods, results.project.settings.damping)[leading] > _IN_STEP

    def shares(rows: Array) -> Array:
        return np.asarray(rows @ modes.shapes * modes.participation[:, axis])

    def peak(symbols: tuple[str, str], rows: Array, at: Callable[[Array], float], found: float) -> ModalPeak:
        own = shares(rows)
        participation = given(symbols[0], at(np.abs(own @ together)), "", 4)
        alone, rest = at(np.abs(own[:, leading])) * sd.value, at(np.abs(own) @ others)
        nearest = float(np.clip(found, alone - rest, alone + rest))
        hand = derive(symbols[1], participation * sd, "mm", 2)
        return ModalPeak(participation, Comparison(hand, float(found), ONE_MODE, nearest), rest)

    roof = peak(
        ("Γ_t", "D_E"),
        floors.displacement(axis),
        lambda values: float(floors.worst(values)[-1]),
        elastic.displacement[-1],
    )
    drift = peak(
        ("Γ_Δ", "Δ_E"),
        floors.drift(axis),
        lambda values: float(floors.worst_drift(values)[storey]),
        elastic.drift[storey],
    )
    # A mode that moves no mass this way adds nothing, however close its period.
    merged = np.flatnonzero(together & (modes.mass_ratios[:, axis] >= _NO_MASS))
    return OneMode(
        axis, run.pair.name, merged, period, sa, sd, storey, roof, drift, float(drift_use(direction).max())
    )
