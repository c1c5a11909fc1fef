"""What no building does. A result beyond these is a wrong unit, a misread number or an unstable model.

They are wide on purpose: a building that merely fails its checks lies well inside them.
"""

import numpy as np

from pyxl.calc import Array
from pyxl.calc.units import Flags
from pyxl.project.outside import ImportedCase
from pyxl.project.sections import Section

# In s, kN and m.
LEAST_PERIOD, MOST_PERIOD = 0.005, 30.0
MOST_FORCE, LONGEST_MEMBER, SHORTEST_MEMBER = 1e8, 100.0, 0.02
PIER_THICKNESS, PIER_LENGTH = (0.05, 3.0), (0.05, 200.0)
LEAST_SHEAR_OVER_WEIGHT, MOST_SHEAR_OVER_WEIGHT, MOST_LOAD_OVER_WEIGHT = 0.0005, 10.0, 20.0
# A storey's mass against its dead load, and the roof's displacement against the sum of the drifts.
MOST_WEIGHT_OVER_LOAD, MOST_OVER_DRIFTS = 50.0, 2.0
# The modes' shares of the mass add up to one at most, but for their rounding.
MOST_SHARES, LEAST_PER_CENT = 1.05, 1.5
# In tonnes: any storey, such as a light canopy; the heaviest of a building; and any storey again.
_LIGHTEST, _LEAST_HEAVIEST, _HEAVIEST = 0.1, 2.0, 100_000.0
# Times the material's strength, on the gross section.
_MOST_STRESS, _MOST_BENDING_STRESS = 10.0, 50.0


def most_drift_ratio(case: ImportedCase) -> float:
    """A reduced case has yet to be amplified some fivefold."""
    return 0.05 if case.reduced and not case.amplified else 0.25


def odd_masses(masses: Array) -> Flags:
    return (masses < _LIGHTEST) | (masses > _HEAVIEST) | (masses.max() < _LEAST_HEAVIEST)


def most_forces(section: Section | None) -> Array:
    """For P, V2, V3, T, M2 and M3."""
    if section is None or not section.depth:
        return np.full(6, MOST_FORCE)
    squash = section.properties.area * section.material.strength * 1000
    bending = _MOST_BENDING_STRESS * squash * max(section.depth, section.width) / 6
    return np.repeat([_MOST_STRESS * squash, bending], 3)
