"""Finds what a report cites, and lists it."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import cache

from pyxl.report.blocks import (
    Block,
    Chapter,
    Equation,
    Heading,
    Items,
    Paragraph,
    Placement,
    Report,
    Table,
    placement_of,
)
from pyxl.wording import Cite, Message, Text, Wording, catalogue, say
from pyxl.wording.markup import Blank, parse
from pyxl.wording.sources import library

_ITALIC = (
    r"(?P<before>.+\(\d{4}\)\. )(?P<work>.+)(?P<after>\. (?:Skripsi|Tesis|Disertasi|Tugas [Aa]khir)\b.*)",
    r"(?P<before>.+\(\d{4}\)\. .+\. )(?P<work>[^.]+?, \d+)"
    r"(?P<after>(?:\(\d+\))?(?:, \d+[–-]\d+)?\.(?: http\S+)?)",
)


def with_references(report: Report, shown: Iterable[Block] | None = None) -> Report:
    """`shown` are the blocks that a reader sees: by default, those of the chosen chapters."""
    if shown is None:
        chosen = [each for each in report.chapters if report.rules.shows(each.number)]
        shown = (block for each in chosen for block in printed_blocks(each))
    texts = {each for block in shown for each in texts_of(block) if isinstance(each, Message | str)}
    keys = {key for each in texts for key in _cited(each)}
    entries = {key: library()[key].entry(keys) for key in keys}
    return replace(
        report,
        sources=sorted(keys, key=lambda key: _alphabetical(entries[key])),
        references=sorted(
            [*entries.values(), *map(_in_italics, typed_references(report))], key=_alphabetical
        ),
    )


def typed_references(report: Report) -> list[Text]:
    """Those that the user gave as text."""
    entries = dict.fromkeys(report.references)
    return [each for each in entries if not isinstance(each, Message) or each.key == "sources.typed"]


def _in_italics(entry: Text) -> Text:
    """An APA entry gets its journal, or a thesis its title, in italics. No letter of it changes."""
    found = (re.fullmatch(each, entry) for each in _ITALIC if isinstance(entry, str))
    parts = next(filter(None, found), None)
    return say("sources.typed", **parts.groupdict()) if parts else entry


def printed_blocks(chapter: Chapter) -> Iterator[Block]:
    """With those that go to the appendix."""
    blocks = (block for section in chapter.sections for block in section.blocks)
    return (each for each in blocks if placement_of(each) is not Placement.DATA_ONLY)


def _alphabetical(entry: Text) -> str:
    return Wording().plain(entry).casefold()


def texts_of(block: Block) -> Iterator[object]:
    match block:
        case Heading():
            yield block.text
        case Paragraph():
            yield from block.sentences
        case Items():
            yield from block.items
        case Equation():
            yield block.quantity.clause and block.quantity.clause.standard
        case Table():
            yield from (block.caption, block.note, *(each.label for each in block.columns))
            yield from (cell for row in block.rows for cell in row)
        case _:
            yield block.caption


def _cited(value: object) -> Iterator[str]:
    match value:
        case Cite():
            yield from value.keys
        case str():
            yield from _named(value)
        case Message():
            named, blanks = _sentence(value.key)
            yield from named
            yield from _cited(tuple(each for name, each in value.values if name in blanks))
        case tuple():
            yield from (key for each in value for key in _cited(each))


@cache
def _sentence(key: str) -> tuple[list[str], set[str]]:
    """The standards that it names, and its blanks: it may be given values that it does not show."""
    source = catalogue("en")[key]
    return _named(source), {each.name for each in parse(source) if isinstance(each, Blank)}


def _named(text: str) -> list[str]:
    keys, pattern = _names()
    return [keys[each] for each in pattern.findall(text)]


@cache
def _names() -> tuple[dict[str, str], re.Pattern[str]]:
    keys = {name: each.key for each in library().values() for name in each.names}
    return keys, re.compile("|".join(map(re.escape, keys)))
