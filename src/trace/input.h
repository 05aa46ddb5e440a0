/* The bytes of a file or pipe, decompressed. An archive has many members; anything else has one. */
#ifndef BL_TRACE_INPUT_H
#define BL_TRACE_INPUT_H

#include "base/task.h"
#include "trace/parse/slice.h"

/* A block, and the rows made from it, stay in a processor's own cache. Fuzzing sets it small. */
#ifndef BL_BLOCK_SIZE
#define BL_BLOCK_SIZE 131072
#endif

typedef struct bl_input bl_input;

/* "-" is standard input. Free *result even if this fails. */
BL_MUST_CHECK bl_status bl_input_open(const char *path, const bl_task *task, bl_input **result,
                                      bl_error *error);
void bl_input_free(bl_input *input);

/* Moves to the first or next member. */
BL_MUST_CHECK bl_status bl_input_next(bl_input *input, bool *found, bl_error *error);

/* The member's name, or NULL outside an archive. */
const char *bl_input_member(const bl_input *input);

/* The member's first bytes, by which to recognise it. Reading still starts with them. */
bl_slice bl_input_head(const bl_input *input);

/* Fills `bytes` unless the member ends first. Damage is BL_BAD_INPUT, after *count good bytes. */
BL_MUST_CHECK bl_status bl_input_read(bl_input *input, char *bytes, size_t capacity, size_t *count,
                                      bl_error *error);

/* The fraction read, or -1 for a pipe. */
double bl_input_progress(const bl_input *input);

#endif
