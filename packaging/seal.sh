#!/bin/sh
# Makes a static library that exports only posetgen_ symbols. The one that cargo builds also has Rust's
# runtime and its own sqrt, cbrt, fmod and more, which would replace those of a program's libm.
set -eu

if [ $# -ne 2 ]; then
    echo "usage: $0 target/release/libposetgen.a OUTPUT.a" >&2
    exit 2
fi
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

# One object, of what the exported functions need, can have everything else local.
readelf -sW "$1" | awk '$5 == "GLOBAL" && $8 ~ /^posetgen_/ {print $8}' > "$scratch/exported"
sed 's/^/--undefined=/' "$scratch/exported" > "$scratch/roots"
# Not every linker can do that: gold cannot.
for linker in "${LD:-ld}" ld.bfd ld; do
    "$linker" -r --gc-sections --force-group-allocation "@$scratch/roots" "$1" -o "$scratch/posetgen.o" \
        2>> "$scratch/errors" && break
    rm -f "$scratch/posetgen.o"
done
[ -f "$scratch/posetgen.o" ] || { cat "$scratch/errors" >&2; exit 1; }
# Weak imports of code that was dropped are left as strong ones, which an older libc cannot meet, unless they are stripped.
"${OBJCOPY:-objcopy}" --strip-unneeded --keep-global-symbols="$scratch/exported" -R .llvmbc -R .llvmcmd "$scratch/posetgen.o"
"${AR:-ar}" rcsD "$scratch/sealed.a" "$scratch/posetgen.o"
cp "$scratch/sealed.a" "$2"
