"""Short ways to write the blocks that every section needs.

A table's caption is `caption.<key>` in the catalogue, and a column's label is `column.<key>`.
"""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

import numpy as np
import shapely

from pyxl.calc import Array, Quantity, Status, at_most
from pyxl.project.building import Building
from pyxl.report.blocks import Block, Cell, Equation, Items, Paragraph, Placement, Table, TableColumn
from pyxl.report.figures import Axis
from pyxl.structure.model import Model
from pyxl.wording import Cite, Message, Number, Ref, Text, say, symbol

# A longer table goes to the appendix, where it does not break the reading.
LONGEST_IN_BODY = 45
_MOST_TICKS = 16


@dataclass(frozen=True)
class FilledColumn:
    """A column with its cells. `printed` are those that stand in its place in Word: another, or none."""

    column: TableColumn
    cells: Sequence[Cell]
    printed: "Sequence[FilledColumn] | None" = None

    def upside_down(self) -> "FilledColumn":
        printed = self.printed and [each.upside_down() for each in self.printed]
        return FilledColumn(self.column, self.cells[::-1], printed)


def printed_if(is_printed: object, filled: FilledColumn) -> FilledColumn:
    """The sheets and the JSON have the column in any case."""
    return filled if is_printed else replace(filled, printed=[])


def field(
    key: str, cells: Iterable[Cell], unit: str = "", digits: int = 2, label: Text | None = None
) -> FilledColumn:
    column = TableColumn(key, label or say(f"column.{key}"), unit, digits)
    if isinstance(cells, np.ndarray) and cells.dtype.kind == "f" and np.isfinite(cells).all():
        return FilledColumn(column, cells.tolist())
    values = cells.tolist() if isinstance(cells, np.ndarray) else list(cells)
    shown = [None if isinstance(each, float) and not math.isfinite(each) else each for each in values]
    return FilledColumn(column, shown)


def symbolic(key: str, notation: str, cells: Iterable[Cell], unit: str = "", digits: int = 2) -> FilledColumn:
    return field(key, cells, unit, digits, symbol(notation))


def measured(key: str, quantity: Quantity) -> FilledColumn:
    return symbolic(key, quantity.symbol, quantity.value, quantity.unit, quantity.digits)


def statuses(values: Array, limits: Array | float) -> FilledColumn:
    return field("status", map(Status.of, at_most(values, limits)))


def grouped(heading: Text, suffix: str, *fields: FilledColumn) -> list[FilledColumn]:
    return [
        FilledColumn(
            replace(each.column, key=f"{each.column.key}_{suffix}", group=heading),
            each.cells,
            each.printed and grouped(heading, suffix, *each.printed),
        )
        for each in fields
    ]


def along(direction: str, *fields: FilledColumn) -> list[FilledColumn]:
    return grouped(say("column.along", direction=direction), direction.lower(), *fields)


def table(
    key: str,
    *fields: FilledColumn,
    caption: Text | None = None,
    note: Text | None = None,
    placement: Placement | None = None,
    total: Sequence[Cell] = (),
) -> Table:
    rows: list[Sequence[Cell]] = list(zip(*(each.cells for each in fields), strict=True))
    placement = placement or (Placement.BODY if len(rows) <= LONGEST_IN_BODY else Placement.APPENDIX)
    if total:
        rows.append([say("column.total"), *total])
    columns, caption, printed = [each.column for each in fields], caption or say(f"caption.{key}"), None
    if any(each.printed is not None for each in fields):
        shown = [[each] if each.printed is None else each.printed for each in fields]
        sums = [cell for cell, own in zip(total, shown[1:], strict=False) for _ in own]
        printed = table(key, *(each for own in shown for each in own), caption=caption, total=sums)
    return Table(key, caption, columns, rows, note, placement, bool(total), printed)


def without_empty_rows(whole: Table) -> Table:
    """Word leaves out the rows that have nothing but their name."""
    shown = whole.printed or whole
    rows = [row for row in shown.rows if any(cell is not None for cell in row[1:])]
    return replace(whole, printed=replace(shown, rows=rows)) if 0 < len(rows) < len(shown.rows) else whole


def by_storey(building: Building, *fields: FilledColumn) -> list[FilledColumn]:
    """With the storeys' names in front, and the roof on top as in the building."""
    names = field("storey", [storey.name for storey in building.storeys])
    names = replace(names, column=replace(names.column, step=-1))
    return [each.upside_down() for each in (names, *fields)]


def by_diaphragm(model: Model, *fields: FilledColumn) -> list[FilledColumn]:
    """As `by_storey`. Where a level has several diaphragms, each is named with its corner."""
    building, storeys = model.building, [each.storey for each in model.floors]
    names = [
        building.storeys[each.storey].name
        + (
            f" ({building.grid.name(min(map(tuple, shapely.get_coordinates(each.plan).tolist())))})"
            if storeys.count(each.storey) > 1
            else ""
        )
        for each in model.floors
    ]
    if storeys == list(range(len(building.storeys))):
        return by_storey(building, *fields)
    return [each.upside_down() for each in (field("storey", names), *fields)]


def storey_range(building: Building, storeys: Iterable[int]) -> Message:
    """Runs of neighbouring storeys, each by its first and last."""
    ordered = np.unique(list(storeys))
    runs = np.split(ordered, np.flatnonzero(np.diff(ordered) > 1) + 1)
    names = [(building.storeys[run[0]].label, building.storeys[run[-1]].label) for run in runs]
    return series(
        [first if first == last else say("common.range", first=first, last=last) for first, last in names]
    )


def series(items: Sequence[Text]) -> Message:
    return say("common.series", items=list(items))


def source_note(*sources: Cite | Text) -> Message:
    """For under a table. A source is a narrative `Cite`, or a clause's text."""
    return say("sources.note", sources=list(sources))


def number(quantity: Quantity) -> Number:
    return Number(quantity.value, quantity.digits)


def text(*sentences: Text | None) -> Paragraph:
    return Paragraph([each for each in sentences if each is not None])


def enumerated(opening: Text, items: Sequence[Text]) -> list[Block]:
    """One item makes no list, and follows its opening."""
    return [text(opening), Items(items)] if items[1:] else [text(opening, *items)]


def equations(suffix: str = "", /, **quantities: Quantity | None) -> list[Equation]:
    return [Equation(key + suffix, each) for key, each in quantities.items() if each is not None]


def unprinted(blocks: Iterable[Equation]) -> list[Equation]:
    """For the sheets, the JSON and a template's tags alone. No sentence may refer to them."""
    return [replace(each, is_printed=False) for each in blocks]


def unless_constant(blocks: Iterable[Equation]) -> list[Equation]:
    """A value with no formula belongs in a sentence, and gets no equation number."""
    return [replace(each, is_printed=each.quantity.formula is not None) for each in blocks]


def referring(keys: Sequence[str]) -> Message:
    """Each by its own number, since an examiner looks for every figure in the text."""
    return say("common.series", items=[Ref(key) for key in keys])


def to_all(blocks: Sequence[Equation]) -> Message:
    """A run of equations goes by its first and last."""
    return through([each.key for each in blocks if each.is_printed])


def through(keys: Sequence[str]) -> Message:
    """Of blocks that are numbered one after another."""
    return say("common.through", first=Ref(keys[0]), last=Ref(keys[-1])) if len(keys) > 2 else referring(keys)


def storey_axis(building: Building) -> Axis:
    """Floors by name, at their heights; in a tall building only every few."""
    names: list[Text] = [say("model.base"), *(storey.name for storey in building.storeys)]
    ticks = list(zip(building.levels, names, strict=True))
    return Axis(
        say("column.storey"),
        limits=(0.0, 1.03 * building.levels[-1]),
        ticks=ticks[:: math.ceil(len(ticks) / _MOST_TICKS)],
    )
