AC_PREREQ([2.69])
AC_INIT([Tangor], [0.2.0], [], [tangor])
AC_CONFIG_SRCDIR([src/cli/main.c])
AC_CONFIG_AUX_DIR([build-aux])
AC_CONFIG_MACRO_DIR([m4])
AM_INIT_AUTOMAKE([1.15 foreign subdir-objects tar-ustar -Wall -Werror])
AM_SILENT_RULES([yes])

dnl Programs

AC_PROG_CC
AM_CONDITIONAL([CROSS_COMPILING], [test "$cross_compiling" = yes])
AM_PROG_AR
AC_PROG_RANLIB
PKG_PROG_PKG_CONFIG
AM_PATH_PYTHON([3.10], [], [PYTHON=])

dnl Automake's own maintainer mode would also stop the Makefile from following Makefile.am.
TANGOR_SWITCH([maintainer-mode], [regenerate a parser when its grammar changes])
AC_ARG_VAR([TREE_SITTER], [the parser generator, used only in maintainer mode])
AC_CHECK_PROG([TREE_SITTER], [tree-sitter], [tree-sitter])
AS_IF([test "$enable_maintainer_mode" = yes && test -z "$TREE_SITTER"],
      [AC_MSG_ERROR([maintainer mode needs the parser generator, tree-sitter])])
AM_CONDITIONAL([MAINTAINER_MODE], [test "$enable_maintainer_mode" = yes])

dnl Libraries

AC_SEARCH_LIBS([pow], [m])
AC_CHECK_DECL([_WIN32], [is_windows=yes], [is_windows=no
    AC_SEARCH_LIBS([pthread_create], [pthread], [], [AC_MSG_ERROR([POSIX threads are missing])])])
AM_CONDITIONAL([WINDOWS], [test "$is_windows" = yes])
AC_CHECK_HEADER([uthash.h], [], [AC_MSG_ERROR([uthash is missing (Debian: uthash-dev)])])
AC_CHECK_HEADER([yaml.h], [], [AC_MSG_ERROR([libyaml is missing (Debian: libyaml-dev)])])
AC_SEARCH_LIBS([yaml_parser_parse], [yaml], [], [AC_MSG_ERROR([libyaml cannot be linked])])
TANGOR_TREE_SITTER([14])
PKG_CHECK_MODULES([JANSSON], [jansson >= 2.11], [],
                  [AC_MSG_ERROR([Jansson is missing (Debian: libjansson-dev)])])
PKG_CHECK_MODULES([CHECK], [check >= 0.15], [have_check=yes], [have_check=no])
AM_CONDITIONAL([CAN_TEST], [test "$have_check" = yes && test -n "$PYTHON"])

dnl Switches

TANGOR_SWITCH([werror], [treat compiler warnings as errors])
TANGOR_SWITCH([sanitizers], [build with AddressSanitizer and UndefinedBehaviorSanitizer])
TANGOR_SWITCH([fuzzer], [build for make fuzz, with the sanitizers; needs CC=clang])
TANGOR_SWITCH([coverage], [count the lines that the tests reach, for gcov])
TANGOR_SWITCH([valgrind], [run the unit tests and the translator under Valgrind in make check])

TANGOR_FLAGS([WARNING_FLAGS], [-Wall -Wextra -Wshadow -pedantic])
TANGOR_FLAGS([LANGUAGE_FLAGS], [-std=c11 -ffp-contract=off])
AS_IF([test "$enable_werror" = yes], [WARNING_FLAGS="$WARNING_FLAGS -Werror"])
AS_IF([test "$enable_fuzzer" = yes], [enable_sanitizers=yes])
AS_IF([test "$enable_sanitizers" = yes],
      [PROBE_FLAGS="-fsanitize=address,undefined -fno-sanitize-recover=all -fno-omit-frame-pointer"])
AS_IF([test "$enable_coverage" = yes], [PROBE_FLAGS="$PROBE_FLAGS --coverage"])
dnl The dictionaries supply what tracing each comparison would find, at a fraction of the cost.
AS_IF([test "$enable_fuzzer" = yes],
      [PROBE_FLAGS="$PROBE_FLAGS -fsanitize=fuzzer-no-link -fno-sanitize-coverage=trace-cmp"])
AC_SUBST([PROBE_FLAGS])
AM_CONDITIONAL([CAN_FUZZ], [test "$enable_fuzzer" = yes])

AS_IF([test "$enable_valgrind" = yes], [
    AS_IF([test "$enable_sanitizers" = yes],
          [AC_MSG_ERROR([Valgrind cannot run a program built with the sanitizers])])
    AC_CHECK_PROG([VALGRIND], [valgrind], [valgrind])
    AS_IF([test -z "$VALGRIND"], [AC_MSG_ERROR([Valgrind is missing (Debian: valgrind)])])
])
AM_CONDITIONAL([USE_VALGRIND], [test "$enable_valgrind" = yes])

AC_CONFIG_FILES([Makefile integration/TangorConfigVersion.cmake])
AC_OUTPUT
