#!/usr/bin/env bash
# Runs the comparison, and rewrites the tables and charts of docs/benchmarks.md and the README.
# With --quick, sizes are a tenth and there is no portable build and no real program.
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

# build NAME RUSTFLAGS [ARGUMENT...]
build() {
    RUSTFLAGS=$2 cargo build --release --locked -p listheap-bench --target-dir "$out/$1" "${@:3}"
}

# measure BUILD [ARGUMENT...]
measure() {
    "$out/$1/release/compare" --shrink $shrink --rounds $rounds "${@:2}" >"$out/$1.jsonl"
    echo "== ${SECONDS}s: the $1 build" >&2
}

build default ""
build native "-C target-cpu=native" --features quickheap --bin compare
if [ $shrink = 1 ]; then
    build portable "--cfg listheap_portable" --bin compare
    benches/programs/run.sh --build
fi

SECONDS=0
measure default
"$out/default/release/memory" >>"$out/default.jsonl"
measure native --with quickheap ranked/ ord/ items/ window/ u64/
if [ $shrink = 1 ]; then
    measure portable 'ranked/16 bytes: hold 1k' 'ranked/16 bytes: sort 1M random' 'timers/1M timers, mixed' \
        '`Graph`: random' '`FlatGraph`: New York, `f64`'
    benches/programs/run.sh >>"$out/default.jsonl"
fi
CARGO_TARGET_DIR=$out/default benches/weight.sh >>"$out/default.jsonl"

processor=$(sed -n 's/^model name.*: //p' /proc/cpuinfo 2>/dev/null | sed -n 1p || true)
vectors="no AVX2 detected"
if grep -qsw avx2 /proc/cpuinfo; then vectors="with AVX2"; fi
peers=$(cargo tree --locked -p listheap-bench --depth 1 --prefix none |
    grep -E 'heap |queue |timer |pathfinding|itertools' | paste -sd, - | sed 's/ v/ /g; s/,/, /g')
locked() { grep -A1 "^name = \"$1\"" Cargo.lock | sed -n "s/version = \"\(.*\)\"/$1 \1/p"; }
cat >"$out/setup.md" <<END
Measured on ${processor:-$(uname -m)} ($vectors, $(getconf _NPROCESSORS_ONLN) cores, $(uname -s)) with $(rustc --version) and the default release profile, $([ $shrink = 1 ] && echo "at the sizes that the rows state" || echo "at **a tenth** of the sizes that the rows state").
The peers are $peers, $(locked quickheap) and $(locked petgraph).
END
"$out/default/release/report" "$out" .
