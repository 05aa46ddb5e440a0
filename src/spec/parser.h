/*
 * The parser of expressions and actions, private to spec/. Its first error sticks: from then on the
 * text seems to have ended, and whatever is asked for is a harmless stand-in, so that the grammar
 * needs no checks between its steps.
 */
#ifndef BL_SPEC_PARSER_H
#define BL_SPEC_PARSER_H

#include "spec/specification.h"

enum { BL_TOKEN_CAPACITY = 200, BL_BINDINGS_MAX = 200 };

typedef enum {
    BL_TOKEN_END,
    BL_TOKEN_NAME,
    BL_TOKEN_KEYWORD,
    BL_TOKEN_NUMBER,
    BL_TOKEN_QUOTED,
    BL_TOKEN_SYMBOL
} bl_token_kind;

typedef struct {
    bl_token_kind kind;
    uint32_t line;
    char text[BL_TOKEN_CAPACITY];
} bl_token;

/* A copy of it marks a place to read again from. */
typedef struct {
    bl_token token;
    const char *rest;
    uint32_t line;
    bool verbatim;
} bl_lexer;

/* A name within one cluster: a constant, a variable, or an item with the fields of `entity`. */
typedef struct {
    const char *name;
    bl_spec_node *constant;
    const bl_spec_variable *variable;
    const bl_spec_entity *entity;
    const bl_spec_variable *fields; /* NULL if the item is still first in the queue `entity` */
} bl_binding;

/* Where an expression stands, which decides what it may use. */
typedef enum {
    BL_IN_CONSTANT,
    BL_IN_CONDITION,
    BL_IN_GUARD, /* the condition of a cluster that is tested as its alarm rings */
    BL_IN_AVERAGE,
    BL_IN_FINAL,
    BL_IN_ACTIONS
} bl_spec_context;

typedef struct {
    bl_spec *spec;
    bl_status status;
    bl_error *error;
    bl_lexer lexer;
    uint32_t line; /* of the token last taken */
    bl_spec_context context;
    unsigned depth;
    bl_binding bindings[BL_BINDINGS_MAX];
    size_t binding_count;
    bl_spec_node spare_node;
    bl_spec_variable spare_variable;
} bl_parser;

/* Tokens (lexer.c) */

void bl_parser_fail(bl_parser *parser, const char *format, ...) BL_PRINTF(2, 3);
void bl_parser_open(bl_parser *parser, bl_spec_text text, bl_spec_context context);
void bl_parser_close(bl_parser *parser);
bl_token bl_parser_take(bl_parser *parser);

/* `word` is a keyword or a symbol. */
bool bl_parser_sees(const bl_parser *parser, const char *word);
bool bl_parser_accept(bl_parser *parser, const char *word);
void bl_parser_expect(bl_parser *parser, const char *word);

/* `wanted` describes the token, for the error. */
bl_token bl_parser_expect_kind(bl_parser *parser, bl_token_kind kind, const char *wanted);
void bl_parser_fail_expected(bl_parser *parser, const char *wanted);

/* Fails, returning false, where nesting would strain the stack. Pair it with `depth--`. */
bool bl_parser_descend(bl_parser *parser);

static inline bool bl_parser_ok(const bl_parser *parser)
{
    return parser->status == BL_OK;
}

/* Nodes and types (nodes.c) */

/* Gives NULL, unlike the rest, once it has failed. */
void *bl_parser_allocate(bl_parser *parser, size_t count, size_t size);
const char *bl_parser_print(bl_parser *parser, const char *format, ...) BL_PRINTF(2, 3);

bl_spec_node *bl_parser_node(bl_parser *parser, bl_spec_node model);
bl_spec_node *bl_parser_constant(bl_parser *parser, bl_spec_base base, double value);

/* A NULL index is 1. */
bl_spec_node *bl_parser_load(bl_parser *parser, const bl_spec_variable *variable,
                             bl_spec_node *index);
bl_spec_node *bl_parser_assign(bl_parser *parser, const bl_spec_variable *variable,
                               bl_spec_node *index, bl_spec_node *value);
bl_spec_node *bl_parser_front(bl_parser *parser, const bl_spec_variable *field,
                              bl_spec_node *index);

/* These check their operands' types, and work out what is constant. `symbol` is for errors. */
bl_spec_node *bl_parser_operator(bl_parser *parser, bl_spec_node_kind kind, const char *symbol,
                                 bl_spec_node *a, bl_spec_node *b);
bl_spec_node *bl_parser_call(bl_parser *parser, const bl_spec_builtin *builtin,
                             bl_spec_node *const *arguments);
bl_spec_node *bl_parser_choose(bl_parser *parser, bl_spec_node *test, bl_spec_node *a,
                               bl_spec_node *b);

/* Returns `node` if it can stand where `what` needs that type. An integer serves as a real. */
bl_spec_node *bl_parser_convert(bl_parser *parser, bl_spec_node *node, bl_spec_type type,
                                const char *what);
bl_spec_node *bl_parser_require(bl_parser *parser, bl_spec_node *node, bl_spec_base base,
                                const char *what);

/* Names (scope.c) */

void bl_parser_place(bl_parser *parser, bl_spec_variable *variable);
bl_spec_variable *bl_parser_local(bl_parser *parser, const char *name, bl_spec_type type);

/* Copies the name. A binding lasts until `binding_count` is lowered again. */
void bl_parser_bind(bl_parser *parser, bl_binding binding);

/* Fails if the name is reserved or taken. */
void bl_parser_check_new(bl_parser *parser, const char *name);

const bl_binding *bl_parser_find_binding(const bl_parser *parser, const char *name);
bl_spec_entity *bl_parser_find_entity(bl_parser *parser, const char *name);
void bl_parser_fail_unknown(bl_parser *parser, const char *name);

/* Reads the name of an entity of that kind, or fails and gives NULL. */
const bl_spec_entity *bl_parse_entity(bl_parser *parser, bl_spec_entity_kind kind);

/* Reads the name of a member, or fails and gives NULL. */
const bl_spec_variable *bl_parse_member(bl_parser *parser, const bl_spec_entity *entity);

/* Reads the brackets that an array needs and nothing else may have. */
bl_spec_node *bl_parse_index(bl_parser *parser, const bl_spec_entity *entity);

/* Expressions (expression.c, operand.c) */

bl_spec_node *bl_parse_expression(bl_parser *parser);
bl_spec_node *bl_parse_typed(bl_parser *parser, bl_spec_base base, const char *what);
bl_spec_node *bl_parse_operand(bl_parser *parser);

/* What follows `name`, which has been taken and is no call. */
bl_spec_node *bl_parse_named(bl_parser *parser, const char *name);

/* A whole number that only parameters decide. */
int32_t bl_parse_whole(bl_parser *parser, const char *what);

typedef struct {
    bl_token name;
    int32_t first;
    int32_t last;
} bl_spec_range;

/* Reads "i = 1, n", of such numbers. */
bl_spec_range bl_parse_range(bl_parser *parser);
void bl_parser_bind_whole(bl_parser *parser, const char *name, int32_t value);

/* Actions (statement.c, verbs.c) */

/* A list of actions under construction. A zeroed one is empty. */
typedef struct {
    bl_spec_node *first;
    bl_spec_node *last;
} bl_spec_actions;

void bl_parser_append(bl_parser *parser, bl_spec_actions *actions, bl_spec_node *action);
void bl_parse_actions(bl_parser *parser, bl_spec_actions *actions);

/* What follows "verb(". `result` is the local that is to hold what it gives, or NULL. */
void bl_parse_verb(bl_parser *parser, bl_spec_actions *actions, const char *verb,
                   const char *result);
bool bl_parser_verb_gives(const char *verb);
bool bl_parser_is_verb(const char *verb);

/* An index that is used more than once, and may be random, is worked out once into a local. */
bl_spec_node *bl_parser_hold(bl_parser *parser, bl_spec_actions *actions, bl_spec_node *index);

/* Takes the first item off a queue, and binds `name` to a copy of it. */
void bl_parser_pop(bl_parser *parser, bl_spec_actions *actions, const bl_spec_entity *queue,
                   bl_spec_node *index, const char *name);

void bl_parser_add_field(bl_parser *parser, bl_spec_actions *fields, const bl_spec_variable *field,
                         bl_spec_node *value);

/* The fields of `target`, each taken from the field of the same name of `item`. */
bl_spec_node *bl_parser_copy_fields(bl_parser *parser, const bl_spec_entity *target,
                                    const bl_binding *item);

/* Declarations (declare.c, declare_cluster.c) */

/* Both fail and give NULL or false when the model has too many. */
bl_spec_entity *bl_parser_add_entity(bl_parser *parser, bl_spec_entity_kind kind, const char *name);
bool bl_parser_add_member(bl_parser *parser, bl_spec_entity *entity, bl_spec_variable member);
void bl_parser_add_length(bl_parser *parser, bl_spec_entity *entity);

const bl_spec_entry *bl_spec_find_entry(const bl_spec_declaration *declaration, const char *name);

void bl_declare_parameters(bl_parser *parser, const bl_spec_declaration *declaration,
                           const bl_spec_source *source);
void bl_declare_entity(bl_parser *parser, const bl_spec_declaration *declaration);
void bl_declare_gap(bl_parser *parser, const bl_spec_declaration *declaration);
void bl_declare_report(bl_parser *parser, const bl_spec_declaration *declaration);
void bl_declare_cluster(bl_parser *parser, const bl_spec_declaration *declaration);

/* Finds the start cluster, or adds an empty one. */
void bl_declare_start(bl_parser *parser);

#endif
