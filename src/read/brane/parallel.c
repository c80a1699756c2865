/* `parallel`. Each branch is an isolated call, and the library merges their results. Where the
   branches may wait for packages, each call is made in a process of its own:

       var a = if start_branch() { end_branch([first()]) } else { [] }
       var b = if start_branch() { end_branch([second()]) } else { [] }
       [join_branch(a), join_branch(b)] */
#include "base/text.h"
#include "read/brane/containers.h"
#include "read/brane/reader.h"

typedef struct {
    const char *spelling;
    const char *merge; /* NULL keeps the array */
} Strategy;

static const Strategy strategies[] = {
    {"all", NULL},
    {"first", "_merge_first"},
    {"first*", "_merge_first"},
    {"last", "_merge_last"},
    {"sum", "_merge_sum"},
    {"+", "_merge_sum"},
    {"product", "_merge_product"},
    {"*", "_merge_product"},
    {"max", "_merge_max"},
    {"min", "_merge_min"},
};

static const char *read_strategy(BraneReader *reader, const Syntax *node, bool is_used)
{
    const char *word = syntax_name(reader->unit, reader->tree, node)->text;
    for (size_t i = 0; i < COUNT_OF(strategies); i++)
        if (text_equals_in_any_case(word, strategies[i].spelling))
            return strategies[i].merge;
    bool is_none = text_equals_in_any_case(word, "none");
    if (is_none && !is_used)
        return NULL;
    Diagnostic *error = diagnose(
        reader->unit, E_INVALID_ARGUMENT, node->span,
        is_none ? "the merge strategy '%s' gives no result" : "unknown merge strategy '%s'", word);
    diag_hint(reader->unit, error, "write all, first, last, sum, product, max or min");
    return NULL;
}

static Ast *read_branch(BraneReader *reader, const Syntax *node, bool is_used)
{
    if (node->kind == KIND_ON)
        node = brane_placed_block(reader, node);
    Span brace = {node->span.start, node->span.start + 1};
    Body body = {.block = node}, *around = reader->body;
    Ast *call = ast_new(reader->unit, AST_CALL, node->span);
    call->flags = AST_ISOLATED;
    call->left = ast_new(reader->unit, AST_LAMBDA, node->span);
    call->left->name = unit_name(reader->unit, "branch");
    reader->body = &body;
    call->left->body = brane_read_block(reader, node);
    reader->body = around;
    if (is_used && !body.returns_value) {
        Diagnostic *error =
            diagnose(reader->unit, E_MISSING_RETURN, brace, "this branch returns no value");
        diag_hint(
            reader->unit, error,
            "the result of 'parallel' is kept, so every branch needs a 'return' with a value");
    }
    return call;
}

/* Adds the start of a branch to `starts`, and gives what joins it. */
static Ast *fork_branch(Unit *unit, Ast *starts, Ast *call, bool is_used)
{
    Span span = call->span;
    const char *name = arena_format(&unit->arena, "_branch %u", starts->list.count + 1);
    Ast *result = compose_add(unit, ast_new(unit, AST_ARRAY, span),
                              is_used ? call : compose_bool(unit, span, true));
    Ast *inside = is_used ? ast_new(unit, AST_BLOCK, span) : compose_block(unit, call);
    compose_add(unit, inside,
                compose_add(unit, brane_call_runtime(unit, span, "end_branch"), result));
    Ast *choice =
        compose(unit, AST_IF, span, brane_call_runtime(unit, span, "start_branch"), inside);
    choice->otherwise = compose_block(unit, ast_new(unit, AST_ARRAY, span));
    compose_add(
        unit, starts,
        compose(unit, AST_VAR, span, compose_named(unit, AST_NAME, span, name, NULL), choice));
    return compose_add(unit, brane_call_runtime(unit, span, "join_branch"),
                       compose_named(unit, AST_NAME, span, name, NULL));
}

static Ast *read_branches(BraneReader *reader, const Syntax *node, bool is_used)
{
    Unit *unit = reader->unit;
    bool forks = reader->forks && syntax_count(node, FIELD_BODY) > 1;
    Ast *starts = ast_new(unit, AST_BLOCK, node->span);
    Ast *branches = ast_new(unit, is_used ? AST_ARRAY : AST_BLOCK, node->span);
    SYNTAX_EACH (branch, node, FIELD_BODY) {
        Ast *call = read_branch(reader, branch, is_used);
        compose_add(unit, branches, forks ? fork_branch(unit, starts, call, is_used) : call);
    }
    return forks ? compose_add(unit, starts, branches) : branches;
}

/* parallel = "parallel" ("[" strategy "]")? "[" (block | on)* "]" */
Ast *brane_read_parallel(BraneReader *reader, const Syntax *node, bool is_used)
{
    const Syntax *strategy = syntax_field(node, FIELD_STRATEGY);
    const char *merge = strategy ? read_strategy(reader, strategy, is_used) : NULL;
    Ast *branches = read_branches(reader, node, is_used);
    if (!is_used || !merge)
        return branches;
    if (branches->list.count == 0)
        diagnose(reader->unit, E_INVALID_ARGUMENT, node->span, "there are no branches to merge");
    return compose_call(reader->unit, strategy->span, merge, branches, NULL);
}
