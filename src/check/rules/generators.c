/* What can be said of generators only once no result is a guess. */
#include "check/rules/rules.h"

static void warn_of_unused(Program *program, const Node *node, bool is_used)
{
    if (!is_used && node->kind == NODE_CALL && node->function->is_generator) {
        Diagnostic *warning =
            diagnose(program->unit, W_UNUSED_GENERATOR, node->span,
                     "this call of '%s' runs nothing", node->function->name->text);
        diag_hint(program->unit, warning,
                  "it only makes a generator: walk that, as in 'for x in ... { yield(x) }'");
    }
    bool has_value = is_used && !type_is_unit(node->type);
    FOR_EACH (Node, operand, node->operands) {
        bool is_last = operand_at + 1 == node->operands.count;
        if (node->kind == NODE_BLOCK || node->kind == NODE_SEQUENCE)
            warn_of_unused(program, operand, has_value && is_last);
        else if (node->kind == NODE_IF || node->kind == NODE_MATCH)
            warn_of_unused(program, operand, has_value || operand_at == 0);
        else if (node->kind == NODE_CLAUSE)
            warn_of_unused(program, operand, is_used || !is_last);
        else if (node->kind == NODE_APPLY)
            warn_of_unused(program, operand, is_used || !is_last);
        else
            warn_of_unused(program, operand,
                           !is_last || (node->kind != NODE_GENERATOR && node->kind != NODE_FOR &&
                                        node->kind != NODE_FOR_EACH && node->kind != NODE_WHILE));
    }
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
