/* The statements of a cluster's actions: assignments, locals, if and for. */
#include "spec/parser.h"

void bl_parser_append(bl_parser *parser, bl_spec_actions *actions, bl_spec_node *action)
{
    if (bl_parser_ok(parser)) {
        *(actions->last != NULL ? &actions->last->next : &actions->first) = action;
        actions->last = action;
    }
}

static bl_spec_node *parse_block(bl_parser *parser)
{
    bl_spec_actions block = {0};
    const size_t outer = parser->binding_count;
    if (bl_parser_descend(parser)) {
        bl_parse_actions(parser, &block);
    }
    parser->depth--;
    parser->binding_count = outer;
    return block.first;
}

static bl_spec_node *parse_if(bl_parser *parser)
{
    bl_spec_node model = {.kind = BL_NODE_IF, .line = parser->line};
    model.operands[0] = bl_parse_expression(parser);
    bl_parser_expect(parser, "then");
    bl_parser_require(parser, model.operands[0], BL_TYPE_BOOLEAN, "'if'");
    model.operands[1] = parse_block(parser);
    if (bl_parser_accept(parser, "elseif")) {
        model.operands[2] = bl_parser_descend(parser) ? parse_if(parser) : NULL;
        parser->depth--;
    } else {
        model.operands[2] = bl_parser_accept(parser, "else") ? parse_block(parser) : NULL;
        bl_parser_expect(parser, "end");
    }
    return bl_parser_node(parser, model);
}

static bl_token parse_new_name(bl_parser *parser)
{
    const bl_token name = bl_parser_expect_kind(parser, BL_TOKEN_NAME, "a new name");
    bl_parser_check_new(parser, name.text);
    if (!bl_parser_accept(parser, "=")) {
        bl_parser_fail(parser, "'%s' needs '=' and its first value", name.text);
    }
    return name;
}

static bl_spec_node *parse_for(bl_parser *parser)
{
    const size_t outer = parser->binding_count;
    const bl_token name = parse_new_name(parser);
    bl_spec_variable *counter =
        bl_parser_local(parser, name.text, (bl_spec_type){.base = BL_TYPE_INTEGER});
    counter->read_only = true;
    bl_spec_node model = {.kind = BL_NODE_FOR, .line = name.line, .variable = counter};
    model.operands[0] = bl_parse_typed(parser, BL_TYPE_INTEGER, "'for'");
    bl_parser_expect(parser, ",");
    model.operands[1] = bl_parse_typed(parser, BL_TYPE_INTEGER, "'for'");
    bl_parser_expect(parser, "do");
    bl_parser_bind(parser, (bl_binding){.name = name.text, .variable = counter});
    model.operands[2] = parse_block(parser);
    parser->binding_count = outer;
    bl_parser_expect(parser, "end");
    return bl_parser_node(parser, model);
}

static void parse_local(bl_parser *parser, bl_spec_actions *actions)
{
    const bl_token name = parse_new_name(parser);
    const bl_lexer value_start = parser->lexer;
    const bl_token verb = bl_parser_take(parser);
    if (bl_parser_verb_gives(verb.text) && bl_parser_accept(parser, "(")) {
        bl_parse_verb(parser, actions, verb.text, name.text);
        return;
    }
    parser->lexer = value_start;
    bl_spec_node *value = bl_parse_expression(parser);
    if (value->type.base == BL_TYPE_WORD && value->type.word_count == 0) {
        bl_parser_fail(parser, "a quoted word can be given only to a one_of");
    }
    const bl_spec_variable *local = bl_parser_local(parser, name.text, value->type);
    bl_parser_append(parser, actions, bl_parser_assign(parser, local, NULL, value));
    bl_parser_bind(parser, (bl_binding){.name = name.text, .variable = local});
}

static bl_spec_node *parse_step(bl_parser *parser, bl_spec_actions *actions, bl_spec_node *target)
{
    const bool rises = bl_parser_take(parser).text[0] == '+';
    target->operands[0] = bl_parser_hold(parser, actions, target->operands[0]);
    return bl_parser_operator(parser, rises ? BL_NODE_ADD : BL_NODE_SUBTRACT,
                              rises ? "+=" : "-=", target, bl_parse_expression(parser));
}

static void parse_assignment(bl_parser *parser, bl_spec_actions *actions, const char *name)
{
    bl_spec_node *target = bl_parse_named(parser, name);
    if (target->kind != BL_NODE_LOAD || target->variable->read_only) {
        bl_parser_fail(parser, "%s cannot be changed; only attributes and locals can",
                       target->kind == BL_NODE_LOAD ? target->variable->title : name);
        return;
    }
    bl_spec_node *value = &parser->spare_node;
    if (bl_parser_sees(parser, "+=") || bl_parser_sees(parser, "-=")) {
        value = parse_step(parser, actions, target);
    } else if (bl_parser_accept(parser, "=")) {
        value = bl_parse_expression(parser);
    } else {
        bl_parser_fail_expected(parser, "=, += or -=");
    }
    bl_parser_append(parser, actions,
                     bl_parser_assign(parser, target->variable, target->operands[0], value));
}

static void parse_statement(bl_parser *parser, bl_spec_actions *actions)
{
    if (bl_parser_accept(parser, "if")) {
        bl_parser_append(parser, actions, parse_if(parser));
    } else if (bl_parser_accept(parser, "for")) {
        bl_parser_append(parser, actions, parse_for(parser));
    } else if (bl_parser_accept(parser, "local")) {
        parse_local(parser, actions);
    } else if (bl_parser_sees(parser, "while") || bl_parser_sees(parser, "repeat")) {
        bl_parser_take(parser);
        bl_parser_fail(parser, "the only loop is 'for'; a cluster repeats while its 'when' holds");
    } else if (!bl_parser_accept(parser, ";")) {
        const bl_token name = bl_parser_expect_kind(parser, BL_TOKEN_NAME, "an action");
        if (bl_parser_accept(parser, "(")) {
            bl_parse_verb(parser, actions, name.text, NULL);
        } else {
            parse_assignment(parser, actions, name.text);
        }
    }
}

void bl_parse_actions(bl_parser *parser, bl_spec_actions *actions)
{
    while (bl_parser_ok(parser) && parser->lexer.token.kind != BL_TOKEN_END &&
           !bl_parser_sees(parser, "end") && !bl_parser_sees(parser, "else") &&
           !bl_parser_sees(parser, "elseif")) {
        parse_statement(parser, actions);
    }
}
