#include "base/document.h"

#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "base/memory.h"
#include "base/output.h"

static char *encode(const bl_document_format *format, json_t *body)
{
    json_t *document = json_pack("{s:s, s:i}", "format", format->name, "version", format->version);
    char *text = NULL;
    if (document != NULL && json_object_update_missing(document, body) == 0) {
        text = json_dumps(document, JSON_INDENT(1));
    }
    json_decref(document);
    return text;
}

bl_status bl_document_save(const char *path, const bl_document_format *format, json_t *body,
                           bl_error *error)
{
    char *text = encode(format, body);
    if (text == NULL) {
        return BL_FAIL_MEMORY(error);
    }
    const size_t length = strlen(text);
    text[length] = '\n';
    const bl_status status = bl_output_save(path, text, length + 1, error);
    free(text);
    return status;
}

/*
 * jansson drops characters, without a word, when it cannot grow the buffer for a token. So the room
 * for the longest possible token, its growth and its copy is asked for first.
 */
static bool has_room_to_parse(FILE *stream)
{
    struct stat file;
    if (fstat(fileno(stream), &file) != 0) {
        return true;
    }
    void *volatile room = bl_allocate_raw((size_t)file.st_size, 4);
    const bool granted = room != NULL;
    free(room);
    return granted;
}

/* Some editors add one. No JSON starts with its first byte, so nothing valid is lost. */
static void skip_byte_order_mark(FILE *stream)
{
    const int first = getc(stream);
    if (first != 0xef || getc(stream) != 0xbb || getc(stream) != 0xbf) {
        ungetc(first, stream);
    }
}

static bl_status parse(FILE *stream, const char *path, const bl_document_format *format,
                       json_t **result, bl_error *error)
{
    if (!has_room_to_parse(stream)) {
        return BL_FAIL(error, BL_NO_MEMORY, "%s: out of memory", path);
    }
    skip_byte_order_mark(stream);
    json_error_t problem;
    *result = json_loadf(stream, JSON_REJECT_DUPLICATES | JSON_ALLOW_NUL, &problem);
    if (*result != NULL) {
        return BL_OK;
    }
    if (ferror(stream)) {
        return BL_FAIL_SYSTEM(error, "cannot read %s", path);
    }
    if (problem.text[0] == '\0' || json_error_code(&problem) == json_error_out_of_memory) {
        return BL_FAIL_MEMORY(error);
    }
    return BL_FAIL(error, BL_BAD_INPUT, "%s:%d: damaged, cut short or not a saved %s: %s", path,
                   problem.line, format->name, problem.text);
}

static bl_status check_header(const json_t *document, const char *path,
                              const bl_document_format *format, bl_error *error)
{
    const char *name = json_string_value(json_object_get(document, "format"));
    const json_int_t version = json_integer_value(json_object_get(document, "version"));
    if (name == NULL) {
        return BL_FAIL(error, BL_BAD_INPUT, "%s: not a saved %s: it names no format", path,
                       format->name);
    }
    if (strcmp(name, format->name) != 0) {
        return BL_FAIL(error, BL_BAD_INPUT, "%s: holds a %.60s, not a %s", path, name,
                       format->name);
    }
    if (version < 1) {
        return BL_FAIL(error, BL_BAD_INPUT, "%s: damaged: it has no valid version", path);
    }
    if (version > format->version) {
        return BL_FAIL(error, BL_BAD_INPUT,
                       "%s: version %lld is newer than this burstlab reads (%d); upgrade burstlab",
                       path, (long long)version, format->version);
    }
    return BL_OK;
}

bl_status bl_document_load(const char *path, const bl_document_format *format, json_t **result,
                           bl_error *error)
{
    FILE *stream = fopen(path, "re");
    if (stream == NULL) {
        return BL_FAIL_SYSTEM(error, "cannot read %s", path);
    }
    json_t *document = NULL;
    bl_status status = parse(stream, path, format, &document, error);
    fclose(stream);
    if (status == BL_OK) {
        status = check_header(document, path, format, error);
    }
    if (status != BL_OK) {
        json_decref(document);
        return status;
    }
    *result = document;
    return BL_OK;
}
