/* `place op= value` finds the place once, reads it, evaluates the value, and stores into the
   container as it is by then. */
#include "lower/passes.h"

typedef struct {
    Program *program;
    Effects later; /* of all that follows the operand being looked at */
    Node *sequence;
} Update;

static bool keeps_its_value(Update *update, const Node *operand)
{
    return node_is_constant(operand) ||
           (node_is_simple_place(operand) &&
            !effects_write(update->program, &update->later, path_of(update->program, operand)));
}

static void hold_operands(Update *update, Node *place)
{
    if (node_is_part(place))
        hold_operands(update, OPERAND(place, 0));
    if (place->kind == NODE_DEREFERENCE && OPERAND(place, 0)->kind == NODE_SEQUENCE) {
        Node *pointer = OPERAND(place, 0);
        OPERAND(place, 0) = LIST_LAST(pointer->operands);
        node_add(update->program, update->sequence, OPERAND(pointer, 0));
    } else if ((place->kind == NODE_DEREFERENCE || place->operands.count == 2) &&
               !keeps_its_value(update, LIST_LAST(place->operands))) {
        hold_in(update->program, update->sequence, &LIST_LAST(place->operands));
    }
}

/* Looks each key up once, where nothing can move the entry before the store. */
static void locate_entries(Update *update, Node *place)
{
    Program *program = update->program;
    if (node_is_part(place))
        locate_entries(update, OPERAND(place, 0));
    if (place->kind != NODE_ENTRY)
        return;
    Node *map = OPERAND(place, 0);
    Node *arguments[] = {node_clone(program, map), OPERAND(place, 1)};
    Node *position = node_call(program, place->function, arguments, 2, place->span);
    hold_in(program, update->sequence, &position);
    *place = *node_entry_value(program, map, position);
}

static void lower_update(Update *update, Node *node)
{
    Program *program = update->program;
    Node *place = OPERAND(node, 0), *value = OPERAND(node, 1);
    Node *sequence = update->sequence = node_new(program, NODE_SEQUENCE, node->type, node->span);
    effects_clear(&update->later);
    effects_add(program, &update->later, value);
    effects_add_operands(program, &update->later, place);
    hold_operands(update, place);
    if (!effects_write(program, &update->later, path_of(program, place)))
        locate_entries(update, place);

    bool gives_old = (node->flags & NODE_POSTFIX) && !type_is_unit(node->type);
    Node *old = node_clone(program, place);
    if (gives_old)
        hold_in(program, sequence, &old);
    node_substitute(program, value, node->variable, old);
    Node *assignment =
        node_binary(program, NODE_ASSIGN, gives_old ? program->types.nothing : node->type,
                    node->span, place, value);
    if (sequence->operands.count > 0)
        node_add(program, sequence, assignment);
    if (gives_old)
        node_add(program, sequence, old);
    *node = sequence->operands.count > 0 ? *sequence : *assignment;
}

static void walk(Update *update, Node *node)
{
    FOR_EACH (Node, operand, node->operands)
        walk(update, operand);
    if (node->kind == NODE_UPDATE)
        lower_update(update, node);
}

void lower_compound(Program *program, Node *body)
{
    Update update = {.program = program};
    walk(&update, body);
}
