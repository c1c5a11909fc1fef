"""Finds a template's tags as the user sees them: whole, however Word has split them, and in their place."""

import re
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass

from docx.document import Document
from docx.oxml import parse_xml
from docx.oxml.ns import qn
from jinja2 import StrictUndefined, Undefined, meta
from jinja2.sandbox import SandboxedEnvironment

from pyxl.word.markup import Element

_INSIDE = r"(?:(?!\{[{%])[^\n])*?"
TAG = re.compile(
    r"\{%[-+p]?\s*raw\s*-?%\}.*?\{%[-+p]?\s*endraw\s*-?%\}|\{#.*?#\}"
    rf"|\{{\{{(?P<expression>{_INSIDE})\}}\}}|\{{%(?P<statement>{_INSIDE})%\}}|(?P<unpaired>\{{[{{%#])",
    re.DOTALL,
)
JINJA = SandboxedEnvironment(undefined=StrictUndefined)
# Word curls quotation marks as they are typed.
_STRAIGHT = str.maketrans("“”„«»‘’‚", '"""""\'\'\'')
_TEXT = re.compile(r"(<w:t(?: [^>]*)?>[^<]*)")
_STORIES = ("header", "footer", "footnotes")


@dataclass(frozen=True)
class TagLine:
    """A paragraph's own text. `where` is a key under `word.where`."""

    text: str
    where: str
    element: Element


def stories(document: Document) -> Iterator[list[TagLine]]:
    """The body, then each header and footer and the footnotes: each is a Jinja template of its own."""
    yield list(_lines(document.element.body, "body"))
    for link in document.part.rels.values():
        if (kind := link.reltype.rpartition("/")[2]) in _STORIES and link.target_part.blob:
            yield list(_lines(parse_xml(link.target_part.blob), kind))


def _lines(root: Element, story: str) -> Iterator[TagLine]:
    for paragraph in root.iter(qn("w:p")):
        around = {each.tag for each in paragraph.iterancestors()}
        within = "text_box" if qn("w:txbxContent") in around else "table" if qn("w:tbl") in around else story
        text = "".join(each.text or "" for each in own(paragraph, "w:t"))
        yield TagLine(text, within if story == "body" else story, paragraph)


def own(paragraph: Element, *tags: str) -> Iterator[Element]:
    """Less those of any text box that is anchored in the paragraph."""
    for each in paragraph.iter(*map(qn, tags)):
        if next(each.iterancestors(qn("w:p"))) is paragraph:
            yield each


def straightened(source: str) -> str:
    return source.translate(_STRAIGHT)


def tried(source: str, context: Mapping[str, object]) -> object:
    """An expression's value, or the error that it raises. None if it uses a name such as a loop's own."""
    try:
        if meta.find_undeclared_variables(JINJA.parse(f"{{{{ {source} }}}}")) - context.keys():
            return None
        value = JINJA.compile_expression(source, undefined_to_none=False)(context)
        # Only an `if` without `else` gives the lenient kind.
        return "" if type(value) is Undefined else value
    except Exception as error:  # a tag is the user's own small program, and may fail in any way
        return error


def shielded(xml: str, names: Collection[str]) -> str:
    """Hides from Jinja the braces of equations, citation fields and attributes, unless they hold a name."""

    def hidden(found: re.Match[str]) -> str:
        return found[0] if found[1] in names else found[0].replace("{", "&#123;").replace("}", "&#125;")

    parts = _TEXT.split(xml)
    parts[::2] = [re.sub(r"\{\{\s*(\w+)[^{}<]*\}\}|[{}]", hidden, each) for each in parts[::2]]
    return "".join(parts)
