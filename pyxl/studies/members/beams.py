"""Beams: checks the bars that were typed, and chooses the others."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import product

import numpy as np

from pyxl.codes.sni2847 import development
from pyxl.codes.sni2847.basis import mm, mpa
from pyxl.project.reinforcement import Bars, BeamBars, BeamZone, Detailing, Size, Spaced
from pyxl.studies.members.arrangement import NoRoomError, per_layer
from pyxl.studies.members.beam_checks import FACES, BeamCheck
from pyxl.studies.members.beam_demands import TORSION, BeamDemands, beam_demands
from pyxl.studies.members.criteria import MemberGroup, all_pass, too_small, unsupported, without_bars
from pyxl.studies.members.design_member import ConcreteShape, DesignMember, gathered, outline_of
from pyxl.studies.members.design_model import DesignModel
from pyxl.wording import say

_SPACINGS = (250, 200, 150, 125, 100, 75)
_ZONES, _ROUNDS = ("support", "midspan"), 4
_MOST_LEGS, _MOST_SIDE_BARS = 5, 12
# More bars can never mend these.
_OF_THE_SECTION = ("most_steel", "bar_gap")


def study_beams(model: DesignModel) -> list[MemberGroup]:
    """A group's `check` is its `BeamCheck`."""
    if not model.beams:
        return []
    members, detailing = [each.member for each in model.beams], model.detailing
    everything = BeamDemands.stack(
        [beam_demands(each, k, model.combinations) for k, each in enumerate(model.beams)]
    )
    sets, checks = gathered(members, model.reinforcement.beams), dict[int, BeamCheck]()
    shapes = [outline_of(model.beams[rows[0]].section, may_be_round=False) for rows, _ in sets]
    end_beams = np.array([each.end_beams for each in model.beams])
    # The hoops of a girder's lengths answer to the bars at its two ends, so these go round until they agree.
    for again in range(_ROUNDS):
        for number, ((rows, typed), shape) in enumerate(zip(sets, shapes, strict=True)):
            demands, known = everything[rows], checks.get(number)
            if (
                shape is None
                or not (typed or model.designs(members[rows[0]]))
                or (again and (demands.own_ends.all() or not known))
            ):
                continue
            bars = typed.bars if typed else known.bars if known else None
            stands = bars and (
                typed or again == _ROUNDS - 1 or all_pass(BeamCheck(shape, bars, demands, detailing).all())
            )
            if bars := bars if stands else choose_bars(shape, demands, detailing):
                checks[number] = BeamCheck(shape, bars, demands, detailing)
            else:
                checks.pop(number, None)
        if everything.own_ends.all():
            break
        moments = np.full_like(everything.end_moments, np.nan)
        for (number, check), end, probable, face in product(checks.items(), (0, 1), (False, True), FACES):
            moments[sets[number][0], end, int(probable), FACES[face]] = check.own_moment(
                end, face, probable
            ).value
        everything = replace(everything, end_moments=moments[end_beams, [0, 1]])
    groups = []
    for number, ((rows, typed), shape) in enumerate(zip(sets, shapes, strict=True)):
        some = tuple(members[k] for k in rows)
        if found := checks.get(number):
            groups.append(MemberGroup(some, found.bars, found.all(), chosen=not typed, check=found))
        elif shape is None:
            groups.append(unsupported(some))
        elif model.designs(some[0]):
            groups.append(_without_a_design(some, shape, everything[rows], detailing))
        else:
            groups.append(without_bars(some))
    return groups


def _without_a_design(
    members: Sequence[DesignMember], shape: ConcreteShape, demands: BeamDemands, detailing: Detailing
) -> MemberGroup:
    """A larger beam draws more torsion, so where that is the cause a size alone would be poor advice."""
    larger = next(
        (each for each in _larger(shape) if choose_bars(each, demands, detailing, first=True)), None
    )
    group = too_small(members, f"{larger.width:g} × {larger.depth:g}" if larger else None)
    untwisted = demands.forces.copy()
    untwisted[..., TORSION] = 0.0
    if choose_bars(shape, replace(demands, forces=untwisted), detailing, first=True):
        return replace(group, reason=say("members.reason.torsion", advice=group.reason))
    return group


def _larger(shape: ConcreteShape) -> Iterator[ConcreteShape]:
    """By rising area. A short span may need a beam that is wider and less deep."""
    steps = product(range(0, 301, 50), range(-200, 501, 50))
    sizes = [replace(shape, width=shape.width + more, depth=shape.depth + deeper) for more, deeper in steps]
    usable = [each for each in sizes if each != shape and each.width <= each.depth <= 3 * each.width]
    return iter(sorted(usable, key=lambda each: (each.depth < shape.depth, each.width * each.depth)))


def choose_bars(
    shape: ConcreteShape, demands: BeamDemands, detailing: Detailing, first: bool = False
) -> BeamBars | None:
    """The lightest of the stock sizes that passes every check; with `first`, any that does."""
    found = []
    for main in _anchorable(shape, demands, detailing)[::-1]:
        for hoop in detailing.hoop_sizes:
            if bars := _with_sizes(shape, demands, detailing, main, hoop):
                if first:
                    return bars
                found.append(bars)
                break
    return min(found, key=lambda bars: _cost(shape, detailing, bars), default=None)


def _anchorable(shape: ConcreteShape, demands: BeamDemands, detailing: Detailing) -> list[Size]:
    """Bars that a special frame's joints can hold; failing any, the thinnest, and the column must grow."""
    depth = demands.columns[demands.ductility == "special", :, 0].min(initial=math.inf)

    def fits(size: Size) -> bool:
        hook = development.joint_hook_length(
            mm("d_b", size.diameter), mpa("f'_c", shape.fc), mpa("f_y", detailing.fy(size))
        )
        return max(20 * size.diameter, hook.value + detailing.column_cover) <= depth

    sizes = sorted(detailing.main_sizes, key=lambda size: size.diameter)
    return list(filter(fits, sizes)) or sizes[:1]


def _cost(shape: ConcreteShape, detailing: Detailing, bars: BeamBars) -> float:
    """Steel in a metre of beam, with a tenth more for a face that needs a second layer."""
    total = 2 * bars.side.area if bars.side else 0.0
    for zone in (bars.support, bars.midspan):
        total += sum(
            each.area * (1.1 if len(layers) > 1 else 1.0)
            for layers in (zone.top, zone.bottom)
            for each in layers
        )
        total += (
            zone.hoops.size.area * (zone.hoops.count * shape.depth + 2 * shape.width) / zone.hoops.spacing
        )
    return total


def _with_sizes(
    shape: ConcreteShape, demands: BeamDemands, detailing: Detailing, main: Size, hoop: Size
) -> BeamBars | None:
    room = per_layer(shape.width, main.diameter, hoop.diameter, detailing)
    if room < 2:
        return None
    counts, sides = {f"{zone}_{face}": 2 for zone in _ZONES for face in FACES}, 0
    side_size = min(detailing.main_sizes, key=lambda size: size.diameter)

    def layered(count: int) -> tuple[Bars, ...]:
        return tuple(Bars(min(room, count - laid), main) for laid in range(0, count, room))

    # Each round adds a bar wherever a check asks for one, until none does or the section is full.
    while max(counts.values()) <= 2 * room and sides <= _MOST_SIDE_BARS:
        zones = [
            BeamZone(layered(counts[f"{zone}_top"]), layered(counts[f"{zone}_bottom"]), Spaced(2, hoop, 100))
            for zone in _ZONES
        ]
        try:
            check = BeamCheck(
                shape,
                BeamBars(zones[0], zones[1], Bars(sides, side_size) if sides else None),
                demands,
                detailing,
            )
        except NoRoomError:
            return None
        failing = [each for each in check.longitudinal() if not each.passes]
        if any(each.name in _OF_THE_SECTION for each in failing) or not all_pass(check.proportions()):
            return None
        before = dict(counts), sides
        for each in failing:
            if each.name == "side_spacing":
                sides = before[1] + 2
            elif each.name == "strain":
                zone, face = each.place.split("_")
                other = f"{zone}_{'top' if face == 'bottom' else 'bottom'}"
                counts[other] = max(counts[other], before[0][other] + 1)
            elif each.name != "torsion_bars":
                short = before[0][each.place] / each.factor.min() if each.name == "flexure" else 0
                counts[each.place] = max(
                    counts[each.place], before[0][each.place] + 1, math.floor(min(short, 99))
                )
        if failing and (counts, sides) == before:
            sides += _mend_torsion(check, failing[0].place, failing[0].demand.value.max(), counts)
        if not failing:
            hoops = [_choose_hoops(check, zone, hoop, min(room, _MOST_LEGS)) for zone in _ZONES]
            if hoops[0] is None or hoops[1] is None:
                return None
            # Every leg needs a bar to hook round.
            counts |= {
                f"{z}_{f}": max(counts[f"{z}_{f}"], h.count)
                for z, h in zip(_ZONES, hoops, strict=True)
                if h
                for f in FACES
            }
            if counts == before[0]:
                return replace(
                    check.bars,
                    support=replace(zones[0], hoops=hoops[0]),
                    midspan=replace(zones[1], hoops=hoops[1]),
                )
        # One bar alone makes no layer.
        counts = {place: count + (count > room and count % room == 1) for place, count in counts.items()}
    return None


def _mend_torsion(check: BeamCheck, zone: str, needed: float, counts: dict[str, int]) -> int:
    """Side bars up to their share, which is returned; after that, a bar on the face with least to spare."""
    if (check.bars.side.area if check.bars.side else 0.0) < needed / 2:
        return 2
    counts[f"{zone}_{min(FACES, key=lambda face: check.spare_steel(zone, face).value.min())}"] += 1
    return 0


def _choose_hoops(check: BeamCheck, zone: str, size: Size, most_legs: int) -> Spaced | None:
    """The lightest, though a spacing under 100 mm only where nothing wider will do."""
    options = [Spaced(legs, size, spacing) for legs in range(2, most_legs + 1) for spacing in _SPACINGS]
    options.sort(key=lambda each: (each.spacing < 100, each.count / each.spacing, each.count))
    if not all_pass(check.transverse(zone, options[-1])):
        return None
    too_wide, too_light = math.inf, 0.0
    for hoops in options:
        if hoops.spacing >= too_wide or hoops.count / hoops.spacing < too_light:
            continue
        if not (failing := [each for each in check.transverse(zone, hoops) if not each.passes]):
            return hoops
        # More legs cannot mend a spacing, and strength grows no faster than the steel.
        for each in failing:
            if each.name in ("hoop_spacing", "hinge_spacing"):
                too_wide = hoops.spacing
            elif each.name == "shear" and np.all(each.known):
                too_light = max(too_light, 0.999 * hoops.count / hoops.spacing / each.factor.min())
    return None
