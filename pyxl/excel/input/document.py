"""The rules for the report, its questions, and the earlier studies."""

from collections.abc import Iterator
from dataclasses import fields
from io import BytesIO
from pathlib import Path

from pyxl.excel.input.reader import Book, Row
from pyxl.excel.input.seismic import record_path
from pyxl.project.document import EarlierStudy, KeyFigures, Origin, Research, Rules, Statement, Topic

_MOST_PIXELS, _LOGO_PIXELS = 40_000_000, 900


def read_rules(book: Book, folder: Path) -> Rules:
    form = book.form("format")
    if not any(form[f"chapter_{number}"] for number in (3, 4, 5)):
        form.refuse("chapter_4", "no_chapter")
    plain = {each.key: form[each.key] for each in form.sheet.fields if each.key != "logo"}
    return Rules(
        **plain,
        logo=_logo(form, folder) if form["logo"] else None,
        place=form.places.get("paper", form.place),
        into_place=form.places.get("into", form.place),
    )


def _logo(form: Row, folder: Path) -> bytes | None:
    from PIL import Image

    try:
        with Image.open(record_path(folder, form["logo"]), formats=("PNG", "JPEG", "GIF", "BMP")) as image:
            if image.width * image.height > _MOST_PIXELS:
                raise ValueError
            smaller, buffer = image.convert("RGBA"), BytesIO()
        smaller.thumbnail((_LOGO_PIXELS, _LOGO_PIXELS))
        smaller.save(buffer, "PNG")
    except (OSError, ValueError, SyntaxError, Image.DecompressionBombError):
        form.refuse("logo", "no_logo", typed=form["logo"])
        return None
    return buffer.getvalue()


def read_earlier(book: Book) -> Iterator[EarlierStudy]:
    for row in book.sound_rows("earlier"):
        figures = KeyFigures(**{each.name: row[each.name] for each in fields(KeyFigures)})
        yield EarlierStudy(
            row["researcher"],
            row["subject"] or "",
            row["reference"] or "",
            figures,
            row["their_analysis"],
            row["their_height"],
            row["their_sds"],
            row["their_finding"] or "",
            Topic(row["their_topic"]) if row["their_topic"] else None,
        )


def read_research(book: Book) -> Research:
    def typed(entry: str) -> tuple[Statement, ...]:
        return tuple(
            Statement(
                row["statement"],
                row["other_statement"] or "",
                Topic(row["topic"]) if row["topic"] else None,
                row.places.get("topic", row.place),
            )
            for row in book.sound_rows("research")
            if row["entry"] == entry
        )

    # As on the other sheets, a later row overrides an earlier one.
    origins = {
        row["datum"]: Origin(row["datum"], row["datum_origin"], row["datum_source"] or "")
        for row in book.sound_rows("origins")
    }
    return Research(typed("question"), typed("aim"), typed("scope"), tuple(origins.values()))
