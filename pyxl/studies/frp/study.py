"""All the repairs: beams first, then the columns under what the stronger beams can deliver."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial

from pyxl.calc import Array, Status
from pyxl.studies.frp.beams import repair_beam
from pyxl.studies.frp.columns import repair_column
from pyxl.studies.frp.layouts import Planner, Repair
from pyxl.studies.frp.plates import repair_slab, repair_wall
from pyxl.studies.frp.source import Source
from pyxl.studies.members.criteria import MemberGroup
from pyxl.studies.members.study import MemberResults


def study_frp(source: Source, members: MemberResults) -> tuple[Repair, ...]:
    choices = source.choices.strengthening

    def repaired(
        repair: Callable[[Planner, MemberGroup, int, Array], Repair], group: MemberGroup, index: int
    ) -> Repair:
        planner, service = Planner(choices, group.members[index]), source.service(group.members[index])
        if service is None:
            planner.obstacles["", ""] = "no_service"
            return planner.repair(group, index, (each.of_member(index) for each in group.criteria))
        return repair(planner, group, index, service)

    def needing(groups: Sequence[MemberGroup], rechecked: bool = False) -> Iterator[tuple[MemberGroup, int]]:
        for group in (each for each in groups if each.criteria):
            for index, (member, status) in enumerate(zip(group.members, group.statuses, strict=True)):
                if (status is Status.NOT_OK and (choices.design_frp or rechecked)) or Planner(
                    choices, member
                ).typed:
                    yield group, index

    beams = [repaired(repair_beam, g, k) for g, k in needing(members.of_kind("beam"))]
    columns = members.of_kind("column")
    before = {
        p: (s, f) for g in columns for p, s, f in zip(g.members, g.statuses, g.strength_factors, strict=True)
    }
    stronger = [each.after for each in beams if any(m.use == "flexure" for m in each.measures)]
    if stronger:
        columns = source.recheck([*members.of_kind("beam"), *stronger], columns)
    posts = [
        repaired(partial(repair_column, free=not source.in_wall(g.members[k])), g, k)
        for g, k in needing(columns, bool(stronger))
    ]
    posts = [
        replace(
            each,
            before=float(before[each.member][1]),
            newly_failing=before[each.member][0] is not Status.NOT_OK and not each.typed,
        )
        for each in posts
    ]
    walls = [repaired(repair_wall, g, k) for g, k in needing(members.of_kind("wall"))]
    slabs = [
        repair_slab(source.choices, g, k)
        for g, k in needing([*members.of_kind("slab"), *members.of_kind("stair")])
    ]
    return (*beams, *posts, *walls, *slabs)
