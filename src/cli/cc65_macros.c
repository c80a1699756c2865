#include "cli/cc65_macros.h"

#include "base/table.h"
#include "base/text.h"
#include "cli/file.h"

#include <stdlib.h>
#include <string.h>

#define NAME_LETTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_"
#define ANSWER "tg_macro_"

static const char *after_blanks(const char *text)
{
    return text + strspn(text, " \t");
}

/* definition = "#" "define" name ("(" parameters ")")? */
static bool read_definition(Arena *arena, const char *line, Cc65Macro *macro)
{
    line = after_blanks(line);
    if (*line != '#' || !text_starts_with(after_blanks(line + 1), "define"))
        return false;
    line = after_blanks(after_blanks(line + 1) + strlen("define"));
    macro->name = arena_text(arena, line, strspn(line, NAME_LETTERS));
    line += strlen(macro->name);
    size_t inside = *line == '(' ? 1 + strspn(line + 1, NAME_LETTERS ", \t") : 0;
    macro->parameters = arena_text(arena, line, inside + (inside && line[inside]));
    return *macro->name && (!inside || line[inside] == ')');
}

static void search(Cc65Macros *macros, const char *path, Table *seen)
{
    Buffer text = {0};
    file_read_path(path, &text);
    Cc65Macro macro = {.file = path, .line = 1};
    for (const char *line = text.bytes; line && *line; macro.line++) {
        if (read_definition(macros->arena, line, &macro) &&
            !table_find(seen, macro.name, strlen(macro.name))) {
            table_add(seen, macros->arena, macro.name, strlen(macro.name), seen);
            LIST_PUSH(macros->arena, macros->all, macro);
        }
        line += strcspn(line, "\n");
        line += *line != '\0';
    }
    buffer_release(&text);
}

/* The list's first line is a target, a colon, a tab and the files, with a backslash before any
   space in a name. */
Cc65Macros cc65_find_macros(Arena *arena, const char *list)
{
    Cc65Macros macros = {.arena = arena};
    Buffer rule = {0}, name = {0};
    file_read_path(list, &rule);
    const char *at = rule.length ? strstr(rule.bytes, ":\t") : NULL;
    for (at = at ? at + 2 : ""; *at && *at != '\n'; at += *at == ' ') {
        for (; *at && *at != ' ' && *at != '\n'; at++) {
            at += at[0] == '\\' && at[1] == ' ';
            buffer_put_char(&name, *at);
        }
        words_add(&macros.files, arena, buffer_finish(&name, arena));
    }
    buffer_release(&rule);
    Table seen = {0};
    FOR_EACH (const char, path, macros.files)
        search(&macros, path, &seen);
    return macros;
}

const char *cc65_questions(const Cc65Macros *macros, const char *text, bool has_calls)
{
    Buffer out = {0};
    buffer_put(&out, text);
    for (uint32_t i = 0; i < macros->all.count; i++) {
        const Cc65Macro *macro = &macros->all.items[i];
        if (has_calls || !*macro->parameters)
            buffer_format(&out, "#ifdef %s\n" ANSWER "%u %s%s\n#endif\n", macro->name, i,
                          macro->name, macro->parameters);
    }
    return buffer_finish(&out, macros->arena);
}

static void write_marker(Buffer *out, const char *path, unsigned line)
{
    buffer_format(out, "\n# %u \"", line);
    for (; *path; path++)
        buffer_format(out, "%s%c", strchr("\"\\", *path) ? "\\" : "", *path);
    buffer_put(out, "\"\n");
}

void cc65_write_definitions(const Cc65Macros *macros, const char *answers, Buffer *out)
{
    buffer_put(out, "\n#define __CC65__ 1\n");
    FOR_EACH (const char, path, macros->files)
        write_marker(out, path, 1);
    for (const char *at = answers; (at = strstr(at, "\n" ANSWER));) {
        char *body;
        unsigned long index = strtoul(at + strlen("\n" ANSWER), &body, 10);
        at = body + strcspn(body, "\n");
        if (index >= macros->all.count)
            continue;
        const Cc65Macro *macro = &macros->all.items[index];
        write_marker(out, macro->file, macro->line);
        buffer_format(out, "#define %s%s %.*s\n", macro->name, macro->parameters, (int)(at - body),
                      body);
    }
}
