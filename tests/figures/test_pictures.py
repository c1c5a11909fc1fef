from dataclasses import replace
from io import BytesIO
from itertools import combinations

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from PIL import Image

from pyxl.figures.chart import draw_chart
from pyxl.figures.drawing import draw_views, tags_for, uncrowded
from pyxl.figures.fonts import Typeface
from pyxl.figures.inks import strokes
from pyxl.figures.lettering import Letterer
from pyxl.figures.page import Page
from pyxl.figures.scales import scale_for
from pyxl.report.figures import (
    Axis,
    Chart,
    ChartPanel,
    Drawing,
    Label,
    LabelKind,
    Pen,
    Role,
    Series,
    Shape,
    View,
)
from pyxl.report.flow_chart import flow_chart
from pyxl.wording import Wording, symbol
from tests.word.reports import frame, profiles, spectra

pytestmark = pytest.mark.filterwarnings("error")

WORDING, ROOM = Wording(), Page(397, 500)
LETTERER = Letterer(Typeface(), WORDING, WORDING.spans)


def grey(figure):
    canvas = (draw_chart if isinstance(figure, Chart) else draw_views)(figure, LETTERER, ROOM)
    assert canvas.height <= ROOM.height + 0.01
    return np.asarray(Image.open(BytesIO(canvas.png())).convert("L"))


def plotted(x, y, **axis):
    series = Series(None, np.array(x, dtype=float), np.array(y, dtype=float), Role.MARKED)
    return Chart(
        "c", "", [ChartPanel(None, Axis("Sumbu yang namanya panjang " * 4, **axis), Axis("y"), [series])]
    )


@pytest.mark.parametrize(
    "figure",
    [
        *(spectra(), profiles(), frame(), frame(40, 2), frame(1, 40)),
        *(plotted([], []), plotted([0, 0], [5, 5]), plotted([1, np.nan, 3e7], [1e-5, 2e-5, np.inf])),
        plotted([0, 1, 2], [1, 2, 3], logarithmic=True),
        Drawing("d", "", [View("漢 $\\x_", [], [Label("W" * 90, (0, 0), side=(1, 0))])]),
    ],
)
def test_nothing_is_clipped(figure):
    picture = grey(figure)
    assert picture.min() < 100
    assert min(edge.min() for edge in (picture[0], picture[-1], picture[:, 0], picture[:, -1])) == 255


def test_a_drawing_has_one_scale_and_the_height_of_its_shape():
    picture = grey(
        Drawing("d", "", [View(None, [Shape(Pen.COLUMN, [(0, 0), (8, 0), (8, 2), (0, 2)], True)])])
    )
    rows, columns = np.nonzero(picture < 100)
    assert np.ptp(columns) / np.ptp(rows) == pytest.approx(4, rel=0.01)
    assert np.ptp(rows) > 0.9 * len(picture)


def test_a_point_is_drawn_where_its_value_lies():
    axis = Axis("", limits=(0, 10))
    limit = Series(None, np.array([2.5, 2.5]), np.array([0.0, 10.0]), Role.STRONG)
    picture = grey(Chart("c", "", [ChartPanel(None, axis, axis, [limit])]))
    dark = np.flatnonzero((picture < 130).mean(axis=0) > 0.7)
    left, stroke, right = (each.mean() for each in np.split(dark, np.flatnonzero(np.diff(dark) > 1) + 1))
    assert (stroke - left) / (right - left) == pytest.approx(0.25, abs=0.003)


@pytest.mark.parametrize("source", ["model", "outside"])
def test_the_flow_chart_keeps_its_size_and_every_label(source):
    chart = flow_chart([source, "drift", "performance", "design", "verified"])
    roomy, tight = (draw_views(chart, LETTERER, Page(400, height)) for height in (2000, 500))
    assert tight.height == roomy.height
    labels = chart.views[0].labels
    assert len(uncrowded(tags_for(labels, LETTERER, 360), scale=0.8)) == len(labels)


def test_labels_never_overlap_and_values_give_way():
    labels = frame(6, 6).views[0].labels
    kept = uncrowded(tags_for(labels, LETTERER, 100), scale=3)
    assert 0 < len(kept) < len(labels)
    for a, b in combinations(kept, 2):
        apart = np.abs(3 * np.subtract(a.label.at, b.label.at) + a.offset - b.offset)
        assert (apart >= a.half + b.half).any()
    rivals = [Label("1", (0, 0), LabelKind.VALUE), Label("A", (0, 0), LabelKind.BUBBLE)]
    assert [tag.label.text for tag in uncrowded(tags_for(rivals, LETTERER, 100), 1)] == ["A"]


@pytest.mark.parametrize("role", [Role.CURVE, Role.MARKED, Role.FAINT])
def test_eleven_series_differ_without_colour(role):
    series = [replace(each, role=role) for each in spectra().panels[0].series[:11]]
    assert len({(ink.dashes, ink.marker) for ink in strokes(series).values()}) == 11


def test_a_symbol_has_a_real_subscript_and_a_users_text_has_none():
    lowered, typed = LETTERER.set(symbol("S_DS"), 10), LETTERER.set("$S_DS$", 10)
    assert lowered.width == pytest.approx(10 * (0.5 + 0.7 * (0.722 + 0.556)), abs=0.05)
    assert typed.width == pytest.approx(10 * (3 * 0.5 + 2 * 0.556 + 0.722), abs=0.05)


def test_a_logarithmic_axis_has_decimal_commas():
    scale = scale_for(Axis("T", logarithmic=True), np.array([0.05, 2.0]), 8, 0.0)
    assert [WORDING.plain(text) for _, text in scale.ticks] == ["0,05", "0,1", "0,2", "0,5", "1", "2"]


@given(
    st.lists(st.integers(-9999, 9999), min_size=1, max_size=4), st.integers(-6, 4), st.sampled_from([0, 0.03])
)
def test_an_axis_holds_its_data_and_its_labels_tell_the_truth(digits, power, headroom):
    values = np.array(digits) * 10.0**power
    scale = scale_for(Axis("x"), values, 6, headroom)
    assert all(map(scale.shows, values))
    assert len(scale.ticks) >= 2
    for value, text in scale.ticks:
        assert round(text.value, text.digits) == pytest.approx(value, abs=1e-6 * (scale.high - scale.low))
