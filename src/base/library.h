/*
 * Libraries that are loaded on first use. libarchive and libpcap bring twenty others with them,
 * and linking to them would take most of the time from start to the first prompt.
 *
 * A user lists the functions that it calls as LIST(X), which applies X to each name. Then
 * `struct { LIST(BL_LIBRARY_MEMBER) }` has a pointer for each, of the type that its header
 * declares.
 */
#ifndef BL_BASE_LIBRARY_H
#define BL_BASE_LIBRARY_H

#include "base/error.h"

/* NOLINTNEXTLINE(bugprone-macro-parentheses): the name is being declared. */
#define BL_LIBRARY_MEMBER(name) __typeof__(name) *name;
#define BL_LIBRARY_NAME(name) #name,

/* Fills a struct of `count` function pointers. The library stays loaded for good. */
BL_MUST_CHECK bl_status bl_library_load(const char *soname, const char *const *names, size_t count,
                                        void *functions, bl_error *error);

#endif
