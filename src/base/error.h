/* The one way the core reports failure: a status returned, and a message in the caller's record. */
#ifndef BL_BASE_ERROR_H
#define BL_BASE_ERROR_H

#include <stddef.h>

#define BL_COUNT(array) (sizeof(array) / sizeof((array)[0]))
#define BL_PRINTF(format_at, first_at) __attribute__((format(printf, format_at, first_at)))
#define BL_MUST_CHECK __attribute__((warn_unused_result))

typedef enum {
    BL_OK,
    BL_INVALID,   /* an argument or a model makes no sense */
    BL_BAD_INPUT, /* a user's file is malformed or ambiguous */
    BL_SYSTEM,    /* the operating system refused */
    BL_NO_MEMORY,
    BL_TOO_LARGE, /* beyond a stated limit */
    BL_NO_CONVERGENCE,
    BL_CANCELLED
} bl_status;

enum { BL_ERROR_CAPACITY = 1024 };

/* The message starts in lower case and says what was wrong, where, and what would work. */
typedef struct {
    char message[BL_ERROR_CAPACITY];
} bl_error;

void bl_error_set(bl_error *error, const char *format, ...) BL_PRINTF(2, 3);

/* Sets the message, followed by ": " and the text of errno. */
void bl_error_set_system(bl_error *error, const char *format, ...) BL_PRINTF(2, 3);

/* Add to a message on its way up: the place in front of it (with ": "), a remedy behind it. */
void bl_error_prefix(bl_error *error, const char *format, ...) BL_PRINTF(2, 3);
void bl_error_append(bl_error *error, const char *format, ...) BL_PRINTF(2, 3);

/* Macros, so that compilers and analysers see which status comes back. */
#define BL_FAIL(error, status, ...) (bl_error_set((error), __VA_ARGS__), (status))
#define BL_FAIL_SYSTEM(error, ...) (bl_error_set_system((error), __VA_ARGS__), BL_SYSTEM)
#define BL_FAIL_MEMORY(error) BL_FAIL((error), BL_NO_MEMORY, "out of memory")

/* Returns at once on failure, so only for functions that own nothing at that point. */
#define BL_TRY(call)                                                                               \
    do {                                                                                           \
        const bl_status tried_status = (call);                                                     \
        if (tried_status != BL_OK) {                                                               \
            return tried_status;                                                                   \
        }                                                                                          \
    } while (0)

#endif
