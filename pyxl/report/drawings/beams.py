"""The beams in cross-section and in long section."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from pyxl.project import geometry
from pyxl.report.drawings.member_types import (
    bar_notes,
    by_type,
    is_from_outside,
    located,
    stands_on,
    walls_at,
)
from pyxl.report.drawings.sketch import (
    SECTION_SCALE,
    concrete,
    cropped,
    dimensioned,
    leaders,
    marked,
    measured,
    sheets,
    stacked,
)
from pyxl.report.figures import Dimension, Drawing, Label, LabelKind, Pen, Point, Shape, View
from pyxl.report.members import pictures
from pyxl.report.views import rectangle
from pyxl.studies.members.beam_demands import FACES
from pyxl.studies.members.crossties import holding_bars, is_uneven
from pyxl.studies.rebar.bars import BentBar, hook_side
from pyxl.studies.rebar.beam_lines import Span
from pyxl.studies.rebar.beams import (
    BeamLine,
    Run,
    diagonal_path,
    diagonals,
    hoop_set,
    lap_spacing,
)
from pyxl.studies.rebar.schedule import Rebar
from pyxl.wording import Text, say

# How much of a column, and of the next span, is shown.
_STUB, _NEXT_SPAN = 130.0, 350.0
# In points on the page: the room of a long section, from bar to bar, and from one row of figures to the next.
_WIDTH, _DEPTH, _TIER, _ROW = 600.0, 52.0, 3.2, 10.5


def beam_drawings(rebar: Rebar) -> Iterator[Drawing]:
    groups, cover = rebar.members.of_kind("beam"), rebar.detailing.beam_cover
    spans = (
        (span.group, _LongSection(line, index, rebar))
        for line in rebar.lines
        for index, span in enumerate(line.spans)
    )
    types = list(by_type(rebar, groups, spans))
    cuts = [(title, zone, own) for title, own in types for zone in own[0].span.check.zones]
    sections, checks = [_section(*each) for each in cuts], [own[0].span.check for _, own in types]
    is_held = any(holding_bars(each, zone, face) for each in checks for zone in each.zones for face in FACES)
    notes = (
        say("drawing.cover", cover=cover),
        say("drawing.hooks"),
        *[say("drawing.holding_note")] * is_held,
        *[say("drawing.rings")] * any(_run_on(zone, own) for _, zone, own in cuts),
        *[say("drawing.uneven")] * any(map(is_uneven, checks)),
        *[say("drawing.surveyed")] * rebar.surveyed,
    )
    # Rows of six, where rows of four would take another sheet.
    across = 4 if math.ceil(len(sections) / 8) == math.ceil(len(sections) / 12) else 6
    for sheet in sheets("beam_schedule", sections, across, 2, *notes, largest_scale=SECTION_SCALE):
        # The chapter shows so few already, but for the bars that run on.
        yield replace(sheet, is_printed=len(sections) > 4 or say("drawing.rings") in notes)
    drawn = [(title, max(own, key=_LongSection.worth)) for title, own in types]
    views = [each.view(title) for title, each in drawn]
    own_notes = bar_notes(rebar, cover, "spans", *["supports_unknown"] * is_from_outside(groups))
    if any(each.confined_laps() for _, own in types for each in own):
        own_notes.append(say("drawing.lap_hoops"))
    if not rebar.surveyed and any(each.line.laps(each.span) for _, each in drawn):
        own_notes.append(say("drawing.laps_stacked"))
    if rebar.surveyed and any(each.span.special and each.line.laps(each.span) for _, each in drawn):
        own_notes.append(say("drawing.hoops_as_built"))
    own_notes += [say("drawing.run_on")] * any(each.line.run_on(each.span) for _, each in drawn)
    own_notes += [say("gussets.note.couplers")] * bool(rebar.members.with_gussets("beam"))
    yield from sheets("beam_lengthwise", views, 1, 2, *own_notes, largest_scale=1.15)


def _run_on(zone: str, spans: Sequence["_LongSection"]) -> list[str]:
    """The faces at which every span of a type has another zone's bars in this one."""
    return [face for face in FACES if all((zone, face) in each.line.run_on(each.span) for each in spans)]


def _section(title: Text, zone: str, spans: Sequence["_LongSection"]) -> View:
    """Its dimensions give its size, so the text under it is of the hoops over the laps."""
    named, check = say("members.placed", name=title, place=say(f"members.place.{zone}")), spans[0].span.check
    view, hoops = pictures.beam_section(check, zone, named, _run_on(zone, spans)), check.zones[zone].hoops
    lapped, under = next((each.span for each in spans if each.confined_laps()), None), []
    if lapped and zone == "midspan" and lap_spacing(lapped) < hoops.spacing:
        closer = say("drawing.over_laps", hoops=str(replace(hoops, spacing=lap_spacing(lapped))))
        under.append(replace(view.labels[0], text=closer))
    return dimensioned(replace(view, labels=[*under, *view.labels[1:]]))


@dataclass(frozen=True)
class _LongSection:
    """One span of a line, with x from its first face and y from its soffit."""

    line: BeamLine
    index: int
    rebar: Rebar

    @property
    def marks(self) -> Mapping[BentBar, int]:
        return self.rebar.marks["beam"]

    @property
    def span(self) -> Span:
        return self.line.spans[self.index]

    def _beyond(self, end: int) -> Span | None:
        at = self.index + 2 * end - 1
        return self.line.spans[at] if 0 <= at < len(self.line.spans) else None

    def confined_laps(self) -> list[tuple[str, float, float]]:
        return self.line.laps(self.span) if self.span.special and not self.line.surveyed else []

    def _wall_beyond(self, end: int) -> bool:
        """Whether a wall goes on in the beam's line behind the column at that end."""
        member = self.span.member
        if not member.points or self._beyond(end) or self.span.supports[end].kind != "column":
            return False
        walls = walls_at(self.rebar.building, member.storey, member.ends[end])
        way = geometry.direction(member.ends)
        return any(abs(geometry.cross(geometry.direction(each), way)) < 0.1 for each in walls)

    def worth(self) -> tuple[object, ...]:
        """A whole girder with gussets; then one with the tables' bars and hoops; then with laps and an
        end."""
        laps = len({face for face, *_ in self.line.laps(self.span)})
        ends = None in (self._beyond(0), self._beyond(1))
        span = self.span
        # Laps close the hoops up, and may leave none at the spacing that the tables give.
        as_tabled = any(
            each.hoops == span.check.zones["midspan"].hoops
            and each.end - each.start >= 2 * each.hoops.spacing
            for each in self.line.stretches(span)
        )
        first = not span.member.girder, span.gusset > 0, -len(self.line.run_on(span)), as_tabled
        return *first, bool(laps), ends, laps, span.clear

    def _window(self) -> tuple[float, float]:
        reaches = [
            each.width
            + (_NEXT_SPAN if self._beyond(end) or self._wall_beyond(end) else _STUB * (each.kind == "wall"))
            for end, each in enumerate(self.span.supports)
        ]
        if self.span.check.has_diagonals:
            reaches = [max(each, diagonal_path(self.span)[2] + 100) for each in reaches]
        return -reaches[0], self.span.clear + reaches[1]

    @property
    def _point(self) -> float:
        """The mm that a point on the page is to hold."""
        west, east = self._window()
        return max((east - west) / _WIDTH, self.span.check.shape.depth / _DEPTH, 7.0)

    @property
    def _overshoot(self) -> float:
        """How far a coupling beam's diagonals pass its top and its soffit, inside the walls."""
        if not self.span.check.has_diagonals:
            return 0.0
        inset, slope, embedded = diagonal_path(self.span)
        return max(embedded * math.sin(slope) - inset + 50, 0.0)

    @property
    def _stub(self) -> float:
        """How much of a column is shown above and below: little enough to clear the dimensions."""
        return max(min(_STUB, 9 * self._point), self._overshoot)

    def _concrete(self) -> list[Shape]:
        span, depth, (west, east) = self.span, self.span.check.shape.depth, self._window()
        parts, limits = [rectangle(0, 0, span.clear, depth)], [west - 1, east + 1]
        stub, faces = self._stub, list[Shape]()
        for end, support in enumerate(span.supports):
            face, sign, other = end * span.clear, 2 * end - 1, self._beyond(end)
            back, goes_on = face + sign * support.width, (west - 50, east + 50)[end]
            if other:
                parts.append(rectangle(back, depth - other.check.shape.depth, goes_on, depth))
            in_wall = support.kind == "wall" or self._wall_beyond(end)
            if other or in_wall:
                limits[end] = (west, east)[end]
            if support.kind == "beam":
                girder = rectangle(face, depth - support.depth, back, depth)
                parts.append(rectangle(face, 0, back, depth))
                faces.append(Shape(Pen.KEPT, girder, True))
            elif support.width:
                top = depth + 2 * stub * stands_on(self.rebar.building, span.member, end)
                parts.append(rectangle(face, -2 * stub, goes_on if in_wall else back, top))
            if self._wall_beyond(end):
                faces.append(Shape(Pen.HIDDEN, [(back, -stub), (back, depth)]))
        return [*cropped(concrete(*parts), limits[0], -stub, limits[1], depth + stub), *faces]

    def _supports(self) -> Iterator[Label]:
        """The names of those that are no columns, under them."""
        span, stub = self.span, self._stub
        for end, support in enumerate(span.supports):
            middle = end * span.clear + (2 * end - 1) * support.width / 2
            if support.kind == "beam":
                at = middle, min(span.check.shape.depth - support.depth, 0.0)
                yield Label(say("drawing.girder"), at, LabelKind.VALUE, (2 * end - 1, -1))
            elif self._wall_beyond(end) or (support.kind == "wall" and span.member.points):
                yield Label(
                    say("drawing.wall"), (self._window()[end], -stub), LabelKind.VALUE, (1 - 2 * end, -1)
                )

    def _runs(self, face: str) -> list[tuple[Run, float, float, int]]:
        """Those that enter the span, the longest first: each with its ends in this view, and its tier."""
        span = self.span
        own = [
            (each, each.start - span.start, each.end - span.start)
            for each in self.line.runs
            if each.face == face and each.start < span.end and each.end > span.start
        ]
        own.sort(key=lambda each: -self.line.runs[each[0]] * (min(each[2], span.clear) - max(each[1], 0)))
        # Bars that end close together would read as one on the same tier.
        tiers = stacked((start - 5 * self._point, end + 5 * self._point) for _, start, end in own)
        return [(*each, tier) for each, tier in zip(own, tiers, strict=True)]

    def _face(self, face: str) -> tuple[list[Shape], list[tuple[Text, Point]], list[Dimension]]:
        span, depth, (west, east), point = self.span, self.span.check.shape.depth, self._window(), self._point
        inward, edge = (-1, depth) if face == "top" else (1, 0.0)
        shapes, notes, hooks = [], list[tuple[Text, Point]](), dict[int, Dimension]()
        for run, start, end, tier in self._runs(face):
            y = edge + inward * (span.check.layers[span.zones[1]][face][0].inset + tier * _TIER * point)
            # Hooks that lie side by side are drawn one inside the other.
            nested, tips = (2 * tier + (face == "bottom")) * _TIER * point * 0.6, []
            for side, x, sign in ((0, start, 1), (1, end, -1)):
                if not west <= x <= east:
                    tips.append([(min(max(x, west), east), y)])
                elif run.hooks[side]:
                    tail = min(hook_side(run.size), depth - abs(y - edge) - span.check.detailing.beam_cover)
                    tips.append([(x + sign * nested, y + inward * tail), (x + sign * nested, y)])
                    clear = abs((west, east)[side] - x) + (7 + 7 * side) * point
                    text = measured("hook", hook_side(run.size))
                    hooks.setdefault(
                        side, Dimension((x, y + inward * tail), (x, y), -inward * sign * clear, text)
                    )
                else:
                    tips.append([(x - sign * 2 * point, y + inward * 2 * point), (x, y)])
            shapes.append(Shape(Pen.REBAR, [*tips[0], *tips[1][::-1]]))
            low, high = max(start, 0.0), min(end, span.clear)
            text = marked(f"{self.line.runs[run]}{run.size}", self.marks, run.bar)
            notes.append((text, (low + (high - low) * (0.42 + 0.14 * (tier % 3)), y)))
        return shapes, notes, list(hooks.values())

    def _lengths(self, face: str) -> list[tuple[float, float, Text | None]]:
        """The laps, how far from a face each bar stops, and how far into its support a hook lies."""
        span, found = self.span, dict[tuple[float, float], Text | None]()
        west, east = self._window()
        laps = [each[1:] for each in self.line.laps(span) if each[0] == face]
        for start, end in laps:
            found[start, end] = measured("lap", end - start)
            found[(0, start) if start < span.clear - end else (end, span.clear)] = None
        lapped = {round(x) for each in laps for x in each}
        for run, *ends, _ in self._runs(face):
            for x, hooked in zip(ends, run.hooks, strict=True):
                nearer = 0.0 if x < span.clear / 2 else span.clear
                is_cut = 0 < x < span.clear and not hooked and round(x) not in lapped
                is_held = hooked and face == "top" and (west < x < 0 or span.clear < x < east)
                if is_cut or is_held:
                    found.setdefault((min(x, nearer), max(x, nearer)), None)
        return [(start, end, text) for (start, end), text in found.items() if end - start > 1]

    def _inner_bars(self) -> tuple[list[Shape], list[tuple[Text, Point]]]:
        span, depth, bars = self.span, self.span.check.shape.depth, self.span.check.bars
        shapes, notes = [], list[tuple[Text, Point]]()
        if bars.side and (run := self.line.side_run(self.index)):
            rows, (west, east) = bars.side.count // 2, self._window()
            levels = [depth * (k + 1) / (rows + 1) for k in range(rows)]
            left, right = max(run.start - span.start, west), min(run.end - span.start, east)
            # The hooks lie level in the support. They are drawn turned down, inside the main bars' own.
            inside, tail = (
                3 * _TIER * self._point,
                min(hook_side(run.size), 0.6 * levels[0]) if levels else 0.0,
            )
            left, right = left + inside * run.hooks[0], right - inside * run.hooks[1]
            for y in levels:
                first, last = (
                    [(x, y - tail)] * hooked for x, hooked in zip((left, right), run.hooks, strict=True)
                )
                shapes.append(Shape(Pen.TOP_BAR, [*first, (left, y), (right, y), *last]))
            text = marked(str(bars.side), self.marks, *(each.bar for each in self.line.side_bars(self.index)))
            notes += [(say("drawing.side", bars=text), (0.3 * span.clear, y)) for y in levels[-1:]]
        for batch in diagonals(span):
            inset, _, embedded = diagonal_path(span)
            rise = depth - 2 * inset
            more = embedded / (span.clear**2 + rise**2) ** 0.5
            for y, sign in ((inset, 1), (depth - inset, -1)):
                ends = [(span.clear * at, y + sign * rise * at) for at in (-more, 1 + more)]
                shapes.append(Shape(Pen.REBAR, ends))
            text = marked(say("drawing.diagonals", bars=str(bars.diagonal)), self.marks, batch.bar)
            notes.append((text, (0.7 * span.clear, inset + 0.7 * rise)))
        return shapes, notes

    def view(self, title: Text) -> View:
        span, depth, point = self.span, self.span.check.shape.depth, self._point
        cover, (inner, more) = span.check.detailing.beam_cover, self._inner_bars()
        shapes = [*self._concrete(), *inner]
        shapes += [Shape(Pen.TIE, [(x, cover), (x, depth - cover)]) for x, _ in self.line.hoops(span)]
        labels, dimensions, rows = list[Label](), list[Dimension](), 0
        for face, sign, y in zip(FACES, (1, -1), (depth + self._overshoot, -self._overshoot), strict=True):
            bars, notes, hooks = self._face(face)
            shapes += bars
            labels += leaders([*notes, *more * (sign > 0)], y, (0, sign))
            lengths, first = self._lengths(face), 18 if sign > 0 else 25
            tiers = stacked(each[:2] for each in lengths)
            rows = max(tiers, default=-1) + 1
            dimensions += hooks * (face == "top") + [
                Dimension((start, y), (end, y), sign * (first + tier * _ROW) * point, text)
                for (start, end, text), tier in zip(lengths, tiers, strict=True)
            ]
        below = -(25 + rows * _ROW) * point - self._overshoot
        for each in self.line.stretches(span):
            hoops = marked(str(each.hoops), self.marks, *(bar for bar, _ in hoop_set(span, each.hoops)))
            own = span.check.zones[span.zones[0 if each.start == 0 else 2 if each.end == span.clear else 1]]
            if each.hoops != own.hoops and any(
                a < each.end and each.start < b for _, a, b in self.confined_laps()
            ):
                hoops = say("drawing.for_lap", hoops=hoops)
            dimensions.append(Dimension((each.start, 0), (each.end, 0), below))
            # The label of a short stretch drops a line, to clear its neighbours'.
            at, lower = (((each.start + each.end) / 2, below - k * 9 * point) for k in (0, 1))
            labels.append(Label(hoops, at, LabelKind.VALUE, (0, -1), elsewhere=((lower, (0, -1)),)))
        labels += self._supports()
        if not any(each.upright for each in dimensions):
            west = self._window()[0]
            dimensions.append(Dimension((west, 0), (west, depth), 9 * point))
        named = say(
            "drawing.long_title",
            name=title,
            size=f"{span.check.shape.width:g} × {depth:g}",
            clear=f"{span.clear:.0f}",
        )
        return View(located(named, span.member, self.rebar), shapes, labels, dimensions, zoom=1 / point)
