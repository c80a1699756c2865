/* Keeps a host's macros away from the names in a library's header. */
#include "base/c_words.h"
#include "emit/conditions.h"
#include "emit/emitter.h"
#include "emit/piece_text.h"

#include <string.h>

typedef LIST(const char *) Names;

static bool has_prefix(const char *name, const char *prefix)
{
    size_t length = strlen(prefix);
    return strncmp(name, prefix, length) == 0 && name[length] == '_';
}

/* Whether the emitter chose the name, or a part of it. */
static bool is_ours(const Emitter *emitter, const char *name)
{
    const char *ending = strrchr(name, '_');
    return has_prefix(name, "tg") || has_prefix(name, emitter->program->prefix) ||
           c_is_reserved(name) || strcmp(name, "has_value") == 0 ||
           (ending && (strcmp(ending, "_") == 0 || strcmp(ending, "_len") == 0));
}

static Names exposed_names(Emitter *emitter, const char *text)
{
    Names names = {0};
    Table seen = {0};
    for (; *text; text = piece_text_skip(text)) {
        size_t length = piece_text_word(text);
        const char *name = arena_text(emitter->arena, text, length);
        if (!c_is_identifier(name) || is_ours(emitter, name) || table_find(&seen, name, length))
            continue;
        if (text[length] == '(' ? c_may_be_library_function(name) : c_may_be_system_macro(name)) {
            table_add(&seen, emitter->arena, name, length, (void *)name);
            LIST_PUSH(emitter->arena, names, name);
        }
    }
    return names;
}

/* Adds the lines for those compilers that can put a macro aside, and releases them. */
static void add_macro_pragmas(Emitter *emitter, Buffer *out, Buffer *lines)
{
    const char *text =
        text_of(emitter, "#if !defined(__CC65__) && !defined(__SDCC)\n%s#endif\n", lines->bytes);
    buffer_put(out, conditions_settle(emitter->unit, text));
    buffer_release(lines);
}

void write_shielded(Emitter *emitter, Buffer *out, const char *text)
{
    Names names = exposed_names(emitter, text);
    Buffer before = {0}, after = {0};
    if (names.count == 0) {
        buffer_put(out, text);
        return;
    }
    FOR_EACH (const char, name, names) {
        buffer_format(&before, "#pragma push_macro(\"%s\")\n#undef %s\n", name, name);
        buffer_format(&after, "#pragma pop_macro(\"%s\")\n", name);
    }
    buffer_put(out, "\n/* Any macros of these names are put aside until the end. */\n");
    add_macro_pragmas(emitter, out, &before);
    buffer_format(out, "%s\n", text);
    add_macro_pragmas(emitter, out, &after);
}
