"""Colours, dashes and markers that tell runs apart, with the legend or colour bar that says how."""

import math
from typing import Any, Dict, List, Optional, Sequence, Tuple

import numpy as np
from matplotlib import colormaps
from matplotlib.cm import ScalarMappable
from matplotlib.colors import (LinearSegmentedColormap, ListedColormap, LogNorm, Normalize,
                               SymLogNorm)
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from ..results import Run
from .findings import threshold_distances
from .groups import (FILE, distinct, group_labels, grouped, is_text, setting, swept_keys,
                     varying_keys)
from .style import (BLUE, COLOURS, DASHES, GREY, ORANGE, RED, SKY, Axes, add_colour_bar,
                    is_logarithmic, literal)

Look = Dict[str, Any]
LINES: List[Look] = [{"linestyle": dashes} for dashes in DASHES]
# They grow, so that those of runs which agree can all be seen.
MARKERS: List[Look] = [{"marker": shape, "markersize": 3 + 0.6 * i, "linestyle": "none",
                        "fillstyle": "none", "markeredgewidth": 0.7}
                       for i, shape in enumerate("osD^v<>p")]
MANY_COLOURS = [*colormaps["tab20"].colors[::2], *colormaps["tab20"].colors[1::2]]
# Without viridis's last yellow, which is lost on white paper.
ORDERED = ListedColormap(colormaps["viridis"](np.linspace(0, 0.88, 256)))
TWO_SIDED = LinearSegmentedColormap.from_list("sides", [SKY, BLUE, "black", RED, ORANGE])
MOST_BAR_LABELS = 3  # on each side of a threshold


def _leading(runs: Sequence[Run], keys: Sequence[str], room: int) -> List[str]:
    """As many of the keys as have together no more than `room` combinations."""
    taken: List[str] = []
    for key in keys:
        if len(grouped(runs, [*taken, key])) <= room:
            taken.append(key)
    return taken


def _follows_role(runs: Sequence[Run], key: str) -> bool:
    """As `stop_at` does, which only sets a search's scaling runs apart from its trials."""
    return is_text(runs, key) and key not in (FILE, *swept_keys(runs)) and (
        len(grouped(runs, ["role", key])) == len(distinct(runs, "role")))


class Looks:
    """`of[i]` is how to draw the i-th run, and `legend` holds the entries that explain it.

    A few runs are named one by one. Of many, the colour shows the first keys and the style, one of
    `styles`, the next. The legend names any key that is left. `shown` is a key on an axis.
    """

    def __init__(self, figure: Figure, axes: Sequence[Axes], runs: Sequence[Run],
                 styles: Sequence[Look], shown: Optional[str] = None) -> None:
        self._figure, self._axes, self._runs = figure, axes, runs
        self.of: List[Look] = [dict(styles[0]) for _ in runs]
        self.legend: List[Line2D] = []
        keys = [key for key in varying_keys(runs) if key != shown and not _follows_role(runs, key)]
        if not shown and len(grouped(runs, keys)) < len(runs) <= len(COLOURS):
            keys.append("run")
        if len(grouped(runs, keys)) <= len(COLOURS):
            self._name(keys, [{"color": colour, **styles[i % len(styles)]}
                              for i, colour in enumerate(COLOURS)])
            return
        coloured = self._colour(keys, styles[0])
        styled = _leading(runs, [key for key in keys if key not in coloured], len(styles))
        self._name(styled, styles, {"color": GREY})
        if left := [key for key in keys if key not in coloured + styled]:
            self.legend.append(Line2D([], [], linestyle="none",
                                      label=literal(f"every {' and '.join(left)}")))

    def _name(self, keys: Sequence[str], looks: Sequence[Look],
              sample: Optional[Look] = None) -> None:
        """Gives each combination of the keys a look. Its entry has that of `sample` too."""
        groups = list(grouped(self._runs, keys))
        chosen = dict(zip(groups, looks))
        for run, look in zip(self._runs, self.of):
            look.update(chosen[tuple(setting(run, key) for key in keys)])
        if len(groups) > 1:
            self.legend += [Line2D([], [], label=literal(label), **{**(sample or {}), **look})
                            for look, label in zip(looks, group_labels(keys, groups))]

    def _colour(self, keys: Sequence[str], sample: Look) -> List[str]:
        """Returns the keys that the colour shows."""
        runs = self._runs
        first = max(keys, key=lambda key: len(distinct(runs, key)))
        count = len(distinct(runs, first))
        if count > len(COLOURS) and not is_text(runs, first):
            self._bar(first)
            return [first]
        palette = COLOURS if count <= len(COLOURS) else MANY_COLOURS
        coloured = _leading(runs, sorted(keys, key=lambda key: key != first), len(palette))
        self._name(coloured, [{"color": colour} for colour in palette], sample)
        return coloured

    def _bar(self, key: str) -> None:
        runs = self._runs
        values, scale, label, ticks = _distance_scale(runs, key) or _value_scale(runs, key)
        add_colour_bar(self._figure, self._axes, scale, label, ticks)
        for value, look in zip(values, self.of):
            look.update(color=scale.to_rgba(value), linewidth=0.6)


Scale = Tuple[List[float], ScalarMappable, str, Optional[List[float]]]  # with label and ticks


def _value_scale(runs: Sequence[Run], key: str) -> Scale:
    values = [run[key] for run in runs]
    norm = (LogNorm if is_logarithmic(values) else Normalize)(min(values), max(values))
    return values, ScalarMappable(norm, ORDERED), literal(key), None


def _distance_scale(runs: Sequence[Run], key: str) -> Optional[Scale]:
    """A search's runs crowd about their threshold, where the key's own scale has one colour."""
    distances = threshold_distances(runs, key)
    sizes = [abs(distance) for distance in distances if distance]
    if not sizes or not all(map(math.isfinite, sizes)):
        return None
    least, most = math.floor(math.log10(min(sizes))), math.ceil(math.log10(max(sizes)))
    decades = range(most, least, -math.ceil((most - least + 1) / MOST_BAR_LABELS))
    norm = SymLogNorm(10.0**least, vmin=-10.0**most, vmax=10.0**most)
    return (distances, ScalarMappable(norm, TWO_SIDED),
            rf"$(p - p_\ast)/|p_\ast|$, $p$ = {literal(key)}",
            [0, *(side * 10.0**decade for side in (-1, 1) for decade in decades)])
