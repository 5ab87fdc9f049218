# The studies of the judge and of the fast engine. Both resume, and use all cores unless ARGS=-j1:
#     make judge SUITES='nist alphabit'
#     make compare-fast RUNS='scalar-crush default-bigcrush'

.PHONY: judge compare-fast

judge: toolchain
	$(RELEASE) --workspace --bins --example generators
	"$(BIN)/rsarng-evidence" judge $(ARGS) $(SUITES)

compare-fast: toolchain
	$(RELEASE) -p rsarng-evidence -p rsarng-testu01
	"$(BIN)/rsarng-evidence" compare $(ARGS) $(RUNS)
