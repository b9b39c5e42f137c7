# Do implied weights come nearer the true tree than equal weights, when rates vary among characters?
# Try: make -j4 REPLICATES=500 CONCAVITIES="3 6 12". The mx commands must be on the path.

TIPS = 30
CHARACTERS = 100
GAMMA_SHAPE = 0.5
REPLICATES = 50
CONCAVITIES = 3 10
SEED = 1

# The option is here because the make of macOS, 3.81, ignores .SHELLFLAGS.
SHELL := bash -o pipefail
.DELETE_ON_ERROR:
.PHONY: all clean always

TABLES := out/equal.csv $(CONCAVITIES:%=out/implied-%.csv)
SIMULATION := --tips $(TIPS) --characters $(CHARACTERS) --rates gamma --gamma-shape $(GAMMA_SHAPE) \
  --variable --no-ancestors --replicates $(REPLICATES) --seed $(SEED)

all: out/distances.csv out/summary.csv
	@cat out/summary.csv

# Each is rewritten only when its text changes, so a new setting remakes just what depends on it.
out/simulation.settings: SETTINGS = $(SIMULATION)
out/tables.settings: SETTINGS = $(TABLES)
out/%.settings: always
	@mkdir -p out
	@echo '$(SETTINGS)' | cmp -s - $@ || echo '$(SETTINGS)' > $@

out/simulated.ndjson: out/simulation.settings
	mx-sim $(SIMULATION) -o $@

# The Robinson-Foulds distance from each dataset's strict consensus to its true tree.
# An interrupted mx-search passes on what it has, so the table gets its real name only on success.
define measure
mx-search $< $(1) --seed $(SEED) --threads 1 --quiet | mx-consensus --quiet | mx-dist --by tree --quiet \
  | mx-write --to csv --dataset-column --quiet -o $@.part
mv $@.part $@
endef

out/equal.csv: out/simulated.ndjson
	$(call measure,--criterion equal)

out/implied-%.csv: out/simulated.ndjson
	$(call measure,--criterion implied --concavity $*)

out/distances.csv: $(TABLES) out/tables.settings
	awk -F, -v OFS=, 'BEGIN { print "weights,dataset,distance" } \
	  FNR == 1 { weights = FILENAME; gsub(/^out\/|\.csv$$/, "", weights); next } \
	  { print weights, $$1, $$3 }' $(TABLES) > $@.part
	mv $@.part $@

out/summary.csv: out/distances.csv summarise.awk
	awk -f summarise.awk $< > $@.part
	mv $@.part $@

clean:
	rm -rf out
