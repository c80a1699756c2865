#include "analysis/reach.h"
#include "base/diag.h"
#include "lower/passes.h"

bool function_may_fail(const Function *function)
{
    return function->effects.flags & (EFFECT_FAILS | EFFECT_RECURSES | EFFECT_ALLOCATES);
}

Node *statement_call(const Node *statement)
{
    if (statement->kind == NODE_CALL)
        return (Node *)statement;
    bool gives_value = statement->kind == NODE_INIT || statement->kind == NODE_ASSIGN ||
                       statement->kind == NODE_SET || statement->kind == NODE_RETURN;
    Node *value = gives_value && statement->operands.count ? LIST_LAST(statement->operands) : NULL;
    return value && value->kind == NODE_CALL ? value : NULL;
}

bool has_call(const Node *node)
{
    return node_holds(node, NODE_CALL);
}

void hold_in(Program *program, Node *sequence, Node **value)
{
    Variable *held = variable_new(program, NULL, (*value)->type, (*value)->span);
    held->is_constant = true;
    path_add_targets(program, *value, &held->targets);
    node_add(program, sequence, node_let(program, held, *value));
    *value = node_variable(program, held, (*value)->span);
}

Node *declaration_of(Program *program, Variable *variable)
{
    Node *declaration = node_new(program, NODE_DECLARE, program->types.nothing, variable->span);
    declaration->variable = variable;
    return declaration;
}

Node *statement_new(Program *program, NodeKind kind, Span span, Node *first, Node *second)
{
    Type *nothing = program->types.nothing;
    return second  ? node_binary(program, kind, nothing, span, first, second)
           : first ? node_unary(program, kind, nothing, span, first)
                   : node_new(program, kind, nothing, span);
}

/* Many modules only declare things, which leaves their top level with nothing to run. An imported
   one comes before its importer in the list. */
static void drop_idle_imports(Program *program)
{
    bool has_dropped = false;
    FOR_EACH (Function, function, program->functions) {
        if (function->kind != FUNCTION_TOP_LEVEL || !function->body)
            continue;
        NodeList *statements = &function->body->operands;
        uint32_t kept = 0;
        FOR_EACH (Node, statement, *statements)
            if (statement->kind != NODE_CALL || statement->function->kind != FUNCTION_TOP_LEVEL ||
                statement->function->body->operands.count > 0)
                statements->items[kept++] = statement;
        has_dropped |= kept < statements->count;
        statements->count = kept;
    }
    if (has_dropped)
        reach_calls(program);
}

bool lower_program(Program *program)
{
    reach_from_entries(program);
    if (lower_closures(program))
        reach_from_entries(program);
    FOR_EACH (Function, function, program->functions)
        if (function->holds & HOLDS_SUSPEND)
            lower_resumable(program, function);
    lower_layout(program);
    effects_analyse(program);
    FOR_EACH (Function, function, program->functions) {
        if (!function->body)
            continue;
        if (function->holds & HOLDS_AGGREGATE)
            lower_fusion(program, function->body);
        if (function->holds & HOLDS_UPDATE)
            lower_compound(program, function->body);
        if (function->holds & HOLDS_AGGREGATE)
            lower_interpolation(program, function->body);
        lower_order(program, function);
        lower_bounds(program, function);
        lower_depth(program, function);
    }
    lower_ownership(program);
    FOR_EACH (Function, function, program->functions) {
        if (!function->body)
            continue;
        if ((function->holds & HOLDS_LOOP) && !function->has_labels)
            lower_handles(program, function->body);
        lower_tidy(program, function);
        lower_tautologies(program, function->body);
        hints_survey(function);
    }
    drop_idle_imports(program);
    lower_hints(program);
    return lower_signatures(program);
}
