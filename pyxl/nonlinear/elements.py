"""The state of force-based members (Spacone, Filippou and Taucer, 1996), compiled.

A member's basic forces are N, M3 at each end, M2 at each end, and T. Its sections carry the forces that
equilibrium gives them, and their deformations must add up to the member's.
"""

from typing import NamedTuple

import numpy as np
from numba import njit

from pyxl.calc import Array, Indices
from pyxl.nonlinear.laws import respond

# A section whose strains have moved less than this since its fibres were last asked follows its tangent.
# That is 0.2 % of the yield strain; the error does not add up, since the fibres are asked for total stress.
_STILL = 4e-6
_NEWTON_ROUNDS, _MOST_ROUNDS = 8, 150
_ANY_SLOPE = -1e30


class ElementStates(NamedTuple):
    """Element `e` has the hinges from `first[e]` to `first[e + 1]`.

    By element: the `flexibility` of its elastic part, the `sag` of that part under its load, and the `forces`
    and `stiffness` found. By hinge: `place` (station, weight, and its reach along y and z), its `fibre_range`
    and `gauge_range`, where its kept and its trial history start in `state`, and whether it has `moved`.
    `asked` holds the deformations (3) at which its fibres were last asked, their forces (3), and the upper
    triangle of the flexibility there (6). `reached` is when each state of damage began.
    """

    first: Indices
    truss: Array
    flexibility: Array
    sag: Array
    forces: Array
    stiffness: Array
    place: Array
    fibre_range: Indices
    gauge_range: Indices
    history: Indices
    moved: Array
    asked: Array
    reached: Array
    fibres: Array
    gauges: Array
    state: Array


@njit(cache=True, error_model="numpy", fastmath=True)
def _ask(
    fibres: Array, bounds: Indices, state: Array, old: int, new: int, asked: Array, least_slope: float
) -> bool:
    """False if the section's tangent is not positive, and so of no use for iterating."""
    n, m3, m2, a, b, c, d, e, f = respond(
        fibres, bounds, state, old, new, asked[0], asked[1], asked[2], least_slope
    )
    first, second, third, minor = d * f - e * e, c * e - b * f, b * e - c * d, a * d - b * b
    determinant = a * first + b * second + c * third
    asked[3], asked[4], asked[5] = n, m3, m2
    if not (a > 0 and minor > 1e-7 * a * d and determinant > 1e-7 * minor * f and f > 0):
        return False
    scale = 1 / determinant
    asked[6], asked[7], asked[8] = first * scale, second * scale, third * scale
    asked[9], asked[10], asked[11] = (a * f - c * c) * scale, (b * c - a * e) * scale, minor * scale
    return True


@njit(inline="always", error_model="numpy")
def _invert(matrix: Array) -> None:
    """Its first five rows and columns, in place; they are positive definite."""
    for k in range(5):
        pivot, matrix[k, k] = 1 / matrix[k, k], 1.0
        for j in range(5):
            matrix[k, j] *= pivot
        for i in range(5):
            if i != k:
                factor, matrix[i, k] = matrix[i, k], 0.0
                for j in range(5):
                    matrix[i, j] -= factor * matrix[k, j]


@njit(inline="always", error_model="numpy")
def _unloaded(asked: Array, h: int, n: float, m3: float, m2: float) -> tuple[float, float, float]:
    """How far the tangent takes a section from where it was asked, to carry these forces."""
    n, m3, m2 = n - asked[h, 3], m3 - asked[h, 4], m2 - asked[h, 5]
    return (
        asked[h, 6] * n + asked[h, 7] * m3 + asked[h, 8] * m2,
        asked[h, 7] * n + asked[h, 9] * m3 + asked[h, 10] * m2,
        asked[h, 8] * n + asked[h, 10] * m3 + asked[h, 11] * m2,
    )


@njit(inline="always", error_model="numpy")
def _stiffen(stiffness: Array, flexibility: Array, place: Array, asked: Array, first: int, last: int) -> None:
    for i in range(5):
        for j in range(5):
            stiffness[i, j] = flexibility[i, j]
    for h in range(first, last):
        shares, weight = (1.0, place[h, 0] - 1, place[h, 0], place[h, 0] - 1, place[h, 0]), place[h, 1]
        for i in range(5):
            for j in range(5):
                low, high = (min(i, j) + 1) // 2, (max(i, j) + 1) // 2
                stiffness[i, j] += weight * shares[i] * shares[j] * asked[h, 6 + low + high + (low > 0)]
    _invert(stiffness)


@njit(cache=True, error_model="numpy", fastmath=True)
def deform(members: ElementStates, deformations: Array, load: float, afresh: bool) -> bool:
    """Finds the forces and stiffness at `deformations` (elements, 6 or more). False if a member finds none.

    `afresh`: the stiffness is out of date, as at the start or after a step that failed.
    """
    first = members.first
    place = members.place
    asked = members.asked
    forces = members.forces
    stiffness = members.stiffness
    fibres = members.fibres
    state = members.state
    history = members.history
    moved = members.moved
    ranges = members.fibre_range
    truss, sag, flexibility, gap, settled = members.truss, members.sag, members.flexibility, np.empty(5), True
    for e in range(len(forces)):
        if truss[e]:
            h = first[e]
            asked[h, 0], moved[h] = deformations[e, 0] / place[h, 1], True
            found = respond(
                fibres, ranges[h], state, history[h, 0], history[h, 1], asked[h, 0], 0.0, 0.0, 0.0
            )
            forces[e, 0], stiffness[e, 0, 0] = found[0], found[3] / place[h, 1]
            continue
        forces[e, 5] = stiffness[e, 5, 5] * deformations[e, 5]
        stale = afresh
        for round_ in range(_MOST_ROUNDS):
            if stale:
                _stiffen(stiffness[e], flexibility[e], place, asked, first[e], first[e + 1])
            for i in range(5):
                gap[i] = deformations[e, i] - load * sag[e, i]
            for h in range(first[e], first[e + 1]):
                axial, about3, about2 = _unloaded(asked, h, 0.0, 0.0, 0.0)
                at = place[h, 0]
                weight = place[h, 1]
                about3, about2 = weight * (about3 + asked[h, 1]), weight * (about2 + asked[h, 2])
                gap[0] -= weight * (axial + asked[h, 0])
                gap[1], gap[2] = gap[1] - (at - 1) * about3, gap[2] - at * about3
                gap[3], gap[4] = gap[3] - (at - 1) * about2, gap[4] - at * about2
            for i in range(5):
                forces[e, i] = 0.0
                for j in range(5):
                    forces[e, i] += stiffness[e, i, j] * gap[j]
            stale = False
            for h in range(first[e], first[e + 1]):
                at = place[h, 0]
                m3 = (at - 1) * forces[e, 1] + at * forces[e, 2]
                m2 = (at - 1) * forces[e, 3] + at * forces[e, 4]
                axial, about3, about2 = _unloaded(asked, h, forces[e, 0], m3, m2)
                reach = abs(axial) + abs(about3) * place[h, 2] + abs(about2) * place[h, 3]
                if reach > _STILL:
                    # Newton's method can jump to and fro across a corner of the law; shorter steps cannot.
                    share = min(
                        1.0 if round_ < _NEWTON_ROUNDS else 0.4,
                        (0.01 if round_ < _NEWTON_ROUNDS else 0.001) / reach,
                    )
                    asked[h, 0], asked[h, 1], asked[h, 2] = (
                        asked[h, 0] + share * axial,
                        asked[h, 1] + share * about3,
                        asked[h, 2] + share * about2,
                    )
                    if not _ask(fibres, ranges[h], state, history[h, 0], history[h, 1], asked[h], _ANY_SLOPE):
                        _ask(fibres, ranges[h], state, history[h, 0], history[h, 1], asked[h], 1e3)
                    moved[h] = stale = True
            if not stale:
                break
        settled &= not stale
    return settled


@njit(cache=True, error_model="numpy")
def start(members: ElementStates) -> None:
    """Every section's tangent before any load."""
    for h in range(len(members.asked)):
        _ask(
            members.fibres,
            members.fibre_range[h],
            members.state,
            members.history[h, 0],
            members.history[h, 1],
            members.asked[h],
            _ANY_SLOPE,
        )


@njit(cache=True, error_model="numpy", fastmath=True)
def keep(members: ElementStates, time: float) -> None:
    """Makes the trial state the kept one, and notes any new damage."""
    history = members.history
    asked = members.asked
    gauges = members.gauges
    reached = members.reached
    moved = members.moved
    ranges = members.gauge_range
    for h in range(len(asked)):
        if moved[h]:
            moved[h], history[h, 0], history[h, 1] = False, history[h, 1], history[h, 0]
            for level in range(3):
                for g in range(ranges[h, 0], ranges[h, 1] if reached[h, level] < 0 else 0):
                    strain = asked[h, 0] - gauges[g, 0] * asked[h, 1] + gauges[g, 1] * asked[h, 2]
                    if strain >= gauges[g, 2 + level] or -strain >= gauges[g, 5 + level]:
                        reached[h, level] = time
                if reached[h, level] < 0:
                    break
