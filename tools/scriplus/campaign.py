"""Runs a campaign from Python."""

import os
import re
import shlex
import tempfile
import warnings
from contextlib import contextmanager
from datetime import timedelta
from pathlib import Path
from typing import Any, Iterator, List, Mapping, Optional, Sequence, Union

import numpy as np

from . import engine
from .common import BadInput, EngineError, FilePath, RunFailed
from .progress import suited_progress
from .results import STUDY_TABLES, Results
from .spelling import Overrides, campaign_text, override_texts

Campaign = Union[Mapping[str, Any], FilePath]
Duration = Union[float, str, timedelta, None]  # a number is seconds
MOST_REASONS = 3  # in one message


@contextmanager
def _as_file(campaign: Campaign, output: Path) -> Iterator[str]:
    """A dictionary is written beside the results, where every node of a cluster can read it."""
    if not isinstance(campaign, Mapping):
        yield os.fspath(campaign)
        return
    text = campaign_text(campaign)
    try:
        folder = tempfile.TemporaryDirectory(prefix=".scriplus-", dir=output.parent)
    except OSError as error:
        raise EngineError(f"cannot write {output}: {error.strerror}") from None
    with folder:
        path = Path(folder.name, f"{output.stem}.yaml")  # its stem is the campaign's default name
        path.write_text(text, encoding="utf-8")
        yield str(path)


def _launcher(ranks: int, launcher: Union[str, Sequence[str], None]) -> List[str]:
    if isinstance(ranks, bool) or not isinstance(ranks, (int, np.integer)) or ranks < 1:
        raise BadInput(f"ranks must be a whole number from 1, not {ranks!r}")
    if launcher is None and ranks == 1:
        return []
    words = shlex.split(launcher) if isinstance(launcher, str) else launcher
    return [*(words or ["mpirun"]), "-n", str(ranks)]


def _seconds(duration: Duration) -> Union[float, str, None]:
    return duration.total_seconds() if isinstance(duration, timedelta) else duration


def _failure(results: Results, message: str) -> str:
    """The engine's message, and the latest reasons that the file holds."""
    notes = [note for name in STUDY_TABLES for note in results.table(name).get("note", []) if note]
    runs = [f"{run.label}: {run['reason']}" for run in results.select(outcome="failed")]
    return "\n".join([message, *notes[-MOST_REASONS:], *runs[-MOST_REASONS:]])


def run(campaign: Campaign, output: Optional[FilePath] = None, *,
        overrides: Optional[Overrides] = None, ranks: int = 1,
        launcher: Union[str, Sequence[str], None] = None, threads: Optional[int] = None,
        max_time: Duration = None, checkpoint_interval: Duration = None,
        retry_failed: bool = False, progress: bool = True, check: bool = False) -> Results:
    """Computes a campaign, given as a dictionary or a file, and returns its open results.

    The runs join those that `output` already has, and none is computed twice. `overrides` are the
    command line's --set. Several `ranks` start under mpirun, or under another `launcher` such as
    "srun --mpi=pmix". A failed run gives a warning, or with `check` raises RunFailed. Ctrl-C and
    `max_time`, which raises Stopped, leave checkpoints from which the same call goes on.
    """
    if not isinstance(campaign, (Mapping, str, os.PathLike)):
        raise BadInput(f"a campaign is a dictionary or a path, not {type(campaign).__name__}")
    stem = "results" if isinstance(campaign, Mapping) else Path(campaign).stem
    path = Path(f"{stem}.h5" if output is None else output)
    folder = None if isinstance(campaign, Mapping) else Path(campaign).parent
    values = {"--output": path, "--threads": threads, "--max-time": _seconds(max_time),
              "--checkpoint-interval": _seconds(checkpoint_interval)}
    flags = {"--add": True, "--retry-failed": retry_failed, "--quiet": not progress}
    options = [*(f"{name}={value}" for name, value in values.items() if value is not None),
               *(name for name, wanted in flags.items() if wanted),
               *(f"--set={text}" for text in override_texts(overrides or {}, folder))]
    start = _launcher(ranks, launcher)

    with _as_file(campaign, path) as file:
        def reword(text: str) -> str:
            """A dictionary has no file name and no lines."""
            is_hidden = isinstance(campaign, Mapping)
            return re.sub(re.escape(file) + r"(:\d+)*", "campaign", text) if is_hidden else text

        ending = engine.call(["run", *options, "--", file], start,
                             suited_progress() if progress else None, reword)
    ending.check()
    results = Results(path)
    if ending.status == engine.EXIT_FAILED:
        failure = RunFailed(_failure(results, ending.message))
        if check:
            results.close()
            raise failure
        warnings.warn(failure, stacklevel=2)
    return results
