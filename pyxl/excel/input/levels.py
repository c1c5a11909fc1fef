"""What kind of level tops each storey. A kind that eases the checks must be true of the building."""

from dataclasses import replace

from pyxl.excel.input.reader import Book, Row
from pyxl.project.building import Building, LevelKind
from pyxl.project.geometry import enclosed

# The tallest stub between a footing and its sloof, in m.
_TALLEST_STUB = 2.5
# The most that a mezzanine covers of the level above it, and a penthouse of the one below.
_LARGEST_SHARE = {"mezzanine": 1 / 2, "penthouse": 1 / 3}
# Ring beams may have gutters and a tank's deck of concrete, up to this share of the area within them.
_LARGEST_SLAB_SHARE = 1 / 2


def with_level_kinds(book: Book, building: Building) -> Building:
    rows, trusted = book.rows["storeys"], not book.problems
    kinds = [row["level_kind"] or _evident_kind(book, building, index) for index, row in enumerate(rows)]
    for index, row in enumerate(rows):
        if row["level_kind"] and row.sound:
            _check_order(row, kinds, index)
        if row.sound and trusted and book.has_model and row["level_kind"] in _LARGEST_SHARE:
            own, other = (
                _area(building, k) for k in (index, index + (1 if kinds[index] == "mezzanine" else -1))
            )
            if own > _LARGEST_SHARE[kinds[index]] * other + 1e-6:
                row.refuse("level_kind", f"large_{kinds[index]}", area=own, other=other)
        if row.sound and trusted and book.has_model and row["level_kind"] == "beams":
            slabs = _slab_area(building, index)
            if slabs > _LARGEST_SLAB_SHARE * _framed_area(building, index):
                row.refuse("level_kind", "beams_with_slab", area=slabs)
    storeys = (replace(storey, kind=kind) for storey, kind in zip(building.storeys, kinds, strict=True))
    return replace(building, storeys=tuple(storeys))


def _evident_kind(book: Book, building: Building, index: int) -> LevelKind:
    """A level with no slab is a sloof where it is the lowest and stands on stubs."""
    if not book.has_model or any(slab.storey == index for slab in building.slabs):
        return "floor"
    is_stub = (building.storeys[index].height or 0.0) <= _TALLEST_STUB
    return "sloof" if index == 0 and is_stub and len(building.storeys) > 1 else "beams"


def _check_order(row: Row, kinds: list[str], index: int) -> None:
    kind, below, above = kinds[index], set(kinds[:index]), set(kinds[index + 1 :])
    storeys = {"floor", "beams"}
    misplaced = {
        "basement": below - {"basement"} or not above & storeys,
        "sloof": below - {"basement"} or not above & storeys,
        "mezzanine": not above & storeys,
        "penthouse": above or not below & storeys,
    }
    if misplaced.get(kind):
        row.refuse("level_kind", f"misplaced_{kind}")
    elif kind == "sloof" and row["height"] > _TALLEST_STUB:
        row.refuse("level_kind", "tall_sloof", most=_TALLEST_STUB)


def _area(building: Building, storey: int) -> float:
    return _slab_area(building, storey) or _framed_area(building, storey)


def _slab_area(building: Building, storey: int) -> float:
    return sum(each.outline.area for each in building.slabs if each.storey == storey)


def _framed_area(building: Building, storey: int) -> float:
    lines = [each.segment for each in (*building.beams, *building.walls) if each.storey == storey]
    return float(enclosed(lines).area)
