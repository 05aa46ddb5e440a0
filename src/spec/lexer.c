/* Splits a model's strings into tokens, which are Lua's own with += and -= added. */
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "spec/parser.h"

#define DIGITS "0123456789"
#define LETTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ_"

enum { DEPTH_MAX = 100 };

static const char *const keywords[] = {"and", "do",    "else", "elseif", "end",  "false", "for",
                                       "if",  "local", "not",  "or",     "then", "true"};

/* Longest first. */
static const char *const symbols[] = {"==", "~=", "<=", ">=", "+=", "-=", "//", "+", "-",
                                      "*",  "/",  "%",  "^",  "#",  "<",  ">",  "=", "(",
                                      ")",  "[",  "]",  "{",  "}",  ",",  ";",  "."};

static const struct {
    const char *foreign;
    const char *ours;
} borrowings[] = {{"!=", "~="}, {"&&", "and"}, {"||", "or"}, {"!", "not"}};

void bl_parser_fail(bl_parser *parser, const char *format, ...)
{
    if (bl_parser_ok(parser)) {
        va_list arguments;
        va_start(arguments, format);
        vsnprintf(parser->error->message, sizeof parser->error->message, format, arguments);
        va_end(arguments);
        bl_error_prefix(parser->error, "%s:%u", parser->spec->path, parser->line);
        parser->status = BL_INVALID;
    }
}

static bool starts_with(const char *text, const char *start)
{
    return strncmp(text, start, strlen(start)) == 0;
}

static void skip_blanks(bl_lexer *lexer)
{
    for (;;) {
        if (starts_with(lexer->rest, "--")) {
            lexer->rest += strcspn(lexer->rest, "\n");
        } else if (strspn(lexer->rest, " \t\r\n") > 0) {
            lexer->line += *lexer->rest == '\n' && lexer->verbatim;
            lexer->rest++;
        } else {
            return;
        }
    }
}

/* Takes in any letters that follow, so that "5ms" is one faulty number. */
static size_t number_length(const char *text)
{
    size_t length = strspn(text, DIGITS LETTERS ".");
    if (strchr("eE", text[length - 1]) != NULL && (text[length] == '+' || text[length] == '-')) {
        length += 1 + strspn(text + length + 1, DIGITS LETTERS ".");
    }
    return length;
}

static size_t symbol_length(bl_parser *parser, const char *text)
{
    for (size_t i = 0; i < BL_COUNT(symbols); i++) {
        if (starts_with(text, symbols[i])) {
            return strlen(symbols[i]);
        }
    }
    for (size_t i = 0; i < BL_COUNT(borrowings); i++) {
        if (starts_with(text, borrowings[i].foreign)) {
            bl_parser_fail(parser, "write '%s' for '%s'", borrowings[i].ours,
                           borrowings[i].foreign);
        }
    }
    bl_parser_fail(parser, "unexpected character '%c'", *text > ' ' && *text <= '~' ? *text : '?');
    return 0;
}

static void cut_token(bl_parser *parser, bl_token_kind kind, size_t length)
{
    bl_lexer *lexer = &parser->lexer;
    if (length >= BL_TOKEN_CAPACITY) {
        bl_parser_fail(parser, "a name or text may have at most %d bytes", BL_TOKEN_CAPACITY - 1);
        return;
    }
    lexer->token.kind = kind;
    memcpy(lexer->token.text, lexer->rest, length);
    lexer->token.text[length] = '\0';
    lexer->rest += length;
}

static void cut_quoted(bl_parser *parser)
{
    bl_lexer *lexer = &parser->lexer;
    const char quote = *lexer->rest++;
    cut_token(parser, BL_TOKEN_QUOTED, strcspn(lexer->rest, quote == '"' ? "\"\n" : "'\n"));
    if (*lexer->rest == quote) {
        lexer->rest++;
    } else {
        bl_parser_fail(parser, "the closing %c is missing", quote);
    }
}

static void cut_word(bl_parser *parser)
{
    cut_token(parser, BL_TOKEN_NAME, strspn(parser->lexer.rest, LETTERS DIGITS));
    for (size_t i = 0; i < BL_COUNT(keywords); i++) {
        if (strcmp(parser->lexer.token.text, keywords[i]) == 0) {
            parser->lexer.token.kind = BL_TOKEN_KEYWORD;
        }
    }
}

static void scan(bl_parser *parser)
{
    bl_lexer *lexer = &parser->lexer;
    const uint32_t taken_line = parser->line;
    skip_blanks(lexer);
    const char *text = lexer->rest;
    parser->line = lexer->line;
    lexer->token = (bl_token){.line = *text == '\0' ? taken_line : lexer->line};
    if (strspn(text, LETTERS) > 0) {
        cut_word(parser);
    } else if (strspn(text + (*text == '.'), DIGITS) > 0) {
        cut_token(parser, BL_TOKEN_NUMBER, number_length(text));
    } else if (*text == '"' || *text == '\'') {
        cut_quoted(parser);
    } else if (*text != '\0') {
        cut_token(parser, BL_TOKEN_SYMBOL, symbol_length(parser, text));
    }
    parser->line = taken_line;
}

void bl_parser_open(bl_parser *parser, bl_spec_text text, bl_spec_context context)
{
    parser->lexer = (bl_lexer){
        .rest = text.text != NULL ? text.text : "", .line = text.line, .verbatim = text.verbatim};
    parser->line = text.line;
    parser->context = context;
    scan(parser);
}

void bl_parser_close(bl_parser *parser)
{
    if (parser->lexer.token.kind != BL_TOKEN_END) {
        parser->line = parser->lexer.token.line;
        bl_parser_fail(parser, "unexpected '%s'%s", parser->lexer.token.text,
                       bl_parser_sees(parser, "=") ? "; compare with ==" : "");
    }
}

bl_token bl_parser_take(bl_parser *parser)
{
    if (!bl_parser_ok(parser)) {
        return (bl_token){.kind = BL_TOKEN_END};
    }
    const bl_token token = parser->lexer.token;
    parser->line = token.line;
    scan(parser);
    return token;
}

bool bl_parser_sees(const bl_parser *parser, const char *word)
{
    const bl_token *token = &parser->lexer.token;
    return bl_parser_ok(parser) && token->kind != BL_TOKEN_QUOTED && strcmp(token->text, word) == 0;
}

bool bl_parser_accept(bl_parser *parser, const char *word)
{
    const bool seen = bl_parser_sees(parser, word);
    if (seen) {
        bl_parser_take(parser);
    }
    return seen;
}

void bl_parser_fail_expected(bl_parser *parser, const char *wanted)
{
    const bl_token *token = &parser->lexer.token;
    parser->line = token->line;
    if (token->kind == BL_TOKEN_END) {
        bl_parser_fail(parser, "expected %s, but the text ends", wanted);
    } else {
        bl_parser_fail(parser, "expected %s, not '%s'%s", wanted, token->text,
                       bl_parser_sees(parser, "=") ? "; compare with ==" : "");
    }
}

void bl_parser_expect(bl_parser *parser, const char *word)
{
    if (!bl_parser_accept(parser, word)) {
        char quoted[16];
        snprintf(quoted, sizeof quoted, "'%s'", word);
        bl_parser_fail_expected(parser, quoted);
    }
}

bl_token bl_parser_expect_kind(bl_parser *parser, bl_token_kind kind, const char *wanted)
{
    if (parser->lexer.token.kind != kind) {
        bl_parser_fail_expected(parser, wanted);
    }
    return bl_parser_take(parser);
}

bool bl_parser_descend(bl_parser *parser)
{
    if (++parser->depth > DEPTH_MAX) {
        bl_parser_fail(parser, "this is nested more than %d deep", DEPTH_MAX);
    }
    return bl_parser_ok(parser);
}
