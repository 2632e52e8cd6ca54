"""A results file as runs, points of the sweep, and tables."""

import copy
import os
import re
from functools import cached_property
from typing import Any, Dict, Iterator, List, Mapping, Optional, Sequence

import numpy as np

from .common import BadInput, Columns, FilePath, row_count, setting_text, take, unknown
from .frames import Frames, UnfinishedRun
from .running import is_unfinished, open_latest, unfinished_runs
from .selection import column_named, meeting
from .table import Table

STUDY_TABLES = ("estimates", "thresholds", "convergence", "tails", "modes")
TABLES = ("runs", *STUDY_TABLES, "events", "parameters", "details", "points")
FRAMES = ("series", "snapshots", "observers", "centre", "scri")


def describe(values: Dict[str, Any]) -> str:
    """Leaves out what does not exist: NaN, and empty text."""
    return ", ".join(str(value) if key in ("variant", "file") else f"{key} = {setting_text(value)}"
                     for key, value in values.items() if value == value and value != "")


class Results:
    """An open results file, or the runs that a running campaign had finished when it was opened.

    It is a collection of its runs. NaN and empty text mark values that do not exist.
    """

    def __init__(self, path: FilePath) -> None:
        self.path = os.fsdecode(path)
        self._storage = open_latest(self.path)
        self._tables: Dict[str, Columns] = {}
        self.attributes: Dict[str, Any] = self._storage.attributes
        self.name: str = self.attributes.get("name", "")

    @property
    def caveats(self) -> List[str]:
        """Why this may not be the whole campaign as it now stands."""
        if not self.attributes.get("complete", 1):
            return ["The campaign is unfinished: only the runs that had ended are here."]
        if not self._storage.is_copy and is_unfinished(self._storage.location):
            return ["The campaign was started again after this file was written."]
        return []

    def close(self) -> None:
        self._storage.close()

    def __enter__(self) -> "Results":
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def __len__(self) -> int:
        return row_count(self._table("runs"))

    def __iter__(self) -> Iterator["Run"]:
        return (Run(self, row) for row in range(len(self)))

    def __eq__(self, other: object) -> bool:
        """Whether both were read from the same version of one file."""
        return isinstance(other, Results) and self._storage.stamp == other._storage.stamp

    def __hash__(self) -> int:
        return hash(self._storage.stamp)

    def __getstate__(self) -> Dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name not in ("runs", "points")}

    def __copy__(self) -> "Results":
        """Closing a copy leaves this one open."""
        return copy.deepcopy(self)

    def __repr__(self) -> str:
        if self._storage.is_closed:
            return f"<{self.path}: closed>"
        return f"<{self.path}: {len(self)} run{'s' * (len(self) != 1)}>"

    def _repr_html_(self) -> str:
        """A notebook shows the tables of the studies, or else that of the runs."""
        studies = [table for table in map(self.table, STUDY_TABLES) if row_count(table)]
        return "".join(table._repr_html_() for table in studies or [self.table("runs")])

    @property
    def campaign_text(self) -> str:
        return str(self._storage.dataset("campaign/text")[0])

    @property
    def overrides(self) -> List[str]:
        return [str(text) for text in self._storage.dataset("campaign/overrides")]

    def _leaves_to_default(self, key: str) -> bool:
        """Whether no campaign of this file names the key with any value but `auto`."""
        with_value = re.compile(rf"""\b{re.escape(key)}\b(?!["']?\s*[:=]\s*["']?auto\b)""", re.I)
        groups, texts = ["campaign"], []
        while self._storage.has(groups[-1]):
            for name in ("text", "overrides"):
                texts += self._storage.dataset(f"{groups[-1]}/{name}").tolist()
            groups.append(f"campaign/added{len(groups)}")
        return key in self.keys and key not in self.varying_keys and not any(
            map(with_value.search, texts))

    def _rows(self, columns: Columns, conditions: Dict[str, Any]) -> List[int]:
        return [int(row) for row
                in np.flatnonzero(meeting(columns, conditions, self._leaves_to_default))]

    def _table(self, name: str) -> Columns:
        if name not in self._tables:
            self._tables[name] = self._storage.table(name)
        return self._tables[name]

    def table(self, name: str = "runs", /, **conditions: Any) -> Table:
        """A table's columns by name, of the rows that meet the conditions of `select`."""
        if name not in TABLES:
            raise unknown("table", name, TABLES)
        columns = self._table(name)
        return Table(take(columns, self._rows(columns, conditions)), settings=self.keys)

    @property
    def events(self) -> Table:
        """What the runs changed on their own: their gauge, grid or kind of steps."""
        return self.table("events")

    @property
    def estimates(self) -> Table:
        """A convergence study's best values and their errors, for each point of the sweep."""
        return self.table("estimates")

    @property
    def modes(self) -> Table:
        """A ringdown study's quasinormal modes, the least damped of each run first."""
        return self.table("modes")

    @property
    def keys(self) -> List[str]:
        """The names of the runs' parameters."""
        return [key for key in self._table("parameters") if key != "run"]

    def meanings(self, frame: str) -> Dict[str, str]:
        """What each column of `series`, `snapshots`, `observers` or `centre` holds."""
        if frame not in FRAMES:
            raise unknown("frame", frame, FRAMES)
        return self._storage.meanings(frame)

    @cached_property
    def _run_columns(self) -> Columns:
        return {**self._table("details"), **self._table("runs"), **self._table("parameters")}

    @property
    def varying_keys(self) -> List[str]:
        """`variant`, and the keys that the campaign or a study varies between runs."""
        keys = {"variant", *self.keys}
        return [key for key in self._table("runs") if key in keys]

    @cached_property
    def runs(self) -> List["Run"]:
        return list(self)

    @cached_property
    def points(self) -> List["Point"]:
        return [Point(self, row) for row in range(row_count(self._table("points")))]

    @property
    def unfinished(self) -> List[UnfinishedRun]:
        """The runs that are under way or waiting at this moment, which needs the engine."""
        path = self._storage.location
        return [UnfinishedRun(path, int(row["run"]), row["state"], float(row["t"] or 0),
                              float(row["t_final"] or "nan")) for row in unfinished_runs(path)]

    def select(self, **conditions: Any) -> List["Run"]:
        """The runs that meet every condition: a value, a list of values, or a function.

        A condition names any key, or any column of the tables `runs` and `details`. A value may be
        spelt in any way that a campaign takes.
        """
        return [Run(self, row) for row in self._rows(self._run_columns, conditions)]

    def run(self, number: Optional[int] = None, /, **conditions: Any) -> "Run":
        """The one run with this number, or that meets the conditions."""
        if number is not None:
            conditions["run"] = number
        found = self.select(**conditions)
        # The last steps of a root finder may agree to fifteen digits.
        floats = {key: value for key, value in conditions.items() if isinstance(value, float)}
        found = [run for run in found if all(run[key] == floats[key] for key in floats)] or found
        if len(found) != 1:
            raise BadInput(f"{self.path} has {len(found)} runs with "
                           f"{describe(conditions) or 'no condition given'}, not one"
                           + "; `unfinished` has the runs under way" * bool(self.caveats))
        return found[0]


class _Row:
    """Of one version of a file. It equals the same row, however that was reached."""

    def __init__(self, results: Results, row: int) -> None:
        self.results, self._row = results, row

    def __eq__(self, other: object) -> bool:
        return isinstance(other, type(self)) and (self.results, self._row) == (other.results,
                                                                               other._row)

    def __hash__(self) -> int:
        return hash((self.results, self._row))


class Run(_Row, Frames, Mapping[str, Any]):
    """One run, as a mapping. `run["kappa1"]` is a key's value, and `run["outcome"]` a column's."""

    def __getitem__(self, key: str) -> Any:
        columns = self.results._run_columns
        return columns[column_named(columns, key)][self._row].item()

    def __iter__(self) -> Iterator[str]:
        return iter(self.results._run_columns)

    def __len__(self) -> int:
        return len(self.results._run_columns)

    def __repr__(self) -> str:
        try:
            return f"<{self.label}: {self['outcome']}>"
        except ValueError:  # closed before its values were read
            return f"<a run of {self.results!r}>"

    @property
    def number(self) -> int:
        return int(self["run"])

    @property
    def label(self) -> str:
        varying = describe({key: self[key] for key in self.results.varying_keys})
        return f"run {self.number} ({varying})" if varying else f"run {self.number}"

    @property
    def parameters(self) -> Dict[str, Any]:
        """Every key with the value used, defaults included."""
        return {key: self[key] for key in self.results.keys}

    @property
    def events(self) -> Table:
        """What this run changed on its own, when, and why."""
        return self.results.table("events", run=self.number)

    def _frame(self, name: str) -> Columns:
        return self.results._storage.frame(name, self._row)

    def _observer_radii(self) -> str:
        radii = self.parameters.get("observer_radii")
        return radii if isinstance(radii, str) else ""


class Point(_Row):
    """One point of the sweep, with what its studies found."""

    def __init__(self, results: Results, row: int) -> None:
        super().__init__(results, row)
        self.values = {key: column[row].item() for key, column in results._table("points").items()}
        self.number = int(self.values.pop("point"))
        self.label = describe(self.values)

    def __repr__(self) -> str:
        return f"<point {self.number}: {self.label}>"

    @property
    def runs(self) -> List[Run]:
        return self.results.select(point=self.number)

    def table(self, name: str, /, **conditions: Any) -> Table:
        """This point's rows of a study's table."""
        return self.results.table(name, point=self.number, **conditions)

    @cached_property
    def _curve_index(self) -> Columns:
        index = self.results._table("curves")
        return take(index, self.results._rows(index, {"point": self.number}))

    @property
    def curve_groups(self) -> Sequence[str]:
        """Such as `threshold/400/echoes`; docs/studies.md and thresholds.md list them."""
        names = self._curve_index.get("name", np.array([]))
        return list(dict.fromkeys(str(name).rpartition("/")[0] for name in names))

    def curves(self, group: str) -> Columns:
        """The arrays of one of `curve_groups`, with the engine's fits."""
        if group not in self.curve_groups:
            raise unknown("group of curves", group, self.curve_groups)
        index, arrays = self._curve_index, {}
        for row, path in enumerate(index["name"]):
            parent, _, name = path.rpartition("/")
            if parent == group:
                arrays[name] = self.results._storage.curve(
                    *(int(index[key][row]) for key in ("first", "count", "crc32")))
        return arrays
