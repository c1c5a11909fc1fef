import docx
import openpyxl
import pytest
from pytest import approx

import pyxl
from pyxl.cli import main
from pyxl.excel.input.samples import sample_content
from tests.word.audit import audit, text_of
from tests.workbooks import numbers, saved, small, standard


def run(*arguments):
    return main.make_report([*map(str, arguments), "--quiet"])


def without_members(name, language):
    return sample_content(name, language) | {"detailing": {"study": "none"}}


def test_the_sample_on_real_records_and_again_on_its_own_output(shared, tmp_path, monkeypatch):
    monkeypatch.setattr("pyxl.excel.input.new.sample_content", without_members)
    path = tmp_path / "rs.xlsx"
    suite = str(shared / "data/records/suite")
    assert main.pyxl(["new", str(path), "--sample", "lampung-hospital", "--records", suite]) == 0
    assert run(path, "--strict") == 0
    first, size = numbers(path), path.stat().st_size
    analysis = pyxl.make_report(path).analysis
    assert (numbers(path), path.stat().st_size) == (first, size)
    assert len(analysis.table("performance_x")) == 5
    assert audit(path.with_suffix(".docx").read_bytes(), schema=False) == []


@pytest.mark.parametrize(("rule", "limit"), [("standard", 63), ("always", 48.4615)])
def test_the_allowable_drift_of_the_sample(tmp_path, rule, limit):
    content = without_members("lampung-hospital", "id")
    content["seismic"]["drift_row"] = "low_rise"
    content["settings"] = {"synthetic_pairs": 0, "drift_over_rho": rule}
    results = pyxl.analyse(pyxl.load(saved(tmp_path, content))).results
    assert [each.allowable.limit.value[0] for each in results.directions] == approx([limit] * 2, abs=5e-5)


def test_with_out_the_original_is_untouched_and_a_failure_shows_only_under_strict(tmp_path):
    path = standard(tmp_path, small(seismic={"system_x": "C.7"}))
    before = path.read_bytes()
    assert run(path, "--out", tmp_path / "hasil") == 0
    assert run(path, "--out", tmp_path / "hasil", "--strict") == 1
    assert path.read_bytes() == before
    assert {"proyek.xlsx", "proyek.docx", "proyek.json"} <= {
        each.name for each in (tmp_path / "hasil").iterdir()
    }


def test_refused_input_writes_nothing(tmp_path, capsys):
    path = standard(tmp_path, small(columns=[{"section": "K9"}], slabs=[{"thickness": "tebal"}]))
    assert run(path) == main.pyxl(["check", str(path)]) == 2
    assert capsys.readouterr().err.count("A5") == 4
    assert list(tmp_path.iterdir()) == [path]


def test_new_never_overwrites(tmp_path):
    path = standard(tmp_path, small())
    assert main.pyxl(["new", str(path)]) == 2
    assert main.pyxl(["new", str(tmp_path / "b.xlsx"), "--sample", "lampung"]) == 2
    assert main.pyxl(["check", str(path)]) == 0


def test_a_users_text_stays_text(tmp_path):
    name, storey = "{{ 7*7 }} <b>&*x*$y$", "=1+1"
    content = small(project={"building": name}, storeys=[{"name": storey, "height": 4}])
    content["floor_loads"].pop()
    outcome = pyxl.make_report(standard(tmp_path, content))
    assert name in text_of(docx.Document(outcome.document).element.body)
    cells = [
        c
        for sheet in openpyxl.load_workbook(outcome.workbook)
        for row in sheet
        for c in row
        if c.value == storey
    ]
    assert len(cells) > 10
    assert {cell.data_type for cell in cells} == {"s"}
    assert audit(outcome.document.read_bytes(), typed=name) == []
