import pytest

from fwlib import datasets

LAKES = [*datasets.teaching_lake_series().values(), datasets.teaching_lake({"Zoop": 30}, 0)]


@pytest.mark.parametrize("lake", LAKES)
def test_the_lake_balances_at_every_date_and_under_strain(lake):
    assert len(lake) == 12
    assert lake.constructed
    assert (lake.ecotrophic_efficiency <= 1 + 1e-12).all()
    assert (lake.efficiency + lake.unassimilated < 1).all()


def test_an_unknown_group_is_refused():
    with pytest.raises(ValueError, match="no group 'Carp'"):
        datasets.teaching_lake({"Carp": 2})
