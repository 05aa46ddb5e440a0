/*
 * Web servers' Common and Combined Log Formats, as Apache's mod_log_config defines them:
 * client identity user [time] "request" status bytes, and then anything.
 */
#include "trace/formats/reader.h"

typedef struct {
    bl_slice client;
    bl_slice time;
    bl_slice request;
    bl_slice bytes;
} entry;

/* Old servers did not escape quotes, so the request ends at the one that a status follows. */
static bool take_request(bl_slice *line, bl_slice *request)
{
    const char *start = line->text;
    while (bl_slice_pass(line, "\" ")) {
        bl_slice rest = *line;
        const bl_slice status = bl_slice_word(&rest);
        int64_t code = 0;
        if (bl_slice_is(status, "-") || (status.length == 3 && bl_count_parse(status, &code))) {
            *request = bl_slice_trim(bl_slice_between(start, line->text - strlen("\" ")));
            *line = rest;
            return true;
        }
    }
    return false;
}

/* Debian's vhost_combined puts the server's name and port in front. */
static bl_slice find_client(bl_slice who)
{
    const bl_slice first = bl_slice_word(&who);
    const bl_slice second = bl_slice_word(&who);
    bl_slice_word(&who);
    const bool is_server = bl_slice_word(&who).length > 0 && !bl_slice_is(second, "-") &&
                           bl_slice_at(first, first.length - 1) != ',';
    return is_server ? second : first;
}

static bool parse_entry(bl_slice line, entry *found)
{
    found->client = find_client(bl_slice_take(&line, bl_slice_find(line, " [")));
    bl_slice_skip(&line, " [");
    found->time = bl_slice_until(&line, ']');
    line = bl_slice_trim(line);
    if (!bl_slice_skip(&line, "\"") || !take_request(&line, &found->request)) {
        return false;
    }
    found->bytes = bl_slice_word(&line);
    return found->bytes.length > 0;
}

static bool is_entry(bl_slice line)
{
    entry found;
    bl_stamp stamp;
    return parse_entry(line, &found) && !bl_slice_has(found.client, ",\"") &&
           bl_calendar_parse(&(bl_calendar){0}, found.time, &stamp);
}

static bool recognise(bl_slice sample)
{
    return bl_sample_has(sample, is_entry);
}

static bl_status begin(bl_reading *reading, bl_error *error)
{
    (void)error;
    *(bl_clock *)reading->state =
        (bl_clock){.style = BL_CLOCK_DATES, .calendar = reading->options->calendar};
    bl_error_append(&reading->notes, "; a file is a URL, and a site a client");
    return BL_OK;
}

/* Scanners and TLS clients at the wrong port leave requests that are no HTTP. */
static bool is_method(bl_slice word)
{
    for (size_t at = 0; at < word.length; at++) {
        if (!bl_is_letter(word.text[at]) && word.text[at] != '-' && word.text[at] != '_') {
            return false;
        }
    }
    return true;
}

static bl_status read_line(void *state, bl_slice line, bl_batch *batch, bl_error *error)
{
    entry found;
    if (!parse_entry(line, &found)) {
        return bl_fail_line(line, "an entry of a web server's log", error);
    }
    const bl_slice method = bl_slice_word(&found.request);
    const bl_slice url =
        bl_slice_trim(bl_slice_take(&found.request, bl_slice_find_last(found.request, " HTTP/")));
    if (url.length == 0 || !is_method(method)) {
        return bl_batch_leave_out(batch, "requests without a URL");
    }
    bl_row *row = bl_batch_add(batch);
    if (!bl_slice_is(found.bytes, "-") && !bl_count_parse(found.bytes, &row->size)) {
        return BL_FAIL(error, BL_BAD_INPUT, "'%.*s' is no size", BL_SHOWN(found.bytes));
    }
    row->file = url;
    row->site = found.client;
    bl_row_set_op(row, method);
    return bl_clock_read(state, found.time, &row->stamp, error);
}

const bl_format bl_clf_format = {
    .name = "clf",
    .summary = "web servers' Common and Combined Log Formats",
    .state_size = sizeof(bl_clock),
    .recognise = recognise,
    .begin = begin,
    .read_line = read_line,
};
