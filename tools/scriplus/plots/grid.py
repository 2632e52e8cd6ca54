"""Axes over the swept keys."""

import math
from typing import Any, Callable, Sequence, Tuple

import numpy as np

from ..results import Run
from .groups import distinct, group_labels, grouped, setting, short_texts
from .style import PANEL_WIDTH, Axes, is_logarithmic, literal, panels, spread

MOST_ROWS, MOST_PANELS, MOST_COLUMN_LABELS = 32, 12, 12
MOST_OUTLINED_CELLS = 50  # along one side of a map


def _label_cells(axis: Any, labels: Sequence[str], most: int) -> None:
    shown = range(0, len(labels), math.ceil(len(labels) / most))
    axis.set_ticks([i + 0.5 for i in shown], [literal(labels[i], 40) for i in shown])


class Grid:
    """Panels for a map: one key across, the next ones up, and a panel for each of the rest."""

    def __init__(self, runs: Sequence[Run], keys: Sequence[str], most_row_keys: int) -> None:
        split = 2
        while (split < min(len(keys), 1 + most_row_keys)
               and len(grouped(runs, keys[1:split + 1])) <= MOST_ROWS):
            split += 1
        self.across, self.row_keys, panel_keys = keys[0], keys[1:split], keys[split:]
        self.columns = distinct(runs, self.across)
        order = [distinct(runs, key) for key in self.row_keys]
        self.rows = sorted(grouped(runs, self.row_keys),
                           key=lambda values: [known.index(v) for known, v in zip(order, values)])
        groups = grouped(runs, panel_keys)
        shown = spread(list(groups), MOST_PANELS)
        self.remark = f"{len(shown)} of {len(groups)} panels" if len(shown) < len(groups) else None

        self.figure, self.axes = panels(len(shown), 3 if len(self.row_keys) < 2 else 2)
        self.panels = [(panel, groups[values]) for panel, values in zip(self.axes, shown)]
        down, along = self.axes[0].get_gridspec().get_geometry()
        width = 0.8 * PANEL_WIDTH if along == 3 else PANEL_WIDTH + 0.7 * (len(self.row_keys) > 1)
        self.figure.set_size_inches(width * along, down * (1.1 + 0.2 * min(len(self.rows), 24)))
        for panel, title in zip(self.axes, group_labels(panel_keys, shown)):
            panel.set(title=literal(title, 40), xlabel=literal(self.across),
                      ylabel=literal(", ".join(self.row_keys), 28), ylim=(0, len(self.rows)))
            _label_cells(panel.yaxis, group_labels(self.row_keys, self.rows, False), MOST_ROWS)
            panel.tick_params(axis="y", length=0)

    def row(self, run: Run) -> int:
        return self.rows.index(tuple(setting(run, key) for key in self.row_keys))

    def centre(self, run: Run) -> Tuple[float, float]:
        """Of its cell."""
        return self.columns.index(setting(run, self.across)) + 0.5, self.row(run) + 0.5

    def draw_cells(self, axes: Axes, runs: Sequence[Run], value: Callable[[Run], float],
                   **colours: Any) -> None:
        cells = np.full((len(self.rows), len(self.columns)), np.nan)
        column_of = {column: i for i, column in enumerate(self.columns)}
        for run in runs:
            cells[self.row(run), column_of[setting(run, self.across)]] = value(run)
        axes.pcolormesh(cells, linewidth=0.5, **colours,
                        edgecolors="white" if max(cells.shape) <= MOST_OUTLINED_CELLS else "none")
        labels = short_texts(self.across, self.columns)
        _label_cells(axes.xaxis, labels, MOST_COLUMN_LABELS)
        if max(map(len, labels)) * len(axes.get_xticks()) > 32:
            for label in axes.get_xticklabels():
                label.set(rotation=45, ha="right", rotation_mode="anchor")
        axes.tick_params(length=0)


def set_key_axis(axes: Axes, direction: str, runs: Sequence[Run], key: str) -> None:
    values = distinct(runs, key)
    axes.set(**{f"{direction}label": literal(key),
                f"{direction}scale": "log" if is_logarithmic(values) else "linear"})
    if not is_logarithmic(values) and all(value == int(value) for value in values):
        getattr(axes, f"{direction}axis").get_major_locator().set_params(integer=True)
