#!/usr/bin/env bash
# Runs the comparison, and rewrites the tables and charts of docs/benchmarks.md and the README.
# With --quick, sizes are a tenth and there is no portable build.
# LISTHEAP_DATA names the folder of real files; without it their rows are left out.
set -euo pipefail
cd "$(dirname "$0")/.."

case "${1:-}" in
"") shrink=1 rounds=5 ;;
--quick) shrink=10 rounds=3 ;;
*) echo "usage: $0 [--quick]" >&2 && exit 2 ;;
esac

out=target/comparison
rm -f "$out"/*.jsonl
mkdir -p "$out"

# measure BUILD RUSTFLAGS FEATURES [FILTER...]
measure() {
    RUSTFLAGS=$2 cargo build --release --locked -p listheap-bench --features "$3" --target-dir "$out/$1"
    "$out/$1/release/compare" --shrink $shrink --rounds $rounds "${@:4}" >"$out/$1.jsonl"
}

measure default "" ""
"$out/default/release/memory" >>"$out/default.jsonl"
measure native "-C target-cpu=native" quickheap array/ 'u32)'
if [ $shrink = 1 ]; then
    measure portable "--cfg listheap_portable" "" array/ dijkstra/
fi

processor=$(sed -n 's/^model name.*: //p' /proc/cpuinfo 2>/dev/null | sed -n 1p || true)
has() { grep -qsw "$1" /proc/cpuinfo; }
vectors="no vectors detected"
if has avx2; then vectors="AVX2 but no AVX-512"; fi
if has avx512_vbmi2; then vectors="AVX-512"; fi
peers=$(cargo tree --locked -p listheap-bench --depth 1 --prefix none |
    grep -E 'heap |queue |pathfinding|itertools' | paste -sd, - | sed 's/ v/ /g; s/,/, /g')
locked() { grep -A1 "^name = \"$1\"" Cargo.lock | sed -n "s/version = \"\(.*\)\"/$1 \1/p"; }
cat >"$out/setup.md" <<END
| | |
|---|---|
| machine | ${processor:-$(uname -m)}, $vectors, $(getconf _NPROCESSORS_ONLN) cores, $(uname -s) |
| compiler | $(rustc --version), the default release profile |
| peers | $peers, $(locked quickheap), $(locked petgraph) |
| sizes | $([ $shrink = 1 ] && echo "as each row says" || echo "**a tenth** of what each row says") |
| rounds | at least $rounds; fewer once a row has taken 45 s |
END
"$out/default/release/report" "$out" .
