/* What can be said of generators only once no result is a guess. */
#include "check/rules/rules.h"

/* Whether anything wants the value of an operand, given whether anything wants the node's. */
static bool uses_operand(const Node *node, uint32_t position, bool is_used)
{
    bool is_last = position + 1 == node->operands.count;
    bool has_value = is_used && !type_is_unit(node->type);
    switch (node->kind) {
    case NODE_BLOCK:
    case NODE_SEQUENCE:
        return has_value && is_last;
    case NODE_IF:
    case NODE_MATCH:
        return has_value || position == 0;
    case NODE_TRY:
        return has_value;
    case NODE_CLAUSE:
    case NODE_CATCH:
    case NODE_APPLY:
        return is_used || !is_last;
    case NODE_GENERATOR:
    case NODE_FOR:
    case NODE_FOR_EACH:
    case NODE_WHILE:
        return !is_last;
    default:
        return true;
    }
}

static void warn_of_unused(Program *program, const Node *node, bool is_used)
{
    if (!is_used && node->kind == NODE_CALL && node->function->is_generator) {
        Diagnostic *warning =
            diagnose(program->unit, W_UNUSED_GENERATOR, node->span,
                     "this call of '%s' runs nothing", node->function->name->text);
        diag_hint(program->unit, warning, "it only makes a generator: walk that with 'for'");
    }
    FOR_EACH (Node, operand, node->operands)
        warn_of_unused(program, operand, uses_operand(node, operand_at, is_used));
}

void check_generators(Program *program)
{
    bool has_generators = false;
    FOR_EACH (Function, function, program->checked) {
        has_generators |= function->is_generator;
        if (!function->is_generator || function->result->kind != TYPE_NEVER)
            continue;
        Diagnostic *error =
            diagnose(program->unit, E_RESULT_NOT_INFERRED, function->span,
                     "the result type of '%s' cannot be inferred", function->name->text);
        diag_hint(program->unit, error, "write it after the parameters: '-> Generator<int>'");
    }
    FOR_EACH (Function, function, program->checked)
        if (has_generators && !function->is_library)
            warn_of_unused(program, function->body, function->kind != FUNCTION_TOP_LEVEL);
}
