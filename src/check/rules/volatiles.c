/* What a volatile variable may hold, and that nothing reaches it but by its name. */
#include "base/diag.h"
#include "check/rules/rules.h"

static bool is_unsuited(const Type *type, const void *unused)
{
    (void)unused;
    if (type->kind == TYPE_CLASS)
        return type->is_resource || (type->owner && type->fields.count > 0);
    return type->kind != TYPE_NUMBER && type->kind != TYPE_BOOL && type->kind != TYPE_ENUM &&
           type->kind != TYPE_TUPLE && type->kind != TYPE_FIXED && !type_is_bottom(type);
}

static void check_type(Program *program, const Variable *variable)
{
    if (!type_search(&program->types, variable->type, is_unsuited, NULL))
        return;
    Diagnostic *error = diagnose(program->unit, E_INVALID_TYPE, variable->span,
                                 "a variable of type %s cannot be volatile",
                                 type_name(&program->types, variable->type));
    diag_hint(program->unit, error,
              "these can: numbers, bools, enums whose cases hold nothing, and classes, tuples and "
              "fixed arrays of those");
}

static void check_address(Program *program, const Node *node)
{
    const Node *base = node_base(OPERAND(node, 0));
    if (base->kind != NODE_VARIABLE || !base->variable->is_volatile)
        return;
    const char *name = base->variable->name->text;
    Diagnostic *error =
        diagnose(program->unit, E_INVALID_OPERAND, node->span, "'%s' needs %s, but this is %s", "&",
                 "an ordinary variable", arena_format(program->arena, "the volatile '%s'", name));
    diag_hint(program->unit, error,
              "an access through a pointer would not be volatile, nor one by a method that "
              "changes 'self': change a copy, and assign that to '%s'",
              name);
}

static void check_uses(Program *program, const Node *node)
{
    if ((node->kind == NODE_LET || node->kind == NODE_TARGET) && node->variable->is_volatile) {
        check_type(program, node->variable);
    } else if (node->kind == NODE_ADDRESS ||
               (node->kind == NODE_RECEIVER && node->variable->type->kind == TYPE_POINTER)) {
        check_address(program, node);
    }
    FOR_EACH (Node, operand, node->operands)
        check_uses(program, operand);
}

void check_volatiles(Program *program)
{
    FOR_EACH (Function, function, program->checked)
        if (program->has_volatiles && !function->is_library && function->body)
            check_uses(program, function->body);
}
