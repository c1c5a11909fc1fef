"""The rows of members, into a building in coordinates."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import shapely
from shapely import Geometry

from pyxl.excel.input.faces import into_columns, refuse_short_edges
from pyxl.excel.input.kinds import NONE, none_word
from pyxl.excel.input.levels import with_level_kinds
from pyxl.excel.input.names import Names
from pyxl.excel.input.overrides import Item, Placing, Where, along_lines, at_points, over_areas
from pyxl.excel.input.reader import Book, Row
from pyxl.excel.input.regions import Region
from pyxl.excel.input.sheets.variants import AUTOMATIC, automatic_word
from pyxl.project.building import Beam, Brace, Building, Column, OnLine, Slab, Stair, Wall
from pyxl.project.geometry import (
    TOUCHING,
    Segment,
    enclosed,
    extents,
    polygons,
)
from pyxl.project.sections import Material, Section
from pyxl.project.stairs import stair_layouts
from pyxl.wording.problems import Problem, problem

# In m: where the search for an automatic size starts.
_FIRST_WALL, _FIRST_PIPE = 0.25, (0.1652, 0.1652, 0.0071, 0.0071)


def placings(
    rows: Iterable[Row],
    names: Names,
    covers: Callable[[Row, Region, int], Where],
    maker: Callable[[Row], Callable[..., Item] | None],
) -> Iterator[Placing[Item, Where]]:
    """`covers` gives what a row covers in a storey. A row that covers nothing in any is refused."""
    for row in rows:
        region, make = names.region(row), maker(row)
        if region is None or not row.sound:
            continue
        found = [Placing(storey, covers(row, region, storey), make, row.place) for storey in region.storeys]
        if row.sound and not any(each.where for each in found):
            row.refuse(names.locating(row), "places_nothing")
        yield from (each for each in found if each.where and row.sound)


def in_any_storey(covers: Callable[[Row, Region], Where]) -> Callable[[Row, Region, int], Where]:
    """For what is the same in every storey, and so is found once for a row."""
    known: dict[int, Where] = {}

    def once(row: Row, region: Region, _: int) -> Where:
        if id(row) not in known:
            known[id(row)] = covers(row, region)
        return known[id(row)]

    return once


def area_of(row: Row, region: Region) -> Geometry:
    area = region.area()
    if region.typed and area.is_empty:
        row.refuse("points", "not_an_outline", typed=row["points"])
    return area


def framed_area(members: Iterable[OnLine], storey: int) -> Geometry:
    return enclosed([each.segment for each in members if each.storey == storey])


def read_building(book: Book, names: Names, changes: Sequence[Row] = ()) -> Building:
    """A kind's own sheet comes first, then the list of members, then `changes`: a variant's rows."""

    def is_automatic(row: Row) -> bool:
        typed = row.values.get("section", "")
        return row.sheet.key == "variants" and bool(automatic_word(typed)) and not names.sections.has(typed)

    def section(row: Row, bends: bool = True) -> Section | None:
        if "section" not in row.values or (
            none_word(row["section"]) and not names.sections.has(row["section"])
        ):
            return None
        if is_automatic(row):
            row.refuse("section", "not_automatic")
            return None
        found = names.sections.find(row, "section")
        if (
            found
            and bends
            and not (found.properties.i33 and found.properties.i22 and found.properties.torsion)
        ):
            row.refuse("section", "only_for_braces", typed=found.name)
        return found

    def column(row: Row) -> Callable[..., Column] | None:
        if not (found := section(row)):
            return None
        # With no rotation typed, it stands square to its own grid.
        turns = {} if "angle" in row.filled else names.grids.turns
        return lambda at, **where: Column(at=at, section=found, angle=turns.get(at, row["angle"]), **where)

    def beam(row: Row) -> Callable[..., Beam] | None:
        found = section(row)
        return partial(Beam, section=found, pinned=row["ends"] == "pinned") if found else None

    def brace(row: Row) -> Callable[..., Brace] | None:
        if is_automatic(row):
            steel = _steel(row, names)
            first = Section(AUTOMATIC, "pipe", steel, *_FIRST_PIPE) if steel else None
            return partial(Brace, section=first, automatic=True) if first else None
        found = section(row, bends=False)
        return partial(Brace, section=found) if found else None

    def plate(kind: Callable[..., Item], row: Row) -> Callable[..., Item] | None:
        if row["thickness"] in (NONE, None):
            return None
        if row["thickness"] == AUTOMATIC:
            return partial(
                kind, thickness=_FIRST_WALL, material=names.material(row, concrete=True), automatic=True
            )
        return partial(kind, thickness=row["thickness"] / 1000, material=names.material(row, concrete=True))

    def stair(row: Row) -> Callable[..., Stair]:
        if "points" not in row.filled:
            row.need("x_from", "x_to", "y_from", "y_to")
        values: dict[str, Any] = {key: (row[key] or 0) / 1000 for key in ("waist", "riser", "going")}
        values |= {"material": names.material(row, concrete=True), "span": row["stair_span"]}
        values["is_hung"] = bool(row["hung_landing"])
        return partial(Stair, name=row["name"], finish=row["dead_area"], live=row["live_area"], **values)

    def on_one_line(cut: Callable[[Region], list[Segment]], row: Row, region: Region) -> Sequence[Segment]:
        if not region.is_line:
            row.refuse(names.locating(row), "not_a_line")
        return cut(region)

    def spans(row: Row, region: Region) -> Sequence[Segment]:
        return region.segments() if region.typed else region.segments(row["direction"], row["lines"])

    def rows(kind: str) -> list[Row]:
        return [*book.rows[f"{kind}s"], *(row for row in listed if row["member"] == kind)]

    def lay(kind: str, covers: Callable[[Row, Region], Where], maker: Callable[[Row], Any]) -> Any:
        return placings(rows(kind), names, in_any_storey(covers), maker)

    for row in book.sound_rows("members"):
        row.need(
            "thickness" if row["member"] == "wall" else "section", *["end"] * (row["member"] != "column")
        )
    listed = [*book.rows["members"], *changes]
    beams = along_lines(lay("beam", spans, beam))
    walls = along_lines(lay("wall", partial(on_one_line, Region.segments), partial(plate, Wall)))
    columns = at_points(lay("column", lambda _, region: region.points(), column))
    by_points = {row.place for row in rows("wall") if row.filled & {"points", "start"}}
    walls = tuple(into_columns(each, columns, walls) if each.place in by_points else each for each in walls)
    on_grid = in_any_storey(area_of)

    def floor(row: Row, region: Region, storey: int) -> Geometry:
        if region.open and not region.ranges:
            return framed_area((*beams, *walls), storey)
        return on_grid(row, region, storey)

    stairs = tuple(
        each.fitted(names.storeys[each.storey].height) for each in over_areas(lay("stair", area_of, stair))
    )
    slabs = over_areas(placings(rows("slab"), names, floor, partial(plate, Slab)))
    building = Building(
        names.grid,
        names.storeys,
        columns=columns,
        beams=beams,
        slabs=tuple(part for slab in slabs for part in _around_stairs(slab, stairs)),
        walls=walls,
        braces=along_lines(lay("brace", partial(on_one_line, Region.bays), brace), whole=True),
        stairs=stairs,
        base_elevation=book.form("project")["base_elevation"],
    )
    refuse_short_edges([row for row in rows("slab") if "points" in row.filled], building)
    book.warnings += filter(None, (_too_long(row, building) for row in book.sound_rows("stairs")))
    book.warnings += _blocked_stairs(building)
    return with_level_kinds(book, building)


def _blocked_stairs(building: Building) -> list[Problem]:
    """One for each row, at its first such storey."""
    blocked = {each.stair.place: each for each in stair_layouts(building)[::-1] if each.is_blocked}
    return [
        problem(
            "input.stair_blocked",
            place,
            name=each.stair.name,
            storey=building.storeys[each.stair.storey].name,
            at=building.grid.position(sorted(each.head)),
        )
        for place, each in blocked.items()
    ]


def _too_long(row: Row, building: Building) -> Problem | None:
    """At the first storey in which the row's stair needs more than its opening."""
    for stair in (each for each in building.stairs if each.place == row.place):
        storey, length = building.storeys[stair.storey], max(extents(stair.outline))
        if (needed := stair.needed_length(storey.height)) > length + TOUCHING:
            return problem(
                "input.stair_too_long",
                row.places["going"],
                name=stair.name,
                storey=storey.name,
                steps=stair.steps(storey.height),
                needed=needed,
                length=length,
            )
    return None


def _steel(row: Row, names: Names) -> Material | None:
    """A blank means the only steel that there is."""
    choices = [each for each in names.materials.values() if each.kind == "steel"]
    if "material" not in row.filled and len(choices) == 1:
        return choices[0]
    if "material" in row.filled and (found := names.material(row)) and found.kind == "steel":
        return found
    if row.sound:
        row.refuse("material", "needs_steel")
    return None


def _around_stairs(slab: Slab, stairs: Sequence[Stair]) -> list[Slab]:
    openings = shapely.union_all([each.outline for each in stairs if each.storey == slab.storey])
    return [replace(slab, outline=part) for part in polygons(slab.outline - openings)]
