PYTHON ?= python3
BIN := .venv/bin
READY := .venv/.installed

.PHONY: book test lab data results refresh bench wheel clean

book: $(READY)  ## Execute every notebook and build _build/html
	$(BIN)/jupyter-book build . --all -W -n --keep-going

test: $(READY)  ## Lint, types, unit tests, notebooks, figures and the browser; never downloads data
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/pytest -n 2 --dist loadfile

lab: $(READY)  ## Open the notebooks in JupyterLab
	$(BIN)/jupyter-lab chapters

data: $(READY)  ## Fetch and check the public data
	$(BIN)/python -m fwlib.datasets

results: data  ## Recompute every stored table in full, then outputs and baselines; resumes if interrupted
	$(BIN)/python -m tests.book.refresh --results $(ONLY)

refresh: $(READY)  ## Store fresh notebook outputs and figure baselines
	$(BIN)/python -m tests.book.refresh $(ONLY)

bench: data  ## Time fwlib beside its peers
	$(BIN)/python -m pip install --quiet -c requirements.txt hopsy==1.7.0
	$(BIN)/python -m tests.benchmarks $(ONLY)

wheel: $(READY)  ## Build dist/*.whl and try it in a clean environment; BOOK=1 builds the book from it too
	$(BIN)/python -m tests.installing $(if $(BOOK),--book)

clean:
	rm -rf _build dist

$(READY): requirements.txt pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet -r requirements.txt
	$(BIN)/python -m pip install --quiet --no-deps --no-build-isolation -e .
	touch $@
