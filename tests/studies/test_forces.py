from dataclasses import replace

import numpy as np
from pytest import approx

from pyxl.project.building import Stair
from pyxl.project.loads import Equipment, Loads, OwnCombination, Rain, Use, Wind
from pyxl.structure.elements import M3, MIDDLE, V2, P
from pyxl.structure.frame import UZ
from pyxl.studies.results import study
from tests.buildings import BARE, CONCRETE, bay, block, footprint, project_of


def element(results, kind, storey, start, end=None):
    members = results.solved.gravity.model.members
    return next(
        m.elements[0]
        for m in members
        if (m.kind, m.storey, m.start, m.end) == (kind, storey, start, end or start)
    )


def total(results, case, freedom=UZ):
    return results.forces.cases[case].centre.reactions[:, freedom].sum()


def test_a_pinned_beam_has_the_textbook_moment_of_its_trapezoid():
    building = block(xs=(0, 6), ys=(0, 4), heights=(3, 3))
    building = replace(building, beams=tuple(replace(beam, pinned=True) for beam in building.beams))
    results = study(project_of(building, modelling=BARE))
    beam = element(results, "beam", 0, (0, 0), (6, 0))
    trapezoid = 2 * (3 * 6**2 - 4**2) / 24
    dead, live = (0.12 * 24 + 1.5) * trapezoid + 0.3 * 0.6 * 24 * 6**2 / 8, 2.4 * trapezoid
    assert results.forces.cases["D"].centre.forces[beam, MIDDLE, M3] == approx(dead)
    assert results.forces.envelope.largest[beam, MIDDLE, M3] == approx(1.2 * dead + 1.6 * live)
    assert results.forces.envelope.least[beam, MIDDLE, M3] == approx(
        (0.9 - 0.2 * results.solved.site.parameters.sds.value) * dead
    )


def test_a_seismic_combination_by_hand():
    results = study(project_of(block()))
    cases, sds = results.forces.cases, results.solved.site.parameters.sds.value
    row = next(each for each in results.forces.combinations if each.number == 6)
    combined = results.forces.combined(row.factors)
    assert combined.centre.forces == approx(
        (1.2 + 0.2 * sds) * cases["D"].centre.forces + cases["L"].centre.forces
    )
    assert combined.spread.forces == approx(
        1.3 * (cases["RSX"].spread.forces + 0.3 * cases["RSY"].spread.forces)
    )


def test_the_users_own_combination_enters_the_envelope():
    own = OwnCombination("heavy", (("D", 3.0), ("L", 0.0)))
    results = study(project_of(block(), loads=Loads(combinations=(own,))))
    column, envelope = element(results, "column", 0, (6, 6)), results.forces.envelope
    assert results.forces.combinations[envelope.least_by[column, 0, P]].name == "heavy"
    assert envelope.least[column, 0, P] == approx(3 * results.forces.cases["D"].centre.forces[column, 0, P])


def test_wind_and_rain_by_hand():
    results = study(project_of(block(), loads=Loads(wind=Wind(45, "C"), rain=Rain(25, 25)), modelling=BARE))
    pressure = 0.613e-3 * 0.85 * 45**2 * 2.01 * (np.array([4.6, 8, 12]) / 274.32) ** (2 / 9.5)
    # Along X the plan is 18 m deep and 12 m wide, so the leeward coefficient is -0.4.
    on_walls = 0.85 * (0.8 * pressure + 0.4 * pressure[-1]) * 12 * 4
    assert -total(results, "WX", 0) == approx(on_walls.sum() - on_walls[0] / 2)
    assert total(results, "R") == approx(0.0098 * 50 * 18 * 12)
    assert total(results, "Wu") == approx(-(0.85 * 1.3 + 0.18) * pressure[-1] * 18 * 12)
    cases = results.forces.cases
    assert (cases["W"].spread.forces >= np.abs(cases["WX"].centre.forces) * 0.9999 - 1e-6).all()


def test_a_light_wind_gives_way_to_the_minimum():
    results = study(project_of(block(), loads=Loads(wind=Wind(20)), modelling=BARE))
    assert -total(results, "WY", 1) == approx(0.77 * 18 * (12 - 2))


def test_live_load_reduction_follows_the_tributary_area():
    full, reduced = (
        study(project_of(block(heights=(4,) * 4), reduce_live_load=each)) for each in (False, True)
    )

    def ratio(index, component):
        return (
            reduced.forces.cases["L"].centre.forces[index, 0, component]
            / full.forces.cases["L"].centre.forces[index, 0, component]
        )

    assert ratio(element(full, "column", 0, (6, 6)), P) == approx(0.25 + 4.57 / np.sqrt(4 * 3 * 36), rel=0.02)
    assert ratio(element(full, "beam", 0, (6, 6), (12, 6)), V2) == approx(1.0)
    assert total(reduced, "L") == approx(total(full, "L"))


def test_stairs_tanks_storage_and_partitions_load_the_model_and_the_weight():
    building = block(heights=(4, 4))
    base = project_of(building)
    well, store, office = (bay(building.grid, (i, 0)) for i in range(3))
    stair = Stair(
        storey=0,
        name="main",
        outline=well,
        waist=0.15,
        riser=0.18,
        going=0.24,
        material=CONCRETE,
        finish=1.0,
        live=4.79,
    )
    uses = {store: Use("store", 6.0, seismic_share=0.25), office: Use("office", 2.4, partitions=True)}
    floors = [
        replace(f, use=uses.get(f.outline, f.use)) if f.storey == 0 else f
        for f in base.loads.floors
        if (f.storey, f.outline) != (0, well)
    ]
    tank = Equipment(
        storey=1, name="tank", footprint=footprint(building.grid, (0, 0), (1, 0)), dead=50, live=5
    )
    slabs = tuple(slab for slab in building.slabs if (slab.storey, slab.outline) != (0, well))
    changed = project_of(
        replace(building, slabs=slabs, stairs=(stair,)), loads=Loads(floors=tuple(floors), equipment=(tank,))
    )
    before, after = study(base), study(changed)
    flight = 36 * (24 * (0.15 * 0.3 / 0.24 + 0.09) + 1.0 - 0.12 * 24 - 1.5)
    assert total(after, "D") - total(before, "D") == approx(flight + 50)
    assert total(after, "L") - total(before, "L") == approx(36 * (4.79 - 2.4 + 6.0 - 2.4 + 0.72) + 5)
    added = after.solved.structure.masses.weight - before.solved.structure.masses.weight
    assert added == approx([flight + 36 * (0.25 * 6.0 + 0.48), 50])
