"""The report's sources as a RIS file, which Mendeley and Zotero import."""

import re
from collections.abc import Sequence

from pyxl.wording.sources import Source, library

_TYPES = {"article": "JOUR", "paper": "CONF", "book": "BOOK", "software": "COMP"}
# The file's seal is blanks at the end of its first line, which must therefore be no field.
_TITLE = "Provider: pyxl"
# A title ends at a full stop that follows no abbreviation as short as "Dr." or "No.".
_APA = re.compile(
    r"(?P<authors>[^()]+) \((?:(?P<year>\d{4})[a-z]?|t\.t\.|n\.d\.)\)\.? "
    r"(?P<title>.+?)(?:(?<!\b[A-Z])(?<!\b[A-Z][a-z])\. (?P<rest>.+?))?\.?"
)


def to_ris(keys: Sequence[str], typed: Sequence[str] = ()) -> bytes:
    """`typed` are the references that the user gave as text."""
    lines = [_TITLE, ""]
    for fields in (*(_record(library()[key]) for key in keys), *map(_typed_record, typed)):
        lines += [*(f"{tag}  - {value}" for tag, value in fields if value), "ER  - ", ""]
    return "\n".join(lines).encode()


def _typed_record(reference: str) -> list[tuple[str, object]]:
    """One in APA style is parted into fields and kept whole in the note. Any other is all title."""
    whole = " ".join(reference.split())
    if not (parts := _APA.fullmatch(whole)):
        return [("TY", "GEN"), ("TI", whole)]
    authors = re.split(r"(?<=\.),? (?:&|dan|and) |(?<=\.), ", parts["authors"])
    return [
        ("TY", "GEN"),
        *(("AU", each) for each in authors),
        ("PY", parts["year"]),
        ("TI", parts["title"]),
        ("PB", parts["rest"]),
        ("N1", whole),
    ]


def _record(source: Source) -> list[tuple[str, object]]:
    first_page, _, last_page = source.pages.partition("–")
    return [
        ("TY", _TYPES.get(source.kind, "RPRT")),
        *(("AU", each) for each in source.authors),
        ("PY", source.year),
        ("TI", source.title),
        ("T2", source.within),
        ("VL", source.volume),
        ("IS", source.issue),
        ("SP", first_page),
        ("EP", last_page),
        ("ET", source.edition),
        ("SN", source.number),
        ("CY", source.city),
        ("PB", source.publisher),
        ("DO", source.doi),
    ]
