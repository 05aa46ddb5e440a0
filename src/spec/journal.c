#include "spec/journal.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

#include "base/memory.h"

static bool make_room(bl_spec_journal *journal)
{
    bl_spec_line *lines =
        bl_reserve(journal->lines, &journal->capacity, journal->count + 1, sizeof *lines);
    journal->lines = lines != NULL ? lines : journal->lines;
    return lines != NULL;
}

void bl_spec_journal_add(bl_spec_journal *journal, bl_spec_moment moment, double value,
                         const char *format, ...)
{
    char *kept = NULL;
    if (journal->count < journal->limit && make_room(journal)) {
        char text[BL_ERROR_CAPACITY];
        va_list arguments;
        va_start(arguments, format);
        vsnprintf(text, sizeof text, format, arguments);
        va_end(arguments);
        kept = bl_duplicate_text(text);
    }
    if (kept != NULL) {
        journal->lines[journal->count++] = (bl_spec_line){moment, kept, value};
    } else {
        journal->dropped++;
        journal->out_of_memory = journal->out_of_memory || journal->count < journal->limit;
    }
}

bl_spec_label bl_spec_member_label(const bl_spec_entity *entity, uint32_t member)
{
    bl_spec_label label;
    if (entity->is_array) {
        snprintf(label.text, sizeof label.text, "%s[%u]", entity->name, member);
    } else {
        snprintf(label.text, sizeof label.text, "%s", entity->name);
    }
    return label;
}

static void add_change(bl_spec_journal *journal, bl_spec_moment moment,
                       const bl_spec_variable *variable, uint32_t member, double value)
{
    const bl_spec_entity *owner = variable->owner;
    const bl_spec_label label = bl_spec_member_label(owner, member);
    const bl_spec_value_text shown = bl_spec_format(variable->type, value);
    if (variable == owner->length) {
        bl_spec_journal_add(journal, moment, (double)NAN, "#%s = %s",
                            owner->kind == BL_ENTITY_POOL ? owner->name : label.text, shown.text);
    } else {
        bl_spec_journal_add(journal, moment, (double)NAN, "%s.%s = %s", label.text, variable->name,
                            shown.text);
    }
}

void bl_spec_journal_add_changes(bl_spec_journal *journal, bl_spec_moment moment,
                                 const bl_spec *spec, const double *before, const double *after)
{
    for (uint32_t i = 0; i < spec->entity_count; i++) {
        const bl_spec_variable *variable = NULL;
        for (uint32_t j = 0; (variable = bl_spec_state(&spec->entities[i], j)) != NULL; j++) {
            for (uint32_t cell = variable->cell; cell < variable->cell + variable->count; cell++) {
                if (before[cell] != after[cell]) {
                    add_change(journal, moment, variable, cell - variable->cell + 1, after[cell]);
                }
            }
        }
    }
}

void bl_spec_journal_release(bl_spec_journal *journal)
{
    for (size_t i = 0; i < journal->count; i++) {
        free(journal->lines[i].text);
    }
    free(journal->lines);
}
