#!/usr/bin/env bash
# Writes the archives in this folder with the real programs. The tests know their contents.
set -euo pipefail
cd "$(dirname "$0")"
scratch=$(mktemp -d)
trap 'rm -r "$scratch"' EXIT

# Small windows keep the tests quick.
seq 100 | gzip -n >count.gz
seq 100 | bzip2 -1 >count.bz2
seq 100 | xz --lzma2=dict=4KiB --block-size=100 >count.xz
seq 100 | zstd --zstd=wlog=10 >count.zst
seq 100 | zstd --zstd=wlog=10 --no-check >unchecked.zst
seq 100 | zstd --long >long.zst
seq 100 | pzstd -q >parallel.zst
head -c 400000 /dev/zero | tr '\0' x | zstd >repeated.zst
# Eight padded streams, whose trailers lie at each of the eight offsets in a byte.
for n in 1 3 5 6 9 10 21 34; do seq $n | bzip2 && printf '\0'; done >offsets.bz2

seq 100 | xz --delta --lzma2 >delta.xz
seq 100 | xz --x86 --lzma2 >x86.xz
seq 100 | zstd --long=28 >window.zst
seq 10000 | split -l 100 - "$scratch/sample"
zstd -q --train "$scratch"/sample* --maxdict 1000 -o "$scratch/dictionary"
seq 100 | zstd -D "$scratch/dictionary" >dictionary.zst
