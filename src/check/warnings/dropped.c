/* Values that are worked out and then dropped. Where one ends a function that has no `=`, it was
   meant as the result. */
#include "check/warnings/survey.h"

#include <string.h>

static bool is_lazy(const Ast *ast)
{
    return ast->kind == AST_BINARY && (ast->op == OP_AND || ast->op == OP_OR || ast->op == OP_NONE);
}

static bool is_overloaded(const Survey *survey, Op op)
{
    FOR_EACH (const Definition, overload, survey->checker->names.overloads[op])
        if (!overload->is_library)
            return true;
    return false;
}

/* Whether it only gives a value, whatever the types. */
static bool is_inert(const Survey *survey, const Ast *ast)
{
    switch (ast->kind) {
    case AST_INTEGER:
    case AST_REAL:
    case AST_BOOL:
    case AST_STRING:
    case AST_INTERPOLATION:
    case AST_NULL:
    case AST_SECTION:
    case AST_LAMBDA:
        return true;
    case AST_UNARY:
    case AST_BINARY:
        return !is_lazy(ast) && !is_overloaded(survey, ast->op);
    default:
        return false;
    }
}

/* In a function with several versions: whether each would call the same code. */
static bool has_fixed_callee(const Ast *call, const Node *node)
{
    const Symbol *callee = call->left->kind == AST_NAME ? call->left->symbol : NULL;
    if (node->kind == NODE_APPLY || (callee && callee->kind == SYMBOL_VARIABLE))
        return false;
    FOR_EACH (const Node, operand, node->operands)
        if (operand->kind != NODE_ZERO && type_is_function(operand->type))
            return false;
    return callee || node->kind != NODE_CALL || node->function->is_library;
}

/* In a probe, a call's callee is not settled, and an operand may have no type. */
static bool is_pointless(Survey *survey, const Function *function, Discard discard)
{
    const Ast *ast = discard.ast;
    if (discard.node->type->kind == TYPE_NEVER)
        return false;
    if (is_inert(survey, ast))
        return true;
    if (function->instance->is_probe)
        return ast->kind == AST_NAME || ast->kind == AST_MEMBER || ast->kind == AST_ELEMENT ||
               ast->kind == AST_TUPLE || ast->kind == AST_ARRAY || ast->kind == AST_NEW;
    if (ast->kind == AST_CALL && definition_is_open(function->instance->definition) &&
        !has_fixed_callee(ast, discard.node))
        return false;
    return side_effects(survey, function, discard.node) == 0;
}

static bool can_be_assigned(const Ast *ast)
{
    bool is_whole = ast->kind == AST_NAME;
    while (ast->kind == AST_MEMBER || ast->kind == AST_INDEX || ast->kind == AST_ELEMENT ||
           ast->kind == AST_DEREFERENCE)
        ast = ast->left;
    return ast->kind == AST_NAME && ast->symbol && ast->symbol->kind == SYMBOL_VARIABLE &&
           !(is_whole && ast->symbol->is_constant);
}

static void advise_assignment(Survey *survey, Diagnostic *warning, const Ast *ast)
{
    if (ast->kind != AST_BINARY || is_lazy(ast) || !can_be_assigned(ast->left))
        return;
    const Operator *row = operator_of(ast->op);
    if (ast->op == OP_EQ) {
        diag_hint(survey->unit, warning, "'==' compares; to assign, write '='");
        diag_fix(survey->unit, warning, ast->mark, "=");
    } else if (row->typing <= TYPING_SHIFT) {
        diag_hint(survey->unit, warning, "to change the left side, write '%s='", row->spelling);
        diag_fix_around(survey->unit, warning, (Span){ast->mark.end, ast->mark.end}, "=", "");
    }
}

/* The walk over the expressions that would give a function's block its value. */
typedef struct {
    Survey *survey;
    const Function *function;
    uint32_t next; /* among the discards, which are in the order of the source too */
    const Ast *pointless;
} Tails;

static bool is_value(Tails *tails, const Ast *ast)
{
    const DiscardList *discards = &tails->function->instance->discards;
    while (tails->next < discards->count && discards->items[tails->next].ast != ast)
        tails->next++;
    if (tails->next == discards->count)
        return false;
    if (!tails->pointless &&
        is_pointless(tails->survey, tails->function, discards->items[tails->next]))
        tails->pointless = ast;
    return true;
}

/* Whether each way through ends in a value, or leaves. */
static bool ends_in_values(Tails *tails, const Ast *ast)
{
    switch (ast->kind) {
    case AST_BLOCK:
        return ast->list.count > 0 && ends_in_values(tails, LIST_LAST(ast->list));
    case AST_IF:
        return ast->otherwise && ends_in_values(tails, ast->then) &&
               ends_in_values(tails, ast->otherwise);
    case AST_TRY:
    case AST_MATCH:
        if (ast->kind == AST_TRY && !ends_in_values(tails, ast->body))
            return false;
        FOR_EACH (const Ast, arm, ast->list)
            if (!ends_in_values(tails, arm->body))
                return false;
        return true;
    default:
        return ast->kind != AST_RETURN && is_value(tails, ast);
    }
}

/* Gives where the statement starts that the warning is about; or 0, if there is no warning. */
static Position warn_of_missing_result(Survey *survey, const Function *function)
{
    const Ast *ast = function->instance->definition->ast;
    Tails tails = {.survey = survey, .function = function};
    if (function->kind == FUNCTION_TOP_LEVEL || function->is_generator ||
        (ast->flags & (AST_YIELDS | AST_TEST)) || ast->body->kind != AST_BLOCK ||
        !ends_in_values(&tails, ast->body) || !tails.pointless)
        return 0;
    const char *name =
        ast->name ? arena_format(survey->arena, "'%s'", ast->name->text) : "this lambda";
    Diagnostic *warning = warn_in(survey, function, W_MISSING_RESULT, tails.pointless->span,
                                  "this value is dropped, and %s gives ()", name);
    diag_hint(survey->unit, warning,
              "write '=' before the block, so that its last value is the result");
    diag_fix_around(survey->unit, warning, ast->body->span, "= ", "");
    advise_assignment(survey, warning, tails.pointless);
    uintptr_t key = (uintptr_t)ast->definition;
    if (!table_find(&survey->lacking_results, &key, sizeof key))
        table_add(&survey->lacking_results, survey->arena, &key, sizeof key, survey);
    return LIST_LAST(ast->body->list)->span.start;
}

/* Where the code before it ends, if the expression starts its line with a sign; or 0. */
static Position end_of_line_above(const Survey *survey, const Ast *ast)
{
    const Source *source = source_at(survey->unit, ast->span.start);
    const char *start = survey_text(survey, ast->span.start), *end = start;
    while (end > source->text && strchr(" \t\n", end[-1]))
        end--;
    bool is_continuation = end > source->text && !strchr("{};", end[-1]) && strchr("+-*", *start) &&
                           memchr(end, '\n', (size_t)(start - end));
    return is_continuation ? source->base + (uint32_t)(end - source->text) : 0;
}

static void advise_continuation(Survey *survey, Diagnostic *warning, const Ast *ast, Position above)
{
    const char *sign = survey_text(survey, ast->span.start), *end = survey_text(survey, above);
    diag_hint(survey->unit, warning,
              "a line break ends a statement; to go on, put the '%c' at the end of the line above",
              *sign);
    for (const char *at = source_line_at(source_at(survey->unit, above), above); at < end; at++)
        if (at[0] == '/' && at[1] == '/')
            return;
    Span moved = {above, ast->span.start + 1 + (uint32_t)strspn(sign + 1, " ")};
    diag_fix(survey->unit, warning, moved,
             arena_format(survey->arena, " %c%.*s", *sign, (int)(sign - end), end));
}

static void warn_of_call(Survey *survey, const Function *function, const Ast *call)
{
    const Ast *callee = call->left;
    const char *name = callee->kind == AST_NAME || callee->kind == AST_MEMBER
                           ? arena_format(survey->arena, "'%s'", callee->name->text)
                           : "this call";
    diag_hint(survey->unit,
              warn_in(survey, function, W_DROPPED_VALUE, call->span,
                      "the result of %s is never used", name),
              "it changes nothing, and only gives a value: keep that, or remove the call");
}

static void warn_of_function(Survey *survey, const Function *function, const Ast *name)
{
    Diagnostic *warning = warn_in(survey, function, W_DROPPED_VALUE, name->span,
                                  "'%s' is named here, but not called", name->name->text);
    diag_hint(survey->unit, warning, "a call has parentheses: '%s(...)'", name->name->text);
    if (name->symbol->definition && name->symbol->definition->ast->list.count == 0)
        diag_fix_around(survey->unit, warning, (Span){name->span.end, name->span.end}, "()", "");
}

static void warn_of_value(Survey *survey, const Function *function, const Ast *ast)
{
    Diagnostic *warning =
        warn_in(survey, function, W_DROPPED_VALUE, ast->span, "this value is never used");
    Position above = end_of_line_above(survey, ast);
    if (above)
        advise_continuation(survey, warning, ast, above);
    else
        advise_assignment(survey, warning, ast);
}

static void warn_of_generator(Survey *survey, const Function *function, const Node *node)
{
    if (node->kind == NODE_APPLY || node->kind == NODE_ORDERED)
        node = LIST_LAST(node->operands);
    if (node->kind == NODE_CALL && node->function->is_generator)
        diag_hint(survey->unit,
                  warn_in(survey, function, W_UNUSED_GENERATOR, node->span,
                          "this call of '%s' runs nothing", node->function->name->text),
                  "it only makes a generator: walk that with 'for'");
}

void warn_of_dropped_values(Survey *survey, const Function *function)
{
    const Instance *instance = function->instance;
    if (instance->discards.count == 0)
        return;
    const Ast *own = instance->definition->ast;
    Position reported = warn_of_missing_result(survey, function);
    /* A lambda's result may be more than its function type asks for. */
    if (own->kind == AST_LAMBDA && (own->flags & AST_YIELDS) && !own->type &&
        type_is_unit(function->result))
        return;
    for (uint32_t i = 0; i < instance->discards.count; i++) {
        const Ast *ast = instance->discards.items[i].ast;
        warn_of_generator(survey, function, instance->discards.items[i].node);
        if ((reported && ast->span.start >= reported) ||
            !is_pointless(survey, function, instance->discards.items[i]))
            continue;
        if (ast->kind == AST_CALL)
            warn_of_call(survey, function, ast);
        else if (ast->kind == AST_NAME && ast->symbol && symbol_is_callable(ast->symbol))
            warn_of_function(survey, function, ast);
        else
            warn_of_value(survey, function, ast);
    }
}
