"""From one Excel workbook to a 3D seismic analysis and a Word thesis chapter.

The names below are the public API. They load on first use, so that `--help` answers at once.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from pyxl.system.version import VERSION as __version__

if TYPE_CHECKING:
    from pyxl.api import InputError, analyse, load, make_report

__all__ = ["InputError", "__version__", "analyse", "load", "make_report"]


def __getattr__(name: str) -> Any:
    if name in __all__:
        return getattr(import_module("pyxl.api"), name)
    raise AttributeError(f"module 'pyxl' has no attribute {name!r}")
