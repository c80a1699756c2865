/* Chooses how to build a program that is to start soon. A short cut is taken only where the program
   will do what its full build would, and one that fails to build leads to the next. */
#include "cli/quick.h"

#include "base/text.h"
#include "cli/path.h"
#include "emit/items.h"
#include "emit/piece_text.h"

#include <string.h>

/* An optimiser works these out exactly for a constant, where the C library is often a digit off:
   glibc's cbrt(27) is not 3. */
static bool has_loose_reals(const char *text)
{
    static const char *const loose[] = {
        "acosf", "acosh", "asinf", "asinh",  "atan2f", "atanf", "atanh", "cbrt", "cosh", "erf",
        "erfc",  "expm1", "hypot", "lgamma", "log10",  "log1p", "sinh",  "tanf", "tanh", "tgamma"};
    for (size_t length; (text = items_next_word(text)); text += length) {
        length = piece_text_word(text);
        for (size_t i = 0; text[length] == '(' && i < COUNT_OF(loose); i++)
            if (text_starts_with(text, loose[i]) && strchr("f(", text[strlen(loose[i])]) &&
                length <= strlen(loose[i]) + 1)
                return true;
    }
    return false;
}

/* The user's flags are meant for their own compiler. So are C headers and libraries, which were
   read with its macros and follow its rules for laying out and passing structs. */
static bool suits_tcc(const Linkage *linkage)
{
    const Compiler *compiler = &linkage->compiler;
    return compiler->is_default && compiler->flags.count == 0 && compiler->extras.count == 0 &&
           !linkage->shapes_c;
}

Compilers quick_compilers(const Linkage *linkage, const Buffer *text)
{
    Compiler full = linkage->compiler, plain = full, tcc;
    Arena *arena = full.arena;
    Compilers compilers = {0};
    bool is_exact = !strstr(text->bytes, "#include <math.h>") || !has_loose_reals(text->bytes);
    bool has_full = path_of_program(arena, full.command.items[0]) != NULL;
    if ((is_exact || !has_full) && suits_tcc(linkage) && path_of_program(arena, "tcc")) {
        /* It only warns of a function that a header has not declared for it. */
        compiler_init(&tcc, arena, "tcc -Werror", NULL);
        tcc.include_folders = full.include_folders;
        LIST_PUSH(arena, compilers, tcc);
    }
    if (is_exact && has_full && compiler_skip_optimising(&plain))
        LIST_PUSH(arena, compilers, plain);
    LIST_PUSH(arena, compilers, full);
    return compilers;
}
