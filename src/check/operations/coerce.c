#include "check/operations/coerce.h"

#include "check/operations/calls.h"
#include "check/operations/convert.h"
#include "check/operations/overloads.h"
#include "check/operations/text.h"
#include "check/operations/unions.h"
#include "check/types/annotations.h"

/* A class of the library may name one other type that it stands in for. */
static Definition *conversion_of(Context *context, const Type *from, const Type *to)
{
    const Symbol *method = method_of(from, unit_name(context->unit, "_coerced"));
    bool suits = method && method->is_prelude &&
                 annotation_type(context->checker, method->definition->ast->type, NULL) == to;
    return suits ? method->definition : NULL;
}

bool stands_in_for(Context *context, const Type *from, const Type *to)
{
    return conversion_of(context, from, to) != NULL;
}

bool can_coerce(Context *context, const Type *from, const Type *to)
{
    if (from == to || from->kind == TYPE_UNKNOWN)
        return true;
    if (type_is_union(from) || type_is_union(to))
        return can_coerce_union(context, from, to);
    switch (to->kind) {
    case TYPE_STRING:
        return !type_is_unit(from);
    case TYPE_BOOL:
        return type_is_integer(from);
    case TYPE_NUMBER:
        return type_is_integer(from) ||
               (type_is_real(to) ? type_is_real(from) : from->kind == TYPE_BOOL);
    case TYPE_ARRAY:
        return from->kind == TYPE_ARRAY && can_coerce(context, from->element, to->element);
    default:
        return stands_in_for(context, from, to);
    }
}

static Node *coerce_to_text(Context *context, Node *value)
{
    static const FileRules bare = {.shows_bare = true};
    Context shown = *context;
    shown.rules = &bare;
    return interpolate(&shown, &value, 1, value->span);
}

static Node *coerce_elements(Context *context, Node *array, Type *to)
{
    if (array->kind != NODE_ARRAY) {
        Node *arguments[] = {array, node_new(context->program, NODE_ZERO, to, array->span)};
        return call_library(context, "_coerce_elements", arguments, 2, array->span);
    }
    FOR_EACH (Node, element, array->operands)
        OPERAND(array, element_at) = coerce(context, element, to->element);
    array->type = to;
    return array;
}

Node *coerce(Context *context, Node *value, Type *to)
{
    Program *program = context->program;
    Span span = value->span;
    if (can_convert(context, value, to))
        return convert(context, value, to, "the value");
    if (to->kind == TYPE_STRING)
        return coerce_to_text(context, value);
    if (type_is_union(value->type) || type_is_union(to))
        return coerce_union(context, value, to);
    if (to->kind == TYPE_ARRAY)
        return coerce_elements(context, value, to);
    if (to->kind == TYPE_BOOL)
        return node_operator(program, OP_NE, value, node_integer(program, value->type, 0, span));
    if (value->type->kind == TYPE_BOOL)
        return node_if(program, to, value, node_integer(program, to, 1, span),
                       node_integer(program, to, 0, span));
    if (to->kind == TYPE_NUMBER)
        return convert_number(context, value, to);
    Call call = call_new(context, NULL, &value, 1, span);
    return call_definition(context, conversion_of(context, value->type, to), &call);
}

Type *coerced_type(Context *context, Node *const *values, uint32_t count)
{
    Type *common = context->types->never;
    for (uint32_t i = 0; i < count; i++) {
        Type *type = values[i]->type;
        if (type_is_bottom(common) || (type_is_integer(common) && type_is_real(type)) ||
            (type_is_union(type) && union_holds(type, common)))
            common = type;
        else if (stands_in_for(context, common, type))
            common = union_of(context, common, type);
    }
    for (uint32_t i = 0; i < count; i++)
        if (!type_is_bottom(values[i]->type) && !can_coerce(context, values[i]->type, common))
            return NULL;
    return common;
}

Node *coerce_result(Context *context, Node *result)
{
    if (result->type->kind != TYPE_NUMBER)
        return result;
    Types *types = context->types;
    return convert_number(context, result,
                          type_is_real(result->type) ? types->numbers[NUMBER_DOUBLE]
                                                     : types->integer);
}

static bool joins_text(const Node *text, const Ast *other, const Node *value)
{
    return text->type->kind == TYPE_STRING && (other->flags & AST_UNTYPED) &&
           !type_is_bottom(value->type) && !type_is_unit(value->type);
}

static bool counts_as_number(const Node *operand)
{
    return operand->type->kind == TYPE_NUMBER || operand->type->kind == TYPE_BOOL;
}

static void unite_operands(Context *context, Node **left, Node **right)
{
    Type *a = (*left)->type, *b = (*right)->type;
    if ((!type_is_union(a) && !type_is_union(b)) || type_is_bottom(a) || type_is_bottom(b) ||
        a->kind == TYPE_OPTIONAL || b->kind == TYPE_OPTIONAL)
        return;
    Type *both = union_of(context, a, b);
    *left = coerce(context, *left, both);
    *right = coerce(context, *right, both);
}

void coerce_operands(Context *context, const Ast *ast, Node **left, Node **right)
{
    Typing typing = operator_of(ast->op)->typing;
    if (typing == TYPING_EQUALITY)
        unite_operands(context, left, right);
    bool adds = *right && ast->op == OP_ADD;
    if (adds && joins_text(*left, ast->right, *right))
        *right = coerce(context, *right, context->types->string);
    else if (adds && joins_text(*right, ast->left, *left))
        *left = coerce(context, *left, context->types->string);
    if ((typing != TYPING_NUMBERS && typing != TYPING_INTEGERS && typing != TYPING_ORDER) ||
        !counts_as_number(*left) || (*right && !counts_as_number(*right)))
        return;
    if ((*left)->type->kind == TYPE_BOOL)
        *left = coerce(context, *left, context->types->integer);
    if (*right && (*right)->type->kind == TYPE_BOOL)
        *right = coerce(context, *right, context->types->integer);
}
