"""The book's one look, and the drawings that several pages share. Each draws on given axes."""

from fwlib.plots.charts import eigenvalues, null_distributions, omnivory, plain_log_ticks, shares
from fwlib.plots.diagrams import effects, feeding, food_web
from fwlib.plots.style import GREY, NEGATIVE, POSITIVE, literal, use_style

__all__ = [
    "GREY",
    "NEGATIVE",
    "POSITIVE",
    "effects",
    "eigenvalues",
    "feeding",
    "food_web",
    "literal",
    "null_distributions",
    "omnivory",
    "plain_log_ticks",
    "shares",
    "use_style",
]
