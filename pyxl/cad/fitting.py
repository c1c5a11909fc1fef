"""Puts a surveyed plan on a grid, as rows of the workbook."""

import math
import re
from dataclasses import dataclass
from itertools import count
from typing import Any

import numpy as np

from pyxl.cad.shapes import DrawnRun, Post
from pyxl.cad.survey import Survey
from pyxl.calc import Array
from pyxl.wording.problems import Problem, problem

Row = dict[str, Any]
# Lines nearer than this are one; a member further than `_OFF_CENTRE` from its line is reported as moved.
_SAME_LINE, _OFF_CENTRE, _MARK_REACH, _BUBBLE_REACH = 0.15, 0.05, 1.2, 4.0
_MOST_LISTED = 8
_SIZE = re.compile(r"(\d{2,4})\s*[x×/]\s*(\d{2,4})(?!\d)", re.IGNORECASE)
_MARK = re.compile(
    r"([^\W\d_][\w.'-]{0,11})(?:[\s=:(]+(?:Ø\s*\d+|\d[\d.,]*\s*[x×/]\s*\d[\d.,]*).*)?", re.IGNORECASE
)


@dataclass
class Line:
    position: float
    main: bool
    name: str = ""


class Fitted:
    """`content` has the sheets grid, sections, columns, beams and walls."""

    def __init__(self, found: Survey) -> None:
        self.found, self.left = found, list(found.left)
        self.lines: tuple[list[Line], list[Line]] = [], []
        self.sections: dict[str, str] = {}
        self._marks = [(mark[1], at) for text, at in found.texts if (mark := _MARK.fullmatch(text))]
        self._sizes = _stated_sizes(found)
        self._assumed: set[str] = set()
        for run, main in sorted(found.axes, key=lambda each: not each[1]):
            line = self._line(1 - run.axis, run.offset, _SAME_LINE, main)
            line.name = line.name or self._bubble(run)
        self._drawn = bool(found.axes)
        self.columns = self._columns()
        self.walls = [placed for run in found.walls if (placed := self._along(run, 0.5 * (run.width or 0.2)))]
        self.beams = self._beams()
        self._name_lines()

    def _line(self, axis: int, position: float, reach: float, main: bool) -> Line:
        near = min(self.lines[axis], key=lambda each: abs(each.position - position), default=None)
        if near is None or abs(near.position - position) > max(reach, _SAME_LINE):
            near = Line(float(position), main)
            self.lines[axis].append(near)
        return near

    def _bubble(self, run: DrawnRun) -> str:
        names = [
            (
                min(abs(at[run.axis] - end) for end in (run.start, run.end))
                + 4 * abs(at[1 - run.axis] - run.offset),
                text,
            )
            for text, at in self.found.texts
            if len(text) <= 4
            and abs(at[1 - run.axis] - run.offset) < 0.6
            and not run.start + 0.3 < at[run.axis] < run.end - 0.3
        ]
        distance, name = min(names, default=(math.inf, ""))
        return name if distance < _BUBBLE_REACH else ""

    def _mark(self, point: Array, reach: float, suits: Any) -> str | None:
        near = sorted(
            (float(np.linalg.norm(at - point)), name)
            for name, at in self._marks
            if np.abs(at - point).max() < reach
        )
        grid = {each.name for own in self.lines for each in own}
        return next((name for _, name in near if name not in grid and suits(name)), None)

    def _section(self, mark: str | None, prefix: str, size: str) -> str:
        """One mark never names two sizes."""
        if mark is None or self.sections.setdefault(mark, size) != size:
            alike = (name for name, each in self.sections.items() if each == size and name.startswith(prefix))
            mark = next(alike, None) or next(
                name
                for k in count(1)
                if (name := f"{prefix}{k}") not in self.sections and name not in self._sizes
            )
        self.sections[mark] = size
        return mark

    def _columns(self) -> list[tuple[Line, Line, Post, str]]:
        placed: dict[tuple[int, int], tuple[Line, Line, Post, str]] = {}
        for post in sorted(self.found.posts, key=lambda each: tuple(each.centre.round(1))):
            reach = min(post.width, post.depth) / 2
            x, y = (self._line(axis, post.centre[axis], reach, not self._drawn) for axis in (0, 1))
            if (id(x), id(y)) in placed:
                self.left.append(("crowded", post.centre))
                continue
            if math.dist(post.centre, (x.position, y.position)) > _OFF_CENTRE:
                self.left.append(("moved", post.centre))
            sides = tuple(5 * round(200 * each) for each in (post.width, post.depth))
            mark = self._mark(
                post.centre,
                max(post.width, post.depth) + _MARK_REACH,
                lambda name, sides=sides: (
                    sorted(self._sizes.get(name) or sides) == sorted(sides) and name[0] in "KCkc"
                ),
            )
            if mark and self._sizes.get(mark, sides) != sides:
                post, sides = Post(post.centre, post.depth, post.width, post.angle + 90, False), sides[::-1]
            placed[id(x), id(y)] = (
                x,
                y,
                post,
                self._section(mark, "K", f"D{sides[0]}" if post.round else f"{sides[0]}x{sides[1]}"),
            )
        return list(placed.values())

    def _along(self, run: DrawnRun, end_reach: float) -> tuple[DrawnRun, Line, Line, Line] | None:
        """The run, its own line, and the lines at its ends. An end inside a column goes to its centre."""
        own, ends = self._line(1 - run.axis, run.offset, (run.width or 0.3) / 2 + _OFF_CENTRE, False), []
        for at in (run.start, run.end):
            posts = (
                max(post.width, post.depth) / 2
                for *_, post, _ in self.columns
                if np.abs(post.centre - run.point(at)).max() < max(post.width, post.depth) / 2 + _OFF_CENTRE
            )
            ends.append(self._line(run.axis, at, max(end_reach, *posts, 0.0) + _OFF_CENTRE, False))
        if ends[0] is ends[1]:
            self.left.append(("short", run.point(run.start)))
            return None
        return run, own, ends[0], ends[1]

    def _beams(self) -> list[tuple[DrawnRun, Line, Line, Line, str]]:
        for run in self.found.beams:
            self._line(1 - run.axis, run.offset, (run.width or 0.3) / 2 + _OFF_CENTRE, False)
        beams = []
        for run, own, start, end in filter(None, (self._along(each, 0.3) for each in self.found.beams)):
            width = 5 * round(200 * run.width) if run.width else None
            mark = self._mark(
                run.point((run.start + run.end) / 2),
                _MARK_REACH,
                lambda name, width=width: (
                    (name in self._sizes and width in (None, self._sizes[name][0]))
                    or (name not in self._sizes and name[0] in "BGbg")
                ),
            )
            depth = max(300, 50 * math.ceil(min(end.position - start.position, 8) * 1000 / 12 / 50))
            stated = self._sizes.get(mark or "")
            size = (
                self.sections[mark]
                if mark in self.sections and mark and not stated
                else "{}x{}".format(*(stated or (width or max(200, 50 * round(depth / 100)), depth)))
            )
            name = self._section(mark, "B", size)
            self._assumed |= set() if stated else {name}
            beams.append((run, own, start, end, name))
        return beams

    def _name_lines(self) -> None:
        taken: set[str] = set()
        for lines in self.lines:
            lines.sort(key=lambda each: each.position)
            for line in lines:
                line.name = "" if line.name.casefold() in taken else line.name
                taken.add(line.name.casefold())
            if sum(each.main for each in lines) < 2:
                for line in lines:
                    line.main = True
        for axis, lines in enumerate(self.lines):
            fresh = (name for k in count(1) if (name := f"{'XY'[axis]}{k}").casefold() not in taken)
            for line in lines:
                line.name = line.name or next(fresh)

    @property
    def content(self) -> dict[str, list[Row]]:
        def spanning(run: DrawnRun, own: Line, start: Line, end: Line) -> Row:
            along, across = ("xy", "yx")[run.axis]
            return {f"{across}_from": own.name, f"{along}_from": start.name, f"{along}_to": end.name}

        return {
            "grid": [
                {
                    "axis": axis,
                    "name": each.name,
                    "position": round(each.position - lines[0].position, 3),
                    "line_kind": None if each.main else "secondary",
                }
                for axis, lines in zip("xy", self.lines, strict=True)
                for each in lines
            ],
            "sections": [{"name": name, "size": size} for name, size in sorted(self.sections.items())],
            "columns": [
                {"section": name, "x_from": x.name, "y_from": y.name, "angle": round(post.angle, 1) or None}
                for x, y, post, name in self.columns
            ],
            "beams": [
                {"section": name, "direction": "xy"[run.axis], **spanning(run, own, start, end)}
                for run, own, start, end, name in self.beams
            ],
            "walls": [
                {"thickness": 5 * round(200 * (each[0].width or 0.2)), **spanning(*each)}
                for each in self.walls
            ],
        }

    @property
    def notes(self) -> list[Problem]:
        notes = list(self.found.notes)
        for reason in dict.fromkeys(reason for reason, _ in self.left):
            points = [
                "({:.6g}; {:.6g})".format(*(at @ self.found.back)) for why, at in self.left if why == reason
            ]
            notes.append(problem(f"plan.{reason}", count=len(points), points=points[:_MOST_LISTED]))
        crossings = [len({id(each[axis]) for each in self.columns}) for axis in (0, 1)]
        if math.prod(crossings) > 4 * len(self.columns):
            notes.append(problem("plan.irregular", count=len(self.columns), x=crossings[0], y=crossings[1]))
        notes += [problem("plan.depths", names=sorted(self._assumed))] if self._assumed else []
        notes += [problem("plan.thickness")] if any(not run.width for run, *_ in self.walls) else []
        return notes + ([] if self.beams else [problem("plan.no_beams")])


def _stated_sizes(found: Survey) -> dict[str, tuple[int, ...]]:
    """From texts such as `B1 30/60` or `K2 = 400 × 600`. Under 150 both ways is in cm."""
    sizes = {}
    for text, _ in found.texts:
        if (mark := _MARK.fullmatch(text)) and (
            size := _SIZE.search(re.sub(r"(?<=\d)[.,](?=\d{3})", "", text), len(mark[1]))
        ):
            sides = int(size[1]), int(size[2])
            sizes[mark[1]] = tuple(each * (10 if max(sides) < 150 else 1) for each in sides)
    return sizes
