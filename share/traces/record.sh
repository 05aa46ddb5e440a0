#!/bin/sh
# Records builds.csv.gz: about three minutes of a developer's day, traced with strace.
# Usage, from the source tree: share/traces/record.sh BURSTLAB OUTPUT
set -eu

work() {
    git init -q .
    git config user.name burstlab
    git config user.email burstlab@example.invalid
    sqlite3 results.db 'create table builds (at, source, bytes); create index by_source on builds (source)'
    git add src Makefile && git commit -q -m 'Import'
    end=$(($(date +%s) + 180))
    while [ "$(date +%s)" -lt "$end" ]; do
        edited=$(find src -name '*.[ch]' | shuf -n 1)
        echo '/* edited */' >>"$edited"
        make >>build.log 2>&1
        for object in $(find src -name '*.o' -newer "$edited" | head -n 5); do
            sqlite3 results.db "insert into builds values (datetime(), '$object', $(wc -c <"$object"))"
        done
        git status --short >>git.log
        case $(shuf -i 1-4 -n 1) in
        1) git commit -q -a -m "Edit $edited" ;;
        2) git diff --stat >>git.log && git log --oneline >>git.log ;;
        3) sqlite3 results.db 'select source, max(bytes) from builds group by source' >>report.log ;;
        4) grep -rn bl_status src >>report.log ;;
        esac
        sleep "$(shuf -i 1-7 -n 1).$(shuf -i 0-9 -n 1)"
    done
}

if [ "$1" = --work ]; then
    work
    exit
fi

self=$(realpath "$0")
scratch=$(realpath "$(mktemp -d)")
trap 'rm -rf "$scratch"' EXIT
mkdir -p "$scratch/project/src"
cp -R src/base src/burst "$scratch/project/src"
mkdir "$scratch/project/src/trace" && cp src/trace/*.h "$scratch/project/src/trace"
cat >"$scratch/project/Makefile" <<'MAKEFILE'
CFLAGS = -Isrc -MMD -pipe
objects := $(patsubst %.c,%.o,$(wildcard src/*/*.c))
libsample.a: $(objects) ; ar rcs $@ $^
-include $(objects:.o=.d)
MAKEFILE
(cd "$scratch/project" && strace -f -y -ttt -e trace=%file,%desc,%process -o ../strace.log "$self" --work)

# Only the project's own files are kept, under relative names.
ROOT=$scratch/project/ LOG=$scratch/strace.log OUTPUT=$2 "$1" -e '
    local root = os.getenv("ROOT")
    local events = bl.load(os.getenv("LOG")):filter {name = root .. "?*"}:events()
    for _, event in ipairs(events) do
      event.file, event.site, event.offset = event.file:sub(#root + 1), nil, nil
    end
    bl.trace {events = events}:save(os.getenv("OUTPUT"))'
