#!/usr/bin/env bash
#SBATCH --job-name=mx-search
#SBATCH --cpus-per-task=2
#SBATCH --time=1:00:00
#SBATCH --output=search.log
set -euo pipefail

# The shards inherit the criterion and gap treatment given here.
mx-search matrix.ndjson --gap inapplicable --seed "$SEED" --checkpoint search.checkpoint -o searched.ndjson
