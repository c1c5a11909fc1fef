"""Members as an engineer names them: whole spans and wall piers, from the pieces on the grid."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator
from dataclasses import dataclass, field
from typing import Literal, TypeVar

from pyxl.project.building import Beam, Building, Crossing, Grid, OnLine, Wall
from pyxl.project.sections import Section
from pyxl.structure import plan
from pyxl.wording import Message, say
from pyxl.wording.problems import Place

Kind = Literal["column", "beam", "wall", "brace"]
Piece = TypeVar("Piece", bound=OnLine)


@dataclass(frozen=True)
class Member:
    """Its elements run from `start` to `end`. A column's two crossings are the same; a brace rises.

    A wall's section has its thickness as width and its length as depth.
    """

    kind: Kind
    storey: int
    start: Crossing
    end: Crossing
    section: Section
    elements: tuple[int, ...]
    place: Place | None = field(default=None, compare=False)

    @property
    def edge(self) -> plan.Edge:
        return min(self.start, self.end), max(self.start, self.end)

    def position(self, grid: Grid) -> str:
        return position(grid, self.start, self.end)

    def text(self, building: Building) -> Message:
        storey = building.storeys[self.storey].label
        return say(f"structure.member.{self.kind}", at=self.position(building.grid), storey=storey)


def position(grid: Grid, start: Crossing, end: Crossing) -> str:
    return grid.name(start) if start == end else f"{grid.name(start)}–{grid.name(end)}"


def runs(
    parts: Iterable[Piece], alike: Callable[[Piece], Hashable], breaks: Callable[[Crossing], bool]
) -> Iterator[list[Piece]]:
    """One storey's pieces, joined end to end along each line while they are alike."""
    run: list[Piece] = []
    for part in sorted(parts, key=lambda p: (p.direction, p.start[::-1] if p.direction == "x" else p.start)):
        if run:
            follows = (run[-1].end, run[-1].direction) == (part.start, part.direction)
            if not follows or alike(run[-1]) != alike(part) or breaks(part.start):
                yield run
                run = []
        run.append(part)
    if run:
        yield run


def piers(walls: Iterable[Wall]) -> list[list[Wall]]:
    return list(runs(walls, lambda wall: (wall.thickness, wall.material), lambda _: False))


def spans(beams: Iterable[Beam], supports: set[Crossing]) -> list[list[Beam]]:
    """A span ends at a column or wall, and where it crosses a beam that is better held than itself."""

    def alike(beam: Beam) -> Hashable:
        return beam.section, beam.pinned

    rough = list(runs(beams, alike, supports.__contains__))
    # Held by columns at both ends, then at one, then by girders; within a rank the deeper beam carries.
    ranks = [((run[0].start in supports) + (run[-1].end in supports), run[0].section.depth) for run in rough]
    best: dict[tuple[Crossing, str], tuple[int, float]] = defaultdict(lambda: (-1, 0.0))
    for run, rank in zip(rough, ranks, strict=True):
        for beam in run[1:]:
            best[beam.start, beam.direction] = rank
        if rank[0] == 1 and run[0].start not in supports:
            best[run[0].start, run[0].direction] = max(best[run[0].start, run[0].direction], (1, 0.0))
        if rank[0] == 1 and run[-1].end not in supports:
            best[run[-1].end, run[0].direction] = max(best[run[-1].end, run[0].direction], (1, 0.0))
    found: list[list[Beam]] = []
    for run, rank in zip(rough, ranks, strict=True):
        across = "y" if run[0].direction == "x" else "x"
        carried = {beam.start for beam in run if best[beam.start, across] > rank and rank[0] < 2}
        found += runs(run, alike, carried.__contains__)
    return found


def by_storey(building: Building, parts: Iterable[Piece]) -> list[list[Piece]]:
    storeys: list[list[Piece]] = [[] for _ in building.storeys]
    for part in parts:
        storeys[part.storey].append(part)
    return storeys


def standing_beams(building: Building) -> list[Beam]:
    """A wall takes the place of the beam along its top."""
    walled = {(wall.storey, wall.start, wall.end) for wall in building.walls}
    return [beam for beam in building.beams if (beam.storey, beam.start, beam.end) not in walled]
