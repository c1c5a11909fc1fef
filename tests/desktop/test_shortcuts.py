"""The shortcuts of a Mac, with stand-ins for its `open` and `osacompile`. tools/wine.py tries Windows'."""

import io
import os
import shlex
import subprocess
import sys
from types import SimpleNamespace

import pytest

from pyxl.desktop import actions
from pyxl.desktop.shortcuts import make_shortcuts
from pyxl.excel.live import setup
from pyxl.wording import Wording
from pyxl.wording.problems import problem

pytestmark = pytest.mark.skipif(os.name == "nt", reason="needs a Unix shell")
STAND_INS = {
    "open": 'printf %s "$1" > "$HOME/opened"',
    "osacompile": 'to="$2/Contents/Resources/Scripts"; mkdir -p "$to" && cat > "$to/main.scpt"',
}


@pytest.fixture
def home(tmp_path, monkeypatch):
    folder = tmp_path / "R&D's é (1)"
    for name in ("Desktop", "Documents"):
        (folder / name).mkdir(parents=True)
    for name, script in STAND_INS.items():
        (tmp_path / name).write_text(f"#!/bin/sh\n{script}\n")
        (tmp_path / name).chmod(0o755)
    monkeypatch.setenv("HOME", str(folder))
    monkeypatch.setenv("PATH", f"{tmp_path}:{os.environ['PATH']}")
    monkeypatch.setattr(sys, "stdin", io.StringIO())
    return folder


def contents(folder):
    return {each: each.read_bytes() for each in folder.rglob("*") if each.is_file()}


def test_finishing_twice_leaves_two_shortcuts_and_the_users_file_whole(home, monkeypatch, capsys):
    monkeypatch.setattr(setup, "_on_mac", lambda: True)
    monkeypatch.setattr(setup, "faults", lambda: [problem("nonlinear.intel_mac")])
    (own := home / "Desktop/pyxl - Proyek baru.command").write_text("the user's")
    assert actions.main(["finish"]) == 0
    first = contents(home)
    assert actions.main(["finish"]) == 0
    assert (contents(home), own.read_text()) == (first, "the user's")
    names = {own.name, "pyxl - Proyek baru (2).command", "pyxl - Buat laporan.app"}
    assert {each.name for each in own.parent.iterdir()} == names
    assert sys.executable in setup.config_file().read_text()
    told = capsys.readouterr().out
    assert ("Di Mac Intel" in told, "On an Intel Mac" in told) == (True, True)


def test_the_new_project_takes_a_name_that_is_free_for_its_report_too_and_opens(home):
    (home / "Documents/Project.docx").write_text("the user's")
    subprocess.run([make_shortcuts(Wording("en"))[0]], check=True, input=b"", capture_output=True)
    made = home / "Documents/project-2.xlsm"
    assert (home / "opened").read_text() == str(made)
    assert b"vbaProject.bin" in made.read_bytes()


def test_a_documents_folder_that_takes_no_file_sends_the_project_to_the_home_folder(home):
    (home / "Documents").rmdir()
    (home / "Documents").touch()
    assert actions.main(["new"]) == 0
    assert (home / "opened").read_text() == str(home / "pyxl/proyek.xlsm")


def test_without_osacompile_a_script_takes_the_workbook_and_keeps_its_window_open(home, tmp_path):
    (tmp_path / "osacompile").write_text("#!/bin/sh\nexit 1\n")
    script = make_shortcuts(Wording("en"))[1]
    dragged = shlex.quote(str(home / "absent & gone.xlsx"))
    done = subprocess.run([script], input=f"{dragged} \n\n", capture_output=True, text=True)
    assert (script.suffix, done.returncode, "absent & gone.xlsx" in done.stderr) == (".command", 2, True)
    assert "Press Enter to finish" in done.stdout


@pytest.mark.parametrize(
    ("platform", "line", "files"),
    [
        ("win32", r'"C:\R&D\Sari (1).xlsx"', [r"C:\R&D\Sari (1).xlsx"]),
        ("darwin", r"/R\&D/Sari\'s\ \(1\).xlsx /b.xlsx ", ["/R&D/Sari's (1).xlsx", "/b.xlsx"]),
        ("darwin", "/Sari's.xlsx", ["/Sari's.xlsx"]),
        ("darwin", "", []),
    ],
)
def test_a_path_dragged_into_the_window_is_read(platform, line, files, monkeypatch):
    given = []
    monkeypatch.setattr(actions, "sys", SimpleNamespace(platform=platform))
    monkeypatch.setattr(actions, "make_report", lambda arguments: given.append(arguments[-1]) or 0)
    monkeypatch.setattr(sys, "stdin", io.StringIO(line))
    assert (actions.main(["report"]), given) == (0, files)


def test_a_crash_stays_on_the_screen(home, monkeypatch, capsys):
    monkeypatch.setattr(actions, "make_report", lambda arguments: 1 / 0)
    assert actions.main(["report", "a.xlsx"]) == 1
    told = capsys.readouterr()
    assert ("ZeroDivisionError" in told.err, "Press Enter" in told.out) == (True, True)
