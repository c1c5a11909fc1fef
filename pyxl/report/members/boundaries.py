"""Which walls need special boundary elements, and how long and how well confined those must be."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from pyxl.project.building import Building
from pyxl.report.blocks import Block, Cell
from pyxl.report.members.rows import level_field
from pyxl.report.parts import field, symbolic, table, text
from pyxl.studies.members.boundaries import confined_length, provided_length, spans_pier
from pyxl.studies.members.criteria import MemberGroup
from pyxl.studies.members.wall_design import PierCheck
from pyxl.wording import Ref, say

# The columns of the elements' table: key, symbol, unit and digits.
_COLUMNS = (
    ("stress", "σ", "MPa", 2),
    ("stress_limit", "σ_lim", "MPa", 2),
    ("length", "l_w", "mm", 0),
    ("neutral_axis", "c", "mm", 0),
    ("needed", "l_be,min", "mm", 0),
    ("provided", "l_be", "mm", 0),
    ("least_confinement", "ρ_s,min", "", 4),
    ("confinement", "ρ_s", "", 4),
)


def element_blocks(building: Building, groups: Sequence[MemberGroup]) -> Iterator[Block]:
    """A row for each make of element in a web, by the end that needs the longest."""
    alike: dict[object, list[MemberGroup]] = defaultdict(list)
    for group in groups:
        if isinstance(own := group.check, PierCheck) and (boundary := group.bars.boundary):
            lengths = (provided_length(own.core, own.index, end, boundary).value for end in (0, 1))
            alike[boundary, own.pier.thickness, round(max(lengths))].append(group)
    rows, members = [], []
    for storeys in alike.values():
        ends = [
            (float(needed.value), each, end)
            for each in storeys
            for end in (0, 1)
            if (needed := confined_length(each.check.core, each.check.index, end))
        ]
        if ends:
            rows.append(_element(*max(ends, key=lambda each: round(each[0], 3))))
            members.append([each.members[0] for each in storeys])
    if not rows:
        return
    yield text(say("walls.elements.method", table=Ref("wall_elements")))
    yield table(
        "wall_elements",
        field("position", [", ".join(sorted({each.position(building) for each in own})) for own in members]),
        level_field(building, members),
        *(
            symbolic(key, symbol, cells, unit, digits)
            for (key, symbol, unit, digits), cells in zip(_COLUMNS, zip(*rows, strict=True), strict=True)
            if any(each is not None for each in cells)
        ),
        caption=say("walls.elements.caption"),
        note=say("walls.elements.note"),
    )


def _element(needed: float, group: MemberGroup, end: int) -> list[Cell]:
    core, index, boundary = group.check.core, group.check.index, group.bars.boundary
    trigger, by_stress = core.trigger(index, end), not core.by_displacement(index)
    hoops = min(
        (each for each in group.criteria if each.name == "confinement" and each.place.startswith("boundary")),
        key=lambda each: float(each.factor),
        default=None,
    )
    return [
        *(float(each.value) if by_stress else None for each in (trigger.demand, trigger.capacity)),
        float(core.whole_length(index).value),
        float(core.neutral_axis(index, end).value),
        needed,
        say("walls.elements.whole")
        if spans_pier(core, index, boundary)
        else float(provided_length(core, index, end, boundary).value),
        *((float(hoops.demand.value), float(hoops.capacity.value)) if hoops else (None, None)),
    ]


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
