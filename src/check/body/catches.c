/* `try` and its clauses. Which failures reach a clause is known only once the whole program is
   checked, so each is checked for the type that it names. */
#include "analysis/failures.h"
#include "check/body/body.h"
#include "check/operations/convert.h"
#include "check/operations/interfaces.h"
#include "check/operations/values.h"
#include "check/types/annotations.h"

/* Several passes ask what the body of each one can raise. */
enum { DEEPEST_TRY = 100 };

static CatchKind kind_of(const Ast *clause)
{
    if (clause->type)
        return CATCH_TYPE;
    return clause->name ? CATCH_TEXT : CATCH_ANY;
}

static Node *check_catch(Context *context, Ast *ast, bool is_used)
{
    Node *clause = statement_new(context->program, NODE_CATCH, ast->span, NULL, NULL);
    Type *type = ast->type
                     ? held_type(context->checker, ast->type, context->function->instance->bindings)
                     : context->types->string;
    context->depth++;
    clause->index = kind_of(ast);
    clause->variable = declare_variable(context, ast->symbol, type);
    node_add(context->program, clause, check_node(context, ast->body, is_used));
    context->depth--;
    return clause;
}

Node *check_try(Context *context, Ast *ast, bool is_used)
{
    Program *program = context->program;
    if (context->tries == DEEPEST_TRY) {
        error_at(context, E_LIMIT_EXCEEDED, (Span){ast->span.start, ast->body->span.start},
                 "'try' blocks may lie at most %d deep in one function", DEEPEST_TRY);
        return error_node(context, ast->span);
    }
    context->tries++;
    Node *try =
        node_unary(program, NODE_TRY, NULL, ast->span, check_node(context, ast->body, is_used));
    context->tries--;
    FOR_EACH (Ast, clause, ast->list)
        node_add(program, try, check_catch(context, clause, is_used));
    uint32_t count = node_branch_count(try);
    Node **branches = ARENA_ARRAY(program->arena, Node *, count);
    for (uint32_t i = 0; i < count; i++)
        branches[i] = *node_branch(try, i);
    try->type = join_branches(context, branches, count, is_used);
    for (uint32_t i = 0; i < count; i++)
        *node_branch(try, i) = branches[i];
    inherit_flexibility(try);
    return try;
}

typedef struct {
    Arena *arena;
    NodeList clauses; /* that name an interface */
    TypeList raised;
} Survey;

static void survey_tree(Survey *survey, Node *node)
{
    FOR_EACH (Node, operand, node->operands)
        survey_tree(survey, operand);
    if (node->kind == NODE_CATCH && node->variable->type->kind == TYPE_INTERFACE)
        LIST_PUSH(survey->arena, survey->clauses, node);
    if (node->kind != NODE_RAISE)
        return;
    FOR_EACH (Type, type, survey->raised)
        if (type == OPERAND(node, 0)->type)
            return;
    LIST_PUSH(survey->arena, survey->raised, OPERAND(node, 0)->type);
}

bool widen_catches(Checker *checker, const FunctionList *checked)
{
    Program *program = checker->program;
    bool has_interface = false;
    FOR_EACH (Type, type, program->types.all)
        has_interface |= type->kind == TYPE_INTERFACE;
    if (!has_interface)
        return false;
    Context context = context_scratch(checker, NULL);
    Survey survey = {.arena = program->arena};
    FOR_EACH (Function, function, *checked)
        survey_tree(&survey, function->body);
    bool has_widened = false;
    FOR_EACH (Node, clause, survey.clauses) {
        FOR_EACH (Type, type, survey.raised) {
            if (catch_fits(clause, type) ||
                !implements_with_results(&context, type, clause->variable->type))
                continue;
            Node *any = node_new(program, NODE_ZERO, type, clause->span);
            node_add(program, clause,
                     node_unary(program, NODE_WRAP, clause->variable->type, clause->span, any));
            has_widened = true;
        }
    }
    return has_widened;
}
