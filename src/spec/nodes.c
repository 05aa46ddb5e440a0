/* Makes the nodes of expressions, checking their types and folding what is constant. */
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "spec/parser.h"

enum { HEIGHT_MAX = 400, ALLOCATED_MAX = 64 << 20 };

void *bl_parser_allocate(bl_parser *parser, size_t count, size_t size)
{
    if (parser->spec->allocated > ALLOCATED_MAX) {
        bl_parser_fail(parser, "the model is too large once written out; use shorter ranges");
    }
    if (!bl_parser_ok(parser)) {
        return NULL;
    }
    void *items = bl_spec_allocate(parser->spec, count, size);
    if (items == NULL) {
        parser->status = BL_FAIL_MEMORY(parser->error);
    }
    return items;
}

const char *bl_parser_print(bl_parser *parser, const char *format, ...)
{
    char text[BL_ERROR_CAPACITY];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    char *kept = bl_parser_allocate(parser, strlen(text) + 1, 1);
    return kept != NULL ? memcpy(kept, text, strlen(text) + 1) : "";
}

bl_spec_node *bl_parser_node(bl_parser *parser, bl_spec_node model)
{
    model.line = model.line > 0 ? model.line : parser->line;
    for (size_t i = 0; i < BL_SPEC_OPERANDS; i++) {
        if (model.operands[i] != NULL && model.operands[i]->height >= model.height) {
            model.height = model.operands[i]->height + 1;
        }
    }
    if (model.height > HEIGHT_MAX) {
        bl_parser_fail(parser, "this expression has more than %d steps; split it", HEIGHT_MAX);
    }
    bl_spec_node *node = bl_parser_allocate(parser, 1, sizeof *node);
    if (node == NULL) {
        return &parser->spare_node;
    }
    *node = model;
    return node;
}

bl_spec_node *bl_parser_constant(bl_parser *parser, bl_spec_base base, double value)
{
    return bl_parser_node(
        parser, (bl_spec_node){.kind = BL_NODE_CONSTANT, .type.base = base, .value = value});
}

static bl_spec_node *or_first(bl_parser *parser, bl_spec_node *index)
{
    return index != NULL ? index : bl_parser_constant(parser, BL_TYPE_INTEGER, 1);
}

bl_spec_node *bl_parser_load(bl_parser *parser, const bl_spec_variable *variable,
                             bl_spec_node *index)
{
    return bl_parser_node(parser, (bl_spec_node){.kind = BL_NODE_LOAD,
                                                 .type = variable->type,
                                                 .variable = variable,
                                                 .operands = {or_first(parser, index)}});
}

bl_spec_node *bl_parser_front(bl_parser *parser, const bl_spec_variable *field, bl_spec_node *index)
{
    return bl_parser_node(parser, (bl_spec_node){.kind = BL_NODE_FRONT,
                                                 .type = field->type,
                                                 .variable = field,
                                                 .entity = field->owner,
                                                 .operands = {or_first(parser, index)}});
}

bl_spec_node *bl_parser_assign(bl_parser *parser, const bl_spec_variable *variable,
                               bl_spec_node *index, bl_spec_node *value)
{
    value = bl_parser_convert(parser, value, variable->type, variable->title);
    return bl_parser_node(parser, (bl_spec_node){.kind = BL_NODE_ASSIGN,
                                                 .variable = variable,
                                                 .operands = {or_first(parser, index), value}});
}

static bool is_number(bl_spec_type type)
{
    return type.base == BL_TYPE_INTEGER || type.base == BL_TYPE_REAL;
}

static bool is_loose_word(bl_spec_type type)
{
    return type.base == BL_TYPE_WORD && type.word_count == 0;
}

static bool same_type(bl_spec_type a, bl_spec_type b)
{
    bool same = a.base == b.base && a.word_count == b.word_count;
    for (uint32_t i = 0; same && i < a.word_count; i++) {
        same = strcmp(a.words[i], b.words[i]) == 0;
    }
    return same;
}

/* Gives a quoted word, or a choice between such, its place in the one_of `type`. */
static void settle_word(bl_parser *parser, bl_spec_node *node, bl_spec_type type)
{
    node->type = type;
    if (node->kind == BL_NODE_CHOOSE) {
        settle_word(parser, node->operands[1], type);
        settle_word(parser, node->operands[2], type);
        return;
    }
    const char *words = "";
    for (uint32_t i = 0; i < type.word_count; i++) {
        if (strcmp(type.words[i], node->text) == 0) {
            node->value = i;
            return;
        }
    }
    for (uint32_t i = 0; i < type.word_count; i++) {
        words = bl_parser_print(parser, "%s%s%s", words, i > 0 ? ", " : "", type.words[i]);
    }
    bl_parser_fail(parser, "'%s' is not one of %s", node->text, words);
}

static const char *remedy(bl_spec_base wanted, bl_spec_base found)
{
    if (wanted == BL_TYPE_INTEGER && found == BL_TYPE_REAL) {
        return "; round with floor(), or start a real with real() or 0.0";
    }
    if (wanted == BL_TYPE_BOOLEAN && found != BL_TYPE_WORD) {
        return "; compare it, as in x > 0, or pick a value with choose(test, a, b)";
    }
    return found == BL_TYPE_BOOLEAN && wanted != BL_TYPE_WORD ? "; use choose(test, 1, 0)" : "";
}

bl_spec_node *bl_parser_convert(bl_parser *parser, bl_spec_node *node, bl_spec_type type,
                                const char *what)
{
    static const char *const wanted[] = {"a boolean", "an integer", "a number", "one of its words"};
    static const char *const found[] = {"a boolean", "an integer", "a real", "a word"};
    if (!bl_parser_ok(parser)) {
        return node;
    }
    if (is_loose_word(node->type) && type.word_count > 0) {
        settle_word(parser, node, type);
    } else if (!same_type(node->type, type) &&
               !(type.base == BL_TYPE_REAL && is_number(node->type))) {
        bl_parser_fail(parser, "wrong type: %s needs %s, not %s%s", what, wanted[type.base],
                       type.base == node->type.base ? "a word of another one_of"
                                                    : found[node->type.base],
                       remedy(type.base, node->type.base));
    }
    return node;
}

bl_spec_node *bl_parser_require(bl_parser *parser, bl_spec_node *node, bl_spec_base base,
                                const char *what)
{
    return bl_parser_convert(parser, node, (bl_spec_type){.base = base}, what);
}

/* The type that both can have. */
static bl_spec_type unite(bl_parser *parser, bl_spec_node *a, bl_spec_node *b, const char *what)
{
    if (is_number(a->type) && is_number(b->type)) {
        return a->type.base == BL_TYPE_REAL ? a->type : b->type;
    }
    if (is_loose_word(a->type)) {
        return bl_parser_convert(parser, a, b->type, what)->type;
    }
    return bl_parser_convert(parser, b, a->type, what)->type;
}

/* What would fail if stored is left to the run, which may never come to it. */
static bl_spec_node *fold(bl_parser *parser, bl_spec_node model)
{
    double operands[BL_SPEC_OPERANDS] = {0};
    bool constant = bl_parser_ok(parser) && !is_loose_word(model.type) &&
                    (model.builtin == NULL || model.builtin->needs == NULL);
    for (size_t i = 0; i < BL_SPEC_OPERANDS && model.operands[i] != NULL; i++) {
        constant = constant && model.operands[i]->kind == BL_NODE_CONSTANT;
        operands[i] = model.operands[i]->value;
    }
    const double value = constant ? bl_spec_apply(&model, operands) : (double)INFINITY;
    if (isfinite(value) &&
        (model.type.base == BL_TYPE_REAL || fabs(value) <= BL_SPEC_INTEGER_MAX)) {
        model = (bl_spec_node){.kind = BL_NODE_CONSTANT, .type = model.type, .value = value};
    }
    return bl_parser_node(parser, model);
}

bl_spec_node *bl_parser_operator(bl_parser *parser, bl_spec_node_kind kind, const char *symbol,
                                 bl_spec_node *a, bl_spec_node *b)
{
    char what[16];
    snprintf(what, sizeof what, "'%s'", symbol);
    bl_spec_node model = {.kind = kind, .type.base = BL_TYPE_BOOLEAN, .operands = {a, b}};
    if (kind == BL_NODE_EQUAL) {
        if (is_loose_word(unite(parser, a, b, what))) {
            bl_parser_fail(parser, "a quoted word can be compared only with a one_of");
        }
        return fold(parser, model);
    }
    const bl_spec_base base = kind <= BL_NODE_OR ? BL_TYPE_BOOLEAN : BL_TYPE_REAL;
    bl_parser_require(parser, a, base, what);
    if (kind != BL_NODE_NOT) {
        bl_parser_require(parser, b, base, what);
    }
    if (kind == BL_NODE_DIVIDE) {
        model.type.base = BL_TYPE_REAL;
    } else if (kind >= BL_NODE_ADD) {
        model.type = unite(parser, a, b, what);
    }
    return fold(parser, model);
}

bl_spec_node *bl_parser_call(bl_parser *parser, const bl_spec_builtin *builtin,
                             bl_spec_node *const *arguments)
{
    bl_spec_node model = {.kind = BL_NODE_CALL, .builtin = builtin};
    bool whole = builtin->gives != BL_GIVES_REAL;
    for (unsigned i = 0; i < builtin->arity; i++) {
        model.operands[i] = bl_parser_require(parser, arguments[i], BL_TYPE_REAL, builtin->name);
        whole = whole && arguments[i]->type.base == BL_TYPE_INTEGER;
    }
    if (builtin->gives != BL_GIVES_BOOLEAN) {
        model.type.base =
            whole || builtin->gives == BL_GIVES_INTEGER ? BL_TYPE_INTEGER : BL_TYPE_REAL;
    }
    return fold(parser, model);
}

bl_spec_node *bl_parser_choose(bl_parser *parser, bl_spec_node *test, bl_spec_node *a,
                               bl_spec_node *b)
{
    bl_parser_require(parser, test, BL_TYPE_BOOLEAN, "the test of choose");
    const bl_spec_type type = unite(parser, a, b, "choose");
    return fold(parser,
                (bl_spec_node){.kind = BL_NODE_CHOOSE, .type = type, .operands = {test, a, b}});
}
