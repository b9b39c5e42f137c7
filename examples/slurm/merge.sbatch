#!/usr/bin/env bash
#SBATCH --job-name=mx-consensus
#SBATCH --time=0:10:00
#SBATCH --output=merge.log
set -euo pipefail

mx-consensus shard-*-of-"$SHARDS".ndjson -o support.ndjson
mx-write support.ndjson --to newick -o support.tre
