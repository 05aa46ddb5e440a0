# One non-recursive build. Each file in mk/ adds one topic's sources, Lua, data, docs and tests.

luadir = $(datadir)/lua/5.4
luamoduledir = $(libdir)/lua/5.4/burstlab

AM_CPPFLAGS = -I$(top_srcdir)/src -I$(top_srcdir)/tests -D_DEFAULT_SOURCE -D_XOPEN_SOURCE=700 \
	-DBL_LUA_DIRECTORY='"$(luadir)"' \
	$(GSL_CFLAGS) $(JANSSON_CFLAGS) $(ARCHIVE_CFLAGS) $(LUA_CFLAGS)
# Without contraction a seed gives the same numbers whether or not the processor fuses operations.
AM_CFLAGS = -std=c11 -pthread -fPIC -fvisibility=hidden -ffp-contract=off -fno-math-errno \
	$(WARNING_CFLAGS) $(SANITIZER_CFLAGS)

# The core links neither Lua nor a terminal library, so the linker keeps the layers apart.
noinst_LIBRARIES = libcore.a libbind.a
ARFLAGS = cr
libcore_a_SOURCES =
core_libraries = libcore.a $(GSL_LIBS) $(JANSSON_LIBS) -lm
libbind_a_SOURCES =

bin_PROGRAMS = burstlab
burstlab_SOURCES =
burstlab_LDADD = libbind.a $(core_libraries) $(LUA_LIBS) $(READLINE_LIBS) $(CURSES_LIBS)

# For `require "burstlab"` in a stock interpreter, which supplies Lua itself.
luamodule_PROGRAMS = core.so
core_so_SOURCES = src/bind/module.c
core_so_LDADD = libbind.a $(core_libraries)
core_so_LDFLAGS = -shared

# Installed under the same relative names, less the leading lua/ or share/.
lua_files =
share_files =

doc_files =
unit_tests =
lua_tests =
check_PROGRAMS =
EXTRA_PROGRAMS =
CLEANFILES =
EXTRA_DIST = $(lua_files) $(share_files) $(doc_files) $(lua_tests) README.md

include mk/base.am
include mk/trace.am
include mk/formats.am
include mk/dist.am
include mk/burst.am
include mk/workload.am
include mk/plot.am
include mk/queueing.am
include mk/spec.am
include mk/raid.am
include mk/shell.am
include mk/browser.am
include mk/teaching.am
include mk/package.am
include mk/tests.am
