"""The least size of each part that can be designed, under the forces of the latest analysis."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cache, cached_property, partial

import numpy as np

from pyxl.calc import Status
from pyxl.calc.units import MM_PER_M
from pyxl.codes.sni2847.thickness import CANTILEVER, stiffness_ratio
from pyxl.project.sections import Section
from pyxl.studies.members import beams, columns, walls
from pyxl.studies.members.arrangement import NoRoomError
from pyxl.studies.members.beam_demands import BeamDemands, beam_demands
from pyxl.studies.members.boundaries import CAST_IN
from pyxl.studies.members.braces import BraceCheck
from pyxl.studies.members.column_demands import ColumnDemands, column_demands
from pyxl.studies.members.context import Context
from pyxl.studies.members.criteria import Criterion, MemberGroup
from pyxl.studies.members.design_member import ConcreteShape, DesignMember, outline_of
from pyxl.studies.members.design_model import DesignBeam, DesignModel
from pyxl.studies.members.gusset_design import Corner, connection_of, with_host
from pyxl.studies.members.slab_spans import STIFF_BEAMS
from pyxl.studies.members.study import MemberResults
from pyxl.studies.members.wall_design import LeastBars, PierCheck
from pyxl.studies.sizing import ladders
from pyxl.studies.sizing.parts import Part

# More steel than this, or closer hoops, can be drawn but hardly built.
BEAM_STEEL, COLUMN_STEEL, _CLOSEST_HOOPS = 0.015, 0.03, 75.0
CONGESTION, SLAB_SUPPORT = "congestion", "slab_support"
# A span that allows no beam this deep, in mm, has no say in its type's size.
_SHALLOWEST = 300.0
_CORES_TRIED = 2

# The rule that a size breaks, or None.
Obstacle = Callable[[Section], str | None]


@dataclass(frozen=True)
class Need:
    """`least` indexes `ladder`, and is None where no size will do. `rule` stops the size below it."""

    ladder: list[Section]
    least: int | None
    rule: str | None


def _worst(criteria: Sequence[Criterion]) -> str:
    failing = [each for each in criteria if not each.passes]
    return min(failing, key=lambda each: float(np.min(each.factor))).name if failing else CONGESTION


def _shape(section: Section) -> ConcreteShape:
    shape = outline_of(section)
    assert shape
    return shape


def _deepest(beam: DesignBeam) -> float:
    """Short of being a deep beam."""
    if "on_posts" not in beam.traits or "coupling" in beam.traits:
        return np.inf
    return MM_PER_M * float(np.ptp(beam.forces.stations)) / (1 if beam.support == CANTILEVER else 4) - 1


def _holds_slab(shape: ConcreteShape, slab: float, gaps: tuple[float, float]) -> bool:
    """Stiffly enough for the slab's coefficients to hold."""
    strip, sides = sum(gaps) / 2 + 2 * shape.width, sum(each > 0 for each in gaps)
    return (
        not (slab and sides) or stiffness_ratio(shape.width, shape.depth, slab, strip, sides) >= STIFF_BEAMS
    )


def _nearest(ladder: Sequence[Section], size: Section) -> int:
    return int(np.abs([each.properties.area - size.properties.area for each in ladder]).argmin())


def _searched(size: Section, obstacle: Obstacle, *choices: list[Section]) -> Need:
    """On the first of the ladders that has a size."""
    for ladder in choices:
        if (need := _on_ladder(ladder, size, obstacle)).least is not None:
            break
    return need


def _on_ladder(ladder: list[Section], size: Section, obstacle: Obstacle) -> Need:
    """Outwards from the present size, since one that is far too large can fail again."""
    start, broken = _nearest(ladder, size), cache(lambda k: obstacle(ladder[k]))
    strides = (0, 1, 3, 7, 15, 31, -3, -7, -15)
    probes = dict.fromkeys(min(max(start + each, 0), len(ladder) - 1) for each in strides)
    if (high := next((k for k in probes if broken(k) is None), None)) is None:
        return Need(ladder, None, broken(start))
    low, stride = high - 1, 1
    while low >= 0 and broken(low) is None:
        high, stride = low, 2 * stride
        low = max(high - stride, -1)
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (low, middle) if broken(middle) is None else (middle, high)
    return Need(ladder, high, broken(high - 1) if high else None)


@dataclass(frozen=True, eq=False)
class Strengths:
    context: Context
    model: DesignModel
    members: MemberResults

    def _own(self, part: Part) -> Iterator[tuple[MemberGroup, list[int]]]:
        for group in self.members.with_bars(part.kind):
            rows = [k for k, each in enumerate(group.members) if part.designs(self.context.building, each)]
            yield from [(group, rows)] * bool(rows)

    @cached_property
    def _stubs(self) -> set[DesignMember]:
        return {each.member for each in self.model.beams if _deepest(each) < _SHALLOWEST}

    def failure(self, part: Part) -> str | None:
        """A rule that the part, as analysed, breaks. A pier's trouble with its columns is theirs."""
        for group, rows in self._own(part):
            rows = [
                k for k in rows if group.statuses[k] is Status.NOT_OK and group.members[k] not in self._stubs
            ]
            own = [each for each in group.criteria if part.kind != "wall" or each.place != CAST_IN]
            if rows and (not group.criteria or any(not each.passes for each in own)):
                return _worst(own)
        for pier in self.members.of_kind("wall") if part.kind == "column" else ():
            at_ends = [each for each in pier.criteria if each.place == CAST_IN and not each.passes]
            if at_ends and pier.check:
                cast = (pier.check.core.shape.core.columns[k].column for k in pier.check.pier.columns)
                if any(self.model.columns[k].member.name == part.typed.name for k in cast):
                    return _worst(at_ends)
        return self._under_gussets(part)

    @cached_property
    def _corners(self) -> list[Corner]:
        return [each for each in dict.fromkeys(self.context.bays.corners.values()) if each]

    def _under_gussets(self, part: Part, size: Section | None = None) -> str | None:
        """A rule that a beam or column breaks where braces end on it, as analysed or at another `size`."""
        for corner in self._corners if part.kind in ("beam", "column") else ():
            if (host := getattr(corner, part.kind)).name != part.typed.name:
                continue
            if size:
                shape = _shape(size)
                is_turned = part.kind == "column" and (host.width > host.depth) != (size.width > size.depth)
                corner = with_host(corner, part.kind, *(shape.width, shape.depth)[:: -1 if is_turned else 1])
            own = (each for each in connection_of(corner).criteria if each.place == f"on_{part.kind}")
            if broken := [each for each in own if not each.passes]:
                return _worst(broken)
        return None

    def need(self, part: Part, size: Section) -> Need:
        kinds = {"beam": self._beam, "column": self._column, "wall": self._wall, "brace": self._brace}
        return kinds.get(part.kind, self._plate)(part, size)

    def _beam(self, part: Part, size: Section) -> Need:
        if part.grows and size == part.typed and not self.failure(part):
            return Need([size], 0, None)
        index = {each.member: k for k, each in enumerate(self.model.beams)}
        tried, deepest, slabs = set[int](), np.inf, set[tuple[float, tuple[float, float]]]()
        for group, rows in self._own(part):
            if not (rows := [k for k in rows if group.members[k] not in self._stubs]):
                continue
            own = np.array([index[group.members[k]] for k in rows])
            lengths = np.array([self.model.beams[k].length for k in own])
            # The worst under each rule stand for the others.
            tried |= {*own[group.factors[:, rows].argmin(axis=1)], own[lengths.argmax()]}
            deepest = min(deepest, *(_deepest(self.model.beams[k]) for k in own))
            slabs |= {(self.model.beams[k].slab, self.model.beams[k].gaps) for k in own}
        if not tried:
            return Need([size], None, "span")
        demands = BeamDemands.stack([beam_demands(self.model.beams[k], k, self.model) for k in sorted(tried)])

        special = bool((demands.ductility == "special").any())

        def obstacle(section: Section, crowd: bool = False) -> str | None:
            shape = _shape(section)
            if (
                not part.grows
                and shape.width <= shape.depth
                and not all(_holds_slab(shape, *each) for each in slabs)
            ):
                return SLAB_SUPPORT
            if rule := self._under_gussets(part, section):
                return rule
            trial = beams.trial_design(shape, demands, self.model.detailing)
            if not trial.bars:
                return _worst(trial.obstacles)
            zones = trial.bars.zones.values()
            steel = max(sum(bars.area for bars in face) for each in zones for face in (each.top, each.bottom))
            is_crowded = steel > BEAM_STEEL * shape.width * shape.depth or any(
                each.hoops.spacing < min(_CLOSEST_HOOPS, shape.depth / 6) for each in zones
            )
            return CONGESTION if is_crowded and not crowd else None

        if part.grows:
            ladder = ladders.enlarged(part.typed, "beam", deepest)
            need = _searched(size, obstacle, ladder)
            # Between gussets the hoops may be close at any size, which is better than a beam that fails.
            return need if need.least is not None else _searched(size, partial(obstacle, crowd=True), ladder)
        return _searched(size, obstacle, *ladders.beam_ladders(part.typed, deepest, special))

    @cached_property
    def _stacks(self) -> tuple[ColumnDemands, columns.Stacks]:
        everything = column_demands(self.model, self.members.of_kind("beam"))
        stacks, index = columns.Stacks(everything), {e.member: k for k, e in enumerate(self.model.columns)}
        for group in self.members.with_bars("column"):
            if group.check and not group.cast_in:
                stacks.settle(np.array([index[each] for each in group.members]), group.check)
        return everything, stacks

    def _column(self, part: Part, size: Section) -> Need:
        everything, stacks = self._stacks
        sets = [
            np.array(rows)
            for rows, _ in columns.column_sets(self.model, everything)
            if self.model.columns[rows[0]].member.name == part.typed.name
        ]

        def obstacle(section: Section) -> str | None:
            for rows in sets:
                design = columns.column_design(self.model, stacks, _shape(section), everything[rows], rows)
                if (found := design.obstacles_within(COLUMN_STEEL)) is not None:
                    return _worst(found)
            return self._under_gussets(part, section)

        if part.grows:
            return _searched(size, obstacle, ladders.enlarged(part.typed, "column"))
        return _searched(size, obstacle, *ladders.column_ladders(part.typed))

    def _wall(self, part: Part, size: Section) -> Need:
        factors = {
            group.members[0]: float(group.strength_factors[0]) - group.too_small
            for group, _ in self._own(part)
        }
        cores = [core for core in self.model.cores if any(each.member in factors for each in core.piers)]
        if not cores:
            return Need([size], None, None)
        weakest = sorted(cores, key=lambda core: min(factors.get(each.member, np.inf) for each in core.piers))
        lowest = min(weakest, key=lambda core: core.piers[0].member.storey)
        cast = {each.members[0]: each for each in self.members.cast_in}

        def obstacle(section: Section) -> str | None:
            for core in dict.fromkeys((*weakest[:_CORES_TRIED], lowest)):
                piers = tuple(
                    replace(each, thickness=round(section.width * MM_PER_M))
                    if each.member in factors
                    else each
                    for each in core.piers
                )
                own = [cast[self.model.columns[each.column].member] for each in core.columns]
                design = walls.core_design(self.model, replace(core, piers=piers), [None] * len(piers), own)
                with suppress(NoRoomError):
                    check = design.check(LeastBars())[0]
                    rows = (k for k, each in enumerate(piers) if each.member in factors)
                    found = [
                        each for k in rows for each in PierCheck(check, k).of_the_wall() if not each.is_met
                    ]
                    if found:
                        return min(found, key=lambda each: float(np.min(each.factor))).name
                    continue
                return CONGESTION
            return None

        special = any(each.special for core in cores for each in core.piers if each.member in factors)
        return _searched(size, obstacle, ladders.wall_ladder(part.typed, special))

    def _brace(self, part: Part, size: Section) -> Need:
        members = list(filter(part.holds, self.context.model.of_kind("brace")))
        broken = {
            section: [
                each
                for each in BraceCheck(self.context, [replace(m, section=section) for m in members]).all()
                if not each.passes
            ]
            for section in ladders.brace_ladder(part.typed)
        }
        # A heavier shape may still be too thin in its walls, so only those that pass are rungs.
        ladder = [section for section, faults in broken.items() if not faults]
        lighter = list(broken)[: list(broken).index(ladder[0])] if ladder else list(broken)
        compact = [each for each in lighter if all(fault.name != "compactness" for fault in broken[each])]
        rule = _worst(broken[(compact or lighter)[-1]]) if lighter else None
        return Need(ladder or [size], 0 if ladder else None, rule)

    def _plate(self, part: Part, size: Section) -> Need:
        ladder, rule = ladders.plate_ladder(part.typed), self.failure(part)
        if rule is None:
            return Need(ladder, _nearest(ladder, size), None)
        factor = min(group.factors[:, rows].min(initial=1.0) for group, rows in self._own(part))
        enough = size.width * max(factor, 0.2) ** -0.3
        return Need(ladder, next((k for k, each in enumerate(ladder) if each.width > enough), None), rule)
