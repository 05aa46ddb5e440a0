/* Draining a generator into a trace or a file, once it is known to fit. */
#include <libgen.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/statvfs.h>

#include "base/memory.h"
#include "trace/builder.h"
#include "workload/generate.h"

/* An event in a trace under construction, and a row of text besides its name. */
#define EVENT_BYTES 72.0
#define ROW_BYTES 24.0

/* Whatever the suffix, no format is known to shrink rows by more than this. */
#define COMPRESSION_MAX 10.0

#define GIB 0x1p30

static double expected_events(const bl_generation *request)
{
    return bl_workload_arrivals(request->workload, request->file).rate *
           bl_time_seconds(request->duration);
}

/* A model that happened to give no events still gives its file. */
static bl_status make_silent_file(const bl_generation *request, const bl_task *task,
                                  bl_trace **result, bl_error *error)
{
    const bl_vocabulary *from = &request->workload->vocabulary;
    bl_builder *builder = NULL;
    BL_TRY(bl_builder_new(from->columns, &builder, error));
    uint32_t number = 0;
    bl_status status = bl_names_intern(bl_builder_vocabulary(builder)->files,
                                       bl_names_text(from->files, request->file),
                                       bl_names_length(from->files, request->file), &number, error);
    if (status == BL_OK) {
        status =
            bl_builder_finish(builder, &(bl_window){0, request->duration}, task, result, error);
    }
    bl_builder_free(builder);
    return status;
}

bl_status bl_generate_trace(const bl_generation *request, const bl_task *task, bl_trace **result,
                            bl_error *error)
{
    if (bl_check_room(expected_events(request), "events", EVENT_BYTES, error) != BL_OK) {
        bl_error_append(error, "; ask for less, or stream them to a file with the option 'out'");
        return BL_TOO_LARGE;
    }
    bl_source *source = NULL;
    BL_TRY(bl_workload_source(request, task, &source, error));
    bl_status status = bl_source_collect(source, task, result, error);
    bl_source_free(source);
    if (status == BL_OK && request->file != BL_WHOLE && bl_trace_file_count(*result) == 0) {
        bl_trace_free(*result);
        *result = NULL;
        status = make_silent_file(request, task, result, error);
    }
    return status;
}

/* Infinite for a pipe or a device, and where the system will not say. */
static double free_bytes(const char *path)
{
    struct stat existing;
    if (strcmp(path, "-") == 0 || (stat(path, &existing) == 0 && !S_ISREG(existing.st_mode))) {
        return HUGE_VAL;
    }
    char *copy = bl_duplicate_text(path);
    struct statvfs disk;
    const bool known = copy != NULL && statvfs(dirname(copy), &disk) == 0 && disk.f_blocks > 0;
    free(copy);
    return known ? (double)disk.f_bavail * (double)disk.f_frsize : HUGE_VAL;
}

static bool is_compressed(const char *path)
{
    static const char *const suffixes[] = {".gz", ".bz2", ".xz", ".zst"};
    const char *suffix = strrchr(path, '.');
    for (size_t i = 0; suffix != NULL && i < BL_COUNT(suffixes); i++) {
        if (strcmp(suffix, suffixes[i]) == 0) {
            return true;
        }
    }
    return false;
}

static bl_status check_disk(const bl_generation *request, const char *path, bl_error *error)
{
    const double events = expected_events(request);
    const uint32_t typical = request->file != BL_WHOLE ? request->file : 0;
    const double row =
        ROW_BYTES + (double)bl_names_length(request->workload->vocabulary.files, typical);
    const double bytes = events * row / (is_compressed(path) ? COMPRESSION_MAX : 1);
    const double room = free_bytes(path);
    if (bytes > room) {
        return BL_FAIL(error, BL_TOO_LARGE,
                       "about %.3g events would take %.3g GiB, and the disk of %.300s has %.3g GiB "
                       "free; ask for less",
                       events, bytes / GIB, path, room / GIB);
    }
    return BL_OK;
}

bl_status bl_generate_file(const bl_generation *request, const char *path,
                           const bl_save_options *options, const bl_task *task, uint64_t *count,
                           bl_error *error)
{
    BL_TRY(check_disk(request, path, error));
    bl_source *source = NULL;
    BL_TRY(bl_workload_source(request, task, &source, error));
    const bl_status status = bl_source_save(source, path, options, task, count, error);
    bl_source_free(source);
    return status;
}
