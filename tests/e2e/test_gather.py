"""Adding runs to a results file, and exporting what has finished so far."""
import shutil
import signal

import pytest

from campaigns import ENDLESS, PAIR, SEARCH, SINGLE, SWEEP
from conftest import digits, wait_until

ONE = "parameters: {order: 4, points: 64, t_final: 0.5, amplitude: 0.01}\n"
BLOWS_UP = "parameters: {points: 64, t_final: 2, amplitude: 0.01, courant: 3}\n"


def column(scriplus, name, table="runs", results="campaign.h5"):
    return [row[name] for row in scriplus.table(results, table)]


@pytest.mark.parametrize("keep_folder, ranks", [(True, None), (False, 2)])
def test_added_runs_gather_in_one_file_and_none_is_computed_twice(
        scriplus, tmp_path, keep_folder, ranks):
    scriplus.run(ONE, "--add")
    assert "--add" in scriplus.run(ONE, "--set", "amplitude=0.02", status=2).stderr
    scriplus.run(ONE, "--set", "amplitude=0.02", "--add")
    seconds = column(scriplus, "seconds", "details")
    if not keep_folder:
        shutil.rmtree(tmp_path / "campaign.h5.work")
    assert "warning" not in scriplus.run(PAIR, "--add", ranks=ranks).stderr
    assert column(scriplus, "seconds", "details")[:2] == seconds
    scriplus.run(PAIR.replace("0.005, 0.01", "0.01, 0.02, 0.005"), name="sweep")
    assert digits(tmp_path / "campaign.h5") == digits(tmp_path / "sweep.h5")

    assert "up to date" in scriplus.run(ONE, "--add").stderr
    assert "up to date" in scriplus.run(PAIR).stderr
    assert "--add" in scriplus.run(ONE, "--set", "t_final=1", status=2).stderr
    assert "only one" in scriplus.run(ONE, "--add", "--replace", status=2).stderr
    assert "2 runs of the previous" in scriplus.run(ONE, "--replace").stderr


def test_campaigns_with_other_studies_and_variants_share_a_file(scriplus):
    scriplus.run(SEARCH, name="search")
    scriplus.run(ONE)
    scriplus.run(SEARCH, "--add", ranks=2)
    scriplus.run(ONE + "variants: {weak: {kappa1: 1}}\n", "--add")
    assert column(scriplus, "threshold", "thresholds") == \
        column(scriplus, "threshold", "thresholds", "search.h5")
    trials = len(scriplus.table("search.h5"))
    assert column(scriplus, "role") == ["run"] + ["trial"] * trials + ["run"]
    assert column(scriplus, "variant") == [""] * (1 + trials) + ["weak"]


def test_the_exit_status_is_that_of_the_added_campaign(scriplus):
    scriplus.run(BLOWS_UP, "--add", status=1)
    for _ in range(2):
        scriplus.run(ONE, "--add", status=0)
        scriplus.run(BLOWS_UP, "--add", status=1)
    assert len(scriplus.table()) == 2


def test_a_stopped_addition_waits_until_it_is_asked_for_again(scriplus, tmp_path):
    scriplus.run(ONE)
    scriplus.run(SINGLE, "--add", "--max-time", 0, status=3)
    assert scriplus.counts() == {"done": 1, "running": 0, "failed": 0, "waiting": 1}
    assert "left unfinished" in scriplus.run(PAIR, "--add").stderr
    assert len(scriplus.table()) == 2 and scriplus.saved("checkpoints/*")
    scriplus.run(SINGLE, "--add")
    assert len(scriplus.table()) == 3 and not scriplus.saved("checkpoints/*")


def test_raising_t_final_is_no_loss_but_lowering_it_is(scriplus):
    scriplus.run(PAIR)
    assert "warning" not in scriplus.run(PAIR, "--set", "t_final=0.7").stderr
    assert "2 runs of the previous" in scriplus.run(PAIR, "--set", "t_final=0.6").stderr


def test_a_running_campaign_is_exported_undisturbed(scriplus, tmp_path):
    scriplus.run(PAIR, name="pair")
    scriplus.run(PAIR)
    scriplus.write("endless.yaml", ENDLESS)
    job = scriplus.start("run", "endless.yaml", "-o", "campaign.h5", "--add")
    wait_until(lambda: scriplus.counts()["running"])
    scriplus("export", "campaign.h5", "-o", "copy.h5")
    assert job.poll() is None
    assert column(scriplus, "final_mass", results="copy.h5") == \
        column(scriplus, "final_mass", results="pair.h5")
    assert scriplus.series("copy.h5", 1) == scriplus.series("pair.h5", 1)
    assert "unfinished" in scriplus("status", "copy.h5").stdout
    job.send_signal(signal.SIGUSR1)
    scriplus.finish(job, status=3)


@pytest.mark.parametrize("campaign", [SWEEP, SEARCH], ids=["sweep", "search"])
def test_an_export_is_what_collecting_would_write(scriplus, tmp_path, campaign):
    while len(scriplus.saved()) < 2:
        scriplus.run(campaign, "--max-time", 0, status=3)
        scriplus("export", "campaign.h5", "-o", "copy.h5")
    scriplus.run(campaign, "--collect", status=3)
    assert digits(tmp_path / "copy.h5") == digits(tmp_path / "campaign.h5")
    scriplus.run(campaign)
    scriplus("export", "campaign.h5", "-o", "copy.h5")
    assert digits(tmp_path / "copy.h5") == digits(tmp_path / "campaign.h5")


def test_an_export_overwrites_only_an_export(scriplus, tmp_path):
    scriplus.run(PAIR)
    shutil.copy(tmp_path / "campaign.h5", tmp_path / "other.h5")
    for name in ("campaign.h5", "other.h5", "campaign.yaml"):
        assert "left alone" in scriplus("export", "campaign.h5", "-o", name, status=2).stderr
    assert "does not exist" in scriplus("export", "no.h5", "-o", "copy.h5", status=2).stderr
    assert "-o" in scriplus("export", "campaign.h5", status=2).stderr
    assert not list(tmp_path.glob("*copy*"))
