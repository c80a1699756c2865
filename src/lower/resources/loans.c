/* Which variables borrow. A pattern's variable borrows what it matches, and so does a temporary. A
   declared variable takes its value if that can be moved, and otherwise borrows it too. */
#include "lower/resources/tracker.h"

static bool is_fixed(const Node *operand)
{
    return node_is_constant(operand) ||
           (operand->kind == NODE_VARIABLE && operand->variable->is_constant);
}

static void pin(Program *program, Node *steps, Node **operand)
{
    if (is_fixed(*operand))
        return;
    hold_in(program, steps, operand);
    LIST_LAST(steps->operands)->flags |= NODE_IN_BLOCK;
}

static void pin_positions(Program *program, Node *steps, Node *place)
{
    if (node_is_part(place))
        pin_positions(program, steps, OPERAND(place, 0));
    if (place->kind == NODE_INDEX || place->kind == NODE_DEREFERENCE) {
        pin(program, steps, &LIST_LAST(place->operands));
    } else if (place->kind == NODE_ENTRY) {
        Node *arguments[] = {node_clone(program, OPERAND(place, 0)), OPERAND(place, 1)};
        Node *position = node_call(program, place->function, arguments, 2, place->span);
        Span span = place->span;
        pin(program, steps, &position);
        *place = *node_at(node_entry_value(program, OPERAND(place, 0), position), span);
    }
}

/* A pattern matches what is pinned already, or the element at a loop's counter. */
void loans_prepare(Program *program, Node *node)
{
    FOR_EACH (Node, operand, node->operands)
        loans_prepare(program, operand);
    if (node->kind != NODE_LET || !node->variable->type->holds_resource ||
        node->variable->is_bound || node->variable->is_owner || !node_is_place(OPERAND(node, 0)))
        return;
    Node *steps = sequence_new(program, node->span);
    pin_positions(program, steps, OPERAND(node, 0));
    if (steps->operands.count == 0)
        return;
    Node *let = node_let(program, node->variable, OPERAND(node, 0));
    *node = *sequence_add(program, steps, let);
}

Loan *loan_tried(Tracker *tracker, const Variable *variable)
{
    return table_find(&tracker->loans_by_variable, &variable, sizeof(uintptr_t));
}

static Loan *loan_of(Tracker *tracker, const Variable *variable)
{
    Loan *loan = loan_tried(tracker, variable);
    return loan && loan->value && !loan->is_refused ? loan : NULL;
}

Loan *loan_at(Tracker *tracker, const Path *path)
{
    return path->root && !path->is_target ? loan_of(tracker, path->root) : NULL;
}

void loan_refuse(Tracker *tracker, Loan *loan)
{
    loan->is_refused = tracker->must_restart = true;
}

Path *loan_source(Tracker *tracker, const Path *path)
{
    const Loan *loan = loan_at(tracker, path);
    if (!loan || !node_is_place(loan->value))
        return NULL;
    return path_rebase(tracker->program, path, path_of(tracker->program, loan->value));
}

Path *loan_resolve(Tracker *tracker, Path *path)
{
    Path *source = loan_source(tracker, path);
    return source ? loan_resolve(tracker, source) : path;
}

Type *resource_around(const Path *path)
{
    for (path = path->parent; path; path = path->parent)
        if (path->type->is_resource)
            return path->type;
    return NULL;
}

bool only_wraps(const Node *value)
{
    TypeKind kind = value->type->kind;
    return node_is_constructor(value) && (kind == TYPE_TUPLE || kind == TYPE_OPTIONAL ||
                                          kind == TYPE_CALLABLE || type_is_open(value->type));
}

static bool declares(const Node *node, const Variable *variable)
{
    FOR_EACH (Node, operand, node->operands)
        if (declares(operand, variable))
            return true;
    return node->kind != NODE_VARIABLE && node_has_variable(node) && node->variable == variable;
}

/* Lists the places that a value is made of. False means that some part of it is new, or is owned
   by a variable of `whole`. A new part that holds no resource lasts for its statement, which is
   enough if the loan `is_brief`. */
static bool add_sources(Tracker *tracker, const Node *whole, const Node *value, bool is_brief,
                        NodeList *sources)
{
    if (node_is_constant(value))
        return true;
    const Node *place = value->kind == NODE_SLICE ? OPERAND(value, 0) : value;
    if (!value->type->holds_resource && !only_wraps(value))
        return is_brief || type_is_scalar(value->type) || node_is_place(place);
    if (node_is_place(place)) {
        const Path *path = loan_resolve(tracker, path_of(tracker->program, place));
        LIST_PUSH(tracker->program->arena, *sources, (Node *)value);
        return path->is_target || !declares(whole, path->root);
    }
    bool wraps = only_wraps(value);
    uint32_t count = wraps ? value->operands.count : node_branch_count(value);
    for (uint32_t i = 0; i < count; i++)
        if (!add_sources(tracker, whole, wraps ? OPERAND(value, i) : *node_branch(value, i),
                         is_brief && wraps, sources))
            return false;
    return wraps || count > 0;
}

bool can_be_lent(Tracker *tracker, const Node *value)
{
    NodeList sources = {0};
    return add_sources(tracker, value, value, true, &sources);
}

/* Naming a part of a parameter, or a loan, is no reason to take it from its owner. */
static bool stays_where_it_is(Tracker *tracker, const Node *source)
{
    if (source->kind == NODE_SLICE)
        return true;
    Path *written = path_of(tracker->program, source), *path = loan_resolve(tracker, written);
    const Variable *root = path->root;
    if (path->is_target || (root->is_global && root->owner != tracker->function))
        return true;
    /* A temporary lasts as long as a pattern's variable that names a part of it. */
    if (!root->name)
        return written->root->name && (written->has_element || resource_around(written));
    return written->root->is_element || path->has_element || loan_at(tracker, path) ||
           resource_around(path) || (root->is_parameter && path->parent);
}

static bool borrows(Tracker *tracker, const Variable *variable, const Node *value)
{
    NodeList sources = {0};
    if (variable->is_owner || variable->is_global || variable->is_pointed_at ||
        !add_sources(tracker, value, value, !variable->name, &sources))
        return false;
    FOR_EACH (Node, source, sources)
        if (!variable->name || variable->is_bound || stays_where_it_is(tracker, source))
            return true;
    return false;
}

void loans_choose(Tracker *tracker, Node *node)
{
    Arena *arena = tracker->program->arena;
    FOR_EACH (Node, operand, node->operands)
        loans_choose(tracker, operand);
    if (node->kind != NODE_LET || !node->variable->type->holds_resource)
        return;
    Loan *loan = loan_tried(tracker, node->variable);
    if (!loan) {
        loan = ARENA_NEW(arena, Loan);
        loan->variable = node->variable;
        table_add(&tracker->loans_by_variable, arena, &loan->variable, sizeof(uintptr_t), loan);
        LIST_PUSH(arena, tracker->loans, loan);
    }
    loan->value = borrows(tracker, node->variable, OPERAND(node, 0)) ? OPERAND(node, 0) : NULL;
}

/* Tells whether there were any. */
static bool remove_checks(Node *place)
{
    bool was_checked = false;
    for (; node_is_part(place); place = OPERAND(place, 0)) {
        was_checked |= place->flags & NODE_CHECKED;
        place->flags &= ~NODE_CHECKED;
    }
    return was_checked;
}

/* What is left of a declaration is the checks of its place. */
static Node *bind(Program *program, const Node *let, Loan *loan)
{
    Node *place = OPERAND(let, 0), *steps = sequence_new(program, let->span);
    loan->value = node_clone(program, place);
    if (remove_checks(loan->value))
        sequence_add(program, steps, place);
    return sequence_end(program, steps, node_unit(program, let->span));
}

Node *loans_substitute(Tracker *tracker, Node *node)
{
    Program *program = tracker->program;
    FOR_EACH (Node, operand, node->operands)
        OPERAND(node, operand_at) = loans_substitute(tracker, operand);
    if ((node->kind != NODE_LET && node->kind != NODE_VARIABLE) ||
        !node->variable->type->holds_resource)
        return node;
    Loan *loan = loan_of(tracker, node->variable);
    if (!loan && node->kind == NODE_LET) {
        node->variable->is_owner = true;
        node->variable->is_constant = false;
    }
    if (!loan || !node_is_place(loan->value))
        return node;
    return node->kind == NODE_LET ? bind(program, node, loan)
                                  : node_at(node_clone(program, loan->value), node->span);
}
