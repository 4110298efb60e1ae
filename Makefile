# Shortcuts over CMake. Options pass through: make build CMAKE_FLAGS=-DPOLSPHERE_BLAS=system

JOBS ?= $(shell getconf _NPROCESSORS_ONLN)
PYTHON := build/venv/bin/python
MAKEFLAGS += --no-print-directory

.PHONY: build run test test-install lint bench clean help configure-tests tools

build: ## Build the library and the plugin, and put LAMMPS in build/venv
	cmake -S . -B build $(if $(wildcard build/CMakeCache.txt),,-DBUILD_TESTING=OFF) $(CMAKE_FLAGS)
	cmake --build build -j $(JOBS) --target polsphereplugin c_examples

run: build ## Simulate a charged suspension, and leave its trajectory and plot in build/run
	$(PYTHON) examples/suspension/run.py --output build/run

test: configure-tests ## Build and run the tests
	cmake --build build -j $(JOBS)
	ctest --test-dir build -j $(JOBS) --output-on-failure --no-tests=error

test-install: build tools ## Install by each route in a scratch folder, and try the result
	$(PYTHON) -m pytest tests/install $(PYTEST_FLAGS)

lint: tools ## Check format, style and types
	.ci/lint

bench: build ## Measure speed and accuracy, and rewrite docs/performance.md
	$(PYTHON) bench/run.py

clean: ## Remove everything that was built or downloaded
	rm -rf build

help: ## List these targets
	@sed -n 's/^\([a-z-]*\):.*## /\1\t/p' Makefile | expand -t 14

configure-tests:
	cmake -S . -B build -DBUILD_TESTING=ON $(CMAKE_FLAGS)

tools: configure-tests
	$(PYTHON) -m pip install --quiet --disable-pip-version-check -r .ci/requirements.txt
