import numpy as np
import pytest

import pyxl
from pyxl.motions.motion import Motion
from pyxl.wording import LANGUAGES
from tests.motions.records import peer, written
from tests.report.random_buildings import analysed, prose, said
from tests.workbooks import saved, small


def with_records(folder, *rows):
    records = []
    for number, row in enumerate(rows, 1):
        names = [f"RSN{number}_A{angle}.AT2" for angle in ("000", "090")]
        for name, factor in zip(names, (number, -0.5 * number), strict=True):
            written(folder, peer(name[-7:-4], factor=factor), name)
        records.append({"name": "ABCD"[number - 1], "file_x": names[0], "file_y": names[1], **row})
    content = small(records=records, settings={"record_scaling": "amplitude"})
    content["seismic"]["site_class"] = "SD"
    return pyxl.analyse(pyxl.load(saved(folder, content)))


def test_stations_are_compared_with_the_site_only_where_their_velocity_is_known(tmp_path):
    rows = {"vs30": 350, "mechanism": "strike slip"}, {"vs30": 351}, {"vs30": 174, "reason": "*Dekat*"}, {}
    analysis = with_records(tmp_path, *rows)
    groups = {
        key: values["names"] for key, values in said(analysis.report, "suite.site.") if "names" in values
    }
    assert groups == {"suite.site.alike": ("A",), "suite.site.stiffer": ("B",), "suite.site.softer": ("C",)}
    assert not said(analysis.report, "suite.magnitudes")
    assert analysis.table("record_reasons")["reason"].dropna().tolist() == ["*Dekat*"]
    assert analysis.table("record_origins")["mechanism"].dropna().tolist() == ["Sesar geser"]
    assert "ancheta" in analysis.report.sources
    assert not {"al_atik", "saragoni"} & set(analysis.report.sources)
    assert all(prose(analysis.report, each, "motions") for each in LANGUAGES)
    # The factor follows from the table as the text says.
    fit = analysis.table("record_fit")
    levels = fit["level"].to_numpy().reshape(-1, 2)
    assert fit["scale_factor"][::2].tolist() == pytest.approx(levels.prod(axis=1) ** -0.5, rel=0.01)


def test_synthetic_motions_are_called_so_and_get_no_earthquake():
    report = analysed("frame").report
    assert "bukan rekaman gempa" in prose(report, "id", "motions")
    assert "record_origins" not in {getattr(each, "key", None) for each in report.blocks()}
    assert {"saragoni", "gasparini", "al_atik", "nigam"} <= set(report.sources)
    assert "ancheta" not in report.sources


def test_the_worked_factor_is_the_one_that_was_used():
    analysis = analysed("by_pga")
    (worked,) = (each for each in analysis.report.blocks() if getattr(each, "key", None) == "pga_factor")
    assert worked.quantity.value == pytest.approx(
        analysis.results.history.suite.pairs[0].components[0].factor
    )


def test_a_steady_motion_is_strong_for_nine_tenths_of_its_length():
    assert Motion(np.sin(np.arange(2001.0)), 0.01).strong_duration == pytest.approx(18, abs=0.05)


def test_an_accelerogram_has_both_series_as_data_and_one_a_panel_in_print():
    chart = next(
        each for each in analysed("walls").report.blocks() if getattr(each, "key", "") == "accelerogram_1"
    )
    assert [[len(panel.series) for panel in each.panels] for each in (chart, chart.printed)] == [
        [2, 2],
        [1, 1],
    ]
