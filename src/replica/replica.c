#include "replica/replica.h"

const char *const bl_propagation_names[BL_PROPAGATIONS] = {
    [BL_PROPAGATION_PARALLEL] = "parallel",
    [BL_PROPAGATION_SERIAL] = "serial",
    [BL_PROPAGATION_EPIDEMIC] = "epidemic",
};

const double bl_paper_rates[BL_PAPER_RATES] = {0.001, 0.01, 0.1, 1, 10, 100, 1000};

bl_replication bl_replication_defaults(void)
{
    return (bl_replication){.replicas = 5, .propagation = BL_PROPAGATION_PARALLEL};
}

double bl_propagation_rate(const bl_replication *replication, unsigned current)
{
    const double stale = replication->replicas - current;
    if (replication->propagation == BL_PROPAGATION_SERIAL) {
        return stale > 0 ? 1 : 0;
    }
    return replication->propagation == BL_PROPAGATION_EPIDEMIC ? current * stale : stale;
}

/* After the first update, each one conflicts with the same chance, so their number is geometric. */
double bl_conflict_markov_time(const bl_replication *replication, double update_rate, double mu)
{
    const unsigned replicas = replication->replicas;
    double chance = 0;
    double reached = 1;
    for (unsigned current = 1; current < replicas; current++) {
        const double informing = mu * bl_propagation_rate(replication, current);
        const double overtaken = update_rate / (update_rate + informing);
        chance += reached * overtaken * (replicas - current) / replicas;
        reached *= informing / (update_rate + informing);
    }
    return (1 + 1 / chance) / update_rate;
}
