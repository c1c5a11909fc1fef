"""The load combinations of forces from outside: theirs as they stand, or ours from their cases."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, reduce

import numpy as np

from pyxl.calc import Array
from pyxl.codes.sni1726.combinations import Factors, strength_combinations
from pyxl.project.outside import ImportedMember, Outside
from pyxl.studies.members.design_model import Combinations, MemberForces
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

    @cached_property
    def for_design(self) -> Combinations:
        """A combination of theirs is taken to hold 1.2 D."""
        seismic = np.array([each.seismic for each in self.combinations])
        dead = np.array([dict(each.factors).get("D", 1.2) for each in self.combinations])
        return Combinations(
            tuple(each.name for each in self.combinations), seismic, np.ones_like(seismic), dead
        )

    def forces(self, member: ImportedMember) -> MemberForces:
        found, bounds = self.bounds(member), np.zeros((len(self.combinations), 2, len(member.stations), 6))
        bounds[list(found)] = list(found.values())
        dead, live = (
            None if (each := self.total(member, role)) is None else each.mean(axis=0)
            for role in ("dead", "live")
        )
        applies = np.isin(np.arange(len(bounds)), list(found))
        return MemberForces(
            member.stations,
            bounds[:, 0],
            bounds[:, 1],
            bounds.mean(axis=1),
            applies,
            dead,
            live,
            separable=False,
        )
