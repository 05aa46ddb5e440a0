#include "base/sort.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"

enum { INSERTION_LIMIT = 48, NARROW_DIGIT = 8, WIDE_DIGIT = 11, WIDE_FROM = 2048 };

/* `rows` is NULL where the keys travel alone. */
typedef struct {
    int64_t *keys;
    uint32_t *rows;
} columns;

static void move_item(columns to, size_t target, columns from, size_t source)
{
    to.keys[target] = from.keys[source];
    if (to.rows != NULL && from.rows != NULL) {
        to.rows[target] = from.rows[source];
    }
}

static void insertion_sort(columns items, size_t count)
{
    int64_t key = 0;
    uint32_t row = 0;
    const columns held = {&key, &row};
    for (size_t next = 1; next < count; next++) {
        move_item(held, 0, items, next);
        size_t hole = next;
        for (; hole > 0 && items.keys[hole - 1] > key; hole--) {
            move_item(items, hole, items, hole - 1);
        }
        move_item(items, hole, held, 0);
    }
}

static void distribute(columns to, columns from, size_t count, uint64_t least, unsigned shift,
                       unsigned width)
{
    size_t starts[1U << WIDE_DIGIT];
    const uint64_t mask = (UINT64_C(1) << width) - 1;
    memset(starts, 0, (mask + 1) * sizeof starts[0]);
    for (size_t i = 0; i < count; i++) {
        starts[(((uint64_t)from.keys[i] - least) >> shift) & mask]++;
    }
    for (size_t digit = 0, total = 0; digit <= mask; digit++) {
        const size_t tally = starts[digit];
        starts[digit] = total;
        total += tally;
    }
    for (size_t i = 0; i < count; i++) {
        move_item(to, starts[(((uint64_t)from.keys[i] - least) >> shift) & mask]++, from, i);
    }
}

/* Sorts on the distance from the least key, so only the digits of the range cost a pass. */
static void radix_sort(columns items, columns spare, size_t count)
{
    int64_t least = items.keys[0];
    int64_t most = items.keys[0];
    for (size_t i = 1; i < count; i++) {
        least = items.keys[i] < least ? items.keys[i] : least;
        most = items.keys[i] > most ? items.keys[i] : most;
    }
    const uint64_t range = (uint64_t)most - (uint64_t)least;
    const unsigned width = count < WIDE_FROM ? NARROW_DIGIT : WIDE_DIGIT;

    columns from = items;
    columns to = spare;
    for (unsigned shift = 0; shift < 64 && (range >> shift) != 0; shift += width) {
        distribute(to, from, count, (uint64_t)least, shift, width);
        const columns filled = to;
        to = from;
        from = filled;
    }
    for (size_t i = 0; from.keys != items.keys && i < count; i++) {
        move_item(items, i, from, i);
    }
}

static bl_status sort_columns(columns items, size_t count, bl_error *error)
{
    if (count <= INSERTION_LIMIT) {
        insertion_sort(items, count);
        return BL_OK;
    }
    const columns spare = {bl_allocate_raw(count, sizeof *spare.keys),
                           bl_allocate_raw(items.rows != NULL ? count : 0, sizeof *spare.rows)};
    bl_status status = BL_OK;
    if (spare.keys == NULL || spare.rows == NULL) {
        status = BL_FAIL_MEMORY(error);
    } else {
        radix_sort(items, (columns){spare.keys, items.rows != NULL ? spare.rows : NULL}, count);
    }
    free(spare.keys);
    free(spare.rows);
    return status;
}

bl_status bl_sort_integers(int64_t *values, size_t count, bl_error *error)
{
    return sort_columns((columns){values, NULL}, count, error);
}

bl_status bl_sort_rows(int64_t *keys, uint32_t *rows, size_t count, bl_error *error)
{
    return sort_columns((columns){keys, rows}, count, error);
}

/* Makes the bit patterns of doubles sort as integers. It is its own inverse. */
static void flip_negatives(int64_t *keys, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        keys[i] = keys[i] < 0 ? keys[i] ^ INT64_MAX : keys[i];
    }
}

bl_status bl_sort_reals(double *values, size_t count, bl_error *error)
{
    int64_t *keys = bl_duplicate(values, count, sizeof *keys);
    if (keys == NULL) {
        return BL_FAIL_MEMORY(error);
    }
    flip_negatives(keys, count);
    const bl_status status = bl_sort_integers(keys, count, error);
    if (status == BL_OK && count > 0) {
        flip_negatives(keys, count);
        memcpy(values, keys, count * sizeof *values);
    }
    free(keys);
    return status;
}
