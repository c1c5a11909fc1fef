"""Native scatter charts, and the drawing that places them on a sheet."""

import math
from collections.abc import Sequence

from pyxl.excel.output.markup import DECLARATION, DRAWING, RELATIONSHIPS, address, escaped, on_sheet
from pyxl.excel.output.model import POINTS_PER_CHARACTER, AxisScale, ChartLine, Plot, Stroke, Words

_EMU_PER_POINT = 12_700
_NAMESPACES = f'xmlns:a="{DRAWING}/main" xmlns:c="{DRAWING}/chart" xmlns:r="{RELATIONSHIPS}"'
_UPRIGHT = '<a:bodyPr rot="-5400000" vert="horz"/>'
_LEVEL = '<a:bodyPr rot="0" vert="horz" wrap="none"/>'
_SMALL_TEXT = (
    '<c:txPr><a:bodyPr/><a:p><a:pPr><a:defRPr sz="900"/></a:pPr><a:endParaRPr lang="en-US"/></a:p></c:txPr>'
)
_NO_LINE = "<a:ln><a:noFill/></a:ln>"
_GRID, _FRAME, _AXIS = Stroke("E3E7EC", 0.5), Stroke("C9D1DB", 0.75), Stroke("7F7F7F", 0.75)


def drawing_xml(plots: Sequence[Plot], links: Sequence[str], widths: Sequence[float]) -> str:
    """Both corners are tied to cells, so a plot covers the same rows whatever the default font."""
    anchors = "".join(
        f"<xdr:twoCellAnchor><xdr:from>{_corner(plot.left, plot.top, widths)}</xdr:from>"
        f'<xdr:to>{_corner(plot.right, plot.bottom, widths)}</xdr:to><xdr:graphicFrame macro="">'
        f'<xdr:nvGraphicFramePr><xdr:cNvPr id="{number + 1}" name="pyxl {number}"'
        f' descr="{escaped(plot.description)}"/><xdr:cNvGraphicFramePr/></xdr:nvGraphicFramePr>'
        '<xdr:xfrm><a:off x="0" y="0"/><a:ext cx="0" cy="0"/></xdr:xfrm>'
        f'<a:graphic><a:graphicData uri="{DRAWING}/chart"><c:chart r:id="{link}"/></a:graphicData>'
        "</a:graphic></xdr:graphicFrame><xdr:clientData/></xdr:twoCellAnchor>"
        for number, (plot, link) in enumerate(zip(plots, links, strict=True), 1)
    )
    return (
        f'{DECLARATION}<xdr:wsDr xmlns:xdr="{DRAWING}/spreadsheetDrawing" {_NAMESPACES}>{anchors}</xdr:wsDr>'
    )


def _corner(across: float, row: int, widths: Sequence[float]) -> str:
    column = 0
    while column < len(widths) and across >= widths[column]:
        across -= widths[column]
        column += 1
    offset = round(across * POINTS_PER_CHARACTER * _EMU_PER_POINT)
    return (
        f"<xdr:col>{column}</xdr:col><xdr:colOff>{offset}</xdr:colOff>"
        f"<xdr:row>{row}</xdr:row><xdr:rowOff>0</xdr:rowOff>"
    )


def chart_xml(plot: Plot, data_sheet: str) -> str:
    title = _title(plot.title, 11, "<a:bodyPr/>") if plot.title else ""
    series = "".join(_series(index, line, data_sheet) for index, line in enumerate(plot.lines))
    return (
        f'{DECLARATION}<c:chartSpace {_NAMESPACES}><c:roundedCorners val="0"/><c:chart>{title}'
        f'<c:autoTitleDeleted val="{not title:d}"/><c:plotArea><c:layout/>'
        f'<c:scatterChart><c:scatterStyle val="lineMarker"/><c:varyColors val="0"/>{series}'
        '<c:axId val="1"/><c:axId val="2"/></c:scatterChart>'
        f"{_axis(plot.x, vertical=False)}{_axis(plot.y, vertical=True)}</c:plotArea>{_legend(plot.lines)}"
        '<c:plotVisOnly val="0"/><c:dispBlanksAs val="gap"/></c:chart>'
        f"<c:spPr>{_fill('FFFFFF')}{_outline(_FRAME)}</c:spPr></c:chartSpace>"
    )


def _series(index: int, line: ChartLine, data_sheet: str) -> str:
    marker = '<c:symbol val="none"/>'
    if line.stroke and line.stroke.marker != "none":
        paint = _fill(line.stroke.colour) if line.stroke.marker != "x" else "<a:noFill/>"
        edge = _outline(Stroke(line.stroke.colour, 0.75))
        marker = f'<c:symbol val="{line.stroke.marker}"/><c:size val="5"/><c:spPr>{paint}{edge}</c:spPr>'
    x, y = (
        f"<c:numRef><c:f>{escaped(on_sheet(data_sheet, address(area, '$')))}</c:f></c:numRef>"
        for area in (line.x, line.y)
    )
    return (
        f'<c:ser><c:idx val="{index}"/><c:order val="{index}"/>'
        f"<c:tx><c:v>{escaped(line.name[:255])}</c:v></c:tx>"
        f"<c:spPr>{_outline(line.stroke)}</c:spPr><c:marker>{marker}</c:marker>"
        f'{_labels(line)}<c:xVal>{x}</c:xVal><c:yVal>{y}</c:yVal><c:smooth val="0"/></c:ser>'
    )


def _labels(line: ChartLine) -> str:
    if not line.labels:
        return ""
    shown = f'<c:dLblPos val="{line.side}"/>' + "".join(
        f'<c:show{what} val="{what == "Val":d}"/>'
        for what in ("LegendKey", "Val", "CatName", "SerName", "Percent", "BubbleSize")
    )
    body = _UPRIGHT if line.upright else _LEVEL
    points = "".join(
        f'<c:dLbl><c:idx val="{index}"/>{_rich(words, 9, body)}{shown}</c:dLbl>'
        for index, words in enumerate(line.labels)
    )
    return f"<c:dLbls>{points}{_SMALL_TEXT.replace('<a:bodyPr/>', body)}{shown}</c:dLbls>"


def _axis(scale: AxisScale, vertical: bool) -> str:
    base, step, code = '<c:logBase val="10"/>', "", "General"
    if scale.step:
        digits = max(0, -math.floor(math.log10(scale.step) + 1e-9))
        base, step = "", f'<c:majorUnit val="{scale.step:.12g}"/>'
        code = "#,##0" + ("." + "0" * digits if digits else "")
    grid = f"<c:majorGridlines><c:spPr>{_outline(_GRID)}</c:spPr></c:majorGridlines>"
    if scale.label_room:
        # A scatter chart cannot name its ticks: blank numbers keep the room, and point labels fill it.
        blank = '"' + "\N{NO-BREAK SPACE}" * (min(2 * scale.label_room + 2, 60) if vertical else 1) + '"'
        code, grid = f"{blank};{blank}", ""
    return (
        f'<c:valAx><c:axId val="{1 + vertical}"/><c:scaling>{base}<c:orientation val="minMax"/>'
        f'<c:max val="{scale.high:.12g}"/><c:min val="{scale.low:.12g}"/></c:scaling><c:delete val="0"/>'
        f'<c:axPos val="{"l" if vertical else "b"}"/>{grid}'
        f"{_title(scale.title, 9, _UPRIGHT if vertical else '<a:bodyPr/>')}"
        f'<c:numFmt formatCode="{escaped(code)}" sourceLinked="0"/>'
        f'<c:majorTickMark val="{"none" if scale.label_room else "out"}"/><c:minorTickMark val="none"/>'
        f'<c:tickLblPos val="low"/><c:spPr>{_outline(_AXIS)}</c:spPr>{_SMALL_TEXT}'
        f'<c:crossAx val="{2 - vertical}"/><c:crosses val="min"/>'
        f'<c:crossBetween val="midCat"/>{step}</c:valAx>'
    )


def _legend(lines: Sequence[ChartLine]) -> str:
    if not any(line.in_legend for line in lines):
        return ""
    hidden = "".join(
        f'<c:legendEntry><c:idx val="{index}"/><c:delete val="1"/></c:legendEntry>'
        for index, line in enumerate(lines)
        if not line.in_legend
    )
    return f'<c:legend><c:legendPos val="b"/>{hidden}<c:overlay val="0"/>{_SMALL_TEXT}</c:legend>'


def _title(words: Words, size: int, body: str) -> str:
    return f'<c:title>{_rich(words, size, body)}<c:overlay val="0"/></c:title>'


def _rich(words: Words, size: int, body: str) -> str:
    runs = "".join(
        f'<a:r><a:rPr lang="en-US" sz="{size * 100}" b="{span.bold:d}" i="{span.italic:d}"'
        f' baseline="{30_000 * span.superscript - 25_000 * span.subscript}"/>'
        f"<a:t>{escaped(span.text)}</a:t></a:r>"
        for span in words.spans
    )
    return f"<c:tx><c:rich>{body}<a:p>{runs}</a:p></c:rich></c:tx>"


def _fill(colour: str) -> str:
    return f'<a:solidFill><a:srgbClr val="{colour}"/></a:solidFill>'


def _outline(stroke: Stroke | None) -> str:
    if stroke is None or not stroke.width:
        return _NO_LINE
    width = round(stroke.width * _EMU_PER_POINT)
    return f'<a:ln w="{width}">{_fill(stroke.colour)}<a:prstDash val="{stroke.dash}"/><a:round/></a:ln>'
