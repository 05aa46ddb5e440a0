#define _GNU_SOURCE /* NOLINT(*-reserved-identifier,cert-dcl*): for O_TMPFILE */

#include "base/output.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <pthread.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/memory.h"

#define OPEN_FILES "/proc/self/fd"

enum { NAME_ATTEMPTS = 100, FLUSH_BYTES = 32 << 20 };

struct bl_output {
    int descriptor;
    bool replacing; /* false when writing directly */
    char target[PATH_MAX];
    char temporary[PATH_MAX + 64]; /* empty while the file has no name */

    /* A large file goes to the disk while the rest is being made, and not all at the end. */
    size_t unflushed;
    bool flushing;
    pthread_t flusher;
    int flush_failure; /* an errno, which the system reports only once */
};

static int directory_length(const bl_output *output)
{
    const char *slash = strrchr(output->target, '/');
    return slash == NULL ? 0 : (int)(slash - output->target) + 1;
}

/* Gives `claim` hidden names beside the target until one is free, and returns its result. */
static int claim_name(bl_output *output, int (*claim)(const bl_output *output))
{
    for (int attempt = 0; attempt < NAME_ATTEMPTS; attempt++) {
        snprintf(output->temporary, sizeof output->temporary, "%.*s.burstlab-%ld-%d.part",
                 directory_length(output), output->target, (long)getpid(), attempt);
        const int result = claim(output);
        if (result >= 0) {
            return result;
        }
        output->temporary[0] = '\0';
        if (errno != EEXIST) {
            break;
        }
    }
    return -1;
}

static int create_named(const bl_output *output)
{
    return open(output->temporary, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
}

static int link_unnamed(const bl_output *output)
{
    char handle[sizeof OPEN_FILES + 16];
    snprintf(handle, sizeof handle, OPEN_FILES "/%d", output->descriptor);
    return linkat(AT_FDCWD, handle, AT_FDCWD, output->temporary, AT_SYMLINK_FOLLOW);
}

/* Without a name where the system allows, so that even a kill leaves nothing behind. */
static int create_temporary(bl_output *output)
{
    output->replacing = true;
#ifdef O_TMPFILE
    char directory[PATH_MAX + 1];
    snprintf(directory, sizeof directory, "%.*s.", directory_length(output), output->target);
    const int descriptor = access(OPEN_FILES, X_OK) == 0
                               ? open(directory, O_WRONLY | O_TMPFILE | O_CLOEXEC, 0666)
                               : -1;
    if (descriptor >= 0) {
        return descriptor;
    }
#endif
    return claim_name(output, create_named);
}

/* Follows a link and keeps the permissions, as writing in place would. */
static int create_replacement(bl_output *output, const char *path, mode_t mode)
{
    if (access(path, W_OK) != 0 || realpath(path, output->target) == NULL) {
        return -1;
    }
    const int descriptor = create_temporary(output);
    if (descriptor >= 0) {
        fchmod(descriptor, mode & 0777);
    }
    return descriptor;
}

static int open_descriptor(bl_output *output, const char *path)
{
    if (strcmp(path, "-") == 0 || strcmp(path, "/dev/stdout") == 0) {
        snprintf(output->target, sizeof output->target, "standard output");
        fflush(stdout);
        return dup(STDOUT_FILENO);
    }
    struct stat existing;
    if (stat(path, &existing) != 0) {
        return errno == ENOENT && path[0] != '\0' ? create_temporary(output) : -1;
    }
    if (S_ISREG(existing.st_mode)) {
        return create_replacement(output, path, existing.st_mode);
    }
    return open(path, O_WRONLY | O_CLOEXEC);
}

bl_status bl_output_open(const char *path, bl_output **result, bl_error *error)
{
    bl_output *output = bl_allocate(1, sizeof *output);
    if (output == NULL) {
        return BL_FAIL_MEMORY(error);
    }
    /* A path too long for this is one that stat refuses next. */
    snprintf(output->target, sizeof output->target, "%s", path);
    output->descriptor = open_descriptor(output, path);
    if (output->descriptor < 0) {
        const bl_status status = BL_FAIL_SYSTEM(error, "cannot write %s", path);
        free(output);
        return status;
    }
    *result = output;
    return BL_OK;
}

static void *flush(void *argument)
{
    bl_output *output = argument;
    if (fdatasync(output->descriptor) != 0) {
        output->flush_failure = errno;
    }
    return NULL;
}

/* Returns `status`, or the failure of the flush. */
static bl_status await_flush(bl_output *output, bl_status status, bl_error *error)
{
    if (output->flushing) {
        pthread_join(output->flusher, NULL);
        output->flushing = false;
    }
    if (status == BL_OK && output->flush_failure != 0) {
        errno = output->flush_failure;
        return BL_FAIL_SYSTEM(error, "cannot write %s", output->target);
    }
    return status;
}

/* A thread that cannot start is no failure: closing flushes whatever is left. */
static bl_status start_flush(bl_output *output, bl_error *error)
{
    BL_TRY(await_flush(output, BL_OK, error));
    output->unflushed = 0;
    output->flushing = pthread_create(&output->flusher, NULL, flush, output) == 0;
    return BL_OK;
}

bl_status bl_output_write(bl_output *output, const void *bytes, size_t length, bl_error *error)
{
    const char *next = bytes;
    while (length > 0) {
        const ssize_t written = write(output->descriptor, next, length);
        if (written < 0) {
            /* The only signal that breaks into a write is the user's request to stop. */
            return errno == EINTR ? BL_FAIL(error, BL_CANCELLED, "interrupted")
                                  : BL_FAIL_SYSTEM(error, "cannot write %s", output->target);
        }
        next += written;
        length -= (size_t)written;
        output->unflushed += (size_t)written;
    }
    return output->replacing && output->unflushed >= FLUSH_BYTES ? start_flush(output, error)
                                                                 : BL_OK;
}

bl_status bl_output_close(bl_output *output, bl_status status, bl_error *error)
{
    const bool replacing = output->replacing;
    status = await_flush(output, status, error);
    if (status == BL_OK && replacing &&
        (fsync(output->descriptor) != 0 ||
         (output->temporary[0] == '\0' && claim_name(output, link_unnamed) < 0))) {
        status = BL_FAIL_SYSTEM(error, "cannot write %s", output->target);
    }
    if (close(output->descriptor) != 0 && status == BL_OK) {
        status = BL_FAIL_SYSTEM(error, "cannot write %s", output->target);
    }
    if (status == BL_OK && replacing && rename(output->temporary, output->target) != 0) {
        status = BL_FAIL_SYSTEM(error, "cannot replace %s", output->target);
    }
    if (status != BL_OK && output->temporary[0] != '\0') {
        unlink(output->temporary);
    }
    free(output);
    return status;
}

bl_status bl_output_save(const char *path, const void *bytes, size_t length, bl_error *error)
{
    bl_output *output = NULL;
    BL_TRY(bl_output_open(path, &output, error));
    return bl_output_close(output, bl_output_write(output, bytes, length, error), error);
}
