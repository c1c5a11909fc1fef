"""Whole reports of unlike studies: every sentence can be worded, and every equation followed."""

import re

import pytest

import pyxl
from pyxl.delivery.jsonfile import to_json
from pyxl.report.blocks import Equation, Paragraph
from pyxl.word.captions import numbered_blocks
from pyxl.wording import LANGUAGES, Wording
from tests.calc.printed import assert_followable
from tests.workbooks import saved, small

WALLS = [
    {"thickness": 250, "x_from": "A", "y_from": "1", "y_to": "2"},
    {"thickness": 250, "x_from": "A", "x_to": "B", "y_from": "1"},
]
STAIR = {"name": "T1", "storey_from": "2", "x_from": "B", "x_to": "C", "y_from": "2", "y_to": "3"}
DESIGN = {"study": "design"}
STUDIES = {
    "history": {"settings": {"synthetic_pairs": 1, "force_tables": "combinations"}},
    "habits": {
        "settings": {
            "synthetic_pairs": 1,
            "record_scaling": "pga",
            "p_delta": False,
            "performance_by": "roof",
        },
        "seismic": {"pga": 0.4},
    },
    "site_specific": {
        "seismic": {"site_class": "SF"},
        "spectrum": [
            {"spectrum_period": t, "sa": sa} for t, sa in ((0, 0.3), (0.2, 0.8), (1, 0.7), (6, 0.1))
        ],
    },
    "weather": {
        "weather": {"speed": 40, "static_depth": 25, "hydraulic_head": 25},
        "settings": {"reduce_live_load": True, "design_forces": "static"},
        "combinations": [{"name": "Layan", "case_D": 1, "case_W": 0.6}],
    },
    "too_slender": {
        "sections": [{"name": "K1", "size": "25/25"}, {"name": "B1", "size": "20/30"}],
        "detailing": DESIGN,
    },
    "core": {
        "walls": WALLS,
        "stairs": [STAIR | {"waist": 230, "riser": 170, "going": 300}],
        "seismic": {"system_x": "D.3"},
        "detailing": DESIGN,
        "worked": [{"member": "beam", "storey_from": "Atap"}],
    },
    "intermediate": {
        "seismic": {"ss": 0.3, "s1": 0.08, "system_x": "C.6"},
        "sections": [{"name": "K1", "size": "D50"}, {"name": "B1", "size": "30/50"}],
        "detailing": DESIGN,
    },
    "no_bars": {"detailing": {"study": "evaluate"}},
    "walls_alone": {
        "columns": [],
        "beams": [],
        "walls": [
            {"thickness": 200, f"{a}_from": n} for a, names in (("x", "ABC"), ("y", "13")) for n in names
        ],
        "seismic": {"system_x": "A.1"},
        "detailing": DESIGN,
    },
}


@pytest.mark.parametrize("name", STUDIES)
def test_the_report_of_a_study(tmp_path, name):
    report = pyxl.analyse(pyxl.load(saved(tmp_path, small(**STUDIES[name])))).report
    assert len(list(numbered_blocks(report))) > 40
    for language in LANGUAGES:
        assert not re.search(rb"\bnan\b|NaN|Infinity", to_json(report, Wording(language)))
    for block in report.blocks():
        if isinstance(block, Equation):
            assert_followable(block.quantity, "id")


def prose_of(report):
    paragraphs = (each for each in report.blocks() if isinstance(each, Paragraph))
    return " ".join(Wording("en").plain(sentence) for each in paragraphs for sentence in each.sentences)


@pytest.mark.parametrize(("hoops", "safe"), [("4D13-100", True), ("2D10-200", False)])
def test_a_building_whose_members_fail_is_never_called_safe(tmp_path, hoops, safe):
    bars = [{"section": "K1", "bars": "12D22", "end_ties": hoops, "middle_ties": hoops}]
    report = pyxl.analyse(pyxl.load(saved(tmp_path, small(column_bars=bars, detailing=DESIGN)))).report
    prose = prose_of(report)
    assert "level is Immediate Occupancy" in prose
    assert ("safe to use again" in prose, "cannot be relied on" in prose) == (safe, not safe)


@pytest.mark.parametrize("sheets", [{}, {"detailing": {"study": "Evaluasi"}}], ids=["off", "no bars"])
def test_nor_is_one_whose_members_are_unchecked(tmp_path, sheets):
    prose = prose_of(pyxl.analyse(pyxl.load(saved(tmp_path, small(**sheets)))).report)
    assert "level is Immediate Occupancy" in prose
    assert "has yet to be shown" in prose
    assert "safe to use again" not in prose
