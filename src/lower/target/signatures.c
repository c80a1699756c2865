/* What each function needs beyond its parameters, so that it pays for nothing else. */
#include "analysis/reach.h"
#include "base/diag.h"
#include "ir/glue.h"
#include "lower/passes.h"

/* Recursion keeps an estimate of the stack in use. A frame counts for at least the first figure.
   The padding for sanitizers never takes it past the second, at which 10,000 calls fit. */
enum { LEAST_FRAME = 160, PADDED_FRAME = 600, PADDING = 32 };
/* The runtime's stack.c keeps this much spare for calls that nothing checks. */
enum { TRUSTED_REACH = 4096, BARE_FRAME = 32 };
/* Larger variables are static, where only one call of their function can be running. */
enum { LARGEST_TOP_LEVEL_LOCAL = 200, LARGEST_LOCAL = 16 * 1024 };
/* C promises 127, and some are hidden. */
enum { MOST_PARAMETERS = 120 };
#define LARGEST_FRAME (UINT64_C(1) << 20)

typedef struct {
    bool uses_state, uses_location;
} Needs;

static void find_needs(const Node *node, Needs *needs)
{
    if (node->kind == NODE_CALL) {
        const Function *callee = node->function;
        needs->uses_state |= callee->needs_state || callee->needs_context;
        needs->uses_location |= callee->needs_location;
    } else if (statement_error(node) || node->kind == NODE_LOCATE) {
        needs->uses_state = true;
        needs->uses_location |= node->kind != NODE_PANIC || node->operands.count == 1;
    }
    needs->uses_state |= node->kind == NODE_DROP;
    bool names = node->kind == NODE_VARIABLE || node->kind == NODE_BIND;
    if (names && node->variable->is_global && !node->variable->rom)
        needs->uses_state = node->variable->is_mentioned = true;
    FOR_EACH (Node, operand, node->operands)
        find_needs(operand, needs);
}

/* Tells whether the function needs more than was known. */
static bool settle_needs(Program *program, Function *function, void *unused)
{
    (void)unused;
    if (!function->body)
        return false;
    Needs needs = {false, false};
    find_needs(function->body, &needs);
    needs.uses_state &= program->unit->settings.library;
    needs.uses_location &= function->is_library;
    bool changed = needs.uses_state != function->needs_state ||
                   needs.uses_location != function->needs_location;
    function->needs_state = needs.uses_state;
    function->needs_location = needs.uses_location;
    return changed;
}

/* The depth is handed on from a recursive function to all that lead to another. */
static void settle_depth(Program *program)
{
    FOR_EACH (Function, function, program->functions) {
        function->needs_depth = function->is_recursive && !program->unit->settings.unchecked;
        FOR_EACH (Function, callee, function->callees)
            function->needs_depth |= callee->needs_depth;
    }
    uint32_t below_recursion = ++program->visit;
    for (uint32_t i = program->functions.count; i-- > 0;) {
        Function *function = program->functions.items[i];
        if (!function->is_recursive && function->visit != below_recursion)
            function->needs_depth = false;
        else
            FOR_EACH (Function, callee, function->callees)
                callee->visit = below_recursion;
    }
}

static void mark_reentered(Function *function)
{
    if (function->is_reentered)
        return;
    function->is_reentered = true;
    FOR_EACH (Function, callee, function->callees)
        mark_reentered(callee);
}

/* C may call either from an interrupt. */
void find_reentered(Program *program)
{
    FOR_EACH (Function, entry, program->exports)
        mark_reentered(entry);
    FOR_EACH (Callback, callback, program->callbacks) {
        mark_reentered(callback->entry);
        mark_reentered(callback->guarded);
    }
}

bool runs_alone(const Program *program, const Function *function)
{
    return !function->is_recursive && !function->is_reentered && !program->unit->settings.library;
}

typedef struct {
    uint64_t bytes, padded;
} Frame;

static bool holds_whole(const Variable *variable)
{
    return variable->storage != STORAGE_REFERENCE && !type_is_scalar(variable->type);
}

static bool declares_only_scalars(const Node *node)
{
    FOR_EACH (Node, operand, node->operands)
        if (!declares_only_scalars(operand))
            return false;
    return node->kind != NODE_DECLARE || !holds_whole(node->variable);
}

static Frame frame_of(Program *program, const Function *function, const Node *node)
{
    const Settings *settings = &program->unit->settings;
    Frame own = {0, 0}, deepest = {0, 0};
    FOR_EACH (Node, operand, node->operands) {
        Frame inner = frame_of(program, function, operand);
        deepest = inner.bytes > deepest.bytes ? inner : deepest;
        if (operand->kind != NODE_DECLARE)
            continue;
        Variable *variable = operand->variable;
        bool is_whole = holds_whole(variable);
        uint64_t size = is_whole ? variable->type->size : sizeof(uint64_t);
        uint64_t largest =
            function->kind == FUNCTION_TOP_LEVEL ? LARGEST_TOP_LEVEL_LOCAL : LARGEST_LOCAL;
        /* Several fixed arrays fill a small machine's stack as surely as one large one. */
        uint64_t counted = size + (variable->type->kind == TYPE_FIXED && is_whole ? own.bytes : 0);
        /* A guarded variable needs its initialiser in every call. The library's functions are most
           of a large program, and static variables would make them longer. */
        bool is_quicker =
            settings->for_cc65 && function_is_users(function) && !variable->is_guarded;
        variable->is_static = (counted > largest || is_quicker) && size <= LARGEST_VALUE &&
                              runs_alone(program, function);
        own.bytes += variable->is_static ? 0 : size;
        own.padded += variable->is_static ? 0 : size + (is_whole ? PADDING : 0);
    }
    return (Frame){own.bytes + deepest.bytes, own.padded + deepest.padded};
}

static void report_too_large(Program *program, Span span, const char *what)
{
    Diagnostic *error = diagnose(program->unit, E_LIMIT_EXCEEDED, span, "%s", what);
    diag_hint(program->unit, error,
              "in place of a large fixed array, use 'array(length, value)', which is on the heap");
}

static void settle_frame(Program *program, Function *function)
{
    Frame frame = frame_of(program, function, function->body);
    uint64_t padded =
        LEAST_FRAME + frame.padded < PADDED_FRAME ? LEAST_FRAME + frame.padded : PADDED_FRAME;
    function->frame_bytes =
        frame.bytes + frame.bytes / 4 > padded ? frame.bytes + frame.bytes / 4 : padded;
    function->reach_bytes = BARE_FRAME + frame.bytes + frame.bytes / 4;
    if (function->parameters.count > MOST_PARAMETERS)
        diagnose(program->unit, E_LIMIT_EXCEEDED,
                 function->is_library ? function->origin : function->span,
                 "a function can have at most %d parameters and captured variables",
                 MOST_PARAMETERS);
    if (frame.bytes > LARGEST_FRAME)
        report_too_large(program, function->is_library ? program->main->span : function->span,
                         "the variables here are too large for the stack");
}

static uint64_t larger(uint64_t a, uint64_t b)
{
    return a > b ? a : b;
}

/* A call within a cycle is checked, so only those that leave it add to the reach. */
static void settle_reach(Function *function)
{
    uint64_t below = 0;
    /* C may inline a small function in itself, several levels deep. */
    function->has_plain_frames =
        function->hint != HINT_SMALL && declares_only_scalars(function->body);
    FOR_EACH (Function, callee, function->callees) {
        if (callee->component != function->component) {
            below = larger(below, callee->reach_bytes);
            function->has_plain_frames &= callee->has_plain_frames;
        }
    }
    function->reach_bytes += below;
}

static void settle_checks(Program *program, Function *function)
{
    function->needed_bytes = function->frame_bytes;
    FOR_EACH (Function, callee, function->callees) {
        if (callee->component != function->component)
            continue;
        function->has_plain_frames &= callee->has_plain_frames;
        if (callee->kind == FUNCTION_EXTERN)
            function->needed_bytes =
                larger(function->needed_bytes, function->frame_bytes + HOST_FRAME);
        else if (callee->reach_bytes > TRUSTED_REACH)
            function->needed_bytes = larger(function->needed_bytes, callee->reach_bytes);
    }
    bool reaches_far = function->reach_bytes > TRUSTED_REACH;
    function->checks_entry = reaches_far && program->unit->settings.library &&
                             (function->is_exported || function == program->main);
    /* Inlining would claim a large frame before its check, or several times over. */
    if (function->checks_entry || (reaches_far && function->is_recursive))
        function->hint = HINT_APART;
    program->watches_stack |= function->checks_entry || function->is_recursive;
}

/* A library's state hands the depth to a call back, and tells whether a callback failed. */
static bool extern_needs_state(const Program *program, const Function *function)
{
    const Glue *glue = function->glue;
    bool watches = glue && function->calls_back && program->callbacks.count > 0;
    return function->is_hook ||
           (program->unit->settings.library &&
            (function->needs_depth || watches || (glue && glue->action == GLUE_STATE)));
}

bool lower_signatures(Program *program)
{
    settle_depth(program);
    find_reentered(program);
    FOR_EACH (Function, function, program->functions)
        if (function->kind == FUNCTION_EXTERN)
            function->needs_state = extern_needs_state(program, function);
    reach_settle(program, settle_needs, NULL);
    FOR_EACH (Function, function, program->functions) {
        if (function->body) {
            settle_frame(program, function);
            settle_reach(function);
        }
    }
    FOR_EACH (Function, function, program->functions)
        if (function->body && !program->unit->settings.unchecked)
            settle_checks(program, function);
    FOR_EACH (Variable, global, program->globals)
        if (global->type->size > LARGEST_VALUE)
            report_too_large(program, global->span, "this variable is too large for C");
    return !diag_failed(program->unit);
}
