"""`pyxl tables`: what an exported file holds."""

import json
from pathlib import Path

from pyxl.csi.cases import case_names
from pyxl.csi.files import read_tables
from pyxl.csi.frames import section_names
from pyxl.csi.units import FORCES, LENGTHS, Units
from pyxl.wording import Wording, say
from pyxl.wording.problems import InputError, problem


def show_tables(path: Path, units: list[str] | None, as_json: bool, wording: Wording) -> int:
    if units and (units[0] not in FORCES or units[1] not in LENGTHS):
        raise InputError([problem("tables.odd_units", forces=list(FORCES), lengths=list(LENGTHS))])
    tables = read_tables(path, Units(*units) if units else None)
    if problems := [each for table in tables for each in table.problems]:
        raise InputError(problems)
    if as_json:
        listed = [
            {"name": each.name, "kind": each.kind, "rows": each.rows, "max_abs": each.largest}
            for each in tables
        ]
        print(json.dumps({"tables": listed}, ensure_ascii=False, indent=2))
        return 0
    for table in tables:
        print(
            wording.plain(
                say(
                    "tables.used" if table.kind and table.rows else "tables.unused",
                    table=table.name,
                    rows=table.rows,
                )
            )
        )
        if table.kind and table.largest:
            sizes = (f"{name} {wording.number(round(value, 9))}" for name, value in table.largest.items())
            print("    " + "; ".join(sizes))
    storeys = dict.fromkeys(name for table in tables if table.kind for name in table.texts("story") if name)
    for key, names in (
        ("storeys", storeys),
        ("cases", case_names(tables)),
        ("sections", section_names(tables)),
    ):
        if names:
            print("\n".join([wording.plain(say(f"tables.list.{key}")), *(f"    {name}" for name in names)]))
    return 0
