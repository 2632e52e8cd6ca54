"""What a run recorded against time and radius, whether or not it has finished."""

import math
import re
from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import Dict, List, Optional, Union

import numpy as np

from . import engine
from .common import BadInput, Columns, setting_text, take
from .running import frame_so_far
from .table import Table


def _split(columns: Columns, key: str) -> Dict[float, Table]:
    order = np.argsort(columns[key], kind="stable")
    values, starts = np.unique(columns[key][order], return_index=True)
    return {float(value): Table(take(columns, rows))
            for value, rows in zip(values, np.split(order, starts[1:]))}


class Frames(ABC):
    @property
    @abstractmethod
    def label(self) -> str:
        """Names the run in a message."""

    @abstractmethod
    def _frame(self, name: str) -> Columns:
        """All of the run's rows."""

    @abstractmethod
    def _observer_radii(self) -> str:
        """That key's list, as a campaign spells it."""

    def series(self) -> Table:
        """`t`, `phi_scri`, `bondi_mass` and the rest, at each output time."""
        return Table(self._frame("series"))

    def centre(self) -> Table:
        """The field and the Ricci scalar at the origin, sampled finely enough for echoes."""
        return Table(self._frame("centre"))

    def scri(self) -> Table:
        """In a threshold search, the signal and the Bondi mass, sampled likewise."""
        return Table(self._frame("scri"))

    def turns(self) -> Table:
        """The half-periods of a run that follows the threshold."""
        return Table(self._frame("turns"))

    def observers(self) -> Dict[Union[float, str], Table]:
        """The field against time, by compactified radius, or by areal radius as in "R=3"."""
        columns = self._frame("observers")
        if not len(columns["t"]):
            return {}
        # The observers take turns, and those of `observer_radii` come last.
        count = int(np.sum(columns["t"] == columns["t"][0]))
        areal = re.findall(r"[^][,\s]+", self._observer_radii())
        names: List[Union[float, str]] = columns["r"][:count - len(areal)].tolist()
        names += [f"R={radius}" for radius in areal]
        rows = np.arange(len(columns["t"]))
        return {name: Table(take(columns, rows[i::count])) for i, name in enumerate(names)}

    def snapshots(self) -> Dict[float, Table]:
        """The profiles against `r`, by time in ascending order. Their grids may differ."""
        return _split(self._frame("snapshots"), "t")

    def snapshot(self, t: Optional[float] = None) -> Table:
        """The profiles at the stored time t; by default the last."""
        snapshots = self.snapshots()
        if not snapshots:
            raise BadInput(f"{self.label} has no snapshots")
        wanted = max(snapshots) if t is None else t
        nearest = min(snapshots, key=lambda time: abs(time - wanted))
        if not math.isclose(nearest, wanted, rel_tol=1e-9):
            raise BadInput(f"{self.label} has no snapshot at t = {wanted:g}; the nearest is at "
                           f"{setting_text(nearest)}")
        return snapshots[nearest]


@dataclass(frozen=True)
class UnfinishedRun(Frames):
    """Each call reads its latest checkpoint, and leaves the job undisturbed."""

    path: str
    number: int
    state: str  # running or waiting
    t: float  # the time that it had reached, which its last checkpoint may not have
    t_final: float

    @property
    def label(self) -> str:
        return f"run {self.number}"

    @property
    def campaign_text(self) -> str:
        """A campaign of this run alone, which gives its parameters."""
        return engine.output_of(["series", "--parameters", "--", self.path, str(self.number)])

    def _frame(self, name: str) -> Columns:
        return frame_so_far(self.path, self.number, name)

    def _observer_radii(self) -> str:
        return "".join(re.findall(r"^ +observer_radii: (\[.*\])", self.campaign_text, re.MULTILINE))
