"""A pyxl model for OpenSeesPy, in kN, m, t and s.

python THIS.py            lists the analyses
python THIS.py NUMBER     runs one, and writes the floors' movements and the base shears to a CSV file
"""

import csv
import sys
from pathlib import Path
from typing import Any

import openseespy.opensees as ops

Data = dict[str, Any]
MODEL: Data = {}
TASKS: list[Data] = []
SYSTEM, TOLERANCE = "UmfPack", 1e-6
# Should the first fail: each algorithm with its most iterations.
ALGORITHMS = [(("KrylovNewton",), 25), (("NewtonLineSearch",), 50), (("ModifiedNewton", "-initial"), 500)]
# Tags from here on are for what the model does not number itself.
SPARE = 1_000_000


def add_materials(model: Data) -> None:
    for tag, (kind, a, b, c, d) in enumerate(model["materials"], 1):
        if kind == 0:
            ops.uniaxialMaterial("Concrete01", tag, -a, -b, -c, -d)
        elif kind == 1:
            ops.uniaxialMaterial("Steel02", tag, a, b, c, 20.0, 0.925, 0.15)
        else:
            ops.uniaxialMaterial("ElasticPPGap", tag, b, a, 1e-12, 0.0, "damage")


def fibres_of(model: Data, section: int) -> list[list[float]]:
    return model["fibres"][model["fibres_from"][section] : model["fibres_from"][section + 1]]


def add_section(model: Data, tag: int, section: int, elastic: list[float]) -> None:
    """Below 0 it is elastic, and at -2 a pin."""
    ea, ei3, ei2, gj, ga2, ga3 = elastic
    if section < 0:
        share = 1e-7 if section == -2 else 1.0
        ops.section("Elastic", tag, 1.0, ea, share * ei3, share * ei2, 1.0, gj, ga2 / ea, ga3 / ea)
        return
    ops.section("Fiber", SPARE + tag, "-GJ", gj, "-noCentroid")
    for y, z, area, material in fibres_of(model, section):
        ops.fiber(y, z, area, int(material) + 1)
    ops.uniaxialMaterial("Elastic", SPARE + 2 * tag, ga2)
    ops.uniaxialMaterial("Elastic", SPARE + 2 * tag + 1, ga3)
    ops.section("Aggregator", tag, SPARE + 2 * tag, "Vy", SPARE + 2 * tag + 1, "Vz", "-section", SPARE + tag)


def add_elements(model: Data) -> None:
    tags: dict[tuple[float, ...], int] = {}
    for k, (start, end) in enumerate(model["ends"]):
        if model["truss"][k]:
            fibres = fibres_of(model, model["sections"][k][0])
            ops.uniaxialMaterial("Parallel", 2 * SPARE + k, *(int(each[3]) + 1 for each in fibres))
            ops.element("Truss", k + 1, start + 1, end + 1, fibres[0][2], 2 * SPARE + k, "-doRayleigh", 1)
            continue
        points = [
            each
            for each in zip(model["sections"][k], model["stations"][k], model["weights"][k], strict=True)
            if each[2]
        ]
        for section, _, _ in points:
            if (key := (section, *model["elastic"][k])) not in tags:
                tags[key] = len(tags) + 1
                add_section(model, tags[key], section, model["elastic"][k])
        (along, _, across), (near, far) = model["axes"][k], model["rigid"][k]
        offsets = [near * each for each in along] + [-far * each for each in along]
        ops.geomTransf("PDelta", k + 1, *across, "-jntOffset", *offsets)
        sections = [tags[section, *model["elastic"][k]] for section, _, _ in points]
        ops.beamIntegration(
            "UserDefined",
            k + 1,
            len(points),
            *sections,
            *(each[1] for each in points),
            *(each[2] for each in points),
        )
        ops.element("forceBeamColumn", k + 1, start + 1, end + 1, k + 1, k + 1, "-iter", 30, 1e-8)


def build(model: Data) -> list[int]:
    """The model under its gravity load. Returns the floors' master nodes."""
    ops.wipe()
    ops.model("basic", "-ndm", 3, "-ndf", 6)
    for tag, (point, held) in enumerate(zip(model["nodes"], model["held"], strict=True), 1):
        ops.node(tag, *point)
        if any(held):
            ops.fix(tag, *map(int, held))
    masters = [SPARE + k for k in range(len(model["centres"]))]
    for k, (master, centre, (mass, _, inertia)) in enumerate(
        zip(masters, model["centres"], model["masses"], strict=True)
    ):
        nodes = [tag for tag, floor in enumerate(model["floor"], 1) if floor == k]
        ops.node(
            master, *centre, model["nodes"][nodes[0] - 1][2], "-mass", mass, mass, 0.0, 0.0, 0.0, inertia
        )
        ops.fix(master, 0, 0, 1, 1, 1, 0)
        ops.rigidDiaphragm(3, master, *nodes)
    add_materials(model)
    add_elements(model)
    ops.timeSeries("Linear", 1)
    ops.pattern("Plain", 1, 1)
    for tag, load in enumerate(model["loads"], 1):
        ops.load(tag, *load)
    for tag, load in enumerate(model["uniform"], 1):
        if load:
            ops.eleLoad("-ele", tag, "-type", "-beamUniform", -load, 0.0)
    prepare(("LoadControl", 0.2), "Static")
    if not all(solved() for _ in range(5)):
        raise SystemExit("The model does not carry its gravity load.")
    ops.loadConst("-time", 0.0)
    return masters


def prepare(integrator: tuple[Any, ...], kind: str) -> None:
    ops.wipeAnalysis()
    ops.constraints("Transformation")
    ops.numberer("RCM")
    ops.system(SYSTEM)
    ops.test("NormDispIncr", TOLERANCE, ALGORITHMS[0][1])
    ops.algorithm(*ALGORITHMS[0][0])
    ops.integrator(*integrator)
    ops.analysis(kind)


def solved(*dt: float) -> bool:
    if ops.analyze(1, *dt) == 0:
        return True
    for algorithm, most in (*ALGORITHMS[1:], ALGORITHMS[0]):
        ops.test("NormDispIncr", TOLERANCE, most)
        ops.algorithm(*algorithm)
        if algorithm != ALGORITHMS[0][0] and ops.analyze(1, *dt) == 0:
            ops.test("NormDispIncr", TOLERANCE, ALGORITHMS[0][1])
            ops.algorithm(*ALGORITHMS[0][0])
            return True
    return False


def stepped(dt: float, halvings: int = 5) -> bool:
    return solved(dt) or (halvings > 0 and stepped(dt / 2, halvings - 1) and stepped(dt / 2, halvings - 1))


def run(model: Data, task: Data, shears: bool = True) -> list[list[float]]:
    """A row for each step that converged: the time or load factor, base shears in X and Y, and each floor's
    ux, uy and rz from the state under gravity."""
    masters = build(model)
    supports = [tag for tag, held in enumerate(model["held"], 1) if any(held)]

    def state() -> list[float]:
        if shears:
            ops.reactions()
        base = [-sum(ops.nodeReaction(tag, way) for tag in supports) if shears else 0.0 for way in (1, 2)]
        return [ops.getTime(), *base, *(ops.nodeDisp(master, way) for master in masters for way in (1, 2, 6))]

    origin, rows = state(), list[list[float]]()
    if "ground" in task:
        for way in (1, 2):
            ops.timeSeries(
                "Path", 1 + way, "-dt", task["dt"], "-values", *(row[way - 1] for row in task["ground"])
            )
            ops.pattern("UniformExcitation", 1 + way, way, "-accel", 1 + way)
        ops.rayleigh(task["rayleigh"][0], 0.0, task["rayleigh"][1], 0.0)
        prepare(("Newmark", 0.5, 0.25), "Transient")
        count = len(task["ground"]) - 1
    else:
        ops.pattern("Plain", 2, 1)
        for k, master in enumerate(masters):
            ops.load(master, *task["pattern"][3 * k : 3 * k + 2], 0.0, 0.0, 0.0, 0.0)
        way, count = 1 if task["roof"][-3] else 2, 400
        prepare(("DisplacementControl", masters[-1], way, 1 / task["roof"][way - 4] / count), "Static")
    while len(rows) < count and (stepped(task["dt"]) if "ground" in task else solved()):
        rows.append([now - first for now, first in zip(state(), origin, strict=True)])
    if len(rows) < count:
        print(f"No convergence after {len(rows)} of {count} steps.")
    return rows


def main() -> None:
    if len(sys.argv) < 2:
        print("\n".join(f"{number}: {task['name']}" for number, task in enumerate(TASKS, 1)))
        return
    floors = [f"{way}{k}" for k in range(1, len(MODEL["centres"]) + 1) for way in ("ux", "uy", "rz")]
    rows = run(MODEL, TASKS[int(sys.argv[1]) - 1])
    stem, number = f"{Path(sys.argv[0]).stem}-{sys.argv[1]}", 1
    # An earlier file may hold the user's own work by now.
    while (path := Path(f"{stem} ({number}).csv" if number > 1 else f"{stem}.csv")).exists():
        number += 1
    print(path)
    with path.open("x", newline="") as file:
        csv.writer(file).writerows([["time", "vx", "vy", *floors], *rows])
