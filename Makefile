BIN := $(or $(CARGO_TARGET_DIR),target)/release

.PHONY: build test lint bench

build:
	@scripts/need.sh cargo cc
	cargo build --release --locked

test:
	@scripts/need.sh cargo cc dieharder mpirun
	cargo test --workspace --locked

lint:
	@scripts/need.sh cargo cc shellcheck
	cargo fmt --all --check
	cargo clippy --workspace --all-targets --locked -- -D warnings
	cargo clippy --no-default-features --locked -- -D warnings
	shellcheck -x .ci/run scripts/*.sh

bench:
	@scripts/need.sh cargo cc
	cargo bench --locked --bench speed
