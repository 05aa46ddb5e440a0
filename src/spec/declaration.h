/* A condition specification as its author wrote it: plain data, with the line of each piece. */
#ifndef BL_SPEC_DECLARATION_H
#define BL_SPEC_DECLARATION_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct {
    const char *text;
    uint32_t line;
    bool verbatim; /* it stands so in the file, so its line breaks are the file's */
} bl_spec_text;

typedef enum {
    BL_FORM_CODE, /* a part of a cluster or of arrivals */
    BL_FORM_BOOLEAN,
    BL_FORM_INTEGER,
    BL_FORM_REAL,
    BL_FORM_ONE_OF,
    BL_FORM_TALLY,
    BL_FORM_AVERAGE,
    BL_FORM_FINAL
} bl_spec_form;

/* One `name = form(value)` in a declaration. Without a value its text is NULL. */
typedef struct {
    const char *name;
    uint32_t line;
    bl_spec_form form;
    bl_spec_text value;
} bl_spec_entry;

typedef enum {
    BL_DECLARE_PARAMETERS,
    BL_DECLARE_OBJECT,
    BL_DECLARE_POOL,
    BL_DECLARE_QUEUE,
    BL_DECLARE_ALARM,
    BL_DECLARE_ARRIVALS,
    BL_DECLARE_REPORT,
    BL_DECLARE_CLUSTER
} bl_spec_declaration_kind;

typedef struct {
    bl_spec_declaration_kind kind;
    bl_spec_text head; /* the name, and any size in brackets */
    const bl_spec_entry *entries;
    size_t entry_count;
} bl_spec_declaration;

/* A run's value for a parameter. */
typedef struct {
    const char *name;
    bl_spec_form form; /* BOOLEAN, REAL or ONE_OF */
    double number;
    const char *word;
} bl_spec_setting;

typedef struct {
    const char *path;
    const bl_spec_declaration *declarations;
    size_t declaration_count;
    const bl_spec_setting *settings;
    size_t setting_count;
} bl_spec_source;

#endif
