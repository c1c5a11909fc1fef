"""The verdicts on the building as a whole, whichever analysis gave its results."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from pyxl.calc import Array, Check, Status, at_most
from pyxl.codes.sni1726 import consequences, drift, dynamic, systems
from pyxl.codes.sni1726.clauses import section
from pyxl.project.building import Building
from pyxl.studies.building_results import BuildingResults, DirectionResults
from pyxl.studies.nonlinear.checks import nonlinear_checks
from pyxl.studies.outside.study import OutsideResults
from pyxl.studies.results import Direction, Results
from pyxl.studies.rules.building import BUILDING_RULES
from pyxl.studies.rules.rule import Proof
from pyxl.studies.seismic.drift import governing_drift
from pyxl.studies.seismic.history import History
from pyxl.studies.seismic.resisting import largest_plane_share
from pyxl.studies.seismic.ring_beams import MOST_DRIFT_RATIO, drift_ratio, open_levels
from pyxl.studies.seismic.static import AXES
from pyxl.studies.verdicts.braces import connection_check
from pyxl.studies.verdicts.floors import diaphragm_checks, separation_check
from pyxl.studies.verdicts.frames import frames_by_themselves, governing
from pyxl.studies.verdicts.imported import base_shear_check, case_drift_check, modal_mass_check
from pyxl.studies.verdicts.members import member_checks
from pyxl.studies.verdicts.overrides import milder_overrides, override_check, site_class_check
from pyxl.studies.verdicts.system import system_fits
from pyxl.studies.verdicts.unseen import unseen_checks
from pyxl.studies.verdicts.wording import Checks, Verdicts
from pyxl.wording import Text, joined, say

# A basement that makes a tenth of the sway is no base, unless its own drift ratio is next to nothing.
_BASE_SHARE, _BASE_DRIFT = 0.1, 1e-4
_HEAVY_SHEAR = 2 / 3


def building_checks(results: Results | OutsideResults) -> Checks:
    checks = [site_class_check(results.site), override_check(milder_overrides(results.project, results.site))]
    checks += _of_model(results) if isinstance(results, Results) else _of_tables(results)
    if found := results.findings:
        checks += (*member_checks(found), *unseen_checks(found))
    checks += _after_members(results)
    checks += _unproved(_traits(results), checks)
    return {check.key: check for check in checks}


def _of_model(results: Results) -> Iterator[Check]:
    regularity, building, category = results.regularity, results.project.building, results.site.category
    yield from (*_seismic_base(results), *_ring_beams(results))
    for each in results.directions:
        yield from (_height(results, each), system_fits(results.solved, each.lateral))
    yield from _records(results)
    unknown = [kind for kind, verdict in regularity.verdicts.items() if verdict.present is None]
    yield consequences.check_prohibited(
        regularity.present, category, building.storey_count, building.height, unknown
    )
    yield _procedure(results)
    for each in results.directions:
        yield from (*_redundancy(results, each), *_frame_share(results, each), *_system_share(results, each))
    yield from (_stability(building, each) for each in results.directions)
    for procedure in ("history", "spectrum", "static"):
        if procedure != "static" or procedure in results.forces.procedures:
            yield from (
                _drift(building, each, procedure) for each in results.directions if procedure in each.sways
            )


def _of_tables(results: OutsideResults) -> Iterator[Check]:
    """Typed forces alone say nothing of the building."""
    outside, building = results.outside, results.project.building
    if outside.has_tables or outside.movements:
        for each in results.directions:
            yield from (_height(results, each), modal_mass_check(outside, each))
            yield base_shear_check(each, results.project.seismic.edition)
            yield from (_stability(building, each), case_drift_check(building, each))


def _after_members(results: Results | OutsideResults) -> Iterator[Check]:
    yield from separation_check(results)
    if isinstance(results, OutsideResults):
        if (
            not results.findings
            and results.outside.has_tables
            and results.project.reinforcement.mode != "none"
        ):
            yield Verdicts("their_members", section("7.4"))(Status.NOT_CHECKED)
        return
    present = results.regularity.present
    if results.inelastic:
        yield from nonlinear_checks(results.inelastic, bool({"H1a", "H1b"} & set(present)))
    yield from diaphragm_checks(results)
    if results.members and results.members.of_kind("brace"):
        yield connection_check(results.project.building, results.members)


def _traits(results: Results | OutsideResults) -> set[str]:
    """What the list of clauses asks about."""
    members, loads = results.members, results.project.loads
    found = {"members": bool(members), "braces": bool(members and members.of_kind("brace"))}
    if isinstance(results, OutsideResults):
        found["tables"] = results.outside.has_tables or bool(results.outside.movements)
    else:
        laterals = results.solved.lateral
        found |= {
            "model": True,
            "dual": any(
                (each.system.dual or each.system.interactive) and each.stiffeners for each in laterals
            ),
            "floors": bool(members and members.diaphragms),
            "basement": bool(members) and _has_basement_floor(results.project.building),
            "nonlinear": bool(results.inelastic and results.inelastic.histories),
            "blocks": results.regularity.towers > 1,
            "no_wind": loads.wind is None,
            "no_rain": loads.rain is None,
        }
    return {name for name, holds in found.items() if holds}


def _has_basement_floor(building: Building) -> bool:
    walled = {each.storey for each in building.walls}
    return any(building.storeys[each.storey].in_ground and each.storey in walled for each in building.slabs)


def _unproved(traits: set[str], checks: list[Check]) -> list[Check]:
    """A clause that applies, and that no verdict speaks of, is NOT CHECKED by name."""
    found = []
    for rule in (each for each in BUILDING_RULES if each.applies(traits)):
        if rule.proof is Proof.NONE:
            found.append(Verdicts(rule.title, rule.clause)(Status.NOT_CHECKED))
        elif rule.proof is Proof.CHECKED and not any(each.key.startswith(rule.checks) for each in checks):
            finding = say("check.unproved", name=rule.name)
            found.append(Check(f"unproved_{rule.title}", rule.name, Status.NOT_CHECKED, finding, rule.clause))
    return found


def _height(results: BuildingResults, direction: DirectionResults) -> Check:
    height, lateral, earned = results.project.building.height, direction.lateral, None
    if isinstance(results, Results) and height > lateral.system.height_limit(results.site.category):
        own = results.solved.lateral[direction.axis]
        share = largest_plane_share(results.solved.structure, own.movement, own.axis, own.resisting)
        earned = "H1b" not in results.regularity.present and bool(at_most(share, systems.MOST_IN_ONE_PLANE))
    return systems.check_height(lateral.system, results.site.category, height, direction.name, earned)


def _seismic_base(results: Results) -> Iterator[Check]:
    """A base above the foundation needs a stiff box under it; the soil round that box is not ours to
    judge."""
    building, walls = results.project.building, results.solved.gravity.model.of_kind("wall")
    if not building.seismic_base:
        return
    bare = [
        storey.label
        for index, storey in enumerate(building.storeys[: building.seismic_base])
        if not all(any(wall.storey == index and wall.acts_along(axis) for wall in walls) for axis in (0, 1))
    ]
    top, floors = building.seismic_base - 1, results.solved.structure.floors
    moved = np.abs(
        [floors.worst(floors.displacement(each.axis) @ each.movement) for each in results.solved.lateral]
    )
    shares, level = moved[:, top] / moved.max(axis=1), building.storeys[top].label
    verdict = Verdicts("seismic_base", section("7.7.1"))
    if not bare and ((shares > _BASE_SHARE) & (moved[:, top] > _BASE_DRIFT * building.levels[top + 1])).any():
        yield verdict(Status.NOT_OK, "soft", level=level, share=100 * shares.max())
    else:
        yield verdict(Status.NOT_OK if bare else Status.NOT_CHECKED, storeys=bare, level=level)


def _ring_beams(results: Results) -> Iterator[Check]:
    structure, storeys = results.solved.structure, results.project.building.storeys
    ratios = [(drift_ratio(structure, k), storeys[k].label) for k in open_levels(structure.model)]
    if ratios:
        ratio, storey = max(ratios, key=lambda each: each[0])
        status = Status.OK if ratio <= MOST_DRIFT_RATIO else Status.NOT_CHECKED
        yield Verdicts("ring_beams", section("7.3.1"))(
            status, ratio=min(ratio, 99.0), most=MOST_DRIFT_RATIO, storey=storey
        )


def _records(results: Results) -> Iterator[Check]:
    history, count = results.history, Verdicts("record_count", dynamic.GROUND_MOTIONS)
    if history is None:
        yield count(Status.NOT_CHECKED)
        return
    suite = history.suite
    matched = sum(pair.is_matched for pair in suite.distinct)
    check = count(Status.of(matched >= dynamic.LEAST_PAIRS), matched=matched, least=dynamic.LEAST_PAIRS)
    if repeats := [pair.name for pair in suite.pairs if pair not in suite.distinct]:
        check = replace(
            check, finding=joined(check.finding, say("check.record_count.repeats", names=repeats))
        )
    yield check
    for axis, name in enumerate(AXES):
        misfit, period = suite.mean_misfit(axis)
        yield Verdicts("record_mean", dynamic.MATCHING, name)(
            Status.of(suite.fits_target(axis)), misfit=100 * misfit, period=period
        )
    yield from _each_match(history)
    if not results.project.settings.modelling.p_delta:
        yield Verdicts("history_model", section("7.9.2.2.1"))(Status.NOT_OK)


def _each_match(history: History) -> Iterator[Check]:
    fits = [
        (say("check.component", record=pair.name, direction=AXES[axis]), each)
        for pair in history.suite.pairs
        if pair.treatment == "match"
        for axis, each in enumerate(pair.components)
    ]
    if fits:
        failed: list[Text] = [name for name, each in fits if not each.succeeded]
        largest = max(abs(each.fit.misfit) for _, each in fits)
        yield Verdicts("record_match", dynamic.MATCHING)(
            Status.of(not failed), failed=failed, misfit=100 * largest
        )


def _procedure(results: Results) -> Check:
    permission = results.regularity.static_permission
    verdict = Verdicts("procedure", consequences.PROCEDURE_TABLE)
    if "static" in results.forces.procedures:
        return verdict(Status.of(permission.permitted), "static", reason=permission.reason)
    return verdict(Status.OK)


def _redundancy(results: Results, direction: Direction) -> Iterator[Check]:
    """Only a claim of 1.0 needs proof."""
    if results.site.category in "DEF" and direction.redundancy.rho.value < 1.3:
        status = Status.OK if results.regularity.condition_b else Status.NOT_CHECKED
        yield Verdicts("redundancy", section("7.3.4.2"), direction.name)(status)


def counted_shares(results: Results, shares: Array) -> Array:
    """NaN for walls in the ground and a penthouse: no part of the system that the clause speaks of."""
    return np.where(
        [each.counts or each.kind == "mezzanine" for each in results.project.building.storeys], shares, np.nan
    )


def _frame_share(results: Results, direction: Direction) -> Iterator[Check]:
    system, sharing = direction.lateral.system, direction.sharing
    if sharing is None or not (system.dual or system.interactive):
        return
    shares, name = counted_shares(results, sharing.share.value), results.project.building.storey_label
    verdict = Verdicts(
        "frame_share", systems.DUAL_SYSTEM if system.dual else systems.INTERACTIVE_SYSTEM, direction.name
    )
    lowest = int(np.nanargmin(shares))
    if sharing.alone is None:
        yield verdict(Status.NOT_OK, "no_frame")
    else:
        values = {"share": shares[lowest], "storey": name(lowest, brief=True)}
        if at_most(100 * systems.LEAST_FRAME_SHARE, shares[lowest]):
            yield verdict(Status.OK, **values)
        elif (
            results.members
            and (status := results.members.frames_alone[direction.axis]) is not Status.NOT_CHECKED
        ):
            check = verdict(status, "able" if status is Status.OK else "unable", **values)
            if status is Status.NOT_OK and (factors := frames_by_themselves(results, direction, True)):
                why = say("controls.frames_fail", direction=direction.name, **governing(results, factors))
                check = replace(check, finding=why)
            yield check
        else:
            yield verdict(Status.NOT_CHECKED, **values)
    if system.interactive:
        # The clause is on strength, which walls that attract less may still have.
        enough = at_most(100 * systems.LEAST_INTERACTIVE_WALL_SHARE, 100 - np.nanmax(shares))
        yield Verdicts("wall_share", systems.INTERACTIVE_SYSTEM, direction.name)(
            Status.OK if enough else Status.NOT_CHECKED,
            share=100 - np.nanmax(shares),
            storey=name(int(np.nanargmax(shares)), brief=True),
        )


def _system_share(results: Results, direction: Direction) -> Iterator[Check]:
    """In a system that counts on no frame, the walls or braces must be good for all of the force."""
    lateral, sharing, members = direction.lateral, direction.sharing, results.members
    if sharing is None or not lateral.resisting.judged.any():
        return
    share = max(100 - sharing.share.value[int(lateral.resisting.judged.argmax())], 1e-6)
    verdict = Verdicts("system_share", section("7.2.1"), direction.name)
    if lateral.system.frame:
        frame = systems.frame_of(lateral.system)
        if (
            lateral.system.dual
            and share < 50
            and systems.rules_instead(frame, lateral.system, results.site.category)
        ):
            yield verdict(Status.NOT_CHECKED, "token", share=share)
        return
    # Near the top, frames take over from any wall, but there the shear is small.
    heavy = lateral.resisting.judged & (direction.static.shear >= _HEAVY_SHEAR * direction.static.shear.max())
    shares = np.where(heavy, 100 - sharing.share.value, np.inf)
    groups = [*members.of_kind("wall"), *members.of_kind("brace")] if members else []
    spare = min((each.strength_factors.min() if each.check else 0.0 for each in groups), default=0.0)
    if share < 50:
        yield verdict(Status.NOT_OK, share=share)
    elif shares.min() < 50:
        storey = results.project.building.storey_label(int(shares.argmin()))
        yield verdict(Status.NOT_CHECKED, "higher_up", share=shares.min(), storey=storey)
    elif at_most(100 * systems.LEAST_INTERACTIVE_WALL_SHARE, share):
        yield verdict(Status.OK, share=share)
    else:
        yield (
            verdict(Status.OK, "able", share=share)
            if spare * share >= 100
            else verdict(Status.NOT_CHECKED, share=share)
        )


def _stability(building: Building, direction: DirectionResults) -> Check:
    if (stability := direction.stability) is None:
        return Verdicts("their_stability", drift.STABILITY, direction.name)(Status.NOT_CHECKED)
    governing = int(stability.checked.value.argmax())
    return Verdicts("stability", drift.STABILITY, direction.name)(
        Status.of(stability.stable.all()),
        theta=stability.checked.value[governing],
        limit=stability.limit.value,
        storey=building.storey_label(governing),
    )


def _drift(building: Building, direction: Direction, procedure: str) -> Check:
    sway, name = direction.sways[procedure], direction.name
    worst = governing_drift(building, sway, direction.allowable)
    status, failing = Status.of(worst.passes), ~at_most(sway.drift, direction.allowable.limit.value)
    return Check(
        f"drift_{procedure}_{name.lower()}",
        say("check.drift.subject", direction=name, method=say(f"study.procedure.{procedure}")),
        status,
        say(f"check.drift.{status.value}", direction=name, count=int(failing.sum()), **worst.values),
        direction.allowable.clause,
    )
