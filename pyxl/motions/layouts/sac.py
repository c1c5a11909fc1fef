"""Binary SAC: 70 reals, 40 integers and 24 words, then the samples."""

from datetime import datetime, timedelta

import numpy as np

from pyxl.motions.layouts.header import not_acceleration
from pyxl.motions.layouts.trace import CountTrace
from pyxl.wording.problems import InputError, problem

_HEADER_BYTES, _UNSET = 632, -12345
# Places among the integers, and among the reals.
_VERSION, _COUNT, _FILE_TYPE, _QUANTITY, _EVEN = 6, 9, 15, 16, 35
_STEP, _INCLINATION = 0, 58
_QUANTITIES = {6: "displacement", 7: "velocity"}
_ACCELERATION = 8
# Version 7 ends with 22 doubles.
_FOOTER_BYTES = {6: 0, 7: 176}


def _order(data: bytes) -> str | None:
    version = data[304:308] if len(data) >= _HEADER_BYTES else b""
    return {b"\6\0\0\0": "<", b"\7\0\0\0": "<", b"\0\0\0\6": ">", b"\0\0\0\7": ">"}.get(version)


def is_sac(data: bytes) -> bool:
    return _order(data) is not None


def read_sac(data: bytes, file: str) -> list[CountTrace]:
    """SAC's own unit is nm/s2, but few writers keep to it, so the file is not taken to state one."""
    order = _order(data)
    reals = np.frombuffer(data, f"{order}f4", 70)
    integers = np.frombuffer(data, f"{order}i4", 40, 280).tolist()
    if integers[_FILE_TYPE] in (2, 3):
        raise not_acceleration(file, "spectrum")
    if integers[_QUANTITY] in _QUANTITIES:
        raise not_acceleration(file, _QUANTITIES[integers[_QUANTITY]])
    count = integers[_COUNT]
    if (
        count < 1
        or not integers[_EVEN]
        or len(data) != _HEADER_BYTES + 4 * count + _FOOTER_BYTES[integers[_VERSION]]
    ):
        raise InputError([problem("motions.damaged", file=file, format="SAC")])
    network, station, location, channel = (
        data[at : at + 8].partition(b"\0")[0].decode("ascii", "replace").strip().replace(str(_UNSET), "")
        for at in (608, 440, 464, 600)
    )
    year, day, hour, minute = integers[:4]
    dated = 1900 <= year <= 2100 and all(0 <= each <= 366 for each in (day, hour, minute))
    start = datetime(year, 1, 1) + timedelta(day - 1, hours=hour, minutes=minute) if dated else None
    with np.errstate(invalid="ignore"):
        values = np.frombuffer(data, f"{order}f4", count, _HEADER_BYTES).astype(float)
        dt, vertical = float(f"{reals[_STEP]:.7g}"), reals[_INCLINATION] in (0, 180)
    is_acceleration = integers[_QUANTITY] == _ACCELERATION
    return [CountTrace(values, dt, network, station, location, channel, start, vertical, is_acceleration)]
