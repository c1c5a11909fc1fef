"""Entries that Excel has turned into dates or times. Where the time separator is a full stop, 1.50 is one."""

import re
from datetime import date, time, timedelta
from functools import cache
from typing import Any

from pyxl.excel.input.cells import place_at
from pyxl.wording.problems import Problem, problem

DATE_OR_TIME = date | time | timedelta
_MINUTES_A_DAY = 1440
_MOST_LISTED = 10
# Excel counts days from 1900 or 1904, so a time of any likely length falls before this year.
_FIRST_REAL_YEAR = 1910
# Quoted text, escapes, padding, colours, conditions and locales; but [h] and its like stay.
_NO_CODE = re.compile(r'"[^"]*"|[\\_*].|\[(?!([^\W\d])\1*\])[^\]]*\]')
# The letters of days, hours and the rest differ by language: hh.mm is jj.mm, uu:mm or tt:mm.
_DATE_CODE = re.compile(r"(?<![^\W\d])([dmyhsjtuaдмгчс])\1*(?![^\W\d])|yy|mm|dd|hh")


@cache
def is_time_format(number_format: str) -> bool:
    return bool(_DATE_CODE.search(_NO_CODE.sub("", number_format.lower())))


def clock_time(value: object) -> str | None:
    """1.50 for 0.076388…, which stays in the cell when its time format is taken off."""
    if not isinstance(value, float) or not 0 < value < 1 or abs(value - round(value, 8)) < 1e-12:
        return None
    minutes = round(value * _MINUTES_A_DAY)
    return f"{minutes // 60}.{minutes % 60:02}" if abs(value * _MINUTES_A_DAY - minutes) < 1e-9 else None


def in_record(sheet: str, block: list[list[Any]], top: int, left: int) -> list[Problem]:
    """The header may hold the earthquake's date. A time there may once have been the time step."""
    found, in_header = [], True
    for r, cells in enumerate(block, top):
        kinds = set(map(type, cells))
        in_header = in_header and (str in kinds or not kinds & {int, float})
        found += [
            (r, c)
            for c, cell in enumerate(cells, left)
            if isinstance(cell, DATE_OR_TIME) and not (in_header and _is_real_date(cell))
        ]
    return _refusals(sheet, found)


def _is_real_date(cell: object) -> bool:
    return isinstance(cell, date) and cell.year >= _FIRST_REAL_YEAR


def _refusals(sheet: str, cells: list[tuple[int, int]]) -> list[Problem]:
    return [
        problem("input.pasted_date", place_at(sheet, *each), count=len(cells))
        for each in cells[:_MOST_LISTED]
    ]
