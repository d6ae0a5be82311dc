"""As many bioenergetic webs as Feng et al. (2023) simulate."""

from collections.abc import Iterator

import fwlib
from tests.benchmarks.timing import Measure, timed
from tests.models import plain_bioenergetic as plain


def settles(case: int) -> bool:
    model, start = plain.draw(5 + case % 96, seed=case)
    end = model.steady_state(start)
    fwlib.leading_eigenvalue(model.jacobian(end.biomass))
    return end.settled


def run() -> Iterator[Measure]:
    total, _ = timed(lambda: fwlib.run_ensemble(settles, range(4800), workers=2))
    what = "4,800 webs of 5 to 100 species on two cores"
    yield Measure(what, f"{total / 60:.1f} minutes", "30 minutes", total < 1800)
