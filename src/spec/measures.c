/* The statistics and the digest of a run that has ended. */
#include "base/hash.h"
#include "spec/execution.h"

#define UNDEFINED ((double)NAN)

static bl_spec_measures only(double mean, double count)
{
    return (bl_spec_measures){{mean, UNDEFINED, UNDEFINED, UNDEFINED, count}};
}

/* A tally is a sample, so its deviation is taken over one less than its count. */
static bl_spec_measures of_gauge(const bl_spec_gauge *gauge, bool is_tally)
{
    const double count = is_tally ? gauge->weight : UNDEFINED;
    if (gauge->weight == 0) {
        return only(UNDEFINED, count);
    }
    const double offset = gauge->sum / gauge->weight;
    const double spread = fmax(0, gauge->squares - offset * gauge->sum);
    const double deviation = sqrt(spread / (is_tally ? fmax(count - 1, 1) : gauge->weight));
    return (bl_spec_measures){
        {gauge->origin + offset, deviation, gauge->least, gauge->most, count}};
}

static bl_status measure(const bl_spec_plan *plan, bl_spec_machine *machine,
                         const bl_spec_entity *statistic, bl_spec_measures *measures)
{
    bl_spec_gauge *gauge = &machine->gauges[statistic->number];
    const bl_spec_routine *routine = &plan->program.routines[statistic->number];
    if (statistic->kind == BL_ENTITY_AVERAGE) {
        bl_spec_gauge_catch_up(gauge, machine->moment.time);
    }
    if (statistic->kind != BL_ENTITY_FINAL) {
        *measures = of_gauge(gauge, statistic->kind == BL_ENTITY_TALLY);
    } else {
        if (routine->code != NULL) {
            BL_TRY(bl_spec_interpret(machine, routine->code).status);
        }
        *measures = only(machine->cells[routine->cell], UNDEFINED);
    }
    for (uint32_t i = 0; i < statistic->member_count; i++) {
        measures->of[i] = isfinite(measures->of[i]) ? measures->of[i] : UNDEFINED;
        machine->cells[statistic->members[i].cell] = measures->of[i];
    }
    return BL_OK;
}

bl_status bl_spec_measure(const bl_spec_plan *plan, bl_spec_machine *machine,
                          bl_spec_outcome *outcome)
{
    const bl_spec *spec = machine->spec;
    machine->cells[spec->elapsed.cell] = machine->moment.time - plan->options->warm_up;
    for (uint32_t i = 0; i < spec->entity_count; i++) {
        if (bl_spec_is_statistic(&spec->entities[i])) {
            BL_TRY(measure(plan, machine, &spec->entities[i], &outcome->measures[i]));
        }
    }
    for (uint32_t cell = 0; cell < spec->cell_count; cell++) {
        outcome->digest = bl_hash_add_real(outcome->digest, machine->cells[cell]);
    }
    return BL_OK;
}
