/* Brings the IR to the shape that a person would write: switches for chains of tests, loop tests
   in one place, and no variable or jump that does nothing. */
#include "lower/passes.h"

enum { SHORTEST_SWITCH = 2 };

static bool is_plain_store(const Node *statement)
{
    return statement->kind == NODE_SET || statement->kind == NODE_CLEAR ||
           statement->kind == NODE_TABLE || statement->kind == NODE_SET_CASE ||
           statement->kind == NODE_POINT_CASE;
}

/* Such a place outlives a view through which it is reached. */
static bool is_in_array(const Node *place)
{
    for (; node_is_part(place); place = OPERAND(place, 0))
        if (place->kind == NODE_INDEX && OPERAND(place, 0)->type->kind != TYPE_FIXED)
            return true;
    return false;
}

/* The variable that a statement stores into without reading it, or NULL. */
static Variable *written_variable(const Node *statement)
{
    if (statement->kind == NODE_BIND)
        return statement->variable;
    const Node *base = is_plain_store(statement) || statement->kind == NODE_INIT
                           ? node_base(OPERAND(statement, 0))
                           : statement;
    return base->kind == NODE_VARIABLE && base != statement &&
                   !is_in_array(OPERAND(statement, 0)) &&
                   base->variable->storage != STORAGE_INDIRECT
               ? base->variable
               : NULL;
}

/* A C compiler does not take `x += y` for a use of x. */
static bool only_updates(const Node *statement)
{
    return statement->kind == NODE_SET && OPERAND(statement, 0)->kind == NODE_VARIABLE &&
           OPERAND(statement, 1)->kind == NODE_OPERATOR &&
           node_same(OPERAND(statement, 0), OPERAND(OPERAND(statement, 1), 0));
}

static void count_reads(const Node *node, uint32_t change)
{
    if (node->kind == NODE_VARIABLE)
        node->variable->reads += change;
    if (node->kind == NODE_FOR)
        node->variable->reads += change;
    if (node->kind != NODE_BIND && written_variable(node))
        written_variable(node)->reads -= only_updates(node) ? 2 * change : change;
    FOR_EACH (Node, operand, node->operands)
        count_reads(operand, change);
}

/* A guarded variable is read by its drop on failure, which is not yet in the tree. */
static bool is_needless(const Variable *variable)
{
    return variable && variable->reads == 0 && !variable->is_global && !variable->is_guarded &&
           (!variable->name || variable->storage != STORAGE_VALUE);
}

/* Tells whether any went. Goes backward, since removing a store may leave an earlier one unread. */
static bool remove_needless(Node *node, bool declarations_too)
{
    uint32_t kept = node->operands.count;
    bool has_removed = false;
    for (uint32_t i = node->operands.count; i-- > 0;) {
        Node *statement = OPERAND(node, i);
        Variable *variable = statement->kind == NODE_DECLARE && declarations_too
                                 ? statement->variable
                                 : written_variable(statement);
        if (node->kind == NODE_BLOCK && is_needless(variable) && !variable->is_stored) {
            if (!has_call(statement)) {
                count_reads(statement, UINT32_MAX);
                continue;
            }
            variable->is_stored = true;
        }
        has_removed |= remove_needless(statement, declarations_too);
        OPERAND(node, --kept) = statement;
    }
    if (kept == 0)
        return has_removed;
    node->operands.items += kept;
    node->operands.count -= kept;
    node->operands.capacity -= kept;
    return true;
}

/* Lists the labels of a test that compares one subject with constants. */
static bool add_labels(Program *program, Node *arm, Node **subject, Node *test)
{
    if (test->kind == NODE_OPERATOR && test->op == OP_OR)
        return add_labels(program, arm, subject, OPERAND(test, 0)) &&
               add_labels(program, arm, subject, OPERAND(test, 1));
    bool is_case = test->kind == NODE_IS && OPERAND(test, 0)->type->kind != TYPE_OPTIONAL;
    bool is_number = test->kind == NODE_OPERATOR && test->op == OP_EQ &&
                     type_is_integer(OPERAND(test, 0)->type) &&
                     OPERAND(test, 1)->kind == NODE_NUMBER;
    if ((!is_case && !is_number) || !node_is_place(OPERAND(test, 0)) ||
        (*subject && !node_same(*subject, OPERAND(test, 0))))
        return false;
    *subject = OPERAND(test, 0);
    node_add(program, arm, is_case ? test : OPERAND(test, 1));
    return true;
}

static bool are_new_labels(Program *program, Table *seen, const Node *arm)
{
    for (uint32_t i = 1; i < arm->operands.count; i++) {
        Node *label = OPERAND(arm, i);
        uint64_t value = label->kind == NODE_IS ? label->index : label->number.bits;
        if (table_find(seen, &value, sizeof value))
            return false;
        table_add(seen, program->arena, &value, sizeof value, label);
    }
    return true;
}

static Node *only_statement(Node *block)
{
    while (block->kind == NODE_BLOCK && block->operands.count == 1)
        block = OPERAND(block, 0);
    return block;
}

static void make_switch(Program *program, Node *branch)
{
    Node *second = only_statement(OPERAND(branch, 2));
    if (second->kind != NODE_IF || has_call(OPERAND(branch, 0)))
        return;
    Node *subject = NULL, *rest = branch, *otherwise = NULL;
    Node *choice = statement_new(program, NODE_SWITCH, branch->span, branch, NULL);
    Table seen = {0};
    for (; rest->kind == NODE_IF; rest = only_statement(otherwise)) {
        Node *arm = statement_new(program, NODE_ARM, rest->span, OPERAND(rest, 1), NULL);
        if (!add_labels(program, arm, &subject, OPERAND(rest, 0)) ||
            !are_new_labels(program, &seen, arm))
            break;
        node_add(program, choice, arm);
        otherwise = OPERAND(rest, 2);
    }
    if (choice->operands.count <= SHORTEST_SWITCH || node_leaves_by(branch, NODE_BREAK))
        return;
    node_add(program, choice, statement_new(program, NODE_ARM, rest->span, otherwise, NULL));
    OPERAND(choice, 0) = subject;
    *branch = *choice;
}

static bool is_exit_test(const Node *statement)
{
    return statement->kind == NODE_IF && OPERAND(statement, 2)->operands.count == 0 &&
           only_statement(OPERAND(statement, 1))->kind == NODE_BREAK;
}

/* The tests that open a loop's body become its condition, as a second operand. */
static void hoist_condition(Program *program, Node *loop)
{
    Node *body = OPERAND(loop, 0), *condition = NULL;
    uint32_t kept = 0, i = 0;
    for (; i < body->operands.count; i++) {
        Node *statement = OPERAND(body, i);
        if (!is_exit_test(statement))
            break;
        Node *goes_on = node_not(program, OPERAND(statement, 0));
        condition = condition ? node_operator(program, OP_AND, condition, goes_on) : goes_on;
    }
    while (i < body->operands.count)
        OPERAND(body, kept++) = OPERAND(body, i++);
    body->operands.count = kept;
    if (condition)
        node_add(program, loop, condition);
}

/* Removes a jump to where the block would go anyway. */
static void remove_last_jump(Node *block, NodeKind jump)
{
    if (block->operands.count == 0)
        return;
    Node *last = LIST_LAST(block->operands);
    if (last->kind == jump && last->operands.count == 0)
        block->operands.count--;
    else if (last->kind == NODE_BLOCK)
        remove_last_jump(last, jump);
}

static bool returns_bool(Node *block, bool value)
{
    const Node *statement = only_statement(block);
    return statement->kind == NODE_RETURN && statement->operands.count == 1 &&
           node_is_bool(OPERAND(statement, 0), value);
}

/* `if (c) return true; else return false;` is `return c;`. */
static void return_condition(Program *program, Node *branch)
{
    bool is_true = returns_bool(OPERAND(branch, 1), true);
    if (!returns_bool(OPERAND(branch, 1), is_true) || !returns_bool(OPERAND(branch, 2), !is_true))
        return;
    Node *leave = only_statement(OPERAND(branch, 1)), *condition = OPERAND(branch, 0);
    OPERAND(leave, 0) = is_true ? condition : node_not(program, condition);
    *branch = *leave;
}

/* A result is put aside while the function's values are dropped, and there may be none. */
static void return_directly(Node *block)
{
    if (block->operands.count < 3)
        return;
    Node **last = &LIST_LAST(block->operands) - 2, *store = last[1], *leave = last[2];
    if (last[0]->kind != NODE_DECLARE || last[0]->variable->name || store->kind != NODE_SET ||
        leave->kind != NODE_RETURN || leave->operands.count != 1 ||
        written_variable(store) != last[0]->variable || OPERAND(store, 0)->kind != NODE_VARIABLE ||
        !node_same(OPERAND(store, 0), OPERAND(leave, 0)) || has_call(store))
        return;
    OPERAND(leave, 0) = OPERAND(store, 1);
    last[0] = leave;
    block->operands.count -= 2;
}

static void tidy(Program *program, Node *node)
{
    if (node->kind == NODE_BLOCK)
        return_directly(node);
    if (node->kind == NODE_IF)
        return_condition(program, node);
    if (node->kind == NODE_IF && OPERAND(node, 1)->operands.count == 0 &&
        OPERAND(node, 2)->operands.count > 0) {
        Node *empty = OPERAND(node, 1);
        OPERAND(node, 0) = node_not(program, OPERAND(node, 0));
        OPERAND(node, 1) = OPERAND(node, 2);
        OPERAND(node, 2) = empty;
    }
    if (node->kind == NODE_IF)
        make_switch(program, node);
    if (node->kind == NODE_LOOP)
        hoist_condition(program, node);
    /* A block that is all of another adds nothing. */
    while (node->kind == NODE_BLOCK && node->operands.count == 1 &&
           OPERAND(node, 0)->kind == NODE_BLOCK)
        node->operands = OPERAND(node, 0)->operands;
    FOR_EACH (Node, operand, node->operands)
        if (node->kind == NODE_BLOCK || operand->kind == NODE_BLOCK || operand->kind == NODE_ARM)
            tidy(program, operand);
}

/* One variant of a recursive function may be outside the cycle. */
static void remove_depth_check(Node *node)
{
    uint32_t kept = 0;
    FOR_EACH (Node, operand, node->operands) {
        remove_depth_check(operand);
        if (operand->kind != NODE_DEEPEN)
            OPERAND(node, kept++) = operand;
    }
    node->operands.count = kept;
}

static void mark_labels(const Node *node, NodeKind kind)
{
    if (node->kind == kind)
        node->label->is_used = kind == NODE_GOTO;
    FOR_EACH (Node, operand, node->operands)
        mark_labels(operand, kind);
}

static void remove_unused_labels(Node *node)
{
    uint32_t kept = 0;
    FOR_EACH (Node, operand, node->operands) {
        remove_unused_labels(operand);
        if (operand->kind != NODE_LABEL || operand->label->is_used)
            OPERAND(node, kept++) = operand;
    }
    node->operands.count = kept;
}

void lower_tidy(Program *program, Function *function)
{
    if (!function->is_recursive && (function->effects.flags & EFFECT_RECURSES))
        remove_depth_check(function->body);
    /* The labels of loops have not counted so far, since their jumps only go forward and out. */
    function->has_labels |=
        (function->holds & HOLDS_LOOP) && node_holds(function->body, NODE_LABEL);
    if (function->has_labels) {
        mark_labels(function->body, NODE_LABEL);
        mark_labels(function->body, NODE_GOTO);
        remove_unused_labels(function->body);
    }
    count_reads(function->body, 1);
    /* It may leave a later one unread as well, so declarations wait until all stores have gone. */
    while (remove_needless(function->body, false))
        continue;
    remove_needless(function->body, true);
    remove_flags(program, function->body);
    tidy(program, function->body);
    remove_last_jump(function->body, NODE_RETURN);
}
