"""Brings Ctrl-C to a call that works in a thread or a pool.

Python raises KeyboardInterrupt in the main thread alone, which then waits for its workers.
"""

import math
import multiprocessing
import signal
import subprocess
import sys
import threading
import time
from contextlib import ExitStack, contextmanager
from typing import Any, Callable, Iterator

# A pool hands a worker its next task at once. A user takes longer to ask again.
QUEUED_SECONDS = 0.5
_worker = threading.local()


def _main_thread_is_interrupted() -> bool:
    """Whether it is handling a KeyboardInterrupt, or has died of one."""
    main = threading.main_thread()
    if not main.is_alive():
        return isinstance(getattr(sys, "last_value", None), KeyboardInterrupt)
    by_thread: Any = getattr(sys, "_current_exceptions", dict)()  # from Python 3.10
    handled = by_thread.get(main.ident)
    return isinstance(handled[1] if isinstance(handled, tuple) else handled, KeyboardInterrupt)


@contextmanager
def _listener() -> Iterator[Callable[[], None]]:
    """An idle child gets the terminal's signal too, unless this process ignores it."""
    with subprocess.Popen(["/bin/sh", "-c", "read line"], stdin=subprocess.PIPE) as child:
        def check() -> None:
            if child.poll() == -signal.SIGINT or _main_thread_is_interrupted():
                raise KeyboardInterrupt

        try:
            yield check
        finally:
            child.kill()


@contextmanager
def watch() -> Iterator[Callable[[], None]]:
    """Gives a function that raises KeyboardInterrupt once the user has asked for a stop.

    The calls that a pool had queued behind an interrupted one are interrupted too.
    """
    in_thread = threading.current_thread() is not threading.main_thread()
    try:
        if time.monotonic() < getattr(_worker, "interrupted_at", -math.inf) + QUEUED_SECONDS:
            raise KeyboardInterrupt
        with ExitStack() as stack:
            check = stack.enter_context(_listener()) if in_thread else lambda: None
            check()
            yield check
    except KeyboardInterrupt:
        if in_thread or multiprocessing.parent_process():
            _worker.interrupted_at = time.monotonic()
        raise
