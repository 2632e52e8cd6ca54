"""What pip calls to build scriplus (PEP 517): `make install` and `make dist`, repacked.

It needs no package of its own, so it also works on a cluster that reaches no index.
"""

import base64
import hashlib
import os
import shutil
import subprocess
import sys
import sysconfig
import tempfile
import zipfile
from pathlib import Path
from typing import Any, Dict, Iterator, Tuple

if sys.version_info >= (3, 11):
    import tomllib
else:
    import tomli as tomllib

PROJECT = tomllib.loads(Path("pyproject.toml").read_text(encoding="utf-8"))["project"]
NAME = f"{PROJECT['name']}-{PROJECT['version']}"
# The engine is a program and no extension, so it suits any Python.
TAG = "py3-none-" + sysconfig.get_platform().replace("-", "_").replace(".", "_")
# Where each installed folder goes in the wheel; the first that fits counts. The C library stays
# out, as its flags would name the folder of this build.
PLACES = {"bin": f"{NAME}.data/scripts", "share/scriplus/python/scriplus": "scriplus",
          "share/scriplus/python": None, "share": f"{NAME}.data/data/share"}
MOST_JOBS = 8  # a login node is shared, and more would only wait for the kernels


def _environment() -> Dict[str, str]:
    """A conda environment with its own MPI supplies the build, also if it is not activated."""
    environment = {"CFLAGS": "-O2", **os.environ}  # symbols would double the time and the size
    prefix = Path(sys.base_prefix)
    tools, path = str(prefix / "bin"), environment.get("PATH", os.defpath).split(os.pathsep)
    if (prefix / "conda-meta").is_dir() and (prefix / "include/mpi.h").exists() and (
            tools not in path):
        environment["PATH"] = os.pathsep.join([tools, *path])
    return environment


def _make(*arguments: str) -> None:
    """make has said what is wrong, and a traceback would bury that."""
    environment = _environment()
    make = shutil.which("make", path=environment.get("PATH"))
    if not make:
        sys.exit("scriplus: cannot find make. Install it, or use the conda environment of "
                 "environment.yml, which has all that the build needs.")
    jobs = [] if "-j" in environment.get("MAKEFLAGS", "") else [
        f"-j{min(len(os.sched_getaffinity(0)), MOST_JOBS)}"]
    if status := subprocess.call([make, "--no-print-directory", *jobs, *arguments],
                                 env=environment):
        sys.exit(status)


def _metadata() -> str:
    fields = [("Metadata-Version", "2.1"), ("Name", PROJECT["name"]),
              ("Version", PROJECT["version"]), ("Summary", PROJECT["description"]),
              ("License", PROJECT["license"]["text"]),
              ("Requires-Python", PROJECT["requires-python"]),
              *(("Requires-Dist", needed) for needed in PROJECT["dependencies"])]
    return "".join(f"{name}: {value}\n" for name, value in fields)


def _information() -> Dict[str, str]:
    """The files of the .dist-info folder."""
    scripts = "".join(f"{name} = {call}\n" for name, call in PROJECT["scripts"].items())
    return {"METADATA": _metadata(), "entry_points.txt": f"[console_scripts]\n{scripts}",
            "WHEEL": "Wheel-Version: 1.0\nGenerator: scriplus_build\nRoot-Is-Purelib: false\n"
                     f"Tag: {TAG}\n"}


def _contents(prefix: Path) -> Iterator[Tuple[str, bytes]]:
    for path in sorted(path for path in prefix.rglob("*") if path.is_file()):
        folder = next((name for name in PLACES if path.is_relative_to(prefix / name)), "")
        if place := PLACES.get(folder):
            yield f"{place}/{path.relative_to(prefix / folder)}", path.read_bytes()
    for name, text in _information().items():
        yield f"{NAME}.dist-info/{name}", text.encode()


def _pack(prefix: Path, wheel: Path) -> None:
    contents, record = dict(_contents(prefix)), f"{NAME}.dist-info/RECORD"
    digests = {name: base64.urlsafe_b64encode(hashlib.sha256(content).digest()).rstrip(b"=")
               for name, content in contents.items()}
    contents[record] = "".join([*(f"{name},sha256={digest.decode()},{len(contents[name])}\n"
                                  for name, digest in digests.items()), f"{record},,\n"]).encode()
    with zipfile.ZipFile(wheel, "w") as archive:
        for name, content in contents.items():
            entry = zipfile.ZipInfo(name)
            entry.external_attr = (0o100755 if ".data/scripts/" in name else 0o100644) << 16
            archive.writestr(entry, content, zipfile.ZIP_DEFLATED)


def prepare_metadata_for_build_wheel(metadata_directory: str, config_settings: Any = None) -> str:
    """Lets pip find the dependencies before anything is compiled."""
    folder = Path(metadata_directory, f"{NAME}.dist-info")
    folder.mkdir(exist_ok=True)
    for name, text in _information().items():
        (folder / name).write_text(text, encoding="utf-8")
    return folder.name


def build_wheel(wheel_directory: str, config_settings: Any = None,
                metadata_directory: Any = None) -> str:
    work = Path(tempfile.mkdtemp(prefix="scriplus-"))  # a failure leaves it, with the build's log
    # pip hides the warning of a build that goes on without muparser.
    _make("install", f"BUILD={work}/build", f"PREFIX={work}/prefix", "DESTDIR=",
          "MUPARSER_REQUIRED=yes")
    wheel = Path(wheel_directory, f"{NAME}-{TAG}.whl")
    _pack(work / "prefix", wheel)
    shutil.rmtree(work)
    return wheel.name


def build_sdist(sdist_directory: str, config_settings: Any = None) -> str:
    with tempfile.TemporaryDirectory(prefix="scriplus-") as work:
        _make("dist", f"BUILD={work}")
        shutil.unpack_archive(f"{work}/{NAME}.tar.gz", work)
        Path(work, NAME, "PKG-INFO").write_text(_metadata(), encoding="utf-8")
        archive = shutil.make_archive(os.path.join(os.path.abspath(sdist_directory), NAME), "gztar",
                                      work, NAME)
    return os.path.basename(archive)
