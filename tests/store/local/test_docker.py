"""The scripts of Docker's files, run by this machine's shell."""

import os
import shutil
import subprocess
import tempfile
from pathlib import Path

import pytest

from tests.support.data import ROOT


@pytest.mark.parametrize(
    ("password", "fault"),
    [("a $b 'c' *", None), ("12345678", None), ("1234567", "fewer"), ("long/enough", "holds a /")],
)
def test_a_password_that_the_image_would_refuse_is_refused_first_and_not_shown(password, fault):
    command = ["sh", ROOT / "docker" / "check-password.sh"]
    env = os.environ | {"NEO4J_PASSWORD": password}
    done = subprocess.run(command, env=env, capture_output=True, text=True)
    assert done.returncode == bool(fault) and (fault or "") in done.stderr
    assert password not in done.stdout + done.stderr


@pytest.mark.skipif(
    not shutil.which("setpriv") or os.geteuid() != 0, reason="a container starts as Linux's root"
)
@pytest.mark.parametrize("owner", [(0, 0), (4321, 8765)])
def test_the_command_writes_as_the_owner_of_the_folder(owner):
    with tempfile.TemporaryDirectory() as name:  # only this user may enter pytest's folders
        image, files = Path(name), Path(name) / "files"
        image.chmod(0o1777)
        shutil.copy(ROOT / "docker" / "entrypoint.sh", image)
        (image / "neoanalytics").write_text('#!/bin/sh\ntouch "$1" "$HOME/cached"\n')
        for script in ("entrypoint.sh", "neoanalytics"):
            (image / script).chmod(0o755)
        files.mkdir()
        os.chown(files, *owner)
        env = {"PATH": f"{image}:{os.environ['PATH']}", "HOMES": name}
        subprocess.run(["sh", image / "entrypoint.sh", "a page"], cwd=files, env=env, check=True)
        for written in (files / "a page", image / str(owner[0]) / "cached"):
            assert (written.stat().st_uid, written.stat().st_gid) == owner
