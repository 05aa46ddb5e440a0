/* Non-cryptographic 64-bit hashing, for tables, seeds and digests of histories. */
#ifndef BL_BASE_HASH_H
#define BL_BASE_HASH_H

#include <stddef.h>
#include <stdint.h>
#include <string.h>

/* Folds `value` into `hash` through SplitMix64's finaliser. The order of values matters. */
static inline uint64_t bl_hash_add(uint64_t hash, uint64_t value)
{
    uint64_t mixed = (hash ^ value) + UINT64_C(0x9e3779b97f4a7c15);
    mixed = (mixed ^ (mixed >> 30)) * UINT64_C(0xbf58476d1ce4e5b9);
    mixed = (mixed ^ (mixed >> 27)) * UINT64_C(0x94d049bb133111eb);
    return mixed ^ (mixed >> 31);
}

static inline uint64_t bl_hash_add_real(uint64_t hash, double value)
{
    uint64_t bits = 0;
    memcpy(&bits, &value, sizeof bits);
    return bl_hash_add(hash, bits);
}

static inline uint64_t bl_hash_word_at(const char *bytes)
{
    uint64_t word = 0;
    memcpy(&word, bytes, sizeof word);
#if __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__
    word = __builtin_bswap64(word);
#endif
    return word;
}

/* Seeds are derived from names through this, so a change here changes every generated trace. */
static inline uint64_t bl_hash_bytes(const char *bytes, size_t length)
{
    uint64_t hash = length * UINT64_C(0x9e3779b97f4a7c15);
    if (length < sizeof hash) {
        char padded[sizeof hash] = {0};
        memcpy(padded, bytes, length);
        return bl_hash_add(hash, bl_hash_word_at(padded));
    }
    for (size_t at = 0; at + sizeof hash < length; at += sizeof hash) {
        hash = (hash ^ bl_hash_word_at(bytes + at)) * UINT64_C(0xbf58476d1ce4e5b9);
        hash ^= hash >> 32;
    }
    return bl_hash_add(hash, bl_hash_word_at(bytes + length - sizeof hash));
}

#endif
