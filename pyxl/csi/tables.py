"""A sheet's tables, read into common names and units."""

import re
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field, replace
from datetime import date, time, timedelta
from functools import cached_property
from typing import Any

import numpy as np

from pyxl.calc import Array, Indices
from pyxl.csi.kinds import dimension_of
from pyxl.csi.layout import Block, ExportSheet, Row, find_blocks, text_of
from pyxl.csi.numbers import NO_NUMBER, POINT, Readings, marks_shown, readings, settled
from pyxl.csi.units import NO_UNITS, TEXT_UNITS, Units, factor
from pyxl.wording.problems import Problem, problem

_MODAL_CASES = ("linmodeigen", "linmodritz", "linmodal")


@dataclass(frozen=True, eq=False)
class ExportTable:
    """`columns` go by a common key: arrays of numbers in kN, m, s and t, or lists of text.

    A number that could not be read is NaN, and `faults` say why: by key and row, or with no row for a whole
    column. They refuse a run only if it needs that number. Rows of mode shapes are left out.
    """

    block: Block
    columns: dict[str, Any] = field(default_factory=dict)
    faults: dict[tuple[str, int | None], Problem] = field(default_factory=dict)

    @property
    def name(self) -> str:
        return self.block.name

    @property
    def kind(self) -> str | None:
        """None for a table that no check can use."""
        return self.block.kind.name if self.block.kind else None

    @property
    def source(self) -> str:
        return self.block.sheet.name

    @property
    def rows(self) -> int:
        return len(self.block.lines)

    @property
    def problems(self) -> list[Problem]:
        """The first of each column that a check may read."""
        wanted = self.block.kind.numbers if self.block.kind and self.rows else ()
        first = {key: each for (key, _), each in reversed(self.faults.items()) if key in wanted}
        return [*first.values(), *map(self.broken, list(self.block.broken)[:1])]

    @property
    def largest(self) -> dict[str, float]:
        numeric = {key: each for key, each in self.columns.items() if isinstance(each, np.ndarray)}
        return {
            self.block.headers[key]: float(np.nanmax(np.abs(each)))
            for key, each in numeric.items()
            if np.isfinite(each).any()
        }

    @cached_property
    def by_case(self) -> dict[str, Indices]:
        found: dict[str, list[int]] = {}
        for row, name in enumerate(self.texts("case")):
            found.setdefault(name, []).append(row)
        return {name: np.array(rows) for name, rows in found.items()}

    def rows_of(self, cases: Collection[str]) -> Indices:
        own = (rows for name, rows in self.by_case.items() if name in cases)
        return np.sort(np.concatenate([np.zeros(0, dtype=int), *own]))

    def texts(self, key: str) -> list[str]:
        found = self.columns.get(key)
        return found if isinstance(found, list) else self._blanks

    @cached_property
    def _blanks(self) -> list[str]:
        """Made once: each member asks for the columns that its table lacks."""
        return [""] * self.rows

    def fault(self, reason: str, key: str, row: int, /, **values: object) -> Problem:
        """A problem that names the table, the row as the file numbers it, and the cell's text."""
        block, line = self.block, self.block.lines[row]
        cell = block.sheet.rows[line - 1][block.columns[key] :][:1] if key in block.columns else ()
        typed = " ".join([*map(text_of, cell), block.units.get(key, "")]).strip()[:60]
        column = block.headers.get(key, key.upper())
        return problem(f"tables.{reason}", table=self.name, row=line, column=column, typed=typed, **values)

    def broken(self, line: int) -> Problem:
        key = self.block.broken[line]
        return self.fault("blank" if key else "shifted", key, self.block.lines.index(line))


def find_tables(rows: Sequence[Row], source: str, units: Units | None = None) -> Iterator[ExportTable]:
    return tables_in([ExportSheet(source, rows)], units)


def tables_in(sheets: Sequence[ExportSheet], units: Units | None) -> Iterator[ExportTable]:
    """The sheets are those of one file, whose way of writing numbers they share."""
    blocks = [_without_modes(block) for sheet in sheets for block in find_blocks(sheet)]
    numbers = [
        {key: list(map(readings, block.cells(key))) for key in block.columns if _is_numeric(block, key)}
        for block in blocks
    ]
    marks = [{key: marks_shown(cells) for key, cells in each.items()} for each in numbers]
    in_tables = [set[int]().union(*each.values()) for each in marks]
    in_file = set[int]().union(*(each for block, each in zip(blocks, in_tables, strict=True) if block.kind))
    for block, own, shown, in_table in zip(blocks, numbers, marks, in_tables, strict=True):
        table = ExportTable(block)
        for key in block.columns:
            if key in own:
                habit = shown[key] or in_table or in_file
                table.columns[key] = _size(table, key, units) * _values(table, key, own[key], habit)
            else:
                table.columns[key] = list(map(text_of, block.cells(key)))
        yield table


def _is_numeric(block: Block, key: str) -> bool:
    unit, kind = block.units[key].lower(), block.kind
    if kind and key in kind.numbers:
        return True
    if unit in TEXT_UNITS or (kind and key in ("case", "section", *kind.names)):
        return False
    return unit not in NO_UNITS or dimension_of(key, kind) is not None


def _without_modes(block: Block) -> Block:
    if "case" not in block.columns or (block.kind and block.kind.name == "modes"):
        return block
    cases, types, steps = (
        [text_of(each).lower() for each in block.cells(key)]
        if key in block.columns
        else [""] * len(block.lines)
        for key in ("case", "casetype", "steptype")
    )
    shapes = {each for each in set(cases) if re.fullmatch(r"(modal|mode)\s*\d+", each)}
    lines = [
        line
        for line, case, case_type, step in zip(block.lines, cases, types, steps, strict=True)
        if step != "mode" and case_type not in _MODAL_CASES and (case_type or case not in shapes)
    ]
    return replace(
        block, lines=lines, broken={line: block.broken[line] for line in lines if line in block.broken}
    )


def _size(table: ExportTable, key: str, units: Units | None) -> float:
    """The column's unit in ours, or NaN."""
    block = table.block
    unit, dimension = block.units[key], dimension_of(key, block.kind)
    if not unit and dimension in (None, "ratio", "time"):
        return 1.0
    if not unit and dimension:
        if units is None:
            table.faults[key, None] = problem("tables.no_units", table=table.name)
            return np.nan
        unit = units.of(dimension)
    if (size := factor(unit, dimension if block.kind else None)) is None:
        table.faults[key, None] = problem(
            "tables.wrong_unit", table=table.name, column=block.headers[key], typed=unit
        )
    return np.nan if size is None else size


def _values(table: ExportTable, key: str, numbers: list[Readings], habit: set[int]) -> Array:
    """`habit` holds the decimal marks seen nearest: in the column, or else the table, or else the file."""
    cells, mark = table.block.cells(key), next(iter(habit)) if len(habit) == 1 else None
    # Excel turns 2.363 into 2363 where its own decimal mark is a comma, and leaves 0.45 as text.
    half_converted = any(
        isinstance(cell, str) and a != b for cell, (a, b) in zip(cells, numbers, strict=True)
    )
    values = np.full(len(cells), np.nan)
    for row, (cell, meanings) in enumerate(zip(cells, numbers, strict=True)):
        # Between commas, a point is the decimal mark unless the file shows otherwise.
        between_commas = not habit and table.block.sheet.delimiter == "," and "." in str(cell)
        value, reason = settled(meanings, POINT if between_commas else mark), None
        if isinstance(cell, date | time | timedelta):
            reason = "date"
        elif value is None:
            reason = "ambiguous" if meanings != NO_NUMBER else "unreadable" if text_of(cell) else None
        elif half_converted and not isinstance(cell, str) and abs(value) >= 1000 and value.is_integer():
            reason = "converted"
        else:
            values[row] = value
        if reason and table.block.kind:
            table.faults[key, row] = table.fault(reason, key, row)
    return values
