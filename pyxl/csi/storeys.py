"""What the tables say storey by storey: movements, shears, gravity loads and masses."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import product

import numpy as np

from pyxl.calc import GRAVITY, Array, Indices
from pyxl.csi import plausible
from pyxl.csi.cases import natural, plain
from pyxl.csi.export import Export, Rows
from pyxl.project.building import Storey
from pyxl.project.outside import ImportedCase, Movement

# Against its response the other way, a case does not act along a direction in which it gives less than this.
# Where its shear shows that it does, a stiff direction may move far less than the other.
_LEAST_SHARE, _LEAST_MOVEMENT_WITH_SHEAR = 0.05, 0.001
# A floor's displacements, by tower and by diaphragm or joint.
_Floor = dict[tuple[str, ...], float]
_GROUND: _Floor = {(): 0.0}


def _drift(floor: _Floor, below: _Floor) -> float:
    """Points pair up by name; or else by size, where the floors have as many; or else in the worst way."""
    named = [abs(value - below[name]) for name, value in floor.items() if name in below]
    rest, others = (
        sorted(a[name] for name in a.keys() - b.keys()) for a, b in ((floor, below), (below, floor))
    )
    pairs = zip(rest, others, strict=True) if len(rest) == len(others) else product(rest, below.values())
    return max([*named, *(abs(a - b) for a, b in pairs)], default=np.nan)


@dataclass(frozen=True)
class StoreyTables:
    """`joints` gives the storey of each SAP2000 joint that the user has named."""

    export: Export
    storeys: Sequence[Storey]
    joints: Mapping[str, int]

    @cached_property
    def heights(self) -> Array:
        return np.array([each.height for each in self.storeys], dtype=float)

    def storey_of(self, rows: Rows) -> Indices:
        """-1 for the base, and for any other level that the workbook does not have."""
        if rows.kind == "base":
            return np.zeros(len(rows), dtype=int)
        known = {plain(each.name or ""): k for k, each in enumerate(self.storeys)}
        names = zip(rows.has("story"), rows.names("story"), rows.names("label"), strict=True)
        return np.array(
            [
                known.get(plain(storey), -1) if named else self.joints.get(plain(joint), -1)
                for named, storey, joint in names
            ],
            dtype=int,
        )

    def _in_storeys(self, rows: Rows) -> Rows:
        return rows[self.storey_of(rows) >= 0]

    def _first(self, kinds: tuple[str, ...], case: ImportedCase) -> Rows | None:
        """The case's rows from the best kind of table that has any."""
        found = (self._in_storeys(self.export.rows(kind, case.name)) for kind in kinds)
        return next((each.agreed() for each in found if len(each)), None)

    def _peaks(self, rows: Rows, values: Array) -> Array:
        peaks = np.full(len(self.storeys), np.nan)
        np.fmax.at(peaks, self.storey_of(rows), np.abs(values))
        return peaks

    def movements(self, cases: Sequence[ImportedCase]) -> Iterator[Movement]:
        unknown = np.full(len(self.storeys), np.nan)
        for case in (each for each in cases if each.axis is not None):
            assert case.axis is not None
            moved, drifted = self._moved(case), self._drifted(case)
            displacement, drift = self._displaced(moved, case, not drifted) if moved else (unknown, unknown)
            if drifted:
                drift = self._ratios(drifted, case) * self.heights
            # A joint may be the tip of a mast, which the storey drifts leave out.
            if drifted and moved and moved.kind == "centres":
                self._hold_to_drifts(moved, case, displacement, drift)
            if source := drifted or moved:
                origin = min(each.name for each in source.sources)
                from_peaks = not drifted and source.are_peaks
                yield Movement(case, case.axis, displacement, drift, origin, from_peaks)

    def _moved(self, case: ImportedCase) -> Rows | None:
        return self._first(("centres", "joints"), case)

    def _drifted(self, case: ImportedCase) -> Rows | None:
        return self._first(("drifts", "old_drifts"), case)

    def _drift_ratios(self, rows: Rows, way: str) -> tuple[Rows, str, Array]:
        if rows.kind == "drifts":
            ways = np.array([each[-1:] for each in rows.names("direction")])
            rows.refuse(~np.isin(ways, ["x", "y", ""]), "direction", "odd_direction")
            rows = rows[ways == way]
            return rows, "drift", rows.numbers("drift")
        return rows, f"drift{way}", rows.numbers(f"drift{way}", may_be_blank=True)

    def _ratios(self, rows: Rows, case: ImportedCase) -> Array:
        rows, key, ratios = self._drift_ratios(rows, case.role[-1])
        rows.refuse(np.abs(ratios) > plausible.most_drift_ratio(case), key, "odd_drift")
        return self._peaks(rows, ratios)

    def _displaced(self, rows: Rows, case: ImportedCase, for_drift: bool) -> tuple[Array, Array]:
        """Each drift is formed within one step, and in ETABS' joints along one plumb line."""
        key = f"u{case.role[-1]}"
        storeys, values = self.storey_of(rows), rows.numbers(key)
        marks = rows.steps + [rows.names("label")] * (rows.kind == "joints" and bool(rows.has("story").all()))
        names = zip(
            *map(rows.names, ("tower", "diaphragm" if rows.kind == "centres" else "label")), strict=True
        )
        lines: dict[tuple[str, ...], list[_Floor]] = defaultdict(lambda: [{} for _ in self.storeys])
        for *line, storey, name, value in zip(*marks, storeys, names, values, strict=True):
            floor = lines[tuple(line)][storey]
            floor[name] = max(value, floor.get(name, value), key=lambda each: (abs(each), each))
        drifts = np.fmax.reduce([list(map(_drift, line, [_GROUND, *line])) for line in lines.values()])
        peaks, most = self._peaks(rows, values), plausible.most_drift_ratio(case)
        too_far = for_drift & (drifts > most * self.heights) | (peaks > most * self.heights.cumsum())
        rows.refuse(too_far[storeys] & (np.abs(values) == peaks[storeys]), key, "odd_drift")
        return peaks, drifts

    def _hold_to_drifts(self, rows: Rows, case: ImportedCase, displacement: Array, drift: Array) -> None:
        """From the first floor up, since the base may be on springs. A millimetre is left for rounding."""
        key = f"u{case.role[-1]}"
        if displacement[-1] - displacement[0] > plausible.MOST_OVER_DRIFTS * drift[1:].sum() + 0.001:
            rows.refuse(
                (np.abs(rows.numbers(key)) == displacement[-1]) & (not self.export.faults),
                key,
                "beyond_drifts",
            )

    def _at_foot(self, case: ImportedCase, way: str) -> tuple[Rows, str, Array] | None:
        """The force along x, y or z; from base reactions, the lowest storey's alone."""
        rows = self._first(("storey_forces", "base"), case)
        if rows is None:
            return None
        key = f"f{way}" if rows.kind == "base" else "p" if way == "z" else f"v{way}"
        return (rows, key, rows.numbers(key)) if rows.has(key).all() else None

    def acts_along(self, case: ImportedCase) -> bool:
        """False for an earthquake that was mapped to a direction in which it does next to nothing."""
        shown = []
        if forces := [each for way in "xy" if (each := self._at_foot(case, way))]:
            shown.append(([values for _, _, values in forces], _LEAST_SHARE))
        least_movement = _LEAST_MOVEMENT_WITH_SHEAR if forces else _LEAST_SHARE
        if drifted := self._drifted(case):
            ratios = [self._drift_ratios(drifted, way)[2] for way in "xy"]
            # ETABS lists a direction only where it drifts, and users filter the rest.
            shown += [(ratios, least_movement)] * (bool(len(ratios[case.axis or 0])) or not forces)
        elif moved := self._moved(case):
            shown.append(([moved.numbers(f"u{way}") for way in "xy"], least_movement))
        peaks = [
            ([np.fmax.reduce(np.abs(each), initial=0.0) for each in both], least) for both, least in shown
        ]
        return all(both[case.axis or 0] > least * max(both) for both, least in peaks)

    def shears(self, cases: Sequence[ImportedCase]) -> dict[tuple[str, int], Array]:
        found = {}
        for case in cases:
            if case.axis is not None and (forces := self._at_foot(case, case.role[-1])):
                rows, key, values = forces
                self._hold_to_weight(rows, key, np.abs(values), plausible.MOST_SHEAR_OVER_WEIGHT)
                found[case.name, case.axis] = peaks = self._peaks(rows, values)
                if self.masses is not None and not case.idle and not self.export.faults:
                    weight = self.masses.sum() * GRAVITY
                    is_faint = peaks[0] < plausible.LEAST_SHEAR_OVER_WEIGHT * weight
                    rows.refuse(is_faint & (np.abs(values) == peaks[0]), key, "faint_shear", weight=weight)
        return found

    def gravity_loads(self, cases: Sequence[ImportedCase]) -> Array | None:
        """None unless there is a dead case, and every dead and live one has its rows."""
        found = {case: self._at_foot(case, "z") for case in cases if case.role in ("dead", "live")}
        known = {case: each for case, each in found.items() if each is not None}
        for rows, key, values in known.values():
            self._hold_to_weight(rows, key, np.abs(values), plausible.MOST_LOAD_OVER_WEIGHT)
        loads = {case: self._peaks(rows, values) for case, (rows, _, values) in known.items()}
        dead = [case for case in known if case.role == "dead"]
        if not dead or len(known) < len(found):
            return None
        self._hold_to_masses(*known[dead[0]][:2], np.sum([loads[each] for each in dead], axis=0))
        return np.sum(list(loads.values()), axis=0)

    def _hold_to_masses(self, rows: Rows, key: str, dead: Array) -> None:
        """`dead` is what each storey carries. No floor weighs far less than the load that it adds."""
        if self.masses is None or self.export.faults:
            return
        weights, added = self.masses * GRAVITY, dead - np.append(dead[1:], 0.0)
        odd = [
            (k, added[k], weights[k])
            for k in np.flatnonzero(added > plausible.MOST_LOAD_OVER_WEIGHT * weights)
        ]
        odd += [(np.intp(0), dead[0], weights.sum())] * bool(
            weights.sum() > plausible.MOST_WEIGHT_OVER_LOAD * dead[0]
        )
        for storey, load, weight in odd[:1]:
            rows.refuse(self.storey_of(rows) == storey, key, "against_mass", load=load, weight=weight)

    def _hold_to_weight(self, rows: Rows, key: str, forces: Array, most: float) -> None:
        weight = None if self.masses is None else self.masses.sum() * GRAVITY
        rows.refuse(forces > plausible.MOST_FORCE, key, "odd_force")
        if weight and not self.export.faults:
            rows.refuse(forces > most * weight, key, "beyond_weight", weight=weight)

    @cached_property
    def masses(self) -> Array | None:
        """By storey, or else by joint, or else by diaphragm, which lacks what is off the diaphragms.

        Where X and Y differ, the larger stands for both.
        """
        rows = self._in_storeys(self.export.rows("masses"))
        if not len(rows):
            return None
        rank = np.where(rows.has("diaphragm"), 2, rows.has("label"))
        rows = rows[rank == rank.min()].distinct()
        storeys = self.storey_of(rows)
        found = []
        for key, values in (("ux", rows.numbers("ux")), ("uy", np.nan_to_num(rows.numbers("uy", True)))):
            found.append(np.bincount(storeys, values, len(self.storeys)).astype(float))
            odd = plausible.odd_masses(found[-1])[storeys] & (values != 0)
            rows.refuse((odd | (values < 0)) & (not self.export.faults), key, "odd_mass")
        masses = np.max(found, axis=0)
        return masses if masses.all() else None

    def modes(self) -> Array | None:
        """Of the modal case that is named so, or else of the first by name. The longest period is first."""
        rows = self.export.rows("modes")
        if not len(rows):
            return None
        cases = np.array(rows.names("case"))
        rows = rows[cases == min(set(cases), key=lambda each: (each != "modal", natural(each)))].distinct()
        periods, *shares = (rows.numbers(key) for key in ("period", "ux", "uy"))
        # ETABS 9 gives the shares in per cent.
        per_cent = max(each.sum() for each in shares) > plausible.LEAST_PER_CENT and np.max(shares) > 1.001
        shares = [each / 100 if per_cent else each for each in shares]
        rows.refuse((periods < 0) | (periods > plausible.MOST_PERIOD), "period", "odd_period")
        for key, each in zip(("ux", "uy"), shares, strict=True):
            leading = each == each.max()
            rows.refuse(leading & (periods < plausible.LEAST_PERIOD) & (each > 0), "period", "odd_period")
            rows.refuse((each < 0) | (leading & (each.sum() > plausible.MOST_SHARES)), key, "odd_share")
        return np.column_stack([periods, *shares])[np.lexsort([-shares[1], -shares[0], -periods])]
