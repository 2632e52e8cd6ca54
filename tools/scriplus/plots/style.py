"""What makes the figures alike: sizes, fonts, colours and saving."""

import io
import re
import textwrap
import warnings
from contextlib import contextmanager
from typing import Any, Iterator, List, Optional, Sequence, Tuple, TypeVar

import matplotlib
import numpy as np
from cycler import cycler
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator, MaxNLocator, NullFormatter, ScalarFormatter

Axes = Any
Range = Tuple[float, float]
Item = TypeVar("Item")
# Okabe and Ito's colours, which stay distinct for colour-blind readers.
BLUE, RED, GREEN, ORANGE, PURPLE, SKY, GREY = (
    "#0072b2", "#d55e00", "#009e73", "#e69f00", "#cc79a7", "#56b4e9", "#777777")
COLOURS = [BLUE, RED, GREEN, ORANGE, PURPLE, SKY, "black", GREY]
DASHES = ["-", "--", "-.", ":", (0, (8, 2)), (0, (5, 1.5, 1, 1.5, 1, 1.5))]
PANEL_WIDTH, PANEL_HEIGHT = 3.4, 2.5  # inches: one column of a journal's page
NOTEBOOK_DPI = 130  # at which a figure's text is as large as a notebook's
FORMATS = ("png", "svg", "pdf")
LEGEND_CHARACTERS, LEGEND_HANDLE = 78, 9  # across one panel, and the room of a line's sample


@contextmanager
def paper_style() -> Iterator[None]:
    with matplotlib.rc_context({
        "font.family": ["STIXGeneral", "DejaVu Sans"], "mathtext.fontset": "stix", "font.size": 10,
        "text.usetex": False, "axes.titlesize": 9, "legend.fontsize": 8, "figure.titlesize": 10,
        "xtick.labelsize": 9, "ytick.labelsize": 9, "xtick.direction": "in",
        "ytick.direction": "in", "xtick.top": True, "ytick.right": True, "axes.linewidth": 0.6,
        "lines.linewidth": 1.0, "lines.markersize": 3.5, "legend.frameon": False,
        "axes.prop_cycle": cycler(color=COLOURS), "axes.formatter.use_mathtext": True,
        "axes.formatter.limits": (-3, 5), "axes.formatter.offset_threshold": 6,
        "legend.title_fontsize": 8, "legend.handlelength": 2.6,
        "pdf.fonttype": 42, "svg.hashsalt": "scriplus",
    }):
        yield


class PaperFigure(Figure):  # type: ignore[misc]
    """Keeps its style and its legend when a script saves it, and shows itself in a notebook."""

    def savefig(self, *arguments: Any, **options: Any) -> None:
        with paper_style(), warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Glyph .* missing")  # it is drawn as a box
            super().savefig(*arguments, **{"bbox_inches": "tight", "pad_inches": 0.03, **options})

    def _repr_png_(self) -> bytes:
        return render(self, "png", NOTEBOOK_DPI)


def panels(count: int = 1, columns: int = 2, **options: Any) -> Tuple[Figure, List[Axes]]:
    columns = min(count, columns)
    rows = -(-count // columns)
    figure = PaperFigure(figsize=(PANEL_WIDTH * columns, PANEL_HEIGHT * rows),
                         constrained_layout=True)
    axes = list(figure.subplots(rows, columns, squeeze=False, **options).flat)
    for unused in axes[count:]:
        unused.remove()
    return figure, axes[:count]


def render(figure: Figure, file_format: str, dpi: float = 300) -> bytes:
    """The same figure gives the same bytes: the date is left out."""
    metadata = {"png": {}, "svg": {"Date": None}, "pdf": {"CreationDate": None}}[file_format]
    buffer = io.BytesIO()
    figure.savefig(buffer, format=file_format, dpi=dpi, metadata=metadata)
    return buffer.getvalue()


def literal(text: str, width: int = 60) -> str:
    """Users' text, wrapped, and safe from being read as mathematics or hidden from a legend."""
    printable = "".join(c if c.isprintable() else " " for c in text)
    wrapped = textwrap.fill(printable, width, max_lines=4, placeholder=" …")
    return " " * wrapped.startswith("_") + wrapped.replace("$", r"\$")


def legend_on_top(figure: Figure, axes: Sequence[Axes], first: Sequence[Any] = (),
                  title: Optional[str] = None) -> None:
    """`first` and the panels' labelled lines, above the figure, in as many columns as fit.

    There it covers no data, and takes no room from the panels.
    """
    entries = {handle.get_label(): handle for handle in first}
    for panel in axes:
        handles, labels = panel.get_legend_handles_labels()
        entries.update(zip(labels, handles))
    if not entries:
        return
    room = LEGEND_CHARACTERS * figure.get_figwidth() / PANEL_WIDTH
    longest = max(len(re.sub(r"\\[a-z]+|[${}^_]", "", line))
                  for label in entries for line in label.split("\n"))
    figure.legend(entries.values(), entries, loc="lower center", bbox_to_anchor=(0.5, 1),
                  ncol=max(1, int(room / (longest + LEGEND_HANDLE))), borderaxespad=0,
                  labelspacing=0.25, columnspacing=1.2, title=title)


def add_colour_bar(figure: Figure, axes: Sequence[Axes], scale: Any, label: str,
                   ticks: Optional[Sequence[float]] = None) -> None:
    bar = figure.colorbar(scale, ax=axes, label=label, pad=0.02, aspect=25, ticks=ticks)
    if ticks:
        bar.minorticks_off()
    figure.set_figwidth(figure.get_figwidth() + 0.6)


def set_ranges(figure: Figure, x: Optional[Range], y: Optional[Range]) -> None:
    """Of every panel. A range that reaches zero makes its axis linear."""
    with paper_style():
        for axes in (axes for axes in figure.axes if axes.get_label() != "<colorbar>"):
            for direction, ends in (("x", x), ("y", y)):
                if ends and ends[0] <= 0 and getattr(axes, f"get_{direction}scale")() != "linear":
                    axes.set(**{f"{direction}scale": "linear"})
                if ends:
                    axes.set(**{f"{direction}lim": ends})
        label_short_log_axes(figure)


def label_short_log_axes(figure: Figure) -> None:
    """Powers of ten alone would leave an axis of less than two decades with one label or none."""
    for axis in (axis for axes in figure.axes for axis in (axes.xaxis, axes.yaxis)):
        if axis.get_scale() != "log":
            continue
        decades = np.ptp(np.log10(axis.get_view_interval()))
        if decades < 2:
            axis.set_major_locator(LogLocator(subs=(1, 2, 5)) if decades > 1 else MaxNLocator(5))
            axis.set_major_formatter(_tick_text if decades > 1 else ScalarFormatter())
            axis.set_minor_formatter(NullFormatter())


def _tick_text(value: float, _position: int) -> str:
    mantissa, exponent = f"{value:.0e}".split("e")
    return (f"${value:g}$" if -3 <= int(exponent) <= 3
            else rf"${mantissa}{{\times}}10^{{{int(exponent)}}}$")


def spread(items: Sequence[Item], count: int) -> List[Item]:
    """At most `count` items, evenly spaced from the first to the last."""
    if len(items) <= count:
        return list(items)
    return [items[round(i * (len(items) - 1) / max(count - 1, 1))] for i in range(count)]


def is_logarithmic(values: Sequence[float]) -> bool:
    """Whether the distinct values are spaced more evenly on a logarithmic axis."""
    x = np.unique(values)
    if len(x) < 3 or x[0] <= 0 or x[-1] < 20 * x[0]:
        return False
    return bool(np.max(np.diff(np.log(x))) / np.log(x[-1] / x[0]) < np.max(np.diff(x)) / np.ptp(x))
