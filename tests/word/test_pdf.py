import json
import os
import re
import subprocess
import sys
from pathlib import Path
from threading import Event
from types import SimpleNamespace
from unittest.mock import MagicMock

import pytest
from docx.oxml import parse_xml

from pyxl.word import pdf, pdf_windows
from pyxl.word.archive import pack, unpack
from pyxl.word.contents import Entry, awaiting_pages, listed
from pyxl.word.document import render
from pyxl.word.styles import Styles
from pyxl.wording import Wording
from pyxl.wording.problems import InputError
from tests.word.reports import thesis

BODY = "word/document.xml"


@pytest.fixture(scope="module")
def data():
    """A report with a list of its headings at the front."""
    parts = unpack(render(thesis(), Wording()))
    xml = parts[BODY].decode()
    entries = [Entry(0, "", "", name) for name in re.findall(r'w:name="(_Toc\d+)"', xml)]
    contents = listed(r"TOC \o", entries, Styles(parse_xml(parts["word/styles.xml"])), 14)
    settings = parts["word/settings.xml"].replace(b"<w:compat", b'<w:updateFields w:val="true"/><w:compat', 1)
    body = xml.replace("<w:body>", f"<w:body>{contents}").encode()
    return pack(parts | {BODY: body, "word/settings.xml": settings}, compress=False)


def waiting(document):
    return awaiting_pages(unpack(document)[BODY].decode())


def asks_for_update(document):
    return b"updateFields" in unpack(document)["word/settings.xml"]


def refused(data):
    with pytest.raises(InputError) as refusal:
        pdf.print_pdf(data, "a.docx")
    return [each.what.key.split(".")[1] for each in refusal.value.problems], str(refusal.value)


def test_libreoffice_numbers_it_as_we_do_and_keeps_it_inside_the_margins(data, libreoffice, tmp_path):
    made = tmp_path / "bab 4.pdf"
    paged, printed = pdf.print_pdf(data, "bab 4.docx")
    made.write_bytes(printed)
    assert (bool(waiting(data)), waiting(paged), asks_for_update(paged)) == (True, [], True)

    def words(*options):
        command = ["pdftotext", "-layout", "-enc", "UTF-8", *options, made, "-"]
        return " ".join(subprocess.run(command, check=True, capture_output=True).stdout.decode().split())

    text = words()
    expected = ["BAB IV", "4.1.1 Perhitungan", "4.2 Gaya", "BAB V PENUTUP", "5.1 Kesimpulan", "1. tiga"]
    expected += ["Tabel 5.1 Gaya", "Tabel L.1 Gaya", "Tabel L.2 Gaya geser (lanjutan)", "137,42 kN"]
    assert [each for each in expected if each not in text] == []
    assert "¿" not in text  # its mark for a formula that it cannot read
    assert words("-l", "2", "-x", "512", "-y", "0", "-W", "90", "-H", "842") == ""


def test_libreoffice_is_found_in_its_windows_folder(monkeypatch, tmp_path):
    program = tmp_path / "LibreOffice" / "program" / "soffice.exe"
    program.parent.mkdir(parents=True)
    program.touch()
    monkeypatch.setenv("PROGRAMFILES", str(tmp_path))
    monkeypatch.setenv("PATH", "")
    assert pdf.find_libreoffice() == str(program)


def only_word(monkeypatch, platform):
    monkeypatch.setattr(pdf, "find_libreoffice", lambda: None)
    monkeypatch.setattr(pdf, "sys", SimpleNamespace(platform=platform))


class ComError(Exception):
    pass


@pytest.fixture
def word(monkeypatch):
    """Word behind COM. Its instance is process 4242, and has one hidden window."""
    only_word(monkeypatch, "win32")
    word = MagicMock()
    document = word.Documents.Open.return_value
    document.Bookmarks.return_value.Range.Information.return_value = 37
    document.TablesOfContents, document.TablesOfFigures = [word.contents], [word.figures]

    def export(path, kind):
        word.given = Path(word.Documents.Open.call_args.args[0]).read_bytes()
        Path(path).write_bytes(b"%PDF by format " + str(kind).encode())

    document.ExportAsFixedFormat.side_effect = export
    word.gui.FindWindow.side_effect = lambda kind, title: int(title == word.Caption)
    word.gui.EnumWindows.side_effect = lambda visit, extra: visit(1, extra)
    word.gui.IsWindowVisible.return_value, word.gui.GetClassName.return_value = False, "OpusApp"
    modules = {
        "winreg": word.registry,
        "pythoncom": MagicMock(),
        "win32com.client": SimpleNamespace(DispatchEx={"Word.Application": word}.get),
        "win32gui": word.gui,
        "win32process": SimpleNamespace(GetWindowThreadProcessId=lambda window: (0, 4242)),
    }
    for name, module in modules.items():
        monkeypatch.setitem(sys.modules, name, module)
    monkeypatch.setattr(pdf_windows, "os", SimpleNamespace(kill=word.kill))
    return word


def test_word_for_windows_updates_a_copy_then_exports_it_and_quits(data, word):
    assert pdf.missing_printer() is None
    paged, printed = pdf.print_pdf(data, "a.docx")
    assert (printed, waiting(paged)) == (b"%PDF by format 17", [])
    assert b">37<" in unpack(paged)[BODY]
    assert (asks_for_update(word.given), asks_for_update(paged)) == (False, True)
    steps = [name.removeprefix("Documents.Open().") for name, *_ in word.mock_calls]
    order = ["Fields.Update", "contents.Update", "figures.Update", "ExportAsFixedFormat", "Close", "Quit"]
    assert [each for each in steps if each in order] == order
    word.kill.assert_not_called()


def test_with_neither_program_that_is_known_at_once(data, word):
    word.registry.QueryValue.side_effect = FileNotFoundError
    assert pdf.missing_printer().what.key == "pdf.no_printer.what"
    assert refused(data)[0] == ["no_printer"]


def test_word_takes_over_from_a_failing_libreoffice_and_each_failure_has_its_cause(data, word, monkeypatch):
    monkeypatch.setattr(pdf, "find_libreoffice", lambda: "absent-soffice")
    assert pdf.print_pdf(data, "a.docx")[1].startswith(b"%PDF")
    word.Documents.Open.side_effect = ComError(1, "Exception.", (0, "Word", "Not licensed.", "", 0, 0), None)
    keys, text = refused(data)
    assert keys == ["failed", "failed"]
    assert re.search(r"LibreOffice could not .*absent-soffice.*\nWord could not .*\(Not licensed\.\)", text)
    assert word.Quit.call_count == 2


def test_a_document_that_the_user_opened_meanwhile_is_left_on_the_screen(data, word):
    word.Documents.__iter__.return_value = [SimpleNamespace(Name="skripsi.docx")]
    pdf.print_pdf(data, "a.docx")
    assert (word.Visible, word.Quit.called, word.kill.called) == (True, False, False)


@pytest.mark.parametrize("in_use", [False, True])
def test_a_dialog_cannot_hang_the_run_and_only_our_hidden_word_is_ended(in_use, data, word, monkeypatch):
    asking, answered = Event(), Event()
    monkeypatch.setattr(pdf_windows, "time", SimpleNamespace(monotonic=lambda: 1e9 * asking.is_set()))
    word.Documents.Open.side_effect = lambda *_: (asking.set(), answered.wait())
    word.kill.side_effect = lambda *_: answered.set()
    word.gui.IsWindowVisible.return_value = in_use
    assert refused(data)[0] == ["timed_out"]
    assert [each.args[0] for each in word.kill.call_args_list] == ([] if in_use else [4242])
    answered.set()


OSASCRIPT = """
import json, os, sys
script, given = sys.stdin.read(), sys.argv[2:]
with open(os.environ["HOME"] + "/calls", "a") as calls:
    print(json.dumps([script, *given]), file=calls)
if "save as" in script and "ERROR" in os.environ:
    sys.exit(os.environ["ERROR"])
if "save as" in script:
    open(given[2], "w").write("%PDF")
print("\\n".join(name + " 37" for name in given[4:]) or "true")
"""


@pytest.fixture
def mac(monkeypatch, tmp_path):
    """Gives the scripts that were run, each with its arguments."""
    if os.name == "nt":
        pytest.skip("the stand-in for osascript is a Unix script")
    only_word(monkeypatch, "darwin")
    for folder in ("Applications/Microsoft Word.app", "Library/Containers/com.microsoft.Word/Data"):
        (tmp_path / folder).mkdir(parents=True)
    (tmp_path / "osascript").write_text(f"#!{sys.executable} -S\n{OSASCRIPT}")
    (tmp_path / "osascript").chmod(0o755)
    monkeypatch.setenv("HOME", str(tmp_path))
    monkeypatch.setenv("PATH", str(tmp_path))
    return lambda: [json.loads(line) for line in (tmp_path / "calls").read_text().splitlines()]


def test_word_for_mac_prints_inside_its_sandbox_and_closes_only_our_copy(data, mac):
    paged, printed = pdf.print_pdf(data, "a.docx")
    assert (printed, waiting(paged)) == (b"%PDF", [])
    _, (_, source, name, *_), (closing, *closed) = mac()
    assert "/Containers/com.microsoft.Word/Data/" in source
    assert not Path(source).parent.exists()
    assert ("close document" in closing, closed) == (True, [name, "true"])
    assert not any("active document" in script for script, *_ in mac())


@pytest.mark.parametrize(
    ("error", "key", "told"),
    [
        ("Not authorized to send Apple events. (-1743)", "not_allowed", "Automation"),
        ("AppleEvent timed out. (-1712)", "timed_out", "too long"),
        ("The disk is full. (-34)", "failed", "The disk is full"),
    ],
)
def test_a_failure_on_a_mac_is_explained_and_our_copy_closed(error, key, told, data, mac, monkeypatch):
    monkeypatch.setenv("ERROR", error)
    keys, text = refused(data)
    assert (keys, told in text, "close document" in mac()[-1][0]) == ([key], True, True)
