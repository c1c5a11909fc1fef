"""Controls on the analysis: base shear, the frames' share, and stability."""

from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from pyxl.calc import Status, at_most
from pyxl.calc.units import MM_PER_M
from pyxl.codes.sni1726.drift import NEGLIGIBLE_THETA, STABILITY
from pyxl.codes.sni1726.systems import DUAL_SYSTEM
from pyxl.report.blocks import Block, Heading, Subchapter, Table
from pyxl.report.both_ways import both_ways
from pyxl.report.parts import (
    along,
    equations,
    field,
    measured,
    number,
    printed_if,
    statuses,
    symbolic,
    table,
    text,
    to_all,
    unprinted,
)
from pyxl.report.storeys import between_floors
from pyxl.report.topics.irregularities import irregularity_blocks
from pyxl.studies.causes.shear import shear_gap
from pyxl.studies.causes.sway import ALIKE
from pyxl.studies.members.criteria import safety_factor
from pyxl.studies.results import Direction, Results
from pyxl.studies.seismic.dual_system import Sharing
from pyxl.studies.seismic.history import History
from pyxl.studies.seismic.static import AXES, Lateral
from pyxl.studies.verdicts.frames import WeakestInFrames, weakest_in_frames
from pyxl.studies.verdicts.wording import Checks
from pyxl.wording import Cite, Message, Ref, Text, say, symbol

# In percentage points: a change in the frames' share that is worth a remark.
_MARKED_SHARE = 10


def controls_subchapter(results: Results, checks: Checks) -> Subchapter:
    blocks = [Heading(say("controls.shear_title")), *_spectrum_shear(results)]
    if results.history:
        for direction in results.directions:
            blocks += _history_shear(results.history, direction)
    blocks += [
        *_sharing(results, checks),
        *irregularity_blocks(results, checks),
        *_stability(results, checks),
    ]
    if ring := checks.get("ring_beams"):
        blocks += [
            Heading(say("controls.ring_title")),
            text(say("controls.ring", clause=ring.clause.text), ring.finding),
        ]
    return Subchapter("controls", say("controls.title"), blocks, say("sheet.controls"))


def _spectrum_shear(results: Results) -> Iterator[Block]:
    directions = results.directions
    scalings = [each.spectrum.scaling for each in directions]
    steps = equations(spectrum_scale_x=scalings[0].force, spectrum_scale_y=scalings[1].force)
    year = results.project.seismic.edition.year
    yield text(
        say(f"controls.of_{year}.spectrum", source=Cite("wilson", "der_kiureghian"), equations=to_all(steps))
    )
    yield from steps
    yield text(say("controls.shear_table", table=Ref("spectrum_shear")))
    static = np.array([each.lateral.base.shear.value for each in directions])
    dynamic, factors = np.array([(each.dynamic_shear.value, each.force.value) for each in scalings]).T
    yield table(
        "spectrum_shear",
        field("direction", [each.name for each in directions]),
        symbolic("static", "V", static, "kN"),
        symbolic("before", "V_t", dynamic, "kN"),
        symbolic("ratio", "V_t/V", 100 * dynamic / static, "%", 1),
        symbolic("factor", "f_V", factors, digits=4),
        symbolic("after", "f_V V_t", dynamic * factors, "kN"),
        symbolic("drift_factor", "f_Δ", [each.drift.value for each in scalings], digits=4),
    )
    yield text(
        say("controls.spectrum_result", x=100 * dynamic[0] / static[0], y=100 * dynamic[1] / static[1]),
        *_why_less(results),
    )
    yield text(
        say(f"controls.of_{year}.raised" if factors.max() > 1 else "controls.not_raised"),
        _drift_scaling(results),
    )


def _why_less(results: Results) -> Iterator[Message]:
    """In the direction where the dynamic shear falls shortest."""
    gaps = [(gap, each) for each in results.directions if (gap := shear_gap(results, each))]
    if not gaps:
        return
    gap, direction = min(gaps, key=lambda each: round(each[0].share, 6))
    is_partial = gap.mass < 1 - ALIKE
    if is_partial:
        yield say("controls.less_mass", direction=direction.name, mass=100 * gap.mass)
    if gap.acceleration < 1 - ALIKE:
        yield say(
            "controls.also_less_acceleration" if is_partial else "controls.less_acceleration",
            direction=direction.name,
            period=number(direction.lateral.period.computed),
            share=100 * gap.acceleration,
        )
    if is_partial and gap.share - gap.of_leading_mode > 0.001:
        yield say(
            "controls.other_modes" if gap.acceleration < 1 - ALIKE else "controls.rest",
            share=100 * gap.of_leading_mode,
        )


def _drift_scaling(results: Results) -> Message:
    if results.project.settings.drift_scaling == "always":
        return say("controls.drift_by_choice")
    near_fault = any(each.base.for_drift for each in results.solved.lateral)
    return say("controls.drift_near_fault" if near_fault else "controls.drift_unscaled")


def _history_shear(history: History, direction: Direction) -> Iterator[Block]:
    suffix, names = f"_{direction.name.lower()}", [run.pair.name for run in history.runs]
    scalings = [run.scaling[direction.axis] for run in history.runs]
    worst = int(np.argmin([each.inelastic_shear.value for each in scalings]))
    shown, year = scalings[worst], direction.lateral.base.edition.year
    steps = equations(
        suffix,
        inelastic_shear=shown.inelastic_shear,
        eta=shown.eta,
        force_factor=shown.force,
        displacement_factor=shown.displacement,
    )
    listed = Ref(f"history_shear{suffix}")
    if direction.axis == 0:
        key = "controls.history_steps" if names[1:] else "controls.history_only"
        yield text(say(f"controls.of_{year}.history"), say(key, record=names[worst], equations=to_all(steps)))
        yield from steps
        yield text(
            say("controls.history_unscaled")
            if all(each.drift_eta.formula is None for each in scalings)
            else None,
            say("controls.history_table", table=listed),
        )
    else:
        yield from unprinted(steps)
        yield text(say("controls.history_table_y", table=listed))
    before, eta = np.array([(each.inelastic_shear.value, each.eta.value) for each in scalings]).T
    yield table(
        f"history_shear{suffix}",
        field("record", names),
        symbolic("elastic", "V_E", [each.elastic_shear.value for each in scalings], "kN", 1),
        symbolic("before", "V_I", before, "kN"),
        symbolic("eta", "η", eta, digits=4),
        symbolic("after", "η V_I", eta * before, "kN"),
        symbolic("force_factor", "f_F", [each.force.value for each in scalings], digits=4),
        symbolic("displacement_factor", "f_δ", [each.displacement.value for each in scalings], digits=4),
        caption=say("caption.history_shear", direction=direction.name),
    )
    static = direction.lateral.base.shear
    share = 100 * before.min() / static.value
    missed = direction.axis == 1 and not all(map(history.suite.fits_target, (0, 1)))
    raised, enough = (
        (f"controls.of_{year}.history_raised", "controls.history_enough"),
        ("controls.history_raised_y", "controls.history_enough_y"),
    )[direction.axis]
    yield text(
        say(
            raised if eta.max() > 1 else enough,
            direction=direction.name,
            share=share,
            shear=number(static),
            eta=eta.max(),
        ),
        say("controls.drift_off_target") if missed else None,
    )


def _sharing(results: Results, checks: Checks) -> Iterator[Block]:
    shared = [(each, each.sharing) for each in results.directions if each.sharing]
    if not shared:
        return
    verdicts = [each for key, each in checks.items() if key.startswith(("frame_share", "wall_share"))]
    yield Heading(say("controls.sharing_title"))
    yield text(
        say("controls.dual", clause=DUAL_SYSTEM.text) if verdicts else None,
        say("controls.sharing", table=Ref("frame_share")),
        say("controls.with_walls") if results.project.building.walls else None,
    )
    fields = [
        each
        for direction, sharing in shared
        for each in along(
            direction.name,
            measured("storey_shear", direction.lateral.distribution.shears),
            symbolic("frame_shear", "V_f", sharing.frame_shear, "kN"),
            symbolic("share", "V_f/V_x", sharing.share.value, "%", 1),
        )
    ]
    yield table("frame_share", *between_floors(results.project.building, *fields))
    yield text(*_how_shared(results, shared))
    if verdicts:
        yield from _frames_alone(results, checks)


def _frames_alone(results: Results, checks: Checks) -> Iterator[Block]:
    """The test itself, with its verdict; and again once the building is strengthened."""
    verdicts = {name: checks[key] for name in AXES if (key := f"frame_share_{name.lower()}") in checks}
    stages = {"before": results, "after": results.strengthened}
    rows = [
        (stage, each, name, found)
        for stage, each in stages.items()
        for name in verdicts
        if each and (found := weakest_in_frames(each, AXES.index(name)))
    ]
    before = {name: found for stage, _, name, found in rows if stage == "before"}
    if rows:
        yield text(say("controls.alone.method", table=Ref("frames_alone")))
        yield _weakest_table(rows)
    able = [name for name, each in verdicts.items() if name in before and each.status is Status.OK]
    able = [name for name in able if not before[name].short]
    said: list[Text] = [say("controls.alone.able", directions=able)] * bool(able)
    for name, check in verdicts.items():
        if check.status is Status.NOT_OK and (found := before.get(name)) and found.short:
            said.append(say("controls.alone.unable", direction=name, count=found.short))
            if not at_most(1.0, found.under_gravity):
                said.append(say("controls.alone.gravity", factor=safety_factor(found.under_gravity)))
        elif name not in able:
            said.append(check.finding)
    if after := [found for stage, _, _, found in rows if stage == "after"]:
        said.append(
            say("controls.alone.still_short" if any(e.short for e in after) else "controls.alone.met")
        )
    yield text(*said, *(each.finding for key, each in checks.items() if key.startswith("wall_share")))


def _weakest_table(rows: Sequence[tuple[str, Results, str, WeakestInFrames]]) -> Table:
    def side(found: WeakestInFrames, k: int) -> Message | None:
        if not found.sides:
            return None
        own = found.sides[k]
        return say("controls.alone.side", name=symbol(own.symbol), value=float(own.value), unit=own.unit)

    def factor(found: WeakestInFrames) -> Text:
        """Without its sides it is the member's least under all combinations, and so a lower bound."""
        own = safety_factor(found.factor)
        return own if found.sides else say("controls.alone.at_least", factor=own)

    stages, results, names, weakest = zip(*rows, strict=True)
    label = {key: say(f"controls.alone.{key}") for key in ("stage", "member", "demand", "capacity")}
    members = [
        say("controls.alone.under", member=found.member.text(each.project.building), name=found.combination)
        for each, found in zip(results, weakest, strict=True)
    ]
    staged = field("stage", [say(f"controls.alone.{each}") for each in stages], label=label["stage"])
    return table(
        "frames_alone",
        printed_if("after" in stages, staged),
        field("direction", names),
        field("member", members, label=label["member"]),
        field("demand", [side(each, 0) for each in weakest], label=label["demand"]),
        field("capacity", [side(each, 1) for each in weakest], label=label["capacity"]),
        field("factor", map(factor, weakest), label="SF"),
        caption=say("controls.alone.caption"),
    )


def _how_shared(results: Results, shared: Sequence[tuple[Direction, Sharing]]) -> Iterator[Message]:
    building = results.project.building
    counted = [k for k, each in enumerate(building.storeys) if each.counts]
    low, top = counted[0], counted[-1]

    def listed(shares: Iterable[tuple[str, float]]) -> list[Message]:
        return [say("static.in_direction", percent=share, direction=name) for name, share in shares]

    rest = [
        (each.name, 100 - own.share.value[low]) for each, own in shared if 0 <= own.share.value[low] <= 100
    ]
    kinds = sorted({kind for each, _ in shared for kind in each.lateral.stiffeners}, reverse=True)
    if rest:
        yield say(
            "controls.stiffeners_take",
            members=[say(f"model.resisting.{kind}") for kind in kinds],
            storey=building.storey_label(low, brief=True),
            shares=listed(rest),
        )
    higher = [
        (each.name, own.share.value[top])
        for each, own in shared
        if own.share.value[top] > own.share.value[low] + _MARKED_SHARE
    ]
    if higher:
        yield say("controls.frames_take_over", shares=listed(higher))


def _stability(results: Results, checks: Checks) -> Iterator[Block]:
    solved, included = results.solved, results.project.settings.modelling.p_delta
    yield Heading(say("controls.stability_title"))
    yield text(
        say("controls.stability", source=Cite("paulay"), clause=STABILITY.text),
        say("controls.included" if included else "controls.left_out"),
        say("controls.at_edges") if results.regularity.edge_drift else None,
    )
    yield from _stability_steps(results)
    yield text(say("controls.stability_tables", x=Ref("stability_x"), y=Ref("stability_y")))
    for lateral in solved.lateral:
        stability, suffix = lateral.stability, f"_{lateral.name.lower()}"
        yield table(
            f"stability{suffix}",
            *between_floors(
                results.project.building,
                symbolic("load", "P_x", solved.gravity.storey_loads, "kN"),
                symbolic(
                    "drift",
                    "Δ",
                    lateral.stability_drift * lateral.factors.cd.value / solved.site.ie.value,
                    "mm",
                ),
                measured("shear", lateral.distribution.shears),
                symbolic("height", "h_sx", solved.structure.floors.heights * MM_PER_M, "mm", 0),
                measured("theta", stability.checked),
                statuses(stability.checked.value, stability.limit.value),
            ),
            caption=say("caption.stability", direction=lateral.name),
        )
    yield text(*_stability_findings(results, checks))


def _least_stable(results: Results) -> Lateral:
    return max(
        results.solved.lateral,
        key=lambda each: round(each.stability.checked.value.max() / each.stability.limit.value, 9),
    )


def _stability_steps(results: Results) -> Iterator[Block]:
    """Of the direction that governs. Y has a limit of its own only where that differs."""
    x, y = laterals = results.solved.lateral
    shown, included = _least_stable(results), results.project.settings.modelling.p_delta
    differs = x.stability.limit.value != y.stability.limit.value
    worst = [int(each.stability.checked.value.argmax()) for each in laterals]
    thetas = [
        equations(
            f"_{each.name.lower()}",
            theta=each.stability.theta.at(storey),
            theta_first_order=each.stability.checked.at(storey) if included else None,
        )
        for each, storey in zip(laterals, worst, strict=True)
    ]
    limits = equations(theta_max_x=x.stability.limit, theta_max_y=y.stability.limit if differs else None)
    steps = [*thetas[shown.axis], limits.pop(-shown.axis)]
    storey = results.project.building.storey_label(worst[shown.axis], brief=True)
    yield text(say("controls.stability_steps", direction=shown.name, storey=storey, equations=to_all(steps)))
    yield from (*steps, *unprinted([*thetas[1 - shown.axis], *limits]))


def _stability_findings(results: Results, checks: Checks) -> Iterator[Text]:
    laterals, included = results.solved.lateral, results.project.settings.modelling.p_delta
    worst = _least_stable(results)
    x, y = (float(each.stability.checked.value.max()) for each in laterals)
    if worst.stability.stable.all():
        limits = list(dict.fromkeys(number(each.stability.limit) for each in laterals))
        yield say("controls.stable", x=x, y=y, limits=limits)
        yield say("controls.adds", percent=100 * max(x, y) / (1 - max(x, y)))
    else:
        yield from both_ways(checks, "stability")
        times = worst.stability.checked.value.max() / worst.stability.limit.value
        yield say("controls.needs_stiffness", direction=worst.name, times=times)
    if included:
        return
    amplified = [each for each in laterals if each.stability.checked.value.max() > NEGLIGIBLE_THETA]
    yield from (
        say("controls.amplified", direction=each.name, factor=each.second_order) for each in amplified
    )
    if not amplified:
        yield say("controls.negligible")
