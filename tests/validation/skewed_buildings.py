"""Seeded skewed buildings, read from workbooks: ours against their own polygons, and against OpenSeesPy."""

from collections import Counter
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import shapely

import pyxl
from pyxl.structure.frame import RX, RY, UZ
from pyxl.structure.solver import Solver
from pyxl.studies.loads.gravity import GravityCase, study_gravity
from tests.validation import plan_weights
from tests.validation.random_buildings import gaps_of
from tests.validation.skewed_plans import SkewedPlan
from tests.workbooks import saved

SEEDS = range(20)
# Not nil, since points that are typed to the millimetre lie a little off their lines.
GEOMETRY_TOLERANCE = 1e-4


@cache
def solved(seed):
    """The project, and its gravity study."""
    with TemporaryDirectory() as folder:
        project = pyxl.load(saved(Path(folder), SkewedPlan(seed).content()))
    return project, study_gravity(project)


def gaps(ops, seed):
    return gaps_of(ops, *solved(seed), seed)


def geometry_gaps(seed):
    """The largest relative difference of each kind. A distance is measured against the plan's diagonal."""
    project, gravity = solved(seed)
    structure, loading = gravity.structure, gravity.loading
    masses, frame = structure.masses, structure.solver.frame
    plates = plan_weights.in_order_of(structure, plan_weights.plates(project))
    size, (x, y, _) = np.hypot(*np.ptp(frame.nodes[:, :2], axis=0)), frame.nodes.T

    def worst(ours, name):
        theirs = np.array([getattr(each, name) for each in plates])
        return float((np.abs(ours - theirs) / np.maximum(theirs, 1e-9)).max())

    # Without P-delta, which moves the loads.
    held = Solver(frame).solve(loading.cases, loading.nodal, loading.spans).reactions
    held = held[..., [GravityCase.DEAD, GravityCase.LIVE, GravityCase.ROOF_LIVE]]
    moments = x @ held[:, UZ] - held[:, RY].sum(axis=0), y @ held[:, UZ] + held[:, RX].sum(axis=0)
    wanted = plan_weights.resultants(project).T
    apart = np.abs([held[:, UZ].sum(axis=0), *moments] - wanted) / wanted[0]
    return {
        "mass of a diaphragm": worst(masses.mass, "mass"),
        "its centre": float(np.abs(masses.centre - [each.centre for each in plates]).max() / size),
        "its inertia": worst(masses.inertia, "inertia"),
        "sum of the reactions": float(apart[0].max()),
        "moment of the reactions": float(apart[1:].max() / size),
    }


def _is_skewed(member):
    """By more than 5° from both axes of the analysis."""
    dx, dy = np.subtract(member.end, member.start)
    return 5 < np.degrees(np.arctan2(dy, dx)) % 90 < 85


def features(seed):
    """What the building has, as it was read and modelled, and not as it was meant."""
    project, gravity = solved(seed)
    building, model, cores = project.building, gravity.model, gravity.structure.cuts.cores
    kinds, lines = [each.kind for each in building.storeys], building.grid.lines
    on_lines = shapely.MultiLineString([each.path for each in lines])
    is_radial, has_wing = any(len(each.segments) > 1 for each in lines), any(each.grid for each in lines)
    walled = [core.outline for core in cores if kinds[core.piers[0].wall.storey] == "basement"]
    upper = [core for core in cores if kinds[core.piers[0].wall.storey] != "basement"]
    passing = (each for each in model.of_kind("column") if model.nodes_of(each)[1] not in model.floor_of)
    slabbed = Counter(part.storey for part in model.floors if part.plan.area)
    skewed_beams = sum(map(_is_skewed, building.beams)) / len(building.beams)
    found = {
        "skewed frames": skewed_beams > 0.3 and not (is_radial or has_wing),
        "radial frames": skewed_beams > 0.3 and is_radial,
        "a wing at an angle": has_wing and skewed_beams > 0.1,
        "columns off the grid": any(on_lines.distance(shapely.Point(c.at)) > 0.1 for c in building.columns),
        "skewed walls": any(_is_skewed(pier.wall) for core in upper for pier in core.piers),
        "skewed cores with columns in them": any(
            core.piers[1:] and core.columns and any(_is_skewed(pier.wall) for pier in core.piers)
            for core in upper
        ),
        "skewed braces": any(map(_is_skewed, building.braces)),
        "bent girders": any(np.dot(each.leaving(0), each.leaving(1)) > -0.99 for each in model.girders),
        "girders that change section": any(
            len({beam.section for beam in each.beams}) > 1 for each in model.girders
        ),
        "polygon slabs with openings": any(
            each.outline.interiors and each.outline.area < 0.99 * each.outline.oriented_envelope.area
            for each in building.slabs
        ),
        "a sloof": "sloof" in kinds,
        "a walled basement": any(shapely.get_num_interior_rings(walled)),
        "a mezzanine that some columns pass": any(kinds[each.storey] == "mezzanine" for each in passing),
        "a penthouse": "penthouse" in kinds,
        "a light roof": bool(project.loads.roofs),
        "two diaphragms on one level": max(slabbed.values()) > 1,
    }
    return {name: bool(present) for name, present in found.items()}


def coverage():
    """How many of the buildings have each feature."""
    found = [features(seed) for seed in SEEDS]
    return {name: sum(each[name] for each in found) for name in found[0]}
