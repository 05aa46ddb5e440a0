#include "workload/marks.h"

#include <stdlib.h>

#include "base/memory.h"

/* Far beyond any device, and small enough that a size and an offset can be added. */
#define BYTES_MAX 0x1p61

static bool copy_choice(const bl_choice *from, bl_choice *to)
{
    *to = *from;
    if (from->count > 0) {
        to->options = bl_duplicate(from->options, from->count, sizeof *from->options);
    }
    return from->count == 0 || to->options != NULL;
}

bl_status bl_marks_copy(const bl_marks *from, bl_marks *to, bl_error *error)
{
    to->block = from->block;
    to->offsets = from->offsets;
    bool copied = copy_choice(&from->ops, &to->ops) && copy_choice(&from->sites, &to->sites);
    for (size_t class = 0; copied && class < BL_SIZE_CLASSES; class ++) {
        to->unsized[class] = from->unsized[class];
        if (from->bytes[class] != NULL) {
            to->bytes[class] = bl_law_copy(from->bytes[class]);
            copied = to->bytes[class] != NULL;
        }
    }
    return copied ? BL_OK : BL_FAIL_MEMORY(error);
}

void bl_marks_release(bl_marks *marks)
{
    free(marks->ops.options);
    free(marks->sites.options);
    for (size_t class = 0; class < BL_SIZE_CLASSES; class ++) {
        bl_law_free(marks->bytes[class]);
    }
}

static inline bool happens(bl_random *random, double chance)
{
    return chance > 0 && bl_random_uniform(random) < chance;
}

static inline uint32_t draw_option(const bl_choice *choice, bl_random *random)
{
    const double rank = bl_random_uniform(random) * choice->options[choice->count - 1].end;
    size_t passed = 0;
    for (size_t i = 0; i + 1 < choice->count; i++) {
        passed += choice->options[i].end <= rank;
    }
    return choice->options[passed].value;
}

static inline bool changes(const bl_choice *choice, bool opens_burst, bl_random *random)
{
    return choice->count > 0 &&
           !happens(random, opens_burst ? choice->stay_between : choice->stay_within);
}

static inline uint32_t draw_site(bl_marker *self, const bl_choice *sites)
{
    const uint32_t site = draw_option(sites, &self->random);
    if (site != BL_ANY_SITE) {
        return site;
    }
    return self->site_count > 0 ? bl_random_below(&self->random, self->site_count) : BL_NO_SITE;
}

static int64_t draw_size(bl_marker *self, const bl_marks *marks)
{
    const size_t class = self->op < BL_OP_OTHER ? self->op : BL_OP_OTHER;
    const bl_law *law = marks->bytes[class];
    if (law == NULL || happens(&self->random, marks->unsized[class])) {
        return BL_NO_BYTES;
    }
    const double size = bl_law_at(law, bl_random_uniform(&self->random) * law->count);
    /* Rounding at random keeps the mean. */
    const double blocks = (size < BYTES_MAX ? size : BYTES_MAX) * (1 / (double)marks->block);
    return marks->block * (int64_t)(blocks + bl_random_uniform(&self->random));
}

static int64_t draw_offset(bl_marker *self, const bl_offsets *offsets, int64_t size)
{
    int64_t offset = self->next_offset;
    if (offset == BL_NO_BYTES || !happens(&self->random, offsets->sequential)) {
        const uint64_t places = (uint64_t)((offsets->most - offsets->least) / offsets->step) + 1;
        offset = offsets->least + offsets->step * (int64_t)(bl_random_bits(&self->random) % places);
    }
    if (size == BL_NO_BYTES) {
        self->next_offset = BL_NO_BYTES;
    } else {
        self->next_offset = size <= offsets->most - offset ? offset + size : offsets->least;
    }
    return offset;
}

bl_marker bl_marker_start(const bl_marks *marks, uint32_t site_count, bl_random random)
{
    bl_marker self = {random, site_count, BL_OP_OTHER, BL_NO_SITE, BL_NO_BYTES};
    if (marks->ops.count > 0) {
        self.op = draw_option(&marks->ops, &self.random);
    }
    if (marks->sites.count > 0) {
        self.site = draw_site(&self, &marks->sites);
    }
    return self;
}

static inline void mark(bl_marker *self, const bl_marks *marks, bool opens_burst, bl_event *event)
{
    if (changes(&marks->ops, opens_burst, &self->random)) {
        self->op = draw_option(&marks->ops, &self->random);
    }
    if (changes(&marks->sites, opens_burst, &self->random)) {
        self->site = draw_site(self, &marks->sites);
    }
    event->op = (uint8_t)self->op;
    event->site = self->site;
    event->size = draw_size(self, marks);
    event->offset =
        marks->offsets.step > 0 ? draw_offset(self, &marks->offsets, event->size) : BL_NO_BYTES;
}

void bl_marker_mark(bl_marker *marker, const bl_marks *marks, const bool *opens_burst,
                    bl_event *events, size_t count)
{
    /* A copy can stay in registers. */
    bl_marker self = *marker;
    for (size_t i = 0; i < count; i++) {
        mark(&self, marks, opens_burst[i], &events[i]);
    }
    *marker = self;
}
