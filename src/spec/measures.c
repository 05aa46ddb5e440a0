/* The statistics and the digest of a run that has ended. */
#include "base/hash.h"
#include "spec/execution.h"

#define UNDEFINED ((double)NAN)

static bl_spec_measures only(double mean, double count)
{
    return (bl_spec_measures){{mean, UNDEFINED, UNDEFINED, UNDEFINED, count}};
}

static bl_spec_measures of_tally(const bl_spec_gauge *gauge)
{
    const bl_tally *tally = &gauge->tally;
    if (tally->count == 0) {
        return only(UNDEFINED, 0);
    }
    return (bl_spec_measures){
        {tally->mean, bl_tally_deviation(tally), gauge->least, gauge->most, (double)tally->count}};
}

static bl_spec_measures of_average(const bl_spec_gauge *gauge, double elapsed)
{
    if (elapsed == 0) {
        return only(UNDEFINED, UNDEFINED);
    }
    const double mean = gauge->area / elapsed;
    const double deviation = sqrt(fmax(0, gauge->squares / elapsed - mean * mean));
    return (bl_spec_measures){{mean, deviation, gauge->least, gauge->most, UNDEFINED}};
}

static bl_status measure(const bl_spec_plan *plan, bl_spec_machine *machine,
                         const bl_spec_entity *statistic, bl_spec_measures *measures)
{
    const bl_spec_gauge *gauge = &machine->gauges[statistic->number];
    const bl_spec_routine *routine = &plan->program.routines[statistic->number];
    if (statistic->kind == BL_ENTITY_TALLY) {
        *measures = of_tally(gauge);
    } else if (statistic->kind == BL_ENTITY_AVERAGE) {
        *measures = of_average(gauge, machine->cells[machine->spec->elapsed.cell]);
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
