/* Operands: literals, names and calls, each checked against the place where it stands. */
#include <stdlib.h>
#include <string.h>

#include "base/text.h"
#include "spec/parser.h"

/* any(i = 1, n, test) and its like, which are written out member by member. */
typedef struct {
    const char *name;
    bl_spec_node_kind join;
    bl_spec_base base;
    double empty;
} quantifier;

static const quantifier quantifiers[] = {
    {"any", BL_NODE_OR, BL_TYPE_BOOLEAN, 0},
    {"all", BL_NODE_AND, BL_TYPE_BOOLEAN, 1},
    {"sum", BL_NODE_ADD, BL_TYPE_REAL, 0},
    {"count", BL_NODE_ADD, BL_TYPE_BOOLEAN, 0},
};

static const char *const context_names[] = {
    "a size or first value", "a condition", "a condition", "an average",
    "a final value",         "an action",
};

static bl_spec_node *parse_number(bl_parser *parser, const char *text)
{
    char *end = NULL;
    const double value = strtod(text, &end);
    if (*end != '\0' || !isfinite(value)) {
        bl_parser_fail(parser, "'%s' is not a number; times are seconds, without a unit", text);
    }
    const bool whole = text[strspn(text, "0123456789")] == '\0' && value <= BL_SPEC_INTEGER_MAX;
    return bl_parser_constant(parser, whole ? BL_TYPE_INTEGER : BL_TYPE_REAL, value);
}

/* Halving the range keeps the tree shallow. */
static bl_spec_node *expand(bl_parser *parser, const quantifier *kind, bl_spec_range range,
                            const bl_lexer *body)
{
    if (range.first < range.last && bl_parser_ok(parser)) {
        bl_spec_range upper = range;
        range.last = range.first + (range.last - range.first) / 2;
        upper.first = range.last + 1;
        bl_spec_node *lower = expand(parser, kind, range, body);
        return bl_parser_operator(parser, kind->join, kind->name, lower,
                                  expand(parser, kind, upper, body));
    }
    const size_t outer = parser->binding_count;
    parser->lexer = *body;
    bl_parser_bind_whole(parser, range.name.text, range.first);
    bl_spec_node *term = bl_parse_typed(parser, kind->base, kind->name);
    parser->binding_count = outer;
    if (kind->join == BL_NODE_ADD && kind->base == BL_TYPE_BOOLEAN) {
        return bl_parser_choose(parser, term, bl_parser_constant(parser, BL_TYPE_INTEGER, 1),
                                bl_parser_constant(parser, BL_TYPE_INTEGER, 0));
    }
    return term;
}

static bl_spec_node *parse_quantifier(bl_parser *parser, const quantifier *kind)
{
    const bl_spec_range range = bl_parse_range(parser);
    bl_parser_expect(parser, ",");
    const bl_lexer body = parser->lexer;
    bl_spec_node *node = expand(parser, kind, range, &body);
    bl_parser_expect(parser, ")");
    return range.first <= range.last ? node
                                     : bl_parser_constant(parser, node->type.base, kind->empty);
}

static void parse_arguments(bl_parser *parser, const char *name, unsigned arity,
                            bl_spec_node **arguments)
{
    for (unsigned i = 0; i < arity; i++) {
        arguments[i] = bl_parse_expression(parser);
        if (bl_parser_sees(parser, i + 1 < arity ? ")" : ",")) {
            bl_parser_fail(parser, "%s takes %u argument%s", name, arity, arity == 1 ? "" : "s");
        }
        bl_parser_expect(parser, i + 1 < arity ? "," : ")");
    }
}

static bl_spec_node *parse_first(bl_parser *parser)
{
    const bl_spec_entity *queue = bl_parse_entity(parser, BL_ENTITY_QUEUE);
    if (queue == NULL) {
        return &parser->spare_node;
    }
    bl_spec_node *index = bl_parse_index(parser, queue);
    bl_parser_expect(parser, ")");
    bl_parser_expect(parser, ".");
    const bl_spec_variable *field = bl_parse_member(parser, queue);
    return field != NULL ? bl_parser_front(parser, field, index) : &parser->spare_node;
}

static void fail_function(bl_parser *parser, const char *name)
{
    bl_suggestion suggestion = {.word = name};
    for (const bl_spec_builtin *builtin = bl_spec_builtins; builtin->name != NULL; builtin++) {
        bl_suggestion_offer(&suggestion, builtin->name);
    }
    if (bl_parser_verb_gives(name)) {
        bl_parser_fail(parser, "%s is an action; write 'local x = %s(...)' on its own", name, name);
    } else if (bl_parser_is_verb(name)) {
        bl_parser_fail(parser, "%s is an action, and gives no value", name);
    } else if (suggestion.best != NULL) {
        bl_parser_fail(parser, "unknown function '%s'; did you mean '%s'?", name, suggestion.best);
    }
    bl_parser_fail(parser, "unknown function '%s'; Lua's own cannot be called here", name);
}

static bl_spec_node *parse_call(bl_parser *parser, const char *name)
{
    bl_spec_node *arguments[BL_SPEC_OPERANDS] = {0};
    for (size_t i = 0; i < BL_COUNT(quantifiers); i++) {
        if (strcmp(name, quantifiers[i].name) == 0) {
            return parse_quantifier(parser, &quantifiers[i]);
        }
    }
    if (strcmp(name, "first") == 0) {
        return parse_first(parser);
    }
    if (strcmp(name, "choose") == 0) {
        parse_arguments(parser, name, 3, arguments);
        return bl_parser_choose(parser, arguments[0], arguments[1], arguments[2]);
    }
    const bl_spec_builtin *builtin = bl_spec_find_builtin(name);
    if (builtin == NULL) {
        fail_function(parser, name);
        return &parser->spare_node;
    }
    if (builtin->needs != NULL && parser->context != BL_IN_ACTIONS) {
        bl_parser_fail(parser, "%s cannot be random; draw %s() in an action and keep the result",
                       context_names[parser->context], name);
    }
    parse_arguments(parser, name, builtin->arity, arguments);
    return bl_parser_call(parser, builtin, arguments);
}

static bl_spec_node *parse_length(bl_parser *parser)
{
    const bl_spec_entity *entity = bl_parser_find_entity(parser, parser->lexer.token.text);
    const bool pool = entity != NULL && entity->kind == BL_ENTITY_POOL;
    entity = bl_parse_entity(parser, pool ? BL_ENTITY_POOL : BL_ENTITY_QUEUE);
    if (entity == NULL) {
        return &parser->spare_node;
    }
    return bl_parser_load(parser, entity->length, pool ? NULL : bl_parse_index(parser, entity));
}

static bl_spec_node *parse_bound(bl_parser *parser, const bl_binding *binding)
{
    if (binding->constant != NULL) {
        return binding->constant;
    }
    if (binding->variable != NULL) {
        return bl_parser_load(parser, binding->variable, NULL);
    }
    if (!bl_parser_accept(parser, ".")) {
        bl_parser_fail(parser, "name one of the attributes of %s, as %s.NAME", binding->name,
                       binding->name);
    }
    const bl_spec_variable *field = bl_parse_member(parser, binding->entity);
    if (field == NULL) {
        return &parser->spare_node;
    }
    return binding->fields != NULL
               ? bl_parser_load(parser, &binding->fields[field - binding->entity->members], NULL)
               : bl_parser_front(parser, field, NULL);
}

static bl_spec_node *parse_attribute(bl_parser *parser, const bl_spec_entity *entity)
{
    bl_spec_node *index = bl_parse_index(parser, entity);
    if (!bl_parser_accept(parser, ".")) {
        bl_parser_fail(parser, "%s is %s; name a part of it, as in %s", entity->name,
                       bl_spec_entity_noun(entity->kind),
                       entity->member_count > 0 ? entity->members[0].title : "object.attribute");
    }
    const bl_spec_variable *attribute = bl_parse_member(parser, entity);
    return attribute != NULL ? bl_parser_load(parser, attribute, index) : &parser->spare_node;
}

static bl_spec_node *parse_global(bl_parser *parser, const bl_spec_entity *entity)
{
    const char *name = entity->name;
    if (bl_spec_is_statistic(entity) && parser->context != BL_IN_FINAL) {
        bl_parser_fail(parser, "%s is a statistic, which only a final value can read", name);
    } else if (entity->kind == BL_ENTITY_QUEUE) {
        bl_parser_fail(parser, "%s is a queue; use #%s or first(%s).NAME", name, name, name);
    } else if (entity->kind == BL_ENTITY_ALARM || entity->kind == BL_ENTITY_ARRIVALS) {
        bl_parser_fail(parser, "%s can be read only in a cluster with on = \"%s\"", name, name);
    } else if (entity->kind == BL_ENTITY_PARAMETER) {
        return entity->value;
    } else if (entity->kind == BL_ENTITY_FINAL) {
        return bl_parser_load(parser, &entity->members[BL_MEASURE_MEAN], NULL);
    } else {
        return parse_attribute(parser, entity);
    }
    return &parser->spare_node;
}

/* Time passes without any cluster running, so nothing would prompt a test of such a condition. */
static bl_spec_node *load_clock(bl_parser *parser, const bl_spec_variable *clock)
{
    const bl_spec_context context = parser->context;
    if (clock == &parser->spec->elapsed && context != BL_IN_FINAL) {
        bl_parser_fail(parser, "only a final value can read 'elapsed'; use 'now'");
    } else if (context != BL_IN_ACTIONS && context != BL_IN_GUARD && context != BL_IN_FINAL) {
        bl_parser_fail(parser, "%s cannot read 'now'; set an alarm for the time that matters",
                       context_names[context]);
    }
    return bl_parser_load(parser, clock, NULL);
}

bl_spec_node *bl_parse_named(bl_parser *parser, const char *name)
{
    const bl_binding *binding = bl_parser_find_binding(parser, name);
    if (binding != NULL) {
        return parse_bound(parser, binding);
    }
    if (strcmp(name, "now") == 0 || strcmp(name, "elapsed") == 0) {
        return load_clock(parser, *name == 'n' ? &parser->spec->now : &parser->spec->elapsed);
    }
    bl_spec_entity *entity = bl_parser_find_entity(parser, name);
    if (entity == NULL) {
        bl_parser_fail_unknown(parser, name);
        return &parser->spare_node;
    }
    entity->mentioned = true;
    return parse_global(parser, entity);
}

bl_spec_node *bl_parse_operand(bl_parser *parser)
{
    if (bl_parser_accept(parser, "(")) {
        bl_spec_node *inner = bl_parse_expression(parser);
        bl_parser_expect(parser, ")");
        return inner;
    }
    if (bl_parser_accept(parser, "#")) {
        return parse_length(parser);
    }
    if (bl_parser_sees(parser, "true") || bl_parser_sees(parser, "false")) {
        return bl_parser_constant(parser, BL_TYPE_BOOLEAN, bl_parser_take(parser).text[0] == 't');
    }
    if (parser->lexer.token.kind == BL_TOKEN_NUMBER) {
        const bl_token number = bl_parser_take(parser);
        return parse_number(parser, number.text);
    }
    if (parser->lexer.token.kind == BL_TOKEN_QUOTED) {
        const bl_token word = bl_parser_take(parser);
        return bl_parser_node(parser,
                              (bl_spec_node){.kind = BL_NODE_CONSTANT,
                                             .type.base = BL_TYPE_WORD,
                                             .text = bl_parser_print(parser, "%s", word.text)});
    }
    const bl_token name = bl_parser_expect_kind(parser, BL_TOKEN_NAME, "a value");
    return bl_parser_accept(parser, "(") ? parse_call(parser, name.text)
                                         : bl_parse_named(parser, name.text);
}
