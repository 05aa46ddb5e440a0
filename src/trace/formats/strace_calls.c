#include "trace/formats/strace_calls.h"

#include <stdio.h>
#include <stdlib.h>

#include "base/memory.h"

enum { LAST_STANDARD_STREAM = 2 };

typedef enum {
    NO_EFFECT,
    MOVES_DATA, /* the result is a size */
    COPIES,     /* and the argument `second` is the descriptor written to */
    OPENS,
    CLOSES,
    DUPLICATES,
    CONTROLS, /* duplicates, given F_DUPFD */
    MAKES_OTHER,
    MAKES_PAIR, /* in the argument `second` */
    ENTERS      /* or tells the working directory */
} effect;

/* Arguments count from 1, and 0 is none. A path is relative to the descriptor, if there is one. */
struct bl_call_kind {
    const char *names;
    const char *op; /* NULL if it is no event */
    effect effect;
    uint8_t descriptor;
    uint8_t path;
    uint8_t second; /* with MOVES_DATA, the offset */
};

static const bl_call_kind kinds[] = {
    {"read readv", "read", MOVES_DATA, 1, 0, 0},
    {"write writev", "write", MOVES_DATA, 1, 0, 0},
    {"pread pread64 preadv preadv2", "read", MOVES_DATA, 1, 0, 4},
    {"pwrite pwrite64 pwritev pwritev2", "write", MOVES_DATA, 1, 0, 4},
    {"sendfile sendfile64", "read", COPIES, 2, 0, 1},
    {"copy_file_range splice", "read", COPIES, 1, 0, 3},
    {"open creat", "open", OPENS, 0, 1, 0},
    {"openat openat2", "open", OPENS, 1, 2, 0},
    {"close", "close", CLOSES, 1, 0, 0},
    {"stat lstat stat64 lstat64 access readlink", "stat", NO_EFFECT, 0, 1, 0},
    {"fstat fstat64", "stat", NO_EFFECT, 1, 0, 0},
    {"newfstatat fstatat64 statx faccessat faccessat2 readlinkat", "stat", NO_EFFECT, 1, 2, 0},
    {"getdents getdents64", "list", NO_EFFECT, 1, 0, 0},
    {"mmap mmap2", "map", NO_EFFECT, 5, 0, 0},
    {"fsync fdatasync sync_file_range", "sync", NO_EFFECT, 1, 0, 0},
    {"ftruncate ftruncate64 fallocate", "truncate", NO_EFFECT, 1, 0, 0},
    {"truncate truncate64", "truncate", NO_EFFECT, 0, 1, 0},
    {"unlink rmdir", "delete", NO_EFFECT, 0, 1, 0},
    {"unlinkat", "delete", NO_EFFECT, 1, 2, 0},
    {"rename", "rename", NO_EFFECT, 0, 1, 0},
    {"renameat renameat2", "rename", NO_EFFECT, 1, 2, 0},
    {"mkdir", "create", NO_EFFECT, 0, 1, 0},
    {"mkdirat", "create", NO_EFFECT, 1, 2, 0},
    {"link symlink", "create", NO_EFFECT, 0, 2, 0},
    {"linkat", "create", NO_EFFECT, 3, 4, 0},
    {"symlinkat", "create", NO_EFFECT, 2, 3, 0},
    {"chmod chown lchown utime utimes", "change", NO_EFFECT, 0, 1, 0},
    {"fchmod fchown", "change", NO_EFFECT, 1, 0, 0},
    {"fchmodat fchownat utimensat", "change", NO_EFFECT, 1, 2, 0},
    {"execve", "execute", NO_EFFECT, 0, 1, 0},
    {"execveat", "execute", NO_EFFECT, 1, 2, 0},
    {"dup dup2 dup3", NULL, DUPLICATES, 1, 0, 0},
    {"fcntl fcntl64", NULL, CONTROLS, 1, 0, 0},
    {"socket accept accept4 eventfd eventfd2 epoll_create epoll_create1 signalfd signalfd4 "
     "timerfd_create inotify_init inotify_init1 fanotify_init memfd_create pidfd_open "
     "perf_event_open io_uring_setup userfaultfd",
     NULL, MAKES_OTHER, 0, 0, 0},
    {"pipe pipe2", NULL, MAKES_PAIR, 0, 0, 1},
    {"socketpair", NULL, MAKES_PAIR, 0, 0, 4},
    {"chdir getcwd", NULL, ENTERS, 0, 1, 0},
    {"fchdir", NULL, ENTERS, 1, 0, 0},
};

static bl_status add_kind(bl_calls *calls, bl_slice name, const bl_call_kind *kind, bl_error *error)
{
    uint32_t number = 0;
    BL_TRY(bl_names_intern(calls->call_names, name.text, name.length, &number, error));
    const bl_call_kind **grown = bl_reserve(calls->kinds, &calls->kinds_capacity,
                                            (size_t)number + 1, sizeof(bl_call_kind *));
    if (grown == NULL) {
        return BL_FAIL_MEMORY(error);
    }
    calls->kinds = grown;
    grown[number] = kind;
    return BL_OK;
}

bl_status bl_calls_start(bl_calls *calls, bl_error *error)
{
    calls->paths.names = bl_names_new();
    calls->call_names = bl_names_new();
    if (calls->paths.names == NULL || calls->call_names == NULL) {
        return BL_FAIL_MEMORY(error);
    }
    for (size_t i = 0; i < BL_COUNT(kinds); i++) {
        for (bl_slice names = bl_slice_of(kinds[i].names); names.length > 0;) {
            BL_TRY(add_kind(calls, bl_slice_word(&names), &kinds[i], error));
        }
    }
    return BL_OK;
}

void bl_calls_release(bl_calls *calls)
{
    bl_paths_release(&calls->paths);
    bl_names_free(calls->call_names);
    free(calls->kinds);
}

const bl_call_kind *bl_calls_find(const bl_calls *calls, bl_slice name)
{
    uint32_t number = 0;
    return bl_names_find(calls->call_names, name.text, name.length, &number) ? calls->kinds[number]
                                                                             : NULL;
}

static bl_slice argument(const bl_finished_call *finished, size_t place)
{
    return place > 0 ? finished->call.arguments[place - 1] : BL_EMPTY;
}

static bl_status follow(bl_calls *calls, const bl_finished_call *finished, bl_slice descriptor,
                        bl_target *target, bl_error *error)
{
    BL_TRY(bl_paths_follow(&calls->paths, finished->descriptors, descriptor, target, error));
    const int64_t number = bl_argument_number(descriptor);
    if (*target != BL_UNKNOWN_TARGET || !calls->names_unknown || number <= LAST_STANDARD_STREAM) {
        return BL_OK;
    }
    char name[sizeof "fd " + BL_DIGITS_MAX];
    snprintf(name, sizeof name, "fd %lld", (long long)number);
    return bl_paths_resolve(&calls->paths, BL_UNKNOWN_TARGET, bl_slice_of(name), target, error);
}

/* An open's own annotation is preferred: it has links resolved, as later calls' will. */
static bl_status find_subject(bl_calls *calls, const bl_finished_call *finished, bl_target *target,
                              bl_error *error)
{
    const bl_call_kind *kind = finished->kind;
    *target = finished->descriptors->directory;
    if (kind->descriptor > 0) {
        BL_TRY(follow(calls, finished, argument(finished, kind->descriptor), target, error));
    }
    bl_slice path;
    if (kind->effect == OPENS && bl_argument_annotation(finished->call.result, &path)) {
        return follow(calls, finished, finished->call.result, target, error);
    }
    if (bl_argument_string(argument(finished, kind->path), &path) && path.length > 0) {
        return bl_paths_resolve(&calls->paths, *target, path, target, error);
    }
    *target = kind->descriptor > 0 ? *target : BL_UNKNOWN_TARGET;
    return BL_OK;
}

static bl_status add_event(const bl_calls *calls, const bl_finished_call *finished, const char *op,
                           bl_target target, bl_batch *batch, bl_error *error)
{
    const bl_call_kind *kind = finished->kind;
    const bool moves_data = kind->effect == MOVES_DATA || kind->effect == COPIES;
    if (op == NULL || (calls->data_only && !moves_data)) {
        return bl_batch_leave_out(batch, "other calls");
    }
    if (target < BL_FIRST_PATH) {
        return bl_batch_leave_out(batch, target == BL_NO_FILE ? "calls on pipes and sockets"
                                                              : "calls on unknown descriptors");
    }
    bl_row *row = bl_batch_add(batch);
    row->stamp = (bl_stamp){.time = finished->time};
    if (moves_data) {
        bl_row_set_op(row, bl_slice_of(op));
        row->size = bl_argument_number(finished->call.result);
    } else {
        row->op_name = bl_slice_of(op);
    }
    if (kind->effect == MOVES_DATA) {
        row->offset = bl_argument_number(argument(finished, kind->second));
    }
    return bl_arena_copy(&batch->arena, bl_paths_text(&calls->paths, target), &row->file, error);
}

static bl_status mark_pair(bl_descriptors *table, bl_slice pair, bl_error *error)
{
    bl_slice_skip(&pair, "[");
    BL_TRY(bl_descriptors_set(table, bl_argument_number(pair), BL_NO_FILE, error));
    bl_slice_pass(&pair, ", ");
    return bl_descriptors_set(table, bl_argument_number(pair), BL_NO_FILE, error);
}

/* Close-on-exec needs no following: a number is set again before it can be used again. */
static bl_status take_effect(const bl_finished_call *finished, bl_target target, bl_error *error)
{
    bl_descriptors *table = finished->descriptors;
    const int64_t result = bl_argument_number(finished->call.result);
    switch (finished->kind->effect) {
    case CONTROLS:
        return bl_slice_starts(argument(finished, 2), "F_DUPFD")
                   ? bl_descriptors_set(table, result, target, error)
                   : BL_OK;
    case OPENS:
    case DUPLICATES:
        return bl_descriptors_set(table, result, target, error);
    case CLOSES:
        return bl_descriptors_set(table, bl_argument_number(argument(finished, 1)),
                                  BL_UNKNOWN_TARGET, error);
    case MAKES_OTHER:
        return bl_descriptors_set(table, result, BL_NO_FILE, error);
    case MAKES_PAIR:
        return mark_pair(table, argument(finished, finished->kind->second), error);
    case ENTERS:
        table->directory = target;
        return BL_OK;
    default:
        return BL_OK;
    }
}

bl_status bl_calls_apply(bl_calls *calls, const bl_finished_call *finished, bl_batch *batch,
                         bl_error *error)
{
    const bl_call_kind *kind = finished->kind;
    const bool failed = !bl_is_digit(bl_slice_at(finished->call.result, 0));
    if (failed && !calls->keeps_failed) {
        return bl_batch_leave_out(batch, "failed calls");
    }
    bl_target target = BL_UNKNOWN_TARGET;
    BL_TRY(find_subject(calls, finished, &target, error));
    /* As in an anonymous mmap. */
    const bool has_no_subject = bl_slice_is(argument(finished, kind->descriptor), "-1");
    BL_TRY(add_event(calls, finished, has_no_subject ? NULL : kind->op, target, batch, error));
    if (kind->effect == COPIES) {
        BL_TRY(follow(calls, finished, argument(finished, kind->second), &target, error));
        BL_TRY(add_event(calls, finished, "write", target, batch, error));
    }
    return failed ? BL_OK : take_effect(finished, target, error);
}
