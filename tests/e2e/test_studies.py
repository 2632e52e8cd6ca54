"""Each study from one command, on grids just fine enough to show it."""
import pytest

SEARCH = """
parameters: {{points: 120}}
threshold: {{parameter: amplitude, bracket: {bracket}, tolerance: 2e-3}}
"""


def test_a_search_brackets_the_threshold_alike_on_any_ranks(scriplus):
    campaign = SEARCH.format(bracket=[0.05, 0.07])
    scriplus.run(campaign, name="alone")
    scriplus.run(campaign, name="team", ranks=2)
    [row] = scriplus.table("alone.h5", "thresholds")
    lower, upper = float(row["lower"]), float(row["upper"])
    assert 0 < upper - lower <= 2e-3 * lower
    assert lower == pytest.approx(0.0593307, rel=3e-3)
    outcomes = {float(run["amplitude"]): run["outcome"] for run in scriplus.table("alone.h5")}
    assert (outcomes[lower], outcomes[upper]) == ("dispersed", "black_hole")
    assert scriplus.table("team.h5", "thresholds") == [row]


@pytest.mark.parametrize("bracket", ["bracket: [0.01, 0.02], ", "bracket: [0, 10], ", ""])
def test_a_bracket_is_found_or_moved(scriplus, bracket):
    scriplus.run(f"parameters: {{points: 120}}\nthreshold: {{{bracket}tolerance: 0.05}}")
    [row] = scriplus.table(name="thresholds")
    assert float(row["lower"]) < 0.0593307 < float(row["upper"])
    assert ("was moved to" in row["note"]) == bool(bracket)


def test_only_settled_masses_are_called_so(scriplus):
    scriplus.run("parameters: {points: 200}\n"
                 "threshold: {bracket: [0.059, 0.06], tolerance: 1e-3, scaling_runs: 2}")
    runs = list(zip(scriplus.table(), scriplus.table(name="details")))
    roles = {run["role"] for run, _ in runs if run["outcome"] == "black_hole"}
    assert roles == {"trial", "scaling"}
    for run, details in runs:
        assert run["final_mass"] == ""
        if run["outcome"] == "black_hole":
            settled = run["role"] == "scaling"
            assert details["settled_mass"] == (run["horizon_mass"] if settled else "")
            assert ("had not settled" in run["reason"]) != settled


def test_a_search_that_outlives_failed_trials_says_so(scriplus):
    message = scriplus.run("parameters: {points: 64}\n"
                           "threshold: {bracket: [0.02, 0.3], tolerance: 0.1}").stderr
    failed = sum(run["outcome"] == "failed" for run in scriplus.table())
    assert failed > 0 and f"although {failed} of its runs failed" in message


def test_a_negative_bracket_collapses_below_its_threshold(scriplus):
    scriplus.run("parameters: {points: 120}\n"
                 "threshold: {parameter: amplitude, bracket: [-0.07, -0.05], tolerance: 2e-2}")
    [row] = scriplus.table(name="thresholds")
    assert float(row["lower"]) < -0.0593307 < float(row["upper"])
    assert row["collapses"] == "below"


def test_convergence_shows_fourth_order(scriplus):
    scriplus.run("parameters: {amplitude: 0.02, t_final: 1, slicing: harmonic, shift: fixed}\n"
                 "convergence: {points: [160, 200, 280]}")
    finest = {row["quantity"]: row for row in scriplus.table(name="convergence")}
    for quantity in ("phi_scri", "hamiltonian", "chi"):
        assert float(finest[quantity]["observed_order"]) == pytest.approx(4, abs=0.4), quantity
        assert finest[quantity]["extrapolated"] != ""
    assert "round-off" in finest["initial_mass"]["note"]


def test_masses_taken_wherever_runs_happen_to_stop_are_not_extrapolated(scriplus):
    scriplus.run("parameters: {amplitude: 0.1, shift: fixed}\n"
                 "convergence: {points: [150, 200, 260]}")
    quantities = {row["quantity"] for row in scriplus.table(name="convergence")}
    assert "bondi_mass" in quantities
    assert not quantities & {"horizon_mass", "final_mass", "max_ricci"}


def test_trials_that_lose_their_mass_prove_nothing(scriplus):
    scriplus.run("parameters: {center: 0.5}\nconvergence: {points: [40, 44, 48]}\n"
                 "threshold: {bracket: [0.02, 0.04], tolerance: 1e-2}", status=1)
    assert {row["lower"] for row in scriplus.table(name="thresholds")} == {""}


def test_flat_space_is_at_round_off(scriplus):
    scriplus.run("parameters: {t_final: 0.2}\nconvergence: {points: [32, 48, 64]}")
    row = {row["quantity"]: row for row in scriplus.table(name="convergence")}["phi_scri"]
    assert (row["observed_order"], row["extrapolated"], row["note"]) == ("", "", "at round-off")


def test_a_tail_gives_its_exponent_and_ringing(scriplus):
    scriplus.run("parameters: {mass: 1, k_cmc: -1, amplitude: 1e-4, center: 0.5,\n"
                 "             direction: ingoing, points: 200, order: 4, observers: [0.5],\n"
                 "             scri_clustering: 1}\n"
                 "tail: {from: 170, to: 220}")
    scri, observer, _ = scriplus.table(name="tails")
    assert (scri["observer"], observer["observer"]) == ("scri", "0.5")
    assert float(scri["exponent"]) == pytest.approx(-2, abs=0.2)
    assert float(observer["exponent"]) == pytest.approx(-3, abs=0.3)
    assert float(scri["ringing_frequency"]) == pytest.approx(0.110455, abs=1e-3)
    assert float(scri["ringing_damping"]) == pytest.approx(0.104896, abs=1e-3)
