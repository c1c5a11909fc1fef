"""Small made-up records."""

import zipfile

import numpy as np
import pytest

from pyxl.motions.read import read_motion
from pyxl.wording import LANGUAGES, Wording
from pyxl.wording.problems import InputError

TIMES = np.arange(200) * 0.01
VALUES = np.round(0.3 * np.sin(9 * TIMES + 0.3) * np.exp(-TIMES), 5)


def table(row="{t:.2f} {a:.5f}", header="Time (s) Acc (g)\n"):
    return header + "".join(row.format(t=t, a=a, b=-a / 2) + "\n" for t, a in zip(TIMES, VALUES, strict=True))


def wrapped(fields, per_line, separator=" "):
    return "".join(
        separator.join(fields[at : at + per_line]) + "\n" for at in range(0, len(fields), per_line)
    )


def peer(direction="0", station="Station", factor=1.0, quantity="ACCELERATION TIME SERIES IN UNITS OF G"):
    header = f"PEER\nSomewhere, 1/2/2003, {station}, {direction}\n{quantity}\nNPTS=  200, DT=   .0100 SEC,\n"
    return header + wrapped([f"{factor * value:15.7E}" for value in VALUES], 5)


def keys(problems):
    assert all(each.line(Wording(language)) for each in problems for language in LANGUAGES)
    return [each.what.key.split(".")[1] for each in problems]


def refusal(path, **options):
    with pytest.raises(InputError) as caught:
        read_motion(path, **options)
    return keys(caught.value.problems)


def written(folder, content, name="record.txt", encoding="utf-8"):
    (folder / name).write_bytes(content if isinstance(content, bytes) else content.encode(encoding))
    return folder / name


def zipped(path, files):
    with zipfile.ZipFile(path, "w") as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return path


def complaint(path, **options):
    """The one problem's key, and the values that it quotes."""
    with pytest.raises(InputError) as caught:
        read_motion(path, **options)
    (key,) = keys(caught.value.problems)
    return key, dict(caught.value.problems[0].what.values)
