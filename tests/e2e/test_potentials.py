"""Potentials through campaigns and files."""


def test_a_constant_of_the_potential_is_swept_and_stored(scriplus):
    campaign = ("constants: {coupling: 0}\nsweep: {coupling: [0, 100, 200]}\n"
                "parameters: {potential: coupling * phi^4, amplitude: 0.01, t_final: 0}")
    scriplus.run(campaign)
    masses = [float(row["initial_mass"]) for row in scriplus.table()]
    first, second = masses[1] - masses[0], masses[2] - masses[1]
    assert first > 0 and abs(second / first - 1) < 1e-2
    again = scriplus.run(campaign)
    assert "up to date" in again.stdout + again.stderr


def test_a_released_campaign_may_name_a_constant_like_a_later_key(scriplus):
    def campaign(place, width):
        return (f"constants: {{{place}: 1, {width}: 0.3}}\nsweep: {{{place}: [1, 1.2]}}\n"
                f"parameters: {{profile: 0.01*exp(-((R^2 - {place})/{width})^2), t_final: 0}}")

    scriplus.run(campaign("place", "spread"), name="plain")
    assert "hides the key" in scriplus.run(campaign("star", "potential"), name="hiding").stderr
    plain, hiding = scriplus.table("plain.h5"), scriplus.table("hiding.h5")
    assert [row["initial_mass"] for row in hiding] == [row["initial_mass"] for row in plain]
    assert [row["star"] for row in hiding] == ["1", "1.2"]
