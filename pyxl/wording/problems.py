"""Refused input: what is wrong, where it was typed, and how to mend it."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

from pyxl.wording import Message, Wording, say


@dataclass(frozen=True)
class Place:
    """A cell, with its sheet named as in the user's own workbook."""

    sheet: str
    cell: str


@dataclass(frozen=True)
class Problem:
    what: Message
    remedy: Message
    place: Place | None = None

    def at(self, place: Place | None) -> "Problem":
        return replace(self, place=place)

    def line(self, wording: Wording) -> str:
        text = say("common.problem", what=self.what, remedy=self.remedy)
        if self.place:
            text = say("common.problem_at", sheet=self.place.sheet, cell=self.place.cell, problem=text)
        return wording.plain(text)


def problem(key: str, place: Place | None = None, /, **values: object) -> Problem:
    """The catalogue holds `key.what` and `key.remedy`; both may use any of the values."""
    return Problem(say(f"{key}.what", **values), say(f"{key}.remedy", **values), place)


class InputError(Exception):
    """All the problems found, so that the user mends them in one sitting."""

    def __init__(self, problems: Iterable[Problem], language: str | None = None) -> None:
        self.problems = tuple(dict.fromkeys(problems))
        self.language = language
        super().__init__(self.problems, language)

    def __str__(self) -> str:
        wording = Wording(self.language or "en")
        return "\n".join(each.line(wording) for each in self.problems)
