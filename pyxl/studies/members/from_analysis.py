"""The design members of our own model, found by its topology."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np
import shapely

from pyxl.calc import Array
from pyxl.calc.units import MM_PER_M
from pyxl.codes.sni1726.static import wall_coefficient
from pyxl.codes.sni2847.columns import sway_magnifier
from pyxl.project import geometry
from pyxl.project.geometry import TOUCHING, Point
from pyxl.project.reinforcement import SlabBars
from pyxl.structure.cores import Core, Pier
from pyxl.structure.elements import END_FACE, M2, M3, START_FACE, P
from pyxl.structure.members import Girder, Member
from pyxl.structure.model import Model
from pyxl.studies.members.braces import column_loads
from pyxl.studies.members.context import Context
from pyxl.studies.members.criteria import MemberGroup
from pyxl.studies.members.design_member import DesignMember, design_member
from pyxl.studies.members.design_model import (
    CastColumn,
    DesignBeam,
    DesignColumn,
    DesignCore,
    DesignModel,
    DesignPier,
    MemberForces,
    in_plane,
)
from pyxl.studies.members.ductility import declared, ductility
from pyxl.studies.members.girders import Joints, design_beams
from pyxl.studies.members.panels import SlabPanel
from pyxl.studies.members.stair_effects import landings_on_columns, twisted_by_flights

_ENDS = slice(START_FACE, END_FACE + 1, END_FACE - START_FACE)
# A column's concrete counts through a floor up to this many times that floor's strength (15.3.1).
_THROUGH_FLOOR = 1.4


def design_model(
    context: Context,
    panels: list[SlabPanel],
    slab_bars: Mapping[DesignMember, SlabBars],
    tensions: Mapping[Girder, float],
    landings: Sequence[MemberGroup],
) -> DesignModel:
    pulls, bays = dict(tensions), context.bays
    for girder, tension in bays.tensions():
        pulls[girder] = max(pulls.get(girder, 0.0), tension)
    beams, joints = design_beams(context, panels, slab_bars, pulls, bays.on_girders())
    columns, cuts = context.model.of_kind("column"), context.solved.structure.cuts
    index = {column: k for k, column in enumerate(columns)}
    cores = {core: _core(context, core, index) for core in cuts.cores}
    site, lateral = context.solved.site, context.solved.lateral
    return DesignModel(
        context.project,
        context.combinations,
        overstrength=max(each.factors.omega0.value for each in context.solved.lateral),
        drift_factor=max(
            each.factors.cd.value / context.regularity.redundancy[each.axis].rho.value for each in lateral
        )
        / site.ie.value,
        sds=site.parameters.sds.value,
        category=site.category,
        special=context.solved.special,
        beams=tuple(twisted_by_flights(context.building, beams)),
        columns=tuple(_columns(context, columns, beams, joints, cores, landings)),
        cores=tuple(cores.values()),
    )


def _columns(
    context: Context,
    columns: list[Member],
    beams: list[DesignBeam],
    joints: Joints,
    cores: dict[Core, DesignCore],
    landings: Sequence[MemberGroup],
) -> Iterator[DesignColumn]:
    model, structure = context.model, context.solved.structure
    elements = structure.solver.elements
    index = {(each.storey, each.start): k for k, each in enumerate(columns)}
    above, below = ([index.get((each.storey + step, each.start), -1) for each in columns] for step in (1, -1))
    which = [each.elements[0] for each in columns]
    clear = np.ptp(elements.stations[which][:, _ENDS], axis=1) * MM_PER_M
    unbraced = np.column_stack([clear, clear])
    for axis in (0, 1):
        free = (
            k
            for k, each in enumerate(columns)
            if above[k] >= 0 and not _is_held(model, each, elements.axes[which[k], 1 + axis, :2])
        )
        for stack in geometry.connected([k, above[k]] for k in free):
            unbraced[stack, axis] = unbraced[stack, axis].sum()
    # Levels are the tops of floors, so the whole beam at the head shortens a column, also over a bare base.
    beam_depths = 2 * (elements.length[which] - elements.stations[which][:, -2]) * MM_PER_M
    clear = np.minimum(clear, elements.length[which] * MM_PER_M - beam_depths)
    # A column that passes a level without touching its floor hinges only beyond both storeys.
    passing = (
        [k, above[k]] for k, each in enumerate(columns) if model.nodes_of(each)[1] not in model.floor_of
    )
    for stack in geometry.connected(passing):
        clear[stack] = clear[stack].sum()
    # An envelope has no signs; the static lateral load that bends the column most lends it its shape.
    static = np.array(
        [context.forces.cases[case].centre.forces[which, _ENDS][..., [M3, M2]] for case in ("EX", "EY")]
    )
    shapes = np.where(np.diff(np.abs(static).sum(axis=2, keepdims=True), axis=0)[0] <= 0, *static).swapaxes(
        1, 2
    )
    magnifiers = _sway_magnifiers(context)
    braces, cut_short = column_loads(context, columns), landings_on_columns(context.building, landings)
    along_x, along_y = context.solved.lateral
    under_walls = {
        carrier
        for each in context.regularity.discontinuities
        if each.member.kind != "column"
        for carrier in each.carriers
    }
    for k, column in enumerate(columns):
        storey = column.storey
        forces = context.along(column.elements, _ENDS)
        core = structure.cuts.cast_in.get(column)
        is_stub = context.building.storeys[storey].kind == "sloof" and above[k] >= 0
        systems = [declared(context.solved, "frame", axis, storey) for axis in (0, 1)]
        floor = [
            beams[each.beam].section.material.strength for each in joints.get((storey, column.start), ())
        ]
        traits = {
            "in_system": any(systems),
            "under_wall": column in under_walls,
            "unknown_gusset": (storey, column.start) in context.bays.beside_unknown_gussets,
            "weak_floor": above[k] >= 0
            and column.section.material.strength > _THROUGH_FLOOR * min(floor, default=np.inf),
        }
        yield DesignColumn(
            design_member(column),
            column.section,
            _with_axial_share(forces, cores[core].forces, column.section.properties.area / core.outline.area)
            if core
            else forces,
            ductility(context.solved, "frame", storey),
            (systems[0] == "special", systems[1] == "special"),
            clear_height=clear[k],
            unbraced=tuple(unbraced[k]),
            height=elements.length[which[k]] * MM_PER_M,
            turn=elements.axes[which[k], 1:, :2],
            above=above[k],
            below=below[k],
            head=tuple(joints.get((storey, column.start), ())),
            foot=tuple(joints.get((storey - 1, column.start), ())),
            sway_magnifiers=tuple(magnifiers[storey]),
            shape=np.where(shapes[k] < 0, -1.0, 1.0),
            from_braces=tuple(braces[k]),
            gussets=context.bays.on_column(column, elements.axes[which[k], 1:, :2]),
            walls=tuple(
                geometry.direction(each.segment) for each in model.walls_at.get((storey, column.start), ())
            ),
            cast_in=core is not None,
            walled=("wall" in along_x.stiffeners, "wall" in along_y.stiffeners),
            carried=clear[above[k]] if is_stub else 0.0,
            traits=frozenset(name for name, holds in traits.items() if holds),
            landing=max(landing, beam_depths[k])
            if (landing := cut_short.get((storey, column.start)))
            else 0.0,
        )


def _is_held(model: Model, column: Member, direction: Array) -> bool:
    """Whether the level at its head braces a column in a direction. Tie beams do so only along themselves."""
    if model.nodes_of(column)[1] not in model.floor_of:
        return False
    if not model.building.is_intermediate(column.storey):
        return True
    slabs = [each.outline for each in model.building.slabs if each.storey == column.storey]
    return bool(shapely.dwithin(slabs, shapely.Point(column.start), TOUCHING).any()) or any(
        geometry.lies_on(column.start, each.segment)
        and abs(direction @ geometry.direction(each.segment)) > 0.5
        for each in model.carriers[column.storey]
    )


def _with_axial_share(own: MemberForces, core: MemberForces, share: float) -> MemberForces:
    """The pier's own check takes its overturning, so a column in it carries its area's share of the rest.

    A combination of the frames alone has no pier, and there the column keeps its own axial force.
    """

    def mixed(name: str) -> Array:
        values, whole = getattr(own, name).copy(), getattr(core, name)[..., P]
        rows = own.applies & core.applies if whole.ndim > 1 else slice(None)
        values[rows, ..., P] = share * whole[rows]
        return values

    least, largest, steady, dead, live = map(mixed, ("least", "largest", "steady", "dead", "live"))
    return MemberForces(own.stations, least, largest, steady, own.applies & core.applies, dead, live)


def _sway_magnifiers(context: Context) -> Array:
    """(storeys, X and Y): what 1/(1 − Q) under the factored load adds to the P-delta already analysed."""
    solved, columns = context.solved, []
    factored = 1.2 + 0.2 * solved.site.parameters.sds.value
    for lateral in solved.lateral:
        # Q is the storey's as a whole, so it takes the drift at the centre.
        theta = (
            lateral.stability.checked.value * lateral.drift_mm / np.maximum(lateral.stability_drift, 1e-12)
        )
        analysed = 1 / (1 - theta) if solved.project.settings.modelling.p_delta else lateral.second_order
        columns.append(np.maximum(sway_magnifier(factored * theta) / analysed, 1.0))
    return np.column_stack(columns)


def cut_forces(context: Context, core: Core, cut: Core | Pier) -> MemberForces:
    """A column's overstrength combinations are its pier's too; those of the frames alone are not."""
    wall, scopes = core.piers[0].wall, np.array([each.scope for each in context.forces.combinations])
    of_columns = context.applies[:, [each.elements[0] for each in core.columns]].any(axis=1)
    applies = context.applies[:, wall.elements[0]] | (of_columns & (scopes == "overstrength"))
    row = context.solved.structure.cuts.rows[cut]
    return context.through(row, context.building.storeys[wall.storey].height, applies)


def _core(context: Context, core: Core, index: dict[Member, int]) -> DesignCore:
    turn, columns = math.degrees(math.atan2(core.axis[1], core.axis[0])), list(core.columns)

    def local(at: Point) -> Point:
        # To a tenth of a mm, so that like piers have like sections wherever they stand.
        x, y = geometry.rotated(tuple(MM_PER_M * np.subtract(at, core.piers[0].segment[0])), -turn)
        return round(x, 1) + 0.0, round(y, 1) + 0.0

    piers = (
        replace(
            _pier(context, core, pier),
            segment=(local(pier.segment[0]), local(pier.segment[1])),
            columns=tuple(map(columns.index, pier.columns)),
        )
        for pier in core.piers
    )
    cast = (CastColumn(index[each], local(each.start), round(each.angle - turn, 3)) for each in columns)
    return DesignCore(tuple(piers), cut_forces(context, core, core), tuple(cast))


def _pier(context: Context, core: Core, pier: Pier) -> DesignPier:
    building, wall, along = context.building, pier.wall, geometry.direction(pier.wall.segment)
    stack = context.solved.structure.cuts.stack(pier, building.seismic_base)
    (foot, (lowest, at_foot)), top = (min(stack), stack[min(stack)]), max(stack)
    same = all(
        max(map(math.dist, each.wall.segment, wall.segment)) <= 2 * TOUCHING for _, each in stack.values()
    )
    slab = min((each.thickness for each in building.slabs if each.storey == wall.storey), default=0.0)
    clear, site = (building.storeys[wall.storey].height - slab) * MM_PER_M, context.solved.site
    held = (
        (wall.storey, at) in context.model.columns_at
        or any(
            not in_plane(along, [geometry.direction(each.segment)])
            for each in context.model.walls_at[wall.storey, at]
        )
        for at in wall.segment
    )
    return DesignPier(
        design_member(wall),
        cut_forces(context, core, pier),
        pier.segment,
        wall.section.width * MM_PER_M,
        wall.section.material.strength,
        special=context.is_special_wall(wall.storey, along),
        clear_height=clear,
        web_forces=context.along(wall.elements, _ENDS),
        # Held along both of its edges as well, it buckles over the shorter way.
        unbraced=min(clear, wall.section.depth * MM_PER_M) if all(held) else clear,
        shaking=wall_coefficient(site.parameters.sds.value, site.ie.value),
        height=(building.levels[top + 1] - building.levels[foot]) * MM_PER_M,
        rise=(building.levels[wall.storey] - building.levels[foot]) * MM_PER_M,
        foot_forces=cut_forces(context, lowest, at_foot),
        unbroken=same and foot == building.seismic_base,
        displacement=math.hypot(
            *(share * each[top] for share, each in zip(along, context.displacements, strict=True))
        ),
    )
