"""The samples, from their readable source."""

import csv
import tomllib
from typing import Any

from pyxl.excel.input.kinds import suggestion
from pyxl.excel.input.schema import Content
from pyxl.system.resources import shipped
from pyxl.wording.problems import InputError, problem


def sample_names() -> list[str]:
    return sorted(path.stem for path in shipped("samples").glob("*.toml"))


def sample_content(name: str, language: str) -> Content:
    """In the source a table is its `fields` and `rows`, "" is a blank, and `words` translates the names."""
    if name not in sample_names():
        raise InputError(
            [problem("input.no_sample", typed=name, advice=suggestion(name, sample_names()))], language
        )
    source = tomllib.loads((shipped("samples") / f"{name}.toml").read_text(encoding="utf-8"))
    words = source.pop("words", {}).get(language, {})

    def row(keys: Any, values: Any) -> dict[str, Any]:
        return {key: words.get(value, value) for key, value in zip(keys, values, strict=False) if value != ""}

    pasted = source.pop("pasted_tables", None)
    content: Content = {
        key: [row(sheet["fields"], values) for values in sheet["rows"]]
        if "rows" in sheet
        else row(sheet, sheet.values())
        for key, sheet in source.items()
    }
    if pasted:
        lines = (shipped("samples") / pasted["file"]).read_text(encoding="utf-8").splitlines()
        content["pasted_tables"] = [[_cell(each) for each in cells] for cells in csv.reader(lines)]
    return content


def _cell(text: str) -> str | float | None:
    try:
        return float(text)
    except ValueError:
        return text or None
