"""HTML for tables and figures. Whatever comes from the results file is escaped here."""

import base64
import math
import struct
from decimal import ROUND_CEILING, ROUND_FLOOR, Decimal
from html import escape
from typing import Any, Collection, Dict, List

from .common import Table, row_count, setting_text

MOST_ROWS, FILTER_FROM_ROWS, WIDE_FROM_COLUMNS = 2000, 15, 11
PROSE = ("reason", "note")
FIGURE_DPI, SHOWN_DPI = 200, 108
ERROR_OF = {"value": "error", "threshold": "bracket_width",
            "asymptotic_exponent": "asymptotic_error"}


def _bracket_end(value: float, width: float, end: str) -> str:
    """Rounded away from the threshold, so that the bracket stays proven."""
    if not width > 0:
        return repr(value)
    last_digit = Decimal(10) ** (math.floor(math.log10(width)) - 2)
    rounding = ROUND_FLOOR if end == "lower" else ROUND_CEILING
    return f"{Decimal(repr(value)).quantize(last_digit, rounding):g}"


def _number(name: str, row: Dict[str, Any], settings: Collection[str]) -> str:
    value = row[name]
    if math.isnan(value):
        return ""
    if name in ("lower", "upper"):
        return _bracket_end(value, row.get("upper", math.nan) - row.get("lower", math.nan), name)
    if name in settings or value == 0 or math.isinf(value) or name == "steps":
        return setting_text(value)
    if name == "observed_order":
        return f"{value:.2f}"
    if "error" in name or name in ("difference", "bracket_width", "scri_cells"):
        return f"{value:#.2g}" if abs(value) < 9.95 else f"{value:.0f}"
    error = row.get(ERROR_OF.get(name, f"{name}_error"), math.nan)
    if isinstance(error, float) and 0 < error < math.inf:
        digits = math.floor(math.log10(abs(value))) - math.floor(math.log10(error)) + 2
        return f"{value:#.{min(max(digits, 3), 17)}g}".rstrip(".")
    return f"{value:.7g}"


def _cell(name: str, row: Dict[str, Any], settings: Collection[str]) -> str:
    value = row[name]
    if not isinstance(value, str):
        return f"<td>{_number(name, row, settings) if isinstance(value, float) else value}"
    kind = "failed" if (name, value) == ("outcome", "failed") else "text"
    return f'<td class="{"prose" if name in PROSE else kind}">{escape(value)}'


def _row(row: Dict[str, Any], names: List[str], settings: Collection[str]) -> str:
    """Prose that has no column goes on a line of its own, where no scrolling hides it."""
    cells = "".join(_cell(name, row, settings) for name in names)
    below = "".join(f'<tr><td><td class="prose" colspan="{len(names) - 1}">{escape(row[name])}'
                    for name in PROSE if name not in names and row.get(name))
    return f"<tbody><tr>{cells}{below}</tbody>"


def table(columns: Table, settings: Collection[str], command: str) -> str:
    """`settings` name the columns of keys; `command` prints the table whole."""
    count = row_count(columns)
    names = [name for name, column in columns.items()
             if any(value == value and value != "" for value in column.tolist())]
    rows = [dict(zip(names, values))
            for values in zip(*(columns[name][:MOST_ROWS].tolist() for name in names))]
    if len(names) >= WIDE_FROM_COLUMNS:
        names = [name for name in names if name not in PROSE]
    head = "".join(f'<th class="{"text" if columns[name].dtype.kind == "U" else ""}">'
                   + escape(name).replace("_", "_<wbr>") for name in names)
    body = "\n".join(_row(row, names, settings) for row in rows)
    search = ('<input type="search" placeholder="Filter rows" aria-label="Filter rows">'
              if count >= FILTER_FROM_ROWS else "")
    cut = f"The first {MOST_ROWS:,} of {count:,} rows. " if count > MOST_ROWS else ""
    return (f'<div class="table">{search}<div class="scroll" tabindex="0"><table><thead><tr>{head}'
            f'</thead>\n{body}</table></div>'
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
