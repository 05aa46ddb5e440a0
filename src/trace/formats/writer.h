/* The interface between saving and the formats that it writes. */
#ifndef BL_TRACE_FORMATS_WRITER_H
#define BL_TRACE_FORMATS_WRITER_H

#include "trace/parse/buffer.h"
#include "trace/save.h"

typedef struct {
    const char *path;
    const bl_save_options *options;
    const bl_vocabulary *vocabulary;
    const bl_task *task;
    void *state; /* zeroed, of the writer's state_size */
} bl_writing;

/* Each function adds its text to `out`. */
typedef struct {
    const char *suffixes; /* with spaces between */
    size_t state_size;
    bool serial; /* `write` changes the state */

    bl_status (*begin)(const bl_writing *writing, bl_buffer *out, bl_error *error);
    bl_status (*write)(const bl_writing *writing, const bl_event *events, size_t count,
                       bl_buffer *out, bl_error *error);
    bl_status (*end)(const bl_writing *writing, bl_buffer *out, bl_error *error); /* optional */
    void (*release)(void *state);
} bl_writer;

extern const bl_writer bl_csv_writer;
extern const bl_writer bl_tsv_writer;
extern const bl_writer bl_fio_writer;

#endif
