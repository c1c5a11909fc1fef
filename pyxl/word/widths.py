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
# A cell's rule takes room from its text, which would break a short word that just fits.
_RULE = 0.06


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
    """Each part maps its columns to their widths. A table too wide for its page has several."""

    size: float
    sideways: bool
    parts: list[dict[int, float]]


def fit(
    needs: Sequence[Needs],
    groups: Sequence[ColumnGroup],
    page: Page,
    size: float,
    in_body: bool,
    naming: int = 1,
) -> ColumnWidths:
    """`naming` is how many of the first columns tell the rows apart."""
    word, average, cell, heading = (
        np.array([getattr(n, name) for n in needs]) for name in ("word", "average", "cell", "heading")
    )
    floors = np.minimum(word, _LONGEST_WORD), np.minimum(average, _READABLE), cell * (cell <= _NEVER_WRAPPED)
    least = np.max(floors, axis=0) + 2 * PADDING + _RULE
    least = _under(least, [(group.columns, min(group.word, _LONGEST_WORD)) for group in groups])
    unwrapped = np.maximum(least, cell + 2 * PADDING)
    roomy = _under(np.maximum(unwrapped, heading + 2 * PADDING), [(g.columns, g.heading) for g in groups])
    # A sideways page in a chapter would leave the page before it, and most of its own, empty.
    choices = [(size - less, False) for less in ((0, 1, 2) if in_body else (0, 1))]
    choices += [(size - less, page.height > page.width) for less in (0, 1, 2) if not in_body]

    def room(points: float, sideways: bool) -> float:
        return (page.height if sideways else page.width) / points

    chosen = next((each for each in choices if least.sum() <= room(*each)), choices[-2])
    parts = []
    for columns in _even_parts(least, groups, room(*chosen), naming):
        wishes = [each[columns] for each in (average + 2 * PADDING, unwrapped, roomy)]
        widths = _shared(room(*chosen), least[columns], wishes)
        parts.append(dict(zip(columns, widths.tolist(), strict=True)))
    return ColumnWidths(*chosen, parts)


def _under(widths: Array, headings: Sequence[tuple[range, float]]) -> Array:
    widths = widths.copy()
    for columns, needed in headings:
        widths[columns] += max(0.0, needed + 2 * PADDING - widths[columns].sum()) / len(columns)
    return widths


def _even_parts(least: Array, groups: Sequence[ColumnGroup], room: float, naming: int) -> list[list[int]]:
    """As few as will do, and then as narrow, so that the last is not left with one column."""
    names = [at for at in range(naming) if not at or least[: at + 1].sum() <= room / 2]
    together = {g.columns[0]: g.columns for g in groups if least[[*names, *g.columns]].sum() <= room}
    within = {column for columns in together.values() for column in columns[1:]}

    def parts(widest: float) -> Iterator[list[int]]:
        part = list(names)
        for column in range(len(names), len(least)):
            is_full = least[[*part, *together.get(column, [column])]].sum() > widest
            if is_full and len(part) > len(names) and column not in within:
                yield part
                part = list(names)
            part.append(column)
        yield part

    return (
        min((list(parts(share * room)) for share in np.linspace(0.5, 1, 11)), key=len)
        if least.sum() > room
        else [list(range(len(least)))]
    )


def _shared(room: float, least: Array, wishes: Sequence[Array]) -> Array:
    """Spare room goes to each of the wishes in turn, and then to the narrowest columns."""
    widths = least * min(1.0, room / least.sum())
    even = np.full(len(least), room / len(least))
    for wanted in (*wishes, even):
        short = np.maximum(wanted - widths, 0.0)
        if short.any():
            widths = widths + short * min(1.0, max(0.0, room - widths.sum()) / short.sum())
    return widths
