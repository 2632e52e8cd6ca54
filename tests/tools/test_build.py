"""How the Makefile finds libraries and installs packages. Nothing large is compiled here."""
import os
import re
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]


@pytest.fixture
def make(tmp_path):
    def run(*arguments, **environment):
        inherited = {name: value for name, value in os.environ.items()
                     if not name.startswith(("MAKE", "MFLAGS")) and name != "CFLAGS"}
        return subprocess.run(["make", f"BUILD={tmp_path}/build", *map(str, arguments)], cwd=ROOT,
                              env={**inherited, **environment}, text=True,
                              stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
    return run


def fake_module(folder, header, library, code):
    """A library laid out as a cluster's module is."""
    (folder / "include").mkdir(parents=True)
    (folder / "lib64").mkdir()
    (folder / "include" / header).write_text(code.split("{")[0] + ";")
    subprocess.run(["cc", "-shared", "-fPIC", "-xc", "-", "-o", folder / f"lib64/lib{library}.so"],
                   input=code, text=True, check=True)
    return folder


def fake_commands(folder, **scripts):
    for name, script in scripts.items():
        path = folder / name.replace("_", "-")
        path.write_text(f"#!/bin/sh\n{script}\n")
        path.chmod(0o755)
    return f"{folder}:{os.environ['PATH']}"


def test_a_module_is_used_at_build_and_run_time(make, tmp_path):
    root = fake_module(tmp_path / "yaml", "yaml.h", "yaml",
                       "int yaml_get_version_string(void) { return 0; }")
    assert make("configure", EBROOTLIBYAML=str(root)).returncode == 0
    assert f"-isystem {root}/include" in (tmp_path / "build/config/includes").read_text()
    assert f"-Wl,-rpath,{root}/lib64" in (tmp_path / "build/config/libs").read_text()


def test_muparser_is_optional(make, tmp_path):
    target = tmp_path / "build/obj/src/profile/formula.o"
    assert make(target, "MUPARSER_ROOT=none", "CFLAGS=-Werror").returncode == 0
    assert "muparser" not in (tmp_path / "build/config/libs").read_text()
    assert b"built without muparser" in target.read_bytes()


def test_serial_hdf5_is_named(make, tmp_path):
    root = fake_module(tmp_path / "hdf5", "hdf5.h", "hdf5", "int H5open(void) { return 0; }")
    done = make(f"HDF5_ROOT={root}")
    assert done.returncode and f"HDF5 found in {root} is serial" in done.stdout


@pytest.mark.parametrize("setting, message", [
    ("GSL_ROOT=/nowhere", "GSL_ROOT is /nowhere, which has no include/gsl"),
    ("YAML_LIBS=-lnothing", "cannot find libyaml"), ("CC=no-such-cc", "'no-such-cc' cannot build"),
    ("CFLAGS=-Ofast", "removes the NaN checks")])
def test_a_bad_setting_gets_a_plain_message(make, setting, message):
    done = make(setting)
    assert done.returncode and message in done.stdout and "error:" not in done.stdout


def test_one_message_names_every_missing_library(make):
    done = make("GSL_LIBS=-lnothing", "YAML_LIBS=-lnothing", "MUPARSER_LIBS=-lnothing")
    assert done.returncode and done.stdout.count("scriplus: ") == 1
    assert "cannot find libyaml, GSL, muparser." in done.stdout and "environment.yml" in done.stdout


def test_objects_are_rebuilt_only_when_the_flags_change(make, tmp_path):
    target = tmp_path / "build/obj/src/base/error.o"
    compiled = ["CC src" in make(target, f"CFLAGS={flags}").stdout for flags in ("-g", "-g", "-O1")]
    assert compiled == [True, False, True]


def test_cflags_do_not_reach_the_baseline_or_undo_the_kernels_flags(make, tmp_path):
    flags = "CFLAGS=-O3 -funroll-loops -fmath-errno"
    assert make("configure", flags).returncode == 0
    commands = make("-n", "V=1", flags).stdout
    baseline, kernel = (re.search(rf".* -c {name}.c .*", commands).group().split()
                        for name in ("src/bench/oracle/baseline", "src/kernel/kernel_portable"))
    assert "-O2" in baseline and not {"-O3", "-funroll-loops"} & set(baseline)
    assert "-O3" in kernel and kernel.index("-fno-math-errno") > kernel.index("-fmath-errno")
    assert [word for word in kernel if "fp-contract" in word][-1] == "-ffp-contract=fast"


def test_deps_speaks_first_uses_sudo_and_ends_before_the_build_starts(make, tmp_path):
    installed = tmp_path / "installed"
    path = fake_commands(
        tmp_path, id="echo 1000", sudo='echo "sudo $*"; "$@"',
        dpkg_query='case "$*" in *libgsl-dev) exit 1;; *) echo installed;; esac',
        apt_get=f'[ "$1" = update ] || {{ sleep 0.3; touch {installed}; }}',
        late_cc=f'[ -e {installed} ] && exec cc "$@"')
    done = make("-j8", "deps", tmp_path / "build/obj/src/base/error.o", "CC=late-cc", PATH=path)
    assert done.returncode == 0, done.stdout
    assert re.search(r"will be installed.*\n +libgsl-dev\n(.*\n)*sudo .*install .* libgsl-dev\n",
                     done.stdout)


def test_the_release_is_the_same_everywhere():
    files = ("include/scriplus/scriplus.h", "pyproject.toml", "tools/pyproject.toml",
             "tools/conda/recipe.yaml", "CITATION.cff")
    pattern = r'^(?:#define SP_VERSION|version =| *version:) "?([\d.]+)'
    assert len({re.search(pattern, (ROOT / name).read_text(), re.MULTILINE).group(1)
                for name in files}) == 1


def test_a_library_that_is_too_old_is_named(make, tmp_path):
    root = fake_module(tmp_path / "zlib", "zlib.h", "z", "int zlibVersion(void) { return 0; }")
    with open(root / "include/zlib.h", "a") as header:
        header.write("\n#define ZLIB_VERNUM 0x1270\n")
    # The system's HDF5 needs the system's zlib, so only the header is old.
    done = make("configure", f"ZLIB_CFLAGS=-I{root}/include")
    assert done.returncode and "the zlib found is too old" in done.stdout and "1.2.9" in done.stdout
