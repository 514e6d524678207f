"""The writer respects what an ordinary write would. test_interruptions.py kills it."""

import errno
import os

import pytest

from siphonlib import files

posix = pytest.mark.skipif(os.name == "nt", reason="links and modes differ on Windows")


def test_text_is_utf_8_with_its_own_line_ends(tmp_path):
    files.write(tmp_path / "a", "old")
    files.write(tmp_path / "a", "m³\r\n\udcff\n")
    assert [path.read_bytes() for path in tmp_path.iterdir()] == [b"m\xc2\xb3\r\n?\n"]


@pytest.mark.parametrize("links", [True, False])
def test_a_name_that_is_taken_at_the_last_moment_is_not_replaced(tmp_path, monkeypatch, links):
    def no_link(*_):
        raise OSError(errno.EPERM, "Operation not permitted")

    if not links:
        monkeypatch.setattr(os, "link", no_link)
    files.write(tmp_path / "a", "new", replace=False)
    monkeypatch.setattr(os, "fsync", lambda _: (tmp_path / "b").write_text("mine"))
    with pytest.raises(FileExistsError) as caught:
        files.write(tmp_path / "b", "new", replace=False)
    assert caught.value.filename == str(tmp_path / "b")
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == {"a": "new", "b": "mine"}


def test_a_set_is_not_changed_if_one_of_it_cannot_be_written(tmp_path):
    (tmp_path / "a").write_text("old")
    (tmp_path / "b").mkdir()
    with pytest.raises(IsADirectoryError):
        files.write_all({tmp_path / "a": "new", tmp_path / "b": "new"})
    assert (tmp_path / "a").read_text() == "old" and len(os.listdir(tmp_path)) == 2


@posix
def test_a_link_is_followed_and_a_private_file_stays_private(tmp_path):
    real, link = tmp_path / ("r" * 255), tmp_path / "link"
    real.touch(0o600)
    link.symlink_to(real)
    files.write(link, "new")
    assert link.is_symlink() and real.read_text() == "new" and real.stat().st_mode & 0o777 == 0o600


def test_a_read_only_file_is_refused(tmp_path, monkeypatch):
    (tmp_path / "a").write_text("old")
    monkeypatch.setattr(os, "access", lambda path, mode: False)  # permissions do not bind root
    with pytest.raises(PermissionError):
        files.write(tmp_path / "a", "new")
    assert (tmp_path / "a").read_text() == "old"


@pytest.mark.parametrize("links", [True, False])
def test_a_finished_file_is_linked_or_else_copied(tmp_path, monkeypatch, links):
    def refuse(*_):
        raise OSError("another disk")

    if not links:
        monkeypatch.setattr(os, "link", refuse)
    source, target = tmp_path / "cached", tmp_path / "served"
    source.write_text("new")
    target.write_text("old")
    files.write_all({target: source})
    assert target.read_text() == "new" and target.samefile(source) == links
    assert sorted(tmp_path.iterdir()) == [source, target]
