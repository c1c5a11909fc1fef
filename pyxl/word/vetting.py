"""Every fault of a template that can be known before the analysis."""

import re
from bisect import bisect_right
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, fields, replace
from itertools import accumulate
from pathlib import Path

from docx.oxml.ns import qn
from jinja2 import TemplateSyntaxError, Undefined, nodes
from jinja2.exceptions import SecurityError
from lxml import etree

from pyxl.project.document import Rules
from pyxl.project.project import Identity
from pyxl.report.blocks import Chapter, Front, Report, Subchapter
from pyxl.word.filling import Slot, TagNames, context_of, unknown_name
from pyxl.word.markup import POINTS_PER_CM, Element
from pyxl.word.opening import open_template
from pyxl.word.pages import sections, text_area
from pyxl.word.rules import apply_rules
from pyxl.word.tags import JINJA, TAG, TagLine, stories, straightened, tried
from pyxl.wording import Wording, say
from pyxl.wording.markup import printable
from pyxl.wording.problems import InputError, Problem, problem

_SMALLEST_TEXT_AREA_CM = 9
_EXAMPLE = "{{ chapters }}"
# Letters quoted on each side of a fault.
_QUOTED = 70
_BLOCKS = ("if", "for", "with", "filter", "macro", "call", "block", "autoescape", "set")
_NUMBERED = ("tables", "figures", "equations")
_SCOPE = re.compile(r"(p|r|tc|tr) ")
_TABLE_STATEMENTS = ("colspan", "cellbg", "vm", "hm")
_JINJA_NAMES = {"loop", "caller", "varargs", "kwargs", *JINJA.globals}


@dataclass(frozen=True)
class _Tag:
    """`kind` is a group of `TAG`. `scope` is docxtpl's p, r, tc or tr, and `source` what follows it."""

    text: str
    kind: str
    scope: str
    source: str
    line: TagLine
    start: int

    @property
    def keyword(self) -> str:
        """Of a statement."""
        return re.split(r"\W", self.source)[0] if self.kind == "statement" else ""

    @property
    def opens(self) -> bool:
        return self.keyword in _BLOCKS and not (self.keyword == "set" and "=" in self.source)

    def located(self, fault: Problem) -> Problem:
        text, low, high = self.line.text, max(0, self.start - _QUOTED), self.start + _QUOTED
        quote = "…" * (low > 0) + printable(text[low:high]).strip() + "…" * (high < len(text))
        where = say(f"word.where.{self.line.where}")
        return replace(fault, what=say("word.fault_at", fault=fault.what, where=where, paragraph=quote))


def vet_template(path: Path, rules: Rules) -> None:
    """Raises `InputError` with all the faults."""
    document, context = open_template(path), _any_context(rules)
    problems: list[Problem] = []
    holders: set[Element] = set()
    has_tags = False
    try:
        texts = list(stories(document))
        apply_rules(document, rules)
        pages = [(children, text_area(section)) for children, section in sections(document.element.body)]
    except (ValueError, etree.XMLSyntaxError):
        raise InputError([problem("word.template_unreadable", file=path.name)]) from None
    for lines in texts:
        story = _Story(lines, context, path.name)
        problems += story.faults()
        holders |= story.holders
        has_tags |= any(tag.kind == "expression" for tag in story.tags)
    if not has_tags and not problems:
        problems.append(problem("word.template_empty", file=path.name, example=_EXAMPLE))
    if any(
        min(page.width, page.height) < _SMALLEST_TEXT_AREA_CM * POINTS_PER_CM
        and any(not holders.isdisjoint(child.iter(qn("w:p"))) for child in children)
        for children, page in pages
    ):
        problems.append(problem("word.template_page", file=path.name, least=_SMALLEST_TEXT_AREA_CM))
    if problems:
        raise InputError(problems)


def _any_context(rules: Rules) -> dict[str, object]:
    """The names that every report has. Those under `tables` and the like come with the results."""
    numbers = [int(each.name[-1]) for each in fields(Rules) if each.name.startswith("chapter_")]
    front = Front(Identity("1", supervisors=("1",)))
    report = Report(
        "1", "1", Subchapter("", "", []), [Chapter(each, "", []) for each in numbers], front=front
    )
    return context_of(replace(report, rules=rules), Wording())[0]


class _Story:
    """The tags of the body, or of one header. `holders` are the paragraphs that stand for whole blocks."""

    def __init__(self, lines: Sequence[TagLine], context: Mapping[str, object], file: str) -> None:
        self._context, self._file = context, file
        self.tags = list(_tags(lines, context))
        self.holders: set[Element] = set()

    def faults(self) -> list[Problem]:
        found = list(self._nesting())
        trees: dict[_Tag, nodes.Template] = {}
        for tag in self.tags:
            if tag.kind == "unpaired":
                found.append((tag, self._fault("unpaired", brackets=tag.text, example=_EXAMPLE)))
                continue
            try:
                trees[tag] = JINJA.parse(_completed(tag))
                JINJA.compile(_completed(tag))  # finds a filter that does not exist
            except TemplateSyntaxError as error:
                found.append((tag, self._unusable(tag, error.message)))
        known = {
            *self._context,
            *_JINJA_NAMES,
            *(name for tree in trees.values() for name in _declared(tree)),
        }
        for tag, tree in trees.items():
            names = (each.name for each in tree.find_all(nodes.Name) if each.name not in known)
            found += [(tag, unknown_name(Undefined(name=each), self._context, self._file)) for each in names]
            found += [(tag, each) for each in (*self._value_faults(tag), *self._scope_faults(tag))]
        order = {tag: at for at, tag in enumerate(self.tags)}
        return [tag.located(fault) for tag, fault in sorted(found, key=lambda pair: order[pair[0]])]

    def _fault(self, kind: str, **values: object) -> Problem:
        return problem(f"word.template_{kind}", file=self._file, **values)

    def _unusable(self, tag: _Tag, reason: object) -> Problem:
        return self._fault("tag", tag=printable(tag.text[:_QUOTED]), reason=str(reason), example=_EXAMPLE)

    def _nesting(self) -> Iterator[tuple[_Tag, Problem]]:
        opened: list[_Tag] = []
        unclosed: list[_Tag] = []
        for tag in self.tags:
            keywords = [each.keyword for each in opened]
            if tag.opens:
                opened.append(tag)
            elif tag.keyword.startswith("end") and tag.keyword[3:] in keywords:
                while (inner := opened.pop()).keyword != tag.keyword[3:]:
                    unclosed.append(inner)
            elif tag.keyword.startswith("end") or (tag.keyword in ("else", "elif") and not opened):
                yield tag, self._fault("unopened", tag=tag.text)
        for tag in unclosed + opened:
            yield tag, self._fault("unclosed", tag=tag.text, ending=f"{{%{tag.scope} end{tag.keyword} %}}")

    def _value_faults(self, tag: _Tag) -> Iterator[Problem]:
        """Only those that no project's data could mend."""
        if tag.kind != "expression":
            return
        value = tried(tag.source, self._context)
        owner = value._undefined_obj if isinstance(value, Undefined) else None
        if isinstance(value, TypeError | SecurityError) or (
            isinstance(value, ArithmeticError) and not re.search("[a-z]", tag.source)
        ):
            yield self._unusable(tag, value)
        elif isinstance(value, Slot) or (isinstance(owner, TagNames) and owner.prefix in _NUMBERED):
            self.holders.add(tag.line.element)
            if tag.line.where != "body" or not (tag.scope == "p" or self._is_alone(tag)):
                yield self._fault("misplaced", name=tag.source)
        elif isinstance(value, TagNames) and not value:
            yield self._fault("keyless", name=value.prefix, example=f"{value.prefix}.KEY")
        elif isinstance(value, TagNames) or (isinstance(value, Undefined) and _never_there(value)):
            yield unknown_name(value, self._context, self._file)

    def _is_alone(self, tag: _Tag) -> bool:
        values = (
            tried(each.source, self._context)
            for each in self.tags
            if each.line is tag.line and each.kind == "expression"
        )
        return not TAG.sub("", tag.line.text).strip() and not any(isinstance(each, str) for each in values)

    def _scope_faults(self, tag: _Tag) -> Iterator[Problem]:
        if tag.scope in ("p", "tc", "tr"):
            in_table = next(tag.line.element.iterancestors(qn("w:tc")), None) is not None
            sharing = sum(each.line is tag.line and each.scope == tag.scope for each in self.tags)
            if sharing > 1 or not (in_table or tag.scope == "p"):
                yield self._fault("crowded", tag=tag.text)


def _tags(lines: Sequence[TagLine], names: Mapping[str, object]) -> Iterator[_Tag]:
    text = "\n".join(line.text for line in lines)
    starts = [0, *accumulate(len(line.text) + 1 for line in lines)]
    # Closing brackets alone are text, as in a set of sets, unless one of our names stands before them.
    unopened = rf"\b(?:{'|'.join(names)})\b[\w.\[\]|]* *(?P<unopened>\}}\}})"
    for found in re.finditer(f"{TAG.pattern}|{unopened}", text, re.DOTALL):
        if kind := found.lastgroup:
            at = bisect_right(starts, found.start()) - 1
            scope = scoped[1] if (scoped := _SCOPE.match(found[kind])) else ""
            source = straightened(found[kind].removeprefix(scope)).strip("-+").strip()
            if kind == "unopened":
                yield _Tag(found[kind], "unpaired", "", "", lines[at], found.start() - starts[at])
            else:
                yield _Tag(found[0], kind, scope, source, lines[at], found.start() - starts[at])


def _completed(tag: _Tag) -> str:
    """The tag as a whole template, so that one fault hides no other."""
    if tag.kind == "expression":
        return f"{{{{ {tag.source} }}}}"
    if tag.keyword.startswith("end") or tag.keyword in _TABLE_STATEMENTS:
        return ""
    statement = f"{{% {tag.source} %}}"
    if tag.keyword in ("else", "elif"):
        return f"{{% if 1 %}}{statement}{{% endif %}}"
    return statement + f"{{% end{tag.keyword} %}}" * tag.opens


def _declared(tree: nodes.Template) -> Iterator[str]:
    """The names that a tag makes, or whose absence it allows for."""
    yield from (each.name for each in tree.find_all(nodes.Name) if each.ctx != "load")
    yield from (each.name for each in tree.find_all(nodes.Macro))
    for each in (*tree.find_all(nodes.Filter), *tree.find_all(nodes.Test)):
        if each.name in ("default", "d", "defined", "undefined") and isinstance(each.node, nodes.Name):
            yield each.node.name


def _never_there(value: Undefined) -> bool:
    """A third supervisor may exist, and so may any key of the results, of which there are none yet."""
    owner = value._undefined_obj
    return bool(owner) if isinstance(owner, TagNames) else isinstance(value._undefined_name, str)
