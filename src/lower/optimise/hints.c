/* Tells the C compiler where to spend its effort. It misjudges a program that is all in `main`. */
#include "lower/passes.h"

/* In statements. The optimiser's time grows faster than a function does. */
enum { LARGEST_INLINED = 10, LARGEST_SMALL = 20, LARGEST_OPTIMISED = 1000 };
/* The statements that inlining may add for any one function. */
enum { MOST_COPIED = 200 };
enum { MOST_READ_APART = 4 };

/* As the library declares. */
static bool is_worth_inlining(const Function *function)
{
    Role role = function->role;
    return !function->is_recursive && (role == ROLE_INLINE || role == ROLE_FIND ||
                                       role == ROLE_LOCATE || role == ROLE_CONTAINS);
}

static void survey(Function *function, const Node *node, bool is_repeated)
{
    bool is_loop = node_is_loop(node) || node->kind == NODE_LABEL;
    function->has_loop |= is_loop;
    if (node->kind == NODE_CALL) {
        node->function->is_repeated |= is_repeated;
        function->weight += is_worth_inlining(node->function) ? node->function->weight : 0;
    }
    FOR_EACH (Node, operand, node->operands) {
        function->statements += node->kind == NODE_BLOCK && operand->kind != NODE_DECLARE;
        survey(function, operand, is_repeated || is_loop);
    }
}

void hints_survey(Function *function)
{
    survey(function, function->body, false);
    function->weight += function->statements;
}

/* Once a function such as `push` is inlined, C can keep its pointer's target in registers. */
static bool gains_by_inlining(const Function *function)
{
    return function->is_library && !function->is_recursive && function->parameters.count > 0 &&
           function->parameters.items[0]->type->kind == TYPE_POINTER && !function->has_loop &&
           function->statements <= LARGEST_INLINED;
}

static void count_copies(const Node *node, uint32_t copies)
{
    if (node->kind == NODE_CALL)
        node->function->copies += node->function->copies < MOST_COPIED ? copies : 0;
    FOR_EACH (Node, operand, node->operands)
        count_copies(operand, copies);
}

/* Most of its time goes in calls, as it walks or builds a structure. */
static bool is_small_walker(const Function *function)
{
    bool has_structure = function->result->cycle;
    FOR_EACH (Variable, parameter, function->parameters)
        has_structure |= parameter->type->cycle != 0;
    return has_structure && function->is_recursive && !function->is_exported &&
           function->statements <= LARGEST_SMALL;
}

/* Fewer instructions in a loop also let the processor wait for more cache misses at once. */
static Hint hint_for_repeats(const Function *function)
{
    if (!function->is_library)
        return is_small_walker(function) ? HINT_SMALL : HINT_NONE;
    bool is_cheap = function->weight <= LARGEST_INLINED ||
                    (uint64_t)function->weight * function->copies <= MOST_COPIED;
    return is_cheap && (is_worth_inlining(function) || gains_by_inlining(function)) ? HINT_INLINE
                                                                                    : HINT_NONE;
}

static bool is_small_record(const Type *type)
{
    FOR_EACH (Field, field, type->fields)
        if (field->type->kind != TYPE_NUMBER)
            return false;
    return (type->kind == TYPE_CLASS || type->kind == TYPE_TUPLE) && !type->is_resource &&
           !type->shape && type->fields.count >= 2 && type->fields.count <= MOST_READ_APART;
}

/* What `pop` reads has often just been stored, a field at a time. A load that spans two such stores
   must wait for all that came before them, cache misses included, and GCC likes to make one. */
static void read_fields_apart(Program *program, Node *body)
{
    FOR_EACH (Node, statement, body->operands) {
        const Node *record = statement->kind == NODE_SET ? OPERAND(statement, 1) : statement;
        if (record->kind != NODE_INDEX || !is_small_record(record->type))
            continue;
        Node *block = block_new(program, statement->span);
        for (uint32_t i = 0; i < record->type->fields.count; i++) {
            Node *to = node_field(program, node_clone(program, OPERAND(statement, 0)), i);
            Node *from = node_field(program, node_clone(program, record), i);
            from->flags = NODE_OPAQUE;
            node_add(program, block, statement_new(program, NODE_SET, statement->span, to, from));
        }
        *statement = *block;
    }
}

static bool has_nested_loop(const Node *node, bool is_in_loop)
{
    if (is_in_loop && node_is_loop(node))
        return true;
    FOR_EACH (Node, operand, node->operands)
        if (has_nested_loop(operand, is_in_loop || node_is_loop(node)))
            return true;
    return false;
}

/* Inlining a call that is made once saves nothing, and its loops would share their registers. */
static bool loses_by_inlining(const Function *function)
{
    return !function->is_library && !function->is_repeated && function->has_loop &&
           function->kind == FUNCTION_ORDINARY && has_nested_loop(function->body, false);
}

static void choose_hints(Program *program, Function *function)
{
    function->is_repeated |=
        function->is_recursive || function->is_exported || function->has_labels;
    /* In a split program, a hint that rests on the callers would let an edit change other units. */
    bool is_split = program->unit->settings.units > 0;
    /* A small machine would rather have the shorter code. */
    bool is_large_machine = program->unit->settings.int_bits == 64;
    if (function->is_repeated && !is_split)
        function->hint = hint_for_repeats(function);
    else if (is_split && gains_by_inlining(function) && function->weight <= LARGEST_INLINED)
        function->hint = HINT_INLINE;
    FOR_EACH (Function, callee, function->callees)
        callee->is_repeated |= function->is_repeated;
    if (function->callees.count > 0)
        count_copies(function->body, function->hint == HINT_INLINE ? function->copies : 1);
    if (is_large_machine && function->has_loop)
        hint_unrolling(program, function);
    if (is_large_machine && function->hint == HINT_INLINE)
        read_fields_apart(program, function->body);
    if (is_large_machine && !is_split && loses_by_inlining(function))
        function->hint = HINT_APART;
    if (function->statements <= LARGEST_OPTIMISED)
        return;
    if (!function->is_repeated && !function->has_loop)
        function->hint = HINT_RUNS_ONCE;
    else if (!is_split)
        FOR_EACH (Function, callee, function->callees)
            callee->hint = callee->is_repeated ? callee->hint : HINT_APART;
}

void lower_hints(Program *program)
{
    /* Callers come first. */
    for (uint32_t i = program->functions.count; i-- > 0;)
        if (program->functions.items[i]->body)
            choose_hints(program, program->functions.items[i]);
}
