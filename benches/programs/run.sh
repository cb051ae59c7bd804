#!/usr/bin/env bash
# Times published crates as they are, and on one of listheap's drop-ins with only imports changed.
# Prints what `compare` does. Arguments, each optional and in this order:
#   --only DROP_IN   binary_heap, priority_queue or delay_queue
#   --build          stop before the run
#   ROWS...          as for `compare`
# LISTHEAP_DATA names the folder of real files; without it New York's rows are left out.
# The changed copies stay in target/programs/*/swapped, where `cargo test` runs their own tests.
set -euo pipefail
here=$(realpath "$(dirname "$0")")
root=$(realpath "$here/../..")

# Each function describes one drop-in:
#   main     the program that races it
#   crates   each crate, its version, and the modules whose queues the workloads reach
#   imports  a sed script for those modules
#   library  the dependency that the copies gain
#   others   what else the program needs
binary_heap() {
    main=main.rs
    crates=(
        "pathfinding 4.16.0 directed/dijkstra directed/astar"
        "petgraph 0.8.3 algo/dijkstra algo/min_spanning_tree"
        "rstar 0.14.0 algorithm/nearest_neighbor"
        "geo 0.34.0 algorithm/simplify_vw"
    )
    imports='s/^use (std|alloc)::collections::BinaryHeap;/use listheap_core::compat::BinaryHeap;/
        s/^use std::collections::\{BinaryHeap, (.*)/use listheap_core::compat::BinaryHeap;\nuse std::collections::{\1/'
    library="[dependencies.listheap-core]
path = '$root/crates/listheap-core'"
    others=$dimacs
}

priority_queue() {
    main=priority_queue.rs
    crates=(
        "pubgrub 0.4.0 internal/partial_solution"
        "fast_paths 1.0.0 fast_graph_builder"
        "topk 0.7.0 topk/mod"
        "rustworkx-core 0.18.1 connectivity/min_cut"
        "abd-clam 0.21.0 cakes/knn/sieve_v1"
    )
    imports='s/^use priority_queue::/use listheap_core::compat::/'
    library="[dependencies.listheap-core]
path = '$root/crates/listheap-core'
features = ['keyed']"
    others=$dimacs
}

delay_queue() {
    main=delay_queue.rs
    crates=(
        "delay_map 0.4.1 hashmap_delay hashset_delay"
        "tarpc 0.38.0 client/in_flight_requests server/in_flight_requests"
    )
    imports='s/^use tokio_util::time::/use listheap_tokio::/'
    library="[dependencies.listheap-tokio]
path = '$root/crates/listheap-tokio'"
    others="futures = '0.3'
tokio = { version = '1', features = ['rt', 'test-util', 'time'] }"
}

dimacs="listheap-dimacs = { path = '$root/crates/listheap-dimacs', default-features = false, features = ['gzip'] }"
declare -A features=([petgraph]="'std'" [tarpc]="'tokio1'")
# For a crate that today's compiler rejects, a file and the sed script that both of its copies get.
declare -A repairs=([abd-clam]='src/utils.rs s/let alpha = /let alpha: f64 = /')

# build DROP_IN: makes a package that has each crate twice, and builds its program.
build() {
    "$1"
    local scratch=$root/target/programs/$1
    local cargo=(--quiet --manifest-path "$scratch/Cargo.toml")
    mkdir -p "$scratch"/{repaired,swapped}
    cat >"$scratch/Cargo.toml" <<END
[workspace]
exclude = ["repaired", "swapped"]

[package]
name = "$1"
edition = "2024"

[[bin]]
name = "$1"
path = "$here/$main"

[dependencies]
rand = { version = "0.10", default-features = false }
rand_pcg = "0.10"
serde = { version = "1.0", features = ["derive"] }
serde_json = "1.0"
$others
END
    for crate in "${crates[@]}"; do
        read -r name version _ <<<"$crate"
        echo "$name = { version = '=$version', default-features = false, features = [${features[$name]:-}] }"
    done >>"$scratch/Cargo.toml"
    manifests=$(cargo metadata "${cargo[@]}" --format-version 1 | grep -o '"manifest_path":"[^"]*"' | cut -d'"' -f4)

    for crate in "${crates[@]}"; do
        read -r name version modules <<<"$crate"
        source=$(dirname "$(grep "/$name-$version/Cargo.toml" <<<"$manifests")")
        copy=$scratch/swapped/$name-$version
        if [ ! -d "$copy" ]; then
            rm -rf "$copy.new"
            cp -R "$source" "$copy.new"
            for module in $modules; do
                file=$copy.new/src/$module.rs
                sed -Ei "$imports" "$file"
                grep -q listheap_ "$file" || { echo "found no import to change in $file" >&2 && exit 1; }
            done
            printf '\n%s\n\n[workspace]\n' "$library" >>"$copy.new/Cargo.toml"
            mv "$copy.new" "$copy"
        fi
        # The same line as the original's, so that both have the same features.
        swapped=$(sed -n "s|^$name = {|swapped_${name//-/_} = { package = '$name', path = '$copy',|p" "$scratch/Cargo.toml")
        echo "$swapped" >>"$scratch/Cargo.toml"
        if [ -n "${repairs[$name]:-}" ]; then
            repaired=$scratch/repaired/$name-$version
            if [ ! -d "$repaired" ]; then
                read -r file script <<<"${repairs[$name]}"
                rm -rf "$repaired.new"
                cp -R "$source" "$repaired.new"
                sed -i "$script" {"$copy","$repaired.new"}/"$file"
                # Cargo tells two packages on disk apart by their versions.
                sed -i "0,/^version = .*/s//version = \"$version-repaired\"/" "$repaired.new/Cargo.toml"
                mv "$repaired.new" "$repaired"
            fi
            sed -i "s|^$name = { version = '=$version',|$name = { path = '$repaired',|" "$scratch/Cargo.toml"
        fi
    done
    RUSTFLAGS="${RUSTFLAGS:-} --cap-lints allow" cargo build "${cargo[@]}" --release --target-dir "$root/target/programs/build"
}

drop_ins=(binary_heap priority_queue delay_queue)
if [ "${1:-}" = --only ]; then
    printf '%s\n' "${drop_ins[@]}" | grep -qxF -- "${2:-}" || { echo "--only takes one of: ${drop_ins[*]}" >&2 && exit 2; }
    drop_ins=("$2")
    shift 2
fi
for drop_in in "${drop_ins[@]}"; do build "$drop_in"; done
if [ "${1:-}" != --build ]; then
    for drop_in in "${drop_ins[@]}"; do "$root/target/programs/build/release/$drop_in" "$@"; done
fi
