"""Lists of points as they are typed: names, crossings such as B/2, and coordinates in brackets."""

import re
from collections.abc import Callable, Iterator

from pyxl.excel.input.notation import UnreadableError, readings
from pyxl.project.geometry import Point

_FARTHEST = 10_000_000.0
_BETWEEN = (r"[;,]|\s[-–—]\s", r"[–—]", r"\s+", r"-")


def typed_points(text: str, is_name: Callable[[str], bool]) -> Iterator[str | Point]:
    """Raises `UnreadableError` for coordinates that are not two plain numbers."""
    if is_name(text):
        yield text
        return
    for index, part in enumerate(re.split(r"\(([^()]*)\)", text)):
        yield from [_coordinates(part)] if index % 2 else _names(part.strip(" -–—"), is_name)


def _names(text: str, is_name: Callable[[str], bool], depth: int = 0) -> Iterator[str]:
    """A name may itself hold a space or a dash, so a known one is never parted."""
    if is_name(text.strip()) or depth == len(_BETWEEN):
        yield from filter(None, [text.strip()])
    else:
        for part in re.split(_BETWEEN[depth], text):
            yield from _names(part, is_name, depth + 1)


def _coordinates(text: str) -> Point:
    splits = (re.split(between, text.strip()) for between in (";", r",\s+", r"\s+", ","))
    pair = next((each for each in splits if len(each) == 2), None)
    if pair is None:
        raise UnreadableError("not_coordinates")
    try:
        # In metres, 3.125 has three decimals and is never three thousand.
        x, y = (min(readings(each, "m"), key=abs) for each in pair)
    except UnreadableError:
        raise UnreadableError("not_coordinates") from None
    if max(abs(x), abs(y)) > _FARTHEST:
        raise UnreadableError("not_coordinates")
    return x, y
