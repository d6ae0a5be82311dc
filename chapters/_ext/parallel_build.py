"""A Sphinx extension that executes notebooks side by side. Jupyter Book has no such option."""

import os

from sphinx.application import Sphinx

MOST_AT_ONCE = 2  # each kernel takes up to 600 MB


def _allow_parallel(app: Sphinx) -> None:
    # These keep no state while pages are read, but do not declare that they are safe.
    for name in (
        "sphinx-mathjax-offline",
        "sphinx_multitoc_numbering",
        "sphinx_jupyterbook_latex",
    ):
        app.extensions[name].parallel_read_safe = app.extensions[
            name
        ].parallel_write_safe = True
    app.parallel = min(MOST_AT_ONCE, os.cpu_count() or 1)


def setup(app: Sphinx) -> dict[str, bool]:
    # The cores are shared out by notebook, so each notebook keeps to one.
    os.environ.setdefault("FWLIB_WORKERS", "1")
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    app.connect("builder-inited", _allow_parallel)
    return {"parallel_read_safe": True, "parallel_write_safe": True}
