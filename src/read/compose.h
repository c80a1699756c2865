/* Makes the parts of an AST that stand for no text of their own. Each takes the span of the text
   that it serves. */
#ifndef TANGOR_READ_COMPOSE_H
#define TANGOR_READ_COMPOSE_H

#include "read/ast.h"

/* A node with its first two children, either of which may be NULL. */
Ast *compose(Unit *unit, AstKind kind, Span span, Ast *first, Ast *second);
/* Appends to the parent's list, and gives the parent. */
Ast *compose_add(Unit *unit, Ast *parent, Ast *item);
Ast *compose_named(Unit *unit, AstKind kind, Span span, const char *name, Ast *first);
/* A NAME or TYPE_NAME of the library. */
Ast *compose_library(Unit *unit, AstKind kind, Span span, const char *name);
/* Calls a function of the library. NULL ends the arguments. */
Ast *compose_call(Unit *unit, Span span, const char *name, ...);

Ast *compose_integer(Unit *unit, Span span, NumberType type, int64_t value);
Ast *compose_bool(Unit *unit, Span span, bool value);
Ast *compose_string(Unit *unit, Span span, const char *text);
/* A BINARY or a COMPOUND, or with no right operand a UNARY. */
Ast *compose_operator(Unit *unit, AstKind kind, Op op, Ast *left, Ast *right);
/* A BLOCK of one statement. */
Ast *compose_block(Unit *unit, Ast *statement);

#endif
