"""Variants: the base building's rows, followed by a variant's own."""

from collections.abc import Iterator
from dataclasses import replace

from pyxl.excel.input.building import read_building
from pyxl.excel.input.loads import read_loads
from pyxl.excel.input.names import Names
from pyxl.excel.input.notation import folded
from pyxl.excel.input.reader import Book, Row
from pyxl.project.building import Building, Wall
from pyxl.project.geometry import shared_length
from pyxl.project.project import Project, Variant
from pyxl.project.seismic import System
from pyxl.wording.problems import problem

_MOST_VARIANTS = 8
_OF_THE_VARIANT = {"name", "system_x", "system_y"}


def read_variants(book: Book, names: Names, base: Project) -> Iterator[Variant]:
    by_name: dict[str, list[Row]] = {}
    for row in book.rows["variants"]:
        if row.filled - _OF_THE_VARIANT and row.need("member"):
            row.need("thickness" if row["member"] == "wall" else "section")
        by_name.setdefault(folded(row["name"]), []).append(row)
    if len(by_name) > _MOST_VARIANTS:
        book.problems.append(problem("input.too_many", book.place("variants"), most=_MOST_VARIANTS))
        return
    for rows in by_name.values():
        building = read_building(book, names, rows)
        x = _system(rows, "x", base.seismic.x)
        y = _system(rows, "y", base.seismic.y)
        project = replace(
            base,
            building=building,
            loads=read_loads(book, names, building),
            seismic=replace(base.seismic, x=x, y=y),
            reinforcement=replace(
                base.reinforcement,
                added_sections=_sections(building) - _sections(base.building),
                added_walls=_added_walls(building, base.building),
            ),
        )
        yield Variant(rows[0]["name"], project)


def _system(rows: list[Row], axis: str, base: System) -> System:
    """Another system brings its own factors and redundancy. Y follows X here, as on the Seismic sheet."""
    key = f"system_{axis}" if any(f"system_{axis}" in row.values for row in rows) else "system_x"
    row = next((row for row in reversed(rows) if key in row.values), None)
    return base if row is None or row[key] == base.row else System(row[key], place=row.places[key])


def _sections(building: Building) -> frozenset[str]:
    return frozenset(each.section.name for own in (building.columns, building.beams) for each in own)


def _added_walls(variant: Building, base: Building) -> tuple[Wall, ...]:
    return tuple(
        wall
        for wall in variant.walls
        if not any(
            old.storey == wall.storey and shared_length(old.segment, wall.segment) for old in base.walls
        )
    )
