/* `tangor laws`: a program that tries the overloaded operators on generated values. The search
   itself is in the library's laws.tg. */
#include "check/body/body.h"
#include "check/operations/callables.h"
#include "check/operations/calls.h"
#include "check/operations/operators.h"
#include "check/operations/overloads.h"
#include "check/types/annotations.h"

/* The type of `a op b`, or NULL if there is no such operator. */
static Type *result_of(Context *context, Op op, Type *a, Type *b)
{
    Context probe = context_scratch(context->checker, NULL);
    Node *result = apply_binary(&probe, op, node_new(context->program, NODE_ZERO, a, (Span){0}),
                                node_new(context->program, NODE_ZERO, b, (Span){0}), (Span){0});
    return type_is_bottom(result->type) ? NULL : result->type;
}

static bool can_equate(Context *context, Type *a, Type *b)
{
    return a && b && result_of(context, OP_EQ, a, b) == context->types->boolean;
}

static Node *test_law(Context *context, const char *law, const Definition *overload, Op op, Type *a,
                      Type *b)
{
    Program *program = context->program;
    Span span = overload->ast->mark;
    Location where = source_locate(context->unit, span.start);
    const char *symbol = operator_of(op)->spelling;
    const char *title = arena_format(program->arena, "%s:%u:%u: %s %s %s", where.source->label,
                                     where.line, where.column, type_name(context->types, a), symbol,
                                     type_name(context->types, b));
    Callable section = {
        .kind = CALLABLE_OPERATOR, .name = unit_name(context->unit, symbol), .op = op};
    Node *arguments[] = {node_text(program, title, unit_name(context->unit, title)->length, span),
                         node_text(program, symbol, section.name->length, span),
                         callable_value(context, section, span),
                         node_new(program, NODE_ZERO, a, span),
                         node_new(program, NODE_ZERO, b, span)};
    return call_library(context, law, arguments, COUNT_OF(arguments), span);
}

static void add_laws_for(Context *context, const Definition *overload, Type *a, Type *b,
                         NodeList *tests)
{
    Arena *arena = context->program->arena;
    Op op = overload->ast->op;
    Type *result = result_of(context, op, a, b);
    Typing typing = operator_of(op)->typing;
    bool should_commute =
        op == OP_ADD || op == OP_MUL || typing == TYPING_BITS || typing == TYPING_EQUALITY;
    if (should_commute && can_equate(context, result, result_of(context, op, b, a)))
        LIST_PUSH(arena, *tests, test_law(context, "_commutes", overload, op, a, b));
    /* `(x op y) op z`, with x an A and the others B, needs `y op z` to exist too. */
    Type *inner = should_commute && result ? result_of(context, op, b, b) : NULL;
    Type *from_left = inner ? result_of(context, op, result, b) : NULL;
    if (inner && can_equate(context, from_left, result_of(context, op, a, inner)))
        LIST_PUSH(arena, *tests, test_law(context, "_associates", overload, op, a, b));
    if (a == b && op == OP_COMPARE && result && type_widens(result, context->types->integer))
        LIST_PUSH(arena, *tests, test_law(context, "_orders", overload, op, a, b));
    if (a == b && (op == OP_EQ || typing == TYPING_ORDER) && result == context->types->boolean)
        LIST_PUSH(arena, *tests, test_law(context, "_carries_over", overload, op, a, b));
}

/* An overload with no written type is tried on each of the module's types that it is chosen for. */
static void add_laws(Context *context, const Definition *overload, NodeList *tests)
{
    Type *a = parameter_type(context->checker, overload, 0, NULL);
    Type *b = parameter_type(context->checker, overload, 1, NULL);
    if (a || b) {
        add_laws_for(context, overload, a ? a : b, b ? b : a, tests);
        return;
    }
    FOR_EACH (Definition, container, context->checker->names.containers) {
        Node operand = {.kind = NODE_VARIABLE, .type = container->type};
        if (container->module == overload->module && !definition_is_generic(container) &&
            find_operator(context, overload->ast->op, (Node *[]){&operand, &operand}, 2) ==
                overload)
            add_laws_for(context, overload, container->type, container->type, tests);
    }
}

static bool has_laws(const Definition *function, const Definition *module)
{
    return function->ast->op != OP_NONE && function->ast->list.count == 2 &&
           !definition_is_generic(function) && function->module == module;
}

bool module_has_laws(const Context *context)
{
    FOR_EACH (Definition, function, context->checker->names.functions)
        if (has_laws(function, context->definition))
            return true;
    return false;
}

Node *test_laws(Context *context)
{
    Program *program = context->program;
    Span span = context->function->span;
    NodeList tests = {0};
    FOR_EACH (Definition, function, context->checker->names.functions)
        if (has_laws(function, context->definition))
            add_laws(context, function, &tests);
    Node *results =
        node_new(program, NODE_ARRAY, type_array(context->types, context->types->boolean), span);
    results->operands = tests;
    Node *instead = incomplete(context, tests.items, tests.count, span);
    return instead ? instead : call_library(context, "_report_laws", &results, 1, span);
}
