#include "trace/formats/headings.h"

enum { LONGEST_HEADING = 100, RANK_BY_ENDING = 500 };

/* The surest come first. */
static const char *const keys[BL_ROLES] = {
    [BL_ROLE_TIME] = "timestamp datetime time ts t eventtime arrivaltime arrival accesstime "
                     "starttime start issuetime timeofday dateandtime epoch unixtime "
                     "frametimeepoch createdat when clock reltime relativetime elapsedtime "
                     "elapsed timeoffset zeit zeitstempel uhrzeit heure horodatage temps hora "
                     "tiempo tempo ora tijd tid czas время 时间 時間 時刻",
    [BL_ROLE_DATE] = "date day datum fecha jour дата 日期 日付",
    [BL_ROLE_FILE] = "file filepath path fullpath pathname filename fname url uri csuristem "
                     "requesturi requesturl requestpath object objectid objid objectkey objectname "
                     "key fileid inode resource name target page item blob datei dateiname pfad "
                     "fichier chemin archivo fichero ruta arquivo bestand plik fil файл 文件 "
                     "ファイル",
    [BL_ROLE_OP] = "op operation opcode optype opname operationname operationtype iotype rw "
                   "readwrite rwbs method csmethod httpmethod requestmethod verb "
                   "action syscall access accesstype requesttype type eventtype event cmd command",
    [BL_ROLE_SIZE] = "size bytes iosize requestsize length len nbytes bytessent "
                     "bodysent objsize objectsize transfersize sectors nsectors numsectors "
                     "blocks nblocks numblocks sectorcount blockcount größe groesse taille tamaño",
    [BL_ROLE_OFFSET] = "offset byteoffset iooffset off lba lbn sector startsector sectornumber "
                       "block blocknumber blockno blocknum blkno blk blockid startblock "
                       "blockaddress",
    [BL_ROLE_SITE] = "site host hostname client node server machine replica clientip cip "
                     "remoteaddr remotehost",
    [BL_ROLE_DEVICE] = "device deviceid dev devno disk disknumber diskid volume volumeid lun asu",
};

/* Columns that end in "time" and yet say how long something took. */
static const char *const durations[] = {"response", "resp",  "service", "wait",  "queue",
                                        "run",      "cpu",   "life",    "total", "delta",
                                        "inter",    "think", "process", "exec"};

static bool is_in_word(char byte)
{
    return bl_is_letter(byte) || bl_is_digit(byte) || (unsigned char)byte >= 0x80;
}

static bool is_capital(char byte)
{
    return byte != bl_lower(byte);
}

/* Words end at punctuation, and where a capital follows a small letter, as in timeMs but not KiB.
 */
static bl_slice take_word(bl_slice *text)
{
    while (text->length > 0 && !is_in_word(text->text[0])) {
        bl_slice_take(text, 1);
    }
    size_t length = text->length > 0;
    while (length < text->length && is_in_word(text->text[length]) &&
           !(length > 2 && is_capital(text->text[length]) && !is_capital(text->text[length - 1]))) {
        length++;
    }
    return bl_slice_take(text, length);
}

/* Returns whether the word was a unit, or said nothing about the role. */
static bool note_unit(bl_heading *heading, bl_slice word)
{
    /* The micro sign of Latin-1, which no conversion has touched yet. */
    const bl_time_unit *unit =
        bl_slice_is(word, "\xb5s") ? &bl_time_units[BL_UNIT_US] : bl_time_unit_find(word);
    const bool blocks = bl_slice_among(word, "sectors blocks");
    heading->time_unit = unit != NULL ? unit : heading->time_unit;
    heading->bytes = bl_bytes_unit(word) > 0 ? bl_bytes_unit(word) : heading->bytes;
    heading->counts_blocks = heading->counts_blocks || blocks;
    return unit != NULL || blocks || bl_bytes_unit(word) > 0 ||
           bl_slice_among(word, "in utc gmt local unix since iso");
}

static void add_to_key(bl_heading *heading, bl_slice word)
{
    size_t length = strlen(heading->key);
    for (size_t at = 0; at < word.length && length + 1 < sizeof heading->key; at++) {
        heading->key[length++] = bl_lower(word.text[at]);
    }
}

bl_heading bl_heading_parse(bl_slice text)
{
    bl_heading heading = {0};
    bl_slice_skip(&text, "\ufeff");
    text = text.length <= LONGEST_HEADING ? text : BL_EMPTY;
    const size_t round = bl_slice_find(text, "(");
    const size_t square = bl_slice_find(text, "[");
    const size_t bracket = round < square ? round : square;
    bl_slice name = bl_slice_take(&text, bracket > 0 ? bracket : text.length);
    for (bl_slice word; (word = take_word(&name)).length > 0;) {
        const bool is_first = heading.key[0] == '\0';
        if (!note_unit(&heading, word) || is_first) {
            add_to_key(&heading, word);
        }
        heading.ends_in_bytes = bl_slice_among(word, "bytes") > 0;
    }
    for (bl_slice word; (word = take_word(&text)).length > 0;) {
        note_unit(&heading, word);
    }
    const bl_slice key = bl_slice_of(heading.key);
    heading.counts_blocks = heading.counts_blocks || bl_slice_among(key, "lba lbn") ||
                            bl_slice_has(key, "sector") || bl_slice_has(key, "bl");
    return heading;
}

static bool ends_as_time(bl_slice key)
{
    for (size_t i = 0; i < BL_COUNT(durations); i++) {
        if (bl_slice_has(key, durations[i])) {
            return false;
        }
    }
    return bl_slice_has(key, "timestamp") || bl_slice_chop(&key, "time");
}

static bool ends_as_file(bl_slice key)
{
    static const char *const endings[] = {"path", "filename", "blobname", "objectname", "url"};
    for (size_t i = 0; i < BL_COUNT(endings); i++) {
        if (bl_slice_chop(&key, endings[i])) {
            return true;
        }
    }
    return false;
}

/* As in file_size, content_length and sent_bytes, whose unit is no part of the key. */
static bool ends_as_size(const bl_heading *heading)
{
    bl_slice key = bl_slice_of(heading->key);
    const bool is_place = bl_slice_among(key, keys[BL_ROLE_OFFSET]) || bl_slice_has(key, "block");
    return !is_place &&
           (heading->ends_in_bytes || bl_slice_chop(&key, "size") || bl_slice_chop(&key, "length"));
}

size_t bl_heading_rank(const bl_heading *heading, bl_role role)
{
    bl_slice key = bl_slice_of(heading->key);
    if (role == BL_ROLE_FILE && heading->ends_in_bytes) {
        return 0;
    }
    const size_t rank = bl_slice_among(key, keys[role]);
    if (rank > 0 || key.length == 0) {
        return rank;
    }
    switch (role) {
    case BL_ROLE_TIME:
        /* A unit alone, such as "seconds", heads times too. */
        return ends_as_time(key) || (bl_time_unit_find(key) && key.length > 1) ? RANK_BY_ENDING : 0;
    case BL_ROLE_FILE:
        return ends_as_file(key) ? RANK_BY_ENDING : 0;
    case BL_ROLE_SIZE:
        return ends_as_size(heading) ? RANK_BY_ENDING : 0;
    default:
        return 0;
    }
}

bool bl_heading_matches(bl_slice text, const char *name)
{
    const bl_heading heading = bl_heading_parse(text);
    const bl_heading wanted = bl_heading_parse(bl_slice_of(name));
    return bl_slice_is(text, name) ||
           (wanted.key[0] != '\0' && strcmp(heading.key, wanted.key) == 0);
}

bool bl_heading_is_known(bl_slice text, const bl_load_options *options)
{
    if (!is_in_word(bl_slice_at(text, 0)) && !bl_is_letter(bl_slice_at(text, 1))) {
        return false;
    }
    if (bl_is_digit(bl_slice_at(text, 0)) || bl_slice_at(text, 0) == '/') {
        return false;
    }
    const bl_heading heading = bl_heading_parse(text);
    for (bl_role role = 0; role < BL_ROLES; role++) {
        if (bl_heading_rank(&heading, role) > 0 ||
            (options->columns[role] != NULL && bl_heading_matches(text, options->columns[role]))) {
            return true;
        }
    }
    return false;
}
