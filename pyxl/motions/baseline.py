"""Ground velocity and displacement, and bringing both back to zero at the end."""

import numpy as np

from pyxl.calc import GRAVITY, Array
from pyxl.motions.motion import Motion


def velocity_and_displacement(motion: Motion) -> tuple[Array, Array]:
    """In m/s and m, from rest; exact for acceleration that is linear between samples."""
    early, late, dt = motion.acceleration[:-1] * GRAVITY, motion.acceleration[1:] * GRAVITY, motion.dt
    velocity = np.append(0.0, np.cumsum((early + late) * dt / 2))
    return velocity, np.append(0.0, np.cumsum(velocity[:-1] * dt + (2 * early + late) * dt**2 / 6))


def without_drift(acceleration: Array, envelope: Array | None = None) -> Array:
    """Less the straight line, shaped by `envelope`, that leaves no final velocity or displacement."""
    remaining = np.arange(len(acceleration) - 1, -1, -1) / (len(acceleration) - 1)
    level = np.ones(len(acceleration)) if envelope is None else envelope
    slope = level * remaining

    def ends(values: Array) -> tuple[float, float]:
        edge = (values[-1] - values[0]) / (6 * (len(values) - 1))
        return values.sum() - (values[0] + values[-1]) / 2, values @ remaining - values[0] / 2 + edge

    (a, c), (b, d), (velocity, displacement) = ends(level), ends(slope), ends(acceleration)
    determinant = a * d - b * c
    if not determinant:
        return acceleration
    offset = (d * velocity - b * displacement) / determinant
    tilt = (a * displacement - c * velocity) / determinant
    return acceleration - offset * level - tilt * slope
