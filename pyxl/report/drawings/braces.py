"""The braces."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from pyxl.calc.units import MM_PER_M
from pyxl.project.sections import Section
from pyxl.report import views
from pyxl.report.drawings.sketch import circle, dimensioned, sheets
from pyxl.report.figures import Dimension, Drawing, Label, LabelKind, Pen, Shape, View
from pyxl.report.frame_lines import FrameLine, frame_lines
from pyxl.report.parts import series
from pyxl.report.topics.building import size_of
from pyxl.report.views import rectangle
from pyxl.structure.members import Member
from pyxl.structure.model import Model
from pyxl.studies.members.gussets import gusset_marks
from pyxl.studies.members.study import MemberResults
from pyxl.wording import Text, say

# Along a diagonal from its end, as shares of it: where the gusset's mark stands.
_FROM_END = 0.25


def brace_drawings(model: Model, members: MemberResults | None) -> Iterator[Drawing]:
    """Each distinct braced frame, with the type of every brace and gusset."""
    marks, frames = gusset_marks(members) if members else {}, defaultdict[object, list[FrameLine]](list)
    for line in frame_lines(model):
        if braces := [each for each in line.members if each.kind == "brace"]:
            own = (
                (
                    each.storey,
                    *(round(line.along(at), 3) for at in (each.start, each.end)),
                    each.section,
                    marks.get(each),
                )
                for each in braces
            )
            frames[line.axis, frozenset(own)].append(line)
    sections = {
        each.section: say("drawing.type", name=each.section.name, size=size_of(each.section))
        for each in model.of_kind("brace")
    }
    drawn = [_frame(model, lines, marks) for lines in frames.values()]
    is_tall = any(np.diff(np.ptp(np.vstack([e.points for e in each.shapes]), axis=0)) > 0 for each in drawn)
    notes = [*sections.values(), *[say("drawing.gusset_marks")] * bool(marks)]
    yield from sheets("brace_detail", drawn, 1 if is_tall else 2, 1, *notes)
    profiles = [dimensioned(_profile(title, each)) for each, title in sections.items() if each.width]
    # The notes of the elevations give their sizes.
    yield from (replace(each, is_printed=False) for each in sheets("brace_profile", profiles, 3, 2))


def _frame(model: Model, lines: Sequence[FrameLine], marks: Mapping[Member, tuple[str, str]]) -> View:
    """The braced bays of the first line, by their centre lines."""
    line, levels = lines[0], model.building.levels
    braces = [each for each in line.members if each.kind == "brace"]
    posts = sorted({round(line.along(at), 6) for each in braces for at in each.segment})
    step = max(0.03 * max(posts[-1] - posts[0], levels[-1]), 0.5)
    shapes, labels = list[Shape](), list[Label]()
    for brace in braces:
        (start, end), (low, high) = (
            map(line.along, (brace.start, brace.end)),
            levels[brace.storey : brace.storey + 2],
        )
        shapes.append(Shape(Pen.STEEL, [(start, low), (end, high)]))
        for mark, share, side in zip(marks.get(brace, ()), (_FROM_END, 1 - _FROM_END), (1, -1), strict=False):
            # In the angle between the diagonal and its beam.
            at = start + share * (end - start), low if side > 0 else high
            labels += [Label(mark, at, LabelKind.VALUE, (side * int(np.sign(end - start)), side))] * bool(
                mark
            )
        if start < end:
            shapes.append(Shape(Pen.BEAM, [*rectangle(start, low, end, high), (start, low)]))
            labels.append(
                Label(brace.section.name, (start + 0.06 * (end - start), (low + high) / 2), side=(1, 0))
            )
    for name in (
        each for each in line.marks(model.building.grid) if each.name and round(each.at, 6) in posts
    ):
        shapes.append(Shape(Pen.GRID, [(name.at, -step), (name.at, levels[-1])]))
        labels.append(Label(name.name, (name.at, -step), LabelKind.BUBBLE, (0, -1)))
    labels += views.level_marks(model.building, posts[-1] + step / 2)
    widths = [Dimension((a, levels[-1]), (b, levels[-1]), step) for a, b in pairwise(posts)]
    title = say("drawing.lines", lines=series([each.name for each in lines]))
    return View(title, shapes, labels, widths, MM_PER_M)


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
