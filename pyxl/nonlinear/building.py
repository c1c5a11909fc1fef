"""The linear model, with fibre sections where its members can yield."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass

import numpy as np

from pyxl.calc import Array
from pyxl.nonlinear.fibre_sections import FibreSection
from pyxl.nonlinear.model import ELASTIC, PIN, FibreModel
from pyxl.project.geometry import connected
from pyxl.structure.frame import Element
from pyxl.structure.loading import Loading
from pyxl.structure.spanloads import SpanLoad, SpanLoads
from pyxl.structure.structure import Structure

_POINTS = 6
# In kN and m: stiffnesses that stand for none, and for no shear deformation.
_TRACE, _RIGID_IN_SHEAR = 1e-2, 1e13
# A wall's arms are this many times as stiff as a storey of it bending as a deep beam.
_ARM_STIFFNESS = 100.0


@dataclass(frozen=True, eq=False)
class Yielding:
    """An element's section, and the length of the hinge at each end: 0 where that end stays elastic.

    With no `hinges`, the whole element is of that section. `far` is the section of the second hinge, if it
    differs.
    """

    section: FibreSection
    hinges: tuple[float, float] | None = None
    far: FibreSection | None = None


def fibre_model(
    structure: Structure,
    loading: Loading,
    factors: Array,
    yielding: Mapping[int, Yielding],
    in_piers: Collection[int] = (),
) -> FibreModel:
    """`factors` on the loading's cases make up the gravity load. `yielding` is by element.

    The columns `in_piers` have their fibres in a wall's section, and keep only their torsion here.
    """
    frame, elements, masses = structure.solver.frame, structure.solver.elements, structure.masses
    kinds = {index: member.kind for member in structure.model.members for index in member.elements}
    truss = np.array([kinds.get(k) == "brace" and k in yielding for k in range(len(elements))])
    distinct = list(
        {
            id(section): section
            for each in yielding.values()
            for section in (each.section, each.far or each.section)
        }.values()
    )
    numbers = {id(section): number for number, section in enumerate(distinct)}
    laws = {
        law: number
        for number, law in enumerate(
            dict.fromkeys(fibre[3] for section in distinct for fibre in section.fibres)
        )
    }
    points = np.zeros((len(elements), _POINTS, 3))
    for k, (element, length) in enumerate(zip(frame.elements, elements.planes[0].clear, strict=True)):
        own = yielding.get(k)
        found = (
            [(0.5, 1.0, numbers[id(own.section)])]
            if own and truss[k]
            else _points(
                element,
                length,
                own,
                [numbers[id(each)] for each in (own.section, own.far or own.section)]
                if own
                else [ELASTIC] * 2,
            )
        )
        points[k] = [*found, *[(0.0, 0.0, ELASTIC)] * (_POINTS - len(found))]
    held, floor = np.zeros((len(frame.nodes), 6), dtype=bool), np.full(len(frame.nodes), -1)
    for node, freedoms in frame.supports.items():
        held[node, list(freedoms)] = True
    for number, diaphragm in enumerate(frame.diaphragms):
        floor[list(diaphragm.nodes)] = number
    loads, uniform = _gravity(structure, loading, factors, [k for k, kind in kinds.items() if kind == "beam"])
    floors, below = structure.floors, np.full(len(frame.diaphragms), -1)
    below[floors.links[:, 0]] = floors.links[:, 1]
    levels = np.append(np.cumsum(floors.heights)[floors.storeys], 0.0)
    arm, bending = _arm_stiffness(structure), elements.planes[0].clear / elements.length
    elastic = np.array(
        [_elastic(each, kinds.get(k), arm, bending[k]) for k, each in enumerate(frame.elements)]
    )
    elastic[list(in_piers), :3] = _TRACE
    # Beams that frame into such a column across the wall must reach the pier's section.
    posts = {node for k in in_piers for node in (frame.elements[k].start, frame.elements[k].end)}
    arms = {k: (each.start, each.end) for k, each in enumerate(frame.elements) if k not in kinds}
    held_fast = {node for chain in connected(arms.values()) if posts.intersection(chain) for node in chain}
    elastic[[k for k, ends in arms.items() if ends[0] in held_fast], 3] = arm
    return FibreModel(
        nodes=frame.nodes,
        held=held,
        floor=floor,
        loads=loads,
        centres=masses.centre,
        masses=np.column_stack([masses.mass, masses.mass, masses.inertia]),
        heights=levels[:-1] - levels[below],
        below=below,
        ends=np.array([(each.start, each.end) for each in frame.elements]),
        axes=elements.axes,
        rigid=elements.planes[0].rigid,
        elastic=elastic,
        uniform=uniform,
        truss=truss,
        stations=points[..., 0],
        weights=points[..., 1],
        sections=points[..., 2].astype(np.int64),
        fibres=np.array(
            [(*fibre[:3], laws[fibre[3]]) for section in distinct for fibre in section.fibres]
        ).reshape(-1, 4),
        fibres_from=np.cumsum([0, *(len(section.fibres) for section in distinct)]),
        gauges=np.array([gauge for section in distinct for gauge in section.gauges]).reshape(-1, 8),
        gauges_from=np.cumsum([0, *(len(section.gauges) for section in distinct)]),
        materials=np.array(list(laws), dtype=float).reshape(-1, 5),
    )


def _points(
    element: Element, length: float, own: Yielding | None, sections: list[int]
) -> list[tuple[float, float, int]]:
    """Lobatto's rule for a whole fibre element; otherwise Scott and Fenves' (2006), whose end weights are the
    hinge lengths and which is exact for an elastic member."""
    if own and own.hinges is None:
        return [(at, weight, sections[0]) for at, weight in ((0.0, 1 / 6), (0.5, 2 / 3), (1.0, 1 / 6))]
    hinges = np.where(element.hinged, 0.1, np.array(own.hinges if own else (0.0, 0.0)) / length)
    near, far = hinges / max(1.0, 4 * hinges.sum())
    first, last = (
        PIN if pinned else section for pinned, section in zip(element.hinged, sections, strict=True)
    )
    half = 0.5 - 2 * (near + far)
    inner = [(4 * near + half * (1 + side / np.sqrt(3)), half, ELASTIC) for side in (-1, 1)]
    found = [
        (0.0, near, first),
        (8 * near / 3, 3 * near, ELASTIC),
        *inner,
        (1 - 8 * far / 3, 3 * far, ELASTIC),
        (1.0, far, last),
    ]
    return [each for each in found if each[1] > 1e-9]


def _arm_stiffness(structure: Structure) -> float:
    walls = (each for each in structure.model.members if each.kind == "wall")
    heights = structure.floors.heights
    deep = (
        m.section.material.elastic_kpa * m.section.width * max(heights[m.storey], m.section.depth) ** 3 / 12
        for m in walls
    )
    return _ARM_STIFFNESS * max(deep, default=0.0)


def _elastic(element: Element, kind: str | None, arm: float, bending: float) -> list[float]:
    """A beam has no axial stiffness: the rigid floor would otherwise stop it from growing as it cracks.

    `bending` is the share of its length between rigid ends, which in the linear model stretch and twist too.
    """
    own, e, g = element.properties, element.elastic, element.shear
    stiffness = (
        bending * e * own.area * (kind != "beam"),
        e * own.i33 if kind else arm,
        e * own.i22,
        bending * g * own.torsion,
    )
    return [
        *(max(each, _TRACE) for each in stiffness),
        *(g * each or _RIGID_IN_SHEAR for each in (own.shear2, own.shear3)),
    ]


def _gravity(structure: Structure, loading: Loading, factors: Array, beams: list[int]) -> tuple[Array, Array]:
    """Each beam gets the uniform load that gives its end moments; the rest of its load goes to its joints."""
    elements = structure.solver.elements
    plane, down = elements.planes[0], [(0.0, 0.0, -elements.planes[0].clear[k], 0.0, 0.0, 0.0) for k in beams]
    units = (
        SpanLoad(0, k, plane.rigid[k, 0], plane.rigid[k, 0] + plane.clear[k], load, load)
        for k, load in zip(beams, down, strict=True)
    )
    unit = SpanLoads(elements, units, 1).end_loads[..., 0]
    actual = SpanLoads(elements, loading.spans, loading.cases).end_loads @ factors
    pinned = np.array([any(each.hinged) for each in structure.solver.frame.elements])
    measures = [
        np.where(pinned, each[:, 1] + each[:, 7], each[:, 5] - each[:, 11]) for each in (actual, unit)
    ]
    uniform = np.divide(measures[0], measures[1], out=np.zeros(len(elements)), where=measures[1] != 0)
    loads = (loading.nodal @ factors).ravel()
    np.add.at(
        loads, elements.freedoms, elements.to_global((actual - uniform[:, None] * unit)[..., None])[..., 0]
    )
    return loads.reshape(-1, 6), uniform
