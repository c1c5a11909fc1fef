"""Stress from strain, for fibres and whole sections. Compression is negative.

A law reads its history from `state` at `old`, and writes the history that this strain would leave at `new`.
"""

import math

from numba import njit

from pyxl.calc import Array, Indices
from pyxl.nonlinear.model import CONCRETE, ROUNDNESS, ROUNDNESS_LOSS, ROUNDNESS_RATE, STEEL

# How many numbers each kind of material remembers.
MEMORY = (3, 9, 1)


@njit(inline="always", error_model="numpy")
def concrete(
    strain: float,
    peak: float,
    at_peak: float,
    residual: float,
    at_residual: float,
    state: Array,
    old: int,
    new: int,
) -> tuple[float, float]:
    """Kent and Park's envelope, no tension, and Karsan and Jirsa's plastic strain."""
    worst, closing, slope = state[old], state[old + 1], state[old + 2]
    if strain > worst:
        stress, tangent = (slope * (strain - closing), slope) if strain < closing else (0.0, 0.0)
    else:
        initial, ratio = 2 * peak / at_peak, -strain / at_peak
        if ratio < 1:
            stress, tangent = -peak * ratio * (2 - ratio), initial * (1 - ratio)
        elif -strain < at_residual:
            tangent = (residual - peak) / (at_residual - at_peak)
            stress = -peak + tangent * (strain + at_peak)
        else:
            stress, tangent, ratio = -residual, 0.0, at_residual / at_peak
        plastic = ratio * (0.145 * ratio + 0.13) if ratio < 2 else 0.707 * (ratio - 2) + 0.834
        worst, closing = strain, max(-plastic * at_peak, strain - stress / initial)
        slope = stress / (strain - closing) if strain < closing else initial
    state[new], state[new + 1], state[new + 2] = worst, closing, slope
    return stress, tangent


@njit(inline="always", error_model="numpy")
def steel(
    strain: float, fy: float, modulus: float, hardening: float, state: Array, old: int, new: int
) -> tuple[float, float]:
    """Menegotto and Pinto: from the last reversal, a curve between the elastic and the hardening line."""
    last, last_stress, sense = state[old], state[old + 1], state[old + 2]
    origin, origin_stress, reach, roundness = state[old + 3], state[old + 4], state[old + 5], state[old + 6]
    least, most = state[old + 7], state[old + 8]
    if sense == 0 or sense * (strain - last) < 0:
        sense = math.copysign(1.0, strain - last)
        origin = last
        origin_stress = last_stress
        at_yield = fy / modulus
        least, most = min(least, last, -at_yield), max(most, last, at_yield)
        corner = sense * at_yield + (origin - origin_stress / modulus) / (1 - hardening)
        excursion = abs((most if sense > 0 else least) - corner) / at_yield
        reach = corner - origin
        roundness = ROUNDNESS * (1 - ROUNDNESS_LOSS * excursion / (ROUNDNESS_RATE + excursion))
    share = abs((strain - origin) / reach)
    # On a sharp curve the first half is straight to seven figures, and the powers are the dearest step.
    if share < 0.5 and roundness > 19:
        secant = tangent = 1.0
    else:
        power = 1 + math.exp(roundness * math.log(share + 1e-30))
        secant = math.exp(-math.log(power) / roundness)
        tangent = secant / power
    stress = origin_stress + modulus * (strain - origin) * (hardening + (1 - hardening) * secant)
    state[new], state[new + 1], state[new + 2] = strain, stress, sense
    state[new + 3], state[new + 4], state[new + 5], state[new + 6] = origin, origin_stress, reach, roundness
    state[new + 7], state[new + 8] = least, most
    return stress, modulus * (hardening + (1 - hardening) * tangent)


@njit(inline="always", error_model="numpy")
def slack(strain: float, fy: float, modulus: float, state: Array, old: int, new: int) -> tuple[float, float]:
    """A tie that stays as long as yielding has made it."""
    state[new] = max(state[old], strain - fy / modulus)
    if strain <= state[old]:
        return 0.0, 0.0
    return (fy, 0.0) if state[new] > state[old] else (modulus * (strain - state[old]), modulus)


@njit(inline="always", error_model="numpy")
def respond(
    fibres: Array,
    bounds: Indices,
    state: Array,
    old: int,
    new: int,
    axial: float,
    about3: float,
    about2: float,
    least_slope: float,
) -> tuple[float, float, float, float, float, float, float, float, float]:
    """N, M3 and M2, then the upper triangle of their tangent. A fibre's row ends in its material's row."""
    n = m3 = m2 = k00 = k01 = k02 = k11 = k12 = k22 = 0.0
    for f in range(bounds[0], bounds[1]):
        y, z, area, kind = -fibres[f, 0], fibres[f, 1], fibres[f, 2], fibres[f, 3]
        strain = axial + y * about3 + z * about2
        if kind == CONCRETE:
            stress, tangent = concrete(
                strain, fibres[f, 4], fibres[f, 5], fibres[f, 6], fibres[f, 7], state, old, new
            )
            old, new = old + MEMORY[0], new + MEMORY[0]
        elif kind == STEEL:
            stress, tangent = steel(strain, fibres[f, 4], fibres[f, 5], fibres[f, 6], state, old, new)
            old, new = old + MEMORY[1], new + MEMORY[1]
        else:
            stress, tangent = slack(strain, fibres[f, 4], fibres[f, 5], state, old, new)
            old, new = old + MEMORY[2], new + MEMORY[2]
        force, stiffness = stress * area, max(tangent, least_slope) * area
        n, m3, m2 = n + force, m3 + force * y, m2 + force * z
        k00, k01, k02 = k00 + stiffness, k01 + stiffness * y, k02 + stiffness * z
        k11, k12, k22 = k11 + stiffness * y * y, k12 + stiffness * y * z, k22 + stiffness * z * z
    return n, m3, m2, k00, k01, k02, k11, k12, k22
