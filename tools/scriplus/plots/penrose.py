"""Penrose diagrams of a foliation. Light rays run at 45 degrees: X = q - p, T = q + p."""

import math
from typing import Any, Set, Tuple

import numpy as np
from matplotlib.figure import Figure

from ..common import Array
from ..spacetime import BLACK_HOLE, EXTERIOR, WHITE_HOLE, Curve, Foliation, Spacetime
from .style import BLUE, GREY, ORANGE, RED, Axes, paper_style

Block = Tuple[int, int]
MIRROR_EXTERIOR = (0, -1)


def _xt(curve: Curve) -> Tuple[Array, Array]:
    p, q = curve
    return q - p, q + p


def _radii(spacetime: Spacetime, block: Block) -> Tuple[float, float]:
    if block in (EXTERIOR, MIRROR_EXTERIOR):
        return spacetime.outer, math.inf
    if block in (BLACK_HOLE, WHITE_HOLE) and spacetime.bifurcate:
        return spacetime.inner, spacetime.outer
    return 0.0, spacetime.inner


def _edge(spacetime: Spacetime, block: Block, radius: float) -> Tuple[Array, Array]:
    """The three corners of a block's boundary at R = 0, a horizon or infinity."""
    if radius == 0:
        tortoise = 0.0
    elif radius == math.inf or _radii(spacetime, block)[1] <= spacetime.inner:
        tortoise = math.inf
    else:
        tortoise = math.inf if spacetime.bifurcate and radius == spacetime.inner else -math.inf
    return _xt(spacetime.place(block, [-math.inf, -tortoise, math.inf],
                               [-math.inf, tortoise, math.inf]))


def _label(axes: Axes, text: str, x: float, t: float, dx: float, dt: float, **more: Any) -> None:
    axes.annotate(text, (x, t), (dx, dt), textcoords="offset points", ha="center", va="center",
                  annotation_clip=False, **more)


def _draw_infinity(axes: Axes, x: Array, t: Array) -> None:
    axes.plot(x, t, color="black", zorder=4)
    side = np.sign(x[1] - x[0])
    _label(axes, "$i^0$", x[1], t[1], 8 * side, 0)
    for end in (0, 2):
        up, sign = (1, "+") if t[end] > t[1] else (-1, "-")
        _label(axes, f"$i^{sign}$", x[end], t[end], 11 * side, 2 * up)
        _label(axes, rf"$\mathscr{{I}}^{sign}$", (x[1] + x[end]) / 2, (t[1] + t[end]) / 2,
               9 * side, 8 * up)


def _draw_centre(axes: Axes, x: Array, t: Array, inside: Tuple[float, float],
                 singular: bool) -> None:
    normal = np.array([x[1] - inside[0], t[1] - inside[1]])
    vertical = abs(t[2] - t[0]) > 1
    dx, dt = (np.sign(normal[0]), 0) if vertical else (0, np.sign(normal[1]))
    along = np.linspace(0, 1, 49)
    zigzag = 0.022 * singular * np.sin(np.arange(49) * math.pi / 2)
    axes.plot(x[0] + along * (x[2] - x[0]) + dx * zigzag,
              t[0] + along * (t[2] - t[0]) + dt * zigzag, color="black", zorder=4)
    _label(axes, "$R = 0$", x[1], t[1], 9 * dx, 8 * dt, rotation=90 * vertical)


def _draw_block(axes: Axes, spacetime: Spacetime, block: Block) -> None:
    edges = {radius: _edge(spacetime, block, radius) for radius in _radii(spacetime, block)}
    low, high = edges.values()
    outline = np.append(low[0], high[0][::-1]), np.append(low[1], high[1][::-1])
    axes.fill(*outline, color="white" if math.inf in edges else "#f0f0f0", linewidth=0)
    for radius, (x, t) in edges.items():
        if radius == math.inf:
            _draw_infinity(axes, x, t)
        elif radius == 0:
            _draw_centre(axes, x, t, (outline[0].mean(), outline[1].mean()), spacetime.mass > 0)
        else:
            outer = radius == spacetime.outer
            axes.plot(x, t, color="black" if outer else GREY, linewidth=0.7, zorder=3,
                      label="horizon" if outer else "inner horizon")


def _blocks(foliation: Foliation) -> Set[Block]:
    """The exterior, the hole, and whatever else the slices enter."""
    blocks = {EXTERIOR, BLACK_HOLE} if foliation.spacetime.mass else {EXTERIOR}
    for branch in filter(None, (foliation.outer, foliation.inner)):
        entered = set(zip(*(np.asarray(strip).tolist() for strip in branch.strips)))
        blocks |= entered
        if branch.throat is not None:
            blocks |= {(q, p) for p, q in entered}
    return blocks


def _draw_limits(axes: Axes, foliation: Foliation) -> None:
    spacetime = foliation.spacetime
    time = spacetime.time_scale * np.sinh(np.linspace(-6, 6, 600))
    for radius in foliation.limits if spacetime.bifurcate else []:
        block = BLACK_HOLE if foliation.c > -foliation.k * radius**3 / 3 else WHITE_HOLE
        tortoise = spacetime.tortoise(radius)
        name = "trumpet" if foliation.critical else "turning point"
        axes.plot(*_xt(spacetime.place(block, time - tortoise, time + tortoise)), color=RED,
                  linestyle="-" if radius == foliation.limits[-1] else "--", linewidth=1.3,
                  label=f"{name}, $R = {radius:.4g}$", zorder=3)


def _title(foliation: Foliation) -> str:
    spacetime = foliation.spacetime
    values = {"M": spacetime.mass, "Q": spacetime.charge}
    parts = [f"${name} = {value:g}$" for name, value in values.items() if value]
    parts.append(f"$K = {foliation.k:g}$")
    if spacetime.mass:
        parts.append(f"$C = {foliation.c + 0.0:.6g}$" + " (critical)" * foliation.critical)
    return ", ".join(parts)


def penrose(foliation: Foliation, slices: int = 13, inner: bool = True) -> Figure:
    """`slices` slices at equal steps of Killing time, and as many of the inner family."""
    spacetime = foliation.spacetime
    with paper_style():
        figure = Figure(figsize=(4.5, 4.5))
        axes = figure.subplots()
        for block in sorted(_blocks(foliation)):
            _draw_block(axes, spacetime, block)
        times = (np.arange(slices) - (slices - 1) / 2) * 6 / slices * spacetime.time_scale
        for branch, colour, label in ((foliation.outer, BLUE, "slices"),
                                      (foliation.inner if inner else None, ORANGE, "inner slices")):
            if branch is None:
                continue
            for time in times:
                axes.plot(*_xt(foliation.curve(branch, time)), color=colour, linewidth=0.7,
                          label=label)
        _draw_limits(axes, foliation)
        axes.set_aspect("equal")
        axes.set_axis_off()
        axes.set_title(_title(foliation), pad=14)
        handles, labels = axes.get_legend_handles_labels()
        entries = dict(zip(labels, handles))
        if spacetime.mass:
            axes.legend(entries.values(), entries, loc="upper center", ncol=2,
                        bbox_to_anchor=(0.5, -0.02))
    return figure
