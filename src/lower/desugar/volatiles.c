/* Makes each access of a volatile variable a call with an effect outside the program, which no
   pass repeats, drops or moves past another. The emitter writes the calls as plain accesses.
     before:  ticks += step
     after:   store(&ticks, load(&ticks) + step) */
#include "lower/desugar/rules.h"

static bool is_volatile(Node *node)
{
    if (node->kind != NODE_VARIABLE && node->kind != NODE_FIELD && node->kind != NODE_INDEX)
        return false;
    const Node *base = node_base(node);
    return base->kind == NODE_VARIABLE && base->variable->is_volatile;
}

/* Loads a scalar, or with a value, stores it. */
static Node *access_scalar(Program *program, Node *place, Node *value)
{
    Span span = place->span;
    Node *arguments[] = {node_address(program, place), value};
    Function *function =
        function_new(program, unit_name(program->unit, value ? "tg_store" : "tg_load"), span);
    function->kind = FUNCTION_PIECE;
    function->role = ROLE_VOLATILE;
    function->is_library = true;
    function->effects.flags = EFFECT_OUTSIDE;
    function->result = value ? program->types.nothing : place->type;
    function_add_parameter(program, function, NULL, arguments[0]->type);
    if (value)
        function_add_parameter(program, function, NULL, place->type);
    return node_call(program, function, arguments, function->parameters.count, span);
}

static bool has_parts(const Type *type)
{
    return type->kind == TYPE_FIXED || type->kind == TYPE_CLASS || type->kind == TYPE_TUPLE;
}

/* Copies scalar by scalar between two places, of which one is volatile. */
static Node *copy(Program *program, Node *to, Node *from)
{
    Span span = to->span;
    Type *integer = program->types.integer;
    if (!has_parts(to->type))
        return is_volatile(to) ? access_scalar(program, to, from)
                               : node_assign(program, to, access_scalar(program, from, NULL), span);
    Node *steps = block_new(program, span);
    for (uint32_t i = 0; i < to->type->fields.count; i++)
        sequence_add(program, steps,
                     copy(program, node_field(program, node_clone(program, to), i),
                          node_field(program, node_clone(program, from), i)));
    if (to->type->kind != TYPE_FIXED || to->type->length == 0)
        return steps;
    Variable *counter = variable_new(program, unit_name(program->unit, "i"), integer, span);
    sequence_add(program, steps,
                 copy(program, node_index(program, to, node_variable(program, counter, span)),
                      node_index(program, from, node_variable(program, counter, span))));
    return node_for(program, counter, node_integer(program, integer, 0, span),
                    node_integer(program, integer, to->type->length, span), steps, span);
}

static Node *load(Program *program, Node *place)
{
    if (!has_parts(place->type))
        return access_scalar(program, place, NULL);
    Span span = place->span;
    Node *steps = sequence_new(program, span);
    Variable *whole = variable_new(program, NULL, place->type, span);
    hold_operands(program, steps, place);
    sequence_add(program, steps,
                 node_let(program, whole, node_new(program, NODE_ZERO, place->type, span)));
    sequence_add(program, steps, copy(program, node_variable(program, whole, span), place));
    return sequence_add(program, steps, node_variable(program, whole, span));
}

/* An ASSIGN or an UPDATE. Its own value takes no second load. */
static Node *store(Program *program, const Node *node)
{
    Node *place = OPERAND(node, 0), *value = OPERAND(node, 1), *old = NULL;
    Node *steps = sequence_new(program, node->span);
    bool is_one_store = type_is_unit(node->type) && !has_parts(place->type);
    hold_operands(program, steps, place);
    if (node->kind == NODE_UPDATE) {
        old = load(program, node_clone(program, place));
        if (!is_one_store || count_mentions(value, node->variable) != 1)
            old = sequence_hold(program, steps, old);
        node_substitute(program, value, node->variable, old);
    }
    if (is_one_store)
        return sequence_end(program, steps, access_scalar(program, place, value));
    value = sequence_hold(program, steps, value);
    sequence_add(program, steps, copy(program, place, node_clone(program, value)));
    if (type_is_unit(node->type))
        return sequence_add(program, steps, node_unit(program, node->span));
    return sequence_add(program, steps, old && (node->flags & NODE_POSTFIX) ? old : value);
}

static void load_positions(Program *program, Node *place)
{
    for (; node_is_part(place); place = OPERAND(place, 0))
        if (place->kind == NODE_INDEX)
            OPERAND(place, 1) = desugar_volatile_loads(program, OPERAND(place, 1));
}

static bool is_store(const Node *node)
{
    return node->kind == NODE_ASSIGN || node->kind == NODE_UPDATE;
}

Node *desugar_volatile_loads(Program *program, Node *node)
{
    if (is_volatile(node)) {
        load_positions(program, node);
        return load(program, node);
    }
    bool reads_first = !is_store(node) && node->kind != NODE_LENGTH &&
                       !(node->kind == NODE_INCOMPLETE && (node->flags & NODE_AT_PLACE));
    FOR_EACH (Node, operand, node->operands) {
        if (operand_at == 0 && !reads_first && is_volatile(operand))
            load_positions(program, operand);
        else
            OPERAND(node, operand_at) = desugar_volatile_loads(program, operand);
    }
    return node;
}

Node *desugar_volatile_stores(Program *program, Node *node)
{
    FOR_EACH (Node, operand, node->operands)
        OPERAND(node, operand_at) = desugar_volatile_stores(program, operand);
    return is_store(node) && is_volatile(OPERAND(node, 0)) ? store(program, node) : node;
}
