"""The report's checks, values, tables and figures as JSON."""

import json
import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import chain, islice
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from pyxl.calc import Check, Quantity
from pyxl.calc.layout import linear_text, work_out
from pyxl.report.blocks import Equation, Report, Table
from pyxl.report.figures import Axis, Chart, ChartPanel, Drawing
from pyxl.report.frames import Plain, each_once, float_texts, number_in, plain_columns, plain_text
from pyxl.system.version import VERSION
from pyxl.wording import Wording, symbol

FORMAT_VERSION = 1

Record = dict[str, Any]
_one_line = json.JSONEncoder(ensure_ascii=False, allow_nan=False).encode
# Lists whose items each take one line, so that a change in a result is a change in one line.
_LINE_BY_LINE = {"checks", "columns", "series", "bands"}
_ROWS_AT_ONCE = 10_000


def to_json(report: Report, wording: Wording) -> bytes:
    document: Record = {
        "format_version": FORMAT_VERSION,
        "pyxl_version": VERSION,
        "language": wording.language,
        "title": report.title,
        "checks": [_check(check, wording) for check in report.checks],
        "values": {},
        "tables": {},
        "figures": {},
    }
    for block in report.blocks():
        match block:
            case Equation():
                kind, record = "values", _value(block.quantity, wording)
            case Table():
                kind, record = "tables", _table(block, wording)
            case Chart():
                panels = [_panel(panel, wording) for panel in block.panels]
                kind, record = "figures", {"kind": "chart", "caption": wording.plain(block.caption)}
                record["panels"] = panels
            case Drawing():
                kind, record = "figures", {"kind": "drawing", "caption": wording.plain(block.caption)}
            case _:
                continue
        if document[kind].setdefault(block.key, record) != record:
            raise ValueError(f"two different {kind} have the key {block.key}")
    # Half a surrogate pair has no UTF-8 form; its backslash form is a JSON escape.
    return b"".join(each.encode("utf-8", "backslashreplace") for each in chain(_indented(document, ""), "\n"))


def _check(check: Check, wording: Wording) -> Record:
    return {
        "key": check.key,
        "status": check.status.value,
        "subject": wording.plain(check.subject),
        "finding": wording.plain(check.finding),
        "clause": wording.plain(check.clause.text),
    }


def _value(quantity: Quantity, wording: Wording) -> Record:
    worked = work_out(quantity)
    return {
        "symbol": wording.plain(symbol(quantity.symbol)),
        "value": number_in(worked.result),
        "unit": quantity.unit,
        "clause": wording.plain(quantity.clause.text) if quantity.clause else None,
        "formula": linear_text(worked.symbols, wording) if worked.symbols else None,
        "substitution": linear_text(worked.numbers, wording) if worked.numbers else None,
    }


def _table(table: Table, wording: Wording) -> Record:
    columns = [
        {
            "key": column.key,
            "label": wording.plain(column.label),
            "unit": column.unit,
            "group": plain_text(column.group, wording),
        }
        for column in table.columns
    ]
    return {
        "caption": wording.plain(table.caption),
        "note": plain_text(table.note, wording),
        "has_total": table.has_total,
        "columns": columns,
        "rows": _Rows(table, wording),
    }


@dataclass(frozen=True)
class _Rows:
    table: Table
    wording: Wording

    def lines(self) -> Iterator[str]:
        """Column by column, since a table of member forces has millions of cells."""
        columns = plain_columns(self.table, self.wording)
        form = "{" + ", ".join(f"{_one_line(key).replace('%', '%%')}: %s" for key in columns) + "}"
        encoded = [
            float_texts(cells) if set(map(type, cells)) == {float} else each_once(_encoded, cells)
            for cells in columns.values()
        ]
        return map(form.__mod__, zip(*encoded, strict=True))


def _encoded(value: Plain) -> str:
    return repr(value) if isinstance(value, float) else _one_line(value)


def _panel(panel: ChartPanel, wording: Wording) -> Record:
    def axis(each: Axis) -> Record:
        return {"label": wording.plain(each.label), "unit": each.unit, "logarithmic": each.logarithmic}

    series = [
        {
            "label": plain_text(each.label, wording),
            "role": each.role.value,
            "x": _coordinates(each.x),
            "y": _coordinates(each.y),
        }
        for each in panel.series
    ]
    bands = [
        {"label": wording.plain(band.label), "range": _coordinates((band.start, band.end))}
        for band in panel.bands
    ]
    title = plain_text(panel.title, wording)
    return {"title": title, "x": axis(panel.x), "y": axis(panel.y), "series": series, "bands": bands}


def _coordinates(values: ArrayLike) -> list[float | None]:
    """Null is a gap in a line, or the open end of a band."""
    return [
        value + 0.0 if math.isfinite(value) else None for value in np.asarray(values, dtype=float).tolist()
    ]


def _indented(value: Any, margin: str, name: str = "") -> Iterator[str]:
    """In pieces, so that a long table is never held whole more than once."""
    inner = margin + "  "
    if isinstance(value, _Rows):
        lines, opening = value.lines(), "["
        while some := list(islice(lines, _ROWS_AT_ONCE)):
            yield f"{opening}\n{inner}" + f",\n{inner}".join(some)
            opening = ","
        yield "[]" if opening == "[" else f"\n{margin}]"
    elif not value or not isinstance(value, dict | list):
        yield _one_line(value)
    else:
        opening, closing = "{}" if isinstance(value, dict) else "[]"
        for key, item in value.items() if isinstance(value, dict) else ((None, each) for each in value):
            yield f"{opening}\n{inner}" + ("" if key is None else f"{_one_line(key)}: ")
            yield from (
                [_one_line(item)]
                if key is None and name in _LINE_BY_LINE
                else _indented(item, inner, key or "")
            )
            opening = ","
        yield f"\n{margin}{closing}"
