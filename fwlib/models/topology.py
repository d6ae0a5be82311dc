"""Random patterns of who eats whom. ``eats[i, j]`` is True where ``j`` eats ``i``."""

import numpy as np
from scipy.sparse.csgraph import connected_components

from fwlib.arrays import Bools, Seed
from fwlib.errors import FoodWebError
from fwlib.web import cut_off

MAX_TRIES = 100_000


def niche_web(size: int, connectance: float = 0.15, *, seed: Seed) -> Bools:
    """Draw a web from the niche model of Williams & Martinez (2000).

    Each species has a place on a line, and eats all in a range that lies mostly below it. The
    draw is repeated until the web is in one piece and a food chain leads to every species from
    one that eats nothing. Species come in the order of their places.
    """
    if size < 2 or not 0 < connectance < 0.5:
        raise ValueError("A niche web needs 2 species or more, and a connectance below 0.5.")
    rng = np.random.default_rng(seed)
    for _ in range(MAX_TRIES):
        place = np.sort(rng.random(size))
        width = place * rng.beta(1, 1 / (2 * connectance) - 1, size)
        width[0] = 0  # so that there is a basal species
        centre = rng.uniform(width / 2, place)
        eats = np.abs(place[:, None] - centre) < width / 2
        if not cut_off(eats).any() and connected_components(eats, directed=False)[0] == 1:
            return eats
    raise FoodWebError(f"No niche web of {size} species at connectance {connectance} was whole.")
