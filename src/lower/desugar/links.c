/* Each `?.` of a chain becomes a test around the rest of it, which works on the value in place.
     before:  user?.home?.city
     after:   if user is Some && user.value.home is Some { user.value.home.value.city } else null */
#include "lower/desugar/rules.h"

static bool is_link(const Node *node)
{
    return node->kind == NODE_PAYLOAD && (node->flags & NODE_LINK);
}

/* The earliest link of a chain that is still to be opened, or NULL. */
static Node *first_link(Node *node)
{
    FOR_EACH (Node, operand, node->operands) {
        Node *link = operand->kind == NODE_IF_PRESENT ? NULL : first_link(operand);
        if (link)
            return link;
    }
    return is_link(node) ? node : NULL;
}

/* An EITHER has a copy of the link in each of its forms. */
static void replace_link(Program *program, Node *node, const struct Ast *link, const Node *content)
{
    if (is_link(node) && node->literal == link)
        *node = *node_clone(program, content);
    else
        FOR_EACH (Node, operand, node->operands)
            replace_link(program, operand, link, content);
}

/* Gives the link's test. The rest of the chain may change a place, and must not make it null. A
   value that is found in a map gets a name in `inside`, since the rest may change the map. */
static Node *open_link(Program *program, Node *chain, const Node *link, Node *before, Node *inside)
{
    Node *optional = OPERAND(link, 0), *content, *test;
    if (node_is_place(optional)) {
        if (!node_is_simple_place(optional))
            hold_operands(program, before, optional);
        content = node_narrowed(program, optional);
        test = node_is(program, node_clone(program, optional), CASE_SOME);
    } else {
        test = optional_open(program, before, optional, &content);
        content = sequence_pin(program, inside, content);
    }
    replace_link(program, chain, link->literal, content);
    return test;
}

/* Opens the first link, and those after it that take no work to find. */
static Node *open_links(Program *program, Node *chain, Node *before, Node *inside)
{
    Node *link = first_link(chain);
    if (!link)
        return node_bool(program, true, chain->span);
    Node *test = open_link(program, chain, link, before, inside);
    for (link = first_link(chain); link && node_is_simple_place(link) && !inside->operands.count;
         link = first_link(chain))
        test = node_operator(program, OP_AND, test, open_link(program, chain, link, NULL, NULL));
    return test;
}

Node *desugar_if_present(Program *program, Node *node)
{
    Node *before = sequence_new(program, node->span), *inside = block_new(program, node->span);
    Node *test = open_links(program, node, before, inside);
    Node *then = sequence_end(program, inside, first_link(node) ? node : OPERAND(node, 0));
    Node *null = node_new(program, NODE_ZERO, node->type, node->span);
    return sequence_end(program, before, node_if(program, node->type, test, then, null));
}

bool selects_only_fields(Node *chain)
{
    const Node *last = OPERAND(chain, 0), *link = first_link(chain);
    if (last->kind == NODE_WRAP)
        last = OPERAND(last, 0);
    while (last != link && (last->kind == NODE_FIELD || is_link(last)))
        last = OPERAND(last, 0);
    return last == link && (node_is_simple_place(link) || OPERAND(link, 0)->kind == NODE_CALL);
}

Node *fields_open(Program *program, Node *before, Node *chain, Node **content)
{
    Node *test = open_links(program, chain, before, sequence_new(program, chain->span));
    Node *last = OPERAND(chain, 0);
    if (last->kind != NODE_WRAP)
        return node_operator(program, OP_AND, test, optional_open(program, before, last, content));
    *content = OPERAND(last, 0);
    return test;
}
