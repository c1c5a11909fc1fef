"""The linear history of semarang-hospital, with every member's envelope."""

import pyxl
from benchmarks.common import linear_step, sample, timed
from pyxl.motions.pairs import common_step
from pyxl.structure.envelopes import responses
from pyxl.studies.progress import silent
from pyxl.studies.seismic.ground_motions import prepare_suite
from pyxl.studies.seismic.history import study_history
from pyxl.studies.seismic.regularity import study_regularity
from pyxl.studies.solved import solve_building


def measure(records, folder):
    solved = solve_building(pyxl.load(sample("semarang-hospital", records, folder)))
    structure, regularity, suite = solved.structure, study_regularity(solved), prepare_suite(solved, silent)
    _, ours = timed(
        lambda: responses(
            structure.solver, structure.cuts, [study_history(solved, regularity, suite, silent).design]
        )
    )
    steps = sum(len(common_step(each.x, each.y)[0].acceleration) for each in solved.project.seismic.records)
    seconds, solver = linear_step(structure)
    print(f"pyxl {ours:.2f} s; OpenSeesPy ({solver}) {1e3 * seconds:.1f} ms a step, for {steps} steps")
    print(f"{seconds * steps / ours:.0f} times faster (target 100)")
