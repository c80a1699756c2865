#include "check/infer/attributes.h"
#include <assert.h>
#include <string.h>

static const char *const role_words[] = {"",
#define X(role, word) "@role " word,
                                         ROLES(X)
#undef X
};

static void read_attribute(Function *function, const char *line, size_t length)
{
    for (size_t i = 0; i < COUNT_OF(role_words); i++) {
        if (strlen(role_words[i]) == length && memcmp(line, role_words[i], length) == 0) {
            function->role = (Role)i;
            return;
        }
    }
    assert(!"an unknown attribute");
}

void read_attributes(Unit *unit, Function *function)
{
    const char *comment = function->comment, *line = comment;
    while (line && *line != '@') {
        const char *end = strchr(line, '\n');
        line = end ? end + 1 : NULL;
    }
    if (!line)
        return;
    function->comment =
        line > comment ? arena_text(&unit->arena, comment, (size_t)(line - comment) - 1) : NULL;
    for (size_t length; *line; line += length + (line[length] != '\0')) {
        length = strcspn(line, "\n");
        read_attribute(function, line, length);
    }
}
