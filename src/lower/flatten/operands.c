/* Expressions, taken left to right. */
#include "lower/flatten/order.h"

#include "analysis/effect_index.h"

#include <assert.h>
#include <string.h>

/* Deeper expressions are split, to stay within every C compiler's limits. */
enum { TALLEST_EXPRESSION = 12 };
/* More accesses than this are worth an index. */
enum { LONGEST_SEARCH = 100 };

static bool is_taller(const Node *node, unsigned height)
{
    FOR_EACH (Node, operand, node->operands)
        if (height == 0 || is_taller(operand, node_is_part(node) ? height : height - 1))
            return true;
    return false;
}

static Node *nothing(Flattener *flattener, const Node *node)
{
    return node_new(flattener->program, NODE_ZERO, node->type, node->span);
}

static void hold_at(Flattener *flattener, Node **slot, uint32_t at)
{
    Program *program = flattener->program;
    Node *value = *slot, *block = flattener->block;
    Variable *temporary = flat_temporary(flattener, value);
    node_add(program, block, NULL);
    node_add(program, block, NULL);
    memmove(&OPERAND(block, at + 2), &OPERAND(block, at),
            (block->operands.count - 2 - at) * sizeof(Node *));
    OPERAND(block, at) = declaration_of(program, temporary);
    OPERAND(block, at + 1) = statement_new(program, NODE_INIT, value->span,
                                           node_variable(program, temporary, value->span), value);
    *slot = node_variable(program, temporary, value->span);
}

Node *flat_hold(Flattener *flattener, Node *value)
{
    if (!flattener->is_unreachable && !value->type->is_empty)
        hold_at(flattener, &value, flattener->block->operands.count);
    return value;
}

Node *flat_pin(Flattener *flattener, Node *value)
{
    return value->kind == NODE_VARIABLE || node_is_constant(value) ? value
                                                                   : flat_hold(flattener, value);
}

void flat_push(Flattener *flattener, Node **slot)
{
    if (!flattener->is_unreachable && !node_is_constant(*slot))
        LIST_PUSH(flattener->program->arena, flattener->operands,
                  ((Operand){slot, flattener->block->operands.count}));
}

static bool is_settled(const Node *value)
{
    return value->kind == NODE_VARIABLE && value->variable->is_constant &&
           !value->variable->is_global;
}

void flat_settle(Flattener *flattener, uint32_t first, const Node *last)
{
    Program *program = flattener->program;
    const Operand *operands = flattener->operands.items;
    uint32_t end = flattener->operands.count, seen = flattener->block->operands.count;
    flattener->operands.count = first;
    while (first < end && is_settled(*operands[first].slot))
        first++;
    bool has_calls = false;
    for (uint32_t i = first; i < end; i++)
        has_calls |= has_call(*operands[i].slot) ||
                     (program->has_resources && node_holds(*operands[i].slot, NODE_TAKE));
    if (first == end || (operands[first].at == seen && (!has_calls || (first + 1 == end && !last))))
        return;
    EffectIndex further = {0};
    effects_clear(&flattener->later);
    if (last)
        effects_add(program, &flattener->later, last);
    for (uint32_t i = end; i-- > first;) {
        for (; seen > operands[i].at; seen--)
            effects_add(program, &flattener->later, OPERAND(flattener->block, seen - 1));
        effects_clear(&flattener->own);
        effects_add(program, &flattener->own, *operands[i].slot);
        if (flattener->later.accesses.count > LONGEST_SEARCH)
            effect_index_take(program, &further, &flattener->later);
        bool is_exposed = effects_conflict(program, &flattener->own, &flattener->later) ||
                          effect_index_conflicts(program, &further, &flattener->own);
        effects_add(program, &flattener->later, *operands[i].slot);
        if (is_exposed && !is_settled(*operands[i].slot))
            hold_at(flattener, operands[i].slot, operands[i].at);
    }
}

static Node *flatten_variable(Node *node)
{
    if (node->variable->same_as)
        node->variable = node->variable->same_as;
    return node;
}

static void take(Flattener *flattener, Node **slot)
{
    *slot = (node_is_move(*slot) ? flatten_value : flatten_operand)(flattener, *slot);
    flat_push(flattener, slot);
}

/* Whether an integer is better written twice, in a check and in its use, than given a name. */
static bool is_cheap(const Node *value)
{
    if (value->kind == NODE_OPERATOR && (value->op == OP_ADD || value->op == OP_SUB) &&
        OPERAND(value, 1)->kind == NODE_NUMBER)
        value = OPERAND(value, 0);
    return node_is_simple_place(value->kind == NODE_LENGTH ? OPERAND(value, 0) : value);
}

/* Evaluates what a place is found by. The container itself is not looked at yet. */
static void take_place_operands(Flattener *flattener, Node **slot, bool owns)
{
    Node *place = *slot;
    if (place->kind == NODE_VARIABLE) {
        flatten_variable(place);
        return;
    }
    if (place->kind == NODE_DEREFERENCE) {
        take(flattener, &OPERAND(place, 0));
        return;
    }
    if (!node_is_part(place)) {
        *slot = flatten_operand(flattener, place);
        if (node_is_place(*slot))
            flat_push(flattener, slot);
        return;
    }
    take_place_operands(flattener, &OPERAND(place, 0), owns);
    if (place->operands.count < 2)
        return;
    Node *position = flatten_operand(flattener, OPERAND(place, 1));
    bool may_stay = (place->flags & NODE_CHECKED) ? is_cheap(position) : !has_call(position);
    if (type_is_scalar(position->type) && (owns || !may_stay))
        position = flat_pin(flattener, position);
    OPERAND(place, 1) = position;
    flat_push(flattener, &OPERAND(place, 1));
}

static void emit_check(Flattener *flattener, Node *condition, const char *message, Span span)
{
    Node *check = statement_new(flattener->program, NODE_CHECK, span, condition, NULL);
    check->bytes = message;
    flat_emit(flattener, check);
}

static Node *length_of(Flattener *flattener, Node *whole)
{
    Program *program = flattener->program;
    if (whole->type->kind == TYPE_FIXED || whole->kind == NODE_TEXT)
        return node_integer(program, program->types.integer,
                            whole->kind == NODE_TEXT ? whole->index : whole->type->length,
                            whole->span);
    return node_length(program, node_clone(program, whole));
}

/* C would warn about such an access, or have nothing to access. */
static bool is_never_inside(const Node *position, const Node *length)
{
    return length->kind == NODE_NUMBER &&
           (position->kind == NODE_NUMBER ? position->number.bits : 0) >= length->number.bits;
}

/* Emits the checks and look-ups of a place whose operands are settled. */
static Node *find_place(Flattener *flattener, Node *place)
{
    Program *program = flattener->program;
    if (!node_is_part(place) || flattener->is_unreachable)
        return place;
    Node *whole = OPERAND(place, 0) = find_place(flattener, OPERAND(place, 0));
    bool is_checked = place->flags & NODE_CHECKED;
    place->flags &= ~NODE_CHECKED;
    if (flattener->is_unreachable)
        return place;
    if (place->kind == NODE_LENGTH && !(place->flags & NODE_CAPACITY))
        return length_of(flattener, whole);
    if (place->kind == NODE_ENTRY) {
        Node *arguments[] = {node_clone(program, whole), OPERAND(place, 1)};
        Node *position =
            flat_hold(flattener, flatten_value(flattener, node_call(program, place->function,
                                                                    arguments, 2, place->span)));
        return node_entry_value(program, whole, position);
    }
    if (is_checked && place->kind == NODE_PAYLOAD)
        emit_check(flattener, node_is(program, node_clone(program, whole), place->index),
                   place->bytes ? place->bytes : "'.value' of null", place->span);
    else if (is_checked)
        flat_emit(flattener, range_check(program, place, length_of(flattener, whole)));
    if (place->kind != NODE_INDEX)
        return place;
    positions_to_int(program, place);
    if (is_never_inside(OPERAND(place, 1), length_of(flattener, whole)))
        flat_emit(flattener, statement_new(program, NODE_UNREACHABLE, place->span, NULL, NULL));
    return place;
}

static Node *flatten_place(Flattener *flattener, Node *place)
{
    uint32_t first = flattener->operands.count;
    take_place_operands(flattener, &place, place->type->owns);
    flat_settle(flattener, first, NULL);
    return find_place(flattener, place);
}

static Node *flatten_slice(Flattener *flattener, Node *slice)
{
    Program *program = flattener->program;
    uint32_t first = flattener->operands.count;
    take_place_operands(flattener, &OPERAND(slice, 0), false);
    for (uint32_t i = 1; i < slice->operands.count; i++) {
        Node *bound = flatten_operand(flattener, OPERAND(slice, i));
        OPERAND(slice, i) = is_cheap(bound) ? bound : flat_pin(flattener, bound);
        flat_push(flattener, &OPERAND(slice, i));
    }
    flat_settle(flattener, first, NULL);
    OPERAND(slice, 0) = find_place(flattener, OPERAND(slice, 0));
    if (flattener->is_unreachable)
        return slice;
    if (slice->operands.count == 2)
        node_add(program, slice, length_of(flattener, OPERAND(slice, 0)));
    if (slice->flags & NODE_CHECKED)
        flat_emit(flattener, range_check(program, slice, length_of(flattener, OPERAND(slice, 0))));
    positions_to_int(program, slice);
    slice->flags = 0;
    return slice;
}

static void check_operator(Flattener *flattener, Node *node)
{
    Program *program = flattener->program;
    bool is_shift = operator_of(node->op)->typing == TYPING_SHIFT;
    Node *right = node_clone(program, OPERAND(node, 1));
    Node *zero = node_integer(program, right->type, 0, right->span);
    emit_check(flattener, node_operator(program, is_shift ? OP_GE : OP_NE, right, zero),
               is_shift ? "negative shift count" : "division by zero", node->span);
    node->flags &= ~NODE_CHECKED;
}

static Node *flatten_operator(Flattener *flattener, Node *node)
{
    if (is_logic(node))
        return flatten_logic(flattener, node, NULL);
    if (node->operands.count == 1) {
        Node *operand = OPERAND(node, 0) = flatten_operand(flattener, OPERAND(node, 0));
        if (node->op == OP_NOT && !flattener->is_unreachable)
            return node_not(flattener->program, operand);
        return node->op == OP_PLUS ? operand : node;
    }
    uint32_t first = flattener->operands.count;
    bool on_bools = node->type->kind == TYPE_BOOL && operator_of(node->op)->typing == TYPING_BITS;
    take(flattener, &OPERAND(node, 0));
    Node *right = flatten_operand(flattener, OPERAND(node, 1));
    if ((node->flags & NODE_CHECKED) ? !node_is_simple_place(right) : on_bools && has_call(right))
        right = flat_pin(flattener, right);
    OPERAND(node, 1) = right;
    flat_push(flattener, &OPERAND(node, 1));
    if ((node->flags & NODE_CHECKED) && !flattener->is_unreachable)
        check_operator(flattener, node);
    flat_settle(flattener, first, NULL);
    if (OPERAND(node, 0)->kind == NODE_NUMBER && right->kind == NODE_NUMBER &&
        (int64_t)right->number.bits > 0) {
        Node *folded = node_integer(flattener->program, node->type, 0, node->span);
        folded->number = operator_of(node->op)->fold(OPERAND(node, 0)->type->number,
                                                     OPERAND(node, 0)->number, right->number);
        return folded;
    }
    /* The right operand has no effect left, so C's own operators on bools will do. */
    if (on_bools)
        node->op = node->op == OP_BIT_AND ? OP_AND : node->op == OP_BIT_OR ? OP_OR : OP_NE;
    return node;
}

static bool allocates(const Node *value)
{
    return value->kind == NODE_ARRAY ||
           (value->kind == NODE_WRAP && value->type->cases.items[value->index]->boxed);
}

/* One statement builds a whole value, so long as it allocates at most once. */
static Node *flatten_constructor(Flattener *flattener, Node *node)
{
    uint32_t first = flattener->operands.count;
    for (uint32_t i = 0; i < node->operands.count; i++) {
        Node *part = flatten_value(flattener, OPERAND(node, i));
        bool fits = node_is_constructor(part)
                        ? !allocates(part) && !is_taller(part, TALLEST_EXPRESSION)
                        : flat_is_nestable(flattener, part) || part->kind == NODE_ZERO ||
                              node_is_move(part);
        OPERAND(node, i) = fits ? part : flat_hold(flattener, part);
        flat_push(flattener, &OPERAND(node, i));
    }
    flat_settle(flattener, first, NULL);
    return node->type->is_empty ? nothing(flattener, node) : node;
}

/* A pointer would keep a whole table out of the AVR's flash, so a small part is passed as a copy.
 */
static bool is_small_part_of_rom(Node *argument)
{
    const Type *type = argument->type;
    const Node *base = node_base(argument);
    return base != argument && base->kind == NODE_VARIABLE && base->variable->rom &&
           !type_is_scalar(type) && type->size <= LARGEST_COPIED &&
           (!type->owns || type->kind == TYPE_STRING);
}

/* A borrowed argument is read during the call, so it must not be one that the call changes. */
static void shield_arguments(Flattener *flattener, Node *call)
{
    Program *program = flattener->program;
    FOR_EACH (Node, argument, call->operands)
        if (is_small_part_of_rom(argument))
            OPERAND(call, argument_at) = flat_hold(flattener, argument);
    if (!(call->function->effects.flags & EFFECT_WRITES))
        return;
    effects_clear(&flattener->own);
    effects_add_call(program, &flattener->own, call);
    FOR_EACH (Node, argument, call->operands)
        if (!type_is_scalar(argument->type) && node_is_place(argument) &&
            effects_write(program, &flattener->own, path_of(program, argument)))
            OPERAND(call, argument_at) = flat_hold(flattener, argument);
}

/* Whether no effect can change where a place is. A payload may be in a box, which can be replaced.
 */
static bool has_fixed_address(const Node *place)
{
    return node_is_simple_place(place) && !node_holds(place, NODE_PAYLOAD);
}

/* An address is worked out last, when no other argument can move its target. */
static Node *flatten_call(Flattener *flattener, Node *call)
{
    Program *program = flattener->program;
    uint32_t first = flattener->operands.count;
    Node *addresses = NULL;
    FOR_EACH (Node, argument, call->operands) {
        if (argument->kind != NODE_ADDRESS) {
            take(flattener, &OPERAND(call, argument_at));
            continue;
        }
        take_place_operands(flattener, &OPERAND(argument, 0), false);
        if (has_fixed_address(OPERAND(argument, 0)))
            continue;
        if (!addresses)
            addresses = statement_new(program, NODE_SEQUENCE, call->span, NULL, NULL);
        node_add(program, addresses, argument);
    }
    flat_settle(flattener, first, flattener->is_unreachable ? NULL : addresses);
    FOR_EACH (Node, argument, call->operands) {
        if (argument->kind != NODE_ADDRESS)
            continue;
        OPERAND(argument, 0) = find_place(flattener, OPERAND(argument, 0));
        if (argument->type->is_empty)
            OPERAND(call, argument_at) = nothing(flattener, argument);
    }
    if (flattener->is_unreachable)
        return nothing(flattener, call);
    flattener->has_touched_globals |= call->function->effects.flags & EFFECT_WRITES;
    shield_arguments(flattener, call);
    if (!call->type->is_empty)
        return call;
    flat_emit(flattener, call);
    if (call->type->kind == TYPE_NEVER) {
        Node *end = statement_new(program, NODE_UNREACHABLE, call->span, NULL, NULL);
        end->flags = call->function->kind == FUNCTION_PIECE ? NODE_KNOWN_TO_C : 0;
        flat_emit(flattener, end);
    }
    return nothing(flattener, call);
}

/* The value goes into the container as it is once the value has been evaluated. */
static Node *flatten_store(Flattener *flattener, Node *store)
{
    Program *program = flattener->program;
    uint32_t first = flattener->operands.count;
    Type *type = store->type;
    take_place_operands(flattener, &OPERAND(store, 0), OPERAND(store, 0)->type->owns);
    Node *value = flatten_value(flattener, OPERAND(store, 1));
    bool takes_any_form =
        (store->kind == NODE_ASSIGN || store->kind == NODE_INIT) && !type_is_scalar(value->type);
    OPERAND(store, 1) =
        takes_any_form || flat_is_nestable(flattener, value) ? value : flat_hold(flattener, value);
    flat_push(flattener, &OPERAND(store, 1));
    bool is_simple = has_fixed_address(OPERAND(store, 0)) || flattener->is_unreachable;
    flat_settle(flattener, first, is_simple ? NULL : OPERAND(store, 0));
    Node *place = OPERAND(store, 0) = find_place(flattener, OPERAND(store, 0));
    store->type = program->types.nothing;
    if (!place->type->is_empty && !node_same(place, OPERAND(store, 1)))
        flat_emit(flattener, store);
    return type->is_empty ? nothing(flattener, store) : node_clone(program, place);
}

static Node *flatten_choice(Flattener *flattener, Node *node)
{
    if (node->kind == NODE_SEQUENCE && node->operands.count > 0) {
        for (uint32_t i = 0; i + 1 < node->operands.count; i++)
            flatten_to(flattener, OPERAND(node, i), nowhere);
        return flatten_value(flattener, LIST_LAST(node->operands));
    }
    if (node->kind == NODE_BLOCK && node->operands.count == 1 && !node->type->is_empty)
        return flatten_value(flattener, OPERAND(node, 0));
    Variable *result = flat_temporary(flattener, node);
    if (!node->type->is_empty)
        flat_emit(flattener, declaration_of(flattener->program, result));
    flatten_to(flattener, node, (Sink){TO_NEW_VARIABLE, result});
    return node_variable(flattener->program, result, node->span);
}

static Node *flatten_constant(Flattener *flattener, Node *node)
{
    assert(node->type->kind != TYPE_ERROR && "the checker dropped code without a message");
    if (node->kind == NODE_ZERO && node->type->kind == TYPE_STRING)
        return node_text(flattener->program, "", 0, node->span);
    if (node->kind == NODE_ZERO &&
        (node->type->kind == TYPE_NUMBER || node->type->kind == TYPE_BOOL))
        return node_integer(flattener->program, node->type, 0, node->span);
    return node;
}

static Node *flatten_by_kind(Flattener *flattener, Node *node)
{
    switch (node->kind) {
    case NODE_NUMBER:
    case NODE_TEXT:
    case NODE_ZERO:
        return flatten_constant(flattener, node);
    case NODE_VARIABLE:
        return flatten_variable(node);
    case NODE_FIELD:
    case NODE_INDEX:
    case NODE_ENTRY:
    case NODE_PAYLOAD:
    case NODE_DEREFERENCE:
    case NODE_LENGTH:
        return flatten_place(flattener, node);
    case NODE_ADDRESS:
    case NODE_TAKE:
        OPERAND(node, 0) = flatten_place(flattener, OPERAND(node, 0));
        return node;
    case NODE_IS:
    case NODE_CONVERT:
        OPERAND(node, 0) = flatten_operand(flattener, OPERAND(node, 0));
        return node->kind == NODE_CONVERT && OPERAND(node, 0)->type == node->type ? OPERAND(node, 0)
                                                                                  : node;
    case NODE_OPERATOR:
        return flatten_operator(flattener, node);
    case NODE_MAKE:
    case NODE_WRAP:
    case NODE_ARRAY:
        return flatten_constructor(flattener, node);
    case NODE_SLICE:
        return flatten_slice(flattener, node);
    case NODE_CALL:
        return flatten_call(flattener, node);
    case NODE_ASSIGN:
    case NODE_INIT:
    case NODE_SET:
    case NODE_RESERVE:
        return flatten_store(flattener, node);
    default:
        return flatten_choice(flattener, node);
    }
}

Node *flatten_value(Flattener *flattener, Node *node)
{
    Node *value = flattener->is_unreachable ? node : flatten_by_kind(flattener, node);
    if (flattener->is_unreachable || value->type->is_empty)
        return value->kind == NODE_ZERO ? value : nothing(flattener, node);
    if (value->kind == NODE_ARRAY && value->operands.count == 0)
        return nothing(flattener, value);
    bool is_too_tall = type_is_scalar(value->type) && is_taller(value, TALLEST_EXPRESSION);
    return is_too_tall ? flat_hold(flattener, value) : value;
}

bool flat_is_nestable(const Flattener *flattener, const Node *value)
{
    if (value->kind == NODE_CALL && type_is_scalar(value->type)) {
        const Function *callee = value->function;
        /* A failing edge starts at a statement, and so does handing the depth to a call back. */
        bool calls_back = callee->kind == FUNCTION_EXTERN && callee->callees.count > 0;
        return !calls_back && !can_unwind(flattener->program, callee->effects.flags);
    }
    return (type_is_scalar(value->type) && value->kind != NODE_TAKE) || value->type->is_empty ||
           value->kind == NODE_TEXT || node_is_place(value) ||
           node_base((Node *)value)->kind == NODE_TEXT;
}

Node *flatten_operand(Flattener *flattener, Node *node)
{
    Node *value = flatten_value(flattener, node);
    return flat_is_nestable(flattener, value) ? value : flat_hold(flattener, value);
}
