/* Matches written types against known ones, to learn what their type parameters stand for. */
#ifndef TANGOR_CHECK_TYPES_UNIFY_H
#define TANGOR_CHECK_TYPES_UNIFY_H

#include "check/context.h"

/* `known`, with its gaps filled by the matching parts of `other`. */
Type *type_completed(Checker *checker, Type *known, Type *other);
/* Whether it lacks an element's type or a type argument, as those of `[]` and `Tree.Leaf` do. */
bool type_has_gap(Types *types, Type *type);
/* Binds the type parameters inside `written`. One that is bound already only has its gaps filled.
   False means that the shapes differ. */
bool unify(Checker *checker, Bindings *bindings, const Ast *written, Type *type);

#endif
