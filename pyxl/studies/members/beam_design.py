"""Chooses the bars of beams that share a section."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import product

import numpy as np

from pyxl.calc import Array, Indices
from pyxl.codes.sni2847 import coupling, development, flexure, frames
from pyxl.codes.sni2847.basis import knm, mm, mpa
from pyxl.codes.sni2847.thickness import CANTILEVER
from pyxl.project.reinforcement import Bars, BeamBars, BeamZone, Detailing, Size, Spaced
from pyxl.studies.members import compressed_beams, coupling_beams, splices, subtypes
from pyxl.studies.members.arrangement import NoRoomError, per_layer
from pyxl.studies.members.beam_checks import TORSION_STEEL, BeamCheck
from pyxl.studies.members.beam_demands import FACES, GRAVITY_SHEAR, SAGGING, SHEAR, TORSION, BeamDemands
from pyxl.studies.members.beam_hooks import hooks_at
from pyxl.studies.members.criteria import Criterion, all_pass, failing_rows
from pyxl.studies.members.design_member import ConcreteShape
from pyxl.studies.members.design_model import NO_COLUMN

SPACINGS = (250, 200, 150, 125, 100, 75)
_ZONES = ("support", "midspan")
_PLACES = tuple(f"{zone}_{face}" for zone in _ZONES for face in FACES)
_MOST_LEGS, _MOST_SIDE_BARS = 6, 12
_WIDEST_LEGS = 600.0
# Legs closer than this leave no way for the vibrator, so thicker hoops and bars are tried first.
_CLOSEST_LEGS = 85.0
# Of a beam's width, for each bar of a layer that must be threaded between a column's bars.
_WIDTH_IN_A_JOINT = 60.0
# Of the section. With more, the two groups cannot cross each other or enter the walls.
_MOST_DIAGONAL_STEEL = 0.03
# Cutting, placing and tying a bar cost as much as this many mm² more of it; in a large section, where it
# brings its share of a long leg, as much as this part of the section.
_COST_OF_A_BAR, _COST_BY_SECTION = 90.0, 1 / 1800
# Thicker hoops may mend these. With fewer legs to hold, there are fewer bars and less capacity shear.
_OF_THE_HOOPS = ("shear", "torsion_hoops", "torsion_section", "tie_size", "least_hoops")
# More bars can never mend these.
_OF_THE_SECTION = ("most_steel", "bar_gap", "anchorage")
# These fail for a member's own forces, where the rest may fail only for the bars that it shares.
_OWN_FAULTS = ("flexure", "collector", "deflection", "live_deflection", *TORSION_STEEL, "torsion_section")
_MOST_SPLITS = 6


@dataclass(frozen=True, eq=False)
class Trial:
    """Bars that pass, or the `obstacles` that the last ones tried met."""

    bars: BeamBars | None
    obstacles: tuple[Criterion, ...] = ()


def estimate(shape: ConcreteShape, demands: BeamDemands, detailing: Detailing) -> Array:
    """(beams, each of `_PLACES`, then hoops and torsion steel) in mm², from a lever arm alone."""
    fy, d = detailing.fy_deformed, 0.88 * shape.depth
    zones = np.stack([demands.forces[:, [0, 2]].max(axis=1), demands.forces[:, 1]], axis=1)
    steel = zones[..., list(FACES.values())] * 1e6 / (0.9 * fy * 0.92 * d)
    steel = np.maximum(steel + demands.tension[:, None, None] * 1e3 / (1.8 * fy), 1.4 / fy * shape.width * d)
    special = demands.ductility == "special"
    steel[:, 0, 1] = np.maximum(steel[:, 0, 1], special * steel[:, 0, 0] / 2)
    sway = special * steel[:, 0].sum(axis=1) * 1.25 * fy * 0.9 * d / demands.span / 1e3
    shear = np.maximum(zones[:, 0, SHEAR], sway + zones[:, 0, GRAVITY_SHEAR]) * 1e3
    outline, area = 2 * (shape.width + shape.depth), shape.width * shape.depth
    cracking = 0.25 * math.sqrt(shape.fc) * area**2 / outline
    torsion = np.minimum(zones[..., TORSION].max(axis=1) * 1e6, np.maximum(cracking, demands.torsion * 1e6))
    twisting = (torsion > cracking / 4) * np.maximum(torsion, cracking / 2) * outline / (0.7 * area * fy)
    return np.column_stack([steel.reshape(-1, 4), shear * outline / (1.5 * fy * d), 4 * twisting])


def anchorable(shape: ConcreteShape, demands: BeamDemands, detailing: Detailing) -> list[Size]:
    """Bars that a special frame's joints can hold; failing any, the thinnest, and the column must grow."""
    depth = demands.columns[demands.ductility == "special", :, 0].min(initial=math.inf)

    def fits(size: Size) -> bool:
        hook = development.joint_hook_length(
            mm("d_b", size.diameter), mpa("f'_c", shape.fc), mpa("f_y", detailing.fy(size))
        )
        return max(20 * size.diameter, hook.value + detailing.column_cover) <= depth

    sizes = sorted(detailing.main_sizes, key=lambda size: size.diameter)
    return list(filter(fits, sizes)) or sizes[:1]


def _hooks_fit(shape: ConcreteShape, demands: BeamDemands, detailing: Detailing, size: Size) -> bool:
    hoop = min(detailing.hoop_sizes, key=lambda each: each.diameter)
    return all(e.fits.all() for end in (0, 1) for e in hooks_at(end, shape, demands, detailing, size, hoop))


def _room(shape: ConcreteShape, demands: BeamDemands, detailing: Detailing, main: Size, hoop: Size) -> int:
    """How many bars a design puts in one layer."""
    room = per_layer(shape.width, main.diameter, hoop.diameter, detailing)
    is_framed = np.isin(demands.ductility, ("special", "intermediate")) | (demands.columns < NO_COLUMN).any(
        axis=(1, 2)
    )
    return min(room, max(int(shape.width / _WIDTH_IN_A_JOINT), 2)) if is_framed.any() else room


def size_costs(shape: ConcreteShape, demands: BeamDemands, detailing: Detailing) -> dict[Size, float]:
    """What these beams would cost in each main size. Few bars are cheaper to place than many."""
    needs, usable = estimate(shape, demands, detailing)[:, :4], anchorable(shape, demands, detailing)
    typical, costs = np.array([needs.max(axis=0), np.median(needs, axis=0)]), {}
    placing = max(_COST_OF_A_BAR, _COST_BY_SECTION * shape.width * shape.depth)
    for size in detailing.main_sizes:
        room = _room(shape, demands, detailing, size, detailing.hoop_sizes[0])
        counts = np.maximum(np.ceil(typical / size.area), max(2, math.ceil((shape.width - 100) / 250) + 1))
        cost = (counts * (size.area + placing) * np.where(counts > room, 1.15, 1.0)).sum()
        # Hoops in a hinge are six bars apart at most.
        crowded = 6 * size.diameter < min(100, shape.depth / 5) and (demands.ductility == "special").any()
        unfit = size not in usable or room < 2 or counts.max() > 2 * room
        costs[size] = float(cost * demands.length.sum()) * (1.2 if crowded else 1.0) * (100 if unfit else 1)
    return costs


def _excess_legs(shape: ConcreteShape, detailing: Detailing, *hoops: Spaced) -> int:
    roomy = max(math.floor((shape.width - 2 * detailing.beam_cover) / _CLOSEST_LEGS) + 1, 2)
    return max(max(each.count for each in hoops) - roomy, 0)


def _crowding(shape: ConcreteShape, detailing: Detailing, bars: BeamBars) -> int:
    return 0 if bars.diagonal else _excess_legs(shape, detailing, bars.support.hoops, bars.midspan.hoops)


@dataclass(frozen=True, eq=False)
class BeamDesign:
    """`sizes` are the main bars to try, in the order of preference."""

    shape: ConcreteShape
    demands: BeamDemands
    detailing: Detailing
    sizes: Sequence[Size]

    def parts(
        self, lines: Sequence[object], most: int = subtypes.MOST_SUBTYPES
    ) -> Iterator[tuple[Indices, Trial]]:
        """At `most` so many subtypes with their bars, and the beams for which there are none.

        `lines` keep their beams alike.
        """
        needs, lengths = estimate(self.shape, self.demands, self.detailing), self.demands.length
        sound = ~failing_rows(self._misshapen(self.demands), len(needs))
        if len(rows := np.flatnonzero(~sound)):
            yield from self._divided(rows, _MOST_SPLITS)
        if len(rows := np.flatnonzero(sound)):
            split = subtypes.split(needs[rows], lengths[rows] / 2, [lines[k] for k in rows.tolist()], most)
            yield from self._of_one_size([each for part in split for each in self._divided(rows[part], 0)])

    def _of_one_size(self, parts: list[tuple[Indices, Trial]]) -> list[tuple[Indices, Trial]]:
        """Where one subtype had to take another main size, the others follow it if they all can."""
        used = [e.bars.support.top[0].size if e.bars and not e.bars.diagonal else None for _, e in parts]
        others = [each for each in self.sizes[1:] if each in used]
        for size in others if len(set(used) - {None}) > 1 else ():
            alike = replace(self, sizes=[size])
            again = [
                (rows, trial if own in (None, size) else alike.trial(rows))
                for (rows, trial), own in zip(parts, used, strict=True)
            ]
            if all(trial.bars for (_, trial), own in zip(again, used, strict=True) if own):
                return again
        return parts

    def _misshapen(self, demands: BeamDemands) -> list[Criterion]:
        two = (Bars(2, self.sizes[0]),)
        zone = BeamZone(two, two, Spaced(2, self.detailing.hoop_sizes[0], 100))
        try:
            return list(BeamCheck(self.shape, BeamBars(zone, zone), demands, self.detailing).proportions())
        except NoRoomError:
            return []

    def _divided(self, rows: Indices, splits: int) -> Iterator[tuple[Indices, Trial]]:
        """Parts a set that no bars suit, until each part has bars or has members that have none by
        themselves."""
        trial = self.trial(rows)
        if trial.bars or len(rows) == 1 or not trial.obstacles:
            yield rows, trial
            return
        blocked = failing_rows(trial.obstacles, len(rows))
        if blocked.all() and splits < _MOST_SPLITS:
            needs = estimate(self.shape, self.demands[rows], self.detailing).sum(axis=1).round()
            if needs.max() > needs.min() and self.trial(rows[[needs.argmin()]]).bars:
                blocked = needs > (needs.min() + needs.max()) / 2
        if blocked.all():
            yield rows, trial
            return
        yield from self._divided(rows[~blocked], splits)
        yield from self._divided(rows[blocked], splits + 1)

    def trial(self, rows: Indices | None = None) -> Trial:
        """With the first size that passes, or a thicker one that needs fewer legs; if it can be, one whose
        hooks fit their supports.

        Otherwise what stopped the size that got furthest.
        """
        demands, failures = self.demands if rows is None else self.demands[rows], []
        usable = [each for each in self.sizes if each in anchorable(self.shape, demands, self.detailing)]
        hooked = [each for each in usable if _hooks_fit(self.shape, demands, self.detailing, each)]
        for main in dict.fromkeys([*hooked, *usable]):
            found = _with_main(self.shape, demands, self.detailing, main)
            if found.bars:
                thicker = [each for each in (hooked if main in hooked else usable) if each.area > main.area]
                return Trial(self._uncrowded(found.bars, demands, thicker))
            failures += [found] if found.obstacles else []
        return max(
            failures, key=lambda each: min(c.factor.min() for c in each.obstacles), default=Trial(None)
        )

    def _uncrowded(self, bars: BeamBars, demands: BeamDemands, thicker: Sequence[Size]) -> BeamBars:
        crowding = partial(_crowding, self.shape, self.detailing)
        for main in sorted(thicker, key=lambda each: each.area):
            if crowding(bars) and (other := _with_main(self.shape, demands, self.detailing, main).bars):
                bars = min(bars, other, key=crowding)
        return bars


def _with_main(shape: ConcreteShape, demands: BeamDemands, detailing: Detailing, main: Size) -> Trial:
    """Thicker hoops are tried only where the thinner fail, stand closer than 100 mm or need too many legs."""

    def awkwardness(bars: BeamBars) -> tuple[float, int]:
        return max(min(100, shape.depth / 6) - bars.support.hoops.spacing, 0), _crowding(
            shape, detailing, bars
        )

    found = Trial(None)
    for hoop in sorted(detailing.hoop_sizes, key=lambda each: each.diameter):
        try:
            trial = _with_sizes(shape, demands, detailing, main, hoop)
        except NoRoomError:
            break
        if not found.bars or (trial.bars and awkwardness(trial.bars) < awkwardness(found.bars)):
            found = trial
        if found.bars and not any(awkwardness(found.bars)):
            break
        if found.obstacles and not any(
            each.name in _OF_THE_HOOPS or "confinement" in each.name for each in found.obstacles
        ):
            break
    return found


def _hoop_length(shape: ConcreteShape, demands: BeamDemands) -> float | None:
    hinged = demands.hinges
    reach = (2 * shape.depth + demands.gussets.max(axis=1))[hinged]
    return 50.0 * math.ceil(reach.max() / 50) if (demands.span[hinged] < 4 * reach).any() else None


def _with_sizes(
    shape: ConcreteShape, demands: BeamDemands, detailing: Detailing, main: Size, hoop: Size
) -> Trial:
    room = max(_room(shape, demands, detailing, main, hoop), 2)
    most = 2 * room
    if np.isin(demands.ductility, ("special", "gravity")).any():
        most = max(min(most, int(frames.MOST_BEAM_STEEL * shape.width * 0.85 * shape.depth / main.area)), 2)
    needs = estimate(shape, replace(demands, ductility=np.full(len(demands.span), "")), detailing).max(axis=0)
    counts = {place: int(np.clip(0.85 * needs[k] / main.area, 2, most)) for k, place in enumerate(_PLACES)}
    # A leg that confines needs a bar to hook round.
    upright, level = compressed_beams.first_legs(shape, demands, detailing, hoop)
    counts = {place: max(count, min(upright, room, most)) for place, count in counts.items()}
    sides, side_size = 2 * max(level - 2, 0), min(detailing.main_sizes, key=lambda size: size.diameter)
    if level:
        side_size = compressed_beams.side_size(detailing, main)

    def layered(count: int) -> tuple[Bars, ...]:
        # One bar alone makes no layer.
        outer = count if count <= room else room - (count == room + 1 and room > 2)
        return tuple(Bars(each, main) for each in (outer, count - outer) if each)

    # Each round adds a bar wherever a check asks for one, until none does or the section is full.
    while True:
        zones = [
            BeamZone(layered(counts[f"{zone}_top"]), layered(counts[f"{zone}_bottom"]), Spaced(2, hoop, 100))
            for zone in _ZONES
        ]
        side = Bars(sides, side_size) if sides else None
        legs = 2 + sides // 2 if level and sides else None
        bars = BeamBars(zones[0], zones[1], side, hoop_length=_hoop_length(shape, demands), level_legs=legs)
        check = BeamCheck(shape, bars, demands, detailing)
        if not all_pass(coupling_beams.without_diagonals(check)):
            return _with_diagonals(shape, demands, detailing, main, hoop)
        if misshapen := _failing(check.proportions()):
            return Trial(None, misshapen)
        before, failing = (dict(counts), sides), _failing(check.longitudinal())
        if not any(each.name in _OF_THE_SECTION for each in failing):
            sides = min(_add_bars(check, failing, counts, sides), _MOST_SIDE_BARS)
        if not failing:
            counts["midspan_bottom"] += _leans_on_top_bars(check) and counts["midspan_bottom"] < most
            options = [_choose_hoops(check, zone, hoop, min(room, _MOST_LEGS)) for zone in _ZONES]
            if failing := tuple(each for _, obstacles in options for each in obstacles):
                return _or_diagonals(Trial(None, failing), shape, demands, detailing, main, hoop)
            # Every leg needs a bar to hook round.
            for (zone, (hoops, _)), face in product(zip(_ZONES, options, strict=True), FACES):
                counts[f"{zone}_{face}"] = max(counts[f"{zone}_{face}"], hoops.count)
            if counts == before[0]:
                support, midspan = (replace(z, hoops=h) for z, (h, _) in zip(zones, options, strict=True))
                whole = BeamCheck(shape, replace(bars, support=support, midspan=midspan), demands, detailing)
                if splices.enter_hinges(whole):
                    counts["support_bottom"] = counts["midspan_bottom"]
                elif splices.lacks_a_third(whole):
                    counts["midspan_top"] += 1
                else:
                    return Trial(whole.bars)
        else:
            counts = {place: max(min(count, most), before[0][place]) for place, count in counts.items()}
        if (counts, sides) == before:
            stopped = Trial(None, tuple(each for each in failing if each.name in _OWN_FAULTS) or failing)
            return _or_diagonals(stopped, shape, demands, detailing, main, hoop)


def _leans_on_top_bars(check: BeamCheck) -> bool:
    """Under a wide flange the top bars are stretched too. A design does not count on that at midspan."""
    moment, depth = knm("M_u", check.demand("midspan", SAGGING)[0]), check.depth("midspan", "bottom")
    needed = flexure.required_steel(moment, check.flange, depth, check.fc, check.fy)
    return bool(np.any((check.demands.slab > 0) & (needed.value > check.steel("midspan", "bottom").value)))


def _failing(criteria: Iterator[Criterion]) -> tuple[Criterion, ...]:
    return tuple(each for each in criteria if not each.passes)


def _add_bars(check: BeamCheck, failing: Sequence[Criterion], counts: dict[str, int], sides: int) -> int:
    """Raises `counts` where the checks ask for it, and returns the number of side bars."""
    before = dict(counts), sides

    def add(place: str, count: float = 0.0) -> None:
        counts[place] = max(counts[place], before[0][place] + 1, math.floor(min(count, 99)))

    for each in failing:
        if each.name in ("side_spacing", "level_leg_distance"):
            sides = before[1] + 2
        elif each.name == "strain":
            zone, face = each.place.split("_")
            add(f"{zone}_{'top' if face == 'bottom' else 'bottom'}")
        elif each.name.endswith("deflection"):
            # Tension bars stiffen it, and compression bars restrain its creep.
            hangs = (check.demands.support[each.factor < 1] == CANTILEVER).any()
            for face in FACES:
                add(f"{'support' if hangs else 'midspan'}_{face}")
        elif each.name not in TORSION_STEEL:
            add(
                each.place,
                before[0][each.place] / max(each.factor.min(), 0.01) if each.name == "flexure" else 0,
            )
    if failing and (counts, sides) == before:
        # Only torsion is left: side bars up to their share, then a bar on the face with least to spare.
        zone, side = failing[0].place, check.bars.side
        if (side.area if side else 0.0) < failing[0].demand.value.max() / 2 and sides < _MOST_SIDE_BARS:
            return sides + 2
        add(f"{zone}_{min(FACES, key=lambda face: check.spare_steel(zone, face).value.min())}")
    return sides


def _choose_hoops(
    check: BeamCheck, zone: str, size: Size, most_legs: int
) -> tuple[Spaced, tuple[Criterion, ...]]:
    """The lightest, though under 100 mm only where nothing wider will do; or the heaviest and its faults."""
    counts = range(min(max(math.ceil(check.shape.width / _WIDEST_LEGS) + 1, 2), most_legs), most_legs + 1)
    spacings = [each for each in SPACINGS if each <= max(check.shape.depth / 2, 150)]
    options = [Spaced(legs, size, spacing) for legs in counts for spacing in spacings]
    # A leg costs more than its steel, since it needs a bar to hold it.
    options.sort(key=lambda each: (each.spacing < 100, (each.count**1.3 + 1) / each.spacing, each.count))
    if check.shape.depth < 400:
        options += [Spaced(legs, size, 50) for legs in counts]
    if failing := _failing(check.transverse(zone, options[-1])):
        return options[-1], failing
    # Where a typed force leaves the demand in doubt, hoops that remove the doubt come first.
    provable = all(each.is_met or each.doubt == "neighbour" for each in check.transverse(zone, options[-1]))
    too_wide, too_light, too_few = math.inf, 0.0, 0
    for hoops in options:
        if hoops.spacing >= too_wide or hoops.count / hoops.spacing < too_light or hoops.count <= too_few:
            continue
        criteria = list(check.transverse(zone, hoops))
        failing = _failing(iter(criteria))
        if not failing and (
            not provable or all(each.is_met or each.doubt == "neighbour" for each in criteria)
        ):
            return hoops, ()
        # More legs cannot mend a spacing, and strength grows no faster than the steel.
        for each in failing:
            if each.name in ("hoop_spacing", "hinge_spacing"):
                too_wide = hoops.spacing
            elif each.name in ("legs", "leg_distance"):
                too_few = hoops.count
            elif each.name == "shear" and np.all(each.known):
                too_light = max(too_light, 0.999 * hoops.count / hoops.spacing / each.factor.min())
    return options[-1], ()


def _or_diagonals(
    stopped: Trial, shape: ConcreteShape, demands: BeamDemands, detailing: Detailing, main: Size, hoop: Size
) -> Trial:
    if not (demands.coupling & (demands.span < coupling.AS_FRAME_BEAM * shape.depth)).all():
        return stopped
    found = _with_diagonals(shape, demands, detailing, main, hoop)
    return found if found.bars else stopped


def _with_diagonals(
    shape: ConcreteShape, demands: BeamDemands, detailing: Detailing, main: Size, hoop: Size
) -> Trial:
    """The straight bars only hold the hoops, and are the thinnest in stock."""
    thin, most = min(detailing.main_sizes, key=lambda size: size.diameter), coupling.MOST_LEG_DISTANCE.value
    legs, rows = (
        math.ceil((size - 2 * detailing.beam_cover) / most) + 1 for size in (shape.width, shape.depth)
    )
    failing: tuple[Criterion, ...] = ()
    most_bars = _MOST_DIAGONAL_STEEL * shape.width * shape.depth / (2 * main.area)
    for count in range(4, int(np.clip(most_bars, 4, 12)) + 1, 2):
        for spacing, more in product(SPACINGS[2:], (0, 1, 2)):
            straight = (Bars(legs + (more > 1), thin),)
            zone = BeamZone(straight, straight, Spaced(legs + (more > 1), hoop, spacing))
            side = Bars(2 * (rows + more - 2), thin) if rows + more > 2 else None
            bars = BeamBars(zone, zone, side, diagonal=Bars(count, main))
            if not (failing := _failing(iter(BeamCheck(shape, bars, demands, detailing).all()))):
                return Trial(bars)
            if any(each.by is not None for each in failing):
                break
    return Trial(None, failing)
