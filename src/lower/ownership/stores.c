/* Breaks each store into steps that C has: SET, BIND, COPY, MOVE, CLEAR, SET_CASE and so on.

   Moves come last, since the other parts of a value may still read what is moved. In a library,
   whatever can fail comes first, so that a failure finds no value half made. */
#include "lower/ownership/flow.h"

#include <math.h>

/* From this many elements on, constants are copied from a table. */
enum { SHORTEST_TABLE = 8 };

typedef struct {
    Program *program;
    const Function *function;
    Node *block;
    NodeList moves;
    Span span;
    bool unwinds; /* so a store that fails half way must leave its place as it was */
} Expander;

static Node *emit(Expander *expander, NodeKind kind, Node *first, Node *second)
{
    Node *statement = statement_new(expander->program, kind, expander->span, first, second);
    if (kind == NODE_COPY && first->type->holds_resource)
        report_copy(expander->program, expander->function, first->type, expander->span);
    node_add(expander->program, expander->block, statement);
    return statement;
}

static Node *again(const Expander *expander, const Node *node)
{
    return node_clone(expander->program, node);
}

static Node *temporary(Expander *expander, Type *type, Storage storage)
{
    Variable *variable = variable_new(expander->program, NULL, type, expander->span);
    variable->storage = storage;
    node_add(expander->program, expander->block, declaration_of(expander->program, variable));
    return node_variable(expander->program, variable, expander->span);
}

static void store(Expander *expander, Node *place, Node *value, bool is_view);

static void flush_moves(Expander *expander)
{
    FOR_EACH (Node, move, expander->moves)
        node_add(expander->program, expander->block, move);
    expander->moves.count = 0;
}

/* Stores a value in a new temporary, and gives the move out of that. */
static Node *own(Expander *expander, Node *value)
{
    Node *held = temporary(expander, value->type, STORAGE_VALUE);
    store(expander, held, value, false);
    flush_moves(expander);
    return node_at(node_move(expander->program, again(expander, held)), value->span);
}

static void copy_parts_first(Expander *expander, Node *value)
{
    FOR_EACH (Node, part, value->operands) {
        if (node_is_constructor(part))
            copy_parts_first(expander, part);
        else if (part->type->owns && node_is_place(part))
            OPERAND(value, part_at) = own(expander, part);
    }
}

static void copy_arguments(Expander *expander, Node *call)
{
    FOR_EACH (Node, argument, call->operands)
        if (call->function->parameters.items[argument_at]->storage == STORAGE_INDIRECT &&
            argument->kind != NODE_TAKE)
            OPERAND(call, argument_at) = own(expander, argument);
}

static bool is_static_data(const Node *value)
{
    if (value->kind == NODE_NUMBER)
        return !type_is_real(value->type) || isfinite(value->number.real);
    if (value->kind == NODE_MAKE && value->type->kind != TYPE_FIXED)
        return has_static_parts(value);
    return value->kind == NODE_TEXT || value->type->is_empty ||
           (value->kind == NODE_WRAP && value->type->is_plain);
}

bool has_static_parts(const Node *value)
{
    FOR_EACH (Node, part, value->operands)
        if (!is_static_data(part))
            return false;
    return !type_is_sequence(value->type) || !value->type->element->is_empty;
}

static Node *emit_table(Expander *expander, Node *place, const Node *value)
{
    Node *table = emit(expander, NODE_TABLE, again(expander, place), NULL);
    FOR_EACH (Node, element, value->operands)
        node_add(expander->program, table, element);
    return table;
}

static void store_elements(Expander *expander, Node *place, Node *value, bool is_view)
{
    Program *program = expander->program;
    Type *integer = program->types.integer;
    Node *count = node_integer(program, integer, value->operands.count, value->span);
    if (value->kind == NODE_ARRAY && is_view) {
        emit_table(expander, place, value)->flags = NODE_BORROWED;
        return;
    }
    if (value->kind == NODE_ARRAY) {
        emit(expander, NODE_CLEAR, again(expander, place), NULL);
        emit(expander, NODE_RESERVE, again(expander, place), count);
    }
    if (value->operands.count >= SHORTEST_TABLE && has_static_parts(value)) {
        emit_table(expander, place, value);
    } else {
        FOR_EACH (Node, element, value->operands)
            store(expander,
                  node_index(program, again(expander, place),
                             node_integer(program, integer, element_at, value->span)),
                  element, is_view);
    }
    if (value->kind == NODE_ARRAY)
        emit(expander, NODE_SET, node_length(program, again(expander, place)),
             again(expander, count));
}

static void store_case(Expander *expander, Node *place, Node *value, bool is_view)
{
    Node *payload = OPERAND(value, 0);
    if (is_view && value->type->cases.items[value->index]->boxed) {
        emit(expander, NODE_POINT_CASE, place, payload)->index = value->index;
        return;
    }
    emit(expander, NODE_SET_CASE, again(expander, place), NULL)->index = value->index;
    store(expander, node_payload(expander->program, place, value->index), payload, is_view);
}

/* A slice, a lent result or a string from C is borrowed until it is copied. */
static bool is_borrowed(const Node *value)
{
    return value->kind == NODE_SLICE ||
           (value->kind == NODE_CALL && value->type->owns &&
            (value->function->lends || value->function->kind == FUNCTION_EXTERN));
}

/* Gives the value as a place, without owning it. */
static Node *borrow(Expander *expander, Node *value)
{
    if (node_is_place(value))
        return value;
    Node *view = temporary(expander, value->type, STORAGE_VIEW);
    store(expander, view, value, true);
    return again(expander, view);
}

static void store_borrowed(Expander *expander, Node *place, Node *value, bool is_view)
{
    if (is_view)
        emit(expander, value->kind == NODE_CALL ? NODE_INIT : NODE_SET, place, value);
    else
        emit(expander, NODE_COPY, place, borrow(expander, value));
}

static void store(Expander *expander, Node *place, Node *value, bool is_view)
{
    Program *program = expander->program;
    const Type *type = value->type;
    if (type->is_empty)
        return;
    if (value->kind == NODE_TAKE) {
        bool is_move = type->owns && (value->flags & NODE_LAST_USE);
        LIST_PUSH(program->arena, expander->moves,
                  statement_new(program, is_move ? NODE_MOVE : NODE_SET, expander->span, place,
                                OPERAND(value, 0)));
    } else if (is_borrowed(value)) {
        store_borrowed(expander, place, value, is_view);
    } else if (value->kind == NODE_CALL) {
        emit(expander, NODE_INIT, place, value);
    } else if (type_is_scalar(type)) {
        emit(expander, NODE_SET, place, value);
    } else if (value->kind == NODE_ZERO || (value->kind == NODE_TEXT && value->index == 0)) {
        emit(expander, NODE_CLEAR, place, NULL);
    } else if (value->kind == NODE_WRAP) {
        store_case(expander, place, value, is_view);
    } else if (node_is_constructor(value) && type_is_sequence(type)) {
        store_elements(expander, place, value, is_view);
    } else if (value->kind == NODE_MAKE) {
        FOR_EACH (Node, part, value->operands)
            store(expander,
                  node_field(program, again(expander, place),
                             value->order ? value->order[part_at] : part_at),
                  part, is_view);
    } else {
        emit(expander, type->owns && !is_view && value->kind != NODE_TEXT ? NODE_COPY : NODE_SET,
             place, value);
    }
}

static bool is_own_variable(const Node *place)
{
    return place->kind == NODE_VARIABLE && place->variable->storage == STORAGE_VALUE &&
           !place->variable->is_global;
}

/* Whether the value must be complete before the place is touched. */
static bool needs_temporary(const Expander *expander, const Node *statement)
{
    const Node *place = OPERAND(statement, 0), *value = OPERAND(statement, 1);
    bool is_copy = node_is_place(value) || is_borrowed(value) ||
                   (value->kind == NODE_CALL && !value->function->body);
    if (type_is_scalar(value->type) || node_is_constant(value))
        return false;
    if (statement->kind == NODE_INIT)
        return expander->unwinds && value->type->owns && is_copy && !is_own_variable(place);
    if (value->type->holds_resource && value->kind != NODE_TAKE)
        return true;
    if (statement->flags & NODE_ALIASED)
        return value->type->owns || !node_is_place(value);
    return (expander->unwinds || statement_raises(statement)) && value->type->owns &&
           value->kind != NODE_TAKE;
}

static void trim(Expander *expander, Node *place, Node *kept)
{
    emit(expander, NODE_TRIM, place, borrow(expander, kept));
    place->type->is_trimmed = true;
    expander->program->unit->settings.trims_strings |= place->type->kind == TYPE_STRING;
}

static bool is_lent_result(const Function *function, const Node *place)
{
    return function->lends && place->kind == NODE_VARIABLE &&
           place->variable == function->result_variable;
}

static void expand_store(Expander *expander, Node *statement)
{
    Node *place = OPERAND(statement, 0), *value = OPERAND(statement, 1);
    Storage storage = place->kind == NODE_VARIABLE ? place->variable->storage : STORAGE_VALUE;
    if (storage == STORAGE_REFERENCE) {
        emit(expander, NODE_BIND, value, NULL)->variable = place->variable;
        return;
    }
    if (statement->flags & NODE_BORROWED) {
        trim(expander, place, value);
        return;
    }
    bool is_view = storage == STORAGE_VIEW || is_lent_result(expander->function, place);
    /* The callee may read the old view while it writes the new one. */
    if (is_view && statement->kind == NODE_ASSIGN && value->kind == NODE_CALL)
        value = borrow(expander, value);
    if (!is_view && expander->unwinds && node_is_constructor(value))
        copy_parts_first(expander, value);
    if (!is_view && needs_temporary(expander, statement))
        value = own(expander, value);
    if (!is_view && statement->kind == NODE_ASSIGN && place->type->owns)
        emit(expander, NODE_DROP, again(expander, place), NULL);
    store(expander, place, value, is_view);
    flush_moves(expander);
    if (statement->kind == NODE_INIT && node_is_constant(value))
        LIST_LAST(expander->block->operands)->flags |= NODE_FIRST_VALUE;
}

static void expand_statement(Expander *expander, Node *statement)
{
    Program *program = expander->program;
    Node *outer = expander->block, *call = statement_call(statement);
    uint32_t first = outer->operands.count;
    expander->span = statement->span;
    if (call)
        copy_arguments(expander, call);
    if (statement->kind == NODE_INIT || statement->kind == NODE_ASSIGN)
        expand_store(expander, statement);
    else if (statement->kind != NODE_EXPIRE)
        node_add(program, outer, statement);
    bool declares = false;
    for (uint32_t i = first; i + 1 < outer->operands.count; i++)
        declares |= OPERAND(outer, i)->kind == NODE_DECLARE;
    if (!declares)
        return;
    Node *scope = statement_new(program, NODE_BLOCK, statement->span, NULL, NULL);
    for (uint32_t i = first; i < outer->operands.count; i++)
        node_add(program, scope, OPERAND(outer, i));
    outer->operands.count = first;
    node_add(program, outer, scope);
}

void stores_expand(Program *program, const Function *function, Node *block)
{
    Expander expander = {.program = program,
                         .function = function,
                         .block = block,
                         .unwinds = errors_unwind(program, function->effects.flags)};
    NodeList statements = block->operands;
    block->operands =
        (NodeList){ARENA_ARRAY(program->arena, Node *, statements.count), 0, statements.count};
    FOR_EACH (Node, statement, statements) {
        if (statement->kind == NODE_BLOCK)
            stores_expand(program, function, statement);
        else
            FOR_EACH (Node, operand, statement->operands)
                if (operand->kind == NODE_BLOCK)
                    stores_expand(program, function, operand);
        expand_statement(&expander, statement);
    }
}
