#include "read/compose.h"

#include <string.h>

Ast *compose(Unit *unit, AstKind kind, Span span, Ast *first, Ast *second)
{
    Ast *ast = ast_new(unit, kind, span);
    ast->child[0] = first;
    ast->child[1] = second;
    return ast;
}

Ast *compose_add(Unit *unit, Ast *parent, Ast *item)
{
    LIST_PUSH(&unit->arena, parent->list, item);
    return parent;
}

Ast *compose_named(Unit *unit, AstKind kind, Span span, const char *name, Ast *first)
{
    Ast *ast = compose(unit, kind, span, first, NULL);
    ast->name = unit_name(unit, name);
    return ast;
}

Ast *compose_library(Unit *unit, AstKind kind, Span span, const char *name)
{
    Ast *ast = compose_named(unit, kind, span, name, NULL);
    ast->flags = AST_LIBRARY;
    return ast;
}

Ast *compose_call(Unit *unit, Span span, const char *name, ...)
{
    Ast *call = compose(unit, AST_CALL, span, compose_library(unit, AST_NAME, span, name), NULL);
    va_list arguments;
    va_start(arguments, name);
    for (Ast *argument; (argument = va_arg(arguments, Ast *)) != NULL;)
        compose_add(unit, call, argument);
    va_end(arguments);
    return call;
}

Ast *compose_integer(Unit *unit, Span span, NumberType type, int64_t value)
{
    Ast *ast = ast_new(unit, AST_INTEGER, span);
    ast->suffix = (uint8_t)type;
    ast->integer = value < 0 ? 0 - (uint64_t)value : (uint64_t)value;
    ast->flags = value < 0 ? AST_NEGATIVE : 0;
    return ast;
}

Ast *compose_bool(Unit *unit, Span span, bool value)
{
    Ast *ast = ast_new(unit, AST_BOOL, span);
    ast->integer = value;
    return ast;
}

Ast *compose_string(Unit *unit, Span span, const char *text)
{
    Ast *ast = ast_new(unit, AST_STRING, span);
    ast->bytes = text;
    ast->length = (uint32_t)strlen(text);
    return ast;
}

Ast *compose_operator(Unit *unit, AstKind kind, Op op, Ast *left, Ast *right)
{
    Ast *ast = compose_named(unit, kind, left->span, operator_of(op)->spelling, left);
    ast->op = (uint8_t)op;
    ast->right = right;
    return ast;
}

Ast *compose_block(Unit *unit, Ast *statement)
{
    return compose_add(unit, ast_new(unit, AST_BLOCK, statement->span), statement);
}
