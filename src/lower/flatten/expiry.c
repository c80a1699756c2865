/* A `drop` may read or change globals, and the passes before ownership.c must see where.
     before:  (declare lock) ... (break) ...
     after:   (declare lock) ... (expire Lock) (break) ... (expire Lock) */
#include "lower/flatten/order.h"

typedef struct {
    Program *program;
    TypeList scope; /* of the variables whose drops touch a global */
} Marker;

static void enter(Marker *marker, Type *type)
{
    FOR_EACH (Function, drop, type->drops) {
        if (effects_of_drop(drop)->accesses.count > 0) {
            LIST_PUSH(marker->program->arena, marker->scope, type);
            return;
        }
    }
}

static void expire_from(const Marker *marker, uint32_t first, Node *block, Span span)
{
    Program *program = marker->program;
    uint32_t mark = ++program->types.mark;
    for (uint32_t i = first; i < marker->scope.count; i++) {
        Type *type = marker->scope.items[i];
        if (type->mark != mark)
            node_add(program, block,
                     statement_new(program, NODE_EXPIRE, span,
                                   node_new(program, NODE_ZERO, type, span), NULL));
        type->mark = mark;
    }
}

static void mark(Marker *marker, Node *node)
{
    if (node->kind != NODE_BLOCK) {
        FOR_EACH (Node, operand, node->operands)
            mark(marker, operand);
        return;
    }
    NodeList statements = node->operands;
    uint32_t first = marker->scope.count;
    node->operands = (NodeList){0};
    FOR_EACH (Node, statement, statements) {
        if (statement->kind == NODE_DECLARE)
            enter(marker, statement->variable->type);
        bool jumps = statement->operands.count == 0 && statement_jumps(statement);
        if (jumps || statement_raises(statement))
            expire_from(marker, 0, node, statement->span);
        mark(marker, statement);
        node_add(marker->program, node, statement);
    }
    if (!statement_jumps(node))
        expire_from(marker, first, node, node->span);
    marker->scope.count = first;
}

void mark_expiries(Program *program, Function *function)
{
    Marker marker = {.program = program};
    mark(&marker, function->body);
}
