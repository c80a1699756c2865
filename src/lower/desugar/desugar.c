/* Each pass owns some kinds of node, so one walk serves them all. */
#include "lower/desugar/desugar.h"

#include "analysis/constants.h"
#include "lower/desugar/rules.h"

/* Most rules look at operands as the source wrote them, and their result is walked in turn. */
static const struct {
    Pass pass;
    Rewrite *before_operands, *after_operands;
} rules[NODE_KIND_COUNT] = {
    [NODE_INCOMPLETE] = {PASS_INCOMPLETE, desugar_incomplete, NULL},
    [NODE_APPLY] = {PASS_SECTIONS, desugar_apply, NULL},
    [NODE_ISOLATED] = {PASS_SECTIONS, desugar_isolated, NULL},
    [NODE_ORDERED] = {PASS_ARGUMENTS, desugar_ordered, NULL},
    [NODE_VARIABLE] = {PASS_POINTERS, NULL, desugar_self},
    [NODE_RECEIVER] = {PASS_POINTERS, NULL, desugar_receiver},
    [NODE_ADDRESS] = {PASS_POINTERS, NULL, desugar_address},
    [NODE_DEREFERENCE] = {PASS_POINTERS, NULL, desugar_dereference},
    [NODE_INTERPOLATION] = {PASS_INTERPOLATION, desugar_interpolation, NULL},
    [NODE_OUTPUT] = {PASS_INTERPOLATION, desugar_output, NULL},
    [NODE_ASSERT] = {PASS_INTERPOLATION, desugar_assert, NULL},
    [NODE_ARRAY] = {PASS_COLLECTIONS, desugar_array, NULL},
    [NODE_CONCATENATION] = {PASS_COLLECTIONS, desugar_concatenation, NULL},
    [NODE_GET] = {PASS_OPTIONALS, desugar_get, NULL},
    [NODE_OR_ELSE] = {PASS_OPTIONALS, desugar_or_else, NULL},
    [NODE_COALESCE] = {PASS_OPTIONALS, desugar_coalesce, NULL},
    [NODE_IF_PRESENT] = {PASS_OPTIONALS, desugar_if_present, NULL},
    [NODE_IF] = {PASS_OPTIONALS, desugar_if, NULL},
    [NODE_DESTRUCTURE] = {PASS_MATCH, desugar_destructure, NULL},
    [NODE_MATCH] = {PASS_MATCH, desugar_match, NULL},
    [NODE_SUBSCRIPTS] = {PASS_ASSIGNMENTS, desugar_subscripts, NULL},
    [NODE_ASSIGN_PARTS] = {PASS_ASSIGNMENTS, desugar_assign_parts, NULL},
    [NODE_ASSIGN] = {PASS_ASSIGNMENTS, NULL, desugar_assign},
    [NODE_UNROLLED] = {PASS_LOOPS, desugar_unrolled, NULL},
    [NODE_WHILE] = {PASS_LOOPS, desugar_while, NULL},
    [NODE_FOR_EACH] = {PASS_LOOPS, desugar_for_each, NULL},
    [NODE_OPERATOR] = {PASS_CONSTANTS, NULL, constant_fold},
    [NODE_CONVERT] = {PASS_CONSTANTS, NULL, constant_fold},
    [NODE_CALL] = {PASS_CONSTANTS, NULL, constant_fold},
};

static Node *walk(Program *program, Node *node, Pass last)
{
    while (rules[node->kind].before_operands && rules[node->kind].pass <= last) {
        Node *rewritten = rules[node->kind].before_operands(program, node);
        if (rewritten == node)
            break;
        node = rewritten;
    }
    for (uint32_t i = 0; i < node->operands.count; i++)
        OPERAND(node, i) = walk(program, OPERAND(node, i), last);
    Rewrite *rewrite = rules[node->kind].after_operands;
    return rewrite && rules[node->kind].pass <= last ? rewrite(program, node) : node;
}

static void rewrite_volatiles(Program *program, Function *function, Rewrite *rewrite)
{
    if (program->has_volatiles && !function->is_library)
        function->body = rewrite(program, function->body);
}

static void start_function(Program *program, Function *function, Pass last)
{
    rewrite_volatiles(program, function, desugar_volatile_loads);
    if (last >= PASS_CHAINS)
        desugar_chains(program, function->body);
    if (last >= PASS_PARTS)
        function->body = desugar_parts(program, function->body);
}

static void finish_function(Program *program, Function *function, Pass last, NodeList *constants)
{
    function->body = walk(program, function->body, last);
    if (last >= PASS_ASSIGNMENTS)
        rewrite_volatiles(program, function, desugar_volatile_stores);
    if (last >= PASS_ROM)
        rom_find_declarations(program, function, constants);
}

/* A function is finished while its tree is in the cache, unless it has a role: `chains` and `parts`
   copy from such bodies as they were written. */
void desugar_program(Program *program, Pass last)
{
    NodeList constants = {0};
    pass_verify(program, &program->checked, PASS_NONE);
    if (last == PASS_NONE)
        return;
    FOR_EACH (Function, function, program->checked) {
        start_function(program, function, last);
        if (function->role == ROLE_NONE)
            finish_function(program, function, last, &constants);
    }
    FOR_EACH (Function, function, program->checked)
        if (function->role != ROLE_NONE)
            finish_function(program, function, last, &constants);
    if (last >= PASS_ROM)
        desugar_rom(program, &constants);
    if (last >= PASS_GENERATORS)
        desugar_generators(program);
    pass_verify(program, &program->checked, last < PASS_CONSTANTS ? last : PASS_CONSTANTS);
}
