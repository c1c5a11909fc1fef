"""Plain tables: values alone, time and values, or several pairs of time and value on a line."""

import re

from pyxl.motions.directions import is_seismometer, is_vertical
from pyxl.motions.layouts.block import counted
from pyxl.motions.layouts.channel import Channel
from pyxl.motions.layouts.header import (
    not_acceleration,
    quantities,
    refuse_counts,
    refuse_other_quantity,
    stated_direction,
)
from pyxl.motions.layouts.headings import bare, directions, heading_unit, headings
from pyxl.motions.layouts.series import RecordSeries, series_in
from pyxl.motions.layouts.table import RecordTable, read_table
from pyxl.motions.layouts.times import check_step, first_uneven, mean_step
from pyxl.motions.units import unit_stated


def read_columns(lines: list[str], file: str) -> list[Channel]:
    table = read_table(lines, file)
    above, header = table.header, "\n".join(table.header)
    labels = headings(table)
    _refuse_other_table(above, labels, file)
    series = series_in(table, labels)
    # One column's unit says nothing of another's.
    has_units = any(map(heading_unit, labels))
    general = unit_stated("\n".join(above[:-1]) if has_units and len(series) > 1 else header)
    if not (general or has_units):
        refuse_counts(header, file)
    stated = stated_direction(header)
    is_acceleration = general or has_units or "acceleration" in quantities(header)
    ways = directions([each.label for each in series])
    kinds = [
        "velocity" if is_seismometer(way or stated) and not is_acceleration else _kind(each.label, labels)
        for each, way in zip(series, ways, strict=True)
    ]
    wanted = [at for at, kind in enumerate(kinds) if kind == "acceleration"]
    if not wanted:
        raise not_acceleration(file, kinds[0])
    title = above[0].strip("#%/ \t,;")[:120] if len(above) > 1 else ""
    return [
        Channel(
            series[at].values if table.count is None else counted(series[at].values, table.count, file),
            _step(table, series[at]),
            heading_unit(series[at].label) or general,
            ways[at] or (stated if not any(ways[k] for k in wanted) and is_vertical(stated) else ""),
            series[at].label if len(wanted) > 1 else title,
        )
        for at in wanted
    ]


def _refuse_other_table(above: list[str], labels: list[str], file: str) -> None:
    header, last = "\n".join(above), above[-1] if above else ""
    if re.match(r"[#%\s]*(?:period[ae]?|fre[qk]\w*)\b(?! range|\s*[:=])", (labels[0] or last).lower()):
        raise not_acceleration(file, "spectrum")
    # A column in a unit of acceleration is one, whatever else the header speaks of, unless it is a spectrum.
    shown = any(heading_unit(each) and not quantities(each) for each in (*labels, last))
    if not shown or "spectrum" in quantities(header):
        refuse_other_quantity(header, file)


def _kind(label: str, labels: list[str]) -> str:
    if named := quantities(label):
        return named[0]
    lettered = not heading_unit(label) and "a" in (bare(each).lower() for each in labels)
    letter = bare(label).lower() if lettered else ""
    return {"v": "velocity", "d": "displacement", "u": "displacement"}.get(letter, "acceleration")


def _step(table: RecordTable, series: RecordSeries) -> float | None:
    if (scale := series.scale) is None:
        return table.dt
    in_ms = re.search(r"(?:time|waktu|\bt)\s*[(\[_]ms\b", "\n".join(table.header).lower())
    marks = scale.marks / 1000 if in_ms else scale.marks
    if (at := first_uneven(marks)) is not None:
        line = table.body[int(scale.rows[at])]
        raise table.lines.refusal("uneven" if scale.is_time else "misnumbered", line, time=float(marks[at]))
    if not (scale.is_time or (in_ms and series.per_mark > 1)):
        return table.dt
    dt = float(f"{mean_step(marks) / series.per_mark:.10g}")
    check_step(table.dt, dt, table.lines.file)
    return dt
