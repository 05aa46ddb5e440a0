#include "trace/batch.h"

#include <stdlib.h>

#include "base/hash.h"
#include "base/memory.h"

enum { RECENT_BITS = 11 };

void bl_omissions_add(bl_omissions *omissions, const char *reason, uint64_t count)
{
    size_t slot = 0;
    while (slot + 1 < BL_REASONS_MAX && omissions->reasons[slot] != NULL &&
           strcmp(omissions->reasons[slot], reason) != 0) {
        slot++;
    }
    omissions->reasons[slot] = reason;
    omissions->counts[slot] += count;
}

bl_status bl_batch_reserve(bl_batch *batch, bl_error *error)
{
    bl_row *rows =
        bl_reserve(batch->rows, &batch->capacity, batch->count + BL_ROWS_PER_RECORD, sizeof *rows);
    if (rows == NULL) {
        return BL_FAIL_MEMORY(error);
    }
    batch->rows = rows;
    return BL_OK;
}

void bl_batch_clear(bl_batch *batch)
{
    bl_arena_release(&batch->arena);
    *batch = (bl_batch){.rows = batch->rows, .capacity = batch->capacity};
}

void bl_batch_release(bl_batch *batch)
{
    bl_arena_release(&batch->arena);
    free(batch->rows);
}

/* Names mostly differ near their ends, and a collision only loses a twin. */
static size_t recent_slot(bl_slice name)
{
    const size_t word = sizeof(uint64_t);
    const char *end = bl_slice_end(name);
    const uint64_t hash = name.length >= 2 * word
                              ? bl_hash_word_at(end - word) ^ bl_hash_word_at(end - 2 * word) >> 3
                              : bl_hash_bytes(name.text, name.length);
    return (size_t)((hash ^ hash >> 32) * UINT64_C(0x9e3779b97f4a7c15) >> (64 - RECENT_BITS));
}

void bl_batch_find_twins(bl_batch *batch)
{
    uint32_t recent[1 << RECENT_BITS] = {0};
    for (uint32_t i = 0; i < batch->count; i++) {
        bl_row *row = &batch->rows[i];
        uint32_t *last = &recent[recent_slot(row->file)];
        if (i - *last <= UINT16_MAX && bl_slice_same(batch->rows[*last].file, row->file)) {
            row->twin = (uint16_t)(i - *last);
        }
        *last = i;
    }
}

bl_status bl_batch_leave_out(bl_batch *batch, const char *reason)
{
    bl_omissions_add(&batch->left_out, reason, 1);
    return BL_OK;
}

/* Reads and writes alternate at random, so the usual spellings are told without a branch. */
static bool set_usual_op(bl_row *row, bl_slice word)
{
    static const char *const spellings[] = {[BL_OP_READ] = "read", [BL_OP_WRITE] = "write"};
    const size_t op = word.length - strlen("read");
    if (op > BL_OP_WRITE || memcmp(word.text, spellings[op], 4) != 0 ||
        word.text[word.length - 1] != spellings[op][word.length - 1]) {
        return false;
    }
    row->op = (uint8_t)op;
    return true;
}

void bl_row_set_op(bl_row *row, bl_slice word)
{
    static const char reads[] = "r read 28 get rs ra rm rd reads head readfile pread pread64 readv "
                                "retr download 88 08 a8 0x28 0x88 0x08 0xa8";
    static const char writes[] = "w write 2a put ws wm wsm wr writes post patch writefile pwrite "
                                 "pwrite64 writev stor upload 8a 0a aa 0x2a 0x8a 0x0a 0xaa";
    if (word.length == 0 || set_usual_op(row, word)) {
        return;
    }
    const bool write_is_likely = bl_lower(bl_slice_at(word, 0)) == 'w';
    if (!write_is_likely && bl_slice_among(word, reads)) {
        row->op = BL_OP_READ;
    } else if (bl_slice_among(word, writes)) {
        row->op = BL_OP_WRITE;
    } else {
        row->op_name = word;
    }
}
