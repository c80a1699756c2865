/* `parallel`. Each branch is an isolated call, and the library merges their results. */
#include "read/brane/reader.h"

#include <strings.h>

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
        if (strcasecmp(word, strategies[i].spelling) == 0)
            return strategies[i].merge;
    bool is_none = strcasecmp(word, "none") == 0;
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

/* parallel = "parallel" ("[" strategy "]")? "[" (block | on)* "]" */
Ast *brane_read_parallel(BraneReader *reader, const Syntax *node, bool is_used)
{
    const Syntax *strategy = syntax_field(node, FIELD_STRATEGY);
    const char *merge = strategy ? read_strategy(reader, strategy, is_used) : NULL;
    Ast *branches = ast_new(reader->unit, is_used ? AST_ARRAY : AST_BLOCK, node->span);
    SYNTAX_EACH (branch, node, FIELD_BODY)
        compose_add(reader->unit, branches, read_branch(reader, branch, is_used));
    if (!is_used || !merge)
        return branches;
    if (branches->list.count == 0)
        diagnose(reader->unit, E_INVALID_ARGUMENT, node->span, "there are no branches to merge");
    return compose_call(reader->unit, strategy->span, merge, branches, NULL);
}
