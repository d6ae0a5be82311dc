"""Charts of eigenvalues, null models and shares."""

from collections.abc import Mapping

import numpy as np
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.ticker import FuncFormatter, NullFormatter, PercentFormatter
from numpy.typing import ArrayLike

from fwlib.arrays import as_matrix
from fwlib.plots.style import GREY, NEGATIVE, POSITIVE, literal
from fwlib.stats import Share


def plain_log_ticks(*axes: Axis) -> None:
    """Label logarithmic axes 0.1, 1, 10 and not as powers of ten."""
    for axis in axes:
        axis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:g}".replace("-", "−")))
        axis.set_minor_formatter(NullFormatter())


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
