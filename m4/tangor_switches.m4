# TANGOR_SWITCH(NAME, HELP)
# -------------------------
# Adds --enable-NAME, which is off unless given.
AC_DEFUN([TANGOR_SWITCH],
    [AC_ARG_ENABLE([$1], [AS_HELP_STRING([--enable-$1], [$2])], [], [AS_TR_SH([enable_$1])=no])])

# TANGOR_FLAGS(VARIABLE, FLAGS)
# -----------------------------
# Sets VARIABLE to those of FLAGS that the C compiler accepts.
AC_DEFUN([TANGOR_FLAGS], [
    tangor_saved_cflags=$CFLAGS
    for tangor_flag in $2; do
        AC_MSG_CHECKING([whether $CC accepts $tangor_flag])
        CFLAGS="$tangor_saved_cflags -Werror $tangor_flag"
        AC_COMPILE_IFELSE([AC_LANG_SOURCE([[int main(void) { return 0; }]])],
            [AC_MSG_RESULT([yes]); $1="$$1 $tangor_flag"],
            [AC_MSG_RESULT([no])])
    done
    CFLAGS=$tangor_saved_cflags
    AC_SUBST([$1])
])
