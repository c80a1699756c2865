#include "check/operations/members.h"

#include "check/infer/budgets.h"
#include "check/operations/calls.h"
#include "check/operations/convert.h"
#include "check/operations/overloads.h"
#include "check/operations/parts.h"
#include "check/types/containers.h"

#include <assert.h>

static Node *members_of(Context *context, const Call *call, MemberKind kind)
{
    Node *whole = call->arguments.items[0];
    const Type *type = whole->type->kind == TYPE_POINTER ? whole->type->element : whole->type;
    if (type->kind != TYPE_CLASS && type->kind != TYPE_TUPLE && type->kind != TYPE_ENUM)
        return NULL;
    Node *node = statement_new(context->program, NODE_MEMBERS, call->span, whole, NULL);
    node->index = kind;
    return node;
}

Node *check_fields(Context *context, Call *call)
{
    return members_of(context, call, MEMBERS_FIELDS);
}

Node *check_cases(Context *context, Call *call)
{
    return members_of(context, call, MEMBERS_CASES);
}

Node *check_case_name(Context *context, Call *call)
{
    Program *program = context->program;
    Node *value = look_through(context, call->arguments.items[0]), *chain = NULL;
    if (value->type->kind != TYPE_ENUM)
        return node_text(program, "", 0, call->span);
    for (uint32_t i = value->type->cases.count; i-- > 0;) {
        const Name *name = value->type->cases.items[i]->name;
        Node *text = node_text(program, name->text, name->length, call->span);
        chain = chain ? node_if(program, text->type,
                                node_is(program, node_clone(program, value), i), text, chain)
                      : text;
    }
    return chain;
}

Node *check_is_enum(Context *context, Call *call)
{
    return node_bool(context->program, call->arguments.items[0]->type->kind == TYPE_ENUM,
                     call->span);
}

Node *check_is_tuple(Context *context, Call *call)
{
    return node_bool(context->program, call->arguments.items[0]->type->kind == TYPE_TUPLE,
                     call->span);
}

static bool is_spelt(Context *context, const Type *type)
{
    return method_of(type, unit_name(context->unit, "_read_spelling")) != NULL;
}

Node *check_is_spelt(Context *context, Call *call)
{
    return node_bool(context->program, is_spelt(context, call->arguments.items[0]->type),
                     call->span);
}

static bool is_scalar(Context *context, const Type *type, bool takes_many)
{
    switch (type->kind) {
    case TYPE_OPTIONAL:
        return is_scalar(context, type->element, takes_many);
    case TYPE_ARRAY:
        return takes_many && is_scalar(context, type->element, takes_many);
    case TYPE_MAP:
        return takes_many && type->key->kind == TYPE_STRING &&
               is_scalar(context, type->element, takes_many);
    case TYPE_STRING:
    case TYPE_NUMBER:
    case TYPE_BOOL:
    case TYPE_ENUM:
        return true;
    default:
        return type_is_bottom(type) || is_spelt(context, type);
    }
}

static Node *refuse_scalar(Context *context, const Call *call, const char *what, const Type *type)
{
    Diagnostic *error =
        error_at(context, E_INVALID_ARGUMENT, call->span,
                 "%s is %s, which cannot be read from text", what, type_name(context->types, type));
    diag_hint(context->unit, error,
              "a string, a number, a bool, an enum or a time.DateTime can be");
    return error_node(context, call->span);
}

Node *check_require_scalars(Context *context, Call *call)
{
    const Type *record = call->arguments.items[0]->type;
    bool is_loose = node_is_bool(call->arguments.items[1], true);
    if (record->kind == TYPE_MAP && !is_scalar(context, record->element, is_loose))
        return refuse_scalar(context, call, "each value", record->element);
    if (record->kind != TYPE_CLASS && record->kind != TYPE_TUPLE)
        return node_unit(context->program, call->span);
    FOR_EACH (Field, field, record->fields) {
        bool is_exempt = is_loose && field->name && field->name->text[0] == '_';
        if (!is_exempt && !is_scalar(context, field->type, is_loose))
            return refuse_scalar(context, call,
                                 field->name ? describe_field(context, field->name) : "a part",
                                 field->type);
    }
    return node_unit(context->program, call->span);
}

Node *check_payload(Context *context, Call *call)
{
    Node *value = look_through(context, call->arguments.items[0]);
    const Node *like = call->arguments.items[1];
    assert(like->kind == NODE_WRAP && like->type == value->type);
    return node_payload(context->program, value, like->index);
}

/* The field's declaration, if it has a default. */
static Ast *defaulted(const Type *record, const Field *field)
{
    if (record->kind != TYPE_CLASS || !record->definition)
        return NULL;
    return field->declaration->value ? field->declaration : NULL;
}

Node *check_defaults(Context *context, Call *call)
{
    const Type *record = call->arguments.items[0]->type;
    char *marks = ARENA_ARRAY(context->program->arena, char, record->fields.count + 1);
    FOR_EACH (Field, field, record->fields)
        marks[field_at] = defaulted(record, field) ? '=' : ' ';
    return node_text(context->program, marks, record->fields.count, call->span);
}

Node *field_default(Context *context, const Type *record, const Field *field, Span span)
{
    Ast *member = defaulted(record, field);
    if (!member)
        return NULL;
    if (ast_stands_alone(member->value))
        return convert(context, context->checker->walk.check_value(context, member->value),
                       field->type, "the result");
    Call call = call_new(context, field->name, NULL, 0, span);
    Bindings bindings = container_arguments(record);
    call.bindings = &bindings;
    return call_definition(context, member->definition, &call);
}

static Node *blank_of(Context *context, Type *type, Span span)
{
    if (type->kind != TYPE_CLASS || !type->definition || !type->is_finite ||
        type->fields.count == 0 || !budget_copy(context->checker, type->fields.count, type->span))
        return node_new(context->program, NODE_ZERO, type, span);
    Node *made = node_new(context->program, NODE_MAKE, type, span);
    FOR_EACH (Field, field, type->fields) {
        Node *value = field_default(context, type, field, span);
        node_add(context->program, made, value ? value : blank_of(context, field->type, span));
    }
    Node *instead = incomplete(context, made->operands.items, made->operands.count, span);
    return instead ? instead : made;
}

Node *check_blank(Context *context, Call *call)
{
    return blank_of(context, call->arguments.items[0]->type, call->span);
}
