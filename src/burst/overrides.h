/* The analyst's corrections to the stopping rule, for one file or a pattern. The latest wins. */
#ifndef BL_BURST_OVERRIDES_H
#define BL_BURST_OVERRIDES_H

#include <stdbool.h>

#include "base/error.h"

typedef enum {
    BL_OVERRIDE_NONE,      /* as a rule, exempts files from an earlier pattern */
    BL_OVERRIDE_THRESHOLD, /* the paper's rule with this threshold */
    BL_OVERRIDE_GAP        /* the largest gap within a burst */
} bl_override_kind;

typedef struct {
    bl_override_kind kind;
    double seconds;
} bl_override;

typedef struct {
    char *target;
    bool is_pattern;
    bl_override override;
} bl_override_rule;

/* Zeroed means none. */
typedef struct {
    bl_override_rule *rules;
    size_t count;
    size_t capacity;
} bl_overrides;

/* Replaces any rule for the same target. BL_OVERRIDE_NONE frees the target from every rule. */
BL_MUST_CHECK bl_status bl_overrides_set(bl_overrides *overrides, const char *target,
                                         bool is_pattern, bl_override override, bl_error *error);

/* The place of the rule that decides for a name, or `count` if none does. */
size_t bl_overrides_governing(const bl_overrides *overrides, const char *name);
bl_override bl_overrides_find(const bl_overrides *overrides, const char *name);

/* `to` starts empty, and is released by the caller even if this fails. */
BL_MUST_CHECK bl_status bl_overrides_copy(const bl_overrides *from, bl_overrides *to,
                                          bl_error *error);
void bl_overrides_release(bl_overrides *overrides);

#endif
