#include "base/error.h"

#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

void bl_error_set(bl_error *error, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(error->message, sizeof error->message, format, arguments);
    va_end(arguments);
}

void bl_error_set_system(bl_error *error, const char *format, ...)
{
    char cause[128] = "unknown error";
    strerror_r(errno, cause, sizeof cause);

    va_list arguments;
    va_start(arguments, format);
    vsnprintf(error->message, sizeof error->message, format, arguments);
    va_end(arguments);
    bl_error_append(error, ": %s", cause);
}

void bl_error_prefix(bl_error *error, const char *format, ...)
{
    const bl_error cause = *error;

    va_list arguments;
    va_start(arguments, format);
    vsnprintf(error->message, sizeof error->message, format, arguments);
    va_end(arguments);
    bl_error_append(error, ": %s", cause.message);
}

void bl_error_append(bl_error *error, const char *format, ...)
{
    const size_t used = strlen(error->message);

    va_list arguments;
    va_start(arguments, format);
    vsnprintf(error->message + used, sizeof error->message - used, format, arguments);
    va_end(arguments);
}
