"""Tells a true header or trailer from a line of data that has been spoilt, which is never passed over."""

import math
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from pyxl.motions.layouts.numbers import Row
from pyxl.wording.problems import InputError, problem

_LONGEST_JUDGED, _LONGEST_QUOTED, _FEWEST_ALIKE, _MOST_COMPARED = 200, 60, 20, 500
_COMMENT = re.compile(r"\s*(?:#(?![A-Z/0]+[!?]|N/A|#+\s*$|#+[\s,;]+[-\d#])|%|//)")
_TOKEN = re.compile(r"(?:[^\s,;|\"]|(?<=\d),(?=\d))+")
# What programs print in place of a number.
_NO_VALUE = re.compile(
    r"[-+]?(?:nan|inf(?:inity)?|1\.#\w+|∞)|n/?a|null|none|err(?:or)?|missing|#[a-z/0]+[!?]?|[*#?]+|[-+.]{1,2}",
    re.IGNORECASE,
)
_DECIMAL = re.compile(r"[.,]\d|\d[eE][-+]?\d")
_OPENING_DECIMAL = re.compile(r"[\s\"]*+[-+−]?\d*+[.,]\d++(?![.]\d{4}\b)")
_DATE = re.compile(r"\d:\d\d|\d/\d|\b\d\d?[.-]\d\d?[.-]\d{4}\b|\b\d{4}-\d\d-\d\d\b")
_STATEMENT = re.compile(
    r"[^\W\d][\w)\]. ]{0,9}[:=]|npts|\b\d*[fe]\d+\.\d\b|^\W*\d+ (?:points|values|samples|rows|titik|data)\b|"
    r"^\W*(?:dt|delta|time[ _]?step|step|sampl|interval|langkah|scale|skala|"
    r"fa[ck]tor|pg[avd]|peak|puncak|ma(?:x|ks)|min|mean|average|rata|magnitud|m[wls]\b|dura[st]i|damping|"
    r"redaman|end\b)",
    re.IGNORECASE,
)


@dataclass(frozen=True, eq=False)
class Lines:
    """A file's lines, with the numbers read from each."""

    file: str
    texts: Sequence[str]
    rows: Sequence[Row]

    def refusal(self, reason: str, at: int, **values: object) -> InputError:
        return line_refusal(reason, self.file, self.texts, at, **values)

    def stray(self, at: int, width: int) -> InputError:
        """The refusal of a line that does not belong among the rows of `width` values around it."""
        spoilt = self.rows[at] is not None or resembles_data(self.texts[at], width)
        return self.refusal("bad_line" if spoilt else "text_inside", at)


def line_refusal(reason: str, file: str, lines: Sequence[str], at: int, **values: object) -> InputError:
    text = " ".join(lines[at][: 10 * _LONGEST_QUOTED].split())
    shown = "".join(each if each.isprintable() else " " for each in text[:_LONGEST_QUOTED])
    shown += "…" * (len(text) > _LONGEST_QUOTED)
    return InputError([problem(f"motions.{reason}", file=file, line=at + 1, text=shown, **values)])


def is_comment(line: str) -> bool:
    return bool(_COMMENT.match(line))


def is_date(row: list[float]) -> bool:
    """Whole numbers with a year among them, alone or as in 19950117."""
    years = (each // 10_000 if each > 10_000 else each for each in row)
    return all(each.is_integer() for each in row) and any(1900 <= year <= 2100 for year in years)


def _is_value(token: str) -> bool:
    """A number, one with a slip in it, or a mark that stands for one."""
    numeric = re.match(r"[-+−]?\d", token) or _DECIMAL.search(token)
    letters = sum(each.isalpha() and each not in "eEdD" for each in token)
    return bool(_NO_VALUE.fullmatch(token) or _OPENING_DECIMAL.match(token) or (numeric and letters <= 2))


def _is_wordless(line: str) -> bool:
    tokens = _TOKEN.findall(line[:_LONGEST_JUDGED])
    is_worded = is_comment(line) or _DATE.search(line) or _STATEMENT.match(line.lstrip()[:_LONGEST_JUDGED])
    return bool(tokens) and all(map(_is_value, tokens)) and not is_worded


def resembles_data(line: str, width: int, beside_data: bool = True) -> bool:
    """Whether a line that is not all numbers may once have been a row of `width` values."""
    line = line[:_LONGEST_JUDGED]
    if is_comment(line) or (_STATEMENT.search(line) and not _OPENING_DECIMAL.match(line)):
        return False
    tokens = _TOKEN.findall(line)
    values = [token for token in tokens if _is_value(token)]
    words = sum(any(map(str.isalpha, token)) for token in tokens if token not in values)
    decimals = [token for token in values if _DECIMAL.search(token) and not _DATE.search(token)]
    if not (values and words):
        return bool(values and (decimals or not _DATE.search(line)))
    if len(tokens) == width and (tokens[0] in decimals or len(decimals) >= words):
        return True
    opens_row = tokens[0] in decimals or (len(tokens) == width and tokens[0].isdigit())
    return beside_data and (opens_row or len(decimals) >= words)


def _is_rule(line: str, data: str | None) -> bool:
    """Stars or hashes are a rule across the page, unless they could be the `data` line overflowed."""
    if not line.strip() or line.strip("*#-. \t"):
        return False
    if len(line.strip()) <= 2:
        return data is None
    return data is None or not len(data.strip()) / 2 <= len(line.strip()) <= 2 * len(data) + 2


def check_header(lines: Lines, header: Sequence[int], first: int, complete: bool) -> None:
    """`complete` says that no row can be missing above the `first`: its time is zero, or the count agrees."""
    width = len(lines.rows[first] or ())
    for at in header:
        text, row, beside = lines.texts[at], lines.rows[at], at == header[-1]
        if row:
            if not (is_date(row) or (complete and len(row) != width)):
                raise lines.stray(next((k for k in header if k > at and not lines.rows[k]), at), width)
        elif not _is_rule(text, lines.texts[first] if beside and not complete else None) and (
            _is_wordless(text) if complete else resembles_data(text, width, beside)
        ):
            raise lines.refusal("bad_line", at)


def check_trailer(lines: Lines, last: int, end: int, width: int) -> None:
    """No line between the `last` row and the `end` may be data."""
    trailer = [at for at in range(last + 1, end) if lines.rows[at] != []]
    for at in trailer:
        if lines.rows[at]:
            raise lines.stray(trailer[0], width)
        text = lines.texts[at]
        ruled = _is_rule(text, lines.texts[last] if at == trailer[0] else None)
        if not ruled and resembles_data(text, width):
            raise lines.refusal("bad_line", at)


def check_finite(lines: Lines, body: Iterable[int]) -> None:
    for at in body:
        if not all(math.isfinite(each) and abs(each) < 1e30 for each in lines.rows[at] or ()):
            raise lines.refusal("bad_line", at)


def check_last_value(lines: Lines, body: Sequence[int]) -> None:
    """A file cut inside its last value still gives a number, but one with a shorter tail than the others."""
    *others, last = (_tail(lines.texts[at]) for at in body[-_MOST_COMPARED:])
    closed_with_zero = (lines.rows[body[-1]] or [1])[-1] == 0 and body[-1] < len(lines.texts) - 1
    if len(others) >= _FEWEST_ALIKE and len(set(others)) == 1 and last < others[0] and not closed_with_zero:
        raise lines.refusal("cut_short", body[-1])


def _tail(line: str) -> int:
    """How many characters follow the decimal mark of a line's last value."""
    found = re.search(r"[.,](\d*+(?:[eEdD][-+]?\d++)?)$", line.rstrip(' \t,;"')[-40:])
    return len(found[1]) if found else 0
