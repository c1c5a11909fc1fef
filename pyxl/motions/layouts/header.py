"""What the free text above the numbers states."""

import re
from collections.abc import Sequence

from pyxl.motions.layouts.numbers import NUMBER, number
from pyxl.wording import say
from pyxl.wording.problems import InputError, problem

MOST_HEADER_LINES, _LONGEST_LINE = 100, 1000
_LENGTH, _PER_SECOND = r"(?:[cmnuµ]?m|in|ft)", r"/(?:s|sec|det|detik|dtk?)"
# A unit stands in brackets, after its name, or at the end of ObsPy's header.
_UNIT = r"[(\[]{0}[)\]]|(?:(?:units?|satuan) *+[:=]|(?:slist|tspair), \w++,)\s*+{0} *+(?:[,;]|\.?\s*$|\.?\n)"
_QUANTITIES = {
    "spectrum": r"\b(?:periode?s?|perioda|spe[ck]tr(?:um|a)|p?sa)\b|\bfre[qk]\w*\s*[(\[]",
    "acceleration": r"(?<![a-z])(?:acc(?:el\w*|n)?|percepatan|akselerasi)(?![a-z])",
    "velocity": r"(?<![a-z])(?:vel(?:oc\w*)?|kecepatan)(?![a-z])|" + _UNIT.format(_LENGTH + _PER_SECOND),
    "displacement": r"(?<![a-z])(?:disp(?:l\w*)?|perpindahan|simpangan)(?![a-z])|" + _UNIT.format(_LENGTH),
}
# The endings that PEER and ESM give their files.
_SUFFIXES = {
    "velocity": r"\.(?:vt2|vel\.(?:asc|sac|mseed))$",
    "displacement": r"\.(?:dt2|dis\.(?:asc|sac|mseed))$",
    "spectrum": r"\.[a-z]{1,2}\.(?:sa|sd|psv)\.asc$",
}
_STEP = re.compile(
    r"(?:\bdt\b|\bdelta[ _]?t\b|time[ _]?(?:step|increment|interval)|sampling[ _]interval|spacing of"
    rf"|intervals? of|(?:langkah|interval|selang) waktu)\s*+(?:[(\[](\w+)[)\]])?[\s:=;]*+(?:,\s*+(?=0?\.))?"
    rf"({NUMBER})\s*(ms)?"
)
_RATE = re.compile(
    rf"sampl\w{{1,3}}[ _]?(?:rate|freq\w*+)\s*+(?:[(\[]hz[)\]][\s:=]*+({NUMBER})|[\s:=]*+({NUMBER})\s*hz)"
    r"|(?<![\d.,])(\d++(?:\.\d++)?) sps\b"
)
_COUNT = re.compile(
    r"(?:npts|ndata|number of (?:points|samples))[\s:=]++(\d{1,9})\b|\b(\d{1,9}) (?:points at|samples,)"
)
# PEER's old form names the two numbers after giving them.
_COUNT_AND_STEP = re.compile(rf"^ *+(\d{{1,9}})[ \t,;]++((?>{NUMBER}))[ \t,;!#(]++npts", re.MULTILINE)
_DIRECTION = re.compile(
    r"(?:[ck]omponent?|channel|kanal|direction|arah)\s*+[:=]\s*+([-\w]+)|^timeseries \w*_(\w{3})_\w?,"
)


def clipped(header: Sequence[str]) -> list[str]:
    """No more of a header than people write, so that no file can make the search of it slow."""
    half = MOST_HEADER_LINES // 2
    return [line[:_LONGEST_LINE] for line in (*header[:half], *header[half:][-half:])]


def quantities(text: str) -> list[str]:
    return [name for name, pattern in _QUANTITIES.items() if re.search(pattern, text.lower())]


def not_acceleration(file: str, quantity: str) -> InputError:
    return InputError([problem("motions.not_acceleration", file=file, kind=say(f"motions.kind.{quantity}"))])


def damaged(file: str) -> InputError:
    return InputError([problem("motions.bad_header", file=file)])


def in_counts(file: str) -> InputError:
    return InputError([problem("motions.counts", file=file)])


def refuse_counts(header: str, file: str) -> None:
    if re.search(r"[(\[]counts?[)\]]|(?:units?|satuan)\W+counts?\b|, counts\b", header.lower()):
        raise in_counts(file)


def refuse_other_quantity(text: str, file: str) -> None:
    named = quantities(text)
    if named and "acceleration" not in named:
        raise not_acceleration(file, named[0])


def quantity_by_suffix(file: str) -> str | None:
    return next((name for name, ending in _SUFFIXES.items() if re.search(ending, file.lower())), None)


def refuse_by_suffix(file: str) -> None:
    if quantity := quantity_by_suffix(file):
        raise not_acceleration(file, quantity)


def stated_step(header: str) -> float | None:
    if both := _COUNT_AND_STEP.search(header.lower()):
        return number(both[2])
    if step := _STEP.search(header.lower()):
        return number(step[2]) / (1000 if "ms" in (step[1], step[3]) else 1)
    rate = _RATE.search(header.lower())
    return step_of_rate(number(rate[1] or rate[2] or rate[3])) if rate else None


def step_of_rate(hertz: float) -> float | None:
    # Agencies mark an unknown rate with zero, a negative number or a huge one.
    return 1 / hertz if 0 < hertz < 1e9 else None


def stated_count(header: str) -> int | None:
    found = _COUNT_AND_STEP.search(header.lower()) or _COUNT.search(header.lower())
    return int(found[1] or found[2]) if found else None


def stated_direction(header: str) -> str:
    found = _DIRECTION.search(header.lower())
    return (found[1] or found[2]).upper() if found else ""
