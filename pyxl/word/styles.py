"""The styles that a report uses: defined for our template, and found by name in a user's."""

import re
from collections.abc import Iterator
from enum import Enum

from docx.oxml import OxmlElement, parse_xml
from docx.oxml.ns import nsdecls, qn

from pyxl.figures.fonts import THESIS_FONT, Typeface
from pyxl.word.looks import Look, copied, length, merged, properties_of, restyle
from pyxl.word.markup import TWIPS_PER_POINT, Element, parsed


class Style(Enum):
    """By name, since Word translates a built-in style's id into the language of its menus."""

    NORMAL = "Normal"
    BODY = "Body Text"
    CHAPTER = "heading 1"
    SECTION = "heading 2"
    SUBSECTION = "heading 3"
    CAPTION = "caption"
    LIST = "List Number"
    BIBLIOGRAPHY = "Bibliography"
    HEADER = "header"
    FOOTER = "footer"
    CONTENTS_1 = "toc 1"
    CONTENTS_2 = "toc 2"
    CONTENTS_3 = "toc 3"
    CAPTION_LIST = "table of figures"
    FIGURE = "Figure"
    COVER = "Cover"
    ABSTRACT = "Abstract"
    PAIR = "Notation"
    BACK_MATTER = "Unnumbered Heading"
    EQUATION = "Equation"
    CLAUSE = "Equation Clause"
    TABLE = "Thesis Table"
    TABLE_TEXT = "Table Text"
    TABLE_HEADING = "Table Heading"
    TABLE_NOTE = "Table Note"

    @property
    def standard_id(self) -> str:
        return self.value.title().replace(" ", "")


HEADINGS = (Style.CHAPTER, Style.SECTION, Style.SUBSECTION)
CONTENTS = (Style.CONTENTS_1, Style.CONTENTS_2, Style.CONTENTS_3)


def numbered(list_id: int, level: int = 0) -> str:
    return f'<w:numPr><w:ilvl w:val="{level}"/><w:numId w:val="{list_id}"/></w:numPr>'


def _spacing(before: int, after: int, lines: float = 1) -> str:
    line = f'w:line="{round(240 * lines)}" w:lineRule="auto"'
    return f'<w:spacing w:before="{20 * before}" w:after="{20 * after}" {line}/>'


def _aligned(side: str) -> str:
    return f'<w:ind w:firstLine="0"/><w:jc w:val="{side}"/>'


def _size(points: int) -> str:
    return f'<w:sz w:val="{2 * points}"/>'


def _hanging(left: int, hanging: int) -> str:
    return f'<w:ind w:left="{left}" w:hanging="{hanging}"/>'


# Each style's paragraph properties and run properties.
_LOOKS = {
    Style.NORMAL: ("<w:widowControl/>", ""),
    Style.BODY: (_spacing(0, 0, 1.5) + '<w:ind w:firstLine="720"/><w:jc w:val="both"/>', ""),
    Style.CHAPTER: (_spacing(0, 18, 1.5) + '<w:jc w:val="center"/>', "<w:b/><w:caps/>" + _size(14)),
    Style.SECTION: (_spacing(12, 3, 1.5), "<w:b/>"),
    Style.SUBSECTION: (_spacing(9, 0, 1.5), "<w:b/>"),
    Style.CAPTION: ("<w:keepLines/>" + _spacing(6, 12) + _aligned("center"), _size(11)),
    Style.LIST: (_spacing(0, 0, 1.5) + '<w:jc w:val="both"/>', ""),
    Style.BIBLIOGRAPHY: (
        "<w:keepLines/>" + _spacing(0, 12) + '<w:ind w:left="720" w:hanging="720"/><w:jc w:val="left"/>',
        "",
    ),
    Style.BACK_MATTER: (numbered(0) + '<w:ind w:left="0" w:firstLine="0"/>', ""),
    Style.HEADER: (_aligned("right"), ""),
    Style.FOOTER: (_aligned("center"), ""),
    Style.CONTENTS_1: (_spacing(6, 3) + _hanging(0, 0), "<w:b/>"),
    Style.CONTENTS_2: (_spacing(0, 3) + _hanging(850, 567), ""),
    Style.CONTENTS_3: (_spacing(0, 3) + _hanging(1644, 794), ""),
    Style.CAPTION_LIST: (_spacing(0, 4) + _hanging(1474, 1474), ""),
    Style.COVER: (_spacing(0, 0, 1.15) + _aligned("center"), ""),
    Style.ABSTRACT: (_spacing(0, 8) + _aligned("both"), ""),
    Style.PAIR: (_spacing(1, 2) + _aligned("left"), ""),
    Style.FIGURE: ("<w:keepNext/>" + _spacing(6, 0) + _aligned("center"), ""),
    Style.EQUATION: (_spacing(2, 2) + _aligned("left"), ""),
    Style.CLAUSE: (_spacing(0, 3) + _aligned("right"), _size(9)),
    Style.TABLE_TEXT: (_spacing(2, 2) + _aligned("left"), _size(10)),
    Style.TABLE_HEADING: ("<w:keepNext/>" + _spacing(2, 2) + _aligned("center"), "<w:b/>" + _size(10)),
    Style.TABLE_NOTE: ("<w:keepLines/>" + _spacing(3, 12) + _aligned("both"), _size(10)),
}
# As Word has it anyway. LibreOffice would kern, and so break lines elsewhere.
_NO_KERNING = '<w:kern w:val="0"/>'
# Stands in for Body Text where the template's own prose looks otherwise.
_OWN_BODY = "Report Text"
_OUR_OWN = list(Style)[list(Style).index(Style.FIGURE) :]


def _parent(style: Style) -> Style:
    return Style.CHAPTER if style is Style.BACK_MATTER else Style.NORMAL


def _definition(style: Style, parent: str, heading_list: int | None = None) -> str:
    marks = ' w:default="1"' * (style is Style.NORMAL) + ' w:customStyle="1"' * (style in _OUR_OWN)
    kind = "table" if style is Style.TABLE else "paragraph"
    start = f'<w:style {nsdecls("w")} w:type="{kind}"{marks} w:styleId="{style.standard_id}">'
    start += f'<w:name w:val="{style.value}"/>'
    if style is Style.TABLE:
        sides = ("top", "left", "bottom", "right", "insideH", "insideV")
        rules = "".join(f'<w:{side} w:val="single" w:sz="4" w:space="0" w:color="auto"/>' for side in sides)
        return f"{start}<w:tblPr><w:tblBorders>{rules}</w:tblBorders></w:tblPr></w:style>"
    layout, look = _LOOKS[style]
    if style is not Style.NORMAL:
        start += f'<w:basedOn w:val="{parent}"/>'
    if style in HEADINGS:
        level = HEADINGS.index(style)
        number = numbered(heading_list, level) if heading_list else ""
        start += f'<w:next w:val="{Style.BODY.standard_id}"/>' if heading_list else ""
        layout = f'<w:keepNext/><w:keepLines/>{number}{layout}<w:outlineLvl w:val="{level}"/>'
    return f"{start}<w:qFormat/><w:pPr>{layout}</w:pPr><w:rPr>{look}</w:rPr></w:style>"


class Styles:
    """A template's styles. Those that it lacks are added as our own template has them."""

    def __init__(self, root: Element) -> None:
        self._root = root
        named = {str(each.name_val).lower(): each for each in root.iterfind(qn("w:style"))}
        self._elements: dict[Style, Element] = {}
        self._own_body = named.get(Style.BODY.value.lower())
        self._by_id = {each.styleId: each for each in root.iterfind(qn("w:style"))}
        for style in Style:
            element = named.get(style.value.lower())
            if element is None:
                element = self._added(
                    parse_xml(_definition(style, self[_parent(style)] if self._elements else ""))
                )
            self._elements[style] = element
        self._elements[Style.BODY] = named.get(_OWN_BODY.lower(), self._elements[Style.BODY])

    def __getitem__(self, style: Style) -> str:
        return self._elements[style].styleId

    def element(self, style: Style) -> Element:
        return self._elements[style]

    def size(self, style: Style) -> float:
        half_points = self.setting(style, "w:rPr/w:sz/@w:val")
        return int(half_points) / 2 if half_points and half_points.isdigit() else 10.0

    def spacing(self, style: Style) -> float:
        """The points before and after a paragraph, together."""
        layout = self.resolved(Look(self[style])).layout
        return sum(length(layout, "spacing", side) for side in ("before", "after")) / TWIPS_PER_POINT

    def typeface(self, style: Style) -> Typeface:
        return Typeface(self.setting(style, "w:rPr/w:rFonts/@w:ascii") or "")

    def setting(self, style: Style, path: str) -> str | None:
        """From the style, else the styles that it is based on, else the document's defaults."""
        found = (value for each in self._lineage(self[style]) for value in each.xpath(path))
        return next(map(str, (*found, *self._root.xpath(f"w:docDefaults/*/{path}"))), None)

    def of(self, paragraph: Element) -> str:
        """The id of its style."""
        return paragraph.style if paragraph.style and paragraph.style in self._by_id else self[Style.NORMAL]

    def name(self, style_id: str) -> str:
        """In lower case, and without its aliases."""
        return str(self._by_id[style_id].name_val).lower().partition(",")[0]

    def find(self, pattern: str) -> str | None:
        """The id of a paragraph style whose name matches."""
        ids = (key for key, each in self._by_id.items() if each.get(qn("w:type")) == "paragraph")
        return next((each for each in ids if re.match(pattern, self.name(each))), None)

    def style_setting(self, style_id: str, *path: str) -> str:
        """The value at a path below pPr; empty if the style neither sets nor inherits one."""
        return next(filter(None, (_value(each, path) for each in self._lineage(style_id))), "")

    def opens_page(self, style_id: str | None) -> bool:
        found = [each for own in self._lineage(style_id) for each in own.xpath("w:pPr/w:pageBreakBefore")]
        return bool(found) and found[0].get(qn("w:val")) not in ("0", "false")

    def paragraph_setting(self, paragraph: Element, *path: str) -> str:
        return _value(paragraph, path) or self.style_setting(self.of(paragraph), *path)

    def is_on(self, paragraph: Element, name: str) -> bool:
        """Of a paragraph's switch, such as keepNext."""
        holders = (paragraph, *self._lineage(self.of(paragraph)))
        found = [each for holder in holders for each in holder.xpath(f"w:pPr/w:{name}")]
        return bool(found) and found[0].get(qn("w:val")) not in ("0", "false")

    def resolved(self, look: Look) -> Look:
        """With all that it inherits spelt out."""
        holders = [*self._root.xpath("w:docDefaults/*"), *list(self._lineage(look.style))[::-1]]
        return Look(
            look.style,
            merged(*(copied(each, "pPr") for each in holders), look.layout),
            merged(*(copied(each, "rPr") for each in holders), look.letters),
        )

    def derived(self, name: str, parent: str) -> Element:
        """A style of ours that adds nothing to its parent yet."""
        if known := self.find(f"{name.lower()}$"):
            return self._by_id[known]
        start = f'<w:style w:type="paragraph" w:customStyle="1" w:styleId="{name.replace(" ", "")}">'
        element = self._added(parsed(f'{start}<w:name w:val="{name}"/><w:qFormat/></w:style>'))
        element.basedOn_val = parent
        return element

    def designs_body(self) -> bool:
        """Whether the template gives Body Text a font, size or line spacing, which Word's own lacks."""
        path = "w:rPr/w:rFonts | w:rPr/w:sz | w:pPr/w:spacing/@w:line"
        return self._own_body is not None and bool(self._own_body.xpath(path))

    def set_body(self, look: Look) -> None:
        """In a new style, since the template's own paragraphs may rest on Body Text."""
        element = self._elements[Style.BODY] = self.derived(_OWN_BODY, look.style)
        restyle(element, "pPr", look.layout)
        restyle(element, "rPr", look.letters)

    def reset(self, style: Style) -> None:
        """To our own template's look, in the font that it has."""
        element = self._elements[style]
        for each in element.xpath("w:pPr/* | w:rPr/*[not(self::w:rFonts)]"):
            each.getparent().remove(each)
        for kind, xml in zip(("pPr", "rPr"), _LOOKS[style], strict=True):
            restyle(element, kind, properties_of(xml))

    def _added(self, element: Element) -> Element:
        while element.styleId in self._by_id:
            element.styleId += "1"
        self._root.append(element)
        self._by_id[element.styleId] = element
        return element

    def _lineage(self, style_id: str | None) -> Iterator[Element]:
        seen = set()
        while style_id is not None and style_id in self._by_id and style_id not in seen:
            seen.add(style_id)
            yield (element := self._by_id[style_id])
            style_id = element.basedOn_val

    def proof_in(self, language: str) -> None:
        for mark in self._root.iter(qn("w:lang")):
            mark.set(qn("w:val"), language)
        look = self._elements[Style.NORMAL].get_or_add_rPr()
        if look.find(qn("w:lang")) is None:
            mark = OxmlElement("w:lang", {qn("w:val"): language})
            look.insert_element_before(mark, "w:eastAsianLayout", "w:specVanish", "w:oMath", "w:rPrChange")


def _value(holder: Element, path: tuple[str, ...]) -> str:
    found = holder.find("/".join(qn(f"w:{name}") for name in ("pPr", *path)))
    return "" if found is None else found.get(qn("w:val"), "")


def standard_styles(heading_list: int) -> str:
    fonts = " ".join(f'w:{script}="{THESIS_FONT}"' for script in ("ascii", "hAnsi", "eastAsia", "cs"))
    return (
        f"<w:docDefaults><w:rPrDefault><w:rPr><w:rFonts {fonts}/>{_NO_KERNING}{_size(12)}"
        '<w:lang w:val="id-ID"/></w:rPr></w:rPrDefault><w:pPrDefault/></w:docDefaults>'
    ) + "".join(_definition(style, _parent(style).standard_id, heading_list) for style in Style)
