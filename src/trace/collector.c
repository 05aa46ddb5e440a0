#include "trace/collector.h"

#include <inttypes.h>
#include <stdlib.h>

#include "base/memory.h"
#include "trace/parse/repair.h"

enum { EVENTS_AT_ONCE = 256 };

static bl_status intern_repaired(bl_collector *self, bl_names *names, bl_slice name,
                                 uint32_t *number, bl_error *error)
{
    self->repaired = true;
    self->repaired_name.length = 0;
    BL_TRY(bl_repair_text(name, &self->repaired_name, error));
    return bl_names_intern(names, self->repaired_name.bytes, self->repaired_name.length, number,
                           error);
}

static bl_status intern(bl_collector *self, bl_names *names, bl_slice name, uint32_t *number,
                        bl_error *error)
{
    const bl_status status = bl_names_intern(names, name.text, name.length, number, error);
    return status == BL_BAD_INPUT ? intern_repaired(self, names, name, number, error) : status;
}

static bl_status fold_case(bl_collector *self, bl_slice name, uint32_t *folded, bl_error *error)
{
    bl_buffer *lower = &self->folded_name;
    lower->length = 0;
    BL_TRY(bl_buffer_add(lower, name, error));
    for (size_t at = 0; at < lower->length; at++) {
        lower->bytes[at] = bl_lower(lower->bytes[at]);
    }
    return intern(self, self->folded_names, bl_buffer_text(lower), folded, error);
}

static bl_status intern_in_any_case(bl_collector *self, bl_names *names, bl_slice name,
                                    uint32_t *number, bl_error *error)
{
    if (self->folded_names == NULL && (self->folded_names = bl_names_new()) == NULL) {
        return BL_FAIL_MEMORY(error);
    }
    const size_t known = bl_names_count(self->folded_names);
    uint32_t *files =
        bl_reserve(self->folded_files, &self->folded_capacity, known + 1, sizeof *files);
    if (files == NULL) {
        return BL_FAIL_MEMORY(error);
    }
    self->folded_files = files;
    uint32_t folded = 0;
    BL_TRY(fold_case(self, name, &folded, error));
    if (folded == known) {
        BL_TRY(intern(self, names, name, &files[folded], error));
    }
    *number = files[folded];
    return BL_OK;
}

/* An extent is named DEVICE:NUMBER. */
static bl_status name_file(bl_collector *self, const bl_row *row, bl_slice *name, bl_error *error)
{
    *name = row->file;
    if (self->extent == 0 || row->offset == BL_NO_BYTES) {
        return BL_OK;
    }
    self->extent_name.length = 0;
    BL_TRY(bl_buffer_add(&self->extent_name, row->file, error));
    BL_TRY(bl_buffer_add(&self->extent_name, bl_slice_of(":"), error));
    BL_TRY(bl_buffer_add_count(&self->extent_name, (uint64_t)(row->offset / self->extent), error));
    *name = bl_buffer_text(&self->extent_name);
    return BL_OK;
}

static bl_status number_op(bl_collector *self, bl_names *ops, bl_slice name, uint8_t *op,
                           bl_error *error)
{
    uint32_t number = 0;
    if (bl_names_count(ops) < BL_OPS_MAX) {
        BL_TRY(intern(self, ops, name, &number, error));
    } else if (!bl_names_find(ops, name.text, name.length, &number)) {
        self->ops_folded = true;
        number = BL_OP_OTHER;
    }
    *op = (uint8_t)number;
    return BL_OK;
}

static bl_status number_file(bl_collector *self, bl_names *files, const bl_row *row,
                             uint32_t *number, bl_error *error)
{
    bl_slice name;
    BL_TRY(name_file(self, row, &name, error));
    return (self->ignores_case ? intern_in_any_case : intern)(self, files, name, number, error);
}

/* `file` is the row's place in row_files. */
static bl_status make_event(bl_collector *self, const bl_vocabulary *names, const bl_row *row,
                            uint32_t *file, bl_event *event, bl_error *error)
{
    if (row->twin > 0) {
        *file = *(file - row->twin);
    } else {
        BL_TRY(number_file(self, names->files, row, file, error));
    }
    *event = (bl_event){row->stamp.time, row->size, row->offset, *file, BL_NO_SITE, row->op};
    if (row->op_name.length > 0) {
        BL_TRY(number_op(self, names->ops, row->op_name, &event->op, error));
    }
    return row->site.text != NULL ? intern(self, names->sites, row->site, &event->site, error)
                                  : BL_OK;
}

static unsigned columns_of(const bl_row *row)
{
    return (row->op != BL_OP_OTHER || row->op_name.length > 0 ? BL_COLUMN_OP : 0U) |
           (row->size != BL_NO_BYTES ? BL_COLUMN_SIZE : 0U) |
           (row->offset != BL_NO_BYTES ? BL_COLUMN_OFFSET : 0U) |
           (row->site.text != NULL ? BL_COLUMN_SITE : 0U);
}

static bl_status add_rows(bl_collector *self, const bl_row *rows, uint32_t *files, size_t count,
                          uint32_t *place, bl_error *error)
{
    const bl_vocabulary *names = bl_builder_vocabulary(self->builder);
    const size_t first = bl_builder_count(self->builder);
    bl_event events[EVENTS_AT_ONCE];
    unsigned columns = 0;
    for (size_t i = 0; i < count; i++) {
        *place = rows[i].place;
        BL_TRY(make_event(self, names, &rows[i], &files[i], &events[i], error));
        if (rows[i].stamp.kind != BL_STAMP_CERTAIN || self->timeline.count > 0) {
            BL_TRY(bl_timeline_place(&self->timeline, rows[i].stamp, first + i, &events[i].time,
                                     error));
        }
        columns |= columns_of(&rows[i]);
    }
    BL_TRY(bl_builder_add_columns(self->builder, columns, error));
    return bl_builder_add(self->builder, events, count, error);
}

bl_status bl_collector_add(bl_collector *collector, const bl_batch *batch, uint32_t *place,
                           bl_error *error)
{
    uint32_t *files =
        bl_reserve(collector->row_files, &collector->row_capacity, batch->count, sizeof *files);
    if (files == NULL) {
        return BL_FAIL_MEMORY(error);
    }
    collector->row_files = files;
    for (size_t done = 0; done < batch->count; done += EVENTS_AT_ONCE) {
        const size_t left = batch->count - done;
        BL_TRY(add_rows(collector, batch->rows + done, files + done,
                        left < EVENTS_AT_ONCE ? left : EVENTS_AT_ONCE, place, error));
    }
    return BL_OK;
}

static void note_extent(int64_t extent, bl_error *notes)
{
    static const char *const units[] = {"B", "KiB", "MiB", "GiB", "TiB"};
    size_t unit = 0;
    for (; extent % 1024 == 0 && unit + 1 < BL_COUNT(units); unit++) {
        extent /= 1024;
    }
    bl_error_append(notes, "; a file is an extent of %" PRId64 "%s", extent, units[unit]);
}

bl_status bl_collector_finish(const bl_collector *collector, bl_error *notes, bl_error *error)
{
    BL_TRY(bl_timeline_finish(&collector->timeline, collector->builder, notes, error));
    if (collector->extent > 0) {
        note_extent(collector->extent, notes);
    }
    if (collector->repaired) {
        bl_error_append(
            notes,
            "; names that are not UTF-8 read as Windows-1252 (the option encoding names another)");
    }
    if (collector->ops_folded) {
        bl_error_append(notes, "; operations past the first %d kinds are 'other'", BL_OPS_MAX);
    }
    return BL_OK;
}

void bl_collector_release(bl_collector *collector)
{
    bl_timeline_release(&collector->timeline);
    free(collector->row_files);
    bl_names_free(collector->folded_names);
    free(collector->folded_files);
    bl_buffer_release(&collector->folded_name);
    bl_buffer_release(&collector->extent_name);
    bl_buffer_release(&collector->repaired_name);
}
