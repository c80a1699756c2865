#include "check/operations/cases.h"

#include "check/operations/arguments.h"
#include "check/operations/calls.h"
#include "check/operations/convert.h"
#include "check/operations/generics.h"
#include "check/operations/join.h"
#include "check/types/containers.h"

/* What the `call` of a BARE_CASE points into. */
typedef struct {
    Call call;
    Type *generic; /* the enum that was written before it, or NULL */
} Waiting;

static Type *written_enum(const Node *bare)
{
    return ((const Waiting *)bare->call)->generic;
}

static Node *wait_for_context(Context *context, Type *generic, const Name *name, const Call *call)
{
    Node *node = node_of(context->program, NODE_BARE_CASE, context->types->bare_case, call->span,
                         call->arguments.items, call->arguments.count);
    Waiting *kept = ARENA_NEW(context->program->arena, Waiting);
    kept->call = (Call){.name = name, .span = call->span, .mark = call->mark, .named = call->named};
    kept->generic = generic;
    node->call = &kept->call;
    return node;
}

static const AstList *fields_of(const Type *enumeration, uint32_t index)
{
    return &enumeration->cases.items[index]->declaration->list;
}

static Type *infer_enum(Context *context, Type *generic, const AstList *fields,
                        const NodeList *values, Span span)
{
    Given *given = ARENA_ARRAY(context->program->arena, Given, fields->count);
    FOR_EACH (Ast, field, *fields)
        given[field_at] = (Given){field->type, values->items[field_at]};
    return infer_container(context, generic, given, fields->count, span);
}

static bool leaves_arguments_out(const Type *enumeration)
{
    return enumeration->parameters.count > 0 && enumeration == enumeration->definition->type;
}

static Call call_of(const Node *bare)
{
    Call call = *bare->call;
    call.arguments = bare->operands;
    return call;
}

static bool payload_fits(Context *context, Type *enumeration, uint32_t index, Call *call);

static bool fits(Context *context, Node *value, Type *to)
{
    if (value->kind == NODE_ARRAY && !(value->flags & NODE_REPEATED) && to->kind == TYPE_ARRAY)
        FOR_EACH (Node, element, value->operands)
            if (!fits(context, element, to->element))
                return false;
    if (value->kind != NODE_BARE_CASE || to->kind != TYPE_ENUM)
        return can_convert(context, value, to);
    Call call = call_of(value);
    return can_convert(context, value, to) &&
           payload_fits(context, to, (uint32_t)find_case(to, call.name), &call);
}

static bool payload_fits(Context *context, Type *enumeration, uint32_t index, Call *call)
{
    NodeList values;
    if (!arguments_arrange(context, fields_of(enumeration, index), call, &values, false))
        return true;
    FOR_EACH (Field, field, enumeration->cases.items[index]->payload->fields)
        if (field_at < values.count && !fits(context, values.items[field_at], field->type))
            return false;
    return true;
}

static bool is_any_undecided(Context *context, const NodeList *values)
{
    FOR_EACH (Node, value, *values)
        if (type_find_kind(context->types, value->type, TYPE_UNDECIDED))
            return true;
    return false;
}

static Node *build_case(Context *context, Type *written, uint32_t index, Call *call, bool may_wait)
{
    context_sight(context, (Sighting){.kind = SIGHT_CASE, .span = call->mark, .type = written});
    const AstList *fields = fields_of(written, index);
    NodeList values;
    if (!arguments_arrange(context, fields, call, &values, true))
        return error_node(context, call->span);
    Node *instead = incomplete(context, call->arguments.items, call->arguments.count, call->span);
    if (instead)
        return instead;
    bool infers = leaves_arguments_out(written);
    if (infers && may_wait && is_any_undecided(context, &values))
        return wait_for_context(context, written, written->cases.items[index]->name, call);
    Type *enumeration =
        infers ? infer_enum(context, written, fields, &values, call->span) : written;
    if (enumeration->kind == TYPE_ERROR ||
        enumeration->cases.items[index]->payload->fields.count != fields->count)
        return error_node(context, call->span);
    /* The context may want other type arguments than those that the payload suggests. */
    if (infers && may_wait && !payload_fits(context, enumeration, index, call))
        return wait_for_context(context, written, written->cases.items[index]->name, call);
    Node *made =
        node_new(context->program, NODE_MAKE, enumeration->cases.items[index]->payload, call->span);
    made->order = call->named.count > 0 ? arguments_order(context, fields, call) : NULL;
    FOR_EACH (Node, value, call->arguments) {
        const Field *field =
            made->type->fields.items[made->order ? made->order[value_at] : value_at];
        node_add(context->program, made,
                 convert(context, value, field->type, describe_field(context, field->name)));
    }
    instead = incomplete(context, made->operands.items, made->operands.count, call->span);
    Node *wrap = node_wrap(context->program, enumeration, index, made);
    bool may_change = infers || (!may_wait && enumeration->parameters.count > 0);
    wrap->flags = made->flags = may_change ? NODE_INFERRED : 0;
    return instead ? instead : wrap;
}

Node *make_case(Context *context, Type *enumeration, uint32_t index, Call *call)
{
    return build_case(context, enumeration, index, call, true);
}

Node *bare_case(Context *context, const Name *name, const Call *call)
{
    Node *instead = incomplete(context, call->arguments.items, call->arguments.count, call->span);
    return instead ? instead : wait_for_context(context, NULL, name, call);
}

Node *convert_bare_case(Context *context, Node *bare, Type *to, bool commits)
{
    Call call = call_of(bare);
    int32_t index = to->definition ? find_case(to, call.name) : -1;
    if (index < 0 || (written_enum(bare) && !containers_are_kin(written_enum(bare), to)))
        return NULL;
    return commits ? build_case(context, to, (uint32_t)index, &call, false) : bare;
}

/* Tells whether the value then still waits for its context. */
static bool qualify(Context *context, Node **value, Type *instance)
{
    Node *node = *value;
    if (node->type->kind == TYPE_BARE_CASE && node_branch_count(node) == 1) {
        bool waits = qualify(context, node_branch(node, 0), instance);
        node->type = (*node_branch(node, 0))->type;
        return waits;
    }
    if (node->kind != NODE_BARE_CASE || fits(context, node, instance))
        return false;
    Call call = call_of(node);
    uint32_t index = (uint32_t)find_case(instance, call.name);
    *value = make_case(context, instance->definition->type, index, &call);
    return (*value)->kind == NODE_BARE_CASE;
}

bool qualify_bare_cases(Context *context, Node **values, uint32_t count)
{
    bool has_bare_case = false, waits = false;
    for (uint32_t i = 0; i < count; i++)
        has_bare_case |= values[i]->type->kind == TYPE_BARE_CASE;
    Type *common = has_bare_case ? common_type(context, values, count) : NULL;
    if (!common || common->kind != TYPE_ENUM || common->parameters.count == 0)
        return false;
    for (uint32_t i = 0; i < count; i++)
        waits |= qualify(context, &values[i], common);
    return waits;
}

Type *bare_case_type(Context *context, const Node *bare, Type *generic)
{
    Call call = call_of(bare);
    int32_t index = find_case(generic, call.name);
    const AstList *fields = index >= 0 ? fields_of(generic, (uint32_t)index) : NULL;
    NodeList values;
    if (!fields || !arguments_arrange(context, fields, &call, &values, false))
        return generic;
    return infer_enum(context, generic, fields, &values, call.span);
}

void report_bare_case(Context *context, const Node *bare)
{
    const Call *call = bare->call;
    Type *generic = written_enum(bare);
    if (generic) {
        Call again = call_of(bare);
        build_case(context, generic, (uint32_t)find_case(generic, call->name), &again, false);
        return;
    }
    const char *owner = case_named(&context->checker->names, call->name)->definition->name->text;
    Diagnostic *error =
        error_at(context, E_UNKNOWN_NAME, call->mark, "unknown name '%s'", call->name->text);
    diag_hint(context->unit, error,
              "write '%s.%s'; a case stands alone only where its enum is wanted", owner,
              call->name->text);
    diag_fix_around(context->unit, error, call->mark,
                    arena_format(context->program->arena, "%s.", owner), "");
}

Node *require_enums_known(Context *context, Node *value)
{
    if (value->type->kind == TYPE_NUMBER ||
        !type_find_kind(context->types, value->type, TYPE_BARE_CASE))
        return value;
    const Node *bare = node_find(value, NODE_BARE_CASE);
    if (!bare)
        return value;
    report_bare_case(context, bare);
    return error_around(context, value);
}
