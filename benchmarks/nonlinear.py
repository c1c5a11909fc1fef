"""The strongest seconds of a record at the MCE level, on the fibre model of semarang-hospital."""

from dataclasses import replace

import numpy as np

import pyxl
from benchmarks.common import process, sample, timed
from pyxl.nonlinear import opensees_script as peer
from pyxl.nonlinear.analyses import run
from pyxl.nonlinear.export import as_lists
from pyxl.studies.nonlinear.fibres import build_fibres
from pyxl.studies.nonlinear.motions import prepare_motions, shaking
from pyxl.studies.progress import silent
from pyxl.system import cache

_STEPS, _TRIAL_STEPS = 200, 8


def measure(records, folder):
    project = pyxl.load(sample("semarang-hospital", records, folder))
    results = pyxl.analyse(replace(project, variants=())).results
    model = build_fibres(results.solved, results.members).model
    motions = prepare_motions([results.solved], silent)
    whole = shaking(results.solved, motions.suite.pairs[0], motions.factor)
    start = int(np.convolve((whole.ground**2).sum(axis=1), np.ones(_STEPS), "valid").argmax())
    task = replace(whole, ground=np.vstack([np.zeros(2), whole.ground[start : start + _STEPS]]))
    brief, data = replace(task, ground=task.ground[:_TRIAL_STEPS]), as_lists(model)

    def with_solver(solver, which):
        peer.SYSTEM = solver
        return timed(lambda: peer.run(data, as_lists(which), shears=False))

    run(model, brief)
    # Its banded and profile solvers take many seconds a step on this model.
    fastest = min(("Mumps", "UmfPack", "SuperLU"), key=lambda solver: with_solver(solver, brief)[1])
    (trace, ours), (rows, theirs) = timed(lambda: run(model, task)), with_solver(fastest, task)
    drifts = [
        np.abs(np.diff(np.reshape(each, (len(each), -1, 3))[..., :2], axis=1, prepend=0)).max(axis=0)
        for each in (trace.movements, np.array(rows)[:, 3:])
    ]
    print(f"{len(model.ends)} elements, {len(model.hinges)} hinges, {(trace.reached[:, 0] >= 0).sum()} yield")
    print(
        f"pyxl {1e3 * ours / _STEPS:.1f} ms a step, OpenSeesPy ({fastest}) {1e3 * theirs / len(rows):.0f} ms"
    )
    print(
        f"{theirs / len(rows) * _STEPS / ours:.0f} times faster (target 10); "
        f"peak drifts within {np.abs(drifts[0] / drifts[1] - 1).max():.2%}"
    )
    (folder / "job").write_bytes(
        cache.packed({key: np.array(each) for part in (model, task) for key, each in as_lists(part).items()})
    )
    with (folder / "job").open("rb") as job:
        print(f"a worker takes {process('-m', 'pyxl.nonlinear.worker', stdin=job)[1]:.0f} MB (target 1024)")
