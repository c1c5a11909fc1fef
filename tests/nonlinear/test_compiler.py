import sys

import pytest

from pyxl.nonlinear import compiler, pool
from pyxl.wording.problems import InputError


def key(problem):
    return problem.what.key.split(".")[1]


@pytest.fixture
def plant(tmp_path, monkeypatch):
    """Puts a module ahead of the real ones, for the processes that we start."""
    monkeypatch.setenv("PYTHONPATH", str(tmp_path))
    return lambda name, source: (tmp_path / f"{name}.py").write_text(source)


def test_a_sound_numba_has_no_fault():
    assert compiler.numba_fault(sys.executable) is None


@pytest.mark.parametrize(
    ("numba", "python", "fault"),
    [
        ("raise ImportError('DLL load failed while importing _typeconv')", "", "no_runtime"),
        ("raise OSError(\"Could not find/load shared object file 'llvmlite.dll'\")", "", "no_runtime"),
        ("import os; os._exit(9)", "", "no_numba"),
        ("def njit(f): raise RuntimeError('cannot compile')", "", "no_numba"),
        ("raise ModuleNotFoundError", "sys.maxsize = 2**31 - 1", "python_32_bit"),
        (
            "raise ModuleNotFoundError",
            "sys.platform, sys.version_info, platform.machine = 'darwin', (3, 14), lambda: 'x86_64'",
            "intel_mac",
        ),
    ],
)
def test_the_cause_is_named(numba, python, fault, plant):
    plant("numba", numba)
    plant("sitecustomize", f"import platform, sys, traceback\n{python}")
    assert key(compiler.numba_fault(sys.executable)) == fault


def test_a_worker_without_numba_does_not_blame_the_number_of_processes(plant):
    plant("numba", "raise ImportError('DLL load failed while importing _typeconv')")
    with pytest.raises(InputError, match=r"msvcp140\.dll") as refusal:
        pool._in_a_worker((), bool)
    assert [key(each) for each in refusal.value.problems] == ["no_runtime"]


def test_a_worker_that_dies_with_a_sound_numba_gives_its_own_reason(plant, monkeypatch):
    plant("numba", "raise MemoryError")
    monkeypatch.setattr(pool, "numba_fault", lambda python: None)
    with pytest.raises(InputError, match=r"MemoryError.*number of processes"):
        pool._in_a_worker((), bool)
