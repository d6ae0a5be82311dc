import numpy as np
import pytest

from fwlib.models import microcosms


def test_the_jars_follow_the_papers_design():
    start = microcosms.simulate_microcosms(days=(0, 21), noise=0, seed=0).query("time == 0")
    jar = [*microcosms.COMMUNITY, "treatment", "replicate"]
    totals = start.groupby([*jar, start["taxon"].str[0]])["abundance"].sum().unstack()
    assert len(totals) == 6 * 5 * 2 * 3 * 4
    assert np.allclose(totals[["A", "G"]], [25, 0.2])
    assert (totals["P"].notna() == (totals.index.get_level_values("levels") == 3)).all()


@pytest.mark.parametrize(("pesticide", "taxon"), [("herbicide", 0), ("insecticide", 5)])
def test_a_pulse_first_kills_its_target_at_the_stated_rate(pesticide, taxon):
    jars = microcosms.simulate_microcosms(2, (0.01,), replicates=1, noise=0, seed=0)
    amounts = jars[jars["taxon"] == microcosms.TAXA[taxon]].groupby("treatment")["abundance"].sum()
    rate = np.log(amounts["control"] / amounts[pesticide]) / 0.01
    assert rate == pytest.approx(2 * microcosms.HARM[pesticide][taxon], rel=0.01)
