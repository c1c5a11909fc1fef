"""A run of values whose count the header states."""

from collections.abc import Sequence
from itertools import chain

import numpy as np

from pyxl.calc import Array
from pyxl.motions.layouts.margins import Lines, check_finite, check_last_value, check_trailer, resembles_data
from pyxl.motions.layouts.numbers import parse_rows
from pyxl.motions.layouts.thousands import check_thousands
from pyxl.wording.problems import InputError, problem


def read_block(
    texts: Sequence[str], span: range, count: int, file: str, field_width: int | None = None
) -> Array:
    """The `count` values in a `span` of lines. Only words may come before and after them."""
    rows = [None] * span.start + parse_rows(texts[span.start : span.stop], field_width)
    lines, end = Lines(file, texts, rows), min(span.stop, len(rows))
    first = next((at for at in range(span.start, end) if rows[at]), end)
    width = len(rows[first] or ()) if first < end else 1
    body, found = [], 0
    for at in range(span.start, end):
        if row := rows[at]:
            body.append(at)
            found += len(row)
        elif row is None and found >= count:
            break
        elif row is None and resembles_data(texts[at], width, at > first):
            raise lines.refusal("bad_line", at)
        elif row is None and at > first:
            if any(rows[at:end]):
                raise lines.refusal("text_inside", at)
            break
    check_finite(lines, body)
    if body and not field_width:
        check_thousands(lines, body)
    # Zeros that fill the last line must not make up for a value lost further up.
    if found != count and (odd := [at for at in body[:-1] if len(rows[at] or ()) != width]):
        raise lines.refusal("bad_line", first if len(odd) > len(body) / 2 else odd[0])
    values = counted(np.array(list(chain.from_iterable(rows[at] or () for at in body))), count, file)
    check_trailer(lines, body[-1], end, width)
    check_last_value(lines, body)
    return values


def counted(values: Array, count: int, file: str) -> Array:
    """Some writers fill the last line with zeros."""
    if not 0 < count <= len(values) < count + 10 or values[count:].any():
        raise InputError([problem("motions.wrong_count", file=file, stated=count, found=len(values))])
    return values[:count]
