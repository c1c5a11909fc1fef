"""Timoshenko beam-columns with rigid ends and hinges, all of a frame's at once.

Forces at a station are P, V2, V3, T, M2, M3, with the signs of SAP2000: tension is positive,
and a positive M3 or M2 compresses the face towards +2 or +3.
"""

import numpy as np

from pyxl.calc import Array, Indices
from pyxl.structure.frame import Frame

P, V2, V3, T, M2, M3 = range(6)

# The two nodes, and between them nine equal steps from face to face.
STATIONS = 11
START_FACE, MIDDLE, END_FACE = 1, 5, 9

# For bending in the 1-2 and the 1-3 plane: the local freedoms (v, slope) at both ends, and their signs.
PLANE_FREEDOMS = (np.array([1, 5, 7, 11]), np.array([2, 4, 8, 10]))
PLANE_SIGNS = (np.array([1.0, 1.0, 1.0, 1.0]), np.array([1.0, -1.0, 1.0, -1.0]))

_SAME = np.array([[1.0, 1.0], [1.0, 1.0]])
_OPPOSITE = np.array([[1.0, -1.0], [-1.0, 1.0]])


class BendingPlane:
    """One plane. Everything is a linear map of its four end freedoms."""

    def __init__(self, length: Array, rigid: Array, hinged: Array, flexural: Array, shear: Array) -> None:
        self.length, self.rigid = length, rigid
        self.clear = length - rigid.sum(axis=1)
        self.flexural = flexural
        self.phi = np.divide(12 * flexural, shear * self.clear**2, out=np.zeros_like(length), where=shear > 0)
        one = np.ones_like(length)
        self.chord = np.stack([-one, -rigid[:, 0], one, -rigid[:, 1]], axis=1) / self.clear[:, None]
        rotations = np.eye(4)[[1, 3]] - self.chord[:, None, :]
        # A hinged end takes up the rotation that leaves it without moment.
        held = ~hinged.astype(bool)
        carry_over = -(2 - self.phi) / (4 + self.phi)
        follows = np.zeros((len(length), 2, 2))
        follows[:, 0, 0], follows[:, 1, 1] = held[:, 0], held[:, 1]
        follows[:, 0, 1] = carry_over * (~held[:, 0] & held[:, 1])
        follows[:, 1, 0] = carry_over * (held[:, 0] & ~held[:, 1])
        self.end_rotations = follows @ rotations

    def stiffness(self, axial: Array) -> Array:
        """With the geometric stiffness of the tension `axial`: sway and bowing both."""
        softening = 1 / (1 + self.phi)[:, None, None]
        elastic = (self.flexural / self.clear)[:, None, None] * (_OPPOSITE + 3 * softening * _SAME)
        pull = (axial * self.clear)[:, None, None]
        bowing = pull * (_OPPOSITE / 12 + softening**2 * _SAME / 20)
        matrix = self.end_rotations.transpose(0, 2, 1) @ (elastic + bowing) @ self.end_rotations
        matrix += pull * self.chord[:, :, None] * self.chord[:, None, :]
        matrix[:, 1, 1] += axial * self.rigid[:, 0]
        matrix[:, 3, 3] += axial * self.rigid[:, 1]
        return matrix

    def shapes(self, which: Indices, x: Array) -> tuple[Array, Array]:
        """Deflection and section rotation at `x` (elements, points), for each end freedom."""
        x = x[:, :, None]
        start, clear = self.rigid[which, :1, None], self.clear[which, None, None]
        softening = 1 / (1 + self.phi[which, None, None])
        chord = self.chord[which, None, :]
        first, second = self.end_rotations[which, None, 0], self.end_rotations[which, None, 1]
        xi = (x - start) / clear
        bulge = xi * (1 - xi)
        v_start, slope_start, v_end, slope_end = np.eye(4)
        bow = bulge / 2 * ((first - second) + softening * (1 - 2 * xi) * (first + second))
        deflection = v_start + start * slope_start + clear * (xi * chord + bow)
        rotation = chord + (1 - xi) * first + xi * second - 3 * softening * bulge * (first + second)
        beyond = x - self.length[which, None, None]
        deflection = np.where(xi < 0, v_start + x * slope_start, deflection)
        deflection = np.where(xi > 1, v_end + beyond * slope_end, deflection)
        return deflection, np.where(xi < 0, slope_start, np.where(xi > 1, slope_end, rotation))


class Elements:
    def __init__(self, frame: Frame) -> None:
        elements = frame.elements
        ends = np.array([(each.start, each.end) for each in elements])
        self.freedoms = (6 * ends[:, :, None] + np.arange(6)).reshape(-1, 12)
        span = frame.nodes[ends[:, 1]] - frame.nodes[ends[:, 0]]
        self.length = np.linalg.norm(span, axis=1)
        axis1 = span / self.length[:, None]
        axis3 = np.cross(axis1, np.array([each.up for each in elements]))
        axis3 /= np.linalg.norm(axis3, axis=1)[:, None]
        self.axes = np.stack([axis1, np.cross(axis3, axis1), axis3], axis=1)

        elastic, shear = np.array([(each.elastic, each.shear) for each in elements]).T
        area, i33, i22, torsion, shear2, shear3 = np.array(
            [tuple(vars(each.properties).values()) for each in elements]
        ).T
        rigid = np.array([each.rigid for each in elements])
        hinged = np.array([each.hinged for each in elements])
        self._axial, self._torsional = elastic * area / self.length, shear * torsion / self.length
        self.planes = (
            BendingPlane(self.length, rigid, hinged, elastic * i33, shear * shear2),
            BendingPlane(self.length, rigid, hinged, elastic * i22, shear * shear3),
        )
        faces = np.array([each.faces for each in elements])
        between = np.linspace(faces[:, 0], self.length - faces[:, 1], STATIONS - 2, axis=1)
        self.stations = np.column_stack([np.zeros(len(elements)), between, self.length])

    def __len__(self) -> int:
        return len(self.length)

    def local_stiffness(self, axial: Array) -> Array:
        matrix = np.zeros((len(self), 12, 12))
        matrix[:, 0::6, 0::6] = self._axial[:, None, None] * _OPPOSITE
        matrix[:, 3::6, 3::6] = self._torsional[:, None, None] * _OPPOSITE
        for plane, freedoms, signs in zip(self.planes, PLANE_FREEDOMS, PLANE_SIGNS, strict=True):
            matrix[:, freedoms[:, None], freedoms] = plane.stiffness(axial) * np.outer(signs, signs)
        return matrix

    def to_local(self, which: Indices, vectors: Array) -> Array:
        """Turns (elements, 12, cases) from global to local axes."""
        return (self.axes[which, None] @ vectors.reshape(len(which), 4, 3, -1)).reshape(vectors.shape)

    def to_global(self, vectors: Array) -> Array:
        turn = self.axes.transpose(0, 2, 1)[:, None]
        return (turn @ vectors.reshape(len(self), 4, 3, -1)).reshape(vectors.shape)

    def station_forces(self, which: Indices, end_forces: Array, displacements: Array, axial: Array) -> Array:
        """(elements, stations, 6, cases), from the local end forces and displacements alone."""
        x = self.stations[which]
        forces = np.empty((len(which), STATIONS, 6, end_forces.shape[-1]))
        forces[:, :, :M2] = -end_forces[:, None, :M2]
        for plane, freedoms, signs, moment in zip(
            self.planes, PLANE_FREEDOMS, PLANE_SIGNS, (M3, M2), strict=True
        ):
            shear, couple = end_forces[:, None, freedoms[0]], signs[1] * end_forces[:, None, freedoms[1]]
            forces[:, :, moment] = shear * x[:, :, None] - couple
            if axial.any():
                sway = plane.shapes(which, x)[0] - np.eye(4)[0]
                forces[:, :, moment] += axial[:, None, None] * ((sway * signs) @ displacements[:, freedoms])
        return forces
