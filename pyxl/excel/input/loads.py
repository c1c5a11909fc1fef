"""The rows of loads."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial

from pyxl.codes.sni1727.dead import FINISHES, WALLS
from pyxl.codes.sni1727.live import USES
from pyxl.excel.input.building import Spots, cells, laid_out
from pyxl.excel.input.kinds import suggestion
from pyxl.excel.input.names import Named, Names
from pyxl.excel.input.notation import folded
from pyxl.excel.input.reader import Book, Row
from pyxl.project.building import Building
from pyxl.project.loads import (
    USER_CASES,
    Equipment,
    Finish,
    FinishLayer,
    FloorLoad,
    LineLoad,
    Loads,
    OwnCombination,
    Rain,
    Use,
    Wind,
)
from pyxl.project.placement import Region, whole
from pyxl.wording import say
from pyxl.wording.problems import problem


def read_loads(book: Book, names: Names, building: Building) -> Loads:
    """Whether a load lands on anything is asked only of a building that was read without fault."""
    trusted = not book.problems
    weather = book.form("weather")
    return Loads(
        _floors(book, names, building, trusted),
        _lines(book, names, building, trusted),
        tuple(_equipment(book, names)),
        _rain(weather),
        _wind(weather),
        tuple(Named(book.rows["combinations"], _combination, True).values()),
    )


def _layer(row: Row) -> FinishLayer | None:
    listed = FINISHES.get(row["layer"])
    if "load" in row.filled or "layer" not in row.filled:
        row.need("load")
        return (
            FinishLayer(row["own_layer"] or (listed.label if listed else row["name"]), row["load"])
            if row.sound
            else None
        )
    if listed and listed.fixed is not None:
        return FinishLayer(listed.label, listed.fixed)
    if listed and listed.per_mm and row.need("thickness"):
        return FinishLayer(
            say("workbook.thick_layer", name=listed.label, size=row["thickness"]),
            listed.per_mm * row["thickness"],
        )
    return None


def _floors(book: Book, names: Names, building: Building, trusted: bool) -> tuple[FloorLoad, ...]:
    finishes: dict[str, Finish] = {}
    for row in book.rows["finishes"]:
        known = finishes.get(folded(row["name"]), Finish(row["name"] or "", ()))
        finishes[folded(row["name"])] = replace(known, layers=(*known.layers, *filter(None, [_layer(row)])))

    def floor(row: Row) -> Callable[..., FloorLoad]:
        if not {"use", "live_area"} & row.filled:
            row.refuse("use", "no_live_load")
        if not {"finish", "dead_area"} & row.filled:
            row.refuse("finish", "no_dead_load")
        finish = Finish(say("workbook.typed_load", load=row["dead_area"] or 0.0), ())
        if "finish" in row.values:
            if folded(row["finish"]) not in finishes and "finishes" not in book.unread:
                row.refuse(
                    "finish",
                    "unknown",
                    typed=row["finish"],
                    advice=suggestion(row["finish"], (str(f.name) for f in finishes.values())),
                )
            finish = finishes.get(folded(row["finish"]), finish)
        if row["dead_area"]:
            name = (
                say("workbook.more_load", name=finish.name, load=row["dead_area"])
                if finish.layers
                else finish.name
            )
            finish = Finish(name, (*finish.layers, FinishLayer(say("workbook.other_load"), row["dead_area"])))
        listed = USES.get(row["use"])
        use = Use(say("workbook.own_use"), 0.0)
        if listed:
            use = Use(
                listed.label,
                listed.live,
                listed.roof,
                listed.reducible,
                listed.seismic_share,
                listed.partitions,
            )
        use = replace(
            use,
            live=row.values.get("live_area", use.live),
            partitions=row.values.get("partitions", use.partitions),
        )
        return partial(FloorLoad, use=use, finish=finish)

    slabs = {(slab.storey, slab.cell): slab for slab in building.slabs}

    def on_slabs(row: Row, region: Region) -> Spots:
        reach = whole(names.grid, region)
        lands = not trusted or any(
            (storey, cell) in slabs for storey in reach.storeys for cell in reach.cells()
        )
        return cells(row, reach) if lands else []

    loads = {
        (each.storey, each.cell): each for each in laid_out(book.rows["floor_loads"], names, on_slabs, floor)
    }
    bare = [slab for key, slab in slabs.items() if key not in loads]
    if (
        bare
        and trusted
        and "floor_loads" not in book.unread
        and all(row.sound for row in book.rows["floor_loads"])
    ):
        storeys = list(dict.fromkeys(building.storeys[slab.storey].name for slab in bare))
        book.problems.append(
            problem(
                "input.unloaded", book.place("floor_loads"), storeys=storeys, at=names.grid.name(bare[0].cell)
            )
        )
    return tuple(load for key, load in loads.items() if key in slabs)


def _lines(book: Book, names: Names, building: Building, trusted: bool) -> tuple[LineLoad, ...]:
    """Rows of one name override each other; those of different names add up."""
    carriers = {(each.storey, each.start, each.end) for each in (*building.beams, *building.walls)}

    def line(row: Row) -> Callable[..., LineLoad]:
        dead = row["dead_line"] or 0.0
        if not {"wall_type", "dead_line", "live_line"} & row.filled:
            row.refuse("wall_type", "no_line_load")
        if "wall_type" in row.values and row.need("height"):
            dead += WALLS[row["wall_type"]].load * row["height"] * (1 - row["openings"])
        return partial(LineLoad, name=row["name"], dead=dead, live=row["live_line"] or 0.0)

    def on_members(row: Row, region: Region) -> Spots:
        edges = list(region.edges(row["direction"], row["lines"]))
        lands = not trusted or any((storey, *edge) in carriers for storey in region.storeys for edge in edges)
        return [{"start": start, "end": end} for start, end in edges] if lands else []

    by_name = defaultdict(list)
    for row in book.rows["line_loads"]:
        by_name[folded(row["name"])].append(row)
    loads = (each for rows in by_name.values() for each in laid_out(rows, names, on_members, line))
    return tuple(
        each for each in loads if (each.storey, each.start, each.end) in carriers and (each.dead or each.live)
    )


def _equipment(book: Book, names: Names) -> Iterator[Equipment]:
    for row in book.rows["equipment"]:
        row.need("storey_from", "x_from", "y_from")
        if region := names.region(row):
            start, end = region.corners
            for storey in region.storeys:
                yield Equipment(
                    storey=storey,
                    name=row["name"],
                    start=start,
                    end=end,
                    dead=row["dead_weight"],
                    live=row["live_weight"],
                    place=row.place,
                )


def _rain(form: Row) -> Rain | None:
    depths = "static_depth", "hydraulic_head"
    return (
        Rain(*(form[key] for key in depths))
        if form.filled.intersection(depths) and form.need(*depths)
        else None
    )


def _wind(form: Row) -> Wind | None:
    keys = "speed", "exposure", "enclosure", "kd", "kzt", "ke", "gust", "wind_damping", "parapet"
    return (
        Wind(*(form[key] for key in keys)) if form.filled.intersection(keys) and form.need("speed") else None
    )


def _combination(row: Row) -> OwnCombination | None:
    factors = tuple((case, row[f"case_{case}"]) for case in USER_CASES if row[f"case_{case}"])
    if not factors:
        row.refuse("name", "no_factors")
    return OwnCombination(row["name"], factors, row.place)
