#!/bin/sh
# Builds posetgen and installs it under a prefix: the command, the headers, the shared and static
# libraries, a pkg-config file and a CMake package. DESTDIR is honoured. For ELF systems.
set -eu

if [ $# -ne 1 ] || [ "${1#-}" != "$1" ]; then
    echo "usage: $0 PREFIX" >&2
    exit 2
fi
case $1 in
    /*) prefix=$1 ;;
    *) prefix=$PWD/$1 ;;
esac
root=${DESTDIR:-}$prefix
cd "$(dirname "$0")/.."

version=$(sed -n 's/^version = "\(.*\)"$/\1/p' Cargo.toml)
abi=$(sed -n 's/^#define POSETGEN_ABI_VERSION //p' include/posetgen.h)
soname=libposetgen.so.$abi

# A build folder of its own keeps the soname out of target/release.
target=${CARGO_TARGET_DIR:-target}/install
POSETGEN_SONAME=$soname cargo build --release --locked --target-dir "$target"

# What a program needs beside the static library is what the Rust standard library needs.
system_libraries=$(echo | rustc - --crate-type staticlib --print native-static-libs -o "$target/empty.a" 2>&1 |
    sed -n 's/.*native-static-libs: //p')

install -d "$root/bin" "$root/include" "$root/lib/pkgconfig" "$root/lib/cmake/posetgen"
install -m 755 "$target/release/posetgen" "$root/bin"
install -m 644 include/posetgen.h include/posetgen.hpp "$root/include"
install -m 644 "$target/release/libposetgen.a" "$root/lib"
install -m 755 "$target/release/libposetgen.so" "$root/lib/$soname"
ln -sf "$soname" "$root/lib/libposetgen.so"

fill() {
    sed -e "s|@VERSION@|$version|" -e "s|@SONAME@|$soname|" -e "s|@SYSTEM_LIBRARIES@|$system_libraries|" \
        "packaging/$1.in" > "$root/lib/$2/$1"
}
fill posetgen.pc pkgconfig
fill posetgenConfig.cmake cmake/posetgen
fill posetgenConfigVersion.cmake cmake/posetgen
echo "installed posetgen $version under $root" >&2
