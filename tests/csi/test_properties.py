"""What can never change a result: order, other tables, units and language."""

import json
from dataclasses import replace

import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st
from pytest import approx

from pyxl.csi.units import FORCES, LENGTHS
from pyxl.delivery.jsonfile import to_json
from pyxl.wording import Wording
from tests.csi.exports import (
    CENTRES,
    COMBINATIONS,
    MASSES,
    MODES,
    PIER_SIZES,
    QUAKE_X,
    QUAKE_Y,
    SHEARS,
    UNRELATED,
    analysed,
    member_forces,
    workbook,
    write_csv,
)


def leaves(value, path=""):
    if isinstance(value, dict | list):
        pairs = value.items() if isinstance(value, dict) else enumerate(value)
        return {key: leaf for name, each in pairs for key, leaf in leaves(each, f"{path}/{name}").items()}
    return {path: value}


ROUTES = {
    "cases": (
        [("D", "LinStatic", "", 400), ("SIDL", "LinStatic", "", 150), ("L", "LinStatic", "", 150)]
        + [(name, "LinRespSpec", "Max", 0) for name in ("EX", "EX2", "EY")],
        [
            *({"name": each, "case_role": "dead"} for each in ("D", "SIDL")),
            {"name": "L", "case_role": "live"},
        ],
    ),
    "combinations": (
        [("GRAV", "Combination", "", 900)]
        + [
            (name, "Combination", step, p)
            for name in ("QUAKE", "Q2")
            for step, p in (("Max", 300), ("Min", 900))
        ],
        [*COMBINATIONS, {"name": "Q2", "case_role": "seismic_combination"}],
    ),
}


@pytest.fixture(scope="module", params=ROUTES)
def project(request, tmp_path_factory):
    """Gives its tables, its Case Map, how to run them, and every result that they give."""
    folder, (in_tables, mapped) = tmp_path_factory.mktemp("shuffled"), ROUTES[request.param]

    def with_others(sheet):
        """EY is EX turned, and EX2 a little more of it."""
        column = sheet.headers.index("Output Case")
        turned = [[*row[:column], "EY", *row[column + 1 : -2], row[-1], row[-2]] for row in sheet.rows]
        more = [[*row[:column], "EX2", *row[column + 1 : -2], 1.1 * row[-2], row[-1]] for row in sheet.rows]
        return replace(sheet, rows=[*sheet.rows, *turned, *more])

    def results(sheets, cases, language="en", delimiter=",", mark="."):
        ties = [{"name": "B", "section": "B1"}, {"name": "K", "section": "K1"}]
        more = {"ties": ties, "detailing": {"study": "design"}, "seismic": {"system_x": "D.3"}}
        path = workbook(folder, [], language, cases=cases, **more)
        write_csv(folder / "hasil.csv", sheets, delimiter, mark)
        found = json.loads(to_json(analysed(path).report, Wording("en")))
        found["tables"].pop("unused_tables", None)
        return leaves(found)

    sheets = [
        MODES,
        MASSES,
        with_others(CENTRES),
        with_others(SHEARS),
        PIER_SIZES,
        *member_forces(7, in_tables),
    ]
    cases = [*mapped, QUAKE_X, QUAKE_X | {"name": "EX2"}, QUAKE_Y]
    expected = results(sheets, cases)
    # Hypothesis would print all of it for each example.
    return lambda: (sheets, cases, results, expected)


@settings(max_examples=6, phases=[Phase.generate])
@given(
    st.randoms(use_true_random=True),
    st.sampled_from(list(FORCES)),
    st.sampled_from(list(LENGTHS)),
    st.booleans(),
)
def test_order_other_tables_units_and_language_change_nothing(project, random, force, length, indonesian):
    sheets, cases, results, expected = project()

    def shuffled(items):
        return random.sample(items, len(items))

    mixed = [
        replace(each.in_units(force, length), rows=shuffled(each.in_units(force, length).rows))
        for each in sheets
    ]
    style = ("id", ";", ",") if indonesian else ("en", ",", ".")
    found = results(shuffled([*mixed, *random.sample(UNRELATED, 6)]), shuffled(cases), *style)
    assert {"wall_results", "column_results", "beam_results"} <= {
        key.split("/")[2] for key in found if "/rows/" in key
    }
    assert found.keys() == expected.keys()
    for key, value in expected.items():
        assert found[key] == (approx(value, rel=1e-6, abs=1e-9) if isinstance(value, float) else value), key
