"""A constructed pond in plain tables, with its answers worked out on paper."""

import numpy as np
import pytest

from fwlib import FoodWeb

GROUPS = """group,type,biomass,P/B,Q/B,EE,catch
Algae,producer,20.5,60,,,
Water fleas,consumer,,25,110,0.5,
Gardon doré,consumer,6,1.2,10,,0.5
Detritus,detritus,1500,,,,
"""
DIET = """prey,Water fleas,Gardon doré
Algae,0.8,0.25
Water fleas,0,0.625
Gardon doré,0,0
Detritus,0.2,0
Import,0,0.125
"""
LINKS = """prey,consumer,diet
Algae,Water fleas,0.8
Detritus,Water fleas,0.2
Algae,Gardon doré,0.25
Water fleas,Gardon doré,0.625
Import,Gardon doré,0.125
"""
# The fish eat 60, of which 37.5 is fleas. So the fleas weigh 37.5 / 0.5 / 25 = 3, and eat 330.
FLOWS = """prey,consumer,flow
Algae,Water fleas,264
Detritus,Water fleas,66
Algae,Gardon doré,15
Water fleas,Gardon doré,37.5
Import,Gardon doré,7.5
"""


def assert_is_the_pond(web: FoodWeb) -> None:
    order = [web.index(name) for name in ("Algae", "Water fleas", "Gardon doré", "Detritus")]
    assert len(web) == 4
    assert web.living[order].tolist() == [True, True, True, False]
    assert web.biomass[order] == pytest.approx([20.5, 3, 6, 1500])
    assert web.production[order] == pytest.approx([1230, 75, 7.2, 0])
    assert web.imports[order] == pytest.approx([0, 0, 7.5, 0])
    assert web.exports[order] == pytest.approx([0, 0, 0.5, 0])
    flows = [[0, 264, 15, 0], [0, 0, 37.5, 0], [0, 0, 0, 0], [0, 66, 0, 0]]
    assert web.flows[np.ix_(order, order)] == pytest.approx(np.array(flows))
