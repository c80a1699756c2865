#include "ir/failure.h"

/* As to failure, a program and a library differ here alone: a library outlives its run-time errors.
 */
bool errors_unwind(const Program *program, unsigned effects)
{
    unsigned errors = EFFECT_FAILS | EFFECT_RECURSES | EFFECT_ALLOCATES;
    return program->unit->settings.library && (effects & errors);
}

bool can_unwind(const Program *program, unsigned effects)
{
    return (effects & EFFECT_RAISES) || errors_unwind(program, effects);
}

unsigned statement_error(const Node *statement)
{
    switch (statement->kind) {
    case NODE_CHECK:
    case NODE_CHECK_INDEX:
    case NODE_CHECK_SLICE:
    case NODE_STEP:
    case NODE_PANIC:
        return EFFECT_FAILS;
    case NODE_DEEPEN:
        return EFFECT_RECURSES;
    case NODE_RESERVE:
    case NODE_COPY:
        return EFFECT_ALLOCATES;
    case NODE_SET_CASE:
        return OPERAND(statement, 0)->type->cases.items[statement->index]->boxed ? EFFECT_ALLOCATES
                                                                                 : 0;
    default:
        return 0;
    }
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

bool statement_raises(const Node *statement)
{
    const Node *call = statement_call(statement);
    return call ? call->function->effects.flags & EFFECT_RAISES : statement->kind == NODE_UNWIND;
}

bool statement_always_fails(const Node *statement)
{
    if (statement->kind != NODE_CALL)
        return statement->kind == NODE_PANIC;
    return statement->function->result->kind == TYPE_NEVER && statement_raises(statement);
}

bool statement_can_fail(const Program *program, const Node *statement)
{
    const Node *call = statement_call(statement);
    return call ? call->function->can_fail : can_unwind(program, statement_error(statement));
}

bool statement_jumps(const Node *statement)
{
    switch (statement->kind) {
    case NODE_BLOCK:
        return statement->operands.count > 0 && statement_jumps(LIST_LAST(statement->operands));
    case NODE_IF:
        return statement_jumps(OPERAND(statement, 1)) && statement_jumps(OPERAND(statement, 2));
    case NODE_RETURN:
    case NODE_BREAK:
    case NODE_CONTINUE:
    case NODE_GOTO:
    case NODE_FAIL:
        return true;
    default:
        return statement->kind == NODE_UNREACHABLE && !(statement->flags & NODE_KNOWN_TO_C);
    }
}
