/* The actions that are written as calls: push, set, stop and the rest. */
#include <string.h>

#include "spec/parser.h"

typedef struct {
    bl_parser *parser;
    bl_spec_actions *actions;
    const bl_spec_entity *entity; /* the first argument, for verbs that act on one */
    const char *result;
    uint32_t line;
} call;

static void add(const call *self, bl_spec_node model)
{
    model.entity = self->entity;
    model.line = self->line;
    bl_parser_append(self->parser, self->actions, bl_parser_node(self->parser, model));
}

void bl_parser_add_field(bl_parser *parser, bl_spec_actions *fields, const bl_spec_variable *field,
                         bl_spec_node *value)
{
    value = bl_parser_convert(parser, value, field->type, field->title);
    bl_parser_append(parser, fields,
                     bl_parser_node(parser, (bl_spec_node){.kind = BL_NODE_FIELD,
                                                           .variable = field,
                                                           .operands = {NULL, value}}));
}

static bool has_field(const bl_spec_node *fields, const bl_spec_variable *field)
{
    while (fields != NULL && fields->variable != field) {
        fields = fields->next;
    }
    return fields != NULL;
}

bl_spec_node *bl_parser_copy_fields(bl_parser *parser, const bl_spec_entity *target,
                                    const bl_binding *item)
{
    bl_spec_actions fields = {0};
    for (uint32_t i = 0; i < target->member_count; i++) {
        for (uint32_t j = 0; j < item->entity->member_count; j++) {
            if (strcmp(target->members[i].name, item->entity->members[j].name) == 0 &&
                &target->members[i] != target->index) {
                bl_parser_add_field(parser, &fields, &target->members[i],
                                    bl_parser_load(parser, &item->fields[j], NULL));
            }
        }
    }
    return fields.first;
}

/* {name = value, ...}, or an item whose attributes have the same names. */
static bl_spec_node *parse_fields(bl_parser *parser, const bl_spec_entity *target)
{
    const bl_binding *item = bl_parser_find_binding(parser, parser->lexer.token.text);
    if (item != NULL && item->fields != NULL) {
        bl_parser_take(parser);
        return bl_parser_copy_fields(parser, target, item);
    }
    if (!bl_parser_accept(parser, "{")) {
        bl_parser_fail_expected(parser, "attributes, as in {size = 1}");
    }
    bl_spec_actions fields = {0};
    for (bool more = true; more && !bl_parser_sees(parser, "}");
         more = bl_parser_accept(parser, ",")) {
        const bl_spec_variable *field = bl_parse_member(parser, target);
        if (field == NULL) {
            break;
        }
        if (has_field(fields.first, field) || field == target->index) {
            bl_parser_fail(parser, "%s is given twice", field->title);
        }
        bl_parser_expect(parser, "=");
        bl_parser_add_field(parser, &fields, field, bl_parse_expression(parser));
    }
    bl_parser_expect(parser, "}");
    return fields.first;
}

static bl_spec_node *parse_all_fields(bl_parser *parser, const bl_spec_entity *target)
{
    bl_spec_node *fields = bl_parser_accept(parser, ",") ? parse_fields(parser, target) : NULL;
    for (uint32_t i = 0; i < target->member_count; i++) {
        const bl_spec_variable *field = &target->members[i];
        if (!has_field(fields, field) && field != target->index) {
            bl_parser_fail(parser, "%s is missing; give it as {%s = ...}", field->title,
                           field->name);
        }
    }
    return fields;
}

static void parse_push(const call *self)
{
    bl_parser *parser = self->parser;
    bl_spec_node *index = bl_parse_index(parser, self->entity);
    bl_spec_node *fields = parse_all_fields(parser, self->entity);
    bl_spec_node *rank = bl_parser_accept(parser, ",")
                             ? bl_parse_typed(parser, BL_TYPE_REAL, "a rank")
                             : bl_parser_constant(parser, BL_TYPE_INTEGER, 0);
    add(self, (bl_spec_node){.kind = BL_NODE_PUSH, .operands = {index, rank, fields}});
}

bl_spec_node *bl_parser_hold(bl_parser *parser, bl_spec_actions *actions, bl_spec_node *index)
{
    if (index->kind == BL_NODE_CONSTANT) {
        return index;
    }
    const bl_spec_variable *held = bl_parser_local(parser, "the index", index->type);
    bl_parser_append(parser, actions, bl_parser_assign(parser, held, NULL, index));
    return bl_parser_load(parser, held, NULL);
}

void bl_parser_pop(bl_parser *parser, bl_spec_actions *actions, const bl_spec_entity *queue,
                   bl_spec_node *index, const char *name)
{
    index = bl_parser_hold(parser, actions, index);
    bl_spec_variable *copies = bl_parser_allocate(parser, queue->member_count + 1, sizeof *copies);
    for (uint32_t i = 0; copies != NULL && name != NULL && i < queue->member_count; i++) {
        const bl_spec_variable *field = &queue->members[i];
        copies[i] = *bl_parser_local(parser, bl_parser_print(parser, "%s.%s", name, field->name),
                                     field->type);
        bl_parser_append(
            parser, actions,
            bl_parser_assign(parser, &copies[i], NULL, bl_parser_front(parser, field, index)));
    }
    if (name != NULL) {
        bl_parser_bind(parser, (bl_binding){.name = name, .entity = queue, .fields = copies});
    }
    bl_parser_append(
        parser, actions,
        bl_parser_node(parser,
                       (bl_spec_node){.kind = BL_NODE_POP, .entity = queue, .operands = {index}}));
}

static void parse_pop(const call *self)
{
    bl_parser_pop(self->parser, self->actions, self->entity,
                  bl_parse_index(self->parser, self->entity), self->result);
}

static void parse_set(const call *self)
{
    bl_parser *parser = self->parser;
    bl_spec_node *index = bl_parse_index(parser, self->entity);
    if (!bl_parser_accept(parser, ",")) {
        bl_parser_fail(parser, "set needs a delay, as in set(%s, 1.5)", self->entity->name);
    }
    bl_spec_node *delay = bl_parse_typed(parser, BL_TYPE_REAL, "a delay");
    bl_spec_node *fields = parse_all_fields(parser, self->entity);
    add(self, (bl_spec_node){.kind = BL_NODE_SET, .operands = {index, delay, fields}});
}

static void parse_cancel(const call *self)
{
    bl_parser *parser = self->parser;
    bl_spec_node *index = bl_parse_index(parser, self->entity);
    bl_spec_node *fields =
        bl_parser_accept(parser, ",") ? parse_fields(parser, self->entity) : NULL;
    add(self, (bl_spec_node){.kind = BL_NODE_CANCEL, .operands = {index, NULL, fields}});
}

static void mark_alive(const call *self, bl_spec_node *index, bool alive)
{
    bl_parser *parser = self->parser;
    const bl_spec_entity *pool = self->entity;
    bl_spec_node *living =
        bl_parser_operator(parser, BL_NODE_ADD, "+", bl_parser_load(parser, pool->length, NULL),
                           bl_parser_constant(parser, BL_TYPE_INTEGER, alive ? 1 : -1));
    bl_parser_append(parser, self->actions, bl_parser_assign(parser, pool->length, NULL, living));
    bl_parser_append(parser, self->actions,
                     bl_parser_assign(parser, &pool->members[pool->member_count - 1], index,
                                      bl_parser_constant(parser, BL_TYPE_BOOLEAN, alive)));
}

static void parse_create(const call *self)
{
    bl_parser *parser = self->parser;
    const bl_spec_entity *pool = self->entity;
    bl_spec_node *index = bl_parser_hold(
        parser, self->actions,
        bl_parser_node(parser, (bl_spec_node){.kind = BL_NODE_VACANCY,
                                              .type.base = BL_TYPE_INTEGER,
                                              .entity = pool,
                                              .variable = &pool->members[pool->member_count - 1]}));
    for (uint32_t i = 0; i + 1 < pool->member_count; i++) {
        const bl_spec_variable *member = &pool->members[i];
        bl_spec_node *first = bl_parser_node(parser, (bl_spec_node){.kind = BL_NODE_CONSTANT,
                                                                    .type = member->type,
                                                                    .value = member->initial});
        bl_parser_append(parser, self->actions, bl_parser_assign(parser, member, index, first));
    }
    mark_alive(self, index, true);
    if (self->result != NULL) {
        bl_parser_bind(parser, (bl_binding){.name = self->result, .variable = index->variable});
    }
}

static void add_assertion(const call *self, bl_spec_node *test, const char *complaint)
{
    bl_spec_node *failure = bl_parser_node(
        self->parser, (bl_spec_node){.kind = BL_NODE_FAIL, .line = self->line, .text = complaint});
    add(self, (bl_spec_node){.kind = BL_NODE_IF, .operands = {test, NULL, failure}});
}

static void parse_destroy(const call *self)
{
    bl_parser *parser = self->parser;
    const bl_spec_entity *pool = self->entity;
    bl_spec_node *index = bl_parser_hold(parser, self->actions, bl_parse_index(parser, pool));
    add_assertion(self, bl_parser_load(parser, &pool->members[pool->member_count - 1], index),
                  bl_parser_print(parser, "that %s is not alive, to be destroyed", pool->name));
    mark_alive(self, index, false);
}

static void parse_observe(const call *self)
{
    bl_parser *parser = self->parser;
    bl_spec_node *value = bl_parser_accept(parser, ",")
                              ? bl_parse_expression(parser)
                              : bl_parser_constant(parser, BL_TYPE_INTEGER, 1);
    if (value->type.base != BL_TYPE_BOOLEAN) {
        bl_parser_require(parser, value, BL_TYPE_REAL, "observe");
    }
    add(self, (bl_spec_node){.kind = BL_NODE_OBSERVE, .operands = {NULL, value}});
}

static const char *parse_text(bl_parser *parser)
{
    const bl_token token = bl_parser_expect_kind(parser, BL_TOKEN_QUOTED, "a text in quotes");
    return bl_parser_print(parser, "%s", token.text);
}

static void parse_output(const call *self)
{
    bl_parser *parser = self->parser;
    const char *label = parse_text(parser);
    bl_spec_node *value = bl_parser_accept(parser, ",") ? bl_parse_expression(parser) : NULL;
    if (value != NULL && value->type.base == BL_TYPE_WORD && value->type.word_count == 0) {
        bl_parser_fail(parser, "output takes one text, and then a value");
    }
    add(self, (bl_spec_node){.kind = BL_NODE_OUTPUT, .text = label, .operands = {NULL, value}});
}

static void parse_stop(const call *self)
{
    const char *reason = bl_parser_sees(self->parser, ")") ? NULL : parse_text(self->parser);
    add(self, (bl_spec_node){.kind = BL_NODE_STOP, .text = reason});
}

static void parse_assert(const call *self)
{
    bl_parser *parser = self->parser;
    bl_spec_node *test = bl_parse_typed(parser, BL_TYPE_BOOLEAN, "assert");
    add_assertion(self, test,
                  bl_parser_accept(parser, ",") ? parse_text(parser) : "the assertion failed");
}

typedef struct {
    const char *name;
    void (*parse)(const call *self);
    bl_spec_entity_kind acts_on; /* BL_ENTITY_PARAMETER for nothing */
    bool gives;
} verb_row;

static const verb_row verbs[] = {
    {"push", parse_push, BL_ENTITY_QUEUE, false},
    {"pop", parse_pop, BL_ENTITY_QUEUE, true},
    {"set", parse_set, BL_ENTITY_ALARM, false},
    {"cancel", parse_cancel, BL_ENTITY_ALARM, false},
    {"create", parse_create, BL_ENTITY_POOL, true},
    {"destroy", parse_destroy, BL_ENTITY_POOL, false},
    {"observe", parse_observe, BL_ENTITY_TALLY, false},
    {"output", parse_output, BL_ENTITY_PARAMETER, false},
    {"stop", parse_stop, BL_ENTITY_PARAMETER, false},
    {"assert", parse_assert, BL_ENTITY_PARAMETER, false},
};

static const verb_row *find_verb(const char *name)
{
    for (size_t i = 0; i < BL_COUNT(verbs); i++) {
        if (strcmp(verbs[i].name, name) == 0) {
            return &verbs[i];
        }
    }
    return NULL;
}

bool bl_parser_is_verb(const char *verb)
{
    return find_verb(verb) != NULL;
}

bool bl_parser_verb_gives(const char *verb)
{
    const verb_row *row = find_verb(verb);
    return row != NULL && row->gives;
}

void bl_parse_verb(bl_parser *parser, bl_spec_actions *actions, const char *verb,
                   const char *result)
{
    const verb_row *row = find_verb(verb);
    if (row == NULL) {
        const char *names = verbs[0].name;
        for (size_t i = 1; i < BL_COUNT(verbs); i++) {
            names = bl_parser_print(parser, "%s, %s", names, verbs[i].name);
        }
        bl_parser_fail(parser, "unknown action '%s'; choose from %s", verb, names);
        return;
    }
    call self = {parser, actions, NULL, result, parser->line};
    if (row->acts_on != BL_ENTITY_PARAMETER) {
        self.entity = bl_parse_entity(parser, row->acts_on);
    }
    if (bl_parser_ok(parser)) {
        row->parse(&self);
    }
    bl_parser_expect(parser, ")");
}
