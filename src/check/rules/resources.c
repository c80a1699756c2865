/* A resource's `drop` is called by no expression, so it is checked for each type that is made. */
#include "check/infer/instances.h"
#include "check/operations/calls.h"
#include "check/operations/overloads.h"
#include "check/rules/rules.h"

static const Symbol *drop_of(Context *context, const Type *resource)
{
    return method_of(resource, unit_name(context->unit, "drop"));
}

static bool takes_only_self(const Definition *method)
{
    return method->ast->list.count == 1 && definition_has_self(method) && !method->ast->generics &&
           !(method->ast->flags & AST_EXTERN);
}

static void check_declaration(Context *context, const Definition *resource)
{
    const Name *name = unit_name(context->unit, "drop");
    FOR_EACH (Ast, member, resource->ast->list)
        if (member->kind == AST_FUNCTION && member->name == name &&
            !takes_only_self(member->definition))
            diag_hint(context->unit,
                      diagnose(context->unit, E_INVALID_DROP, member->mark,
                               "a resource's 'drop' takes 'self' and nothing else"),
                      "write 'fun drop(self) { ... }'");
    if (resource->type->is_exported)
        diag_hint(context->unit,
                  diagnose(context->unit, E_C_TYPE, resource->ast->mark,
                           "the resource %s cannot cross the boundary to C, which would copy it",
                           resource->name->text),
                  "without 'export', it crosses as a handle");
}

static void check_drop(Checker *checker, Type *resource, Span span, FunctionList *checked)
{
    Context context = context_scratch(checker, NULL);
    const Symbol *method = drop_of(&context, resource);
    if (!method || !takes_only_self(method->definition))
        return;
    Node *self = node_new(context.program, NODE_ZERO, resource, span);
    Call call = call_new(&context, method->name, &self, 1, span);
    call_definition(&context, method->definition, &call);
    FOR_EACH (Function, function, context.function->instance->uses)
        if (function->instance->definition == method->definition)
            resource->drop = function;
    if (resource->drop)
        resource->drop->is_drop = true;
    instance_report(checker, context.function, checked);
    if (resource->drop && !type_is_unit(resource->drop->result) &&
        !type_is_bottom(resource->drop->result))
        diag_hint(context.unit,
                  diagnose(context.unit, E_INVALID_DROP, resource->drop->span,
                           "a resource's 'drop' cannot have a result, since nothing would take it"),
                  "write 'fun drop(self) { ... }'");
}

static void check_drops_in(Checker *checker, const Node *node, FunctionList *checked)
{
    if (node->kind == NODE_MAKE && node->type->is_resource && !node->type->drop)
        check_drop(checker, node->type, node->span, checked);
    FOR_EACH (Node, operand, node->operands)
        check_drops_in(checker, operand, checked);
}

void check_resources(Context *context, FunctionList *checked)
{
    Checker *checker = context->checker;
    FOR_EACH (Definition, container, checker->names.containers)
        if (container->type->is_resource)
            check_declaration(context, container);
    FOR_EACH (Function, function, *checked)
        if (context->program->has_resources)
            check_drops_in(checker, function->body, checked);
}
