"""Finds the scriplus program, runs one of its commands, and passes on what it says."""

import codecs
import ctypes
import errno
import os
import pty
import re
import selectors
import shutil
import signal
import subprocess
import sys
import time
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Callable, Iterator, List, Optional, Sequence

from . import interrupts
from .common import BadInput, EngineError, Stopped
from .launch import engine_environment
from .progress import END_OF_BAR, Progress

EXIT_FAILED, EXIT_BAD_INPUT, EXIT_STOPPED, EXIT_IO_ERROR = 1, 2, 3, 4
PREFIX, WARNING_PREFIX = "scriplus: ", "scriplus: warning: "
# mpirun and srun pass this one on to every rank. On INT or TERM they kill the ranks instead.
SAVE_AND_STOP = signal.SIGUSR1
REPEAT_SECONDS = 1.0  # a launcher drops a signal that comes before its ranks have started
WATCH_SECONDS = 0.1  # between looks for Ctrl-C: no delay that a user would notice
PR_SET_PDEATHSIG = 1
DRAWING_COMMAND = "scriplus-draw"  # pip installs it beside the engine


def find() -> str:
    """SCRIPLUS, the engine that pip installed with this package, PATH, and last that of the
    checkout or the `make install` which holds the package."""
    if chosen := os.environ.get("SCRIPLUS"):
        if found := shutil.which(chosen):
            return os.path.abspath(found)
        raise EngineError(f"SCRIPLUS is {chosen}, which is not a program")
    package = os.path.dirname(os.path.realpath(__file__))
    in_prefix, in_target = f"{package}/../../../../bin", f"{package}/../bin"
    from_pip = [f"{folder}/scriplus" for folder in (in_prefix, in_target)
                if os.path.exists(f"{folder}/{DRAWING_COMMAND}")]
    for place in (*from_pip, "scriplus", f"{package}/../../build/scriplus",
                  f"{in_prefix}/scriplus"):
        if found := shutil.which(place):
            return os.path.abspath(found)
    raise EngineError("cannot find the program scriplus: install it with pip or `make install`, "
                      "or name it in the environment variable SCRIPLUS")


@dataclass(frozen=True)
class Ending:
    status: int
    message: str  # the engine's last word, or else all that it and its launcher wrote

    def check(self) -> None:
        """A failed run is an outcome, which the results hold. Every other trouble is raised."""
        if self.status not in (0, EXIT_FAILED):
            kind = {EXIT_BAD_INPUT: BadInput, EXIT_STOPPED: Stopped}.get(self.status, EngineError)
            raise kind(self.message)


class _Transcript:
    """The engine's standard error. Warnings and progress are shown, and errors are kept."""

    def __init__(self, progress: Optional[Progress], reword: Callable[[str], str]) -> None:
        self._progress, self._reword = progress, reword
        self._decoder = codecs.getincrementaldecoder("utf-8")("replace")
        self._pending = ""
        self._lines: List[str] = []
        self.errors: List[str] = []

    def feed(self, data: bytes) -> None:
        text = (self._pending + self._decoder.decode(data)).replace("\r\n", "\n")
        *pieces, self._pending = re.split(f"(?<=\n)|(?<={re.escape(END_OF_BAR)})", text)
        for piece in map(self._reword, pieces):
            is_warning = piece.startswith(WARNING_PREFIX)
            if not piece.endswith(END_OF_BAR):
                self._lines.append(piece)
            if piece.startswith(PREFIX) and not is_warning:
                self.errors.append(piece.removeprefix(PREFIX).strip())
            elif is_warning:
                print(piece, end="", file=sys.stderr, flush=True)
            elif self._progress and not self.errors:  # mpirun adds its own to those
                self._progress.show(piece)

    def ending(self, status: int) -> Ending:
        if self.errors and 0 <= status <= EXIT_IO_ERROR:
            return Ending(status, "\n".join(dict.fromkeys(self.errors)))
        if status == 0:
            return Ending(0, "")
        # The engine explains each of its own statuses, so this was a crash or the launcher.
        how = f"was killed by signal {-status}" if status < 0 else f"ended with status {status}"
        return Ending(EXIT_IO_ERROR, f"the engine {how}\n{''.join(self._lines)}".strip())


def _read(descriptor: int) -> bytes:
    try:
        return os.read(descriptor, 1 << 16)
    except OSError as error:
        if error.errno == errno.EIO:  # how a terminal says that its writers have gone
            return b""
        raise


def _follow(output: selectors.BaseSelector, said: _Transcript, seconds: float,
            meanwhile: Callable[[], None]) -> None:
    """Until the engine has ended. `meanwhile` is called at least every so many seconds."""
    while True:
        meanwhile()
        for source, _ in output.select(seconds):
            if not (data := _read(source.fd)):
                return
            said.feed(data)


def _save_and_stop(process: "subprocess.Popen[bytes]", output: selectors.BaseSelector,
                   said: _Transcript) -> None:
    due = 0.0

    def ask() -> None:
        nonlocal due
        if time.monotonic() >= due:
            due = time.monotonic() + REPEAT_SECONDS
            process.send_signal(SAVE_AND_STOP)

    _follow(output, said, REPEAT_SECONDS, ask)
    if process.wait() == EXIT_STOPPED:
        print(PREFIX + said.ending(EXIT_STOPPED).message, file=sys.stderr)


def _stop_with_parent() -> Callable[[], object]:
    """A call that makes Linux stop the engine, with a checkpoint, if this process is killed."""
    prctl = getattr(ctypes.CDLL(None), "prctl", lambda *_: None)
    return lambda: prctl(PR_SET_PDEATHSIG, int(SAVE_AND_STOP))


@contextmanager
def _starting(program: str) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise EngineError(f"cannot start {program}: {error.strerror}") from None


def call(arguments: Sequence[str], launcher: Sequence[str] = (),
         progress: Optional[Progress] = None, reword: Callable[[str], str] = str) -> Ending:
    """Runs a command to its end. If this is interrupted, the engine first saves its work."""
    command = [*launcher, find(), *arguments]
    said = _Transcript(progress, reword)
    with interrupts.watch() as check_interrupt:
        source, sink = pty.openpty() if progress and progress.can_redraw else os.pipe()
        with open(source, "rb", buffering=0), selectors.DefaultSelector() as output:
            output.register(source, selectors.EVENT_READ)
            with open(sink, "wb"), _starting(command[0]):
                # In a session of its own, Ctrl-C reaches neither it nor its launcher.
                process = subprocess.Popen(
                    command, stdin=subprocess.DEVNULL, stdout=subprocess.DEVNULL, stderr=sink,
                    env=engine_environment(), start_new_session=True,
                    preexec_fn=_stop_with_parent())
            try:
                _follow(output, said, WATCH_SECONDS, check_interrupt)
                return said.ending(process.wait())
            except BaseException:
                _save_and_stop(process, output, said)
                raise


def output_of(arguments: Sequence[str], given: str = "") -> str:
    """What a quick command prints, with `given` as its standard input."""
    command = [find(), *arguments]
    with _starting(command[0]):
        done = subprocess.run(command, input=given.encode(), capture_output=True)
    said = _Transcript(None, str)
    said.feed(done.stderr)
    said.ending(done.returncode).check()
    return done.stdout.decode(errors="replace")
