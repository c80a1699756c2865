/* A call whose result goes into a box writes it there, so nothing is copied from the stack.
     before:  (init t (call grow)) (set_case 1 left) (set (payload 1 left) t)
     after:   (set_case 1 left) (init (payload 1 left) (call grow)) */
#include "ir/failure.h"
#include "lower/passes.h"

#include <string.h>

/* Bounds the work for each box. */
enum { FARTHEST_STORE = 16 };

/* Nothing else can look into such a place while its box is still being filled. */
static bool is_private_box(const Function *function, const Node *statement)
{
    if (statement->kind != NODE_SET_CASE)
        return false;
    const Node *place = OPERAND(statement, 0);
    if (place->kind != NODE_VARIABLE || place->type->holds_resource ||
        !place->type->cases.items[statement->index]->boxed)
        return false;
    return place->variable == function->result_variable ||
           (!place->variable->name && place->variable->storage == STORAGE_VALUE &&
            !place->variable->is_global);
}

/* By a call that cannot fail, with a value that the temporary owns. */
static bool fills_temporary(const Node *statement)
{
    if (statement->kind != NODE_INIT || OPERAND(statement, 1)->kind != NODE_CALL)
        return false;
    const Node *place = OPERAND(statement, 0);
    bool is_temporary = place->kind == NODE_VARIABLE && !place->variable->name &&
                        place->variable->storage == STORAGE_VALUE && place->type->owns;
    return is_temporary && !statement_raises(statement);
}

/* Where the temporary goes into the box that is made at `box_at`, or 0. Each statement up to there
   must store into the box too, and no other may mention the temporary. */
static uint32_t find_store(const Node *block, uint32_t box_at, const Variable *temporary)
{
    const Variable *box = OPERAND(OPERAND(block, box_at), 0)->variable;
    for (uint32_t i = box_at + 1; i < block->operands.count && i - box_at <= FARTHEST_STORE; i++) {
        Node *store = OPERAND(block, i);
        if ((store->kind != NODE_SET && store->kind != NODE_INIT) ||
            !node_is_simple_place(OPERAND(store, 0)) ||
            node_base(OPERAND(store, 0))->variable != box)
            return 0;
        if (store->kind == NODE_SET && OPERAND(store, 1)->kind == NODE_VARIABLE &&
            OPERAND(store, 1)->variable == temporary)
            return temporary->reads == 2 ? i : 0;
    }
    return 0;
}

/* Moves the call before a box to just after it, and gives where the box is then. */
static uint32_t forward_call(Node *block, uint32_t box_at)
{
    uint32_t call_at = box_at;
    while (call_at > 0 && box_at - call_at < FARTHEST_STORE &&
           OPERAND(block, call_at - 1)->kind == NODE_DECLARE)
        call_at--;
    Node *init = call_at > 0 ? OPERAND(block, --call_at) : NULL;
    if (!init || !fills_temporary(init) ||
        node_mentions(init, OPERAND(OPERAND(block, box_at), 0)->variable))
        return box_at;
    Variable *temporary = OPERAND(init, 0)->variable;
    uint32_t store_at = find_store(block, box_at, temporary);
    if (store_at == 0)
        return box_at;
    temporary->reads = 0;
    OPERAND(init, 0) = OPERAND(OPERAND(block, store_at), 0);
    memmove(&OPERAND(block, call_at), &OPERAND(block, call_at + 1),
            (box_at - call_at) * sizeof(Node *));
    OPERAND(block, box_at) = init;
    memmove(&OPERAND(block, store_at), &OPERAND(block, store_at + 1),
            (--block->operands.count - store_at) * sizeof(Node *));
    return box_at - 1;
}

static void walk(const Function *function, Node *node)
{
    for (uint32_t i = 0; i < node->operands.count; i++) {
        walk(function, OPERAND(node, i));
        if (node->kind != NODE_BLOCK || !is_private_box(function, OPERAND(node, i)))
            continue;
        for (uint32_t at = i + 1; at != i;) {
            at = i;
            i = forward_call(node, at);
        }
    }
}

static void count_reads(const Node *node, uint32_t change)
{
    if (node->kind == NODE_VARIABLE)
        node->variable->reads += change;
    FOR_EACH (Node, operand, node->operands)
        count_reads(operand, change);
}

void lower_boxes(Program *program, Function *function)
{
    /* A failure, or C's call back as the process ends, would find the box half made. */
    if (errors_unwind(program, EFFECT_ALLOCATES) || program->callbacks.count > 0 ||
        program->exports.count > 0 || function->has_labels ||
        !node_holds(function->body, NODE_SET_CASE))
        return;
    count_reads(function->body, 1);
    walk(function, function->body);
    count_reads(function->body, UINT32_MAX);
}
