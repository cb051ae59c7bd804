#!/usr/bin/env bash
# Times four published crates on std's heap and on compat::BinaryHeap, with only the import changed.
# Prints what `compare` does. Arguments: --build to stop before the run, or rows to run, as for `compare`.
# LISTHEAP_DATA names the folder of real files; without it New York's rows are left out.
set -euo pipefail
here=$(realpath "$(dirname "$0")")
root=$(realpath "$here/../..")
scratch=$root/target/programs

# Each crate, its version, and the modules whose heaps the workloads reach.
crates=(
    "pathfinding 4.16.0 directed/dijkstra directed/astar"
    "petgraph 0.8.3 algo/dijkstra algo/min_spanning_tree"
    "rstar 0.14.0 algorithm/nearest_neighbor"
    "geo 0.34.0 algorithm/simplify_vw"
)

mkdir -p "$scratch"
cat >"$scratch/Cargo.toml" <<END
[workspace]
exclude = ["swapped"]

[package]
name = "programs"
edition = "2024"

[[bin]]
name = "programs"
path = "$here/main.rs"

[dependencies]
listheap-dimacs = { path = "$root/crates/listheap-dimacs", default-features = false, features = ["gzip"] }
rand = { version = "0.10", default-features = false }
rand_pcg = "0.10"
serde = { version = "1.0", features = ["derive"] }
serde_json = "1.0"
END
cargo=(--quiet --manifest-path "$scratch/Cargo.toml")

for crate in "${crates[@]}"; do
    read -r name version _ <<<"$crate"
    echo "$name = { version = '=$version', default-features = false }" >>"$scratch/Cargo.toml"
done
sed -i '/^petgraph/s/ }/, features = ["std"] }/' "$scratch/Cargo.toml"
manifests=$(cargo metadata "${cargo[@]}" --format-version 1 | grep -o '"manifest_path":"[^"]*"' | cut -d'"' -f4)

for crate in "${crates[@]}"; do
    read -r name version modules <<<"$crate"
    copy=$scratch/swapped/$name-$version
    if [ ! -d "$copy" ]; then
        rm -rf "$copy.new"
        mkdir -p "$scratch/swapped"
        cp -R "$(dirname "$(grep "/$name-$version/Cargo.toml" <<<"$manifests")")" "$copy.new"
        for module in $modules; do
            file=$copy.new/src/$module.rs
            sed -Ei 's/^use (std|alloc)::collections::BinaryHeap;/use listheap_core::compat::BinaryHeap;/
                s/^use std::collections::\{BinaryHeap, (.*)/use listheap_core::compat::BinaryHeap;\nuse std::collections::{\1/' "$file"
            grep -q listheap_core "$file" || { echo "found no import to change in $file" >&2 && exit 1; }
        done
        printf '\n[dependencies.listheap-core]\npath = "%s"\n' "$root/crates/listheap-core" >>"$copy.new/Cargo.toml"
        mv "$copy.new" "$copy"
    fi
    # The same line as the original's, so that both have the same features.
    swapped=$(sed -n "s|^$name = {|swapped_$name = { package = '$name', path = '$copy',|p" "$scratch/Cargo.toml")
    echo "$swapped" >>"$scratch/Cargo.toml"
done

RUSTFLAGS="${RUSTFLAGS:-} --cap-lints allow" cargo build "${cargo[@]}" --release --target-dir "$scratch/build"
if [ "${1:-}" != --build ]; then "$scratch/build/release/programs" "$@"; fi
