/* A Johnson distribution as a JSON object. An absent bound is left out, as JSON has no infinity. */
#include <stdbool.h>
#include <string.h>

#include "dist/johnson.h"

static bool set_bound(json_t *json, const char *key, double bound)
{
    return isinf(bound) || json_object_set_new(json, key, json_real(bound)) == 0;
}

json_t *bl_johnson_to_json(const bl_johnson *self)
{
    json_t *json = json_pack("{s:s, s:f, s:f, s:f, s:f}", "family",
                             bl_johnson_family_names[self->family], "gamma", self->gamma, "delta",
                             self->delta, "xi", self->xi, "lambda", self->lambda);
    if (json == NULL || !set_bound(json, "lower", self->lower) ||
        !set_bound(json, "upper", self->upper)) {
        json_decref(json);
        return NULL;
    }
    return json;
}

static bl_status find_family(const char *name, bl_johnson_family *family, bl_error *error)
{
    for (size_t i = 0; i < BL_JOHNSON_FAMILIES; i++) {
        if (strcmp(name, bl_johnson_family_names[i]) == 0) {
            *family = (bl_johnson_family)i;
            return BL_OK;
        }
    }
    return BL_FAIL(error, BL_BAD_INPUT, "no Johnson family is called '%.40s'", name);
}

bl_status bl_johnson_from_json(json_t *json, bl_johnson *result, bl_error *error)
{
    bl_johnson read = bl_johnson_constant(0);
    const char *name = NULL;
    json_error_t problem;
    if (json_unpack_ex(json, &problem, 0, "{s:s, s:F, s:F, s:F, s:F, s?F, s?F}", "family", &name,
                       "gamma", &read.gamma, "delta", &read.delta, "xi", &read.xi, "lambda",
                       &read.lambda, "lower", &read.lower, "upper", &read.upper) != 0) {
        return BL_FAIL(error, BL_BAD_INPUT, "not a Johnson distribution: %s", problem.text);
    }
    BL_TRY(find_family(name, &read.family, error));
    if (bl_johnson_check(&read, error) != BL_OK) {
        return BL_BAD_INPUT;
    }
    *result = read;
    return BL_OK;
}
