"""pip installs the sdist into environment.yml, which has all that it and a notebook need."""
import json
import re
import shutil
import sys

import pytest
from install.commands import ROOT, call

C_LIBRARY = r"(libc|libm|libdl|librt|libutil|libpthread|libresolv)\.so"


@pytest.fixture(scope="module")
def prefix(tmp_path_factory):
    folder = tmp_path_factory.mktemp("conda")
    call("micromamba", "create", "-y", "-p", folder / "env", "-f", ROOT / "environment.yml",
         "nbclient", cwd=folder)
    call(sys.executable, "-c", f"import scriplus_build; scriplus_build.build_sdist('{folder}')",
         cwd=ROOT, PYTHONPATH="tools/wheel")
    sdist, = folder.glob("scriplus-*.tar.gz")
    activated(folder / "env", "pip", "install", "--no-index", "--no-cache-dir", sdist, cwd=folder)
    sdist.unlink()
    yield folder / "env"
    shutil.rmtree(folder)


def activated(prefix, *command, cwd):
    return call("micromamba", "run", "-p", prefix, *command, cwd=cwd, SCRIPLUS="")


def test_the_engine_takes_only_the_c_library_from_the_system(prefix):
    libraries = re.findall(r"=> (\S+)", call("ldd", prefix / "bin/scriplus", cwd=prefix))
    assert any("libmuparser" in path for path in libraries)
    assert not [path for path in libraries
                if not path.startswith(str(prefix)) and not re.search(C_LIBRARY, path)]


def test_the_command_runs_on_two_ranks_and_reports(prefix, tmp_path):
    activated(prefix, "mpirun", "-np", 2, "scriplus", "run",
              prefix / "share/scriplus/campaigns/demo.yaml", cwd=tmp_path)
    # Part of a line is lost now and then on its way through Open MPI 5's mpirun.
    printed = call(prefix / "bin/scriplus", "table", "demo.h5", cwd=tmp_path)
    assert printed.count("dispersed") == 16 and printed.count("black_hole") == 8
    call(prefix / "bin/scriplus", "report", "demo.h5", cwd=tmp_path)
    assert "data:image/png" in (tmp_path / "demo.html").read_text()


def test_the_notebook_shows_a_bar_tables_and_figures(prefix, tmp_path):
    shutil.copy(ROOT / "docs/example.ipynb", tmp_path)
    activated(prefix, "jupyter", "execute", "--inplace", "example.ipynb", cwd=tmp_path)
    cells = json.loads((tmp_path / "example.ipynb").read_text())["cells"]
    sweep, signal, hole, stopped = (json.dumps(cell["outputs"]) for cell in cells
                                    if cell["cell_type"] == "code")
    assert "wrote pulses.h5" in sweep and "<table>" in sweep and "black_hole" in sweep
    assert "image/png" in signal and "image/png" in hole
    assert "<progress" in stopped and "<th>bondi_mass</th>" in stopped
    assert not any("stderr" in outputs for outputs in (sweep, signal, hole))
