/* A resource's `drop`: calling it by hand, what it may not do, and the end of the program. */
#include "analysis/failures.h"
#include "lower/resources/tracker.h"

/* `r.drop()` is `{ var t = r }`. */
void drops_replace_calls(Program *program, Node *node)
{
    FOR_EACH (Node, operand, node->operands)
        drops_replace_calls(program, operand);
    if (node->kind != NODE_CALL || !node->function->is_drop)
        return;
    Node *value = OPERAND(node, 0), *block = block_new(program, node->span);
    if (value->type->kind == TYPE_POINTER)
        value = value->kind == NODE_ADDRESS ? OPERAND(value, 0) : node_dereference(program, value);
    sequence_hold(program, block, value)->variable->is_owner = true;
    *node = *sequence_add(program, block, node_unit(program, node->span));
}

static bool has_drop(const Type *type, const Function *drop)
{
    FOR_EACH (Function, held, type->drops)
        if (held == drop)
            return true;
    return false;
}

/* The variable may be half dropped by then. A number in it has nothing to lose. */
static void require_owners_spared(Program *program, const Function *drop)
{
    const Effects *effects = effects_of_drop(drop);
    for (uint32_t i = 0; i < effects->accesses.count; i++) {
        Access access = effects->accesses.items[i];
        const Path *path = access.path;
        if (access.kind != ACCESS_WRITE || path->is_target || !path->root ||
            !has_drop(path->root->type, drop) ||
            (!path->container &&
             (path->type->kind == TYPE_NUMBER || path->type->kind == TYPE_BOOL)))
            continue;
        Diagnostic *error =
            diagnose(program->unit, E_INVALID_DROP, drop->span,
                     "'drop' cannot change '%s', which may hold the %s that is being dropped",
                     path->root->name->text, drop->qualifier->text);
        diag_hint(program->unit, error, "keep what 'drop' changes in a variable of its own");
        return;
    }
}

void drops_check(Program *program, const Function *drop)
{
    require_owners_spared(program, drop);
    if (drop->failures.count > 0) {
        Diagnostic *error = diagnose(program->unit, E_INVALID_DROP, drop->span,
                                     "'drop' cannot fail, since nothing could catch the failure");
        failure_explain(program, error, drop, drop->failures.items[0]);
        diag_hint(program->unit, error, "catch it in 'drop': 'try { ... } catch { }'");
    }
    if (drop->parameters.items[0]->is_owner)
        diagnose(program->unit, E_INVALID_DROP, drop->span,
                 "'drop' cannot move 'self', which would then be dropped again");
}

/* Lists them in the order in which they get their values. An import runs where it stands. */
static void find_top_level_owners(Program *program, const Node *node, VariableList *owners)
{
    FOR_EACH (Node, operand, node->operands)
        find_top_level_owners(program, operand, owners);
    if (node->kind == NODE_CALL && node->function->kind == FUNCTION_TOP_LEVEL)
        find_top_level_owners(program, node->function->body, owners);
    else if (node->kind == NODE_LET && node->variable->is_top_level && node->variable->is_owner)
        LIST_PUSH(program->arena, *owners, node->variable);
}

/* The top-level variables that nothing declares, which hold what C may have kept. */
static void find_shelves(Program *program, const Node *node, VariableList *shelves)
{
    FOR_EACH (Node, operand, node->operands)
        find_shelves(program, operand, shelves);
    if (node->kind != NODE_VARIABLE || !node->type->holds_resource ||
        !node->variable->is_top_level || node->variable->owner)
        return;
    FOR_EACH (Variable, known, *shelves)
        if (known == node->variable)
            return;
    LIST_PUSH(program->arena, *shelves, node->variable);
}

void drops_add_finisher(Program *program)
{
    VariableList owners = {0};
    /* These go last. C may still call a program back once its `main` has ended. */
    FOR_EACH (Function, function, program->functions)
        if (function->body && program->unit->settings.library)
            find_shelves(program, function->body, &owners);
    find_top_level_owners(program, program->main->body, &owners);
    if (owners.count == 0)
        return;
    Span span = program->main->span;
    Node *body = block_new(program, span);
    for (uint32_t i = owners.count; i-- > 0;) {
        Variable *owner = owners.items[i];
        sequence_add(program, body,
                     node_assign(program, node_variable(program, owner, owner->span),
                                 node_new(program, NODE_ZERO, owner->type, owner->span),
                                 owner->span));
    }
    sequence_add(program, body, node_unit(program, span));
    program->finisher = function_new(program, unit_name(program->unit, "drop_resources"), span);
    program->finisher->result = program->types.nothing;
    program->finisher->body = node_unary(program, NODE_RETURN, program->types.never, span, body);
}
