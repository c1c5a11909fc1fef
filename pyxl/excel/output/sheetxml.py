"""A sheet's XML. Rows are joined as strings: a tree of a million cells is too slow."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cache, partial
from itertools import chain, groupby, islice

from pyxl.excel.output.look import FONT
from pyxl.excel.output.markup import DECLARATION, MAIN, RELATIONSHIPS, address, column_letters, escaped
from pyxl.excel.output.model import ROW_HEIGHT, Area, CellStyle, ResultSheet, Value, Words
from pyxl.report.frames import each_once, float_texts

_LONGEST_TEXT = 32_767
_MOST_PAGE_BREAKS = 1023
# Rows of one length are written column by column, where there are enough of them.
_LONG_RUN, _ROWS_AT_ONCE = 500, 10_000
# Excel reads _x0041_ as the letter A.
_LOOKS_ENCODED = re.compile("_(?=x[0-9A-Fa-f]{4}_)")


def sheet_xml(
    sheet: ResultSheet,
    styles: Mapping[CellStyle, int],
    *,
    code_name: str | None,
    selected: bool,
    drawing: str | None,
) -> bytes:
    """`drawing` is the id of the relationship to the sheet's plots."""
    code = f' codeName="{escaped(code_name)}"' if code_name else ""
    selection = ' tabSelected="1"' * selected
    columns = "".join(
        f'<col min="{number}" max="{number}" width="{width:g}" customWidth="1"/>'
        for number, width in enumerate(sheet.widths, 1)
    )
    merges = "".join(f'<mergeCell ref="{address(area)}"/>' for area in sheet.merges)
    extent = address(Area(0, 0, len(sheet.rows) - 1, len(sheet.widths) - 1))
    opening = [
        f'{DECLARATION}<worksheet xmlns="{MAIN}" xmlns:r="{RELATIONSHIPS}">',
        f'<sheetPr{code}><tabColor rgb="FF{sheet.tab}"/><pageSetUpPr fitToPage="{sheet.fit_to_width:d}"/>',
        f'</sheetPr><dimension ref="{extent}"/>',
        f'<sheetViews><sheetView showGridLines="0"{selection} workbookViewId="0">{_pane(sheet)}</sheetView>',
        f'</sheetViews><sheetFormatPr defaultRowHeight="{ROW_HEIGHT:g}" customHeight="1"/>',
        f"<cols>{columns}</cols><sheetData>",
    ]
    closing = [
        "</sheetData>",
        f'<autoFilter ref="{address(sheet.filter)}"/>' if sheet.filter else "",
        f'<mergeCells count="{len(sheet.merges)}">{merges}</mergeCells>' if merges else "",
        _print_set_up(sheet),
        # A storey named 1 is text on purpose, and needs no green triangle.
        f'<ignoredErrors><ignoredError sqref="{extent}" numberStoredAsText="1"/></ignoredErrors>',
        f'<drawing r:id="{drawing}"/>' if drawing else "",
        "</worksheet>",
    ]
    return b"".join(each.encode() for each in chain(opening, _rows(sheet, styles), closing))


def _pane(sheet: ResultSheet) -> str:
    if not sheet.header:
        return ""
    rows = sheet.header.stop
    return f'<pane ySplit="{rows}" topLeftCell="A{rows + 1}" activePane="bottomLeft" state="frozen"/>'


def _print_set_up(sheet: ResultSheet) -> str:
    orientation = "landscape" if sheet.landscape else "portrait"
    rows = sheet.page_breaks[:_MOST_PAGE_BREAKS]
    breaks = "".join(f'<brk id="{row}" max="16383" man="1"/>' for row in rows)
    return (
        '<pageMargins left="0.5" right="0.5" top="0.75" bottom="0.75" header="0.3" footer="0.3"/>'
        f'<pageSetup paperSize="9" fitToHeight="0" orientation="{orientation}"/>'
        "<headerFooter><oddFooter>&amp;L&amp;A&amp;R&amp;P / &amp;N</oddFooter></headerFooter>"
    ) + (
        f'<rowBreaks count="{len(rows)}" manualBreakCount="{len(rows)}">{breaks}</rowBreaks>' if rows else ""
    )


def _rows(sheet: ResultSheet, styles: Mapping[CellStyle, int]) -> Iterator[str]:
    letters = [column_letters(column) for column in range(len(sheet.widths))]
    inline, done = cache(_inline_string), 0

    def ending(value: Value, style: CellStyle) -> str:
        """A cell after its address."""
        if isinstance(value, Words):
            return f' s="{styles[style]}" t="inlineStr">{inline(value, style)}</c>'
        return f' s="{styles[style]}"/>' if value is None else f' s="{styles[style]}"><v>{value!r}</v></c>'

    def column(values: Sequence[Value], looks: Sequence[CellStyle]) -> Iterable[str]:
        if looks.count(looks[0]) < len(looks):
            numbers = each_once(styles.__getitem__, looks)
            return [
                f' s="{number}"><v>{each!r}</v></c>' if type(each) in (float, int) else ending(each, look)
                for each, look, number in zip(values, looks, numbers, strict=True)
            ]
        if set(map(type, values)) == {float}:
            opening = f' s="{styles[looks[0]]}"><v>'
            return [f"{opening}{each}</v></c>" for each in float_texts(values)]
        return each_once(partial(ending, style=looks[0]), values)

    for width, group in groupby(sheet.rows, lambda row: len(row.values)):
        while rows := list(islice(group, _ROWS_AT_ONCE)):
            numbers, done = range(done + 1, done + 1 + len(rows)), done + len(rows)
            opening = [
                f'<row r="{number}" ht="{row.height:g}" customHeight="1">'
                for number, row in zip(numbers, rows, strict=True)
            ]
            if len(rows) >= _LONG_RUN and 0 < width <= len(letters):
                # A cell that follows its neighbour needs no address.
                columns = map(
                    column,
                    zip(*(row.values for row in rows), strict=True),
                    zip(*(row.styles for row in rows), strict=True),
                )
                yield "</row>".join(map("<c".join, zip(opening, *columns, strict=True))) + "</row>"
                continue
            for start, number, row in zip(opening, numbers, rows, strict=True):
                cells = zip(letters, row.values, row.styles, strict=False)
                shown = (
                    f'<c r="{letter}{number}"{ending(value, style)}'
                    for letter, value, style in cells
                    if value is not None or style.rule or style.fill
                )
                yield start + "".join(shown) + "</row>"


def _inline_string(words: Words, style: CellStyle) -> str:
    plain = words.plain
    if len(plain) > _LONGEST_TEXT:
        return f"<is>{_text(plain[: _LONGEST_TEXT - 1] + '…')}</is>"
    if not any(span.italic or span.bold or span.subscript or span.superscript for span in words.spans):
        return f"<is>{_text(plain)}</is>"
    runs = []
    for form, spans in groupby((span for span in words.spans if span.text), lambda s: replace(s, text="")):
        # A run inherits nothing from its cell.
        face = "<b/>" * (form.bold or style.bold) + "<i/>" * (form.italic or style.italic)
        if form.subscript or form.superscript:
            face += f'<vertAlign val="{"subscript" if form.subscript else "superscript"}"/>'
        face += f'<sz val="{style.size}"/><color rgb="FF{style.colour}"/><rFont val="{FONT}"/>'
        runs.append(f"<r><rPr>{face}</rPr>{_text(''.join(span.text for span in spans))}</r>")
    return f"<is>{''.join(runs)}</is>"


def _text(text: str) -> str:
    return f'<t xml:space="preserve">{escaped(_LOOKS_ENCODED.sub("_x005F_", text))}</t>'
