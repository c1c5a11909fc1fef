"""What each variant changes: its cells, its members, and its picture."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from pyxl.calc.units import MM_PER_M
from pyxl.project.building import Building
from pyxl.project.differences import UNITS, Difference, Make, counterparts
from pyxl.project.geometry import TOUCHING, direction, length, outline_points, shared_length
from pyxl.project.project import Change
from pyxl.report import plans, views
from pyxl.report.blocks import Block, Heading, Items, Table
from pyxl.report.figures import Drawing, Pen, Shape, View
from pyxl.report.frame_lines import line_of
from pyxl.report.parts import field, printed_if, referring, storey_range, table, text
from pyxl.report.storeys import storeys_named
from pyxl.report.topics.building import size_of
from pyxl.report.variants.answer import subject_names
from pyxl.structure.members import Member
from pyxl.structure.model import Model
from pyxl.studies.members.design_member import UPRIGHT
from pyxl.studies.variants import Candidate
from pyxl.wording import Message, Number, Ref, Text, say

_FRAME_PENS = (Pen.BEAM, Pen.SECONDARY_BEAM, Pen.COLUMN, Pen.WALL, Pen.BRACE)


def opening_blocks(found: list[Candidate]) -> Iterator[Block]:
    yield Heading(say("variants.layouts_title"))
    yield text(say("variants.studied", names=[each.name for each in found[1:]]), *_motions(found))


def members_among(model: Model, found: Sequence[Difference]) -> list[Member]:
    """Those of the model that lie in these differences."""
    items = defaultdict(list)
    for each in found:
        for item in each.items:
            items[each.kind, item.storey].append(item)
    return [
        member
        for member in model.members
        if any(
            math.dist(member.start, item.at) < TOUCHING
            if member.kind == "column"
            else shared_length(member.segment, item.segment)
            for item in items[member.kind, member.storey]
        )
    ]


def _motions(found: list[Candidate]) -> Iterator[Message]:
    suites = [(each.name, each.results.history.suite) for each in found if each.results.history]
    if suites:
        first = suites[0][1]
        own = [name for name, suite in suites if suite.pairs is not first.pairs]
        key = "variants.own_motions" if own else "variants.same_motions"
        yield say(key, start=first.span[0], end=first.span[1], names=own)


def layout_blocks(base: Candidate, variant: Candidate, prefix: str) -> Iterator[Block]:
    name, model = variant.name, variant.results.solved.gravity.model
    tables = [_cells(variant, prefix)] if variant.changes else []
    tables += [_members(base.results.project.building, variant, prefix)] if variant.differences else []
    figures = [_in_space(base, variant, f"{prefix}view_3d"), *_flat(model, variant, prefix)]
    yield Heading(say("variants.changes_title"))
    yield text(
        say("variants.about", name=name, subjects=subject_names(variant.subjects))
        if variant.subjects
        else say("variants.unchanged", name=name),
        say("variants.cells", table=Ref(tables[0].key)) if variant.changes else None,
        say("variants.members", table=Ref(tables[-1].key)) if variant.differences else None,
        *_placed(variant),
        say("variants.shown", figures=referring([each.key for each in figures])),
        say("variants.own_types") if variant.results.members and variant.differences else None,
    )
    yield from tables
    yield from figures
    known = {each.what for each in base.results.warnings}
    if cautions := [each.what for each in variant.results.warnings if each.what not in known]:
        yield text(say("variants.cautions", name=name))
        yield Items(cautions)


def _placed(variant: Candidate) -> Iterator[Message]:
    """Where new walls or braces stand, in the lowest storey that has them."""
    model = variant.results.solved.gravity.model
    for kind in ("wall", "brace"):
        added = [each for each in variant.differences if each.kind == kind and each.after and not each.before]
        members = members_among(model, added)
        lowest = min((each.storey for each in members), default=0)
        # The two diagonals of a panel share one place.
        if segments := sorted({(min(e.segment), max(e.segment)) for e in members if e.storey == lowest}):
            along_x = sum(abs(direction(each)[0]) >= abs(direction(each)[1]) for each in segments)
            yield say(
                "variants.placed",
                storey=model.building.storey_label(lowest, brief=True),
                kind=say(f"model.resisting.{kind}"),
                count=len(segments),
                x=int(along_x),
                y=len(segments) - int(along_x),
                length=sum(map(length, segments)),
            )


def _caption(key: str, variant: Candidate, **values: object) -> Message:
    return say("variants.of", text=say(f"caption.{key}", **values), name=variant.name)


def _cells(variant: Candidate, prefix: str) -> Table:
    def after(change: Change) -> Text | None:
        return say("variants.row_removed") if change.action == "remove" else change.after

    changes = variant.changes
    has_rows = any(each.row for each in changes)
    return table(
        f"{prefix}changes",
        printed_if(has_rows, field("input", [say(f"workbook.sheet.{each.sheet}.title") for each in changes])),
        printed_if(has_rows, field("input_row", [each.row for each in changes])),
        field("parameter", [say(f"workbook.field.{each.field}") if each.field else None for each in changes]),
        field("before", [each.before for each in changes], label=say("variants.base")),
        field("after", map(after, changes), label=say("column.variant")),
        caption=_caption("variant_changes", variant),
    )


def _described(make: Make | None) -> Text | None:
    if make is None:
        return None
    size = (
        say("variants.make.section", name=make.section.name, size=size_of(make.section))
        if make.section
        else say("model.thick", size=(make.thickness or 0.0) * MM_PER_M)
    )
    size = say("variants.make.turned", size=size, angle=round(make.angle, 1)) if make.angle else size
    size = say("variants.make.pinned", size=size) if make.pinned else size
    return say(
        "variants.make.whole",
        size=size,
        material=make.material.name,
        strength=round(make.material.strength, 1),
    )


def _members(base: Building, variant: Candidate, prefix: str) -> Table:
    def amount(each: Difference) -> Text:
        unit = UNITS[each.kind]
        number = Number(each.amount, 1 if unit else 0)
        return (
            say("variants.bays", count=number)
            if each.kind == "brace"
            else say("workbook.amount", value=number, unit=f" {unit}".rstrip())
        )

    found, own = variant.differences, variant.results.project.building
    storeys = [
        storey_range(own if each.after else base, (item.storey for item in each.items)) for each in found
    ]
    places = [
        storeys_named(own if each.after else base, (item.storey for item in each.items))
        if each.kind in UPRIGHT
        else floors
        for each, floors in zip(found, storeys, strict=True)
    ]
    return table(
        f"{prefix}differences",
        field(
            "member", [say(f"variants.{each.action}", kind=say(f"model.kind.{each.kind}")) for each in found]
        ),
        replace(field("storeys", storeys), printed=[field("storeys", places, label=say("model.place"))]),
        field("before", [_described(each.before) for each in found], label=say("variants.base")),
        field("after", [_described(each.after) for each in found], label=say("column.variant")),
        field("count", map(amount, found)),
        caption=_caption("variant_differences", variant),
        note=say("variants.sizes_note"),
    )


def _marked(
    model: Model, found: Sequence[Difference], pen: Pen, building: Building, storeys: Mapping[int, int]
) -> Iterator[Shape]:
    """The model's members and floors, at their `storeys` in the `building`.

    A storey that is gone has none.
    """
    for item in (item for each in found if UNITS[each.kind] == "m²" for item in each.items):
        if item.storey in storeys:
            top = building.levels[storeys[item.storey] + 1]
            yield Shape(pen, [views.projected(x, y, top) for x, y in outline_points(item.outline)], True)
    members = (each for each in members_among(model, found) if each.storey in storeys)
    yield from views.in_three_dimensions(
        building, (replace(e, storey=storeys[e.storey]) for e in members), pen
    )


def _in_space(base: Candidate, variant: Candidate, key: str) -> Drawing:
    """What differs is drawn last, so that it shows through the floors."""
    old, new = (each.results.solved.gravity.model for each in (base, variant))
    building = new.building
    own = [each for each in variant.differences if each.after]
    # A new material would colour the whole building, and hide any other change.
    shaped = [
        each for each in own if not (each.before and each.after and each.before.is_shaped_as(each.after))
    ]
    changed = list(_marked(new, shaped or own, Pen.CHANGED, building, counterparts(building, building)))
    # Braces that showed through the floors would be a tangle, so they are painted in their depth.
    is_braced = any(each.kind == "brace" for each in own)
    view = views.three_dimensional(new, set(members_among(new, shaped or own)) if is_braced else ())
    gone = [each for each in variant.differences if not each.after]
    removed = list(_marked(old, gone, Pen.REMOVED, building, counterparts(building, old.building)))
    legend = [
        (
            Pen.CHANGED,
            say(
                "variants.pen.changed"
                if shaped or "material" not in variant.subjects
                else "variants.pen.material"
            ),
        )
    ] * bool(changed)
    legend += [(Pen.REMOVED, say("variants.pen.removed"))] * bool(removed)
    rest = [
        replace(each, pen=Pen.KEPT) if legend and each.pen in _FRAME_PENS else each for each in view.shapes
    ]
    whole = View(None, [*rest, *([] if is_braced else changed), *removed], view.labels)
    return Drawing(key, _caption("view_3d", variant), [whole], legend=legend)


def _flat(model: Model, variant: Candidate, prefix: str) -> Iterator[Drawing]:
    """A plan and an elevation through the lowest of the new members, for walls or braces before frames."""
    changed = members_among(model, [each for each in variant.differences if each.after])
    if not changed or not set(variant.subjects) & set(UNITS):
        return
    first = min(changed, key=lambda each: (each.kind in ("beam", "column"), each.storey))
    view, line = plans.floor_plan(model, first.storey), line_of(model, first)
    caption = _caption("plan", variant, storeys=model.building.storeys[first.storey].label)
    yield Drawing(f"{prefix}plan", caption, [view], legend=plans.legend(view))
    caption = _caption("elevation", variant, line=line.name, direction="XY"[line.axis])
    yield Drawing(
        f"{prefix}elevation",
        caption,
        [views.elevation(model, line)],
        largest_scale=views.elevation_scale(model.building),
    )
