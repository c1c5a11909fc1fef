"""Puts the floors' loads and the members' own weight on the frame."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from pyxl.calc import Array
from pyxl.project.building import Crossing, Grid
from pyxl.structure import plan, takedown
from pyxl.structure.frame import UZ
from pyxl.structure.members import position
from pyxl.structure.model import Carrier, Model
from pyxl.structure.spanloads import SpanLoad
from pyxl.structure.takedown import Share
from pyxl.wording.problems import Place, Problem, problem


@dataclass(frozen=True, eq=False)
class Patch:
    """A downward load for each case, on the point, line or area of a floor between two crossings.

    `load` is per unit of that length or area.
    """

    storey: int
    start: Crossing
    end: Crossing
    load: Array
    place: Place | None = None


def extent(grid: Grid, start: Crossing, end: Crossing) -> float:
    """The area or the length between two crossings; 1 for a point."""
    (x0, y0), (x1, y1) = grid.point(start), grid.point(end)
    return (x1 - x0 or 1.0) * (y1 - y0 or 1.0)


class Loading:
    """The first case is the dead load, which gets the weight of the members."""

    def __init__(self, model: Model, patches: Iterable[Patch], cases: int) -> None:
        self._model, self._grid = model, model.building.grid
        self.cases = cases
        self.nodal = np.zeros((len(model.frame.nodes), 6, cases))
        self.spans: list[SpanLoad] = []
        self.problems: list[Problem] = []
        self._add_own_weight()
        cells: dict[int, dict[Crossing, list[Patch]]] = defaultdict(lambda: defaultdict(list))
        for patch in patches:
            if patch.start == patch.end:
                self._add_point(patch)
            elif patch.start[0] == patch.end[0] or patch.start[1] == patch.end[1]:
                self._add_line(patch)
            else:
                for cell in plan.crossings(patch.start, plan.neighbour(patch.end, (-1, -1))):
                    cells[patch.storey][cell].append(patch)
        for storey, floor in cells.items():
            self._add_floor(storey, floor)

    def _add_own_weight(self) -> None:
        frame = self._model.frame
        for member in self._model.members:
            for index in member.elements:
                ends = [frame.elements[index].start, frame.elements[index].end]
                length = float(np.linalg.norm(frame.nodes[ends[1]] - frame.nodes[ends[0]]))
                weight = member.section.weight_per_length * length
                if member.kind == "brace":
                    self.nodal[ends, UZ, 0] -= weight / 2
                else:
                    load = (0.0, 0.0, -weight, 0.0, 0.0, 0.0)
                    self.spans.append(SpanLoad(0, index, 0.0, length, load, load))

    def _refuse(self, key: str, patch: Patch, start: Crossing, end: Crossing) -> None:
        storey = self._model.building.storeys[patch.storey].name
        self.problems.append(problem(key, patch.place, at=position(self._grid, start, end), storey=storey))

    def _add_point(self, patch: Patch) -> None:
        at, carriers = patch.start, self._model.carriers[patch.storey]
        edge = (at, at) if (patch.storey + 1, at) in self._model.joints else None
        edge = edge or next((each for each in carriers if at in each), None)
        if edge is None:
            self._refuse("structure.unsupported_load", patch, at, at)
            return
        distance = 0.0 if edge[0] == at else plan.length(self._grid, edge)
        self._add_share(patch.storey, Share(edge, distance, distance, patch.load, patch.load))

    def _add_line(self, patch: Patch) -> None:
        for edge in plan.edges(patch.start, patch.end):
            if edge in self._model.carriers[patch.storey]:
                length = plan.length(self._grid, edge)
                load = patch.load * length
                self._add_share(patch.storey, Share(edge, 0.0, length, load, load))
            else:
                self._refuse("structure.unsupported_load", patch, *edge)

    def _add_floor(self, storey: int, patches: dict[Crossing, list[Patch]]) -> None:
        carried = self._model.carriers[storey]
        columns = {each.at for each in self._model.building.columns if each.storey == storey}
        loads = {cell: np.sum([patch.load for patch in each], axis=0) for cell, each in patches.items()}
        for panel in takedown.panels(loads, carried):
            if not takedown.supports(panel, carried):
                far = plan.neighbour(panel[-1], (1, 1))
                self._refuse("structure.unsupported_slab", patches[panel[0]][0], panel[0], far)
                continue
            for share in takedown.take_down(self._grid, panel, loads, carried, columns):
                self._add_share(storey, share)

    def _add_share(self, storey: int, share: Share) -> None:
        edge = share.edge
        carrier = self._model.carriers[storey].get(edge) or Carrier(
            node=self._model.joints[storey + 1, edge[0]]
        )
        lever = np.zeros((2, self.cases)) if share.lever is None else share.lever
        if carrier.element is not None:
            start, end = carrier.offset + share.start, carrier.offset + share.end
            for case, (first, last, lever_x, lever_y) in enumerate(
                zip(share.first.tolist(), share.last.tolist(), *lever.tolist(), strict=True)
            ):
                if first or last or lever_x or lever_y:
                    ends = ((0.0, 0.0, -load, -lever_y, lever_x, 0.0) for load in (first, last))
                    self.spans.append(SpanLoad(case, carrier.element, start, end, *ends))
            return
        assert carrier.node is not None
        total = (share.first + share.last) / 2
        arm = np.array(self._grid.point(edge[0])) - self._model.frame.nodes[carrier.node, :2]
        lever = lever + np.outer(arm, total)
        lever[plan.along(edge)] += share.start * total
        lever[plan.along(edge)] += (share.end - share.start) * (share.first + 2 * share.last) / 6
        self.nodal[carrier.node, UZ : UZ + 3] += np.array([-total, -lever[1], lever[0]])
