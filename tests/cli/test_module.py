import os
import re
import subprocess
import sys
import sysconfig

import pytest

from pyxl.cli import commands, main
from pyxl.system import processes


def test_python_m_pyxl_is_the_command_with_its_exit_code(tmp_path):
    command = [sys.executable, "-m", "pyxl", "check", "absent.xlsx", "--lang", "en"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert (done.returncode, "absent.xlsx" in done.stderr) == (2, True)


def test_pyxl_report_takes_what_make_report_takes(monkeypatch, capsys):
    given = []
    monkeypatch.setattr(commands, "report", lambda options: given.append(vars(options)) or 7)
    arguments = ["a.xlsx", "--out", "b", "--template", "c.docx", "--pdf", "--strict", "--lang", "en"]
    assert main.make_report(arguments) == main.pyxl(["report", *arguments]) == 7
    assert given[0] | {"command": "report"} == given[1]

    def flags(run, *words):
        with pytest.raises(SystemExit, match="0"):
            run([*words, "--help"])
        return set(re.findall(r"--\w+", capsys.readouterr().out))

    assert flags(main.make_report) - {"--version"} == flags(main.pyxl, "report")


def test_a_command_is_named_plainly_only_where_the_search_path_leads_to_ours(tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", sysconfig.get_path("scripts"))
    assert processes.command("make-report") == "make-report"
    (tmp_path / "make-report").touch(0o755)
    monkeypatch.setenv("PATH", str(tmp_path) + os.pathsep + os.environ["PATH"])
    assert processes.command("make-report").endswith(" -m pyxl report")
