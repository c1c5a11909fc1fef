"""The slab panels: how each one spans, and its moments and shear on a strip a metre wide."""

from collections import defaultdict
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from pyxl.calc import Array, Indices
from pyxl.calc.units import MM_PER_M, Flags
from pyxl.codes import pbi1971
from pyxl.codes.sni1727.rain import rain_load
from pyxl.codes.sni2847.thickness import CANTILEVER, stiffness_ratio
from pyxl.project.building import Crossing, Slab
from pyxl.structure import plan, takedown
from pyxl.structure.members import Member
from pyxl.studies.loads.gravity import GravityCase, gravity_loads
from pyxl.studies.members.context import Context
from pyxl.studies.members.criteria import PerMember
from pyxl.studies.members.design_member import DesignMember

# Thousandths of qu l², sagging then hogging, by the number of continuous ends (6.5.2) and for a cantilever.
# A first interior support gets the 1/9 of two spans, and any other 1/10, since the next span is not examined.
_ONE_WAY = np.array([(1000 / 8, 1000 / 24), (1000 / 11, 1000 / 9), (1000 / 16, 1000 / 10), (0.0, 1000 / 2)])
_SHEAR_SHARES = (0.5, 0.575, 0.5, 1.0)
_STEPS = (((-1, 0), (1, 0)), ((0, -1), (0, 1)))
# A wall under an edge, which does not bend.
_RIGID_EDGE = 10.0


@dataclass(frozen=True, eq=False)
class Panels(PerMember):
    """`span` is the one that the moments are reckoned on, along `axis`; it is zero where no strip holds.

    `coefficients` is (panels, sagging and hogging, X and Y). `clear_spans` are the short and the long.
    """

    thickness: Array
    fc: Array
    dead: Array
    live: Array
    two_way: Flags
    fixed_table: Flags
    axis: Indices
    span: Array
    support: Indices
    coefficients: Array
    shear_share: Array
    clear_spans: Array
    mean_ratio: Array
    soft_edge: Array


class FoundPanels(NamedTuple):
    members: list[DesignMember]
    cells: list[list[Crossing]]
    panels: Panels


def cell_loads(context: Context) -> dict[tuple[int, Crossing], tuple[float, float]]:
    """The dead load, and the live load or whichever of roof live load and rain is greater."""
    totals: dict[tuple[int, Crossing], Array] = defaultdict(lambda: np.zeros(len(GravityCase)))
    for burden in gravity_loads(context.solved.project):
        patch = burden.patch
        for cell in plan.crossings(patch.start, plan.neighbour(patch.end, (-1, -1))):
            totals[patch.storey, cell] += patch.load
    rain = context.solved.project.loads.rain
    water = rain_load(rain.static_depth, rain.hydraulic_head).value if rain else 0.0
    return {
        key: (
            each[GravityCase.DEAD],
            each[GravityCase.LIVE]
            + max(each[GravityCase.ROOF_LIVE], water * each[GravityCase.UNIT_ON_ROOFS]),
        )
        for key, each in totals.items()
    }


def find_panels(context: Context) -> FoundPanels:
    loads, members, cells, rows = cell_loads(context), [], [], []
    for storey, carried in enumerate(context.solved.gravity.model.carriers):
        slabs = {slab.cell: slab for slab in context.building.slabs if slab.storey == storey}
        under = {
            e: m
            for m in context.solved.gravity.model.members
            if m.storey == storey and m.kind in ("beam", "wall")
            for e in plan.edges(*m.edge)
        }
        floor = _Floor(context, slabs, {edge: under.get(edge) for edge in carried})
        for panel in takedown.panels(slabs, carried):
            thickness = min(slabs[cell].thickness for cell in panel) * MM_PER_M
            (i0, j0), (i1, j1) = np.min(panel, axis=0).tolist(), (np.max(panel, axis=0) + 1).tolist()
            dead, live = max(
                (loads[storey, cell] for cell in panel),
                key=lambda each: max(1.4 * each[0], 1.2 * each[0] + 1.6 * each[1]),
            )
            row = {
                "thickness": thickness,
                "fc": min(slabs[cell].material.strength for cell in panel),
                "dead": dead,
                "live": live,
            }
            members.append(DesignMember("slab", f"{thickness:g}", storey, (i0, j0), (i1, j1)))
            cells.append(panel)
            rows.append(
                row | (floor.two_way(panel, members[-1], thickness) or floor.one_way(panel, live > 3 * dead))
            )
    return FoundPanels(members, cells, Panels.stack(rows))


@dataclass(frozen=True)
class _Floor:
    context: Context
    slabs: dict[Crossing, Slab]
    supports: dict[plan.Edge, Member | None]

    def _size(self, cell: Crossing, axis: int) -> float:
        west, south, east, north = self.context.building.grid.bounds(cell)
        return (east - west, north - south)[axis] * MM_PER_M

    def _reach(self, cell: Crossing, step: tuple[int, int]) -> tuple[Crossing, float]:
        """The panel's last cell that way, and the width of the cells beyond the first."""
        width = 0.0
        while plan.side(cell, step) not in self.supports and plan.neighbour(cell, step) in self.slabs:
            cell = plan.neighbour(cell, step)
            width += self._size(cell, abs(step[1]))
        return cell, width

    def _continuous(self, cell: Crossing, step: tuple[int, int]) -> bool:
        return plan.neighbour(cell, step) in self.slabs

    def two_way(self, panel: list[Crossing], member: DesignMember, thickness: float) -> dict[str, Any] | None:
        grid = self.context.building.grid
        spans = np.subtract(grid.point(member.end), grid.point(member.start)) * MM_PER_M
        rims = {step: [c for c in panel if plan.neighbour(c, step) not in panel] for step in plan.STEPS}
        closed = all(plan.side(cell, step) in self.supports for step, rim in rims.items() for cell in rim)
        rectangle = len(panel) == np.prod(np.subtract(member.end, member.start))
        if not (closed and rectangle) or spans.max() > pbi1971.MOST_ASPECT * spans.min() + 1e-6:
            return None
        short = int(spans.argmin())
        continuous = {step: all(self._continuous(cell, step) for cell in rim) for step, rim in rims.items()}
        long_edges, short_edges = (
            sum(continuous[step] for step in _STEPS[axis]) for axis in (short, 1 - short)
        )
        table = pbi1971.coefficients(
            spans.max() / spans.min(), long_edges, short_edges, self.context.detailing.slab_table == "fixed"
        )
        clear, ratios = spans.copy(), {}
        for step, rim in rims.items():
            axis, beam = abs(step[1]), self.supports[plan.side(rim[0], step)]
            web = beam.section.width * MM_PER_M if beam else 0.0
            clear[axis] -= web / 2
            beyond = plan.neighbour(rim[0], step)
            other = self._size(beyond, axis) + self._reach(beyond, step)[1] if continuous[step] else web
            ratios[step] = _RIGID_EDGE
            if beam and beam.kind == "beam":
                ratios[step] = stiffness_ratio(
                    web,
                    beam.section.depth * MM_PER_M,
                    thickness,
                    (spans[axis] + other) / 2,
                    1 + continuous[step],
                )
        order = slice(None, None, -1 if short else 1)
        return {
            "two_way": True,
            "fixed_table": table.clause == pbi1971.FIXED_TABLE,
            "axis": short,
            "span": spans.min(),
            "support": long_edges,
            "coefficients": [table.sagging[order], table.hogging[order]],
            "shear_share": _SHEAR_SHARES[long_edges],
            "clear_spans": np.sort(clear),
            "mean_ratio": np.mean(list(ratios.values())),
            "soft_edge": any(ratio < 0.8 and not continuous[step] for step, ratio in ratios.items()),
        }

    def one_way(self, panel: list[Crossing], heavy_live: bool) -> dict[str, Any]:
        """Strips in one direction carry all the load: a safe path, whatever the panel's shape."""
        best: tuple[float, int, float, int, Array, float] = (np.inf, 0, 0.0, 0, np.zeros(2), 0.0)
        for axis, steps in enumerate(_STEPS):
            strips = [self._strip(cell, steps) for cell in panel]
            if None in strips:
                continue
            spans, supports = (np.array(each) for each in zip(*filter(None, strips), strict=True))
            factors = _ONE_WAY[supports]
            if heavy_live:
                # The coefficients of 6.5 hold up to L = 3D; beyond it the span is taken as simple.
                factors[supports != CANTILEVER, 0] = _ONE_WAY[0, 0]
            moments = factors * spans[:, None] ** 2
            worst = int(moments.max(axis=1).argmax())
            shear = (np.take(_SHEAR_SHARES, supports) * spans).max() / spans[worst]
            found = (
                moments.max(),
                axis,
                spans[worst],
                supports[worst],
                moments.max(axis=0) / spans[worst] ** 2,
                shear,
            )
            best = min(best, found, key=lambda each: each[0])
        _, axis, span, support, factors, shear = best
        return {
            "two_way": False,
            "fixed_table": False,
            "axis": axis,
            "span": span,
            "support": support,
            "coefficients": np.outer(factors, np.eye(2)[axis]),
            "shear_share": shear,
            "clear_spans": np.full(2, max(span, 1.0)),
            "mean_ratio": 0.0,
            "soft_edge": False,
        }

    def _strip(
        self, cell: Crossing, steps: tuple[tuple[int, int], tuple[int, int]]
    ) -> tuple[float, int] | None:
        ends = [(*self._reach(cell, step), step) for step in steps]
        span = self._size(cell, abs(steps[0][1])) + sum(width for _, width, _ in ends)
        held = [(last, step) for last, _, step in ends if plan.side(last, step) in self.supports]
        if len(held) == 2:
            return span, sum(self._continuous(*end) for end in held)
        return (span, CANTILEVER) if held else None
