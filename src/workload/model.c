#include "workload/model.h"

/* The shortest mean time from burst to burst, in seconds: time must move on. */
#define CYCLE_MIN 1e-9

/* A walk passes over up to a round, or a few bursts, before its first event. */
#define BURST_EVENTS_MAX 1e8
#define ROUND_EVENTS_MAX 1e9

enum { BIN_NUMBERS = 3, EXPONENTIAL_NUMBERS = 2, JOHNSON_NUMBERS = 7, SETTING_NUMBERS = 2 };

const char *const bl_fit_method_names[BL_FIT_METHODS + 1] = {
    [BL_FIT_AUTO] = "auto",         [BL_FIT_PAPER] = "paper",     [BL_FIT_POISSON] = "poisson",
    [BL_FIT_RESAMPLE] = "resample", [BL_FIT_BY_HAND] = "by hand",
};

const char *const bl_part_names[BL_PARTS] = {
    [BL_PART_SIZES] = "sizes",
    [BL_PART_INTRA] = "intra",
    [BL_PART_INTRA_PAUSES] = "intra_pauses",
    [BL_PART_INTRA_RUNS] = "intra_runs",
    [BL_PART_INTER] = "inter",
    [BL_PART_INTER_PAUSES] = "inter_pauses",
    [BL_PART_INTER_RUNS] = "inter_runs",
};

const char *const bl_draw_names[BL_DRAWS] = {
    [BL_DRAW_DEALT] = "dealt",
    [BL_DRAW_INDEPENDENT] = "independent",
    [BL_DRAW_OVERLAPPING] = "overlapping",
};

bl_model bl_model_empty(bl_fit_method method)
{
    return (bl_model){.draw = BL_DRAW_INDEPENDENT,
                      .tick = 1,
                      .load = 1,
                      .origin = {.method = method, .cut = BL_NO_GAP, .rule_cut = BL_NO_GAP}};
}

void bl_model_release(bl_model *model)
{
    for (size_t part = 0; part < BL_PARTS; part++) {
        bl_law_free(model->laws[part]);
    }
    bl_marks_release(&model->marks);
}

bl_status bl_model_set(bl_model *model, bl_part part, bl_law *law, bl_error *error)
{
    bl_law_free(model->laws[part]);
    model->laws[part] = law;
    return law != NULL ? BL_OK : BL_FAIL_MEMORY(error);
}

bl_status bl_model_copy(const bl_model *from, bl_model *to, bl_error *error)
{
    *to = (bl_model){.draw = from->draw,
                     .tick = from->tick,
                     .load = from->load,
                     .profile = from->profile,
                     .origin = from->origin};
    for (size_t part = 0; part < BL_PARTS; part++) {
        if (from->laws[part] != NULL) {
            BL_TRY(bl_model_set(to, (bl_part)part, bl_law_copy(from->laws[part]), error));
        }
    }
    return bl_marks_copy(&from->marks, &to->marks, error);
}

static double mean_gap(bl_law *const *level)
{
    if (level[0] == NULL) {
        return 0;
    }
    if (level[BL_RUNS] == NULL) {
        return level[0]->mean;
    }
    const double run = bl_law_whole_mean(level[BL_RUNS]);
    return ((run - 1) * level[0]->mean + level[BL_PAUSES]->mean) / run;
}

bl_burst_means bl_model_means(const bl_model *model)
{
    bl_burst_means means = {.size = bl_law_whole_mean(model->laws[BL_PART_SIZES]),
                            .inter = mean_gap(&model->laws[BL_PART_INTER])};
    means.length = (means.size - 1) * mean_gap(&model->laws[BL_PART_INTRA]);
    const bool start_to_start = model->draw == BL_DRAW_OVERLAPPING || model->profile != NULL;
    means.cycle = means.inter + (start_to_start ? 0 : means.length);
    return means;
}

double bl_model_rate(const bl_model *model)
{
    const bl_burst_means means = bl_model_means(model);
    return model->load * means.size / means.cycle;
}

size_t bl_model_numbers(const bl_model *model)
{
    size_t numbers = SETTING_NUMBERS;
    for (size_t part = 0; part < BL_PARTS; part++) {
        const bl_law *law = model->laws[part];
        if (law != NULL && law->form == BL_LAW_TABLE) {
            numbers += (size_t)BIN_NUMBERS * law->bin_count;
        } else if (law != NULL) {
            numbers += law->form == BL_LAW_JOHNSON ? JOHNSON_NUMBERS : EXPONENTIAL_NUMBERS;
        }
    }
    return numbers;
}

static bl_status check_level(const bl_model *model, bl_part part, bl_error *error)
{
    bl_law *const *level = &model->laws[part];
    const bool in_runs = level[BL_PAUSES] != NULL || level[BL_RUNS] != NULL;
    if (in_runs && (level[0] == NULL || level[BL_PAUSES] == NULL || level[BL_RUNS] == NULL)) {
        return BL_FAIL(error, BL_INVALID, "gaps in runs need all of %s, %s and %s",
                       bl_part_names[part], bl_part_names[part + BL_PAUSES],
                       bl_part_names[part + BL_RUNS]);
    }
    if (in_runs && model->draw == BL_DRAW_OVERLAPPING) {
        return BL_FAIL(error, BL_INVALID, "overlapping bursts cannot have gaps in runs");
    }
    return BL_OK;
}

static bool is_deck(const bl_law *law, bool whole)
{
    bool counted =
        law->count == floor(law->count) && law->count * (whole ? law->mean : 1) <= BL_EVENTS_MAX;
    for (size_t i = 0; i < law->bin_count; i++) {
        counted = counted && law->bins[i].end == floor(law->bins[i].end);
    }
    return counted && (!whole || law->form == BL_LAW_TABLE);
}

/* Whether a round uses up a level's cards exactly. */
static bool deals(bl_law *const *level, double gaps)
{
    const double ordinary = level[0] != NULL ? level[0]->count : 0;
    const bl_law *runs = level[BL_RUNS];
    if (runs == NULL) {
        return ordinary == gaps;
    }
    return runs->count == level[BL_PAUSES]->count && ordinary + runs->count == gaps &&
           round(runs->count * runs->mean) == gaps;
}

static bl_status check_decks(const bl_model *model, bl_error *error)
{
    for (size_t part = 0; part < BL_PARTS; part++) {
        if (model->laws[part] != NULL && !is_deck(model->laws[part], bl_part_is_whole(part))) {
            return BL_FAIL(error, BL_INVALID, "to be dealt, %s needs %s", bl_part_names[part],
                           bl_part_is_whole(part) ? "a table with whole counts" : "whole counts");
        }
    }
    const bl_law *sizes = model->laws[BL_PART_SIZES];
    const double within = round(sizes->count * sizes->mean) - sizes->count;
    if (!deals(&model->laws[BL_PART_INTRA], within) ||
        !deals(&model->laws[BL_PART_INTER], sizes->count)) {
        return BL_FAIL(error, BL_INVALID,
                       "to be dealt, these sizes need %.0f gaps within bursts and %.0f between; "
                       "correct the counts, or draw \"independent\"",
                       within, sizes->count);
    }
    return BL_OK;
}

static bl_status check_pace(const bl_model *model, bl_error *error)
{
    const bl_burst_means means = bl_model_means(model);
    const bool dealt = model->draw == BL_DRAW_DEALT;
    const double most = dealt ? ROUND_EVENTS_MAX : BURST_EVENTS_MAX;
    if (means.size * (dealt ? model->laws[BL_PART_SIZES]->count : 1) > most) {
        return BL_FAIL(error, BL_TOO_LARGE, "%s may have at most %.0f events",
                       dealt ? "a window" : "the mean burst", most);
    }
    const double cycle = means.cycle / model->load;
    if (!(cycle >= CYCLE_MIN && cycle <= BL_SECONDS_MAX && means.length <= BL_SECONDS_MAX)) {
        return BL_FAIL(error, BL_INVALID,
                       "a burst of %.3g s every %.3g s is beyond the clock, which runs from 1 ns "
                       "to 126 years",
                       means.length, cycle);
    }
    return BL_OK;
}

bl_status bl_model_check(const bl_model *model, bl_error *error)
{
    if (model->laws[BL_PART_SIZES] == NULL || model->laws[BL_PART_INTER] == NULL) {
        return BL_FAIL(error, BL_INVALID, "a model needs sizes and inter");
    }
    if (model->laws[BL_PART_INTRA] == NULL && bl_law_whole_mean(model->laws[BL_PART_SIZES]) > 1) {
        return BL_FAIL(error, BL_INVALID, "bursts of several events need intra, the gaps within");
    }
    if (model->draw == BL_DRAW_OVERLAPPING && model->profile != NULL) {
        return BL_FAIL(error, BL_INVALID, "overlapping bursts cannot follow a profile");
    }
    BL_TRY(check_level(model, BL_PART_INTRA, error));
    BL_TRY(check_level(model, BL_PART_INTER, error));
    if (model->draw == BL_DRAW_DEALT) {
        BL_TRY(check_decks(model, error));
    }
    return check_pace(model, error);
}
