#!/bin/sh
# Builds posetgen and installs it under a prefix: the command with its man pages and completions, the
# headers, the shared and static libraries, a pkg-config file and a CMake package. DESTDIR is honoured.
# For ELF systems with GNU binutils.
set -eu
umask 022

usage() {
    echo "usage: $0 [--libdir FOLDER] PREFIX, where FOLDER lies under PREFIX, like lib64" >&2
    exit 2
}
absolute() {
    case $1 in
        /* | '') printf %s "$1" ;;
        *) printf %s "$PWD/$1" ;;
    esac
}

prefix='' libdir=lib
while [ $# -gt 0 ]; do
    case $1 in
        --libdir=*) libdir=${1#*=} ;;
        --libdir) [ $# -gt 1 ] || usage; shift; libdir=$1 ;;
        -*) usage ;;
        *) [ -z "$prefix" ] || usage; prefix=$(absolute "$1") ;;
    esac
    shift
done
libdir=${libdir#"${prefix%/}"/}
libdir=${libdir%/}
case /$libdir/ in *//* | */./* | */../*) usage ;; esac
[ -n "$prefix" ] || usage
root=$(absolute "${DESTDIR:-}")$prefix
target=$(absolute "${CARGO_TARGET_DIR:-}")
cd -P "$(dirname "$0")/.."

version=$(sed -n 's/^version = "\(.*\)"$/\1/p' Cargo.toml)
abi=$(sed -n 's/^#define POSETGEN_ABI_VERSION //p' include/posetgen.h)
soname=libposetgen.so.$abi

# A build folder of its own keeps the soname out of target/release.
target=${target:-target}/install
# Naming the system keeps cargo's configuration from choosing another, and from moving the outputs.
host=$(cargo -vV | sed -n 's/^host: //p')
POSETGEN_SONAME=$soname cargo build --release --locked --target "$host" --target-dir "$target"
built=$target/$host/release staged=$target/staged
rm -rf "$staged"
"$built/posetgen" man "$staged"
packaging/seal.sh "$built/libposetgen.a" "$staged/libposetgen.a"

system_libraries=$(packaging/system-libraries.sh)

# put MODE FILE PLACE. Folders that exist keep their modes.
put() {
    mkdir -p "$(dirname "$root/$3")"
    install -m "$1" "$2" "$root/$3"
}
fill() {
    sed -e "s|@VERSION@|$version|" -e "s|@SONAME@|$soname|" -e "s|@SYSTEM_LIBRARIES@|$system_libraries|" \
        -e "s|@SHARED@|$libdir/$soname|" -e "s|@IMPLIB@||" -e "s|@LIBDIR@|$libdir|" -e "s|@UP@|$(echo "$libdir" | sed 's|[^/][^/]*|..|g')|" \
        "packaging/$1.in" > "$staged/$1"
    put 644 "$staged/$1" "$libdir/$2/$1"
}
completions() {
    "$built/posetgen" completions "$1" > "$staged/$1"
    put 644 "$staged/$1" "share/$2"
}

put 755 "$built/posetgen" bin/posetgen
for header in include/*; do put 644 "$header" "$header"; done
for page in "$staged"/*.1; do put 644 "$page" "share/man/man1/${page##*/}"; done
put 644 "$staged/libposetgen.a" "$libdir/libposetgen.a"
put 755 "$built/libposetgen.so" "$libdir/$soname"
ln -sf "$soname" "$root/$libdir/libposetgen.so"
fill posetgen.pc pkgconfig
fill posetgenConfig.cmake cmake/posetgen
fill posetgenConfigVersion.cmake cmake/posetgen
completions bash bash-completion/completions/posetgen
completions zsh zsh/site-functions/_posetgen
completions fish fish/vendor_completions.d/posetgen.fish
echo "installed posetgen $version under $root" >&2
