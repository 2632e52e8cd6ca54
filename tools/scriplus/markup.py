"""HTML for tables and figures. Whatever comes from the results file is escaped here."""

import base64
import struct
from html import escape
from typing import Any, Collection, Dict, List

from .common import Columns, row_count, setting_text, take
from .digits import Texts, filled_texts

MOST_ROWS, FILTER_FROM_ROWS = 2000, 15
FIGURE_DPI, SHOWN_DPI = 200, 108
PROSE = ("reason", "note")
ROW_NAMES = ("variant", "quantity", "observer", "event")

# Widths in digits, of about 8 pixels. A page is what a window of 1024 pixels has room for.
PAGE_WIDTH, CELL_PADDING = 116, 2
WRAPPED_WIDTH = 24  # longer text takes several lines


def _width(name: str, cells: List[str]) -> int:
    """A heading may break after each underscore."""
    longest = max(len(text) for text in cells + name.replace("_", "_ ").split())
    return min(longest, WRAPPED_WIDTH) + CELL_PADDING


def _blocks(texts: Texts, labels: List[str]) -> List[List[str]]:
    """The columns in groups that each fit the page, and each start with the rows' labels."""
    widths = {name: _width(name, cells) for name, cells in texts.items() if name not in PROSE}
    if sum(widths.values()) <= PAGE_WIDTH:
        return [list(widths)]
    blocks = [list(labels)]
    for name in (name for name in widths if name not in labels):
        if sum(widths[other] for other in blocks[-1]) + widths[name] > PAGE_WIDTH:
            blocks.append(list(labels))
        blocks[-1].append(name)
    return blocks


def _labels(texts: Texts, settings: Collection[str]) -> List[str]:
    """The columns that tell which row is which, as far as half a page holds them."""
    names = [name for name in texts if name in ("run", "point", *ROW_NAMES)
             or name in settings and "run" not in texts]
    while sum(_width(name, texts[name]) for name in names) > PAGE_WIDTH / 2:
        names.pop()
    return names


def _cell(name: str, text: str, is_text: bool) -> str:
    if not is_text:
        return f"<td>{text}</td>"
    kind = ("failed" if (name, text) == ("outcome", "failed")
            else "long" if len(text) > WRAPPED_WIDTH else "text")
    return f'<td class="{kind}">{escape(text)}</td>'


def _block(columns: Columns, texts: Texts, names: List[str], prose: List[str]) -> str:
    """Prose goes on a line of its own, under its row."""
    is_text = {name: columns[name].dtype.kind == "U" for name in names}
    head = "".join(f'<th class="{"text" if is_text[name] else ""}">'
                   + escape(name).replace("_", "_<wbr>") + "</th>" for name in names)
    rows = []
    for row in range(row_count(columns)):
        cells = "".join(_cell(name, texts[name][row], is_text[name]) for name in names)
        below = "".join(f'<tr><td class="prose" colspan="{len(names)}">{escape(texts[name][row])}'
                        "</td></tr>" for name in prose if texts[name][row])
        rows.append(f"<tbody><tr>{cells}</tr>{below}</tbody>\n")
    return (f'<div class="scroll" tabindex="0"><table><thead><tr>{head}</tr></thead>\n'
            f'{"".join(rows)}</table></div>')


def table(columns: Columns, settings: Collection[str]) -> str:
    """`settings` name the columns of keys. Columns that do not fit go on in a table below."""
    texts = filled_texts(columns)
    first, *others = _blocks(texts, _labels(texts, settings))
    return (_block(columns, texts, first, [name for name in PROSE if name in texts])
            + "".join(_block(columns, texts, names, []) for names in others))


def fits_page(columns: Columns) -> bool:
    """Whether the table needs no second block."""
    return len(_blocks(filled_texts(take(columns, slice(MOST_ROWS))), [])) == 1


def report_table(columns: Columns, settings: Collection[str], command: str) -> str:
    """With a filter if it is long. `command` prints the table whole."""
    count = row_count(columns)
    search = ('<input type="search" placeholder="Filter rows" aria-label="Filter rows">'
              if count >= FILTER_FROM_ROWS else "")
    cut = f"The first {MOST_ROWS:,} of {count:,} rows. " if count > MOST_ROWS else ""
    return (f'<div class="table">{search}{table(take(columns, slice(MOST_ROWS)), settings)}'
            f'<p class="caption">{cut}<code>{escape(command)}</code></p></div>')


def facts(values: Dict[str, Any]) -> str:
    return "<dl>" + "".join(f"<div><dt>{escape(name)}</dt><dd>{escape(setting_text(value))}</dd>"
                            "</div>" for name, value in values.items()) + "</dl>"


def figure(png: bytes, caption: str, command: str) -> str:
    width = struct.unpack(">I", png[16:20])[0] * SHOWN_DPI // FIGURE_DPI
    return (f'<figure style="width:{width}px"><img alt="{escape(caption)}" '
            f'src="data:image/png;base64,{base64.b64encode(png).decode()}">'
            f'<figcaption class="caption">{escape(caption)}<br><code>{escape(command)}</code>'
            "</figcaption></figure>")
