#include "base/names.h"

#include <stdlib.h>
#include <string.h>

#include "base/hash.h"
#include "base/memory.h"
#include "base/text.h"

enum { FIRST_SLOTS = 16, MOST_NAMES = 1 << 30 };

typedef struct {
    uint32_t hash;
    uint32_t occupant; /* the name's number plus 1, or 0 */
} slot;

/* Open addressing, at most half full. Name i spans text[starts[i]] up to text[starts[i + 1]]. */
struct bl_names {
    slot *slots;
    size_t slot_count;
    size_t *starts;
    size_t starts_capacity;
    char *text;
    size_t text_capacity;
    uint32_t count;
};

bl_names *bl_names_new(void)
{
    bl_names *names = bl_allocate(1, sizeof *names);
    if (names == NULL) {
        return NULL;
    }
    names->slot_count = FIRST_SLOTS;
    names->slots = bl_allocate(FIRST_SLOTS, sizeof *names->slots);
    names->starts_capacity = 1;
    names->starts = bl_allocate(1, sizeof *names->starts);
    if (names->slots == NULL || names->starts == NULL) {
        bl_names_free(names);
        return NULL;
    }
    return names;
}

void bl_names_free(bl_names *names)
{
    if (names != NULL) {
        free(names->slots);
        free(names->starts);
        free(names->text);
        free(names);
    }
}

uint32_t bl_names_count(const bl_names *names)
{
    return names->count;
}

const char *bl_names_text(const bl_names *names, uint32_t number)
{
    return names->text + names->starts[number];
}

size_t bl_names_length(const bl_names *names, uint32_t number)
{
    return names->starts[number + 1] - names->starts[number] - 1;
}

/* The slot that holds the name, or the free one where it belongs. */
static slot *probe(const bl_names *names, const char *text, size_t length, uint32_t hash)
{
    const size_t mask = names->slot_count - 1;
    for (size_t at = hash & mask;; at = (at + 1) & mask) {
        slot *candidate = &names->slots[at];
        if (candidate->occupant == 0 ||
            (candidate->hash == hash && bl_names_length(names, candidate->occupant - 1) == length &&
             memcmp(bl_names_text(names, candidate->occupant - 1), text, length) == 0)) {
            return candidate;
        }
    }
}

bool bl_names_find(const bl_names *names, const char *text, size_t length, uint32_t *number)
{
    const slot *found = probe(names, text, length, (uint32_t)bl_hash_bytes(text, length));
    *number = found->occupant - 1;
    return found->occupant != 0;
}

static bool double_slots(bl_names *names)
{
    const size_t mask = 2 * names->slot_count - 1;
    slot *slots = bl_allocate(mask + 1, sizeof *slots);
    if (slots == NULL) {
        return false;
    }
    for (size_t i = 0; i < names->slot_count; i++) {
        if (names->slots[i].occupant != 0) {
            size_t at = names->slots[i].hash & mask;
            while (slots[at].occupant != 0) {
                at = (at + 1) & mask;
            }
            slots[at] = names->slots[i];
        }
    }
    free(names->slots);
    names->slots = slots;
    names->slot_count = mask + 1;
    return true;
}

static bool make_room(bl_names *names, size_t length)
{
    const size_t needed = names->starts[names->count] + length + 1;
    char *text = bl_reserve(names->text, &names->text_capacity, needed, 1);
    if (text == NULL) {
        return false;
    }
    names->text = text;
    size_t *starts = bl_reserve(names->starts, &names->starts_capacity, (size_t)names->count + 2,
                                sizeof *starts);
    if (starts == NULL) {
        return false;
    }
    names->starts = starts;
    return 2 * (size_t)names->count < names->slot_count || double_slots(names);
}

bl_status bl_names_intern(bl_names *names, const char *text, size_t length, uint32_t *number,
                          bl_error *error)
{
    if (bl_names_find(names, text, length, number)) {
        return BL_OK;
    }
    if (!bl_text_is_valid(text, length)) {
        return BL_FAIL(error, BL_BAD_INPUT, "a name is not UTF-8 text");
    }
    if (names->count == MOST_NAMES) {
        return BL_FAIL(error, BL_TOO_LARGE, "more than %d different names", MOST_NAMES);
    }
    if (!make_room(names, length)) {
        return BL_FAIL_MEMORY(error);
    }
    const uint32_t hash = (uint32_t)bl_hash_bytes(text, length);
    const size_t start = names->starts[names->count];
    *probe(names, text, length, hash) = (slot){hash, names->count + 1};
    memcpy(names->text + start, text, length);
    names->text[start + length] = '\0';
    *number = names->count++;
    names->starts[names->count] = start + length + 1;
    return BL_OK;
}
