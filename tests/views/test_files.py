"""Saving output."""

import os

import pytest

import neoanalytics as na
from neoanalytics.limits import Limit
from neoanalytics.views.files import save


def test_a_file_is_replaced_whole_through_a_link_and_keeps_its_mode(tmp_path):
    target, link = tmp_path / "target", tmp_path / "link"
    target.write_text("old")
    target.chmod(0o600)
    link.symlink_to(target)
    save(link, "né")
    assert target.read_bytes() == "né".encode() and link.is_symlink()
    assert target.stat().st_mode & 0o777 == 0o600 and len(list(tmp_path.iterdir())) == 2


def test_a_failed_save_leaves_the_old_file(tmp_path, monkeypatch):
    def full(*_):
        raise OSError(28, "No space left on device")

    target = tmp_path / "target"
    target.write_text("old")
    monkeypatch.setattr(os, "replace", full)
    with pytest.raises(na.InputError, match="No space left"):
        save(target, "new")
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]


def test_limits_read_sizes_and_refuse_nonsense(monkeypatch):
    size, count = Limit("TEST_LIMIT", 5, "bytes"), Limit("TEST_LIMIT", 5, "steps")
    assert size.value == 5
    monkeypatch.setenv("TEST_LIMIT", "1.5 GB")
    assert size.value == 3 * 2**29
    with pytest.raises(na.InputError, match="whole number"):
        count.check(1, "It has", "Use less")
