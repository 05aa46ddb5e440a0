#include "burst/overrides.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "trace/select.h"

static bool covers(const char *target, bool is_pattern, const char *name)
{
    return is_pattern ? bl_pattern_matches(target, name) : strcmp(target, name) == 0;
}

size_t bl_overrides_governing(const bl_overrides *overrides, const char *name)
{
    for (size_t i = overrides->count; i-- > 0;) {
        if (covers(overrides->rules[i].target, overrides->rules[i].is_pattern, name)) {
            return i;
        }
    }
    return overrides->count;
}

bl_override bl_overrides_find(const bl_overrides *overrides, const char *name)
{
    const size_t place = bl_overrides_governing(overrides, name);
    return place < overrides->count ? overrides->rules[place].override
                                    : (bl_override){BL_OVERRIDE_NONE, 0};
}

static bl_status append(bl_overrides *overrides, const char *target, bool is_pattern,
                        bl_override override, bl_error *error)
{
    bl_override_rule *rules =
        bl_reserve(overrides->rules, &overrides->capacity, overrides->count + 1, sizeof *rules);
    if (rules == NULL) {
        return BL_FAIL_MEMORY(error);
    }
    overrides->rules = rules;
    char *copy = bl_duplicate_text(target);
    if (copy == NULL) {
        return BL_FAIL_MEMORY(error);
    }
    rules[overrides->count++] = (bl_override_rule){copy, is_pattern, override};
    return BL_OK;
}

static bool hides(const bl_override_rule *later, const bl_override_rule *earlier)
{
    if (earlier->is_pattern) {
        return later->is_pattern &&
               (strcmp(later->target, earlier->target) == 0 || strcmp(later->target, "*") == 0);
    }
    return covers(later->target, later->is_pattern, earlier->target);
}

/* An exemption is of use only while an earlier pattern may cover its target. */
static bool is_idle(const bl_override_rule *rule, const bl_overrides *earlier)
{
    if (rule->override.kind != BL_OVERRIDE_NONE) {
        return false;
    }
    if (!rule->is_pattern) {
        return bl_overrides_find(earlier, rule->target).kind == BL_OVERRIDE_NONE;
    }
    for (size_t i = 0; i < earlier->count; i++) {
        if (earlier->rules[i].is_pattern) {
            return false;
        }
    }
    return true;
}

bl_status bl_overrides_set(bl_overrides *overrides, const char *target, bool is_pattern,
                           bl_override override, bl_error *error)
{
    BL_TRY(append(overrides, target, is_pattern, override, error));
    const size_t count = overrides->count;
    const bl_override_rule latest = overrides->rules[count - 1];
    overrides->count = 0;
    for (size_t i = 0; i < count; i++) {
        const bl_override_rule rule = overrides->rules[i];
        if ((i + 1 < count && hides(&latest, &rule)) || is_idle(&rule, overrides)) {
            free(rule.target);
        } else {
            overrides->rules[overrides->count++] = rule;
        }
    }
    return BL_OK;
}

bl_status bl_overrides_copy(const bl_overrides *from, bl_overrides *to, bl_error *error)
{
    for (size_t i = 0; i < from->count; i++) {
        const bl_override_rule *rule = &from->rules[i];
        BL_TRY(append(to, rule->target, rule->is_pattern, rule->override, error));
    }
    return BL_OK;
}

void bl_overrides_release(bl_overrides *overrides)
{
    for (size_t i = 0; i < overrides->count; i++) {
        free(overrides->rules[i].target);
    }
    free(overrides->rules);
    *overrides = (bl_overrides){0};
}
