"""From a table's forces to the demands that the member checks take."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, reduce
from itertools import product
from typing import Any

import numpy as np

from pyxl.calc import Array
from pyxl.calc.units import MM_PER_M
from pyxl.codes.sni1726.combinations import Factors, strength_combinations
from pyxl.codes.sni2847.walls import SLENDER
from pyxl.project.outside import ImportedMember, Outside
from pyxl.sections.shape import Rectangle
from pyxl.structure.elements import M2, M3, V2, V3, P, T
from pyxl.studies.members.beam_demands import NO_COLUMN, in_zones
from pyxl.studies.members.column_demands import ColumnDemands, Joints
from pyxl.studies.members.wall_checks import CoreDemands, Pier
from pyxl.studies.outside.lateral import ImportedDirection


@dataclass(frozen=True)
class ImportedCombination:
    """Theirs as it stands, or one of ours with its `factors` on D, L, RSX and RSY."""

    name: str
    seismic: bool
    factors: Factors = ()


@dataclass(frozen=True, eq=False)
class ImportedCombinations:
    outside: Outside
    directions: Sequence[ImportedDirection]
    sds: float

    @cached_property
    def combinations(self) -> list[ImportedCombination]:
        """Ours are built only where the user has tied none of theirs."""
        cases = [each for each in self.outside.cases if each.role.endswith("combination")]
        theirs = [ImportedCombination(each.name, each.role != "combination") for each in cases]
        roles = {each.role for each in self.outside.cases if each.place}
        if "dead" not in roles or any(each.place for each in cases):
            return theirs
        rho = self.directions[0].redundancy.rho.value, self.directions[1].redundancy.rho.value
        rows = strength_combinations(
            ["L"] * ("live" in roles), ["spectrum"] * self.has_earthquake, self.sds, rho
        )
        return [
            *(ImportedCombination(f"U{k}", row.number > 5, row.factors) for k, row in enumerate(rows, 1)),
            *theirs,
        ]

    @property
    def has_earthquake(self) -> bool:
        return all(each.force_factors for each in self.directions)

    def total(self, frame: ImportedMember, role: str) -> Array | None:
        """The sum of the dead or of the live cases; None if the frame has only some of those mapped."""
        cases = [each for each in self.outside.cases if each.role == role]
        found = [frame.forces[each.name] for each in cases if each.name in frame.forces]
        has_mapped = {each.name in frame.forces for each in cases if each.place}
        return np.sum(found, axis=0) if found and len(has_mapped) < 2 else None

    def _earthquake(self, frame: ImportedMember, shares: tuple[float, float]) -> Array | None:
        """The worst of the cases, with either sign, for a combination's `shares` of X and of Y.

        A case that serves both directions holds both components already, and so counts once.
        """
        x, y = (
            {
                name: abs(share) * factor * np.abs(frame.forces[name]).max(axis=0)
                for name, factor in direction.force_factors.items()
                if name in frame.forces
            }
            for share, direction in zip(shares, self.directions, strict=True)
        )
        if not (x and y):
            return None
        both = x.keys() & y.keys()
        apart = sum(np.max([each[name] for name in each.keys() - both] or [0.0], axis=0) for each in (x, y))
        peaks = reduce(np.maximum, (each[name] for each in (x, y) for name in both), apart)
        return np.multiply.outer([-1, 1], peaks)

    def bounds(self, frame: ImportedMember) -> dict[int, Array]:
        """By combination, for those that the frame has all the rows of."""
        parts = {"D": self.total(frame, "dead"), "L": self.total(frame, "live")}
        found = {}
        for index, each in enumerate(self.combinations):
            factors = dict(each.factors)
            shares = factors.pop("RSX", 0.0), factors.pop("RSY", 0.0)
            terms = [(factor, parts[case]) for case, factor in factors.items()]
            terms += [(1.0, self._earthquake(frame, shares))] if any(shares) else []
            known = [factor * part for factor, part in terms if part is not None]
            if not each.factors and each.name in frame.forces:
                found[index] = frame.forces[each.name]
            elif known and len(known) == len(terms):
                found[index] = np.sum(known, axis=0)
        return found

    def doubt(self, frame: ImportedMember) -> str | None:
        """Why its forces may be too small, if they may."""
        if frame.one_sided:
            return "one_sided"
        mapped = [each for each in self.outside.cases if each.place and each.name in frame.forces]
        factors = [factor for direction in self.directions for factor in direction.raised.values()]
        # Raising a case cannot reach into a combination that the other program has already formed.
        if theirs := [each for each in mapped if each.role == "seismic_combination"]:
            is_short = any(each != 1 for each in factors) or not all(each.scaled for each in theirs)
            return "unscaled_combination" if is_short else None
        return "unscaled" if mapped and None in factors else None

    def is_complete(self, frame: ImportedMember) -> bool:
        """One from a table needs every combination, an earthquake among them. A typed one has its own."""
        found, typed = self.bounds(frame), {each.name for each in self.outside.cases if not each.place}
        wanted = {k for k, each in enumerate(self.combinations) if each.name not in typed}
        seismic = any(self.combinations[k].seismic for k in found)
        return seismic and (bool(typed & frame.forces.keys()) or wanted <= found.keys())


def beam_row(loading: ImportedCombinations, frame: ImportedMember, ductility: str) -> dict[str, Any]:
    found, x = loading.bounds(frame), frame.stations
    numbers, bounds = np.array(list(found)), np.array(list(found.values()))
    span, size = np.ptp(x), np.abs(bounds).max(axis=1)
    # The end moments' share taken out of the shear leaves that of the loads on a simple span.
    seismic = bounds[[loading.combinations[k].seismic for k in numbers]].mean(axis=1)
    simple = np.abs(seismic[..., V2] + ((seismic[:, -1, M3] - seismic[:, 0, M3]) / span)[:, None]).max(axis=0)
    kinds = np.stack([-bounds[:, 0, :, M3], bounds[:, 1, :, M3], size[..., V2], size[..., T]], axis=-1)
    peaks = kinds.max(axis=0)
    forces, stations = in_zones(x, np.column_stack([peaks, 2 * peaks[:, 2], simple]))
    governing = np.column_stack([numbers[kinds.argmax(axis=0)], np.zeros((len(x), 2), dtype=int)])
    return {
        "span": span * MM_PER_M,
        "axis_span": span * MM_PER_M,
        "support": 0,
        "ductility": ductility if frame.in_frame else "ordinary",
        "forces": forces,
        "by": np.take_along_axis(governing, stations, axis=0),
        "slab": frame.slab[0] * MM_PER_M,
        # The neighbouring beams are taken to be too far off to limit the flange.
        "gaps": [16 * frame.slab[0] * MM_PER_M * (frame.slab[1] > side) for side in (0, 1)],
        "slab_steel": 0.0,
        "columns": [(NO_COLUMN, NO_COLUMN)] * 2,
    }


def column_demands(
    loading: ImportedCombinations, frames: Sequence[ImportedMember], ductility: str
) -> ColumnDemands:
    """The beams at their ends are not known. Sway is taken to be in the forces already."""
    count, omega = len(frames), max(each.factors.omega0.value for each in loading.directions)
    bounds, dead = np.zeros((count, len(loading.combinations), 2, 2, 6)), np.full(count, np.inf)
    seismic = np.zeros(bounds.shape[:2], dtype=bool)
    for row, frame in enumerate(frames):
        for index, each in loading.bounds(frame).items():
            bounds[row, index], seismic[row, index] = each[:, [0, -1]], loading.combinations[index].seismic
        if (weight := loading.total(frame, "dead")) is not None:
            dead[row] = -1.2 * weight[0, 0, P]
    axial = np.stack([-bounds[:, :, 0, :, P].min(axis=-1), -bounds[:, :, 1, :, P].max(axis=-1)], axis=-1)
    moments, shears = bounds[..., [M3, M2]].swapaxes(-1, -2), np.abs(bounds[..., [V2, V3]]).max(axis=(2, 3))
    heights, nothing = np.array([np.ptp(each.stations) for each in frames]) * MM_PER_M, np.zeros((count, 2))
    unknown = dict.fromkeys(("nominal", "probable", "steel"), nothing + np.nan)
    ones = np.ones((count, 2), dtype=int)
    joints = Joints(beams=ones, spans=ones, fy=nothing, bar=nothing, width=nothing, height=nothing, **unknown)
    return ColumnDemands(
        clear_height=heights,
        storey_height=heights,
        ductility=np.array([ductility if each.in_frame else "ordinary" for each in frames]),
        axial=axial,
        seismic_axial=np.column_stack(
            [
                np.where(seismic, axial[..., 0], -np.inf).max(1),
                np.where(seismic, axial[..., 1], np.inf).min(1),
            ]
        ),
        gravity_axial=nothing,
        from_braces=nothing,
        sustained=(dead[:, None] / np.maximum(axial[..., 0], 1e-9)).clip(0, 1),
        steady=moments.mean(axis=2),
        swaying=np.ptp(moments, axis=2) / 2 * [1, -1],
        sway_magnifier=np.ones((count, 2, 2)),
        shear=shears.max(axis=1),
        shear_by=shears.argmax(axis=1),
        overstrength_shear=omega * shears.max(axis=1),
        turn=np.array([np.eye(2)] * count),
        moment_shares=nothing + 1,
        strong_column=np.array([[each.in_frame and ductility == "special"] * 2 for each in frames]),
        along_wall=nothing > 0,
        above=np.full(count, -1),
        head=joints,
        foot=joints,
    )


def _corners(bounds: Array) -> Array:
    """Compression, M2 and M3 at every pairing, from one combination's (least and largest, stations, 6)."""
    extremes = bounds[..., [P, M2, M3]] * [-1, 1, 1]
    return np.array([each for station in extremes.swapaxes(0, 1) for each in product(*station.T)])


def pier_demands(
    loading: ImportedCombinations, frame: ImportedMember, levels: Sequence[float], special: bool
) -> CoreDemands:
    """As a lone straight wall, with the stress test for its boundary elements."""
    assert frame.section
    found, own = (
        loading.bounds(frame),
        [each.storey for each in loading.outside.frames if (each.kind, each.label) == ("wall", frame.label)],
    )
    numbers, bounds = np.array(list(found)), np.array(list(found.values()))
    points = np.array([_corners(each) for each in bounds])
    by, shears = np.repeat(numbers, points.shape[1]), np.abs(bounds[..., V2]).max(axis=(1, 2))
    length, foot = frame.section.depth * MM_PER_M, levels[min(own)] * MM_PER_M
    height = levels[max(own) + 1] * MM_PER_M - foot
    pier = Pier(
        Rectangle(0, 0, length, frame.section.width * MM_PER_M),
        0,
        frame.section.material.strength,
        special,
        clear_height=float(np.ptp(frame.stations)) * MM_PER_M,
        height=max(height, SLENDER * length) if len(own) < len(levels) - 1 else height,
        rise=levels[frame.storey] * MM_PER_M - foot,
        hinge_height=length,
        by_displacement=False,
        displacement=0.0,
        shear=float(shears.max()),
        shear_by=int(numbers[shears.argmax()]),
        least_axial=-float(bounds[..., P].max()),
    )
    return CoreDemands(
        (pier,), points.reshape(-1, 3), by, np.array([loading.combinations[k].seismic for k in by])
    )
