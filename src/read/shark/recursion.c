/* Finds the functions that call themselves, which sharkC64 does not allow. */
#include "read/shark/reader.h"

typedef LIST(const CallSite *) CallPath;

static void report_recursion(SharkReader *reader, const CallPath *path, const CallSite *last)
{
    Diagnostic *error =
        diagnose(reader->unit, E_RECURSION, last->span,
                 "a function cannot be recursive, but '%s' calls itself", last->callee->name->text);
    diag_hint(reader->unit, error, "all calls share one set of its variables; use a loop");
    for (uint32_t i = path->count; i-- > 0 && path->items[i]->callee != last->callee;)
        diag_note(reader->unit, error, path->items[i]->span, "through this call of '%s'",
                  path->items[i]->callee->name->text);
}

static void follow_calls(SharkReader *reader, Entity *function, CallPath *path)
{
    function->search = CALLS_OPEN;
    FOR_EACH (const CallSite, call, function->calls) {
        if (call->callee->search == CALLS_OPEN)
            report_recursion(reader, path, call);
        if (call->callee->search != CALLS_UNSEEN)
            continue;
        LIST_PUSH(&reader->unit->arena, *path, call);
        follow_calls(reader, call->callee, path);
        path->count--;
    }
    function->search = CALLS_FOLLOWED;
}

void shark_refuse_recursion(SharkReader *reader)
{
    CallPath path = {0};
    FOR_EACH (Entity, entity, reader->module->scope.entities)
        if (entity->search == CALLS_UNSEEN)
            follow_calls(reader, entity, &path);
}
