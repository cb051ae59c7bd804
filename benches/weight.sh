#!/usr/bin/env bash
# Prints what one instantiation of a heap weighs, as `compare` prints its rows: the struct's size,
# and the code and release compile time that push, pop and drop add to a crate. Needs binutils.
set -euo pipefail
shopt -s inherit_errexit
export LC_ALL=C
cd "$(dirname "$0")/.."
target=${CARGO_TARGET_DIR:-target}
cargo build -q --release --locked -p listheap-core
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

compile() {
    rustc --edition 2024 -C opt-level=3 -C codegen-units=1 -A warnings -L "$target/release/deps" \
        --extern "listheap_core=$target/release/liblistheap_core.rlib" "$work/user.rs" "$@"
}

# weigh HEAP: prints its bytes, its kilobytes of code, and the least of three compile times, in
# milliseconds of the processor.
weigh() {
    cat >"$work/user.rs" <<END
use listheap_core::*;
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub struct Item(u64, u64);
impl Ranked for Item { fn rank(&self) -> u64 { self.0 } }
type Subject = $1;
#[inline(never)] pub fn push(heap: &mut Subject, item: Item) { heap.push(item) }
#[inline(never)] pub fn pop(heap: &mut Subject) -> Option<Item> { heap.pop() }
#[inline(never)] pub fn free(_: Subject) {}
fn main() { print!("{}", size_of::<Subject>()) }
END
    local TIMEFORMAT='%3U %3S' times=()
    compile -o "$work/user"
    for _ in 1 2 3; do
        times+=("$({ time compile --crate-type lib --emit obj -o "$work/user.o"; } 2>&1 | awk '{ print 1000 * ($1 + $2) }')")
    done
    echo "$("$work/user") $(size -A "$work/user.o" | awk '/^\.text/ { sum += $2 } END { print sum / 1000 }')" \
        "$(printf '%s\n' "${times[@]}" | sort -n | sed -n 1p)"
}

# row NAME HEAP
row() {
    local weights bytes code time
    weights=$(weigh "$2")
    read -r bytes code time <<<"$weights"
    echo "$1: $bytes bytes, $code KB of code, $time ms to compile" >&2
    printf '{"row":{"table":"weight","name":"%s"},"figures":[' "$1"
    printf '{"name":"%s","role":"Aside","value":%s}%s' \
        "the struct, bytes" "$bytes" , "code, KB" "$code" , "compiling, ms" "$time" $']}\n'
}

row '`ArrayListHeap`, only `Ord`' 'ArrayListHeap<Item>'
row '`ArrayListHeap`, ranked' 'ArrayListHeap<Item, RankOrder>'
row std 'std::collections::BinaryHeap<Item>'
