"""Print set-up on A4."""

from collections.abc import Sequence
from itertools import pairwise

from pyxl.excel.output.model import POINTS_PER_CHARACTER, ResultSheet

_PORTRAIT, _LANDSCAPE = (523.0, 734.0), (770.0, 487.0)  # points inside the margins
_WIDEST_PORTRAIT = 140.0  # characters
_SAFETY = 0.93  # printers and default fonts differ


def paginate(sheet: ResultSheet, starts: Sequence[int]) -> None:
    """Breaks a page at the start of a block, rather than through one that could be kept whole."""
    sheet.landscape = sum(sheet.widths) > _WIDEST_PORTRAIT
    across, down = _LANDSCAPE if sheet.landscape else _PORTRAIT
    page = _SAFETY * down * max(1.0, sum(sheet.widths) * POINTS_PER_CHARACTER / across)
    used = 0.0
    for start, end in pairwise([0, *starts[1:], len(sheet.rows)]):
        height = sum(row.height for row in sheet.rows[start:end])
        # After a block that ran over a page we no longer know where the page ends, so `used` stays large.
        if used and used + height > page and (height <= page or used > page / 2):
            sheet.page_breaks.append(start)
            used = 0.0
        used += height
