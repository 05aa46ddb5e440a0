#include "trace/parse/calendar_words.h"

#include "base/error.h"

typedef struct {
    const char *spellings;
    bl_calendar_word meaning;
} entry;

/* English, then German, French, Spanish, Italian, Dutch and Portuguese where they differ. */
static const entry words[] = {
    {"t", {BL_WORD_FILLER, 0}},
    {"am a vorm 午前 上午 오전 πμ ص", {BL_WORD_HALF_DAY, 0}},
    {"pm p nachm 午後 下午 오후 μμ م", {BL_WORD_HALF_DAY, 12}},
    {"jan january januar janv janvier ene enero gen gennaio januari janeiro", {BL_WORD_MONTH, 1}},
    {"feb february februar févr février febrero febbraio februari fev", {BL_WORD_MONTH, 2}},
    {"mar march mär mrz märz mars marzo mrt maart março", {BL_WORD_MONTH, 3}},
    {"apr april avr avril abr abril aprile", {BL_WORD_MONTH, 4}},
    {"may mai mayo mag maggio mei maio", {BL_WORD_MONTH, 5}},
    {"jun june juni juin junio giu giugno junho", {BL_WORD_MONTH, 6}},
    {"jul july juli juil juillet julio lug luglio julho", {BL_WORD_MONTH, 7}},
    {"aug august août ago agosto augustus", {BL_WORD_MONTH, 8}},
    {"sep sept september septembre septiembre set settembre setembro", {BL_WORD_MONTH, 9}},
    {"oct october okt oktober octobre octubre ott ottobre out outubro", {BL_WORD_MONTH, 10}},
    {"nov november novembre noviembre novembro", {BL_WORD_MONTH, 11}},
    {"dec december dez dezember déc décembre dic diciembre dicembre dezembro", {BL_WORD_MONTH, 12}},
    {"mon tue tues wed thu thur thurs fri sat sun monday tuesday wednesday thursday friday "
     "saturday sunday st nd rd th at of m um uhr à de 年 月 日 년 월 일",
     {BL_WORD_FILLER, 0}},
};

/* IST is left out, since it names three zones. CST and BST are the American and British ones. */
static const entry zones[] = {
    {"z utc gmt ut wet", {BL_WORD_ZONE, 0}},
    {"cet mez bst west", {BL_WORD_ZONE, 60}},
    {"cest mesz eet sast", {BL_WORD_ZONE, 120}},
    {"eest msk", {BL_WORD_ZONE, 180}},
    {"hkt sgt awst", {BL_WORD_ZONE, 480}},
    {"jst kst", {BL_WORD_ZONE, 540}},
    {"aest", {BL_WORD_ZONE, 600}},
    {"aedt", {BL_WORD_ZONE, 660}},
    {"nzst", {BL_WORD_ZONE, 720}},
    {"nzdt", {BL_WORD_ZONE, 780}},
    {"edt", {BL_WORD_ZONE, -240}},
    {"est cdt", {BL_WORD_ZONE, -300}},
    {"cst mdt", {BL_WORD_ZONE, -360}},
    {"mst pdt", {BL_WORD_ZONE, -420}},
    {"pst akdt", {BL_WORD_ZONE, -480}},
    {"akst", {BL_WORD_ZONE, -540}},
    {"hst", {BL_WORD_ZONE, -600}},
};

static const entry *find(bl_slice word, const entry *entries, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        if (bl_slice_among(word, entries[i].spellings)) {
            return &entries[i];
        }
    }
    return NULL;
}

bl_calendar_word bl_calendar_word_find(bl_slice word, bool after_clock)
{
    const entry *found = after_clock ? find(word, zones, BL_COUNT(zones)) : NULL;
    found = found != NULL ? found : find(word, words, BL_COUNT(words));
    return found != NULL ? found->meaning : (bl_calendar_word){BL_WORD_UNKNOWN, 0};
}
