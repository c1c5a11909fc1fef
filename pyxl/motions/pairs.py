"""Finds the two horizontal components of each record, and puts two components on one time axis."""

import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import count
from pathlib import Path

import numpy as np

from pyxl.motions.directions import azimuth, rank, split_name
from pyxl.motions.layouts.header import quantity_by_suffix
from pyxl.motions.motion import Motion
from pyxl.motions.read import channels_in, is_companion
from pyxl.motions.sources import base_name, is_archive, members
from pyxl.wording.problems import InputError, Problem, problem

_SKEW_DEGREES = 5


@dataclass(frozen=True)
class FoundComponent:
    path: Path
    channel: str | None = None


@dataclass(frozen=True)
class FoundPair:
    name: str
    x: FoundComponent
    y: FoundComponent


@dataclass(frozen=True)
class FoundPairs:
    pairs: tuple[FoundPair, ...]
    left_out: tuple[Problem, ...]


@dataclass(frozen=True)
class _Candidate:
    component: FoundComponent
    file: str
    direction: str
    event: str
    fingerprint: int


def find_pairs(path: Path) -> FoundPairs:
    """In a folder, its subfolders and its zips, or in one zip or one file of several channels."""
    if not path.exists():
        raise InputError([problem("motions.missing", file=str(path))])
    search = _Search()
    for file in sorted(path.rglob("*")) if path.is_dir() else [path]:
        if file.is_file() and not any(part.startswith(".") for part in file.relative_to(path).parts):
            search.add_file(file)
    pairs: dict[str, FoundPair] = {}
    for group in search.groups.values():
        x, *rest = sorted(group, key=lambda each: rank(each.direction))
        if len(rest) == 1 and _at_right_angles(x.direction, rest[0].direction):
            name = next(name for name in _names(x.event) if name not in pairs)
            pairs[name] = FoundPair(name, x.component, rest[0].component)
        else:
            search.left_out.append(problem("motions.unpaired", files=[each.file for each in group]))
    if search.unused:
        search.left_out.append(problem("motions.unused", count=search.unused))
    return FoundPairs(tuple(pairs.values()), tuple(search.left_out))


class _Search:
    def __init__(self) -> None:
        self.groups: dict[str, list[_Candidate]] = defaultdict(list)
        self.left_out: list[Problem] = []
        self.unused = 0

    def add_file(self, path: Path) -> None:
        try:
            names: list[str | None] = [*members(path)] if is_archive(path) else [None]
        except InputError as error:
            self.left_out += error.problems
            return
        for member in names:
            file = base_name(member) if member else path.name
            if quantity_by_suffix(file):
                self.unused += 1
            elif not is_companion(file):
                try:
                    self._add_channels(path, member, file)
                except InputError as error:
                    self.left_out += error.problems

    def _add_channels(self, path: Path, member: str | None, file: str) -> None:
        channels = channels_in(path, member)
        several = len(channels) > 1
        if several and member:
            raise InputError([problem("motions.unpack", file=file)])
        stem = Path(file).stem if several else split_name(Path(file).stem)[0] or path.parent.name
        for number, channel in enumerate(channels, 1):
            if channel.vertical:
                self.unused += 1
                continue
            group = self.groups[channel.recording or str(path.parent / stem).casefold()]
            fingerprint = hash(channel.values.tobytes())
            # A zip often lies beside its own unpacked files.
            if all(each.fingerprint != fingerprint for each in group):
                component = FoundComponent(path, str(number) if several else member)
                group.append(
                    _Candidate(component, file, channel.direction, channel.event or stem, fingerprint)
                )


def _at_right_angles(first: str, second: str) -> bool:
    one, other = azimuth(first), azimuth(second)
    if one is None or other is None:
        return first.casefold() != second.casefold()
    return abs((one - other) % 180 - 90) <= _SKEW_DEGREES


def _names(event: str) -> Iterator[str]:
    return (f"{event} ({number})" if number > 1 else event for number in count(1))


def common_step(x: Motion, y: Motion) -> tuple[Motion, Motion]:
    """Both at the finer step, by linear interpolation, and as long as the longer, with zeros."""
    dt = min(x.dt, y.dt)
    steps = np.arange(math.ceil(max(x.duration, y.duration) / dt - 1e-6) + 1)

    def resampled(motion: Motion) -> Motion:
        # Rounding keeps the last sample from falling just past the record's end.
        places = np.round(steps * (dt / motion.dt), 8)
        values = np.interp(places, np.arange(len(motion.acceleration)), motion.acceleration, right=0)
        return replace(motion, acceleration=values, dt=dt)

    return resampled(x), resampled(y)
