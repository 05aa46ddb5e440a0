/*
 * A Johnson curve in coordinates that suit a search. In gamma, delta, xi and lambda the best fits
 * lie along thin bent valleys. Here two coordinates fix the normal scores of two anchor values, and
 * the others only bend the curve between them, so they barely interact. None depends on the data's
 * unit, and every point of the box is a distribution whose support holds the whole sample.
 */
#ifndef BL_DIST_CURVE_H
#define BL_DIST_CURVE_H

#include "dist/ranks.h"

enum {
    BL_CURVE_SCORE, /* of the first anchor */
    BL_CURVE_RISE,  /* the logarithm of the second anchor's score less the first's */
    BL_CURVE_BEND,
    BL_CURVE_BENDS = 2,
    BL_CURVE_COORDINATES = BL_CURVE_BEND + BL_CURVE_BENDS,
    BL_CURVE_STARTS = 9
};

typedef struct {
    double at[BL_CURVE_COORDINATES];
} bl_coordinates;

typedef struct bl_curve_form bl_curve_form;

typedef struct {
    const bl_curve_form *form;
    size_t dimensions;
    const bl_rank *anchors[2];
    double least; /* of the sample */
    double most;
    double spread; /* between the anchors */
    bl_coordinates floor;
    bl_coordinates ceiling;
} bl_curve;

/* For one of the four curves. `ranks` has at least three points, and must outlive the curve. */
bl_curve bl_curve_make(bl_johnson_family family, const bl_ranks *ranks);

/* Writes up to BL_CURVE_STARTS places worth starting from, and returns how many. */
size_t bl_curve_starts(const bl_curve *self, bl_coordinates *starts);

bl_coordinates bl_curve_confine(const bl_curve *self, bl_coordinates place);

/* A normal score, with its derivative by each coordinate. */
typedef struct {
    double z;
    double slope[BL_CURVE_COORDINATES];
} bl_score;

void bl_curve_scores(const bl_curve *self, const bl_coordinates *place, const bl_rank *points,
                     size_t count, bl_score *scores);

bl_johnson bl_curve_distribution(const bl_curve *self, const bl_coordinates *place);

#endif
