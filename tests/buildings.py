"""Buildings for tests, made without a workbook.

The builders take a crossing as the indices of its X and its Y line, and a cell as its south-west crossing.
"""

from dataclasses import replace
from itertools import pairwise, product

import numpy as np
import shapely

from pyxl.project.axes import transformed
from pyxl.project.building import Beam, Brace, Building, Column, Slab, Storey, Wall
from pyxl.project.geometry import point_at, rotated
from pyxl.project.grid import Grid, GridLine, NamedPoint
from pyxl.project.loads import Equipment, Finish, FinishLayer, FloorLoad, LineLoad, Loads, Use
from pyxl.project.project import Identity, Project
from pyxl.project.sections import Material, Section
from pyxl.project.seismic import Seismic, Site, System
from pyxl.project.settings import Modelling, Settings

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
    """Lines A, B, ... and 1, 2, ..., with their crossings named."""
    letters, digits = [chr(ord("A") + i) for i in range(len(xs))], [str(j + 1) for j in range(len(ys))]
    lines = [
        GridLine(name, 0, tuple(point_at(x, y) for y in ys)) for name, x in zip(letters, xs, strict=True)
    ]
    lines += [
        GridLine(name, 1, tuple(point_at(x, y) for x in xs)) for name, y in zip(digits, ys, strict=True)
    ]
    points = (
        NamedPoint("/".join(names), point_at(*at), names)
        for names, at in zip(product(letters, digits), product(xs, ys), strict=True)
    )
    return Grid(tuple(lines), tuple(points))


def point(lines, crossing):
    return [each for each in lines.lines if each.axis == 0][crossing[0]].path[crossing[1]]


def footprint(lines, start, end):
    """The point, the line or the rectangle from one crossing to another."""
    low, high = point(lines, start), point(lines, end)
    if low[0] != high[0] and low[1] != high[1]:
        return shapely.box(*low, *high)
    return shapely.Point(low) if low == high else shapely.LineString([low, high])


def bay(lines, cell):
    return footprint(lines, cell, (cell[0] + 1, cell[1] + 1))


def _crossings(start, end):
    return list(product(range(start[0], end[0] + 1), range(start[1], end[1] + 1)))


def _steps(lines, start, end):
    """Along one grid line, from each crossing to the next."""
    return list(pairwise(point(lines, each) for each in _crossings(start, end)))


def _sides(cell):
    south_west, north_west, south_east, north_east = _crossings(cell, (cell[0] + 1, cell[1] + 1))
    return [
        *product([south_west], [north_west, south_east]),
        *product([north_west, south_east], [north_east]),
    ]


def block(
    xs=(0, 6, 12, 18), ys=(0, 6, 12), heights=(4, 4, 4), without=lambda storey, cell: False, column=0.5
):
    """Slabs on all cells but those left out, a beam on every edge and a column under every corner."""
    lines, columns, beams, slabs = grid(xs, ys), [], [], []
    for storey in range(len(heights)):
        cells = [c for c in _crossings((0, 0), (len(xs) - 2, len(ys) - 2)) if not without(storey, c)]
        slabs += [
            Slab(storey=storey, outline=bay(lines, c), thickness=0.12, material=CONCRETE) for c in cells
        ]
        edges = sorted({(point(lines, a), point(lines, b)) for cell in cells for a, b in _sides(cell)})
        corners = sorted({at for edge in edges for at in edge})
        columns += [Column(storey=storey, at=at, section=rect(column, column)) for at in corners]
        beams += [Beam(storey=storey, start=a, end=b, section=rect(0.3, 0.6)) for a, b in edges]
    storeys = tuple(Storey(f"L{k + 1}", float(height)) for k, height in enumerate(heights))
    return Building(lines, storeys, tuple(columns), tuple(beams), tuple(slabs))


def with_walls(building, start, end, storeys=None, thickness=0.25):
    walls = [
        Wall(storey=storey, start=a, end=b, thickness=thickness, material=CONCRETE)
        for storey in storeys or range(len(building.storeys))
        for a, b in _steps(building.grid, start, end)
    ]
    return replace(building, walls=(*building.walls, *walls))


def with_braces(building, start, end, storeys=None, section=PIPE):
    braces = [
        Brace(storey=s, start=point(building.grid, start), end=point(building.grid, end), section=section)
        for s in storeys or range(len(building.storeys))
    ]
    return replace(building, braces=(*building.braces, *braces))


def project_of(building, system="C.5", site=None, risk="II", loads=None, records=(), **settings):
    """Offices, and a roof wherever no slab lies above. No time history unless records are given."""

    def use(slab):
        inside = slab.outline.point_on_surface()
        above = (each for each in building.slabs if each.storey == slab.storey + 1)
        return OFFICE if any(each.outline.intersects(inside) for each in above) else ROOF

    floors = tuple(
        FloorLoad(storey=each.storey, outline=each.outline, use=use(each), finish=FINISH)
        for each in building.slabs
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

    lines, crossing_at = grid(xs, ys), {point(coarse.grid, c): c for c in _crossings((0, 0), (3, 2))}

    def fine(at):
        return crossing_at[at][0] + (crossing_at[at][0] > 0), crossing_at[at][1] + 1

    def sized(low, high):
        return rect(*rng.uniform(low, high).round(2))

    sections = [sized((0.4, 0.4), (0.6, 0.7)) for _ in range(3)]
    sections.append(Section("D55", "circle", CONCRETE, 0.55, 0.55))
    columns = [
        replace(each, section=sections[(i + j) % 4], angle=[0, 90, 30][i % 3])
        for each in coarse.columns
        for i, j in [crossing_at[each.at]]
    ]
    girders = [sized((0.25, 0.5), (0.4, 0.7)) for _ in "xy"]
    beams = [
        replace(each, start=a, end=b, section=girders[a[0] == b[0]])
        for each in coarse.beams
        for a, b in _steps(lines, fine(each.start), fine(each.end))
    ]
    slabs = list(coarse.slabs)
    for storey in range(count):
        small = {"storey": storey, "section": rect(0.2, 0.4)}
        secondary = _steps(lines, (1, 1), (1, 2 + seed % 2))
        beams += [Beam(start=a, end=b, pinned=seed % 2 == 1, **small) for a, b in secondary]
        slabs += [replace(slabs[0], storey=storey, outline=bay(lines, (i, 0))) for i in range(3)]
        if seed % 4 < 2:
            runs = [*(((i, 0), (i, 1)) for i in (0, 2, 3)), ((0, 0), (3, 0))]
            beams += [Beam(start=a, end=b, **small) for run in runs for a, b in _steps(lines, *run)]
    building = Building(lines, coarse.storeys, tuple(columns), tuple(beams), tuple(slabs))
    if seed % 5 in (1, 2, 3):
        building = with_walls(building, (0, 2), (0, 3))
    if seed % 5 in (2, 3):
        building = with_walls(building, (0, 3), (1 + seed % 2, 3), thickness=0.2)
    if seed % 5 == 3:
        building = with_walls(building, (2, 2), (2, 3), storeys=range(count - 1))
    if seed % 5 in (1, 4):
        building = with_braces(building, (2, 1), (3, 1))
    wall = LineLoad(storey=0, start=point(lines, (2, 1)), end=point(lines, (3, 1)), name="wall", dead=8.0)
    tank = Equipment(storey=0, name="tank", footprint=bay(lines, (0, 1)), dead=30.0, live=10.0)
    loads = Loads(lines=(wall,), equipment=(tank,))
    modelling = Modelling(
        rigid_zone=float(rng.choice([0, 0.5, 1])),
        shear_deformation=bool(rng.random() < 0.7),
        p_delta=bool(rng.random() < 0.6),
        pinned_base=seed % 7 == 6,
    )
    return project_of(building, loads=loads, modelling=modelling)


def turned(project):
    """By 90 degrees anticlockwise: (x, y) goes to (-y, x)."""
    seismic = project.seismic
    records = tuple(replace(pair, x=pair.y, y=pair.x) for pair in seismic.records)
    return replace(
        transformed(project, lambda at: rotated(at, 90), lambda angle: angle + 90),
        seismic=replace(seismic, x=seismic.y, y=seismic.x, records=records),
    )
