"""A variant's braces and walls, left for the product to size."""

from dataclasses import replace

from pytest import approx

import pyxl
from pyxl.calc import Status
from pyxl.cli.main import pyxl as command
from pyxl.report.strengthening.chosen import chosen_blocks
from pyxl.studies.sizing.automatic import Zones
from pyxl.studies.solved import solve_building
from pyxl.studies.verdicts.building import building_checks
from tests.codes.readable import readable
from tests.workbooks import loaded, refusals, saved, small

MATERIALS = [*small()["materials"], {"name": "Baja", "strength": "BJ 37"}]
ONE_STOREY = [{"name": "Atap", "height": 4}]
BAYS = [{"x_from": "A", "x_to": "B", "y_from": y, "system_y": "C.5"} for y in "13"]
BRACES = [{"name": "X", "member": "brace", "section": "Otomatis", "system_x": "D.2", **each} for each in BAYS]
WALLS = [
    {"name": "W", "member": "wall", "thickness": "automatic", "system_x": "D.3", **each} for each in BAYS
]


def storeys(count):
    return [{"name": str(k), "height": 3.5} for k in range(2, count + 1)] + ONE_STOREY


def test_only_the_frame_of_the_braced_bays_grows_and_the_variant_passes(tmp_path):
    sections = [{"name": "K1", "size": "50/50"}, {"name": "B1", "size": "25/30"}]
    sheets = {"materials": MATERIALS, "storeys": ONE_STOREY, "sections": sections, "variants": BRACES}
    base = pyxl.analyse(loaded(tmp_path, **sheets, detailing={"study": "design"})).results
    variant = base.variants[0][1]
    building = variant.project.building
    assert [key for key, each in building_checks(variant).items() if each.status is Status.NOT_OK] == []
    brace, beam = building.chosen
    assert (brace.section.depth, brace.governed) == (0.1016, "brace_slenderness")
    assert (beam.was.name, beam.spots) == ("B1", (((0, 0), (5, 0)), ((0, 10), (5, 10))))
    assert {each.segment for each in set(building.beams) - set(base.project.building.beams)} == set(
        beam.spots
    )
    assert (building.columns, building.left_to_size) == (base.project.building.columns, [])
    assert len(readable(tuple(chosen_blocks(building)))[-1].rows) == 2


def test_an_existing_frame_is_left_as_it_is(tmp_path):
    project = loaded(tmp_path, storeys=ONE_STOREY, variants=WALLS, detailing={"study": "evaluate"})
    variant = pyxl.analyse(project).results.variants[0][1]
    building = variant.project.building
    assert [(each.kind, each.section.width, each.governed) for each in building.chosen] == [
        ("wall", 0.2, "least")
    ]
    assert (building.columns, building.beams) == (project.building.columns, project.building.beams)
    assert all(group.bars for group in variant.members.of_kind("wall"))


def test_sizes_step_up_the_height_in_a_few_zones(tmp_path):
    across = {"name": "W", "member": "wall", "thickness": "auto", "x_from": "C", "y_from": "1", "y_to": "2"}
    for count, zones in ((3, 1), (4, 2), (14, 4)):
        building = (
            loaded(tmp_path, storeys=storeys(count), variants=[*WALLS, across]).variants[0].project.building
        )
        parts = Zones(building, with_frame=False).parts
        assert len(parts) == 2 * zones
        assert all(sum(part.has(wall.place, wall.storey) for part in parts) == 1 for wall in building.walls)


def test_the_word_is_checked_and_refused_where_it_means_nothing(tmp_path):
    assert command(["check", str(saved(tmp_path, small(materials=MATERIALS, variants=BRACES + WALLS)))]) == 0
    rows = [BRACES[0], {"name": "K", "member": "column", "section": "automatic"}]
    assert [each[0] for each in refusals(saved(tmp_path, small(variants=rows)))] == [
        "needs_steel",
        "not_automatic",
    ]


def test_columns_that_crack_with_their_wall_give_the_pier_its_cracked_inertia(tmp_path):
    walls = [{"thickness": 200, "x_from": "A", "x_to": "B", "y_from": y} for y in "13"]
    project = loaded(tmp_path, storeys=storeys(2), walls=walls, settings={"crack_wall_columns": "ya"})
    default = replace(
        project.settings, modelling=replace(project.settings.modelling, crack_wall_columns=False)
    )

    def inertia(own):
        model = solve_building(own).gravity.model
        wall, ends = model.of_kind("wall")[0], (model.columns_at[0, at] for at in ((0, 0), (5, 0)))
        of = [
            model.frame.elements[each.elements[0]].properties
            for each in (wall, *ends, model.columns_at[0, (5, 5)])
        ]
        assert of[3].area == approx(0.25)
        return sum(each.i33 for each in of[:3]) + (of[1].area + of[2].area) * 2.5**2

    web, ends, own = 0.2 * 5**3 / 12, 2 * 0.25 * 2.5**2, 2 * 0.5**4 / 12
    assert inertia(project) == approx(0.35 * (web + ends + own))
    assert inertia(replace(project, settings=default)) == approx(0.35 * web + ends + 0.7 * own)
