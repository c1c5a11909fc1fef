"""The slender walls, whose need of boundary elements is decided by displacement and not by stress."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from pyxl.project.building import Building
from pyxl.report.blocks import Block
from pyxl.report.members.rows import level_field
from pyxl.report.parts import field, symbolic, table, text
from pyxl.studies.members.criteria import MemberGroup
from pyxl.studies.members.wall_design import PierCheck
from pyxl.wording import Ref, say


def displacement_blocks(building: Building, groups: Sequence[MemberGroup]) -> Iterator[Block]:
    """For each wall, the end and the storey of its hinge that come nearest the limit or pass it furthest."""
    hinges: dict[str, list[MemberGroup]] = defaultdict(list)
    for group in groups:
        own = group.check
        if not (isinstance(own, PierCheck) and own.pier.special):
            continue
        if own.core.by_displacement(own.index) and own.core.in_hinge(own.index):
            hinges[group.members[0].position(building)].append(group)
    if not hinges:
        return
    alike: dict[tuple[float, ...], list[MemberGroup]] = defaultdict(list)
    for storeys in hinges.values():
        own = storeys[0].check
        worst = max(
            (each.check.core.trigger(each.check.index, end) for each in storeys for end in (0, 1)),
            key=lambda each: float(each.demand.value / each.capacity.value),
        )
        length, drift = own.core.whole_length(own.index).value, own.pier.displacement / own.pier.height
        depths = (round(float(each.value)) for each in (worst.demand, worst.capacity))
        alike[len(storeys), round(length), round(drift, 5), *depths, worst.passes] += storeys
    _, lengths, drifts, axes, limits, spared = zip(*alike, strict=True)
    members = [[each.members[0] for each in own] for own in alike.values()]
    yield text(say("walls.hinges.method", table=Ref("wall_hinges")))
    yield table(
        "wall_hinges",
        field("position", [", ".join(sorted({each.position(building) for each in own})) for own in members]),
        level_field(building, members),
        symbolic("length", "l_w", lengths, "mm", 0),
        symbolic("drift", "δ_u/h_w", drifts, "", 5),
        symbolic("neutral_axis", "c", axes, "mm", 0),
        symbolic("limit", "c_lim", limits, "mm", 0),
        field(
            "boundary",
            [say("walls.hinges.spared" if each else "walls.hinges.needed") for each in spared],
            label=say("walls.hinges.element"),
        ),
        caption=say("walls.hinges.caption"),
    )
