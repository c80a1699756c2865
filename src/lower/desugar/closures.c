/* Leaves a function type or an interface only the cases that the program can come to make, so that
   code which is never run brings nothing into the C.
     before:  if s is Circle { area(s.Circle) } else if s is Square { area(s.Square) } else ...
     after:   if s is Square { area(s.Square) } else ... */
#include "analysis/reach.h"
#include "lower/passes.h"

/* The open type whose case the node names, or NULL. */
static const Type *open_type_of(const Node *node)
{
    if (node->kind != NODE_WRAP && node->kind != NODE_IS && node->kind != NODE_PAYLOAD)
        return NULL;
    const Type *type = node->kind == NODE_WRAP ? node->type : OPERAND(node, 0)->type;
    return type_is_open(type) ? type : NULL;
}

/* Tells whether a case that was taken to be unused is not. */
static bool find_uses(const Node *node)
{
    node = reach_live_branch(node);
    const Type *open = open_type_of(node);
    bool has_found = open && open->cases.items[node->index]->is_unused;
    if (has_found)
        open->cases.items[node->index]->is_unused = false;
    FOR_EACH (Node, operand, node->operands)
        has_found |= find_uses(operand);
    return has_found;
}

/* A path names cases by their numbers. */
static void forget_paths(Variable *variable)
{
    variable->path = variable->target_path = NULL;
    variable->targets.count = 0;
}

static Node *renumber(Node *node)
{
    node = reach_live_branch(node);
    const Type *open = open_type_of(node);
    if (open)
        node->index = open->cases.items[node->index]->number;
    if (node_has_variable(node) && node->variable)
        forget_paths(node->variable);
    FOR_EACH (Node, operand, node->operands)
        OPERAND(node, operand_at) = renumber(operand);
    return node;
}

static void number_used(Type *open)
{
    uint32_t count = 0;
    FOR_EACH (Case, option, open->cases)
        if (!option->is_unused)
            option->number = count++;
}

static void remove_unused(Type *open)
{
    uint32_t count = 0;
    FOR_EACH (Case, option, open->cases)
        if (!option->is_unused)
            open->cases.items[count++] = option;
    open->cases.count = count;
}

static void settle_uses(Program *program)
{
    for (bool has_found = true; has_found;) {
        has_found = false;
        FOR_EACH (Function, function, program->functions)
            has_found |= function->body && find_uses(function->body);
        if (has_found)
            reach_from_entries(program);
    }
}

void lower_closures(Program *program)
{
    TypeList open_types = {0};
    FOR_EACH (Type, type, program->types.all)
        if (type_is_open(type) && type->cases.count > 1)
            LIST_PUSH(program->arena, open_types, type);
    FOR_EACH (Type, open, open_types)
        FOR_EACH (Case, option, open->cases)
            option->is_unused = option_at > 0;
    reach_from_entries(program);
    if (open_types.count == 0)
        return;
    settle_uses(program);
    FOR_EACH (Type, open, open_types)
        number_used(open);
    FOR_EACH (Function, function, program->functions) {
        FOR_EACH (Variable, parameter, function->parameters)
            forget_paths(parameter);
        if (function->body)
            function->body = renumber(function->body);
    }
    FOR_EACH (Type, open, open_types)
        remove_unused(open);
}
