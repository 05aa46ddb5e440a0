/* What traced processes have open and where they work, so that each call can be given its file. */
#ifndef BL_TRACE_FORMATS_STRACE_FILES_H
#define BL_TRACE_FORMATS_STRACE_FILES_H

#include "base/names.h"
#include "trace/formats/strace_syntax.h"

/* What a descriptor or a path leads to: one of these, or BL_FIRST_PATH plus a path's number. */
typedef uint32_t bl_target;
enum { BL_UNKNOWN_TARGET, BL_NO_FILE, BL_FIRST_PATH };

/* Threads share one; a child process starts with a copy. */
typedef struct {
    size_t users;
    bl_target directory;
    bl_target *targets;
    size_t count;
    size_t capacity;
} bl_descriptors;

/* A copy of `parent`, or an empty table for NULL. NULL when out of memory. */
bl_descriptors *bl_descriptors_new(const bl_descriptors *parent);
void bl_descriptors_drop(bl_descriptors *table);

bl_target bl_descriptors_get(const bl_descriptors *table, int64_t number);
BL_MUST_CHECK bl_status bl_descriptors_set(bl_descriptors *table, int64_t number, bl_target target,
                                           bl_error *error);

/* Every path met so far, as UTF-8 and with ., .. and double slashes resolved. */
typedef struct {
    bl_names *names;
    bl_buffer raw;
    bl_buffer repaired;
} bl_paths;

void bl_paths_release(bl_paths *paths);
bl_slice bl_paths_text(const bl_paths *paths, bl_target target);

/* A relative path under an unknown directory stays relative. */
BL_MUST_CHECK bl_status bl_paths_resolve(bl_paths *paths, bl_target directory, bl_slice escaped,
                                         bl_target *result, bl_error *error);

/* For a descriptor or AT_FDCWD: by strace's annotation if there is one, or else by the table. */
BL_MUST_CHECK bl_status bl_paths_follow(bl_paths *paths, bl_descriptors *table, bl_slice argument,
                                        bl_target *result, bl_error *error);

#endif
