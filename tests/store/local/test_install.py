"""The package as users install it, run outside the checkout; and the Makefile's first words."""

import os
import shutil
import site
import subprocess
import sys
import venv
from pathlib import Path

import pytest

from tests.support import cli
from tests.support.data import ROOT

PIP = [sys.executable, "-m", "pip", "--disable-pip-version-check", "--quiet"]


def call(*command, **options):
    done = subprocess.run(command, capture_output=True, text=True, check=False, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout.strip()


@pytest.fixture(scope="module")
def repository(tmp_path_factory):
    """A git repository of the working tree, so that uncommitted work is tested too."""
    folder = tmp_path_factory.mktemp("repository")
    env = {name: text for name, text in os.environ.items() if not name.startswith("GIT_")}
    env |= {"GIT_CONFIG_GLOBAL": os.devnull}
    git = ["git", f"--git-dir={folder / '.git'}", f"--work-tree={ROOT}"]
    call("git", "init", folder, env=env)
    call(*git, "add", "pyproject.toml", "README.md", "cypher", "neoanalytics", cwd=ROOT, env=env)
    call(*git, "-c", "user.name=test", "-c", "user.email=", "commit", "-m", "All", env=env)
    return folder


def wheel(folder, _request):
    call(*PIP, "wheel", "--no-deps", "--wheel-dir", folder, ROOT)
    return next(folder.glob("*.whl"))


def git_url(_folder, request):
    return f"git+{request.getfixturevalue('repository').as_uri()}"


@pytest.mark.parametrize("source", [wheel, git_url])
def test_an_install_runs_the_headline_command(source, request, tmp_path, server, emptied):
    venv.create(tmp_path / "venv", symlinks=True)
    python = tmp_path / "venv" / "bin" / "python"
    call(*PIP, "--python", python, "install", "--no-deps", source(tmp_path, request))
    # The dependencies are lent rather than installed again. The checkout is not among them.
    packages = Path(call(python, "-c", "import site; print(site.getsitepackages()[0])"))
    (packages / "dependencies.pth").write_text("\n".join(site.getsitepackages()))
    found = call(python, "-c", "import neoanalytics as na; print(na.__file__)", cwd=tmp_path)
    assert Path(found).parent == packages / "neoanalytics"
    assert (packages / "neoanalytics" / "store" / "local" / "jars" / "5.26.txt").exists()
    for typed in ("py.typed", "__init__.pyi", "analyses/catalogue.pyi"):
        assert (packages / "neoanalytics" / typed).exists()

    def run(*arguments):
        command = [python.with_name("neoanalytics")]
        started = cli.spawn(*arguments, env=server.environment, command=command, cwd=tmp_path)
        return cli.finish(started)

    assert run("load", "--demo", "--format", "json").json()["nodes"] > 200
    headline = run("abstract", "--ego", "Meg Ryan", "--html", "meg.html")
    assert headline.exit_code == 0 and "acted in 29 movies" in headline.stdout, headline.stderr
    assert "Meg Ryan" in (tmp_path / "meg.html").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("target", "message"),
    [("demo", "Python 3.11 or later is missing"), ("git", "apt install git")],
)
def test_make_names_a_missing_prerequisite(tmp_path, target, message):
    command = [shutil.which("make"), "-C", ROOT, target, f"VENV={tmp_path / 'venv'}"]
    done = subprocess.run(command, env={"PATH": str(tmp_path)}, capture_output=True, text=True)
    assert done.returncode != 0 and message in done.stderr
