"""miniSEED 2, in which BMKG and the other seismic networks keep their recordings."""

import re
import struct
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime, timedelta
from itertools import pairwise

import numpy as np

from pyxl.calc import Array
from pyxl.motions.layouts.trace import CountTrace
from pyxl.wording.problems import InputError, problem

_OPENING = re.compile(rb"[\d \0]{6}[DRQM][ \0]")
_PLAIN_TYPES = {1: "i2", 3: "i4", 4: "f4", 5: "f8"}
_STEIM_1, _STEIM_2 = 10, 11
# By a word's two-bit code, and in Steim 2 by its own top two bits: how many differences, of how many bits.
_PACKINGS: dict[int, dict[tuple[int, int | None], tuple[int, int]]] = {
    _STEIM_1: {(1, None): (4, 8), (2, None): (2, 16), (3, None): (1, 32)},
    _STEIM_2: {
        (1, None): (4, 8),
        (2, 1): (1, 30),
        (2, 2): (2, 15),
        (2, 3): (3, 10),
        (3, 0): (5, 6),
        (3, 1): (6, 5),
        (3, 2): (7, 4),
    },
}
_MOST_SAMPLES = 3_000_000


@dataclass(frozen=True, eq=False)
class _Record:
    code: tuple[str, ...]
    start: datetime
    dt: float
    values: Array


def is_miniseed(data: bytes) -> bool:
    return bool(_OPENING.match(data)) and b"\0" in data[20:64]


def read_miniseed(data: bytes, file: str) -> list[CountTrace]:
    channels: dict[tuple[str, ...], list[_Record]] = defaultdict(list)
    try:
        for record in _records(data, file):
            channels[record.code].append(record)
    except (ValueError, OverflowError, struct.error):
        raise InputError([problem("motions.damaged", file=file, format="miniSEED")]) from None
    return [_joined(sorted(records, key=lambda each: each.start), file) for records in channels.values()]


def _joined(records: list[_Record], file: str) -> CountTrace:
    first = records[0]
    for one, other in pairwise(records):
        slip = (other.start - one.start).total_seconds() - len(one.values) * one.dt
        if abs(slip) > one.dt / 2 or abs(other.dt / first.dt - 1) > 1e-4:
            time = (one.start - first.start).total_seconds() + len(one.values) * one.dt
            raise InputError([problem("motions.gap", file=file, channel=first.code[-1], time=time)])
    network, station, location, channel = first.code
    values = np.concatenate([each.values for each in records])
    return CountTrace(values, first.dt, network, station, location, channel, first.start)


def _records(data: bytes, file: str) -> Iterator[_Record]:
    at = samples = 0
    while at < len(data):
        if not _OPENING.match(data, at):
            raise ValueError("not a record")
        order = ">" if _is_dated(*struct.unpack_from(">HH", data, at + 20)) else "<"
        year, day, hour, minute, second, ticks, count, factor, multiplier = struct.unpack_from(
            f"{order}HHBBBxHHhh", data, at + 20
        )
        activity, correction, offset, first = struct.unpack_from(f"{order}BxxxiHH", data, at + 36)
        blockettes = dict(_blockettes(data, at, first, order))
        if 1000 not in blockettes:
            raise ValueError("no encoding")
        encoding, big_endian, power = struct.unpack_from("BBB", data, blockettes[1000])
        if not 7 <= power <= 20 or at + 2**power > len(data):
            raise ValueError("cut short")
        # A channel of log messages has no rate.
        if count and factor and multiplier:
            rate = (factor if factor > 0 else -1 / factor) * (
                multiplier if multiplier > 0 else -1 / multiplier
            )
            if 100 in blockettes:
                rate = struct.unpack_from(f"{order}f", data, blockettes[100])[0]
            if encoding not in (*_PLAIN_TYPES, *_PACKINGS):
                raise InputError(
                    [problem("motions.other_format", file=file, format=f"miniSEED ({encoding})")]
                )
            if not 0 < rate < 1e9:
                raise ValueError("no rate")
            if (samples := samples + count) > _MOST_SAMPLES:
                raise InputError([problem("motions.too_long", file=file, most=_MOST_SAMPLES)])
            seconds = second + (ticks + (0 if activity & 2 else correction)) / 10_000
            start = datetime(year, 1, 1) + timedelta(day - 1, seconds, hours=hour, minutes=minute)
            name = data[at + 8 : at + 20].decode("ascii", "replace").replace("\0", " ")
            code = tuple(each.strip() for each in (name[10:], name[:5], name[5:7], name[7:10]))
            values = _samples(data[at + offset : at + 2**power], encoding, ">" if big_endian else "<", count)
            yield _Record(code, start, 1 / rate, values)
        at += 2**power


def _is_dated(year: int, day: int) -> bool:
    return 1900 <= year <= 2100 and 1 <= day <= 366


def _blockettes(data: bytes, record: int, place: int, order: str) -> Iterator[tuple[int, int]]:
    """Each one's type, and where its contents begin."""
    for _ in range(20):
        if not place:
            return
        kind, following = struct.unpack_from(f"{order}HH", data, record + place)
        yield kind, record + place + 4
        place = following


def _samples(packed: bytes, encoding: int, order: str, count: int) -> Array:
    if encoding in _PLAIN_TYPES:
        with np.errstate(invalid="ignore"):
            return np.frombuffer(packed, order + _PLAIN_TYPES[encoding], count).astype(float)
    # Frames of 16 words hold differences. The first word of each has a code for every word.
    frames = np.frombuffer(packed, f"{order}u4", len(packed) // 64 * 16).astype(np.int64).reshape(-1, 16)
    first, last = struct.unpack_from(f"{order}ii", packed, 4)
    words, codes = frames.ravel(), (frames[:, :1] >> np.arange(30, -1, -2) & 3).ravel()
    differences, used = np.zeros((len(words), 7), np.int64), np.zeros((len(words), 7), bool)
    for (code, top), (many, bits) in _PACKINGS[encoding].items():
        chosen = (codes == code) & (True if top is None else words >> 30 == top)
        # Whole bytes keep their order in the file, whichever way the words are stored.
        shifts = bits * np.arange(many)[:: 1 if order == "<" and bits % 8 == 0 else -1]
        fields = words[chosen, None] >> shifts & (2**bits - 1)
        differences[chosen, :many] = fields - (fields >> (bits - 1) << bits)
        used[chosen, :many] = True
    values = first + np.cumsum([0, *differences[used][1:count]])
    if len(values) != count or values[-1] != last:
        raise ValueError("the differences do not add up to the last value")
    return values.astype(float)
