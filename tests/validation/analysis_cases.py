"""CSI's verification problems, and other published frames, through the solver."""

from itertools import pairwise, product

import numpy as np
from scipy.linalg import block_diag

from pyxl.project.building import Building, Storey, Wall
from pyxl.project.grid import Grid
from pyxl.project.sections import Material, Properties
from pyxl.project.settings import Modelling
from pyxl.structure.elements import M3, V2, P
from pyxl.structure.frame import FIXED, RX, RY, RZ, UX, UY, UZ, Diaphragm, Element
from pyxl.structure.history import master_history, rayleigh_ratios
from pyxl.structure.modal import combine, correlation, find_modes, plate_mass
from pyxl.structure.model import build_model
from pyxl.structure.solver import Solver
from pyxl.structure.spanloads import SpanLoad
from tests.structure.frames import frame, nodal
from tests.validation.published import Comparison

ALONG_X = (1.0, 0.0, 0.0)
CLOSE = 0.001


def _compare(source, rows, tolerance=CLOSE):
    return [Comparison(source, name, published, float(ours), tolerance) for name, published, ours in rows]


def seven_storey_frame():
    """Kip and inch. Element 0 is the left base column."""
    outer = [(72.3, 3230)] * 3 + [(62.1, 2670)] * 2 + [(51.7, 2150)] * 2
    middle = [(84.4, 3910)] * 3 + [(72.3, 3230)] * 2 + [(62.1, 2670)] * 2
    beams = [(47.1, 5120)] * 2 + [(38.3, 4020)] * 2 + [(32.5, 3330)] * 3
    levels = np.cumsum([0, 162, 162] + [156] * 5)

    def member(start, end, area_and_inertia, up):
        area, inertia = area_and_inertia
        return Element(start, end, Properties(area, inertia, inertia, 1.0), 29500, 11346, up)

    elements = []
    for storey in range(7):
        low, high = 3 * storey, 3 * storey + 3
        for line, sections in enumerate((outer, middle, outer)):
            elements.append(member(low + line, high + line, sections[storey], ALONG_X))
        elements += [member(high + bay, high + bay + 1, beams[storey], (0, 0, 1)) for bay in (0, 1)]
    floors = [Diaphragm((3 * level, 3 * level + 1, 3 * level + 2), (360, 0)) for level in range(1, 8)]
    points = [(x, 0, z) for z in levels for x in (0, 360, 720)]
    solver = Solver(frame(points, elements, dict.fromkeys(range(3), FIXED), diaphragms=floors))
    along_x = np.tile([1.0, 0, 0], 7)
    return solver, find_modes(solver.stiffness, np.diag(0.49 * along_x), along_x[:, None])


def _roof_and_column(solver, movement):
    base = solver.unit_forces(np.array([0]))[0, 0] @ movement
    return movement[18], base[P], base[V2], base[M3]


def problem_1_022():
    solver, modes = seven_storey_frame()
    push = np.kron([2.5, 5, 7.5, 10, 12.5, 15, 20], [1, 0, 0])
    static = solver.solve(1, masters=push[:, None])
    rows = [
        ("static roof displacement, in", 1.45076, static.masters[18, 0]),
        ("static column force, kip", 69.99, static.forces[0, 0, P, 0]),
        ("static column moment, kip in", 2324.68, static.forces[0, 0, M3, 0]),
    ]
    periods = [1.2732, 0.4313, 0.2420, 0.1602, 0.1190, 0.0951, 0.0795]
    rows += [(f"period {k + 1}, s", t, modes.periods[k]) for k, t in enumerate(periods)]
    rows += [
        (f"mass of mode {k + 1}, %", m, 100 * modes.mass_ratios[k, 0])
        for k, m in enumerate([79.96, 11.34, 4.18])
    ]
    sa = 386.4 * np.array([0.258617, 0.921167, 0.704753, 0.804605, 0.588211, 0.527825, 0.519598])
    roof, axial, _, moment = _roof_and_column(solver, modes.peak_displacements(0, sa))
    for rule, coefficients, published in (
        ("SRSS", np.eye(7), (5.436, 261.7, 9864)),
        ("CQC", correlation(modes.periods, 0.05), (5.431, 261.5, 9916)),
    ):
        names = ("roof displacement, in", "column force, kip", "column moment, kip in")
        for name, value, modal in zip(names, published, (roof, axial, moment), strict=True):
            rows.append((f"{rule} {name}", value, combine(modal, coefficients)))
    return _compare("SAP2000 1-022", rows)


def history_1_022(shared):
    solver, modes = seven_storey_frame()
    record = np.loadtxt(shared / "data/sap-1-022/ELCENTRO.txt")[:, 1] * 386.4
    damping = rayleigh_ratios(modes.periods, 0.05, tuple(modes.periods[:2]))
    movement = master_history(modes, 0, np.pad(record, (0, 41)), 0.02, damping, "newmark")
    return _roof_and_column(solver, movement)


def problem_1_022_history(shared):
    roof, axial, shear, moment = history_1_022(shared)
    rows = []
    for name, history, largest, least in (
        ("roof displacement, in", roof, 4.886214, -4.141893),
        ("column force, kip", axial, 233.991, -196.784),
        ("column shear, kip", shear, 71.202, -61.886),
        ("column moment, kip in", moment, 8003.05, -6995.889),
    ):
        rows += [(f"largest {name}", largest, history.max()), (f"least {name}", least, history.min())]
    return _compare("SAP2000 1-022, El Centro history", rows)


def problem_1_024():
    places = list(product((0, 13, 26), (0, 25, 50), (0, 35, 70)))
    column, beam = Properties(4, 1.25, 1.25, 0), Properties(5, 2.61, 1.67, 0)
    elements = [Element(node, node + 9, column, 350000, 1.0, ALONG_X) for node in range(18)]
    elements += [Element(n, n + 1, beam, 500000, 1.0) for n in range(9, 27) if n % 3 < 2]
    elements += [Element(n, n + 3, beam, 500000, 1.0) for n in range(9, 27) if n % 9 < 6]
    floors = [Diaphragm(tuple(range(first, first + 9)), (38, 27)) for first in (9, 18)]
    points = [place[::-1] for place in places]
    solver = Solver(frame(points, elements, dict.fromkeys(range(9), FIXED), diaphragms=floors))
    mass = block_diag(*[plate_mass(6.2112, 0.0)] * 2)
    modes = find_modes(solver.stiffness, mass, np.tile(np.eye(3)[:, :2], (2, 1)))
    roof = modes.peak_displacements(0, np.full(4, 0.4 * 32.2))[3]
    periods = [0.227062, 0.215633, 0.073345, 0.072005]
    rows = [(f"period {k + 1}, s", t, modes.periods[k]) for k, t in enumerate(periods)]
    for mode, direction, published in ((0, 0, 90.258), (1, 1, 91.046), (2, 0, 9.388), (3, 1, 8.612)):
        name = f"mass of mode {mode + 1} in {'XY'[direction]}, %"
        rows.append((name, published, 100 * modes.mass_ratios[mode, direction]))
    rows += [
        ("CQC roof displacement, ft", 0.02014, combine(roof, correlation(modes.periods, 0.04))),
        ("SRSS roof displacement, ft", 0.02012, combine(roof, np.eye(4))),
        ("absolute sum of roof displacement, ft", 0.02050, np.abs(roof).sum()),
    ]
    return _compare("SAP2000 1-024", rows)


def problem_1_021():
    points = np.array([(20 * bay, 0, 10 * level) for level in range(10) for bay in range(11)], dtype=float)
    section = Properties(3, 1, 1, 1)
    elements = [Element(node, node + 11, section, 432000, 1.0, ALONG_X) for node in range(99)]
    elements += [Element(node, node + 1, section, 432000, 1.0) for node in range(11, 110) if node % 11 < 10]
    lumped = np.zeros(110)
    for each in elements:
        lumped[[each.start, each.end]] += 1.5 * np.linalg.norm(points[each.end] - points[each.start])
    supports = {node: FIXED if node < 11 else (UY, RX, RZ) for node in range(110)}
    kept = [6 * node + freedom for node in range(11, 110) for freedom in (UX, UZ)]
    solver = Solver(frame(points, elements, supports, kept=kept))
    modes = find_modes(solver.stiffness, np.diag(np.repeat(lumped[11:], 2)), np.tile(np.eye(2), (99, 1)))
    published = (0.589541, 5.52696, 16.5879)
    rows = [(f"eigenvalue {k + 1}", value, modes.frequencies[k] ** 2) for k, value in enumerate(published)]
    return _compare("SAP2000 1-021", rows)


def problem_1_018():
    def midspan(area, inertia, shear_area):
        section = Properties(area, inertia, inertia, inertia, shear_area, shear_area)
        points = [(0, 0, 0), (0, 0, 144), (144, 0, 144), (288, 0, 144), (288, 0, 0)]
        ups = (ALONG_X, (0, 0, 1), (0, 0, 1), ALONG_X)
        elements = [
            Element(*ends, section, 29900, 11500, up)
            for ends, up in zip(pairwise(range(5)), ups, strict=True)
        ]
        solver = Solver(frame(points, elements, {0: (UX, UY, UZ, RX, RZ), 4: (UY, UZ, RX, RZ)}))
        load = (0, 0, -0.1 * 144, 0, 0, 0)
        return solver.solve(1, spans=[SpanLoad(0, k, 0, 144, load, load) for k in (1, 2)]).displacements[
            2, UZ, 0
        ]

    # The frame is determinate, so each part of the deflection goes as one over its own property.
    whole = midspan(9.12, 110, 2.28)
    rows = [
        ("midspan deflection, in", -2.77076, whole),
        ("from bending, in", -2.72361, 2 * (whole - midspan(9.12, 220, 2.28))),
        ("from shear, in", -0.03954, whole - midspan(9.12, 110, 0)),
        ("from axial force, in", -0.00760, 2 * (whole - midspan(18.24, 110, 2.28))),
    ]
    return _compare("SAP2000 1-018", rows)


def problem_1_004():
    up = (0.0, -np.sin(np.pi / 6), np.cos(np.pi / 6))
    element = Element(0, 1, Properties(31.2, 933, 301, 9.0), 29000, 11154, up)
    model = frame([(0, 0, 0), (144, 0, 0)], [element], {0: FIXED})
    solver, spread = Solver(model), (0, 0, -1.44, 0, 0, 0)
    rows = []
    for name, result, published in (
        (
            "uniform load",
            solver.solve(1, spans=[SpanLoad(0, 0, 0, 144, spread, spread)]),
            (-0.01806, -0.03029),
        ),
        ("tip load", solver.solve(1, nodal(model, (1, UZ, -1))), (-0.03345, -0.05610)),
        ("tip moment", solver.solve(1, nodal(model, (1, RY, 240))), (-0.08361, -0.14024)),
    ):
        tip = result.displacements[1, :, 0]
        rows += [(f"{name}, Uy, in", published[0], tip[UY]), (f"{name}, Uz, in", published[1], tip[UZ])]
    return _compare("SAP2000 1-004", rows)


def slender_walls():
    """Through the building model's wide column. Slender: at least twice as high as long."""
    material = Material("concrete", "concrete", 4.0, 3.0, 0.2, 0.0)
    rows = []
    for storeys, length, published in ((6, 120, 2.4287), (6, 360, 0.1031), (3, 120, 0.3205)):
        walls = [
            Wall(storey=s, start=(0, 0), end=(length, 0), thickness=12, material=material)
            for s in range(storeys)
        ]
        building = Building(Grid(), tuple(Storey(str(s), 120) for s in range(storeys)), walls=tuple(walls))
        model = build_model(building, Modelling(cracked_wall=1.0))
        floors = [Diaphragm(part.nodes, (length / 2, 0)) for part in model.floors]
        bare = model.frame
        solver = Solver(frame(bare.nodes, bare.elements, bare.supports, diaphragms=floors, ties=bare.ties))
        top = 100 * np.linalg.inv(solver.stiffness)[-3, -3]
        rows.append((f"{storeys} storeys, {length} in long: top displacement, in", published, top))
    return _compare("ETABS 15A walls (SAP2000 shells)", rows, 0.03)


def shear_building():
    stiffness = np.array([[2500.0, -1000, 0], [-1000, 1500, -500], [0, -500, 500]])
    modes = find_modes(stiffness, np.diag([3.0, 2, 1]), np.ones((3, 1)))
    rows = [(f"period {k + 1}, s", t, modes.periods[k]) for k, t in enumerate((0.513772, 0.246047, 0.175506))]
    return _compare("Three-storey shear building (Rekayasa Gempa MDOF)", rows, 1e-5)


PROBLEMS = (
    problem_1_022,
    problem_1_024,
    problem_1_021,
    problem_1_018,
    problem_1_004,
    slender_walls,
    shear_building,
)
