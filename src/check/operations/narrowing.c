#include "check/operations/narrowing.h"

#include "check/infer/instances.h"

/* Each subset of the tested operands may be tried, so the later ones of a long call go together. */
enum { MOST_CHOICES = 6 };

static bool is_optional(const Node *value)
{
    return value->type->kind == TYPE_OPTIONAL && value->type->element->kind != TYPE_UNKNOWN;
}

static bool can_narrow_branch(const Node *branch)
{
    return type_is_bottom(branch->type) || (branch->kind == NODE_WRAP && is_optional(branch)) ||
           can_narrow(branch);
}

bool can_narrow(const Node *value)
{
    if (!is_optional(value))
        return false;
    for (uint32_t i = 0; i < node_branch_count(value); i++)
        if (!can_narrow_branch(*node_branch(value, i)))
            return false;
    const Node *root = node_root(value);
    return node_branch_count(value) > 0 ||
           (root && root->variable->is_tested && node_same(value, value));
}

static Node *open_value(Context *context, Node *value)
{
    if (type_is_bottom(value->type))
        return value;
    if (value->kind == NODE_WRAP)
        return OPERAND(value, 0);
    if (node_branch_count(value) == 0)
        return node_narrowed(context->program, value);
    for (uint32_t i = 0; i < node_branch_count(value); i++)
        *node_branch(value, i) = open_value(context, *node_branch(value, i));
    value->type = value->type->element;
    return value;
}

Node *narrow(Context *context, Node *value)
{
    return can_narrow(value) ? open_value(context, value) : value;
}

/* As an operand, `[x]` or `(x, 1)` may also be wanted with its tested parts opened. */
static bool has_tested_parts(const Node *value)
{
    bool is_list = value->kind == NODE_ARRAY && value->type->kind == TYPE_ARRAY &&
                   !(value->flags & NODE_REPEATED);
    bool any = false, all = true;
    if (is_list || (value->kind == NODE_MAKE && value->type->kind == TYPE_TUPLE)) {
        FOR_EACH (Node, part, value->operands) {
            any |= can_narrow(part) || has_tested_parts(part);
            all &= can_narrow_branch(part);
        }
    }
    return any && (!is_list || (all && value->type->element->kind == TYPE_OPTIONAL));
}

static bool has_choice(const Node *operand)
{
    return can_narrow(operand) || has_tested_parts(operand);
}

static Node *open_operand(Context *context, Node *value)
{
    if (!has_tested_parts(value))
        return narrow(context, value);
    TypeList types = {0};
    FOR_EACH (Node, part, value->operands) {
        part = value->kind == NODE_ARRAY ? open_value(context, part) : open_operand(context, part);
        OPERAND(value, part_at) = part;
        LIST_PUSH(context->program->arena, types, part->type);
    }
    value->type = value->kind == NODE_ARRAY
                      ? type_array(context->types, value->type->element->element)
                      : type_tuple(context->types, types.items, types.count);
    return value;
}

/* A function without written types refuses an optional only in its body, or further down. */
static bool is_faulty(Checker *checker, Function *function, Table *seen)
{
    uintptr_t key = (uintptr_t)function;
    if (!function->is_specialised || table_find(seen, &key, sizeof key))
        return false;
    table_add(seen, checker->program->arena, &key, sizeof key, function);
    instance_check(checker, function);
    if (function->instance->state == CHECKING)
        return false;
    FOR_EACH (Function, callee, function->instance->uses)
        if (is_faulty(checker, callee, seen))
            return true;
    return function->instance->errors.count > 0;
}

/* Tries the operation on copies, and takes back its errors and the functions that it used. */
static bool succeeds(Context *context, Operation *operation, NodeList copies, const void *data)
{
    Instance *instance = context->function->instance;
    uint32_t errors = instance->errors.count, uses = instance->uses.count;
    uint32_t clues = instance->clues.count;
    bool fails = operation(context, copies, data)->type->kind == TYPE_ERROR ||
                 instance->errors.count > errors;
    Table seen = {0};
    for (uint32_t i = uses; !fails && i < instance->uses.count; i++)
        fails = is_faulty(context->checker, instance->uses.items[i], &seen);
    instance->errors.count = errors;
    instance->uses.count = uses;
    instance->clues.count = clues;
    return !fails;
}

static void narrow_chosen(Context *context, NodeList operands, uint32_t chosen)
{
    uint32_t bit = 0;
    FOR_EACH (Node, operand, operands) {
        if (!has_choice(operand))
            continue;
        if (chosen >> bit & 1)
            operands.items[operand_at] = open_operand(context, operand);
        bit += bit + 1 < MOST_CHOICES;
    }
}

/* A subset counts less than any that holds it, so the first to succeed has nothing to spare. */
bool narrow_operands(Context *context, Operation *operation, NodeList operands, const void *data)
{
    uint32_t choices = 0;
    FOR_EACH (Node, operand, operands)
        choices += choices < MOST_CHOICES && has_choice(operand);
    for (uint32_t chosen = 0; choices > 0 && chosen < 1U << choices; chosen++) {
        NodeList copies = {0};
        FOR_EACH (Node, operand, operands)
            LIST_PUSH(context->program->arena, copies, node_clone(context->program, operand));
        narrow_chosen(context, copies, chosen);
        if (succeeds(context, operation, copies, data)) {
            narrow_chosen(context, operands, chosen);
            return true;
        }
    }
    return choices == 0;
}
