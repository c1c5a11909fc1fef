"""Whether a wall yields or shears first, and what the report says of its parts."""

import math
from dataclasses import replace
from itertools import accumulate

import pytest
from pytest import approx

import pyxl
from pyxl.report.members import brittle_walls, wall_behaviour
from pyxl.report.members.wall_behaviour import behaviour_blocks, shear_first
from pyxl.report.members.wall_steps import vertical_steel
from pyxl.report.topics.forces import forces_subchapter
from pyxl.report.variants.comparison import movement_blocks
from pyxl.report.variants.ranking import ranking_blocks
from pyxl.structure.elements import M3
from pyxl.studies.causes.walls import Overload, overload, resisting, wall_yieldings, yielding
from pyxl.studies.members.wall_design import lightest_curtains
from pyxl.studies.results import study
from pyxl.studies.variants import candidates
from pyxl.wording import Wording, money
from tests.report.random_buildings import content
from tests.report.test_members import results_of, table
from tests.workbooks import NO_REMEDIES, loaded, saved


def test_a_walls_strengths_by_hand():
    groups = results_of("existing").members.of_kind("wall")
    found = wall_yieldings(groups)
    assert found
    for each in found:
        own = each.group.check
        length = own.core.length(own.index).value
        alpha = min(max(0.25 - 0.16 * (own.pier.height / length - 1.5), 0.17), 0.25)
        bars = each.group.bars.horizontal
        steel = bars.area / bars.spacing * min(own.core.detailing.fy(bars.size), 420)
        nominal = length * (alpha * math.sqrt(own.pier.fc) * own.pier.thickness + steel) / 1000
        assert each.shear_strength == approx(nominal, rel=1e-3)
        web = next(e for e in each.group.criteria if (e.name, e.place) == ("shear", ""))
        assert web.capacity.value == approx((0.6 if each.shears_first else 0.75) * nominal, rel=1e-3)
    said = shear_first(results_of("existing").project.building, groups)
    assert bool(said) == any(each.shears_first for each in found)


def test_every_storey_takes_its_phi_from_the_walls_critical_section():
    groups = results_of("existing").members.of_kind("wall")
    for each in wall_yieldings(groups):
        stack = [e for e in groups if e.members[0].points == each.group.members[0].points]
        stack.sort(key=lambda own: own.members[0].storey)
        ratios = accumulate((own.check.core.overstrength(own.check.index) for own in stack), min)
        phis = []
        for group, ratio in zip(stack, ratios, strict=True):
            web = next(e for e in group.criteria if (e.name, e.place) == ("shear", ""))
            nominal = group.check.nominal_shear()
            phis.append(round(web.capacity.value / nominal, 2))
            assert phis[-1] == (0.6 if nominal < max(ratio, 1) * web.demand.value else 0.75)
            assert yielding(group).shears_first == (phis[-1] == 0.6)
        assert each.shears_first == (0.6 in phis)


def test_the_web_has_a_row_apart_from_its_columns():
    results = results_of("existing")
    groups = results.members.of_kind("wall")
    blocks = list(behaviour_blocks(results.project.building, groups))
    rows = {each["check"].key.rpartition(".")[2]: each for each in table(blocks, "wall_parts")}
    webs = [e for group in groups for e in group.criteria if (e.name, e.place) == ("shear", "")]
    assert rows["web"]["failing"] == sum(not each.passes for each in webs)
    assert "column_shear" in rows


def test_the_least_vertical_steel_by_hand():
    for group in (each for each in results_of("existing").members.of_kind("wall") if each.check):
        least = dict(vertical_steel(group)[0].values)
        assert least["placed"] >= least["needed"] == approx(2.5 * group.check.pier.thickness)


def test_money_turns_to_billions_at_a_thousand_million():
    said = [Wording("id").plain(money(each)).replace("\xa0", " ") for each in (999.9e6, 999.96e6, 12_772e6)]
    assert said == ["Rp999,9 juta", "Rp1,00 miliar", "Rp12,77 miliar"]


def test_the_released_table_of_forces_holds_the_web_alone():
    results = results_of("existing")
    blocks, envelope = forces_subchapter(results).blocks, results.forces.envelope
    webs = [k for each in results.solved.gravity.model.of_kind("wall") for k in each.elements]
    web, whole = (
        max(row["m3"] for row in table(blocks, key) if "wall" in row["member"].key)
        for key in ("column_forces", "section_forces")
    )
    assert web == approx(max(envelope.largest[webs, :, M3].max(), -envelope.least[webs, :, M3].min()))
    assert whole > web


def walled(folder, ss, **sheets):
    """Two slender walls along Y in four storeys, with much steel in their columns."""
    own = content({"walls", "design"}, "ductile")
    own["storeys"] = [{"name": name, "height": 3.5} for name in ("2", "3", "4", "Atap")]
    own["grid"] = [each | {"position": 6 * (k % 3)} for k, each in enumerate(own["grid"])]
    own["sections"][0]["size"] = "60/60"
    own["seismic"] |= {"ss": ss, "s1": 0.5 * ss, "site_class": "SD", "risk": "II"}
    own["column_bars"] = [
        {"section": "K1", "bars": "20D25", "end_ties": "4D13-100", "middle_ties": "4D13-100"}
    ]
    return study(pyxl.load(saved(folder, own | NO_REMEDIES | sheets)))


def test_design_makes_a_slender_wall_yield_first(tmp_path):
    results = walled(tmp_path, 0.8)
    found = wall_yieldings(results.members.of_kind("wall"))
    assert found and not any(each.shears_first for each in found)
    assert overload(results) is None and not brittle_walls.of_building(results)
    # The least bars, which carry the design shear, would not have done.
    own = found[0].group.check
    least = own.core.nominal_shear(own.index, lightest_curtains(own.pier, own.core.detailing)).value
    assert found[0].shear / 0.6 < least < found[0].at_yield


@pytest.mark.parametrize(("ss", "exceeds"), [(0.8, False), (2.4, True)])
def test_the_elastic_shear_is_set_against_brittle_walls(tmp_path, ss, exceeds):
    results = walled(tmp_path, ss, wall_bars=[{"vertical": "2D16-200", "horizontal": "2D8-400"}])
    said = " ".join(map(Wording("en").plain, brittle_walls.of_building(results)))
    assert "all 2 special walls" in said
    assert ("cannot be taken to hold" in said) == exceeds
    if exceeds:
        steel = 2 * math.pi * 4**2 / 400 * 420
        fc = results.members.of_kind("wall")[0].check.pier.fc
        reduced = results.directions[1].spectrum.scaling.dynamic_shear.value
        found = overload(results)
        assert found.strength == approx(2 * 6.6 * (0.17 * math.sqrt(fc) * 200 + steel), rel=1e-3)
        assert (found.direction, found.elastic) == ("Y", approx(7 * reduced))


def test_a_variant_whose_walls_the_earthquake_would_shear_is_not_the_best_as_designed(tmp_path, monkeypatch):
    row = {"name": "Dinding", "member": "wall", "thickness": 150, "system_x": "D.3", "system_y": "D.3"}
    project = loaded(
        tmp_path,
        variants=[row | {"points": each} for each in ("A/1; B/1", "B/3; C/3", "A/2; A/3", "C/1; C/2")],
        detailing={"study": "design"},
        sections=[{"name": "K1", "size": "65/65"}, {"name": "B1", "size": "35/60"}],
        seismic={"ss": 1.5, "s1": 0.75, "site_class": "SC"},
        floor_loads=[{"use": "office", "dead_area": 3}],
    )
    base, stiff = found = candidates(study(project))
    assert brittle_walls.best_as_designed(found, "drift") == (stiff, None)
    exceeded = Overload("X", 2.0, 1.0)
    monkeypatch.setattr(brittle_walls, "overload", lambda each: exceeded if each is stiff.results else None)
    assert brittle_walls.best_as_designed(found, "drift") == (base, stiff)
    assert brittle_walls.best_as_designed(found, "cost") == (base, None)
    assert brittle_walls.best_as_designed([stiff], "drift") == (stiff, None)
    plain, blocks = Wording("en").plain, [*ranking_blocks(found), *movement_blocks(found)]
    ranking, movements = (
        next(each for each in blocks if getattr(each, "key", None) == f"variant_{key}")
        for key in ("ranking", "movements")
    )
    assert plain(ranking.printed.rows[0][-1]) == plain(ranking.rows[0][-1]) + ", but brittle"
    assert plain(movements.printed.rows[-1][-1]) == movements.rows[-1][-1] + " (does not hold)"
    assert movements.printed.rows[-1][-2] == movements.rows[-1][-2]

    walls = wall_yieldings(stiff.results.members.of_kind("wall"))
    (x1, x2), (y1, y2) = (resisting(walls, axis) for axis in (0, 1))
    for strong, said in (
        ([y1, y2], "all the special walls along X (2 of the 4)"),
        ([x1], "3 of the 4 special walls, including all along Y,"),
        ([x2, y1], "2 of the 4 special walls would"),
    ):
        own = [replace(each, shear_strength=1e9) if each in strong else each for each in walls]
        monkeypatch.setattr(wall_behaviour, "wall_yieldings", lambda _, own=own: own)
        assert plain(brittle_walls.counted(stiff.results)).startswith(said)
