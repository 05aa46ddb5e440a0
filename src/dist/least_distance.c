/*
 * Levenberg-Marquardt steps within a box. Norms other than the square are reached by reweighting,
 * from the least-squares fit. GSL's nonlinear least squares has neither bounds nor those norms.
 */
#include "dist/least_distance.h"

#include <string.h>

#include "dist/curve.h"
#include "dist/normal.h"

enum { SIZE = BL_CURVE_COORDINATES, STEPS_MAX = 100, SCOUTED_POINTS = 12 };

#define TOLERANCE 1e-6 /* the relative gain below which a search ends */
#define DAMPING_FIRST 1e-3
#define DAMPING_MAX 1e8
#define STIFFNESS 1e-3 /* damps a coordinate that has almost no effect, as if it had this much */
#define STRIDE_MAX 2.0 /* in any coordinate, lest a bend leap to where the distance is flat */
#define SMOOTHING 1e-3 /* errors below this part of the largest are weighted as if that large */

typedef struct {
    const bl_curve *curve;
    const bl_rank *points;
    size_t count;
    bl_distance distance;
} problem;

typedef struct {
    double error;
    double weight;
    double slope[SIZE];
} residual;

/* A place, its distance, and the normal equations for a step from it. */
typedef struct {
    bl_coordinates place;
    double distance;
    double gradient[SIZE];
    double curvature[SIZE][SIZE];
} estimate;

/* The ends count as points without error, so there is one more difference than points. */
static size_t difference(const problem *self, residual *residuals)
{
    residuals[self->count] = (residual){0};
    for (size_t i = self->count; i > 0; i--) {
        const double level = i < self->count ? self->points[i].level : 1;
        residuals[i].weight = 1 / (level - self->points[i - 1].level);
        residuals[i].error -= residuals[i - 1].error;
        for (size_t k = 0; k < SIZE; k++) {
            residuals[i].slope[k] -= residuals[i - 1].slope[k];
        }
    }
    residuals[0].weight = 1 / self->points[0].level;
    return self->count + 1;
}

static size_t find_residuals(const problem *self, const bl_coordinates *place, residual *residuals)
{
    bl_score scores[BL_JOHNSON_POINTS_MAX];
    bl_curve_scores(self->curve, place, self->points, self->count, scores);
    for (size_t i = 0; i < self->count; i++) {
        const bl_rank *point = &self->points[i];
        const double density = bl_normal_pdf(scores[i].z);
        residuals[i].error = bl_normal_cdf(scores[i].z) - point->level;
        residuals[i].weight = self->distance.errors == BL_ERRORS_STANDARDISED
                                  ? point->share / (point->level * (1 - point->level))
                                  : point->share;
        for (size_t k = 0; k < SIZE; k++) {
            residuals[i].slope[k] = density * scores[i].slope[k];
        }
    }
    return self->distance.errors == BL_ERRORS_DIFFERENCED ? difference(self, residuals)
                                                          : self->count;
}

/* Reweights so that least squares steps towards the least norm, and returns that norm. */
static double reweight(residual *residuals, size_t count, double power)
{
    double largest = 1e-300;
    for (size_t i = 0; i < count; i++) {
        largest = fmax(largest, fabs(residuals[i].error));
    }
    double sum = 0;
    for (size_t i = 0; i < count; i++) {
        const double size = fabs(residuals[i].error) / largest;
        const double factor = pow(fmax(size, SMOOTHING), power - 2);
        sum += residuals[i].weight * pow(size, power);
        residuals[i].weight *= factor;
        residuals[i].error /= fmax(1, power - 1);
    }
    return largest * pow(sum, 1 / power);
}

static estimate evaluate(const problem *self, bl_coordinates place)
{
    residual residuals[BL_JOHNSON_POINTS_MAX + 1];
    const size_t count = find_residuals(self, &place, residuals);
    const bool squares = self->distance.power == 2;
    const double norm = squares ? 0 : reweight(residuals, count, self->distance.power);
    estimate result = {.place = place};
    double sum = 0;
    for (size_t i = 0; i < count; i++) {
        const residual *row = &residuals[i];
        sum += row->weight * row->error * row->error;
        for (size_t j = 0; j < SIZE; j++) {
            const double pull = row->weight * row->slope[j];
            result.gradient[j] += pull * row->error;
            for (size_t k = 0; k < SIZE; k++) {
                result.curvature[j][k] += pull * row->slope[k];
            }
        }
    }
    result.distance = isnan(sum) ? HUGE_VAL : squares ? sqrt(sum) : norm;
    return result;
}

/* Gauss-Jordan elimination, which needs no pivoting as the matrix is positive definite. */
static void solve(double matrix[SIZE][SIZE], double vector[SIZE])
{
    for (size_t pivot = 0; pivot < SIZE; pivot++) {
        for (size_t row = 0; row < SIZE; row++) {
            const double factor = row == pivot ? 0 : matrix[row][pivot] / matrix[pivot][pivot];
            for (size_t column = 0; column < SIZE; column++) {
                matrix[row][column] -= factor * matrix[pivot][column];
            }
            vector[row] -= factor * vector[pivot];
        }
    }
    for (size_t row = 0; row < SIZE; row++) {
        vector[row] /= matrix[row][row];
    }
}

/* A coordinate stays put if it has no effect, or presses against the box. */
static bool is_held(const bl_curve *curve, const estimate *from, size_t i)
{
    return from->curvature[i][i] < 1e-100 ||
           (from->gradient[i] > 0 ? from->place.at[i] <= curve->floor.at[i]
                                  : from->place.at[i] >= curve->ceiling.at[i]);
}

static bl_coordinates step_from(const bl_curve *curve, const estimate *from, double damping)
{
    double matrix[SIZE][SIZE];
    double step[SIZE];
    memcpy(matrix, from->curvature, sizeof matrix);
    for (size_t i = 0; i < SIZE; i++) {
        step[i] = -from->gradient[i];
        matrix[i][i] += damping * (matrix[i][i] + STIFFNESS * from->curvature[0][0]);
        if (is_held(curve, from, i)) {
            memset(matrix[i], 0, sizeof matrix[i]);
            matrix[i][i] = 1;
            step[i] = 0;
        }
    }
    solve(matrix, step);
    bl_coordinates place = from->place;
    for (size_t i = 0; i < SIZE; i++) {
        place.at[i] += fmax(-STRIDE_MAX, fmin(step[i], STRIDE_MAX));
    }
    return bl_curve_confine(curve, place);
}

static estimate descend(const problem *self, bl_coordinates start)
{
    estimate best = evaluate(self, start);
    double damping = DAMPING_FIRST;
    for (size_t step = 0; step < STEPS_MAX && damping < DAMPING_MAX; step++) {
        const estimate next = evaluate(self, step_from(self->curve, &best, damping));
        const double gain = 1 - next.distance / best.distance;
        damping *= gain > 0 ? 0.2 : 10;
        if (gain > 0) {
            best = next;
        }
        if (fabs(gain) < TOLERANCE) {
            break;
        }
    }
    return best;
}

/* The best of the curve's starting places, judged on a few of the points. */
static bl_coordinates scout(const bl_curve *curve, const bl_ranks *ranks)
{
    bl_rank few[SCOUTED_POINTS];
    const problem self = {curve,
                          few,
                          ranks->count < SCOUTED_POINTS ? ranks->count : SCOUTED_POINTS,
                          {BL_ERRORS_PLAIN, 2}};
    for (size_t i = 0; i < self.count; i++) {
        few[i] = ranks->points[i * (ranks->count - 1) / (self.count - 1)];
    }
    bl_coordinates starts[BL_CURVE_STARTS];
    const size_t count = bl_curve_starts(curve, starts);
    estimate best = evaluate(&self, starts[0]);
    for (size_t i = 1; i < count; i++) {
        const estimate next = evaluate(&self, starts[i]);
        best = next.distance < best.distance * (1 - TOLERANCE) ? next : best;
    }
    return best.place;
}

double bl_least_distance(const bl_ranks *ranks, bl_johnson_family family, bl_distance distance,
                         bl_johnson *result)
{
    const bl_curve curve = bl_curve_make(family, ranks);
    problem self = {&curve, ranks->points, ranks->count, {BL_ERRORS_STANDARDISED, 2}};
    estimate best = descend(&self, scout(&curve, ranks));
    /* The other distances are rougher, and are best approached from that fit by degrees. */
    while (self.distance.errors != distance.errors || self.distance.power != distance.power) {
        self.distance =
            (bl_distance){distance.errors, fmin(distance.power, 2 * self.distance.power)};
        best = descend(&self, best.place);
    }
    *result = bl_curve_distribution(&curve, &best.place);
    return best.distance;
}
