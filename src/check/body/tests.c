/* `tangor test`: a program that runs one of the main file's tests in place of its statements. */
#include "check/body/body.h"
#include "check/operations/calls.h"
#include "check/operations/overloads.h"
#include "check/operations/text.h"

#include <string.h>

/* The search for the top-level statements that the tests need. It goes by names alone, so it finds
   every overload, and whatever a function value may stand for. */
typedef struct {
    Arena *arena;
    const AstList *statements;
    Table declarers; /* by a name's id: a Positions, emptied when the name is first met */
    bool *is_needed;
    AstList waiting;
} Search;

typedef LIST(uint32_t) Positions;

static void note_declarer(Search *search, const Name *name, uint32_t position)
{
    Positions *positions = table_find(&search->declarers, &name->id, sizeof name->id);
    if (!positions) {
        positions = ARENA_NEW(search->arena, Positions);
        table_add(&search->declarers, search->arena, &name->id, sizeof name->id, positions);
    }
    LIST_PUSH(search->arena, *positions, position);
}

static void note_pattern(Search *search, const Ast *pattern, uint32_t position)
{
    if (pattern->kind == AST_NAME)
        note_declarer(search, pattern->name, position);
    FOR_EACH (Ast, part, pattern->list)
        note_pattern(search, part, position);
}

static void need(Search *search, uint32_t position)
{
    if (!search->is_needed[position])
        LIST_PUSH(search->arena, search->waiting, search->statements->items[position]);
    search->is_needed[position] = true;
}

static void follow_names(Search *search, const Ast *ast)
{
    Positions *positions =
        ast->name ? table_find(&search->declarers, &ast->name->id, sizeof ast->name->id) : NULL;
    while (positions && positions->count > 0)
        need(search, positions->items[--positions->count]);
    for (size_t i = 0; i < COUNT_OF(ast->child); i++)
        if (ast->child[i])
            follow_names(search, ast->child[i]);
    FOR_EACH (Ast, item, ast->list)
        follow_names(search, item);
}

/* These can be called by an operator, a loop, a map or C, with no mention of their names. */
static bool is_called_unnamed(const Ast *function)
{
    const char *name = function->name->text;
    return (function->flags & (AST_TEST | AST_OPERATOR | AST_EXPORT)) ||
           strcmp(name, "hash") == 0 || strcmp(name, "contains") == 0;
}

static Search search_new(const Context *context)
{
    Arena *arena = context->program->arena;
    const AstList *statements = &context->definition->ast->list;
    Search search = {.arena = arena,
                     .statements = statements,
                     .is_needed = ARENA_ARRAY(arena, bool, statements->count + 1)};
    FOR_EACH (Ast, statement, *statements) {
        if (statement->kind == AST_VAR)
            note_pattern(&search, statement->pattern, statement_at);
        else if (statement->kind == AST_FUNCTION && !is_called_unnamed(statement))
            note_declarer(&search, statement->name, statement_at);
    }
    return search;
}

/* Gives, for each statement, whether those that are needed so far lead to it. */
static const bool *search_finish(Search *search)
{
    while (search->waiting.count > 0)
        follow_names(search, search->waiting.items[--search->waiting.count]);
    return search->is_needed;
}

const bool *statements_for_tests(Context *context)
{
    Search search = search_new(context);
    FOR_EACH (Ast, statement, *search.statements)
        if ((statement->kind == AST_FUNCTION && is_called_unnamed(statement)) ||
            statement->kind == AST_CLASS || statement->kind == AST_ENUM ||
            statement->kind == AST_IMPORT)
            need(&search, statement_at);
    return search_finish(&search);
}

/* The declarations of the variables that tests share with the statements that they leave out. */
static Positions shared_variables(Context *context)
{
    Search search = search_new(context);
    const bool *runs = statements_for_tests(context);
    FOR_EACH (Ast, statement, *search.statements)
        if (!runs[statement_at] && statement->kind != AST_VAR && statement->kind != AST_FUNCTION)
            need(&search, statement_at);
    const bool *is_reached = search_finish(&search);
    Positions shared = {0};
    FOR_EACH (Ast, statement, *search.statements)
        if (runs[statement_at] && is_reached[statement_at] && statement->kind == AST_VAR &&
            !(statement->flags & AST_CONST) && statement->pattern->kind == AST_NAME)
            LIST_PUSH(search.arena, shared, statement_at);
    return shared;
}

/* The name of the first of them that a test uses; or NULL. */
static const char *first_used(Context *context, const Positions *variables, uint32_t test)
{
    if (variables->count == 0)
        return NULL;
    Search search = search_new(context);
    need(&search, test);
    const bool *is_used = search_finish(&search);
    for (uint32_t i = 0; i < variables->count; i++)
        if (is_used[variables->items[i]])
            return search.statements->items[variables->items[i]]->pattern->name->text;
    return NULL;
}

static void list_test(Unit *unit, const Ast *ast, const char *shared_variable)
{
    size_t opening = strlen(TEST_OPENING);
    Test *test = ARENA_NEW(&unit->arena, Test);
    test->title =
        arena_text(&unit->arena, ast->name->text + opening, ast->name->length - opening - 1);
    test->line = source_locate(unit, ast->span.start).line;
    test->shared_variable = shared_variable;
    LIST_PUSH(&unit->arena, unit->tests, test);
}

static Node *run_test(Context *context, Ast *test)
{
    Program *program = context->program;
    Call call = call_new(context, test->name, NULL, 0, test->mark);
    Node *steps = block_new(program, test->mark);
    sequence_add(program, steps, call_definition(context, test->definition, &call));
    Node *ended = node_string(context->program, TEST_ENDED, test->mark);
    return sequence_add(program, steps, print_values(context, &ended, 1, true, test->mark));
}

static Node *run_if_chosen(Context *context, Ast *test, uint32_t number)
{
    const char *digits = arena_format(context->program->arena, "%u", number);
    Node *arguments[] = {node_string(context->program, TEST_VARIABLE, test->mark),
                         node_string(context->program, digits, test->mark)};
    Node *is_chosen = call_library(context, "_is_chosen_test", arguments, 2, test->mark);
    return node_if(context->program, context->types->nothing, is_chosen, run_test(context, test),
                   NULL);
}

Node *run_tests(Context *context)
{
    Unit *unit = context->unit;
    Node *steps = sequence_new(context->program, context->function->span);
    Positions shared = unit->settings.only_test ? (Positions){0} : shared_variables(context);
    unit->tests.count = 0;
    FOR_EACH (Ast, statement, context->definition->ast->list) {
        if (!(statement->flags & AST_TEST))
            continue;
        list_test(unit, statement, first_used(context, &shared, statement_at));
        if (!unit->settings.only_test)
            sequence_add(context->program, steps,
                         run_if_chosen(context, statement, unit->tests.count));
        else if (unit->settings.only_test == unit->tests.count)
            sequence_add(context->program, steps, run_test(context, statement));
    }
    return steps;
}
