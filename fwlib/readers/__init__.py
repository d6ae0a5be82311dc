"""Readers that turn other programs' files into a :class:`fwlib.FoodWeb`."""
