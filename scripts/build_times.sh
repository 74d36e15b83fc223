#!/usr/bin/env bash
# Measures what a commit costs to build and test, in CPU seconds, from a fresh clone.
# Give two commits to compare them within one run: scripts/build_times.sh ad23d91 HEAD
set -euo pipefail
checkout=$(cd "$(dirname "$0")/.." && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
unset CARGO_TARGET_DIR CARGO_INCREMENTAL

# measure NAME COMMAND... prints the user and system time of the command, added up.
measure() {
    local TIMEFORMAT='%U %S'
    if ! { time "${@:2}" > "$scratch/log" 2>&1; } 2> "$scratch/time"; then
        tail -n 50 "$scratch/log" >&2
        exit 1
    fi
    awk -v name="$1" '{ printf "%8.0f  %s\n", $1 + $2, name }' "$scratch/time"
}

[ $# -gt 0 ] || set -- HEAD
for commit; do
    echo "CPU seconds of $commit"
    clone=$(mktemp -d -p "$scratch")
    git clone -q "$checkout" "$clone"
    cd "$clone"
    git checkout -q "$(git -C "$checkout" rev-parse "$commit")"
    cargo fetch -q

    measure "the README's main job" cargo run --release -- generate -n 30 --natural --covers 52 \
        --max-in-degree 3 --max-out-degree 3 --minimal 3 --maximal 3 --count 1000000 -o networks.bin
    measure "cargo test, to build" cargo test --no-run
    measure "cargo test, to run" cargo test
    # The edit changes code that is compiled, which a new comment would not.
    edited=$(grep -rl 'fn is_feasible' src/instances)
    sed -i '/fn is_feasible/a assert!(std::hint::black_box(true));' "$edited"
    measure "building the tests again after a one-line edit" cargo test --no-run
done
