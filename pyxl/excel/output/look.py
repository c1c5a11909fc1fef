"""Colours and type, and how much room text takes."""

import math
from collections.abc import Mapping
from dataclasses import replace

from pyxl.calc import Status
from pyxl.excel.output.model import ROW_HEIGHT, CellStyle, Words
from pyxl.wording import Text, Wording, say

FONT = "Calibri"
SUMMARY_TAB, RESULT_TAB, QUIET_TAB = "1E7B45", "70AD47", "A6A6A6"
_NAVY, _RULE = "1F3864", "C9D1DB"

TITLE = CellStyle(size=16, bold=True, colour=_NAVY)
SECTION = CellStyle(size=13, bold=True, colour=_NAVY)
HEADING = CellStyle(size=11, bold=True, colour=_NAVY, fill="DDE5F2")
CAPTION = CellStyle(size=11, bold=True)
PROSE = CellStyle()
NOTE = CellStyle(size=9, colour="5F6B7A")
HEADER = CellStyle(bold=True, colour="FFFFFF", fill=_NAVY, rule=_RULE, align="center")
HEADER_TOP = HEADER._replace(fill="34508A")
BODY = CellStyle(rule=_RULE)
CENTRED = BODY._replace(align="center")
NUMBER = BODY._replace(align="right", wrap=False)
TOTAL_FILL = "EEF2F7"
STATUS = {
    Status.OK: CENTRED._replace(bold=True, colour="006100", fill="C6EFCE"),
    Status.NOT_OK: CENTRED._replace(bold=True, colour="9C0006", fill="FFC7CE"),
    Status.NOT_CHECKED: CENTRED._replace(bold=True, colour="7F6000", fill="FFEB9C"),
}

PADDING = 2.5  # characters
_TALLEST_ROW = 409.0


class Phrases:
    """Puts each distinct text into words once. Sheets number nothing, so a reference quotes its caption."""

    def __init__(self, wording: Wording, captions: Mapping[str, Text]) -> None:
        self.wording = wording
        self._captions = captions
        self._known: dict[Text, Words] = {}

    def __call__(self, text: Text) -> Words:
        words = self._known.get(text)
        if words is None:
            spans = (
                replace(span, text=self._quoted(span.ref), ref=None) if span.ref else span
                for span in self.wording.spans(text)
            )
            words = self._known[text] = Words(tuple(spans))
        return words

    def with_unit(self, label: Text, unit: str, gap: str) -> Words:
        return Words(self(label).spans + self(f"{gap}({unit})").spans) if unit else self(label)

    def _quoted(self, key: str) -> str:
        return self.wording.plain(say("output.reference", caption=self._captions[key]))


def text_width(text: str, style: CellStyle) -> float:
    """In column characters, erring on the wide side, since Excel does not refit a row of set height."""

    def longest(line: str) -> float:
        return sum(
            0.55 if c in " .,;:'ijlft()|I" else 1.5 if c in "mwMW%—" else 1.0 + 0.2 * c.isupper()
            for c in line
        )

    return max(map(longest, text.split("\n"))) * style.size / 10 * (1.05 if style.bold else 1.0)


def text_height(text: str, style: CellStyle, width: float) -> float:
    room = max(width - PADDING + 0.5, 1.0)
    lines = 0
    for paragraph in text.split("\n"):
        used = math.inf
        for word in paragraph.split(" "):
            length = text_width(word, style)
            used += text_width(" ", style) + length
            if used > room:
                taken = max(1, math.ceil(length / room))
                lines += taken
                used = length - (taken - 1) * room
    return min(max(ROW_HEIGHT, math.ceil(lines * style.size * 1.32 + 4.5)), _TALLEST_ROW)
