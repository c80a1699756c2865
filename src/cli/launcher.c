/* Tells where a launcher's words end and the C compiler's begin. Launchers are too many to list,
   so this goes by what each word names. */
#include "cli/launcher.h"

#include "cli/path.h"
#include "system/files.h"

#include <ctype.h>
#include <string.h>

bool launcher_is_assignment(const char *word)
{
    const char *end = word;
    while (isalnum((unsigned char)*end) || *end == '_')
        end++;
    return end > word && *end == '=';
}

/* The value of a compiler's option may look like a program, as in `-I test` and `-x c++`. */
static bool is_value(Arena *arena, const char *previous, const char *word)
{
    Words takers = {0};
    words_split(&takers, arena,
                "-B -I -L -l -o -arch -ccbin -idirafter -include -iquote -isysroot -isystem "
                "-target --sysroot --target -wrapper");
    return words_contain(&takers, previous) ||
           (strcmp(previous, "-x") == 0 && strcmp(word, "c++") == 0);
}

/* In rising order of how likely it is to be the compiler. */
typedef enum {
    ROLE_ARGUMENT,
    ROLE_PROGRAM,
    ROLE_ABSENT_COMPILER, /* which a launcher may find, on another PATH or machine */
    ROLE_COMPILER
} Role;

static Role role_at(Arena *arena, const Words *words, uint32_t at,
                    bool (*is_known)(Arena *, const char *))
{
    const char *word = words->items[at];
    if (word[0] == '-' || launcher_is_assignment(word) ||
        (at > 0 && is_value(arena, words->items[at - 1], word)))
        return ROLE_ARGUMENT;
    bool is_compiler = is_known(arena, path_base(word));
    if (path_of_program(arena, word))
        return is_compiler ? ROLE_COMPILER : ROLE_PROGRAM;
    return is_compiler && !system_exists(word) ? ROLE_ABSENT_COMPILER : ROLE_ARGUMENT;
}

uint32_t launcher_find_compiler(Arena *arena, const Words *words,
                                bool (*is_known)(Arena *, const char *))
{
    uint32_t found = 0;
    Role best = ROLE_PROGRAM;
    for (uint32_t at = 0; at < words->count; at++) {
        Role role = role_at(arena, words, at, is_known);
        if (role >= best) {
            best = role;
            found = at;
        } else if (best == ROLE_COMPILER) {
            break;
        }
    }
    /* An unknown compiler may take a subcommand, or be a script that follows its interpreter. */
    while (best == ROLE_PROGRAM && found + 1 < words->count && words->items[found + 1][0] != '-')
        found++;
    return found;
}
