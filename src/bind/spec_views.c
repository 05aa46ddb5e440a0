/* What the analysis of a condition specification finds, as tables. */
#include <stdlib.h>

#include "bind/spec.h"
#include "spec/diagnose.h"
#include "spec/structure.h"

static bl_lua_analysis *analyse(lua_State *L)
{
    static const char *const keys[] = {"parameters", NULL};
    lua_settop(L, 2);
    return bl_lua_spec_analyse(L, bl_lua_check_options(L, 2, keys));
}

static const bl_spec_structure *find_structure(lua_State *L, const bl_spec_graph *graph)
{
    static const bl_lua_class guard = {.name = "structure", .free = free};
    bl_lua_box *box = bl_lua_new(L, &guard);
    bl_spec_structure *structure = NULL;
    bl_error error;
    bl_lua_raise_if(L, bl_spec_structure_new(graph, bl_lua_task(L), &structure, &error), &error);
    box->object = structure;
    return structure;
}

static void set_value(lua_State *L, const char *key, bl_spec_type type, double value)
{
    if (type.base == BL_TYPE_BOOLEAN) {
        lua_pushboolean(L, value != 0);
    } else if (type.base == BL_TYPE_WORD) {
        lua_pushstring(L, type.words[(size_t)value]);
    } else if (type.base == BL_TYPE_INTEGER) {
        lua_pushinteger(L, (lua_Integer)value);
    } else {
        lua_pushnumber(L, value);
    }
    lua_setfield(L, -2, key);
}

static void append_string(lua_State *L, const char *text)
{
    lua_pushstring(L, text);
    bl_lua_append(L);
}

int bl_lua_spec_parameters(lua_State *L)
{
    static const bl_lua_column columns[] = {{"parameter", BL_SHOW_TEXT},
                                            {"type", BL_SHOW_TEXT},
                                            {"value", BL_SHOW_NUMBER},
                                            {NULL, BL_SHOW_TEXT}};
    const bl_spec *spec = analyse(L)->spec;
    bl_lua_new_table(L, columns, 0);
    for (uint32_t i = 0; i < spec->entity_count; i++) {
        const bl_spec_entity *entity = &spec->entities[i];
        if (entity->kind == BL_ENTITY_PARAMETER) {
            lua_newtable(L);
            bl_lua_set_string(L, "parameter", entity->name);
            bl_lua_set_string(L, "type", bl_spec_type_name(entity->value->type));
            set_value(L, "value", entity->value->type, entity->value->value);
            bl_lua_append(L);
        }
    }
    return 1;
}

static void set_users(lua_State *L, const char *key, const bl_spec_graph *graph,
                      const bl_spec_variable *variable, bool writers)
{
    bl_lua_new_list(L, 0);
    for (uint32_t i = 0; i < graph->spec->cluster_count; i++) {
        const bl_spec_effects *effects = &graph->effects[i];
        if (writers ? bl_spec_touches(&effects->outputs, variable)
                    : bl_spec_touches(&effects->controls, variable) ||
                          bl_spec_touches(&effects->inputs, variable)) {
            append_string(L, graph->spec->clusters[i].name);
        }
    }
    lua_setfield(L, -2, key);
}

int bl_lua_spec_attributes(lua_State *L)
{
    static const bl_lua_column columns[] = {{"attribute", BL_SHOW_TEXT}, {"type", BL_SHOW_TEXT},
                                            {"class", BL_SHOW_TEXT},     {"set_by", BL_SHOW_TEXT},
                                            {"read_by", BL_SHOW_TEXT},   {NULL, BL_SHOW_TEXT}};
    static const char *const classes[] = {"unused", "report", "working", "control"};
    const bl_spec_graph *graph = analyse(L)->graph;
    const bl_spec_structure *structure = find_structure(L, graph);
    bl_lua_new_table(L, columns, 0);
    for (uint32_t i = 0; i < graph->spec->entity_count; i++) {
        const bl_spec_variable *variable = NULL;
        for (uint32_t j = 0; (variable = bl_spec_state(&graph->spec->entities[i], j)) != NULL;
             j++) {
            lua_newtable(L);
            bl_lua_set_string(L, "attribute", variable->title);
            bl_lua_set_string(L, "type", bl_spec_type_name(variable->type));
            bl_lua_set_string(L, "class", classes[structure->uses[variable->cell]]);
            bl_lua_set_count(L, "line", variable->line);
            set_users(L, "set_by", graph, variable, true);
            set_users(L, "read_by", graph, variable, false);
            bl_lua_append(L);
        }
    }
    return 1;
}

static void set_accesses(lua_State *L, const char *key, const bl_spec_accesses *accesses)
{
    bl_lua_new_list(L, accesses->count);
    for (size_t i = 0; i < accesses->count; i++) {
        const bl_spec_access *access = &accesses->items[i];
        append_string(L, access->variable != NULL ? access->variable->title : access->entity->name);
    }
    lua_setfield(L, -2, key);
}

static void set_standing(lua_State *L, const bl_spec *spec, const bl_spec_standing *standing)
{
    if (standing->reachable) {
        bl_lua_set_count(L, "depth", standing->depth);
    }
    if (standing->follows != BL_NO_CLUSTER) {
        bl_lua_set_string(L, "follows", spec->clusters[standing->follows].name);
    }
    if (standing->part > 0) {
        bl_lua_set_count(L, "part", standing->part);
    }
    bl_lua_set_number(L, "cohesion", standing->cohesion);
}

int bl_lua_spec_clusters(lua_State *L)
{
    static const bl_lua_column columns[] = {{"cluster", BL_SHOW_TEXT},     {"line", BL_SHOW_COUNT},
                                            {"kind", BL_SHOW_TEXT},        {"depth", BL_SHOW_COUNT},
                                            {"follows", BL_SHOW_TEXT},     {"part", BL_SHOW_COUNT},
                                            {"cohesion", BL_SHOW_PERCENT}, {NULL, BL_SHOW_TEXT}};
    static const char *const kinds[] = {"start", "time", "mixed", "state"};
    const bl_spec_graph *graph = analyse(L)->graph;
    const bl_spec *spec = graph->spec;
    const bl_spec_structure *structure = find_structure(L, graph);
    bl_lua_new_table(L, columns, spec->cluster_count);
    for (uint32_t i = 0; i < spec->cluster_count; i++) {
        lua_newtable(L);
        bl_lua_set_string(L, "cluster", spec->clusters[i].name);
        bl_lua_set_count(L, "line", spec->clusters[i].line);
        bl_lua_set_string(L, "kind", kinds[spec->clusters[i].kind]);
        set_standing(L, spec, &structure->clusters[i]);
        set_accesses(L, "controls", &graph->effects[i].controls);
        set_accesses(L, "inputs", &graph->effects[i].inputs);
        set_accesses(L, "outputs", &graph->effects[i].outputs);
        set_accesses(L, "alarms", &graph->effects[i].alarms);
        bl_lua_append(L);
    }
    return 1;
}

static void free_findings(void *object)
{
    bl_spec_findings *findings = object;
    free(findings->items);
    free(findings);
}

static void push_finding(lua_State *L, const bl_spec *spec, const bl_spec_finding *finding)
{
    const char *kind = bl_spec_finding_name(finding->kind);
    lua_newtable(L);
    bl_lua_set_count(L, "line", finding->line);
    bl_lua_set_string(L, "severity", bl_spec_finding_severity(finding->kind));
    bl_lua_set_string(L, "kind", kind);
    bl_lua_set_string(L, "subject", finding->subject);
    bl_lua_set_string(L, "detail", finding->detail);
    lua_pushfstring(L, "%s:%d: %s: %s: %s", spec->path, (int)finding->line, finding->subject, kind,
                    finding->detail);
    lua_setfield(L, -2, "message");
}

int bl_lua_spec_diagnose(lua_State *L)
{
    static const bl_lua_column columns[] = {{"line", BL_SHOW_COUNT},  {"severity", BL_SHOW_TEXT},
                                            {"kind", BL_SHOW_TEXT},   {"subject", BL_SHOW_TEXT},
                                            {"detail", BL_SHOW_TEXT}, {NULL, BL_SHOW_TEXT}};
    static const bl_lua_class guard = {.name = "findings", .free = free_findings};
    const bl_lua_analysis *analysis = analyse(L);
    bl_spec_findings *findings = bl_lua_new_zeroed(L, &guard, sizeof *findings);
    bl_error error;
    bl_lua_raise_if(
        L, bl_spec_diagnose(analysis->spec, analysis->graph, bl_lua_task(L), findings, &error),
        &error);
    bl_lua_new_table(L, columns, findings->count);
    for (size_t i = 0; i < findings->count; i++) {
        push_finding(L, analysis->spec, &findings->items[i]);
        bl_lua_append(L);
    }
    return 1;
}

static void push_edge(lua_State *L, const bl_spec_graph *graph, uint32_t from, uint32_t to)
{
    const bl_spec_cluster *clusters = graph->spec->clusters;
    lua_createtable(L, 0, 6);
    bl_lua_set_string(L, "from", clusters[from].name);
    bl_lua_set_string(L, "to", clusters[to].name);
    bl_lua_set_string(L, "kind", clusters[to].kind == BL_CLUSTER_STATE ? "state" : "alarm");
    bl_lua_set_boolean(L, "kept", bl_spec_graph_keeps(graph, from, to));
    bl_lua_set_string(L, "reason", bl_spec_edge_reason(bl_spec_graph_edge(graph, from, to)));
}

void bl_lua_push_edges(lua_State *L, const bl_spec_graph *graph, const bl_spec_counts *counts)
{
    static const bl_lua_column columns[] = {{"from", BL_SHOW_TEXT},   {"to", BL_SHOW_TEXT},
                                            {"kind", BL_SHOW_TEXT},   {"kept", BL_SHOW_TEXT},
                                            {"reason", BL_SHOW_TEXT}, {NULL, BL_SHOW_TEXT}};
    const bl_spec *spec = graph->spec;
    bl_lua_new_table(L, columns, 0);
    for (uint32_t from = 0; from < spec->cluster_count; from++) {
        for (uint32_t to = 0; to < spec->cluster_count; to++) {
            if (counts == NULL ? bl_spec_graph_edge(graph, from, to) != BL_EDGE_NONE
                               : bl_spec_graph_keeps(graph, from, to) &&
                                     !counts->fired[bl_spec_pair(spec, from, to)]) {
                push_edge(L, graph, from, to);
                bl_lua_append(L);
            }
        }
    }
}

int bl_lua_spec_edges(lua_State *L)
{
    bl_lua_push_edges(L, analyse(L)->graph, NULL);
    return 1;
}
