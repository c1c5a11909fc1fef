"""The things that rows refer to by name: storeys, grid lines, materials and sections."""

import math
from collections.abc import Callable, Iterable
from itertools import pairwise
from typing import Generic, TypeVar

from pyxl.excel.input.kinds import suggestion
from pyxl.excel.input.notation import folded
from pyxl.excel.input.reader import Book, Row
from pyxl.project.building import Grid, GridLine, Storey
from pyxl.project.placement import LineRange, Region
from pyxl.project.sections import Material, Properties, Section
from pyxl.wording.problems import problem

Item = TypeVar("Item")

_MOST_STOREYS, _MOST_LINES, _MOST_CROSSINGS = 100, 200, 30_000
# Lines nearer than this would give elements shorter than their own joints.
_CLOSEST_LINES = 0.1
_STRENGTHS = {"concrete": (10, 100), "steel": (180, 700)}


class Named(Generic[Item]):
    """A row that was refused keeps its name, so that those that use it are not refused as well."""

    def __init__(self, rows: Iterable[Row], make: Callable[[Row], Item | None], complete: bool) -> None:
        self._items: dict[str, tuple[str, Item | None]] = {}
        self._complete = complete
        for row in rows:
            name = row.values.get("name")
            if name is None:
                self._complete = False
            elif folded(name) in self._items:
                row.refuse("name", "twice", typed=name)
            else:
                self._items[folded(name)] = name, make(row) if row.sound else None

    def has(self, name: str) -> bool:
        return folded(name) in self._items

    def values(self) -> list[Item]:
        return [item for _, item in self._items.values() if item is not None]

    def find(self, row: Row, key: str) -> Item | None:
        name, item = self._items.get(folded(row[key]), (None, None))
        if name is None and self._complete:
            row.refuse(
                key,
                "unknown",
                typed=row[key],
                advice=suggestion(row[key], (n for n, _ in self._items.values())),
            )
        row.sound &= item is not None
        return item


class Names:
    def __init__(self, book: Book) -> None:
        def named(key: str, make: Callable[[Row], Item | None], rows: list[Row] | None = None) -> Named[Item]:
            return Named(book.rows[key] if rows is None else rows, make, key not in book.unread)

        rows = book.rows["storeys"]
        self.storeys = tuple(
            Storey(row["name"], row["height"], (row["strength_x"], row["strength_y"]), row.place)
            for row in rows
        )
        order = {id(row): index for index, row in enumerate(rows)}
        self._storeys = named("storeys", lambda row: order[id(row)])
        lines = [_grid_lines(book, axis) for axis in "xy"]
        self.grid = Grid(
            *(
                tuple(GridLine(row["name"], row["position"], row["line_kind"] == "main") for row in each)
                for each in lines
            )
        )
        order |= {id(row): index for each in lines for index, row in enumerate(each)}
        self.lines = [named("grid", lambda row: order[id(row)], each) for each in lines]
        self.materials = named("materials", _material)
        self.sections = named("sections", self._section)
        for key, count, most in (
            ("storeys", len(rows), _MOST_STOREYS),
            ("grid", len(book.rows["grid"]), _MOST_LINES),
        ):
            if count > most:
                book.problems.append(problem("input.too_many", book.place(key), most=most))
                book.unread.add(key)
        if len(rows) * len(lines[0]) * len(lines[1]) > _MOST_CROSSINGS and "grid" not in book.unread:
            book.problems.append(problem("input.too_fine", book.place("grid"), most=_MOST_CROSSINGS))
            book.unread.add("grid")
        # Nothing can be placed on a grid or on storeys that are themselves in doubt.
        self.can_place = not book.unread & {"storeys", "grid"} and all(
            row.sound for row in (*rows, *book.rows["grid"])
        )

    def material(self, row: Row, concrete: bool = False) -> Material | None:
        """A blank means the only concrete that there is."""
        if "material" in row.filled:
            found = self.materials.find(row, "material") if "material" in row.values else None
            if found and concrete and found.kind != "concrete":
                row.refuse("material", "not_concrete")
            return found
        choices = [each for each in self.materials.values() if each.kind == "concrete"]
        if len(choices) > 1 or (not choices and self.materials.values()):
            row.need("material")
        row.sound &= len(choices) == 1
        return choices[0] if row.sound else None

    def _section(self, row: Row) -> Section | None:
        size, typed = (
            row["size"],
            [key for key in ("area", "i33", "i22", "torsion_constant") if key in row.filled],
        )
        if size and typed:
            row.refuse(typed[0], "size_or_properties")
        elif not size:
            row.need("area" if typed else "size")
        # A steel shape is not to become concrete by default.
        solid = size and size.shape in ("rectangle", "circle")
        material = self.material(row) if solid or row.need("material") else None
        if material is None or not row.sound:
            return None
        if size:
            return Section(row["name"], size.shape, material, size.width, size.depth, size.web, size.flange)
        inertias = ((row[key] or 0.0) * 1e-12 for key in ("i33", "i22", "torsion_constant"))
        return Section(
            row["name"], "general", material, 0.0, 0.0, typed=Properties(row["area"] * 1e-6, *inertias)
        )

    def storey(self, row: Row) -> int | None:
        return self._storeys.find(row, "storey") if "storey" in row.values else None

    def region(self, row: Row) -> Region | None:
        storeys = _ends(row, "storey", self._storeys) or (0, len(self.storeys) - 1)
        if not self.can_place:
            return None
        x, y = (
            LineRange(lines, _ends(row, axis, named))
            for axis, lines, named in zip("xy", (self.grid.x, self.grid.y), self.lines, strict=True)
        )
        return Region(range(storeys[0], storeys[1] + 1), x, y) if row.sound else None


def _ends(row: Row, prefix: str, named: Named[int]) -> tuple[int, int] | None:
    first, last = f"{prefix}_from", f"{prefix}_to"
    if last in row.filled:
        row.need(first)
    found = [
        index for key in (first, last) if key in row.values and (index := named.find(row, key)) is not None
    ]
    return (min(found), max(found)) if found else None


def _grid_lines(book: Book, axis: str) -> list[Row]:
    rows = sorted(
        (row for row in book.rows["grid"] if row["axis"] == axis), key=lambda row: row["position"] or 0.0
    )
    placed = [row for row in rows if row["position"] is not None]
    for before, row in pairwise(placed):
        if row["position"] - before["position"] < _CLOSEST_LINES - 1e-9:
            row.refuse("position", "lines_too_close", other=before["name"] or "", least=_CLOSEST_LINES)
        elif row["position"] - before["position"] > 60:
            row.refuse("position", "lines_too_far", other=before["name"] or "")
    if (
        book.on_grid
        and len(rows) < 2
        and "grid" not in book.unread
        and all(row.sound for row in book.rows["grid"])
    ):
        book.problems.append(problem("input.few_lines", book.place("grid"), axis=axis.upper()))
        book.unread.add("grid")
    return rows


def _material(row: Row) -> Material | None:
    kind, strength = (
        row["strength"] if isinstance(row["strength"], tuple) else (row["material_kind"], row["strength"])
    )
    low, high = _STRENGTHS[kind]
    if not low <= strength <= high or row.values.get("material_kind", kind) != kind:
        cube = kind == "concrete" and high < strength <= 700 and strength % 25 == 0
        row.refuse("strength", "cube_strength" if cube else "odd_strength", grade=f"K-{strength:g}")
        return None
    defaults = (4700 * math.sqrt(strength), 0.2, 24.0) if kind == "concrete" else (200_000.0, 0.3, 78.5)
    typed = (
        row.values.get(key, each)
        for key, each in zip(("modulus", "poisson", "unit_weight"), defaults, strict=True)
    )
    modulus, poisson, weight = typed
    if row["ultimate"] and row["ultimate"] < strength:
        row.refuse("ultimate", "odd_strength")
    return Material(
        row["name"], kind, strength, modulus, poisson, weight, row["ultimate"], row["expected_ratio"]
    )
