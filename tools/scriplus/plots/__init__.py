"""Figures for papers: `draw("signal", results.select(kappa1=1.5))` returns a Matplotlib figure."""

import inspect
from dataclasses import dataclass
from typing import Callable, Dict, Iterable, Literal, Optional, Union

from matplotlib.figure import Figure

from ..common import BadInput, unknown
from ..results import Point, Run
from . import boundary, convergence, critical, ringdown, series, snapshots, sweep, tails
from .style import label_short_log_axes, paper_style

Subject = Union[Iterable[Run], Run, Point]


@dataclass(frozen=True)
class Plot:
    function: Callable[..., Figure]
    subject: Literal["runs", "run", "point"]
    summary: str


PLOTS: Dict[str, Plot] = {
    "outcomes": Plot(sweep.outcomes, "runs", "the outcome of each run over the swept keys"),
    "masses": Plot(sweep.masses, "runs", "initial and final Bondi mass over the sweep"),
    "thresholds": Plot(boundary.thresholds, "runs",
                       "thresholds over the sweep; a bar is the bracket plus any known grid error"),
    "signal": Plot(series.signal, "runs", "the physical signal at scri against Bondi time"),
    "bondi_mass": Plot(series.bondi_mass, "runs", "the Bondi mass against Bondi time"),
    "constraints": Plot(series.constraints, "runs", "norms of the constraints against time"),
    "horizon": Plot(series.horizon, "runs",
                    "the field on the horizon and its derivatives against advanced time"),
    "series": Plot(series.series, "runs", "columns of the series against time"),
    "profiles": Plot(snapshots.profiles, "run", "fields against radius; dots mark any horizon"),
    "spacetime": Plot(snapshots.spacetime, "run", "a field over radius and time, with any horizon"),
    "trials": Plot(critical.trials, "point", "a search's values p about the threshold p*"),
    "scaling": Plot(critical.scaling, "point", "scaling laws near the threshold p*, with fits"),
    "lifetime": Plot(critical.lifetime, "point", "how long runs linger near a threshold of type I"),
    "echoes": Plot(critical.echoes, "point", "echoes of the central field in proper time"),
    "scri_echoes": Plot(critical.scri_echoes, "point",
                        "echoes of the signal and the Bondi mass at scri"),
    "convergence": Plot(convergence.convergence, "point", "convergence of one quantity"),
    "cost": Plot(convergence.cost, "point", "the error of each resolution against its cost"),
    "tail": Plot(tails.tail, "point", "late decay with fitted power laws, and the local index"),
    "ringing": Plot(ringdown.ringing, "point", "ringing at scri, with its fit and the residual"),
    "modes": Plot(ringdown.modes, "point", "quasinormal modes in the complex plane"),
}


def find(name: str) -> Plot:
    if name not in PLOTS:
        raise unknown("plot", name, PLOTS)
    return PLOTS[name]


def draw(name: str, subject: Subject, quantity: Optional[str] = None, *,
         radius: Optional[str] = None, time: Optional[str] = None) -> Figure:
    """Raises BadInput where the subject has no data for this plot.

    Runs may come from several files. `radius` is compactified or areal, and `time` is code, proper,
    bondi or advanced.
    """
    plot = find(name)
    kind = "run" if isinstance(subject, Run) else "point" if isinstance(subject, Point) else "runs"
    if isinstance(subject, Run) and plot.subject == "runs":
        subject = [subject]
    elif kind != plot.subject:
        raise BadInput(f"the plot '{name}' is of one {plot.subject}" if plot.subject != "runs"
                       else f"the plot '{name}' is of runs")
    if not isinstance(subject, (Run, Point)):
        subject = list(subject)
    if not subject:
        raise BadInput("there are no runs to plot")
    given = {"quantity": quantity, "radius": radius, "time": time}
    options = {option: value for option, value in given.items() if value}
    for option in options:
        if option not in inspect.signature(plot.function).parameters:
            raise BadInput(f"the plot '{name}' takes no {option}")
    with paper_style():
        figure = plot.function(subject, **options)
        label_short_log_axes(figure)
    return figure
