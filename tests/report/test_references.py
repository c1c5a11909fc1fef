import ast
import re
from dataclasses import replace
from pathlib import Path

import pytest

import pyxl
from pyxl.calc import Clause, Quantity
from pyxl.delivery.ris import to_ris
from pyxl.outputs.seal import is_intact, sealed
from pyxl.project.document import Rules
from pyxl.report.blocks import Chapter, Equation, Placement, Report, Subchapter
from pyxl.report.parts import field, source_note, table, text
from pyxl.report.references import typed_references, with_references
from pyxl.wording import Cite, Wording, say
from pyxl.wording.sources import library

INDONESIAN, ENGLISH = Wording("id"), Wording("en")


def citing(cite):
    return say("common.series", items=cite)


def report_of(method, results, **more):
    chapters = [
        Chapter(number, "Bab", [Subchapter(f"part{number}", "Bagian", blocks)])
        for number, blocks in ((3, method), (4, results))
    ]
    return with_references(Report("Judul", "Penulis", Subchapter("summary", "", []), chapters, **more))


def test_a_citation_names_one_two_or_the_first_of_many_authors():
    assert INDONESIAN.plain(citing(Cite("wilson", "chopra", "nigam"))) == (
        "(Chopra, 2012; Nigam & Jennings, 1969; Wilson dkk., 1981)"
    )
    assert ENGLISH.plain(citing(Cite("wilson", narrative=True))) == "Wilson et al. (1981)"
    assert (
        INDONESIAN.plain(source_note(Cite("nigam", narrative=True))) == "Sumber: Nigam dan Jennings (1969)."
    )
    assert ENGLISH.plain(citing(Cite("chopra", "newmark", narrative=True))) == (
        "Chopra (2012) and Newmark (1959)"
    )


def test_entries_are_in_apa_form():
    def entry(key):
        spans = ENGLISH.spans(library()[key].entry(()))
        return "".join(f"*{each.text}*" if each.italic else each.text for each in spans)

    assert entry("al_atik") == (
        "Al Atik, L., & Abrahamson, N. (2010). An improved method for nonstationary spectral matching. "
        "*Earthquake Spectra, 26*(3), 601–617. https://doi.org/10.1193/1.3459159"
    )
    assert entry("hibbeler") == "Hibbeler, R. C. (2017). *Structural analysis* (10th ed.). Pearson."
    assert entry("atc40").endswith("concrete buildings* (ATC-40). Redwood City: ATC.")
    assert "Silva, W. J., Chiou, B. S.-J., … Donahue, J. L. (2014)." in entry("ancheta")
    assert all(not each.edition or 3 < each.edition < 21 for each in library().values())  # "th"


def test_the_list_holds_what_is_shown_and_no_more():
    concrete = Equation("fc", Quantity("f", 25.0, clause=Clause("SNI 2847:2019", "19.2")))
    hidden = table("hidden", field("value", ["ATC-40"]), caption="", placement=Placement.DATA_ONLY)
    method, results = [text(citing(Cite("sni1726")))], [concrete, hidden, text(citing(Cite("chopra")))]
    whole = report_of(method, results, references=["Basuki (2020)", "Basuki (2020)"])
    assert [INDONESIAN.plain(each).split(")")[0] for each in whole.references] == [
        "Badan Standardisasi Nasional. (2019a",
        "Badan Standardisasi Nasional. (2019b",
        "Basuki (2020",
        "Chopra, A. K. (2012",
    ]
    assert replace(INDONESIAN, sources=whole.sources).plain(citing(Cite("sni2847"))).endswith("2019b)")
    alone = with_references(replace(whole, rules=Rules(chapter_3=False)))
    assert alone.sources == ["sni2847", "chopra"]
    assert "(2019)." in INDONESIAN.plain(alone.references[0])


def test_every_work_cited_in_the_source_is_in_the_library():
    keys = {
        each.value
        for file in Path(pyxl.__file__).parent.rglob("*.py")
        if "Cite(" in (source := file.read_text(encoding="utf-8"))
        for call in ast.walk(ast.parse(source))
        if isinstance(call, ast.Call) and getattr(call.func, "id", None) == "Cite"
        for each in call.args
        if isinstance(each, ast.Constant)
    }
    assert keys <= library().keys()


def test_the_seal_leaves_a_ris_file_readable():
    data = sealed(to_ris(list(library())), "sources")
    records = re.findall(r"^TY  - [A-Z]{4}\n(?:[A-Z][A-Z2]  - \S.*\n)+ER  - $", data.decode(), re.MULTILINE)
    assert is_intact(data, "sources")
    assert len(records) == len(library())
    (nigam,) = (each for each in records if "Nigam" in each)
    assert "AU  - Nigam, N. C.\nAU  - Jennings, P. C.\nPY  - 1969\n" in nigam
    assert "VL  - 59\nIS  - 2\nSP  - 909\nEP  - 922\n" in nigam


@pytest.mark.parametrize(
    ("typed", "italic"),
    [
        ("Adi, F. (2014). Gedung SDN 4. Jurnal Sipil, 2(6), 292–300.", "Jurnal Sipil, 2"),
        ("Adi, F. (2018). Walls. Structures, 10, 4–9. https://doi.org/10.1/x", "Structures, 10"),
        ("Adi, F. (2023). Gedung RSUP Dr. Budi. Skripsi, Universitas Contoh.", "Gedung RSUP Dr. Budi"),
        ("Catatan *kuliah*", ""),
    ],
)
def test_a_typed_reference_gets_its_italics_and_keeps_its_letters(typed, italic):
    report = with_references(Report("", "", Subchapter("summary", "", []), [], [], [typed]), [])
    (entry,) = typed_references(report)
    assert Wording().plain(entry) == typed
    assert "".join(each.text for each in Wording().spans(entry) if each.italic) == italic


def test_typed_references_join_the_ris_file():
    apa = "Sari, A. B., Putra, C., & Dewi, E. (2023). Kinerja RSUP Dr. Sardjito.\nSkripsi, UGM."
    _, parted, undated, free = (
        to_ris([], [apa, "Adi, F. (t.t.). Gedung.", "Catatan kuliah"]).decode().split("\n\n")
    )
    assert parted.splitlines()[1:7] == [
        "AU  - Sari, A. B.",
        "AU  - Putra, C.",
        "AU  - Dewi, E.",
        "PY  - 2023",
        "TI  - Kinerja RSUP Dr. Sardjito",
        "PB  - Skripsi, UGM",
    ]
    assert "AU  - Adi, F.\nTI  - Gedung\nN1" in undated
    assert free == "TY  - GEN\nTI  - Catatan kuliah\nER  - \n"
