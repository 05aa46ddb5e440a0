#include "workload/workload.h"

#include <stdlib.h>
#include <string.h>

#include "base/event_list.h"
#include "base/memory.h"
#include "base/sort.h"

#define GIB 0x1p30

bl_status bl_workload_new(bl_workload **result, bl_error *error)
{
    bl_workload *workload = bl_allocate(1, sizeof *workload);
    if (workload == NULL) {
        return BL_FAIL_MEMORY(error);
    }
    return bl_workload_deliver(workload, bl_vocabulary_init(&workload->vocabulary, error), result);
}

void bl_workload_free(bl_workload *workload)
{
    if (workload == NULL) {
        return;
    }
    for (uint32_t i = 0; i < workload->count; i++) {
        bl_model_release(&workload->models[i]);
    }
    for (size_t i = 0; i < workload->profile_count; i++) {
        free(workload->profiles[i]);
    }
    free(workload->models);
    free(workload->profiles);
    bl_vocabulary_release(&workload->vocabulary);
    free(workload);
}

bl_status bl_workload_deliver(bl_workload *workload, bl_status status, bl_workload **result)
{
    if (status == BL_OK) {
        *result = workload;
    } else {
        bl_workload_free(workload);
    }
    return status;
}

bl_status bl_workload_add(bl_workload *workload, const char *name, bl_error *error)
{
    bl_model *models = bl_reserve(workload->models, &workload->capacity,
                                  (size_t)workload->count + 1, sizeof *models);
    if (models == NULL) {
        return BL_FAIL_MEMORY(error);
    }
    workload->models = models;
    uint32_t number = 0;
    BL_TRY(bl_names_intern(workload->vocabulary.files, name, strlen(name), &number, error));
    if (number < workload->count) {
        return BL_FAIL(error, BL_INVALID, "two files have this name");
    }
    models[workload->count++] = bl_model_empty(BL_FIT_BY_HAND);
    return BL_OK;
}

bl_status bl_workload_add_profile(bl_workload *workload, bl_profile *profile, bl_error *error)
{
    bl_profile **profiles =
        profile != NULL
            ? bl_resize(workload->profiles, workload->profile_count + 1, sizeof(bl_profile *))
            : NULL;
    if (profiles == NULL) {
        free(profile);
        return BL_FAIL_MEMORY(error);
    }
    workload->profiles = profiles;
    profiles[workload->profile_count++] = profile;
    return BL_OK;
}

size_t bl_workload_profile_index(const bl_workload *workload, const bl_profile *profile)
{
    size_t index = 0;
    while (workload->profiles[index] != profile) {
        index++;
    }
    return index;
}

static bl_status copy_names(const bl_names *from, bl_names *to, bl_error *error)
{
    for (uint32_t i = 0; i < bl_names_count(from); i++) {
        uint32_t number = 0;
        BL_TRY(
            bl_names_intern(to, bl_names_text(from, i), bl_names_length(from, i), &number, error));
    }
    return BL_OK;
}

bl_status bl_workload_adopt_marks(bl_workload *workload, const bl_vocabulary *from, bl_error *error)
{
    workload->vocabulary.columns = from->columns;
    BL_TRY(copy_names(from->ops, workload->vocabulary.ops, error));
    return copy_names(from->sites, workload->vocabulary.sites, error);
}

double bl_workload_rate(const bl_workload *workload)
{
    double rate = 0;
    for (uint32_t i = 0; i < workload->count; i++) {
        rate += bl_model_rate(&workload->models[i]);
    }
    return rate;
}

const char *bl_workload_method(const bl_workload *workload)
{
    const bl_fit_method method = workload->models[0].origin.method;
    for (uint32_t i = 1; i < workload->count; i++) {
        if (workload->models[i].origin.method != method) {
            return "mixed";
        }
    }
    return bl_fit_method_names[method];
}

bl_status bl_workload_by_rate(const bl_workload *workload, uint32_t *order, bl_error *error)
{
    int64_t *keys = bl_allocate_raw(workload->count, sizeof *keys);
    if (keys == NULL) {
        return BL_FAIL_MEMORY(error);
    }
    for (uint32_t i = 0; i < workload->count; i++) {
        /* As a float, so that rates which differ only by rounding keep the files' own order. */
        keys[i] = -bl_event_key((double)(float)bl_model_rate(&workload->models[i]));
        order[i] = i;
    }
    const bl_status status = bl_sort_rows(keys, order, workload->count, error);
    free(keys);
    return status;
}

static void count_model(const bl_model *model, bl_census *census)
{
    const bl_model_origin *origin = &model->origin;
    const size_t numbers = bl_model_numbers(model);
    census->kinds[origin->kind] += origin->method != BL_FIT_BY_HAND;
    census->restrained += origin->restrained;
    census->recut += origin->cut != origin->rule_cut;
    census->overridden += origin->override.kind != BL_OVERRIDE_NONE;
    census->most_numbers = numbers > census->most_numbers ? numbers : census->most_numbers;
    for (size_t part = 0; part < BL_PARTS; part++) {
        const bl_law *law = model->laws[part];
        if (law != NULL) {
            census->curves += law->form == BL_LAW_JOHNSON;
            census->tables += law->form == BL_LAW_TABLE;
            census->fallbacks += law->fallback != BL_FALLBACK_NONE;
        }
    }
}

bl_census bl_workload_census(const bl_workload *workload)
{
    bl_census census = {0};
    for (uint32_t i = 0; i < workload->count; i++) {
        count_model(&workload->models[i], &census);
    }
    return census;
}

bl_status bl_check_room(double count, const char *things, double bytes, bl_error *error)
{
    /* Half, since whatever the request was made from is in memory too. */
    const double room = (double)bl_memory_limit() / 2;
    if (count * bytes <= room && count <= INT32_MAX) {
        return BL_OK;
    }
    return BL_FAIL(error, BL_TOO_LARGE,
                   "about %.3g %s would take %.3g GiB of memory, and there is room for %.3g GiB",
                   count, things, count * bytes / GIB, fmin(room, INT32_MAX * bytes) / GIB);
}
