#include "trace/formats/strace_files.h"

#include <stdlib.h>

#include "base/memory.h"
#include "trace/parse/repair.h"

/* Beyond these, a descriptor is known only by its annotation, and a path is no path. */
enum { MOST_DESCRIPTORS = 1 << 16, LONGEST_PATH = 1 << 16 };

bl_descriptors *bl_descriptors_new(const bl_descriptors *parent)
{
    bl_descriptors *table = bl_allocate(1, sizeof *table);
    if (table == NULL) {
        return NULL;
    }
    if (parent != NULL) {
        *table = *parent;
    }
    table->users = 1;
    table->capacity = table->count;
    table->targets = bl_duplicate(table->targets, table->count, sizeof *table->targets);
    if (table->targets == NULL) {
        free(table);
        return NULL;
    }
    return table;
}

void bl_descriptors_drop(bl_descriptors *table)
{
    if (table != NULL && --table->users == 0) {
        free(table->targets);
        free(table);
    }
}

bl_target bl_descriptors_get(const bl_descriptors *table, int64_t number)
{
    return (uint64_t)number < table->count ? table->targets[number] : BL_UNKNOWN_TARGET;
}

bl_status bl_descriptors_set(bl_descriptors *table, int64_t number, bl_target target,
                             bl_error *error)
{
    if ((uint64_t)number >= MOST_DESCRIPTORS) {
        return BL_OK;
    }
    bl_target *targets =
        bl_reserve(table->targets, &table->capacity, (size_t)number + 1, sizeof *targets);
    if (targets == NULL) {
        return BL_FAIL_MEMORY(error);
    }
    for (table->targets = targets; table->count <= (size_t)number; table->count++) {
        targets[table->count] = BL_UNKNOWN_TARGET;
    }
    targets[number] = target;
    return BL_OK;
}

void bl_paths_release(bl_paths *paths)
{
    bl_names_free(paths->names);
    bl_buffer_release(&paths->raw);
    bl_buffer_release(&paths->repaired);
}

bl_slice bl_paths_text(const bl_paths *paths, bl_target target)
{
    return bl_slice_of(bl_names_text(paths->names, target - BL_FIRST_PATH));
}

/* In place, and by the text alone: a trace does not say which directories are links. */
static void normalise(bl_buffer *path)
{
    bl_slice rest = bl_buffer_text(path);
    const size_t root = bl_slice_starts(rest, "/");
    size_t floor = root; /* leading ".." cannot be taken back */
    size_t length = root;
    while (rest.length > 0) {
        const bl_slice part = bl_slice_until(&rest, '/');
        const bool is_up = bl_slice_is(part, "..");
        if (is_up && length > floor) {
            while (length > floor && path->bytes[--length] != '/') {
            }
        } else if (part.length > 0 && !bl_slice_is(part, ".") && !(is_up && root > 0)) {
            if (length > root) {
                path->bytes[length++] = '/';
            }
            memmove(path->bytes + length, part.text, part.length);
            length += part.length;
            floor = is_up ? length : floor;
        }
    }
    path->length = length;
}

static bl_status intern(bl_paths *paths, bl_slice path, bl_target *result, bl_error *error)
{
    if (path.length > LONGEST_PATH) {
        return BL_FAIL(error, BL_BAD_INPUT, "a path holds at most %d bytes", LONGEST_PATH);
    }
    if (!bl_names_find(paths->names, path.text, path.length, result)) {
        paths->repaired.length = 0;
        BL_TRY(bl_repair_text(path, &paths->repaired, error));
        BL_TRY(bl_names_intern(paths->names, paths->repaired.bytes, paths->repaired.length, result,
                               error));
    }
    *result += BL_FIRST_PATH;
    return BL_OK;
}

bl_status bl_paths_resolve(bl_paths *paths, bl_target directory, bl_slice escaped,
                           bl_target *result, bl_error *error)
{
    bl_buffer *path = &paths->raw;
    path->length = 0;
    if (directory >= BL_FIRST_PATH && !bl_slice_starts(escaped, "/") &&
        !bl_slice_starts(escaped, "\\x2f")) {
        BL_TRY(bl_buffer_add(path, bl_paths_text(paths, directory), error));
        BL_TRY(bl_buffer_add(path, bl_slice_of("/"), error));
    }
    BL_TRY(bl_strace_unescape(escaped, path, error));
    normalise(path);
    return intern(paths, path->length > 0 ? bl_buffer_text(path) : bl_slice_of("."), result, error);
}

/* As in pipe:[123], TCP:[1.2.3.4:80->...] and anon_inode:inotify. */
static bool is_no_file(bl_slice name)
{
    return bl_slice_starts(name, "/memfd:") ||
           (!bl_slice_starts(name, "/") &&
            (bl_slice_has(name, ":[") || bl_slice_starts(name, "anon_inode:") ||
             bl_slice_starts(name, "pid:")));
}

bl_status bl_paths_follow(bl_paths *paths, bl_descriptors *table, bl_slice argument,
                          bl_target *result, bl_error *error)
{
    const bool is_here = bl_slice_starts(argument, "AT_FDCWD") || bl_slice_starts(argument, "-100");
    bl_slice annotation;
    if (!bl_argument_annotation(argument, &annotation)) {
        *result =
            is_here ? table->directory : bl_descriptors_get(table, bl_argument_number(argument));
        return BL_OK;
    }
    BL_TRY(bl_paths_resolve(paths, BL_UNKNOWN_TARGET, annotation, result, error));
    *result = is_no_file(bl_paths_text(paths, *result)) ? BL_NO_FILE : *result;
    table->directory = is_here ? *result : table->directory;
    return BL_OK;
}
