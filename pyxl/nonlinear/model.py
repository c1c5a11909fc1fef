"""A frame of force-based members, as arrays alone: so it can be hashed, sent to a worker and exported.

Units are kN, m and t. Local axes are those of `structure`: a section's y lies along axis 2, and z along 3.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from pyxl.calc import Array, Indices
from pyxl.calc.units import Flags

CONCRETE, STEEL, SLACK = range(3)
# In place of a fibre section, at a point of a member.
ELASTIC, PIN = -1, -2
# A pin keeps this share of the member's bending stiffness.
PIN_STIFFNESS = 1e-7
# Menegotto and Pinto's curve, with the constants of Filippou, Popov and Bertero (1983).
ROUNDNESS, ROUNDNESS_LOSS, ROUNDNESS_RATE = 20.0, 0.925, 0.15
# The states of damage beyond elastic.
YIELDED, DAMAGED, SPENT = range(3)


@dataclass(frozen=True, eq=False)
class FibreModel:
    """By node: `held` (6), `floor` (-1 off the diaphragms) and the gravity `loads` (6).

    By floor: `centres`, `masses` (X, Y and twist), the one `below` it (-1 for the ground) and `heights` above
    that.

    By element: `ends`, `axes`, `rigid` lengths, `elastic` (EA, EI3, EI2, GJ, GA2, GA3), the downward
    `uniform` load, and its points' `stations`, `weights` and `sections`. A `truss` has one point.

    `fibres` are y, z, area and material, and `gauges` y, z and the strains in tension and in compression at
    which each state of damage begins. Section `k` has those from `*_from[k]` to `*_from[k + 1]`.

    `materials` are a kind and its constants: for concrete the peak and residual stress, each followed by its
    strain; for steel fy, E and the hardening ratio; for a slack tie, which takes no compression, fy and E.
    """

    nodes: Array
    held: Flags
    floor: Indices
    loads: Array
    centres: Array
    masses: Array
    heights: Array
    below: Indices
    ends: Indices
    axes: Array
    rigid: Array
    elastic: Array
    uniform: Array
    truss: Flags
    stations: Array
    weights: Array
    sections: Indices
    fibres: Array
    fibres_from: Indices
    gauges: Array
    gauges_from: Indices
    materials: Array

    @cached_property
    def lengths(self) -> Array:
        """Between the rigid ends."""
        return np.linalg.norm(
            self.nodes[self.ends[:, 1]] - self.nodes[self.ends[:, 0]], axis=1
        ) - self.rigid.sum(axis=1)

    @cached_property
    def hinges(self) -> Indices:
        """The element and the point of every fibre section, in the order in which results give them."""
        return np.argwhere(self.sections >= 0)
