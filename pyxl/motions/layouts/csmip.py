"""The Volume 1 (uncorrected) and Volume 2 (corrected) files of California's CSMIP, old and new."""

import re
from itertools import pairwise

import numpy as np

from pyxl.calc import Array
from pyxl.motions.layouts.block import read_block
from pyxl.motions.layouts.channel import Channel
from pyxl.motions.layouts.header import clipped, damaged, not_acceleration, step_of_rate
from pyxl.motions.layouts.margins import Lines, check_trailer
from pyxl.motions.layouts.numbers import NUMBER, number, parse_rows
from pyxl.motions.layouts.times import first_uneven, mean_step
from pyxl.motions.units import unit_named
from pyxl.wording.problems import InputError, problem

_CORRECTED = re.compile(
    rf"\s*+(\d{{1,9}}) +points of accel data equally spaced at\s++({NUMBER}) +sec"
    r"\W++(?:in|units:)\s*+([\w/^*]+)"
)
_UNCORRECTED = re.compile(
    rf"\s*+(\d{{1,9}}) +accelerogram points at +({NUMBER}) +pts/sec in units of +([\w/^*]+)"
)
_END = re.compile(r"\s*+(?:\d++ +points of (?:veloc|displ) data|/&|-++ *end of data)")
_MOST_CHANNELS, _LONGEST_HEADER = 200, 60
# Seconds. The digitiser took some 200 points a second.
_RESAMPLED_STEP, _LONGEST_RECORD = 0.005, 2000.0


def read_csmip(lines: list[str], file: str) -> list[Channel]:
    opening = lines[0][:200].lower()
    if re.match(r"response (?:and fourier amplitude )?spectra.*chan", opening):
        raise not_acceleration(file, "spectrum")
    kind = re.match(r"(?:un)?corrected accelerogram", opening)
    if not (kind and re.search(r"chan\s*+\d+:", "\n".join(clipped(lines[:10])).lower())):
        return []
    starts = [at for at, line in enumerate(lines) if line[: kind.end()].lower() == kind[0]]
    if len(starts) > _MOST_CHANNELS:
        raise damaged(file)
    return [_channel(lines, range(*ends), file) for ends in pairwise([*starts, len(lines)])]


def _channel(lines: list[str], span: range, file: str) -> Channel:
    top = clipped([lines[at] for at in span[:_LONGEST_HEADER]])
    label = re.search(r"chan\s*+\d+:\s*+([-\w]+)", "\n".join(top), re.IGNORECASE)
    place = next((at for at, line in enumerate(top[:-1]) if re.match(r"station (?:no|id)", line.lower())), 5)
    if not label or len(top) <= place + 1:
        raise damaged(file)
    values, dt, unit = _even(lines, span, top, file) or _timed(lines, span, top, file)
    station = top[place + 1][:40].strip()
    recording = " ".join(f"{top[place - 2][:40]} {top[place - 1][:30]} {station}".split())
    return Channel(values, dt, unit, label[1], f"{station}, {label[1]}", recording, station)


def _acceleration(lines: list[str], span: range, count: int, field_width: int, file: str) -> Array:
    """The values up to the velocities or the channel's closing line, after which no number may come."""
    ends = [at for at in span if _END.match(lines[at][:200].lower())]
    values = read_block(lines, range(span.start, ends[0] if ends else span.stop), count, file, field_width)
    if ends and "points of" not in lines[ends[-1]].lower():
        rows = [None] * ends[-1] + parse_rows(lines[ends[-1] : span.stop])
        check_trailer(Lines(file, lines, rows), ends[-1], span.stop, 8)
    return values


def _even(
    lines: list[str], span: range, top: list[str], file: str
) -> tuple[Array, float | None, str | None] | None:
    """A line that gives the count, the step and the unit stands above the values."""
    for at, line in enumerate(map(str.lower, top)):
        if found := _CORRECTED.match(line) or _UNCORRECTED.match(line):
            dt = number(found[2]) if found.re is _CORRECTED else step_of_rate(number(found[2]))
            field = re.search(r"\(\d+[fe]([1-9]\d?)", line)
            values = _acceleration(lines, span[at + 1 :], int(found[1]), int(field[1]) if field else 10, file)
            return values, dt, unit_named(found[3])
    return None


def _timed(lines: list[str], span: range, top: list[str], file: str) -> tuple[Array, float, str | None]:
    """Old Volume 1: 13 lines of text, 7 of integers and 7 of reals, then pairs of time and value."""
    header = "\n".join(top[:13]).lower()
    count = re.search(r"no\. of points\s*+=\s*+(\d{1,9})", header)
    unit = re.search(r"units of uncor\w* \w+ are sec\w* and ([\w/]+)", header)
    if not (count and unit and int(count[1]) > 1):
        raise damaged(file)
    pairs = _acceleration(lines, span[27:], 2 * int(count[1]), 7, file)
    times, values = pairs[::2], pairs[1::2]
    if not 0 < times[-1] - times[0] < _LONGEST_RECORD or np.diff(times).min() < 0:
        time = float(times[np.diff(times).argmin()])
        raise InputError([problem("motions.times_fall", file=file, time=time)])
    if first_uneven(times) is None:
        return values, mean_step(times), unit_named(unit[1])
    # Film was digitised at uneven times, with straight lines meant between them.
    even = times[0] + _RESAMPLED_STEP * np.arange(int((times[-1] - times[0]) / _RESAMPLED_STEP + 1e-6) + 1)
    return np.interp(even, times, values), _RESAMPLED_STEP, unit_named(unit[1])
