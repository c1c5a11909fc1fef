"""The building, solved: stiffness, gravity cases and modes."""

from dataclasses import dataclass, replace

import numpy as np
from scipy.linalg import block_diag

from pyxl.calc import Array
from pyxl.structure import plan
from pyxl.structure.cores import Cores
from pyxl.structure.elements import MIDDLE, P
from pyxl.structure.envelopes import Response
from pyxl.structure.floors import Floors, from_above
from pyxl.structure.frame import Diaphragm, Frame
from pyxl.structure.loading import Loading
from pyxl.structure.masses import Masses
from pyxl.structure.modal import Modes, find_modes, plate_mass
from pyxl.structure.model import Model
from pyxl.structure.solver import Solver, Static, UnstableError
from pyxl.structure.soundness import instability
from pyxl.structure.spanloads import SpanLoads
from pyxl.wording.problems import InputError, problem

# Leaves walls and braces too weak to take shear, without making a mechanism of what they carry.
_TRACE = 1e-9


@dataclass(frozen=True, eq=False)
class Structure:
    model: Model
    masses: Masses
    floors: Floors
    solver: Solver
    gravity: Static
    cores: Cores

    def response(self, result: Static, case: int = 0) -> Response:
        resultants = self.cores.resultants(result.forces[self.cores.elements])
        return Response(result.forces[..., case], result.reactions[..., case], resultants[..., case])

    def modes(self, shifts: Array | None = None) -> Modes:
        """With each floor's mass moved by its row of `shifts`. Directions: X, Y and twist."""
        masses = self.masses
        shifts = np.zeros_like(masses.centre) if shifts is None else shifts
        mass = block_diag(*map(plate_mass, masses.mass, masses.inertia, shifts))
        arms = masses.centre - np.average(masses.centre, axis=0, weights=masses.mass)
        directions = np.vstack([[[1, 0, -y], [0, 1, x], [0, 0, 1]] for x, y in arms])
        return find_modes(self.solver.stiffness, mass, directions)

    def movement(self, loads: Array) -> Array:
        return np.linalg.solve(self.solver.stiffness, loads)

    def storey_shear(self, direction: int) -> Array:
        """(storeys, masters): the elastic restoring force."""
        return from_above(self.solver.stiffness[direction::3])

    def centres_of_rigidity(self) -> Array:
        """Where a force on that floor alone does not turn it."""
        flexibility = np.linalg.inv(self.solver.stiffness)
        by_x, by_y, by_torque = (flexibility[2::3, freedom::3].diagonal() for freedom in range(3))
        return self.masses.centre + np.column_stack([-by_y, by_x]) / by_torque[:, None]

    def frames_alone(self, direction: int) -> Solver:
        """With no wall or brace to take shear in this direction. Walls still carry their vertical load."""
        frame = self.solver.frame
        elements = list(frame.elements)
        for member in self.model.members:
            index, in_plane = member.elements[0], plan.along(member.edge) == direction
            element, own = elements[index], elements[index].properties
            if member.kind == "wall":
                weak = (
                    replace(own, shear2=own.shear2 * _TRACE)
                    if in_plane
                    else replace(own, shear3=own.shear3 * _TRACE)
                )
                elements[index] = replace(element, properties=weak)
            elif member.kind == "brace" and in_plane:
                elements[index] = replace(element, elastic=element.elastic * _TRACE)
        return Solver(replace(frame, elements=elements))


def solve_structure(model: Model, masses: Masses, loading: Loading, p_delta: Array | None) -> Structure:
    """`p_delta` are the factors on the loading's cases that make up the load for second-order effects."""
    weightless = [model.building.storeys[index] for index in np.flatnonzero(masses.weight <= 0)]
    if weightless:
        raise InputError(problem("structure.weightless", each.place, storey=each.name) for each in weightless)
    diaphragms = [Diaphragm(nodes, (x, y)) for nodes, (x, y) in zip(model.floors, masses.centre, strict=True)]
    frame = replace(model.frame, diaphragms=diaphragms)
    solver = _solver(model, frame, None)
    spans = SpanLoads(solver.elements, loading.spans, loading.cases)
    gravity = solver.solve(loading.cases, loading.nodal, spans)
    if p_delta is not None:
        solver = _solver(model, frame, gravity.forces[:, MIDDLE, P] @ p_delta)
        gravity = solver.solve(loading.cases, loading.nodal, spans)
    return Structure(
        model, masses, Floors.of(model, masses.centre), solver, gravity, Cores.of(model, solver.elements.axes)
    )


def _solver(model: Model, frame: Frame, axial: Array | None) -> Solver:
    try:
        return Solver(frame, axial)
    except UnstableError as error:
        raise InputError(instability(model, error, buckling=axial is not None)) from None
