# `make` installs and builds mx if that is needed, and takes fish.nex to its consensus tree.
# `make analysis`, `make study`, `make parallel` and `make library` run the other examples.

# The option is here because the make of macOS, 3.81, ignores .SHELLFLAGS.
SHELL := bash -o pipefail
.DELETE_ON_ERROR:
.PHONY: tree analysis study parallel library clean

tree: out/consensus.ndjson
	@mx-plot --quiet --to text $<
	mx-write --to newick $< -o out/consensus.tre

# Outside a checkout, the commands come from the path.
ifneq ($(wildcard ../scripts/build.mjs),)
export PATH := $(CURDIR)/../bin:$(PATH)
BUILT := ../dist/examples.stamp

../node_modules/.package-lock.json: ../package-lock.json
	cd .. && npm ci --include=dev --ignore-scripts

$(BUILT): ../node_modules/.package-lock.json $(shell find ../src -name '*.ts')
	cd .. && npm run build
	@touch $@
endif

out/consensus.ndjson: fish.nex $(BUILT)
	@mkdir -p out
	mx-read $< | mx-search --seed 1 | mx-consensus -o $@.part
	@mv $@.part $@

analysis study: $(BUILT)
	$(MAKE) -C $@

parallel: $(BUILT)
	bash parallel/bootstrap.sh fish.nex parallel/out

library: $(BUILT)
	node library/concavity.mjs fish.nex

clean:
	rm -rf out */out
