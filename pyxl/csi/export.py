"""All the user's tables as one source. Only the rows that a check takes can refuse a run."""

from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from pyxl.calc import Array, Indices
from pyxl.calc.units import Flags
from pyxl.csi.cases import spellings
from pyxl.csi.kinds import KINDS
from pyxl.csi.tables import ExportTable
from pyxl.wording.problems import Problem, problem

# Two exports of one result differ by their rounding.
_AGREEMENT = 0.01


@dataclass(frozen=True)
class TableFault:
    """`key` and `row` place it in its table."""

    table: ExportTable
    key: str
    row: int
    problem: Problem


class Export:
    """Gathers which tables were `used`, and the first of each kind of fault in each of their columns."""

    def __init__(self, tables: Sequence[ExportTable]) -> None:
        self.tables = [each for each in tables if each.kind and each.rows]
        self.used: set[ExportTable] = set()
        self.faults: dict[tuple[ExportTable, str, str], TableFault] = {}

    def rows(self, kind: str, case: str | None = None) -> "Rows":
        """From every table of the kind, so that neither their order nor their splitting matters."""
        tables = [each for each in self.tables if each.kind == kind]
        names = None if case is None else spellings(self.tables, case)
        parts = [np.arange(each.rows) if names is None else each.rows_of(names) for each in tables]
        for table, rows in zip(tables, parts, strict=True):
            for line in table.block.broken:
                row = bisect_left(table.block.lines, line)
                if row in rows or not table.texts("case")[row]:
                    self.refuse(table, table.block.broken[line], row, table.broken(line))
                    break
        which = np.repeat(np.arange(len(parts)), list(map(len, parts)))
        return Rows(self, kind, tables, which, np.concatenate([np.zeros(0, dtype=int), *parts]))

    def refuse(self, table: ExportTable, key: str, row: int, fault: Problem) -> None:
        self.faults.setdefault((table, key, fault.what.key), TableFault(table, key, row, fault))


@dataclass(frozen=True, eq=False)
class Rows:
    """Some rows of one kind: for each, `which` of `tables` it is in, and its index there."""

    export: Export
    kind: str
    tables: list[ExportTable]
    which: Indices
    indices: Indices

    def __len__(self) -> int:
        return len(self.indices)

    def __getitem__(self, chosen: Flags | Indices | slice) -> "Rows":
        return replace(self, which=self.which[chosen], indices=self.indices[chosen])

    @property
    def sources(self) -> list[ExportTable]:
        return [self.tables[k] for k in np.unique(self.which)]

    def texts(self, key: str) -> list[str]:
        columns = [each.texts(key) for each in self.tables]
        return [columns[k][row] for k, row in zip(self.which.tolist(), self.indices.tolist(), strict=True)]

    def names(self, key: str) -> list[str]:
        """As names are compared."""
        return [each.casefold() for each in self.texts(key)]

    def has(self, key: str) -> Flags:
        return np.array([key in each.columns for each in self.tables], dtype=bool)[self.which]

    def numbers(self, key: str, may_be_blank: bool = False) -> Array:
        """Takes these rows into the run. What cannot be read is NaN, and refuses it."""
        self.export.used.update(self.sources)
        values = self._values(key)
        for table, row in map(self._place, np.flatnonzero(np.isnan(values))):
            fault = table.faults.get((key, None)) or table.faults.get((key, row))
            if fault or not may_be_blank:
                lacking = problem("tables.gaps", table=table.name, columns=[key.upper()])
                fault = fault or (table.fault("blank", key, row) if key in table.columns else lacking)
                self.export.refuse(table, key, row, fault)
        return values

    def refuse(self, flags: Flags, key: str, reason: str, **values: object) -> None:
        """The first row that is flagged."""
        for table, row in map(self._place, np.flatnonzero(flags)[:1]):
            self.export.refuse(table, key, row, table.fault(reason, key, row, **values))

    @property
    def steps(self) -> list[list[str]]:
        """The columns that tell one state of the building from another. Step 0 and no step are the same."""
        numbers = [each.lstrip("0") for each in self.texts("stepnumber")]
        return [self.names("case"), self.names("steptype"), numbers]

    @property
    def sides(self) -> set[str]:
        """Those of an envelope, "max" and "min", that are among the rows."""
        both = set(zip(self.texts("steptype"), self.texts("case"), strict=True))
        return {(step or case.rpartition(" ")[2]).lower() for step, case in both} & {"max", "min"}

    @property
    def are_peaks(self) -> bool:
        """They do not occur together, as those of an envelope or a spectrum."""
        return bool(self.sides) or "linrespspec" in self.names("casetype")

    def agreed(self) -> "Rows":
        """Refuses two tables that give one thing two values, as an old and a new export do."""
        if len(self.sources) > 1:
            self._compare(self.which)
        return self

    def distinct(self) -> "Rows":
        """For rows that are summed: each thing once, in an order that is not the file's."""
        self._compare(np.arange(len(self)))
        things = self._things()
        order = np.lexsort([*map(self._values, KINDS[self.kind].numbers), things])
        return self[order[np.diff(things[order], append=-1) != 0]]

    def _place(self, index: np.intp) -> tuple[ExportTable, int]:
        return self.tables[self.which[index]], int(self.indices[index])

    def _values(self, key: str) -> Array:
        values = np.full(len(self), np.nan)
        for k, table in enumerate(self.tables):
            if key in table.columns:
                values[self.which == k] = table.columns[key][self.indices[self.which == k]]
        return values

    def _things(self) -> Indices:
        """A number for each row, the same for rows that speak of one thing."""
        keys = [each for each in KINDS[self.kind].names if each != "station"]
        marks = [self.names("tower"), *self.steps, *map(self.names, keys)]
        if "station" in KINDS[self.kind].names:
            marks.append([f"{each:.3f}" for each in self._values("station")])
        # Rows without their own name, such as the joints of a mesh, are each a thing of their own.
        for key in (each for each in keys if each in ("label", "mode")):
            unnamed = (np.array(self.texts(key)) == "") & (self.has(key) | (key == "mode"))
            marks.append([str(row) if flag else "" for row, flag in zip(self.indices, unnamed, strict=True)])
        return np.unique(["\n".join(each) for each in zip(*marks, strict=True)], return_inverse=True)[1]

    def _compare(self, witnesses: Indices) -> None:
        """What each witness says of a thing is the largest size that it gives it."""
        if not len(self):
            return
        things = self._things()
        _, first, said = np.unique(things * len(self) + witnesses, return_index=True, return_inverse=True)
        for key in KINDS[self.kind].numbers:
            sizes, largest = np.full(len(first), np.nan), np.full(len(self), np.nan)
            np.fmax.at(sizes, said, np.abs(self._values(key)))
            np.fmax.at(largest, things[first], sizes)
            noise = 1e-6 + np.fmax.reduce(sizes) * _AGREEMENT / 10
            for lesser in first[largest[things[first]] * (1 - _AGREEMENT) > sizes + noise][:1]:
                others = np.flatnonzero((things == things[lesser]) & (sizes[said] == largest[things[lesser]]))
                table, row = self._place(others[0])
                other = {"other": table.name, "source": table.source, "other_row": table.block.lines[row]}
                self.refuse(np.arange(len(self)) == lesser, key, "conflict", **other)
                return
