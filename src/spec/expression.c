/* Operators, with Lua's precedence. */
#include "spec/parser.h"

enum { UNARY_PRECEDENCE = 6, WHOLE_MAX = 1000000 };

typedef struct {
    const char *symbol;
    unsigned precedence;
    bl_spec_node_kind kind;
    bool swapped;
    bool negated;
} infix;

static const infix infixes[] = {
    {"or", 1, BL_NODE_OR, false, false},      {"and", 2, BL_NODE_AND, false, false},
    {"<", 3, BL_NODE_LESS, false, false},     {">", 3, BL_NODE_LESS, true, false},
    {"<=", 3, BL_NODE_AT_MOST, false, false}, {">=", 3, BL_NODE_AT_MOST, true, false},
    {"==", 3, BL_NODE_EQUAL, false, false},   {"~=", 3, BL_NODE_EQUAL, false, true},
    {"+", 4, BL_NODE_ADD, false, false},      {"-", 4, BL_NODE_SUBTRACT, false, false},
    {"*", 5, BL_NODE_MULTIPLY, false, false}, {"/", 5, BL_NODE_DIVIDE, false, false},
    {"//", 5, BL_NODE_CALL, false, false},    {"%", 5, BL_NODE_CALL, false, false},
    {"^", 7, BL_NODE_CALL, false, false},
};

static bl_spec_node *parse_above(bl_parser *parser, unsigned precedence);

static const infix *accept_infix(bl_parser *parser, unsigned precedence)
{
    for (size_t i = 0; i < BL_COUNT(infixes); i++) {
        if (infixes[i].precedence > precedence && bl_parser_accept(parser, infixes[i].symbol)) {
            return &infixes[i];
        }
    }
    return NULL;
}

static bl_spec_node *combine(bl_parser *parser, const infix *sign, bl_spec_node *left,
                             bl_spec_node *right)
{
    if (sign->kind == BL_NODE_CALL) {
        bl_spec_node *const arguments[BL_SPEC_OPERANDS] = {left, right};
        return bl_parser_call(parser, bl_spec_find_builtin(sign->symbol), arguments);
    }
    bl_spec_node *node =
        bl_parser_operator(parser, sign->kind, sign->symbol, sign->swapped ? right : left,
                           sign->swapped ? left : right);
    return sign->negated ? bl_parser_operator(parser, BL_NODE_NOT, "not", node, NULL) : node;
}

static bl_spec_node *parse_unary(bl_parser *parser)
{
    if (bl_parser_accept(parser, "not")) {
        return bl_parser_operator(parser, BL_NODE_NOT, "not", parse_above(parser, UNARY_PRECEDENCE),
                                  NULL);
    }
    if (bl_parser_accept(parser, "-")) {
        bl_spec_node *zero = bl_parser_constant(parser, BL_TYPE_INTEGER, 0);
        return bl_parser_operator(parser, BL_NODE_SUBTRACT, "-", zero,
                                  parse_above(parser, UNARY_PRECEDENCE));
    }
    return bl_parse_operand(parser);
}

static bl_spec_node *parse_above(bl_parser *parser, unsigned precedence)
{
    bl_spec_node *left = bl_parser_descend(parser) ? parse_unary(parser) : &parser->spare_node;
    for (const infix *sign = accept_infix(parser, precedence); sign != NULL;
         sign = accept_infix(parser, precedence)) {
        /* Only ^ is above the unary operators, and it groups from the right. */
        const unsigned limit =
            sign->precedence > UNARY_PRECEDENCE ? UNARY_PRECEDENCE : sign->precedence;
        left = combine(parser, sign, left, parse_above(parser, limit));
    }
    parser->depth--;
    return left;
}

bl_spec_node *bl_parse_expression(bl_parser *parser)
{
    return parse_above(parser, 0);
}

bl_spec_node *bl_parse_typed(bl_parser *parser, bl_spec_base base, const char *what)
{
    return bl_parser_require(parser, bl_parse_expression(parser), base, what);
}

int32_t bl_parse_whole(bl_parser *parser, const char *what)
{
    const bl_spec_node *node = bl_parse_typed(parser, BL_TYPE_REAL, what);
    if (node->kind != BL_NODE_CONSTANT) {
        bl_parser_fail(parser, "%s may use only numbers and parameters", what);
    } else if (node->value != floor(node->value) || fabs(node->value) > WHOLE_MAX) {
        bl_parser_fail(parser, "%s must be a whole number up to %d, not %g", what, WHOLE_MAX,
                       node->value);
    }
    return bl_parser_ok(parser) ? (int32_t)node->value : 1;
}

bl_spec_range bl_parse_range(bl_parser *parser)
{
    bl_spec_range range = {
        .name = bl_parser_expect_kind(parser, BL_TOKEN_NAME, "a range such as i = 1, n")};
    bl_parser_check_new(parser, range.name.text);
    bl_parser_expect(parser, "=");
    range.first = bl_parse_whole(parser, "the start of a range");
    bl_parser_expect(parser, ",");
    range.last = bl_parse_whole(parser, "the end of a range");
    return range;
}
