/* A test of whether a sequence of gaps is in random order, taken as they pass. */
#ifndef BL_WORKLOAD_ORDER_TEST_H
#define BL_WORKLOAD_ORDER_TEST_H

#include <math.h>
#include <stdbool.h>

#include "base/event_list.h"
#include "base/time.h"

enum { BL_ORDER_BLOCK = 8 };

/* Sums of the gaps' logarithms: alone, times their neighbours, and in blocks. Start zeroed. */
typedef struct {
    size_t count;
    double first;
    double last;
    double sum;
    double squares;
    double products;
    double block;
    double block_squares;
} bl_order_test;

static inline void bl_order_test_add(bl_order_test *self, bl_time gap)
{
    /* The bits of a double rise as its logarithm does, which is near enough for a test. */
    const double logarithm = (double)bl_event_key((double)gap + 1) * 0x1p-52;
    self->first = self->count == 0 ? logarithm : self->first;
    const double value = logarithm - self->first;
    self->sum += value;
    self->squares += value * value;
    self->products += value * self->last;
    self->last = value;
    self->block += value;
    if (++self->count % BL_ORDER_BLOCK == 0) {
        self->block_squares += self->block * self->block;
        self->block = 0;
    }
}

/* The larger of two normal scores: of the correlation at lag 1, and of the blocks' variance. */
static inline double bl_order_test_score(const bl_order_test *self)
{
    const double count = (double)self->count;
    const double blocks = floor(count / BL_ORDER_BLOCK);
    if (blocks < 2) {
        return 0;
    }
    const double mean = self->sum / count;
    const double variance = self->squares / count - mean * mean;
    if (variance <= 0) {
        return 0;
    }
    const double correlation = (self->products / count - mean * mean) / variance;
    const double block_mean = (self->sum - self->block) / blocks;
    const double ratio =
        (self->block_squares / blocks - block_mean * block_mean) / (BL_ORDER_BLOCK * variance);
    return fmax(fabs(correlation) * sqrt(count), fabs(ratio - 1) * sqrt(blocks / 2));
}

#endif
