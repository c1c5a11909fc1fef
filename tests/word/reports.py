"""Reports for the Word tests: one with every kind of block at its most awkward, and small ones."""

from functools import reduce
from io import BytesIO
from operator import add

import docx
import numpy as np

from pyxl.calc import Clause, Status, derive, given, greatest, sqrt
from pyxl.report.blocks import (
    Chapter,
    Equation,
    Heading,
    Items,
    Paragraph,
    Placement,
    Report,
    Subchapter,
    Table,
    TableColumn,
)
from pyxl.report.figures import (
    Axis,
    Band,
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
from pyxl.word.document import render
from pyxl.wording import Markup, Number, Ref, Wording, say, symbol

AWKWARD = r"{{ x }} {_{ a < b & c $\alpha_1$ *d*"
CLAUSE = Clause("SNI 2847:2019", "22.5.5.1")


def citing(*keys):
    return Paragraph([say("common.series", items=[Ref(key) for key in keys])])


def report_of(*blocks):
    chapter = Chapter(4, "Hasil", [Subchapter("only", "Data", blocks)])
    return Report("Judul", "Penulis", Subchapter("summary", "Ringkasan", []), [chapter])


def document_of(*blocks, language="id"):
    return docx.Document(BytesIO(render(report_of(*blocks), Wording(language))))


def numbers(key, columns=3, rows=2, **options):
    heads = [TableColumn(f"c{at}", symbol(f"V_{at}"), "kN", group=f"Arah {at // 3}") for at in range(columns)]
    cells = [
        [f"L{row}", *(12345.678 * (row + 1) / (at + 1) ** 0.1 for at in range(columns))]
        for row in range(rows)
    ]
    return Table(key, "Gaya geser", [TableColumn("storey", "Lantai"), *heads], cells, **options)


def drifts():
    columns = [
        TableColumn("storey", "Lantai"),
        TableColumn("drift", symbol("Δ"), "mm", group="Arah X"),
        TableColumn("status", "Status", group="Arah X"),
        TableColumn("remark", "Keterangan"),
    ]
    rows = [
        ["Atap", 1234.5, Status.NOT_OK, AWKWARD],
        [
            "L2",
            Number(-0.1254, 3),
            Status.OK,
            "Simpangan ditinjau di tepi struktur karena ada torsi berlebihan",
        ],
        ["L1", None, Status.NOT_CHECKED, None],
        ["Jumlah", 12, None, None],
    ]
    return Table("drifts", "Simpangan", columns, rows, Markup("Batas $Δ_a$ menurut *tabel*."), has_total=True)


def equations():
    terms = [given(f"w_{at}", 1234.56 + at, "kN", 2) for at in range(12)]
    total, strength = reduce(add, terms), given("f'_c", 24.9, "MPa", 1)
    quantities = {
        "shear": derive(
            "V_c", 0.17 * sqrt(strength) * given("b_w", 300) * given("d", 540) / 1000, "kN", 2, CLAUSE
        ),
        "long_sum": derive("W", total + terms[0] / sqrt(strength), "kN/m²", 2, CLAUSE),
        "long_root": derive("S_a,max", sqrt(total / given("Σ w_i h_i^k", 7.5)), "%"),
        "long_power": derive("Δ_a", greatest(total**2 / 1000, abs(given("N̄_ch", -3.5)), 1), "mm"),
        "odd_names": derive(
            "(T S_a)_max", -given("(GC_pi)", 0.18) * given("PGA_M", 0.4) * given("in", 2), "°"
        ),
        "bare": given("ρ", 1.3, digits=1),
    }
    return [Equation(key, quantity) for key, quantity in quantities.items()]


def spectra():
    periods = np.geomspace(0.02, 5, 200)
    target = np.minimum(0.3 + 3 * periods, np.minimum(0.7, 0.5 / periods))
    series = [
        Series(
            f"Rekaman {at + 1}", periods, target * (0.5 + at / 11 + 0.08 * np.sin(at + 6 * np.log(periods)))
        )
        for at in range(10)
    ]
    series += [Series(AWKWARD, periods, 0.3 * target), Series("Target", periods, target, Role.STRONG)]
    axes = Axis(Markup("Periode, $T$"), "s", logarithmic=True), Axis(symbol("S_a,max"), "g")
    return Chart(
        "spectra", "Spektrum", [ChartPanel(None, *axes, series, [Band("Rentang periode", 0.15, 1.2)])]
    )


def profiles():
    levels = np.arange(31) * 3.5
    storeys = Axis("Lantai", ticks=[(level, f"L{at}") for at, level in enumerate(levels)])
    names = ("*Immediate Occupancy*", "*Damage Control*", "*Life Safety*")
    bands = list(map(Band, map(Markup, names), (0, 0.01, 0.012), (0.01, 0.012, np.inf)))
    series = [Series(f"R{at}", 0.01 * at * np.sin(levels / 40), levels, Role.MARKED) for at in (1, 2)]
    series.append(Series("Batas", np.full(2, 0.02), levels[[0, -1]], Role.LIMIT))
    panels = [
        ChartPanel(f"Ragam {at + 1}", Axis("Rasio simpangan"), storeys, series, bands) for at in range(6)
    ]
    return Chart("profiles", "Profil simpangan", panels, across=3, aspect=2.5)


def frame(bays=24, storeys=30):
    shapes = [Shape(Pen.GROUND, [(-2, 0), (3 * bays + 2, 0)])]
    labels = [Label(f"A{bay}", (3 * bay, -2), LabelKind.BUBBLE, (0, -1)) for bay in range(bays + 1)]
    for top in 3.5 * np.arange(1, storeys + 1):
        labels.append(Label(Number(top, 2), (3 * bays + 2, top), side=(1, 0)))
        for x in range(0, 3 * bays + 1, 3):
            shapes.append(Shape(Pen.COLUMN, [(x, top - 3.5), (x, top)]))
            shapes.append(Shape(Pen.BEAM, [(max(x - 3, 0), top), (x, top)]))
            labels.append(Label(Number(x * top, 0), (x, top), LabelKind.VALUE, (1, 1)))
    return Drawing("frame", "Portal", [View("As 1", shapes, labels)], legend=[(Pen.BEAM, "Balok")])


def thesis():
    worked = equations()
    first = [
        citing("drifts", "spectra", "shear", "listing"),
        drifts(),
        numbers("hidden", placement=Placement.DATA_ONLY),
        Heading("Perhitungan"),
        Paragraph([AWKWARD, "Kalimat\x07kedua."]),
        *worked,
        Items(["satu", "dua"]),
    ]
    second = [
        numbers("wide", 12),
        spectra(),
        profiles(),
        frame(),
        numbers("listing", 3, 40, placement=Placement.APPENDIX),
        numbers("widest", 21, placement=Placement.APPENDIX),
    ]
    closing = [citing("wide", "last"), Items(["tiga", "empat"]), numbers("last")]
    return Report(
        AWKWARD,
        "Penulis",
        Subchapter("summary", "Ringkasan", [numbers("summary")]),
        [
            Chapter(
                4,
                "Hasil dan Pembahasan",
                [Subchapter("a", "Simpangan", first), Subchapter("b", "Gaya", second)],
            ),
            Chapter(5, "Penutup", [Subchapter("c", "Kesimpulan", closing)]),
        ],
        references=[Markup("Badan Standardisasi Nasional. (2019). *SNI 1726:2019*. Jakarta: BSN.")],
    )
