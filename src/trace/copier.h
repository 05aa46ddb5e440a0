/* Builds a trace from another vocabulary's events, keeping only the names that they use. */
#ifndef BL_TRACE_COPIER_H
#define BL_TRACE_COPIER_H

#include "trace/builder.h"

typedef struct {
    bl_builder *builder;
    const bl_vocabulary *from;

    /* By old number: the new number plus 1, or 0 until the name is met. */
    uint32_t *files;
    uint32_t *sites;
    uint32_t ops[BL_OPS_MAX];
} bl_copier;

/* Release the copier even if this fails. */
BL_MUST_CHECK bl_status bl_copier_init(bl_copier *copier, const bl_vocabulary *from,
                                       bl_error *error);
void bl_copier_release(bl_copier *copier);

/* Renumbers the events in place and adds them. */
BL_MUST_CHECK bl_status bl_copier_add(bl_copier *copier, bl_event *events, size_t count,
                                      bl_error *error);

#endif
