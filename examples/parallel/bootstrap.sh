#!/usr/bin/env bash
# Bootstrap shards under GNU parallel, one for each core at a time.
#   REPLICATES=10000 SHARDS=20 bash bootstrap.sh fish.nex out
set -euo pipefail

if [ $# -ne 2 ]; then
  echo "usage: [REPLICATES=N] [SHARDS=N] [SEED=N] bootstrap.sh MATRIX FOLDER" >&2
  exit 2
fi
replicates=${REPLICATES:-1000} shards=${SHARDS:-4} seed=${SEED:-1}

mkdir -p "$2"
mx-read "$1" | mx-search --seed "$seed" -o "$2/searched.ndjson"
cd "$2"

# parallel keeps each job's output in one piece, and mx-consensus takes the shards in any order.
seq "$shards" |
  parallel --quote --halt now,fail=1 \
    mx-boot searched.ndjson --replicates "$replicates" --seed "$seed" --shard "{}/$shards" --threads 1 |
  mx-consensus -o support.ndjson
mx-write support.ndjson --to newick -o support.tre
