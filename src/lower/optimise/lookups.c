/* A key is looked up once, for as long as it and its map's keys stay as they are.
     before:  if !contains(m, k) { put(&m, k, 0) }; m.entries[locate(m, k)].value += 1
     after:   at = find(m, k); if at < 0 { put(&m, k, 0) }; if at < 0 { at = locate(m, k) }
              m.entries[at].value += 1 */
#include "analysis/reach.h"
#include "lower/passes.h"

enum { MOST_KNOWN = 6 };

/* The first look-up of a key. */
typedef struct {
    Node *statement, *call;
    Node *map, *key;
    Effects reads;      /* to work those two out */
    Variable *position; /* made when the result is first wanted again */
} Site;

/* What a site's position says. If it is not negative, it is right in every state. */
typedef enum { KEY_PERHAPS_ADDED, KEY_AS_FOUND, KEY_PRESENT, KEY_ABSENT } KeyState;

typedef struct {
    Site *site;
    KeyState state;
    const Variable *copy; /* a temporary that holds the position too */
} Fact;

typedef struct {
    Fact items[MOST_KNOWN];
    uint32_t count;
} Facts;

typedef struct {
    Program *program;
    LIST(Site *) reused;
    Effects effects;
    uint32_t loops;   /* around this point */
    const Node *last; /* the statement just before, but for declarations */
} Walker;

/* A key's own `==` could do anything. */
static bool is_repeatable_look_up(const Node *node)
{
    if (!node_is_look_up(node) && !node_has_role(node, ROLE_CONTAINS))
        return false;
    const Effects *own = &node->function->effects;
    return own->accesses.count == 0 && !(own->flags & (EFFECT_OUTSIDE | EFFECT_RAISES)) &&
           node_is_place(OPERAND(node, 0)) && node_same(OPERAND(node, 0), OPERAND(node, 0)) &&
           node_same(OPERAND(node, 1), OPERAND(node, 1));
}

static Fact *fact_about(Facts *facts, const Node *map, const Node *key)
{
    for (Fact *fact = facts->items; fact < facts->items + facts->count; fact++)
        if (node_same(fact->site->map, map) && node_same(fact->site->key, key))
            return fact;
    return NULL;
}

static Node *position_of(Walker *walker, Site *site, Span span)
{
    Program *program = walker->program;
    if (!site->position) {
        site->position = variable_new(program, unit_name(program->unit, "found"),
                                      program->types.integer, site->call->span);
        LIST_PUSH(program->arena, walker->reused, site);
    }
    return node_variable(program, site->position, span);
}

static Node *against_zero(Program *program, Op op, Node *position)
{
    return node_operator(program, op, position,
                         node_integer(program, position->type, 0, position->span));
}

static Node *block_of(Program *program, Span span, Node *first, Node *second)
{
    return statement_new(program, NODE_BLOCK, span, first, second);
}

static Node *if_of(Program *program, Node *condition, Node *then, Node *otherwise)
{
    return node_if(program, then->type, condition, then, otherwise);
}

/* Gives a node of its own to what is at `node`, so that something else may take its place. */
static Node *set_aside(Program *program, const Node *node)
{
    Node *moved = ARENA_NEW(program->arena, Node);
    *moved = *node;
    return moved;
}

/* Puts the position in place of a call, and gives the statement that would look it up. */
static Node *replace_call(Walker *walker, Site *site, Node *statement, Node *call)
{
    Program *program = walker->program;
    Node *position = position_of(walker, site, call->span), *search = set_aside(program, call);
    if (statement->kind == NODE_INIT && OPERAND(statement, 1) == call)
        statement->kind = NODE_SET;
    *call = node_is_look_up(search) ? *position : *against_zero(program, OP_GE, position);
    Node *condition = statement->kind == NODE_IF ? OPERAND(statement, 0) : call;
    if (condition->kind == NODE_OPERATOR && condition->op == OP_NOT &&
        OPERAND(condition, 0) == call)
        *condition = *against_zero(program, OP_LT, position);
    if (!node_is_look_up(search)) {
        search->function = search->function->callees.items[0];
        search->type = position->type;
    }
    return statement_new(program, NODE_INIT, search->span, node_clone(program, position), search);
}

static void put_before(Program *program, Node *statement, Node *first)
{
    *statement = *block_of(program, statement->span, first, set_aside(program, statement));
}

/* The look-up that an expression makes before anything else that could be seen; or NULL. */
static Node *leading_look_up(Node *node)
{
    if (is_repeatable_look_up(node))
        return node;
    return node->kind == NODE_OPERATOR ? leading_look_up(OPERAND(node, 0)) : NULL;
}

/* The key of a look-up, or what it has just been set to if it is a temporary. */
static Node *key_of(const Walker *walker, const Node *call)
{
    const Node *last = walker->last;
    Node *key = OPERAND(call, 1);
    bool is_held = key->kind == NODE_VARIABLE && !key->variable->name && last &&
                   last->kind == NODE_SET && node_same(OPERAND(last, 0), key);
    if (!is_held)
        return key;
    Node *value = OPERAND(last, 1);
    bool stays = node_same(value, value) && !node_mentions(value, key->variable) &&
                 (!key->type->owns || key->variable->storage == STORAGE_VIEW);
    return stays ? value : key;
}

static Fact *learn(Walker *walker, Facts *facts, Node *statement, Node *call)
{
    Program *program = walker->program;
    Site *site = ARENA_NEW(program->arena, Site);
    *site = (Site){statement, call, OPERAND(call, 0), key_of(walker, call), {{0}, 0}, NULL};
    effects_add_operands(program, &site->reads, site->map);
    effects_add(program, &site->reads, site->key);
    facts->count -= facts->count == MOST_KNOWN;
    facts->items[facts->count] = (Fact){.site = site};
    return &facts->items[facts->count++];
}

/* Gives the fact about the key that a statement starts by looking up, if it does. */
static Fact *reuse_look_up(Walker *walker, Facts *facts, Node *statement, Node *value)
{
    Program *program = walker->program;
    Node *call = leading_look_up(value);
    if (!call)
        return NULL;
    bool locates = node_has_role(call, ROLE_LOCATE), gives_position = node_is_look_up(call);
    const Node *place = statement->kind == NODE_INIT ? OPERAND(statement, 0) : NULL;
    Fact *fact = fact_about(facts, OPERAND(call, 0), key_of(walker, call));
    if (fact) {
        Node *search = replace_call(walker, fact->site, statement, call);
        Node *is_missing = against_zero(program, OP_LT, node_clone(program, OPERAND(search, 0)));
        if (locates ? fact->state != KEY_PRESENT : fact->state == KEY_PERHAPS_ADDED)
            put_before(program, statement,
                       if_of(program, is_missing, block_of(program, call->span, search, NULL),
                             block_of(program, call->span, NULL, NULL)));
    } else {
        fact = learn(walker, facts, statement, call);
    }
    if (locates || fact->state == KEY_PERHAPS_ADDED)
        fact->state = locates ? KEY_PRESENT : KEY_AS_FOUND;
    bool is_kept = gives_position && value == call && place && place->kind == NODE_VARIABLE;
    fact->copy = is_kept && place->variable->is_constant ? place->variable : NULL;
    return fact;
}

static bool writes_any(Walker *walker, const Effects *reads)
{
    for (uint32_t i = 0; i < reads->accesses.count; i++)
        if (effects_write(walker->program, &walker->effects, reads->accesses.items[i].path))
            return true;
    return false;
}

/* Whether a tree points a reference elsewhere that the site's map or key is found by. */
static bool rebinds(const Node *node, const Site *site)
{
    FOR_EACH (Node, operand, node->operands)
        if (rebinds(operand, site))
            return true;
    return node->kind == NODE_BIND &&
           (node_mentions(site->map, node->variable) || node_mentions(site->key, node->variable));
}

/* Forgets what a tree may make false. What it does to the map of `put` is allowed for. */
static void forget(Walker *walker, Facts *facts, const Node *node, const Site *put)
{
    Program *program = walker->program;
    if (facts->count == 0)
        return;
    effects_clear(&walker->effects);
    effects_add(program, &walker->effects, node);
    uint32_t kept = 0;
    for (uint32_t i = 0; i < facts->count; i++) {
        const Site *site = facts->items[i].site;
        const Path *slots = path_step(program, path_of(program, site->map), MAP_SLOTS);
        if (!rebinds(node, site) && !writes_any(walker, &site->reads) &&
            (site == put || !effects_write(program, &walker->effects, slots)))
            facts->items[kept++] = facts->items[i];
    }
    facts->count = kept;
}

/* A number for a key that is there goes straight into its entry. */
static void store_in_entry(Walker *walker, const Fact *fact, Node *put)
{
    Program *program = walker->program;
    Node *position = position_of(walker, fact->site, put->span);
    Node *entry = node_entry_value(program, node_clone(program, fact->site->map), position);
    Node *value = node_clone(program, OPERAND(put, 2));
    Node *store = block_of(program, put->span,
                           statement_new(program, value->kind == NODE_CALL ? NODE_INIT : NODE_SET,
                                         put->span, entry, value),
                           NULL);
    if (put->function->parameters.items[1]->storage == STORAGE_INDIRECT)
        node_add(program, store,
                 statement_new(program, NODE_DROP, put->span, node_clone(program, OPERAND(put, 1)),
                               NULL));
    if (fact->state != KEY_PRESENT)
        store = if_of(program, against_zero(program, OP_GE, node_clone(program, position)), store,
                      block_of(program, put->span, set_aside(program, put), NULL));
    *put = *store;
}

static void walk_put(Walker *walker, Facts *facts, Node *put)
{
    Program *program = walker->program;
    const Node *value = OPERAND(put, 2);
    Fact *fact = fact_about(facts, node_dereference(program, OPERAND(put, 0)), OPERAND(put, 1));
    effects_clear(&walker->effects);
    effects_add(program, &walker->effects, value);
    if (fact && !(walker->effects.flags & EFFECT_WRITES)) {
        if (fact->state != KEY_ABSENT && type_is_scalar(value->type) && !value->type->is_empty)
            store_in_entry(walker, fact, put);
        fact->state = fact->state == KEY_PRESENT ? KEY_PRESENT : KEY_PERHAPS_ADDED;
        forget(walker, facts, put, fact->site);
    } else {
        forget(walker, facts, put, NULL);
    }
}

/* What holds of a key where the condition does, if that tests whether it was found. */
static KeyState state_if(const Node *condition, const Fact *fact, const Fact *looked_up)
{
    if (node_has_role(condition, ROLE_CONTAINS))
        return fact == looked_up ? KEY_PRESENT : KEY_AS_FOUND;
    if (condition->kind != NODE_OPERATOR)
        return KEY_AS_FOUND;
    const Node *left = OPERAND(condition, 0), *right = LIST_LAST(condition->operands);
    if (condition->op == OP_NOT) {
        KeyState state = state_if(left, fact, looked_up);
        return state == KEY_AS_FOUND ? state : state == KEY_ABSENT ? KEY_PRESENT : KEY_ABSENT;
    }
    bool is_test = (condition->op == OP_GE || condition->op == OP_LT) &&
                   left->kind == NODE_VARIABLE &&
                   (left->variable == fact->copy || left->variable == fact->site->position) &&
                   right->kind == NODE_NUMBER && right->number.bits == 0;
    if (!is_test)
        return KEY_AS_FOUND;
    return condition->op == OP_GE ? KEY_PRESENT : KEY_ABSENT;
}

static void merge(Facts *facts, Facts *then, Facts *otherwise)
{
    facts->count = 0;
    for (uint32_t i = 0; i < then->count; i++) {
        Fact fact = then->items[i];
        const Fact *other = fact_about(otherwise, fact.site->map, fact.site->key);
        if (!other || other->site != fact.site)
            continue;
        if (other->state != fact.state && fact.state != KEY_PERHAPS_ADDED)
            fact.state = other->state == KEY_PERHAPS_ADDED ? other->state : KEY_AS_FOUND;
        fact.copy = other->copy == fact.copy ? fact.copy : NULL;
        facts->items[facts->count++] = fact;
    }
}

static void walk(Walker *walker, Facts *facts, Node *statement);

static void walk_if(Walker *walker, Facts *facts, Node *statement)
{
    Node *condition = OPERAND(statement, 0);
    Node *then = OPERAND(statement, 1), *otherwise = OPERAND(statement, 2);
    const Fact *looked_up = reuse_look_up(walker, facts, statement, condition);
    Facts if_true = *facts, if_false = *facts;
    for (uint32_t i = 0; i < facts->count; i++) {
        KeyState state = state_if(condition, &facts->items[i], looked_up);
        if (facts->items[i].state != KEY_AS_FOUND || state == KEY_AS_FOUND)
            continue;
        if_true.items[i].state = state;
        if_false.items[i].state = state == KEY_ABSENT ? KEY_PRESENT : KEY_ABSENT;
    }
    walker->last = NULL;
    forget(walker, &if_true, condition, NULL);
    forget(walker, &if_false, condition, NULL);
    walk(walker, &if_true, then);
    walk(walker, &if_false, otherwise);
    merge(facts, &if_true, &if_false);
}

static void walk(Walker *walker, Facts *facts, Node *statement)
{
    if (statement->kind == NODE_BLOCK) {
        FOR_EACH (Node, inner, statement->operands)
            walk(walker, facts, inner);
    } else if (statement->kind == NODE_IF) {
        walk_if(walker, facts, statement);
    } else if (node_has_role(statement, ROLE_EVICT) && statement->operands.count == 3) {
        walk_put(walker, facts, statement);
    } else if (statement->kind == NODE_INIT || statement->kind == NODE_SET) {
        reuse_look_up(walker, facts, statement, OPERAND(statement, 1));
        forget(walker, facts, statement, NULL);
    } else if (statement->kind != NODE_DECLARE) {
        walker->last = NULL;
        if (node_is_loop(statement) && walker->loops > DEEPEST_STUDIED_LOOP)
            facts->count = 0;
        forget(walker, facts, statement, NULL);
        walker->loops += node_is_loop(statement);
        FOR_EACH (Node, body, statement->operands) {
            if (body->kind != NODE_BLOCK)
                continue;
            Facts inside = *facts;
            walk(walker, &inside, body);
        }
        walker->loops -= node_is_loop(statement);
    }
    if (statement->kind != NODE_DECLARE)
        walker->last = statement;
}

static bool looks_up(const Function *function)
{
    FOR_EACH (Function, callee, function->callees)
        if (callee->role == ROLE_FIND || callee->role == ROLE_LOCATE ||
            callee->role == ROLE_CONTAINS)
            return true;
    return false;
}

/* Tells whether it changed anything. */
static bool share_positions(Program *program, Function *function)
{
    Walker walker = {.program = program};
    Facts facts = {0};
    walk(&walker, &facts, function->body);
    if (walker.reused.count == 0)
        return false;
    Node *body = block_of(program, function->body->span, NULL, NULL);
    FOR_EACH (Site, site, walker.reused) {
        node_add(program, body, declaration_of(program, site->position));
        put_before(program, site->statement,
                   replace_call(&walker, site, site->statement, site->call));
    }
    FOR_EACH (Node, statement, function->body->operands)
        node_add(program, body, statement);
    function->body->operands = body->operands;
    return true;
}

void lower_lookups(Program *program)
{
    bool has_changed = false;
    FOR_EACH (Function, function, program->functions)
        if (function->body && !function->has_labels && looks_up(function))
            has_changed |= share_positions(program, function);
    if (has_changed)
        reach_calls(program);
}
