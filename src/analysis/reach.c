#include "analysis/reach.h"

#include "ir/build.h"
#include "ir/glue.h"

typedef struct {
    Program *program;
    FunctionList found;
    FunctionList stack;
    uint32_t first_visit;
} Search;

static void discover(Search *search, Function *function)
{
    if (function->visit == search->first_visit)
        return;
    function->visit = search->first_visit;
    function->callees.count = 0;
    function->lowest = 0;
    LIST_PUSH(search->program->arena, search->found, function);
}

Node *reach_live_branch(const Node *node)
{
    while (node->kind == NODE_IF && OPERAND(node, 0)->kind == NODE_IS) {
        const Node *test = OPERAND(node, 0), *subject = OPERAND(test, 0);
        if (!type_is_open(subject->type) || !subject->type->cases.items[test->index]->is_unused ||
            !node_is_simple_place(subject))
            break;
        node = OPERAND(node, 2);
    }
    return (Node *)node;
}

static unsigned what_it_is(const Node *node)
{
    TypeKind kind = node->type->kind;
    bool is_simple = kind == TYPE_NUMBER || kind == TYPE_BOOL || kind == TYPE_NEVER ||
                     (kind == TYPE_TUPLE && node->type->fields.count == 0);
    return (is_simple && node->kind != NODE_PRINT ? 0 : HOLDS_AGGREGATE) |
           (kind == TYPE_POINTER ? HOLDS_POINTER : 0) |
           (node->kind == NODE_SUSPEND ? HOLDS_SUSPEND : 0) |
           (node->kind == NODE_TRY || node->kind == NODE_RAISE ? HOLDS_FAILURE : 0) |
           (node->kind == NODE_UPDATE ? HOLDS_UPDATE : 0) | (node_is_loop(node) ? HOLDS_LOOP : 0);
}

static void add_callee(Search *search, Function *function, Function *callee)
{
    discover(search, callee);
    /* Until the cycles are found, `lowest` tells which caller listed the callee last. */
    if (callee->lowest != function->component)
        LIST_PUSH(search->program->arena, function->callees, callee);
    callee->lowest = function->component;
}

static void add_drops(Search *search, Function *function, const Type *dropped)
{
    for (uint32_t i = 0; dropped && i < dropped->drops.count; i++)
        add_callee(search, function, dropped->drops.items[i]);
}

/* C may keep a callback, so the calls of it are linked once all are known. */
static void add_callback(Search *search, Function *glue)
{
    Callback *callback = glue->glue->callback;
    LIST_PUSH(search->program->arena, search->program->callbacks, callback);
    add_callee(search, glue, callback->entry);
    add_callee(search, glue, callback->guarded);
}

static void note_global(Program *program, Variable *variable)
{
    variable->is_global = true;
    LIST_PUSH(program->arena, program->globals, variable);
}

/* A library's calls of C learn from this variable that a callback failed. */
static void add_callback_mode(Program *program)
{
    if (!program->c_mode) {
        program->c_mode = variable_new(program, unit_name(program->unit, "c_mode"),
                                       program->types.numbers[NUMBER_U8], (Span){0});
        program->c_mode->is_top_level = program->c_mode->is_mentioned = true;
    }
    note_global(program, program->c_mode);
}

static void scan(Search *search, Function *function, Node *node)
{
    Program *program = search->program;
    node = reach_live_branch(node);
    function->holds |= what_it_is(node);
    if (program->has_resources)
        add_drops(search, function, node_dropped_type(node));
    if ((node->kind == NODE_CALL || node->kind == NODE_ENTRY || node->kind == NODE_RAISE) &&
        node->function) {
        add_callee(search, function, node->function);
    } else if (node->kind == NODE_VARIABLE && node->variable->is_top_level &&
               node->variable->owner != function && !node->variable->is_global) {
        note_global(program, node->variable);
    }
    FOR_EACH (Node, operand, node->operands)
        scan(search, function, operand);
}

static void link_bodiless(Program *program, Function *function)
{
    for (uint32_t i = 0; function->calls_back && i < program->callbacks.count; i++) {
        const Callback *callback = program->callbacks.items[i];
        LIST_PUSH(program->arena, function->callees, callback->entry);
        if (callback->guarded != callback->entry)
            LIST_PUSH(program->arena, function->callees, callback->guarded);
    }
    if (function->calls_back && program->unit->settings.library)
        FOR_EACH (Function, entry, program->exports)
            if (!entry->is_outermost && !entry->c_name)
                LIST_PUSH(program->arena, function->callees, entry);
}

/* Tarjan's search. `component` is 0 while a function is on the stack. */
static void order(Search *search, Function *function)
{
    Program *program = search->program;
    function->visit = function->lowest = ++program->visit;
    function->component = 0;
    function->is_recursive = false;
    uint32_t height = search->stack.count;
    LIST_PUSH(program->arena, search->stack, function);
    FOR_EACH (Function, callee, function->callees) {
        if (callee->visit == search->first_visit)
            order(search, callee);
        if (callee->component == 0 && callee->lowest < function->lowest)
            function->lowest = callee->lowest;
        function->is_recursive |= callee == function;
    }
    if (function->lowest != function->visit)
        return;
    bool is_cycle = search->stack.count - height > 1;
    while (search->stack.count > height) {
        Function *member = search->stack.items[--search->stack.count];
        member->component = function->visit;
        member->is_recursive |= is_cycle;
        LIST_PUSH(program->arena, program->functions, member);
    }
}

static void forget(Program *program)
{
    FOR_EACH (Variable, global, program->globals)
        global->is_global = false;
    program->globals.count = 0;
    program->functions.count = 0;
    program->callbacks.count = 0;
}

void reach_from(Program *program, const FunctionList *roots)
{
    Search search = {.program = program, .first_visit = ++program->visit};
    forget(program);
    FOR_EACH (Function, root, *roots)
        discover(&search, root);
    FOR_EACH (Function, function, search.found) {
        function->component = function_at + 1;
        FOR_EACH (Variable, parameter, function->parameters) {
            function->holds |= what_it_is(&(Node){.kind = NODE_VARIABLE, .type = parameter->type});
            add_drops(&search, function, parameter->is_owner ? parameter->type : NULL);
        }
        add_drops(&search, function, function->is_exported ? function->result : NULL);
        if (function->body)
            scan(&search, function, function->body);
        else if (function->glue && function->glue->callback)
            add_callback(&search, function);
    }
    if (program->callbacks.count > 0 && program->unit->settings.library)
        add_callback_mode(program);
    FOR_EACH (Function, function, search.found)
        if (!function->body)
            link_bodiless(program, function);
    FOR_EACH (Function, root, *roots)
        if (root->visit == search.first_visit)
            order(&search, root);
}

void reach_from_entries(Program *program)
{
    FunctionList roots = {0};
    FOR_EACH (Function, entry, program->exports)
        LIST_PUSH(program->arena, roots, entry);
    if (program->finisher)
        LIST_PUSH(program->arena, roots, program->finisher);
    LIST_PUSH(program->arena, roots, program->main);
    reach_from(program, &roots);
}

void reach_calls(Program *program)
{
    VariableList globals = program->globals;
    program->globals = (VariableList){0};
    reach_from_entries(program);
    program->globals = globals;
}

static uint32_t cycle_end(const Program *program, uint32_t first)
{
    uint32_t end = first + 1;
    while (end < program->functions.count &&
           program->functions.items[end]->component == program->functions.items[first]->component)
        end++;
    return end;
}

void reach_settle(Program *program, Inquiry *inquiry, void *data)
{
    for (uint32_t first = 0, end; first < program->functions.count; first = end) {
        end = cycle_end(program, first);
        for (bool changed = true; changed;) {
            changed = false;
            for (uint32_t i = first; i < end; i++)
                changed |= inquiry(program, program->functions.items[i], data);
            changed &= program->functions.items[first]->is_recursive;
        }
    }
}
