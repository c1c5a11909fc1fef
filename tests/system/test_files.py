import errno
import os
from pathlib import Path

import pytest

from pyxl.system import files
from pyxl.system.files import back_up, create, decoded, replace_file


@pytest.fixture
def book(tmp_path):
    path = tmp_path / "rs.xlsx"
    path.write_bytes(b"old")
    return path


def contents(path):
    return {each.name: each.read_bytes() for each in path.parent.iterdir()}


def test_a_backup_takes_a_name_that_is_free_and_is_made_once(book):
    book.with_name("rs.backup.xlsx").write_bytes(b"theirs")
    assert back_up(book).name == back_up(book).name == "rs.backup (2).xlsx"
    assert contents(book) == {"rs.xlsx": b"old", "rs.backup.xlsx": b"theirs", "rs.backup (2).xlsx": b"old"}
    assert back_up(book.with_name("missing.xlsx")) is None


def test_creating_replaces_nothing(book):
    with pytest.raises(FileExistsError):
        create(book, b"new")
    assert contents(book) == {"rs.xlsx": b"old"}


def test_permissions_are_kept(book):
    book.chmod(0o640)
    mode = book.stat().st_mode
    back_up(book)
    replace_file(book, b"new", like=book)
    assert {each.stat().st_mode for each in book.parent.iterdir()} == {mode}


def test_a_full_disk_leaves_only_the_original(book, monkeypatch):
    def full(_):
        raise OSError(errno.ENOSPC, "full")

    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(OSError, match="full"):
        replace_file(book, b"new")
    assert contents(book) == {"rs.xlsx": b"old"}


def test_a_file_held_for_a_second_is_waited_for(book, monkeypatch):
    slept, replace = [], Path.replace

    def held(source, target):
        if sum(slept) < 1:
            raise PermissionError
        replace(source, target)

    monkeypatch.setattr(files.time, "sleep", slept.append)
    monkeypatch.setattr(Path, "replace", held)
    replace_file(book, b"new")
    assert contents(book) == {"rs.xlsx": b"new"}


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"])
def test_text_is_decoded_however_it_was_saved(encoding):
    assert decoded("Kobe – 1995, cm/s²\n".encode(encoding)) == "Kobe – 1995, cm/s²\n"
