# A search with Bremer and bootstrap support, in shards: make -j4 MATRIX=mine.nex REPLICATES=5000
# Stop it at any moment, and the same command goes on from there. The mx commands must be on the path.

MATRIX = ../fish.nex
SEARCH_OPTIONS = --gap inapplicable
SEED = 1
REPLICATES = 1000
SHARDS = 4
OUT = out

SHELL := bash -o pipefail
.DELETE_ON_ERROR:
.PHONY: all clean always

SHARD_FILES := $(foreach shard,$(shell seq $(SHARDS)),$(OUT)/shard-$(shard).ndjson)

all: $(OUT)/support.tre $(OUT)/support.svg $(OUT)/groups.csv

# Each is rewritten only when its text changes, so a new setting remakes just what depends on it.
$(OUT)/search.settings: export SETTINGS = $(MATRIX) $(SEARCH_OPTIONS) $(SEED)
$(OUT)/boot.settings: export SETTINGS = $(REPLICATES) $(SHARDS)
$(OUT)/%.settings: always
	@mkdir -p $(OUT)
	@echo "$$SETTINGS" | cmp -s - $@ || echo "$$SETTINGS" > $@

# An interrupted mx-search or mx-bremer writes its best so far, perhaps after make has tidied up.
# So the file gets its real name only on success.
$(OUT)/searched.ndjson: $(MATRIX) $(OUT)/search.settings
	mx-read $< | mx-search $(SEARCH_OPTIONS) --seed $(SEED) -o $@.part
	mv $@.part $@

$(OUT)/bremer.ndjson: $(OUT)/searched.ndjson
	mx-bremer $< --seed $(SEED) -o $@.part
	mv $@.part $@

# mx-boot refuses the checkpoints of other data or options, so they go when either changes.
$(OUT)/checkpoints.stamp: $(OUT)/bremer.ndjson $(OUT)/boot.settings
	rm -f $(OUT)/shard-*.checkpoint
	touch $@

# make -j supplies the parallelism, so each shard takes one thread.
$(SHARD_FILES): $(OUT)/shard-%.ndjson: $(OUT)/bremer.ndjson $(OUT)/checkpoints.stamp
	mx-boot $< --replicates $(REPLICATES) --seed $(SEED) --shard $*/$(SHARDS) --threads 1 \
	  --checkpoint $(OUT)/shard-$*.checkpoint -o $@

$(OUT)/support.ndjson: $(SHARD_FILES)
	mx-consensus $^ -o $@

$(OUT)/support.tre: $(OUT)/support.ndjson
	mx-write $< --to newick -o $@

$(OUT)/support.svg: $(OUT)/support.ndjson
	mx-plot $< --min-support 50 -o $@

$(OUT)/groups.csv: $(OUT)/support.ndjson
	mx-write $< --what groups -o $@

clean:
	rm -rf out
