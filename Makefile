# Needs only make and Python 3.11 or later: each target creates the virtual environment that it runs in.
PYTHON ?= $(shell for python in python3 python3.13 python3.12 python3.11; do \
	$$python -c 'import sys; sys.exit(sys.version_info < (3, 11))' 2>/dev/null && echo $$python && break; done)

.PHONY: help demo lab test test-all test-install notebook export readme format docs bench calibration clean

help: ## list the targets
	@awk -F ':.*## ' '/^[a-z-]+:.*## / { printf "make %-13s %s\n", $$1, $$2 }' Makefile

demo: .venv-demo/installed ## simulate a line above Nyquist and find it
	@.venv-demo/bin/uldm-nyquist demo

lab: .venv-lab/installed ## open the tour in JupyterLab; FLAGS=--no-browser and the like are passed on
	@PATH="$(CURDIR)/.venv-lab/bin:$$PATH" .venv-lab/bin/jupyter-lab --ServerApp.root_dir=. \
		--LabApp.default_url=/lab/tree/nbs/guides/tour.ipynb $(FLAGS)

test: .venv/installed ## run the notebooks, ruff, mypy and the export check; ONLY=text picks checks by name
	@.venv/bin/python .ci/check.py $(ONLY)

test-all: .venv/installed ## the same, with the cells marked slow
	@.venv/bin/python .ci/check.py --slow $(ONLY)

test-install: .venv/installed ## install a wheel and the git repository elsewhere, and run the command there
	@.venv/bin/python .ci/check_install.py

notebook: .venv/installed ## NB=nbs/name.ipynb: export, run that notebook and save its cleaned outputs
	$(if $(NB),,$(error Name the notebook, as in: make notebook NB=nbs/index.ipynb))
	@.venv/bin/python .ci/export.py
	@.venv/bin/python .ci/run_notebook.py --slow --save $(NB)
	@.venv/bin/nbdev-clean --fname $(NB)
	@.venv/bin/python .ci/export.py

export: .venv/installed ## write the package from the notebooks
	@.venv/bin/python .ci/export.py

# Without Quarto on its path, nbdev would ask for root to install it.
WITH_QUARTO = quarto=$$(PYTHON=$(PYTHON) bash .ci/install-quarto) && PATH="$(CURDIR)/.venv/bin:$$quarto:$$PATH"

readme: .venv/installed ## write the README from nbs/index.ipynb; installs Quarto if it is missing
	@$(WITH_QUARTO) nbdev-readme

format: .venv/installed ## format the notebooks and scripts, then export
	@.venv/bin/ruff check --quiet --fix-only
	@.venv/bin/ruff format
	@.venv/bin/python .ci/export.py

# With more workers, Quarto reads the whole project again for each page, which nearly doubles the work.
docs: .venv/installed ## render the site into _docs/ and check its links; installs Quarto if it is missing
	@rm -rf _proc
	@$(WITH_QUARTO) nbdev-docs --n-workers 1
	@.venv/bin/python .ci/docs.py

bench: .venv/installed ## time the package beside its peers (about 20 minutes)
	@.venv/bin/python -m pip install -qq --disable-pip-version-check nifty-ls
	@.venv/bin/python benchmarks/run.py

calibration: .venv/installed ## measure the calibration table again (several hours on two cores; needs ULDM_NYQUIST_DATA)
	@OPENBLAS_NUM_THREADS=1 .venv/bin/python benchmarks/calibration.py

clean: ## remove the environments, the site and the caches
	rm -rf .venv .venv-demo .venv-lab _docs _proc build dist *.egg-info .mypy_cache .ruff_cache .import_linter_cache

.venv/installed: EXTRAS = [dev]
.venv-lab/installed: EXTRAS = [lab]
.venv/installed .venv-demo/installed .venv-lab/installed: settings.ini pyproject.toml setup.py
	$(if $(PYTHON),,$(error Python 3.11 or later was not found. Name it, as in: make demo PYTHON=/path/to/python))
	@echo "Installing into $(@D). The first time takes a minute or two."
	@$(PYTHON) -m venv $(@D)
	@$(@D)/bin/python -m pip install -qq --disable-pip-version-check --editable ".$(EXTRAS)"
	@touch $@
