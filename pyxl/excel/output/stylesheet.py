"""Adds our styles to the workbook's own, reusing equal ones and never renumbering any."""

from pyxl.excel.output.look import FONT
from pyxl.excel.output.markup import MAIN
from pyxl.excel.output.model import CellStyle
from pyxl.excel.output.package import Element, add_child, child_in_order, parse

EMPTY_STYLESHEET = f'<styleSheet xmlns="{MAIN}"/>'
_ORDER = "numFmts fonts fills borders cellStyleXfs cellXfs cellStyles dxfs tableStyles colors extLst"
_FIRST_CUSTOM_FORMAT = 164
# Excel takes the first entries of each list as its defaults, whatever they say.
_DEFAULTS = {
    "fonts": [f'<font><sz val="11"/><name val="{FONT}"/></font>'],
    "fills": [f'<fill><patternFill patternType="{pattern}"/></fill>' for pattern in ("none", "gray125")],
    "borders": ["<border><left/><right/><top/><bottom/><diagonal/></border>"],
    "cellStyleXfs": ['<xf numFmtId="0" fontId="0" fillId="0" borderId="0"/>'],
    "cellXfs": ['<xf numFmtId="0" fontId="0" fillId="0" borderId="0" xfId="0"/>'],
}


class Stylesheet(dict[CellStyle, int]):
    """Looking a style up gives its index, and adds it if it is new."""

    def __init__(self, root: Element) -> None:
        self.root = root
        self._known: dict[str, dict[object, int]] = {}
        for tag, defaults in _DEFAULTS.items():
            entries = self._list(tag)
            entries.extend(map(_element, defaults[len(entries) :]))
            entries.set("count", str(len(entries)))
            self._known[tag] = {_content(entry): index for index, entry in enumerate(entries)}

    def __missing__(self, style: CellStyle) -> int:
        face = "<b/>" * style.bold + "<i/>" * style.italic
        face += (
            f'<sz val="{style.size}"/><color rgb="FF{style.colour}"/><name val="{FONT}"/><family val="2"/>'
        )
        font, fill, border = self._index("fonts", f"<font>{face}</font>"), 0, 0
        if style.fill:
            colours = f'<fgColor rgb="FF{style.fill}"/><bgColor indexed="64"/>'
            fill = self._index(
                "fills", f'<fill><patternFill patternType="solid">{colours}</patternFill></fill>'
            )
        if style.rule:
            sides = "".join(
                f'<{side} style="thin"><color rgb="FF{style.rule}"/></{side}>'
                for side in ("left", "right", "top", "bottom")
            )
            border = self._index("borders", f"<border>{sides}<diagonal/></border>")
        options = ' wrapText="1"' * style.wrap + ' indent="1"' * (style.align == "right")
        self[style] = self._index(
            "cellXfs",
            f'<xf numFmtId="{self._number_format(style)}" fontId="{font}" fillId="{fill}" borderId="{border}"'
            ' xfId="0" applyNumberFormat="1" applyFont="1" applyFill="1" applyBorder="1" applyAlignment="1">'
            f'<alignment horizontal="{style.align}" vertical="center"{options}/></xf>',
        )
        return self[style]

    def _list(self, tag: str) -> Element:
        return child_in_order(self.root, tag, _ORDER.partition(tag)[2])

    def _index(self, tag: str, xml: str) -> int:
        entry, entries = _element(xml), self._list(tag)
        index = self._known[tag].setdefault(_content(entry), len(entries))
        if index == len(entries):
            entries.append(entry)
            entries.set("count", str(len(entries)))
        return index

    def _number_format(self, style: CellStyle) -> int:
        if style.digits is None:
            return 0
        code, formats = style.number_format, self._list("numFmts")
        for each in formats:
            if each.get("formatCode") == code:
                return int(each.get("numFmtId"))
        # Conditional formats number their own formats from the same pool.
        taken = (int(each.get("numFmtId")) for each in self.root.iter("{*}numFmt"))
        free = max(_FIRST_CUSTOM_FORMAT - 1, *taken, 0) + 1
        add_child(formats, "numFmt", numFmtId=str(free), formatCode=code)
        formats.set("count", str(len(formats)))
        return free


def _element(xml: str) -> Element:
    return parse(f'<list xmlns="{MAIN}">{xml}</list>')[0]


def _content(element: Element) -> object:
    return element.tag, frozenset(element.attrib.items()), tuple(map(_content, element))
