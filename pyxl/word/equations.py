"""A worked equation: broken into lines that fit, numbered at the right, with its clause below."""

from docx.oxml.ns import nsdecls

from pyxl.calc.layout import Worked, work_out
from pyxl.figures.page import Page
from pyxl.report.blocks import Equation
from pyxl.word import markup
from pyxl.word.captions import Captions
from pyxl.word.markup import KEEP_WITH_NEXT, paragraph, twips
from pyxl.word.omml import Math, Typesetter, joined, operator
from pyxl.word.pages import Passage
from pyxl.word.styles import Style, Styles
from pyxl.wording import Wording

# In units of the font size.
_NUMBER_WIDTH, _RUN_ON = 3.4, 2.5
# Small, so that few steps have to be broken.
_INDENT = 1.0
# LibreOffice draws every formula at this size, whatever the style says.
_LEAST_SIZE = 12.0
_SLACK = 1.5


class EquationWriter:
    def __init__(self, wording: Wording, styles: Styles, captions: Captions) -> None:
        self._styles, self._captions, self._setter = styles, captions, Typesetter(wording)
        self._size = max(_LEAST_SIZE, styles.size(Style.EQUATION))
        self._spacing = styles.spacing(Style.EQUATION)

    def write(self, equation: Equation, page: Page) -> Passage:
        style, clause = self._styles[Style.EQUATION], equation.quantity.clause
        keep = KEEP_WITH_NEXT if clause else ""
        room = page.width / self._size - _NUMBER_WIDTH
        lines, height, worked = "", _SLACK, work_out(equation.quantity)
        for indent, line in self._lines(worked, room - _INDENT):
            height += line.height * self._size + self._spacing
            formula = (
                f'<m:oMathPara {nsdecls("m")}><m:oMathParaPr><m:jc m:val="left"/></m:oMathParaPr>'
                f"<m:oMath>{line.xml}</m:oMath></m:oMathPara>"
            )
            lines += paragraph(
                style, formula, f'{keep}<w:ind w:left="{twips((_INDENT + indent) * self._size)}"/>'
            )
        number = paragraph(style, self._captions.mark(equation.key), f'{keep}<w:jc w:val="right"/>')
        # Beside a tab and a number Word would shrink the fractions, so the number has a cell of its own.
        widths = [twips(room * self._size), twips(_NUMBER_WIDTH * self._size)]
        # Word and LibreOffice set formulas differently; in a row with room to spare they agree on the pages.
        rows = markup.row("".join(map(markup.cell, widths, (lines, number))), height=height)
        if clause:
            source = paragraph(
                self._styles[Style.CLAUSE], self._captions.runs(self._captions.spans(clause.text))
            )
            rows += markup.row(markup.cell(sum(widths), source, '<w:gridSpan w:val="2"/>'))
        return Passage(markup.grid(widths, rows, padding=0) + markup.gap(4))

    def _lines(self, worked: Worked, room: float) -> list[tuple[float, Math]]:
        """Each with its indent. A step on a new line repeats the name, which lines up the equals signs."""
        name, equals = self._setter.set(worked.name), operator("=")
        result = self._setter.set(worked.result)
        if worked.unit:
            result += self._setter.text(worked.unit if worked.unit in "%°" else f" {worked.unit}")
        steps = [each for each in (worked.symbols, worked.numbers) if each is not None]
        whole = name + joined(equals + each for each in (*map(self._setter.set, steps), result))
        if whole.width <= room:
            return [(0.0, whole)]
        lines: list[tuple[float, Math]] = []
        run_on = min(name.width + equals.width, _RUN_ON)
        for step in steps:
            beside_name, whole = room - name.width - 2 * equals.width, self._setter.set(step)
            if lines and beside_name < whole.width <= room - 1.5 * equals.width:
                # Better whole without its name than broken. LibreOffice needs something before the sign.
                lines.append((0.0, self._setter.text(" ") + equals + whole))
                continue
            first, *rest = self._setter.lines(step, beside_name)
            lines += [(0.0, name + equals + first), *((run_on, each) for each in rest)]
        if lines and not lines[-1][0] and (ending := lines[-1][1] + equals + result).width <= room:
            return [*lines[:-1], (0.0, ending)]
        return [*lines, (0.0, name + equals + result)]
