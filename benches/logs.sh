#!/usr/bin/env bash
# Times `listheap disorder`, and `listheap sort` against coreutils' sort, on files that it generates.
# Each figure is the median wall time of runs that take turns. Prints what `compare` does.
#
#   benches/logs.sh NEW [OLD]    `listheap`, built with --release, and an earlier one to race `disorder` against
#
# ENTRIES (2000000) and ROUNDS (5) set the size. ONLY picks rows by a regex. FILES names a folder that
# keeps the files from one run to the next; they take 1.4 GB.
set -euo pipefail
shopt -s inherit_errexit
export LC_ALL=C
new=${1:?usage: $0 NEW [OLD]} old=${2:-}
entries=${ENTRIES:-2000000} rounds=${ROUNDS:-5}
if [ -z "${FILES:-}" ]; then
    FILES=$(mktemp -d)
    trap 'rm -rf "$FILES"' EXIT
fi

# generate KIND: prints the path of a file with an entry every 10 ms, each up to 3 s late.
generate() {
    local file=$FILES/$entries.$1
    [ -s "$file" ] || awk -v kind="$1" -v count="$entries" 'BEGIN {
        split("INFO INFO INFO WARN DEBUG ERROR", levels)
        split("orders users search carts invoices", paths)
        if (kind == "csv") print "id,time,level,host,path,status,bytes,trace"
        for (i = 0; i < count; i++) {
            ms = 3000 + i * 10 - int(rand() * 3000); s = int(ms / 1000); day = 5 + int(s / 86400)
            clock = sprintf("%02d:%02d:%02d", s / 3600 % 24, s / 60 % 60, s % 60)
            iso = sprintf("2024-03-%02dT%s.%03dZ", day, clock, ms % 1000)
            level = levels[1 + int(rand() * 6)]; host = "web-" int(rand() * 40)
            path = "/api/v2/" paths[1 + int(rand() * 5)] "/" int(rand() * 10 ^ (1 + int(rand() * 6)))
            bytes = int(rand() * 50000); trace = sprintf("%08x%08x", rand() * 2 ^ 31, rand() * 2 ^ 31)
            if (kind == "log") printf "2024-03-%02d %s.%03d %s [%s] request done: GET %s status=200 bytes=%d trace=%s\n", day, clock, ms % 1000, level, host, path, bytes, trace
            if (kind == "syslog") printf "Mar %2d %s %s app[%d]: %s GET %s status=200 bytes=%d trace=%s\n", day, clock, host, 1000 + i % 900, level, path, bytes, trace
            if (kind == "access") printf "192.0.2.%d - - [%02d/Mar/2024:%s +0000] \"GET %s HTTP/1.1\" 200 %d \"-\" \"curl/8.5.0\"\n", i % 250, day, clock, path, bytes
            if (kind == "csv") printf "%d,%s,%s,%s,%s,200,%d,%s\n", i, iso, level, host, path, bytes, trace
            if (kind == "jsonl") printf "{\"level\":\"%s\",\"time\":\"%s\",\"host\":\"%s\",\"path\":\"%s\",\"status\":200,\"bytes\":%d,\"trace\":\"%s\"}\n", level, iso, host, path, bytes, trace
        }
    }' >"$file"
    echo "$file"
}

# milliseconds COMMAND...: its wall time. The output goes to a file, as a user's would.
milliseconds() {
    rm -f "$FILES/output"
    local start=$EPOCHREALTIME
    "$@" >"$FILES/output" 2>"$FILES/errors" || { cat "$FILES/errors" >&2 && false; }
    awk "BEGIN { print 1000 * ($EPOCHREALTIME - $start) }"
}

median() {
    printf '%s\n' "$@" | sort -g | sed -n "$((($# + 1) / 2))p"
}

# row NAME KIND OURS [THEIRS PEER]: races functions, which are given the file.
row() {
    [[ $1 =~ ${ONLY:-} ]] || return 0
    local file name figures ours=() theirs=()
    file=$(generate "$2")
    for ((round = 0; round < rounds; round++)); do
        ours+=("$(milliseconds "$3" "$file")")
        if [ $# -gt 3 ]; then theirs+=("$(milliseconds "$4" "$file")"); fi
    done
    name="$1, $(($(wc -c <"$file") / 1000000)) MB"
    figures=$(figure listheap Subject "${ours[@]}")
    if [ $# -gt 3 ]; then figures+=,$(figure "$5" Peer "${theirs[@]}"); fi
    echo "logs/$name: $(median "${ours[@]}") ms${5:+, $5 $(median "${theirs[@]}")}" >&2
    printf '{"row":{"table":"logs","name":"%s"},"figures":[%s]}\n' "$name" "$figures"
}

# figure NAME ROLE TIME...
figure() {
    printf '{"name":"%s","role":"%s","value":%s}' "$1" "$2" "$(median "${@:3}")"
}

measure() {
    if [[ $2 = *.csv ]]; then "$1" disorder "$2" --json --column time; else "$1" disorder "$2" --json; fi
}
measure_new() { measure "$new" "$1"; }
measure_old() { measure "$old" "$1"; }
sort_ours() { "$new" sort "$1"; }
sort_parts() { "$new" sort "$FILES/$entries.parts"/*; }
sort_theirs() { sort -s -k1,2 "$1"; }

row "sort a log" log sort_ours sort_theirs '`sort -s -k1,2`'
if [[ "merge 200 logs" =~ ${ONLY:-} ]]; then
    mkdir -p "$FILES/$entries.parts"
    split -n r/200 "$(generate log)" "$FILES/$entries.parts/"
    row "merge 200 logs" log sort_parts sort_ours "one file"
fi
for kind in log syslog access csv jsonl; do
    row "disorder of $kind" "$kind" measure_new ${old:+measure_old earlier}
done

if [[ sort =~ ${ONLY:-} ]]; then
    file=$(generate log)
    cmp <(ulimit -v 150000 && sort_ours "$file") <(sort_theirs "$file")
    echo "Under a limit of 150 MB of address space, the two outputs are the same." >&2
fi
