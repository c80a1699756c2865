/* Keeping the facts. Drawing conclusions from them is in ranges.c. */
#include "lower/optimise/facts.h"

enum { MOST_FACTS = 40 };

static void add(Facts *facts, Fact fact)
{
    if (facts->has_labels)
        return;
    LIST_PUSH(facts->program->arena, facts->facts, fact);
    facts->first += facts->facts.count > facts->first + MOST_FACTS;
}

/* A temporary soon ends, so a fact about one is kept as a fact about its value. */
static const Node *unfolded(const Facts *facts, const Node *value)
{
    for (uint32_t i = facts->facts.count; value->kind == NODE_VARIABLE && i-- > facts->first;) {
        const Fact *fact = &facts->facts.items[i];
        if (fact->defines && !fact->is_stale && fact->left->variable == value->variable)
            return fact->right;
    }
    return value;
}

void facts_learn_order(Facts *facts, const Node *left, int64_t gap, const Node *right)
{
    if (!has_range(left->type))
        return;
    Fact fact = {.left = unfolded(facts, left), .right = unfolded(facts, right), .gap = gap};
    strip_offsets(&fact.left, &fact.gap, &fact.right);
    if (fact.left->kind != NODE_NUMBER || fact.right->kind != NODE_NUMBER)
        add(facts, fact);
}

void facts_learn_equal(Facts *facts, const Node *place, const Node *value)
{
    const Node *base = node_base((Node *)place);
    if (!has_range(place->type) || base->kind != NODE_VARIABLE ||
        node_mentions(value, base->variable))
        return;
    bool defines = place == base && !base->variable->name;
    add(facts, (Fact){.left = place, .right = value, .defines = defines});
    add(facts, (Fact){.left = value, .right = place});
}

static void learn_comparison(Facts *facts, const Node *comparison)
{
    const Node *left = OPERAND(comparison, 0), *right = OPERAND(comparison, 1);
    Op op = comparison->op;
    if (op == OP_LT || op == OP_LE || op == OP_EQ)
        facts_learn_order(facts, left, op == OP_LT, right);
    if (op == OP_GT || op == OP_GE || op == OP_EQ)
        facts_learn_order(facts, right, op == OP_GT, left);
    if (op != OP_NE)
        return;
    if (facts_show_order(facts, right, 0, left))
        facts_learn_order(facts, right, 1, left);
    else
        add(facts, (Fact){.left = comparison});
}

void facts_learn(Facts *facts, const Node *condition, bool holds)
{
    Op op = condition->kind == NODE_OPERATOR ? condition->op : OP_NONE;
    if (op == OP_NOT || op == (holds ? OP_AND : OP_OR)) {
        FOR_EACH (Node, part, condition->operands)
            facts_learn(facts, part, op == OP_NOT ? !holds : holds);
        return;
    }
    bool compares = op != OP_NONE && type_is_integer(OPERAND(condition, 0)->type);
    if (!compares && condition->kind != NODE_IS)
        return;
    condition = holds ? condition : node_not(facts->program, (Node *)condition);
    /* This code never runs. GCC may not see that, and would warn of a null pointer in it. */
    if (condition->kind == NODE_IS &&
        facts_show(facts, node_not(facts->program, (Node *)condition)))
        facts_forget_all(facts);
    if (compares && has_range(OPERAND(condition, 0)->type))
        learn_comparison(facts, condition);
    else
        add(facts, (Fact){.left = condition});
}

static bool is_changed(Facts *facts, const Node *node)
{
    if (!node || node_is_constant(node))
        return false;
    const Path *path = path_of(facts->program, node);
    if (path && effects_write(facts->program, &facts->change, path))
        return true;
    for (; node_is_part(node) || node->kind == NODE_IS; node = OPERAND(node, 0))
        if (node->kind == NODE_INDEX && is_changed(facts, OPERAND(node, 1)))
            return true;
    FOR_EACH (Node, operand, node->operands)
        if (is_changed(facts, operand))
            return true;
    return false;
}

static void drop_stale(Facts *facts)
{
    uint32_t count = facts->first > facts->kept ? facts->first : facts->kept;
    for (uint32_t i = count; i < facts->facts.count; i++)
        if (!facts->facts.items[i].is_stale)
            facts->facts.items[count++] = facts->facts.items[i];
    facts->facts.count = count;
}

void facts_forget_changed(Facts *facts, const Node *action)
{
    if (facts->facts.count == facts->first)
        return;
    bool is_unknown = node_is_loop(action) && facts->loops > DEEPEST_STUDIED_LOOP;
    effects_clear(&facts->change);
    if (!is_unknown)
        effects_add(facts->program, &facts->change, action);
    if (!is_unknown && !(facts->change.flags & EFFECT_WRITES))
        return;
    for (uint32_t i = facts->first; i < facts->facts.count; i++) {
        Fact *fact = &facts->facts.items[i];
        fact->is_stale = fact->is_stale || is_unknown || is_changed(facts, fact->left) ||
                         is_changed(facts, fact->right);
    }
    drop_stale(facts);
}

void facts_forget_variable(Facts *facts, const Variable *variable)
{
    for (uint32_t i = facts->first; i < facts->facts.count; i++) {
        Fact *fact = &facts->facts.items[i];
        fact->is_stale = fact->is_stale || node_mentions(fact->left, variable) ||
                         (fact->right && node_mentions(fact->right, variable));
    }
    drop_stale(facts);
}

void facts_forget_all(Facts *facts)
{
    facts->first = facts->facts.count;
}

uint32_t facts_enter(Facts *facts)
{
    uint32_t outer = facts->kept;
    facts->kept = facts->facts.count;
    return outer;
}

void facts_leave(Facts *facts, uint32_t mark)
{
    facts->facts.count = facts->kept;
    facts->first = facts->first < facts->kept ? facts->first : facts->kept;
    facts->kept = mark;
}
