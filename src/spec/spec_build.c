/* Builds a specification from its declarations, in stages, so that their order is free. */
#include <stdlib.h>

#include "base/memory.h"
#include "base/text.h"
#include "spec/parser.h"

typedef enum { PARAMETERS, ENTITIES, GAPS, REPORTS, CLUSTERS, STAGES } stage;

static void declare(bl_parser *parser, const bl_spec_source *source,
                    const bl_spec_declaration *declaration, stage current)
{
    const bl_spec_declaration_kind kind = declaration->kind;
    if (current == PARAMETERS && kind == BL_DECLARE_PARAMETERS) {
        bl_declare_parameters(parser, declaration, source);
    } else if (current == ENTITIES && kind >= BL_DECLARE_OBJECT && kind <= BL_DECLARE_ARRIVALS) {
        bl_declare_entity(parser, declaration);
    } else if (current == GAPS && kind == BL_DECLARE_ARRIVALS) {
        bl_declare_gap(parser, declaration);
    } else if (current == REPORTS && kind == BL_DECLARE_REPORT) {
        bl_declare_report(parser, declaration);
    } else if (current == CLUSTERS && kind == BL_DECLARE_CLUSTER) {
        bl_declare_cluster(parser, declaration);
    }
}

/* While the parameters are the only entities. */
static bl_status check_setting(bl_parser *parser, const char *name)
{
    if (bl_parser_find_entity(parser, name) != NULL) {
        return BL_OK;
    }
    const bl_spec *spec = parser->spec;
    bl_suggestion suggestion = {.word = name};
    for (uint32_t i = 0; i < spec->entity_count; i++) {
        bl_suggestion_offer(&suggestion, spec->entities[i].name);
    }
    if (suggestion.best != NULL) {
        return BL_FAIL(parser->error, BL_INVALID, "unknown parameter '%s'; did you mean '%s'?",
                       name, suggestion.best);
    }
    bl_error_set(parser->error, "unknown parameter '%s'; the model has%s", name,
                 spec->entity_count > 0 ? "" : " none");
    for (uint32_t i = 0; i < spec->entity_count; i++) {
        bl_error_append(parser->error, "%s %s", i > 0 ? "," : "", spec->entities[i].name);
    }
    return BL_INVALID;
}

static void add_clock(bl_parser *parser, bl_spec_variable *clock, const char *name)
{
    *clock = (bl_spec_variable){.name = name,
                                .title = name,
                                .role = BL_ROLE_CLOCK,
                                .type.base = BL_TYPE_REAL,
                                .count = 1,
                                .read_only = true};
    bl_parser_place(parser, clock);
}

static bl_status build(bl_parser *parser, const bl_spec_source *source)
{
    add_clock(parser, &parser->spec->now, "now");
    add_clock(parser, &parser->spec->elapsed, "elapsed");
    for (stage current = PARAMETERS; current < STAGES; current++) {
        for (size_t i = 0; i < source->declaration_count; i++) {
            declare(parser, source, &source->declarations[i], current);
            BL_TRY(parser->status);
        }
        for (size_t i = 0; current == PARAMETERS && i < source->setting_count; i++) {
            BL_TRY(check_setting(parser, source->settings[i].name));
        }
    }
    bl_declare_start(parser);
    parser->spec->path = bl_parser_print(parser, "%s", source->path);
    return parser->status;
}

bl_status bl_spec_build(const bl_spec_source *source, bl_spec **result, bl_error *error)
{
    bl_spec *spec = bl_allocate(1, sizeof *spec);
    if (spec == NULL) {
        return BL_FAIL_MEMORY(error);
    }
    spec->path = source->path;
    bl_parser parser = {.spec = spec, .error = error, .spare_variable.title = ""};
    const bl_status status = build(&parser, source);
    if (status != BL_OK) {
        bl_spec_free(spec);
        return status;
    }
    *result = spec;
    return BL_OK;
}
