#!/usr/bin/env bash
#SBATCH --job-name=mx-bremer
#SBATCH --cpus-per-task=2
#SBATCH --time=1:00:00
#SBATCH --output=bremer.log
set -euo pipefail

mx-bremer searched.ndjson --seed "$SEED" --checkpoint bremer.checkpoint -o bremer.ndjson
