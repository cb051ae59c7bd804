#!/usr/bin/env bash
# Builds today's `compare` on the crates of an older commit, as the binary `compare-HASH`.
# usage: build-at.sh COMMIT TARGET_DIR [CARGO_ARGUMENT...]
set -euo pipefail
cd "$(dirname "$0")/.."
commit=$(git rev-parse --verify --short=7 "$1^{commit}")
target=$(realpath -m "$2")
old=$target/at-$commit/old
copy=$target/at-$commit/copy
# Cargo tells a workspace's packages apart by their relative paths.
package=$copy/benches-$commit

# What the benchmarks leave out, by `cfg(lacks = "NAME")`, unless the commit's crates have the text.
additions=(
    "ranks trait Ranked"
    "routes fn shortest_simple_paths"
    "adaptive_sort trait AdaptiveSort"
    "priority_queue struct PriorityQueue"
    "double_queue struct DoublePriorityQueue"
    "delay_queue struct DelayQueue"
)

# Files keep their times, so that Cargo builds only what has changed since the last run.
rm -rf "$old" "$copy"
mkdir -p "$old" "$package"
git archive "$commit" | tar -xC "$old"
cp -Rp benches/src benches/benches "$package"
cp Cargo.lock "$copy"
sed 's|^members = .*|members = ["benches-*"]|; s|path = "crates/|path = "../old/crates/|' Cargo.toml >"$copy/Cargo.toml"

manifest=$package/Cargo.toml
sed "s|^name = \"compare\"|name = \"compare-$commit\"\npath = \"src/bin/compare/main.rs\"|
    s|path = \"../crates/|path = \"../../old/crates/|
    /^\[lints\]/,/^$/c [lints.rust]\nunexpected_cfgs = \"allow\"\nunused = \"allow\"\n" benches/Cargo.toml >"$manifest"
for crate in $(grep -o '^listheap-[a-z]*' benches/Cargo.toml); do
    if [ ! -d "$old/crates/$crate" ]; then
        sed -i "/^$crate\b/d" "$manifest"
        continue
    fi
    for feature in $(sed -n "s/^$crate\b.*features = \[\(.*\)\].*/\1/p" "$manifest" | tr -d '",'); do
        sed -n '/^\[features\]/,/^$/p' "$old/crates/$crate/Cargo.toml" | grep -q "^$feature = " ||
            sed -Ei "/^$crate\b/s/\"$feature\",? ?//" "$manifest"
    done
done

# RUSTFLAGS would build every dependency again.
{
    echo 'fn main() {'
    echo 'println!("cargo::rerun-if-changed=build.rs");'
    for addition in "${additions[@]}"; do
        grep -rqwF "${addition#* }" "$old/crates" ||
            echo "println!(r#\"cargo::rustc-cfg=lacks=\"${addition%% *}\"\"#);"
    done
    echo '}'
} >"$package/build.rs"
touch -r benches/build-at.sh "$package/build.rs"

cargo build --manifest-path "$manifest" --target-dir "$target" --bin "compare-$commit" "${@:3}"
