"""Torsion and the other irregularities, with what follows from each."""

from collections.abc import Iterator

import numpy as np

from pyxl.codes.sni1726.consequences import consequences
from pyxl.codes.sni1726.irregularities import IRREGULARITIES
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
    series,
    storey_range,
    symbolic,
    table,
    text,
    to_all,
)
from pyxl.studies.results import Results
from pyxl.studies.seismic.regularity import Verdict
from pyxl.studies.seismic.static import AXES
from pyxl.studies.verdicts.wording import Checks
from pyxl.wording import Message, Ref, Text, say


def irregularity_blocks(results: Results, checks: Checks) -> Iterator[Block]:
    yield from _torsion(results)
    yield Heading(say("irregular.title"))
    yield from _measures(results)
    yield from _verdicts(results, checks)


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
    yield text(say("irregular.torsion", table=Ref("torsion"), equation=Ref("torsion_ratio")))
    yield Equation("torsion_ratio", verdict.findings[axis].ratios[0].at(storey))
    fields = []
    for k, (name, torsion) in enumerate(zip(AXES, regularity.torsion, strict=True)):
        ends = [
            symbolic(f"end_{end + 1}", f"Δ_{end + 1}", torsion.end_drifts[end], "mm", 3) for end in (0, 1)
        ]
        fields += along(name, *ends, *_ratios(verdict, k))
    yield table("torsion", *by_storey(building, *fields))
    outcome = (
        "extreme" if regularity.verdicts["H1b"].computed else "irregular" if verdict.computed else "regular"
    )
    chosen = results.project.settings.accidental_torsion == "always"
    yield text(
        say(
            f"irregular.twist.{outcome}",
            ratio=np.nanmax(ratios),
            direction=AXES[axis],
            storey=building.storeys[storey].label,
        ),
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


def _measures(results: Results) -> Iterator[Block]:
    building, regularity = results.project.building, results.regularity
    verdicts, others = regularity.verdicts, [k for k, each in enumerate(building.storeys) if not each.counts]
    yield text(
        say("irregular.plan", table=Ref("plan_ratios")),
        say("irregular.left_out", storeys=storey_range(building, others)) if others else None,
    )
    yield table(
        "plan_ratios",
        *by_storey(
            building,
            *_ratios(verdicts["H2"], None),
            *_ratios(verdicts["H3"], None),
            *_ratios(verdicts["V2"], None),
        ),
        note=say("irregular.plan_note"),
    )
    if building.storey_count == 1:
        return
    yield text(
        say("irregular.vertical", stiffness=Ref("storey_stiffness"), widths=Ref("system_widths")),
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
    yield table("storey_stiffness", *by_storey(building, *stiffness))
    yield table("system_widths", *by_storey(building, *widths))
    soft = verdicts["V1a"]
    yield text(
        say(
            "irregular.soft" if soft.computed else "irregular.soft_waived",
            storeys=storey_range(building, soft.storeys),
        )
        if soft.storeys
        else say("irregular.not_soft"),
        *dict.fromkeys(each.waiver for each in verdicts.values() if each.waiver),
        say("irregular.strengths", table=Ref("storey_strength")) if strengths else None,
    )
    if strengths:
        yield table("storey_strength", *by_storey(building, *strengths))


def _where(results: Results, verdict: Verdict) -> Text:
    if verdict.computed:
        return storey_range(results.project.building, verdict.storeys)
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
    answers = {True: "present", False: "absent", None: "unknown"}
    yield text(say("irregular.summary", table=Ref("irregularities")))
    yield table(
        "irregularities",
        field("type", [each.kind for each in verdicts]),
        field("irregularity", [IRREGULARITIES[each.kind].label for each in verdicts]),
        field("criterion", [IRREGULARITIES[each.kind].criterion for each in verdicts]),
        field("result", [say(f"irregular.{answers[each.present]}") for each in verdicts]),
        field("remark", [_where(results, each) for each in verdicts]),
        note=say("irregular.summary_note"),
    )
    effects: dict[tuple[Message, Message], list[str]] = {}
    for kind in regularity.present:
        for each in consequences(kind, category):
            effects.setdefault((each.text, each.clause.text), []).append(kind)
    found = (
        "irregular.none" if not regularity.present else "irregular.found" if effects else "irregular.harmless"
    )
    yield text(say(found, kinds=list(regularity.present), category=category))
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
    if effects:
        yield Items(
            [say("irregular.effect", effect=e, clause=c, kinds=kinds) for (e, c), kinds in effects.items()]
        )
    could_drop_rho = (
        regularity.condition_b
        and category in "DEF"
        and any(each.rho.value > 1 for each in regularity.redundancy)
    )
    yield text(
        checks["prohibited_irregularities"].finding,
        regularity.static_permission.reason if "static" not in results.forces.procedures else None,
        checks["procedure"].finding,
        *dict.fromkeys(checks[key].finding for key in ("redundancy_x", "redundancy_y") if key in checks),
        say("irregular.rho_could_drop") if could_drop_rho else None,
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
