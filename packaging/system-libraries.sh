#!/bin/sh
# Prints what a program needs beside the static library, which is what the Rust standard library needs. The
# compiler adds libc and the unwinder itself, in the form that suits a shared or a static link.
set -eu
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
echo | "${RUSTC:-rustc}" - --crate-type staticlib --print native-static-libs -o "$scratch/empty.a" 2>&1 |
    sed -n 's/.*native-static-libs: //p' | sed -e 's/-lgcc_s //g' -e 's/ -lc$//'
