"""The headings of a plain table's columns, and what they say."""

import re

from pyxl.motions.directions import azimuth, split_name
from pyxl.motions.layouts.header import quantities
from pyxl.motions.layouts.table import RecordTable
from pyxl.motions.units import unit_named, unit_stated

_TIME = re.compile(r"\b(?:time|waktu)(?![a-z])|^t ?[(\[]", re.IGNORECASE)
_LISTED = re.compile(r"[\s,;|]++(?![(\[])")


def headings(table: RecordTable) -> list[str]:
    """One for each column, or blanks. A line of directions may stand further up, as above a line of units."""
    width = len(table.rows[0])
    last = _last_line(table, width)
    if width > 2 and sum(map(bool, directions(last))) < 2:
        for line in reversed(table.header):
            listed = _LISTED.split(re.split("[:=]", line)[-1].strip("#% \t,;"))
            if len(listed) > 1 and all(directions(listed)):
                listed = [""] * (len(listed) == width - 1) + listed
            if len(listed) == width and all(directions(listed)[1:]):
                units = last if any(map(heading_unit, last)) else [""] * width
                return [f"{name} {unit}".strip() for name, unit in zip(listed, units, strict=True)]
    return last


def _last_line(table: RecordTable, width: int) -> list[str]:
    line = table.header[-1].strip("#% \t,;") if table.header else ""
    if width == 1 and re.fullmatch(r"\w+ ?[(\[][cm]?m(?:/s|/sec)?[)\]]", line):
        return [line]
    for separator in (r"\t+", ";", ",", r"\|", r"\s{2,}", r"\s++(?![(\[])"):
        labels = [label.strip(' "') for label in re.split(separator, line)]
        # Columns of remarks come last, and may be blank in most rows.
        remarked = (table.has_remarks or separator in (r"\t+", ";")) and not quantities(labels[-1])
        if labels[0].endswith(":") and not labels[-1].endswith(":"):  # a statement, such as "Unit: g"
            continue
        if width > 1 and (len(labels) == width or (remarked and len(labels) > width)):
            return labels[:width]
    return [""] * width


def bare(label: str) -> str:
    """Without what stands in brackets."""
    return re.sub(r"[(\[].*?[)\]]", "", label[:120]).strip()


def directions(labels: list[str]) -> list[str]:
    # The digits of a scale factor are no azimuth.
    found = [split_name(re.sub(r"\d[.,]\d++", "factor", bare(label)))[1] for label in labels]
    # A lone U may be "utara" or a displacement, but beside north and east it is "up".
    compass = {0.0, 90.0} <= set(map(azimuth, found))
    return [
        "UP" if compass and bare(label).upper() == "U" else direction
        for label, direction in zip(labels, found, strict=True)
    ]


def heading_unit(label: str) -> str | None:
    return unit_named(label) or unit_stated(label)


def heads_time(label: str) -> bool:
    return bool(_TIME.search(label))


def are_headings(labels: list[str], line: str) -> bool:
    """As against a title or a statement that happens to have a word for each column."""
    if not all(labels) or any(re.search(r"[:=]|^[-+.,\d]+$", label) for label in labels):
        return False
    in_cells = re.search(r"[\t;|]", line.strip("#% \t,;"))
    return bool(in_cells) or all(heading_unit(label) or quantities(label) for label in labels)
