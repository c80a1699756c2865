/* A `for` over `fields(x)` or `cases(x)`, whose body is checked anew for each member's type. */
#include "check/body/body.h"
#include "check/infer/budgets.h"
#include "check/operations/parts.h"

typedef struct {
    Context *context;
    Ast *ast;
    Node *loop;
    Node *whole; /* a variable, which may be a pointer */
} Unroller;

static void add_turn(const Unroller *unroller, Node *test, const char *name, Node *value)
{
    Context *context = unroller->context;
    Program *program = context->program;
    Ast *ast = unroller->ast;
    Span span = ast->value->span;
    if (!budget_copy(context->checker, ast->span.end - ast->span.start, span))
        return;
    Type *types[] = {context->types->string, value->type};
    Node *pair = node_binary(program, NODE_MAKE, type_tuple(context->types, types, 2), span,
                             node_text(program, name, unit_name(context->unit, name)->length, span),
                             node_at(value, span));
    context->depth++;
    Node *binding = statement_new(program, NODE_DESTRUCTURE, span,
                                  check_binding(context, ast->pattern, pair), pair);
    context->depth--;
    Node *operands[] = {test ? test : node_bool(program, true, span), binding,
                        check_node(context, ast->body, false)};
    Node *turn = node_of(program, NODE_TURN, context->types->nothing, ast->span, operands, 3);
    loop_end_turn(context, context->loop, turn);
    node_add(program, unroller->loop, turn);
}

static Node *target_of(const Unroller *unroller)
{
    return look_through(unroller->context, node_clone(unroller->context->program, unroller->whole));
}

/* `record` is the whole, or the payload of the case that `test` is for. */
static void add_fields(const Unroller *unroller, const Node *record, const Node *test)
{
    Program *program = unroller->context->program;
    FOR_EACH (Field, field, record->type->fields) {
        Node *value = node_field(program, node_clone(program, record), field_at);
        if (unroller->whole->type->kind == TYPE_POINTER)
            value = node_address(program, value);
        add_turn(unroller, test ? node_clone(program, test) : NULL,
                 field->name ? field->name->text : arena_format(program->arena, "%u", field_at),
                 value);
    }
}

static void add_case(const Unroller *unroller, Type *type, uint32_t index, MemberKind kind)
{
    Program *program = unroller->context->program;
    const Case *option = type->cases.items[index];
    if (kind == MEMBERS_FIELDS)
        add_fields(unroller, node_payload(program, target_of(unroller), index),
                   node_is(program, target_of(unroller), index));
    else
        add_turn(unroller, NULL, option->name->text,
                 node_wrap(program, type, index,
                           node_new(program, NODE_ZERO, option->payload, unroller->ast->span)));
}

Node *check_unrolled(Context *context, Ast *ast, Node *members)
{
    Program *program = context->program;
    Node *whole = OPERAND(members, 0);
    Unroller unroller = {context, ast,
                         statement_new(program, NODE_UNROLLED, ast->span, members, NULL), whole};
    if (ast->pattern->kind != AST_TUPLE)
        diag_hint(context->unit,
                  error_at(context, E_NOT_ITERABLE, ast->pattern->span,
                           "each member is a name and a value"),
                  "write 'for (name, value) in'");
    if (members->index == MEMBERS_FIELDS) {
        unroller.loop->variable = variable_new(program, NULL, whole->type, whole->span);
        unroller.loop->variable->is_constant = true;
        unroller.whole = node_variable(program, unroller.loop->variable, whole->span);
    }
    Type *type = target_of(&unroller)->type;
    OpenLoop open;
    loop_enter(context, &open, ast->name);
    for (uint32_t i = 0; i < type->cases.count; i++)
        add_case(&unroller, type, i, members->index);
    if (type->kind != TYPE_ENUM && members->index == MEMBERS_FIELDS)
        add_fields(&unroller, target_of(&unroller), NULL);
    members->flags |= NODE_WALKED;
    return loop_leave(context, &open, unroller.loop);
}
