"""Charts of eigenvalues, null models and shares."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.ticker import FuncFormatter, LogLocator, NullLocator, PercentFormatter
from numpy.typing import ArrayLike

from fwlib.arrays import as_matrix
from fwlib.plots.style import GREY, NEGATIVE, POSITIVE, literal
from fwlib.stats import Share, spearman


def plain_log_ticks(*axes: Axis) -> None:
    """Label logarithmic axes 0.1, 1, 10 and not as powers of ten."""
    for axis in axes:
        if axis.get_scale() == "log":
            axis.set_major_locator(LogLocator(numticks=5))
        axis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:g}".replace("-", "−")))
        axis.set_minor_locator(NullLocator())


def eigenvalues(ax: Axes, J: ArrayLike, unit: str = "per year") -> None:
    """Plot a matrix's eigenvalues in the complex plane. Those that grow are triangles."""
    values = np.linalg.eigvals(as_matrix(J))
    values = np.sort_complex((values / (scale := np.abs(values).max() or 1)).round(9)) * scale
    grows = values.real > 0
    ax.axvline(0, color=GREY, linewidth=0.8)
    ax.plot(values.real[~grows], values.imag[~grows], "o", color=POSITIVE, markersize=3.5)
    ax.plot(values.real[grows], values.imag[grows], "^", color=NEGATIVE)
    ax.set(xlabel=f"Real part ({unit})", ylabel=f"Imaginary part ({unit})")


def null_distributions(ax: Axes, nulls: Mapping[str, ArrayLike], observed: float) -> None:
    """Plot each null model's values as a strip with a box, and the observed value as a line."""
    samples = [np.asarray(values, float) for values in nulls.values()]
    for position, values in enumerate(samples):
        spread = (np.arange(len(values)) * 0.6180339887 % 1 - 0.5) * 0.6  # even, and not random
        ax.plot(position + spread, values, ".", color=POSITIVE, alpha=0.3, markersize=3)
    ax.boxplot(
        samples,
        positions=range(len(samples)),
        tick_labels=[literal(name) for name in nulls],
        widths=0.7,
        whis=(5, 95),
        showfliers=False,
        medianprops={"color": "black", "linewidth": 2},
    )
    ax.axhline(observed, color=NEGATIVE, linestyle="--", label=f"unshuffled: {observed:.2f}")
    ax.legend(loc="lower right", bbox_to_anchor=(1, 0.98))


def shares(ax: Axes, found: Mapping[str, Share]) -> None:
    """Plot shares of webs with their 95% intervals, one to a row, against a line at one half."""
    for row, share in enumerate(found.values()):
        ax.plot([share.low, share.high], [row, row], color=POSITIVE)
        ax.plot(share.hits / share.total, row, "o", color=POSITIVE)
    ax.axvline(0.5, color=GREY, linestyle="--", linewidth=1)
    ax.set_yticks(range(len(found)), [literal(name) for name in found])
    ax.set(xlim=(0, 1.02), ylim=(len(found) - 0.5, -0.5), xlabel="Share of webs")
    ax.xaxis.set_major_formatter(PercentFormatter(1))
    ax.grid(axis="y")


def omnivory(axes: Sequence[Axes], loops: pd.DataFrame, per: str, panels: str = "abc") -> None:
    """Plot the three relations of Li et al.'s Fig. 6 for a table of omnivorous loops.

    ``per`` is the unit of time. Each title gives Spearman's correlation.
    """
    labels = {
        "top_down": f"Top-down product (per {per}²)",
        "a_tb": f"Bottom-up strength (per {per})",
        "energetic": f"Energetic term (per {per})",
        "weight": f"Loop weight (per {per})",
        "turnover": f"Turnover term (per {per}²)",
        "pyramid": f"Pyramid term (per {per})",
    }
    pairs = [("top_down", "a_tb"), ("energetic", "weight"), ("turnover", "pyramid")]
    size = 24 if len(loops) < 200 else 4
    for ax, panel, (x, y) in zip(axes, panels, pairs, strict=True):
        dots = ax.scatter(loops[x], loops[y], size, loops["weight"], norm="log", linewidths=0)
        ax.set(xscale="log", yscale="log", xlabel=labels[x], ylabel=labels[y])
        ax.set_title(f"{panel}. ρ = {spearman(loops[x], loops[y]).rho:.2f}".replace("-", "−"))
        plain_log_ticks(ax.xaxis, ax.yaxis)
    bar = axes[-1].figure.colorbar(dots, ax=axes[-1], label=labels["weight"], aspect=30)
    plain_log_ticks(bar.ax.yaxis)
