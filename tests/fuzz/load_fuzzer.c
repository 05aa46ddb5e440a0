/*
 * A libFuzzer target for every reader: BL_FUZZ_FORMAT names the format, and without it the format
 * is recognised. Whatever loads must also come back the same from a saved copy.
 */
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "trace/formats/reader.h"
#include "trace/save.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static const bl_task alone = {0};

static void require(bool holds, const char *what)
{
    if (!holds) {
        fprintf(stderr, "%s\n", what);
        abort();
    }
}

static const bl_format *chosen_format(void)
{
    const char *name = getenv("BL_FUZZ_FORMAT");
    const bl_format *const *format = bl_formats;
    while (*format != NULL && (name == NULL || strcmp((*format)->name, name) != 0)) {
        format++;
    }
    return *format;
}

/* NULL where the input is refused, with the reason in `error`. */
static bl_trace *load(const char *path, const bl_load_options *options, bl_error *error)
{
    bl_trace *trace = NULL;
    bl_load_report report;
    return bl_trace_load(&path, 1, options, &alone, &trace, &report, error) == BL_OK ? trace : NULL;
}

static void compare(const bl_trace *a, const bl_trace *b)
{
    require(bl_trace_events(a).count == bl_trace_events(b).count, "the counts differ");
    require(bl_trace_origin(a) == bl_trace_origin(b), "the origins differ");
    for (size_t row = 0; row < bl_trace_events(a).count; row++) {
        const bl_event x = bl_trace_event(a, row);
        const bl_event y = bl_trace_event(b, row);
        require(x.time == y.time && x.size == y.size && x.offset == y.offset, "an event differs");
        require(strcmp(bl_trace_file(a, x.file).name, bl_trace_file(b, y.file).name) == 0,
                "a name differs");
    }
}

static void check_round_trip(const bl_trace *trace, const char *path)
{
    bl_error error;
    bl_source *source = NULL;
    uint64_t count = 0;
    const bl_save_options options = {.origin = bl_trace_origin(trace)};
    require(bl_trace_source(trace, BL_WHOLE, &source, &error) == BL_OK, error.message);
    require(bl_source_save(source, path, &options, &alone, &count, &error) == BL_OK, error.message);
    bl_source_free(source);
    bl_trace *copy = load(path, &(bl_load_options){0}, &error);
    require(copy != NULL, error.message);
    compare(trace, copy);
    bl_trace_free(copy);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    char path[64];
    snprintf(path, sizeof path, "/dev/shm/burstlab-fuzz-%ld", (long)getpid());
    FILE *file = fopen(path, "wb");
    require(file != NULL && fwrite(data, 1, size, file) == size && fclose(file) == 0, path);

    bl_error error;
    const bl_load_options options = {.format = chosen_format(), .skip_bad = size % 4 != 0};
    bl_trace *trace = load(path, &options, &error);
    /* Only some, since it costs more than the load. */
    if (trace != NULL && size % 5 == 0) {
        check_round_trip(trace, path);
    }
    bl_trace_free(trace);
    unlink(path);
    return 0;
}
