"""Which of the user's cases each row of a table belongs to."""

import re
from collections.abc import Callable, Sequence
from itertools import product

from pyxl.csi.tables import ExportTable


def plain(name: str) -> str:
    return "".join(name.split()).casefold()


def natural(name: str) -> list[tuple[int, str]]:
    """To sort B2 before B10."""
    return [(len(part) * part.isdigit(), part) for part in re.split(r"(\d+)", plain(name))]


def _without_side(name: str) -> str:
    """Older versions put the side of an envelope, or the number of a step, after the name."""
    return re.sub(r"\s(max|min)$", "", name.strip(), flags=re.IGNORECASE).strip()


def case_names(tables: Sequence[ExportTable]) -> list[str]:
    """As a user would type them."""
    found = (each for table in tables if table.kind not in (None, "modes") for each in table.by_case)
    return list(filter(None, dict.fromkeys(map(_without_side, found))))


def spellings(tables: Sequence[ExportTable], case: str) -> set[str]:
    """The tables' names for a case: its steps, and both sides of its envelope even if the user typed one.

    Case and spaces are ignored only where no name is spelt as it was typed, since RSX and RS X may be two.
    """
    names = {name for table in tables if table.kind != "modes" for name in table.by_case}
    stems: tuple[Callable[[str], str], ...] = _without_side, lambda name: re.sub(r"\s\d+$", "", name)
    forms: tuple[Callable[[str], str], ...] = str.strip, plain
    for form, stem in product(forms, stems):
        if found := {name for name in names if form(stem(name)) == form(_without_side(case))}:
            return found
    return set()
