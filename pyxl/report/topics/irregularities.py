"""Torsion and the other irregularities, with what follows from each."""

from collections.abc import Iterator

import numpy as np

from pyxl.calc import Status
from pyxl.codes.sni1726.category import SEVERE_CATEGORIES
from pyxl.codes.sni1726.clauses import section
from pyxl.codes.sni1726.consequences import consequences
from pyxl.codes.sni1726.irregularities import IRREGULARITIES
from pyxl.project.building import Building
from pyxl.project.geometry import main_angle
from pyxl.report.blocks import Block, Equation, Heading, Items, Placement
from pyxl.report.parts import (
    FilledColumn,
    along,
    by_diaphragm,
    by_storey,
    equations,
    field,
    measured,
    printed_if,
    series,
    storey_range,
    symbolic,
    table,
    text,
    to_all,
    without_empty_rows,
)
from pyxl.report.storeys import between_floors, storeys_named
from pyxl.studies.causes.sway import drift_use, inherent_torsion
from pyxl.studies.members.criteria import statuses_of
from pyxl.studies.members.storey_strength import strengths_by_kind
from pyxl.studies.results import Results
from pyxl.studies.seismic.regularity import Verdict
from pyxl.studies.seismic.static import AXES
from pyxl.studies.verdicts.wording import Checks
from pyxl.wording import Message, Ref, Text, joined, say

# The irregularities that belong to a floor, and not to the storey under it.
_OF_FLOORS = ("H2", "H3", "V2")
_TALLER = 1.1


def irregularity_blocks(results: Results, checks: Checks) -> Iterator[Block]:
    yield from _torsion(results)
    yield Heading(say("irregular.title"))
    yield from _measures(results)
    yield from _verdicts(results, checks)
    if results.site.category in SEVERE_CATEGORIES:
        yield Heading(say("irregular.rho_title"))
        yield text(*_full_redundancy(results), *_redundancy(results, checks))


def _ratios(verdict: Verdict, axis: int | None) -> list[FilledColumn]:
    """Those that exist for at least one storey."""
    ratios = verdict.findings[axis].ratios
    return [
        measured(f"{verdict.kind.lower()}_{k}", each)
        for k, each in enumerate(ratios, 1)
        if np.isfinite(each.value).any()
    ]


def _torsion(results: Results) -> Iterator[Block]:
    building, regularity = results.project.building, results.regularity
    verdict = regularity.verdicts["H1a"]
    ratios = np.array([verdict.findings[axis].ratios[0].value for axis in (0, 1)])
    axis, storey = (int(k) for k in np.unravel_index(np.nanargmax(ratios), ratios.shape))
    yield Heading(say("irregular.torsion_title"))
    yield text(say("irregular.torsion", equation=Ref("torsion_ratio")))
    yield Equation("torsion_ratio", verdict.findings[axis].ratios[0].at(storey))
    yield text(say("irregular.end_drifts", table=Ref("torsion")))
    fields = []
    for k, (name, torsion) in enumerate(zip(AXES, regularity.torsion, strict=True)):
        ends = [
            symbolic(f"end_{end + 1}", f"Δ_{end + 1}", torsion.end_drifts[end], "mm", 3) for end in (0, 1)
        ]
        fields += along(name, *ends, *_ratios(verdict, k))
    yield without_empty_rows(table("torsion", *between_floors(building, *fields)))
    outcome = (
        "extreme" if regularity.verdicts["H1b"].computed else "irregular" if verdict.computed else "regular"
    )
    chosen = results.project.settings.accidental_torsion == "always"
    yield text(
        say(
            f"irregular.twist.{outcome}",
            ratio=np.nanmax(ratios),
            direction=AXES[axis],
            storey=building.storey_label(storey),
        ),
        _source_of_twist(inherent_torsion(results, axis, storey), float(np.nanmax(ratios))),
        say(
            "irregular.by_choice"
            if chosen
            else "irregular.required"
            if regularity.torsion_applies
            else "irregular.not_required"
        ),
    )
    if not regularity.torsion_applies:
        return
    moments = np.array([each.moments.value for each in regularity.torsion])
    axis, storey = (int(k) for k in np.unravel_index(moments.argmax(), moments.shape))
    shown = regularity.torsion[axis]
    steps = equations(ax=shown.amplification.at(storey), accidental_moment=shown.moments.at(storey))
    yield text(
        say(
            "irregular.moments",
            table=Ref("accidental_torsion"),
            direction=AXES[axis],
            storey=building.storeys[results.solved.structure.floors.storeys[storey]].label,
            equations=to_all(steps),
        ),
        say("irregular.shifted_mass") if results.history else None,
    )
    yield from steps
    fields = []
    for lateral, torsion in zip(results.solved.lateral, regularity.torsion, strict=True):
        fields += along(
            lateral.name,
            measured("eccentricity", lateral.eccentricity),
            measured("ax", torsion.amplification),
            measured("moment", torsion.moments),
        )
    yield table("accidental_torsion", *by_diaphragm(results.solved.gravity.model, *fields))


def _source_of_twist(inherent: float, ratio: float) -> Message | None:
    """Whether the layout or the accidental eccentricity makes most of what the ratio has above 1."""
    if inherent > ratio + 1e-6 or ratio < 1.005:
        return None
    return say(
        "irregular.by_layout" if inherent - 1 > (ratio - 1) / 2 else "irregular.by_accident", ratio=inherent
    )


def _plan_finding(results: Results) -> Message:
    found = [kind for kind in ("H2", "H3", "V2") if results.regularity.verdicts[kind].storeys]
    labels = [IRREGULARITIES[kind].label for kind in found]
    return say("irregular.plan_beyond", kinds=labels) if found else say("irregular.plan_within")


def _soft_storeys(results: Results) -> Iterator[Message]:
    building, soft = results.project.building, results.regularity.verdicts["V1a"]
    if not soft.storeys:
        yield say("irregular.not_soft")
        return
    yield say(
        "irregular.soft" if soft.computed else "irregular.soft_waived",
        storeys=storeys_named(building, soft.storeys),
    )
    low = soft.storeys[0]
    own, *above = building.storeys[low : low + 2]
    if above and all(building.compared[max(low - 1, 0) : low + 2]) and own.height > _TALLER * above[0].height:
        yield say(
            "irregular.taller",
            storey=building.storey_label(low, brief=True),
            height=own.height,
            above=above[0].height,
        )


def _measures(results: Results) -> Iterator[Block]:
    building, regularity = results.project.building, results.regularity
    verdicts, others = regularity.verdicts, [k for k, each in enumerate(building.storeys) if not each.counts]
    yield text(
        say("irregular.plan", table=Ref("plan_ratios")),
        say("irregular.left_out", storeys=storey_range(building, others)) if others else None,
    )
    ratios = table(
        "plan_ratios",
        *by_storey(
            building,
            *_ratios(verdicts["H2"], None),
            *_ratios(verdicts["H3"], None),
            *_ratios(verdicts["V2"], None),
        ),
        note=say("irregular.plan_note"),
    )
    yield without_empty_rows(ratios)
    yield text(_plan_finding(results))
    if building.storey_count == 1:
        return
    yield text(
        say("irregular.vertical", stiffness=Ref("storey_stiffness")),
        say("irregular.towers", count=regularity.towers) if regularity.towers > 1 else None,
    )
    stiffness, widths, strengths = list[FilledColumn](), list[FilledColumn](), list[FilledColumn]()
    for axis, name in enumerate(AXES):
        stiffness += along(
            name,
            symbolic("stiffness", "k_i", regularity.stiffness[:, axis], "kN/m", 0),
            *_ratios(verdicts["V1a"], axis),
        )
        widths += along(
            name, symbolic("width", "L_i", regularity.widths[:, axis], "m"), *_ratios(verdicts["V3"], axis)
        )
        if axis in verdicts["V5a"].findings:
            strength = symbolic("strength", "V_n,i", regularity.strengths[:, axis], "kN")
            strengths += along(name, strength, *_ratios(verdicts["V5a"], axis))
    widths_known = regularity.widths[np.isfinite(regularity.widths).all(axis=1)]
    is_prismatic = np.allclose(widths_known, widths_known[0]) and not verdicts["V3"].storeys
    yield without_empty_rows(table("storey_stiffness", *between_floors(building, *stiffness)))
    yield text(
        *_soft_storeys(results),
        *dict.fromkeys(each.waiver for each in verdicts.values() if each.waiver),
        None if is_prismatic else say("irregular.widths", table=Ref("system_widths")),
    )
    placement = Placement.DATA_ONLY if is_prismatic else None
    yield without_empty_rows(table("system_widths", *between_floors(building, *widths), placement=placement))
    yield text(
        say("irregular.one_width", x=widths_known[0, 0], y=widths_known[0, 1])
        if is_prismatic
        else _tripped(building, verdicts["V3"], "setback"),
        say("irregular.strengths", table=Ref("storey_strength")) if strengths else None,
        *(_strength_sources(results) if strengths else ()),
    )
    if strengths:
        yield without_empty_rows(table("storey_strength", *between_floors(building, *strengths)))
        yield text(_tripped(building, verdicts["V5a"], "weak"))


def _strength_sources(results: Results) -> Iterator[Message]:
    """How the strengths were found, with the parts of the lowest storey's, unless they were typed."""
    building, members = results.project.building, results.members
    low = next(k for k, each in enumerate(building.storeys) if each.counts)
    parts = strengths_by_kind(building, (*members.groups, *members.cast_in)) if members else {}
    if not (parts and np.isclose(sum(parts.values()), results.regularity.strengths).any()):
        return
    parts = {kind: each[low] for kind, each in parts.items() if np.nan_to_num(each).any()}
    yield say("irregular.strength_method", rules=[say(f"irregular.strength.{kind}") for kind in parts])
    if len(parts) > 1 and np.allclose(sum(parts.values()), results.regularity.strengths[low]):
        shares = [
            say("irregular.strength.part", kind=say(f"model.kind.{kind}"), force=each[0])
            for kind, each in parts.items()
        ]
        yield say("irregular.strength.parts", storey=building.storey_label(low, brief=True), parts=shares)


def _tripped(building: Building, verdict: Verdict, name: str) -> Message:
    if not verdict.storeys:
        return say(f"irregular.not_{name}")
    return say(f"irregular.{name}", storeys=storeys_named(building, verdict.storeys))


def _where(results: Results, verdict: Verdict) -> Text:
    if verdict.computed:
        named = storey_range if verdict.kind in _OF_FLOORS else storeys_named
        return say("irregular.at", place=named(results.project.building, verdict.storeys))
    if verdict.declaration and (verdict.present or not verdict.findings):
        return say(
            "irregular.declared_because" if verdict.declaration.note else "irregular.declared",
            note=verdict.declaration.note,
        )
    if verdict.present is None:
        return say("irregular.needs_strength")
    return say("irregular.waived" if verdict.waiver else "irregular.computed")


def _verdicts(results: Results, checks: Checks) -> Iterator[Block]:
    regularity, category = results.regularity, results.solved.site.category
    verdicts = list(regularity.verdicts.values())
    remarks = [_where(results, each) for each in verdicts]
    answers = {True: "present", False: "absent", None: "unknown"}
    yield text(say("irregular.summary", table=Ref("irregularities")))
    yield table(
        "irregularities",
        field("type", [each.kind for each in verdicts]),
        field("irregularity", [IRREGULARITIES[each.kind].label for each in verdicts]),
        field("criterion", [IRREGULARITIES[each.kind].criterion for each in verdicts]),
        field("result", [say(f"irregular.{answers[each.present]}") for each in verdicts]),
        printed_if(set(remarks) != {say("irregular.computed")}, field("remark", remarks)),
        note=joined(say("irregular.summary_note"), say("irregular.criteria")),
    )
    effects: dict[tuple[Message, Message], list[str]] = {}
    for kind in regularity.present:
        for each in consequences(kind, category):
            effects.setdefault((each.text, each.clause.text), []).append(kind)
    found = (
        "irregular.none" if not regularity.present else "irregular.found" if effects else "irregular.harmless"
    )
    if skewed := regularity.skewed:
        angle = max(abs(main_angle([each.segment])) for each in skewed)
        yield text(
            say(
                "irregular.skewed",
                count=len(skewed),
                member=skewed[0].text(results.project.building),
                angle=angle,
            )
        )
    if not regularity.present and all(each.present is False for each in verdicts):
        found = "irregular.regular"
    yield text(say(found, kinds=list(regularity.present), category=category))
    if effects:
        yield Items(
            [say("irregular.effect", effect=e, clause=c, kinds=kinds) for (e, c), kinds in effects.items()]
        )
    yield text(
        checks["prohibited_irregularities"].finding if found != "irregular.regular" else None,
        regularity.static_permission.reason if "static" not in results.forces.procedures else None,
        checks["procedure"].finding,
    )
    if broken := regularity.discontinuities:
        building = results.project.building
        yield text(say("irregular.discontinuous", table=Ref("discontinuities")))
        yield table(
            "discontinuities",
            field("member", [each.member.text(building) for each in broken]),
            field("type", [each.kind for each in broken]),
            field(
                "carriers",
                [
                    series([m.text(building) for m in each.carriers]) if each.carriers else None
                    for each in broken
                ],
            ),
            placement=Placement.APPENDIX,
        )


def _full_redundancy(results: Results) -> Iterator[Text]:
    """Why ρ is not 1.0, or what it costs where it might have been."""
    full = [each for each in results.directions if each.redundancy.rho.value >= 1.3]
    if not full:
        return
    rho, names = max(each.redundancy.rho.value for each in full), [each.name for each in full]
    yield say("irregular.rho_rule", category=results.site.category, clause=section("7.3.4.2").text)
    if any(each.redundancy.reason.key.endswith(".extreme_torsion") for each in full):
        yield full[0].redundancy.reason
    elif results.regularity.condition_b:
        yield say("irregular.rho_could_drop", rho=rho, directions=names, percent=100 * (rho - 1))
        if results.members and Status.NOT_OK in statuses_of(results.members.groups):
            yield say("irregular.rho_costs")
    else:
        yield say("irregular.rho_needed", rho=rho, directions=names)


def _redundancy(results: Results, checks: Checks) -> Iterator[Text]:
    """Why ρ may be 1.0, and what rests on it. The conditions are the same for both directions."""
    claimed = [each for each in results.directions if f"redundancy_{each.name.lower()}" in checks]
    if not claimed:
        return
    check = checks[f"redundancy_{claimed[0].name.lower()}"]
    rho = min(each.redundancy.rho.value for each in claimed)
    yield say(
        "irregular.rho_claimed", rho=rho, directions=[each.name for each in claimed], clause=check.clause.text
    )
    yield check.finding
    yield say("irregular.rho_stands" if check.status is Status.OK else "irregular.rho_open")
    if uses := [
        float(drift_use(each).max()) * 1.3 / each.redundancy.rho.value
        for each in claimed
        if each.allowable.reason.key.endswith((".over_rho", ".over_rho_by_choice"))
    ]:
        yield say("irregular.rho_matters", percent=100 * max(uses))
