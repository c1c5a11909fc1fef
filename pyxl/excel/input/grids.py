"""The grids and the named points: what turns a row's names into coordinates."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import pairwise, product

from pyxl.excel.input.kinds import suggestion
from pyxl.excel.input.notation import UnreadableError, folded
from pyxl.excel.input.points import typed_points
from pyxl.excel.input.reader import Book, Row
from pyxl.project.geometry import Point, Snapper, cross, dot, point_at, rotated
from pyxl.project.grid import Grid, GridLine, NamedPoint
from pyxl.wording.problems import problem

_MOST_LINES, _MOST_CROSSINGS = 200, 30_000
# Lines nearer than this would give elements shorter than their own joints.
_CLOSEST_LINES, _FARTHEST_LINES = 0.1, 60.0
_WIDEST_PLAN = 4000.0


@dataclass(frozen=True, eq=False)
class Lattice:
    """One grid: its X and its Y lines, each in order, and `crossings[i][j]` of the two."""

    lines: tuple[list[Row], list[Row]]
    crossings: list[list[Point]]


@dataclass(frozen=True)
class LocalAxes:
    """A point, and the direction in degrees of the X axis of whatever is measured from it."""

    at: Point = (0.0, 0.0)
    angle: float = 0.0

    def reach(self, offset: Point) -> Point:
        dx, dy = rotated(offset, self.angle)
        return point_at(self.at[0] + dx, self.at[1] + dy)


class Grids:
    """Reads the Grid and Points sheets. `sound` is false where nothing can be placed on them."""

    def __init__(self, book: Book) -> None:
        self._book, self.snapper = book, Snapper()
        self.lattices: list[Lattice] = []
        self._named: dict[str, NamedPoint] = {}
        # The direction of the local X axis, at each crossing and named point.
        self.turns: dict[Point, float] = {}
        self._turns_of: dict[str, float] = {}
        lines, points = book.rows["grid"], book.rows["points"]
        if len(lines) > _MOST_LINES:
            self._give_up("input.too_many", most=_MOST_LINES)
        waiting: dict[str, list[Row]] = {}
        for row in lines:
            waiting.setdefault(folded(row["from_point"] or ""), []).append(row)
        if "" in waiting:
            self._add_lattice(waiting.pop(""), LocalAxes())
        for row in points:
            origin = self._add_point(row)
            if origin and folded(row["name"]) in waiting:
                self._add_lattice(waiting.pop(folded(row["name"])), origin)
        for rows in waiting.values():
            if self.sound and (at := self.points(rows[0], "from_point", most=1)):
                self._add_lattice(rows, LocalAxes(at[0]))

    @property
    def sound(self) -> bool:
        rows = (*self._book.rows["grid"], *self._book.rows["points"])
        return not self._book.unread & {"grid", "points"} and all(row.sound for row in rows)

    @property
    def grid(self) -> Grid:
        lines = (
            GridLine(row["name"], axis, tuple(path), row["line_kind"] == "main", number)
            for number, each in enumerate(self.lattices)
            for axis, paths in enumerate((each.crossings, zip(*each.crossings, strict=True)))
            for row, path in zip(each.lines[axis], paths, strict=True)
        )
        return Grid(tuple(lines), tuple(sorted(self._named.values(), key=lambda each: each.lines is None)))

    def points(self, row: Row, key: str, most: int | None = None) -> list[Point]:
        """The points in a cell; none if it has been refused."""
        try:
            typed = list(typed_points(row[key], lambda text: folded(text) in self._named))
        except UnreadableError as error:
            row.refuse(key, error.key, typed=row[key])
            return []
        found = []
        for each in typed:
            if not isinstance(each, str):
                found.append(self.snapper.add(point_at(*each)))
            elif named := self._named.get(folded(each)):
                found.append(named.at)
            else:
                known = (point.name for point in self._named.values())
                row.refuse(key, "unknown_point", typed=each, advice=suggestion(each, known))
                return []
        if not found or len(found) > (most or len(found)):
            row.refuse(key, "not_one_point" if found else "not_coordinates", typed=row[key])
        elif any(math.dist(each, next(iter(self.snapper))) > _WIDEST_PLAN for each in found):
            row.refuse(key, "far_point", typed=row[key])
        return found if row.sound else []

    def _give_up(self, key: str, **values: object) -> None:
        if "grid" not in self._book.unread:
            self._book.problems.append(problem(key, self._book.place("grid"), **values))
        self._book.unread.add("grid")

    def _add_point(self, row: Row) -> LocalAxes | None:
        if row.sound and folded(row["name"]) in self._named:
            row.refuse("name", "twice", typed=row["name"])
        if "from_point" in row.values:
            base = self.points(row, "from_point", most=1) if self.sound else []
        else:
            base = [(0.0, 0.0)]
        if not (row.sound and base):
            return None
        turn = self._turns_of.get(folded(row["from_point"] or ""), 0.0)
        at = self.snapper.add(LocalAxes(base[0], turn).reach((row["x"], row["y"])))
        if math.dist(at, next(iter(self.snapper))) > _WIDEST_PLAN:
            row.refuse("x", "far_point", typed=row["name"])
        self._named[folded(row["name"])] = NamedPoint(row["name"], at)
        self._turns_of[folded(row["name"])] = turn + row["angle"]
        self.turns.setdefault(at, turn + row["angle"])
        return LocalAxes(at, turn + row["angle"])

    def _add_lattice(self, rows: list[Row], origin: LocalAxes) -> None:
        xs, ys = lines = _in_order(rows, ("x",)), _in_order(rows, ("y", "ring"))
        if _closes_a_circle(xs, ys):
            xs.append(replace(xs[0], values=xs[0].values | {"line_angle": xs[0]["line_angle"] - 360}))
        if not all(row.sound for row in self._book.rows["grid"]) or "grid" in self._book.unread:
            return
        crossings = len(xs) * len(ys) + len(self._named)
        if min(len(xs), len(ys)) < 2:
            self._give_up("input.few_lines", axis="XY"[len(xs) >= 2])
        elif crossings * len(self._book.rows["storeys"]) > _MOST_CROSSINGS:
            self._give_up("input.too_fine", most=_MOST_CROSSINGS)
        elif (local := _crossings(xs, ys)) is not None:
            points = [[self.snapper.add(origin.reach(each)) for each in line] for line in local]
            self.lattices.append(Lattice(lines, points))
            for (i, x), (j, y) in product(enumerate(xs), enumerate(ys)):
                name = f"{x['name']}/{y['name']}"
                self._named[folded(name)] = NamedPoint(name, points[i][j], (x["name"], y["name"]))
                self.turns.setdefault(points[i][j], origin.angle + x["line_angle"] * (y["axis"] == "ring"))
                # As plans write it, where that cannot be mistaken.
                self._named.setdefault(folded(f"{y['name']}/{x['name']}"), self._named[folded(name)])


def _closes_a_circle(rays: list[Row], rings: list[Row]) -> bool:
    """Whether the rays go all round, so that the first must follow the last."""
    if (
        len(rays) < 3
        or any(each["axis"] != "ring" for each in rings)
        or any(each["position"] for each in rays)
    ):
        return False
    angles = [each["line_angle"] for each in rays]
    return 1e-6 < 360 - (angles[0] - angles[-1]) <= max(a - b for a, b in pairwise(angles)) + 1e-6


def _in_order(rows: list[Row], axes: tuple[str, ...]) -> list[Row]:
    """Lines that fan out from one position follow each other from west to east, or from south to north."""
    sense = -1 if axes == ("x",) else 1
    own = (row for row in rows if row["axis"] in axes)
    lines = sorted(own, key=lambda row: (row["position"] or 0.0, sense * row["line_angle"]))
    for before, row in pairwise(each for each in lines if each["position"] is not None):
        gap, parallel = row["position"] - before["position"], row["line_angle"] == before["line_angle"]
        if parallel and gap < _CLOSEST_LINES - 1e-9:
            row.refuse("position", "lines_too_close", other=before["name"] or "", least=_CLOSEST_LINES)
        elif gap > _FARTHEST_LINES:
            row.refuse("position", "lines_too_far", other=before["name"] or "")
    return lines


def _crossing(x: Row, y: Row) -> Point | None:
    start = (x["position"], 0.0)
    along = (-math.sin(math.radians(x["line_angle"])), math.cos(math.radians(x["line_angle"])))
    if y["axis"] == "ring":
        square = y["position"] ** 2 - cross(along, start) ** 2
        if square < 0 or y["position"] < 0:
            return None
        reach = math.sqrt(square) - dot(along, start)
    else:
        other = math.cos(math.radians(y["line_angle"])), math.sin(math.radians(y["line_angle"]))
        if cross(other, along) < 0.1:
            return None
        reach = cross(other, (-start[0], y["position"])) / cross(other, along)
    return start[0] + reach * along[0], reach * along[1]


def _crossings(xs: list[Row], ys: list[Row]) -> list[list[Point]] | None:
    """None, with the row refused, where two lines do not meet or a line crosses its own neighbour."""
    found: list[list[Point]] = []
    for x in xs:
        line = [_crossing(x, y) for y in ys]
        if None in line:
            y = ys[line.index(None)]
            faulty, other = (y, x) if y["line_angle"] or y["axis"] == "ring" else (x, y)
            faulty.refuse("line_angle", "lines_never_meet", other=other["name"])
            return None
        found.append(list(filter(None, line)))
    for i, j in product(range(len(xs) - 1), range(len(ys) - 1)):
        cell = found[i][j], found[i + 1][j], found[i + 1][j + 1], found[i][j + 1]
        if min(_turns(cell)) < -0.05:
            faulty, other = max(
                ((xs[i + 1], xs[i]), (xs[i], xs[i + 1]), (ys[j + 1], ys[j]), (ys[j], ys[j + 1])),
                key=lambda pair: (
                    abs(pair[0]["line_angle"] - pair[1]["line_angle"]),
                    abs(pair[0]["line_angle"]),
                ),
            )
            faulty.refuse("line_angle", "lines_cross", other=other["name"])
            return None
    return found


def _turns(cell: tuple[Point, ...]) -> Iterator[float]:
    """Positive at each corner of a cell that is not folded over."""
    for k, (x, y) in enumerate(cell):
        (x0, y0), (x1, y1) = cell[k - 1], cell[(k + 1) % len(cell)]
        yield cross((x - x0, y - y0), (x1 - x, y1 - y))
