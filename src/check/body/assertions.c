/* Under `tangor test`, a failed `assert` quotes its condition and shows what was compared.

       assert(f(x) == 4)    const a = f(x); assert(a == 4, "f(x) == 4, left: ${a}, right: 4") */
#include "check/body/body.h"
#include "check/operations/calls.h"
#include "check/operations/convert.h"
#include "check/operations/generics.h"
#include "check/operations/join.h"
#include "check/operations/operators.h"
#include "check/operations/overloads.h"
#include "check/operations/text.h"

#include <string.h>

enum { LONGEST_QUOTE = 200 };

/* The source's text, as far as it is on one line. */
static const char *quote(Context *context, Span span)
{
    const Source *source = source_at(context->unit, span.start);
    const char *text = source->text + (span.start - source->base);
    uint32_t whole = span.end - span.start, length = 0;
    while (length < whole && !strchr("\r\n", text[length]) &&
           (length < LONGEST_QUOTE || (text[length] & 0xC0) == 0x80))
        length++;
    return arena_format(context->program->arena, "%.*s%s", (int)length, text,
                        length < whole ? " ..." : "");
}

static bool is_comparison(const Ast *ast)
{
    Typing typing = operator_of(ast->op)->typing;
    return ast->kind == AST_BINARY && ast->op != OP_NONE &&
           (typing == TYPING_EQUALITY || typing == TYPING_ORDER);
}

/* Gives the operands the types that the built-in operator is about to give them. */
static void settle_types(Context *context, Op op, Node **values)
{
    Op base = operator_of(op)->typing == TYPING_EQUALITY ? OP_EQ : OP_COMPARE;
    if (find_operator(context, op, values, 2) || find_operator(context, base, values, 2))
        return;
    if (values[0]->type->kind == TYPE_NUMBER && values[1]->type->kind == TYPE_NUMBER)
        balance_numbers(context, &values[0], &values[1]);
    else if (values[0]->kind != NODE_ZERO && values[1]->kind != NODE_ZERO &&
             common_type(context, values, 2))
        join_values(context, values, 2, "operands");
}

static bool cannot_be_held(const Type *type, const void *unused)
{
    (void)unused;
    return type->is_resource || type_is_bottom(type) || type->kind == TYPE_UNKNOWN ||
           type->kind == TYPE_UNDECIDED || type->kind == TYPE_BARE_CASE ||
           type->kind == TYPE_CALLABLE || type->kind == TYPE_POINTER || type_is_generator(type);
}

/* A variable would move a resource, and would fix a type that an overload has yet to choose. */
static bool can_hold(Context *context, const Node *value, const Node *other)
{
    return !type_search(context->types, value->type, cannot_be_held, NULL) &&
           !is_open_call(value) && (!(value->flags & NODE_FLEXIBLE) || other->type == value->type);
}

static Node *operand_line(Context *context, const char *label, Node *value)
{
    Node *arguments[] = {node_string(context->program, label, value->span), value};
    return call_library(context, "_operand_line", arguments, 2, value->span);
}

/* Each operand runs once, in its turn. One that is neither held nor still in its place is shown as
   it is written. */
static Node *compare_and_tell(Context *context, Ast *ast, Node *steps, NodeList *message)
{
    static const char *const labels[] = {"\n   left: ", "\n  right: "};
    Program *program = context->program;
    Node *values[2];
    if (!check_operands(context, ast, values))
        return error_node(context, ast->span);
    if (!type_is_bottom(values[0]->type) && !type_is_bottom(values[1]->type))
        settle_types(context, ast->op, values);
    bool holds[] = {can_hold(context, values[0], values[1]),
                    can_hold(context, values[1], values[0])};
    bool left_can_wait = !has_effects(values[0]) && !has_effects(values[1]);
    holds[1] &= holds[0] || !has_effects(values[0]);
    for (size_t i = 0; i < 2; i++) {
        const char *written = quote(context, ast->child[i]->span);
        Node *line = node_string(
            context->program, arena_format(program->arena, "%s%s", labels[i], written), ast->span);
        if (holds[i]) {
            values[i] = left_can_wait || node_is_constant(values[i])
                            ? sequence_pin(program, steps, values[i])
                            : sequence_hold(program, steps, values[i]);
        }
        if (holds[i] || (left_can_wait && values[i]->type->is_resource && node_is_place(values[i])))
            line = operand_line(context, labels[i], node_clone(program, values[i]));
        LIST_PUSH(program->arena, *message, line);
    }
    return apply_operator(context, ast, values);
}

bool is_telling_assert(const Context *context, const Ast *call)
{
    const Symbol *callee = call->left->kind == AST_NAME ? call->left->symbol : NULL;
    if (!context->unit->settings.runs_tests || !callee || !callee->builtin ||
        strcmp(callee->builtin->name, "assert") != 0 ||
        source_at(context->unit, call->span.start)->is_library)
        return false;
    return (call->list.count == 1 || call->list.count == 2) &&
           LIST_LAST(call->list)->kind != AST_ARGUMENT;
}

Node *check_telling_assert(Context *context, Ast *call)
{
    Program *program = context->program;
    Ast *condition = call->list.items[0];
    bool has_reason = call->list.count == 2;
    const char *opening = arena_format(program->arena, "assertion failed: %s%s",
                                       quote(context, condition->span), has_reason ? ": " : "");
    NodeList message = {0};
    LIST_PUSH(program->arena, message, node_string(context->program, opening, call->span));
    /* Lowering evaluates the second part even if the condition holds, as an argument must be. */
    LIST_PUSH(program->arena, message, node_string(context->program, "", call->span));
    Node *steps = sequence_new(program, call->span);
    Node *holds = is_comparison(condition) ? compare_and_tell(context, condition, steps, &message)
                                           : check_value(context, condition);
    if (has_reason)
        message.items[1] = check_value(context, call->list.items[1]);
    Node *test = convert(context, holds, context->types->boolean, "'assert'");
    Node *operands[] = {test, interpolate(context, message.items, message.count, call->span)};
    Node *assertion = incomplete(context, operands, 2, call->span);
    if (!assertion)
        assertion = node_of(program, NODE_ASSERT, context->types->nothing, call->span, operands, 2);
    return sequence_end(program, steps, assertion);
}
