"""A channel of a seismic network, and the StationXML file that turns its counts into acceleration."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import datetime
from xml.etree import ElementTree

import numpy as np

from pyxl.calc import Array
from pyxl.motions.directions import is_vertical
from pyxl.motions.layouts.channel import Channel
from pyxl.motions.layouts.header import in_counts, not_acceleration
from pyxl.motions.units import unit_named
from pyxl.wording.problems import InputError, problem


@dataclass(frozen=True, eq=False)
class CountTrace:
    """Counts, or values in a unit that the file does not state. `channel` is a SEED code such as HNE."""

    values: Array
    dt: float
    network: str
    station: str
    location: str
    channel: str
    start: datetime | None
    vertical: bool = False
    is_acceleration: bool = False

    @property
    def from_seismometer(self) -> bool:
        """The code's middle letter names the instrument, and a seismometer measures velocity."""
        return len(self.channel) == 3 and self.channel[1] in "HP" and not self.is_acceleration


def trace_channels(traces: list[CountTrace], inventories: Iterable[bytes], file: str) -> list[Channel]:
    """`inventories` are the XML files that lie beside the record."""
    wanted = [each for each in traces if not each.from_seismometer]
    if traces and not wanted:
        raise not_acceleration(file, "velocity")
    if not wanted or not all(np.all(np.abs(each.values) < 1e30) for each in wanted):
        raise InputError([problem("motions.no_values", file=file)])
    roots = list(_parsed(inventories)) if any(map(_is_in_counts, wanted)) else []
    return [_channel(each, roots, file) for each in wanted]


def _is_in_counts(trace: CountTrace) -> bool:
    return bool(trace.values.any() and np.all(trace.values == np.round(trace.values)))


def _channel(trace: CountTrace, inventories: list[ElementTree.Element], file: str) -> Channel:
    values, unit = trace.values, None
    if _is_in_counts(trace):
        found = {each for root in inventories for each in _sensitivities(root, trace)}
        if len(found) != 1:
            raise in_counts(file)
        sensitivity, unit = found.pop()
        values = (values - values.mean()) / sensitivity
    direction = "up" if trace.vertical and not is_vertical(trace.channel) else trace.channel
    event = f"{trace.station} {trace.start:%Y-%m-%d}".strip() if trace.start else trace.station
    recording = f"{trace.network}.{event}.{trace.location}.{trace.channel[:2]}" if trace.station else ""
    return Channel(values, trace.dt, unit, direction, f"{event}, {trace.channel}", recording, event)


def _parsed(files: Iterable[bytes]) -> Iterator[ElementTree.Element]:
    for data in files:
        try:
            yield ElementTree.fromstring(data)
        except (ElementTree.ParseError, ValueError, LookupError):
            continue


def _sensitivities(root: ElementTree.Element, trace: CountTrace) -> Iterator[tuple[float, str]]:
    """Counts for each unit of acceleration, and that unit, as they were on the day of the recording."""
    channels = (
        channel
        for network in root.iterfind("{*}Network")
        for station in network.iterfind("{*}Station")
        if (network.get("code"), station.get("code")) == (trace.network, trace.station)
        for channel in station.iterfind("{*}Channel")
        if (channel.get("locationCode", "").strip(), channel.get("code")) == (trace.location, trace.channel)
    )
    for channel in channels:
        moment = trace.start.isoformat() if trace.start else None
        if moment and not channel.get("startDate", "")[:19] <= moment <= channel.get("endDate", "9999"):
            continue
        path = "{*}Response/{*}InstrumentSensitivity/{*}"
        unit = unit_named(channel.findtext(path + "InputUnits/{*}Name", ""))
        try:
            value = float(channel.findtext(path + "Value", ""))
        except ValueError:
            continue
        if unit and math.isfinite(value) and abs(value) > 1e-9:
            yield value, unit
