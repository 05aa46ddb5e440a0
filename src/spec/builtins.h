/* The functions and random variates that a model's expressions can call. */
#ifndef BL_SPEC_BUILTINS_H
#define BL_SPEC_BUILTINS_H

#include <stdbool.h>
#include <stddef.h>

#include "base/random.h"

typedef enum {
    BL_GIVES_REAL,
    BL_GIVES_INTEGER,
    BL_GIVES_BOOLEAN,
    BL_GIVES_SAME,  /* an integer if its arguments are */
    BL_GIVES_LEAST, /* as SAME; the analysis knows that it is that one of its arguments */
    BL_GIVES_MOST
} bl_spec_gives;

typedef struct {
    const char *name;
    unsigned arity;
    bl_spec_gives gives;

    /* A variate gives NaN for arguments that it cannot take. */
    double (*apply)(const double *arguments, bl_random *random);

    const char *needs; /* of a variate's arguments, for errors; NULL if it is not random */
    bool never_negative;
} bl_spec_builtin;

/* Ends in a row without a name. */
extern const bl_spec_builtin bl_spec_builtins[];

const bl_spec_builtin *bl_spec_find_builtin(const char *name);

/* Adding 0 drops the sign of a zero, which the analysis does not follow. */
static inline double bl_spec_divide(double dividend, double divisor)
{
    return dividend / (divisor + 0.0);
}

#endif
