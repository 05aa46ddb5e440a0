/*
 * What every binding is built from. A Lua error is a long jump, so a binding never holds bare
 * memory across a call that may raise: it reads its arguments, pushes an empty box, lets the core
 * fill it, and only then raises the core's error.
 */
#ifndef BL_BIND_SUPPORT_H
#define BL_BIND_SUPPORT_H

#include <float.h>
#include <jansson.h>
#include <lauxlib.h>
#include <lua.h>
#include <stdbool.h>
#include <stdint.h>

#include "base/task.h"
#include "trace/source.h"

/* Errors and long work (support.c). Messages carry no position: the traceback has it. */

_Noreturn void bl_lua_fail(lua_State *L, const char *format, ...) BL_PRINTF(2, 3);

static inline void bl_lua_raise_if(lua_State *L, bl_status status, const bl_error *error)
{
    if (status != BL_OK) {
        bl_lua_fail(L, "%s", error->message);
    }
}

/* The task for all long work in this state. The shell adds Ctrl-C and progress to it. */
bl_task *bl_lua_task(lua_State *L);

/* Pushes zeroed memory that the collector frees. */
void *bl_lua_scratch(lua_State *L, size_t count, size_t size);

/* Objects (object.c) */

typedef struct {
    const char *name; /* as users read it: "trace" */
    const luaL_Reg *methods;
    const luaL_Reg *metamethods; /* __tostring at least */
    void (*free)(void *object);

    /* Optional: pushes the field `key` of the object at index 1, or returns false. */
    bool (*field)(lua_State *L, const char *key);

    /* Optional: for objects that can drive a simulation. */
    bl_arrivals (*arrivals)(const void *object);
} bl_lua_class;

typedef struct bl_lua_box bl_lua_box;
struct bl_lua_box {
    void *object; /* NULL until filled, and again once collected */
    const bl_lua_class *class;
    const bl_lua_box *owner;
};

/* With the module on top of the stack. Lua adds methods through bl.classes[name]. */
void bl_lua_define(lua_State *L, const bl_lua_class *class);

/* Lets a higher topic add methods to a lower one's class, with the module on top of the stack. */
void bl_lua_add_methods(lua_State *L, const char *class_name, const luaL_Reg *methods);

/* Pushes an empty box. A class with only `name` and `free` needs no defining: it guards memory. */
bl_lua_box *bl_lua_new(lua_State *L, const bl_lua_class *class);

/* Pushes a box that owns a zeroed object of `size` bytes, and returns the object. */
void *bl_lua_new_zeroed(lua_State *L, const bl_lua_class *class, size_t size);

/* Makes the box on top of the stack keep the box at `owner` alive, and go stale along with it. */
void bl_lua_anchor(lua_State *L, int owner);
void bl_lua_push_owner(lua_State *L, int index);

/* The object at `index`. bl_lua_test gives NULL for another type; a stale object always raises. */
void *bl_lua_check(lua_State *L, int index, const bl_lua_class *class);
void *bl_lua_test(lua_State *L, int index, const bl_lua_class *class);

/* A trace, file, workload or model. Valid while the value stays on the stack. */
bl_arrivals bl_lua_check_arrivals(lua_State *L, int index);

/* Arguments (arguments.c). `name` is what an error calls the value. NaN is never in range. */

typedef struct {
    double least;
    double most;
    bool above_least; /* `least` itself is out */
} bl_lua_range;

#define BL_BETWEEN(least, most) ((bl_lua_range){(least), (most), false})
#define BL_ANY_FINITE BL_BETWEEN(-DBL_MAX, DBL_MAX)
#define BL_NOT_NEGATIVE BL_BETWEEN(0, DBL_MAX)
#define BL_POSITIVE ((bl_lua_range){0, DBL_MAX, true})
#define BL_DURATION ((bl_lua_range){0, BL_SECONDS_MAX, true})

double bl_lua_number(lua_State *L, int index, const char *name, bl_lua_range range);
int64_t bl_lua_integer(lua_State *L, int index, const char *name, int64_t least, int64_t most);

/* A string without NUL. */
const char *bl_lua_string(lua_State *L, int index, const char *name);

/* The names in a descriptor table, or in a plain array of strings: BL_CHOICES(&rows[0].name, rows).
 */
typedef struct {
    const char *const *first;
    size_t stride;
    size_t count;
} bl_lua_choices;

#define BL_CHOICES(first_name, rows)                                                               \
    ((bl_lua_choices){(first_name), sizeof(rows)[0], BL_COUNT(rows)})

size_t bl_lua_choice(lua_State *L, int index, const char *name, bl_lua_choices choices);

/* A list of numbers, copied into scratch memory that is left on the stack. */
double *bl_lua_numbers(lua_State *L, int index, const char *name, bl_lua_range range,
                       size_t *count);

/* A table of options, or nothing, in which case every option takes its fallback. */
typedef struct {
    lua_State *L;
    int index; /* 0 when absent */
} bl_lua_options;

/* Raises on a key outside `keys`, which ends in NULL. */
bl_lua_options bl_lua_check_options(lua_State *L, int index, const char *const *keys);

/* Pushes the option and returns true if it is set; otherwise pushes nothing. */
bool bl_lua_push_option(bl_lua_options options, const char *key);

double bl_lua_option_number(bl_lua_options options, const char *key, double fallback,
                            bl_lua_range range);
int64_t bl_lua_option_integer(bl_lua_options options, const char *key, int64_t fallback,
                              int64_t least, int64_t most);
bool bl_lua_option_boolean(bl_lua_options options, const char *key, bool fallback);
const char *bl_lua_option_string(bl_lua_options options, const char *key, const char *fallback);
size_t bl_lua_option_choice(bl_lua_options options, const char *key, size_t fallback,
                            bl_lua_choices choices);
uint64_t bl_lua_option_seed(bl_lua_options options);

/* Results (results.c): plain Lua tables whose metatables make them print themselves. */

/* How a value is shown; see lua/burstlab/format.lua. */
typedef enum {
    BL_SHOW_TEXT,
    BL_SHOW_COUNT,
    BL_SHOW_NUMBER,
    BL_SHOW_DURATION,
    BL_SHOW_INSTANT, /* seconds to the nanosecond */
    BL_SHOW_PERCENT, /* a fraction */
    BL_SHOW_BYTES,
    BL_SHOW_RATE
} bl_lua_kind;

/* A column or a field, in the order shown: "key", or "key=title". A NULL key ends the array. */
typedef struct {
    const char *key;
    bl_lua_kind kind;
} bl_lua_column;

void bl_lua_new_list(lua_State *L, size_t count);
void bl_lua_push_numbers(lua_State *L, const double *values, size_t count);
void bl_lua_push_seconds(lua_State *L, const bl_time *times, size_t count);

/* `columns` must be static. A table's rows are plain Lua tables, added with bl_lua_append. */
void bl_lua_new_record(lua_State *L, const bl_lua_column *columns);
void bl_lua_new_table(lua_State *L, const bl_lua_column *columns, size_t rows);

/* Pops a value onto the end of the list or table under it. */
void bl_lua_append(lua_State *L);

/* Set a field of the table on top of the stack. NaN and NULL leave it nil. */
void bl_lua_set_number(lua_State *L, const char *key, double value);
void bl_lua_set_count(lua_State *L, const char *key, uint64_t value);
void bl_lua_set_seconds(lua_State *L, const char *key, bl_time value);
void bl_lua_set_string(lua_State *L, const char *key, const char *value);
void bl_lua_set_boolean(lua_State *L, const char *key, bool value);

/* Pushes a user's text made harmless to a terminal, for __tostring (text.c). */
const char *bl_lua_push_printable(lua_State *L, const char *text);

/* Pushes "1 file" or "2,602 files" (text.c). */
const char *bl_lua_push_plural(lua_State *L, uint64_t count, const char *noun);

/* JSON (json.c) */

/* Takes over `value`, even when it raises. NULL raises "out of memory". */
void bl_lua_push_json(lua_State *L, json_t *value);

/* Converts plain data. The result belongs to a box that is left on the stack. */
json_t *bl_lua_to_json(lua_State *L, int index);

#endif
