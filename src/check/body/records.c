/* `new`, and the defaults of fields. */
#include "check/body/body.h"
#include "check/operations/calls.h"
#include "check/operations/convert.h"
#include "check/operations/generics.h"
#include "check/operations/members.h"
#include "check/operations/parts.h"
#include "check/types/annotations.h"

static Node *default_value(Context *context, const Type *made_type, const Field *field,
                           const Ast *at)
{
    Node *value = field_default(context, made_type, field, at->span);
    if (value)
        return value;
    Diagnostic *error =
        error_at(context, E_MISSING_FIELD, at->type->span, "the field '%s' of %s needs a value",
                 field->name->text, made_type->name->text);
    diag_note(context->unit, error, field->declaration->mark, "it has no default");
    return error_node(context, at->span);
}

static bool give_field(Context *context, Node *made, const Ast *given, Node *value, uint32_t *order,
                       bool *is_given)
{
    if (!require_public_field(context, made->type, given))
        return false;
    Node whole = {.kind = NODE_ZERO, .type = made->type};
    const Node *field = select_field(context, &whole, given->name, given->span);
    if (!field) {
        report_no_member(context, made->type, given, false);
        return false;
    }
    if (is_given[field->index]) {
        error_at(context, E_DUPLICATE_FIELD, given->mark, "the field '%s' is given twice",
                 given->name->text);
        return false;
    }
    is_given[field->index] = true;
    order[made->operands.count] = field->index;
    node_add(context->program, made,
             convert(context, value, field->type, describe_field(context, given->name)));
    return true;
}

/* `new Pair { ... }` leaves the type arguments to its fields, and then to its context. */
static bool leaves_arguments_out(const Ast *written)
{
    const Symbol *symbol = written->symbol;
    return symbol && symbol->arity > 0 && symbol->type && symbol->type->definition &&
           written->list.count == 0;
}

static Type *class_of(Context *context, const Ast *ast, Given *given)
{
    if (!leaves_arguments_out(ast->type))
        return annotation_type(context->checker, ast->type, context->function->instance->bindings);
    Type *generic = ast->type->symbol->type;
    FOR_EACH (Ast, field, ast->list) {
        int32_t index = generic->kind == TYPE_CLASS ? type_member_named(generic, field->name) : -1;
        if (index >= 0 && !type_is_bottom(given[field_at].value->type))
            given[field_at].written = generic->fields.items[index]->declaration->type;
    }
    return infer_container(context, generic, given, ast->list.count, ast->span);
}

static void report_not_a_class(Context *context, const Ast *written, Type *type)
{
    const char *name = type_name(context->types, type);
    Diagnostic *error = error_at(context, E_INVALID_TYPE, written->span,
                                 "'new' needs a class, but this is %s", name);
    if (type_is_keyed(type) || type->kind == TYPE_ARRAY)
        diag_hint(context->unit, error, "a variable of this type starts empty: 'var items: %s'",
                  name);
    else if (type->kind == TYPE_INTERFACE)
        diag_hint(context->unit, error, "make a class that has its methods, and that converts");
}

Node *check_new(Context *context, Ast *ast)
{
    Arena *arena = context->program->arena;
    Given *values = ARENA_ARRAY(arena, Given, ast->list.count);
    FOR_EACH (Ast, given, ast->list)
        values[given_at].value = check_value(context, given->value);
    Type *made_type = class_of(context, ast, values);
    if (made_type->kind == TYPE_C_STRUCT)
        return new_c_struct(context, ast, made_type, values);
    if (made_type->kind != TYPE_CLASS) {
        if (made_type->kind != TYPE_ERROR)
            report_not_a_class(context, ast->type, made_type);
        return error_node(context, ast->span);
    }
    uint32_t *order = ARENA_ARRAY(arena, uint32_t, made_type->fields.count);
    bool *is_given = ARENA_ARRAY(arena, bool, made_type->fields.count);
    Node *made = node_new(context->program, NODE_MAKE, made_type, ast->span);
    bool is_sound = true;
    made->order = order;
    made->flags = leaves_arguments_out(ast->type) ? NODE_INFERRED : 0;
    FOR_EACH (Ast, given, ast->list)
        is_sound &= give_field(context, made, given, values[given_at].value, order, is_given);
    if (!is_sound)
        return error_node(context, ast->span);
    FOR_EACH (Field, field, made_type->fields) {
        if (is_given[field_at])
            continue;
        order[made->operands.count] = field_at;
        node_add(context->program, made, default_value(context, made_type, field, ast));
    }
    Node *instead = incomplete(context, made->operands.items, made->operands.count, ast->span);
    return instead ? instead : made;
}
