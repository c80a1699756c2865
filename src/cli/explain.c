/* The build embeds docs/errors.md and docs/warnings.md. An entry there runs from `### CODE` to the
   next heading, and its blocks are tagged with a language, `wrong` or `mended`, and any options. */
#include "cli/explain.h"

#include "base/text.h"
#include "cli/diagnostics.h"
#include "runtime/files.h"

#include <stdio.h>

#define FENCE "```"

static const char *kind_of(DiagCode code)
{
    if (diag_code_severity(code) == SEVERITY_ERROR)
        return "error";
    return diag_code_is_advice(code) ? "warning, off by default" : "warning";
}

static void list_codes(Arena *arena, Severity severity)
{
    puts(severity == SEVERITY_ERROR ? "Errors:" : "\nWarnings:");
    for (DiagCode code = 0; code < CODE_COUNT; code++) {
        if (diag_code_severity(code) != severity)
            continue;
        printf("  %-26s %s%s\n", diag_code_name(arena, code), diag_code_summary(code),
               diag_code_is_advice(code) ? " (off by default)" : "");
    }
}

/* From the line after its heading on; or "". */
static const char *find_entry(Arena *arena, const char *name)
{
    const char *heading = arena_format(arena, "\n### %s\n", name);
    for (size_t i = 0; i < manual_file_count; i++) {
        const char *found = strstr(manual_files[i].text, heading);
        if (found)
            return found + strlen(heading);
    }
    return "";
}

static void print_caption(Arena *arena, const char *tags)
{
    const char *language = arena_text(arena, tags, strcspn(tags, " "));
    const char *role = tags + strlen(language), *options = strstr(role, " --");
    printf("%s", text_starts_with(role, " wrong") ? "Wrong" : "Mended");
    if (strcmp(language, "tangor") != 0)
        printf(", with --lang %s", language);
    if (options)
        printf(", with%s", options);
    puts(":");
}

static void print_entry(Arena *arena, DiagCode code)
{
    const char *name = diag_code_name(arena, code), *at = find_entry(arena, name);
    printf("%s (%s): %s.\n", name, kind_of(code), diag_code_summary(code));
    bool is_in_block = false;
    while (*at && !text_starts_with(at, "\n#")) {
        const char *line = arena_text(arena, at, strcspn(at, "\n"));
        at += strlen(line) + (at[strlen(line)] == '\n');
        if (!text_starts_with(line, FENCE)) {
            printf("%s%s\n", is_in_block && *line ? "    " : "", line);
            continue;
        }
        is_in_block = !is_in_block;
        if (is_in_block)
            print_caption(arena, line + strlen(FENCE));
    }
}

/* A code may be pasted with its brackets. */
static const char *unbracketed(Arena *arena, const char *word)
{
    size_t length = strlen(word);
    bool has_brackets = length > 2 && word[0] == '[' && word[length - 1] == ']';
    return has_brackets ? arena_text(arena, word + 1, length - 2) : word;
}

bool explain_codes(const Words *names, Arena *arena)
{
    if (names->count == 0) {
        list_codes(arena, SEVERITY_ERROR);
        list_codes(arena, SEVERITY_WARNING);
    }
    FOR_EACH (const char, name, *names) {
        DiagCode code = diag_code_named(unbracketed(arena, name));
        if (code == CODE_COUNT) {
            diagnostics_report_unknown(unbracketed(arena, name));
            return false;
        }
        if (name_at > 0)
            puts("");
        print_entry(arena, code);
    }
    return true;
}
