"""Two states of a wrapped column, for a moment in any direction: no strain in the far bar, and its yield."""

import math

import numpy as np

from pyxl.calc import Array
from pyxl.sections.shape import Circle, ConcreteSection, Polygon

_CELLS, _ANGLES = 60, 19


def confined_stress(strain: Array, fc: float, strength: float, ultimate: float) -> Array:
    """A parabola that runs into a rising line, which ends at (`ultimate`, `strength`)."""
    modulus, slope = 4700 * math.sqrt(fc), (strength - fc) / ultimate
    parabola = modulus * strain - (modulus - slope) ** 2 * strain**2 / (4 * fc)
    return np.where(strain < 2 * fc / (modulus - slope), parabola, fc + slope * strain) * (strain > 0)


def confined_states(section: ConcreteSection, strength: float, ultimate: float) -> Array:
    """(2, angles, 3) of P, Mx and My over one quadrant, for a doubly symmetrical section about the origin."""
    part, steps = section.parts[0], (np.arange(_CELLS) + 0.5) / _CELLS
    assert not isinstance(part, Polygon)
    if isinstance(part, Circle):
        radius, turn = (each.ravel() for each in np.meshgrid(steps * part.diameter / 2, steps * math.tau))
        cells, areas = radius * np.array([np.sin(turn), np.cos(turn)]), radius / radius.sum() * part.area
    else:
        x, y = (each.ravel() for each in np.meshgrid((2 * steps - 1) * part.x1, (2 * steps - 1) * part.y1))
        cells, areas = np.array([y, x]), np.full(len(x), part.area / len(x))
    bars = np.array([(bar.y, bar.x, bar.area, bar.fy) for bar in section.bars]).T
    angles = np.linspace(0, math.pi / 2, _ANGLES)
    normals = np.column_stack([np.cos(angles), np.sin(angles)])
    top = np.full(_ANGLES, part.diameter / 2) if isinstance(part, Circle) else normals @ [part.y1, part.x1]
    in_cells, in_bars = top[:, None] - normals @ cells, top[:, None] - normals @ bars[:2]
    states = []
    for far_strain in (0.0, bars[3].max() / section.es):
        curvature = (ultimate + far_strain) / in_bars.max(axis=1, keepdims=True)
        strain = ultimate - curvature * in_bars
        steel = np.clip(section.es * strain, -bars[3], bars[3]) - confined_stress(
            strain, section.fc, strength, ultimate
        )
        concrete = confined_stress(ultimate - curvature * in_cells, section.fc, strength, ultimate)
        states.append(
            sum(
                forces @ np.vstack([np.ones(arms.shape[1]), arms]).T
                for forces, arms in ((concrete * areas, cells), (steel * bars[2], bars[:2]))
            )
        )
    return np.array(states)
