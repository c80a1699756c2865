#include "base/wording.h"

#include "base/buffer.h"

#include <assert.h>
#include <string.h>

enum { MOST_GAPS = 4 };

typedef struct {
    const char *start;
    size_t length;
} Gap;

/* Tried last, in every language. */
static const Rewording spelling = {"did you mean '{}'?", NULL, NULL};

/* Each gap takes as little as it can. */
static bool fits(const char *pattern, const char *text, Gap *gaps, size_t room)
{
    const char *gap = strstr(pattern, "{}");
    if (!gap)
        return strcmp(pattern, text) == 0;
    size_t lead = (size_t)(gap - pattern);
    if (strncmp(pattern, text, lead) != 0)
        return false;
    assert(room > 0);
    for (*gaps = (Gap){text + lead, 0};; gaps->length++) {
        if (fits(gap + 2, gaps->start + gaps->length, gaps + 1, room - 1))
            return true;
        if (!gaps->start[gaps->length])
            return false;
    }
}

static const char *filled(Arena *arena, const char *form, const Gap *gaps)
{
    Buffer out = {0};
    for (; *form; form++) {
        if (form[0] == '{' && form[1] >= '1' && form[1] <= '0' + MOST_GAPS && form[2] == '}') {
            const Gap *gap = &gaps[form[1] - '1'];
            buffer_add(&out, gap->start, gap->length);
            form += 2;
        } else {
            buffer_put_char(&out, *form);
        }
    }
    return buffer_finish(&out, arena);
}

Reworded wording_apply(const Wording *wording, Arena *arena, const char *text)
{
    Gap gaps[MOST_GAPS] = {{0}};
    for (size_t i = 0; wording && i <= wording->phrase_count; i++) {
        const Rewording *phrase = i < wording->phrase_count ? &wording->phrases[i] : &spelling;
        if (fits(phrase->shared, text, gaps, MOST_GAPS))
            return (Reworded){phrase->own ? filled(arena, phrase->own, gaps) : text,
                              phrase->hint ? filled(arena, phrase->hint, gaps) : NULL, true};
    }
    return (Reworded){text, NULL, !wording};
}
