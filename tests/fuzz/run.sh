#!/bin/sh
# Fuzzes the readers under ASan and UBSan, each from the inputs that the tests of loading write.
# Needs clang and a built tree. Corpora and findings stay in $BUILD/fuzz.
# Usage: tests/fuzz/run.sh SECONDS [FORMAT...]     ("auto" fuzzes recognition too)
set -eu
cd "$(dirname "$0")/../.."
build=${BUILD:-build}
work=$build/fuzz
seconds=$1
shift
if [ $# -eq 0 ]; then
    # shellcheck disable=SC2046 # The formats' names are single words.
    set -- auto $("$build/burstlab" -e 'print(table.concat(bl.formats():column("format"), " "))')
fi

mkdir -p "$work/seeds"
"$build/burstlab" tests/fuzz/seeds.lua "$work/seeds" >/dev/null

# Tracing comparisons would halve the speed, and the seeds already hold the formats' keywords.
# shellcheck disable=SC2046 # pkg-config prints a list of words.
clang -std=c11 -g -O1 -fsanitize=fuzzer,address,undefined -fno-sanitize-recover=all \
    -fno-sanitize-coverage=trace-cmp \
    -DBL_BLOCK_SIZE=512 -Isrc -I"$build" -D_DEFAULT_SOURCE -D_XOPEN_SOURCE=700 \
    -o "$work/load_fuzzer" tests/fuzz/load_fuzzer.c \
    src/base/*.c src/trace/*.c src/trace/formats/*.c src/trace/parse/*.c \
    $(pkg-config --cflags --libs libarchive libpcap jansson gsl)

export ASAN_OPTIONS=quarantine_size_mb=4:allocator_release_to_os_interval_ms=-1
for format; do
    mkdir -p "$work/$format"
    BL_FUZZ_FORMAT=$format "$work/load_fuzzer" -max_total_time="$seconds" -max_len=2048 -timeout=10 \
        -artifact_prefix="$work/$format-" "$work/$format" "$work/seeds"
done
