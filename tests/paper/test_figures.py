"""The plots of studies that take too long for the quick tests."""
import numpy as np
import pytest

from scriplus import Results, plots


@pytest.fixture(scope="module")
def tail(program):
    with Results(program.folder / "tail.h5") as results:
        yield results


@pytest.mark.parametrize("name", ["ringing", "tail"])
def test_a_tail_is_shown_from_its_burst(tail, name):
    curve = plots.draw(name, tail.points[0]).axes[0].lines[0]
    assert np.max(curve.get_ydata()) == np.max(np.abs(tail.run(role="run").series()["signal"]))


def test_a_long_run_gives_its_burst_room(tail):
    run = tail.run(role="run")
    series, (axes,) = run.series(), plots.draw("signal", [run]).axes
    peak = series["bondi_time"][np.abs(series["signal"]).argmax()]
    across = (axes.transData + axes.transAxes.inverted()).transform((peak, 0))[0]
    assert across > 3 * peak / series["bondi_time"][-1]
