"""Imports in fwlib point one way only."""

import ast
from pathlib import Path

import pytest

import fwlib

LAYERS = [
    {"errors", "arrays", "storage", "sources"},
    {"web", "fluxes", "balance"},
    {"readers", "datasets", "models"},
    {"community"},
    {
        "spectrum",
        "loops",
        "feedback",
        "complexity",
        "nulls",
        "stats",
        "regression",
        "factorial",
        "diagonal",
        "recovery",
        "pulse",
        "indicators",
        "inverse",
        "mixing",
        "uncertainty",
        "prediction",
    },
    {"ensemble", "checkpoint", "results", "claims", "sweeps"},
    {"plots", "tables", "widgets", "reporting", "upload", "cli", "__main__", "book"},
]
LAYER = {name: number for number, names in enumerate(LAYERS) for name in names}
PACKAGE = Path(fwlib.__file__).parent
MODULES = [path.relative_to(PACKAGE) for path in sorted(PACKAGE.rglob("*.py"))]


@pytest.mark.parametrize("module", [m for m in MODULES if m != Path("__init__.py")], ids=str)
def test_a_module_imports_nothing_from_a_later_layer(module):
    imported = set()
    for node in ast.walk(ast.parse((PACKAGE / module).read_text("utf-8"))):
        if isinstance(node, ast.Import | ast.ImportFrom):
            prefix = f"{node.module}." if isinstance(node, ast.ImportFrom) else ""
            imported |= {prefix + alias.name for alias in node.names}
    used = {name.split(".")[1] for name in imported if name.startswith("fwlib.")}
    assert not {name for name in used if LAYER[name] > LAYER[Path(module.parts[0]).stem]}
