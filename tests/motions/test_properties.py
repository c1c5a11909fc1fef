"""Whatever is done to a file, it gives all its values or is refused, and quickly."""

import time
from contextlib import suppress

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from pyxl.motions.layouts import read_channels
from pyxl.motions.search_table import listed_origin
from pyxl.motions.units import UNITS
from pyxl.wording.problems import InputError
from tests.motions.agencies import cosmos, csmip_v1, csmip_v2, esm, fixed, miniseed, sac
from tests.motions.records import TIMES, VALUES, keys, peer, table, wrapped, written
from tests.motions.test_search_table import search_table

STATED = "dt = 0.01 s\nUnit: g\n"
# Each file, with how many lines its values take and how many lines follow them.
FILES = {
    "one column": (table("{a:.5f}", STATED), 200, 0),
    "bare column": (table("{a:.5E}", ""), 200, 0),
    "two columns": (table(), 200, 0),
    "bare csv": (table("{t:.2f},{a:.5f}", ""), 200, 0),
    "decimal commas": (table("{t:.2f};{a:.5f}", "Waktu;Percepatan (g)\n").replace(".", ","), 200, 0),
    "three columns": (table("{t:.2f}\t{a:.5f}\t{b:.6f}", "Time\tNS (g)\tEW (g)\n"), 200, 0),
    "wrapped": (STATED + fixed(VALUES, "10.5f", 8), 25, 0),
    "touching pairs": (fixed(np.column_stack([TIMES + 99, VALUES]).ravel(), "8.4f", 10), 40, 0),
    "peer": (peer(), 40, 0),
    "esm": (esm(), 200, 0),
    "old v1": (csmip_v1(old=True), 40, 1),
    "new v1": (csmip_v1(old=False), 25, 1),
    "cosmos": (cosmos(), 25, 1),
}
SPOILT = [
    "NaN",
    "-inf",
    "*******",
    "########",
    "#N/A",
    "#DIV/0!",
    "1.#QNAN",
    "0.1x",
    "O.123",
    "1.2.3",
    "1.2E",
    "-",
]


def read(text):
    return read_channels(text if isinstance(text, bytes) else text.encode(), "record.txt")


def refused(text):
    with pytest.raises(InputError) as caught:
        read(text)
    (key,) = keys(caught.value.problems)
    return key, dict(caught.value.problems[0].what.values).get("line")


def data_lines(name):
    text, count, after = FILES[name]
    lines = text.splitlines()
    return lines, range(len(lines) - after - count, len(lines) - after)


@pytest.mark.parametrize("name", FILES)
def test_a_spoilt_value_is_refused_by_its_line(name):
    lines, places = data_lines(name)
    for at in (places[0], places[1], places[-1]):
        for spoilt in SPOILT:
            kept = lines[at][: max(map(lines[at].rfind, " \t;" if ";" in lines[at] else " \t,")) + 1]
            text = "\n".join([*lines[:at], kept + spoilt, *lines[at + 1 :]])
            assert refused(text) == ("bad_line", at + 1), kept + spoilt


@pytest.mark.parametrize("name", FILES)
def test_words_among_the_rows_are_refused_by_their_line(name):
    lines, places = data_lines(name)
    for at in (*places[1:5], *places[-3:]):
        assert refused("\n".join([*lines[:at], "sensor reset", *lines[at:]])) == ("text_inside", at + 1)


@pytest.mark.parametrize("name", FILES)
@pytest.mark.parametrize("between", ["Second component", "# Second component", ""])
def test_a_second_series_is_neither_dropped_nor_joined_on(name, between):
    lines, places = data_lines(name)
    key, _ = refused("\n".join([*lines, between, *lines[places.start : places.stop]]))
    assert key in ("text_inside", "bad_line", "uneven", "wrong_count")


@pytest.mark.parametrize("name", FILES)
def test_a_file_cut_inside_its_last_value_is_refused(name):
    lines, places = data_lines(name)
    for lost in range(1, 5):
        assert refused("\n".join(lines[: places.stop])[:-lost])[1] == places.stop


@settings(max_examples=200)
@given(st.sampled_from(list(FILES)), st.sampled_from([0, 1, 2, 12, -2, -1]), st.integers(0, 80), st.data())
def test_one_slip_of_the_keyboard_loses_no_line(name, row, column, data):
    lines, places = data_lines(name)
    whole, line = read("\n".join(lines))[0].values, lines[places[row]]
    column %= len(line)
    slip = data.draw(st.sampled_from([*"xlO*?_@", "é", "\x0c", "\x85"]))
    lines[places[row]] = line[:column] + slip + line[column + data.draw(st.integers(0, 1)) :]
    with suppress(InputError):
        assert len(read("\n".join(lines))[0].values) == len(whole)


@settings(max_examples=150)
@given(
    st.integers(0, 2**32 - 1),
    st.sampled_from([0.005, 0.01, 0.02]),
    st.sampled_from(list(UNITS)),
    st.sampled_from(["times", "pairs", "values", "count"]),
    st.sampled_from([(".", ","), (".", " "), (".", "\t"), (".", ";"), (",", ";"), (",", "\t"), (",", "  ")]),
    st.sampled_from([".6E", ".7f", "15.6e", ".7g"]),
    st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252"]),
    st.sampled_from(["\n", "\r\n", "\r", "\r\r\n"]),
)
def test_what_is_written_is_read_back(seed, dt, unit, layout, marks, form, encoding, ending):
    random, (decimal_mark, separator) = np.random.default_rng(seed), marks
    steps = np.arange(random.integers(60, 200))
    values = 0.3 * np.sin(random.uniform(0.1, 0.3) * steps + random.uniform(0, 6)) / UNITS[unit]
    cells = [format(each, form) for each in values]
    pairs = [cell for step, value in zip(steps, cells, strict=True) for cell in (f"{step * dt:.3f}", value)]
    text = {
        "times": wrapped(pairs, 2, separator),
        "pairs": wrapped(pairs, 6, separator),
        "values": f"dt = {dt} s\n" + wrapped(cells, random.choice([1, 5, 8]), separator),
        "count": f"{len(cells)}{separator}{dt}\n" + wrapped(cells, random.choice([1, 4]), separator),
    }[layout]
    text = f"Rekaman gempa di Lampung – percepatan ({unit})\n{text}".replace(".", decimal_mark).replace(
        "\n", ending
    )
    (channel,) = read(text.encode(encoding))
    assert (channel.dt, channel.unit, channel.values.tolist()) == (dt, unit, list(map(float, cells)))


SEEDS = [text.encode() for text, _, _ in FILES.values()]
SEEDS += [csmip_v2(old=True).encode(), miniseed(VALUES, 4), miniseed(np.round(VALUES * 1e4), 11), sac()]
PIECES = st.binary(max_size=6) | st.sampled_from([b"\n", b"0", b"9" * 400, b"1e999", b'"', b",", b"\xff" * 4])
EDITS = st.lists(
    st.tuples(st.integers(0, 700) | st.integers(0, 10**4), st.integers(0, 90), PIECES), max_size=4
)


def mangled(data, edits):
    for at, lost, piece in edits:
        at %= len(data) + 1
        data = data[:at] + piece + data[at + (lost if lost % 2 else len(piece)) :]
    return data


@settings(max_examples=300)
@given(st.sampled_from(SEEDS), EDITS, st.none() | st.integers(0, 4000))
def test_a_mangled_file_gives_finite_values_or_a_refusal_in_words(seed, edits, end):
    try:
        assert all(np.isfinite(each.values).all() for each in read(mangled(seed, edits)[:end]))
    except InputError as error:
        assert keys(error.problems)


@given(EDITS)
def test_a_mangled_search_table_gives_nothing_out_of_range(tmp_path_factory, edits):
    folder = tmp_path_factory.mktemp("table")
    written(folder, mangled(search_table().encode(), edits), "_SearchResults.csv")
    assert 2 <= (listed_origin((folder / "RSN7_A000.AT2", None)).magnitude or 2) <= 10


@pytest.mark.parametrize(
    "piece", [" ", "1", "1,", "1.", "-", "max", "dt ", "acc", "(", '"', "a\t", "x\n", "sampl"]
)
def test_long_runs_take_little_time(piece):
    run, started = piece * (40_000 // len(piece)), time.process_time()
    for text in (peer(), table(), cosmos(), csmip_v1(old=True)):
        first, rest = text.split("\n", 1)
        with suppress(InputError):
            read(f"{first}{run}x\ndt{run}x\n{rest}{run}x")
    assert time.process_time() - started < 3
