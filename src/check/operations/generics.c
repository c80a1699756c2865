#include "check/operations/generics.h"

#include "check/infer/instances.h"
#include "check/operations/callables.h"
#include "check/operations/calls.h"
#include "check/operations/cases.h"
#include "check/operations/convert.h"
#include "check/operations/interfaces.h"
#include "check/operations/join.h"
#include "check/types/annotations.h"
#include "check/types/containers.h"
#include "check/types/unify.h"

#include <assert.h>

/* A parameter that stands alone, as in `min(a: T, b: T)`, takes its values' common type. */
static Type *type_of_all(Context *context, const Symbol *parameter, const Given *given,
                         uint32_t count)
{
    NodeList values = {0};
    Type *real = NULL;
    bool all_numbers = true;
    for (uint32_t i = 0; i < count; i++) {
        if (type_parameter_named(given[i].written) != parameter)
            continue;
        LIST_PUSH(context->program->arena, values, given[i].value);
        all_numbers &= given[i].value->type->kind == TYPE_NUMBER;
        real = type_is_real(given[i].value->type) ? given[i].value->type : real;
    }
    assert(values.count > 0);
    assert(values.count > 0);
    Type *common = common_type(context, values.items, values.count);
    if (common)
        return common;
    return all_numbers && real ? real : values.items[0]->type;
}

/* A lambda tells `(T) -> U` its U, once T is known. With written types it tells both. */
static void infer_from_callable(Context *context, Bindings *bindings, const Ast *written,
                                const Node *value)
{
    Program *program = context->program;
    Context probe = context_scratch(context->checker, NULL);
    Type *signature = callable_signature(&probe, value->type, value->span);
    if (signature && signature->kind == TYPE_FUNCTION) {
        unify(context->checker, bindings, written, signature);
        return;
    }
    Call call = call_new(context, NULL, NULL, 0, value->span);
    FOR_EACH (Ast, parameter, written->list) {
        Type *type = annotation_type(context->checker, parameter, bindings);
        LIST_PUSH(program->arena, call.arguments, node_new(program, NODE_ZERO, type, value->span));
    }
    Node *result = widen_callable(
        &probe, call_value(&probe, node_new(program, NODE_ZERO, value->type, value->span), &call));
    unify(context->checker, bindings, written->type,
          type_is_bottom(result->type) ? context->types->nothing : result->type);
}

/* The type that a value has, once it is converted to any interface that is written for it. */
static Type *type_as_written(Context *context, const Ast *written, const Node *value)
{
    Type *type = value->type;
    if (written->kind == AST_TYPE_ARRAY && type->kind == TYPE_ARRAY) {
        /* A literal of several classes has no element type, so one of them stands for all. */
        const Node any = {.kind = NODE_ZERO, .type = type->element};
        bool is_mixed = value->kind == NODE_ARRAY && any.type->kind == TYPE_UNDECIDED;
        Type *element =
            type_as_written(context, written->type, is_mixed ? OPERAND(value, 0) : &any);
        return element->kind == TYPE_INTERFACE ? type_array(context->types, element) : type;
    }
    Type *wanted = written->kind == AST_TYPE_NAME && written->symbol ? written->symbol->type : NULL;
    if (!wanted || wanted->kind != TYPE_INTERFACE || !type->definition ||
        containers_are_kin(wanted, type))
        return type;
    return complete_by_methods(context, wanted, type);
}

static Type *given_type(Context *context, const Given *given)
{
    const Ast *written = given->written;
    while (written->kind == AST_TYPE_OPTIONAL)
        written = written->type;
    Type *named = written->kind == AST_TYPE_NAME && written->symbol ? written->symbol->type : NULL;
    if (given->value->kind == NODE_BARE_CASE && named && named->parameters.count > 0)
        return bare_case_type(context, given->value, named);
    /* A written list tells `T[N]` its length. */
    const Node *value = given->value;
    if (written->kind == AST_TYPE_ARRAY && type_parameter_named(written->value) &&
        value->kind == NODE_ARRAY && value->type->kind == TYPE_ARRAY &&
        !(value->flags & NODE_REPEATED) && value->operands.count > 0)
        return type_fixed(context->types, value->type->element, value->operands.count);
    return type_as_written(context, given->written, given->value);
}

bool infer_arguments(Context *context, Bindings *bindings, const Given *given, uint32_t count)
{
    bool suits = true;
    for (uint32_t i = 0; i < count; i++)
        if (given[i].written && !type_parameter_named(given[i].written))
            suits &=
                unify(context->checker, bindings, given[i].written, given_type(context, &given[i]));
    for (uint32_t i = 0; suits && i < count; i++) {
        const Symbol *parameter = type_parameter_named(given[i].written);
        Type *bound = parameter ? bindings->of[parameter->slot] : NULL;
        if (parameter && (!bound || type_has_gap(context->types, bound)))
            unify(context->checker, bindings, given[i].written,
                  type_of_all(context, parameter, given, count));
    }
    for (uint32_t i = 0; suits && i < count; i++)
        if (given[i].written && given[i].written->kind == AST_TYPE_FUNCTION &&
            given[i].value->type->kind == TYPE_CALLABLE)
            infer_from_callable(context, bindings, given[i].written, given[i].value);
    return suits;
}

Type *infer_container(Context *context, Type *type, const Given *given, uint32_t count, Span span)
{
    Bindings bindings = container_arguments(type);
    infer_arguments(context, &bindings, given, count);
    for (uint32_t i = 0; i < type->parameters.count && i < MOST_TYPE_PARAMETERS; i++)
        if (bindings.of[i])
            bindings.of[i] = storable_type(context, bindings.of[i], span);
    return container_instance(context->checker, type->definition, &bindings, span);
}

bool is_open_call(const Node *node)
{
    return node->kind == NODE_CALL && instance_open_parameter(node->function);
}

Node *close_call(Context *context, Node *call, Type *to, bool commits)
{
    Checker *checker = context->checker;
    const Instance *instance = call->function->instance;
    Definition *definition = instance->definition;
    Bindings bindings = *instance->bindings;
    const Ast *result = definition->ast->type;
    if (!result || !unify(checker, &bindings, result, to) ||
        annotation_type(checker, result, &bindings) != to)
        return NULL;
    TypeList types = {0};
    FOR_EACH (Node, argument, call->operands) {
        uint32_t captures = definition->captures.count;
        Type *wanted = argument_at < captures
                           ? NULL
                           : parameter_type(checker, definition, argument_at - captures, &bindings);
        wanted = wanted ? wanted : argument->type;
        if (wanted != argument->type &&
            (argument->kind == NODE_RECEIVER || !can_convert(context, argument, wanted)))
            return NULL;
        LIST_PUSH(context->program->arena, types, wanted);
    }
    if (!commits)
        return call;
    call->function = instantiate(context, definition, &types, &bindings, NULL, call->span);
    if (!call->function)
        return error_node(context, call->span);
    FOR_EACH (Node, argument, call->operands) {
        if (argument->kind == NODE_RECEIVER)
            argument->variable = call->function->parameters.items[argument_at];
        OPERAND(call, argument_at) =
            convert(context, argument, types.items[argument_at], "the argument");
    }
    call->type = to;
    return call;
}

static Node *completed_record(Context *context, const Node *record, Type *to)
{
    Program *program = context->program;
    Node *made = node_new(program, NODE_MAKE, to, record->span);
    FOR_EACH (Field, field, to->fields)
        node_add(program, made,
                 convert(context, node_field(program, node_clone(program, record), field_at),
                         field->type, describe_field(context, field->name)));
    return made;
}

static Node *build_completed(Context *context)
{
    Program *program = context->program;
    Node *value = built_parameter(context, 0, "value"), *chain = NULL;
    Type *to = context->function->result;
    if (to->kind != TYPE_ENUM)
        return completed_record(context, value, to);
    for (uint32_t i = to->cases.count; i-- > 0;) {
        Node *payload =
            completed_record(context, node_payload(program, node_clone(program, value), i),
                             to->cases.items[i]->payload);
        Node *same = node_wrap(program, to, i, payload);
        chain = chain ? node_if(program, to, node_is(program, node_clone(program, value), i), same,
                                chain)
                      : same;
    }
    return chain;
}

Node *complete_arguments(Context *context, Node *value, Type *to, bool commits)
{
    if (type_completed(context->checker, value->type, to) != to)
        return NULL;
    if (!commits)
        return value;
    Function *function =
        instantiate_built(context, "complete", build_completed, &value->type, 1, to, value->span);
    return node_call(context->program, function, &value, 1, value->span);
}
