#include "base/wording.h"

#include "base/buffer.h"

#include <string.h>

static bool applies(const Rewording *rewording, const char *const *arguments)
{
    for (size_t i = 0; i < MOST_FIXED_ARGUMENTS; i++)
        if (rewording->arguments[i] && strcmp(rewording->arguments[i], arguments[i]) != 0)
            return false;
    return !rewording->when || rewording->when(arguments);
}

const Rewording *wording_find(const Wording *wording, DiagCode code, const char *const *arguments)
{
    for (size_t i = 0; i < wording->rewording_count; i++)
        if (wording->rewordings[i].code == code && applies(&wording->rewordings[i], arguments))
            return &wording->rewordings[i];
    return NULL;
}

/* The number in a `{1}` that starts the text, or 0. */
static unsigned placeholder_at(const char *text)
{
    bool is_one = text[0] == '{' && text[1] >= '1' && text[1] <= '9' && text[2] == '}';
    return is_one ? (unsigned)(text[1] - '0') : 0;
}

const char *wording_fill(Arena *arena, const char *form, const char *const *arguments)
{
    Buffer out = {0};
    while (*form) {
        if (placeholder_at(form)) {
            buffer_put(&out, arguments[placeholder_at(form) - 1]);
            form += strlen("{1}");
        } else {
            buffer_put_char(&out, *form++);
        }
    }
    return buffer_finish(&out, arena);
}
