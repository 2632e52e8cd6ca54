"""The archive, the installed copy and the manual's commands, as a user meets them."""
import os
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import h5py
import pytest
from install.commands import ROOT, call

JOBS = f"-j{os.cpu_count()}"
PIP_INSTALL = ("-m", "pip", "install", "--no-index", "--no-deps", "--no-cache-dir")


def files_in(folder):
    return {str(path.relative_to(folder)) for path in folder.rglob("*") if not path.is_dir()}


def unpack_archive(source, folder):
    call("make", "dist", f"BUILD={folder}", cwd=source)
    archive, = folder.glob("scriplus-*.tar.gz")
    call("tar", "xf", archive, cwd=folder)
    return folder / archive.name.removesuffix(".tar.gz")


@pytest.fixture(scope="module")
def from_archive(tmp_path_factory):
    """Staged under DESTDIR and moved into place, as a package is."""
    folder = tmp_path_factory.mktemp("archive")
    source, prefix = unpack_archive(ROOT, folder), folder / "my prefix"
    call("make", JOBS, "install", f"PREFIX={prefix}", f"DESTDIR={folder}/stage", cwd=source)
    assert not prefix.exists()
    Path(f"{folder}/stage{prefix}").rename(prefix)
    assert not files_in(folder / "stage")
    shutil.rmtree(source)
    return prefix


@pytest.fixture(scope="module")
def from_git(tmp_path_factory):
    """By pip, against the system's MPI and HDF5, into an environment that is never activated."""
    if not (ROOT / ".git").exists():
        pytest.skip("this tree came from an archive")
    folder = tmp_path_factory.mktemp("git")
    call("git", "clone", "-q", ROOT.as_uri(), "source", cwd=folder)
    call(sys.executable, "-m", "venv", "--system-site-packages", "prefix", cwd=folder)
    call(folder / "prefix/bin/python", *PIP_INSTALL, f"git+{(folder / 'source').as_uri()}",
         cwd=folder, CC="mpicc")
    shutil.rmtree(folder / "source")
    return folder / "prefix"


@pytest.mark.parametrize("origin", ["from_archive", "from_git"])
def test_installed_copy_runs_a_campaign_and_a_report(origin, request, tmp_path):
    prefix = request.getfixturevalue(origin)
    program, demo = prefix / "bin/scriplus", prefix / "share/scriplus/campaigns/demo.yaml"
    call("mpirun", "-np", 2, program, "run", demo, "-o", "demo.h5", cwd=tmp_path)
    call(program, "report", "demo.h5", cwd=tmp_path)
    page = (tmp_path / "demo.html").read_text()
    assert "dispersed" in page and "data:image/png" in page
    assert "#SBATCH" in call(program, "submit", demo, "-o", "job.h5", "--dry-run", cwd=tmp_path)
    with h5py.File(tmp_path / "demo.h5") as results:
        version = results.attrs["code_version"].decode().removesuffix(".dirty")
    assert call("tools/make/version.sh", cwd=ROOT).startswith(version) and "+g" in version


def test_pips_package_takes_its_own_engine_and_leaves_nothing_behind(from_git, tmp_path):
    python = shutil.copytree(from_git, tmp_path / "prefix", symlinks=True) / "bin/python"
    (tmp_path / "scriplus").symlink_to("/bin/false")
    call(python, "-c", "import scriplus; scriplus.run({'parameters': {'t_final': 0.1}})",
         cwd=tmp_path, SCRIPLUS="", PATH=f"{tmp_path}:{os.environ['PATH']}")
    call(python, "-m", "pip", "uninstall", "-y", "scriplus", cwd=tmp_path)
    assert not [name for name in files_in(tmp_path / "prefix") if "scriplus" in name]


def test_pip_names_a_missing_library_without_a_traceback(tmp_path):
    said = call(sys.executable, *PIP_INSTALL, "--target", "site", ROOT, cwd=tmp_path, status=1,
                GSL_LIBS="-lnothing", TMPDIR=str(tmp_path))
    assert said.count("scriplus: cannot find GSL.") == 1 and "Traceback" not in said


def test_c_example_builds_against_the_installed_library(from_archive, tmp_path):
    flags = call("pkg-config", "--cflags", "--libs", "scriplus", cwd=tmp_path,
                 PKG_CONFIG_PATH=str(from_archive / "lib/pkgconfig"))
    call("cc", "-Wall", "-Wextra", "-Werror", from_archive / "share/scriplus/docs/example.c",
         *shlex.split(flags), "-o", "example", cwd=tmp_path)
    output = call("./example", "0.058", cwd=tmp_path)
    masses = [float(mass) for mass in re.findall(r"mass = (\S+)", output)]
    assert masses[0] == pytest.approx(0.1057341, abs=1e-4)
    assert abs(masses[-1]) < 0.01 * masses[0] and "dispersed" in output


def test_uninstall_removes_its_own_files_only(from_archive, tmp_path):
    prefix = shutil.copytree(from_archive, tmp_path / "prefix")
    call(prefix / "bin/scriplus", "penrose", cwd=tmp_path)
    others = {"bin/other", "share/scriplus/campaigns/mine.h5"}
    for name in others:
        (prefix / name).touch()
    call("make", "uninstall", f"PREFIX={prefix}", cwd=ROOT)
    assert files_in(prefix) == others


def test_an_archive_makes_the_same_archive(tmp_path):
    first = unpack_archive(ROOT, tmp_path / "first")
    expected = files_in(first)
    (first / "campaigns/stray.h5").touch()
    assert files_in(unpack_archive(first, tmp_path / "second")) == expected


def test_manual_page_has_every_command(from_archive, tmp_path):
    commands = re.findall(r"^  ([a-z]+)  ", call(from_archive / "bin/scriplus", "help",
                                                 cwd=tmp_path), re.MULTILINE)
    page = subprocess.run(["groff", "-man", "-ww", "-Tutf8", "-P-cbou",
                           from_archive / "share/man/man1/scriplus.1"], text=True,
                          capture_output=True, check=True)
    assert not page.stderr and "run" in commands
    for command in commands:
        assert re.search(rf"^ +{command}\b", page.stdout, re.MULTILINE), command


@pytest.mark.parametrize("line, expected", [
    ("ch", {"check"}), ("run a.yaml --max-t", {"--max-time"}),
    ("run --set kapp", {"kappa1=", "kappa2="}), ("table a.h5 t", {"thresholds", "tails"}),
    ("plot a.h5 s", {"signal", "series", "spacetime", "scaling", "scri_echoes"}),
    ("run a", set())])
def test_completion(from_archive, tmp_path, line, expected):
    script = ('source "$0"; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1)); _scriplus; '
              'echo "${COMPREPLY[@]}"')
    words = call("bash", "-c", script, from_archive / "share/bash-completion/completions/scriplus",
                 from_archive / "bin/scriplus", *line.split(), cwd=tmp_path)
    assert set(words.split()) == expected


def test_pip_installs_the_python_package(from_archive, tmp_path):
    source = shutil.copytree(from_archive / "share/scriplus/python", tmp_path / "source")
    call(sys.executable, *PIP_INSTALL, "--no-build-isolation", "--target", "site", source,
         cwd=tmp_path)
    wanted = {name for name in files_in(ROOT / "tools/scriplus") if "__pycache__" not in name}
    assert wanted <= files_in(tmp_path / "site/scriplus")
    call(sys.executable, "-m", "scriplus", "penrose", cwd=tmp_path, PYTHONPATH="site")
    assert (tmp_path / "penrose.pdf").read_bytes().startswith(b"%PDF")


def test_commands_of_the_tutorial_and_the_analysis_page(from_archive, tmp_path):
    """Saves each YAML block under the name in its first line, and runs the others in order."""
    environment = {"PATH": f"{from_archive}/bin:{os.environ['PATH']}",
                   "PYTHONPATH": f"{from_archive}/share/scriplus/python"}
    text = "".join((ROOT / "docs" / page).read_text() for page in ("tutorial.md", "analysis.md"))
    blocks = re.findall(r"^```(yaml|sh|python)\n(.*?)^```", text, re.MULTILINE | re.DOTALL)
    for language, code in blocks:
        if language == "yaml":
            (tmp_path / code.split()[1]).write_text(code)
        else:
            shell = ["bash", "-euo", "pipefail"] if language == "sh" else [sys.executable]
            call(*shell, "-c", code, cwd=tmp_path, **environment)
    assert {"sweep.html", "threshold.h5", "convergence.h5", "tail.h5", "figure.png"} <= files_in(
        tmp_path)
