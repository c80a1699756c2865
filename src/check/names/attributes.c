/* What the library declares about a function, in the last lines of the comment above it. Each
   starts with `@`; runtime/README.md lists them. */
#include "check/names/resolver.h"

#include <assert.h>
#include <string.h>

static const char *const role_words[] = {"",
#define X(role, word) "@role " word,
                                         ROLES(X)
#undef X
};

static bool line_is(const char *line, size_t length, const char *text)
{
    return strlen(text) == length && memcmp(line, text, length) == 0;
}

static void read_attribute(Unit *unit, Definition *function, const char *line, size_t length)
{
    static const char notation[] = "@notation ";
    size_t word = sizeof notation - 1;
    if (strncmp(line, notation, word) == 0) {
        function->notation = arena_text(&unit->arena, line + word, length - word);
        return;
    }
    if (line_is(line, length, "@unchecked")) {
        function->is_unchecked = true;
        return;
    }
    for (size_t i = 0; i < COUNT_OF(role_words); i++)
        if (line_is(line, length, role_words[i]))
            function->role = (Role)i;
    assert(function->role != ROLE_NONE);
}

void read_attributes(Unit *unit, Definition *function)
{
    const char *comment = function->ast->declaration.comment, *line = comment;
    while (line && *line != '@') {
        const char *end = strchr(line, '\n');
        line = end ? end + 1 : NULL;
    }
    if (!line)
        return;
    function->ast->declaration.comment =
        line > comment ? arena_text(&unit->arena, comment, (size_t)(line - comment) - 1) : NULL;
    for (size_t length; *line; line += length + (line[length] != '\0')) {
        length = strcspn(line, "\n");
        read_attribute(unit, function, line, length);
    }
}
