"""Runs scriplus and reads its results. Every number is the engine's own; nothing is fitted here.

    results = scriplus.run({"sweep": {"amplitude": [0.01, 0.03]}}, output="scan.h5")
    print(results.run(amplitude=0.03)["final_mass"])

    with scriplus.open("scan.h5") as results:
        for run in results.select(outcome="dispersed"):
            print(run["amplitude"], run.series()["bondi_mass"][-1])
"""

from .campaign import run
from .common import BadInput, EngineError, RunFailed, Stopped, Unreadable
from .frames import UnfinishedRun
from .results import Point, Results, Run
from .table import Table

open = Results

__all__ = ["BadInput", "EngineError", "Point", "Results", "Run", "RunFailed", "Stopped", "Table",
           "UnfinishedRun", "Unreadable", "open", "run"]
