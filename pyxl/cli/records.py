"""`pyxl record` and `pyxl match`."""

import json
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from pyxl.cli.warnings import show_warnings
from pyxl.codes.sni1726.spectrum import DesignSpectrum
from pyxl.motions.baseline import velocity_and_displacement
from pyxl.motions.match import TOLERANCE, Fit, assess, match_motion
from pyxl.motions.motion import Motion
from pyxl.motions.read import Reading, read_record
from pyxl.outputs.saving import Saver, unusable_output, writing
from pyxl.system.version import PROGRAM
from pyxl.wording import Message, Text, Wording, say
from pyxl.wording.problems import InputError, Problem, problem

_SHORTEST_PERIOD, _LONGEST_PERIOD = 0.01, 20.0


def show_record(
    file: Path, dt: float | None, unit: str | None, channel: str | None, as_json: bool, wording: Wording
) -> int:
    reading = read_record(file, dt=dt, unit=unit, channel=channel)
    motion = reading.motion
    velocity, displacement = velocity_and_displacement(motion)
    facts = {
        "file": motion.source,
        "description": motion.description,
        "npts": len(motion.acceleration),
        "dt": motion.dt,
        "duration_s": motion.duration,
        "pga_g": motion.pga,
        "pga_time_s": float(motion.times[np.abs(motion.acceleration).argmax()]),
        "pgv_m_s": float(np.abs(velocity).max()),
        "pgd_m": float(np.abs(displacement).max()),
    }
    if as_json:
        print(json.dumps({**facts, "channel": reading.channel, "other_channels": reading.others}, indent=2))
    else:
        lines: list[Text] = [motion.source, motion.description, say("motions.record.size", **facts)]
        for line in [*lines, say("motions.record.peaks", **facts), *_channel_note(reading)]:
            if line:
                print(_one_line(wording.plain(line)))
    return 0


def match_record(
    file: Path,
    dt: float | None,
    unit: str | None,
    channel: str | None,
    sds: float,
    sd1: float,
    tl: float,
    t_from: float,
    t_to: float,
    out: Path,
    wording: Wording,
) -> int:
    """A poor match is written too, and called a failure on the screen and in the file."""
    problems = [*_option_problems(sds, sd1, tl, t_from, t_to), *filter(None, [unusable_output(out)])]
    try:
        reading = read_record(file, dt=dt, unit=unit, channel=channel)
    except InputError as error:
        raise InputError([*problems, *error.problems]) from None
    if out.exists() and out.samefile(file):
        problems.append(problem("motions.same_file", file=out.name))
    if problems:
        raise InputError(problems)
    target = DesignSpectrum(sds, sd1, tl).sa
    matched = match_motion(reading.motion, target, t_from, t_to)
    notes = [
        say("motions.match.title", file=matched.source),
        *_channel_note(reading),
        say("motions.match.target", sds=sds, sd1=sd1, tl=tl, first=t_from, last=t_to),
        *_verdict(assess(matched, target, t_from, t_to, reading.motion), matched),
    ]
    lines = [_one_line(wording.plain(note)) for note in notes]
    saver, comments = Saver([file]), [*lines, PROGRAM, wording.plain(say("motions.match.columns"))]
    with writing(out):
        written = saver.write(out, _as_text(matched, comments), "record")
    print(*lines, wording.plain(say("motions.match.written", file=str(written))), sep="\n")
    show_warnings(saver.warnings, wording)
    return 0


def _one_line(text: str) -> str:
    """A file's own words must not steer the terminal, or break out of a comment."""
    return "".join(each if each.isprintable() else " " for each in text)


def _channel_note(reading: Reading) -> Iterator[Message]:
    if reading.others:
        yield say("motions.record.channels", channel=reading.channel, others=reading.others)


def _option_problems(sds: float, sd1: float, tl: float, t_from: float, t_to: float) -> Iterator[Problem]:
    limits = {"--sds": (sds, 0.01, 4.0), "--sd1": (sd1, 0.01, 4.0), "--tl": (tl, 1.0, 100.0)}
    outside = [option for option, (value, least, most) in limits.items() if not least <= value <= most]
    for option in outside:
        yield problem("motions.option_range", option=option, least=limits[option][1], most=limits[option][2])
    if not outside and tl < sd1 / sds:
        yield problem("motions.short_tl", ts=sd1 / sds)
    if not _SHORTEST_PERIOD <= t_from < t_to <= _LONGEST_PERIOD:
        yield problem("motions.period_range", least=_SHORTEST_PERIOD, most=_LONGEST_PERIOD)


def _verdict(fit: Fit, matched: Motion) -> Iterator[Message]:
    key = "motions.match.met" if fit.within_tolerance else "motions.match.failed"
    yield say(key, misfit=100 * fit.misfit, period=fit.misfit_period, tolerance=100 * TOLERANCE)
    if fit.drifts:
        yield say("motions.match.drifts", velocity=fit.end_velocity, displacement=fit.end_displacement)
    yield say("motions.match.result", pga=matched.pga, pgv=fit.pgv, pgd=fit.pgd, similarity=fit.similarity)


def _as_text(motion: Motion, comments: list[str]) -> bytes:
    rows = (f"{time:.10g} {value:.8e}" for time, value in zip(motion.times, motion.acceleration, strict=True))
    return "\n".join([*(f"# {line}" for line in comments), *rows, ""]).encode()
