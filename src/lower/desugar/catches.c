/* A failure travels in one global enum, with a case for each type. A TRY gets one handler, which
   tests for the cases that its body can raise. What nothing catches becomes a run-time error.
     before:  try { fail(x) } catch e: T { a }
     after:   try { failure = T(x); unwind } handle { const e = take(failure.T); a } */
#include "analysis/failures.h"
#include "analysis/reach.h"
#include "ir/glue.h"
#include "lower/passes.h"

typedef struct {
    Program *program;
    FailureList caught;  /* by some clause */
    FailureList escaped; /* from an entry */
    FailureList shown;   /* as text */
    FailureList carried; /* in the order of the enum's cases, after the first */
    Function *text_taker, *reporter;
} Catcher;

static void add_new(Program *program, FailureList *list, Failure *failure)
{
    if (!failures_find(list, failure->type))
        LIST_PUSH(program->arena, *list, failure);
}

static Variable *global_new(Program *program, const char *name, Type *type)
{
    Variable *global = variable_new(program, unit_name(program->unit, name), type, (Span){0});
    global->is_top_level = true;
    return global;
}

static Function *helper_new(Program *program, const char *name, Type *result)
{
    Function *helper = function_new(program, unit_name(program->unit, name), program->main->span);
    helper->result = result;
    helper->is_library = true;
    return helper;
}

static uint32_t case_of(Catcher *catcher, Failure *failure)
{
    Program *program = catcher->program;
    FOR_EACH (Failure, known, catcher->carried)
        if (known->type == failure->type)
            return known_at + 1;
    LIST_PUSH(program->arena, catcher->carried, failure);
    type_add_case(&program->types, program->failure->type,
                  unit_name(program->unit, type_name(&program->types, failure->type)),
                  failure->type);
    return catcher->carried.count;
}

static Node *in_flight(Program *program, Span span)
{
    return node_variable(program, program->failure, span);
}

static Node *taken(Program *program, Node *place)
{
    return node_unary(program, NODE_TAKE, place->type, place->span, place);
}

static Node *returning(Program *program, Node *value)
{
    return node_unary(program, NODE_RETURN, program->types.never, value->span, value);
}

/* A function of two parameters is also told whether the failure is ending the program. */
static Node *text_of(Program *program, Function *text, Node *value, bool is_uncaught, Span span)
{
    if (value->type->kind == TYPE_STRING)
        return value;
    Node *arguments[] = {value, node_bool(program, is_uncaught, span)};
    return node_call(program, text, arguments, text->parameters.count, span);
}

/* A block that starts by moving the failure into a variable, which ends its flight. */
static Node *block_with_value(Catcher *catcher, Failure *failure, Variable *variable, Span span)
{
    Program *program = catcher->program;
    Node *block = block_new(program, span), *whole = in_flight(program, span);
    Node *value = node_payload(program, in_flight(program, span), case_of(catcher, failure));
    sequence_add(program, block, node_let(program, variable, taken(program, value)));
    return sequence_add(program, block,
                        statement_new(program, NODE_INIT, span, whole,
                                      node_new(program, NODE_ZERO, whole->type, span)));
}

/* Puts a test for any of some failures before a chain. The last branch of all needs none. */
static Node *branch_on(Catcher *catcher, const FailureList *failures, Type *type, Node *then,
                       Node *chain)
{
    Program *program = catcher->program;
    if (!chain)
        return then;
    Node *any = NULL;
    FOR_EACH (Failure, failure, *failures) {
        Node *test = node_is(program, in_flight(program, then->span), case_of(catcher, failure));
        any = any ? node_operator(program, OP_OR, any, test) : test;
    }
    return node_if(program, type, any, then, chain);
}

/* Takes whichever of some failures is in flight: as an interface for a clause, or else as text. */
static Node *take_as(Catcher *catcher, const FailureList *failures, const Node *clause, Span span)
{
    Program *program = catcher->program;
    Type *type = clause ? clause->variable->type : program->types.string;
    Node *chain = NULL;
    FOR_EACH (Failure, failure, *failures) {
        Variable *held =
            variable_new(program, unit_name(program->unit, "value"), failure->type, span);
        Node *block = block_with_value(catcher, failure, held, span);
        Node *value = node_variable(program, held, span);
        held->is_owner = held->type->holds_resource;
        if (clause)
            value = node_wrap(program, type, catch_conversion(clause, held->type)->index,
                              held->is_owner ? node_move(program, value) : value);
        else
            value = text_of(program, failure->text, value, false, span);
        sequence_add(program, block, value);
        chain = branch_on(catcher, &(FailureList){&failure, 1, 1}, type, block, chain);
    }
    return chain;
}

static Node *take_text(Catcher *catcher, const FailureList *failures, Span span)
{
    Program *program = catcher->program;
    FOR_EACH (Failure, failure, *failures)
        add_new(program, &catcher->shown, failure);
    if (!catcher->text_taker)
        catcher->text_taker = helper_new(program, "take_failure_text", program->types.string);
    return node_call(program, catcher->text_taker, NULL, 0, span);
}

/* Moves from `pending` the failures that a clause takes, and gives them. */
static FailureList take_fitting(Program *program, FailureList *pending, const Node *clause)
{
    FailureList fitting = {0}, rest = {0};
    FOR_EACH (Failure, failure, *pending) {
        FailureList *list = catch_fits(clause, failure->type) ? &fitting : &rest;
        LIST_PUSH(program->arena, *list, failure);
    }
    *pending = rest;
    return fitting;
}

/* A resource is moved out first, since its `drop` may need the global for a failure of its own. */
static Node *discard(Catcher *catcher, const FailureList *failures, Span span)
{
    Program *program = catcher->program;
    Node *whole = in_flight(program, span);
    Node *chain =
        node_assign(program, whole, node_new(program, NODE_ZERO, whole->type, span), span);
    FOR_EACH (Failure, failure, *failures) {
        if (!failure->type->holds_resource)
            continue;
        Variable *held =
            variable_new(program, unit_name(program->unit, "value"), failure->type, span);
        held->is_owner = true;
        Node *block = block_with_value(catcher, failure, held, span);
        chain = branch_on(catcher, &(FailureList){&failure, 1, 1}, program->types.nothing, block,
                          chain);
    }
    return chain;
}

/* A block that starts by ending the flight, with the failure in the clause's variable. */
static Node *open_clause(Catcher *catcher, const Node *clause, const FailureList *fitting)
{
    Program *program = catcher->program;
    Span span = clause->span;
    Variable *variable = clause->variable;
    Node *block = block_new(program, span);
    if (clause->index == CATCH_ANY)
        return sequence_add(program, block, discard(catcher, fitting, span));
    if (fitting->count == 1 && fitting->items[0]->type == variable->type)
        return block_with_value(catcher, fitting->items[0], variable, span);
    Node *value = clause->index == CATCH_TEXT ? take_text(catcher, fitting, span)
                                              : take_as(catcher, fitting, clause, span);
    return sequence_add(program, block, node_let(program, variable, value));
}

static void rewrite(Catcher *catcher, Node *node);

/* The tests and clauses from this one on. NULL means that no failure gets so far. */
static Node *handler_from(Catcher *catcher, const Node *try, uint32_t first, FailureList pending)
{
    if (pending.count == 0)
        return NULL;
    if (first == try->operands.count)
        return node_jump(catcher->program, NODE_UNWIND, try->span);
    Node *clause = OPERAND(try, first);
    FailureList fitting = take_fitting(catcher->program, &pending, clause);
    Node *rest = handler_from(catcher, try, first + 1, pending);
    if (fitting.count == 0)
        return rest;
    rewrite(catcher, OPERAND(clause, 0));
    Node *block = open_clause(catcher, clause, &fitting);
    sequence_add(catcher->program, block, OPERAND(clause, 0));
    return branch_on(catcher, &fitting, try->type, block, rest);
}

static void rewrite_try(Catcher *catcher, Node *try)
{
    Program *program = catcher->program;
    Node *body = OPERAND(try, 0);
    FailureList raised = {0};
    failures_add(program, &raised, body);
    Node *handler = handler_from(catcher, try, 1, raised);
    rewrite(catcher, body);
    if (handler && handler->kind != NODE_UNWIND) {
        *try = *node_binary(program, NODE_TRY, try->type, try->span, body, handler);
        return;
    }
    /* The type stays, since it may be () where the body's is not. */
    try->kind = NODE_SEQUENCE;
    try->operands.count = 1;
}

static void rewrite_raise(Catcher *catcher, Node *raise)
{
    Program *program = catcher->program;
    Span span = raise->span;
    Failure *failure = ARENA_NEW(program->arena, Failure);
    *failure = (Failure){OPERAND(raise, 0)->type, raise->function, span, NULL};
    Node *whole = in_flight(program, span), *steps = sequence_new(program, span);
    Node *value = node_wrap(program, whole->type, case_of(catcher, failure), OPERAND(raise, 0));
    sequence_add(program, steps, statement_new(program, NODE_INIT, span, whole, value));
    if (failures_find(&catcher->escaped, failure->type))
        sequence_add(program, steps,
                     statement_new(program, NODE_LOCATE, span,
                                   node_variable(program, program->failed_at, span), NULL));
    *raise = *sequence_add(program, steps, node_jump(program, NODE_UNWIND, span));
}

static void rewrite(Catcher *catcher, Node *node)
{
    if (node->kind == NODE_TRY) {
        rewrite_try(catcher, node);
        return;
    }
    FOR_EACH (Node, operand, node->operands)
        rewrite(catcher, operand);
    if (node->kind == NODE_RAISE)
        rewrite_raise(catcher, node);
}

static void find_caught(Catcher *catcher, const Node *node)
{
    FOR_EACH (Node, operand, node->operands)
        find_caught(catcher, operand);
    if (node->kind != NODE_TRY)
        return;
    FailureList raised = {0};
    failures_add(catcher->program, &raised, OPERAND(node, 0));
    for (uint32_t i = 1; i < node->operands.count; i++)
        FOR_EACH (Failure, failure, raised)
            if (catch_fits(OPERAND(node, i), failure->type))
                add_new(catcher->program, &catcher->caught, failure);
}

/* A failure that no clause takes need not travel, so its callers pay nothing. */
static void panic_where_uncaught(const Catcher *catcher, Node *node)
{
    FOR_EACH (Node, operand, node->operands)
        panic_where_uncaught(catcher, operand);
    if (node->kind != NODE_RAISE || failures_find(&catcher->caught, OPERAND(node, 0)->type))
        return;
    Node *text = text_of(catcher->program, node->function, OPERAND(node, 0), true, node->span);
    *node = *node_unary(catcher->program, NODE_PANIC, node->type, node->span, text);
}

/* Makes `shell` a namesake of `inner` that has no body yet, and gives its call of `inner`. */
static Node *forward(Program *program, Function *shell, Function *inner)
{
    *shell = *inner;
    shell->parameters = (VariableList){0};
    shell->callees = (FunctionList){0};
    shell->effects = (Effects){0};
    shell->failures = (FailureList){0};
    shell->comment = inner->is_exported ? inner->comment : NULL;
    shell->holds = 0;
    shell->has_labels = false;
    inner->is_exported = inner->is_drop = false;
    inner->c_name = NULL;
    Node *call = node_call(program, inner, NULL, 0, inner->span);
    FOR_EACH (Variable, parameter, inner->parameters) {
        Variable *own = function_add_parameter(program, shell, parameter->name, parameter->type);
        node_add(program, call, node_variable(program, own, inner->span));
    }
    return call;
}

static bool makes_resources(const Program *program)
{
    for (uint32_t i = 0; program->has_resources && i < program->functions.count; i++)
        if (program->functions.items[i]->is_drop)
            return true;
    return false;
}

static bool meets_failures(Program *program, Function *function)
{
    if (function->visit == program->visit)
        return false;
    function->visit = program->visit;
    FOR_EACH (Function, callee, function->callees)
        if (meets_failures(program, callee))
            return true;
    return function->holds & HOLDS_FAILURE;
}

static void put_aside(Program *program, Node *before, Node *after, Variable *global)
{
    Span span = before->span;
    Node *whole = node_variable(program, global, span);
    Node *aside = sequence_hold(program, before, taken(program, node_clone(program, whole)));
    sequence_add(program, before,
                 statement_new(program, NODE_INIT, span, node_clone(program, whole),
                               node_new(program, NODE_ZERO, whole->type, span)));
    sequence_add(program, after, node_assign(program, whole, aside, span));
}

/* A `drop` may run while a failure is in flight, which waits while the `drop` has its own. */
static void shelter(const Catcher *catcher, Function *drop)
{
    Program *program = catcher->program;
    Function *inner = ARENA_NEW(program->arena, Function);
    *inner = *drop;
    Node *call = forward(program, drop, inner);
    Node *steps = block_new(program, drop->span), *after = sequence_new(program, drop->span);
    put_aside(program, steps, after, program->failure);
    if (catcher->escaped.count > 0)
        put_aside(program, steps, after, program->failed_at);
    sequence_add(program, steps, call);
    sequence_add(program, steps, after);
    drop->body = returning(program, sequence_add(program, steps, node_unit(program, drop->span)));
}

static void shelter_drops(const Catcher *catcher)
{
    Program *program = catcher->program;
    FOR_EACH (Function, function, program->functions) {
        program->visit++;
        if (function->is_drop && meets_failures(program, function))
            shelter(catcher, function);
    }
}

/* Turns the failure in flight into a run-time error, at the place where it began. */
static Node *report(Catcher *catcher, Span span)
{
    Program *program = catcher->program;
    if (!catcher->reporter) {
        catcher->reporter = helper_new(program, "report_failure", program->types.never);
        Node *steps = block_new(program, span);
        Variable *place =
            variable_new(program, unit_name(program->unit, "place"), program->types.string, span);
        Node *noted = node_variable(program, program->failed_at, span);
        if (program->finisher && !program->unit->settings.library)
            sequence_add(program, steps, node_call(program, program->finisher, NULL, 0, span));
        sequence_add(program, steps, node_let(program, place, taken(program, noted)));
        sequence_add(program, steps,
                     node_binary(program, NODE_PANIC, program->types.never, span,
                                 take_text(catcher, &catcher->escaped, span),
                                 node_variable(program, place, span)));
        catcher->reporter->body = returning(program, steps);
    }
    return node_call(program, catcher->reporter, NULL, 0, span);
}

/* The script's own calls of an export may catch what the host's cannot, so they go round this. */
static Function *guard_entry(Catcher *catcher, Function *inner)
{
    Program *program = catcher->program;
    if (inner->failures.count == 0)
        return inner;
    Span span = inner->span;
    Function *entry = ARENA_NEW(program->arena, Function);
    Node *call = forward(program, entry, inner);
    entry->body = returning(
        program, node_binary(program, NODE_TRY, call->type, span, call, report(catcher, span)));
    return entry;
}

static void add_escaped(Catcher *catcher, const Function *entry)
{
    FOR_EACH (Failure, failure, entry->failures)
        add_new(catcher->program, &catcher->escaped, failure);
}

static void make_globals(Program *program)
{
    Types *types = &program->types;
    Type *type = type_new(types, TYPE_ENUM);
    type->name = unit_name(program->unit, "any_failure");
    type_add_case(types, type, unit_name(program->unit, "none"), types->nothing);
    program->failure = global_new(program, "failure", type);
    program->failed_at = global_new(program, "failed_at", types->string);
}

void lower_catches(Program *program)
{
    Catcher catcher = {.program = program};
    FunctionList concerned = {0};
    FOR_EACH (Function, function, program->functions)
        if (function->holds & HOLDS_FAILURE)
            LIST_PUSH(program->arena, concerned, function);
    if (concerned.count == 0)
        return;
    failures_infer(program);
    FOR_EACH (Function, function, concerned)
        find_caught(&catcher, function->body);
    /* Resources are dropped on the way out, even of a failure that ends the program. */
    if (!makes_resources(program))
        FOR_EACH (Function, function, concerned)
            panic_where_uncaught(&catcher, function->body);
    failures_infer(program);

    uint32_t exports = program->exports.count;
    add_escaped(&catcher, program->main);
    for (uint32_t i = 0; i < exports; i++)
        add_escaped(&catcher, program->exports.items[i]);
    FOR_EACH (Callback, callback, program->callbacks)
        add_escaped(&catcher, callback->entry);
    make_globals(program);
    FOR_EACH (Function, function, concerned)
        rewrite(&catcher, function->body);
    shelter_drops(&catcher);
    program->main = guard_entry(&catcher, program->main);
    for (uint32_t i = 0; i < exports; i++)
        program->exports.items[i] = guard_entry(&catcher, program->exports.items[i]);
    FOR_EACH (Callback, callback, program->callbacks)
        callback->guarded = guard_entry(&catcher, callback->entry);
    if (catcher.text_taker)
        catcher.text_taker->body =
            returning(program, take_as(&catcher, &catcher.shown, NULL, catcher.text_taker->span));
    reach_from_entries(program);
}
