"""Where the FRP goes, and the braces."""

from collections.abc import Iterator

import numpy as np

from pyxl.calc.units import MM_PER_M
from pyxl.project.geometry import length
from pyxl.project.sections import Section
from pyxl.report.drawings.sketch import dimensioned, sheets
from pyxl.report.figures import Dimension, Drawing, Label, Pen, Point, Shape, View
from pyxl.report.members.pictures import circle
from pyxl.report.strengthening.frp import described, purpose
from pyxl.report.topics.building import size_of
from pyxl.report.views import rectangle
from pyxl.structure.model import Model
from pyxl.studies.frp.layouts import Measure, Repair
from pyxl.studies.members.design_member import type_name
from pyxl.studies.members.findings import Findings
from pyxl.wording import Text, say

# The length of member drawn, and how far a sheet is drawn off the concrete so that it shows.
_STRETCH, _PROUD = 2000.0, 18.0


def frp_drawings(found: Findings) -> Iterator[Drawing]:
    alike: dict[object, tuple[Repair, Measure]] = {}
    for repair in found.repairs:
        for measure in repair.measures:
            alike.setdefault(
                (repair.member.kind, repair.member.name, measure.use, measure.place, measure.layout),
                (repair, measure),
            )
    views = [_frp(*each) for each in alike.values()]
    return sheets(
        "frp_detail", views, 2, 4, say("drawing.frp_note", radius=found.project.strengthening.corner_radius)
    )


def _frp(repair: Repair, measure: Measure) -> View:
    """A stretch of the face that takes the sheets and, for a beam or column, its cross-section."""
    kind, layout = repair.member.kind, measure.layout
    name = say("frp.of_type", kind=say(f"model.kind.{kind}"), name=type_name(repair.member))
    shape = repair.after.check.shape if kind in ("beam", "column") else None
    lengthwise = kind == "beam" and measure.use == "flexure"
    height = (shape.width if lengthwise else shape.depth) if shape else 800.0
    shapes = [Shape(Pen.CONCRETE, rectangle(0, 0, _STRETCH, height), True)]
    if lengthwise:
        low, high = (height - layout.width) / 2, (height + layout.width) / 2
        shapes.append(Shape(Pen.FRP, rectangle(0, low, _STRETCH, high), True))
        dimensions = [Dimension((0, low), (0, high), 150)]
    else:
        starts = np.arange(0, max(_STRETCH - layout.width, 0) + 1, layout.spacing).tolist()
        shapes += [
            Shape(Pen.FRP, rectangle(x, 0, min(x + layout.width, _STRETCH), height), True) for x in starts
        ]
        dimensions = [Dimension((0, height), (layout.spacing, height), 120)] * (layout.spacing > layout.width)
    if shape:
        west = _STRETCH + 250
        east, top = west + shape.width, shape.depth
        outline = (
            circle(west + top / 2, top / 2, top, 48) if shape.circular else rectangle(west, 0, east, top)
        )
        shapes.append(Shape(Pen.CONCRETE, outline, True, round=shape.circular))
        lines = (
            [circle(west + top / 2, top / 2, top + 2 * _PROUD, 48)]
            if shape.circular
            else _round_section(measure, lengthwise, west, east, top)
        )
        shapes += [Shape(Pen.FRP, each) for each in lines]
        dimensions.append(Dimension((east, 0), (east, top), -260))
    title = say("closing.fails", subject=name, finding=purpose(measure))
    return View(
        title, shapes, [Label(described(measure, kind), (0.6 * _STRETCH, -_PROUD), side=(0, -1))], dimensions
    )


def _round_section(
    measure: Measure, lengthwise: bool, west: float, east: float, top: float
) -> list[list[Point]]:
    if lengthwise:
        y = top + _PROUD if "top" in measure.place else -_PROUD
        middle = (west + east) / 2
        half = measure.layout.width / 2
        return [[(middle - half, y), (middle + half, y)]]
    south_west, south_east, north_east, north_west = rectangle(
        west - _PROUD, -_PROUD, east + _PROUD, top + _PROUD
    )
    if measure.layout.scheme == "sides":
        return [[north_west, south_west], [north_east, south_east]]
    return [[north_west, south_west, south_east, north_east, *[north_west] * (measure.layout.scheme != "u")]]


def brace_drawings(model: Model) -> Iterator[Drawing]:
    building, bays, sections = model.building, dict[Section, Point](), {}
    for member in (each for each in model.members if each.kind == "brace"):
        size = (
            length(member.segment) * MM_PER_M,
            building.storeys[member.storey].height * MM_PER_M,
        )
        bays[member.section] = max(bays.get(member.section, size), size)
        sections[member.section] = say("drawing.type", name=member.section.name, size=size_of(member.section))
    yield from sheets(
        "brace_detail",
        [_bay(sections[each], *size) for each, size in bays.items()],
        2,
        3,
        say("drawing.brace_note"),
    )
    yield from sheets(
        "brace_profile", [dimensioned(_profile(sections[each], each)) for each in bays if each.width], 3, 2
    )


def _bay(title: Text, width: float, height: float) -> View:
    step = 0.08 * width
    shapes = [
        Shape(Pen.BEAM, [*rectangle(0, 0, width, height), (0, 0)]),
        Shape(Pen.BRACE, [(0, 0), (width, height)]),
        Shape(Pen.BRACE, [(width, 0), (0, height)]),
    ]
    labels = [
        Label(say("drawing.diagonal", length=float(np.hypot(width, height))), (width / 2, 0), side=(0, -1))
    ]
    return View(
        title,
        shapes,
        labels,
        [Dimension((0, height), (width, height), step), Dimension((0, 0), (0, height), step)],
    )


def _profile(title: Text, section: Section) -> View:
    x, y, web, flange = (
        MM_PER_M * each for each in (section.width / 2, section.depth / 2, section.web, section.flange)
    )
    if section.shape == "i":
        half = [
            (x, -y),
            (x, flange - y),
            (web / 2, flange - y),
            (web / 2, y - flange),
            (x, y - flange),
            (x, y),
        ]
        return View(title, [Shape(Pen.CONCRETE, [*half, *((-u, v) for u, v in half[::-1])], True)])
    if section.shape in ("circle", "pipe"):
        outlines = [circle(0, 0, 2 * (y - inset), 48) for inset in dict.fromkeys((0, web))]
    else:
        outlines = [rectangle(u - x, v - y, x - u, y - v) for u, v in dict.fromkeys(((0, 0), (web, flange)))]
    return View(
        title,
        [
            Shape(pen, each, True, round=len(each) > 4)
            for pen, each in zip((Pen.CONCRETE, Pen.VOID), outlines, strict=False)
        ],
    )
