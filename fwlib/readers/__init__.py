"""Files, DataFrames and graphs to and from a :class:`fwlib.FoodWeb`."""
