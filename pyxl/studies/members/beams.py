"""Beams: checks the bars that were typed, and has the others chosen."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import product

import numpy as np

from pyxl.calc import Array, Indices
from pyxl.codes.sni2847.coupling import AS_FRAME_BEAM
from pyxl.project.geometry import connected
from pyxl.project.reinforcement import BeamBars, Detailing, Size
from pyxl.studies.members.beam_checks import BeamCheck
from pyxl.studies.members.beam_demands import FACES, BeamDemands, beam_demands
from pyxl.studies.members.beam_design import BeamDesign, Trial, size_costs
from pyxl.studies.members.beam_ends import own_moment
from pyxl.studies.members.compressed_beams import is_compressed
from pyxl.studies.members.criteria import (
    MARGIN_OF_REMEDY,
    Criterion,
    MemberGroup,
    all_pass,
    failing_rows,
    resize,
    undesigned,
    unsupported,
    without_bars,
)
from pyxl.studies.members.design_member import ConcreteShape, gathered, outline_of
from pyxl.studies.members.design_model import DesignBeam, DesignModel
from pyxl.studies.members.subtypes import MOST_SUBTYPES
from pyxl.wording import Message, say

_ROUNDS = 4


def all_demands(model: DesignModel) -> BeamDemands:
    return BeamDemands.stack([beam_demands(each, k, model) for k, each in enumerate(model.beams)])


def study_beams(model: DesignModel, advise: bool = True) -> list[MemberGroup]:
    """A group's `check` is its `BeamCheck`. `advise`: a size is sought for those that cannot be designed."""
    if not model.beams:
        return []
    members, detailing = [each.member for each in model.beams], model.detailing
    everything = all_demands(model)
    depths = np.array([1e3 * each.section.depth for each in model.beams])
    short = (everything.coupling & (everything.span < AS_FRAME_BEAM * depths)).tolist()
    kinds = [(own, *_braced(model, each)) for own, each in zip(short, model.beams, strict=True)]
    groups, parts, blank = list[MemberGroup](), list[tuple[Indices, Trial, bool]](), list[list[int]]()
    for own, typed in gathered(members, model.reinforcement.beams, kinds):
        if outline_of(model.beams[own[0]].section, may_be_round=False) is None:
            groups.append(unsupported(members[k] for k in own))
        elif typed:
            parts.append((np.array(own), Trial(typed.bars), False))
        elif model.designs(members[own[0]]):
            blank.append(own)
        else:
            groups.append(without_bars(members[k] for k in own))
    sizes = _main_sizes(model, everything, blank)
    # A type that braces have already parted has the fewer subtypes in each part.
    parted = Counter(members[rows[0]].name for rows in blank)

    def designed(rows: Indices) -> Iterator[tuple[Indices, Trial, bool]]:
        design = BeamDesign(_shape(model, rows), everything[rows], detailing, sizes[rows[0]])
        lines = [model.beams[k].line if model.beams[k].line >= 0 else -1 - k for k in rows]
        most = max(MOST_SUBTYPES // parted[members[rows[0]].name], 1)
        return ((rows[part], trial, True) for part, trial in design.parts(lines, most))

    def checked(rows: Indices, bars: BeamBars) -> BeamCheck:
        return BeamCheck(_shape(model, rows), bars, everything[rows], detailing)

    parts += [part for rows in blank for part in designed(np.array(rows))]
    # The hoops of a girder's lengths answer to the bars at its two ends, so these go round until they agree.
    for again in range(_ROUNDS * (not everything.own_ends.all())):
        checks = ((rows, checked(rows, trial.bars)) for rows, trial, _ in parts if trial.bars)
        everything = replace(everything, end_moments=end_moments(model, checks))
        stale = [
            chosen
            and trial.bars
            and not everything.own_ends[rows].all()
            and not all_pass(checked(rows, trial.bars).all())
            for rows, trial, chosen in parts
        ]
        if again == _ROUNDS - 1 or not any(stale):
            break
        parts = [
            new
            for old, redo in zip(parts, stale, strict=True)
            for new in (designed(old[0]) if redo else [old])
        ]
    alike: dict[tuple[BeamBars, bool, object], list[int]] = defaultdict(list)
    for number, (rows, trial, chosen) in enumerate(parts):
        if trial.bars:
            alike[trial.bars, chosen, (members[rows[0]].name, short[rows[0]]) if chosen else number] += (
                rows.tolist()
            )
        else:
            remedy = (
                _remedy(_shape(model, rows), everything[rows], detailing, trial) if advise else resize(None)
            )
            groups.append(undesigned((members[k] for k in rows), _causes(trial, len(rows)), remedy))
    for (bars, chosen, _), own in alike.items():
        check = checked(np.sort(own), bars)
        groups.append(
            MemberGroup(tuple(members[k] for k in sorted(own)), bars, check.all(), chosen, check=check)
        )
    order = {member: k for k, member in enumerate(members)}
    return sorted(groups, key=lambda group: order[group.members[0]])


def beside_chords(model: DesignModel, groups: Sequence[MemberGroup]) -> list[MemberGroup]:
    """With the chords that the model now has.

    They change what a beam asks of its columns, not its criteria.
    """
    chords = {each.member: each.chord for each in model.beams}

    def renewed(group: MemberGroup) -> MemberGroup:
        check, own = group.check, np.array([chords[each] for each in group.members])
        if not (check and own.any()):
            return group
        demands = replace(check.demands, chord=own)
        return replace(group, check=BeamCheck(check.shape, check.bars, demands, check.detailing))

    return [renewed(each) for each in groups]


def _braced(model: DesignModel, beam: DesignBeam) -> tuple[bool, bool]:
    """A beam with gussets, and one that is compressed, each need other bars than the rest of their type."""
    shape = outline_of(beam.section)
    if not (shape and beam.braced.compression and model.designs(beam.member)):
        return False, False
    return any(beam.braced.gussets), bool(is_compressed(shape, beam.braced.compression))


def end_moments(model: DesignModel, checks: Iterable[tuple[Indices, BeamCheck]]) -> Array:
    """As `BeamDemands` holds them, from the checks of these rows of the model's beams."""
    moments = np.full((len(model.beams), 2, 2, 2), np.nan)
    for rows, check in checks:
        for end, probable, face in product((0, 1), (False, True), FACES):
            moments[rows, end, int(probable), FACES[face]] = own_moment(check, end, face, probable).value
    return moments[np.array([each.end_beams for each in model.beams]), [0, 1]]


def _causes(trial: Trial, count: int) -> list[Criterion]:
    """Beams that fail without their torsion fail with it too, which then says nothing."""
    plain = [each for each in trial.obstacles if not each.name.startswith("torsion")]
    weak = [each for each in plain if each.by is not None]
    return weak if failing_rows(weak, count).all() else list(trial.obstacles)


def _shape(model: DesignModel, rows: Sequence[int] | Indices) -> ConcreteShape:
    shape = outline_of(model.beams[rows[0]].section)
    assert shape
    return shape


def _main_sizes(model: DesignModel, everything: BeamDemands, sets: list[list[int]]) -> dict[int, list[Size]]:
    """For each beam, in the order of preference. Types that run on from one another agree on it."""
    costs = [size_costs(_shape(model, rows), everything[rows], model.detailing) for rows in sets]
    along = defaultdict(list)
    for number, rows in enumerate(sets):
        for line in {model.beams[k].line for k in rows} - {-1}:
            along[line].append(number)
    found: dict[int, list[Size]] = {}
    for family in connected([*along.values(), *([number] for number in range(len(sets)))]):
        order = sorted(model.detailing.main_sizes, key=lambda size: sum(costs[k][size] for k in family))
        found |= {row: order for number in family for row in sets[number]}
    return found


def trial_design(shape: ConcreteShape, demands: BeamDemands, detailing: Detailing) -> Trial:
    costs = size_costs(shape, demands, detailing)
    return BeamDesign(shape, demands, detailing, sorted(costs, key=costs.__getitem__)[:2]).trial()


def _remedy(shape: ConcreteShape, demands: BeamDemands, detailing: Detailing, trial: Trial) -> Message:
    """A stiffer beam draws more force, so a larger size is tried with a margin."""
    names = {each.name for each in trial.obstacles}
    raised = replace(demands, forces=MARGIN_OF_REMEDY * demands.forces)
    others = _other_sizes(shape, demands, "span" in names)
    found = next(
        (
            each
            for each in others
            if trial_design(each, demands if each.depth < shape.depth else raised, detailing).bars
        ),
        None,
    )
    remedy = resize(f"{found.width:g} × {found.depth:g}" if found else None)
    twisted = bool(names) and all(name.startswith("torsion") for name in names)
    return say("members.reason.torsion", advice=remedy) if twisted else remedy


def _other_sizes(shape: ConcreteShape, demands: BeamDemands, too_deep: bool) -> list[ConcreteShape]:
    """The nearest first. A span that is too short for its depth needs a beam that is shallower."""
    limited = (demands.ductility == "special") & ~demands.coupling
    deepest = demands.span[limited].min(initial=np.inf) / 4 + 55
    if too_deep or shape.depth + 50 > deepest:
        depth = min(50 * (deepest // 50), shape.depth)
        steps = [
            (more, depth - less - shape.depth) for less in (0, 50, 100, 150) for more in range(0, 251, 50)
        ]
    else:
        steps = [(50 * ((k + odd) // 2), 50 * k) for k in range(13) for odd in (0, 2)]
    sizes = (
        replace(shape, width=max(shape.width + more, 50 * np.ceil(0.006 * depth)), depth=depth)
        for more, deeper in steps
        if (depth := shape.depth + deeper) <= deepest
    )
    return [each for each in dict.fromkeys(sizes) if each != shape and each.depth >= 200]
