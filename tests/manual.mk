# What a new user meets: the commands in the pages, the installation, and the oldest Rust.
#     make test-manual ARGS='-k README'

.PHONY: test-manual test-install test-oldest

MANUAL_TESTS = PYTHONDONTWRITEBYTECODE=1 $(BINDINGS_PYTHON) -m pytest -q -s -p no:cacheprovider \
	-o tmp_path_retention_policy=failed

# With the features of `make test-rust`, and the examples, little is compiled twice.
test-manual: bindings-tools
	@scripts/need.sh dieharder
	cargo build --workspace --lib --bins --examples $(FEATURES) --locked
	$(MANUAL_TESTS) tests/manual/test_pages.py $(ARGS)

test-install: bindings-venv
	@scripts/need.sh dieharder git
	$(MANUAL_TESTS) tests/manual/test_install.py $(ARGS)

OLDEST_RUST := $(shell sed -n 's/^rust-version = "\(.*\)"/\1/p' Cargo.toml)

# TOOLCHAIN is a folder with bin/cargo and bin/rustc. Without it, rustup must have that version.
test-oldest: export CARGO_TARGET_DIR := $(dir $(BIN))oldest
test-oldest:
	@scripts/need.sh cc
	@toolchain="$(TOOLCHAIN)"; \
	[ -n "$$toolchain" ] || toolchain=$$(rustup run $(OLDEST_RUST) rustc --print sysroot) || exit; \
	PATH="$$toolchain/bin:$$PATH"; \
	rustc --version | grep -F 'rustc $(OLDEST_RUST).' || \
		{ echo "$$toolchain does not hold Rust $(OLDEST_RUST)" >&2; exit 2; }; \
	cargo check --workspace $(FEATURES) --locked && \
	cargo check --manifest-path bindings/python/Cargo.toml --locked
