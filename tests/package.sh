#!/bin/sh
# Checks the package: `make distcheck`, then an installation that must work with its sources gone.
# Usage, from the source tree: tests/package.sh BUILD_DIRECTORY
set -eu
build=$(realpath "$1")
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
prefix=$scratch/prefix

# distcheck installs into a directory that it then empties, so keep a copy. The whole suite has run
# already; the examples show that the tarball holds what the program and the tests need.
make -s -C "$build" -j "$(nproc)" distcheck \
    DISTCHECK_CONFIGURE_FLAGS="--quiet --without-mpi CFLAGS=-O0" \
    TESTS=tests/lua/shell_test.lua check_PROGRAMS= KEEP_INSTALLATION="$prefix" >"$scratch/log" 2>&1 ||
    { tail -n 50 "$scratch/log" && exit 1; }

if git rev-parse --is-inside-work-tree >/dev/null 2>&1; then
    tar -tf "$build"/burstlab-*.tar.gz | sed 's|^[^/]*/||' | sort >"$scratch/packed"
    git ls-files | grep -v '^\.' | sort | comm -23 - "$scratch/packed" >"$scratch/left-out"
    if [ -s "$scratch/left-out" ]; then
        echo "the tarball lacks:" && cat "$scratch/left-out" && exit 1
    fi
fi

cd "$scratch"
"$prefix/bin/burstlab" -c 'load example; fit; validate; generate 1min --out synthetic.csv' >/dev/null
test -s synthetic.csv
LUA_PATH="$prefix/share/lua/5.4/?.lua;$prefix/share/lua/5.4/?/init.lua" \
    LUA_CPATH="$prefix/lib/lua/5.4/?.so" lua5.4 -e '
        local bl = require "burstlab"
        assert(#bl.example():fit():generate {duration = 60} > 0)'
test -s "$prefix/share/man/man1/burstlab.1"
test -s "$prefix/share/bash-completion/completions/burstlab"
echo "the package installs and runs"
