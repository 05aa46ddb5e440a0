#include "queueing/solve.h"

#include <math.h>
#include <stdlib.h>

#include "base/memory.h"
#include "queueing/lattice.h"
#include "queueing/solvers.h"

/* Fixed, and not taken from the machine, so that a network gets the same method everywhere. */
#define QUICK_STEPS 3e8
#define MOST_STEPS 5e10
#define MOST_BYTES 2e9

/* Among more, what one customer's leaving shifts is lost in rounding, and Linearizer runs wild. */
#define LINEARIZER_CUSTOMERS_MAX 3e5

const char *const bl_mva_method_names[] = {
    [BL_MVA_EXACT] = "exact",
    [BL_MVA_LINEARIZER] = "linearizer",
    [BL_MVA_SCHWEITZER] = "schweitzer",
    [BL_MVA_AUTO] = "auto",
};

static const bl_solver *solver_for(bl_mva_method method, const bl_closed *closed)
{
    static const bl_solver *const solvers[] = {
        [BL_MVA_EXACT] = &bl_recursion_solver,
        [BL_MVA_LINEARIZER] = &bl_linearizer_solver,
        [BL_MVA_SCHWEITZER] = &bl_schweitzer_solver,
    };
    const bool convolve = method == BL_MVA_EXACT && bl_closed_is_load_dependent(closed);
    return convolve ? &bl_convolution_solver : solvers[method];
}

static bool fits(bl_mva_method method, const bl_closed *closed, double steps)
{
    const bl_solver_cost cost = solver_for(method, closed)->cost(closed);
    return cost.steps <= steps && cost.bytes <= MOST_BYTES;
}

/* Linearizer without its shifts is Schweitzer's method, which is then close enough. */
static bl_mva_method within_reach(bl_mva_method method, const bl_closed *closed)
{
    double customers = 0;
    for (size_t c = 0; c < closed->class_count; c++) {
        customers += closed->population[c];
    }
    return method == BL_MVA_LINEARIZER && customers > LINEARIZER_CUSTOMERS_MAX ? BL_MVA_SCHWEITZER
                                                                               : method;
}

static bl_mva_method choose(const bl_closed *closed)
{
    if (fits(BL_MVA_EXACT, closed, QUICK_STEPS)) {
        return BL_MVA_EXACT;
    }
    const bool quick = fits(BL_MVA_LINEARIZER, closed, 10 * QUICK_STEPS);
    return quick ? within_reach(BL_MVA_LINEARIZER, closed) : BL_MVA_SCHWEITZER;
}

static bl_status refuse(bl_mva_method method, const bl_closed *closed, bl_error *error)
{
    const bl_solver_cost cost = solver_for(method, closed)->cost(closed);
    bl_error_set(error, "the network is too large for method '%s': ", bl_mva_method_names[method]);
    if (method == BL_MVA_EXACT) {
        bl_error_append(error, "its %.3g populations", bl_lattice_points(closed));
    } else {
        bl_error_append(error, "its %zu classes", closed->class_count);
    }
    bl_error_append(error,
                    " need %.2g steps and %.2g GB, and the limits are %g and %g GB; use '%s'",
                    cost.steps, cost.bytes / 1e9, MOST_STEPS, MOST_BYTES / 1e9,
                    bl_mva_method_names[choose(closed)]);
    return BL_TOO_LARGE;
}

static void measure_class(const bl_network *network, size_t c, const double *stretch,
                          const bl_measures *result)
{
    const bl_job_class *class = &network->classes[c];
    double response = 0;
    for (size_t k = 0; k < network->station_count; k++) {
        const double residence = stretch != NULL ? network->stations[k].demand[c] * stretch[k] : 0;
        result->residence[k * network->class_count + c] = residence;
        response += residence;
    }
    result->response[c] = response;
    result->throughput[c] =
        class->population > 0 ? class->population / (class->think + response) : class->rate;
}

static bl_status measure(const bl_network *network, const bl_solver_job *job,
                         const bl_measures *result, bl_error *error)
{
    const bl_closed *closed = job->closed;
    const double *const open = job->stretch + closed->class_count * closed->centre_count;
    for (size_t c = 0; c < network->class_count; c++) {
        measure_class(network, c, network->classes[c].open ? open : NULL, result);
    }
    for (size_t c = 0; c < closed->class_count; c++) {
        measure_class(network, closed->origin[c], job->stretch + c * closed->centre_count, result);
    }
    for (size_t k = 0, cell = 0; k < network->station_count; k++) {
        const bl_station *station = &network->stations[k];
        const double capacity = bl_station_capacity(station);
        for (size_t c = 0; c < network->class_count; c++, cell++) {
            result->queue[cell] = result->throughput[c] * result->residence[cell];
            result->utilization[cell] = result->throughput[c] * station->demand[c] / capacity;
            if (!isfinite(result->queue[cell] + result->response[c])) {
                return BL_FAIL(
                    error, BL_INVALID,
                    "the times of class '%s' pass the range of numbers; change their unit",
                    network->classes[c].name);
            }
        }
    }
    return BL_OK;
}

static bl_status solve_closed(const bl_network *network, const bl_closed *closed, bl_mva_run *run,
                              const bl_task *task, const bl_measures *result, bl_error *error)
{
    run->method = run->method == BL_MVA_AUTO ? choose(closed) : within_reach(run->method, closed);
    if (run->method != BL_MVA_SCHWEITZER && !fits(run->method, closed, MOST_STEPS)) {
        return refuse(run->method, closed, error);
    }
    double *stretch =
        bl_allocate((closed->class_count + 1) * closed->centre_count, sizeof *stretch);
    if (stretch == NULL) {
        return BL_FAIL_MEMORY(error);
    }
    const bl_solver_job job = {closed, &run->convergence, task, stretch};
    bl_status status = solver_for(run->method, closed)->solve(&job, error);
    if (status == BL_OK) {
        status = measure(network, &job, result, error);
    }
    free(stretch);
    return status;
}

bl_status bl_mva_solve(const bl_network *network, bl_mva_run *run, const bl_task *task,
                       const bl_measures *result, bl_error *error)
{
    BL_TRY(bl_network_check(network, error));
    bl_closed closed;
    bl_status status = bl_closed_init(network, task, &closed, error);
    if (status == BL_OK) {
        status = solve_closed(network, &closed, run, task, result, error);
    }
    bl_closed_release(&closed);
    return status;
}
