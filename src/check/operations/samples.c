#include "check/operations/samples.h"

#include "check/infer/instances.h"
#include "check/operations/calls.h"
#include "check/operations/convert.h"

static Node *sample_of(Context *context, Node *random, Type *type);

static Node *sample_record(Context *context, Type *type)
{
    Node *made = node_new(context->program, type->fields.count ? NODE_MAKE : NODE_ZERO, type,
                          context->function->span);
    FOR_EACH (Field, field, type->fields)
        node_add(context->program, made,
                 sample_of(context, built_parameter(context, 0, "random"), field->type));
    return made;
}

static Node *build_sample(Context *context)
{
    Program *program = context->program;
    Type *type = context->function->result;
    Span span = context->function->span;
    if (type->kind != TYPE_ENUM)
        return sample_record(context, type);
    Node *steps = sequence_new(context->program, span);
    Node *arguments[] = {built_parameter(context, 0, "random"),
                         node_integer(program, context->types->integer, type->cases.count, span),
                         node_integer(program, context->types->integer, type->zero_case, span)};
    Node *chosen = sequence_hold(context->program, steps,
                                 call_library(context, "_sample_case", arguments, 3, span));
    Node *chain = NULL;
    for (uint32_t i = type->cases.count; i-- > 0;) {
        Node *value =
            node_wrap(program, type, i, sample_record(context, type->cases.items[i]->payload));
        Node *is_chosen = node_operator(program, OP_EQ, node_clone(context->program, chosen),
                                        node_integer(program, chosen->type, i, span));
        chain = chain ? node_if(program, type, is_chosen, value, chain) : value;
    }
    return sequence_add(context->program, steps, chain);
}

static Node *sample_of(Context *context, Node *random, Type *type)
{
    Program *program = context->program;
    Span span = random->span;
    if (type->kind == TYPE_TUPLE || type->kind == TYPE_CLASS || type->kind == TYPE_ENUM)
        return node_call(
            program,
            instantiate_built(context, "sample", build_sample, &random->type, 1, type, span),
            &random, 1, span);
    Node *arguments[] = {random, node_new(program, NODE_ZERO, type, span)};
    if (type_is_function(type) || type_is_generator(type) || type_is_open(type))
        return arguments[1];
    if (type->kind != TYPE_NUMBER)
        return call_library(context, type->kind == TYPE_FIXED ? "_sample_fixed" : "_sample_like",
                            arguments, 2, span);
    const char *name = type_is_real(type)               ? "_sample_real"
                       : number_is_signed(type->number) ? "_sample_signed"
                                                        : "_sample_unsigned";
    return convert_number(context, call_library(context, name, arguments, 1, span), type);
}

Node *check_sample(Context *context, Call *call)
{
    return sample_of(context, call->arguments.items[0], call->arguments.items[1]->type);
}
