/* The language's own functions. Each takes one argument. */
#include "read/kalmar/reader.h"

#include <string.h>

typedef enum { TAKES_INTEGER, TAKES_COUNT, TAKES_FRAMES, TAKES_AMOUNT, TAKES_SCRIPT } Takes;
typedef enum { GIVES_NOTHING, GIVES_ANSWER, GIVES_ID, GIVES_REFERENCE, MAY_PAUSE, PAUSES } Gives;

typedef struct {
    const char *name;
    const char *function; /* of the runtime */
    Takes takes;
    Gives gives;
    const char *parameter;
} Builtin;

static const Builtin builtins[] = {
    {"wait", "_wait_frames", TAKES_FRAMES, MAY_PAUSE, "frames"},
    {"wait_sec", "_wait_seconds", TAKES_AMOUNT, MAY_PAUSE, "seconds"},
    {"alloc", "_alloc", TAKES_COUNT, GIVES_REFERENCE, "words"},
    {"exec", "_exec", TAKES_SCRIPT, GIVES_ID, "script"},
    {"exec_wait", "_exec_wait", TAKES_SCRIPT, PAUSES, "script"},
    {"kill", "_kill", TAKES_INTEGER, MAY_PAUSE, "id"},
    {"set_priority", "_set_priority", TAKES_INTEGER, GIVES_NOTHING, "priority"},
    {"set_timescale", "_set_timescale", TAKES_AMOUNT, GIVES_NOTHING, "timescale"},
    {"set_group", "_set_group", TAKES_INTEGER, GIVES_NOTHING, "group"},
    {"suspend_group", "_suspend_group", TAKES_INTEGER, MAY_PAUSE, "group"},
    {"suspend_all", "_suspend_group", TAKES_INTEGER, MAY_PAUSE, "group"},
    {"resume_group", "_resume_group", TAKES_INTEGER, GIVES_NOTHING, "group"},
    {"resume_all", "_resume_group", TAKES_INTEGER, GIVES_NOTHING, "group"},
    {"suspend_others", "_suspend_others", TAKES_INTEGER, GIVES_NOTHING, "group"},
    {"resume_others", "_resume_group", TAKES_INTEGER, GIVES_NOTHING, "group"},
    {"suspend_thread", "_suspend_thread", TAKES_INTEGER, MAY_PAUSE, "id"},
    {"suspend", "_suspend_thread", TAKES_INTEGER, MAY_PAUSE, "id"},
    {"resume_thread", "_resume_thread", TAKES_INTEGER, GIVES_NOTHING, "id"},
    {"resume", "_resume_thread", TAKES_INTEGER, GIVES_NOTHING, "id"},
    {"is_thread_running", "_is_running", TAKES_INTEGER, GIVES_ANSWER, "id"},
    {"does_exist", "_is_running", TAKES_INTEGER, GIVES_ANSWER, "id"},
};

static const Builtin *find_builtin(const char *name)
{
    for (size_t i = 0; i < COUNT_OF(builtins); i++)
        if (strcmp(builtins[i].name, name) == 0)
            return &builtins[i];
    return NULL;
}

const char *kalmar_builtin_heading(KalmarReader *reader, const char *name)
{
    static const char *const results[PAUSES + 1] = {
        [GIVES_ANSWER] = " -> 0 or 1", [GIVES_ID] = " -> id", [GIVES_REFERENCE] = " -> reference"};
    const Builtin *builtin = find_builtin(name);
    if (!builtin)
        return NULL;
    const char *result = results[builtin->gives];
    return arena_format(&reader->unit->arena, "%s(%s)%s", name, builtin->parameter,
                        result ? result : "");
}

static Ast *read_argument(KalmarReader *reader, const Builtin *builtin, const Syntax *node)
{
    const char *what = arena_format(&reader->unit->arena, "'%s'", builtin->name);
    if (builtin->takes == TAKES_SCRIPT)
        return kalmar_read_script_number(reader, node, what);
    Operand operand = kalmar_read_operand(reader, node);
    if (builtin->takes != TAKES_INTEGER && operand.bits < 0)
        diagnose(reader->unit, E_INVALID_ARGUMENT, operand.span, "%s cannot take a negative number",
                 what);
    if (builtin->takes == TAKES_FRAMES && operand.kind == OPERAND_REAL)
        diag_hint(reader->unit,
                  diagnose(reader->unit, E_TYPE_MISMATCH, operand.span,
                           "%s needs %s, but this is %s", what, "an integer", "a real"),
                  "it counts frames; 'wait_sec' counts seconds");
    if (builtin->takes == TAKES_FRAMES && operand.kind == OPERAND_INTEGER && operand.bits > 0)
        return kalmar_whole(reader, operand, what);
    if (builtin->takes == TAKES_FRAMES || builtin->takes == TAKES_AMOUNT)
        return kalmar_value(reader, kalmar_number(reader, operand, what));
    return kalmar_whole(reader, operand, what);
}

static Operand call_builtin(KalmarReader *reader, const Builtin *builtin, const Syntax *node,
                            bool is_used)
{
    Unit *unit = reader->unit;
    Ast *argument = read_argument(reader, builtin, syntax_field(node, FIELD_VALUE));
    /* A wait of a known length needs no test. */
    bool sleeps = builtin->takes == TAKES_FRAMES && argument->kind == AST_INTEGER;
    Ast *call =
        compose_call(unit, node->span, sleeps ? "_sleep" : builtin->function, argument, NULL);
    Gives gives = sleeps ? PAUSES : builtin->gives;
    if (is_used && (gives == GIVES_ANSWER || gives == GIVES_ID || gives == GIVES_REFERENCE))
        return kalmar_computed(gives == GIVES_REFERENCE ? OPERAND_REFERENCE : OPERAND_WHOLE, call);
    if (is_used)
        diagnose(unit, E_NOT_A_VALUE, node->span, "'%s' gives no value", builtin->name);
    if (gives != MAY_PAUSE)
        kalmar_emit(reader, call);
    if (gives == MAY_PAUSE || gives == PAUSES)
        kalmar_pause(reader, node->span, gives == MAY_PAUSE ? call : NULL);
    return (Operand){.span = node->span};
}

bool kalmar_is_predicate(KalmarReader *reader, const Syntax *node)
{
    const Builtin *builtin =
        node->kind == KIND_CALL ? find_builtin(kalmar_field_text(reader, node, FIELD_NAME)) : NULL;
    return builtin && builtin->gives == GIVES_ANSWER;
}

/* call = identifier '(' (expression ',')* expression? ')' */
Operand kalmar_read_call(KalmarReader *reader, const Syntax *node, bool is_used)
{
    Unit *unit = reader->unit;
    const Syntax *callee = syntax_field(node, FIELD_NAME);
    const char *name = kalmar_text(reader, callee);
    const Builtin *builtin = find_builtin(name);
    uint32_t count = syntax_count(node, FIELD_VALUE);
    if (builtin && count == 1)
        return call_builtin(reader, builtin, node, is_used);
    if (builtin)
        diag_hint(unit,
                  diagnose(unit, E_ARGUMENT_COUNT, node->span,
                           "'%s' takes 1 argument, but this gives %u", name, count),
                  "write '%s(%s)'", name, builtin->parameter);
    else if (kalmar_find_script(reader, callee))
        diag_hint(
            unit,
            diagnose(unit, E_NOT_CALLABLE, callee->span, "'%s' is a script, not a function", name),
            "run it with 'exec(%s)' or 'exec_wait(%s)'", name, name);
    else if (kalmar_bank(reader, callee))
        diag_hint(unit, diagnose(unit, E_NOT_CALLABLE, callee->span, "%s is not a function", name),
                  "an index goes in square brackets: '%s[0]'", name);
    else
        return kalmar_call_host(reader, node);
    return (Operand){.span = node->span};
}
