#!/usr/bin/env bash
#SBATCH --job-name=mx-boot
#SBATCH --cpus-per-task=2
#SBATCH --time=1:00:00
#SBATCH --output=shard-%a.log
set -euo pipefail

shard=shard-$SLURM_ARRAY_TASK_ID-of-$SHARDS
mx-boot bremer.ndjson --replicates "$REPLICATES" --seed "$SEED" --shard auto \
  --checkpoint "$shard.checkpoint" -o "$shard.ndjson"
