/* One file's model as a Lua object. */
#include <stdlib.h>
#include <string.h>

#include "bind/burst.h"
#include "bind/workload.h"
#include "workload/generate.h"
#include "workload/stored.h"

enum { QUANTILES_MAX = 10000000 };

static const bl_lua_class model_class;

static const bl_lua_model *check_model(lua_State *L)
{
    return bl_lua_check(L, 1, &model_class);
}

const bl_lua_model *bl_lua_test_model(lua_State *L, int index)
{
    return bl_lua_test(L, index, &model_class);
}

void bl_lua_push_model(lua_State *L, int workload_index, uint32_t number)
{
    workload_index = lua_absindex(L, workload_index);
    const bl_workload *workload = bl_lua_check_workload(L, workload_index);
    bl_lua_model *self = bl_lua_new_zeroed(L, &model_class, sizeof *self);
    *self = (bl_lua_model){workload, number};
    bl_lua_anchor(L, workload_index);
}

static const char *form_of(const bl_law *law)
{
    if (law->form == BL_LAW_TABLE) {
        return law->bin_count == 1 && law->bins[0].low == law->bins[0].high ? "constant" : "table";
    }
    return law->form == BL_LAW_JOHNSON ? bl_johnson_family_names[law->curve->family]
                                       : "exponential";
}

static void set_level(lua_State *L, const bl_model *model, bl_part level)
{
    if (model->laws[level] != NULL) {
        const bool in_runs = model->laws[level + BL_RUNS] != NULL;
        bl_lua_set_string(L, bl_part_names[level], in_runs ? "runs" : form_of(model->laws[level]));
    }
}

static void set_cut(lua_State *L, const char *key, bl_time cut)
{
    if (cut != BL_NO_GAP) {
        bl_lua_set_seconds(L, key, cut);
    }
}

void bl_lua_set_model(lua_State *L, const bl_workload *workload, uint32_t number)
{
    const bl_model *model = &workload->models[number];
    const bl_model_origin *origin = &model->origin;
    bl_lua_set_string(L, "name", bl_names_text(workload->vocabulary.files, number));
    bl_lua_set_string(L, "method", bl_fit_method_names[origin->method]);
    bl_lua_set_number(L, "rate", bl_model_rate(model));
    bl_lua_set_count(L, "numbers", bl_model_numbers(model));
    bl_lua_set_boolean(L, "overridden", origin->override.kind != BL_OVERRIDE_NONE);
    bl_lua_set_override(L, origin->override);
    set_level(L, model, BL_PART_INTRA);
    set_level(L, model, BL_PART_INTER);
    if (origin->method != BL_FIT_BY_HAND) {
        bl_lua_set_string(L, "kind", bl_file_kind_names[origin->kind]);
        bl_lua_set_count(L, "events", origin->events);
        bl_lua_set_count(L, "bursts", origin->bursts);
        set_cut(L, "cut", origin->cut);
        set_cut(L, "rule_cut", origin->rule_cut);
    }
}

static void append_part(lua_State *L, size_t part, const bl_law *law)
{
    const bool whole = bl_part_is_whole(part);
    lua_newtable(L);
    bl_lua_set_string(L, "part", bl_part_names[part]);
    bl_lua_set_string(L, "form", form_of(law));
    bl_lua_set_number(L, "count", law->count);
    bl_lua_set_number(L, "mean", whole ? bl_law_whole_mean(law) : law->mean);
    bl_lua_set_boolean(L, "whole", whole);
    bl_lua_set_string(L, "note",
                      law->fallback != BL_FALLBACK_NONE
                          ? bl_johnson_fallback_texts[law->fallback].explanation
                          : bl_law_why_texts[law->why].explanation);
    bl_lua_append(L);
}

static int model_data(lua_State *L)
{
    static const bl_lua_column columns[] = {{"part", BL_SHOW_TEXT},   {"form", BL_SHOW_TEXT},
                                            {"count", BL_SHOW_COUNT}, {"mean", BL_SHOW_NUMBER},
                                            {"note", BL_SHOW_TEXT},   {NULL, BL_SHOW_TEXT}};
    const bl_lua_model *self = check_model(L);
    const bl_model *model = &self->workload->models[self->number];
    bl_lua_new_table(L, columns, BL_PARTS);
    for (size_t part = 0; part < BL_PARTS; part++) {
        if (model->laws[part] != NULL) {
            append_part(L, part, model->laws[part]);
        }
    }
    return 1;
}

static int model_quantiles(lua_State *L)
{
    const bl_lua_model *self = check_model(L);
    const size_t part = bl_lua_choice(L, 2, "part", BL_CHOICES(bl_part_names, bl_part_names));
    const size_t count = (size_t)bl_lua_integer(L, 3, "the count", 0, QUANTILES_MAX);
    const bl_law *law = self->workload->models[self->number].laws[part];
    if (law == NULL) {
        bl_lua_fail(L, "this model has no %s", bl_part_names[part]);
    }
    double *values = bl_lua_scratch(L, count, sizeof *values);
    for (size_t i = 0; i < count; i++) {
        values[i] = bl_law_quantile(law, ((double)i + 0.5) / (double)count);
    }
    bl_lua_push_numbers(L, values, count);
    return 1;
}

static int model_description(lua_State *L)
{
    const bl_lua_model *self = check_model(L);
    bl_lua_push_json(L, bl_model_to_json(self->workload, self->number));
    return 1;
}

static int model_generate(lua_State *L)
{
    const bl_lua_model *self = check_model(L);
    return bl_lua_generate(L, self->workload, self->number);
}

static int model_describe(lua_State *L)
{
    const bl_lua_model *self = check_model(L);
    const char *name = bl_names_text(self->workload->vocabulary.files, self->number);
    lua_pushfstring(L, "model of %s (%s)", bl_lua_push_printable(L, name),
                    bl_fit_method_names[self->workload->models[self->number].origin.method]);
    return 1;
}

static bool model_field(lua_State *L, const char *key)
{
    const bl_lua_model *self = check_model(L);
    if (strcmp(key, "workload") == 0) {
        bl_lua_push_owner(L, 1);
        return true;
    }
    lua_newtable(L);
    bl_lua_set_model(L, self->workload, self->number);
    return lua_getfield(L, -1, key) != LUA_TNIL;
}

static bl_arrivals model_arrivals(const void *object)
{
    const bl_lua_model *self = object;
    return bl_workload_arrivals(self->workload, self->number);
}

static const bl_lua_class model_class = {
    .name = "model",
    .methods = (const luaL_Reg[]){{"generate", model_generate},
                                  {"data", model_data},
                                  {"quantiles", model_quantiles},
                                  {"description", model_description},
                                  {NULL, NULL}},
    .metamethods = (const luaL_Reg[]){{"__tostring", model_describe}, {NULL, NULL}},
    .free = free,
    .field = model_field,
    .arrivals = model_arrivals,
};

void bl_lua_open_model(lua_State *L)
{
    bl_lua_define(L, &model_class);
}
