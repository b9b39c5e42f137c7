#!/usr/bin/env bash
# Submits a search, Bremer support, an array of bootstrap shards and a merge, each waiting for the one before.
# Prints the id of the merge job. The same command, run again, goes on from the shards' checkpoints.
#   REPLICATES=10000 SHARDS=20 bash submit.sh fish.nex out --partition=short
set -euo pipefail

if [ $# -lt 2 ]; then
  echo "usage: [REPLICATES=N] [SHARDS=N] [SEED=N] submit.sh MATRIX FOLDER [SBATCH_OPTION...]" >&2
  exit 2
fi
matrix=$1 folder=$2
shift 2
export REPLICATES=${REPLICATES:-1000} SHARDS=${SHARDS:-10} SEED=${SEED:-1}
scripts=$(cd "$(dirname "$0")" && pwd)

# A fault in the file shows now, and not after a wait in the queue.
mkdir -p "$folder"
mx-read "$matrix" -o "$folder/matrix.ndjson"
cd "$folder"

submit() {
  # On a federated cluster the id is followed by ";name".
  sbatch --parsable --export=ALL --kill-on-invalid-dep=yes "$@" | cut -d';' -f1
}
search=$(submit "$@" "$scripts/search.sbatch")
bremer=$(submit "$@" --dependency="afterok:$search" "$scripts/bremer.sbatch")
array=$(submit "$@" --dependency="afterok:$bremer" --array="1-$SHARDS" "$scripts/boot.sbatch")
submit "$@" --dependency="afterok:$array" "$scripts/merge.sbatch"
