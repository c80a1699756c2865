/* Collects diagnostics. Nothing here prints them. */
#include "base/diag.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

static const struct {
    const char *name;
    const char *summary;
    unsigned arity;
} codes[] = {
#define FIRST(first, ...) first
#define CODE(code, ...) {#code, FIRST(__VA_ARGS__, ), code##_ARITY},
#include "base/codes.def"
#undef CODE
};

static char as_shown(char letter)
{
    if (letter == '_')
        return '-';
    return (char)(letter >= 'A' && letter <= 'Z' ? letter + ('a' - 'A') : letter);
}

const char *diag_code_name(Arena *arena, DiagCode code)
{
    char *name = arena_format(arena, "%s", codes[code].name + strlen("E_"));
    for (char *c = name; *c; c++)
        *c = as_shown(*c);
    return name;
}

DiagCode diag_code_named(const char *name)
{
    for (DiagCode code = 0; code < CODE_COUNT; code++) {
        const char *own = codes[code].name + strlen("E_");
        for (size_t i = 0; as_shown(own[i]) == name[i]; i++)
            if (!name[i])
                return code;
    }
    return CODE_COUNT;
}

/* Failing a near spelling, the first code that holds the word. */
const char *diag_code_near(Arena *arena, const char *name)
{
    enum { SHORTEST_PART = 4 };
    char *wanted = arena_format(arena, "%s", name);
    for (char *c = wanted; *c; c++)
        *c = as_shown(*c);
    Suggestion suggestion = {.wanted = wanted};
    const char *holder = NULL;
    for (DiagCode code = 0; code < CODE_COUNT; code++) {
        const char *candidate = diag_code_name(arena, code);
        if (strcmp(candidate, wanted) == 0)
            return candidate;
        suggestion_offer(&suggestion, candidate);
        if (!holder && strlen(wanted) >= SHORTEST_PART && strstr(candidate, wanted))
            holder = candidate;
    }
    return suggestion.best ? suggestion.best : holder;
}

const char *diag_code_summary(DiagCode code)
{
    return codes[code].summary;
}

Severity diag_code_severity(DiagCode code)
{
    return codes[code].name[0] == 'E' ? SEVERITY_ERROR : SEVERITY_WARNING;
}

bool diag_code_is_advice(DiagCode code)
{
    return codes[code].name[0] == 'A';
}

bool diag_is_wanted(const Unit *unit, DiagCode code)
{
    const WarningSettings *warnings = &unit->settings.warnings;
    if (warnings->are_skipped)
        return false;
    if (warnings->choices[code] == WARNING_DEFAULT)
        return !diag_code_is_advice(code);
    return warnings->choices[code] == WARNING_ON;
}

void diag_allow(Unit *unit, const Source *source, DiagCode code, uint32_t first, uint32_t last)
{
    uint32_t key[] = {source->base, code, first}, end[] = {source->base, code, last};
    /* Runs of lines nest, so one whose ends are both allowed is so throughout. */
    if (table_find(&unit->allowed, key, sizeof key) && table_find(&unit->allowed, end, sizeof end))
        return;
    for (; key[2] <= last; key[2]++)
        if (!table_find(&unit->allowed, key, sizeof key))
            table_add(&unit->allowed, &unit->arena, key, sizeof key, unit);
}

static bool is_silenced(const Unit *unit, const Diagnostic *warning)
{
    if (!diag_is_wanted(unit, warning->code))
        return true;
    const Source *source = source_at(unit, warning->span.start);
    if (source && source->is_library && !unit->settings.warnings.cover_library)
        return true;
    if (!source || !unit->allowed.entries)
        return false;
    uint32_t key[] = {source->base, warning->code, source_locate(unit, warning->span.start).line};
    return table_find(&unit->allowed, key, sizeof key) != NULL;
}

/* Where each argument is a `%s`, as those that a code fixes must be. */
static void keep_arguments(Arena *arena, Diagnostic *diagnostic, const char *format,
                           va_list arguments)
{
    for (unsigned i = 0; i < codes[diagnostic->code].arity; i++) {
        format = strchr(format, '%');
        assert(format && format[1] == 's');
        format++;
        diagnostic->arguments[i] = arena_format(arena, "%s", va_arg(arguments, const char *));
    }
}

Diagnostic *diag_new(Unit *unit, DiagCode code, Span span, const char *format, va_list arguments)
{
    Diagnostic *diagnostic = ARENA_NEW(&unit->arena, Diagnostic);
    diagnostic->severity = diag_code_severity(code);
    diagnostic->code = code;
    diagnostic->span = span;
    va_list copy;
    va_copy(copy, arguments);
    keep_arguments(&unit->arena, diagnostic, format, copy);
    va_end(copy);
    diagnostic->message = arena_vformat(&unit->arena, format, arguments);
    diag_reword(unit, diagnostic, source_wording_at(unit, span.start));
    return diagnostic;
}

void diag_report(Unit *unit, Diagnostic *diagnostic)
{
    if (diagnostic->severity == SEVERITY_WARNING && is_silenced(unit, diagnostic))
        return;
    diagnostic->order = unit->diagnostics.count;
    unit->error_count += diagnostic->severity == SEVERITY_ERROR;
    LIST_PUSH(&unit->arena, unit->diagnostics, diagnostic);
}

void diag_withdraw(Unit *unit, uint32_t first, DiagnosticTest *test, const void *context)
{
    uint32_t count = unit->diagnostics.count;
    unit->diagnostics.count = first;
    for (uint32_t i = first; i < count; i++) {
        Diagnostic *diagnostic = unit->diagnostics.items[i];
        unit->error_count -= diagnostic->severity == SEVERITY_ERROR;
        if (!test(diagnostic, context))
            diag_report(unit, diagnostic);
    }
}

Diagnostic *diag_add(Unit *unit, DiagCode code, Span span, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    Diagnostic *diagnostic = diag_new(unit, code, span, format, arguments);
    va_end(arguments);
    diag_report(unit, diagnostic);
    return diagnostic;
}

static void add_hint(Unit *unit, Diagnostic *diagnostic, const char *hint)
{
    LIST_PUSH(&unit->arena, diagnostic->hints, hint);
}

void diag_hint(Unit *unit, Diagnostic *diagnostic, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    if (diagnostic && !diagnostic->wording)
        add_hint(unit, diagnostic, arena_vformat(&unit->arena, format, arguments));
    va_end(arguments);
}

void diag_common_hint(Unit *unit, Diagnostic *diagnostic, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    if (diagnostic)
        add_hint(unit, diagnostic, arena_vformat(&unit->arena, format, arguments));
    va_end(arguments);
}

void diag_note(Unit *unit, Diagnostic *diagnostic, Span span, const char *format, ...)
{
    if (!diagnostic)
        return;
    va_list arguments;
    va_start(arguments, format);
    Note note = {span, arena_vformat(&unit->arena, format, arguments)};
    va_end(arguments);
    if (diagnostic->rewording && diagnostic->rewording->note)
        note.message = diagnostic->rewording->note;
    LIST_PUSH(&unit->arena, diagnostic->notes, note);
}

/* Adds a fix of these edits, unless they are in the library, which the user cannot change. */
static void add_fix(Unit *unit, Diagnostic *diagnostic, const Edit *edits, size_t count)
{
    const Source *source = source_at(unit, edits->span.start);
    if (!source || source->is_library)
        return;
    Fix fix = {0};
    for (size_t i = 0; i < count; i++)
        LIST_PUSH(&unit->arena, fix, edits[i]);
    LIST_PUSH(&unit->arena, diagnostic->fixes, fix);
}

void diag_fix(Unit *unit, Diagnostic *diagnostic, Span span, const char *text)
{
    if (diagnostic && !diagnostic->wording && text)
        add_fix(unit, diagnostic, &(Edit){span, text}, 1);
}

void diag_fix_around(Unit *unit, Diagnostic *diagnostic, Span span, const char *before,
                     const char *after)
{
    Edit edits[] = {{{span.start, span.start}, before}, {{span.end, span.end}, after}};
    if (diagnostic && !diagnostic->wording)
        add_fix(unit, diagnostic, edits, *after ? 2 : 1);
}

void diag_suggest(Unit *unit, Diagnostic *diagnostic, Span span, const char *word)
{
    if (!diagnostic || !word)
        return;
    diag_common_hint(unit, diagnostic, "did you mean '%s'?", word);
    add_fix(unit, diagnostic, &(Edit){span, word}, 1);
}

void diag_reword(Unit *unit, Diagnostic *diagnostic, const Wording *wording)
{
    const char *const *arguments = diagnostic->arguments;
    const Rewording *own = wording ? wording_find(wording, diagnostic->code, arguments) : NULL;
    diagnostic->wording = wording;
    diagnostic->rewording = own;
    if (own && own->message)
        diagnostic->message = wording_fill(&unit->arena, own->message, arguments);
    if (own && own->hint)
        add_hint(unit, diagnostic, wording_fill(&unit->arena, own->hint, arguments));
    if (own && own->fix)
        add_fix(unit, diagnostic, &(Edit){diagnostic->span, own->fix}, 1);
}

bool diag_failed(const Unit *unit)
{
    return unit->error_count > 0;
}

bool diag_is_flooded(const Unit *unit)
{
    return unit->error_count >= DIAG_FLOOD;
}

static int compare_numbers(uint32_t a, uint32_t b)
{
    return (a > b) - (a < b);
}

/* 0 means that the two are about one mistake. */
static int compare_subjects(const Diagnostic *a, const Diagnostic *b)
{
    if (a->span.start != b->span.start)
        return compare_numbers(a->span.start, b->span.start);
    if (a->span.end != b->span.end)
        return compare_numbers(a->span.end, b->span.end);
    if (a->severity != b->severity)
        return compare_numbers(a->severity, b->severity);
    return a->severity == SEVERITY_WARNING ? compare_numbers(a->code, b->code) : 0;
}

static int compare_diagnostics(const void *left, const void *right)
{
    const Diagnostic *a = *(const Diagnostic *const *)left;
    const Diagnostic *b = *(const Diagnostic *const *)right;
    int by_subject = compare_subjects(a, b);
    return by_subject ? by_subject : compare_numbers(a->order, b->order);
}

DiagnosticList diag_sorted(const Unit *unit, Arena *arena)
{
    DiagnosticList all = {0}, distinct = {0};
    FOR_EACH (Diagnostic, diagnostic, unit->diagnostics)
        LIST_PUSH(arena, all, diagnostic);
    if (all.count > 1)
        qsort(all.items, all.count, sizeof(Diagnostic *), compare_diagnostics);
    FOR_EACH (Diagnostic, diagnostic, all) {
        bool repeats = distinct.count > 0 && diagnostic->span.start != 0 &&
                       compare_subjects(LIST_LAST(distinct), diagnostic) == 0;
        if (!repeats)
            LIST_PUSH(arena, distinct, diagnostic);
    }
    return distinct;
}
