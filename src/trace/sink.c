#include "trace/sink.h"

typedef struct {
    const char *suffixes;
    int filter;
    const char *settings;
} compression;

/* Without a time in its header, the same trace gives the same gzip file. */
static const compression compressions[] = {
    {"gz", ARCHIVE_FILTER_GZIP, "!timestamp"},
    {"bz2", ARCHIVE_FILTER_BZIP2, ""},
    {"xz", ARCHIVE_FILTER_XZ, "compression-level=3"},
    {"zst zstd", ARCHIVE_FILTER_ZSTD, ""},
};

static bl_slice chop_suffix(bl_slice *path)
{
    bl_slice suffix = *path;
    *path = bl_slice_take(&suffix, bl_slice_find_last(suffix, "."));
    bl_slice_take(&suffix, 1);
    return suffix;
}

static const compression *find_compression(bl_slice suffix)
{
    for (size_t i = 0; i < BL_COUNT(compressions); i++) {
        if (bl_slice_among(suffix, compressions[i].suffixes)) {
            return &compressions[i];
        }
    }
    return NULL;
}

bl_slice bl_sink_suffix(const char *path)
{
    bl_slice rest = bl_slice_of(path);
    const bl_slice last = chop_suffix(&rest);
    return find_compression(last) != NULL ? chop_suffix(&rest) : last;
}

/* After a failure it swallows the rest, so that the compressor can wind up and free its memory. */
static la_ssize_t pass_on(struct archive *compressor, void *context, const void *bytes,
                          size_t length)
{
    (void)compressor;
    bl_sink *sink = context;
    if (sink->failure == BL_OK) {
        sink->failure = bl_output_write(sink->output, bytes, length, &sink->cause);
    }
    return (la_ssize_t)length;
}

static bl_status check(const bl_sink *sink, bool succeeded, bl_error *error)
{
    if (sink->failure != BL_OK) {
        *error = sink->cause;
        return sink->failure;
    }
    if (!succeeded) {
        const char *cause = sink->api.archive_error_string(sink->compressor);
        return BL_FAIL(error, BL_SYSTEM, "cannot compress: %s",
                       cause != NULL ? cause : "out of memory");
    }
    return BL_OK;
}

static bool start_compressor(bl_sink *sink, const compression *method, struct archive_entry *entry)
{
    struct archive *compressor = sink->compressor;
    sink->api.archive_entry_set_filetype(entry, AE_IFREG);
    return sink->api.archive_write_add_filter(compressor, method->filter) == ARCHIVE_OK &&
           sink->api.archive_write_set_options(compressor, method->settings) == ARCHIVE_OK &&
           sink->api.archive_write_set_format_raw(compressor) == ARCHIVE_OK &&
           sink->api.archive_write_set_bytes_per_block(compressor, 0) == ARCHIVE_OK &&
           sink->api.archive_write_open(compressor, sink, NULL, pass_on, NULL) == ARCHIVE_OK &&
           sink->api.archive_write_header(compressor, entry) == ARCHIVE_OK;
}

bl_status bl_sink_open(bl_sink *sink, const char *path, bl_error *error)
{
    BL_TRY(bl_output_open(path, &sink->output, error));
    bl_slice rest = bl_slice_of(path);
    const compression *method = find_compression(chop_suffix(&rest));
    if (method == NULL) {
        return BL_OK;
    }
    BL_TRY(bl_libarchive_load(&sink->api, error));
    sink->compressor = sink->api.archive_write_new();
    struct archive_entry *entry = sink->api.archive_entry_new();
    if (sink->compressor == NULL || entry == NULL) {
        sink->api.archive_entry_free(entry);
        return BL_FAIL_MEMORY(error);
    }
    const bl_status status = check(sink, start_compressor(sink, method, entry), error);
    sink->api.archive_entry_free(entry);
    return status;
}

bl_status bl_sink_write(bl_sink *sink, bl_slice bytes, bl_error *error)
{
    if (sink->compressor == NULL || bytes.length == 0) {
        return bl_output_write(sink->output, bytes.text, bytes.length, error);
    }
    return check(
        sink, sink->api.archive_write_data(sink->compressor, bytes.text, bytes.length) >= 0, error);
}

bl_status bl_sink_close(bl_sink *sink, bl_status status, bl_error *error)
{
    if (sink->compressor != NULL) {
        if (status == BL_OK) {
            status =
                check(sink, sink->api.archive_write_close(sink->compressor) == ARCHIVE_OK, error);
        }
        sink->failure = status;
        sink->api.archive_write_free(sink->compressor);
    }
    return sink->output != NULL ? bl_output_close(sink->output, status, error) : status;
}
