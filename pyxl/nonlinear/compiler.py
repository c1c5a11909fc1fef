"""Whether Numba works in a Python, and if not, why."""

import re

from pyxl.system.processes import failure_of, last_line, typed
from pyxl.wording.problems import Problem, problem

_COMPILE = "import numba; assert numba.njit(lambda x: x + 1)(1) == 2"
_IS_64_BIT = "import sys; assert sys.maxsize > 2**32"
# As in pyproject.toml.
_HAS_A_WHEEL = (
    "import platform, sys; "
    "assert (sys.platform, platform.machine()) != ('darwin', 'x86_64') or sys.version_info < (3, 14)"
)
# No wheel ships msvcp140.dll. A missing one fails the import, and an old one crashes it.
_NO_RUNTIME = re.compile(r"DLL load failed|llvmlite\.dll|msvcp140|access violation|0xC0000005", re.IGNORECASE)


def numba_fault(python: str) -> Problem | None:
    """Takes a second or two, so it is asked only by `doctor` and after a worker has failed."""
    if (failure := failure_of(_COMPILE, python)) is None:
        return None
    if "AssertionError" in (failure_of(_IS_64_BIT, python) or ""):
        return problem("nonlinear.python_32_bit", file=python)
    if "AssertionError" in (failure_of(_HAS_A_WHEEL, python) or ""):
        return problem("nonlinear.intel_mac")
    if _NO_RUNTIME.search(failure):
        return problem("nonlinear.no_runtime", reason=last_line(failure))
    return problem("nonlinear.no_numba", reason=last_line(failure), python=typed(python))
