# The fast engine: BigCrush on every core, and the benchmark against TestU01.
#     make bigcrush-fast OPTIONS='--seed 1' OUT=seed-1
#     make bench-fast ARGS='full crush'

.PHONY: bigcrush-fast bench-fast

bigcrush-fast: OUT = bigcrush-results
bigcrush-fast: toolchain
	$(RELEASE) -p rsarng-check -p rsarng-testu01
	"$(BIN)/rsarng-check" bigcrush --fast --out "$(OUT)" $(ARGS) $(OPTIONS)

bench-fast: toolchain
	cargo bench --locked -p rsarng-testu01 --bench fast -- $(ARGS)
