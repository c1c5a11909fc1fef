"""Where a check's inputs come from: the neutral axis, the probable moments, the gravity shear, a slab's
coefficient."""

import math
from dataclasses import replace
from functools import reduce
from operator import add

import numpy as np

from pyxl.calc import Expr, Quantity, derive, given
from pyxl.codes import pbi1971
from pyxl.codes.sni2847 import flexure, shear
from pyxl.codes.sni2847.basis import MILLION, beta1, kn, knm, mm, mm2, mpa, section
from pyxl.codes.sni2847.thickness import CANTILEVER
from pyxl.project.geometry import dot
from pyxl.report.members.account import Origins, is_constant, valued
from pyxl.report.members.added_forces import stair_torsion
from pyxl.report.members.joints import beam_checks
from pyxl.report.members.rows import CheckRow
from pyxl.report.members.steel import column_above
from pyxl.report.members.wall_steps import wall_origins
from pyxl.studies.members.arrangement import BarLayer
from pyxl.studies.members.beam_checks import BeamCheck
from pyxl.studies.members.beam_demands import (
    GRAVITY_SHEAR,
    LEAST_GRAVITY_SHEAR,
    TORSION,
    ZONE_LENGTHS,
    in_lengths,
    simple_shear,
)
from pyxl.studies.members.boundaries import CAST_IN
from pyxl.studies.members.column_checks import ColumnCheck
from pyxl.studies.members.column_demands import joint_shares
from pyxl.studies.members.findings import Findings
from pyxl.studies.members.joint_demands import Joint, joint_beams
from pyxl.studies.members.joints import axial_behind
from pyxl.studies.members.strips import Strip
from pyxl.studies.members.surfaces import TO_SECTION, design_surface
from pyxl.studies.members.wall_design import PierCheck
from pyxl.wording import Message, Number, Ref, say

Terms = dict[str, Quantity]


def origins_of(findings: Findings, row: CheckRow, key: str) -> Origins:
    """`key` is that of the worked member, whose tables they may refer to."""
    own, check = row.terms, row.group.check
    found = _in_any_member(row, own)
    if isinstance(check, BeamCheck) and not check.has_diagonals:
        return found | _in_a_beam(findings, row, check, key)
    if isinstance(check, ColumnCheck):
        return found | _in_a_column(findings, row, check)
    if isinstance(check, PierCheck):
        return found | wall_origins(row, check)
    if isinstance(check, dict) and row.criterion.place:
        return found | _in_a_strip(findings, row, check[row.criterion.place])
    return found


def loses_concrete(own: Terms) -> bool:
    return "V_c" in own and is_constant(own["V_c"]) and not own["V_c"].value


def with_its_clause(step: Quantity, kind: str) -> Quantity:
    """A concrete shear of nil comes from the rule on hinges, and not from its own formula."""
    if not loses_concrete({step.symbol: step}):
        return step
    return replace(step, clause=section("18.6.5.2" if kind == "beam" else "18.7.6.2.1"))


def _in_any_member(row: CheckRow, own: Terms) -> Origins:
    told, name = {}, row.criterion.name
    if loses_concrete(own):
        clause = with_its_clause(own["V_c"], row.member.kind).clause
        told["V_c"] = say("working.origin.no_concrete", clause=clause and clause.text)
    if "c" in own and name in ("flexure", "strain", "moment_at_face", "moment_anywhere"):
        told["c"] = say("working.origin.neutral_axis", c=valued(own["c"]))
    if name == "flexure" and "ϕ" in own and is_constant(own["ϕ"]) and own["ϕ"].value == 0.9:
        told["ϕ"] = say("working.origin.tension_controlled")
    if "δ" in own and is_constant(own["δ"]) and own["δ"].value == 1:
        told["δ"] = say("working.origin.stocky")
    if "ϕP_n" in own and "M_ux" in own and row.criterion.capacity.formula is None:
        told["ϕM_n"] = _on_the_surface(row, own)
    for each in own.keys() & {"c_1", "c_2"} if row.member.kind == "wall" else ():
        told[each] = say("working.origin.wall_axis", c=valued(own[each]))
    if "γ" in own and name == "joint_shear":
        told["γ"] = say(f"working.origin.faces.{10 * own['γ'].value:.0f}", factor=valued(own["γ"]))
    return Origins(told=told)


def _on_the_surface(row: CheckRow, own: Terms) -> Message:
    """With the state of the section there, unless the cap on axial force or a casing sets it."""
    check, said = row.group.check, {"axial": valued(own["ϕP_n"]), "moment": valued(own["ϕM_n"])}
    whole = check.core if type(check) is PierCheck else check if type(check) is ColumnCheck else None
    forces = TO_SECTION * [own[each].value for each in ("P_u", "M_ux", "M_uy")]
    if whole and row.criterion.name == "interaction" and row.criterion.place != CAST_IN and forces.any():
        point = design_surface(whole.interaction.shape, whole.interaction.spiral).capacity_point(*forces)
        if (
            not point.capped
            and math.isfinite(point.c)
            and math.isclose(point.ratio * row.factor, 1, abs_tol=0.01)
        ):
            angle = abs((math.degrees(point.angle) + 90) % 180 - 90)
            return say(
                "working.origin.state", c=point.c, angle=angle, strain=point.strain, phi=point.phi, **said
            )
    return say("working.origin.ray", **said)


def _depths(check: BeamCheck, zone: str, layers: tuple[BarLayer, ...]) -> list[Quantity]:
    """To one face's outer bars, and to the centre of its two layers."""
    bar, hoop = (
        mm("d_b", layers[0].bars.size.diameter, 0),
        mm("d_t", check.zones[zone].hoops.size.diameter, 0),
    )
    outer = derive("d_1", check.h - mm("c_c", check.detailing.beam_cover, 0) - hoop - bar / 2, "mm", 1)
    if len(layers) != 2:
        return [outer.named("d"), outer]
    inner = derive("d_2", outer - mm("s_v", layers[1].inset - layers[0].inset), "mm", 1)
    first, second = (mm2(f"A_s{k}", each.bars.area) for k, each in enumerate(layers, 1))
    return [derive("d", (first * outer + second * inner) / (first + second), "mm", 1), outer, inner]


def _block(own: Terms, check: BeamCheck, flange: Quantity, slab: Quantity) -> list[Quantity]:
    """The compression block from the bars' forces: in the web, in the flange, or in both."""
    forces: list[Expr] = [
        own[f"A_s{k}"] * (own[f"f_s{k}"] + own[f"f_c{k}"] if f"f_c{k}" in own else own[f"f_s{k}"])
        for k in range(1, 10)
        if f"f_s{k}" in own
    ]
    pull, web = reduce(add, forces), check.b
    depths = (
        *(pull / (0.85 * check.fc * width) for width in (web, flange)),
        (pull / (0.85 * check.fc) - (flange - web) * slab) / web,
    )
    a = mm("a", beta1(check.fc).value * own["c"].value, 2)
    centres = a / 2, (web * a**2 + (flange - web) * slab**2) / (2 * (web * a + (flange - web) * slab))
    return [
        *(derive("a", each, "mm", 2, flexure.STRENGTH) for each in depths),
        *(derive("y_c", each, "mm", 2) for each in centres),
    ]


def _in_a_beam(findings: Findings, row: CheckRow, check: BeamCheck, key: str) -> Origins:
    own, zone, told = row.terms, row.criterion.place.split("_")[0], {}
    derived = [
        depth
        for each, faces in check.layers.items()
        for layers in faces.values()
        # A design has shown them on the way to its steel.
        for depth in _depths(check, each, layers)[: 1 if row.group.chosen else None]
    ]
    if row.criterion.name == "flexure":
        slab = mm("h_f", check.demands.slab[row.index], 0)
        derived += _block(own, check, check.flange.at(row.index), slab)
        told["c"] = say("working.origin.block", c=valued(own["c"]), factor=valued(beta1(check.fc)))
        return Origins(derived, told)
    table = Ref(f"{key}_sections")
    for name in (each for each in own if each.startswith(("M_pr", "M_n⁺", "M_n⁻"))):
        is_own = own[name].formula is not None
        form = "probable" if is_own and name.startswith("M_pr") else "nominal" if is_own else "far_end"
        face = "top" if "⁻" in name else "bottom"
        told[name] = say(f"working.origin.{form}.{face}", table=table, moment=valued(own[name]))
    found = Origins(derived, told) | _torsion(findings, row, check, zone)
    if "V_g" in own:
        return found | _gravity_shear(findings, row, check, zone) | _hinge(row, check, zone)
    return found


def torsion_limits(check: BeamCheck, zone: str) -> list[Quantity]:
    """Where it begins to count, and where it cracks the beam."""
    tube = check.torsion(zone, check.zones[zone].hoops)[1]
    return [shear.threshold_torsion(check.fc, tube), shear.cracking_torsion(check.fc, tube)]


def _torsion(findings: Findings, row: CheckRow, check: BeamCheck, zone: str) -> Origins:
    """Where the torsion lies between its threshold and cracking. The tube's sizes need no working."""
    if not row.criterion.name.startswith("torsion"):
        return Origins()
    torsion, tube, *_ = check.torsion(zone, check.zones[zone].hoops)
    used, cracking = knm("T_u", torsion.at(row.index).value), shear.cracking_torsion(check.fc, tube)
    analysed = check.demand(zone, TORSION)[0][row.index]
    if used.value < analysed:
        form = "cracking" if used.value <= cracking.value else "equilibrium"
    else:
        form = "whole" if analysed <= cracking.value else "needed"
    stair = stair_torsion(findings, row, zone)
    source = say(f"working.origin.torsion.{'summed' if stair else 'analysed'}")
    said = say(f"working.origin.torsion.{form}", torsion=source, analysed=analysed, used=valued(used))
    if stair:
        said = say("working.origin.torsion.parts", stair=stair, frame=round(analysed, 2) - stair, then=said)
    sizes = [given(each.symbol, each.value, each.unit, 0) for each in vars(tube).values()]
    return Origins(sizes, {"T_u": said})


def _hinge(row: CheckRow, check: BeamCheck, zone: str) -> Origins:
    own = row.terms
    if "V_sway" not in own or "V_c" not in own:
        return Origins()
    share = 100 * own["V_sway"].value / (own["V_sway"].value + own["V_g"].value)
    if not loses_concrete(own):
        is_tested = zone != "midspan" and (check.special | check.yields)[row.index] and share < 50
        kept = say("working.origin.beam_hinge.kept", share=min(share, 49.9))
        return Origins(notes={"V_c": kept} if is_tested else {})
    # With a gravity shear that is only bounded, the rule has gone by its lower bound.
    if share < 50:
        return Origins()
    notes = {"V_e": say("working.origin.hinge_beyond_hoops")} if zone == "midspan" else {}
    return Origins(told={"V_c": say("working.origin.beam_hinge.lost", share=share)}, notes=notes)


def _gravity_shear(findings: Findings, row: CheckRow, check: BeamCheck, zone: str) -> Origins:
    own, model = row.terms["V_g"], findings.model
    most, least = (check.demand(zone, kind)[0][row.index] for kind in (GRAVITY_SHEAR, LEAST_GRAVITY_SHEAR))
    told = {"V_g": say(f"working.origin.gravity_{'bound' if most > least else 'shear'}", shear=valued(own))}
    beam = next((each for each in model.beams if each.member == row.member), None) if model else None
    if not (model and beam) or beam.forces.dead is None or beam.forces.live is None:
        return Origins(told=told)
    shears = np.column_stack([simple_shear(beam.forces, e) for e in (beam.forces.dead, beam.forces.live)])
    peaks = in_lengths(beam, shears)[0][ZONE_LENGTHS[zone]]
    factor = 1.2 + 0.2 * given("S_DS", model.sds, "", 3)
    derived = [
        derive("V_g", factor * kn("V_D", dead) + each, "kN", 2, section("18.6.5.1"))
        for dead, live in peaks
        # A roof's live load does not go with the earthquake.
        for each in (kn("V_L", live), 0.5 * kn("V_L", live), 0)
    ]
    # A reduced live load, or one that is partly a roof's, goes with it only in part.
    dead = peaks[check.demands.forces[row.index, ZONE_LENGTHS[zone], GRAVITY_SHEAR].argmax(), 0]
    if most == least and (rest := own.value - factor.value * dead) > 0:
        derived.append(
            derive("V_g", factor * kn("V_D", dead) + kn("V_L", rest), "kN", 2, section("18.6.5.1"))
        )
    where = "quarter" if zone == "midspan" else "face"
    is_traced = isinstance(Origins(derived, told).of(own), Quantity)
    loads = dict(zip(("dead", "live"), (shears[0] + shears[-1]).tolist(), strict=True))
    form = where if zone == "midspan" or loads["live"] >= 0.05 else "dead_alone"
    return Origins(
        derived, told, {"V_g": say(f"working.origin.simple_span.{form}", **loads)} if is_traced else {}
    )


def _in_a_column(findings: Findings, row: CheckRow, check: ColumnCheck) -> Origins:
    own, told, name = row.terms, {}, row.criterion.name
    most, least = check.demands.seismic_axial[row.index].tolist()
    for each in own.keys() & {"M_pr", "M_n"}:
        told[each] = say(f"working.origin.column.{each}", least=least, most=most, moment=valued(own[each]))
    if "M_b1" in own and "M_b2" in own:
        told |= _end_moments(findings, row, check)
    limit, notes = check.gross.value * check.shape.fc / 20e3, {}
    if loses_concrete(own):
        told["V_c"] = say("working.origin.column.hinge", axial=least, limit=limit)
    elif "M_pr" in own and row.criterion.place.startswith("ends") and least >= limit:
        notes["V_c"] = say("working.origin.column.kept", axial=least, limit=limit)
    if "V_col" in own and check.demands.above[row.index] < 0:
        told["V_col"] = say("working.origin.column.unrelieved")
    if "l_k" in own and own["l_k"].value > check.demands.clear_height[row.index] + 0.5:
        notes["l_k"] = say("working.origin.column.unbraced")
    if name == "confinement" and "P_u" in own and own["P_u"].value > most + 0.005:
        notes["P_u"] = say("forces.column.braced")
    if name == "strong_column":
        told |= _at_the_joint(findings, row, check)
    if name == "joint_shear" and "A_sk" in own and own["A_sk"].value:
        notes["T_pr"] = say("working.origin.column.side_bars")
    cover, tie = mm("c_c", check.detailing.column_cover, 0), mm("d_t", check.bars.end_ties.size.diameter, 0)
    derived = [
        derive("d", side - cover - tie - check.bar / 2, "mm", 1)
        for side in (mm("h", check.shape.depth, 0), mm("b", check.shape.width, 0))
    ]
    return Origins([*derived, *_beam_sums(findings, row)], told, notes)


def _at_the_joint(findings: Findings, row: CheckRow, check: ColumnCheck) -> dict[str, Message]:
    """The strengths of the two columns, each with the axial force at which it is least."""
    own, way = row.terms, {"x": 0, "y": 1}.get(row.criterion.place, 2)
    direction, told = check.demands.head.directions[row.index, way], {}
    columns = {"below": [(row.group, row.index)], "above": column_above(findings, row.group, row.index)}
    for name, (form, found) in zip(("M_nc,1", "M_nc,2"), columns.items(), strict=True):
        axial = next((axial_behind(group.check, k, direction, own[name].value) for group, k in found), None)
        is_missing = form == "above" and check.demands.above[row.index] < 0
        form = "roof" if is_missing else form if axial is None else f"{form}_at"
        told[name] = say(f"working.origin.column.{form}", moment=valued(own[name]), axial=axial or 0.0)
    return told


def _head(findings: Findings, row: CheckRow) -> Joint:
    if (model := findings.model) is None:
        return Joint(None)
    column = next(each for each in model.columns if each.member == row.member)
    return Joint(joint_beams(model, column.head, beam_checks(findings)))


def _end_moments(findings: Findings, row: CheckRow, check: ColumnCheck) -> dict[str, Message]:
    """Each is the column's share of its beams' probable moments, or what the column itself can reach."""
    own, model = row.terms, findings.model
    column = next((each for each in model.columns if each.member == row.member), None) if model else None
    shares = joint_shares(model, column) if model and column else [1.0, 1.0]
    delivered = check.demands.delivered[row.index, int(row.criterion.place.endswith("width"))]
    told = {}
    for name, end, share, most in zip(("M_b1", "M_b2"), ("foot", "head"), shares, delivered, strict=True):
        form = "unknown" if math.isnan(most) else "no_beams"
        if most > 0:
            form = "capped" if own[name].value < most - 1e-6 else "shared" if share < 1 else "alone"
        told[name] = say(
            f"working.origin.end.{form}",
            end=say(f"working.end.{end}"),
            beams=np.nan_to_num(most / share),
            share=100 * share,
            moment=valued(own[name]),
        )
    if np.isnan(delivered).all() and own["V_b"].value == own["V_sway"].value:
        told["V_b"] = say("working.origin.column.unconnected", shear=valued(own["V_b"]))
    return told


def _beam_sums(findings: Findings, row: CheckRow) -> list[Quantity]:
    """Over the beams of the joint, for each line of them and either sense of sway."""
    if not row.terms.keys() & {"ΣM_nb", "ΣM_pr"}:
        return []
    joint, found = _head(findings, row), []
    for direction in joint.directions:
        for mark, name in (("nb", "nominal"), ("pr", "probable")):
            for sense in (1, -1):
                ends = sorted(
                    (int(sense * dot(each.towards, direction) < 0), getattr(each.bars, name))
                    for each in joint.along(direction)
                )
                parts = [given(f"M_{mark}{'⁻⁺'[face]}", pair[face], "kN·m", 2) for face, pair in ends]
                if parts:
                    found.append(derive(f"ΣM_{mark}", reduce(add, parts), "kN·m", 2))
    return found


def _in_a_strip(findings: Findings, row: CheckRow, strip: Strip) -> Origins:
    """One layer of bars that yields needs no trial for its neutral axis."""
    own, detailing = row.terms, findings.project.reinforcement.detailing
    size = getattr(row.group.bars, row.criterion.place).size
    bar, inside = (
        mm("d_b", size.diameter, 0),
        mm("h", strip.thickness, 0) - mm("c_c", detailing.slab_cover, 0),
    )
    depths = [derive("d", each, "mm", 1) for each in (inside - bar / 2, inside - 1.5 * bar)]
    told = {"X": _coefficient(row, strip, own["X"])} if "X" in own and strip.panels else {}
    if "A_s1" not in own:
        return Origins(depths, told)
    fc, fy = mpa("f'_c", strip.fc), mpa("f_y", detailing.fy(size))
    steel, d = own["A_s1"].named("A_s"), own["d_1"].named("d")
    a = derive("a", steel * fy / (0.85 * fc * mm("b", 1000, 0)), "mm", 2, flexure.STRENGTH)
    c = derive("c", a / beta1(fc), "mm", 2)
    moment = derive("M_n", steel * fy * (d - a / 2) / MILLION, "kN·m", 2, flexure.STRENGTH)
    return Origins([*depths, a, c, moment, flexure.net_strain(d, c)], told)


def _coefficient(row: CheckRow, strip: Strip, used: Quantity) -> Message:
    assert strip.panels
    panel, (face, way) = strip.panels[[row.index]], row.criterion.place.split("_")
    if not panel.two_way[0]:
        form = "cantilever" if panel.support[0] == CANTILEVER else "one_way"
        return say(f"working.origin.slab.{form}", held=int(panel.support[0]), value=valued(used))
    aspect, (long, short) = Number(float(panel.aspect[0]), 2), panel.edges[0].tolist()
    if long < 0:
        return say("working.origin.slab.odd_shape", aspect=aspect, value=valued(used))
    table = pbi1971.coefficients(aspect.value, long, short, bool(panel.fixed_table[0]))
    read = (table.sagging if face == "bottom" else table.hogging)[int(panel.axis[0] != "xy".index(way))]
    is_free = face == "top" and not (long if panel.axis[0] == "xy".index(way) else short)
    form = "free_edge" if is_free else "two_way"
    return say(
        f"working.origin.slab.{'raised' if abs(read - used.value) >= 0.05 else form}",
        aspect=aspect,
        long=long,
        short=short,
        table=table.clause.text,
        read=say("working.origin.slab.halved", whole=2 * read, half=read) if is_free else Number(read, 1),
        value=valued(used),
    )
