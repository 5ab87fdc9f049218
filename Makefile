# A suite's target takes the generator's options in OPTIONS, and the suite's own in ARGS:
#     make crush OPTIONS='--seed 1 --exponent 3' ARGS='--tests 1,5-9'

PREFIX ?= $(or $(CARGO_HOME),$(HOME)/.cargo)
BIN := $(or $(CARGO_TARGET_DIR),target)/release
RELEASE := cargo build --release --locked
# TESTU01=no installs without TestU01, whose fetched copy is for non-commercial use only.
PROGRAMS := rsarng rsarng-check rsarng-paper-tests $(if $(filter no,$(TESTU01)),,rsarng-testu01)
FEATURES := --all-features

.PHONY: build toolchain install uninstall test test-quick test-rust lint bench evidence
.PHONY: smallcrush crush bigcrush dieharder dieharder-quick nist practrand paper

build: toolchain
	$(RELEASE)

toolchain:
	@scripts/need.sh cargo cc

install uninstall: export PREFIX := $(PREFIX)
install: toolchain
ifneq ($(filter rsarng-testu01,$(PROGRAMS)),)
	@[ -n "$$TESTU01_DIR" ] || printf '%s\n' \
		'Unless TestU01 is installed here, this fetches and builds a copy of it that is licensed for' \
		'non-commercial use only. To install without it, stop now and run: make install TESTU01=no'
endif
	$(RELEASE) $(PROGRAMS:%=-p %)
	@scripts/install.sh add "$(BIN)" $(PROGRAMS)

uninstall: uninstall-lib
	@scripts/install.sh remove

test:
	scripts/skips.sh $(MAKE) test-rust test-unoptimised test-bindings test-manual test-install test-systems

# These build every program, which the tests need not then do again.
test-quick test-rust: export RSARNG_BUILT := 1

# The tests of the judge, the harness, the forms, the runner and the generator that take only moments.
test-quick: toolchain
	cargo test --workspace $(FEATURES) --locked --lib --bins --examples \
		$(foreach name,check harness judge contract forms library,--test $(name)) -- --quiet --skip slow_ --skip real::

test-rust: toolchain
	@scripts/need.sh dieharder mpirun ps=procps
	cargo test --workspace $(FEATURES) --locked

lint: toolchain lint-bindings
	@scripts/need.sh shellcheck
	cargo fmt --all --check
	cargo clippy --workspace --all-targets $(FEATURES) --locked -- -D warnings
	cargo clippy -p rsarng --no-default-features --locked -- -D warnings
	RUSTDOCFLAGS='-D warnings' cargo doc --workspace $(FEATURES) --no-deps --document-private-items --locked
	git grep -lE '^(#!.*sh$$|# shellcheck shell)' -- ':!*.rs' | xargs shellcheck -x
	$(BINDINGS_PYTHON) -m ruff check --no-cache --config bindings/ruff.toml scripts tests/api tests/manual
	$(BINDINGS_PYTHON) -m ruff format --no-cache --config bindings/ruff.toml --check tests/api tests/manual
	$(BINDINGS_PYTHON) -m mypy --strict --cache-dir "$(BINDINGS_TARGET)/mypy" scripts tests/api tests/manual

bench: toolchain
	cargo bench --locked -p rsarng --bench speed
	cargo bench --locked -p rsarng-paper-tests -p rsarng-forms -p rsarng-check --bench '*'
	cargo bench --locked -p rsarng-nist --bench '*'
	$(MAKE) bench-bindings

evidence: toolchain
	@scripts/need.sh dieharder
	$(RELEASE) --workspace
	$(RELEASE) -p rsarng-evidence --examples --target-dir target
	"$(BIN)/rsarng-evidence" $(RUNS)

smallcrush crush bigcrush: toolchain
	$(RELEASE) -p rsarng-testu01
	"$(BIN)/rsarng-testu01" $@ $(ARGS) $(OPTIONS)

dieharder dieharder-quick: build
	@scripts/need.sh dieharder
	scripts/dieharder.sh $(if $(findstring quick,$@),--quick) $(ARGS) -- $(OPTIONS)

nist: build
	scripts/nist-sts.sh $(ARGS) -- $(OPTIONS)

practrand: build
	scripts/practrand.sh $(ARGS) -- $(OPTIONS)

paper: toolchain
	$(RELEASE) -p rsarng -p rsarng-paper-tests
	"$(BIN)/rsarng" stream $(OPTIONS) | "$(BIN)/rsarng-paper-tests" $(ARGS)

include $(wildcard */*.mk)
