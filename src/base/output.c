#include "base/output.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/memory.h"

enum { NAME_ATTEMPTS = 100 };

struct bl_output {
    int descriptor;
    char target[PATH_MAX];
    char temporary[PATH_MAX + 64]; /* empty when writing directly */
};

static int create_temporary(bl_output *output)
{
    const char *slash = strrchr(output->target, '/');
    const int directory_length = slash == NULL ? 0 : (int)(slash - output->target) + 1;
    for (int attempt = 0; attempt < NAME_ATTEMPTS; attempt++) {
        snprintf(output->temporary, sizeof output->temporary, "%.*s.burstlab-%ld-%d.part",
                 directory_length, output->target, (long)getpid(), attempt);
        const int descriptor =
            open(output->temporary, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
        if (descriptor >= 0 || errno != EEXIST) {
            return descriptor;
        }
    }
    return -1;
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
    }
    return BL_OK;
}

bl_status bl_output_close(bl_output *output, bl_status status, bl_error *error)
{
    const bool replacing = output->temporary[0] != '\0';
    if (status == BL_OK && replacing && fsync(output->descriptor) != 0) {
        status = BL_FAIL_SYSTEM(error, "cannot write %s", output->target);
    }
    if (close(output->descriptor) != 0 && status == BL_OK) {
        status = BL_FAIL_SYSTEM(error, "cannot write %s", output->target);
    }
    if (status == BL_OK && replacing && rename(output->temporary, output->target) != 0) {
        status = BL_FAIL_SYSTEM(error, "cannot replace %s", output->target);
    }
    if (status != BL_OK && replacing) {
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
