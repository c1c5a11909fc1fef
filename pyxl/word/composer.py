"""Turns chapters and their blocks into passages of the document's body."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from io import BytesIO
from itertools import count

from docx.document import Document
from docx.oxml.ns import nsdecls, nsmap
from docx.shared import Pt

from pyxl.figures.drawing import is_tall
from pyxl.figures.lettering import Letterer
from pyxl.figures.page import Page
from pyxl.figures.picture import picture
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
from pyxl.report.figures import Chart, Drawing
from pyxl.word.captions import Captions, Numbered, Shown
from pyxl.word.contents import Entry
from pyxl.word.equations import EquationWriter
from pyxl.word.filling import Appendix, Content, FrontPart, References
from pyxl.word.floats import arranged
from pyxl.word.front import FrontWriter
from pyxl.word.habits import Habits
from pyxl.word.heights import Ruler
from pyxl.word.markup import KEEP_WITH_NEXT, escaped, paragraph, run
from pyxl.word.numbering import Numbering
from pyxl.word.pages import Origin, Passage
from pyxl.word.styles import Style, Styles
from pyxl.word.tables import TableWriter
from pyxl.wording import Message, Span, Text, Wording, say
from pyxl.wording.problems import Problem, problem

# Leaves room on the page for a heading, a few lines and the caption.
_TALLEST_FIGURE = 0.78
# In points, on the page of a drawing sheet: a caption of two lines, the appendix's title, and its part's.
_CAPTION, _TITLE, _PART_TITLE = 46.0, 50.0, 36.0
_PART = (
    f'{KEEP_WITH_NEXT}<w:spacing w:before="240"/><w:ind w:firstLine="0"/><w:jc w:val="left"/>'
    '<w:outlineLvl w:val="1"/>'
)
_BELOW_FIGURE = '<w:keepNext w:val="0"/><w:spacing w:after="240"/>'


def shown_in(content: Content, follows: int | None = None) -> Shown:
    match content:
        case Chapter():
            blocks = (block for section in content.sections for block in section.blocks)
            keys = [block.key for block in blocks if isinstance(block, Numbered) and _in_body(block)]
            return Shown(keys, content.number, follows is None)
        case Appendix():
            return Shown([each.key for each in content.blocks], has_title=follows is None)
        case References() | FrontPart():
            return Shown([])
        case _:
            return Shown([content.key], has_title=False)


def _in_body(block: Block) -> bool:
    return placement_of(block) is Placement.BODY


class Composer:
    def __init__(
        self,
        document: Document,
        report: Report,
        wording: Wording,
        captions: Captions,
        habits: Habits,
        numbering: Numbering,
        drawn: Callable[[str, bytes], None],
        failed: Callable[[Problem], None] | None,
    ) -> None:
        self._habits, self._numbering, self._failed = habits, numbering, failed
        self._document, self._wording, self._captions, self._drawn = document, wording, captions, drawn
        self._styles = styles = Styles(document.styles.element)
        styles.proof_in(wording.plain(say("word.proofing")))
        self._front = FrontWriter(report, wording, styles, captions, self._unnumbered, self._pictured)
        self._tables = TableWriter(wording, styles, captions)
        self._equations = EquationWriter(wording, styles, captions)
        self._letterer = Letterer(styles.typeface(Style.BODY), wording, captions.spans)
        self._ruler = Ruler(styles)
        self._picture_ids = count(1)
        # docxtpl leaves the pictures in headers and footers with ids that may collide.
        for part in (
            document.part,
            *(link.target_part for link in document.part.rels.values() if not link.is_external),
        ):
            for shown in (
                part.element.xpath("//*[local-name() = 'docPr']") if hasattr(part, "element") else ()
            ):
                shown.set("id", str(next(self._picture_ids)))

    def compose(self, content: Content, page: Page, follows: int | None = None) -> list[Passage]:
        """With `follows`, it goes on under the author's own title, after that many subchapters of theirs."""
        shown = shown_in(content, follows)
        settings, passages = self._captions.settings(shown.keys), self._passages(content, page, follows)
        if settings:
            # Right under the title, where they stay when the captions are moved.
            at = int(shown.has_title)
            passages[at] = replace(passages[at], xml=settings + passages[at].xml)
        return passages

    def _passages(self, content: Content, page: Page, follows: int | None) -> list[Passage]:
        match content:
            case Chapter():
                return arranged(
                    list(self._chapter(content, page, follows)), self._ruler, page, follows is None
                )
            case References():
                entries = [Passage(self._text(Style.BIBLIOGRAPHY, entry)) for entry in content.entries]
                return self._back_matter("references", _from(Origin("references"), entries), follows)
            case FrontPart():
                passages = self._front.write(content.name, page)
                return [
                    replace(each, origin=Origin(content.name, depth=0 if each.opens_chapter else None))
                    for each in passages
                ]
            case Appendix():
                return self._back_matter("appendix", list(self._appendix(content, page)), follows)
            case _:
                return _from(Origin("", content.key), self._block(content, page))

    def _appendix(self, appendix: Appendix, page: Page) -> Iterator[Passage]:
        for number, (title, blocks) in enumerate(appendix.parts, 1):
            for at, block in enumerate(blocks):
                above = 0.0 if at else _PART_TITLE + _TITLE * (number == 1)
                passages = _from(Origin("appendix", block.key), self._block(block, page, above=above))
                if not at and appendix.parts[1:]:
                    heading = self._part_title(say("word.appendix_part", number=number, title=title))
                    yield replace(heading, sideways=passages[0].sideways)
                yield from passages

    def _part_title(self, title: Message) -> Passage:
        """Of a part of the appendix. No heading style, which would number it."""
        spans = self._captions.spans(title)
        runs, bookmark = self._captions.bookmarked(self._captions.runs(replace(s, bold=True) for s in spans))
        return Passage(
            paragraph(self._styles[Style.BODY], runs, _PART),
            entries=(Entry(1, "", self._captions.runs(spans), bookmark),),
            origin=Origin("appendix", depth=1),
        )

    def _back_matter(self, name: str, passages: list[Passage], follows: int | None) -> list[Passage]:
        if not passages or follows is not None:
            return passages
        title = self._unnumbered(self._wording.plain(say(f"word.{name}")))
        return [replace(title, sideways=passages[0].sideways, origin=Origin(name, depth=0)), *passages]

    def _unnumbered(self, title: str) -> Passage:
        title, look = self._cased(title), self._habits.unnumbered
        runs, bookmark = self._captions.bookmarked(run(Span(title)))
        return Passage(
            look.paragraph(look.runs(runs)), True, entries=(Entry(0, "", run(Span(title)), bookmark),)
        )

    def _cased(self, title: str) -> str:
        """Real capitals: as a style of the contents they would also turn page ii into II."""
        model = self._habits.headings[0].model
        return title if model and model.text != model.text.upper() else title.upper()

    def _chapter(self, chapter: Chapter, page: Page, follows: int | None) -> Iterator[Passage]:
        if follows is None:
            title = self._cased(self._wording.plain(chapter.title))
            key = chapter.title.key if isinstance(chapter.title, Message) else f"chapter {chapter.number}"
            yield self._heading(key, title, chapter.number)
        for number, section in enumerate(chapter.sections, 1 + (follows or 0)):
            if section.title != "":  # else it goes on under the author's own heading
                yield self._heading(section.key, section.title, chapter.number, number)
            subsections = count(1)
            blocks = list(filter(_in_body, section.blocks))
            for block, following in zip(blocks, [*blocks[1:], None], strict=False):
                if isinstance(block, Heading):
                    yield self._heading(section.key, block.text, chapter.number, number, next(subsections))
                else:
                    leads_in = isinstance(following, Items | Equation)
                    origin = Origin(section.key, block.key if isinstance(block, Numbered) else "")
                    yield from _from(origin, self._block(block, page, leads_in))

    def _heading(self, subchapter: str, title: Text, *numbers: int) -> Passage:
        properties, lead = self._numbering.heading(numbers)
        own, depth = self._captions.runs(self._captions.spans(title)), len(numbers) - 1
        runs, bookmark = self._captions.bookmarked(own)
        look = self._habits.headings[depth].look
        style = self._styles.name(look.style)
        entry = Entry(depth, self._numbering.shown(numbers), own, bookmark, style=style, is_ours=True)
        xml = look.paragraph(look.runs(lead + runs), properties)
        return Passage(xml, not depth, entries=(entry,), origin=Origin(subchapter, depth=depth))

    def _block(
        self, block: Block, page: Page, leads_in: bool = False, above: float = 0.0
    ) -> Iterator[Passage]:
        match block:
            case Paragraph() if block.sentences:
                spans = [
                    span for each in block.sentences for span in (Span(" "), *self._captions.spans(each))
                ]
                runs = self._captions.runs(spans[1:])
                yield Passage(
                    paragraph(self._styles[Style.BODY], runs, KEEP_WITH_NEXT * leads_in), leads_in=leads_in
                )
            case Items() if block.items:
                properties = self._numbering.new_list()
                yield Passage("".join(self._text(Style.LIST, item, properties) for item in block.items))
            case Equation():
                yield self._equations.write(block, page)
            case Table():
                entries = self._captions.entry(block.key, block.caption)
                first, *rest = self._tables.write(block, page)
                yield from (replace(first, entries=entries), *rest)
            case Chart() | Drawing():
                entries = self._captions.entry(block.key, block.caption)
                caption = self._captions.caption(block.key, block.caption, _BELOW_FIGURE)
                room, sideways = _room(block, page, above)
                figure = paragraph(self._styles[Style.FIGURE], self._picture(block, room), KEEP_WITH_NEXT)
                yield Passage(figure + caption, sideways=sideways, entries=entries, is_figure=True)

    def _text(self, style: Style, text: Text, properties: str = "") -> str:
        return paragraph(self._styles[style], self._captions.runs(self._captions.spans(text)), properties)

    def _picture(self, figure: Chart | Drawing, room: Page) -> str:
        caption = "".join(span.text for span in self._captions.spans(figure.caption))
        try:
            png, width, height = picture(figure, self._letterer, room)
        except Exception as error:  # whatever the cause, the rest of the report is still worth having
            if self._failed is None:
                raise
            name, reason = f"{self._captions.name(figure.key)} {caption}", f"{type(error).__name__}: {error}"
            self._failed(problem("word.figure_failed", figure=name, reason=reason))
            return run(Span(self._wording.plain(say("word.undrawn")), bold=True))
        self._drawn(figure.key, png)
        shrink = min(1.0, room.height / height)
        return self._pictured(png, shrink * width, shrink * height, caption)

    def _pictured(self, png: bytes, width: float, height: float, description: str) -> str:
        link, _ = self._document.part.get_or_add_image(BytesIO(png))
        size = f'cx="{int(Pt(width))}" cy="{int(Pt(height))}"'
        number = next(self._picture_ids)
        identity = f'id="{number}" name="{self._wording.plain(say("word.figure"))} {number}"'
        return (
            f"<w:r><w:drawing><wp:inline {nsdecls('wp', 'a', 'pic', 'r')} "
            'distT="0" distB="0" distL="0" distR="0">'
            f'<wp:extent {size}/><wp:docPr {identity} descr="{escaped(description)}"/><wp:cNvGraphicFramePr>'
            '<a:graphicFrameLocks noChangeAspect="1"/></wp:cNvGraphicFramePr><a:graphic>'
            f'<a:graphicData uri="{nsmap["pic"]}"><pic:pic><pic:nvPicPr><pic:cNvPr {identity}/>'
            f'<pic:cNvPicPr/></pic:nvPicPr><pic:blipFill><a:blip r:embed="{link}"/>'
            "<a:stretch><a:fillRect/></a:stretch>"
            f'</pic:blipFill><pic:spPr><a:xfrm><a:off x="0" y="0"/><a:ext {size}/></a:xfrm>'
            '<a:prstGeom prst="rect"><a:avLst/></a:prstGeom></pic:spPr></pic:pic></a:graphicData></a:graphic>'
            "</wp:inline></w:drawing></w:r>"
        )


def _from(origin: Origin, passages: Iterable[Passage]) -> list[Passage]:
    return [replace(each, origin=origin) for each in passages]


def _room(figure: Chart | Drawing, page: Page, above: float) -> tuple[Page, bool]:
    """And whether its page is turned for it. A template's page that lies sideways already stays so."""
    if isinstance(figure, Drawing) and figure.is_sheet and not is_tall(figure):
        short, long = sorted((page.width, page.height))
        return Page(long, max(short - _CAPTION - above, short / 2)), page.width < page.height
    return Page(page.width, _TALLEST_FIGURE * page.height), False
