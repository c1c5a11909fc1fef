"""Checks of every nature in one table, each as a value beside its limit."""

from collections.abc import Sequence
from dataclasses import replace

from pyxl.report.blocks import Cell
from pyxl.report.members.rows import CheckRow, value_fields
from pyxl.report.parts import FilledColumn, field
from pyxl.wording import say


def limit_fields(rows: Sequence[CheckRow]) -> list[FilledColumn]:
    """`value_fields`, printed so that a column means the same in every row."""
    demand, capacity, *rest = value_fields(rows)
    values, limits = list[Cell](), list[Cell]()
    for row, *sides in zip(rows, demand.cells, capacity.cells, strict=True):
        value, limit = sides[::-1] if row.is_minimum else sides
        values.append(value)
        limits.append(limit and say(f"working.bound.{'least' if row.is_minimum else 'most'}", limit=limit))
    printed = [
        field(key, cells, label=say(f"working.column.{key}"))
        for key, cells in (("value", values), ("limit", limits))
    ]
    return [replace(demand, printed=printed[:1]), replace(capacity, printed=printed[1:]), *rest]
