/* The part of libarchive that reading and writing traces use, loaded on first use. */
#ifndef BL_TRACE_LIBARCHIVE_H
#define BL_TRACE_LIBARCHIVE_H

#include <archive.h>
#include <archive_entry.h>

#include "base/library.h"
#include "config.h"

#define BL_LIBARCHIVE_FUNCTIONS(X)                                                                 \
    X(archive_entry_filetype)                                                                      \
    X(archive_entry_free)                                                                          \
    X(archive_entry_new)                                                                           \
    X(archive_entry_pathname)                                                                      \
    X(archive_entry_set_filetype)                                                                  \
    X(archive_errno)                                                                               \
    X(archive_error_string)                                                                        \
    X(archive_filter_bytes)                                                                        \
    X(archive_filter_code)                                                                         \
    X(archive_filter_count)                                                                        \
    X(archive_format)                                                                              \
    X(archive_read_data)                                                                           \
    X(archive_read_free)                                                                           \
    X(archive_read_new)                                                                            \
    X(archive_read_next_header)                                                                    \
    X(archive_read_open)                                                                           \
    X(archive_read_support_filter_bzip2)                                                           \
    X(archive_read_support_filter_gzip)                                                            \
    X(archive_read_support_filter_xz)                                                              \
    X(archive_read_support_filter_zstd)                                                            \
    X(archive_read_support_format_empty)                                                           \
    X(archive_read_support_format_raw)                                                             \
    X(archive_read_support_format_tar)                                                             \
    X(archive_read_support_format_zip_streamable)                                                  \
    X(archive_write_add_filter)                                                                    \
    X(archive_write_close)                                                                         \
    X(archive_write_data)                                                                          \
    X(archive_write_free)                                                                          \
    X(archive_write_header)                                                                        \
    X(archive_write_new)                                                                           \
    X(archive_write_open)                                                                          \
    X(archive_write_set_bytes_per_block)                                                           \
    X(archive_write_set_format_raw)                                                                \
    X(archive_write_set_options)

typedef struct {
    BL_LIBARCHIVE_FUNCTIONS(BL_LIBRARY_MEMBER)
} bl_libarchive;

BL_MUST_CHECK static inline bl_status bl_libarchive_load(bl_libarchive *api, bl_error *error)
{
    static const char *const names[] = {BL_LIBARCHIVE_FUNCTIONS(BL_LIBRARY_NAME)};
    return bl_library_load(ARCHIVE_SONAME, names, BL_COUNT(names), api, error);
}

#endif
