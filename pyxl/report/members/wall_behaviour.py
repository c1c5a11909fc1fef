"""The walls part by part, and whether they yield in bending or in shear."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

import numpy as np

from pyxl.calc import Status
from pyxl.project.building import Building
from pyxl.report.blocks import Block
from pyxl.report.members.boundaries import element_blocks
from pyxl.report.members.rows import CheckRow, value_fields
from pyxl.report.parts import field, symbolic, table, text
from pyxl.report.storeys import storey_field
from pyxl.studies.causes.walls import Yielding, resisting, wall_yieldings, yielding
from pyxl.studies.members.boundaries import CAST_IN
from pyxl.studies.members.criteria import MemberGroup
from pyxl.wording import Message, Ref, say

# A check's name and whether it is of a column in the wall, with the words for it.
_PARTS = {
    ("interaction", False): "section",
    ("shear", False): "web",
    ("across_wall", True): "column_bending",
    ("shear", True): "column_shear",
    ("joint_shear", True): "column_joint",
}


def behaviour_blocks(building: Building, groups: Sequence[MemberGroup]) -> Iterator[Block]:
    yield from element_blocks(building, groups)
    yield from _parts(building, groups)
    yield from _yielding(building, groups)


def _parts(building: Building, groups: Sequence[MemberGroup]) -> Iterator[Block]:
    """A web's shear would otherwise hide behind that of its columns."""
    alike: dict[str, list[CheckRow]] = {each: [] for each in _PARTS.values()}
    for group in groups:
        for number, each in enumerate(group.criteria):
            part = _PARTS.get((each.name, each.place == CAST_IN))
            if part and np.isfinite(group.factors[number, 0]):
                alike[part].append(CheckRow(group, number, 0))
    if not any(each.criterion.place == CAST_IN for own in alike.values() for each in own):
        return
    alike = {part: own for part, own in alike.items() if own}
    worst = [min(own, key=lambda each: round(each.factor, 6)) for own in alike.values()]
    failing = [len({each.member for each in own if each.status is Status.NOT_OK}) for own in alike.values()]
    places = [
        say("members.placed", name=each.member.position(building), place=each.member.level(building))
        for each in worst
    ]
    webs = (yielding(row.group) for part, row in zip(alike, worst, strict=True) if part == "web")
    is_lowered = any(each and each.shears_first for each in webs)
    yield text(
        say("walls.parts.listed", table=Ref("wall_parts")),
        *(_axial_forces(alike["column_bending"][0].group) if "column_bending" in alike else ()),
    )
    yield table(
        "wall_parts",
        field("check", [say(f"walls.parts.{each}") for each in alike]),
        field("failing", failing, digits=0),
        field("position", places, label=say("walls.parts.weakest")),
        *value_fields(worst)[:-1],
        field("safety_factor", [each.safety(of_any=True) for each in worst]),
        caption=say("walls.parts.caption"),
        note=say("walls.parts.lowered") if is_lowered else None,
    )


def _axial_forces(group: MemberGroup) -> Iterator[Message]:
    """Those that a column is checked with, which are not those of the force diagrams."""
    yield say("walls.parts.axial_share")
    columns = (each.forces for each in group.check.core.demands.model.columns if each.cast_in)
    if any(each.magnitudes[~each.applies].any() for each in columns):
        yield say("walls.parts.frames_alone")
    yield say("walls.parts.overturning")


def brittle_count(groups: Sequence[MemberGroup]) -> Message | None:
    """A clause that says how many walls reach their shear strength before they yield, if any do."""
    found = wall_yieldings(groups)
    if not (count := sum(each.shears_first for each in found)):
        return None
    form = "some" if count < len(found) else "all" if found[1:] else "one"
    for axis, name in enumerate("XY" if form == "some" else ""):
        if (along := resisting(found, axis)) and all(each.shears_first for each in along):
            whole = "one_way" if len(along) == count else "with_one_way"
            return say(f"walls.count.{whole}", count=count, total=len(found), direction=name)
    return say(f"walls.count.{form}", count=count, total=len(found))


def shear_first(building: Building, groups: Sequence[MemberGroup]) -> Message | None:
    """Of the walls that reach their shear strength before they yield, if any do."""
    if not (brittle := [each for each in wall_yieldings(groups) if each.shears_first]):
        return None
    worst = min(brittle, key=lambda each: round(each.reserve, 6))
    return say(
        "walls.yielding.worst",
        fact=brittle_count(groups),
        member=worst.group.members[0].text(building),
        nominal=worst.shear_strength,
        at_yield=worst.at_yield,
    )


def _yielding(building: Building, groups: Sequence[MemberGroup]) -> Iterator[Block]:
    alike: dict[tuple[float, ...], list[Yielding]] = defaultdict(list)
    for each in wall_yieldings(groups):
        values = each.moment, each.moment_strength, each.shear, each.shear_strength
        alike[each.group.members[0].storey, *map(round, values)].append(each)
    if not alike:
        return
    rows = [each[0] for each in alike.values()]
    places = [", ".join(sorted(e.group.members[0].position(building) for e in own)) for own in alike.values()]
    is_designed = all(
        each.group.chosen and each.group.check.core.demands.model.reinforcement.mode == "design"
        for each in rows
    )
    has_brittle = any(each.shears_first for each in rows)
    yield text(
        say("walls.yielding.method", table=Ref("wall_yielding")),
        say("walls.yielding.designed") if is_designed and has_brittle else None,
    )
    yield table(
        "wall_yielding",
        field("position", places),
        storey_field(building, [each.group.members[0].storey for each in rows]),
        symbolic("moment", "M_u", [each.moment for each in rows], "kN·m", 0),
        symbolic("moment_strength", "M_n", [each.moment_strength for each in rows], "kN·m", 0),
        symbolic("shear", "V_u", [each.shear for each in rows], "kN", 0),
        field("at_yield", [each.at_yield for each in rows], "kN", 0, say("walls.yielding.at_yield")),
        symbolic("shear_strength", "V_n", [each.shear_strength for each in rows], "kN", 0),
        field(
            "first",
            [say("walls.yielding.shear" if each.shears_first else "walls.yielding.bending") for each in rows],
            label=say("walls.yielding.first"),
        ),
        caption=say("walls.yielding.caption"),
        note=say("walls.yielding.note"),
    )
    brittle = shear_first(building, groups)
    yield text(brittle, say("walls.yielding.brittle" if brittle else "walls.yielding.ductile"))
