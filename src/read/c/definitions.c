/* The macros that imports define. They hold for every header and for the emitted C, as -D would. */
#include "read/c/definitions.h"

#include "base/diag.h"

#include <string.h>

#define NAME_LETTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ_0123456789"

/* It goes into a #define line, so it holds nothing that could end that, or carry it on. */
static bool is_definition(const Ast *string)
{
    const char *text = string->bytes, *rest = text + strspn(text, NAME_LETTERS);
    if (rest == text || (*text >= '0' && *text <= '9'))
        return false;
    if (*rest == '=')
        rest += 1 + strspn(rest + 1, NAME_LETTERS " .,+-*()<>|&~");
    return rest == text + string->length;
}

static const CDefinition *find_definition(const Unit *unit, const char *name)
{
    FOR_EACH (const Source, source, unit->sources)
        FOR_EACH (const CDefinition, macro, source->c_definitions)
            if (strcmp(macro->name, name) == 0)
                return macro;
    return NULL;
}

void c_add_definition(Unit *unit, const Ast *string)
{
    if (string->kind != AST_STRING)
        return;
    if (!is_definition(string)) {
        diag_hint(unit,
                  diagnose(unit, E_INVALID_IMPORT, string->span, "this does not define a macro"),
                  "write a name, perhaps with '=' and a number or another name, as in "
                  "'define \"WIDTH=8\"'");
        return;
    }
    size_t length = strcspn(string->bytes, "=");
    const char *name = arena_text(&unit->arena, string->bytes, length);
    const char *value = length < string->length ? string->bytes + length + 1 : "1";
    const CDefinition *earlier = find_definition(unit, name);
    if (earlier && strcmp(earlier->value, value) != 0)
        diagnose(unit, E_DUPLICATE_DEFINITION, string->span,
                 "the program defines the macro '%s' as '%s' already", name, earlier->value);
    if (earlier)
        return;
    CDefinition *own = ARENA_NEW(&unit->arena, CDefinition);
    *own = (CDefinition){name, value};
    FOR_EACH (Source, file, unit->sources)
        if (file == source_at(unit, string->span.start))
            LIST_PUSH(&unit->arena, file->c_definitions, own);
}
