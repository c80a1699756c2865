# TANGOR_TREE_SITTER(ABI)
# -----------------------
# Finds a tree-sitter runtime that loads parsers generated for ABI, and sets TREE_SITTER_CFLAGS and
# TREE_SITTER_LIBS. The header is asked, because some distributions' tree-sitter.pc has the wrong
# version number.
AC_DEFUN([TANGOR_TREE_SITTER], [
    PKG_CHECK_MODULES([TREE_SITTER], [tree-sitter], [], [TREE_SITTER_LIBS=-ltree-sitter])
    tangor_saved_cppflags=$CPPFLAGS
    tangor_saved_libs=$LIBS
    CPPFLAGS="$CPPFLAGS $TREE_SITTER_CFLAGS"
    LIBS="$TREE_SITTER_LIBS $LIBS"
    AC_MSG_CHECKING([whether the tree-sitter runtime loads parsers of ABI $1])
    AC_LINK_IFELSE([AC_LANG_PROGRAM([[
#include <tree_sitter/api.h>
#if TREE_SITTER_LANGUAGE_VERSION < $1 || TREE_SITTER_MIN_COMPATIBLE_LANGUAGE_VERSION > $1
#error the runtime has another ABI
#endif
]], [[ts_parser_delete(ts_parser_new());]])],
        [AC_MSG_RESULT([yes])],
        [AC_MSG_RESULT([no])
         AC_MSG_ERROR([tree-sitter 0.20.7 or later is missing (Debian: libtree-sitter-dev)])])
    CPPFLAGS=$tangor_saved_cppflags
    LIBS=$tangor_saved_libs
])
