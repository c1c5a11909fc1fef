"""Every bar of the building, with one mark for the bars of a kind of member that are cut and bent alike."""

from collections import defaultdict
from collections.abc import Iterator
from copy import copy
from dataclasses import dataclass, field, replace
from functools import cached_property

from pyxl.studies.members.criteria import MemberGroup
from pyxl.studies.members.findings import Findings
from pyxl.studies.rebar.bars import Batch, BentBar, Form
from pyxl.studies.rebar.beam_lines import beam_lines, beam_spans
from pyxl.studies.rebar.beams import BeamLine
from pyxl.studies.rebar.carriers import Carriers
from pyxl.studies.rebar.columns import Stack, column_stacks
from pyxl.studies.rebar.slabs import chord_layouts, slab_layouts
from pyxl.studies.rebar.stairs import stair_parts
from pyxl.studies.rebar.walls import wall_lifts

_KINDS = ("beam", "column", "wall", "slab", "stair")


@dataclass
class Entry:
    """One mark. `laps` is the length, in mm, that all its bars lie beside others."""

    kind: str
    bar: BentBar
    count: int = 0
    laps: float = 0.0
    groups: list[MemberGroup] = field(default_factory=list)

    @property
    def kg(self) -> float:
        return self.count * self.bar.cut_length * self.bar.kg_per_mm


class Rebar:
    """The layouts of all the members that have bars.

    `surveyed`: the bars are those of a standing building.
    """

    def __init__(self, found: Findings, scheduled: bool = True) -> None:
        self.building, self.members = found.project.building, found.members
        self.detailing = detailing = found.project.reinforcement.detailing
        self.surveyed = surveyed = found.project.reinforcement.mode == "evaluate"
        # Members from outside are no whole building, and a standing building's bars are not to be cut.
        self._scheduled = scheduled and bool(found.members.quantities) and not surveyed
        building, members, carriers = self.building, self.members, Carriers(self.building)
        spans = beam_spans(members.of_kind("beam"), carriers, members.with_bars("column"))
        self.lines = [BeamLine(each, surveyed) for each in beam_lines(spans)]
        stacks = column_stacks(building, members.with_bars("column"), carriers, members.of_kind("beam"))
        self.stacks = [Stack(each, surveyed) for each in stacks]
        self.walls = list(wall_lifts(building, members.of_kind("wall")))
        tied = set() if surveyed else {each.storey for each in members.diaphragms}
        self.slabs = slab_layouts(members.of_kind("slab"), detailing, carriers, tied)
        self.chords = chord_layouts(members.diaphragms, self.slabs)
        self.flights, self.landings = stair_parts(building, members, detailing, carriers)

    def in_braced_bays(self) -> "Rebar":
        """To draw only the beams and columns that have gussets."""
        some = copy(self)
        groups = (*self.members.with_gussets("beam"), *self.members.with_gussets("column"))
        some.members = replace(self.members, groups=groups, cast_in=())
        return some

    def _batches(self) -> Iterator[tuple[MemberGroup, Batch]]:
        for line in self.lines:
            yield from ((span.group, batch) for span, batch in line.batches())
        for stack in self.stacks:
            yield from ((lift.group, batch) for lift, batch in stack.batches())
        for layouts in (self.walls, self.slabs, self.chords, self.flights, self.landings):
            yield from ((each.group, batch) for each in layouts for batch in each.batches())

    @cached_property
    def entries(self) -> list[Entry]:
        """In the order of their marks."""
        found: dict[tuple[str, BentBar], Entry] = {}
        for group, batch in self._batches() if self._scheduled else ():
            entry = found.setdefault((group.kind, batch.bar), Entry(group.kind, batch.bar))
            entry.count += batch.count
            entry.laps += batch.count * batch.lap
            entry.groups += [group] * (group not in entry.groups)
        return sorted(found.values(), key=_order)

    @cached_property
    def marks(self) -> dict[str, dict[BentBar, int]]:
        """By kind of member."""
        found: dict[str, dict[BentBar, int]] = defaultdict(dict)
        for mark, entry in enumerate(self.entries, 1):
            found[entry.kind][entry.bar] = mark
        return found


def _order(entry: Entry) -> tuple[object, ...]:
    bar = entry.bar
    size = -bar.size.diameter, bar.size.plain
    return _KINDS.index(entry.kind), size, list(Form).index(bar.form), bar.sides, bar.angle, bar.varies
