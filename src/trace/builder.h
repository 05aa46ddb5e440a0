/* Collects events in any order and turns them into a trace. */
#ifndef BL_TRACE_BUILDER_H
#define BL_TRACE_BUILDER_H

#include "base/task.h"
#include "trace/trace.h"

typedef struct bl_builder bl_builder;

/* On the clock of the events added; both ends are inside. */
typedef struct {
    bl_time start;
    bl_time end;
} bl_window;

/* `columns` are the bl_column bits to keep. */
BL_MUST_CHECK bl_status bl_builder_new(unsigned columns, bl_builder **result, bl_error *error);
void bl_builder_free(bl_builder *builder);

/* Where the names of the events to be added are interned. */
bl_vocabulary *bl_builder_vocabulary(bl_builder *builder);

BL_MUST_CHECK bl_status bl_builder_add(bl_builder *builder, const bl_event *events, size_t count,
                                       bl_error *error);

/* A hint, cheap enough for every batch: about `likely` more events are to come. */
BL_MUST_CHECK bl_status bl_builder_expect(bl_builder *builder, size_t likely, const bl_task *task,
                                          bl_error *error);

size_t bl_builder_count(const bl_builder *builder);

/* Keeps these bl_column bits too. The events so far have nothing in them. */
BL_MUST_CHECK bl_status bl_builder_add_columns(bl_builder *builder, unsigned columns,
                                               bl_error *error);

/* Makes later by `delay` the events from number `first` up to `end`, in the order added. */
void bl_builder_shift(bl_builder *builder, size_t first, size_t end, bl_time delay);

/* Without a window it runs from the first event to the last. Only freeing may follow. */
BL_MUST_CHECK bl_status bl_builder_finish(bl_builder *builder, const bl_window *window,
                                          const bl_task *task, bl_trace **result, bl_error *error);

#endif
