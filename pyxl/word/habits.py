"""How a template's own chapters look, so that ours look the same."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import TypeVar

from docx.document import Document
from docx.opc.constants import RELATIONSHIP_TYPE
from docx.oxml import parse_xml
from docx.oxml.ns import qn

from pyxl.project.document import Rules
from pyxl.word.looks import Look, Properties, attribute, commonest, copied, length, properties_of, restyle
from pyxl.word.markup import KEEP_WITH_NEXT, escaped
from pyxl.word.outline import (
    CAPTION_WORDS,
    DocumentOutline,
    OwnCaption,
    OwnHeading,
    OwnParagraph,
    blanks_after,
)
from pyxl.word.styles import CONTENTS, HEADINGS, Style, Styles

_Choice = TypeVar("_Choice")
_LISTS = (*CONTENTS, Style.CAPTION_LIST)
_BODY_SIZED = (
    Style.LIST,
    Style.BIBLIOGRAPHY,
    Style.ABSTRACT,
    Style.PAIR,
    Style.EQUATION,
    Style.FIGURE,
    *_LISTS,
)
_SMALLER = (Style.CAPTION, Style.CLAUSE, Style.TABLE_TEXT, Style.TABLE_HEADING, Style.TABLE_NOTE)
# What a heading is without each of these, so that its style's own setting gives way.
_PLAIN = properties_of('<w:b w:val="0"/><w:i w:val="0"/><w:color w:val="auto"/>')
_BLANK_LINE_TWIPS, _MOST_BLANKS = 360, 3


@dataclass(frozen=True)
class HeadingHabit:
    """`model` is one of the template's own numbered headings, if it has any of this depth."""

    look: Look
    model: OwnParagraph | None = None


@dataclass(frozen=True)
class CaptionHabit:
    """`lead` is the look of the label, `gap` what follows it, and `sequence` the name of Word's counter."""

    look: Look
    lead: Look
    gap: str
    sequence: str | None


@dataclass(frozen=True)
class Habits:
    """`caption_prefix` is what stands before a caption's count, such as "2." or "II-"."""

    headings: Sequence[HeadingHabit]
    unnumbered: Look
    captions: dict[str, CaptionHabit]
    caption_prefix: str | None


def adopt_habits(document: Document, styles: Styles, outline: DocumentOutline, rules: Rules) -> Habits:
    """Also gives the styles that only we use the font and size of the template's own prose."""
    if outline.prose:
        _adopt_prose(document, styles, commonest([(each.look, len(each.text)) for each in outline.prose]))
    headings: list[HeadingHabit] = []
    for depth in range(len(HEADINGS)):
        headings.append(_heading(styles, outline, headings, depth))
    captions = {kind: _caption(styles, outline, kind) for kind in CAPTION_WORDS}
    if not length(styles.resolved(captions["figure"].look).layout, "spacing", "before"):
        restyle(styles.element(Style.FIGURE), "pPr", properties_of('<w:spacing w:after="120"/>'))
    # Those of the appendices begin with a letter.
    prefixes = [
        re.sub(r"[IVX]+", "I", re.sub(r"\d+", "1", each.prefix))
        for each in outline.captions
        if re.match(r"[\dIVX]|$", each.prefix)
    ]

    def ruled(look: Look) -> Look:
        """A font on the Report Format sheet wins."""
        letters = {name: xml for name, xml in look.letters.items() if name != "rFonts" or not rules.font}
        return replace(look, letters=letters)

    return Habits(
        [replace(each, look=ruled(each.look)) for each in headings],
        ruled(_unnumbered(styles, headings[0].look)),
        {
            kind: replace(each, look=ruled(each.look), lead=ruled(each.lead))
            for kind, each in captions.items()
        },
        _usual(prefixes) if prefixes else None,
    )


def _usual(choices: Iterable[_Choice]) -> _Choice:
    return Counter(choices).most_common(1)[0][0]


def _only(properties: Properties, *names: str) -> Properties:
    return {name: properties[name] for name in names if name in properties}


def _adopt_prose(document: Document, styles: Styles, look: Look) -> None:
    if look != Look(styles[Style.BODY]):
        styles.set_body(look)
    prose = styles.resolved(look)
    if name := _font_name(document, prose.letters):
        font = properties_of(f'<w:rFonts w:ascii="{name}" w:hAnsi="{name}" w:cs="{name}"/>')
    else:
        font = {}
    used = set(document.element.body.xpath(".//w:pStyle/@w:val")) - {styles[each] for each in _LISTS}
    for style in (Style.BODY, *_BODY_SIZED, *_SMALLER):
        element = styles.element(style)
        if styles[style] not in used or style is Style.BODY:
            wanted = {**font, **_only(prose.letters, "sz" if style in _BODY_SIZED else "")}
            own = {} if style is Style.BODY else copied(element, "rPr")
            restyle(element, "rPr", {key: xml for key, xml in wanted.items() if key not in own})
    if styles[Style.LIST] not in used:
        restyle(styles.element(Style.LIST), "pPr", _only(prose.layout, "spacing", "jc"))


def _font_name(document: Document, letters: Properties) -> str:
    """As XML. Tables are measured and figures lettered by name, so a theme's font is looked up."""
    role = attribute(letters, "rFonts", "asciiTheme")[:5]
    for link in document.part.rels.values():
        if role in ("major", "minor") and link.reltype == RELATIONSHIP_TYPE.THEME:
            font = parse_xml(link.target_part.blob).find(f".//{qn(f'a:{role}Font')}/{qn('a:latin')}")
            return "" if font is None else escaped(font.get("typeface", ""))
    return attribute(letters, "rFonts", "ascii")


def _heading(
    styles: Styles, outline: DocumentOutline, above: Sequence[HeadingHabit], depth: int
) -> HeadingHabit:
    own = [each for each in outline.headings if each.depth == depth]
    numbered = [each for each in own if each.paragraph.label]
    # "Lampiran 1" and "A. Data" may share the style of the chapters.
    numbered = [each for each in numbered if re.match("(?i)bab|chapter", each.paragraph.label)] or numbered
    standard = Look(styles[HEADINGS[depth]])
    if numbered:
        look = _look_of(styles, numbered, depth)
        alike = [each.paragraph for each in numbered if each.paragraph.look.style == look.style]
        usual = _usual((each.place is None, each.gap) for each in alike)
        return HeadingHabit(look, next(each for each in alike if (each.place is None, each.gap) == usual))
    if styled := [each for each in own if each.paragraph.look.style == standard.style]:
        look = _look_of(styles, styled, depth)
        return HeadingHabit(replace(look, layout=_only(look.layout, "spacing", "jc")))
    if not any(each.model for each in above):
        return HeadingHabit(standard)
    # A style that the author never used is often still Word's own, in blue and in another font.
    parent, unused = styles.resolved(above[-1].look), styles.resolved(standard)
    if all(
        attribute(parent.letters, *each) == attribute(unused.letters, *each)
        for each in (("rFonts", "ascii"), ("rFonts", "asciiTheme"), ("color", "val"))
    ):
        return HeadingHabit(standard)
    model = parent if depth > 1 else styles.resolved(Look(styles[Style.BODY]))
    letters = {**_PLAIN, **_only(parent.letters, "rFonts", "b", "color"), **_only(model.letters, "sz")}
    return HeadingHabit(Look(standard.style, _only(model.layout, "spacing"), letters))


def _look_of(styles: Styles, headings: Sequence[OwnHeading], depth: int) -> Look:
    look = commonest([(each.paragraph.look, 1) for each in headings])
    look = _with_room(styles, look, _usual(blanks_after(each.last) for each in headings))
    if look.style == styles[HEADINGS[depth]]:
        return look.laid_out(KEEP_WITH_NEXT) if look.layout else look
    return look.laid_out(f'{KEEP_WITH_NEXT}<w:outlineLvl w:val="{depth}"/>')


def _with_room(styles: Styles, look: Look, blanks: int) -> Look:
    after = length(styles.resolved(look).layout, "spacing", "after")
    room = after + _BLANK_LINE_TWIPS * min(blanks, _MOST_BLANKS)
    return look.laid_out(f'<w:spacing w:after="{room}"/>') if blanks else look


def _unnumbered(styles: Styles, chapter: Look) -> Look:
    """Daftar Pustaka looks like a chapter's title."""
    element = styles.element(Style.BACK_MATTER)
    if chapter.style not in (styles[Style.CHAPTER], element.styleId):
        element.basedOn_val = chapter.style
    return Look(
        element.styleId, {name: xml for name, xml in chapter.layout.items() if name != "ind"}, chapter.letters
    )


def _caption(styles: Styles, outline: DocumentOutline, kind: str) -> CaptionHabit:
    own = [each for each in outline.captions if each.kind == kind]
    sequence = _sequence(outline, own, kind)
    named = styles.find(rf"(?=.*(judul|caption|keterangan|nama))(?=.*({CAPTION_WORDS[kind]}))")
    if not own and named:
        return CaptionHabit(Look(named), Look(named), " ", sequence)
    if not (models := own or outline.captions):
        if outline.prose and attribute(copied(styles.element(Style.CAPTION), "rPr"), "color"):
            styles.reset(Style.CAPTION)
        return CaptionHabit(Look(styles[Style.CAPTION]), Look(styles[Style.CAPTION]), " ", sequence)
    look = commonest([(each.paragraph.look, 1) for each in models])
    lead = commonest([(Look(look.style, letters=each.lead), 1) for each in models])
    if not own and look.style != styles[Style.CAPTION]:
        # A style of its own, or a list that collects the other kind by style would take these too.
        look = replace(look, style=styles.derived(f"Report {kind.title()} Caption", look.style).styleId)
    if not own and kind == "figure":
        look = look.laid_out('<w:jc w:val="center"/>')
    if any(each.paragraph.place for each in models):
        look = look.laid_out('<w:numPr><w:numId w:val="0"/></w:numPr>')
    return CaptionHabit(look, lead, _usual(each.paragraph.gap for each in models) or " ", sequence)


def _sequence(outline: DocumentOutline, captions: Sequence[OwnCaption], kind: str) -> str | None:
    """One that names a chapter, as in "Tabel_2.", cannot count ours."""
    names = [*(each.sequence for each in captions), *(each.switch("c") or "" for each in outline.lists)]
    return next((each for each in names if re.fullmatch(CAPTION_WORDS[kind], each, re.IGNORECASE)), None)
