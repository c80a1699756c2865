/* An entry is the state, the watched paths and an empty one, each with a NUL; and then the text. */
#include "cli/answers.h"

#include "cli/cache.h"
#include "cli/toolchain.h"
#include "system/files.h"

#include <string.h>

static Digest state_of(const Words *files)
{
    Buffer description = {0};
    buffer_put(&description, "");
    FOR_EACH (const char, path, *files)
        toolchain_describe_file(&description, path);
    Digest state = sha256(description.bytes, description.length);
    buffer_release(&description);
    return state;
}

bool answer_recall(Arena *arena, const Digest *question, Answer *answer)
{
    const char *entry = question ? cache_entry(arena, question) : NULL;
    Buffer stored = {0};
    answer->asked = system_now();
    if (!entry || !cache_read(entry, &stored))
        return false;
    const char *end = stored.bytes + stored.length, *at = stored.bytes + strlen(stored.bytes) + 1;
    Words watched = {0};
    for (; at < end && *at; at += strlen(at) + 1)
        words_add(&watched, arena, arena_text(arena, at, strlen(at)));
    Digest state = state_of(&watched);
    bool holds = at < end && strcmp(state.hex, stored.bytes) == 0;
    if (holds) {
        *answer = (Answer){.watched = watched, .state = state};
        buffer_add(&answer->text, at + 1, (size_t)(end - at - 1));
    }
    buffer_release(&stored);
    return holds;
}

static bool is_overtaken(const Answer *answer)
{
    const struct timespec *asked = &answer->asked;
    FOR_EACH (const char, path, answer->watched) {
        FileFacts facts;
        if (system_facts(path, &facts) &&
            (facts.changed.tv_sec > asked->tv_sec ||
             (facts.changed.tv_sec == asked->tv_sec && facts.changed.tv_nsec >= asked->tv_nsec)))
            return true;
    }
    return false;
}

bool answer_keep(Arena *arena, const Digest *question, Answer *answer)
{
    const char *entry = question ? cache_entry(arena, question) : NULL;
    if (!entry)
        return false;
    answer->state = state_of(&answer->watched);
    if (is_overtaken(answer))
        return false;
    Buffer stored = {0};
    buffer_add(&stored, answer->state.hex, DIGEST_LENGTH + 1);
    FOR_EACH (const char, path, answer->watched)
        buffer_add(&stored, path, strlen(path) + 1);
    buffer_add(&stored, "", 1);
    buffer_add(&stored, answer->text.length ? answer->text.bytes : "", answer->text.length);
    cache_store(arena, entry, &stored);
    buffer_release(&stored);
    return true;
}
