"""Fits a table's columns to the page. Lengths are in units of the font size unless named otherwise."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from pyxl.calc import Array
from pyxl.figures.page import Page

PADDING = 0.4

# Prose in a narrower column than this is a ladder of single words.
_READABLE = 8.0
_NEVER_WRAPPED = 5.5
_LONGEST_WORD = 22.0


@dataclass(frozen=True)
class Needs:
    """A column's longest word, its average and longest cells, and its heading on one line."""

    word: float
    average: float
    cell: float
    heading: float


@dataclass(frozen=True)
class ColumnGroup:
    """Neighbouring columns under one heading."""

    columns: range
    word: float
    heading: float


@dataclass(frozen=True)
class ColumnWidths:
    """Each part maps its columns to their widths. Only a table too wide for any page has several."""

    size: float
    sideways: bool
    parts: list[dict[int, float]]


def fit(
    needs: Sequence[Needs], groups: Sequence[ColumnGroup], page: Page, size: float, in_body: bool
) -> ColumnWidths:
    word, average, cell, heading = (
        np.array([getattr(n, name) for n in needs]) for name in ("word", "average", "cell", "heading")
    )
    floors = np.minimum(word, _LONGEST_WORD), np.minimum(average, _READABLE), cell * (cell <= _NEVER_WRAPPED)
    least = np.max(floors, axis=0) + 2 * PADDING
    least = _under(least, [(group.columns, min(group.word, _LONGEST_WORD)) for group in groups])
    unwrapped = np.maximum(least, cell + 2 * PADDING)
    roomy = _under(np.maximum(unwrapped, heading + 2 * PADDING), [(g.columns, g.heading) for g in groups])
    # A sideways page interrupts the reading, so the body tries a smaller font first than the appendix does.
    choices = [(size - less, False) for less in ((0, 1, 2) if in_body else (0, 1))]
    choices += [(size - less, page.height > page.width) for less in (0, 1, 2)]

    def room(points: float, sideways: bool) -> float:
        return (page.height if sideways else page.width) / points

    chosen = next((each for each in choices if least.sum() <= room(*each)), choices[-2])
    parts = []
    for columns in _parts(least, groups, room(*chosen)):
        wishes = [each[columns] for each in (average + 2 * PADDING, unwrapped, roomy)]
        widths = _shared(room(*chosen), least[columns], wishes)
        parts.append(dict(zip(columns, widths.tolist(), strict=True)))
    return ColumnWidths(*chosen, parts)


def _under(widths: Array, headings: Sequence[tuple[range, float]]) -> Array:
    widths = widths.copy()
    for columns, needed in headings:
        widths[columns] += max(0.0, needed + 2 * PADDING - widths[columns].sum()) / len(columns)
    return widths


def _parts(least: Array, groups: Sequence[ColumnGroup], room: float) -> Iterator[list[int]]:
    """Every part repeats the first column, and a group stays together where it can."""
    together = {g.columns[0]: g.columns for g in groups if least[0] + least[g.columns].sum() <= room}
    part = [0]
    for column in range(1, len(least)):
        if len(part) > 1 and least[[*part, *together.get(column, [column])]].sum() > room:
            yield part
            part = [0]
        part.append(column)
    yield part


def _shared(room: float, least: Array, wishes: Sequence[Array]) -> Array:
    """Spare room goes to each of the wishes in turn, and then to the narrowest columns."""
    widths = least * min(1.0, room / least.sum())
    even = np.full(len(least), room / len(least))
    for wanted in (*wishes, even):
        short = np.maximum(wanted - widths, 0.0)
        if short.any():
            widths = widths + short * min(1.0, max(0.0, room - widths.sum()) / short.sum())
    return widths
