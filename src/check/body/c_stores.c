/* Assignments to places in C's memory, and `new` of its structs. */
#include "check/body/body.h"
#include "check/operations/c_glue.h"
#include "check/operations/convert.h"
#include "check/operations/generics.h"
#include "check/operations/operators.h"

Node *assign_c_place(Context *context, Ast *ast, Node *place, bool is_used)
{
    Program *program = context->program;
    Node *steps = sequence_new(program, ast->span);
    if (is_used)
        c_pin_place(context, steps, place);
    Node *again = is_used ? node_clone(program, place) : NULL;
    sequence_add(program, steps,
                 c_store(context, place, check_value(context, ast->right), ast->span));
    return again && !type_is_bottom(steps->type) ? sequence_add(program, steps, again) : steps;
}

/* The place is read once, as a register must be, and written once. */
Node *update_c_place(Context *context, Ast *ast, Node *place, Node *operand, bool is_used)
{
    Program *program = context->program;
    Node *steps = sequence_new(program, ast->span);
    c_pin_place(context, steps, place);
    Node *old = sequence_hold(program, steps, node_clone(program, place));
    Node *left = node_clone(program, old);
    /* Any integer may be stored, so the sum of two types may be in either. */
    if (type_is_integer(old->type) && type_is_integer(operand->type) &&
        !(operand->flags & NODE_FLEXIBLE) && !type_widens(old->type, operand->type) &&
        !type_widens(operand->type, old->type))
        operand = convert_number(context, operand, old->type);
    Node *value = apply_binary(context, ast->op, left, operand, ast->mark);
    if (type_is_bottom(value->type))
        return sequence_add(program, steps, value);
    value = sequence_hold(program, steps, node_at(value, ast->span));
    sequence_add(program, steps, c_store(context, place, node_clone(program, value), ast->span));
    if (!is_used || type_is_bottom(steps->type))
        return steps;
    return sequence_add(program, steps, ast->flags & AST_POSTFIX ? old : value);
}

static bool is_given_earlier(const Ast *ast, uint32_t position)
{
    for (uint32_t i = 0; i < position; i++)
        if (ast->list.items[i]->name == ast->list.items[position]->name)
            return true;
    return false;
}

Node *new_c_struct(Context *context, const Ast *ast, Type *type, const Given *values)
{
    Program *program = context->program;
    Node *steps = sequence_new(program, ast->span);
    Node *record = c_keep(context, steps, node_new(program, NODE_ZERO, type, ast->span));
    FOR_EACH (Ast, field, ast->list) {
        Node *store =
            c_initialise(context, node_clone(program, record), field, values[field_at].value);
        if (!store)
            report_no_member(context, type, field, false);
        else if (is_given_earlier(ast, field_at))
            error_at(context, E_DUPLICATE_FIELD, field->mark, "the field '%s' is given twice",
                     field->name->text);
        if (!store || store->type->kind == TYPE_ERROR)
            return error_node(context, ast->span);
        sequence_add(program, steps, store);
    }
    return sequence_add(program, steps, record);
}
