/* Holds a library's plain exports to having no state. A library of nothing else gets none, and if
   its calls need no variables of the runtime either, it is lowered as a program without a `main`.
 */
#include "base/diag.h"
#include "lower/passes.h"

static void report_variable(Program *program, const Function *entry, const Node *use)
{
    const Variable *variable = use->variable;
    Diagnostic *error = diagnose(program->unit, E_MISPLACED, use->span,
                                 "the plain export '%s' has no state, so it cannot use '%s'",
                                 entry->c_name, variable->name->text);
    diag_note(program->unit, error, entry->span, "the export is here");
    diag_hint(
        program->unit, error, "%s",
        variable->is_constant
            ? "a constant needs no state only if its value is written out, with no call or map"
            : "take a pointer to it as a parameter, or use 'export fun', which has a state");
}

static void refuse_variables(Program *program, const Function *entry, const Node *node)
{
    const Variable *variable = node->kind == NODE_VARIABLE ? node->variable : NULL;
    if (variable && variable->is_global && variable->owner && !variable->rom)
        report_variable(program, entry, node);
    FOR_EACH (Node, operand, node->operands)
        refuse_variables(program, entry, operand);
}

static void check_reach(Program *program, const Function *entry, Function *function)
{
    if (function->visit == program->visit || !function->body)
        return;
    function->visit = program->visit;
    refuse_variables(program, entry, function->body);
    FOR_EACH (Function, callee, function->callees)
        check_reach(program, entry, callee);
}

static bool does_nothing(const Node *node)
{
    FOR_EACH (Node, operand, node->operands)
        if (!does_nothing(operand))
            return false;
    if (node->kind == NODE_CALL)
        return node->function->kind == FUNCTION_TOP_LEVEL && does_nothing(node->function->body);
    return node->kind == NODE_BLOCK || node->kind == NODE_SEQUENCE || node->kind == NODE_RETURN ||
           node_is_constant(node);
}

static bool needs_runtime_state(const Program *program)
{
    FOR_EACH (Function, function, program->functions)
        if (function->is_recursive)
            return true;
    return program->globals.count > 0;
}

void lower_plain_exports(Program *program)
{
    Settings *settings = &program->unit->settings;
    uint32_t count = 0;
    program->visit++;
    FOR_EACH (Function, entry, program->exports) {
        count += entry->c_name != NULL;
        if (entry->c_name && settings->library)
            check_reach(program, entry, entry);
    }
    if (count == 0)
        return;
    settings->stateless =
        settings->library && count == program->exports.count && does_nothing(program->main->body);
    settings->library &= !settings->stateless || needs_runtime_state(program);
    settings->reentered = !settings->library;
}
