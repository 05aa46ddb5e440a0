#include "base/random.h"

#include <gsl/gsl_randist.h>

#include "base/error.h"
#include "base/hash.h"

bl_random bl_random_stream(uint64_t seed, uint64_t stream)
{
    bl_random random;
    const uint64_t key = bl_hash_add(bl_hash_add(0, seed), stream);
    for (size_t word = 0; word < BL_COUNT(random.state); word++) {
        random.state[word] = bl_hash_add(key, word);
    }
    return random;
}

static void reseed(void *state, unsigned long seed)
{
    *(bl_random *)state = bl_random_stream(seed, 0);
}

static unsigned long draw_integer(void *state)
{
    return (unsigned long)(bl_random_bits(state) >> 32);
}

static double draw_real(void *state)
{
    return bl_random_uniform(state);
}

gsl_rng bl_random_for_gsl(bl_random *random)
{
    static const gsl_rng_type type = {
        .name = "xoshiro256++",
        .max = UINT32_MAX,
        .size = sizeof(bl_random),
        .set = reseed,
        .get = draw_integer,
        .get_double = draw_real,
    };
    return (gsl_rng){.type = &type, .state = random};
}

double bl_random_normal(bl_random *random)
{
    const gsl_rng generator = bl_random_for_gsl(random);
    return gsl_ran_gaussian_ziggurat(&generator, 1.0);
}
