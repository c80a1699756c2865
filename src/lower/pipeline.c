#include "lower/pipeline.h"

#include "ir/verify.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

const char *pass_name(Pass pass)
{
    static const char *const names[] = {
#define X(pass, name) name,
        PASSES(X)
#undef X
    };
    return names[pass];
}

Pass pass_named(const char *name)
{
    Pass pass = PASS_NONE;
    while (pass < PASS_COUNT && strcmp(pass_name(pass), name) != 0)
        pass++;
    return pass;
}

/* The pass after which a kind of node may not appear. */
static const Pass removers[NODE_KIND_COUNT] = {
    [NODE_INCOMPLETE] = PASS_INCOMPLETE,
    [NODE_APPLY] = PASS_SECTIONS,
    [NODE_ORDERED] = PASS_ARGUMENTS,
    [NODE_BARE_CASE] = PASS_CHAINS,
    [NODE_ISOLATED] = PASS_SECTIONS,
    [NODE_RECEIVER] = PASS_POINTERS,
    [NODE_INTERPOLATION] = PASS_INTERPOLATION,
    [NODE_OUTPUT] = PASS_INTERPOLATION,
    [NODE_SHOW] = PASS_INTERPOLATION,
    [NODE_ASSERT] = PASS_INTERPOLATION,
    [NODE_CONCATENATION] = PASS_COLLECTIONS,
    [NODE_GET] = PASS_OPTIONALS,
    [NODE_OR_ELSE] = PASS_OPTIONALS,
    [NODE_COALESCE] = PASS_OPTIONALS,
    [NODE_IF_PRESENT] = PASS_OPTIONALS,
    [NODE_MATCH] = PASS_MATCH,
    [NODE_CLAUSE] = PASS_MATCH,
    [NODE_GUARD] = PASS_MATCH,
    [NODE_ELEMENTS] = PASS_MATCH,
    [NODE_CASE] = PASS_MATCH,
    [NODE_TESTS] = PASS_MATCH,
    [NODE_DESTRUCTURE] = PASS_MATCH,
    [NODE_SUBSCRIPTS] = PASS_ASSIGNMENTS,
    [NODE_ASSIGN_PARTS] = PASS_ASSIGNMENTS,
    [NODE_UNWRAP] = PASS_LOOPS,
    [NODE_WHILE] = PASS_LOOPS,
    [NODE_FOR_EACH] = PASS_LOOPS,
    [NODE_MEMBERS] = PASS_LOOPS,
    [NODE_UNROLLED] = PASS_LOOPS,
    [NODE_TURN] = PASS_LOOPS,
    [NODE_WILDCARD] = PASS_LOOPS,
    [NODE_TARGET] = PASS_LOOPS,
    [NODE_PARTS] = PASS_LOOPS,
    [NODE_SUBJECT] = PASS_LOOPS,
    [NODE_CATCH] = PASS_CATCHES,
    [NODE_RAISE] = PASS_CATCHES,
    [NODE_GENERATOR] = PASS_GENERATORS,
    [NODE_YIELD] = PASS_GENERATORS,
    [NODE_SUSPEND] = PASS_RESUMABLE,
    [NODE_EITHER] = PASS_FUSION,
    [NODE_UPDATE] = PASS_COMPOUND,
    [NODE_JOIN] = PASS_JOINS,
    [NODE_PRINT] = PASS_JOINS,
    [NODE_ENTRY] = PASS_ORDER,
    [NODE_SEQUENCE] = PASS_ORDER,
    [NODE_LET] = PASS_ORDER,
    [NODE_ASSIGN] = PASS_OWNERSHIP,
    [NODE_TAKE] = PASS_OWNERSHIP,
    [NODE_MOVE] = PASS_OWNERSHIP,
    [NODE_EXPIRE] = PASS_OWNERSHIP,
    [NODE_TRY] = PASS_FAILURES,
    [NODE_UNWIND] = PASS_FAILURES,
};

void pass_verify(Program *program, const FunctionList *functions, Pass pass)
{
    if (!program->unit->settings.verifies)
        return;
    Form form = {.is_desugared = pass >= PASS_CONSTANTS,
                 .is_flat = pass >= PASS_ORDER,
                 .has_edges = pass >= PASS_FAILURES};
    for (size_t kind = 0; kind < NODE_KIND_COUNT; kind++)
        form.lacks[kind] = removers[kind] != PASS_NONE && removers[kind] <= pass;
    FOR_EACH (Function, function, *functions) {
        const char *fault = function->body ? verify_function(program, function, &form) : NULL;
        if (fault) {
            fprintf(stderr, "tangor: internal error: after the pass '%s', in '%s': %s\n",
                    pass_name(pass), function->name->text, fault);
            abort();
        }
    }
}
