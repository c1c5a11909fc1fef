"""The ATC-40 level, by the roof and by the worst storey."""

from dataclasses import dataclass

import numpy as np

from pyxl.calc import Array, Quantity
from pyxl.calc.units import MM_PER_M
from pyxl.codes import atc40
from pyxl.project.building import Building
from pyxl.studies.seismic.drift import Sway
from pyxl.wording import Text


@dataclass(frozen=True, eq=False)
class Rating:
    ratio: Quantity
    level: atc40.Level

    @property
    def severity(self) -> tuple[int, float]:
        return self.level.rank, self.ratio.value


@dataclass(frozen=True, eq=False)
class Performance:
    """One motion in one direction. `storey` is where `by_storey` occurs."""

    source: Text
    sway: Sway
    by_roof: Rating
    by_storey: Rating
    storey: int

    def by(self, measure: str) -> Rating:
        return self.by_roof if measure == "roof" else self.by_storey


def rate(source: Text, sway: Sway, building: Building, loads: Array) -> Performance:
    """`loads` are the gravity loads on the storeys, NaN where they are not known."""
    heights = np.diff(building.levels) * MM_PER_M
    limits = atc40.stability_limit(sway.shear, loads).value
    ratios = atc40.storey_drift_ratio(sway.drift, heights)
    storeys = [
        Rating(ratios.at(k), atc40.performance_level(ratios.value[k], limit))
        for k, limit in enumerate(limits)
    ]
    worst = max(range(len(storeys)), key=lambda k: storeys[k].severity)
    roof = atc40.roof_drift_ratio(sway.displacement[-1], building.height * MM_PER_M)
    by_roof = Rating(roof, atc40.performance_level(roof.value, limits[building.seismic_base]))
    return Performance(source, sway, by_roof, storeys[worst], worst)
