#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "workload/fields.h"

#define LOAD_MIN 1e-18
#define LOAD_MAX 1e18
#define PROFILE_WEIGHT_MAX 1e15

enum { MODELS_PER_STEP = 256 };

static bl_status read_override(bl_field field, bl_override *override, bl_error *error)
{
    static const char *const keys[] = {"kind", "value", NULL};
    size_t kind = BL_OVERRIDE_NONE;
    BL_TRY(bl_field_object(field, keys, error));
    BL_TRY(bl_field_choice(bl_member(field.value, "kind"),
                           BL_NAMES_IN(bl_stored_override_names, bl_stored_override_names), &kind,
                           error));
    override->kind = (bl_override_kind)kind;
    return bl_field_number(bl_member(field.value, "value"), 0, BL_SECONDS_MAX, &override->seconds,
                           error);
}

static bl_status read_origin(json_t *json, bl_model_origin *origin, bl_error *error)
{
    static const char *const keys[] = {"method",   "kind",     "events",     "bursts", "cut",
                                       "rule_cut", "override", "restrained", NULL};
    size_t method = origin->method;
    size_t kind = origin->kind;
    int64_t events = 0;
    int64_t bursts = 0;
    BL_TRY(bl_field_object((bl_field){json, "it"}, keys, error));
    BL_TRY(bl_field_choice(bl_member(json, "method"),
                           BL_NAMES_IN(bl_fit_method_names, bl_fit_method_names), &method, error));
    BL_TRY(bl_field_choice(bl_member(json, "kind"),
                           BL_NAMES_IN(bl_file_kind_names, bl_file_kind_names), &kind, error));
    BL_TRY(bl_field_integer(bl_member(json, "events"), 0, BL_EVENTS_MAX, &events, error));
    BL_TRY(bl_field_integer(bl_member(json, "bursts"), 0, events, &bursts, error));
    json_t *restrained = json_object_get(json, "restrained");
    if (restrained != NULL && !json_is_boolean(restrained)) {
        return BL_FAIL(error, BL_BAD_INPUT, "restrained must be true or false");
    }
    origin->method = (bl_fit_method)method;
    origin->kind = (bl_file_kind)kind;
    origin->events = (uint32_t)events;
    origin->bursts = (uint32_t)bursts;
    origin->restrained = json_is_true(restrained);
    BL_TRY(bl_field_time(bl_member(json, "cut"), 0, &origin->cut, error));
    BL_TRY(bl_field_time(bl_member(json, "rule_cut"), 0, &origin->rule_cut, error));
    return read_override(bl_member(json, "override"), &origin->override, error);
}

static bl_status read_arrivals(json_t *json, const bl_workload *workload, bl_model *model,
                               bl_error *error)
{
    size_t draw = model->draw;
    int64_t profile = 0;
    BL_TRY(bl_field_choice(bl_member(json, "draw"), BL_NAMES_IN(bl_draw_names, bl_draw_names),
                           &draw, error));
    BL_TRY(bl_field_time(bl_member(json, "tick"), 1, &model->tick, error));
    BL_TRY(bl_field_number(bl_member(json, "load"), LOAD_MIN, LOAD_MAX, &model->load, error));
    BL_TRY(bl_field_integer(bl_member(json, "profile"), 0, (int64_t)workload->profile_count,
                            &profile, error));
    model->draw = (bl_draw)draw;
    model->profile = profile > 0 ? workload->profiles[profile - 1] : NULL;
    for (size_t part = 0; part < BL_PARTS; part++) {
        const bool whole = bl_part_is_whole(part);
        BL_TRY(bl_field_law(bl_member(json, bl_part_names[part]), whole ? 1 : 0,
                            whole ? BL_EVENTS_MAX : BL_SECONDS_MAX, &model->laws[part], error));
    }
    return bl_model_check(model, error);
}

static bl_status read_model(json_t *json, const char *name, bl_workload *workload, bl_error *error)
{
    static const char *const keys[] = {
        "name",  "draw",         "tick",       "load",    "profile",      "sizes",
        "intra", "intra_pauses", "intra_runs", "inter",   "inter_pauses", "inter_runs",
        "ops",   "sites",        "bytes",      "offsets", "fitted",       NULL};
    BL_TRY(bl_field_object((bl_field){json, "a file"}, keys, error));
    BL_TRY(bl_workload_add(workload, name, error));
    bl_model *model = &workload->models[workload->count - 1];
    BL_TRY(read_arrivals(json, workload, model, error));
    BL_TRY(bl_read_marks(json, &workload->vocabulary, &model->marks, error));
    const bl_field fitted = bl_member(json, "fitted");
    return bl_field_blame(fitted, read_origin(fitted.value, &model->origin, error), error);
}

static bl_status read_models(bl_field files, const bl_task *task, bl_workload *workload,
                             bl_error *error)
{
    BL_TRY(bl_field_require(files, error));
    BL_TRY(bl_field_list(files, 1, INT32_MAX, error));
    const size_t count = json_array_size(files.value);
    for (size_t i = 0; i < count; i++) {
        json_t *json = json_array_get(files.value, i);
        const char *name = "";
        if (bl_field_text(bl_member(json, "name"), &name, error) != BL_OK || name[0] == '\0') {
            return BL_FAIL(error, BL_BAD_INPUT, "file %zu needs a name", i + 1);
        }
        BL_TRY(
            bl_field_blame((bl_field){json, name}, read_model(json, name, workload, error), error));
        if (i % MODELS_PER_STEP == 0) {
            BL_TRY(bl_task_step(task, "reading models", (double)i / (double)count, error));
        }
    }
    return BL_OK;
}

static bl_status read_weights(json_t *list, double *weights, bl_error *error)
{
    double total = 0;
    for (size_t slot = 0; slot < json_array_size(list); slot++) {
        BL_TRY(bl_field_number((bl_field){json_array_get(list, slot), "a weight"}, 0,
                               PROFILE_WEIGHT_MAX, &weights[slot], error));
        total += weights[slot];
    }
    return total >= 1 / PROFILE_WEIGHT_MAX
               ? BL_OK
               : BL_FAIL(error, BL_BAD_INPUT, "some weight must be above 0");
}

static bl_status read_profile(json_t *json, bl_workload *workload, bl_error *error)
{
    static const char *const keys[] = {"period", "weights", NULL};
    const bl_field list = bl_member(json, "weights");
    bl_time period = 0;
    BL_TRY(bl_field_object((bl_field){json, "a profile"}, keys, error));
    BL_TRY(bl_field_require(bl_member(json, "period"), error));
    BL_TRY(bl_field_time(bl_member(json, "period"), 1, &period, error));
    BL_TRY(bl_field_require(list, error));
    BL_TRY(bl_field_list(list, 1, BL_PROFILE_SLOTS_MAX, error));
    const size_t slots = json_array_size(list.value);
    double *weights = bl_allocate(slots, sizeof *weights);
    if (weights == NULL) {
        return BL_FAIL_MEMORY(error);
    }
    bl_status status = read_weights(list.value, weights, error);
    if (status == BL_OK) {
        status = bl_workload_add_profile(workload, bl_profile_new(period, weights, slots), error);
    }
    free(weights);
    return status;
}

static bl_status read_lists(json_t *json, bl_workload *workload, bl_error *error)
{
    const bl_field sites = bl_member(json, "sites");
    const bl_field profiles = bl_member(json, "profiles");
    BL_TRY(bl_field_list(sites, 0, INT32_MAX, error));
    BL_TRY(bl_field_list(profiles, 0, UINT16_MAX, error));
    for (size_t i = 0; i < json_array_size(sites.value); i++) {
        const char *name = "";
        uint32_t number = 0;
        BL_TRY(bl_field_text((bl_field){json_array_get(sites.value, i), "a site"}, &name, error));
        BL_TRY(bl_names_intern(workload->vocabulary.sites, name, strlen(name), &number, error));
    }
    for (size_t i = 0; i < json_array_size(profiles.value); i++) {
        BL_TRY(bl_field_blame(
            profiles, read_profile(json_array_get(profiles.value, i), workload, error), error));
    }
    return BL_OK;
}

static bl_status read_workload(json_t *json, const bl_task *task, bl_workload *workload,
                               bl_error *error)
{
    static const char *const keys[] = {"format", "version",  "origin_ns", "window",
                                       "sites",  "profiles", "files",     NULL};
    int64_t version = 0;
    BL_TRY(bl_field_integer(bl_member(json, "version"), 1, bl_workload_format.version, &version,
                            error));
    BL_TRY(bl_field_object((bl_field){json, "a workload"}, keys, error));
    BL_TRY(bl_field_integer(bl_member(json, "origin_ns"), INT64_MIN, INT64_MAX, &workload->origin,
                            error));
    BL_TRY(bl_field_time(bl_member(json, "window"), 0, &workload->window, error));
    BL_TRY(read_lists(json, workload, error));
    return read_models(bl_member(json, "files"), task, workload, error);
}

bl_status bl_workload_from_json(json_t *json, const bl_task *task, bl_workload **result,
                                bl_error *error)
{
    bl_workload *workload = NULL;
    BL_TRY(bl_workload_new(&workload, error));
    return bl_workload_deliver(workload, read_workload(json, task, workload, error), result);
}

bl_status bl_workload_load(const char *path, const bl_task *task, bl_workload **result,
                           bl_error *error)
{
    json_t *json = NULL;
    BL_TRY(bl_document_load(path, &bl_workload_format, &json, error));
    const bl_status status = bl_workload_from_json(json, task, result, error);
    json_decref(json);
    return bl_field_blame((bl_field){.name = path}, status, error);
}
