"""Timing, test buildings, and the unit U."""

import os
import subprocess
import sys
import time
from contextlib import suppress
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import openseespy.opensees as ops

import pyxl
from pyxl.excel.input.blank import write_workbook
from pyxl.excel.input.new import new_workbook
from pyxl.studies.solved import solve_building

SOLVERS = ("BandSPD", "BandGeneral", "ProfileSPD", "SparseSYM", "SuperLU", "UmfPack", "Mumps")
_TIMED_STEPS = 200
ops.logFile(os.devnull, "-noEcho")


def timed(work):
    start = time.perf_counter()
    return work(), time.perf_counter() - start


def command(name, *arguments):
    return process(
        "-c", f"import sys; from pyxl.cli.main import {name}; sys.exit({name}(sys.argv[1:]))", *arguments
    )


def _peaks(pid):
    """MB of a process and of each of its own. A child's rusage would start from its parent's size."""
    found = {}
    with suppress(OSError, StopIteration):
        lines = Path(f"/proc/{pid}/status").read_text().splitlines()
        found[pid] = next(int(each.split()[1]) / 1024 for each in lines if each.startswith("VmHWM"))
        for child in Path(f"/proc/{pid}/task/{pid}/children").read_text().split():
            found |= _peaks(child)
    return found


def process(*arguments, stdin=None):
    """Seconds from start to exit and, on Linux, the sum of its processes' peak memory in MB."""
    start, peaks = time.perf_counter(), {}
    child = subprocess.Popen([sys.executable, *map(str, arguments)], stdin=stdin, stdout=subprocess.DEVNULL)
    while child.poll() is None:
        peaks |= _peaks(child.pid)
        time.sleep(0.02)
    assert child.returncode == 0
    return time.perf_counter() - start, sum(peaks.values())


def sample(name, records, folder):
    new_workbook(folder / f"{name}.xlsx", name, records, "id")
    return folder / f"{name}.xlsx"


def frame(storeys, bays_x, bays_y, column, **sheets):
    lines = [("x", f"X{k}", 7 * k) for k in range(bays_x + 1)] + [
        ("y", f"Y{k}", 7 * k) for k in range(bays_y + 1)
    ]
    return {
        "project": {"building": "Frame"},
        "storeys": [{"name": f"L{k}", "height": 4} for k in range(1, storeys + 1)],
        "grid": [dict(zip(("axis", "name", "position"), each, strict=True)) for each in lines],
        "materials": [{"name": "C", "strength": 40}],
        "sections": [{"name": "K", "size": f"{column}x{column}"}, {"name": "B", "size": "500x900"}],
        "columns": [{"section": "K"}],
        "beams": [{"section": "B"}],
        "slabs": [{"thickness": 160}],
        "floor_loads": [{"use": "office", "dead_area": 1.5}],
        "seismic": {"ss": 0.8, "s1": 0.4, "tl": 20, "site_class": "SD", "risk": "II", "system_x": "C.5"},
        "detailing": {"study": "design", "main_sizes": "D22, D32"},
        **sheets,
    }


def _build_linear(structure):
    """With the peer's cheapest elements, and nothing recorded."""
    model, masses = structure.solver.frame, structure.masses
    ops.wipe()
    ops.model("basic", "-ndm", 3, "-ndf", 6)
    for tag, point in enumerate(model.nodes.tolist(), 1):
        ops.node(tag, *point)
    for node in model.supports:
        ops.fix(node + 1, *[1] * 6)
    for k, floor in enumerate(model.diaphragms):
        master = 10**6 + k
        ops.node(
            master,
            *floor.centre,
            model.nodes[floor.nodes[0], 2],
            "-mass",
            *[masses.mass[k]] * 2,
            0.0,
            0.0,
            0.0,
            masses.inertia[k],
        )
        ops.fix(master, 0, 0, 1, 1, 1, 0)
        ops.rigidDiaphragm(3, master, *(node + 1 for node in floor.nodes))
    for tag, (each, axes) in enumerate(zip(model.elements, structure.solver.elements.axes, strict=True), 1):
        own = each.properties
        ops.geomTransf("Linear", tag, *axes[2].tolist())
        ops.element(
            "elasticBeamColumn",
            tag,
            each.start + 1,
            each.end + 1,
            own.area,
            each.elastic,
            each.shear,
            own.torsion,
            own.i22,
            own.i33,
            tag,
        )
    ops.timeSeries("Path", 1, "-dt", 0.01, "-values", *np.sin(np.arange(1000) / 9).tolist())
    ops.pattern("UniformExcitation", 1, 1, "-accel", 1)
    ops.rayleigh(0.3, 0.0, 0.0, 0.0)


def linear_step(structure):
    """OpenSeesPy's seconds a step with its fastest solver, and that solver's name."""
    found = {}
    for solver in SOLVERS:
        _build_linear(structure)
        ops.constraints("Transformation")
        ops.numberer("RCM")
        ops.system(solver)
        ops.algorithm("Linear", "-factorOnce")
        ops.integrator("Newmark", 0.5, 0.25)
        ops.analysis("Transient")
        if ops.analyze(1, 0.01) == 0:
            trial = timed(lambda: ops.analyze(5, 0.01))[1] / 5
            if trial < 1.3 * min(found.values(), default=np.inf):
                found[solver] = timed(lambda: ops.analyze(_TIMED_STEPS, 0.01))[1] / _TIMED_STEPS
    return min((seconds, solver) for solver, seconds in found.items())


@cache
def unit():
    with TemporaryDirectory() as folder:
        write_workbook(Path(folder, "frame.xlsx"), frame(10, 9, 4, 900))
        seconds, solver = linear_step(solve_building(pyxl.load(Path(folder, "frame.xlsx"))).structure)
    print(f"U = {4000 * seconds:.1f} s (OpenSeesPy, {solver}, {1e3 * seconds:.1f} ms a step)", flush=True)
    return 4000 * seconds
