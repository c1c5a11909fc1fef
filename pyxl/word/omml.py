"""The pieces of a formula as Office Math, each with an estimate of its size.

LibreOffice reads a mathematical run as its own formula language, where a comma, `%`, a lone bracket or a
word such as "in" has a meaning. So only single letters and operators are such runs; all else is normal text.
"""

import math
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace

from pyxl.calc.layout import Fenced, Fraction, Piece, Power, Root, RowNode, Sign, SymbolNode
from pyxl.figures.fonts import Typeface
from pyxl.word.markup import escaped
from pyxl.wording import Number, Span, Wording, symbol_spans

_HAIR_SPACE = "\u200a"

_FONT = '<w:rPr><w:rFonts w:ascii="Cambria Math" w:hAnsi="Cambria Math"/></w:rPr>'
# Cambria Math runs wider than the Times in which we measure.
_WIDER = 1.14
_OPERATOR_WIDTH, _SCRIPT_SCALE = 1.25, 0.75
# What a pair of brackets or a root adds to the width, and what is kept free beside a stacked line.
_SIGN_WIDTH, _INSET = 1.1, 0.7
# What a script and a bar add to the height, and the share that a bracket or root adds, in LibreOffice.
_HALF_LINE, _SCRIPT_RISE, _BAR, _ENCLOSING = 0.55, 0.16, 0.08, 0.11
_ONE_LINE = 2 * (_HALF_LINE + _SCRIPT_RISE) + 1e-9
_ACCENTS = {"\u0304": "\u0305"}


@dataclass(frozen=True)
class Math:
    """Lengths are in units of the font size. `above` and `below` are from the level of a fraction's bar."""

    xml: str = ""
    width: float = 0.0
    above: float = _HALF_LINE
    below: float = _HALF_LINE

    def __add__(self, other: "Math") -> "Math":
        above, below = max(self.above, other.above), max(self.below, other.below)
        return Math(self.xml + other.xml, self.width + other.width, above, below)

    @property
    def height(self) -> float:
        return self.above + self.below


def joined(parts: Iterable[Math]) -> Math:
    return sum(parts, Math())


def operator(sign: str) -> Math:
    return Math(f"<m:r>{_FONT}<m:t>{sign.replace('−', '-')}</m:t></m:r>", _OPERATOR_WIDTH)


def scripted(base: Math, below: Math | None = None, above: Math | None = None) -> Math:
    scripts = {name: each for name, each in (("sub", below), ("sup", above)) if each}
    if not scripts:
        return base
    tag = "m:s" + "".join(name.title() for name in scripts)
    inside = "".join(f"<m:{name}>{each.xml}</m:{name}>" for name, each in scripts.items())
    width = base.width + _SCRIPT_SCALE * max(each.width for each in scripts.values()) + 0.05
    rise, drop = (_SCRIPT_RISE * each.height / (2 * _HALF_LINE) if each else 0.0 for each in (above, below))
    return Math(f"<{tag}><m:e>{base.xml}</m:e>{inside}</{tag}>", width, base.above + rise, base.below + drop)


def _delimited(inside: Math, opening: str = "", closing: str = "") -> Math:
    fences = f'<m:begChr m:val="{opening}"/><m:endChr m:val="{closing}"/>'
    xml = f"<m:d><m:dPr>{fences}</m:dPr><m:e>{inside.xml}</m:e></m:d>"
    taller = _ENCLOSING * inside.height / 2 if opening else 0.0
    return Math(
        xml, inside.width + (_SIGN_WIDTH if opening else 0.3), inside.above + taller, inside.below + taller
    )


def _centred(part: Math) -> Math:
    """LibreOffice sets a part of a fraction flush left if it opens with normal text outside any brackets."""
    return _delimited(part) if "<m:nor/>" in part.xml.partition("</m:r>")[0] else part


def _stacked(lines: Sequence[Math]) -> Math:
    if len(lines) == 1:
        return lines[0]
    xml = "".join(f"<m:e>{each.xml}</m:e>" for each in lines)
    half = (sum(each.height for each in lines) + _BAR * (len(lines) - 1)) / 2
    return Math(f"<m:eqArr>{xml}</m:eqArr>", max(each.width for each in lines), half, half)


class Typesetter:
    def __init__(self, wording: Wording) -> None:
        self.wording = wording
        self._typeface = Typeface()

    def text(self, text: str, italic: bool = False) -> Math:
        look = _FONT.replace("/>", "/><w:i/>") if italic else _FONT
        content = f'<m:t xml:space="preserve">{escaped(text.replace(chr(34), "″"))}</m:t>'
        width = _WIDER * self._typeface.width([Span(text)]) + 0.1
        return Math(f"<m:r><m:rPr><m:nor/></m:rPr>{look}{content}</m:r>", width)

    def set(self, piece: Piece, room: float = math.inf) -> Math:
        """What is wider than `room` is stacked in lines, inside its own brackets, root or fraction."""
        whole = self._set(piece, math.inf)
        return whole if whole.width <= room else self._set(piece, room)

    def lines(self, piece: Piece, room: float) -> list[Math]:
        """A sum or a product goes on in further lines, each of which opens with its sign."""
        whole = self.set(piece)
        if whole.width <= room or not isinstance(piece, RowNode):
            return [self.set(piece, room)]
        lines: list[Math] = []
        for sign, term in _terms(piece):
            opening = self.set(sign) if sign else Math()
            first, *rest = self.lines(term, room - opening.width - _INSET * bool(lines))
            first = opening + first
            if lines and not rest and lines[-1].width + first.width <= room:
                lines[-1] += first
            else:
                # LibreOffice needs something in front of an operator.
                lines += [self.text(" ") + first if lines else first, *rest]
        return lines

    def _set(self, piece: Piece, room: float) -> Math:
        match piece:
            case SymbolNode():
                return self._name(piece.notation)
            case Number():
                return self.text(self.wording.plain(piece))
            case Sign():
                return operator(piece.text) if piece.text else self.text(_HAIR_SPACE)
            case RowNode():
                is_whole = room == math.inf
                return joined(map(self.set, piece.items)) if is_whole else _stacked(self.lines(piece, room))
            case Fraction():
                parts = (
                    Fenced((each,)) if isinstance(each, Fraction) else each
                    for each in (piece.above, piece.below)
                )
                above, below = (_centred(self.set(each, room - _INSET)) for each in parts)
                xml = f"<m:f><m:num>{above.xml}</m:num><m:den>{below.xml}</m:den></m:f>"
                return Math(
                    xml, max(above.width, below.width) + 0.4, above.height + _BAR, below.height + _BAR
                )
            case Power():
                exponent = self.set(piece.exponent)
                return scripted(self.set(piece.base, room - exponent.width), above=exponent)
            case Root():
                inside = self.set(piece.inside, room - _SIGN_WIDTH)
                xml = (
                    f'<m:rad><m:radPr><m:degHide m:val="1"/></m:radPr><m:deg/><m:e>{inside.xml}</m:e></m:rad>'
                )
                taller = _ENCLOSING * inside.height
                return Math(xml, inside.width + _SIGN_WIDTH, inside.above + taller, inside.below)
            case Fenced():
                return self._fenced(piece, room)

    def _fenced(self, piece: Fenced, room: float) -> Math:
        name = self.text(self.wording.plain(piece.function)) if piece.function else Math()
        inner = room - name.width - _SIGN_WIDTH - _INSET
        *first, last = (self.set(each, inner) for each in piece.items)
        items = [*(each + self.text("; ") for each in first), last]
        inside = joined(items) if room == math.inf else _stacked(items)
        if piece.fences == "()" and inside.height <= _ONE_LINE:
            # LibreOffice draws brackets that stretch as hairlines.
            return name + self.text("(") + inside + self.text(")")
        return name + _delimited(inside, *piece.fences)

    def _name(self, notation: str) -> Math:
        # Each is a base, with what is lowered and what is raised after it.
        atoms: list[list[Math | None]] = []
        for span in symbol_spans(notation):
            if span.subscript or span.superscript:
                atoms = atoms or [[self.text(""), None, None]]
                is_variable = span.superscript and len(span.text) == 1 and span.text.isalpha()
                script = self._letter(span.text) if is_variable else self.text(span.text)
                atoms[-1][1 if span.subscript else 2] = script
            elif span.italic and len(span.text) > 2 and span.text.isalpha():
                atoms.append([self.text(span.text, italic=True), None, None])
            elif span.italic:
                atoms += [
                    [self._letter(each), None, None] for each in re.findall(".[\u0300-\u036f]*", span.text)
                ]
            elif span.text == "'" and atoms:
                atoms[-1][0] = (atoms[-1][0] or Math()) + self.text("′")
            else:
                atoms.append([self.text(span.text.replace(" ", _HAIR_SPACE)), None, None])
        return joined(scripted(base or Math(), below, above) for base, below, above in atoms)

    def _letter(self, marked: str) -> Math:
        xml = f"<m:r>{_FONT}<m:t>{marked[0]}</m:t></m:r>"
        for mark in marked[1:]:
            accent = f'<m:accPr><m:chr m:val="{_ACCENTS.get(mark, mark)}"/></m:accPr>'
            xml = f"<m:acc>{accent}<m:e>{xml}</m:e></m:acc>"
        width = _WIDER * self._typeface.width([Span(marked[0], italic=True)]) + 0.12
        return Math(xml, width, _HALF_LINE + _SCRIPT_RISE * len(marked[1:]))


def _terms(row: RowNode) -> Iterator[tuple[Sign | None, Piece]]:
    """Parted at plus and minus where there are any, and else at each multiplication."""
    adds = any(isinstance(item, Sign) and item.text in ("+", "−") for item in row.items)
    sign: Sign | None = None
    term: list[Piece] = []
    for item in (*row.items, Sign("+")):
        if not isinstance(item, Sign) or (adds and item.text not in ("+", "−")):
            term.append(item)
            continue
        if term:
            yield sign, term[0] if len(term) == 1 else RowNode(tuple(term))
        sign, term = replace(item, text=item.text or "×"), []
