/*
 * The one random stream: xoshiro256++ (Blackman and Vigna, 2019). GSL's generators keep only 32
 * bits of a seed and live on the heap; this one is a plain value, so state saving can copy it.
 * Give each unit of work its own stream number, and results do not depend on the threads.
 */
#ifndef BL_BASE_RANDOM_H
#define BL_BASE_RANDOM_H

#include <gsl/gsl_rng.h>
#include <math.h>
#include <stdint.h>

enum { BL_DEFAULT_SEED = 1 };

typedef struct {
    uint64_t state[4];
} bl_random;

bl_random bl_random_stream(uint64_t seed, uint64_t stream);

static inline uint64_t bl_random_bits(bl_random *random)
{
    uint64_t *const state = random->state;
    const uint64_t sum = state[0] + state[3];
    const uint64_t result = ((sum << 23) | (sum >> 41)) + state[0];
    const uint64_t shifted = state[1] << 17;
    state[2] ^= state[0];
    state[3] ^= state[1];
    state[1] ^= state[2];
    state[0] ^= state[3];
    state[2] ^= shifted;
    state[3] = (state[3] << 45) | (state[3] >> 19);
    return result;
}

/* Strictly between 0 and 1, so that logarithms and quantiles of it are finite. */
static inline double bl_random_uniform(bl_random *random)
{
    return ((double)(int64_t)(bl_random_bits(random) >> 12) + 0.5) * 0x1p-52;
}

/* From 0 to bound - 1. */
static inline uint32_t bl_random_below(bl_random *random, uint32_t bound)
{
    return (uint32_t)(bl_random_uniform(random) * bound);
}

static inline double bl_random_exponential(bl_random *random, double mean)
{
    return -mean * log(bl_random_uniform(random));
}

double bl_random_normal(bl_random *random);

/* A view of the stream for GSL's gsl_ran_* variates. It needs no freeing. */
gsl_rng bl_random_for_gsl(bl_random *random);

#endif
