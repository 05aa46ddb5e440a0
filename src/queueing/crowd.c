#include "queueing/crowd.h"

#include <math.h>

/* Past the last level the stretch is linear in the queue, so a short stretch of tail is enough. */
enum { TAIL_LENGTH = 64, NEWTON_STEPS_MAX = 200 };

#define TILT_MAX 150.0
#define MARGIN 1e-9

/* Weighted sums over the number found, whose excess is taken over the wanted mean. */
typedef struct {
    double weight;
    double excess;
    double square;
    double stretch;
    double product; /* of stretch and excess */
} sums;

static sums scaled(sums total, double factor)
{
    return (sums){total.weight * factor, total.excess * factor, total.square * factor,
                  total.stretch * factor, total.product * factor};
}

static sums expectations(const bl_centre *centre, bl_crowd crowd, uint64_t top, double tilt)
{
    const double intensity = exp(tilt);
    sums total = {0};
    double weight = 1;
    for (uint64_t found = 0; found <= top; found++) {
        const double slowness = 1 / bl_centre_rate(centre, found + 1);
        const double excess = (double)found - crowd.mean;
        const double stretch = weight * (double)(found + 1) * slowness;
        total.weight += weight;
        total.excess += weight * excess;
        total.square += weight * excess * excess;
        total.stretch += stretch;
        total.product += stretch * excess;

        const double away = (double)(crowd.most - found);
        const double births =
            away > 0 ? intensity * away / (1 + crowd.concentration * (away - 1)) : 0;
        weight *= births * slowness;
        if (weight > 1e100) {
            total = scaled(total, 1 / weight);
            weight = 1;
        } else if (weight < 1e-30 * total.weight && births < centre->slowest) {
            break;
        }
    }
    return scaled(total, 1 / total.weight);
}

/* Newton's method on the logit of mean / top, which is nearly linear in the tilt at both ends. */
static double fitted_stretch(const bl_centre *centre, bl_crowd crowd, uint64_t top, double *tilt)
{
    double low = -TILT_MAX;
    double high = TILT_MAX;
    for (unsigned steps = 0;; steps++) {
        const sums at = expectations(centre, crowd, top, *tilt);
        const double variance = at.square - at.excess * at.excess;
        if (fabs(at.excess) < 1e-7 * variance) {
            return at.stretch - at.excess * (at.product - at.stretch * at.excess) / variance;
        }
        if (steps == NEWTON_STEPS_MAX || high - low < 1e-13) {
            return at.stretch;
        }
        *(at.excess < 0 ? &low : &high) = *tilt;
        const double mean = crowd.mean + at.excess;
        const double room = (double)top - mean;
        const double miss = log(mean / crowd.mean * ((double)top - crowd.mean) / room);
        const double next = *tilt - miss * mean * room / ((double)top * variance);
        *tilt = next > low && next < high && steps % 8 != 7 ? next : (low + high) / 2;
    }
}

uint64_t bl_crowd_terms(const bl_centre *centre)
{
    return centre->levels > 1 ? 2 * (uint64_t)centre->levels + TAIL_LENGTH : 1;
}

double bl_crowd_stretch(const bl_centre *centre, bl_crowd crowd, double *tilt)
{
    const double mean = crowd.mean > 0 ? crowd.mean : 0;
    if (centre->levels == 1 || crowd.most == 0) {
        return (1 + bl_centre_crowding(centre) * (crowd.most > 0 ? mean : 0)) / centre->rates[0];
    }
    const uint64_t longest = bl_crowd_terms(centre);
    const uint64_t top = crowd.most < longest ? crowd.most : longest;
    const double beyond = fmax(fmin(mean, (double)crowd.most) - (double)top, 0);
    crowd.mean = fmin(fmax(mean, MARGIN), (double)top * (1 - MARGIN));
    return fitted_stretch(centre, crowd, top, tilt) + beyond / bl_centre_rate(centre, top + 1);
}
