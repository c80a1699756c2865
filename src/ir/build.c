#include "ir/build.h"

#include <string.h>

Function *function_new(Program *program, const Name *name, Span span)
{
    Function *function = ARENA_NEW(program->arena, Function);
    function->name = name;
    function->span = function->origin = span;
    function->result = program->types.nothing;
    return function;
}

Variable *function_add_parameter(Program *program, Function *function, const Name *name, Type *type)
{
    Variable *parameter = variable_new(program, name, type, function->span);
    parameter->owner = function;
    parameter->position = function->parameters.count;
    parameter->is_parameter = true;
    parameter->is_constant = true;
    LIST_PUSH(program->arena, function->parameters, parameter);
    return parameter;
}

Variable *variable_new(Program *program, const Name *name, Type *type, Span span)
{
    Variable *variable = ARENA_NEW(program->arena, Variable);
    variable->name = name;
    variable->type = type;
    variable->span = span;
    return variable;
}

Node *node_new(Program *program, NodeKind kind, Type *type, Span span)
{
    Node *node = ARENA_NEW(&program->unit->node_arena, Node);
    node->kind = (uint8_t)kind;
    node->type = type;
    node->span = span;
    return node;
}

static Node *with_operands(Program *program, Node *node, Node *const *operands, uint32_t count)
{
    if (count > 0) {
        node->operands.items = ARENA_ARRAY(&program->unit->node_arena, Node *, count);
        memcpy(node->operands.items, operands, count * sizeof(Node *));
    }
    node->operands.count = node->operands.capacity = count;
    return node;
}

Node *node_of(Program *program, NodeKind kind, Type *type, Span span, Node *const *operands,
              uint32_t count)
{
    return with_operands(program, node_new(program, kind, type, span), operands, count);
}

Node *node_unary(Program *program, NodeKind kind, Type *type, Span span, Node *operand)
{
    return node_of(program, kind, type, span, &operand, 1);
}

Node *node_binary(Program *program, NodeKind kind, Type *type, Span span, Node *left, Node *right)
{
    return node_of(program, kind, type, span, (Node *[]){left, right}, 2);
}

void node_add(Program *program, Node *node, Node *operand)
{
    LIST_PUSH(&program->unit->node_arena, node->operands, operand);
}

Node *node_unit(Program *program, Span span)
{
    return node_new(program, NODE_ZERO, program->types.nothing, span);
}

Node *node_integer(Program *program, Type *type, uint64_t bits, Span span)
{
    Node *node = node_new(program, NODE_NUMBER, type, span);
    node->number.bits = bits;
    return node;
}

Node *node_bool(Program *program, bool value, Span span)
{
    return node_integer(program, program->types.boolean, value, span);
}

Node *node_text(Program *program, const char *bytes, size_t length, Span span)
{
    Node *node = node_new(program, NODE_TEXT, program->types.string, span);
    node->bytes = bytes;
    node->index = (uint32_t)length;
    return node;
}

Node *node_string(Program *program, const char *text, Span span)
{
    return node_text(program, text, strlen(text), span);
}

Node *node_variable(Program *program, Variable *variable, Span span)
{
    Node *node = node_new(program, NODE_VARIABLE, variable->type, span);
    node->variable = variable;
    return node;
}

static Node *numbered(Program *program, NodeKind kind, Type *type, Node *operand, uint32_t index)
{
    Node *node = node_unary(program, kind, type, operand->span, operand);
    node->index = index;
    return node;
}

Node *node_field(Program *program, Node *record, uint32_t index)
{
    return numbered(program, NODE_FIELD, record->type->fields.items[index]->type, record, index);
}

Node *node_index(Program *program, Node *sequence, Node *position)
{
    Type *element = sequence->type->kind == TYPE_STRING ? program->types.numbers[NUMBER_U8]
                                                        : sequence->type->element;
    return node_binary(program, NODE_INDEX, element, sequence->span, sequence, position);
}

Node *node_length(Program *program, Node *sequence)
{
    return node_unary(program, NODE_LENGTH, program->types.integer, sequence->span, sequence);
}

Node *node_entry_value(Program *program, Node *map, Node *position)
{
    Node *entry = node_index(program, node_field(program, map, MAP_ENTRIES), position);
    return node_field(program, entry, ENTRY_VALUE);
}

Node *node_is_found(Program *program, const Node *position)
{
    return node_operator(program, OP_GE, node_clone(program, position),
                         node_integer(program, position->type, 0, position->span));
}

Node *node_payload(Program *program, Node *value, uint32_t index)
{
    return numbered(program, NODE_PAYLOAD, value->type->cases.items[index]->payload, value, index);
}

Node *node_narrowed(Program *program, Node *optional)
{
    Node *content = node_payload(program, optional, CASE_SOME);
    content->flags = NODE_NARROWED;
    program->narrows = true;
    return content;
}

Node *node_is(Program *program, Node *value, uint32_t index)
{
    return numbered(program, NODE_IS, program->types.boolean, value, index);
}

Node *node_wrap(Program *program, Type *type, uint32_t index, Node *payload)
{
    return numbered(program, NODE_WRAP, type, payload, index);
}

Node *node_address(Program *program, Node *place)
{
    if (place->kind == NODE_DEREFERENCE)
        return OPERAND(place, 0);
    Type *type = type_pointer(&program->types, place->type);
    return node_unary(program, NODE_ADDRESS, type, place->span, place);
}

Node *node_move(Program *program, Node *place)
{
    Node *take = node_unary(program, NODE_TAKE, place->type, place->span, place);
    take->flags = NODE_LAST_USE;
    return take;
}

Node *node_dereference(Program *program, Node *pointer)
{
    if (pointer->kind == NODE_ADDRESS)
        return OPERAND(pointer, 0);
    return node_unary(program, NODE_DEREFERENCE, pointer->type->element, pointer->span, pointer);
}

Node *node_operator(Program *program, Op op, Node *left, Node *right)
{
    Typing typing = operator_of(op)->typing;
    Type *type = left->type;
    if (typing == TYPING_EQUALITY || typing == TYPING_ORDER || typing == TYPING_LOGIC)
        type = program->types.boolean;
    else if (typing == TYPING_COMPARE)
        type = program->types.integer;
    Node *node = right ? node_binary(program, NODE_OPERATOR, type, left->span, left, right)
                       : node_unary(program, NODE_OPERATOR, type, left->span, left);
    node->op = (uint8_t)op;
    return node;
}

/* An ordering of reals has no opposite, because of NaN. */
static Op opposite(const Node *comparison)
{
    static const Op pairs[][2] = {{OP_EQ, OP_NE}, {OP_LT, OP_GE}, {OP_GT, OP_LE}};
    size_t count = type_is_real(OPERAND(comparison, 0)->type) ? 1 : COUNT_OF(pairs);
    for (size_t i = 0; i < count; i++)
        for (size_t side = 0; side < 2; side++)
            if (pairs[i][side] == comparison->op)
                return pairs[i][1 - side];
    return OP_NONE;
}

Node *node_not(Program *program, Node *condition)
{
    if (condition->kind == NODE_NUMBER)
        return node_bool(program, !condition->number.bits, condition->span);
    if (condition->kind == NODE_IS && OPERAND(condition, 0)->type->kind == TYPE_OPTIONAL)
        return node_is(program, OPERAND(condition, 0), 1 - condition->index);
    if (condition->kind == NODE_OPERATOR && condition->op == OP_NOT)
        return OPERAND(condition, 0);
    if (condition->kind == NODE_OPERATOR && opposite(condition) != OP_NONE)
        return node_operator(program, opposite(condition), OPERAND(condition, 0),
                             OPERAND(condition, 1));
    return node_operator(program, OP_NOT, condition, NULL);
}

Node *node_call(Program *program, Function *function, Node *const *arguments, uint32_t count,
                Span span)
{
    Node *node = node_new(program, NODE_CALL, function->result, span);
    node->function = function;
    return with_operands(program, node, arguments, count);
}

Node *node_panic(Program *program, const char *message, Span span)
{
    return node_unary(program, NODE_PANIC, program->types.never, span,
                      node_text(program, message, strlen(message), span));
}

Node *node_let(Program *program, Variable *variable, Node *value)
{
    Type *type = value->type->kind == TYPE_NEVER ? value->type : program->types.nothing;
    Node *node = node_unary(program, NODE_LET, type, variable->span, value);
    node->variable = variable;
    return node;
}

Node *node_if(Program *program, Type *type, Node *condition, Node *then, Node *otherwise)
{
    Node *operands[] = {condition, then, otherwise ? otherwise : node_unit(program, then->span)};
    return node_of(program, NODE_IF, type, condition->span, operands, 3);
}

Node *node_assign(Program *program, Node *place, Node *value, Span span)
{
    return node_binary(program, NODE_ASSIGN, program->types.nothing, span, place, value);
}

Node *node_jump(Program *program, NodeKind kind, Span span)
{
    return node_new(program, kind, program->types.never, span);
}

Node *node_for(Program *program, Variable *counter, Node *first, Node *limit, Node *body, Span span)
{
    Node *loop =
        node_of(program, NODE_FOR, program->types.nothing, span, (Node *[]){first, limit, body}, 3);
    loop->variable = counter;
    counter->is_constant = true;
    return loop;
}

Node *statement_new(Program *program, NodeKind kind, Span span, Node *first, Node *second)
{
    return node_of(program, kind, program->types.nothing, span, (Node *[]){first, second},
                   (first != NULL) + (second != NULL));
}

Node *declaration_of(Program *program, Variable *variable)
{
    Node *declaration = node_new(program, NODE_DECLARE, program->types.nothing, variable->span);
    declaration->variable = variable;
    return declaration;
}

Node *release_of(Program *program, Variable *variable, Span span)
{
    Node *drop =
        statement_new(program, NODE_DROP, span, node_variable(program, variable, span), NULL);
    if (!variable->holds_views)
        return drop;
    Node *length = node_length(program, node_variable(program, variable, span));
    Node *empty = statement_new(program, NODE_SET, span, length,
                                node_integer(program, length->type, 0, span));
    return statement_new(program, NODE_BLOCK, span, empty, drop);
}

Node *block_new(Program *program, Span span)
{
    return node_new(program, NODE_BLOCK, program->types.nothing, span);
}

Node *sequence_new(Program *program, Span span)
{
    return node_new(program, NODE_SEQUENCE, program->types.nothing, span);
}

Node *sequence_add(Program *program, Node *sequence, Node *step)
{
    node_add(program, sequence, step);
    sequence->flags &= ~NODE_FLEXIBLE;
    if (sequence->type->kind != TYPE_NEVER) {
        sequence->type = step->type;
        sequence->flags |= step->flags & NODE_FLEXIBLE;
    }
    return sequence;
}

Node *sequence_end(Program *program, Node *sequence, Node *step)
{
    return sequence->operands.count > 0 ? sequence_add(program, sequence, step) : step;
}

Node *sequence_hold(Program *program, Node *sequence, Node *value)
{
    Variable *held = variable_new(program, NULL, value->type, value->span);
    held->is_constant = true;
    sequence_add(program, sequence, node_let(program, held, value));
    return node_variable(program, held, value->span);
}

Node *sequence_pin(Program *program, Node *sequence, Node *value)
{
    bool stands_alone = node_is_constant(value) || node_is_simple_place(value);
    return stands_alone ? value : sequence_hold(program, sequence, value);
}

Node *join_new(Program *program, Node *first)
{
    Node *join = node_unary(program, NODE_JOIN, first->type, first->span, first);
    join->variable = variable_new(program, NULL, first->type, first->span);
    return join;
}

Node *join_target(Program *program, const Node *join)
{
    return node_address(program, node_variable(program, join->variable, join->span));
}

Node *node_clone(Program *program, const Node *node)
{
    const Node *replacement = node_has_variable(node) ? node->variable->replacement : NULL;
    if (replacement && node->kind == NODE_VARIABLE) {
        Node *copy = node_clone(program, replacement);
        copy->span = node->span;
        return copy;
    }
    Node *copy = ARENA_NEW(&program->unit->node_arena, Node);
    *copy = *node;
    if (replacement)
        copy->variable = replacement->variable;
    with_operands(program, copy, node->operands.items, node->operands.count);
    for (uint32_t i = 0; i < node->operands.count; i++)
        OPERAND(copy, i) = node_clone(program, OPERAND(node, i));
    return copy;
}

void node_substitute(Program *program, Node *node, const Variable *variable, const Node *value)
{
    if (node->kind == NODE_VARIABLE && node->variable == variable) {
        Span span = node->span;
        *node = *node_clone(program, value);
        node->span = span;
        return;
    }
    FOR_EACH (Node, operand, node->operands)
        node_substitute(program, operand, variable, value);
    /* `&*p` is `p`, and `*&x` is `x`. */
    if ((node->kind == NODE_ADDRESS && OPERAND(node, 0)->kind == NODE_DEREFERENCE) ||
        (node->kind == NODE_DEREFERENCE && OPERAND(node, 0)->kind == NODE_ADDRESS))
        *node = *OPERAND(OPERAND(node, 0), 0);
}

Node *node_at(Node *node, Span span)
{
    node->span = span;
    return node;
}
