"""The room that a figure has."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Page:
    """The text area, in points."""

    width: float
    height: float
