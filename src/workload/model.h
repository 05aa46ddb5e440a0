/*
 * The two-level model of one file (Ware, Page and Nelson 1998, section 5): bursts of events, with
 * one distribution for their sizes, one for the gaps within them and one for the gaps between.
 *
 * Either kind of gap may come in runs: a number of ordinary gaps that ends in a longer one, a
 * pause. That keeps what order the gaps have, while their values and the sizes stay as they are.
 */
#ifndef BL_WORKLOAD_MODEL_H
#define BL_WORKLOAD_MODEL_H

#include "burst/cluster.h"
#include "workload/marks.h"
#include "workload/profile.h"

typedef enum {
    BL_FIT_AUTO,
    BL_FIT_PAPER,
    BL_FIT_POISSON,  /* a baseline: the file's rate and nothing more */
    BL_FIT_RESAMPLE, /* a baseline: the recorded gaps, drawn independently */
    BL_FIT_BY_HAND,
} bl_fit_method;

enum { BL_FIT_METHODS = BL_FIT_BY_HAND };

extern const char *const bl_fit_method_names[BL_FIT_METHODS + 1];

/* A level's gaps are followed by its pauses and by the lengths of its runs, pause included. */
typedef enum {
    BL_PART_SIZES,
    BL_PART_INTRA,
    BL_PART_INTRA_PAUSES,
    BL_PART_INTRA_RUNS,
    BL_PART_INTER,
    BL_PART_INTER_PAUSES,
    BL_PART_INTER_RUNS,
} bl_part;

enum { BL_PARTS = BL_PART_INTER_RUNS + 1, BL_PAUSES = 1, BL_RUNS = 2 };

extern const char *const bl_part_names[BL_PARTS];

static inline bool bl_part_is_whole(size_t part)
{
    return part == BL_PART_SIZES || part == BL_PART_INTRA_RUNS || part == BL_PART_INTER_RUNS;
}

typedef enum {
    /* Each round deals every law's count of values once, shuffled, so rounds are alike in total. */
    BL_DRAW_DEALT,
    BL_DRAW_INDEPENDENT,
    /* The paper's: independent, with inter from start to start, so that bursts may overlap. */
    BL_DRAW_OVERLAPPING,
    BL_DRAWS
} bl_draw;

extern const char *const bl_draw_names[BL_DRAWS];

/* How a model came about. None of it affects what the model generates. */
typedef struct {
    bl_fit_method method;
    bl_file_kind kind;
    uint32_t events;
    uint32_t bursts;
    bl_time cut;      /* the largest gap within a burst, or BL_NO_GAP */
    bl_time rule_cut; /* the same by the stopping rule or the override */
    bl_override override;
    bool restrained; /* the paper's recipe would have run away, and was held back */
} bl_model_origin;

typedef struct {
    bl_law *laws[BL_PARTS]; /* sizes and inter always; intra unless every size is 1 */
    bl_draw draw;
    bl_time tick; /* times are multiples of it, as on the clock that recorded them */
    double load;  /* a factor on the rate of bursts */

    /* Borrowed, or NULL. With one, inter runs from start to start in even time. */
    const bl_profile *profile;

    bl_marks marks;
    bl_model_origin origin;
} bl_model;

/* A model with no laws yet. Release it even after a failure to fill it. */
bl_model bl_model_empty(bl_fit_method method);
void bl_model_release(bl_model *model);

/* The copy borrows the same profile. */
BL_MUST_CHECK bl_status bl_model_copy(const bl_model *from, bl_model *to, bl_error *error);

/* Replaces a law by one just made, which is NULL if memory ran out. */
BL_MUST_CHECK bl_status bl_model_set(bl_model *model, bl_part part, bl_law *law, bl_error *error);

/* The mean burst, before `load` is applied. Times are in seconds. */
typedef struct {
    double size;
    double length; /* from its first event to its last */
    double inter;
    double cycle; /* from its start to the next one's */
} bl_burst_means;

bl_burst_means bl_model_means(const bl_model *model);

/* Events a second in the long run. */
double bl_model_rate(const bl_model *model);

/* How many numbers describe the arrivals. */
size_t bl_model_numbers(const bl_model *model);

/* Whether the laws agree with each other, and give a rate that the clock can follow. */
BL_MUST_CHECK bl_status bl_model_check(const bl_model *model, bl_error *error);

#endif
