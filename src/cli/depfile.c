/* Dependency files. Their readers agree on few escapes, so a name that one would get wrong is
   refused. */
#include "cli/depfile.h"

#include "base/text.h"
#include "cli/report.h"
#include "system/files.h"

#include <ctype.h>
#include <string.h>

struct DepfileReader {
    const char *name;
    const char *title;
    const char *refused;
    const char *escaped; /* by a backslash */
    bool is_make;
};

/* To Make, these start a command, a variable's value and a list of another kind. */
#define MAKE_REFUSES ";=|"
/* Ninja ends a name at these, and keeps a backslash that stands before one. */
#define NINJA_REFUSES "\"&'*;<>?^`|"

static const DepfileReader readers[] = {
    {"make", "Make", MAKE_REFUSES, " #:", true},
    {"ninja", "Ninja", NINJA_REFUSES, " #:", false},
    {"cmake", "CMake", ";|", " #", false},
};

/* Make needs an escape for '%' that Ninja lacks. */
static const DepfileReader make_and_ninja = {NULL, "Make or Ninja", MAKE_REFUSES NINJA_REFUSES "%",
                                             " #:", true};

const DepfileReader *depfile_reader_named(const char *name)
{
    for (size_t i = 0; i < COUNT_OF(readers); i++)
        if (strcmp(readers[i].name, name) == 0)
            return &readers[i];
    return NULL;
}

/* Make keeps a wildcard as it is if nothing matches it. */
static bool matches_another_file(const char *name)
{
    return strpbrk(name, "*?[") && system_matches_another(name);
}

/* Make knows a home folder, an archive's member, a group of targets and wildcards. */
static const char *misread_by_make(const char *name)
{
    const char *start = name, *last = name + strlen(name) - 1;
    while (text_starts_with(start, "./"))
        start += 1 + strspn(start + 1, "/");
    if (*start == '~')
        return start;
    if (*last == '&' || (*last == ')' && strchr(name, '(')))
        return last;
    return matches_another_file(name) ? strpbrk(name, "*?[") : NULL;
}

/* The character that would be misread, or NULL. */
static const char *misread(const DepfileReader *reader, const char *name)
{
    for (const char *at = name; *at; at++) {
        bool is_false_escape =
            *at == '\\' && !system_is_separator(*at) && (!at[1] || strchr("#$%:", at[1]));
        bool is_false_end = !at[1] && (*at == ':' || *at == ' ');
        if (iscntrl((unsigned char)*at) || strchr(reader->refused, *at) || is_false_escape ||
            is_false_end)
            return at;
    }
    return reader->is_make ? misread_by_make(name) : NULL;
}

static bool check_name(const DepfileReader *reader, const char *name)
{
    const char *at = misread(reader, name);
    if (!at)
        return true;
    if (iscntrl((unsigned char)*at))
        report_error("a dependency file cannot hold a name with a line break, a tab or the like");
    else
        report_error("%s would misread the '%c' of \"%s\" in a dependency file", reader->title, *at,
                     name);
    for (size_t i = 0; !reader->name && i < COUNT_OF(readers); i++) {
        if (!misread(&readers[i], name)) {
            report_hint("if only %s reads it, add '--depfile-for %s'", readers[i].title,
                        readers[i].name);
            break;
        }
    }
    return false;
}

static void write_name(Buffer *out, const DepfileReader *reader, const char *name, bool is_target)
{
    size_t backslashes = 0;
    /* Every reader on Windows knows a drive's colon. */
    buffer_add(out, name, system_drive_length(name));
    for (const char *at = name + system_drive_length(name); *at; at++) {
        if (system_is_separator(*at)) {
            buffer_put_char(out, '/');
            backslashes = 0;
            continue;
        }
        bool makes_pattern = *at == '%' && is_target && reader->is_make;
        if (makes_pattern || strchr(reader->escaped, *at)) {
            /* The backslashes just before an escape must be doubled. */
            for (size_t i = 0; i <= backslashes; i++)
                buffer_put_char(out, '\\');
        } else if (*at == '$') {
            buffer_put_char(out, '$');
        }
        buffer_put_char(out, *at);
        backslashes = *at == '\\' ? backslashes + 1 : 0;
    }
}

static void write_target(Buffer *out, const DepfileReader *reader, const char *name)
{
    write_name(out, reader, name, true);
    buffer_put_char(out, ':');
}

bool depfile_write(Buffer *out, const DepfileReader *reader, const char *target,
                   const Words *sources)
{
    if (!reader)
        reader = &make_and_ninja;
    if (!check_name(reader, target))
        return false;
    write_target(out, reader, target);
    FOR_EACH (const char, source, *sources) {
        if (!check_name(reader, source))
            return false;
        buffer_put(out, " \\\n  ");
        write_name(out, reader, source, false);
    }
    buffer_put_char(out, '\n');

    /* An empty rule for each import lets Make go on after that file is deleted. */
    for (uint32_t i = 1; i < sources->count; i++) {
        write_target(out, reader, sources->items[i]);
        buffer_put_char(out, '\n');
    }
    return true;
}
