"""The bars of a line of beams: where each begins, ends and is lapped, and the hoops (9.7, 18.6)."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise

from pyxl.codes.sni2847.frames import PROBABLE_STRESS
from pyxl.project.reinforcement import Size, Spaced
from pyxl.studies.members.beam_demands import FACES
from pyxl.studies.members.beam_hooks import cover_behind
from pyxl.studies.members.coupling_beams import diagonal_inset
from pyxl.studies.members.crossties import holding_bars
from pyxl.studies.members.design_model import NO_COLUMN
from pyxl.studies.rebar.bars import (
    FIRST_BAR,
    STOCK_LENGTH,
    Batch,
    BentBar,
    Form,
    anchorage,
    from_stock,
    lap_for,
    main_bar,
    rounded_up,
    tie,
)
from pyxl.studies.rebar.beam_lines import Span, would_meet
from pyxl.studies.rebar.hoops import Stretch, overlaid, stations

# Hoops over a lap in a special frame (18.6.3.3).
_LAP_SPACING = 100.0


@dataclass(frozen=True)
class Run:
    """A straight length of bar along the line. `lap` is how far its start lies beside the bar before it."""

    face: str
    size: Size
    start: float
    end: float
    hooks: tuple[bool, bool] = (False, False)
    lap: float = 0.0

    @property
    def bar(self) -> BentBar:
        return main_bar(self.size, self.end - self.start, sum(self.hooks))


def _counts(span: Span, face: str) -> dict[Size, list[int]]:
    """By size, how many bars lie at the left, in the middle and at the right."""
    found: dict[Size, list[int]] = defaultdict(lambda: [0, 0, 0])
    for place, zone in enumerate(span.zones):
        for layer in span.check.layers[zone][face]:
            found[layer.bars.size][place] += layer.bars.count
    return found


def _needed(span: Span, face: str, zones: Sequence[bool], surveyed: bool) -> Iterator[tuple[float, float]]:
    """Where a bar must lie that those of the three zones count on. Infinite: on into the support."""
    left, middle, right = zones
    # Bars that `cut_offs` does not let stop run from support to support.
    reach, gap = (span.stops.top, None) if face == "top" else (None, span.stops.bottom)
    if middle:
        # A standing beam has only the bars that were typed for each zone, so there they must stop.
        gap = max(gap or 0.0, rounded_up(span.clear / 8)) if surveyed else gap
        yield (
            span.start + gap if gap and not left else -math.inf,
            span.end - gap if gap and not right else math.inf,
        )
        return
    if face == "bottom":
        beyond = max(span.check.shape.depth, span.clear / 16)
        reach = rounded_up(max(span.clear / 4 + beyond, span.gusset + span.anchorages[face]))
    if (
        not reach
        or span.member.girder
        or (2 * reach >= span.clear if surveyed else would_meet(reach, span.clear))
    ):
        if not surveyed:
            yield from [(-math.inf, math.inf)] * (left or right)
            return
        reach = rounded_up(3 * span.clear / 8, 10)
    yield from [(-math.inf, span.start + reach)] * left + [(span.end - reach, math.inf)] * right


@dataclass(frozen=True, eq=False)
class BeamLine:
    """As `surveyed`, each zone has the bars and hoops that were typed for it, and no more."""

    spans: Sequence[Span]
    surveyed: bool = False

    def _anchored(self, index: int, end: int, face: str, length: float = 0.0) -> tuple[float, bool]:
        """Where a bar ends past one face of a span, and whether it is hooked there.

        `length` develops it, if it is not one of that face's main bars.
        """
        span, sign = self.spans[index], 1 if end else -1
        at, support, beyond = (span.start, span.end)[end], span.supports[end], index + sign
        other = self.spans[beyond] if 0 <= beyond < len(self.spans) else None
        stays = self.surveyed and not length and support.kind != "none"
        if other and not stays and (face == "top" or other.check.shape.depth >= span.check.shape.depth):
            gap = support.inside + other.supports[1 - end].inside
            # What lies outside a joint's core counts for less (18.8.5.4).
            outside = max((length or span.anchorages[face]) - gap, 0.0) * (1.6 if span.special else 1.0)
            if outside < other.clear - span.check.detailing.beam_cover:
                return at + sign * rounded_up(gap + outside), False
        detailing, hoop = span.check.detailing, span.check.bars.support.hoops.size.diameter
        in_column = span.check.demands.columns[span.row, end, 0] < NO_COLUMN
        is_across = support.kind in ("column", "beam")
        cover = cover_behind(detailing, hoop, in_column) if is_across else detailing.beam_cover
        return at + sign * (support.width - cover), True

    def _unspliced(self, face: str) -> Iterator[Run]:
        """The first bar of a size runs on into the first of the next span, the second into the second."""
        slots: dict[tuple[Size, int], list[tuple[int, float, float]]] = defaultdict(list)
        for index, span in enumerate(self.spans):
            for size, counts in _counts(span, face).items():
                for slot in range(max(counts)):
                    zones = [slot < each for each in counts]
                    slots[size, slot] += [
                        (index, *each) for each in _needed(span, face, zones, self.surveyed)
                    ]
        for (size, _), parts in slots.items():
            joined = [[parts[0]]]
            for (before, _, end), part in pairwise(parts):
                level = (
                    face == "top" or len({self.spans[k].check.shape.depth for k in (before, part[0])}) == 1
                )
                if level and part[0] == before + 1 and end == -part[1] == math.inf:
                    joined[-1].append(part)
                else:
                    joined.append([part])
            for own in joined:
                (first, start, _), (last, _, end) = own[0], own[-1]
                head = self._anchored(first, 0, face) if math.isinf(start) else (start, False)
                tail = self._anchored(last, 1, face) if math.isinf(end) else (end, False)
                yield Run(face, size, head[0], tail[0], (head[1], tail[1]))

    def _lap_places(self, face: str) -> Iterator[tuple[float, float]]:
        """Top bars at midspan; bottom bars by a support, but 2h clear of a special frame's hinges."""
        for span in self.spans:
            lap, gusset = span.laps[face], rounded_up(span.gusset)
            clear = gusset + 2 * span.check.shape.depth * (span.special or gusset > 0)
            if lap > span.clear - 2 * clear or any(each.kind == "none" for each in span.supports):
                continue
            middle = span.start + 50 * math.floor((span.clear - lap) / 100)
            starts = [middle] if face == "top" else [span.start + clear, span.end - clear - lap]
            yield from ((start, start + lap) for start in starts)

    def _spliced(self, run: Run, places: Sequence[tuple[float, float]]) -> Iterator[Run]:
        """Each piece as long as the stock allows. With no place for a lap it stays longer, for couplers."""
        while run.bar.cut_length > STOCK_LENGTH:
            pieces = [
                (replace(run, end=end, hooks=(run.hooks[0], False)), start)
                for start, end in places
                if run.start + run.lap < start and end < run.end
            ]
            if not pieces:
                break
            fitting = [each for each in pieces if each[0].bar.cut_length <= STOCK_LENGTH]
            piece, start = fitting[-1] if fitting else pieces[0]
            yield piece
            run = replace(run, start=start, hooks=(False, run.hooks[1]), lap=piece.end - start)
        yield run

    @cached_property
    def runs(self) -> Counter[Run]:
        found = Counter[Run]()
        for face in FACES:
            places = list(self._lap_places(face))
            for run, count in Counter(self._unspliced(face)).items():
                found.update(dict.fromkeys(self._spliced(run, places), count))
        return found

    def laps(self, span: Span) -> list[tuple[str, float, float]]:
        """Each with its face, from the span's first face."""
        own = (each for each in self.runs if each.lap and span.start <= each.start < span.end)
        return sorted({(e.face, e.start - span.start, e.start + e.lap - span.start) for e in own})

    def run_on(self, span: Span) -> dict[tuple[str, str], int]:
        """By zone and face, how many bars of the span's other zones lie there too, since they cannot stop."""
        places = span.start + FIRST_BAR, (span.start + span.end) / 2, span.end - FIRST_BAR
        found = dict[tuple[str, str], int]()
        for face in FACES:
            for counts in _counts(span, face).values():
                for zones in ([slot < each for each in counts] for slot in range(min(counts), max(counts))):
                    reaches = list(_needed(span, face, zones, self.surveyed))
                    # Two ends of one name have the same bars, and are counted once.
                    for zone in {
                        zone
                        for zone, at, is_own in zip(span.zones, places, zones, strict=True)
                        if not is_own and any(start < at < end for start, end in reaches)
                    }:
                        found[zone, face] = found.get((zone, face), 0) + 1
        return found

    def stretches(self, span: Span) -> list[Stretch]:
        check, clear = span.check, span.clear
        left, middle, right = (check.zones[zone].hoops for zone in span.zones)
        reach = max(float(check.demands.span[span.row]) / 4, check.bars.hoop_length or 0.0)
        reach = min(rounded_up(reach), clear / 2)
        closer = [Stretch(0, reach, left), Stretch(clear - reach, clear, right)]
        if span.special and not self.surveyed and (laps := self.laps(span)):
            most = lap_spacing(span)
            for _, start, end in laps:
                under = [
                    middle,
                    *(each.hoops for each in closer[:2] if each.start < end and start < each.end),
                ]
                spacing = min(most, *(each.spacing for each in under))
                closer.append(Stretch(start, end, replace(max(under, key=lambda e: e.area), spacing=spacing)))
        return overlaid(clear, middle, closer)

    def hoops(self, span: Span) -> list[tuple[float, Spaced]]:
        return stations(self.stretches(span), FIRST_BAR, span.clear - FIRST_BAR)

    def side_run(self, index: int) -> Run | None:
        """A span's side bars may carry torsion, so they are developed beyond both faces (9.7.5.4)."""
        span = self.spans[index]
        if not (side := span.check.bars.side):
            return None
        length = _anchorage(span, side.size, top=True)
        head, tail = (self._anchored(index, end, "bottom", length) for end in (0, 1))
        return Run("side", side.size, head[0], tail[0], (head[1], tail[1]))

    def side_bars(self, index: int) -> Iterator[Batch]:
        span, run = self.spans[index], self.side_run(index)
        if run and (side := span.check.bars.side):
            lap = lap_for(_anchorage(span, run.size, top=True))
            yield from from_stock(run.size, run.end - run.start, side.count, lap, sum(run.hooks))

    def batches(self) -> Iterator[tuple[Span, Batch]]:
        """A main bar goes with the span that holds its middle."""
        for run, count in self.runs.items():
            middle = (run.start + run.end) / 2
            span = min(self.spans, key=lambda each: max(each.start - middle, middle - each.end))
            yield span, Batch(run.bar, count, run.lap)
        for index, span in enumerate(self.spans):
            for hoops, count in Counter(each for _, each in self.hoops(span)).items():
                yield from ((span, Batch(bar, count * each)) for bar, each in hoop_set(span, hoops))
            yield from ((span, each) for each in (*self.side_bars(index), *_holders(span), *diagonals(span)))


def lap_spacing(span: Span) -> float:
    """The widest that a special frame allows over a lap, in the steps of 25 mm that are set out on site."""
    quarter = min(span.check.depth(zone).value for zone in span.zones) / 4
    step = 25 if quarter >= 75 else 5
    return float(min(_LAP_SPACING, step * math.floor(quarter / step)))


def hoop_set(span: Span, hoops: Spaced) -> list[tuple[BentBar, int]]:
    check = span.check
    width, depth = (each - 2 * check.detailing.beam_cover for each in (check.shape.width, check.shape.depth))
    found = [
        (tie(hoops.size, Form.HOOP, width, depth), 1),
        (tie(hoops.size, Form.CROSSTIE, depth), hoops.count - 2),
        (tie(hoops.size, Form.CROSSTIE, width), check.level_crossties),
    ]
    return [(bar, count) for bar, count in found if count > 0]


def _anchorage(span: Span, size: Size, stress: float = 1.0, top: bool = False) -> float:
    check = span.check
    cover = check.detailing.beam_cover + size.diameter / 2
    return anchorage(size, check.shape.fc, stress * check.detailing.fy(size), cover, top)


def _holders(span: Span) -> Iterator[Batch]:
    """What the crossties hook where they find no main bar. They run from face to face."""
    size = max((span.check.zones[zone].hoops.size for zone in span.zones), key=lambda each: each.diameter)
    if count := sum(max(holding_bars(span.check, zone, face) for zone in span.zones) for face in FACES):
        yield from from_stock(size, span.clear, count, lap_for(_anchorage(span, size)))


def diagonal_path(span: Span) -> tuple[float, float, float]:
    """A coupling beam's diagonal: its inset at the face, its slope, and its length in each wall."""
    diagonal = span.check.bars.diagonal
    assert diagonal
    inset = diagonal_inset(span.check, diagonal)
    slope = math.atan2(span.check.shape.depth - 2 * inset, span.clear)
    return inset, slope, rounded_up(_anchorage(span, diagonal.size, PROBABLE_STRESS))


def diagonals(span: Span) -> Iterator[Batch]:
    if (diagonal := span.check.bars.diagonal) and span.check.has_diagonals:
        _, slope, embedded = diagonal_path(span)
        yield Batch(main_bar(diagonal.size, span.clear / math.cos(slope) + 2 * embedded), 2 * diagonal.count)
