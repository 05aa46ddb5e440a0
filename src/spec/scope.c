/* What names stand for: the model's entities, their members, and a cluster's own bindings. */
#include <string.h>

#include "base/text.h"
#include "spec/parser.h"

static const char *const reserved[] = {"now", "elapsed", "start"};

void bl_parser_place(bl_parser *parser, bl_spec_variable *variable)
{
    variable->cell = parser->spec->cell_count;
    if (variable->count > BL_SPEC_CELLS_MAX - variable->cell) {
        bl_parser_fail(parser, "the model holds more than %d values; use smaller arrays",
                       BL_SPEC_CELLS_MAX);
    } else {
        parser->spec->cell_count += variable->count;
    }
}

bl_spec_variable *bl_parser_local(bl_parser *parser, const char *name, bl_spec_type type)
{
    bl_spec_variable *local = bl_parser_allocate(parser, 1, sizeof *local);
    if (local == NULL) {
        return &parser->spare_variable;
    }
    *local = (bl_spec_variable){.role = BL_ROLE_LOCAL, .type = type, .count = 1};
    local->name = local->title = bl_parser_print(parser, "%s", name);
    bl_parser_place(parser, local);
    return local;
}

void bl_parser_bind(bl_parser *parser, bl_binding binding)
{
    if (parser->binding_count == BL_BINDINGS_MAX) {
        bl_parser_fail(parser, "a cluster may have at most %d locals", BL_BINDINGS_MAX);
        return;
    }
    binding.name = bl_parser_print(parser, "%s", binding.name);
    parser->bindings[parser->binding_count++] = binding;
}

void bl_parser_bind_whole(bl_parser *parser, const char *name, int32_t value)
{
    bl_parser_bind(
        parser,
        (bl_binding){.name = name, .constant = bl_parser_constant(parser, BL_TYPE_INTEGER, value)});
}

const bl_binding *bl_parser_find_binding(const bl_parser *parser, const char *name)
{
    for (size_t i = parser->binding_count; i-- > 0;) {
        if (strcmp(parser->bindings[i].name, name) == 0) {
            return &parser->bindings[i];
        }
    }
    return NULL;
}

bl_spec_entity *bl_parser_find_entity(bl_parser *parser, const char *name)
{
    for (uint32_t i = 0; i < parser->spec->entity_count; i++) {
        if (strcmp(parser->spec->entities[i].name, name) == 0) {
            return &parser->spec->entities[i];
        }
    }
    return NULL;
}

void bl_parser_check_new(bl_parser *parser, const char *name)
{
    for (size_t i = 0; i < BL_COUNT(reserved); i++) {
        if (strcmp(name, reserved[i]) == 0) {
            bl_parser_fail(parser, "the name '%s' is reserved; choose another", name);
        }
    }
    const bl_spec_entity *entity = bl_parser_find_entity(parser, name);
    if (entity != NULL) {
        bl_parser_fail(parser, "'%s' is already %s, on line %u; choose another name", name,
                       bl_spec_entity_noun(entity->kind), entity->line);
    } else if (bl_parser_find_binding(parser, name) != NULL) {
        bl_parser_fail(parser, "'%s' is already in use here; choose another name", name);
    }
}

void bl_parser_fail_unknown(bl_parser *parser, const char *name)
{
    bl_suggestion suggestion = {.word = name};
    const char *attribute = NULL;
    for (size_t i = 0; i < parser->binding_count; i++) {
        bl_suggestion_offer(&suggestion, parser->bindings[i].name);
    }
    for (uint32_t i = 0; i < parser->spec->entity_count; i++) {
        const bl_spec_entity *entity = &parser->spec->entities[i];
        bl_suggestion_offer(&suggestion, entity->name);
        for (uint32_t j = 0; attribute == NULL && j < entity->member_count; j++) {
            if (entity->kind != BL_ENTITY_QUEUE && strcmp(entity->members[j].name, name) == 0) {
                attribute = entity->members[j].title;
            }
        }
    }
    if (attribute != NULL || suggestion.best != NULL) {
        bl_parser_fail(parser, "unknown name '%s'; did you mean '%s'?", name,
                       attribute != NULL ? attribute : suggestion.best);
    }
    bl_parser_fail(parser, "unknown name '%s'; declare it in the model, or as a local", name);
}

const bl_spec_entity *bl_parse_entity(bl_parser *parser, bl_spec_entity_kind kind)
{
    const bl_token name = bl_parser_expect_kind(parser, BL_TOKEN_NAME, bl_spec_entity_noun(kind));
    bl_spec_entity *entity = bl_parser_find_entity(parser, name.text);
    if (entity == NULL) {
        bl_parser_fail_unknown(parser, name.text);
    } else if (entity->kind != kind) {
        bl_parser_fail(parser, "'%s' is %s, where %s is needed", name.text,
                       bl_spec_entity_noun(entity->kind), bl_spec_entity_noun(kind));
    } else {
        entity->mentioned = true;
    }
    return bl_parser_ok(parser) ? entity : NULL;
}

const bl_spec_variable *bl_parse_member(bl_parser *parser, const bl_spec_entity *entity)
{
    const bl_token name = bl_parser_expect_kind(parser, BL_TOKEN_NAME, "an attribute's name");
    for (uint32_t i = 0; i < entity->member_count; i++) {
        if (strcmp(entity->members[i].name, name.text) == 0) {
            return &entity->members[i];
        }
    }
    const char *names = entity->member_count > 0 ? entity->members[0].name : "none";
    for (uint32_t i = 1; i < entity->member_count; i++) {
        names = bl_parser_print(parser, "%s, %s", names, entity->members[i].name);
    }
    bl_parser_fail(parser, "%s has no attribute '%s'; it has %s", entity->name, name.text, names);
    return NULL;
}

bl_spec_node *bl_parse_index(bl_parser *parser, const bl_spec_entity *entity)
{
    if (bl_parser_sees(parser, "[") != entity->is_array) {
        bl_parser_fail(parser, "%s is %s", entity->name,
                       entity->is_array ? "an array; say which member, in brackets"
                                        : "not an array, so it takes no brackets");
    }
    if (!bl_parser_accept(parser, "[")) {
        return bl_parser_constant(parser, BL_TYPE_INTEGER, 1);
    }
    bl_spec_node *index = bl_parse_typed(parser, BL_TYPE_INTEGER, "an index");
    bl_parser_expect(parser, "]");
    return index;
}
