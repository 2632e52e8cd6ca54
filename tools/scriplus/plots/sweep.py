"""One number or outcome for each run, over the swept keys."""

from typing import Callable, Dict, List, Sequence, Tuple

from matplotlib.colors import ListedColormap
from matplotlib.figure import Figure
from matplotlib.patches import Patch

from ..common import BadInput
from ..results import Run
from .grid import Grid, set_key_axis
from .groups import FILE, distinct, grouped, is_text, swept_keys, varying_keys
from .labels import SUMMARY_LABELS
from .looks import MARKERS, Looks
from .marks import is_inaccurate, mark_inaccurate
from .style import RED, SKY, Axes, legend_on_top, panels

OUTCOME_COLOURS = {"dispersed": SKY, "black_hole": "#1a1a1a", "undecided": "#c9bd8b",
                   "failed": RED, "bound": "#009e73"}
OUTCOME_MARKERS = {"dispersed": "o", "black_hole": "s", "undecided": "D", "failed": "x",
                   "bound": "^"}

Place = Callable[[Run], Tuple[float, float]]


def _mark_doubts(axes: Axes, runs: Sequence[Run], place: Place) -> None:
    places = [place(run) for run in runs if is_inaccurate(run)]
    mark_inaccurate(axes, [x for x, _ in places], [y for _, y in places])


def _mark_outcomes(axes: Axes, runs: Sequence[Run], place: Place) -> None:
    for (outcome,), members in grouped(runs, ["outcome"]).items():
        axes.plot(*zip(*map(place, members)), OUTCOME_MARKERS[outcome], fillstyle="none",
                  color=OUTCOME_COLOURS[outcome], markeredgewidth=0.9, markersize=4.5,
                  label=outcome.replace("_", " "))
    _mark_doubts(axes, runs, place)


def _is_scattered(runs: Sequence[Run], keys: Sequence[str]) -> bool:
    """Whether a search or a script chose the first key's values, so that they form no grid."""
    if is_text(runs, keys[0]):
        return False
    cells = len(distinct(runs, keys[0])) * len(grouped(runs, keys[1:]))
    return 2 * len(runs) <= cells or any(run["role"] in ("trial", "scaling") for run in runs)


def outcomes(runs: Sequence[Run]) -> Figure:
    """A cell for each run of a sweep, and a marker for each run whose values lie on no grid."""
    keys = varying_keys(runs)
    # The finer grids of a search share its row.
    if any(run["role"] in ("trial", "scaling") for run in runs):
        keys = keys[:1] + [key for key in keys[1:] if key in (FILE, *swept_keys(runs))]
    if not keys:
        raise BadInput("an outcome map needs a key that varies between the runs")
    scattered = _is_scattered(runs, keys)
    if scattered and len(keys) == 2 and not is_text(runs, keys[1]) and (
            len(distinct(runs, keys[1])) > len(runs) / 2):
        figure, (axes,) = panels()
        _mark_outcomes(axes, runs, lambda run: (run[keys[0]], run[keys[1]]))
        for direction, key in zip("xy", keys):
            set_key_axis(axes, direction, runs, key)
        legend_on_top(figure, [axes])
        return figure

    grid = Grid(runs, keys, len(keys))
    for axes, members in grid.panels:
        if scattered:
            _mark_outcomes(axes, members, lambda run: (run[grid.across], grid.row(run) + 0.5))
            set_key_axis(axes, "x", runs, grid.across)
        else:
            grid.draw_cells(axes, members, lambda run: list(OUTCOME_COLOURS).index(run["outcome"]),
                            cmap=ListedColormap(list(OUTCOME_COLOURS.values())), vmin=-0.5,
                            vmax=len(OUTCOME_COLOURS) - 0.5)
            _mark_doubts(axes, members, grid.centre)
    present = [] if scattered else distinct(runs, "outcome")
    legend_on_top(grid.figure, grid.axes, title=grid.remark, first=[
        Patch(color=colour, label=name.replace("_", " "))
        for name, colour in OUTCOME_COLOURS.items() if name in present])
    return grid.figure


def masses(runs: Sequence[Run]) -> Figure:
    """The initial and final masses against the key with most values."""
    runs = [run for run in runs if run["outcome"] != "failed"]
    keys = varying_keys(runs) if runs else []
    if not keys or is_text(runs, keys[0]):
        raise BadInput("a plot of masses needs a numerical key that varies between good runs")
    figure, axes = panels(2)
    across = keys[0]
    looks = Looks(figure, axes, runs, MARKERS, shown=across)
    alike: Dict[str, List[int]] = {}  # a line for each run would take minutes in a large sweep
    for row, look in enumerate(looks.of):
        alike.setdefault(repr(look), []).append(row)
    for panel, column in zip(axes, ("initial_mass", "final_mass")):
        for rows in alike.values():
            panel.plot([runs[row][across] for row in rows], [runs[row][column] for row in rows],
                       **looks.of[rows[0]])
        _mark_doubts(panel, runs, lambda run: (run[across], run[column]))
        set_key_axis(panel, "x", runs, across)
        panel.set_ylabel(SUMMARY_LABELS[column])
    legend_on_top(figure, axes, looks.legend)
    return figure
