"""Runs the studies that ship in campaigns/."""
import contextlib
import os
import random
import time

import numpy as np

from e2e.conftest import ROOT, Scriplus


@contextlib.contextmanager
def finished(folder, campaign):
    """Runs campaigns/CAMPAIGN.yaml on two ranks into study.h5, unless that is already done."""
    with contextlib.closing(Scriplus(folder)) as scriplus:
        scriplus("run", ROOT / "campaigns" / f"{campaign}.yaml", "-o", "study.h5", ranks=2,
                 timeout=3600)
        yield scriplus


def study_table(folder, campaign, table):
    with finished(folder, campaign) as scriplus:
        return scriplus.table("study.h5", table)


class Run(dict):
    """A row of the runs table, with its series as arrays."""

    def __init__(self, row, samples):
        super().__init__(row)
        self.series = {name: np.array([float(sample[name] or "nan") for sample in samples])
                       for name in samples[0]}

    def at(self, t, column):
        value, = self.series[column][self.series["t"] == t]
        return value


def results_of(folder, campaign):
    with finished(folder, campaign) as scriplus:
        return [Run({**details, **row}, scriplus.series("study.h5", row["run"])) for row, details
                in zip(scriplus.table("study.h5"), scriplus.table("study.h5", "details"))]


def fresh_random():
    """Seeded by SEED from the environment, or else by the day. The seed is printed."""
    seed = int(os.environ.get("SEED", time.time() // 86400))
    print(f"SEED={seed}")
    return random.Random(seed)
