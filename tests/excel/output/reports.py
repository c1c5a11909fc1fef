"""A report with every kind of block, and a user's workbook to put it in."""

import io
import zipfile

import numpy as np
import xlsxwriter

from pyxl.calc import Check, Clause, Status, derive, given
from pyxl.report.blocks import (
    Chapter,
    Equation,
    Heading,
    Items,
    Paragraph,
    Report,
    Subchapter,
    Table,
    TableColumn,
)
from pyxl.report.figures import Axis, Band, Chart, ChartPanel, Drawing, Role, Series
from pyxl.wording import Markup, Number, say, symbol

CLAUSE = Clause("SNI 1726:2019", "7.8.1.1")
LEVELS = np.array([0, 4.2, 8.4, 12.6, 16.8])
TIME = np.arange(8000) * 0.005
HISTORY = 40 * np.sin(9 * TIME) * np.exp(-(((TIME - 12) / 7) ** 2))
LONG = "Simpangan antartingkat terbesar 52,31 mm terjadi di Lantai 3 arah Y dan melampaui batas 48,46 mm."

DRIFT = Table(
    "drift",
    Markup("Simpangan antartingkat akibat *time history*"),
    [
        TableColumn("storey", "Tingkat"),
        TableColumn("height", symbol("h_sx"), "m"),
        TableColumn("x", symbol("Δ_x"), "mm", group="Arah X"),
        TableColumn("x_status", "Status", group="Arah X"),
        TableColumn("y", symbol("Δ_y"), "mm", group="Arah Y"),
        TableColumn("y_status", "Status", group="Arah Y"),
    ],
    [
        ["Atap", 4.2, np.float64(21.123456789), Status.OK, None, Status.NOT_CHECKED],
        ["Lantai 3", 4.2, Number(33.25, 1), Status.OK, 52.31, Status.NOT_OK],
        ["Jumlah", 8.4, np.int64(54), None, -0.0, None],
    ],
    note=Markup("Simpangan telah dikalikan $C_d$/$I_e$."),
    has_total=True,
)
PROFILE = ChartPanel(
    "Arah X",
    Axis("Simpangan", "mm"),
    Axis("Tingkat", ticks=[(at, f"Lantai {n}") for n, at in enumerate(LEVELS, 1)]),
    [
        Series("Kobe", np.array([0, 22.0, 35, 33, 21]), LEVELS, Role.MARKED),
        Series("Northridge", np.array([0, 25.0, 41, 37, 18]), LEVELS, Role.MARKED),
        Series("Batas", np.array([48.5, 48.5]), LEVELS[[0, -1]], Role.LIMIT),
    ],
)
ROOF = Chart(
    "roof",
    "Riwayat atap",
    [ChartPanel(None, Axis("Waktu", "s"), Axis("Perpindahan", "mm"), [Series(None, TIME, HISTORY)])],
    aspect=0.3,
)


def report_of(*blocks, sheet="Data", title="Gedung"):
    summary = Subchapter("summary", "Ringkasan", [Paragraph(["Ringkas."])], "Ringkasan")
    return Report(title, "", summary, [Chapter(4, "Hasil", [Subchapter("one", "Satu", blocks, sheet)])])


def forces(count):
    columns = [TableColumn("member", "Elemen"), TableColumn("case", "Kombinasi")]
    columns += [TableColumn(f"f{n}", symbol(f"M_{n}"), "kN·m") for n in range(13)]
    values = np.random.default_rng(1).normal(0, 900, (count, 13)).tolist()
    rows = [[f"K{n // 50}", say("common.yes"), *row] for n, row in enumerate(values)]
    return Table("forces", "Gaya dalam", columns, rows)


def full_report():
    cs = derive(
        "C_s", given("S_DS", 0.683, "g") / (given("R", 7) / given("I_e", 1.5)), digits=4, clause=CLAUSE
    )
    shear = derive("V", cs * given("W", 31250.5, "kN"), "kN", 2, CLAUSE)
    periods = np.linspace(0, 4, 201)
    target = np.minimum(0.683, np.minimum(0.27 + 3 * periods, 0.5 / np.maximum(periods, 0.01)))
    spectra = [
        Series("Rekaman", periods, target * (1 + 0.2 * np.sin(n * 7 * periods)), Role.FAINT) for n in (1, 2)
    ]
    spectra.append(Series("Target", periods, target, Role.STRONG))
    spectrum = ChartPanel(
        None, Axis(Markup("Periode $T$"), "s", logarithmic=True), Axis(symbol("S_a"), "g"), spectra
    )
    bands = [
        Band("Immediate Occupancy", 0, 0.01),
        Band("Damage Control", 0.01, 0.02),
        Band("SS", 0.02, np.inf),
    ]
    ratios = [Series("Kobe", np.array([0, 0.005, 0.012, 0.008, 0.004]), LEVELS, Role.MARKED)]
    level = ChartPanel(None, Axis("Rasio simpangan"), Axis("Elevasi", "m"), ratios, bands)
    verdicts = Table(
        "checks",
        "Pemeriksaan",
        [TableColumn(key, key.title()) for key in ("pemeriksaan", "status", "temuan", "acuan")],
        [["Simpangan antartingkat", status, LONG, CLAUSE.text] for status in Status],
    )
    summary = [Paragraph([LONG, LONG]), verdicts, Heading("Kesimpulan"), Items([LONG, "Periode 0,62 s."])]
    seismic = [
        Paragraph(["Hanya di Word."]),
        Equation("cs", cs),
        Equation("v", shear),
        Chart("sa", "Spektrum", [spectrum]),
    ]
    drift = [
        Heading("Kobe"),
        DRIFT,
        Equation("v", shear),
        Chart("profile", "Profil", [PROFILE, PROFILE], 2, 1.0),
        ROOF,
    ]
    sections = [
        Subchapter("model", "Model", [Drawing("plan", "Denah", [])]),
        Subchapter("seismic", "Gaya gempa", seismic, "Gempa"),
        Subchapter("drift", "Simpangan antartingkat", drift, "Simpangan"),
        Subchapter("level", "Tingkat kinerja", [Chart("level", "Kinerja ATC-40", [level])], "Simpangan"),
        Subchapter("forces", "Gaya dalam elemen", [forces(20)], "Gaya"),
    ]
    check = Check("drift", say("common.yes"), Status.NOT_OK, say("common.no"), CLAUSE)
    first = Subchapter("summary", "Ringkasan hasil", summary, "Ringkasan")
    return Report("Rumah Sakit Empat Lantai", "", first, [Chapter(4, "Hasil", sections)], [check])


def users_workbook(*names, macros=None):
    buffer = io.BytesIO()
    with xlsxwriter.Workbook(buffer, {"in_memory": True}) as book:
        for name in names or ["Proyek"]:
            sheet = book.add_worksheet(name)
            sheet.write_column("A1", [1.5, 2.5], book.add_format({"num_format": "0.0000", "bold": True}))
            sheet.write_formula("A3", "=A1+A2", None, 4.0)
            sheet.write("B1", "Tinggi")
            sheet.insert_textbox("C3", "catatan")
            sheet.print_area("A1:F20")
        if macros:
            book.add_vba_project(io.BytesIO(macros), is_stream=True)
    return buffer.getvalue()


def parts(workbook):
    with zipfile.ZipFile(io.BytesIO(workbook)) as archive:
        return {name: archive.read(name) for name in archive.namelist() if not name.endswith("/")}
