import json
import math
from dataclasses import replace

import pytest

from pyxl.delivery.jsonfile import to_json
from pyxl.wording import Wording
from tests.excel.output.reports import DRIFT, HISTORY, full_report, report_of


def test_every_kind_of_result_is_there_unrounded():
    document = json.loads(to_json(full_report(), Wording("en")))
    assert document["checks"][0]["status"] == "not_ok"
    assert document["values"]["cs"] == {
        "symbol": "Cs",
        "value": 0.683 / (7 / 1.5),
        "unit": "",
        "clause": "SNI 1726:2019 Clause 7.8.1.1",
        "formula": "SDS/(R/Ie)",
        "substitution": "0.683/(7/1.5)",
    }
    rows = document["tables"]["drift"]["rows"]
    assert list(rows[0].values()) == ["Atap", 4.2, 21.123456789, "ok", None, "not_checked"]
    assert rows[1]["x"] == 33.25
    assert math.copysign(1, rows[2]["y"]) == 1
    assert document["figures"]["roof"]["panels"][0]["series"][0]["y"] == HISTORY.tolist()
    assert document["figures"]["level"]["panels"][0]["bands"][-1]["range"] == [0.02, None]
    assert document["figures"]["plan"] == {"kind": "drawing", "caption": "Denah"}


def test_nan_in_a_table_is_refused():
    with pytest.raises(ValueError, match="nan"):
        to_json(report_of(replace(DRIFT, rows=[[math.nan] * 6])), Wording())


def test_one_table_cannot_hide_another_of_the_same_key():
    with pytest.raises(ValueError, match="drift"):
        to_json(report_of(DRIFT, replace(DRIFT, rows=[])), Wording())


def test_any_text_survives():
    title = 'a "b" \\ \x01 \ud800 Δ'
    assert json.loads(to_json(report_of(title=title), Wording()))["title"] == title
