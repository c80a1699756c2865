#include "analysis/effects.h"

#include "analysis/reach.h"
#include "ir/failure.h"
#include "ir/glue.h"

/* A function's summary is coarsened past these, which costs a temporary or a copy. Past the second,
 * a pointer into a global container is refused. */
enum { LONGEST_SUMMARY = 200, LONGEST_WRITE_SUMMARY = 400, DEEPEST_SUMMARY_PATH = 10 };
/* Past this, a part of a parameter's target stands for all that is in it. */
enum { LONGEST_EXACT_SUMMARY = 2000 };

static void add(Program *program, Effects *effects, Path *path, AccessKind kind)
{
    if (!path || path_is_in_rom(path))
        return;
    effects->flags |= kind == ACCESS_WRITE ? EFFECT_WRITES : 0;
    LIST_PUSH(program->arena, effects->accesses, ((Access){path, kind}));
}

void effects_clear(Effects *effects)
{
    effects->accesses.count = 0;
    effects->flags = 0;
}

static void add_on_globals(Program *program, Effects *effects, const Effects *summary)
{
    effects->flags |= summary->flags;
    for (uint32_t i = 0; i < summary->accesses.count; i++) {
        Access access = summary->accesses.items[i];
        if (!access.path->is_target)
            add(program, effects, access.path, access.kind);
    }
}

const Effects *effects_of_drop(const Function *drop)
{
    return drop->without_calls_back ? drop->without_calls_back : &drop->effects;
}

void effects_add_drops(Program *program, Effects *effects, const Type *type)
{
    FOR_EACH (Function, drop, type->drops)
        add_on_globals(program, effects, effects_of_drop(drop));
}

static void add_callee(Program *program, Effects *effects, const Node *call, bool has_arguments)
{
    const Function *callee = call->function;
    add_on_globals(program, effects, &callee->effects);
    FOR_EACH (Variable, parameter, callee->parameters) {
        if (!has_arguments || parameter->type->kind != TYPE_POINTER)
            continue;
        Path *room[4];
        PathList targets = {room, 0, COUNT_OF(room)};
        path_add_targets(program, OPERAND(call, parameter_at), &targets);
        for (uint32_t i = 0; i < callee->effects.accesses.count; i++) {
            Access access = callee->effects.accesses.items[i];
            if (access.path->is_target && access.path->root->position == parameter_at)
                FOR_EACH (Path, target, targets)
                    add(program, effects, path_rebase(program, access.path, target), access.kind);
        }
    }
}

void effects_add_call(Program *program, Effects *effects, const Node *call)
{
    add_callee(program, effects, call, true);
}

void effects_add_operands(Program *program, Effects *effects, const Node *place)
{
    for (; node_is_part(place) || place->kind == NODE_IS; place = OPERAND(place, 0)) {
        effects->flags |= place->flags & NODE_CHECKED ? EFFECT_FAILS : 0;
        if (place->operands.count > 1)
            effects_add(program, effects, OPERAND(place, 1));
        if (place->kind == NODE_ENTRY) {
            Path *map = path_of(program, OPERAND(place, 0));
            add_callee(program, effects, place, false);
            add(program, effects, map ? path_step(program, map, MAP_SLOTS) : NULL, ACCESS_READ);
        }
    }
    if (place->kind != NODE_VARIABLE)
        effects_add(program, effects, place->kind == NODE_DEREFERENCE ? OPERAND(place, 0) : place);
}

static void add_place(Program *program, Effects *effects, const Node *place, AccessKind kind)
{
    /* Only the library sets a length, and that changes the array as a whole. */
    if (kind == ACCESS_WRITE && place->kind == NODE_LENGTH)
        place = OPERAND(place, 0);
    add(program, effects, path_of(program, place), kind);
    effects_add_operands(program, effects, place);
}

/* A look-up reads all of a map but its values. Tells whether the map is a place. */
static bool add_keys(Program *program, Effects *effects, const Node *map)
{
    Path *path = path_of(program, map);
    if (!path)
        return false;
    Path *entry = path_step(program, path_step(program, path, MAP_ENTRIES), STEP_ELEMENT);
    add(program, effects, path_step(program, entry, ENTRY_KEY), ACCESS_READ);
    add(program, effects, path_step(program, path, MAP_SLOTS), ACCESS_READ);
    effects_add_operands(program, effects, map);
    return true;
}

static bool keeps_operands(const Node *node)
{
    return node->kind == NODE_RETURN || node->kind == NODE_ASSIGN || node->kind == NODE_RAISE ||
           node_is_constructor(node) || (node->kind == NODE_LET && node->variable->name);
}

static unsigned own_flags(const Program *program, const Node *node)
{
    switch (node->kind) {
    case NODE_PANIC:
    case NODE_CHECK:
    case NODE_CHECK_INDEX:
    case NODE_CHECK_SLICE:
    case NODE_STEP:
        return EFFECT_FAILS;
    case NODE_BREAK:
    case NODE_CONTINUE:
    case NODE_GOTO:
    case NODE_RETURN:
    case NODE_UNREACHABLE:
        return EFFECT_JUMPS;
    case NODE_LOOP:
    case NODE_FOR:
        return program->unit->settings.count_steps ? EFFECT_FAILS : 0;
    case NODE_RAISE:
    case NODE_UNWIND:
        return EFFECT_RAISES;
    case NODE_DEEPEN:
        return EFFECT_RECURSES;
    case NODE_RESERVE:
        return EFFECT_ALLOCATES;
    default:
        return (node->flags & NODE_CHECKED ? EFFECT_FAILS : 0) |
               (node->type->owns && !node_is_constant(node) ? EFFECT_ALLOCATES : 0);
    }
}

/* A handler raises anew whatever it does not catch. */
static void add_tried(Program *program, Effects *effects, const Node *body)
{
    unsigned raised = effects->flags & EFFECT_RAISES;
    effects_add(program, effects, body);
    effects->flags = (effects->flags & ~(unsigned)EFFECT_RAISES) | raised;
}

void effects_add(Program *program, Effects *effects, const Node *node)
{
    uint32_t first = 0;
    const Type *dropped = program->has_resources ? node_dropped_type(node) : NULL;
    if (dropped)
        effects_add_drops(program, effects, dropped);
    effects->flags |= own_flags(program, node);
    switch (node->kind) {
    case NODE_VARIABLE:
    case NODE_FIELD:
    case NODE_INDEX:
    case NODE_ENTRY:
    case NODE_PAYLOAD:
    case NODE_DEREFERENCE:
    case NODE_LENGTH:
    case NODE_IS:
        add_place(program, effects, node, ACCESS_READ);
        return;
    case NODE_ASSIGN:
    case NODE_UPDATE:
    case NODE_INIT:
    case NODE_SET:
    case NODE_TAKE:
    case NODE_RESERVE:
    case NODE_COPY:
    case NODE_TRIM:
    case NODE_CLEAR:
    case NODE_DROP:
    case NODE_SET_CASE:
    case NODE_POINT_CASE:
    case NODE_TABLE:
    case NODE_SUSPEND:
    case NODE_LOCATE:
        add_place(program, effects, OPERAND(node, 0), ACCESS_WRITE);
        first = 1;
        break;
    case NODE_TRY:
        add_tried(program, effects, OPERAND(node, 0));
        first = 1;
        break;
    case NODE_RAISE:
        if (node->function)
            add_callee(program, effects, node, false);
        break;
    case NODE_CALL:
        effects_add_call(program, effects, node);
        FOR_EACH (Variable, parameter, node->function->parameters)
            if (parameter->storage == STORAGE_INDIRECT)
                add(program, effects, path_of(program, OPERAND(node, parameter_at)), ACCESS_WRITE);
        first = (node_is_look_up(node) || node_has_role(node, ROLE_CONTAINS)) &&
                add_keys(program, effects, OPERAND(node, 0));
        break;
    default:
        break;
    }
    for (uint32_t i = first; i < node->operands.count; i++) {
        const Node *operand = OPERAND(node, i);
        if (keeps_operands(node) && operand->type->kind != TYPE_NUMBER && node_is_place(operand))
            add(program, effects, path_of(program, operand), ACCESS_COPY);
        effects_add(program, effects, operand);
    }
}

static bool reaches(Program *program, const Effects *effects, const Path *path, bool writes_only)
{
    if (writes_only && !(effects->flags & EFFECT_WRITES))
        return false;
    for (uint32_t i = 0; i < effects->accesses.count; i++) {
        Access access = effects->accesses.items[i];
        if ((!writes_only || access.kind == ACCESS_WRITE) &&
            paths_overlap(program, access.path, path))
            return true;
    }
    return false;
}

bool effects_write(Program *program, const Effects *effects, const Path *path)
{
    return reaches(program, effects, path, true);
}

bool effects_touch(Program *program, const Effects *effects, const Path *path)
{
    return reaches(program, effects, path, false);
}

/* A failure shows what came before it: output always, and if it unwinds the state as well. Two
   calls that can only run too deep fail alike in either order. */
static bool is_observable(const Program *program, unsigned a, unsigned b)
{
    unsigned seen = EFFECT_OUTSIDE | EFFECT_FAILS | EFFECT_RAISES | EFFECT_JUMPS;
    if ((a & seen) && (b & (seen | EFFECT_RECURSES)))
        return true;
    return (a & EFFECT_WRITES) &&
           ((b & EFFECT_JUMPS) || can_unwind(program, b & (EFFECT_FAILS | EFFECT_RAISES)));
}

bool effects_conflict(Program *program, const Effects *a, const Effects *b)
{
    if (is_observable(program, a->flags, b->flags) || is_observable(program, b->flags, a->flags))
        return true;
    for (uint32_t i = 0; i < a->accesses.count; i++) {
        Access access = a->accesses.items[i];
        if (reaches(program, b, access.path, access.kind != ACCESS_WRITE))
            return true;
    }
    return false;
}

/* Stops where a type comes round again, so that recursion makes no endless paths. */
static Path *shorten(Path *path, uint32_t deepest)
{
    if (!path->parent || !path->root)
        return path;
    Path *parent = shorten(path->parent, deepest);
    if (parent != path->parent || path->depth > deepest)
        return parent;
    for (const Path *above = parent->parent; above; above = above->parent)
        if (above->type == parent->type)
            return parent;
    return path;
}

static void summarise_access(Program *program, Function *function, Access access, bool is_coarse)
{
    Path *path = access.path;
    if (path_is_indirect(path)) {
        FOR_EACH (Path, target, path->root->targets)
            summarise_access(program, function,
                             (Access){path_rebase(program, path, target), access.kind}, is_coarse);
        return;
    }
    if (!path_is_outside(path))
        return;
    Path *any_scalar = path_any_scalar_global(program);
    if (is_coarse && !path->is_target && access.kind != ACCESS_WRITE)
        access = (Access){any_scalar->parent, ACCESS_READ};
    else if (is_coarse && path->root && !path->is_target &&
             paths_overlap(program, path, any_scalar))
        access.path = any_scalar;
    else if (function->effects.accesses.count >= LONGEST_WRITE_SUMMARY && !path->is_target)
        access.path = any_scalar->parent;
    else if (function->effects.accesses.count >= LONGEST_EXACT_SUMMARY)
        access.path = shorten(path, 1);
    else
        access.path = shorten(path, DEEPEST_SUMMARY_PATH);
    if (access.path->stamps[access.kind] == program->visit)
        return;
    access.path->stamps[access.kind] = program->visit;
    add(program, &function->effects, access.path, access.kind);
}

/* An export's failure goes to the host. A callback's run-time error goes on once C has returned,
   and so does its failure, from a call that was given one. */
static unsigned effects_through_c(const Program *program, const Function *function)
{
    if (!function->glue || !function->calls_back || program->callbacks.count == 0)
        return EFFECT_WRITES;
    return EFFECT_WRITES | EFFECT_FAILS | EFFECT_RECURSES | EFFECT_ALLOCATES |
           (function->glue->gives_callback ? EFFECT_RAISES : 0);
}

static void add_bodiless(Program *program, Effects *effects, Function *function)
{
    effects->flags |= function->effects.flags;
    FOR_EACH (Variable, parameter, function->parameters)
        if (parameter->type->kind == TYPE_POINTER)
            add(program, effects, path_of_target(program, parameter), ACCESS_WRITE);
    /* One call stands for each in turn, since every extern may call every export. */
    Node *call = node_call(program, function, NULL, 0, function->span);
    FOR_EACH (Variable, parameter, function->parameters)
        node_add(program, call, node_variable(program, parameter, function->span));
    FOR_EACH (Function, callee, function->callees) {
        call->function = callee;
        add_callee(program, effects, call, false);
    }
    FOR_EACH (Function, entry, program->exports) {
        call->function = entry;
        if (function->kind == FUNCTION_EXTERN && program->unit->settings.reentered)
            add_callee(program, effects, call, false);
    }
    if (function->kind == FUNCTION_EXTERN)
        effects->flags = EFFECT_OUTSIDE | (effects->flags & effects_through_c(program, function));
}

/* Tells whether the summary grew. */
static bool summarise(Program *program, Function *function, void *data)
{
    Effects *scratch = data, *summary = &function->effects;
    uint32_t count = summary->accesses.count;
    unsigned flags = summary->flags;
    effects_clear(scratch);
    if (function->body)
        effects_add(program, scratch, function->body);
    else
        add_bodiless(program, scratch, function);
    FOR_EACH (Variable, parameter, function->parameters)
        if (parameter->is_owner)
            effects_add_drops(program, scratch, parameter->type);
    program->visit++;
    for (uint32_t i = 0; i < count; i++)
        summary->accesses.items[i].path->stamps[summary->accesses.items[i].kind] = program->visit;
    for (uint32_t i = 0; i < scratch->accesses.count; i++)
        summarise_access(program, function, scratch->accesses.items[i],
                         summary->accesses.count >= LONGEST_SUMMARY);
    summary->flags |= scratch->flags & ~(unsigned)(EFFECT_WRITES | EFFECT_JUMPS);
    if (function->body && function->is_recursive)
        summary->flags |= EFFECT_RECURSES;
    if (function->body && !function->is_library && program->unit->settings.count_steps)
        summary->flags |= EFFECT_FAILS;
    return summary->accesses.count != count || summary->flags != flags;
}

/* Tells whether some pointer variable gained a target. Also lists the calls that pass pointers. */
static bool find_targets(Program *program, Node *node, NodeList *calls)
{
    bool changed = false, passes_pointer = false;
    FOR_EACH (Node, operand, node->operands) {
        changed |= find_targets(program, operand, calls);
        passes_pointer |= operand->type->kind == TYPE_POINTER;
    }
    if (!passes_pointer)
        return changed;
    if (node->kind == NODE_CALL && calls)
        LIST_PUSH(program->arena, *calls, node);
    if (node->kind != NODE_LET && node->kind != NODE_ASSIGN)
        return changed;
    Variable *pointer = (node->kind == NODE_LET ? node : OPERAND(node, 0))->variable;
    uint32_t count = pointer->targets.count;
    PathList found = {0};
    path_add_targets(program, LIST_LAST(node->operands), &found);
    /* `p = &p.next.value` will be refused, and would gain targets without end. */
    FOR_EACH (Path, target, found)
        if (node->kind == NODE_LET || !target->container)
            path_add_direct(program, target, &pointer->targets);
    FOR_EACH (Path, target, pointer->targets)
        target->root->is_pointed_at |= !target->is_target;
    return changed || pointer->targets.count != count;
}

static bool has_second_name(Program *program, const Node *call, uint32_t position)
{
    const Effects *effects = &call->function->effects;
    Path *rooms[2][4];
    PathList mine = {rooms[0], 0, COUNT_OF(rooms[0])}, others = {rooms[1], 0, COUNT_OF(rooms[1])};
    path_add_targets(program, OPERAND(call, position), &mine);
    FOR_EACH (Node, argument, call->operands)
        if (argument_at != position)
            path_add_targets(program, argument, &others);
    FOR_EACH (Path, target, mine) {
        FOR_EACH (Path, other, others)
            if (paths_overlap(program, target, other))
                return true;
        for (uint32_t i = 0; path_is_outside(target) && i < effects->accesses.count; i++)
            if (!effects->accesses.items[i].path->is_target &&
                paths_overlap(program, target, effects->accesses.items[i].path))
                return true;
    }
    return false;
}

static void find_aliases(Program *program, const NodeList *calls)
{
    FOR_EACH (Function, entry, program->exports)
        for (uint32_t i = 0; i < entry->parameters.count; i++)
            entry->parameters.items[i]->may_alias = true;
    for (bool changed = true; changed;) {
        changed = false;
        for (uint32_t i = calls->count; i-- > 0;) {
            const Node *call = calls->items[i];
            FOR_EACH (Variable, parameter, call->function->parameters) {
                if (parameter->type->kind == TYPE_POINTER && !parameter->may_alias &&
                    has_second_name(program, call, parameter_at)) {
                    parameter->may_alias = true;
                    changed = true;
                }
            }
        }
    }
}

static bool summarise_alone(Program *program, Function *function, void *scratch)
{
    uint32_t callees = function->callees.count;
    if (function->calls_back)
        function->callees.count = 0;
    bool has_grown = summarise(program, function, scratch);
    function->callees.count = callees;
    return has_grown;
}

/* A library refuses calls from its host while a `drop` runs, so no export's effects are a drop's.
 */
static void summarise_drops(Program *program, Effects *scratch)
{
    FOR_EACH (Function, function, program->functions)
        function->without_calls_back = NULL;
    reach_settle(program, summarise_alone, scratch);
    FOR_EACH (Function, function, program->functions) {
        if (function->is_drop) {
            function->without_calls_back = ARENA_NEW(program->arena, Effects);
            add_on_globals(program, function->without_calls_back, &function->effects);
        }
    }
}

static uint32_t accesses_of_exports(const Program *program)
{
    uint32_t count = 0;
    FOR_EACH (Function, entry, program->exports)
        count += entry->effects.accesses.count;
    return count;
}

/* Any extern may call a program's plain exports. The call graph leaves that out, or else each
   handler that calls C would count as recursive. */
static void summarise_all(Program *program, Effects *scratch)
{
    uint32_t known;
    do {
        known = accesses_of_exports(program);
        reach_settle(program, summarise, scratch);
    } while (program->unit->settings.reentered && accesses_of_exports(program) != known);
}

void effects_analyse(Program *program)
{
    Effects scratch = {0};
    NodeList calls = {0};
    FOR_EACH (Function, function, program->functions) {
        if (function->kind != FUNCTION_PIECE)
            effects_clear(&function->effects);
        for (NodeList *list = &calls; function->body && (function->holds & HOLDS_POINTER) &&
                                      find_targets(program, function->body, list);)
            list = NULL;
    }
    if (program->has_resources && program->unit->settings.library)
        summarise_drops(program, &scratch);
    summarise_all(program, &scratch);
    find_aliases(program, &calls);
}
