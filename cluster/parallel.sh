#!/usr/bin/env bash
# usage: parallel.sh SHARDS RESULTS DIR|FILE... [bench flags]
# Solves the shards with GNU parallel, one thread each, and prints the merged rows.
# Running it again carries on. $PARALLEL takes options such as --jobs and --sshlogin.
set -euo pipefail
shards=$1 results=$2
shift 2
mkdir -p "$results/checkpoints"

seq "$shards" | parallel --quote --workdir . \
	sdlcpsolve bench --threads 1 --shard "{}/$shards" \
	--output "$results/shard-{}.csv" --resume --checkpoint-dir "$results/checkpoints" "$@" >&2
sdlcpsolve bench --merge "$results"/shard-*.csv --format csv
