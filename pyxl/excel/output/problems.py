"""The sheet that lists what is wrong with the input. Its last rows are the problems, in their order."""

from collections.abc import Sequence

from pyxl.excel.output import look
from pyxl.excel.output.layout import sheet_name
from pyxl.excel.output.look import Phrases, text_height
from pyxl.excel.output.model import ResultSheet, SheetRow
from pyxl.wording import Wording, say
from pyxl.wording.problems import Problem

_WIDTHS = {"in_sheet": 20.0, "cell": 9.0, "what": 64.0, "remedy": 64.0}


def problem_sheet(problems: Sequence[Problem], wording: Wording) -> ResultSheet:
    phrases, widths = Phrases(wording, {}), list(_WIDTHS.values())
    rows = [
        SheetRow([phrases(say("live.problems.title"))], [look.TITLE._replace(wrap=False)], 26.0),
        SheetRow([phrases(say(f"live.problems.{key}")) for key in _WIDTHS], [look.HEADER] * 4),
    ]
    for each in problems:
        place = (each.place.sheet, each.place.cell) if each.place else ("–", "–")
        cells = [phrases(text) for text in (*place, each.what, each.remedy)]
        height = max(
            text_height(cell.plain, look.BODY, width) for cell, width in zip(cells, widths, strict=True)
        )
        rows.append(SheetRow(cells, [look.BODY] * 4, height))
    return ResultSheet(
        sheet_name(say("live.problems.sheet"), wording),
        "C00000",
        widths,
        rows,
        header=range(1, 2),
        landscape=True,
    )
