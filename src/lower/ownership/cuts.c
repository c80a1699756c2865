/* An array that is cut from a text, as by `split`, and then only read, holds views of that text.
   It owns its block alone.
     before:  (init fields (call split line ","))         ... (drop fields)
     after:   (init fields (call _split_views line ","))  ... frees no element */
#include "lower/ownership/flow.h"

#include <assert.h>

const Node *cut_text(const Node *store)
{
    bool cuts = store->kind == NODE_INIT && OPERAND(store, 0)->kind == NODE_VARIABLE &&
                node_has_role(OPERAND(store, 1), ROLE_CUT);
    return cuts ? OPERAND(OPERAND(store, 1), 0) : NULL;
}

/* Whether the block does no more than work out a text and cut it into the constant declared. */
static bool ends_in_cut(const Node *declaration, const Node *block)
{
    if (declaration->kind != NODE_DECLARE || block->kind != NODE_BLOCK ||
        block->operands.count == 0)
        return false;
    const Node *last = LIST_LAST(block->operands);
    return cut_text(last) && OPERAND(last, 0)->variable == declaration->variable &&
           declaration->variable->is_constant && !mentions_holder(block);
}

static void keep_texts(Program *program, Node *node)
{
    NodeList before = node->operands;
    FOR_EACH (Node, operand, before)
        keep_texts(program, operand);
    if (node->kind != NODE_BLOCK)
        return;
    node->operands = (NodeList){0};
    for (uint32_t i = 0; i < before.count; i++) {
        Node *statement = before.items[i];
        if (i + 1 == before.count || !ends_in_cut(statement, before.items[i + 1])) {
            node_add(program, node, statement);
            continue;
        }
        const NodeList *steps = &before.items[++i]->operands;
        FOR_EACH (Node, step, *steps) {
            if (step_at + 1 == steps->count)
                node_add(program, node, statement);
            node_add(program, node, step);
        }
    }
}

void cuts_keep_texts(Program *program, Function *function)
{
    if (function->body && !function->has_labels && callee_with_role(function, ROLE_CUT))
        keep_texts(program, function->body);
}

void cuts_commit(Flow *flow)
{
    FOR_EACH (Variable, variable, flow->variables) {
        const Local *local = variable->local;
        if (!local->is_view || !local->is_cut)
            continue;
        Node *call = STORED_VALUE(flow, local->stores.items[0]);
        call->function = callee_with_role(call->function, ROLE_VIEWS);
        assert(call->function);
        variable->holds_views = true;
    }
}
