#include "check/operations/parts.h"

#include "check/operations/c_glue.h"
#include <string.h>

Node *look_through(Context *context, Node *value)
{
    return value->type->kind == TYPE_POINTER ? node_dereference(context->program, value) : value;
}

Node *slice_of(Context *context, Node *whole, Node *start, Node *end)
{
    Type *type = whole->type->kind == TYPE_FIXED ? type_array(context->types, whole->type->element)
                                                 : whole->type;
    Node *slice = node_binary(context->program, NODE_SLICE, type, whole->span, whole, start);
    if (end)
        node_add(context->program, slice, end);
    return slice;
}

Node *whole_slice(Context *context, Node *fixed)
{
    Type *integer = context->types->integer;
    return slice_of(context, fixed, node_integer(context->program, integer, 0, fixed->span),
                    node_integer(context->program, integer, fixed->type->length, fixed->span));
}

Node *select_field(Context *context, Node *value, const Name *name, Span span)
{
    if (has_c_parts(value->type))
        return c_member(context, value, name, span);
    Type *type = value->type;
    if (type->kind == TYPE_CLASS) {
        int32_t index = type_member_named(type, name);
        if (index >= 0)
            return node_at(node_field(context->program, value, (uint32_t)index), span);
    } else if (type->kind == TYPE_OPTIONAL && name == type->cases.items[CASE_SOME]->name) {
        Node *payload = node_payload(context->program, value, CASE_SOME);
        payload->flags = context->checks;
        return node_at(payload, span);
    }
    return NULL;
}

const char *why_immutable(Program *program, Node *place, const char **hint)
{
    *hint = NULL;
    for (; node_is_part(place); place = OPERAND(place, 0)) {
        if (place->kind == NODE_INDEX && OPERAND(place, 0)->type->kind == TYPE_STRING) {
            *hint = "strings never change: build a new one from slices";
            return "a byte of a string";
        }
    }
    if (place->kind == NODE_DEREFERENCE)
        return NULL;
    if (place->kind == NODE_CALL && place->function->op == OP_INDEX) {
        *hint = "change a copy in a variable, and assign that to the element";
        return "the value that '[]' gives";
    }
    if (place->kind != NODE_VARIABLE || !place->variable->name) {
        *hint = "keep the value in a variable first";
        return "a value that is not in a variable";
    }
    const Variable *variable = place->variable;
    const char *name = variable->name->text;
    if (!variable->is_constant)
        return NULL;
    if (variable->is_capture) {
        *hint = "a lambda or nested function has only a copy: return the new value, or pass a "
                "pointer as an argument";
        return arena_format(program->arena, "the captured variable '%s'", name);
    }
    if (variable->is_self && variable->owner->is_generator) {
        *hint = "a generator has only a copy: change 'var copy = self', or write a method 'next'";
        return "the 'self' of a generator";
    }
    if (variable->is_parameter) {
        *hint = arena_format(program->arena,
                             "'var %s = %s' makes a copy to change; to change the caller's, take a "
                             "pointer",
                             name, name);
        return arena_format(program->arena, "the parameter '%s'", name);
    }
    *hint =
        variable->is_element
            ? "a loop's variable is a copy: count with 'for i in 0..len(xs)', and change 'xs[i]'"
            : "only a variable declared with 'var' can change";
    return arena_format(program->arena, "the constant '%s'", name);
}

/* The variable that would have to change for the place to change, or NULL. */
static const Variable *variable_behind(const Node *place)
{
    for (; node_is_part(place); place = OPERAND(place, 0))
        if (OPERAND(place, 0)->type->kind == TYPE_STRING)
            return NULL;
    return place->kind == NODE_VARIABLE && place->variable->name ? place->variable : NULL;
}

/* Offers `var` in place of the keywords straight before a constant's name. */
void fix_declaration(Unit *unit, Diagnostic *error, Position name)
{
    static const char *const keywords[] = {"const ", "const var "};
    const Source *source = source_at(unit, name);
    for (size_t i = 0; source && i < COUNT_OF(keywords); i++) {
        uint32_t length = (uint32_t)strlen(keywords[i]), at = name - source->base;
        if (at >= length && strncmp(source->text + at - length, keywords[i], length) == 0)
            diag_fix(unit, error, (Span){name - length, name - 1}, "var");
    }
}

void fix_constant(Unit *unit, Diagnostic *error, const Node *place)
{
    const Variable *variable = variable_behind(place);
    if (variable && !variable->is_capture)
        fix_declaration(unit, error, variable->span.start);
}

bool require_mutable(Context *context, Node *place, const char *verb)
{
    const char *hint;
    const char *why = why_immutable(context->program, place, &hint);
    if (!why)
        return true;
    const Variable *variable = variable_behind(place);
    Diagnostic *error =
        variable && variable->is_capture
            ? error_at(context, E_IMMUTABLE_CAPTURE, place->span,
                       "cannot %s the captured variable '%s'", verb, variable->name->text)
            : error_at(context, E_IMMUTABLE, place->span, "cannot %s %s", verb, why);
    diag_hint(context->unit, error, "%s", hint);
    fix_constant(context->unit, error, place);
    return false;
}
