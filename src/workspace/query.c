/* The syntax tree tells which construct is at a position. A typed node has the span of the
   construct that it was made for, and so is found by that. */
#include "workspace/query.h"

#include "check/names/symbols.h"

typedef struct {
    Program *program;
    Finding finding;
    const Ast *parent;
} Query;

static bool covers(Span span, Position position)
{
    return span.start <= position && position < span.end;
}

static bool same_span(Span a, Span b)
{
    return a.start == b.start && a.end == b.end;
}

static bool find_syntax(Query *query, const Ast *ast, const Ast *parent, Position position)
{
    if (!ast || !covers(ast->span, position))
        return false;
    for (size_t i = 0; i < COUNT_OF(ast->child); i++)
        if (find_syntax(query, ast->child[i], ast, position))
            return true;
    FOR_EACH (Ast, item, ast->list)
        if (find_syntax(query, item, ast, position))
            return true;
    query->finding.syntax = ast;
    query->parent = parent;
    return true;
}

static void add_type(Query *query, Type *type)
{
    FOR_EACH (Type, known, query->finding.types)
        if (known == type)
            return;
    if (type->kind != TYPE_ERROR)
        LIST_PUSH(query->program->arena, query->finding.types, type);
}

static void add_function(Query *query, const Function *function)
{
    TypeList parameters = {0};
    FOR_EACH (Variable, parameter, function->parameters)
        if (!parameter->is_capture)
            LIST_PUSH(query->program->arena, parameters, parameter->type);
    add_type(query, type_function(&query->program->types, parameters.items, parameters.count,
                                  function->result));
    query->finding.definition = function->span;
}

static void add_member(Query *query, const Type *container)
{
    if (container->definition)
        FOR_EACH (Ast, member, container->definition->ast->list)
            if (member->name == query->finding.syntax->name)
                query->finding.definition = member->mark;
}

static void add_variable(Query *query, const Variable *variable)
{
    if (variable->name && same_span(variable->span, query->finding.syntax->mark)) {
        add_type(query, variable->type);
        query->finding.definition = variable->span;
    }
}

/* A conversion has the span of what it converts, so the deepest node is the construct's own. */
static bool search(Query *query, const Node *node)
{
    const Ast *syntax = query->finding.syntax, *parent = query->parent;
    if (node->kind != NODE_VARIABLE && node_has_variable(node)) {
        add_variable(query, node->variable);
        if (same_span(node->variable->span, syntax->span) && node->variable->name)
            return true;
    }
    FOR_EACH (Node, operand, node->operands)
        if (search(query, operand))
            return true;
    bool is_callee = parent && parent->kind == AST_CALL && parent->left == syntax;
    if (is_callee && node->kind == NODE_CALL && same_span(node->span, parent->span)) {
        add_function(query, node->function);
        return true;
    }
    if (!same_span(node->span, syntax->span) || node->type->owner)
        return false;
    if (syntax->kind == AST_MEMBER && node->kind != NODE_FIELD && node->type->kind == TYPE_ENUM)
        add_member(query, node->type);
    else if (syntax->kind == AST_MEMBER && node->kind == NODE_FIELD)
        add_member(query, OPERAND(node, 0)->type);
    add_type(query, node->type);
    return true;
}

static void add_symbol(Query *query, const Symbol *symbol)
{
    query->finding.definition = symbol->span;
    if (symbol->is_folded && symbol->value)
        add_type(query, symbol->value->type);
}

Finding query_at(const Analysis *analysis, Position position)
{
    Query query = {.program = analysis->program};
    FOR_EACH (Module, module, analysis->modules)
        find_syntax(&query, module->body, NULL, position);
    const Ast *syntax = query.finding.syntax;
    if (!syntax || !query.program)
        return query.finding;
    if ((syntax->kind == AST_NAME || syntax->kind == AST_TYPE_NAME) && syntax->symbol)
        add_symbol(&query, syntax->symbol);
    FOR_EACH (Function, function, query.program->checked) {
        if (function->is_library)
            continue;
        if (syntax->kind == AST_FUNCTION && same_span(function->span, syntax->mark))
            add_function(&query, function);
        FOR_EACH (Variable, parameter, function->parameters)
            add_variable(&query, parameter);
        if (syntax->kind != AST_FUNCTION)
            search(&query, function->body);
    }
    return query.finding;
}
