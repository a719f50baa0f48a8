#!/usr/bin/env bash
# Times the normaliser beside a GHC baseline, as whole processes in turn. Needs `ghc` and GNU `time`.
set -euo pipefail
cd "$(dirname "$0")/.."
runs=${1:-7}
scratch=$(mktemp -d)
trap 'rm -r "$scratch"' EXIT

cargo build --release --quiet
ghc -v0 -O2 -with-rtsopts=-A64m -outputdir "$scratch" -o "$scratch/baseline" benches/inputs/Baseline.hs

measure() { command time --append --output "$scratch/$1" --format '%e %M' "${@:2}"; }
median() { cut -d ' ' -f "$2" "$scratch/$1" | sort -n | sed -n "$((runs / 2 + 1))p"; }

for input in benches/inputs/*.lam; do
  rm -f "$scratch/ours" "$scratch/theirs"
  for _ in $(seq "$runs"); do
    [ "$(measure ours target/release/nominal eval --quiet --fuel 0 "$input")" = "$(measure theirs "$scratch/baseline" "$input")" ]
  done
  echo "$(basename "$input") $(median ours 1) $(median theirs 1) $(median ours 2) $(median theirs 2)" |
    awk '{ printf "%-14s %.2f s / %.2f s = %.2f   %d MB / %d MB = %.2f\n", $1, $2, $3, $2 / $3, $4 / 1024, $5 / 1024, $4 / $5 }'
done
