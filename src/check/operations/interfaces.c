#include "check/operations/interfaces.h"

#include "check/infer/dispatch.h"
#include "check/infer/instances.h"
#include "check/operations/calls.h"
#include "check/operations/convert.h"
#include "check/operations/overloads.h"
#include "check/operations/parts.h"
#include "check/types/annotations.h"
#include "check/types/containers.h"
#include "check/types/unify.h"

enum { MOST_ASSUMPTIONS = 16 };

/* A method may take or give the very types that are being matched, which are taken to match. */
struct Assumption {
    const Type *type, *interface;
    const struct Assumption *outer;
};

typedef enum { SUITS, IS_MISSING, HAS_NO_SELF, PARAMETERS_DIFFER, RESULT_DIFFERS } Verdict;

/* How a type measures up to one method of an interface. */
typedef struct {
    Verdict verdict;
    const Definition *required, *found;
    Type *required_result, *found_result;
} Fit;

static Node *any_value(Context *context, Type *type)
{
    return node_new(context->program, NODE_ZERO, type, (Span){0});
}

static bool result_suits(Context *context, Type *found, Type *required)
{
    return type_is_unit(required) || can_convert(context, any_value(context, found), required);
}

/* A type as a method of `owner` writes it. One that depends on the call suits anything. */
static Type *member_type(Context *context, const Type *owner, const Ast *written)
{
    Bindings arguments = container_arguments(owner);
    Type *type = written ? annotation_type(context->checker, written, &arguments) : NULL;
    return type && !type_has_gap(context->types, type) ? type : context->types->error;
}

/* A call on a value of `type`, with the arguments that a method of `owner` takes. */
static Call call_as_declared(Context *context, Type *type, const Type *owner,
                             const Definition *method)
{
    Call call = call_new(context, method->name, (Node *[]){any_value(context, type)}, 1, (Span){0});
    call.has_receiver = true;
    for (uint32_t i = 1; i < method->ast->list.count; i++)
        LIST_PUSH(
            context->program->arena, call.arguments,
            any_value(context, member_type(context, owner, method->ast->list.items[i]->type)));
    return call;
}

/* A result that is not written is known only from the body, so `call_held` checks that one. */
static Fit fit_method(Context *context, Type *type, const Type *interface,
                      const Definition *required)
{
    const Ast *result = required->ast->type;
    Fit fit = {.verdict = IS_MISSING, .required = required};
    Symbol *method = method_of(type, required->name);
    if (!method)
        return fit;
    Call call = call_as_declared(context, type, interface, required);
    const Definition *chosen = find_overload(context, method, &call, &fit.found_result);
    fit.found = chosen ? chosen : method->definition;
    fit.required_result =
        result ? member_type(context, interface, result) : context->types->nothing;
    if (!definition_has_self(fit.found))
        fit.verdict = HAS_NO_SELF;
    else if (!chosen)
        fit.verdict = PARAMETERS_DIFFER;
    else if (fit.found_result && !result_suits(context, fit.found_result, fit.required_result))
        fit.verdict = RESULT_DIFFERS;
    else
        fit.verdict = SUITS;
    return fit;
}

static Fit first_misfit(Context *context, Type *type, Type *interface)
{
    struct Assumption assumption = {type, interface, context->assumptions};
    Fit fit = {.verdict = SUITS};
    context->assumptions = &assumption;
    FOR_EACH (Symbol, method, interface->definition->members)
        if (fit.verdict == SUITS)
            fit = fit_method(context, type, interface, method->definition);
    context->assumptions = assumption.outer;
    return fit;
}

/* The result of a method, whose body is checked if that is what it takes. */
static Type *result_of(Context *context, Type *owner, Definition *method)
{
    if (method->ast->type)
        return member_type(context, owner, method->ast->type);
    Context probe = context_scratch(context->checker, NULL);
    Call call = call_as_declared(context, owner, owner, method);
    return call_definition(&probe, method, &call)->type;
}

static void learn_from_method(Context *context, Bindings *arguments, const Ast *open, Type *known,
                              Definition *method)
{
    const AstList *parameters = &method->ast->list;
    for (uint32_t i = 1; i <= open->list.count; i++) {
        bool is_result = i == open->list.count;
        const Ast *written = is_result ? open->type : open->list.items[i]->type;
        if (!written)
            continue;
        Type *type = is_result ? result_of(context, known, method)
                               : member_type(context, known, parameters->items[i]->type);
        if (!type_is_bottom(type))
            unify(context->checker, arguments, written, type);
    }
}

Type *complete_by_methods(Context *context, Type *open, Type *known)
{
    if (!type_has_gap(context->types, open))
        return open;
    Bindings arguments = container_arguments(open);
    FOR_EACH (Symbol, member, open->definition->members) {
        const Ast *ast = member->definition->ast;
        for (Symbol *other = method_of(known, member->name); other; other = other->outer)
            if (other->definition->ast->list.count == ast->list.count)
                learn_from_method(context, &arguments, ast, known, other->definition);
    }
    return container_instance(context->checker, open->definition, &arguments, known->span);
}

bool implements(Context *context, Type *type, Type *interface)
{
    if (!type->definition)
        return false;
    type = complete_by_methods(context, type, interface);
    unsigned count = 0;
    for (const struct Assumption *made = context->assumptions; made; made = made->outer)
        if ((made->type == type && made->interface == interface) || ++count == MOST_ASSUMPTIONS)
            return true;
    return first_misfit(context, type, interface).verdict == SUITS;
}

bool implements_with_results(Context *context, Type *type, Type *interface)
{
    if (!implements(context, type, interface))
        return false;
    type = complete_by_methods(context, type, interface);
    FOR_EACH (Symbol, member, interface->definition->members) {
        Fit fit = fit_method(context, type, interface, member->definition);
        if (fit.found_result || type_is_unit(fit.required_result))
            continue;
        Context probe = context_scratch(context->checker, NULL);
        Call call = call_as_declared(context, type, interface, member->definition);
        const Node *result = call_symbol(&probe, method_of(type, member->name), &call);
        if (!result_suits(context, result->type, fit.required_result))
            return false;
    }
    return true;
}

/* What follows `self`, as it is written. */
static const char *written_parameters(Context *context, const Definition *method)
{
    const AstList *parameters = &method->ast->list;
    if (parameters->count < 2)
        return "no arguments";
    Position start = parameters->items[1]->span.start, end = LIST_LAST(*parameters)->span.end;
    const Source *source = source_at(context->unit, start);
    return arena_format(context->program->arena, "(%.*s)", (int)(end - start),
                        source->text + (start - source->base));
}

static const char *describe_misfit(Context *context, const Fit *fit)
{
    Arena *arena = context->program->arena;
    const char *name = fit->required->name->text;
    switch (fit->verdict) {
    case IS_MISSING:
        return arena_format(arena, "it has no method '%s'", name);
    case HAS_NO_SELF:
        return arena_format(arena, "its '%s' has no 'self' parameter", name);
    case PARAMETERS_DIFFER:
        return arena_format(arena, "its '%s' takes %s, but must take %s", name,
                            written_parameters(context, fit->found),
                            written_parameters(context, fit->required));
    default:
        return arena_format(arena, "its '%s' gives %s, but must give %s", name,
                            type_is_unit(fit->found_result)
                                ? "no value"
                                : type_name(context->types, fit->found_result),
                            type_name(context->types, fit->required_result));
    }
}

static void explain_misfit(Context *context, const Fit *fit, const Type *type,
                           const Type *interface, Span span)
{
    const char *wanted = type_name(context->types, interface);
    Diagnostic *error =
        error_at(context, E_INTERFACE_NOT_MET, span, "%s does not convert to %s, since %s",
                 type_name(context->types, type), wanted, describe_misfit(context, fit));
    if (fit->found && !fit->found->is_library)
        diag_note(context->unit, error, fit->found->ast->mark, "the method is here");
    if (!fit->required->is_library)
        diag_note(context->unit, error, fit->required->ast->mark, "%s asks for it here", wanted);
    if (!fit->found && type->kind == TYPE_INTERFACE)
        diag_hint(context->unit, error,
                  "get back what it holds with 'match' and 'name: Type => ...'");
}

void report_not_implemented(Context *context, Type *type, Type *interface, Span span)
{
    type = complete_by_methods(context, type, interface);
    Fit fit = first_misfit(context, type, interface);
    explain_misfit(context, &fit, type, interface, span);
}

static Node *wrap_held(Context *context, Node *held, uint32_t index)
{
    Span conversion = context->function->instance->call;
    (void)index;
    return node_unary(context->program, NODE_WRAP, context->function->result, conversion, held);
}

static Node *build_conversion(Context *context)
{
    const Function *function = context->function;
    return dispatch(context, built_parameter(context, 0, "value"), wrap_held,
                    node_new(context->program, NODE_ZERO, function->result, function->span));
}

static Node *convert_value(Context *context, Node *value, Type *interface)
{
    value =
        convert(context, value, complete_by_methods(context, value->type, interface), "the value");
    if (value->type->kind != TYPE_INTERFACE)
        return node_unary(context->program, NODE_WRAP, interface, value->span, value);
    Function *conversion = instantiate_built(context, "convert", build_conversion, &value->type, 1,
                                             interface, value->span);
    return node_call(context->program, conversion, &value, 1, value->span);
}

bool converts_to_interface(Context *context, Type *from, Type *to)
{
    if (from->kind == to->kind && (to->kind == TYPE_ARRAY || to->kind == TYPE_OPTIONAL))
        return converts_to_interface(context, from->element, to->element);
    return to->kind == TYPE_INTERFACE && implements(context, from, to);
}

Node *convert_to_interface(Context *context, Node *value, Type *to)
{
    if (to->kind == TYPE_INTERFACE)
        return convert_value(context, value, to);
    Node *arguments[] = {value, node_new(context->program, NODE_ZERO, to, value->span)};
    return call_library(context, to->kind == TYPE_ARRAY ? "_convert_array" : "_convert_optional",
                        arguments, 2, value->span);
}

bool may_share_interface(Context *context, Node *const *values, uint32_t count)
{
    bool has_interface = false;
    FOR_EACH (Definition, container, context->checker->names.containers)
        has_interface |= container->ast->kind == AST_INTERFACE;
    for (uint32_t i = 0; has_interface && i < count; i++) {
        Type *type = values[i]->type;
        if (!type_is_bottom(type) && !is_empty_value(values[i]) && type->kind != TYPE_BARE_CASE &&
            !type_holds_declared(context->types, type) &&
            !type_find_kind(context->types, type, TYPE_UNDECIDED))
            return false;
    }
    return has_interface && !context->rules->coerces;
}

bool is_interface_method(const Definition *function)
{
    return function && function->container && function->container->ast->kind == AST_INTERFACE;
}

static Node *own_parameter(Context *context, uint32_t index, Span span)
{
    return node_variable(context->program, context->function->parameters.items[index], span);
}

static Node *own_self(Context *context)
{
    return look_through(context, own_parameter(context, 0, context->function->span));
}

static Node *call_held(Context *context, Node *held, uint32_t index)
{
    Program *program = context->program;
    Function *function = context->function;
    const Type *interface = own_self(context)->type;
    Span conversion = interface->cases.items[index]->span;
    /* An error in the method is due to the conversion, not to the first call. */
    function->instance->call = conversion;
    Call call = call_new(context, function->name, &held, 1, conversion);
    call.has_receiver = true;
    for (uint32_t i = 1; i < function->parameters.count; i++)
        LIST_PUSH(program->arena, call.arguments, own_parameter(context, i, conversion));
    Symbol *method = method_of(held->type, function->name);
    Fit fit = {RESULT_DIFFERS, context->definition, method->definition, function->result, NULL};
    Node *result = call_symbol(context, method, &call);
    fit.found_result = result->type;
    if (!result_suits(context, result->type, function->result)) {
        explain_misfit(context, &fit, held->type, interface, conversion);
        return error_node(context, conversion);
    }
    if (!type_is_unit(function->result) || type_is_unit(result->type))
        return convert(context, result, function->result, "the result");
    Node *sequence = sequence_add(program, sequence_new(program, conversion), result);
    return sequence_add(program, sequence, node_unit(program, conversion));
}

Node *build_interface_method(Context *context)
{
    Function *function = context->function;
    function->kind = FUNCTION_DISPATCHER;
    function->is_library = true;
    Node *self = own_self(context);
    const char *unset =
        arena_format(context->program->arena, "call of '%s' on a value of %s that was never set",
                     function->name->text, type_name(context->types, self->type));
    return dispatch(context, self, call_held, node_panic(context->program, unset, function->span));
}
