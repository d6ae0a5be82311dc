"""Execute the notebooks, and store their outputs and the baselines of their figures."""

import argparse
import os
import sys
import tempfile
import time
from pathlib import Path
from typing import Any

import nbformat
import numpy as np
from nbclient import NotebookClient

from fwlib.storage import write_whole
from tests.book import plotted
from tests.book.notebooks import NOTEBOOKS, ROOT, WIDGET_VIEW, short_name

BASELINES = ROOT / "tests" / "book" / "baselines"


class _Client(NotebookClient):
    """Sends what a cell writes to stderr, progress bars above all, to the terminal."""

    def output(self, outs: list[Any], msg: Any, display_id: Any, cell_index: int) -> Any:
        if msg["msg_type"] == "stream" and msg["content"]["name"] == "stderr":
            print(msg["content"]["text"], end="", file=sys.stderr, flush=True)
            return None
        return super().output(outs, msg, display_id, cell_index)


def refresh(path: Path, baseline: Path, results: bool = False) -> None:
    """Execute one notebook in place. With ``results`` it also stores its tables and claims."""
    notebook = nbformat.read(path, as_version=4)
    with tempfile.TemporaryDirectory() as folder:
        environment = os.environ | plotted.kernel_environment(Path(folder))
        environment["FWLIB_RESULTS"] = "write" if results else "check"
        _Client(
            notebook,
            timeout=None if results else 60,
            record_timing=False,
            store_widget_state=False,
            coalesce_streams=True,
            extra_arguments=["--log-level=ERROR"],
            resources={"metadata": {"path": str(path.parent)}},
        ).execute(env=environment)
        figures = plotted.load(Path(folder))
    for cell in notebook.cells:
        for output in cell.get("outputs", []):
            # A live widget dies with its kernel. Without it, a reader sees the HTML face.
            output.get("data", {}).pop(WIDGET_VIEW, None)
    notebook.metadata.language_info.pop("version", None)
    write_whole(path, nbformat.writes(notebook) + "\n")
    if not figures:
        baseline.unlink(missing_ok=True)
    elif plotted.differences(figures, plotted.load(baseline)):
        np.savez_compressed(baseline, **figures)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("only", nargs="*", help="parts of notebook names, such as resilience-loops")
    parser.add_argument("--results", action="store_true", help="also store tables and claims")
    options = parser.parse_args()
    chosen = [n for n in NOTEBOOKS if any(part in short_name(n) for part in options.only or [""])]
    if not chosen:
        parser.error(f"no such notebook; there are {', '.join(map(short_name, NOTEBOOKS))}")
    for path in chosen:
        start = time.perf_counter()
        refresh(path, BASELINES / f"{short_name(path)}.npz", options.results)
        print(f"{short_name(path)}: {time.perf_counter() - start:.0f} s", flush=True)


if __name__ == "__main__":
    main()
