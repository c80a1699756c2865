/* Dependency files, as Make and Ninja read them. */
#include "cli/depfile.h"

#include <string.h>

/* Make would give a part of some names to the shell, or set a variable such as CC from them, and
   no escape prevents that. */
static bool is_only_a_name(const char *name)
{
    return !strpbrk(name, "\r\n;") && !strstr(name, "!=") && name[strcspn(name, "/=")] != '=';
}

static bool write_name(Buffer *out, const char *name)
{
    size_t backslashes = 0;
    for (const char *at = name; *at; at++) {
        if (strchr(" \t#:", *at)) {
            /* The backslashes just before an escape must be doubled. */
            for (size_t i = 0; i <= backslashes; i++)
                buffer_put_char(out, '\\');
        } else if (*at == '$') {
            buffer_put_char(out, '$');
        }
        buffer_put_char(out, *at);
        backslashes = *at == '\\' ? backslashes + 1 : 0;
    }
    return is_only_a_name(name);
}

bool depfile_write(Buffer *out, const char *target, const Words *sources)
{
    bool readable = write_name(out, target);
    buffer_put_char(out, ':');
    FOR_EACH (const char, source, *sources) {
        buffer_put(out, " \\\n  ");
        readable &= write_name(out, source);
    }
    buffer_put_char(out, '\n');

    /* An empty rule for each import lets Make go on after that file is deleted. */
    for (uint32_t i = 1; i < sources->count; i++) {
        write_name(out, sources->items[i]);
        buffer_put(out, ":\n");
    }
    return readable;
}
