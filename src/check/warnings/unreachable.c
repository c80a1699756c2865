/* Code that cannot run, since what comes before it always leaves: the next statement of a block,
   or the call that an argument is for. Only the syntax counts, so this holds for every version. */
#include "check/warnings/survey.h"

#include <string.h>

typedef struct Loop {
    const Ast *ast;
    struct Loop *outer;
    bool is_left;
} Loop;

typedef struct {
    Survey *survey;
    Table dead_ends; /* the definitions of the functions that never return */
    Loop *loop;
} Flow;

/* Warns of what is in a tree, and tells whether it always leaves. */
static bool leaves(Flow *flow, const Ast *ast);

static const Symbol *callee_of(const Ast *ast)
{
    return ast->kind == AST_CALL ? symbol_named(ast->left) : NULL;
}

static bool ends_in_builtin_exit(const Ast *body)
{
    while (body->kind == AST_BLOCK && body->list.count > 0)
        body = LIST_LAST(body->list);
    return callee_of(body) && callee_of(body)->control == CONTROL_LEAVES;
}

static void find_dead_ends(Flow *flow)
{
    FOR_EACH (const Function, function, flow->survey->functions) {
        const Definition *definition = function->instance->definition;
        uintptr_t key = (uintptr_t)definition;
        if (function->result->kind != TYPE_NEVER || definition->ast->kind != AST_FUNCTION ||
            table_find(&flow->dead_ends, &key, sizeof key))
            continue;
        if (!definition_is_open(definition) || ends_in_builtin_exit(definition->ast->body))
            table_add(&flow->dead_ends, flow->survey->arena, &key, sizeof key, flow);
    }
}

static bool never_returns(const Flow *flow, const Symbol *callee)
{
    if (!callee || callee->kind != SYMBOL_FUNCTION)
        return callee && callee->control == CONTROL_LEAVES;
    uintptr_t key = (uintptr_t)callee->definition;
    return !callee->outer && table_find(&flow->dead_ends, &key, sizeof key);
}

/* A panic may stand where it does to say that nothing gets there. */
static bool is_harmless(const Ast *statement)
{
    const Symbol *callee = callee_of(statement);
    return is_definition(statement) ||
           (callee && callee->builtin && strcmp(callee->name->text, "panic") == 0);
}

static bool block_leaves(Flow *flow, const Ast *block)
{
    Unit *unit = flow->survey->unit;
    const Ast *exit = NULL;
    bool has_warned = false;
    FOR_EACH (const Ast, statement, block->list) {
        if (exit && !has_warned && !is_harmless(statement) &&
            statement->span.start >= exit->span.end) {
            diag_note(unit,
                      diagnose(unit, W_UNREACHABLE_CODE, statement->span, "this code never runs"),
                      exit->span, "nothing gets past this");
            has_warned = true;
        }
        if (leaves(flow, statement) && !exit)
            exit = statement;
    }
    return exit != NULL;
}

static bool loop_leaves(Flow *flow, const Ast *ast)
{
    Loop loop = {ast, flow->loop, false};
    bool is_while = ast->kind == AST_WHILE;
    const Ast *head = is_while ? ast->condition : ast->value;
    flow->loop = &loop;
    leaves(flow, head);
    leaves(flow, ast->body);
    flow->loop = loop.outer;
    return is_while && head->kind == AST_BOOL && head->integer && !loop.is_left;
}

static void note_break(Flow *flow, const Ast *jump)
{
    Loop *loop = flow->loop;
    while (loop && jump->name && loop->ast->name != jump->name)
        loop = loop->outer;
    if (loop)
        loop->is_left = true;
}

/* The arms of a `match`, or the clauses of a `try`. */
static bool all_leave(Flow *flow, const AstList *arms)
{
    bool all = true;
    FOR_EACH (const Ast, arm, *arms) {
        if (arm->kind == AST_ARM)
            leaves(flow, arm->condition);
        all &= leaves(flow, arm->body);
    }
    return all;
}

/* Whether the arguments may be skipped: after a `?.`, or in `(||)(a, b)`. */
static bool is_lazy_call(const Ast *call)
{
    const Ast *link = call->left;
    if (link->kind == AST_SECTION)
        return true;
    while (!(link->flags & AST_OPTIONAL) && (link->kind == AST_MEMBER || link->kind == AST_CALL ||
                                             link->kind == AST_INDEX || link->kind == AST_ELEMENT))
        link = link->left;
    return link->flags & AST_OPTIONAL;
}

static void warn_of_fallback(Survey *survey, const Ast *call)
{
    const Ast *optional = call->left->left, *fallback = call->list.items[0];
    Diagnostic *warning =
        diagnose(survey->unit, W_EAGER_ARGUMENT, fallback->span,
                 "this runs even if there is a value, since 'or' is a function; '?\?' would wait");
    int length = (int)(call->left->mark.start - call->span.start);
    const char *text = survey_text(survey, call->span.start);
    while (length > 0 && strchr(". \t", text[length - 1]))
        length--;
    const char *mended = arena_format(survey->arena, "(%.*s ?? %.*s)", length, text,
                                      (int)(fallback->span.end - fallback->span.start),
                                      survey_text(survey, fallback->span.start));
    diag_hint(survey->unit, warning, "write 'optional ?? fallback'");
    if (fallback->kind == AST_CALL && !memchr(text + (optional->span.end - call->span.start), '\n',
                                              call->left->mark.start - optional->span.end))
        diag_fix(survey->unit, warning, call->span, mended);
}

static void warn_of_argument(Survey *survey, const Ast *call, const Ast *argument)
{
    const Ast *callee = call->left;
    if (callee->kind == AST_MEMBER && call->list.count == 1 && callee->symbol &&
        callee->symbol->builtin && strcmp(callee->name->text, "or") == 0)
        warn_of_fallback(survey, call);
    else
        diag_hint(survey->unit,
                  diagnose(survey->unit, W_EAGER_ARGUMENT, argument->span,
                           "this argument always leaves, so the call is never made"),
                  "every argument is worked out before the call, whether it is needed or not");
}

/* What follows a call with such an argument is no further mistake. */
static bool call_leaves(Flow *flow, const Ast *call)
{
    bool has_left = leaves(flow, call->left);
    FOR_EACH (const Ast, argument, call->list)
        if (leaves(flow, argument) && !is_lazy_call(call))
            warn_of_argument(flow->survey, call, argument);
    return has_left || never_returns(flow, callee_of(call));
}

static bool operation_leaves(Flow *flow, const Ast *ast)
{
    bool has_left = leaves(flow, ast->left);
    bool is_lazy = ast->op == OP_AND || ast->op == OP_OR || ast_is_coalesce(ast);
    if (leaves(flow, ast->right) && !is_lazy)
        diag_hint(flow->survey->unit,
                  diagnose(flow->survey->unit, W_EAGER_ARGUMENT, ast->right->span,
                           "this operand always leaves, whatever the left one is"),
                  "only '&&', '||' and '?\?' can skip their right side");
    return has_left;
}

static bool some_part_leaves(Flow *flow, const Ast *ast)
{
    bool some = false;
    for (size_t i = 0; i < COUNT_OF(ast->child); i++)
        some |= leaves(flow, ast->child[i]);
    FOR_EACH (const Ast, item, ast->list)
        some |= leaves(flow, item);
    return some;
}

static bool leaves(Flow *flow, const Ast *ast)
{
    if (!ast)
        return false;
    bool first;
    switch (ast->kind) {
    case AST_NAME:
    case AST_INTEGER:
        return false;
    case AST_BLOCK:
        return block_leaves(flow, ast);
    case AST_IF:
        leaves(flow, ast->condition);
        first = leaves(flow, ast->then);
        return leaves(flow, ast->otherwise) && first;
    case AST_MATCH:
        leaves(flow, ast->value);
        return all_leave(flow, &ast->list);
    case AST_TRY:
        first = leaves(flow, ast->body);
        return all_leave(flow, &ast->list) && first;
    case AST_WHILE:
    case AST_FOR:
        return loop_leaves(flow, ast);
    case AST_BREAK:
        note_break(flow, ast);
        return true;
    case AST_CONTINUE:
    case AST_RETURN:
        leaves(flow, ast->value);
        return true;
    case AST_CALL:
        return call_leaves(flow, ast);
    case AST_BINARY:
        return operation_leaves(flow, ast);
    default:
        return some_part_leaves(flow, ast) && !is_definition(ast) && ast->kind != AST_LAMBDA &&
               ast->kind != AST_INDEX;
    }
}

void warn_of_unreachable_code(Survey *survey)
{
    Flow flow = {.survey = survey};
    find_dead_ends(&flow);
    FOR_EACH (const Module, module, survey->modules)
        leaves(&flow, module->body);
}
