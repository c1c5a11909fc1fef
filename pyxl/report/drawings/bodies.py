"""The old members on which the details of strengthening are drawn. Lengths are in mm."""

import math
from collections.abc import Callable, Sequence
from itertools import pairwise

from pyxl.codes.sni2847.thickness import CANTILEVER
from pyxl.project.building import Building
from pyxl.report.drawings.sketch import break_line, circle, concrete, dot
from pyxl.report.figures import Dimension, Pen, Point, Shape
from pyxl.report.views import rectangle
from pyxl.studies.members.beam_checks import BeamCheck
from pyxl.studies.members.column_checks import ColumnCheck
from pyxl.studies.members.design_model import NO_COLUMN
from pyxl.studies.retrofit.remedy import Repair
from pyxl.wording import Text, say

# How far a member that goes on is drawn.
STUB = 300.0
_STEPS = 5


def filled(pen: Pen, west: float, south: float, east: float, north: float) -> Shape:
    return Shape(pen, rectangle(west, south, east, north), True)


def chain(points: Sequence[Point], offset: float) -> list[Dimension]:
    return [Dimension(a, b, offset) for a, b in pairwise(points) if abs(a[0] - b[0]) + abs(a[1] - b[1]) > 1]


def is_tip(beam: BeamCheck, row: int, end: int) -> bool:
    return bool(beam.demands.support[row] == CANTILEVER and not beam.demands.built_in[row, end])


def support_length(beam: BeamCheck, row: int, end: int) -> float:
    side = float(beam.demands.columns[row, end, 0])
    return side if side < NO_COLUMN else STUB


def is_at_edge(beam: BeamCheck, row: int) -> bool:
    return bool((beam.demands.gaps[row] > 0).sum() == 1)


def beam_side(beam: BeamCheck, row: int, is_roof: bool = False) -> list[Shape]:
    """From the face of one support to the other, with its soffit at y = 0."""
    span, depth, slab = float(beam.demands.span[row]), beam.shape.depth, float(beam.demands.slab[row])
    outlines, breaks = [rectangle(0, 0, span, depth)], []
    for end, (start, sense) in enumerate(((0.0, -1), (span, 1))):
        if is_tip(beam, row, end):
            continue
        far = start + sense * support_length(beam, row, end)
        beyond = STUB * (beam.demands.columns[row, end, 0] < NO_COLUMN)
        outlines.append(rectangle(min(start, far), -beyond, max(start, far), depth + beyond * (not is_roof)))
        ends = (
            [((start, y), (far, y)) for y in (-beyond, depth + beyond)[: 2 - is_roof]]
            if beyond
            else [((far, 0.0), (far, depth))]
        )
        breaks += [break_line(*each) for each in ends]
    soffit = [Shape(Pen.HIDDEN, [(0, depth - slab), (span, depth - slab)])] * bool(slab)
    return [*concrete(*outlines), *soffit, *breaks]


def beam_cut(beam: BeamCheck, row: int, reach: float = STUB, zone: str = "") -> list[Shape]:
    """With its slab and the old bars of a zone, or else of a support, from x = 0 at its west face."""
    width, depth, slab = beam.shape.width, beam.shape.depth, float(beam.demands.slab[row])
    west = 0.0 if is_at_edge(beam, row) else -reach
    flange = [rectangle(west, depth - slab, width + reach, depth)] * bool(slab)
    breaks = [break_line((x, depth - slab), (x, depth)) for x in (west, width + reach) if slab and x]
    bars = (
        dot(
            width / 2 + (k - (layer.bars.count - 1) / 2) * layer.pitch,
            depth - layer.inset if face == "top" else layer.inset,
            layer.bars.size.diameter,
        )
        for face, layers in beam.layers[zone or beam.end_zones[0]].items()
        for layer in layers
        for k in range(layer.bars.count)
    )
    return [*concrete(rectangle(0, 0, width, depth), *flange), *breaks, *bars]


def column_side(column: ColumnCheck, row: int) -> tuple[list[Shape], float, float]:
    """From the floor at y = 0, about x = 0; with the heights of the beams' soffit and of the floor above."""
    half, top = column.shape.width / 2, float(column.demands.height[row])
    clear, reach = top - max(float(column.demands.head.height[row].max()), STUB), half + 1.5 * STUB
    outlines = (
        rectangle(-half, 0, half, top + STUB),
        rectangle(-reach, clear, reach, top),
        rectangle(-reach, -STUB, reach, 0),
    )
    breaks = [
        break_line((x, low), (x, high)) for x in (-reach, reach) for low, high in ((clear, top), (-STUB, 0.0))
    ]
    return [*concrete(*outlines), *breaks, break_line((-half, top + STUB), (half, top + STUB))], clear, top


def outline(column: ColumnCheck, more: float = 0.0) -> list[Point]:
    x, y = column.shape.width / 2 + more, column.shape.depth / 2 + more
    return circle(0, 0, 2 * x, 48) if column.shape.circular else rectangle(-x, -y, x, y)


def column_cut(column: ColumnCheck) -> list[Shape]:
    """With its old bars, about its centre."""
    body = Shape(Pen.CONCRETE, outline(column), True, round=column.shape.circular)
    return [body, *(dot(x, y, column.bar.value) for x, y in column.cage.points)]


def sides(west: float, south: float, east: float, north: float, offset: float = 90.0) -> list[Dimension]:
    return [Dimension((west, south), (east, south), -offset), Dimension((west, south), (west, north), offset)]


def measured(key: str, length: float) -> Text:
    return say(f"retrofit.drawing.{key}", length=f"{length:.0f}")


def flight(repair: Repair, building: Building) -> tuple[list[Shape], Callable[[float], list[Point]]]:
    """Some steps of a stair, and what gives the line that lies so far above its soffit."""
    centre = repair.member.outline.representative_point()
    stair = next(
        each
        for each in building.stairs
        if each.storey == repair.member.storey and each.outline.contains(centre)
    )
    going, riser, waist = (1e3 * each for each in (stair.going, stair.riser, stair.waist))
    upright = math.hypot(going, riser) / going

    def line(above: float) -> list[Point]:
        return [(k * going, k * riser + (above - waist) * upright) for k in (0, _STEPS)]

    steps = [(k * going, (k + rise) * riser) for k in range(_STEPS) for rise in (0, 1)]
    top = (_STEPS * going, _STEPS * riser)
    ends = [break_line(line(0)[0], steps[1]), break_line(line(0)[1], top)]
    return [Shape(Pen.CONCRETE, [*steps, top, *line(0)[::-1]], True), *ends], line
