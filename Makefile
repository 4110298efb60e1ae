# Shortcuts over CMake. Options pass through: make build CMAKE_FLAGS=-DPOLSPHERE_BLAS=system

JOBS ?= $(shell getconf _NPROCESSORS_ONLN)
PYTHON := build/venv/bin/python
MAKEFLAGS += --no-print-directory

.PHONY: build run test test-memory test-install test-hoomd test-avx512 test-aarch64 lint lint-workflows bench clean help configure-tests tools

build: ## Build the library and the plugin, and put LAMMPS in build/venv
	cmake -S . -B build $(if $(wildcard build/CMakeCache.txt),,-DBUILD_TESTING=OFF) $(CMAKE_FLAGS)
	cmake --build build -j $(JOBS) --target polsphere polsphereplugin c_examples

run: build ## Simulate a charged suspension, and leave its trajectory and plot in build/run
	$(PYTHON) examples/suspension/run.py --output build/run

test: configure-tests ## Build and run the tests
	cmake --build build -j $(JOBS)
	ctest --test-dir build -j $(JOBS) --output-on-failure --no-tests=error

test-memory: ## Run the plugin's most hazardous tests under valgrind, after make test
	tests/plugin/memcheck

test-install: build tools ## Install by each route in a scratch folder, and try the result
	$(PYTHON) -m pytest tests/install $(PYTEST_FLAGS)

CONDA ?= $(firstword $(foreach name,micromamba mamba conda,$(shell command -v $(name))) conda)
conda-forge = $(CONDA) create --yes --quiet --override-channels --channel conda-forge \
  --prefix $(CURDIR)/build/$1 $2

build/hoomd/bin/python:
	$(call conda-forge,hoomd,'hoomd>=5=cpu*' gsd pytest)

build/actionlint/bin/actionlint:
	$(call conda-forge,actionlint,actionlint)

test-hoomd: build build/hoomd/bin/python ## Test the forces in HOOMD-blue; needs conda or micromamba
	PYTHONPATH=build/python:tests/python build/hoomd/bin/python -m pytest tests/hoomd $(PYTEST_FLAGS)

# The library's tests in a build folder of their own: $(call test-library,FOLDER,CMAKE OPTIONS)
define test-library
	cmake -S . -B $1 -DPOLSPHERE_PLUGIN=OFF -DPOLSPHERE_UNROLL=OFF $2 $(CMAKE_FLAGS)
	cmake --build $1 -j $(JOBS)
	ctest --test-dir $1 -j $(JOBS) --output-on-failure --no-tests=error
endef

test-avx512: ## Test the AVX-512 kernels on any processor; needs SIMDe
	$(call test-library,build/avx512,-DPOLSPHERE_EMULATE_AVX512=ON)

test-aarch64: ## Test the portable kernels on an emulated ARM; needs a cross compiler and qemu-user
	$(call test-library,build/aarch64,-DPOLSPHERE_BLAS=wheel \
	  -DCMAKE_TOOLCHAIN_FILE=$(CURDIR)/cmake/aarch64-qemu.cmake)

lint: tools ## Check format, style and types
	.ci/lint

lint-workflows: build/actionlint/bin/actionlint ## Check the hosted workflows; needs conda too
	$<

bench: build ## Measure speed and accuracy, and rewrite docs/performance.md
	$(PYTHON) bench/run.py

clean: ## Remove everything that was built or downloaded
	rm -rf build

help: ## List these targets
	@sed -n 's/^\([a-z0-9-]*\):.*## /\1\t/p' Makefile | expand -t 16

configure-tests:
	cmake -S . -B build -DBUILD_TESTING=ON $(CMAKE_FLAGS)

tools: configure-tests
	$(PYTHON) -m pip install --quiet --disable-pip-version-check -r .ci/requirements.txt
