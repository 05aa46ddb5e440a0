#include "trace/input.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/memory.h"
#include "trace/gzip_check.h"
#include "trace/libarchive.h"

enum { HEAD_SIZE = 512, POLL_MILLISECONDS = 100 };

struct bl_input {
    const bl_task *task;
    int descriptor;
    off_t size; /* 0 unless it is a regular file */
    bl_libarchive api;
    struct archive *archive;
    struct archive_entry *entry;

    bl_status failure; /* of a read made for libarchive */
    bl_error cause;

    bool may_be_gzip;
    bl_gzip_check gzip;

    size_t head_length;
    size_t head_used;
    char head[HEAD_SIZE];
    char block[BL_BLOCK_SIZE];
};

/* Ctrl-C may be delivered to another thread, so an idle pipe is waited for in short spells. */
static bl_status await_bytes(const bl_input *input, bl_error *error)
{
    struct pollfd watched = {.fd = input->descriptor, .events = POLLIN};
    do {
        BL_TRY(bl_task_check(input->task, error));
    } while (input->size == 0 && poll(&watched, 1, POLL_MILLISECONDS) <= 0);
    return BL_OK;
}

static bl_status read_block(bl_input *input, ssize_t *count, bl_error *error)
{
    do {
        BL_TRY(await_bytes(input, error));
        *count = read(input->descriptor, input->block, sizeof input->block);
    } while (*count < 0 && (errno == EINTR || errno == EAGAIN));
    if (*count < 0) {
        return BL_FAIL_SYSTEM(error, "cannot read it");
    }
    if (input->may_be_gzip) {
        bl_gzip_check_compressed(&input->gzip, (bl_slice){input->block, (size_t)*count});
    }
    return BL_OK;
}

static la_ssize_t supply(struct archive *archive, void *context, const void **bytes)
{
    (void)archive;
    bl_input *input = context;
    ssize_t count = 0;
    *bytes = input->block;
    if (input->failure == BL_OK) {
        input->failure = read_block(input, &count, &input->cause);
    }
    return input->failure == BL_OK ? count : -1;
}

static bl_status explain(const bl_input *input, bl_error *error)
{
    if (input->failure != BL_OK) {
        *error = input->cause;
        return input->failure;
    }
    if (input->api.archive_errno(input->archive) == ENOMEM) {
        return BL_FAIL_MEMORY(error);
    }
    const char *cause = input->api.archive_error_string(input->archive);
    return BL_FAIL(error, BL_BAD_INPUT, "the compressed stream ends early or is damaged (%s)",
                   cause != NULL ? cause : "truncated");
}

static bl_status open_descriptor(bl_input *input, const char *path, bl_error *error)
{
    /* Without O_NONBLOCK, opening a named pipe would wait for its writer, deaf to Ctrl-C. */
    input->descriptor = strcmp(path, "-") == 0 ? fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0)
                                               : open(path, O_RDONLY | O_NONBLOCK | O_CLOEXEC);
    struct stat file;
    if (input->descriptor < 0 || fstat(input->descriptor, &file) != 0) {
        return BL_FAIL_SYSTEM(error, "cannot open it");
    }
    if (S_ISDIR(file.st_mode)) {
        return BL_FAIL(error, BL_INVALID, "it is a directory; name the files in it");
    }
    input->size = S_ISREG(file.st_mode) ? file.st_size : 0;
    return BL_OK;
}

static bl_status open_archive(bl_input *input, bl_error *error)
{
    int (*const abilities[])(struct archive *) = {
        input->api.archive_read_support_filter_gzip,
        input->api.archive_read_support_filter_bzip2,
        input->api.archive_read_support_filter_xz,
        input->api.archive_read_support_filter_zstd,
        input->api.archive_read_support_format_tar,
        input->api.archive_read_support_format_zip_streamable,
        input->api.archive_read_support_format_raw,
        input->api.archive_read_support_format_empty,
    };
    input->archive = input->api.archive_read_new();
    for (size_t i = 0; i < BL_COUNT(abilities); i++) {
        if (input->archive == NULL || abilities[i](input->archive) < ARCHIVE_WARN) {
            return BL_FAIL_MEMORY(error);
        }
    }
    if (input->api.archive_read_open(input->archive, input, NULL, supply, NULL) != ARCHIVE_OK) {
        return explain(input, error);
    }
    return BL_OK;
}

bl_status bl_input_open(const char *path, const bl_task *task, bl_input **result, bl_error *error)
{
    bl_input *input = *result = bl_allocate(1, sizeof *input);
    if (input == NULL) {
        return BL_FAIL_MEMORY(error);
    }
    input->task = task;
    input->may_be_gzip = true;
    BL_TRY(open_descriptor(input, path, error));
    BL_TRY(bl_libarchive_load(&input->api, error));
    return open_archive(input, error);
}

void bl_input_free(bl_input *input)
{
    if (input != NULL) {
        if (input->archive != NULL) {
            input->api.archive_read_free(input->archive);
        }
        if (input->descriptor >= 0) {
            close(input->descriptor);
        }
        free(input);
    }
}

const char *bl_input_member(const bl_input *input)
{
    if (input->entry == NULL || input->api.archive_format(input->archive) == ARCHIVE_FORMAT_RAW) {
        return NULL;
    }
    const char *name = input->api.archive_entry_pathname(input->entry);
    return name != NULL ? name : "a member";
}

/* Passes over directories, links, and the hidden files that macOS adds to archives. */
static bool is_data(const bl_input *input)
{
    if (bl_input_member(input) == NULL) {
        return true;
    }
    const bl_slice name = bl_slice_of(bl_input_member(input));
    return input->api.archive_entry_filetype(input->entry) == AE_IFREG &&
           !bl_slice_starts(name, "._") && !bl_slice_has(name, "/._") &&
           !bl_slice_has(name, ".DS_Store");
}

static bl_status check_is_no_workbook(const bl_input *input, bl_error *error)
{
    const bl_slice name = bl_slice_of(bl_input_member(input) != NULL ? bl_input_member(input) : "");
    if (bl_slice_among(name, "[content_types].xml mimetype _rels/.rels") ||
        bl_slice_starts(name, "xl/") || bl_slice_starts(name, "docProps/")) {
        return BL_FAIL(error, BL_BAD_INPUT, "it is a spreadsheet's workbook; save it as CSV");
    }
    return BL_OK;
}

bl_status bl_input_next(bl_input *input, bool *found, bl_error *error)
{
    do {
        const int outcome = input->api.archive_read_next_header(input->archive, &input->entry);
        *found = outcome == ARCHIVE_OK || outcome == ARCHIVE_WARN;
        if (!*found) {
            input->entry = NULL;
            return outcome == ARCHIVE_EOF ? BL_OK : explain(input, error);
        }
    } while (!is_data(input));
    BL_TRY(check_is_no_workbook(input, error));
    /* The only filters are gzip and the reading itself. */
    input->may_be_gzip = bl_input_member(input) == NULL &&
                         input->api.archive_filter_count(input->archive) == 2 &&
                         input->api.archive_filter_code(input->archive, 0) == ARCHIVE_FILTER_GZIP;
    if (input->may_be_gzip) {
        bl_gzip_check_start(&input->gzip);
    }
    size_t count = input->head_length = input->head_used = 0;
    BL_TRY(bl_input_read(input, input->head, sizeof input->head, &count, error));
    input->head_length = count;
    return BL_OK;
}

bl_slice bl_input_head(const bl_input *input)
{
    return (bl_slice){input->head, input->head_length};
}

/* There is no telling which rows a wrong sum spoils, so it is nothing that could be skipped. */
static bl_status check_sum(const bl_input *input, bl_error *error)
{
    if (input->may_be_gzip && !bl_gzip_check_passes(&input->gzip)) {
        return BL_FAIL(error, BL_INVALID,
                       "the compressed stream is damaged: its checksum is wrong");
    }
    return BL_OK;
}

bl_status bl_input_read(bl_input *input, char *bytes, size_t capacity, size_t *count,
                        bl_error *error)
{
    const size_t held = input->head_length - input->head_used;
    *count = held < capacity ? held : capacity;
    memmove(bytes, input->head + input->head_used, *count);
    input->head_used += *count;
    while (*count < capacity) {
        /* In small steps, since libarchive does not say how much it gave before it failed. */
        const size_t step = capacity - *count < BL_BLOCK_SIZE ? capacity - *count : BL_BLOCK_SIZE;
        const la_ssize_t got = input->api.archive_read_data(input->archive, bytes + *count, step);
        if (got <= 0) {
            return got == 0 ? check_sum(input, error) : explain(input, error);
        }
        if (input->may_be_gzip) {
            bl_gzip_check_plain(&input->gzip, (bl_slice){bytes + *count, (size_t)got});
        }
        *count += (size_t)got;
    }
    return BL_OK;
}

double bl_input_progress(const bl_input *input)
{
    return input->size > 0
               ? (double)input->api.archive_filter_bytes(input->archive, -1) / (double)input->size
               : -1;
}
