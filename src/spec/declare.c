/* Turns declarations into entities: parameters, objects, queues, alarms and statistics. */
#include <string.h>

#include "spec/parser.h"

enum { WORDS_MAX = 64 };

static const bl_spec_type integer_type = {.base = BL_TYPE_INTEGER};

const bl_spec_entry *bl_spec_find_entry(const bl_spec_declaration *declaration, const char *name)
{
    for (size_t i = 0; i < declaration->entry_count; i++) {
        if (strcmp(declaration->entries[i].name, name) == 0) {
            return &declaration->entries[i];
        }
    }
    return NULL;
}

bl_spec_entity *bl_parser_add_entity(bl_parser *parser, bl_spec_entity_kind kind, const char *name)
{
    bl_spec *spec = parser->spec;
    bl_parser_check_new(parser, name);
    if (spec->entity_count == BL_SPEC_ENTITIES_MAX) {
        bl_parser_fail(parser, "a model may declare at most %d names", BL_SPEC_ENTITIES_MAX);
    }
    bl_spec_variable *members = bl_parser_allocate(parser, BL_SPEC_MEMBERS_MAX, sizeof *members);
    if (members == NULL) {
        return NULL;
    }
    spec->entities[spec->entity_count] =
        (bl_spec_entity){.kind = kind,
                         .name = bl_parser_print(parser, "%s", name),
                         .line = parser->line,
                         .number = spec->entity_count,
                         .count = 1,
                         .members = members};
    return &spec->entities[spec->entity_count++];
}

bool bl_parser_add_member(bl_parser *parser, bl_spec_entity *entity, bl_spec_variable member)
{
    for (uint32_t i = 0; i < entity->member_count; i++) {
        if (strcmp(entity->members[i].name, member.name) == 0) {
            bl_parser_fail(parser, "%s is built in; choose another name", entity->members[i].title);
        }
    }
    if (entity->member_count == BL_SPEC_MEMBERS_MAX) {
        bl_parser_fail(parser, "%s may have at most %d attributes", entity->name,
                       BL_SPEC_MEMBERS_MAX);
        return false;
    }
    const bool is_state = entity->kind == BL_ENTITY_OBJECT || entity->kind == BL_ENTITY_POOL;
    member.title = bl_parser_print(parser, "%s.%s", entity->name, member.name);
    member.owner = entity;
    member.role = is_state ? BL_ROLE_STATE : BL_ROLE_FIELD;
    member.count = is_state ? entity->count : 1;
    member.line = member.line > 0 ? member.line : entity->line;
    member.read_only = member.read_only || !is_state;
    bl_parser_place(parser, &member);
    entity->members[entity->member_count++] = member;
    entity->carried += entity->kind == BL_ENTITY_ALARM;
    return true;
}

void bl_parser_add_length(bl_parser *parser, bl_spec_entity *entity)
{
    entity->length = bl_parser_allocate(parser, 1, sizeof *entity->length);
    if (entity->length != NULL) {
        const char *title = bl_parser_print(parser, "#%s", entity->name);
        *entity->length =
            (bl_spec_variable){.name = title,
                               .title = title,
                               .owner = entity,
                               .role = BL_ROLE_STATE,
                               .type = integer_type,
                               .line = entity->line,
                               .count = entity->kind == BL_ENTITY_QUEUE ? entity->count : 1,
                               .has_initial = true,
                               .read_only = true};
        bl_parser_place(parser, entity->length);
    }
}

/* An entry's key must be a name that expressions can spell. */
static const char *read_key(bl_parser *parser, const bl_spec_entry *entry)
{
    bl_parser_open(parser, (bl_spec_text){entry->name, entry->line, false}, BL_IN_CONSTANT);
    const bl_token name = bl_parser_expect_kind(parser, BL_TOKEN_NAME, "a name");
    bl_parser_close(parser);
    return bl_parser_print(parser, "%s", name.text);
}

static bl_spec_type read_words(bl_parser *parser)
{
    const char **words = bl_parser_allocate(parser, WORDS_MAX, sizeof *words);
    bl_spec_type type = {BL_TYPE_WORD, 0, words};
    for (bool more = words != NULL; more; more = bl_parser_accept(parser, ",")) {
        const bl_token word = bl_parser_expect_kind(parser, BL_TOKEN_QUOTED, "a word in quotes");
        for (uint32_t i = 0; i < type.word_count; i++) {
            if (strcmp(words[i], word.text) == 0) {
                bl_parser_fail(parser, "one_of lists '%s' twice", word.text);
            }
        }
        if (type.word_count == WORDS_MAX) {
            bl_parser_fail(parser, "one_of takes at most %d words", WORDS_MAX);
            break;
        }
        words[type.word_count++] = bl_parser_print(parser, "%s", word.text);
    }
    return type;
}

static double read_initial(bl_parser *parser, const bl_spec_variable *variable)
{
    bl_spec_node *node = bl_parse_expression(parser);
    if (node->kind != BL_NODE_CONSTANT) {
        bl_parser_fail(parser, "a first value must be finite, and use only numbers and parameters");
    }
    const bool whole = node->type.base == BL_TYPE_REAL && node->value == floor(node->value) &&
                       fabs(node->value) <= BL_SPEC_INTEGER_MAX;
    if (!whole || variable->type.base != BL_TYPE_INTEGER) {
        bl_parser_convert(parser, node, variable->type, variable->name);
    }
    return node->value;
}

static bl_spec_variable read_variable(bl_parser *parser, const bl_spec_entry *entry)
{
    bl_spec_variable variable = {.name = read_key(parser, entry),
                                 .line = entry->line,
                                 .has_initial = entry->value.text != NULL};
    bl_parser_open(parser, entry->value, BL_IN_CONSTANT);
    if (entry->form == BL_FORM_ONE_OF) {
        variable.type = read_words(parser);
    } else if (entry->form >= BL_FORM_BOOLEAN && entry->form <= BL_FORM_REAL) {
        variable.type.base = (bl_spec_base)(entry->form - BL_FORM_BOOLEAN);
        variable.initial = variable.has_initial ? read_initial(parser, &variable) : 0;
    } else {
        bl_parser_fail(parser, "%s needs a type: boolean, integer, real or one_of", entry->name);
    }
    bl_parser_close(parser);
    return variable;
}

/* A parameter written as a whole number may still be given a fraction, if its uses allow that. */
static bl_spec_node *read_setting(bl_parser *parser, const bl_spec_setting *setting,
                                  bl_spec_type type)
{
    bl_spec_node model = {.kind = BL_NODE_CONSTANT, .value = setting->number};
    if (setting->form == BL_FORM_ONE_OF) {
        model.type.base = BL_TYPE_WORD;
        model.text = setting->word;
    } else if (setting->form == BL_FORM_REAL) {
        const bool whole = type.base == BL_TYPE_INTEGER && model.value == floor(model.value) &&
                           fabs(model.value) <= BL_SPEC_INTEGER_MAX;
        model.type.base = whole ? BL_TYPE_INTEGER : BL_TYPE_REAL;
    }
    type.base = type.base == BL_TYPE_INTEGER ? BL_TYPE_REAL : type.base;
    bl_spec_node *node =
        bl_parser_convert(parser, bl_parser_node(parser, model), type, setting->name);
    node->text = NULL;
    return node;
}

void bl_declare_parameters(bl_parser *parser, const bl_spec_declaration *declaration,
                           const bl_spec_source *source)
{
    for (size_t i = 0; i < declaration->entry_count && bl_parser_ok(parser); i++) {
        const bl_spec_variable declared = read_variable(parser, &declaration->entries[i]);
        if (!declared.has_initial) {
            bl_parser_fail(parser, "the parameter %s needs a value", declared.name);
        }
        bl_spec_entity *entity = bl_parser_add_entity(parser, BL_ENTITY_PARAMETER, declared.name);
        if (entity == NULL) {
            return;
        }
        entity->value = bl_parser_node(parser, (bl_spec_node){.kind = BL_NODE_CONSTANT,
                                                              .type = declared.type,
                                                              .value = declared.initial});
        for (size_t j = 0; j < source->setting_count; j++) {
            if (strcmp(source->settings[j].name, entity->name) == 0) {
                entity->value = read_setting(parser, &source->settings[j], declared.type);
            }
        }
    }
}

static bl_spec_entity *read_head(bl_parser *parser, const bl_spec_declaration *declaration)
{
    const bl_spec_entity_kind kind =
        (bl_spec_entity_kind)(BL_ENTITY_OBJECT + (declaration->kind - BL_DECLARE_OBJECT));
    bl_parser_open(parser, declaration->head, BL_IN_CONSTANT);
    const bl_token name = bl_parser_expect_kind(parser, BL_TOKEN_NAME, "a name");
    int32_t count = 1;
    const bool is_array = kind != BL_ENTITY_ARRIVALS && bl_parser_accept(parser, "[");
    if (is_array) {
        count = bl_parse_whole(parser, "the size of an array");
        bl_parser_expect(parser, "]");
    } else if (kind == BL_ENTITY_POOL) {
        bl_parser_fail(parser, "a pool needs its greatest size, as in \"%s[100]\"", name.text);
    }
    if (count < 1) {
        bl_parser_fail(parser, "the size of %s must be at least 1, not %d", name.text, count);
    }
    bl_parser_close(parser);
    bl_spec_entity *entity = bl_parser_add_entity(parser, kind, name.text);
    if (entity != NULL) {
        entity->is_array = is_array;
        entity->count = (uint32_t)count;
    }
    return entity;
}

static bool add_built_in(bl_parser *parser, bl_spec_entity *entity, const char *name,
                         bl_spec_base base)
{
    return bl_parser_add_member(parser, entity,
                                (bl_spec_variable){.name = name,
                                                   .type.base = base,
                                                   .has_initial = true,
                                                   .read_only = true,
                                                   .built_in = true});
}

static void add_declared(bl_parser *parser, bl_spec_entity *entity, const bl_spec_entry *entry)
{
    const bl_spec_variable member = read_variable(parser, entry);
    if (entity->kind >= BL_ENTITY_QUEUE && member.has_initial && entry->form != BL_FORM_ONE_OF) {
        bl_parser_fail(parser, "%s gets its value from push or set; give only its type, as %s = %s",
                       member.name, member.name, bl_spec_type_name(member.type));
    }
    bl_parser_add_member(parser, entity, member);
}

void bl_declare_entity(bl_parser *parser, const bl_spec_declaration *declaration)
{
    bl_spec_entity *entity = read_head(parser, declaration);
    if (entity == NULL) {
        return;
    }
    if (entity->kind == BL_ENTITY_ARRIVALS) {
        add_built_in(parser, entity, "file", BL_TYPE_INTEGER);
        add_built_in(parser, entity, "size", BL_TYPE_REAL);
        add_built_in(parser, entity, "write", BL_TYPE_BOOLEAN);
        return;
    }
    for (size_t i = 0; i < declaration->entry_count && bl_parser_ok(parser); i++) {
        add_declared(parser, entity, &declaration->entries[i]);
    }
    if (entity->kind == BL_ENTITY_POOL) {
        add_built_in(parser, entity, "alive", BL_TYPE_BOOLEAN);
    } else if (entity->kind == BL_ENTITY_ALARM && entity->is_array &&
               add_built_in(parser, entity, "index", BL_TYPE_INTEGER)) {
        entity->index = &entity->members[entity->member_count - 1];
    }
    if (entity->kind == BL_ENTITY_POOL || entity->kind == BL_ENTITY_QUEUE) {
        bl_parser_add_length(parser, entity);
    }
}

static bl_spec_node *read_value(bl_parser *parser, bl_spec_text text, bl_spec_context context)
{
    bl_parser_open(parser, text, context);
    bl_spec_node *value = bl_parse_expression(parser);
    bl_parser_close(parser);
    return value;
}

void bl_declare_gap(bl_parser *parser, const bl_spec_declaration *declaration)
{
    static const char *const defaults[] = {"1", "0", "false"};
    bl_parser_open(parser, declaration->head, BL_IN_ACTIONS);
    bl_spec_entity *entity = bl_parser_find_entity(parser, parser->lexer.token.text);
    const bl_spec_entry *gap = bl_spec_find_entry(declaration, "gap");
    if (entity == NULL || gap == NULL) {
        bl_parser_fail(parser, "arrivals need a gap, as in {gap = \"exponential(2)\"}");
        return;
    }
    bl_spec_actions fields = {0};
    for (uint32_t i = 0; i < BL_ARRIVAL_FIELDS; i++) {
        const bl_spec_variable *field = &entity->members[i];
        const bl_spec_entry *entry = bl_spec_find_entry(declaration, field->name);
        const bl_spec_text fallback = {defaults[i], entity->line, false};
        bl_parser_add_field(
            parser, &fields, field,
            read_value(parser, entry != NULL ? entry->value : fallback, BL_IN_ACTIONS));
    }
    bl_spec_node *delay = bl_parser_require(parser, read_value(parser, gap->value, BL_IN_ACTIONS),
                                            BL_TYPE_REAL, "the gap");
    bl_spec_node *only = bl_parser_constant(parser, BL_TYPE_INTEGER, 1);
    entity->value = bl_parser_node(parser, (bl_spec_node){.kind = BL_NODE_SET,
                                                          .entity = entity,
                                                          .operands = {only, delay, fields.first}});
}

static void declare_statistic(bl_parser *parser, const bl_spec_entry *entry)
{
    static const char *const measures[] = {"mean", "sd", "min", "max", "count"};
    const char *name = read_key(parser, entry);
    if (entry->form < BL_FORM_TALLY) {
        bl_parser_fail(parser, "%s must be a tally, an average or a final value", name);
        return;
    }
    bl_spec_node *value = NULL;
    if (entry->form != BL_FORM_TALLY) {
        value = read_value(parser, entry->value,
                           entry->form == BL_FORM_AVERAGE ? BL_IN_AVERAGE : BL_IN_FINAL);
        if (value->type.base != BL_TYPE_BOOLEAN) {
            bl_parser_require(parser, value, BL_TYPE_REAL, name);
        }
    }
    parser->line = entry->line;
    bl_spec_entity *entity = bl_parser_add_entity(
        parser, (bl_spec_entity_kind)(BL_ENTITY_TALLY + (entry->form - BL_FORM_TALLY)), name);
    if (entity != NULL) {
        entity->value = value;
        for (size_t i = 0; i < BL_COUNT(measures) - (value != NULL); i++) {
            add_built_in(parser, entity, measures[i], BL_TYPE_REAL);
        }
    }
}

/* Final values come last, so that they can read statistics that are written after them. */
void bl_declare_report(bl_parser *parser, const bl_spec_declaration *declaration)
{
    for (int finals = 0; finals <= 1; finals++) {
        for (size_t i = 0; i < declaration->entry_count && bl_parser_ok(parser); i++) {
            if ((declaration->entries[i].form == BL_FORM_FINAL) == finals) {
                declare_statistic(parser, &declaration->entries[i]);
            }
        }
    }
}
