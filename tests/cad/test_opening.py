"""The forms in which a plan arrives: each is read, or refused for its true cause."""

import re
from io import BytesIO, StringIO

import ezdxf
import pytest

from pyxl.cad import entities, opening
from pyxl.cad.survey import survey
from pyxl.word.archive import pack
from pyxl.wording.problems import InputError

LAYER = "Тиang Ø"


def plan(version="R2013", binary=False, encoding="cp1252"):
    """Six columns of 400 by 600 mm, and two beams."""
    document = ezdxf.new(version, units=4 * (version != "R12"))
    document.encoding, space = encoding, document.modelspace()
    for y in (0, 4000):
        space.add_line((0, y), (10000, y), {"layer": "BALOK"})
        for x in (0, 5000, 10000):
            corners = [(x - 200, y - 300), (x + 200, y - 300), (x + 200, y + 300), (x - 200, y + 300)]
            space.add_polyline2d(corners, close=True, dxfattribs={"layer": LAYER})
    document.write(stream := BytesIO() if binary else StringIO(), fmt="bin" if binary else "asc")
    return stream.getvalue() if binary else document.encode(stream.getvalue())


def zipped(**members):
    return pack({name.replace("_", "."): data for name, data in members.items()}, compress=True)


def surveyed(folder, data):
    (folder / "denah.dxf").write_bytes(data)
    return survey(folder / "denah.dxf", {"column": [LAYER]}, None)


def refusal(folder, data):
    with pytest.raises(InputError) as refused:
        surveyed(folder, data)
    assert "denah.dxf" in str(refused.value)
    return refused.value.problems[0].what.key.split(".")[1]


READ = {
    "binary": lambda: plan(binary=True),
    "R12": lambda: plan("R12"),
    "binary R12": lambda: plan("R12", binary=True),
    "Cyrillic code page": lambda: plan("R2000", encoding="cp1251").replace(rb"\xd8", rb"\U+00d8"),
    "DOS code page": lambda: plan("R12").replace(b"ANSI_1252", b"DOS850").replace(b"\xd8", b"\x9d"),
    "UTF-16": lambda: plan().decode().encode("utf-16"),
    "UTF-8 mark": lambda: plan().decode().encode("utf-8-sig"),
    "Windows line ends": lambda: plan().replace(b"\n", b"\r\n"),
    "old Mac line ends": lambda: plan().replace(b"\n", b"\r"),
    "zipped": lambda: zipped(denah_DXF=plan(binary=True), _denah_dxf=b"twin", baca_txt=b""),
}
REFUSED = [
    ("dwg", lambda: b"AC1032" + bytes(200)),
    ("dwg", lambda: zipped(denah_dwg=b"AC1032")),
    ("other_format", lambda: b"%PDF-1.7"),
    ("other_format", lambda: b"Rar!\x1a\x07"),
    ("not_dxf", lambda: b""),
    ("not_dxf", lambda: zipped(baca_txt=b"")),
    ("several_files", lambda: zipped(a_dxf=b"", b_dxf=b"")),
    ("damaged", lambda: plan().rpartition(b"POLYLINE")[0]),
    ("damaged", lambda: plan(binary=True).rpartition(b"POLYLINE")[0]),
    ("damaged", lambda: re.sub(rb"\n5200\.0", b"\n52x0.0", plan())),
    ("damaged", lambda: zipped(denah_dxf=plan())[:-50]),
]


@pytest.mark.parametrize("form", READ)
def test_every_form_gives_the_same_plan(tmp_path, form):
    found = surveyed(tmp_path, READ[form]())
    assert [(each.width, each.depth) for each in found.posts] == [pytest.approx((0.4, 0.6))] * 6
    assert len(found.beams) == 2


@pytest.mark.parametrize(("cause", "data"), REFUSED)
def test_a_refusal_names_the_true_cause(tmp_path, cause, data):
    assert refusal(tmp_path, data()) == cause


def test_a_file_that_is_missing_or_too_large(tmp_path, monkeypatch):
    with pytest.raises(InputError, match="not found"):
        survey(tmp_path / "denah.dxf", {}, None)
    monkeypatch.setattr(entities, "_MOST_ENTITIES", 5)
    assert refusal(tmp_path, plan()) == "too_many"
    monkeypatch.setattr(opening, "_MOST_MEGABYTES", 0.01)
    assert refusal(tmp_path, zipped(denah_dxf=plan())) == "too_large"
