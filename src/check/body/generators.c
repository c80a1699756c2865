/* The body of a function that yields. Its value is a frame, and its statements run later. */
#include "check/body/body.h"
#include "check/infer/guesses.h"
#include "check/operations/callables.h"
#include "check/operations/convert.h"
#include "check/operations/iterators.h"
#include "check/operations/join.h"

/* The frame outlives the call, and may be copied. */
static bool require_values(Context *context)
{
    FOR_EACH (Variable, parameter, context->function->parameters) {
        if (parameter->type->kind != TYPE_POINTER)
            continue;
        Diagnostic *error = error_at(context, E_DANGLING_POINTER, parameter->span,
                                     "a generator cannot take a pointer");
        diag_hint(context->unit, error,
                  "it could outlive the target: take the value, and yield what should change");
        return false;
    }
    return true;
}

static void require_bare_returns(Context *context)
{
    FOR_EACH (Node, leave, context->returns) {
        const Node *value = OPERAND(leave, 0);
        if (type_is_unit(value->type) || type_is_bottom(value->type))
            continue;
        Diagnostic *error = error_at(context, E_INVALID_GENERATOR, value->span,
                                     "a generator cannot return a value");
        diag_hint(context->unit, error, "%s",
                  type_is_generator(value->type)
                      ? "to pass another's items on, write 'for item in other { yield(item) }'"
                      : "yield the value, and then end with a bare 'return'");
    }
}

static Type *written_element(Context *context)
{
    Function *function = context->function;
    if (function->result->kind == TYPE_GENERATOR)
        return function->result->element;
    if (function->result->kind != TYPE_ERROR) {
        const Ast *written = context->definition->ast->type;
        const char *name = type_name(context->types, function->result);
        Diagnostic *error =
            error_at(context, E_INVALID_GENERATOR, written ? written->span : function->span,
                     "a function that yields gives a generator, not %s", name);
        diag_hint(context->unit, error, "if that is the type of its items, write 'Generator<%s>'",
                  name);
    }
    return context->types->error;
}

static Type *inferred_element(Context *context)
{
    NodeList values = {0};
    FOR_EACH (Node, yield, context->yields) {
        OPERAND(yield, 0) = widen_callable(context, OPERAND(yield, 0));
        LIST_PUSH(context->program->arena, values, OPERAND(yield, 0));
    }
    Type *element = common_type(context, values.items, values.count);
    if (!element)
        return join_values(context, values.items, values.count, "yielded values");
    if (element->kind != TYPE_NEVER || is_guessing(context))
        return element;
    return context->function->instance->errors.count > 0 ? context->types->error
                                                         : context->types->nothing;
}

Node *check_generator(Context *context, Ast *ast)
{
    Program *program = context->program;
    Function *function = context->function;
    bool infers = function->instance->infers_result, is_sound = require_values(context);
    Node *body = check_node(context, ast, false);
    require_bare_returns(context);
    Type *element = infers ? inferred_element(context) : written_element(context);
    FOR_EACH (Node, yield, context->yields)
        OPERAND(yield, 0) = convert(context, OPERAND(yield, 0), element, "the yielded value");
    Type *frame = type_is_bottom(element) ? element : frame_type(context, element);
    Node *value = node_unary(program, NODE_GENERATOR, is_sound ? frame : context->types->error,
                             body->span, body);
    if (infers)
        function->result = value->type;
    return node_unary(program, NODE_RETURN, context->types->never, body->span,
                      convert(context, value, function->result, "the result"));
}
