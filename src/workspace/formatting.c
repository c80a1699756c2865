/* The formatter's result as edits. Only the lines that change are replaced, so that an editor keeps
   its cursor, marks and folds. */
#include "format/format.h"
#include "workspace/query.h"

#include <string.h>

/* How many lines of each text are searched for the place where they agree again. */
enum { FARTHEST_MATCH = 40 };

static size_t line_length(const char *line)
{
    size_t length = strcspn(line, "\n");
    return length + (line[length] == '\n');
}

static bool is_same_line(const char *one, const char *other)
{
    return *one && line_length(one) == line_length(other) &&
           memcmp(one, other, line_length(one)) == 0;
}

/* Moves both to the nearest line that they share, or else on by one line. */
static void skip_difference(const char **old, const char **new)
{
    unsigned best = 2 * FARTHEST_MATCH;
    const char *first_new = *new, *one = *old;
    *old += line_length(*old);
    *new += line_length(*new);
    for (unsigned i = 0; i < FARTHEST_MATCH && *one; i++, one += line_length(one)) {
        const char *other = first_new;
        for (unsigned k = 0; k < FARTHEST_MATCH && i + k < best; k++, other += line_length(other)) {
            if (is_same_line(one, other)) {
                best = i + k;
                *old = one;
                *new = other;
            }
        }
    }
}

static TextEdits differences(Unit *unit, const Source *source, const char *new)
{
    TextEdits edits = {0};
    const char *old = source->text;
    while (*old || *new) {
        const char *old_start = old, *new_start = new;
        while ((*old || *new) && !is_same_line(old, new))
            skip_difference(&old, &new);
        Span span = {source->base + (Position)(old_start - source->text),
                     source->base + (Position)(old - source->text)};
        if (old > old_start || new > new_start)
            LIST_PUSH(&unit->arena, edits,
                      ((TextEdit){range_of(unit, span),
                                  arena_text(&unit->arena, new_start, (size_t)(new - new_start))}));
        old += line_length(old);
        new += line_length(new);
    }
    return edits;
}

bool query_formatting(Project *project, const char *path, TextEdits *edits)
{
    if (project_language(project, path) != language_named("tangor") ||
        project_is_library_file(path))
        return false;
    Unit *unit = project_open(project, path);
    const Source *source = unit ? unit->sources.items[0] : NULL;
    Buffer text = {0};
    if (!source || strlen(source->text) < source->length || !format_source(unit, source, &text))
        return false;
    *edits = differences(unit, source, buffer_finish(&text, &unit->arena));
    return true;
}
