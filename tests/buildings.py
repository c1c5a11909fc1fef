"""Buildings for tests, made without a workbook."""

from dataclasses import replace
from itertools import pairwise

import numpy as np

from pyxl.project.building import Beam, Brace, Building, Column, Grid, GridLine, Slab, Storey, Wall
from pyxl.project.loads import Equipment, Finish, FinishLayer, FloorLoad, LineLoad, Loads, Use
from pyxl.project.project import Identity, Project
from pyxl.project.sections import Material, Section
from pyxl.project.seismic import Seismic, Site, System
from pyxl.project.settings import Modelling, Settings
from pyxl.structure import plan

CONCRETE = Material("C30", "concrete", 30, 4700 * 30**0.5, 0.2, 24)
STEEL = Material("BJ 37", "steel", 240, 200000, 0.3, 78.5)
PIPE = Section("P150", "pipe", STEEL, 0.15, 0.15, 0.006)
OFFICE = Use("office", 2.4, reducible=True)
ROOF = Use("roof", 0.96, roof=True)
FINISH = Finish("finish", (FinishLayer("tiles", 1.5),))
BARE = Modelling(rigid_zone=0, shear_deformation=False, p_delta=False)


def rect(width, depth):
    return Section(f"{width * 100:g}/{depth * 100:g}", "rectangle", CONCRETE, width, depth)


def grid(xs, ys):
    return Grid(
        tuple(GridLine(chr(ord("A") + i), float(x)) for i, x in enumerate(xs)),
        tuple(GridLine(str(j + 1), float(y)) for j, y in enumerate(ys)),
    )


def block(
    xs=(0, 6, 12, 18), ys=(0, 6, 12), heights=(4, 4, 4), without=lambda storey, cell: False, column=0.5
):
    """Slabs on all cells but those left out, a beam on every edge and a column under every corner."""
    columns, beams, slabs = [], [], []
    for storey in range(len(heights)):
        cells = [c for c in plan.crossings((0, 0), (len(xs) - 2, len(ys) - 2)) if not without(storey, c)]
        slabs += [Slab(storey=storey, cell=cell, thickness=0.12, material=CONCRETE) for cell in cells]
        corners = sorted({at for cell in cells for at in plan.corners(cell)})
        columns += [Column(storey=storey, at=at, section=rect(column, column)) for at in corners]
        edges = sorted({plan.side(cell, step) for cell in cells for step in plan.STEPS})
        beams += [Beam(storey=storey, start=a, end=b, section=rect(0.3, 0.6)) for a, b in edges]
    storeys = tuple(Storey(f"L{k + 1}", float(height)) for k, height in enumerate(heights))
    return Building(grid(xs, ys), storeys, tuple(columns), tuple(beams), tuple(slabs))


def with_walls(building, start, end, storeys=None, thickness=0.25):
    walls = [
        Wall(storey=storey, start=a, end=b, thickness=thickness, material=CONCRETE)
        for storey in storeys or range(len(building.storeys))
        for a, b in plan.edges(start, end)
    ]
    return replace(building, walls=(*building.walls, *walls))


def with_braces(building, start, end, storeys=None, section=PIPE):
    braces = [
        Brace(storey=s, start=start, end=end, section=section)
        for s in storeys or range(len(building.storeys))
    ]
    return replace(building, braces=(*building.braces, *braces))


def project_of(building, system="C.5", site=None, risk="II", loads=None, records=(), **settings):
    """Offices, and a roof wherever no slab lies above. No time history unless records are given."""
    covered = {(slab.storey - 1, slab.cell) for slab in building.slabs}
    floors = tuple(
        FloorLoad(
            storey=s.storey, cell=s.cell, use=OFFICE if (s.storey, s.cell) in covered else ROOF, finish=FINISH
        )
        for s in building.slabs
    )
    loads = loads or Loads()
    site = site or Site(ss=0.8, s1=0.4, tl=20, pga=0.38, site_class="SD")
    seismic = Seismic(site, System(system), System(system), risk=risk, records=tuple(records))
    settings = Settings(**{"synthetic_pairs": 0, **settings})
    return Project(
        Identity("Gedung Uji"), building, replace(loads, floors=loads.floors or floors), seismic, settings
    )


def random_project(seed):
    """Uneven bays, an L or U plan, a setback, secondary beams, a balcony, walls and braces, by the seed."""
    rng = np.random.default_rng(seed)
    main_x = np.cumsum([0, *rng.uniform(4, 7, 3)]).round(2)
    main_y = np.cumsum([0, *rng.uniform(4, 7, 2)]).round(2)
    count = int(rng.integers(2, 4))
    notch = [[], [(2, 1)], [(1, 1)]][seed % 3]
    setback = [(2, 0), (2, 1)] if rng.random() < 0.5 else []

    def without(storey, cell):
        return cell in notch or (storey == count - 1 and cell in setback)

    # Secondary lines: one through the first bay, and the balcony's edge south of the building.
    xs = [0, round(main_x[1] * rng.uniform(0.35, 0.65), 2), *main_x[1:]]
    ys = [-round(rng.uniform(1, 2), 2), *main_y]
    coarse = block(main_x, main_y, rng.uniform(3.2, 4.5, count).round(2), without)

    def fine(at):
        return at[0] + (at[0] > 0), at[1] + 1

    def sized(low, high):
        return rect(*rng.uniform(low, high).round(2))

    sections = [sized((0.4, 0.4), (0.6, 0.7)) for _ in range(3)]
    sections.append(Section("D55", "circle", CONCRETE, 0.55, 0.55))
    columns = [
        replace(each, at=fine(each.at), section=sections[sum(each.at) % 4], angle=[0, 90, 30][each.at[0] % 3])
        for each in coarse.columns
    ]
    girders = {direction: sized((0.25, 0.5), (0.4, 0.7)) for direction in "xy"}
    beams = [
        replace(each, start=a, end=b, section=girders[each.direction])
        for each in coarse.beams
        for a, b in plan.edges(fine(each.start), fine(each.end))
    ]
    slabs = [
        replace(each, cell=cell)
        for each in coarse.slabs
        for cell in plan.crossings(fine(each.cell), (each.cell[0] + 1, each.cell[1] + 1))
    ]
    for storey in range(count):
        small = {"storey": storey, "section": rect(0.2, 0.4)}
        beams += [
            Beam(start=(1, j), end=(1, j + 1), pinned=seed % 2 == 1, **small) for j in (1, 2)[: 1 + seed % 2]
        ]
        slabs += [Slab(storey=storey, cell=(i, 0), thickness=0.12, material=CONCRETE) for i in range(3)]
        if seed % 4 < 2:
            beams += [Beam(start=(i, 0), end=(i, 1), **small) for i in (0, 2, 3)]
            beams += [Beam(start=(i, 0), end=(j, 0), **small) for i, j in pairwise(range(4))]
    building = Building(grid(xs, ys), coarse.storeys, tuple(columns), tuple(beams), tuple(slabs))
    if seed % 5 in (1, 2, 3):
        building = with_walls(building, (0, 2), (0, 3))
    if seed % 5 in (2, 3):
        building = with_walls(building, (0, 3), (1 + seed % 2, 3), thickness=0.2)
    if seed % 5 == 3:
        building = with_walls(building, (2, 2), (2, 3), storeys=range(count - 1))
    if seed % 5 in (1, 4):
        building = with_braces(building, (2, 1), (3, 1))
    loads = Loads(
        lines=(LineLoad(storey=0, start=(2, 1), end=(3, 1), name="wall", dead=8.0),),
        equipment=(Equipment(storey=0, name="tank", start=(0, 1), end=(1, 2), dead=30.0, live=10.0),),
    )
    modelling = Modelling(
        rigid_zone=float(rng.choice([0, 0.5, 1])),
        shear_deformation=bool(rng.random() < 0.7),
        p_delta=bool(rng.random() < 0.6),
        pinned_base=seed % 7 == 6,
    )
    return project_of(building, loads=loads, modelling=modelling)


def turned(project):
    """By 90 degrees anticlockwise: (x, y) goes to (-y, x)."""
    building, loads, seismic = project.building, project.loads, project.seismic
    last = len(building.grid.y) - 1
    lines = Grid(
        tuple(replace(line, position=-line.position) for line in building.grid.y[::-1]), building.grid.x
    )

    def point(at):
        return last - at[1], at[0]

    def spanning(items):
        ends = [np.array([point(each.start), point(each.end)]) for each in items]
        return tuple(
            replace(each, start=tuple(both.min(axis=0).tolist()), end=tuple(both.max(axis=0).tolist()))
            for each, both in zip(items, ends, strict=True)
        )

    def on_cells(items):
        return tuple(replace(each, cell=point((each.cell[0], each.cell[1] + 1))) for each in items)

    building = replace(
        building,
        grid=lines,
        columns=tuple(replace(each, at=point(each.at), angle=each.angle + 90) for each in building.columns),
        beams=spanning(building.beams),
        walls=spanning(building.walls),
        braces=spanning(building.braces),
        slabs=on_cells(building.slabs),
    )
    loads = replace(
        loads, floors=on_cells(loads.floors), lines=spanning(loads.lines), equipment=spanning(loads.equipment)
    )
    records = tuple(replace(pair, x=pair.y, y=pair.x) for pair in seismic.records)
    return replace(
        project,
        building=building,
        loads=loads,
        seismic=replace(seismic, x=seismic.y, y=seismic.x, records=records),
    )
