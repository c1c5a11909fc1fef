"""Whole documents, from the workbook: their parts, a university's rules, and awkward buildings."""

import json
import re
from dataclasses import replace
from io import BytesIO

import docx
import openpyxl
import pytest
from docx.oxml.ns import qn
from PIL import Image
from pypdf import PdfReader
from pytest import approx

import pyxl
from pyxl.cli import main
from pyxl.figures.drawing import is_tall
from pyxl.outputs.saving import Saver
from pyxl.project.document import Rules
from pyxl.report.blocks import Table
from pyxl.report.figures import Drawing
from pyxl.word.document import render
from pyxl.wording import Wording
from tests.word.audit import audit, text_of, uncited
from tests.workbooks import numbers, refusals, saved, small
from tools.pages import faults, measured, pages_of

PEOPLE = {"title": "Kinerja Gedung dengan f'c 30 MPa", "author": "Nama Uji", "institution": "Kampus Uji"}
EARLIER = [{"researcher": "Peneliti Uji (2020)", "storey_count": 4, "first_period": 0.9, "level": "DC"}]


def styled(document, *names):
    return [text_of(each._p) for each in document.paragraphs if each.style.name.lower() in names]


@pytest.fixture(scope="module")
def thesis(tmp_path_factory):
    content = small(project=PEOPLE, earlier=EARLIER, settings={"synthetic_pairs": 1})
    return pyxl.make_report(saved(tmp_path_factory.mktemp("thesis"), content))


def under(thesis, **rules):
    """The opening sections alone, which is enough to show a rule and far quicker."""
    report = thesis.analysis.report
    chapters = [replace(each, sections=each.sections[:1]) for each in report.chapters]
    return render(replace(report, chapters=chapters, rules=Rules(**rules)), Wording("id"))


def test_the_parts_stand_in_order_and_every_object_is_cited(thesis):
    data = thesis.document.read_bytes()
    assert (audit(data), uncited(data)) == ([], [])
    titles = styled(docx.Document(BytesIO(data)), "heading 1", "unnumbered heading")
    assert [each.strip() for each in titles] == [
        *("ABSTRAK", "ABSTRACT", "DAFTAR ISI", "DAFTAR TABEL", "DAFTAR GAMBAR", "DAFTAR NOTASI"),
        *("METODE PENELITIAN", "HASIL DAN PEMBAHASAN", "PENUTUP", "DAFTAR PUSTAKA", "LAMPIRAN"),
    ]


def test_the_lists_hold_every_heading_and_caption(thesis):
    document = docx.Document(thesis.document)
    listed = "\n".join(styled(document, "toc 1", "toc 2", "toc 3", "table of figures")).replace(" ", "")
    wanted = styled(document, "heading 2", "heading 3", "caption")
    assert len(wanted) > 80
    assert [each for each in wanted if re.sub(r"\s", "", each) not in re.sub(r"\s", "", listed)] == []


def test_drawing_sheets_lie_on_landscape_pages_that_they_fit(thesis):
    document = docx.Document(thesis.document)
    upright, sheets = document.sections[0], [e for e in document.sections if e.page_width > e.page_height]
    width = sheets[-1].page_width - sheets[-1].left_margin - sheets[-1].right_margin
    height = sheets[-1].page_height - sheets[-1].top_margin - sheets[-1].bottom_margin
    turned = [each for each in document.inline_shapes if each.width > upright.page_width]
    drawings = [each for each in thesis.analysis.report.blocks() if isinstance(each, Drawing)]
    assert (
        len(turned) == sum(each.is_sheet and each.is_printed and not is_tall(each) for each in drawings) > 0
    )
    assert all(each.width == approx(width, rel=0.01) and each.height < 0.92 * height for each in turned)
    assert "PAGE" in sheets[-1].header._element.xml


def test_a_number_is_the_same_in_word_excel_and_json(thesis):
    results, text = numbers(thesis.workbook), text_of(docx.Document(thesis.document).element.body)
    book = openpyxl.load_workbook(BytesIO(thesis.workbook.read_bytes()), read_only=True)
    sheets = [each for each in book if each.title.startswith("H ")]
    cells = {round(v, 9) for sheet in sheets for row in sheet.values for v in row if isinstance(v, float)}
    report = thesis.analysis.report
    tables = {b.key: b for b in report.blocks() if isinstance(b, Table)}
    compared = 0
    for key in (each for each in tables if each.startswith(("drift", "performance", "weight", "static"))):
        for column in tables[key].columns:
            cells_of_block = (row[tables[key].columns.index(column)] for row in tables[key].rows)
            for row, cell in zip(results["tables"][key]["rows"], cells_of_block, strict=True):
                value, digits = row[column.key], getattr(cell, "digits", column.digits)
                if isinstance(value, float) and not value.is_integer():
                    assert round(value, 9) in cells
                    assert Wording("id").number(value, digits) in text
                    compared += 1
    assert compared > 40


def test_the_same_input_gives_the_same_files(thesis, tmp_path):
    again = pyxl.make_report(thesis.workbook, out=tmp_path)
    assert again.document.read_bytes() == thesis.document.read_bytes()
    assert again.json.read_bytes() == thesis.json.read_bytes()


def test_earlier_studies_stand_beside_this_one(thesis):
    rows = numbers(thesis.workbook)["tables"]["earlier_studies"]["rows"]
    assert [row["storey_count"] for row in rows] == [4, 2]


def test_figures_are_saved_and_only_our_stale_ones_removed(thesis, tmp_path):
    ours = thesis.workbook.with_name("proyek-gambar")
    unprinted = {
        e.key for e in thesis.analysis.report.blocks() if isinstance(e, Drawing) and not e.is_printed
    }
    assert {each.stem for each in ours.glob("*.png")} == set(numbers(thesis.workbook)["figures"]) - unprinted
    assert {each.stem for each in ours.glob("*.dxf")} >= unprinted
    folder = tmp_path / ours.name
    folder.mkdir()
    for name in ("stale.png", "stale.dxf"):
        Saver().write(folder / name, next(ours.glob(name.replace("stale", "*"))).read_bytes())
    Image.new("RGB", (5, 5)).save(folder / "photo.png")
    pyxl.make_report(saved(tmp_path, small()))
    assert [each.name for each in folder.iterdir() if each.stem in ("stale", "photo")] == ["photo.png"]


def test_paper_margins_font_and_page_numbers(thesis):
    rules = {"paper": "B5", "margin_left": 3, "font": "Arial", "font_size": 11, "line_spacing": 2}
    data = under(thesis, **rules, page_numbers="bottom_right")
    document = docx.Document(BytesIO(data))
    last, body = document.sections[-1], document.styles["Body Text"]
    assert (last.page_width.cm, last.page_height.cm, last.left_margin.cm) == approx((17.6, 25, 3), abs=0.01)
    assert (body.font.size.pt, body.paragraph_format.line_spacing) == (11, 2)
    assert {each.get(qn("w:ascii")) for each in document.styles.element.iter(qn("w:rFonts"))} == {"Arial"}
    assert ["PAGE" in each._element.xml for each in (last.header, last.footer)] == [False, True]
    assert audit(data) == []


@pytest.mark.parametrize(
    ("style", "first"), [("4.1", r"Tabel\s4\.1\b"), ("12", r"Tabel\s2\b"), ("IV-1", r"Tabel\sIV-1\b")]
)
def test_caption_numbers(thesis, style, first):
    data = under(thesis, caption_numbers=style, heading_numbers="A.")
    document = docx.Document(BytesIO(data))
    assert any(re.match(first, each) for each in styled(document, "caption"))
    assert styled(document, "toc 2")[0].startswith("A.")
    assert audit(data) == []


def test_bab_four_alone(thesis):
    data = under(thesis, front_matter=False, chapter_3=False, chapter_5=False)
    document = docx.Document(BytesIO(data))
    assert [each.strip() for each in styled(document, "heading 1")] == ["HASIL DAN PEMBAHASAN"]
    assert (styled(document, "toc 1"), audit(data)) == ([], [])


def test_the_rules_sheet_is_read_and_a_bad_logo_refused(tmp_path):
    Image.new("RGB", (600, 600), "navy").save(tmp_path / "logo.jpg")
    rules = pyxl.load(saved(tmp_path, small(format={"logo": "logo.jpg", "paper": "F4"}))).rules
    assert (Image.open(BytesIO(rules.logo)).size, rules.paper) == ((600, 600), "F4")
    (tmp_path / "logo.jpg").write_text("not a picture")
    nothing = dict.fromkeys(("chapter_3", "chapter_4", "chapter_5"), False)
    found = refusals(saved(tmp_path, small(format={"logo": "logo.jpg"} | nothing)))
    assert {each[0] for each in found} == {"no_logo", "no_chapter"}


@pytest.mark.parametrize("kind", ["thesis", "calculation"])
def test_a_template_that_is_handed_out_gives_the_standard_report(thesis, tmp_path, kind):
    assert main.pyxl(["template", str(tmp_path / "t.docx"), "--kind", kind]) == 0
    assert main.pyxl(["template", str(tmp_path / "t.docx")]) == 2
    report = thesis.analysis.report
    report = replace(report, chapters=report.chapters[-1:], rules=Rules(kind))
    assert render(report, Wording("id"), tmp_path / "t.docx") == render(report, Wording("id"))


def test_the_pdf_has_the_pages_that_the_contents_name(libreoffice, tmp_path):
    outcome = pyxl.make_report(saved(tmp_path, small(format={"document": "calculation"}), "en"), pdf=True)
    pages = [re.sub(r"\s", "", each.extract_text()) for each in PdfReader(outcome.pdf).pages]
    assert pages[1].upper().count("SUMMARY") and "CONTENTS" in pages[2].upper()
    lines = [each for each in docx.Document(outcome.document).paragraphs if each.style.name.startswith("toc")]
    entries = [re.sub(" ", "", each.text).split("\t") for each in lines]
    assert entries[:2] == [["SUMMARY", "ii"], ["CONTENTS", "iii"]]
    before = max(k for k, page in enumerate(pages) if "." * 20 in page)
    assert len(entries) > 20
    for *title, number in entries[2:]:
        assert "".join(title) in pages[before + int(number)]
    assert audit(outcome.document.read_bytes(), schema=False) == []
    printed = pages_of(outcome.document.read_bytes(), outcome.pdf.read_bytes())
    assert len(list(measured(printed))) > 10
    assert list(faults(printed)) == []


AWKWARD = {
    "one_storey": {
        "storeys": [{"name": "Atap", "height": 4}],
        "floor_loads": [{"use": "roof", "dead_area": 1}],
    },
    "forty_storeys": {
        "storeys": [{"name": str(k), "height": 3.2} for k in (*range(2, 41), "Atap")],
        "sections": [{"name": "K1", "size": "120/120"}, {"name": "B1", "size": "50/90"}],
    },
    "all_failing": {
        "sections": [{"name": "K1", "size": "25/25"}, {"name": "B1", "size": "15/25"}],
        "seismic": {"ss": 2, "s1": 0.7},
        "detailing": {"study": "design"},
    },
}


@pytest.mark.parametrize("name", AWKWARD)
def test_an_awkward_building(tmp_path, name):
    content = small(**AWKWARD[name], settings={"synthetic_pairs": 1})
    outcome = pyxl.make_report(saved(tmp_path, content))
    data = outcome.document.read_bytes()
    assert (audit(data, schema=False), uncited(data)) == ([], [])
    text = text_of(docx.Document(BytesIO(data)).element.body)
    failing = [each for each in json.loads(outcome.json.read_bytes())["checks"] if each["status"] == "not_ok"]
    assert len(failing) > 3 or name != "all_failing"
    assert [each["key"] for each in failing if each["subject"][1:] not in text] == []
