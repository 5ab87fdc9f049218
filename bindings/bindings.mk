# The libraries for C, C++ and Fortran, and the Python package:
#     make install-lib PREFIX=/usr/local LIBDIR=lib64 DESTDIR=/tmp/stage

.PHONY: install-lib uninstall-lib test-bindings lint-bindings bench-bindings bindings-tools bindings-venv

BINDINGS_TARGET := $(abspath $(BIN)/..)
BINDINGS_VENV := $(BINDINGS_TARGET)/bindings-venv
BINDINGS_PYTHON := "$(BINDINGS_VENV)/bin/python"

# The Python crate has a workspace of its own, but builds in the main one's folder.
test-bindings lint-bindings bench-bindings: export CARGO_TARGET_DIR := $(BINDINGS_TARGET)
test-bindings lint-bindings bench-bindings: export PYTHONDONTWRITEBYTECODE := 1

install-lib uninstall-lib: export PREFIX := $(PREFIX)
install-lib: toolchain
	$(RELEASE) -p rsarng-c
	@bindings/c/install.sh "$(BIN)"

uninstall-lib:
	@bindings/c/uninstall.sh

bindings-venv: toolchain
	@scripts/need.sh python3
	@python3 -c 'import ensurepip' 2>/dev/null || scripts/need.sh ensurepip=python3-venv
	@$(BINDINGS_PYTHON) -m pip --version >/dev/null 2>&1 || python3 -m venv --clear "$(BINDINGS_VENV)"
	$(BINDINGS_PYTHON) -m pip install --quiet --requirement bindings/requirements.txt

bindings-tools: bindings-venv
	@scripts/need.sh c++=g++ gfortran cmake pkg-config git gsl-config=libgsl-dev mpirun
	@mpicc -E -include mpi.h -x c /dev/null >/dev/null 2>&1 || scripts/need.sh mpi.h=libopenmpi-dev
	@test -f "$$(python3 -c 'import sysconfig; print(sysconfig.get_path("include"))')/Python.h" || \
		scripts/need.sh Python.h=python3-dev

# The tests of the C crate's Rust are among the workspace's.
test-bindings: bindings-tools
	$(BINDINGS_PYTHON) -m pip install --quiet --no-deps --force-reinstall ./bindings/python
	$(BINDINGS_PYTHON) -m pytest bindings $(ARGS)

lint-bindings: bindings-venv
	cargo fmt --check --manifest-path bindings/python/Cargo.toml
	cargo clippy --locked --manifest-path bindings/python/Cargo.toml -- -D warnings
	RUSTDOCFLAGS='-D warnings' cargo doc --locked --no-deps --manifest-path bindings/python/Cargo.toml
	$(BINDINGS_PYTHON) -m ruff check --no-cache bindings
	$(BINDINGS_PYTHON) -m ruff format --no-cache --check bindings
	$(BINDINGS_PYTHON) -m mypy --strict --cache-dir "$(BINDINGS_TARGET)/mypy" \
		bindings/python/python/rsarng bindings/python/examples bindings/bench

bench-bindings: bindings-venv
	@scripts/need.sh gsl-config=libgsl-dev
	$(BINDINGS_PYTHON) -m pip install --quiet --no-deps --force-reinstall ./bindings/python
	$(MAKE) install-lib PREFIX="$(BINDINGS_TARGET)/bindings-bench" LIBDIR=lib DESTDIR=
	$(RELEASE) -p rsarng-c --example rust_loops
	$(CC) -O2 -Wall -Wextra -Werror -shared -fPIC bindings/bench/loops.c -o "$(BIN)/examples/libc_loops.so" \
		-I "$(BINDINGS_TARGET)/bindings-bench/include" -L "$(BINDINGS_TARGET)/bindings-bench/lib" \
		-Wl,-rpath,"$(BINDINGS_TARGET)/bindings-bench/lib" -lrsarng $$(gsl-config --cflags --libs)
	$(BINDINGS_PYTHON) bindings/bench/compare.py "$(BIN)/examples"
