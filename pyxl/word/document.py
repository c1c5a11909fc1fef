"""A report as a Word document."""

import re
from collections.abc import Callable, Iterator, Sequence
from io import BytesIO
from pathlib import Path

from docx.document import Document

from pyxl.report.blocks import Chapter, Report
from pyxl.word.archive import pack, unpack
from pyxl.word.captions import Captions
from pyxl.word.composer import Composer, shown_in
from pyxl.word.contents import Entry, ask_for_update, awaiting_pages, with_lists
from pyxl.word.filling import SLOT, Appendix, Content, References, fill
from pyxl.word.habits import adopt_habits
from pyxl.word.levels import roman
from pyxl.word.markup import Element
from pyxl.word.numbering import Numbering
from pyxl.word.outline import DocumentOutline
from pyxl.word.pages import Passage, paginate, sections, text_area
from pyxl.word.refreshing import own_entry, refresh
from pyxl.word.rules import apply_rules
from pyxl.word.styles import Styles
from pyxl.word.template import standard_template
from pyxl.word.vetting import vet_template
from pyxl.wording import Wording, say
from pyxl.wording.problems import Problem, problem


def render(
    report: Report,
    wording: Wording,
    template: Path | None = None,
    drawn: Callable[[str, bytes], None] = lambda *_: None,
    failed: Callable[[Problem], None] | None = None,
) -> bytes:
    """`drawn` gets each figure's key and PNG. Raises `InputError` for a template that cannot be used.

    `failed` hears of each figure or tag that a placeholder stands for; without it, these raise.
    It also hears of a chapter that the template has already.
    """
    path = template or standard_template(report.rules.document)
    vet_template(path, report.rules)
    document, slots = fill(path, report, wording, failed)
    body, rules, styles = document.element.body, report.rules, Styles(document.styles.element)
    held = {slot: slots[slot.get("name")] for slot in body.iter(SLOT)}
    chapters = {slot: each.number for slot, own in held.items() for each in own if isinstance(each, Chapter)}
    outline = DocumentOutline(document, styles, chapters)
    if failed:
        for heading in _doubled(outline, [each for own in held.values() for each in own], wording):
            failed(problem("word.part_twice", heading=heading))
    habits = adopt_habits(document, styles, outline, rules)
    apply_rules(document, rules)
    numbering = Numbering(document, styles, wording, habits.headings, rules.heading_numbers == "A.")
    if rules.heading_numbers == "A.":  # which may have changed the numbers of the template's own headings
        outline = DocumentOutline(document, styles, chapters)
    own = outline.within()
    order = [item for child in body for item in (*map(shown_in, held.get(child, ())), *own.get(child, ()))]
    captions = Captions(report, order, wording, body, styles, habits)
    composer = Composer(document, report, wording, captions, habits, numbering, drawn, failed)
    widths = {
        field: text_area(section).width
        for children, section in sections(body)
        for field in outline.lists
        if not set(children).isdisjoint(field.begin.iterancestors())
    }
    written, entries = list[tuple[str, float]](), list[Entry]()
    for children, section in list(sections(body)):
        page = None if held.keys().isdisjoint(children) else text_area(section)
        contents: list[Element | list[Passage]] = []
        for child in children:
            if page and child in held:
                passages = [passage for each in held[child] for passage in composer.compose(each, page)]
                entries += [entry for each in passages for entry in each.entries]
                contents.append(passages)
            else:
                entries += [own_entry(each, styles, captions.new_bookmark) for each in own.get(child, ())]
                contents.append(child)
        if page:
            written += [("".join(each), page.width) for each in paginate(section, contents)]
    refresh(widths, entries, styles)
    fillings = [with_lists(xml, entries, styles, width) for xml, width in written]
    if widths or any(map(awaiting_pages, fillings)):
        ask_for_update(document.settings.element)
    return _saved(document, fillings)


def _doubled(outline: DocumentOutline, ours: Sequence[Content], wording: Wording) -> Iterator[str]:
    """The template's own chapters that have the number, or the title, of one of ours."""
    numbers = {form(each.number) for each in ours if isinstance(each, Chapter) for form in (str, roman)}
    titles = {
        wording.plain(say(f"word.{key}")).casefold()
        for key, kind in (("references", References), ("appendix", Appendix))
        if any(isinstance(each, kind) for each in ours)
    }
    for own in (each.paragraph for each in outline.headings if each.depth == 0):
        if own.text.strip().casefold() in titles or numbers.intersection(
            own.label.upper().rstrip(".").split()[1:]
        ):
            yield " ".join(f"{own.label} {own.text}".split())


def _saved(document: Document, written: list[str]) -> bytes:
    """The slots are filled in the saved text: moving a long table into an lxml tree takes a minute."""
    buffer = BytesIO()
    document.save(buffer)
    parts, name, fillings = unpack(buffer.getvalue()), document.part.partname.membername, iter(written)
    parts[name] = re.sub(f"<{SLOT} [^>]*/>".encode(), lambda _: next(fillings).encode(), parts[name])
    return pack(parts, compress=True)
