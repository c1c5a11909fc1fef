"""The numbers of tables, figures and equations, and the fields that show and cite them."""

import hashlib
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace

from pyxl.report.blocks import Equation, Placement, Report, Table, placement_of
from pyxl.report.figures import Chart, Drawing
from pyxl.word.citations import citation
from pyxl.word.contents import Entry
from pyxl.word.habits import Habits
from pyxl.word.levels import roman
from pyxl.word.looks import length, properties_of, restyle
from pyxl.word.markup import Element, bookmark, bookmark_ids, field, paragraph, parsed, run, typed
from pyxl.word.outline import OwnCaption, OwnHeading
from pyxl.word.spacing import COUNTER_STYLE
from pyxl.word.styles import Style, Styles
from pyxl.wording import Ref, Span, Text, Wording, say

Numbered = Table | Chart | Drawing | Equation

_NO_ROOM = '<w:keepNext/><w:spacing w:before="0" w:after="0" w:line="20" w:lineRule="exact"/>'
# Longer than the names that Word makes up, so that ours can be told from the author's.
OUR_LABEL = re.compile(r"_Ref77\d{12}")
# A caption has it too, since an updated reference copies the caption's own characters.
_TIE = "\N{NO-BREAK SPACE}"
_MOST_LISTED = 3
_UNIT = re.compile(r" (mm|m|kN|MPa|kPa|kg|g|s(?!\.d))(?![a-z])")


@dataclass(frozen=True)
class Shown:
    """The keys of one chapter, of the appendix or of a lone object."""

    keys: Sequence[str]
    chapter: int | None = None
    has_title: bool = True


@dataclass(frozen=True)
class _Label:
    """`restarts` if Word's counter may start afresh at a chapter; `is_set` if it must be set beforehand."""

    word: str
    prefix: str
    count: int
    kind: str
    sequence: str
    name: str
    bookmark: int | None = None
    restarts: bool = False
    is_set: bool = False

    @property
    def is_equation(self) -> bool:
        return self.kind == "equation"

    def follows(self, other: "_Label") -> bool:
        return (self.kind, self.prefix, self.count - 1) == (other.kind, other.prefix, other.count)

    @property
    def text(self) -> str:
        return f"{self.word}{_TIE}{self.marked}" if self.is_equation else self.marked

    @property
    def marked(self) -> str:
        """What stands beside the object itself."""
        number = f"{self.prefix}{self.count}"
        return f"({number.replace(' ', '')})" if self.is_equation else f"{self.word}{_TIE}{number}"


def numbered_blocks(report: Report) -> Iterator[tuple[Numbered, int | None]]:
    """What Word can show, each with its chapter's number, or None in the appendix."""
    seen: set[str] = set()
    for chapter in report.chapters:
        for block in (block for section in chapter.sections for block in section.blocks):
            if not isinstance(block, Numbered):
                continue
            if block.key in seen:
                raise ValueError(f"two blocks have the key {block.key!r}")
            seen.add(block.key)
            placement = placement_of(block)
            if placement is not Placement.DATA_ONLY or isinstance(block, Equation):
                yield block, None if placement is Placement.APPENDIX else chapter.number


def label_name(key: str) -> str:
    """The same in every run, so that a reference in the author's own words keeps its target."""
    return f"_Ref77{int(hashlib.sha256(key.encode()).hexdigest(), 16) % 10**12:012}"


def counter_setting(styles: Styles, sequence: str, count: int) -> str:
    """A hidden paragraph that sets a counter. In a caption, the setting would move about with it."""
    style = styles.derived(COUNTER_STYLE, styles[Style.NORMAL])
    # LibreOffice prints such a field unless its style hides it.
    restyle(style, "rPr", properties_of("<w:vanish/>"))
    restyle(style, "pPr", properties_of(_NO_ROOM))
    return paragraph(style.styleId, field(rf"SEQ {sequence} \h \r {count}", ""))


def _prefix(chapter: int | None, example: str, wording: Wording) -> str:
    """Like `example`, which is such as "2." or "II-", or empty where the numbers run on."""
    numeral = str(chapter) if example[:1].isdigit() else roman(chapter or 0)
    return re.sub(r"^\w+", numeral if chapter else wording.plain(say("word.appendix_letter")), example)


def _with_end_tied(spans: Sequence[Span]) -> list[Span]:
    """So that the "2)" of "(Lantai 2)" never has a caption's last line to itself."""
    tied = list(spans)
    for at in reversed(range(len(tied))):
        before, space, after = tied[at].text.rpartition(" ")
        if space:
            ending = after + "".join(each.text for each in tied[at + 1 :])
            if re.fullmatch(r"\w{1,2}\)", ending):
                tied[at] = replace(tied[at], text=before + _TIE + after)
            break
    return tied


class Captions:
    """Numbers follow `order`, which is the document's. What a template leaves out comes last."""

    def __init__(
        self,
        report: Report,
        order: Sequence[Shown | OwnHeading | OwnCaption],
        wording: Wording,
        body: Element,
        styles: Styles,
        habits: Habits,
    ) -> None:
        self._wording = replace(wording, sources=tuple(report.sources))
        self._styles, self._habits = styles, habits.captions
        self._labels: dict[str, _Label] = {}
        self._shown: set[str] = set()
        self.new_bookmark = bookmark_ids(body)
        self._blocks = {block.key: (block, chapter) for block, chapter in numbered_blocks(report)}
        self._counts: Counter[tuple[str, str]] = Counter()
        own = "4." if habits.caption_prefix is None else habits.caption_prefix
        self._example = {"12": "", "IV-1": "IV-"}.get(report.rules.caption_numbers, own)
        self._own_kinds = {each.kind for each in order if isinstance(each, OwnCaption)}
        self._number(order)
        for key in self._blocks:
            if key not in self._labels:
                self._labels[key] = self._next(key, None)

    def _next(self, key: str, chapter: int | None) -> _Label:
        block, home = self._blocks[key]
        kind = {Table: "table", Equation: "equation"}.get(type(block), "figure")
        prefix = _prefix(chapter or home, self._example, self._wording)
        word = self._wording.plain(say(f"word.{kind}"))
        self._counts[kind, prefix] += 1
        sequence = (self._habits[kind].sequence if kind in self._habits else None) or word
        return _Label(word, prefix, self._counts[kind, prefix], kind, sequence, label_name(key))

    def _number(self, order: Sequence[Shown | OwnHeading | OwnCaption]) -> None:
        """Word restarts a counter at Heading 1 only, and LibreOffice never. So wherever a count does not
        simply go on it is set, in the template's own chapters too."""
        latest: Counter[str] = Counter()
        since_title: set[str] = set()
        title: Element | None = None
        for item in order:
            if isinstance(item, OwnHeading):
                if not item.depth:
                    since_title, title = set(), item.last
            elif isinstance(item, OwnCaption):
                self._counts[item.kind, item.prefix] = item.count
                name = item.sequence.lower()
                restarts = item.field and item.field.switch("s") == "1" and name not in since_title
                if restarts and latest[name] and title is not None:
                    title.addnext(parsed(counter_setting(self._styles, item.sequence, 0)))
                latest[name] = item.count
                since_title.add(name)
            else:
                if item.has_title:
                    since_title, title = set(), None
                for key in (each for each in item.keys if each not in self._labels):
                    label = self._next(key, item.chapter)
                    name = label.sequence.lower()
                    self._labels[key] = replace(
                        label,
                        bookmark=self.new_bookmark(),
                        restarts=bool(label.prefix) and (label.count == 1 or name in since_title),
                        is_set=latest[name] != label.count - 1,
                    )
                    latest[name] = label.count
                    since_title.add(name)

    def settings(self, keys: Iterable[str]) -> str:
        """What must stand before these objects, for their fields to count as we do."""
        labels = (self._labels[key] for key in keys if key not in self._shown)
        return "".join(
            counter_setting(self._styles, each.sequence, each.count - 1) for each in labels if each.is_set
        )

    def shows_any(self, kind: str) -> bool:
        return kind in self._own_kinds or any(
            each.kind == kind and each.bookmark for each in self._labels.values()
        )

    def name(self, key: str) -> str:
        return self._labels[key].text.replace(_TIE, " ")

    def entry(self, key: str, text: Text) -> tuple[Entry, ...]:
        """For its list, unless it has been shown already."""
        label = self._labels[key]
        if key in self._shown:
            return ()
        habit, runs = self._habits[label.kind], "".join(map(run, self.spans(text)))
        number, style = label.marked + habit.gap.strip(), self._styles.name(habit.look.style)
        return (Entry(label.kind, number, runs, label.name, label.sequence, style, True),)

    def bookmarked(self, runs: str) -> tuple[str, str]:
        """A heading's runs inside a new bookmark, and its name."""
        number = self.new_bookmark()
        return bookmark(number, f"_Toc{number}", runs), f"_Toc{number}"

    def spans(self, text: Text) -> tuple[Span, ...]:
        """With each reference's text filled in, and each unit tied to its number."""
        spans: list[Span] = []
        for span in self._wording.spans(text):
            if span.ref is not None:
                span = replace(span, text=self._label(span.ref).text)
            elif spans and spans[-1].text[-1:].isdigit() and _UNIT.match(span.text):
                span = replace(span, text=_TIE + span.text[1:])
            spans.append(span)
        return tuple(self._with_ranges(spans))

    def _with_ranges(self, spans: list[Span]) -> Iterator[Span]:
        """A long series of references that follow on goes by its first and last."""
        joints = {", ", self._wording.plain(say("common.and_last"))}

        def goes_on(at: int) -> bool:
            if at + 2 >= len(spans) or spans[at + 1].text not in joints:
                return False
            this, following = (self._labels.get(spans[each].ref or "") for each in (at, at + 2))
            return bool(this and following and following.follows(this))

        first = 0
        while first < len(spans):
            last = first
            while goes_on(last):
                last += 2
            if last - first >= 2 * _MOST_LISTED:
                through = say("common.through", first=Ref("first"), last=Ref("last"))
                yield from (spans[first], *self._wording.spans(through)[1:-1], spans[last])
            else:
                yield from spans[first : last + 1]
            first = last + 1

    def runs(self, spans: Iterable[Span], size: float | None = None) -> str:
        return "".join(self._run(span, size) for span in spans)

    def _run(self, span: Span, size: float | None) -> str:
        if span.cite:
            return citation(span.cite, run(span, size), self._wording)
        return run(span, size) if span.ref is None else self._cite(span, size)

    def mark(self, key: str) -> str:
        """The runs of "Tabel 4.3" or "(4.5)". An object shown again cites its first showing."""
        label = self._labels[key]
        if key in self._shown:
            return field(self._reference(label), run(Span(label.marked)))
        self._shown.add(key)
        before, _, after = label.marked.rpartition(str(label.count))
        code = rf"SEQ {label.sequence} \* ARABIC" + r" \s 1" * label.restarts
        runs = typed(before) + field(code, typed(str(label.count))) + typed(after)
        return bookmark(label.bookmark or 0, label.name, runs)

    def caption(self, key: str, text: Text, properties: str, ending: str = "") -> str:
        """The whole paragraph."""
        habit = self._habits[self._labels[key].kind]
        lead = habit.lead.runs(self.mark(key) + typed(habit.gap))
        title = self.runs(_with_end_tied(self.spans(text)))
        return habit.look.paragraph(lead + habit.look.runs(title + typed(ending)), properties)

    def continuation(self, key: str, properties: str) -> tuple[str, float]:
        """The paragraph "Tabel 4.3 (lanjutan)" and its font size. Its style keeps it out of the lists."""
        habit = self._habits[self._labels[key].kind]
        look = replace(habit.look, style=self._styles.derived("Table Continued", habit.look.style).styleId)
        ending = typed(" " + self._wording.plain(say("word.continued")))
        size = max(
            length(self._styles.resolved(each).letters, "sz", "val") or 20 for each in (look, habit.lead)
        )
        return look.paragraph(habit.lead.runs(self.mark(key)) + look.runs(ending), properties), size / 2

    def _label(self, key: str) -> _Label:
        if key not in self._labels:
            raise ValueError(f"a sentence refers to {key!r}, which the Word report does not have")
        return self._labels[key]

    def _cite(self, span: Span, size: float | None) -> str:
        label = self._label(str(span.ref))
        if label.bookmark is None:
            return run(span, size)
        word = run(replace(span, text=label.word + _TIE), size) if label.is_equation else ""
        return word + field(self._reference(label), run(replace(span, text=label.marked), size))

    def _reference(self, label: _Label) -> str:
        """Without the last switch, an update would bring a bold label's look into the sentence."""
        is_formatted = label.kind in self._habits and bool(self._habits[label.kind].lead.letters)
        return rf"REF {label.name} \h" + r" \* MERGEFORMAT" * is_formatted
