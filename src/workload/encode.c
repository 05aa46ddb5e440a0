/* Every builder here takes over its arguments, and gives NULL if any of them is NULL. */
#include "workload/stored.h"

enum { JSON_BYTES_PER_MODEL = 10000, MODELS_PER_STEP = 256 };

const bl_document_format bl_workload_format = {"burstlab workload", 1};

const char *const bl_size_class_names[BL_SIZE_CLASSES] = {
    [BL_OP_READ] = "read", [BL_OP_WRITE] = "write", [BL_OP_OTHER] = "other"};

const char *const bl_stored_override_names[BL_OVERRIDE_GAP + 1] = {
    [BL_OVERRIDE_NONE] = "none", [BL_OVERRIDE_THRESHOLD] = "threshold", [BL_OVERRIDE_GAP] = "gap"};

static json_t *with(json_t *object, const char *key, json_t *value)
{
    if (json_object_set_new(object, key, value) != 0) {
        json_decref(object);
        return NULL;
    }
    return object;
}

static json_t *followed_by(json_t *array, json_t *value)
{
    if (json_array_append_new(array, value) != 0) {
        json_decref(array);
        return NULL;
    }
    return array;
}

/* Counts read better without a decimal point. */
static json_t *number(double value)
{
    return value == floor(value) && value < 0x1p53 ? json_integer((json_int_t)value)
                                                   : json_real(value);
}

static json_t *with_time(json_t *object, const char *key, bl_time time)
{
    return time >= 0 ? with(object, key, number(bl_time_seconds(time))) : object;
}

static json_t *encode_bins(bl_tabulated table)
{
    json_t *rows = json_array();
    for (const bl_bin *bin = table.bins; bin < table.bins + table.count; bin++) {
        rows = followed_by(rows, json_pack("[ooo]", number(bin->end - bl_bin_start(table, bin)),
                                           number(bin->low), number(bin->high)));
    }
    return rows;
}

static json_t *encode_law(const bl_law *law)
{
    json_t *json = json_object();
    if (law->form == BL_LAW_TABLE) {
        json = with(json, "table", encode_bins(bl_law_bins(law)));
    } else {
        json = law->form == BL_LAW_JOHNSON ? with(json, "johnson", bl_johnson_to_json(law->curve))
                                           : with(json, "exponential", number(law->mean));
        json = with(json, "count", number(law->count));
    }
    if (law->why != BL_WHY_UNSTATED) {
        json = with(json, "why", json_string(bl_law_why_texts[law->why].name));
    }
    if (law->fallback != BL_FALLBACK_NONE) {
        json = with(json, "fallback", json_string(bl_johnson_fallback_texts[law->fallback].name));
    }
    return json;
}

static json_t *with_choice(json_t *object, const char *key, const bl_choice *choice,
                           const bl_names *names)
{
    if (choice->count == 0) {
        return object;
    }
    json_t *weights = json_array();
    for (size_t i = 0; i < choice->count; i++) {
        const bl_option *option = &choice->options[i];
        json_t *name = option->value < BL_ANY_SITE
                           ? json_string(bl_names_text(names, option->value))
                           : json_boolean(option->value == BL_ANY_SITE);
        const double weight = option->end - (i > 0 ? option[-1].end : 0);
        weights = followed_by(weights, json_pack("[oo]", name, number(weight)));
    }
    return with(object, key,
                json_pack("{s:o, s:o, s:o}", "weights", weights, "stay_within",
                          number(choice->stay_within), "stay_between",
                          number(choice->stay_between)));
}

static json_t *with_bytes(json_t *object, const bl_marks *marks)
{
    json_t *bytes = json_pack("{s:I}", "block", (json_int_t)marks->block);
    bool any = false;
    for (size_t class = 0; class < BL_SIZE_CLASSES; class ++) {
        if (marks->bytes[class] != NULL) {
            json_t *law = encode_law(marks->bytes[class]);
            if (marks->unsized[class] > 0) {
                law = with(law, "unsized", number(marks->unsized[class]));
            }
            bytes = with(bytes, bl_size_class_names[class], law);
            any = true;
        }
    }
    if (any) {
        return with(object, "bytes", bytes);
    }
    json_decref(bytes);
    return object;
}

static json_t *with_marks(json_t *object, const bl_marks *marks, const bl_vocabulary *names)
{
    object = with_choice(object, "ops", &marks->ops, names->ops);
    object = with_choice(object, "sites", &marks->sites, names->sites);
    object = with_bytes(object, marks);
    const bl_offsets *offsets = &marks->offsets;
    if (offsets->step == 0) {
        return object;
    }
    return with(object, "offsets",
                json_pack("{s:I, s:I, s:I, s:o}", "least", (json_int_t)offsets->least, "most",
                          (json_int_t)offsets->most, "step", (json_int_t)offsets->step,
                          "sequential", number(offsets->sequential)));
}

static json_t *encode_origin(const bl_model_origin *origin)
{
    json_t *json = json_pack("{s:s, s:s, s:I, s:I}", "method", bl_fit_method_names[origin->method],
                             "kind", bl_file_kind_names[origin->kind], "events",
                             (json_int_t)origin->events, "bursts", (json_int_t)origin->bursts);
    json = with_time(json, "cut", origin->cut);
    json = with_time(json, "rule_cut", origin->rule_cut);
    if (origin->override.kind != BL_OVERRIDE_NONE) {
        json = with(json, "override",
                    json_pack("{s:s, s:o}", "kind", bl_stored_override_names[origin->override.kind],
                              "value", number(origin->override.seconds)));
    }
    return origin->restrained ? with(json, "restrained", json_true()) : json;
}

json_t *bl_model_to_json(const bl_workload *workload, uint32_t file)
{
    const bl_model *model = &workload->models[file];
    json_t *json = json_pack("{s:s, s:s}", "name", bl_names_text(workload->vocabulary.files, file),
                             "draw", bl_draw_names[model->draw]);
    json = with_time(json, "tick", model->tick);
    if (model->load != 1) {
        json = with(json, "load", number(model->load));
    }
    if (model->profile != NULL) {
        const size_t index = bl_workload_profile_index(workload, model->profile);
        json = with(json, "profile", json_integer((json_int_t)index + 1));
    }
    for (size_t part = 0; part < BL_PARTS; part++) {
        if (model->laws[part] != NULL) {
            json = with(json, bl_part_names[part], encode_law(model->laws[part]));
        }
    }
    json = with_marks(json, &model->marks, &workload->vocabulary);
    return model->origin.method != BL_FIT_BY_HAND
               ? with(json, "fitted", encode_origin(&model->origin))
               : json;
}

static json_t *encode_profile(const bl_profile *profile)
{
    json_t *weights = json_array();
    for (size_t slot = 0; slot < profile->slots; slot++) {
        weights = followed_by(weights, number(bl_profile_weight(profile, slot)));
    }
    return with(with_time(json_object(), "period", profile->period), "weights", weights);
}

static json_t *encode_header(const bl_workload *workload)
{
    json_t *sites = json_array();
    for (uint32_t site = 0; site < bl_names_count(workload->vocabulary.sites); site++) {
        sites = followed_by(sites, json_string(bl_names_text(workload->vocabulary.sites, site)));
    }
    json_t *profiles = json_array();
    for (size_t i = 0; i < workload->profile_count; i++) {
        profiles = followed_by(profiles, encode_profile(workload->profiles[i]));
    }
    return json_pack("{s:i, s:I, s:o, s:o, s:o, s:[]}", "version", bl_workload_format.version,
                     "origin_ns", (json_int_t)workload->origin, "window",
                     number(bl_time_seconds(workload->window)), "sites", sites, "profiles",
                     profiles, "files");
}

static bl_status encode_models(const bl_workload *workload, const bl_task *task, json_t *files,
                               bl_error *error)
{
    for (uint32_t file = 0; file < workload->count; file++) {
        if (json_array_append_new(files, bl_model_to_json(workload, file)) != 0) {
            return BL_FAIL_MEMORY(error);
        }
        if (file % MODELS_PER_STEP == 0) {
            BL_TRY(bl_task_step(task, "storing", (double)file / workload->count, error));
        }
    }
    return BL_OK;
}

bl_status bl_workload_to_json(const bl_workload *workload, const bl_task *task, json_t **result,
                              bl_error *error)
{
    BL_TRY(bl_check_room(workload->count, "models as JSON", JSON_BYTES_PER_MODEL, error));
    json_t *json = encode_header(workload);
    const bl_status status = encode_models(workload, task, json_object_get(json, "files"), error);
    if (status != BL_OK) {
        json_decref(json);
        return status;
    }
    *result = json;
    return BL_OK;
}

bl_status bl_workload_save(const bl_workload *workload, const char *path, const bl_task *task,
                           bl_error *error)
{
    json_t *json = NULL;
    BL_TRY(bl_workload_to_json(workload, task, &json, error));
    const bl_status status = bl_document_save(path, &bl_workload_format, json, error);
    json_decref(json);
    return status;
}
