import numpy as np
import pytest

from pyxl.system import cache


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.setenv("PYXL_CACHE", str(tmp_path / "cache"))
    return tmp_path / "cache"


def test_keys_tell_inputs_and_code_apart():
    inputs = [
        (1, 2),
        ((1,), 2),
        (12,),
        (1.0, 2),
        (np.zeros(2),),
        (np.zeros((2, 1)),),
        (np.zeros(2, dtype=int),),
    ]
    assert len({cache.key_of(code, *each) for each in inputs for code in ("motions", "nonlinear")}) == 14


@pytest.mark.parametrize(
    "damage", [lambda data: b"", lambda data: data[:-9], lambda data: data[:200] + b"x" + data[201:]]
)
def test_a_damaged_entry_is_computed_again(folder, damage):
    cache.store("key", {"a": np.arange(50)})
    assert cache.cached("key", None)["a"][7] == 7
    (file,) = folder.iterdir()
    file.write_bytes(damage(file.read_bytes()))
    assert cache.cached("key", lambda: {"a": np.ones(9)})["a"][7] == 1


def test_nothing_is_unpickled():
    cache.store("key", {"a": np.array([object()])})
    assert cache.fetch("key") is None


def test_a_folder_that_cannot_be_written_does_no_harm(folder):
    folder.write_text("a file")
    assert cache.cached("key", lambda: {"a": np.ones(1)})["a"] == 1
