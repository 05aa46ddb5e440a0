AC_PREREQ([2.69])
AC_INIT([burstlab], [0.1.0])
AC_CONFIG_SRCDIR([src/shell/main.c])
AC_CONFIG_AUX_DIR([build-aux/auto])
AC_CONFIG_HEADERS([config.h])
AM_INIT_AUTOMAKE([1.16 foreign subdir-objects tar-ustar -Wall])
AM_SILENT_RULES([yes])

AC_PROG_CC
AM_PROG_AR
AC_PROG_RANLIB
PKG_PROG_PKG_CONFIG

PKG_CHECK_MODULES([GSL], [gsl >= 2.5])
PKG_CHECK_MODULES([LUA], [lua5.4], [], [PKG_CHECK_MODULES([LUA], [lua >= 5.4 lua < 5.5])])
PKG_CHECK_MODULES([JANSSON], [jansson >= 2.13])
PKG_CHECK_MODULES([ARCHIVE], [libarchive >= 3.4])
PKG_CHECK_MODULES([PCAP], [libpcap])

# BL_SONAME(PREFIX, LIBRARY, FUNCTION): these libraries are loaded on first use, by the name that a
# program linked to them would ask for.
AC_CHECK_TOOL([OBJDUMP], [objdump])
AC_DEFUN([BL_SONAME], [
  saved_LIBS=$LIBS
  LIBS="$$1_LIBS $LIBS"
  AC_LINK_IFELSE([AC_LANG_CALL([], [$2_$3])],
    [soname=$($OBJDUMP -p conftest$EXEEXT | sed -n 's/^ *NEEDED *\(lib$2.*\)/\1/p')], [soname=])
  LIBS=$saved_LIBS
  AS_IF([test -z "$soname"], [AC_MSG_ERROR([cannot find the shared library lib$2])])
  AC_DEFINE_UNQUOTED([$1_SONAME], ["$soname"], [The name to load lib$2 by.])])
BL_SONAME([ARCHIVE], [archive], [read_new])
BL_SONAME([PCAP], [pcap], [close])
AC_SEARCH_LIBS([dlopen], [dl])

PKG_CHECK_MODULES([READLINE], [readline])
PKG_CHECK_MODULES([CURSES], [ncursesw])
PKG_CHECK_MODULES([CMOCKA], [cmocka], [have_cmocka=yes],
  [have_cmocka=no; AC_MSG_WARN([cmocka is missing: make check will leave out the C tests])])
AM_CONDITIONAL([HAVE_CMOCKA], [test "$have_cmocka" = yes])

AC_ARG_WITH([mpi],
  [AS_HELP_STRING([--without-mpi], [do not build burstlab-mpi (default: build it if MPI is found)])],
  [], [with_mpi=check])
have_mpi=no
AS_IF([test "$with_mpi" != no],
  [PKG_CHECK_MODULES([MPI], [ompi-c], [have_mpi=yes],
    [AS_IF([test "$with_mpi" = yes], [AC_MSG_ERROR([--with-mpi needs Open MPI])])])])
AM_CONDITIONAL([HAVE_MPI], [test "$have_mpi" = yes])

AC_ARG_ENABLE([strict],
  [AS_HELP_STRING([--enable-strict], [turn the strict type warnings on, as errors])])
WARNING_CFLAGS="-Wall -Wextra"
AS_IF([test "$enable_strict" = yes],
  [WARNING_CFLAGS="$WARNING_CFLAGS -Wpedantic -Wconversion -Wsign-conversion -Wshadow -Wcast-qual \
-Wwrite-strings -Wstrict-prototypes -Wmissing-prototypes -Wdouble-promotion -Wformat=2 -Wundef \
-Wvla -Werror"])
AC_SUBST([WARNING_CFLAGS])

AC_ARG_ENABLE([sanitizers],
  [AS_HELP_STRING([--enable-sanitizers=LIST], [build with -fsanitize=LIST])])
AS_CASE([$enable_sanitizers],
  [""|no], [SANITIZER_CFLAGS=],
  [yes], [SANITIZER_CFLAGS="-fsanitize=address,undefined,float-cast-overflow"],
  [SANITIZER_CFLAGS="-fsanitize=$enable_sanitizers"])
AS_IF([test -n "$SANITIZER_CFLAGS"],
  [SANITIZER_CFLAGS="$SANITIZER_CFLAGS -fno-sanitize-recover=all -fno-omit-frame-pointer"])
AC_SUBST([SANITIZER_CFLAGS])

AC_CONFIG_FILES([Makefile burstlab.uninstalled:build-aux/uninstalled.in])
AC_OUTPUT
