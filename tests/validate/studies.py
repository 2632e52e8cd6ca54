"""Runs the studies that ship in campaigns/."""
from e2e.conftest import ROOT, Scriplus


def study_table(folder, campaign, table):
    """Runs campaigns/CAMPAIGN.yaml on two ranks and returns the rows of one of its tables."""
    scriplus = Scriplus(folder)
    try:
        scriplus("run", ROOT / "campaigns" / f"{campaign}.yaml", "-o", "study.h5", ranks=2,
                 timeout=3600)
        return scriplus.table("study.h5", table)
    finally:
        scriplus.close()
