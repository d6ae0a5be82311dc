"""Tables for a page: fixed precision, wrapped text, and nothing in a cell read as markup."""

from dataclasses import dataclass
from html import escape

import numpy as np
import pandas as pd


@dataclass(frozen=True)
class Table:
    """What :func:`show` returns. A notebook displays it."""

    cells: pd.DataFrame
    numeric: tuple[bool, ...]

    def __repr__(self) -> str:
        rows = [self.cells.columns, *self.cells.to_numpy()]
        return "\n".join(" | ".join(map(str, row)) for row in rows)

    def _repr_html_(self) -> str:
        def row(tag: str, texts: list[str]) -> str:
            cells = (
                f'<{tag} style="text-align:{"right" if number else "left"}">{escape(text)}</{tag}>'
                for text, number in zip(texts, self.numeric, strict=True)
            )
            verdict = texts[-1] if tag == "td" and self.cells.columns[-1] == "verdict" else ""
            mark = f' data-verdict="{escape(verdict)}"' if verdict else ""
            return f"<tr{mark}>{''.join(cells)}</tr>"

        head = row("th", [str(column) for column in self.cells.columns])
        body = "\n".join(row("td", list(texts)) for texts in self.cells.to_numpy())
        return (
            '<div class="fw-table tex2jax_ignore mathjax_ignore" tabindex="0">'
            f"<table><thead>{head}</thead><tbody>\n{body}\n</tbody></table></div>"
        )


def _text(value: object, digits: int) -> str:
    if isinstance(value, tuple):  # the groups of a loop or a link
        return " → ".join(map(str, value))
    if isinstance(value, bool | np.bool_):
        return "yes" if value else "no"
    if isinstance(value, int | np.integer):
        return f"{value:,}" if abs(int(value)) >= 10_000 else str(value)
    if isinstance(value, float | np.floating):
        if np.isnan(value):
            return "undefined"
        whole = 10 ** (digits - 1) <= abs(float(value)) < 1e7
        return (f"{value:,.0f}" if whole else f"{value + 0.0:.{digits}g}").replace("-", "−")
    return str(value)


def show(table: pd.DataFrame, digits: int = 3) -> Table:
    """Return a table to display, with ``digits`` significant digits. A named index is shown.

    >>> show(pd.DataFrame({"loop": [("a", "b")], "weight": [-1.23456], "p": [float("nan")]}))
    loop | weight | p
    a → b | −1.23 | undefined
    """
    if any(table.index.names):
        table = table.reset_index()
    numeric = tuple(dtype.kind in "iuf" for dtype in table.dtypes)
    return Table(table.astype(object).map(lambda value: _text(value, digits)), numeric)


def estimates(effects: pd.DataFrame) -> pd.Series:
    """Write each ``estimate`` with half the width of its interval, to the digits that matter.

    >>> estimates(pd.DataFrame({"estimate": [-612.3], "low": [-900.0], "high": [-324.6]})).item()
    '−612 ± 288'
    """
    half = (effects["high"] - effects["low"]) / 2
    places = np.clip(1 - np.floor(np.log10(half)), 0, 12).astype(int)
    cells = zip(effects["estimate"], half, places, strict=True)
    texts = [f"{value:z,.{n}f} ± {spread:,.{n}f}".replace("-", "−") for value, spread, n in cells]
    return pd.Series(texts, effects.index)
