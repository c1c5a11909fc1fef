"""Finds the movement at which the members, and any linear springs beside them, balance a load."""

from typing import Any

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

from pyxl.calc import Array
from pyxl.nonlinear.assembly import ROWS, compatibility, new_members
from pyxl.nonlinear.elements import deform, keep
from pyxl.nonlinear.model import FibreModel

# On the length of the correction to all the movements, in m and rad.
TOLERANCE = 1e-5
_GRAVITY_STEPS = 5
# Each attempt: the most iterations, how many share a factorisation, and the initial stiffness added to it.
_ATTEMPTS = ((24, 8, 0.0), (60, 6, 0.1))
# A factorisation costs about as much as this many iterations.
_WORTH_FACTORING = 12


class Equilibrium:
    """`movement` and `resistance` are those of the last state that was kept."""

    def __init__(self, model: FibreModel) -> None:
        self.model, self.members, self.tolerance = model, new_members(model), TOLERANCE
        self._to_members, self.gravity = compatibility(model)
        self._to_nodes = self._to_members.T.tocsr()
        self.movement, self.resistance = np.zeros_like(self.gravity), np.zeros_like(self.gravity)
        self.initial = self.tangent()
        self._kept = self.members.asked.copy()
        self._factors: Any = None
        self._factored_for: object = None
        self._wasted, self._afresh = 0, False
        self._over_length = ~model.truss / model.lengths

    def tangent(self) -> sparse.csr_array:
        count = np.arange(len(self.members.stiffness) + 1)
        blocks = sparse.bsr_array((self.members.stiffness, count[:-1], count)).tocsr()
        blocks.eliminate_zeros()
        return self._to_nodes @ blocks @ self._to_members

    def _resist(self, movement: Array, load: float) -> Array | None:
        members, deformations = self.members, (self._to_members @ movement).reshape(-1, ROWS)
        settled, self._afresh = deform(members, deformations, load, self._afresh), False
        # P-delta: the axial force acts through the sway of the chord.
        geometric = members.forces[:, 0] * self._over_length
        members.forces[:, 6:] = geometric[:, None] * deformations[:, 6:]
        members.stiffness[:, 6, 6] = members.stiffness[:, 7, 7] = geometric
        return self._to_nodes @ members.forces.ravel() if settled else None

    def _factor(self, springs: sparse.csr_array, stiffening: float) -> None:
        # A trace of the initial stiffness holds a joint at which every member has yielded.
        matrix = (self.tangent() + springs + (stiffening + 1e-6) * self.initial).tocsc()
        self._factors = splu(
            matrix,
            "MMD_AT_PLUS_A",
            diag_pivot_thresh=0.0,
            relax=16,
            panel_size=16,
            options={"SymmetricMode": True},
        )
        self._factored_for, self._wasted = springs, 0

    def advance(
        self, springs: sparse.csr_array, loads: Array, guess: Array, time: float, gravity: float = 1.0
    ) -> bool:
        """Keeps the balanced state, marking its damage with `time`; or stays as it was, and returns False."""
        for attempt, settings in enumerate(_ATTEMPTS):
            found = self._iterate(
                springs,
                loads + gravity * self.gravity,
                self.movement if attempt else guess,
                gravity,
                *settings,
            )
            if found:
                self.movement, self.resistance = found
                keep(self.members, time)
                self._kept[:] = self.members.asked
                return True
            self.members.asked[:], self.members.moved[:] = self._kept, 0.0
            self._afresh, self._factored_for = True, None
        return False

    def _iterate(
        self,
        springs: sparse.csr_array,
        loads: Array,
        movement: Array,
        gravity: float,
        most: int,
        sharing: int,
        stiffening: float,
    ) -> tuple[Array, Array] | None:
        """Anderson's acceleration lets an old factorisation serve: the last few steps show how it errs."""
        tried: list[Array] = []
        corrections: list[Array] = []
        for count in range(most):
            resistance = self._resist(movement, gravity)
            if resistance is None:
                return None
            if (
                self._factored_for is not springs
                or len(tried) >= sharing
                or (not count and self._wasted > _WORTH_FACTORING)
            ):
                try:
                    self._factor(springs, stiffening)
                except RuntimeError:  # singular
                    return None
                tried, corrections = [], []
            correction = self._factors.solve(loads - resistance - springs @ movement)
            size = float(np.sqrt(correction @ correction))
            if not size < 10:
                return None
            # The first correction is always made, or a very gentle motion would never be followed.
            if size < self.tolerance and count:
                self._wasted += max(count - 2, 0)
                return movement, resistance
            tried.append(movement + correction)
            corrections.append(correction)
            movement = tried[-1]
            if len(tried) > 1:
                changes = np.diff(corrections, axis=0)
                normal = changes @ changes.T
                shares = np.linalg.solve(
                    normal + np.diag(1e-8 * normal.diagonal() + 1e-40), changes @ correction
                )
                movement = movement - shares @ np.diff(tried, axis=0)
        return None

    def load_with_gravity(self) -> bool:
        nothing = sparse.csr_array(self.initial.shape)
        # The last is repeated, since every movement is later measured from it.
        shares = (np.arange(1, _GRAVITY_STEPS + 3) / _GRAVITY_STEPS).clip(max=1.0)
        return all(self.advance(nothing, 0 * self.gravity, self.movement, 0.0, share) for share in shares)

    def shears(self) -> Array:
        """(elements, along axis 2 and 3), at the worse end."""
        forces, model = self.members.forces, self.model
        shears = np.abs(forces[:, [1, 3]] + forces[:, [2, 4]]) / model.lengths[:, None]
        shears[:, 0] += np.abs(model.uniform) * model.lengths / 2
        return shears
