#!/usr/bin/env bash
# Runs the comparison, and rewrites the tables and charts of docs/benchmarks.md and the README.
#   --quick                     a tenth of the sizes, and no portable build, real program or log
#   --against COMMIT [ARG...]   writes nothing, but races the published rows on that commit's crates
#                               and on today's, and fails if any is slower. The arguments are `compare`'s.
# LISTHEAP_DATA names the folder of real files; without it their rows are left out.
set -euo pipefail
cd "$(dirname "$0")/.."
out=target/comparison
peers=(--features nexus-timer)

# No page shows this table of counts. `.ci/run` uses it to test `compare --against`.
unpublished=(--skip=effort/)

# build NAME RUSTFLAGS [ARGUMENT...]
build() {
    RUSTFLAGS=$2 cargo build --release --locked -p listheap-bench --target-dir "$out/$1" "${@:3}"
}

# measure BUILD [ARGUMENT...]
measure() {
    "$out/$1/release/compare" --shrink $shrink --rounds $rounds "${@:2}" >"$out/$1.jsonl"
    echo "== ${SECONDS}s: the $1 build" >&2
}

# against COMMIT [ARGUMENT...]
against() {
    local old race pinned=() status=0
    old=$out/default/release/compare-$(git rev-parse --verify --short=7 "$1^{commit}")
    build default "" "${peers[@]}" --bin compare
    RUSTFLAGS="" benches/build-at.sh "$1" "$out/default" --release "${peers[@]}"
    # Two cores of a shared machine are seldom equally fast.
    if command -v taskset >/dev/null; then pinned=(taskset -c "$(taskset -cp $$ | sed 's/.*[ ,-]//')"); fi
    race=("${pinned[@]}" "$out/default/release/compare" --against "$old")
    SECONDS=0
    if [ $# -gt 1 ]; then
        "${race[@]}" "${@:2}" || status=$?
    else
        # At full size, the paper's rows would take as long as all others.
        "${race[@]}" --skip paper/ "${unpublished[@]}" >"$out/against.txt" || status=$?
        if [ -n "$("$old" --shrink 10000 --rounds 1 paper/ 2>/dev/null)" ]; then
            echo "The paper's rows, at a tenth of their size:" >>"$out/against.txt"
            "${race[@]}" --shrink 10 paper/ >>"$out/against.txt" || status=$?
        fi
        cat "$out/against.txt"
    fi
    echo "== ${SECONDS}s" >&2
    exit $status
}

case "${1:-}${2:+ COMMIT}" in
"") shrink=1 rounds=5 patterns=1000 ;;
--quick) shrink=10 rounds=3 patterns=100 ;;
"--against COMMIT") against "${@:2}" ;;
*) echo "usage: $0 [--quick | --against COMMIT [FILTER...]]" >&2 && exit 2 ;;
esac

mkdir -p "$out"
rm -f "$out"/*.jsonl "$out"/*patterns.txt
build default "" "${peers[@]}"
build native "-C target-cpu=native" --features quickheap --bin compare
RUSTFLAGS="" cargo build --release --locked -p listheap-patterns --target-dir "$out/default"
if [ $shrink = 1 ]; then
    build portable "--cfg listheap_portable" "${peers[@]}" --bin compare
    benches/programs/run.sh --build
    RUSTFLAGS="" cargo build --release --locked -p listheap-cli --target-dir "$out/default"
fi

SECONDS=0
measure default "${unpublished[@]}"
"$out/default/release/memory" >>"$out/default.jsonl"
measure native --with quickheap ranked/ ord/ items/ window/ u64/
"$out/default/release/patterns" --count $patterns --worst 1 array lazy-ranked list keyed | tee "$out/patterns.txt" >&2
"$out/default/release/sort_patterns" $patterns | tee "$out/sort_patterns.txt" >&2
if [ $shrink = 1 ]; then
    measure portable 'ranked/16 bytes: hold 1k' 'ranked/16 bytes: sort 1M random' 'timers/1M timers, mixed' \
        '`Graph`: random' '`FlatGraph`: New York, `f64`'
    benches/programs/run.sh >>"$out/default.jsonl"
    ONLY='sort|merge|of log|csv|jsonl' benches/logs.sh "$out/default/release/listheap" >>"$out/default.jsonl"
fi
CARGO_TARGET_DIR=$out/default benches/weight.sh >>"$out/default.jsonl"

processor=$(sed -n 's/^model name.*: //p' /proc/cpuinfo 2>/dev/null | sed -n 1p || true)
vectors="no AVX2 detected"
if grep -qsw avx2 /proc/cpuinfo; then vectors="with AVX2"; fi
if grep -qsw avx512f /proc/cpuinfo; then vectors="with AVX2 and AVX-512"; fi
versions=$(cargo tree --locked -p listheap-bench "${peers[@]}" --depth 1 --prefix none |
    grep -E 'heap |sort |queue |timer |tokio-util|pathfinding|itertools' | paste -sd, - | sed 's/ v/ /g; s/,/, /g')
locked() { grep -A1 "^name = \"$1\"" Cargo.lock | sed -n "s/version = \"\(.*\)\"/$1 \1/p"; }
cat >"$out/setup.md" <<END
Measured on ${processor:-$(uname -m)} ($vectors, $(getconf _NPROCESSORS_ONLN) cores, $(uname -s)) with $(rustc --version) and the default release profile, $([ $shrink = 1 ] && echo "at the sizes that the rows state" || echo "at **a tenth** of the sizes that the rows state").
The peers are $versions, $(locked quickheap) and $(locked petgraph).
END
"$out/default/release/report" "$out" .
echo "== ${SECONDS}s: done" >&2
