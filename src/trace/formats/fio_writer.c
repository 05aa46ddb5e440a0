/*
 * Traces as fio's version 3 I/O log ("Trace file format v3" in its HOWTO). Replaying writes to the
 * files that the log names, so it names only numbered stand-ins that are made here, in a scratch
 * directory. The traced names never appear in it.
 */
#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/memory.h"
#include "trace/formats/writer.h"

#define STAND_IN "burstlab-scratch-"

enum {
    LONGEST_DIRECTORY = 220, /* fio reads 256 bytes of a path */
    MOST_OPEN = 200,         /* well within the usual limit on descriptors */
    MOST_FILES = 100000,
    DEFAULT_SIZE = 4096,
    LARGEST_REQUEST = 1 << 30,
    MICROSECOND = 1000
};

/* Offsets wrap here, which every common file system can hold. */
#define OFFSET_WRAP (INT64_C(1) << 40)

typedef struct {
    int64_t extent; /* the bytes that the replay reaches; 0 until the file is added */
    bool is_open;
} stand_in;

typedef struct {
    char directory[PATH_MAX];
    bool made_directory;
    stand_in *files;
    uint32_t added;
    uint32_t opened[MOST_OPEN]; /* a ring: the oldest is closed to make room */
    size_t openings;
    uint64_t now;
} replay;

static bl_status check_is_scratch(const char *path, bl_error *error)
{
    DIR *directory = opendir(path);
    if (directory == NULL) {
        return BL_FAIL_SYSTEM(error, "cannot use %s as a scratch directory", path);
    }
    bl_status status = BL_OK;
    for (const struct dirent *entry; status == BL_OK && (entry = readdir(directory)) != NULL;) {
        const bl_slice name = bl_slice_of(entry->d_name);
        struct stat file;
        if (bl_slice_starts(name, STAND_IN) &&
            (fstatat(dirfd(directory), name.text, &file, AT_SYMLINK_NOFOLLOW) != 0 ||
             !S_ISREG(file.st_mode) || file.st_nlink != 1)) {
            status = BL_FAIL(error, BL_INVALID,
                             "%s/%s is no scratch file, and a replay would write through it; name "
                             "another directory with the option scratch",
                             path, name.text);
        }
    }
    closedir(directory);
    return status;
}

static bl_status find_directory(replay *self, const char *wanted, bl_error *error)
{
    self->made_directory = mkdir(wanted, 0777) == 0;
    if ((!self->made_directory && errno != EEXIST) || realpath(wanted, self->directory) == NULL) {
        return BL_FAIL_SYSTEM(error, "cannot make the scratch directory %s", wanted);
    }
    if (strlen(self->directory) > LONGEST_DIRECTORY || strpbrk(self->directory, " \t\n\v\f\r")) {
        return BL_FAIL(error, BL_INVALID,
                       "fio cannot read a path with spaces or of more than %d bytes, as %.300s is; "
                       "name another directory with the option scratch",
                       LONGEST_DIRECTORY, self->directory);
    }
    return check_is_scratch(self->directory, error);
}

static bl_status begin(const bl_writing *writing, bl_buffer *out, bl_error *error)
{
    replay *self = writing->state;
    const char *scratch = writing->options->scratch;
    if (scratch == NULL && strcmp(writing->path, "-") == 0) {
        return BL_FAIL(error, BL_INVALID, "name a directory to replay in with the option scratch");
    }
    char beside[PATH_MAX];
    snprintf(beside, sizeof beside, "%s.scratch", writing->path);
    BL_TRY(find_directory(self, scratch != NULL ? scratch : beside, error));
    self->files = bl_allocate(bl_names_count(writing->vocabulary->files), sizeof *self->files);
    if (self->files == NULL) {
        return BL_FAIL_MEMORY(error);
    }
    return bl_buffer_add(out, bl_slice_of("fio version 3 iolog\n"), error);
}

/* Adds "TIME FILE" and then `action`. */
static bl_status add_action(const replay *self, uint32_t file, const char *action, bl_buffer *out,
                            bl_error *error)
{
    BL_TRY(bl_buffer_add_count(out, self->now, error));
    BL_TRY(bl_buffer_add(out, bl_slice_of(" "), error));
    BL_TRY(bl_buffer_add(out, bl_slice_of(self->directory), error));
    BL_TRY(bl_buffer_add(out, bl_slice_of("/" STAND_IN), error));
    BL_TRY(bl_buffer_add_count(out, file, error));
    return bl_buffer_add(out, bl_slice_of(action), error);
}

static bl_status open_file(replay *self, uint32_t file, bl_buffer *out, bl_error *error)
{
    if (self->files[file].extent == 0) {
        if (++self->added > MOST_FILES) {
            return BL_FAIL(error, BL_TOO_LARGE, "a log for fio holds at most %d files", MOST_FILES);
        }
        BL_TRY(add_action(self, file, " add\n", out, error));
    }
    uint32_t *slot = &self->opened[self->openings % MOST_OPEN];
    if (self->openings++ >= MOST_OPEN) {
        self->files[*slot].is_open = false;
        BL_TRY(add_action(self, *slot, " close\n", out, error));
    }
    *slot = file;
    self->files[file].is_open = true;
    return add_action(self, file, " open\n", out, error);
}

/* Whatever is no write is replayed as a read, and fio cannot issue a request of no bytes. */
static bl_status write_event(replay *self, const bl_event *event, bl_buffer *out, bl_error *error)
{
    /* From 1, since fio drops the wait that follows a time of 0. */
    self->now = 1 + (uint64_t)(event->time + MICROSECOND / 2) / MICROSECOND;
    stand_in *file = &self->files[event->file];
    if (!file->is_open) {
        BL_TRY(open_file(self, event->file, out, error));
    }
    const int64_t asked = event->size > 0 ? event->size : DEFAULT_SIZE;
    const int64_t size = asked < LARGEST_REQUEST ? asked : LARGEST_REQUEST;
    const int64_t offset = event->offset > 0 ? event->offset % OFFSET_WRAP : 0;
    file->extent = offset + size > file->extent ? offset + size : file->extent;

    const char *action = event->op == BL_OP_WRITE ? " write " : " read ";
    BL_TRY(add_action(self, event->file, action, out, error));
    BL_TRY(bl_buffer_add_count(out, (uint64_t)offset, error));
    BL_TRY(bl_buffer_add(out, bl_slice_of(" "), error));
    BL_TRY(bl_buffer_add_count(out, (uint64_t)size, error));
    return bl_buffer_add(out, bl_slice_of("\n"), error);
}

static bl_status write_events(const bl_writing *writing, const bl_event *events, size_t count,
                              bl_buffer *out, bl_error *error)
{
    for (size_t i = 0; i < count; i++) {
        BL_TRY(write_event(writing->state, &events[i], out, error));
    }
    return BL_OK;
}

/* fio does not lay out the files of a log. These are sparse, and one already there only grows. */
static bl_status make_stand_in(const replay *self, uint32_t file, bl_error *error)
{
    char path[sizeof self->directory + sizeof STAND_IN + BL_DIGITS_MAX];
    snprintf(path, sizeof path, "%s/" STAND_IN "%u", self->directory, file);
    const int descriptor = open(path, O_WRONLY | O_CREAT | O_NOFOLLOW | O_CLOEXEC, 0666);
    if (descriptor < 0) {
        return BL_FAIL_SYSTEM(error, "cannot make %s", path);
    }
    const int64_t extent = self->files[file].extent;
    const bool fits =
        lseek(descriptor, 0, SEEK_END) >= extent || ftruncate(descriptor, extent) == 0;
    const bl_status status = fits ? BL_OK : BL_FAIL_SYSTEM(error, "cannot make %s", path);
    close(descriptor);
    return status;
}

static bl_status end(const bl_writing *writing, bl_buffer *out, bl_error *error)
{
    const replay *self = writing->state;
    for (uint32_t file = 0; file < bl_names_count(writing->vocabulary->files); file++) {
        BL_TRY(bl_task_check(writing->task, error));
        if (self->files[file].extent > 0) {
            BL_TRY(make_stand_in(self, file, error));
        }
        if (self->files[file].is_open) {
            BL_TRY(add_action(self, file, " close\n", out, error));
        }
    }
    return BL_OK;
}

static void release(void *state)
{
    replay *self = state;
    if (self->made_directory) {
        /* This succeeds only if it is still empty, as it is when saving failed. */
        rmdir(self->directory);
    }
    free(self->files);
}

const bl_writer bl_fio_writer = {
    .suffixes = "fio iolog",
    .state_size = sizeof(replay),
    .serial = true,
    .begin = begin,
    .write = write_events,
    .end = end,
    .release = release,
};
