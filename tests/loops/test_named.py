import pandas as pd
import pytest

import fwlib


@pytest.fixture(scope="module")
def lake():
    return fwlib.datasets.teaching_lake()


def test_the_teaching_lake_has_every_loop_of_table_2_under_its_name(lake):
    printed = set(
        pd.read_csv(fwlib.results.data_folder() / "papers" / "zeng2025_table2.csv")["loop"].dropna()
    )
    loops = fwlib.three_link_loops(lake).query("kind != 'reverse'")
    assert len(printed) == 35
    assert printed <= set(loops["loop"])
    assert set(loops.query("basal in ['Phyt', 'SubM']")["loop"]) <= printed


def test_each_kind_takes_the_effects_that_its_name_says(lake):
    J, loops = fwlib.jacobian(lake, "zeng"), fwlib.three_link_loops(lake)
    assert len(loops) == len(fwlib.find_loops(J, min_length=3))
    for loop in loops.itertuples():
        a, b, c = map(lake.index, loop.loop.split(" > "))
        if loop.kind == "omnivory":
            b, c = c, b
        assert J[b, a] * J[c, b] * J[a, c] == pytest.approx(loop.sign * loop.weight**3)
    ratios = loops.drop_duplicates("loop").set_index("loop")["biomass_ratio"]
    mass = dict(zip(lake.names, lake.biomass, strict=True))
    assert ratios["Detr > Zoop > FilF"] == mass["FilF"] / mass["Detr"]
    assert ratios["Detr > Zoop > Phyt"] == mass["Zoop"] / mass["Detr"]
