"""The command ``fwlib``, from the start of Python to the written page."""

import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

import numpy as np

import fwlib
from fwlib.datasets.files import fetch_named
from tests.benchmarks.timing import Measure

# A child's peak counts the process that started it, so it reads its own from Linux.
_MEASURED = """
import atexit, re, sys
from fwlib.cli import main
atexit.register(lambda: print(re.search(r"VmHWM:\\s+(\\d+)", open("/proc/self/status").read())[1]))
sys.exit(main())
"""


def command(*arguments: str | Path, status: int = 0, **environment: str) -> tuple[float, str]:
    """Return the seconds that a command takes, and those with its peak memory as text."""
    start = time.perf_counter()
    run = subprocess.run(
        [sys.executable, "-c", _MEASURED, *arguments],
        env=os.environ | environment,
        capture_output=True,
        text=True,
    )
    seconds = time.perf_counter() - start
    assert run.returncode == status, run.stderr
    lacking = " ".join(run.stdout.split()).count("Not available")
    absent = f"; parts not available: {lacking}" * bool(lacking)
    return seconds, f"{seconds:.2f} s, {int(run.stdout.split()[-1]) / 1024:,.0f} MB{absent}"


def constructed(size: int, prey_each: int) -> fwlib.FoodWeb:
    """Return a balanced web with one pool, in which each consumer eats some groups below it."""
    rng, links = np.random.default_rng(size), np.zeros((size, size))
    for consumer in range(size // 10, size):
        prey = rng.choice(consumer, min(prey_each, consumer), replace=False)
        links[prey, consumer] = rng.lognormal(0, 1, len(prey))
    return fwlib.web_from_losses(
        [f"Group {k}" for k in range(size)],
        np.geomspace(100, 0.01, size),
        links,
        rng.lognormal(0, 0.5, size),
        0.25,
        living=np.arange(size) > 0,
        unassimilated=0.2,
        constructed=True,
    )


def run() -> Iterator[Measure]:
    seconds, text = min(command("--help") for _ in range(3))
    yield Measure("fwlib --help", text, "0.5 s", seconds < 0.5)
    with tempfile.TemporaryDirectory() as name:
        folder, tampa = Path(name), fetch_named("ewemdb", "Tampa_Bay.EwEmdb")
        page, compiled = ("-o", folder / "report.html"), {"NUMBA_CACHE_DIR": name}
        _, text = command("report", tampa, *page, **compiled)
        yield Measure("The first report after installing, which compiles: Tampa Bay", text)
        seconds, text = command("report", tampa, *page, **compiled)
        yield Measure("Tampa Bay, 52 groups, from its EwE database", text, "15 s", seconds < 15)
        for what, web, most in [
            ("Florida Bay, 125 groups", fwlib.datasets.seagrass("florida_bay_wet"), 60),
            ("Constructed, 125 groups and 2,200 links", constructed(125, 20), 60),
            ("Constructed, 500 groups and 9,000 links", constructed(500, 20), None),
            ("Constructed, 2,000 groups and 36,000 links", constructed(2000, 20), None),
        ]:
            fwlib.write(web, folder / "web.csv")
            seconds, text = command("report", folder / "web.csv", *page, **compiled)
            yield Measure(what, text, *([f"{most} s", seconds < most] if most else []))
        (folder / "web.csv").write_text("0,0\n" * 45_000_000)
        yield Measure("Refuse 180 MB of cells", command("report", folder / "web.csv", status=1)[1])
