/* Collects diagnostics. Nothing here prints them. */
#include "base/diag.h"

#include <stdlib.h>
#include <string.h>

static const char *const code_names[] = {
#define CODE(code, ...) #code,
#include "base/codes.def"
#undef CODE
};

const char *diag_code_name(Arena *arena, DiagCode code)
{
    char *name = arena_format(arena, "%s", code_names[code] + strlen("E_"));
    for (char *c = name; *c; c++) {
        if (*c == '_')
            *c = '-';
        else if (*c >= 'A' && *c <= 'Z')
            *c += 'a' - 'A';
    }
    return name;
}

Diagnostic *diag_new(Unit *unit, DiagCode code, Span span, const char *format, va_list arguments)
{
    Diagnostic *diagnostic = ARENA_NEW(&unit->arena, Diagnostic);
    diagnostic->severity = code_names[code][0] == 'W' ? SEVERITY_WARNING : SEVERITY_ERROR;
    diagnostic->code = code;
    diagnostic->span = span;
    diagnostic->message = arena_vformat(&unit->arena, format, arguments);
    return diagnostic;
}

void diag_report(Unit *unit, Diagnostic *diagnostic)
{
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

Diagnostic *diag_create(Unit *unit, Span span, const char *format, va_list arguments)
{
    return diag_new(unit, E_UNCLASSIFIED, span, format, arguments);
}

Diagnostic *diag_error(Unit *unit, Span span, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    Diagnostic *diagnostic = diag_create(unit, span, format, arguments);
    va_end(arguments);
    diag_report(unit, diagnostic);
    return diagnostic;
}

void diag_hint(Unit *unit, Diagnostic *diagnostic, const char *format, ...)
{
    if (!diagnostic)
        return;
    va_list arguments;
    va_start(arguments, format);
    const char *hint = arena_vformat(&unit->arena, format, arguments);
    va_end(arguments);
    LIST_PUSH(&unit->arena, diagnostic->hints, hint);
}

void diag_note(Unit *unit, Diagnostic *diagnostic, Span span, const char *format, ...)
{
    if (!diagnostic)
        return;
    va_list arguments;
    va_start(arguments, format);
    Note note = {span, arena_vformat(&unit->arena, format, arguments)};
    va_end(arguments);
    LIST_PUSH(&unit->arena, diagnostic->notes, note);
}

/* The user cannot edit the library. */
static bool is_editable(const Unit *unit, Span span)
{
    const Source *source = source_at(unit, span.start);
    return source && !source->is_library;
}

void diag_fix(Unit *unit, Diagnostic *diagnostic, Span span, const char *text)
{
    if (!diagnostic || !text || !is_editable(unit, span))
        return;
    Fix fix = {0};
    LIST_PUSH(&unit->arena, fix, ((Edit){span, text}));
    LIST_PUSH(&unit->arena, diagnostic->fixes, fix);
}

void diag_fix_around(Unit *unit, Diagnostic *diagnostic, Span span, const char *before,
                     const char *after)
{
    if (!diagnostic || !is_editable(unit, span))
        return;
    diag_fix(unit, diagnostic, (Span){span.start, span.start}, before);
    LIST_PUSH(&unit->arena, LIST_LAST(diagnostic->fixes), ((Edit){{span.end, span.end}, after}));
}

void diag_suggest(Unit *unit, Diagnostic *diagnostic, Span span, const char *word)
{
    if (!word)
        return;
    diag_hint(unit, diagnostic, "did you mean '%s'?", word);
    diag_fix(unit, diagnostic, span, word);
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
