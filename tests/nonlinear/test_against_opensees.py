"""The same fibres and members in OpenSeesPy, through the script that users get."""

import subprocess
import sys

import numpy as np
import pytest

from pyxl.cli.main import pyxl
from pyxl.nonlinear import materials
from pyxl.nonlinear.analyses import run
from pyxl.nonlinear.export import as_lists
from pyxl.nonlinear.laws import MEMORY, respond
from pyxl.nonlinear.model import DAMAGED
from pyxl.nonlinear.runs import Ending
from pyxl.studies.nonlinear.pushover import push
from tests.nonlinear.frames import FRAME, building, peak_drifts, real_shaking
from tests.workbooks import saved, small


@pytest.fixture
def peer(opensees, tmp_path):
    from pyxl.nonlinear import opensees_script

    opensees.logFile(str(tmp_path / "log"), "-noEcho")
    opensees.wipe()
    return opensees_script


class Fibres:
    def __init__(self, rows):
        self.rows = np.array(rows, dtype=float)
        self.size = sum(MEMORY[int(kind)] for kind in self.rows[:, 3])
        self.state = np.zeros(2 * self.size)

    def __call__(self, axial, curvature=0.0):
        return respond(
            self.rows, np.array([0, len(self.rows)]), self.state, 0, self.size, axial, curvature, 0.0, -1e30
        )

    def keep(self):
        self.state[: self.size] = self.state[self.size :]


def cycles(*peaks):
    return np.concatenate([np.linspace(a, b, 40)[1:] for a, b in zip((0, *peaks), peaks, strict=False)])


@pytest.mark.parametrize(
    "laws",
    [
        [materials.cover(25, 23_500)],
        [materials.core(30, 25_700, materials.Hoops(0.015, 420, 4))],
        [materials.bar(420)],
        materials.brace(360, 150, 200_000),
    ],
    ids=["cover", "core", "bar", "brace"],
)
def test_material_loops(peer, laws):
    peer.add_materials({"materials": laws})
    peer.ops.uniaxialMaterial("Parallel", 9, *range(1, len(laws) + 1))
    peer.ops.testUniaxialMaterial(9)
    ours, stresses = Fibres([(0, 0, 1, *law) for law in laws]), []
    for strain in cycles(
        -0.001, 0.001, -0.003, 0.004, -0.005, -0.002, -0.012, 0.02, 0.015, 0.03, -0.05, 0.01
    ):
        peer.ops.setStrain(strain)
        stresses.append((ours(strain)[0], peer.ops.getStress()))
        ours.keep()
    found, expected = np.transpose(stresses)
    assert found == pytest.approx(expected, abs=1e-4 * np.abs(expected).max())


@pytest.mark.parametrize("kind", ["column", "beam", "wall"])
def test_moment_curvature(peer, kind):
    _, nonlinear_model = building("walled")
    model, ops = nonlinear_model.model, peer.ops
    element = next(
        k for k, member in nonlinear_model.owners.items() if member.kind == kind and model.sections[k, 0] >= 0
    )
    data, section, load = as_lists(model), model.sections[element, 0], 0.0 if kind == "beam" else -600.0
    rows = np.array(peer.fibres_of(data, section))
    ops.model("basic", "-ndm", 2, "-ndf", 3)
    peer.add_materials(data)
    # A pier with a column at one end bends about its web's middle, which is not its centroid.
    ops.section("Fiber", 1, "-noCentroid")
    for y, z, area, material in rows:
        ops.fiber(y, z, area, int(material) + 1)
    for node, held in ((1, (1, 1, 1)), (2, (0, 1, 0))):
        ops.node(node, 0.0, 0.0)
        ops.fix(node, *held)
    ops.element("zeroLengthSection", 1, 1, 2, 1)
    for tag, (series, forces) in enumerate((("Constant", (load, 0.0, 0.0)), ("Linear", (0.0, 0.0, 1.0))), 1):
        ops.timeSeries(series, tag)
        ops.pattern("Plain", tag, tag)
        ops.load(2, *forces)
    ours = Fibres(np.hstack([rows[:, :3], model.materials[rows[:, 3].astype(int)]]))
    step = 1e-4 / np.abs(rows[:, 0]).max()
    axial = 0.0
    ops.system("BandGeneral")
    ops.test("NormUnbalance", 1e-6, 50)
    ops.integrator("LoadControl", 0.0)
    ops.analysis("Static")
    assert ops.analyze(1) == 0
    at_rest = ops.nodeDisp(2, 3)
    ops.integrator("DisplacementControl", 2, 3, step)
    for count in range(120):
        assert count == 0 or ops.analyze(1) == 0
        for _ in range(30):
            force, moment, _, stiffness, *_ = ours(axial, at_rest + count * step)
            axial -= (force - load) / stiffness
        ours.keep()
        assert moment == pytest.approx(ops.getTime(), rel=0.01, abs=1e-6)


@pytest.mark.parametrize(
    ("name", "record", "scale"), [("frame", "ELC", 2.5), ("braced", "NIS", 2.5), ("walled", "LOS", 2.5)]
)
def test_history_well_past_yield(peer, shared, name, record, scale):
    model, shaking = building(name)[1].model, real_shaking(shared, record, scale, 8)
    ours, theirs = run(model, shaking), np.array(peer.run(as_lists(model), as_lists(shaking), shears=False))
    assert (ours.ending, len(theirs)) == (Ending.COMPLETE, len(ours.times) - 1)
    assert (ours.reached[:, DAMAGED] >= 0).sum() > 10
    assert peak_drifts(ours.movements) == pytest.approx(peak_drifts(theirs[:, 3:]), rel=0.01)


@pytest.mark.parametrize(("name", "axis", "sense"), [("frame", 1, -1), ("braced", 0, 1), ("walled", 0, -1)])
def test_pushover(peer, name, axis, sense):
    solved, nonlinear_model = building(name)
    task = push(solved, axis, sense)
    ours = run(nonlinear_model.model, task)
    theirs = np.array(peer.run(as_lists(nonlinear_model.model), as_lists(task)))
    roofs = np.linspace(0.002, 0.03, 30) * 10.8
    found = np.interp(roofs, sense * ours.movements[:, axis - 3], ours.forces[:, axis::3].sum(axis=1))
    assert found == pytest.approx(
        np.interp(roofs, sense * theirs[:, axis - 3], theirs[:, 1 + axis]), rel=0.01
    )


def test_the_exported_script_runs_alone(peer, tmp_path):
    assert pyxl(["export-opensees", str(saved(tmp_path, small(**FRAME)))]) == 0
    listed = subprocess.run(
        [sys.executable, "proyek-opensees.py"], cwd=tmp_path, capture_output=True, text=True, check=True
    )
    assert "3: pushover +Y" in listed.stdout
    subprocess.run([sys.executable, "proyek-opensees.py", "3"], cwd=tmp_path, capture_output=True, check=True)
    rows = np.loadtxt(tmp_path / "proyek-opensees-3.csv", delimiter=",", skiprows=1)
    solved, nonlinear_model = building("frame")
    assert rows[:, 2].max() == pytest.approx(
        run(nonlinear_model.model, push(solved, 1, 1)).forces[:, 1::3].sum(axis=1).max(), rel=0.01
    )
