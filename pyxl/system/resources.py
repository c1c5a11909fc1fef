"""Where the shipped workbooks, templates and samples lie."""

from pathlib import Path
from typing import Literal


def shipped(folder: Literal["samples", "sheets", "templates"]) -> Path:
    """A wheel carries these folders inside the package; a checkout has them beside it."""
    package = Path(__file__).parents[1]
    inside = package / "shipped" / folder
    return inside if inside.is_dir() else package.parent / folder
