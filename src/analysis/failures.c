#include "analysis/failures.h"

#include "analysis/reach.h"
#include "ir/glue.h"

enum { MOST_CALL_NOTES = 4 };

const Failure *failures_find(const FailureList *failures, const Type *type)
{
    FOR_EACH (Failure, failure, *failures)
        if (failure->type == type)
            return failure;
    return NULL;
}

const Node *catch_conversion(const Node *clause, const Type *type)
{
    for (uint32_t i = 1; i < clause->operands.count; i++)
        if (OPERAND(OPERAND(clause, i), 0)->type == type)
            return OPERAND(clause, i);
    return NULL;
}

bool catch_fits(const Node *clause, const Type *type)
{
    return clause->index != CATCH_TYPE || clause->variable->type == type ||
           catch_conversion(clause, type);
}

static void keep(Program *program, FailureList *failures, Failure failure)
{
    Failure *kept = ARENA_NEW(program->arena, Failure);
    *kept = failure;
    LIST_PUSH(program->arena, *failures, kept);
}

/* Until the next search of types, `is_marked` then tells which of them the list has. */
static void mark_types(Program *program, const FailureList *failures)
{
    program->types.mark++;
    FOR_EACH (Failure, failure, *failures)
        failure->type->mark = program->types.mark;
}

static bool is_marked(const Program *program, const Failure *failure)
{
    return failure->type->mark == program->types.mark;
}

static void add_call(Program *program, FailureList *failures, const Function *callee, Span span)
{
    if (callee->failures.count == 0)
        return;
    mark_types(program, failures);
    FOR_EACH (Failure, failure, callee->failures)
        if (!is_marked(program, failure))
            keep(program, failures, (Failure){failure->type, failure->text, span, callee});
}

/* The position of the first clause that fits, or 0. */
static uint32_t clause_for(const Node *try, const Type *type)
{
    for (uint32_t i = 1; i < try->operands.count; i++)
        if (catch_fits(OPERAND(try, i), type))
            return i;
    return 0;
}

/* A clause that nothing reaches adds nothing. */
static void add_try(Program *program, FailureList *failures, const Node *try)
{
    FailureList inner = {0};
    bool *is_reached = ARENA_ARRAY(program->arena, bool, try->operands.count);
    failures_add(program, &inner, OPERAND(try, 0));
    mark_types(program, failures);
    FOR_EACH (Failure, failure, inner) {
        uint32_t clause = clause_for(try, failure->type);
        is_reached[clause] = true;
        if (clause == 0 && !is_marked(program, failure))
            LIST_PUSH(program->arena, *failures, failure);
    }
    for (uint32_t i = 1; i < try->operands.count; i++)
        if (is_reached[i])
            failures_add(program, failures, OPERAND(try, i));
}

static bool calls_function(const Node *node)
{
    return (node->kind == NODE_CALL || node->kind == NODE_ENTRY || node->kind == NODE_FOR_EACH ||
            node->kind == NODE_SHOW) &&
           node->function;
}

void failures_add(Program *program, FailureList *failures, const Node *node)
{
    if (node->kind == NODE_GENERATOR && node->type->next)
        failures = &node->type->next->failures;
    if (node->kind == NODE_TRY) {
        add_try(program, failures, node);
        return;
    }
    FOR_EACH (Node, operand, node->operands)
        failures_add(program, failures, operand);
    if (node->kind == NODE_RAISE && !failures_find(failures, OPERAND(node, 0)->type))
        keep(program, failures,
             (Failure){OPERAND(node, 0)->type, node->function, node->span, NULL});
    else if (calls_function(node))
        add_call(program, failures, node->function, node->span);
}

/* An export's failure goes to the host, and a callback's comes out of a call that is given one. */
static bool infer(Program *program, Function *function, void *unused)
{
    (void)unused;
    uint32_t count = function->failures.count;
    if (function->body)
        failures_add(program, &function->failures, function->body);
    else if (function->glue && function->glue->gives_callback)
        FOR_EACH (Callback, callback, program->callbacks)
            add_call(program, &function->failures, callback->entry, callback->entry->span);
    return function->failures.count != count;
}

void failures_infer(Program *program)
{
    FOR_EACH (Function, function, program->functions)
        function->failures.count = 0;
    reach_settle(program, infer, NULL);
}

static uint32_t infer_each(Program *program, const FunctionList *functions)
{
    uint32_t total = 0;
    for (uint32_t i = functions->count; i-- > 0;) {
        infer(program, functions->items[i], NULL);
        total += functions->items[i]->failures.count;
    }
    return total;
}

static void list_callback_takers(Program *program, FunctionList *takers, const Node *node)
{
    FOR_EACH (Node, operand, node->operands)
        list_callback_takers(program, takers, operand);
    if (calls_function(node) && node->function->glue && node->function->glue->gives_callback)
        LIST_PUSH(program->arena, *takers, node->function);
}

void failures_infer_typed(Program *program, const FunctionList *others)
{
    FunctionList takers = {0};
    FOR_EACH (Function, function, program->checked)
        if (program->callbacks.count > 0)
            list_callback_takers(program, &takers, function->body);
    for (uint32_t known = UINT32_MAX, total = 0; total != known;) {
        known = total;
        total = infer_each(program, &takers) + infer_each(program, &program->checked) +
                infer_each(program, others);
        FOR_EACH (Type, type, program->types.all)
            total += type->next ? type->next->failures.count : 0;
    }
}

/* A failure was found in the callee before it was in the caller, so the way down has no cycle. */
void failure_explain(Program *program, Diagnostic *error, const Function *function,
                     const Failure *failure)
{
    const char *type = type_name(&program->types, failure->type);
    for (unsigned notes = 0; failure->callee;) {
        const Function *callee = failure->callee;
        if (!function->is_library && notes++ < MOST_CALL_NOTES)
            diag_note(program->unit, error, failure->span, "this can fail with %s", type);
        function = callee;
        failure = failures_find(&callee->failures, failure->type);
    }
    if (!function->is_library)
        diag_note(program->unit, error, failure->span, "it fails with %s here", type);
}
