"""The remedies of the columns and their joints, beside the beams as these have been strengthened."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from pyxl.calc import Indices
from pyxl.project.geometry import TOUCHING, direction, lies_on
from pyxl.studies.frp.columns import frp_on_columns
from pyxl.studies.jackets.columns import ColumnJacket, jackets_on_columns
from pyxl.studies.jackets.hoops import NO_WALLS, Faces
from pyxl.studies.jackets.steel import steel_on_columns
from pyxl.studies.members.column_demands import column_demands
from pyxl.studies.members.criteria import MemberGroup
from pyxl.studies.members.design_model import DesignColumn, DesignModel, JointBeam
from pyxl.studies.members.joints import joint_strengths
from pyxl.studies.retrofit.choice import Design, needing, obstacle, offers, priced, taken
from pyxl.studies.retrofit.existing import ExistingColumns
from pyxl.studies.retrofit.remedy import Offer, Remedy, alike, faults_of, foot_service
from pyxl.studies.retrofit.round import Round
from pyxl.studies.retrofit.stacks import ask_for_jackets, jacketed_storeys, one_method

_CASINGS: dict[str, Design] = {"frp": frp_on_columns, "steel": steel_on_columns}
_OF_THE_COLUMN = {"anchorage", "bar_passage"}


class _Columns:
    """Rows are those of the model's columns."""

    def __init__(self, model: DesignModel, beams: Sequence[MemberGroup], round_: Round) -> None:
        self.model, self.round, self.everything = model, round_, column_demands(model, beams)
        self.members = [each.member for each in model.columns]
        self.walls = _walls_at(model, round_)
        self.sets = round_.sets(
            self.members,
            (
                (e.member in model.doubts, e.ductility, e.frame_across, e.forces.has_service, walls)
                for e, walls in zip(model.columns, self.walls, strict=True)
            ),
        )
        # At their feet, for the joint there. The last row stands for "no column above".
        self.strengths = np.full((len(self.members) + 1, self.everything.head.checked.shape[1]), np.nan)
        self.strengths[-1] = 0.0
        for rows, own in self.of(np.arange(len(self.members))):
            self.strengths[rows] = joint_strengths(own.check)[:, 1]

    def of(self, some: Indices) -> Iterator[tuple[Indices, ExistingColumns]]:
        """Those of them that have bars, in sets that are alike."""
        for group, request, rows in self.sets:
            if group.check and len(rows := rows[np.isin(rows, some)]):
                members, demands = tuple(self.members[k] for k in rows), self.everything[rows]
                service = np.array([foot_service(self.model.columns[k].forces) for k in rows])
                stored = np.array([self.model.carries_storage(each) for each in members])
                own = request, self.round.terms, self.strengths[demands.above], self.walls[rows[0]]
                yield rows, ExistingColumns(members, group, demands, service, stored, *own)

    def stacks(self) -> Iterator[list[int]]:
        for k in (k for k, each in enumerate(self.model.columns) if each.below < 0):
            stack = [k]
            while self.model.columns[stack[-1]].above >= 0:
                stack.append(self.model.columns[stack[-1]].above)
            yield stack

    def jackets(self, some: Indices) -> dict[int, Offer]:
        found: dict[int, Offer] = {}
        for rows, own in self.of(some):
            allowed = own.request.thickness or "concrete" in own.request.methods(own.terms)
            if why := obstacle(own, "concrete") if allowed else "not_allowed":
                found |= dict.fromkeys(rows.tolist(), Offer("concrete", faults=(why,)))
            elif own.members[0] not in self.model.doubts:
                found |= zip(rows.tolist(), priced(own, "concrete", jackets_on_columns(own)), strict=True)
        return found


def _walls_at(model: DesignModel, round_: Round) -> list[Faces]:
    """Each column's old walls. Mirror images, and a square one's turns, are one case."""
    piers = defaultdict(list)
    for pier in (pier for core in model.cores for pier in core.piers if pier.member.points):
        piers[pier.member.storey].append(pier)

    def faces(column: DesignColumn) -> Faces:
        found, at = np.zeros((2, 2)), column.member.points[0]
        for pier in (each for each in piers[column.member.storey] if lies_on(at, each.member.ends)):
            thickness = pier.thickness - 2 * round_.built.thickness(pier.member)
            for end in (each for each in pier.member.ends if math.dist(at, each) > TOUCHING):
                shares = column.turn @ direction((at, end))
                axis = int(np.abs(shares).argmax())
                found[axis, int(shares[axis] > 0)] = round(thickness / abs(shares[axis]))
        pairs = np.sort(found).tolist()
        (north, south), (east, west) = (
            sorted(pairs) if column.section.width == column.section.depth else pairs
        )
        return east, north, west, south

    return [faces(each) if each.cast_in and each.member.points else NO_WALLS for each in model.columns]


def mend_columns(model: DesignModel, beams: Sequence[MemberGroup], round_: Round) -> list[Remedy]:
    if not model.columns:
        return []
    columns = _Columns(model, beams, round_)
    casings, chosen, prices = _casings(columns)
    stacks = [each for each in columns.stacks() if any(prices[k] for k in each)]
    for stack in stacks:
        for k, offer in one_method({k: casings[k] for k in stack if k in casings}).items():
            prices[k] = offer.cost + 1
    stacks = [each[: max(n for n, k in enumerate(each, 1) if prices[k])] for each in stacks]
    jackets = columns.jackets(np.array([k for each in stacks for k in each], dtype=int))
    jacketed = set()
    for stack in stacks:
        own = [_price(columns, k, jackets.get(k)) for k in stack]
        count = jacketed_storeys([prices[k] for k in stack], own)
        jacketed.update(stack[:count])
        chosen |= one_method({k: casings[k] for k in stack[count:] if k in casings})
        for k, price in zip(stack[count:], own[count:], strict=True):
            if np.isfinite(price) and np.isinf(prices[k]):
                jackets[k] = replace(jackets[k], faults=("no_footing",))
    for k in (*casings, *jacketed):
        considered = [jackets[k]] if k in jackets and jackets[k].faults != ("not_allowed",) else []
        round_.offers[columns.members[k]] = (*casings.get(k, ()), *considered)
    found = [
        round_.as_it_was([columns.members[k] for k in rows])
        for group, _, rows in columns.sets
        if not group.check
    ]
    chosen |= _from_the_top(columns, jacketed)
    for rows, existing in columns.of(np.arange(len(columns.members))):
        found += [each for _, each in round_.settle(existing, [chosen.get(k) for k in rows.tolist()])]
    for k in _short_of_room(model, beams, round_):
        ask_for_jackets(model, k, round_, thicker=True)
    return found


def _short_of_room(model: DesignModel, beams: Sequence[MemberGroup], round_: Round) -> set[int]:
    """The columns that a beam's hooks or its jacket's bars do not fit, which only their own jacket mends."""
    short = {
        member: faults
        for group in beams
        if any(each.name in _OF_THE_COLUMN and not each.passes for each in group.criteria)
        for row, member in enumerate(group.members)
        if (faults := {each.name for each in faults_of(group, row)}) <= _OF_THE_COLUMN
    }
    for member, own in round_.offers.items():
        if all(each.faults for each in own):
            fits = (set(each.faults) for each in own if set(each.faults) <= _OF_THE_COLUMN)
            short[member] = min(fits, key=len, default=short.get(member, set()))

    def lacks_room(at: JointBeam) -> bool:
        beam = model.beams[at.beam]
        faults, widths = short.get(beam.member, ()), [each[1] for each in beam.columns]
        return ("anchorage" in faults and beam.ends_there[at.end]) or (
            "bar_passage" in faults and widths[at.end] == min(widths)
        )

    return {k for k, column in enumerate(model.columns) if any(map(lacks_room, column.head or ()))}


def _casings(columns: _Columns) -> tuple[dict[int, tuple[Offer, ...]], dict[int, Offer | None], list[float]]:
    """Without new concrete: each column's offers, the one that it would take, and what that costs."""
    found, chosen, prices = (
        dict[int, tuple[Offer, ...]](),
        dict[int, Offer | None](),
        [0.0] * len(columns.members),
    )
    for rows, own in columns.of(np.arange(len(columns.members))):
        if own.members[0] in columns.model.doubts or not len(some := needing(own)):
            continue
        jacketed = own.request.thickness or (
            own.request.is_layout and own.request.given("method") == "concrete"
        )
        considered = [()] * len(some) if jacketed else offers(own[some], _CASINGS)
        for k, each in zip(rows[some].tolist(), considered, strict=True):
            found[k], chosen[k] = each, taken(own, each)
            prices[k] = offer.cost + 1 if (offer := chosen[k]) else np.inf
    return found, chosen, prices


def _price(columns: _Columns, row: int, jacket: Offer | None) -> float:
    """A jacket that is typed, or already in the analysis, stays even if it falls short."""
    request = columns.round.request(columns.members[row])
    if not (jacket and jacket.scheme):
        return np.inf
    return 0.0 if request.thickness or request.is_layout else jacket.price


def _from_the_top(columns: _Columns, jacketed: set[int]) -> dict[int, Offer | None]:
    """Each jacket shares its joint with the one above, whose bars and thickness it must take down."""
    found, above = dict[int, Offer | None](), dict[int, ColumnJacket]()
    storeys = alike(columns.members[k].storey for k in sorted(jacketed))
    for _, some in sorted(storeys, key=lambda each: -each[0]):
        for rows, own in columns.of(np.array(sorted(jacketed))[some]):
            uppers = [above.get(k) for k in own.demands.above.tolist()]
            for (thickness, steel), part in alike(
                (e.thickness, e.bars.bars.area) if e else (0.0, 0.0) for e in uppers
            ):
                schemes = jackets_on_columns(own[part], thickness, steel)
                for scheme, same in alike(schemes):
                    columns.strengths[rows[part][same]] = joint_strengths(scheme.check(own[part][same]))[:, 1]
                above |= zip(rows[part].tolist(), schemes, strict=True)
    return found | {k: Offer("concrete", each) for k, each in above.items()}
