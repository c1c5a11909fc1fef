"""One span under its dead load: wL²/8 against the end and midspan moments of the analysis."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import reduce
from operator import add

import numpy as np
import shapely
from shapely import LineString, Polygon

from pyxl.calc import Expr, Quantity, derive, given
from pyxl.project import geometry
from pyxl.project.geometry import TOUCHING, Segment
from pyxl.structure.elements import M3, MIDDLE
from pyxl.structure.loading import Patch
from pyxl.structure.members import Member
from pyxl.structure.model import Carrier, Model
from pyxl.structure.structure import Structure
from pyxl.studies.loads.gravity import GravityCase
from pyxl.studies.verification.comparison import EXACT, Comparison

_NEARLY = 1e-3
# In m: how far beside a beam its panel is looked for.
_BESIDE = 5 * TOUCHING


@dataclass(frozen=True)
class Side:
    """A rectangular panel beside the span: its width away from the span, and its dead load in kPa."""

    width: float
    load: float


@dataclass(frozen=True, eq=False)
class BeamStatics:
    """`slabs` are the equivalent uniform loads of the panels that differ, and `load` the whole.

    `from_analysis` is worked out too. `kept` is the share of its concrete that it has with no other member.
    """

    member: Member
    segment: Segment
    sides: Sequence[Side]
    line_load: float
    slabs: Sequence[Quantity]
    load: Quantity
    from_analysis: Quantity
    moment: Comparison
    kept: float


@dataclass(frozen=True, eq=False)
class _Span:
    carrier: Carrier
    sides: Sequence[Side]
    line_load: float


def beam_statics(
    structure: Structure, patches: Sequence[Patch], kept: Mapping[Member, float]
) -> BeamStatics | None:
    """On the lowest level that has a span whose load a hand can find: the most loaded, between columns if
    any."""
    model = structure.model

    def merit(span: _Span) -> tuple[bool, bool, float]:
        storey, segment = span.carrier.member.storey, span.carrier.segment
        start, end = model.frame.elements[span.carrier.element or 0].faces
        carried = sum(_equivalent(each, _length(segment), 1).value for each in span.sides)
        on_columns = all(model.column_under(storey, at) for at in segment)
        return abs(start - end) < _NEARLY, on_columns, round(carried * geometry.length(segment) ** 2, 3)

    for storey in range(len(model.building.storeys)):
        own = [each for each in patches if each.storey == storey and each.load[GravityCase.DEAD]]
        if spans := _plain_spans(model, storey, own):
            return _statics(structure, max(spans, key=merit), kept)
    return None


def _plain_spans(model: Model, storey: int, patches: Sequence[Patch]) -> list[_Span]:
    """Those with evenly loaded rectangles beside them, and no load on part of their length."""
    areas = [each for each in patches if each.footprint.area]
    if not areas:
        return []
    carriers = model.carriers[storey]
    panels = geometry.faces(each.segment for each in carriers)
    supports = shapely.STRtree(
        [
            *(LineString(each.segment) for each in carriers),
            *(shapely.Point(each.at) for each in model.building.columns if each.storey == storey),
        ]
    )
    # A stair spans one way, and so is no panel.
    stairs = shapely.union_all([each.footprint.buffer(-TOUCHING) for each in areas if each.reactions])
    loads = [None if stairs.intersects(each) else _even_load(each, areas, supports) for each in panels]
    tree, floor = shapely.STRtree(panels), shapely.union_all([each.footprint for each in areas])
    lines = [each for each in patches if not each.footprint.area]

    def sides(segment: Segment) -> list[Side] | None:
        (x, y), (dx, dy), run = (
            geometry.middle(segment),
            geometry.direction(segment),
            geometry.length(segment),
        )
        found = []
        for reach in (_BESIDE, -_BESIDE):
            inside = tree.query(shapely.Point(x - reach * dy, y + reach * dx), "within")
            if not len(inside):
                strip = LineString(segment).buffer(reach, single_sided=True)
                if floor.intersection(strip).area > _NEARLY * strip.area:
                    return None  # an overhang
                continue
            panel, load = panels[inside[0]], loads[inside[0]]
            along = [geometry.offsets(at, segment)[0] for at in panel.exterior.coords]
            if load is None or np.ptp(along) > run + TOUCHING:
                return None
            found += [Side(panel.area / run, load)] * bool(load)
        return found

    return [
        _Span(each, beside, load)
        for each in carriers
        if each.element is not None
        and (beside := sides(each.segment))
        and (load := _line_load(each.segment, lines)) is not None
    ]


def _even_load(panel: Polygon, areas: Sequence[Patch], supports: shapely.STRtree) -> float | None:
    """None unless it is a rectangle, held at its edges alone, with one load all over."""
    if panel.area < (1 - _NEARLY) * panel.minimum_rotated_rectangle.area:
        return None
    if len(supports.query(panel.buffer(-_BESIDE), "intersects")):
        return None
    covers = shapely.area(shapely.intersection([each.footprint for each in areas], panel)) / panel.area
    on_it = [(each, cover) for each, cover in zip(areas, covers, strict=True) if cover > _NEARLY]
    if any(each.trusses or cover < 1 - _NEARLY for each, cover in on_it):
        return None
    return float(sum(each.load[GravityCase.DEAD] for each, _ in on_it))


def _line_load(segment: Segment, lines: Sequence[Patch]) -> float | None:
    """None if a load stands on only a part of it."""
    line, total = LineString(segment), 0.0
    inner = shapely.buffer(line, TOUCHING, cap_style="flat")
    for each in lines:
        on_it = each.footprint.intersection(inner)
        if on_it.length > line.length - 2 * TOUCHING:
            total += float(each.load[GravityCase.DEAD])
        elif not on_it.is_empty and not shapely.MultiPoint(segment).buffer(_BESIDE).covers(on_it):
            return None
    return total


def _length(segment: Segment) -> Quantity:
    return given("l", geometry.length(segment), "m", 2)


def _equivalent(side: Side, span: Quantity, number: int) -> Quantity:
    """The uniform load with the same midspan moment as the panel's trapezoid, or its triangle."""
    load, width = given("q_D", side.load, "kN/m²", 2), given("b_t", side.width, "m", 2)
    formula = (
        load * width / 2 * (1 - width**2 / (3 * span**2))
        if side.width < span.value - _NEARLY
        else load * span / 3
    )
    return derive(f"w_p{number}", formula, "kN/m", 2)


def _statics(structure: Structure, span: _Span, kept: Mapping[Member, float]) -> BeamStatics:
    member, length = span.carrier.member, _length(span.carrier.segment)
    alike = len({(round(each.width, 3), round(each.load, 3)) for each in span.sides}) == 1
    slabs = [_equivalent(each, length, number) for number, each in enumerate(span.sides[: 2 - alike], 1)]
    carried = [2 * slabs[0]] if len(slabs) < len(span.sides) else slabs
    area = given("A_bm", member.section.properties.area * kept.get(member, 1.0), "m²", 4)
    terms: list[Expr] = [given("γ_m", member.section.material.unit_weight, "kN/m³", 1) * area, *carried]
    terms += [given("w_l", span.line_load, "kN/m", 2)] * bool(span.line_load)
    load = derive("w_D", reduce(add, terms), "kN/m", 2)
    moments = structure.gravity.forces[span.carrier.element, :, M3, GravityCase.DEAD]
    stations = structure.solver.elements.stations[span.carrier.element]
    # Unequal joints put the middle station beside the middle of the span.
    near = slice(MIDDLE - 1, MIDDLE + 2)
    at_middle = np.polyval(np.polyfit(stations[near] - stations[-1] / 2, moments[near], 2), 0.0)
    first, last, middle = (
        given(name, each, "kN·m", 2)
        for name, each in (("M_i", moments[0]), ("M_j", moments[-1]), ("M_m", at_middle))
    )
    from_analysis = derive("M_ss,a", middle - (first + last) / 2, "kN·m", 2)
    hand = derive("M_ss", load * length**2 / 8, "kN·m", 2)
    moment = Comparison(hand, from_analysis.value, EXACT)
    return BeamStatics(
        member,
        span.carrier.segment,
        span.sides,
        span.line_load,
        slabs,
        load,
        from_analysis,
        moment,
        kept.get(member, 1.0),
    )
