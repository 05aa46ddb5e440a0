#include "trace/copier.h"

#include <stdlib.h>

#include "base/memory.h"

bl_status bl_copier_init(bl_copier *copier, const bl_vocabulary *from, bl_error *error)
{
    *copier = (bl_copier){
        .from = from,
        .files = bl_allocate(bl_names_count(from->files), sizeof *copier->files),
        .sites = bl_allocate(bl_names_count(from->sites), sizeof *copier->sites),
    };
    if (copier->files == NULL || copier->sites == NULL) {
        return BL_FAIL_MEMORY(error);
    }
    return bl_builder_new(from->columns, &copier->builder, error);
}

void bl_copier_release(bl_copier *copier)
{
    bl_builder_free(copier->builder);
    free(copier->files);
    free(copier->sites);
}

static inline bl_status renumber(uint32_t *known, const bl_names *from, bl_names *to,
                                 uint32_t *number, bl_error *error)
{
    if (known[*number] == 0) {
        uint32_t fresh = 0;
        BL_TRY(bl_names_intern(to, bl_names_text(from, *number), bl_names_length(from, *number),
                               &fresh, error));
        known[*number] = fresh + 1;
    }
    *number = known[*number] - 1;
    return BL_OK;
}

bl_status bl_copier_add(bl_copier *copier, bl_event *events, size_t count, bl_error *error)
{
    const bl_vocabulary *from = copier->from;
    const bl_vocabulary *to = bl_builder_vocabulary(copier->builder);
    for (bl_event *event = events; event < events + count; event++) {
        uint32_t op = event->op;
        BL_TRY(renumber(copier->files, from->files, to->files, &event->file, error));
        BL_TRY(renumber(copier->ops, from->ops, to->ops, &op, error));
        event->op = (uint8_t)op;
        if (event->site != BL_NO_SITE) {
            BL_TRY(renumber(copier->sites, from->sites, to->sites, &event->site, error));
        }
    }
    return bl_builder_add(copier->builder, events, count, error);
}
