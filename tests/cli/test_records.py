import json

import pytest

from pyxl.cli import records
from pyxl.codes.sni1726.spectrum import DesignSpectrum
from pyxl.motions.match import assess
from pyxl.motions.read import read_motion
from pyxl.wording import LANGUAGES, Wording
from pyxl.wording.problems import InputError
from tests.motions.records import VALUES, keys, table


@pytest.fixture
def file(tmp_path):
    path = tmp_path / "record.txt"
    path.write_text(table("{t:.2f} {a} {b}", "Time (s) NS (g) EW (g)\n"))
    return path


def match(file, out, language="en", numbers=(0.7, 0.5, 20, 0.3, 1.0)):
    return records.match_record(file, None, None, None, *numbers, out, Wording(language))


def test_a_record_is_shown_with_its_other_channels(file, capsys):
    assert records.show_record(file, None, None, None, True, Wording()) == 0
    facts = json.loads(capsys.readouterr().out)
    assert (facts["npts"], facts["dt"], facts["pga_g"]) == (200, 0.01, abs(VALUES).max())
    records.show_record(file, None, None, None, False, Wording())
    assert "--channel: 2 (EW)" in capsys.readouterr().out


@pytest.mark.parametrize("language", LANGUAGES)
def test_the_matched_file_reads_back_without_options(file, tmp_path, language):
    assert match(file, tmp_path / "out.txt", language) == 0
    assert assess(read_motion(tmp_path / "out.txt"), DesignSpectrum(0.7, 0.5, 20).sa, 0.3, 1).within_tolerance


def test_a_failed_match_says_so_in_both_places(file, tmp_path, capsys, monkeypatch):
    monkeypatch.setattr(records, "match_motion", lambda motion, *_: motion)
    match(file, tmp_path / "out.txt")
    assert "THE MATCH FAILED" in capsys.readouterr().out
    assert "# THE MATCH FAILED" in (tmp_path / "out.txt").read_text(encoding="utf-8")


def test_bad_options_come_in_one_list(file):
    with pytest.raises(InputError) as caught:
        match(file, file, numbers=(float("nan"), -1, 20, 2, 1))
    assert keys(caught.value.problems) == ["option_range", "option_range", "period_range", "same_file"]
