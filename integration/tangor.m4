# tangor.m4 - translate Tangor scripts in a build that uses Autoconf.
# serial 4

# TANGOR_PROG([LEAST-VERSION], [IF-FOUND], [IF-NOT-FOUND])
# --------------------------------------------------------
# Looks for tangor. Unless IF-NOT-FOUND is given, configure stops without it. It substitutes:
#
#   TANGOR         the command
#   TANGORFLAGS    the user's options for it; a Makefile's own go in AM_TANGORFLAGS
#   TANGOR_CFLAGS  what the C compiler needs to round reals as Tangor promises
#   TANGOR_LIBS    what the emitted C may need to link
#   TANGOR_RULES   rules that make NAME.c and NAME.h from each NAME.tg in TANGOR_MODULES, and make
#                  them again when an import changes. Put @TANGOR_RULES@ on a line of its own.
#                  They add the flags of the scripts' libraries and packages to the two above.
AC_DEFUN([TANGOR_PROG], [
AC_REQUIRE([AC_PROG_CC])
AC_ARG_VAR([TANGOR], [the Tangor translator])
AC_ARG_VAR([TANGORFLAGS], [options for the Tangor translator])
AC_PATH_PROG([TANGOR], [tangor])
tangor_version=
AS_IF([test -n "$TANGOR"],
      [tangor_version=`"$TANGOR" --version 2>&AS_MESSAGE_LOG_FD | sed -n '1s/^tangor //p'`])
m4_ifnblank([$1], [AS_VERSION_COMPARE([$tangor_version], [$1], [tangor_version=])])
_TANGOR_FLAGS
_TANGOR_RULES
AS_IF([test -n "$tangor_version"], [$2],
      [m4_default([$3], [AC_MSG_ERROR([tangor ]m4_ifnblank([$1], [$1 or later ])[is missing])])])
])

AC_DEFUN([_TANGOR_FLAGS], [
AC_LANG_PUSH([C])
AC_CACHE_CHECK([whether $CC accepts -ffp-contract=off], [tangor_cv_fp_contract], [
    tangor_saved=$CFLAGS
    CFLAGS="$CFLAGS -ffp-contract=off"
    AC_COMPILE_IFELSE([AC_LANG_PROGRAM], [tangor_cv_fp_contract=yes], [tangor_cv_fp_contract=no])
    CFLAGS=$tangor_saved
])
AS_IF([test "$tangor_cv_fp_contract" = yes], [TANGOR_CFLAGS=-ffp-contract=off])
AC_CHECK_LIB([m], [pow], [TANGOR_LIBS=-lm])
AC_LANG_POP([C])
AC_SUBST([TANGOR_CFLAGS])
AC_SUBST([TANGOR_LIBS])
])

# A suffix rule would also replace a hand-written host.c from an imported host.tg, so the rule names
# its targets. To GNU Make it is a static pattern rule. Another Make takes $(or ...) for an empty
# variable, so it searches for the script, and learns from the dependency file when to run the rule.
#
# Automake passes -I., so a module's math.h would hide the system's. Such a header goes on to it.
#
# Automake must not copy the rules into a variable of the Makefile.
AC_DEFUN([_TANGOR_RULES], [
TANGOR_RULES='
TANGOR_CFLAGS += `cat /dev/null $(TANGOR_MODULES:.tg=.tg.cflags) 2>/dev/null`
TANGOR_LIBS += `cat /dev/null $(TANGOR_MODULES:.tg=.tg.libs) 2>/dev/null`
tangor_pattern = %.c: %.tg
tangor_script = $(or $<)$(tangor_search$(or _not))
tangor_search = `test -f $(@:.c=.tg) || echo $(srcdir)/`$(@:.c=.tg)
$(TANGOR_MODULES:.tg=.c): $(or $(tangor_pattern))
	@mkdir -p $(@D)
	$(TANGOR) emit --cc "$(CC)" $(AM_TANGORFLAGS) $(TANGORFLAGS) $(tangor_script) -o $[]@ \
	  --header $(@:.c=.h) --depfile $(@:.c=.tg.d) --cflags $(@:.c=.tg.cflags) --libs $(@:.c=.tg.libs) \
	  -- $(DEFS) $(DEFAULT_INCLUDES) $(AM_CPPFLAGS) $(CPPFLAGS) $(AM_CFLAGS) $(CFLAGS)
	@if printf "\043include <%s>\n" $(@:.c=.h) | $(CC) -E - >/dev/null 2>&1; then \
	  printf "\043%s\n" "ifdef __GNUC__" "pragma GCC system_header" endif \
	    "include_next <$(@:.c=.h)>" >>$(@:.c=.h); fi
$(TANGOR_MODULES:.tg=.h): $(TANGOR_MODULES:.tg=.c)
	@test -f $[]@ || { rm -f $(@:.h=.c) && $(MAKE) $(@:.h=.c); }
-include $(TANGOR_MODULES:.tg=.tg.d)
clean-am: clean-tangor
clean-tangor:
	rm -f $(TANGOR_MODULES:.tg=.c) $(TANGOR_MODULES:.tg=.h) $(TANGOR_MODULES:.tg=.tg.d)
	rm -f $(TANGOR_MODULES:.tg=.tg.cflags) $(TANGOR_MODULES:.tg=.tg.libs)
.PHONY: clean-tangor
'
AC_SUBST([TANGOR_RULES])
m4_ifdef([_AM_SUBST_NOTMAKE], [_AM_SUBST_NOTMAKE([TANGOR_RULES])])
])
