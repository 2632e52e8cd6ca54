"""What an axis is called. A column's words are the file's own, so a new field needs no entry."""

import re
from typing import Dict, Sequence

from ..common import unknown
from ..results import Run
from .style import literal

SCRI = r"$\mathscr{I}^+$"
LABEL_WIDTH = 34  # characters along the side of a panel

# They follow the words. The matter's fields differ between models, and have none.
SYMBOLS = {
    "t": "t", "r": "r", "areal_radius": "R", "bondi_time": "u", "proper_time": r"\tau",
    "chi": r"\chi", "gamma_rr": r"\gamma_{rr}", "a_rr": "A_{rr}", "delta_k": r"\Delta K",
    "lambda": r"\Lambda^r", "theta": r"\Theta", "alpha": r"\alpha", "beta": r"\beta^r", "b": "B^r",
    "advanced_time": "v", "hamiltonian": r"\mathcal{H}", "momentum": r"\mathcal{M}_r",
}
TYPESET = {r"\bscri\b": SCRI, r"\bZ_r\b": "$Z_r$", r"\bK − k_cmc\b": r"$K - K_\mathrm{CMC}$",
           r"\b2m/R\b": "$2m/R$", "Rφ": r"$R\phi$",
           "∂φ/∂R": r"$\partial_R\phi$", "∂²φ/∂R²": r"$\partial_R^2\phi$"}
# The file's words for these are too long for the side of a panel.
SHORTER = {r"^weighted RMS of the (.*)": r"\1 (RMS)", " as an integral of the energy": "",
           "physical mean curvature less k_cmc": "physical K − k_cmc",
           "constraint that is Gauss's law": "Gauss's law",
           " v on the apparent horizon": "", "field on the apparent": "field on the",
           "^first derivative of horizon_phi.*": "∂φ/∂R on the horizon",
           "^second derivative of horizon_phi.*": "∂²φ/∂R² on the horizon",
           "areal radius times the physical field,": "Rφ"}
# The file does not describe the columns of its tables.
SUMMARY_LABELS = {
    "initial_mass": "initial Bondi mass", "final_mass": "final Bondi mass",
    "max_ricci": r"peak physical $|\mathcal{R}|$ at the origin",
    "echo": "physical field at the origin",
}
# A file describes its columns as the real scalar's. These say what they hold for other matter.
MATTER_LABELS = {
    "yang_mills": {
        "phi": "$w - 1$", "physical_phi": "$w - 1$", "pi": "time derivative of $w$",
        "signal": f"$w - 1$ at {SCRI}", "phi_scri": f"$w - 1$ at {SCRI}",
        "central_phi": "$w - 1$ at the origin", "central_ricci": r"$8\pi\rho$ at the origin",
        "max_ricci": r"peak $8\pi\rho$ at the origin",
        "tail": r"$w \mp 1$", "tail_scri": rf"$w \mp 1$ at {SCRI}",
        "echo": r"$\propto\int b\,\mathrm{d}\tau$, where $w = 1 + bR^2$"},
    "charged_scalar": {
        "phi": "rescaled scalar field, real part", "physical_phi": "physical field, real part",
        "signal": rf"$R\,\mathrm{{Re}}\,\phi$ at {SCRI}",
        "tail": r"rescaled $|\phi|$", "tail_scri": rf"$R\,|\phi|$ at {SCRI}",
        "echo": "physical field at the origin, real part"},
}


def _words(name: str, meanings: Dict[str, str]) -> str:
    """The meaning's first clause. A derivative's names its field, which may be a rescaled one."""
    words = re.split("[;:]|, (?!at )", meanings[name])[0]
    for pattern, shorter in SHORTER.items():
        words = re.sub(pattern, shorter, words)
    start, _, last = words.rpartition(" of ")
    return f"{start} of the {meanings[last]}" if start and last in meanings else words


def require_column(run: Run, frame: str, name: str) -> None:
    if name not in run.results.meanings(frame):
        raise unknown(f"column of the {frame}", name, run.results.meanings(frame))


def matter_label(run: Run, name: str) -> str:
    """Empty unless the run's matter has words of its own for this."""
    return MATTER_LABELS.get(run.get("matter", ""), {}).get(name, "")


def _file_label(run: Run, frame: str, name: str, prefix: str) -> str:
    label = literal(prefix + _words(name, run.results.meanings(frame)), LABEL_WIDTH)
    for pattern, typeset in TYPESET.items():
        label = re.sub(pattern, typeset.replace("\\", r"\\"), label)
    if name not in SYMBOLS:
        return label
    what, at, where = label.partition(" at ")
    return f"{what}{',' * what.endswith('$')} ${SYMBOLS[name]}${at}{where}"


def column_label(runs: Sequence[Run], frame: str, name: str, prefix: str = "") -> str:
    """Runs of several matter models get a line for each."""
    by_matter = {run.get("matter"): run for run in runs}.values()
    return " or\n".join(dict.fromkeys(
        prefix + own if (own := matter_label(run, name)) else _file_label(run, frame, name, prefix)
        for run in by_matter))


def quantity_label(run: Run, name: str, prefix: str = "") -> str:
    """Of a column of the series or the snapshots, or of a single number."""
    for frame in ("series", "snapshots"):
        if name in run.results.meanings(frame):
            return column_label([run], frame, name, prefix)
    return prefix + (matter_label(run, name) or SUMMARY_LABELS.get(name)
                     or literal(name.replace("_", " ")))
