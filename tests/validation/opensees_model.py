"""The same building in OpenSeesPy, by other means than ours.

Members are cut into short force-based pieces, joints and wall arms are very stiff pieces where we use
offsets and ties, and P-delta comes from the pieces' sway. The diaphragms and their masses are worked out
from the building's polygons. Only the member list, the sizes of the joints and the beam loads are shared.
"""

from itertools import count, pairwise

import numpy as np
import shapely

from pyxl.structure.elements import END_FACE, MIDDLE, START_FACE
from tests.validation.plan_weights import NEAR, in_order_of, plates

STIFF = 1e5
COMPARED_STATIONS = [START_FACE, MIDDLE, END_FACE]


class Oracle:
    def __init__(self, ops, project, structure):
        self.ops, self.structure, self.building = ops, structure, project.building
        self.modelling = project.settings.modelling
        self.tags, self.nodes, self.pieces, self.stations, self.lumped = count(1), {}, {}, {}, {}
        ops.wipe()
        ops.model("basic", "-ndm", 3, "-ndf", 6)
        frame = structure.solver.frame
        self.joints = [self.node(point) for point in frame.nodes]
        for member in structure.model.members:
            for index in member.elements:
                self.add_element(member, index)
            if member.kind == "wall":
                self.add_arms(member)
        for node, held in frame.supports.items():
            only_bars = all(not e.properties.torsion for e in frame.elements if node in (e.start, e.end))
            ops.fix(self.joints[node], *(int(k in held or only_bars) for k in range(6)))
        self.masters = [self.add_floor(each) for each in in_order_of(structure, plates(project))]
        ops.constraints("Transformation")
        ops.numberer("RCM")
        ops.system("UmfPack")
        ops.algorithm("Linear")
        ops.integrator("LoadControl", 1.0)
        ops.analysis("Static")

    def node(self, point):
        key = tuple(np.round(point, 6) + 0.0)
        if key not in self.nodes:
            self.nodes[key] = next(self.tags)
            self.ops.node(self.nodes[key], *map(float, point))
        return self.nodes[key]

    def transformation(self, along, up, p_delta=False, offsets=()):
        tag = next(self.tags)
        more = ("-jntOffset", *map(float, offsets)) if len(offsets) else ()
        self.ops.geomTransf("PDelta" if p_delta else "Linear", tag, *map(float, np.cross(along, up)), *more)
        return tag

    def add_element(self, member, index):
        ops, frame, modelling = self.ops, self.structure.solver.frame, self.modelling
        element, material, gross = frame.elements[index], member.section.material, member.section.properties
        start, end = frame.nodes[element.start], frame.nodes[element.end]
        length, e, g = np.linalg.norm(end - start), material.elastic_kpa, material.shear_kpa
        if member.kind == "brace":
            tag = next(self.tags)
            ops.uniaxialMaterial("Elastic", tag, e)
            ops.element("Truss", tag, self.node(start), self.node(end), gross.area, tag)
            self.pieces[index] = [(0.0, length, tag)]
            self.stations[index] = [length] * 3
            return
        cracked = getattr(modelling, f"cracked_{member.kind}")
        area, i33, i22 = element.properties.area, gross.i33 * cracked, gross.i22 * cracked
        up = {
            "beam": (0, 0, 1),
            "column": (-np.sin(np.radians(member.angle)), np.cos(np.radians(member.angle)), 0),
            "wall": (*np.subtract(member.end, member.start), 0),
        }
        transformation = self.transformation(
            end - start, up[member.kind], modelling.p_delta and member.kind != "beam"
        )
        shear = (
            (gross.shear2 / area, gross.shear3 / area)
            if modelling.shear_deformation or member.kind == "wall"
            else ()
        )
        section = next(self.tags)
        ops.section("Elastic", section, e, area, i33, i22, g, gross.torsion, *shear)
        ops.beamIntegration("Lobatto", section, section, 4)
        # A beam that all but continues a wall has a face of microns, which is too short for a piece.
        faces = [each * (each > 0.001) for each in element.faces]
        # A hinge needs a piece to sit on, however short.
        first, last = (
            max(modelling.rigid_zone * f, 0.001 * h) for f, h in zip(faces, element.hinged, strict=True)
        )
        inner = np.linspace(faces[0], length - faces[1], 17 if member.kind == "beam" else 9)
        cuts = np.unique(np.round([0, first, *inner, length - last, length], 9))
        self.pieces[index], self.stations[index] = [], inner[:: len(inner) // 2]
        nodes = [self.node(at) for at in (start, *(start + np.outer(cuts[1:-1] / length, end - start)), end)]
        for (a, b), ends in zip(pairwise(cuts), pairwise(nodes), strict=True):
            tag = next(self.tags)
            if first < (a + b) / 2 < length - last:
                ops.element("forceBeamColumn", tag, *ends, transformation, section)
            else:
                release = 2 * element.hinged[0] if a < first else 1 * element.hinged[1]
                stiff = min(STIFF, 1e4 * (b - a) ** 2 / 0.01 + 1e-2)
                sizes = (area, e, g, gross.torsion, i22 * stiff, i33 * stiff)
                ops.element(
                    "elasticBeamColumn",
                    tag,
                    *ends,
                    *sizes,
                    transformation,
                    "-releasez",
                    release,
                    "-releasey",
                    release,
                )
            self.pieces[index].append((a, b, tag))

    def nodes_on(self, shape, level):
        nodes = self.structure.solver.frame.nodes
        near = shapely.dwithin(shape, shapely.points(nodes[:, :2]), NEAR)
        return np.flatnonzero(near & np.isclose(nodes[:, 2], self.building.levels[level])).tolist()

    def add_arms(self, wall):
        """From its middle to all that meets it, but not to the middle of a wall above or below."""
        model = self.structure.model
        material = wall.section.material
        line = shapely.LineString([wall.start, wall.end])
        middles = {node for each in model.of_kind("wall") for node in model.nodes_of(each)}
        framed = {node for each in model.members if each.kind != "wall" for node in model.nodes_of(each)}
        passed = middles - framed - set(model.nodes_of(wall))
        wall_point, along = np.array([*wall.start, 0]), np.array([*np.subtract(wall.end, wall.start), 0])
        across = np.cross((0, 0, 1), along) / line.length
        twist = (
            self.building.storeys[wall.storey].height
            * wall.section.width**3
            / 6
            * self.modelling.cracked_wall
        )
        for level in {wall.storey, wall.storey + 1} - {0}:
            points = model.frame.nodes[[node for node in self.nodes_on(line, level) if node not in passed]]
            for a, b in pairwise(sorted(points, key=lambda point: line.project(shapely.Point(point[:2])))):
                sizes = (
                    1.0,
                    material.elastic_kpa,
                    material.shear_kpa,
                    twist,
                    1.0,
                    STIFF * 0.1 * np.linalg.norm(b - a) ** 2,
                )
                # The arm stays on the wall's line where a node was typed a little off it.
                offsets = np.concatenate([(wall_point - each) @ across * across for each in (a, b)])
                tag = self.transformation(along, (0, 0, 1), offsets=offsets)
                self.ops.element("elasticBeamColumn", tag, self.node(a), self.node(b), *sizes, tag)

    def add_floor(self, plate):
        tag, level = next(self.tags), plate.storey + 1
        self.ops.node(tag, *plate.centre, self.building.levels[level])
        self.ops.fix(tag, 0, 0, 1, 1, 1, 0)
        self.ops.mass(tag, plate.mass, plate.mass, 0, 0, 0, plate.inertia)
        self.ops.rigidDiaphragm(3, tag, *(self.joints[node] for node in self.nodes_on(plate.plan, level)))
        return tag

    def pattern(self):
        tag = next(self.tags)
        self.ops.timeSeries("Constant", tag)
        self.ops.pattern("Plain", tag, tag)

    def load_gravity(self, loading, factors):
        """Each piece gets its share of the span loads, spread evenly; twisting moments go to its ends."""
        ops, elements = self.ops, self.structure.solver.elements
        self.pattern()
        for tag, load in zip(self.joints, loading.nodal @ factors, strict=True):
            ops.load(tag, *load)
        bounds, totals = {index: np.array(own)[:, :2].T for index, own in self.pieces.items()}, {}
        for load in (each for each in loading.spans if factors[each.case]):
            first, last = factors[load.case] * np.array([load.first, load.last])
            low, high = ((bounds[load.element] - load.start) / (load.end - load.start)).clip(0, 1)[..., None]
            shares = (high - low) * (first + (last - first) * (low + high) / 2)
            totals[load.element] = totals.get(load.element, 0) + shares
        loaded = ((k, *each) for k, own in totals.items() for each in zip(self.pieces[k], own, strict=True))
        for index, (a, b, tag), total in loaded:
            along, up, across = elements.axes[index] @ total[:3] / (b - a)
            ops.eleLoad("-ele", tag, "-type", "-beamUniform", up, across, along)
            self.lumped[tag] = np.array([(0, 0, 0), total[3:] / 2])
            for node in ops.eleNodes(tag):
                ops.load(node, *self.lumped[tag].ravel())
        # Repeating the linear step brings in the axial forces.
        assert ops.analyze(4 if self.modelling.p_delta else 2) == 0

    def load_floors(self, loads):
        self.pattern()
        for tag, (x, y, torque) in zip(self.masters, loads.reshape(-1, 3), strict=True):
            self.ops.load(tag, x, y, 0, 0, 0, torque)
        assert self.ops.analyze(1) == 0

    def periods(self, how_many):
        # A trace of mass everywhere, since ARPACK needs more freedoms with mass than a low building has.
        for tag in self.nodes.values():
            self.ops.mass(tag, 0, 0, 1e-4, 0, 0, 0)
        return 2 * np.pi / np.sqrt(self.ops.eigen(how_many))

    def displacements(self):
        return np.array([self.ops.nodeDisp(tag) for tag in self.joints])

    def end_forces(self, tag):
        return np.reshape(self.ops.eleForce(tag), (2, 2, 3)) - self.lumped.get(tag, 0)

    def forces(self):
        """By element: P, V2, V3, T, M2, M3 at both faces and in the middle."""
        elements, found = self.structure.solver.elements, {}
        for index, pieces in self.pieces.items():
            ends = {tag: self.end_forces(tag) @ elements.axes[index].T for *_, tag in pieces}
            rows = []
            for x in self.stations[index]:
                sides = [-ends[tag][0] for a, _, tag in pieces if abs(a - x) < 1e-6]
                sides += [ends[tag][1] for _, b, tag in pieces if abs(b - x) < 1e-6]
                rows.append(np.mean(sides, axis=0).ravel() * [1, 1, 1, 1, -1, 1])
            found[index] = rows
        return found
