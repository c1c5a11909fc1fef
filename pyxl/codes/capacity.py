"""ATC-40's capacity spectrum method (chapter 8). Sa is in g, and Sd in mm."""

import math
from dataclasses import dataclass

import numpy as np

from pyxl.calc import GRAVITY, Array, Clause, Quantity, derive, given, greatest, least, ln, sqrt
from pyxl.calc.units import MM_PER_M
from pyxl.codes.sni1726.spectrum import DesignSpectrum

CONVERSION, DAMPING = Clause("ATC-40", "8.2.2.1"), Clause("ATC-40", "8.2.2.1.1")
KAPPA_TABLE, LEAST_TABLE = Clause("ATC-40", "8-1", "table"), Clause("ATC-40", "8-2", "table")
# By type: the β0 up to which κ is constant, that κ, the line beyond, and the least SRA and SRV.
_TYPES = {
    "A": (16.25, 1.0, (1.13, 0.51), (0.33, 0.50)),
    "B": (25.0, 0.67, (0.845, 0.446), (0.44, 0.56)),
    "C": (math.inf, 0.33, (0.33, 0.0), (0.56, 0.67)),
}


def modal_factors(masses: Array, shape: Array) -> tuple[Quantity, Quantity]:
    """PF1 and α1, for a shape that is 1 at the roof."""
    first, second = given("Σmφ", masses @ shape, "t", 2), given("Σmφ²", masses @ shape**2, "t", 2)
    share = first**2 / (given("Σm", masses.sum(), "t", 2) * second)
    return derive("PF_1", first / second, "", 4, CONVERSION), derive("α_1", share, "", 4, CONVERSION)


@dataclass(frozen=True, eq=False)
class Trial:
    """A point of the capacity spectrum, with its bilinear curve and the demand that its damping leaves."""

    sd: Quantity
    sa: Quantity
    yield_sd: Quantity
    yield_sa: Quantity
    damping: Quantity
    sra: Quantity
    srv: Quantity
    period: Quantity

    @property
    def ductility(self) -> Quantity:
        return derive("μ", self.sd / self.yield_sd, "", 2)

    def demand(self, spectrum: DesignSpectrum, level: float, periods: Array) -> Array:
        falling = spectrum.sa(np.maximum(periods, spectrum.ts)) * np.maximum(spectrum.ts / periods, 1.0)
        return level * np.minimum(self.sra.value * spectrum.sds, self.srv.value * falling)


def trial(sd: Array, sa: Array, at: float, behaviour: str) -> Trial:
    """The bilinear curve has the initial slope, and the same area up to `at`. Both curves start at zero."""
    slope, reached = sa[1] / sd[1], float(np.interp(at, sd, sa))
    area = np.trapezoid(np.append(sa[sd < at], reached), np.append(sd[sd < at], at))
    softened = slope * at - reached
    corner = (
        float(np.clip((2 * area - reached * at) / softened, sd[1], at)) if softened > 1e-3 * reached else at
    )
    d, a = given("d_p", at, "mm", 2), given("a_p", reached, "g", 4)
    dy, ay = given("d_y", corner, "mm", 2), given("a_y", slope * corner if corner < at else reached, "g", 4)
    loop = derive("x", greatest((ay * d - dy * a) / (a * d), 0), "", 4, DAMPING)
    hysteretic = derive("β_0", 63.7 * loop, "%", 2, DAMPING)
    limit, constant, (start, fall), floors = _TYPES[behaviour]
    kappa = (
        given("κ", constant, "", 2, KAPPA_TABLE)
        if hysteretic.value <= limit
        else derive("κ", start - fall * least(loop, 1), "", 3, KAPPA_TABLE)
    )
    damping = derive("β_eff", kappa * least(hysteretic, 63.7) + 5, "%", 2, DAMPING)
    sra = derive("SR_A", greatest((3.21 - 0.68 * ln(damping)) / 2.12, floors[0]), "", 3, LEAST_TABLE)
    srv = derive("SR_V", greatest((2.31 - 0.41 * ln(damping)) / 1.65, floors[1]), "", 3, LEAST_TABLE)
    period = derive(
        "T_eff",
        2 * given("π", math.pi, "", 4) * sqrt(d / (a * given("g", GRAVITY * MM_PER_M, "mm/s²", 1))),
        "s",
        3,
    )
    return Trial(d, a, dy, ay, damping, sra, srv, period)


def performance_point(
    sd: Array, sa: Array, spectrum: DesignSpectrum, level: float, behaviour: str
) -> Trial | None:
    """The first point that lies on the demand reduced by its own damping. `level` multiplies the spectrum."""

    from scipy.optimize import brentq  # slow to load

    def excess(at: float) -> float:
        found = trial(sd, sa, at, behaviour)
        return float(found.sa.value - found.demand(spectrum, level, np.array(found.period.value)))

    enough = next((k for k in range(1, len(sd)) if sa[k] > 0 and excess(sd[k]) >= 0), None)
    if enough is None:
        return None
    return trial(sd, sa, brentq(excess, max(sd[enough - 1], 1e-9), sd[enough]), behaviour)
