"""Shows the engine's progress: as it comes on standard error, and as a bar in a notebook."""

import re
import sys
from html import escape
from typing import Any

END_OF_BAR = "\033[K"
BAR = re.compile(r"\r\[(#*)(\.*)\] (.*)" + re.escape(END_OF_BAR))


class Progress:
    @property
    def can_redraw(self) -> bool:
        return sys.stderr.isatty()

    def show(self, text: str) -> None:
        print(text, end="", file=sys.stderr, flush=True)


class NotebookProgress(Progress):
    """One line of the cell's output for each call, which ends as the engine's last word."""

    def __init__(self) -> None:
        self._line: Any = None

    @property
    def can_redraw(self) -> bool:
        return True

    def show(self, text: str) -> None:
        from IPython.display import display
        bar = ""
        if found := BAR.fullmatch(text):
            done, left, text = found.groups()
            bar = f'<progress value="{len(done)}" max="{len(done + left)}"></progress> '
        if not (text := text.replace(END_OF_BAR, "").strip()):
            return
        content = {"text/plain": text, "text/html":
                   f'<div class="tex2jax_ignore mathjax_ignore">{bar}{escape(text)}</div>'}
        if self._line:
            self._line.update(content, raw=True)
        else:
            self._line = display(content, raw=True, display_id=True)


def suited_progress() -> Progress:
    shell = sys.modules["IPython"].get_ipython() if "IPython" in sys.modules else None
    return NotebookProgress() if hasattr(shell, "kernel") else Progress()
