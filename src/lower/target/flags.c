/* `&&` and `||` are given a flag when their right operand needs statements. Where those were checks
   that have since gone, so does the flag.
     before:  t = a; if (!t) { t = b }; if (t) ...
     after:   if (a || b) ... */
#include "lower/passes.h"

enum { TALLEST_CONDITION = 8 };

static bool is_short(const Node *node, unsigned height)
{
    FOR_EACH (Node, operand, node->operands)
        if (height == 0 || !is_short(operand, height - 1))
            return false;
    return true;
}

/* The local bool that a statement sets, or NULL. */
static Variable *flag_set_by(const Node *statement)
{
    const Node *place = statement->kind == NODE_SET ? OPERAND(statement, 0) : statement;
    bool is_flag = place != statement && place->kind == NODE_VARIABLE &&
                   place->type->kind == TYPE_BOOL && !place->variable->is_global &&
                   !place->variable->is_pointed_at;
    return is_flag && is_short(OPERAND(statement, 1), TALLEST_CONDITION) ? place->variable : NULL;
}

/* Where a statement reads the flag, if that is all that it starts with; or NULL. */
static Node **leading_use(Node *statement, const Variable *flag)
{
    bool sets_variable =
        statement->kind == NODE_SET && OPERAND(statement, 0)->kind == NODE_VARIABLE;
    if (statement->kind != NODE_IF && !sets_variable)
        return NULL;
    Node **use = &OPERAND(statement, sets_variable);
    if ((*use)->kind == NODE_OPERATOR && (*use)->op == OP_NOT)
        use = &OPERAND(*use, 0);
    return (*use)->kind == NODE_VARIABLE && (*use)->variable == flag ? use : NULL;
}

/* Makes `t = a; if (t) { t = b }` into `t = a && b`, and tells whether it did. */
static bool join_guard(Program *program, Node *store, Node *guard)
{
    Variable *flag = flag_set_by(store);
    if (!flag || guard->kind != NODE_IF || !leading_use(guard, flag) ||
        OPERAND(guard, 1)->operands.count != 1 || OPERAND(guard, 2)->operands.count > 0)
        return false;
    const Node *second = OPERAND(OPERAND(guard, 1), 0);
    if (flag_set_by(second) != flag || node_mentions(OPERAND(second, 1), flag))
        return false;
    Op op = OPERAND(guard, 0)->kind == NODE_VARIABLE ? OP_AND : OP_OR;
    OPERAND(store, 1) = node_operator(program, op, OPERAND(store, 1), OPERAND(second, 1));
    flag->reads--;
    return true;
}

/* Puts a temporary's value in place of its one use, and tells whether it did. */
static bool forward(const Node *declaration, const Node *store, Node *next)
{
    const Variable *flag = flag_set_by(store);
    if (!flag || flag->name || flag->reads != 1 || declaration->kind != NODE_DECLARE ||
        declaration->variable != flag || !leading_use(next, flag))
        return false;
    Node **use = leading_use(next, flag), *read = *use;
    if (next->kind == NODE_SET && node_same(OPERAND(next, 0), OPERAND(store, 1)))
        return false; /* Clang warns of `b = b`. */
    *use = OPERAND(store, 1);
    if (!node_mentions(next, flag))
        return true;
    *use = read; /* A branch stores into the flag, though nothing reads that. */
    return false;
}

void remove_flags(Program *program, Node *node)
{
    FOR_EACH (Node, operand, node->operands)
        if (node->kind == NODE_BLOCK || operand->kind == NODE_BLOCK)
            remove_flags(program, operand);
    if (node->kind != NODE_BLOCK)
        return;
    uint32_t kept = 0;
    FOR_EACH (Node, statement, node->operands) {
        if (kept > 0 && join_guard(program, OPERAND(node, kept - 1), statement))
            continue;
        if (kept > 1 && forward(OPERAND(node, kept - 2), OPERAND(node, kept - 1), statement))
            kept -= 2;
        OPERAND(node, kept++) = statement;
    }
    node->operands.count = kept;
}
