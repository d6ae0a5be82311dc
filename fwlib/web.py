"""A food web at steady state, as a validated value that cannot be changed."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, fields, replace
from itertools import compress
from typing import Any, NoReturn

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from fwlib.arrays import Bools, Floats, group_labels, share, without_diagonal
from fwlib.errors import FoodWebError

# Published models print few digits, so a share may pass 1 by this much.
ROUNDING = 1e-3
# Ecopath works in single precision, so a smaller share of production than this is no remainder.
BALANCED = 1e-6


def cut_off(diet: Floats | Bools) -> Bools:
    """Mark the groups to which no food chain leads from a group with no prey but itself.

    ``diet[i, j]`` is the share of ``i`` in the food of ``j``. A group that eats only its own
    kind is cut off too.
    """
    fed = ~without_diagonal(diet).any(axis=0) & (diet.diagonal() < 1)
    while (reached := fed | (fed @ diet > 0)).sum() > fed.sum():
        fed = reached
    return ~fed


def trophic_levels(diet: Floats, names: Sequence[str] | None = None) -> Floats:
    """Solve ``level[j] = 1 + sum(diet[:, j] * level)``, which is Levine's trophic position."""
    if (stranded := cut_off(diet)).any():
        group = group_labels(names, len(diet))[np.argmax(stranded)]
        raise FoodWebError(
            f"no food chain leads from a producer or detritus to {group!r}, "
            "so it has no trophic level."
        )
    return np.linalg.solve(np.eye(len(diet)) - diet.T, np.ones(len(diet))).astype(float)


@dataclass(frozen=True, init=False, eq=False, repr=False)
class FoodWeb:
    """Groups, their biomasses, and the flows of matter among them.

    Every array covers all S groups, detritus too, in the order of ``names``. Flows are in
    biomass per ``time_unit``. Only the first four arguments are required.

    Parameters
    ----------
    names
        S distinct names.
    biomass
        (S,) positive. NaN marks a detritus pool whose size is not known.
    flows
        (S, S) feeding. ``flows[i, j]`` runs from prey ``i`` to consumer ``j``.
    production
        (S,) new biomass of each living group; zero for detritus.
    living
        (S,) False for detritus. By default every group is alive.
    imports
        (S,) food that a consumer finds outside the web, or outside input to detritus.
    exports
        (S,) catch, net emigration and accumulation. It may be negative.
    unassimilated
        (S,) the share of a consumer's food that it passes as faeces.
    detritus_fate
        (S, S) the share of the remains of ``i`` that reaches pool ``j``. The rest leaves the web.
        By default the pools get equal shares from each living group.
    constructed
        True for a web that was made up, not measured.
    autotrophy
        (S,) for a consumer that also photosynthesizes, such as a coral, the share of its
        production that does not come from food. It affects only the trophic level.
    notes
        What a reader of files had to assume. Two webs that differ only in these are equal.

    Examples
    --------
    >>> pond = FoodWeb(["Algae", "Daphnia"], [10, 2], [[0, 40], [0, 0]], production=[100, 8])
    >>> pond.efficiency, pond.trophic_level, pond.ecotrophic_efficiency
    (array([0. , 0.2]), array([1., 2.]), array([0.4, 0. ]))
    """

    names: tuple[str, ...]
    biomass: Floats
    flows: Floats
    production: Floats
    living: Bools
    imports: Floats
    exports: Floats
    unassimilated: Floats
    detritus_fate: Floats
    name: str
    citation: str
    biomass_unit: str
    time_unit: str
    constructed: bool
    autotrophy: Floats
    notes: tuple[str, ...]

    def __init__(
        self,
        names: Sequence[str],
        biomass: ArrayLike,
        flows: ArrayLike,
        production: ArrayLike,
        living: ArrayLike = True,
        imports: ArrayLike = 0.0,
        exports: ArrayLike = 0.0,
        unassimilated: ArrayLike = 0.0,
        detritus_fate: ArrayLike | None = None,
        name: str = "Food web",
        citation: str = "",
        biomass_unit: str = "biomass",
        time_unit: str = "year",
        constructed: bool = False,
        autotrophy: ArrayLike = 0.0,
        notes: Sequence[str] = (),
    ) -> None:
        vars(self).update(
            names=tuple(map(str, names)),
            name=name,
            citation=citation,
            biomass_unit=biomass_unit,
            time_unit=time_unit,
            constructed=constructed,
            notes=tuple(notes),
        )
        self._check_names()
        self._store("living", living, 1, bool)
        self._store("biomass", biomass, 1)
        self._store("flows", flows, 2)
        self._store("production", production, 1)
        self._store("imports", imports, 1)
        self._store("exports", exports, 1)
        self._store("unassimilated", unassimilated, 1)
        self._store("autotrophy", self.checked("autotrophy", autotrophy, most=1), 1)
        if detritus_fate is None:
            detritus_fate = share(np.outer(self.living, ~self.living), np.sum(~self.living))
        self._store("detritus_fate", detritus_fate, 2)
        self._check_values()

    def _fail(self, cause: str) -> NoReturn:
        raise FoodWebError(f"{self.name}: {cause}")

    def _array(self, what: str, values: ArrayLike, axes: int) -> Floats:
        shape = (len(self.names),) * axes
        try:
            array = np.array(values, dtype=float)
        except (TypeError, ValueError) as error:
            self._fail(f"{what} must hold numbers ({error}).")
        if array.ndim == 0 and axes == 1:
            array = np.full(shape, array)
        if array.shape != shape:
            self._fail(f"{what} has shape {array.shape}, but {shape[0]} groups need {shape}.")
        return array

    def _store(self, field: str, values: ArrayLike, axes: int, dtype: type = float) -> None:
        array = self._array(field, values, axes)
        if dtype is bool:
            self._require(np.isin(array, (0, 1)), field, array, "must be True or False")
        array = array.astype(dtype)
        array.flags.writeable = False
        vars(self)[field] = array

    def checked(self, what: str, values: ArrayLike, most: float = np.inf) -> Floats:
        """Return one value for each group, or name the group whose value is not in [0, most]."""
        array = self._array(what, values, 1)
        rule = "must be 0 or more" if most == np.inf else f"must lie between 0 and {most:g}"
        self._require(np.isfinite(array) & (array >= 0) & (array <= most), what, array, rule)
        return array

    def _check_names(self) -> None:
        if not all(name.strip() for name in self.names):
            self._fail(f"group {[n.strip() for n in self.names].index('') + 1} has no name.")
        for name, count in Counter(self.names).items():
            if count > 1:
                self._fail(f"the name {name!r} is used for {count} groups.")

    def _require(self, good: Bools, what: str, values: Floats, rule: str) -> None:
        if not good.all():
            place = tuple(np.argwhere(~good)[0])
            groups = " to ".join(repr(self.names[i]) for i in place)
            link = "from" if len(place) == 2 else "of"
            self._fail(f"the {what} {link} {groups} is {values[place]:g}; it {rule}.")

    def _check_values(self) -> None:
        if not self.living.any():
            self._fail("there is no living group.")
        dead, mass, fate = ~self.living, self.biomass, self.detritus_fate
        sized = (np.isfinite(mass) & (mass > 0)) | (dead & np.isnan(mass))
        self._require(sized, "biomass", mass, "must be a positive number")
        for what, values in [
            ("flow", self.flows),
            ("production", self.production),
            ("import", self.imports),
            ("unassimilated share", self.unassimilated),
            ("detritus fate", fate),
        ]:
            self._require(np.isfinite(values) & (values >= 0), what, values, "must be 0 or more")
        self._require(np.isfinite(self.exports), "export", self.exports, "must be a number")
        rule = "must be 0, as detritus neither feeds nor grows"
        self._require((self.flows == 0) | self.living, "flow", self.flows, rule)
        self._require((self.production == 0) | self.living, "production", self.production, rule)
        self._require((fate == 0) | dead, "detritus fate", fate, "must lead to a detritus pool")
        for what, values in [
            ("unassimilated share", self.unassimilated),
            ("sum of detritus fates", fate.sum(axis=1)),
        ]:
            self._require(values <= 1 + ROUNDING, what, values, "cannot exceed 1")

    def __len__(self) -> int:
        return len(self.names)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, FoodWeb) and all(
            np.array_equal(a, b, equal_nan=True) if isinstance(a, np.ndarray) else a == b
            for a, b in zip(self._values()[:-1], other._values()[:-1], strict=True)  # but notes
        )

    def __hash__(self) -> int:
        return hash((self.name, self.names))

    def __reduce__(self) -> tuple[type, tuple[Any, ...]]:
        return FoodWeb, self._values()  # a copy goes through __init__ and so is read-only too

    def _values(self) -> tuple[Any, ...]:
        return tuple(getattr(self, field.name) for field in fields(self))

    def __repr__(self) -> str:
        return (
            f"<FoodWeb {self.name!r}{', constructed' if self.constructed else ''}: "
            f"{self.living.sum()} living groups, {np.sum(~self.living)} of detritus, "
            f"{self.links} links{'; see .notes' if self.notes else ''}>"
        )

    def index(self, name: str) -> int:
        """Return the position of the group called ``name``."""
        if name not in self.names:
            self._fail(f"there is no group {name!r}. The groups are {', '.join(self.names)}.")
        return self.names.index(name)

    @property
    def living_names(self) -> tuple[str, ...]:
        """The names of the living groups, which label a matrix that omits detritus."""
        return tuple(compress(self.names, self.living))

    @property
    def links(self) -> int:
        """The number of feeding links among living groups, cannibalism left out."""
        return int(np.count_nonzero(without_diagonal(self.flows)[self.living]))

    @property
    def consumption(self) -> Floats:
        """All that each group eats, imported food included."""
        return self.flows.sum(axis=0) + self.imports * self.living

    @property
    def predation(self) -> Floats:
        """All that is eaten of each group."""
        return self.flows.sum(axis=1)

    @property
    def diet(self) -> Floats:
        """``diet[i, j]`` is the share of prey ``i`` in all that ``j`` eats."""
        return share(self.flows, self.consumption)

    @property
    def efficiency(self) -> Floats:
        """Production over consumption, and zero for groups that do not eat."""
        return share(self.production, self.consumption)

    @property
    def mortality(self) -> Floats:
        """The death rate that is neither predation nor export, per unit biomass.

        It is what remains of production, so it is negative where a web does not balance.
        """
        rest = self.production - self.predation - self.exports
        rest = np.where(np.abs(rest) <= BALANCED * self.production, 0.0, rest)
        return np.where(self.living, rest / self.biomass, 0.0)

    @property
    def detritus_inflow(self) -> Floats:
        """All that enters each pool as remains, faeces, imports and other pools' surplus."""
        dead = ~self.living
        remains = self.production - self.predation - self.exports
        remains = np.where(dead, 0.0, remains + self.unassimilated * self.consumption)
        direct = remains @ self.detritus_fate + self.imports * dead
        passed_on, inflow = without_diagonal(self.detritus_fate), direct
        for _ in range(int(dead.sum())):  # a surplus passes through each pool at most once
            surplus = np.maximum(inflow - self.predation - self.exports, 0.0) * dead
            inflow = direct + surplus @ passed_on
        return inflow

    @property
    def ecotrophic_efficiency(self) -> Floats:
        """The share of production that is eaten or exported; for detritus, of inflow eaten.

        A value above 1 means that more is taken from a group than it makes.
        """
        used = self.predation + self.exports * self.living
        supply = np.where(self.living, self.production, self.detritus_inflow)
        return np.where((supply == 0) & (used > 0), np.inf, share(used, supply))

    @property
    def trophic_level(self) -> Floats:
        """One more than the mean level of a group's food in the web; 1 if it finds none there.

        As in Ecopath with Ecosim, cannibalism is weighted by its share of all food, and other
        prey by their share of the food that is not imported. A mixotroph's prey are weighted by
        their share of all food, times ``1 - autotrophy``.
        """
        weights, diet = share(self.flows, self.flows.sum(axis=0)), self.diet
        np.fill_diagonal(weights, diet.diagonal())
        weights = np.where(self.autotrophy > 0, diet * (1 - self.autotrophy), weights)
        try:
            return trophic_levels(weights, self.names)
        except FoodWebError as error:
            self._fail(str(error))

    def without_detritus(self, unknown_only: bool = False) -> "FoodWeb":
        """Return the web without its pools, or without those whose biomass is not known.

        What was eaten of them becomes imported food.
        """
        keep = np.isfinite(self.biomass) if unknown_only else self.living
        return replace(
            self,
            names=tuple(compress(self.names, keep)),
            biomass=self.biomass[keep],
            flows=self.flows[np.ix_(keep, keep)],
            production=self.production[keep],
            living=self.living[keep],
            imports=(self.imports + self.flows[~keep].sum(axis=0))[keep],
            exports=self.exports[keep],
            unassimilated=self.unassimilated[keep],
            autotrophy=self.autotrophy[keep],
            detritus_fate=self.detritus_fate[np.ix_(keep, keep)],
        )

    def groups(self) -> pd.DataFrame:
        """Return one row for each group: biomass, P/B, Q/B, EE and trophic level."""
        per_biomass = np.where(self.living, 1 / self.biomass, 0.0)
        return pd.DataFrame(
            {
                "biomass": self.biomass,
                "P/B": self.production * per_biomass,
                "Q/B": self.consumption * per_biomass,
                "EE": self.ecotrophic_efficiency,
                "trophic level": self.trophic_level,
            },
            index=pd.Index(self.names, name="group"),
        )
