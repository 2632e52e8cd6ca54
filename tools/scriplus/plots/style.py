"""What makes the figures alike: sizes, fonts, colours and saving."""

import io
import textwrap
import warnings
from contextlib import contextmanager
from typing import Any, Iterator, List, Sequence, Tuple, TypeVar

import matplotlib
import numpy as np
from cycler import cycler
from matplotlib.figure import Figure

Axes = Any
Item = TypeVar("Item")
# Okabe and Ito's colours, which stay distinct for colour-blind readers.
BLUE, RED, GREEN, ORANGE, PURPLE, SKY, GREY = (
    "#0072b2", "#d55e00", "#009e73", "#e69f00", "#cc79a7", "#56b4e9", "#777777")
COLOURS = [BLUE, RED, GREEN, ORANGE, PURPLE, SKY, "black", GREY]
DASHES = ["-", "--", "-.", ":"]
SCRI = r"$\mathscr{I}^+$"
PANEL_WIDTH, PANEL_HEIGHT = 3.4, 2.5  # inches: one column of a journal's page
FORMATS = ("png", "svg", "pdf")
SYMBOLS = {
    "t": "code time $t$", "r": "compactified radius $r$", "bondi_time": "Bondi time $u$",
    "phi_scri": rf"$\Phi/\Omega$ at {SCRI}", "signal": rf"$R\,\Phi$ at {SCRI}",
    "bondi_mass": "Bondi mass", "horizon_mass": "horizon mass",
    "initial_mass": "initial Bondi mass", "final_mass": "final Bondi mass",
    "max_ricci": r"peak $|\mathcal{R}|$ at the origin",
    "chi": r"$\chi$", "gamma_rr": r"$\gamma_{rr}$", "a_rr": "$A_{rr}$", "delta_k": r"$\Delta K$",
    "lambda": r"$\Lambda^r$", "theta": r"$\Theta$", "alpha": r"$\alpha$", "beta": r"$\beta^r$",
    "b": "$B^r$", "phi": r"$\Phi/\Omega$", "pi": r"$\partial_t \Phi/\Omega$",
    "hamiltonian": r"$\mathcal{H}$", "momentum": r"$\mathcal{M}_r$", "z": "$Z_r$",
    "hamiltonian_norm": r"$\Vert\mathcal{H}\Vert$", "momentum_norm": r"$\Vert\mathcal{M}_r\Vert$",
    "z_norm": r"$\Vert Z_r\Vert$", "areal_radius": "areal radius $R$",
    "misner_sharp_mass": "Misner–Sharp mass", "points": "grid points $N$",
}


@contextmanager
def paper_style() -> Iterator[None]:
    with matplotlib.rc_context({
        "font.family": ["STIXGeneral", "DejaVu Sans"], "mathtext.fontset": "stix", "font.size": 10,
        "text.usetex": False, "axes.titlesize": 9, "legend.fontsize": 8, "figure.titlesize": 10,
        "xtick.labelsize": 9, "ytick.labelsize": 9, "xtick.direction": "in",
        "ytick.direction": "in", "xtick.top": True, "ytick.right": True, "axes.linewidth": 0.6,
        "lines.linewidth": 1.0, "lines.markersize": 3.5, "legend.frameon": False,
        "axes.prop_cycle": cycler(color=COLOURS), "axes.formatter.use_mathtext": True,
        "axes.formatter.limits": (-3, 5), "axes.formatter.useoffset": False,
        "pdf.fonttype": 42, "svg.hashsalt": "scriplus",
    }):
        yield


def panels(count: int = 1, columns: int = 2, **options: Any) -> Tuple[Figure, List[Axes]]:
    columns = min(count, columns)
    rows = -(-count // columns)
    figure = Figure(figsize=(PANEL_WIDTH * columns, PANEL_HEIGHT * rows), constrained_layout=True)
    axes = list(figure.subplots(rows, columns, squeeze=False, **options).flat)
    for unused in axes[count:]:
        unused.remove()
    return figure, axes[:count]


def render(figure: Figure, file_format: str, dpi: float = 300) -> bytes:
    """The same figure gives the same bytes: the date is left out."""
    metadata = {"png": {}, "svg": {"Date": None}, "pdf": {"CreationDate": None}}[file_format]
    buffer = io.BytesIO()
    with paper_style(), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")  # it is drawn as a box
        figure.savefig(buffer, format=file_format, dpi=dpi, metadata=metadata,
                       bbox_inches="tight", pad_inches=0.03)
    return buffer.getvalue()


def literal(text: str, width: int = 60) -> str:
    """Users' text, wrapped, and safe from being read as mathematics or hidden from a legend."""
    printable = "".join(c if c.isprintable() else " " for c in text)
    wrapped = textwrap.fill(printable, width, max_lines=4, placeholder=" …")
    return " " * wrapped.startswith("_") + wrapped.replace("$", r"\$")


def axis_label(name: str) -> str:
    return SYMBOLS.get(name) or literal(name)


def legend_above(axes: Axes, columns: int = 1) -> None:
    """Outside the frame, where it covers neither the data nor a linear axis's power of ten."""
    height = 1.12 if axes.get_yscale() == "linear" else 1.03
    axes.legend(loc="lower left", bbox_to_anchor=(0, height), ncol=columns, borderaxespad=0,
                borderpad=0, labelspacing=0.25, columnspacing=1.2)


def legend_on_top(figure: Figure, axes: Axes, columns: int = 1) -> None:
    """The legend of one panel, for the whole figure."""
    figure.legend(*axes.get_legend_handles_labels(), loc="lower center", bbox_to_anchor=(0.5, 1),
                  ncol=columns, borderaxespad=0)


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
