"""Templates that are refused at the start, and failures that cost only themselves."""

from dataclasses import replace
from io import BytesIO

import docx
import pytest
from docx.opc.constants import CONTENT_TYPE, RELATIONSHIP_TYPE
from docx.opc.packuri import PackURI
from docx.opc.part import Part
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls, qn
from docx.shared import Cm

from pyxl.project.document import Rules
from pyxl.word import composer
from pyxl.word.archive import pack, unpack
from pyxl.word.document import render
from pyxl.word.template import build_template
from pyxl.word.vetting import vet_template
from pyxl.wording import Wording
from pyxl.wording.problems import InputError
from tests.word.audit import audit, text_of
from tests.word.reports import citing, numbers, report_of, spectra

REPORT = report_of(numbers("first"))
COMPOUND = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(600)


@pytest.fixture
def template(tmp_path):
    """Of the given paragraphs, each letter in a run of its own, as Word may leave them."""

    def save(*paragraphs, edit=lambda document: None):
        document = docx.Document(BytesIO(build_template()))
        document.element.body.clear_content()
        for text in paragraphs:
            paragraph = document.add_paragraph()
            for letter in text:
                paragraph.add_run(letter)
        edit(document)
        document.save(tmp_path / "own.docx")
        return tmp_path / "own.docx"

    return save


def faults(path, **rules):
    with pytest.raises(InputError) as refusal:
        vet_template(path, Rules(**rules))
    assert all(each.line(Wording("id")) for each in refusal.value.problems)
    return [each.line(Wording("en")) for each in refusal.value.problems]


def rendered(path, report=REPORT, **options):
    return text_of(docx.Document(BytesIO(render(report, Wording("en"), path, **options))).element.body)


FAULTS = {
    "himpunan {{1,2},{3}} saja": "is not a tag",
    "naik 5{%} setahun": "{% have no partner",
    "{{ title": "{{ have no partner",
    "{ author }}": "}} have no partner",
    "{{ titel }}": "available: title",
    "{% if author %}{{ Author }}{% endif %}": "available: author",
    "{{ chapter[7] }}": "the name chapter[7]",
    "{{ words.tesis }}": "available: words.thesis",
    "{{ tables }}": "lacks its key",
    "{{ title.__class__ }}": "the name __class__",
    "{{ title|besar }}": "besar",
    "{{ title + 1 }}": "is not a tag",
    "{{ 1 / 0 }}": "is not a tag",
    "Lihat {{ tables.first }}": "does not stand alone",
    "{{ title }}{{ appendix }}": "does not stand alone",
    "{% endfor %}": "no opening tag",
    "{%p if note %}": "Add {%p endif %}",
}


def test_every_fault_is_told_at_once_with_its_paragraph(template):
    found = faults(template(*FAULTS, "{{ chapters }}"))
    assert len(found) == len(FAULTS)
    for line, (paragraph, cause) in zip(found, FAULTS.items(), strict=True):
        assert cause in line
        assert f"in the body, in the paragraph “{paragraph}”" in line


def test_a_fault_is_found_wherever_text_can_stand(template):
    def scatter(document):
        typed = "<w:p><w:r><w:t>{{ appendix }}</w:t></w:r></w:p>"
        document.add_table(1, 1).cell(0, 0).text = "{{ appendix }}"
        box = f'<shape xmlns="urn:schemas-microsoft-com:vml"><w:txbxContent>{typed}</w:txbxContent></shape>'
        document.paragraphs[0].add_run()._r.append(parse_xml(f"<w:pict {nsdecls('w')}>{box}</w:pict>"))
        for part in (document.sections[0].header, document.sections[0].footer):
            part.add_paragraph("{{ appendix }}")
        notes = f'<w:footnotes {nsdecls("w")}><w:footnote w:id="1">{typed}</w:footnote></w:footnotes>'
        part = Part(PackURI("/word/footnotes.xml"), CONTENT_TYPE.WML_FOOTNOTES, notes.encode())
        document.part.relate_to(part, RELATIONSHIP_TYPE.FOOTNOTES)

    places = [
        line.split("It is in a ")[1].split(",")[0] for line in faults(template("{{ title }}", edit=scatter))
    ]
    assert sorted(places) == ["footer", "footnote", "header", "table", "text box"]


def test_no_tags_and_too_little_room_are_refused(template):
    assert "has no tags" in faults(template("Tanpa penanda"))[0]
    assert "too small" in faults(template("{{ chapters }}"), margin_left=10)[0]
    narrow = template("{{ chapters }}", edit=lambda t: setattr(t.sections[0], "left_margin", Cm(15)))
    assert "too small" in faults(narrow)[0]
    vet_template(narrow, Rules(margin_left=3))


def test_margins_as_google_docs_writes_them_are_read(template):
    def blur(document):
        document.element.xpath("//w:pgMar")[0].set(qn("w:left"), "2267.716535433071")

    assert "Table 4.1" in rendered(template("{{ chapters }}", edit=blur))


def test_a_header_is_filled_and_still_takes_the_page_numbers_rule(template):
    path = template("{{ chapters }}", edit=lambda each: each.sections[0].header.add_paragraph("{{ title }}"))
    data = render(replace(REPORT, rules=Rules(page_numbers="bottom_right")), Wording(), path)
    section = docx.Document(BytesIO(data)).sections[0]
    assert [text_of(each._element) for each in (section.header, section.footer)] == ["Judul", "1"]


def test_curled_quotes_and_braces_that_are_no_tags_pass(template):
    citation = 'ADDIN CSL_CITATION {"title":"{{Beton}} {#1"}}'

    def cite(document):
        field = f"<w:instrText {nsdecls('w')}>{citation}</w:instrText>"
        document.paragraphs[0].add_run()._r.append(parse_xml(field))

    path = template(
        "{{ “%s!”|format(title) }} {a,{b}} { {c} }{{ ‘x’ if note }}{{ nim|default(‘’) }}{# {{ catatan #}",
        *("{%p for each in [1, 2] %}", "{{ each }}{{ loop.index }}", "{%p endfor %}"),
        edit=cite,
    )
    assert rendered(path) == "Judul! {a,{b}} { {c} }1122"
    assert citation.encode() in unpack(render(REPORT, Wording(), path))["word/document.xml"]


def test_a_name_that_the_results_lack_costs_only_itself(template):
    path = template(
        *("{{p tables.frist }}", "{{ values.v|float }} {{ supervisors[2] }}"),
        *("{% if tables.other %}{{ tables.other }}{% endif %}", "{{ tables.first }}"),
    )
    vet_template(path, Rules())
    problems = []
    text = rendered(path, failed=problems.append)
    assert text.startswith("[tables.frist: not in this report][values.v|float: not in this report] [super")
    assert "Table 4.1 Gaya geser" in text
    assert len(problems) == 3
    assert "available: tables.first" in problems[0].line(Wording("en"))
    with pytest.raises(InputError):
        rendered(path)


def test_a_figure_that_cannot_be_drawn_costs_only_itself(monkeypatch):
    monkeypatch.setattr(composer, "picture", lambda *_: 1 / 0)
    report, problems = report_of(citing("spectra"), spectra()), []
    data = render(report, Wording("en"), failed=problems.append)
    assert "[This figure could not be drawn]Figure 4.1 Spektrum" in text_of(
        docx.Document(BytesIO(data)).element
    )
    assert [each.line(Wording("en"))[:25] for each in problems] == ["Figure 4.1 Spektrum could"]
    assert audit(data) == []
    with pytest.raises(ZeroDivisionError):
        render(report, Wording())


@pytest.mark.parametrize(
    "main",
    [
        "application/vnd.openxmlformats-officedocument.wordprocessingml.template.main+xml",
        "application/vnd.ms-word.document.macroEnabled.main+xml",
        "application/vnd.ms-word.template.macroEnabledTemplate.main+xml",
    ],
)
def test_words_other_formats_give_a_plain_document_without_macros(template, main):
    def add_macros(document):
        part = Part(PackURI("/word/vbaProject.bin"), "application/vnd.ms-office.vbaProject", COMPOUND)
        document.part.relate_to(part, "http://schemas.microsoft.com/office/2006/relationships/vbaProject")

    plain = render(REPORT, Wording(), template("{{ chapters }}"))
    path = template("{{ chapters }}", edit=add_macros)
    parts = unpack(path.read_bytes())
    types = parts["[Content_Types].xml"].replace(CONTENT_TYPE.WML_DOCUMENT_MAIN.encode(), main.encode())
    path.write_bytes(pack(parts | {"[Content_Types].xml": types}, compress=False))
    assert render(REPORT, Wording(), path) == plain


FORMATS = {
    "Word 97-2003": COMPOUND + "WordDocument".encode("utf-16-le"),
    "password": COMPOUND + "EncryptedPackage".encode("utf-16-le"),
    "OpenDocument": pack({"mimetype": b"application/vnd.oasis.opendocument.text"}, compress=False),
    "Strict": pack(
        {"_rels/.rels": b"http://purl.oclc.org/ooxml/officeDocument/relationships"}, compress=True
    ),
    "Rich Text": rb"{\rtf1\ansi}",
    "PDF": b"%PDF-1.7",
    "damaged": build_template()[:2000],
}


@pytest.mark.parametrize("name", FORMATS)
def test_another_format_is_named_whatever_the_file_is_called(tmp_path, name):
    path = tmp_path / "own.docx"
    assert "not found" in faults(path)[0]
    path.write_bytes(FORMATS[name])
    assert name in faults(path)[0]
