"""The ATC-40 level, by the roof and by the worst storey."""

from dataclasses import dataclass

from pyxl.calc import Array, Quantity
from pyxl.calc.units import MM_PER_M
from pyxl.codes import atc40
from pyxl.studies.seismic.drift import Sway
from pyxl.studies.solved import SolvedBuilding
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


def rate(solved: SolvedBuilding, source: Text, sway: Sway) -> Performance:
    return rate_sway(source, sway, solved.structure.floors.heights * MM_PER_M, solved.gravity.storey_loads)


def rate_sway(source: Text, sway: Sway, heights: Array, loads: Array) -> Performance:
    limits = atc40.stability_limit(sway.shear, loads).value
    ratios = atc40.storey_drift_ratio(sway.drift, heights)
    storeys = [
        Rating(ratios.at(k), atc40.performance_level(ratios.value[k], limit))
        for k, limit in enumerate(limits)
    ]
    worst = max(range(len(storeys)), key=lambda k: storeys[k].severity)
    roof = atc40.roof_drift_ratio(sway.displacement[-1], heights.sum())
    by_roof = Rating(roof, atc40.performance_level(roof.value, limits[0]))
    return Performance(source, sway, by_roof, storeys[worst], worst)
