"""Reads a campaign that is still at work, through the engine."""

import csv
import io
import os
import tempfile
from typing import Dict, List

import numpy as np

from . import engine
from .common import BadInput, Columns, EngineError
from .storage import Storage


def is_unfinished(path: str) -> bool:
    return os.path.exists(os.path.join(path + ".work", "unfinished"))


def _export(path: str) -> Storage:
    """The copy is deleted at once. It stays readable, and takes its room, until it is closed."""
    with tempfile.TemporaryDirectory(prefix="scriplus-") as folder:
        copy = os.path.join(folder, "copy.h5")
        ending = engine.call(["export", f"--output={copy}", "--", path])
        if not os.path.exists(copy):
            ending.check()
        return Storage(path, copy)


def unfinished_runs(path: str) -> List[Dict[str, str]]:
    """Their rows of `scriplus status`."""
    if os.path.exists(path) and not is_unfinished(path):
        return []
    text = engine.output_of(["status", "--all", "--format=csv", "--", path])
    return [row for row in csv.DictReader(io.StringIO(text, newline=""))
            if row["state"] in ("running", "waiting")]


def frame_so_far(path: str, run: int, frame: str) -> Columns:
    header, *lines = engine.output_of(["series", "--frame", frame, "--", path, str(run)]).split()
    names = header.split(",")
    values = np.array([[float(cell or "nan") for cell in line.split(",")] for line in lines])
    return dict(zip(names, values.reshape(-1, len(names)).T.copy()))


def open_latest(path: str) -> Storage:
    """The results file, unless the work folder has got further."""
    if not os.path.exists(path) and os.path.isdir(path + ".work"):
        try:
            return _export(path)
        except EngineError as error:
            raise EngineError(f"{path} is not written yet, and its work folder cannot be read: "
                              f"{error}") from None
    written = Storage(path)
    if not is_unfinished(path):
        return written
    try:
        latest = _export(path)
    except (BadInput, EngineError):  # such as on a laptop without the engine
        return written
    kept, dropped = ((latest, written) if latest.run_count() >= written.run_count()
                     else (written, latest))
    dropped.close()
    return kept
