"""The bars of each kind of member, for the reader."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import groupby
from typing import Any

from pyxl.codes.sni2847 import development
from pyxl.codes.sni2847.basis import mm, mpa
from pyxl.project.building import Building
from pyxl.project.reinforcement import Detailing, written
from pyxl.report.blocks import Cell, Placement, Table
from pyxl.report.members.account import terms
from pyxl.report.members.rows import level_field, levels
from pyxl.report.parts import FilledColumn, field, grouped, symbolic, table
from pyxl.studies.members import splices
from pyxl.studies.members.beam_checks import BeamCheck
from pyxl.studies.members.beam_demands import FACES
from pyxl.studies.members.beam_hooks import hooks_of
from pyxl.studies.members.boundaries import overhang
from pyxl.studies.members.column_laps import is_coupled
from pyxl.studies.members.criteria import MemberGroup
from pyxl.studies.members.design_member import DesignMember, type_name
from pyxl.studies.rebar.beam_lines import beam_spans
from pyxl.studies.rebar.carriers import Carriers
from pyxl.wording import Message, Text, joined, say

_MOST_PLACES = 4


def types(groups: Sequence[MemberGroup]) -> dict[tuple[Any, ...], list[MemberGroup]]:
    """Groups that a schedule shows as one: the same name and bars, and for walls the same place."""
    found: dict[tuple[Any, ...], list[MemberGroup]] = {}
    for group in groups:
        first = group.members[0]
        place = (first.points, first.label) if group.kind == "wall" else ()
        found.setdefault((place, first.name, group.mark, group.bars, group.reason), []).append(group)
    return dict(sorted(found.items(), key=lambda item: item[0][:3]))


def members_of(groups: Sequence[MemberGroup]) -> list[DesignMember]:
    return [member for group in groups for member in group.members]


def label(building: Building, groups: Sequence[MemberGroup]) -> Text:
    first = groups[0].members[0]
    return first.position(building) if first.kind == "wall" else type_name(first, groups[0].mark)


def labels(building: Building, rows: Sequence[Sequence[MemberGroup]]) -> list[Text]:
    """Where two types have one name in one storey, all but the commonest also say where they stand."""
    names, members = [label(building, each) for each in rows], list(map(members_of, rows))
    storeys, found = [{member.storey for member in each} for each in members], []
    for k, name in enumerate(names):
        alike = [j for j, other in enumerate(names) if other == name and storeys[j] & storeys[k]]
        if k != max(alike, key=lambda j: len(members[j])) and rows[k][0].kind != "wall":
            places: list[Text] = [*dict.fromkeys(each.position(building) for each in members[k])]
            if len(places) > _MOST_PLACES:
                places[_MOST_PLACES - 1 :] = [say("structure.others", count=len(places) - _MOST_PLACES + 1)]
            name = say("members.at", name=name, places=places)
        found.append(name)
    return found


def titled(
    building: Building, groups: Sequence[MemberGroup], always_storeys: bool = False
) -> list[tuple[Text, MemberGroup]]:
    """One group of each type that has bars to draw. Types of one name are told apart by their storeys."""
    drawn = [each for each in types(groups).values() if each[0].check]
    names = labels(building, drawn)
    return [
        (
            say(
                "members.placed",
                name=name,
                place=levels(building, members_of(each)),
            )
            if always_storeys or names.count(name) > 1
            else name,
            each[0],
        )
        for name, each in zip(names, drawn, strict=True)
    ]


def tabled(
    building: Building,
    groups: Sequence[MemberGroup],
    build: Callable[[Sequence[Sequence[MemberGroup]]], Table],
) -> Table:
    """With a row for each type, or each wall. In print, walls with the same bars in the same storeys share
    one, from the foot up."""
    rows = list(types(groups).values())
    if rows[0][0].kind != "wall":
        return build(rows)
    rows = [list(own) for each in rows for _, own in groupby(each, _boundary_length)]
    alike: dict[object, list[MemberGroup]] = defaultdict(list)
    for row in rows:
        storeys = frozenset(each.storey for each in members_of(row))
        alike[row[0].members[0].name, row[0].bars, row[0].reason, _boundary_length(row[0]), storeys] += row
    shown = build(
        sorted(alike.values(), key=lambda e: (min(m.storey for m in members_of(e)), _places(building, e)))
    )
    return replace(build(rows), placement=shown.placement, printed=shown)


def _boundary_length(group: MemberGroup) -> float | None:
    """From the outer face of the wall or of its end column, as it is checked; the shorter of its two."""
    if not (group.bars and group.bars.boundary):
        return None
    beyond = [overhang(group.check.core, group.check.index, end) for end in (0, 1)] if group.check else [0.0]
    return float(group.bars.boundary.length + min(beyond))


def _places(building: Building, groups: Sequence[MemberGroup]) -> list[str]:
    return sorted({each.position(building) for each in members_of(groups)})


def naming(building: Building, rows: Sequence[Sequence[MemberGroup]]) -> list[FilledColumn]:
    names = (
        field("position", [", ".join(_places(building, each)) for each in rows])
        if rows[0][0].kind == "wall"
        else field("type", labels(building, rows))
    )
    return [names, level_field(building, list(map(members_of, rows)))]


def _text(value: object) -> Cell:
    return None if value is None else written(value) if isinstance(value, tuple) else str(value)


def _entries(items: Sequence[Any], *names: str) -> list[FilledColumn]:
    return [field(name, [_text(getattr(each, name, None)) for each in items]) for name in names]


def schedule(building: Building, groups: Sequence[MemberGroup]) -> Table | None:
    barred = [each for each in groups if each.bars]
    return tabled(building, barred, partial(_schedule, building)) if barred else None


def _schedule(building: Building, rows: Sequence[Sequence[MemberGroup]]) -> Table:
    kind, bars = rows[0][0].kind, [each[0].bars for each in rows]
    if kind == "beam":
        zones = {zone: [getattr(each, zone) for each in bars] for zone in ("support", "midspan")}
        zones |= {"right": [each.right for each in bars]} if any(each.right for each in bars) else {}
        fields = [
            f
            for zone, items in zones.items()
            for f in grouped(say(f"column.{zone}_zone"), zone, *_entries(items, "top", "bottom", "hoops"))
        ]
        fields += _entries(bars, "side", *["diagonal"] * any(each.diagonal for each in bars))
        if any(each.level_legs for each in bars):
            fields.append(field("level_legs", [each.level_legs or 2 for each in bars], digits=0))
    elif kind == "column":
        fields = _entries(bars, "bars", "end_ties", "middle_ties")
        laps = [max((g.check.lap_length.value for g in each if _is_lapped(g)), default=None) for each in rows]
        fields.append(symbolic("lap", "l_st", [each and 50 * math.ceil(each / 50) for each in laps], "mm", 0))
        if any(each.legs_across for each in bars):
            fields.append(
                field("legs_across", [each.legs_across or each.end_ties.count for each in bars], digits=0)
            )
    elif kind == "wall":
        ends = [each.boundary for each in bars]
        lengths = field("length", [_boundary_length(each[0]) for each in rows], "mm", 0)
        legs = [field("legs_along", [each and each.legs_along for each in ends], digits=0)]
        legs *= any(each and each.legs_along > 2 for each in ends)
        fields = [symbolic("thickness", "t_w", [each[0].members[0].name for each in rows], "mm")]
        fields += _entries(bars, "vertical", "horizontal")
        fields += (
            grouped(say("column.boundary"), "boundary", lengths, *_entries(ends, "bars", "hoops"), *legs)
            if any(ends)
            else []
        )
    else:
        fields = _entries(bars, *vars(bars[0]))
    mixed = len({each[0].chosen for each in rows}) > 1
    origins = [
        field("origin", [say("members.chosen" if each[0].chosen else "members.typed") for each in rows])
    ]
    return table(
        f"{kind}_bars",
        *naming(building, rows),
        *fields,
        *(origins if mixed else []),
        note=joined(
            *(say(f"members.schedule_note.{each}") for each in _notes(kind, rows)),
            *_tops_run_through(building, rows),
        ),
    )


def _notes(kind: str, rows: Sequence[Sequence[MemberGroup]]) -> Iterator[str]:
    """Rules for placing the bars are for those that are still to be placed."""
    yield kind
    for name in ("diagonal", "level_legs", "boundary"):
        yield from [name] * any(getattr(each[0].bars, name, None) for each in rows)
    if kind in ("beam", "column", "wall") and any(each[0].chosen for each in rows):
        yield f"new_{kind}"
    if kind == "column" and any(g.check and is_coupled(g.check).any() for each in rows for g in each):
        yield "coupled"


def _is_lapped(group: MemberGroup) -> bool:
    return bool(group.check) and not is_coupled(group.check).all()


def splice_table(building: Building, groups: Sequence[MemberGroup]) -> Table | None:
    """For each type the lengths that suit all of its beams."""
    rows = [each for each in types(groups).values() if each[0].check and not each[0].check.has_diagonals]
    if not rows:
        return None
    checks = [[group.check for group in each] for each in rows]
    spans = beam_spans(groups, Carriers(building))
    cuts = [[span.stops for span in spans if span.group in each] for each in rows]

    def cell(stops: set[float | None]) -> Cell:
        """The spans of a type share one length, where their bars stop at all."""
        return next(filter(None, stops), None) or say("members.runs_through")

    at_supports = [
        name for name, own in zip(labels(building, rows), checks, strict=True) if _extra(own[0], "bottom") > 0
    ]
    whole = table(
        "beam_splices",
        *naming(building, rows),
        field("top_cut_off", [cell({each.top for each in own}) for own in cuts], "mm", 0),
        field("bottom_cut_off", [cell({each.bottom for each in own}) for own in cuts], "mm", 0),
        *(
            field(f"{face}_lap", [max(splices.lap_length(c, face) for c in own) for own in checks], "mm", 0)
            for face in FACES
        ),
        field(
            "hoop_length",
            [
                say("members.quarter_span_or", length=own[0].bars.hoop_length)
                if own[0].bars.hoop_length
                else say("members.quarter_span")
                for own in checks
            ],
            "mm",
            0,
        ),
        note=joined(
            say("members.splice_note"),
            *[say("members.bottom_at_supports", names=at_supports)] * bool(at_supports),
        ),
    )
    keys = [each.key for each in whole.columns]
    shown = [list(each) for each in whole.rows]
    for row, own in zip(shown, checks, strict=True):
        for face, sign in (("top", 1), ("bottom", -1)):
            if sign * _extra(own[0], face) <= 0:
                row[keys.index(f"{face}_cut_off")] = None
    return replace(whole, printed=replace(whole, rows=shown))


def _extra(check: BeamCheck, face: str) -> float:
    """The steel of a face at the supports, less that at midspan. Bottom bars go by the lighter support."""
    at_ends = (max if face == "top" else min)(check.steel(zone, face).value for zone in check.end_zones)
    return float(at_ends - check.steel("midspan", face).value)


def _tops_run_through(building: Building, rows: Sequence[Sequence[MemberGroup]]) -> Iterator[Message]:
    """Designed types none of whose extra top bars stop."""
    designed = [each for each in rows if each[0].kind == "beam" and each[0].chosen and each[0].check]
    spans = beam_spans([group for each in designed for group in each], Carriers(building)) if designed else []
    cut = {span.group for span in spans if span.stops.top}
    if names := [
        name
        for name, own in zip(labels(building, designed), designed, strict=True)
        if _extra(own[0].check, "top") > 0 and cut.isdisjoint(own)
    ]:
        yield say("members.top_runs_through", names=names)


def development_lengths(groups: Sequence[MemberGroup], detailing: Detailing, special: bool) -> Table | None:
    """For each size of deformed main bar in the beams, at its closest spacing, with no credit for hoops."""
    nearest: dict[tuple[float, float], float] = {}
    for group in groups:
        for faces in group.check.layers.values() if group.check else ():
            for layer in (
                layer for layers in faces.values() for layer in layers if not layer.bars.size.plain
            ):
                key = (layer.bars.size.diameter, group.check.shape.fc)
                cover = min(layer.inset, layer.pitch / 2)
                nearest[key] = min(nearest.get(key, cover), cover)
    if not nearest:
        return None
    rows = []
    for (diameter, strength), cover in sorted(nearest.items()):
        basis = mm("d_b", diameter), mpa("f'_c", strength), mpa("f_y", detailing.fy_deformed)
        straight = [
            development.tension_length(*basis, mm("c_b", cover), mm("K_tr", 0), top).value
            for top in (True, False)
        ]
        others = (development.compression_length, development.hook_length, development.joint_hook_length)
        rows.append((diameter, strength, cover, *straight, *(length(*basis).value for length in others)))
    diameters, strengths, covers, top, bottom, pressed, hooked, in_joint = zip(*rows, strict=True)
    return table(
        "development_lengths",
        symbolic("diameter", "d_b", diameters, "mm", 0),
        symbolic("strength", "f'_c", strengths, "MPa", 1),
        symbolic("cover", "c_b", covers, "mm", 1),
        field("top_length", top, "mm", 0),
        field("bottom_length", bottom, "mm", 0),
        symbolic("compression_length", "l_dc", pressed, "mm", 0),
        symbolic("hook_length", "l_dh", hooked, "mm", 0),
        *([field("joint_hook_length", in_joint, "mm", 0)] if special else []),
        placement=Placement.DATA_ONLY,
    )


def _tightest_hook(groups: Sequence[MemberGroup], special: bool) -> tuple[str, float | None, float | None]:
    """Its seat, the length that it needs, and the length that it has, which tables of forces do not give."""
    check = groups[0].check
    if not groups[0].members[0].points:
        length = development.joint_hook_length if special else development.confined_hook_length
        own = length(mm("d_b", max(check.diameters)), check.fc, check.highest_fy)
        return "joint" if special else "column", own.value, None
    found = [
        (each.seat, each.length.value, float(each.room.value[each.applies].min()))
        for group in groups
        for end in (0, 1)
        for each in hooks_of(group.check, end)
    ]
    return min(found, key=lambda each: each[2] - each[1]) if found else ("", None, None)


def development_by_type(building: Building, groups: Sequence[MemberGroup], special: bool) -> Table | None:
    """The lengths of which the laps are 1.3 times."""
    rows = [each for each in types(groups).values() if each[0].check and not each[0].check.has_diagonals]
    if not rows:
        return None
    faces = {
        face: [terms(max((splices.developed(e.check, face) for e in row), key=float)) for row in rows]
        for face in FACES
    }
    checks = [row[0].check for row in rows]
    seats, hooked, rooms = zip(*(_tightest_hook(row, special) for row in rows), strict=True)
    notes = [
        *["joint"] * ("joint" in seats),
        *["confined"] * bool({"column", "across"} & set(seats)),
        *["simple"] * any(room and room < length for length, room in zip(hooked, rooms, strict=True)),
        *["unknown"] * (not rows[0][0].members[0].points),
    ]
    return table(
        "beam_development",
        field("type", labels(building, rows)),
        symbolic("diameter", "d_b", [max(each.diameters) for each in checks], "mm", 0),
        *(
            column
            for face, own in faces.items()
            for column in grouped(
                say(f"column.{face}"),
                face,
                symbolic("cover", "c_b", [each["c_b"].value for each in own], "mm", 1),
                symbolic("length", "l_d", [each["l_d"].value for each in own], "mm", 0),
            )
        ),
        *grouped(
            say("members.hook.heading"),
            "hook",
            field(
                "seat",
                [say(f"members.hook.seat.{e}") if e else None for e in seats],
                label=say("members.hook.in"),
            ),
            symbolic("length", "l_dh", hooked, "mm", 0),
            *[field("room", rooms, "mm", 0, say("members.hook.room"))] * any(rooms),
        ),
        note=joined(*(say(f"members.hook.note.{each}") for each in notes)) if notes else None,
        caption=say("members.development_caption"),
    )
