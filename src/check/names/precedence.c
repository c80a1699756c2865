/* The grammar reads `??` as it does any operator that a script defines, which binds tighter than
   `*`. Where the script defines none, it binds just tighter than a comparison.
     before:  (a ?? b) * c
     after:   a ?? (b * c) */
#include "check/names/resolver.h"

static bool is_bare_coalesce(const Ast *ast)
{
    return ast_is_coalesce(ast) && !(ast->flags & AST_PARENTHESISED);
}

static bool binds_tighter(const Ast *ast)
{
    if (ast->op == OP_NONE)
        return !ast_is_coalesce(ast);
    Typing typing = operator_of(ast->op)->typing;
    return typing == TYPING_NUMBERS || typing == TYPING_INTEGERS || typing == TYPING_SHIFT;
}

void regroup_coalesce(Ast *ast)
{
    size_t side = is_bare_coalesce(ast->left) ? 0 : 1;
    Ast *inner = ast->child[side];
    if (!binds_tighter(ast) || !is_bare_coalesce(inner))
        return;
    Ast coalesce = *inner;
    coalesce.span = ast->span;
    coalesce.flags = ast->flags & AST_PARENTHESISED;
    *inner = *ast;
    inner->flags &= ~(uint32_t)AST_PARENTHESISED;
    inner->child[side] = coalesce.child[1 - side];
    inner->span = (Span){inner->left->span.start, inner->right->span.end};
    coalesce.child[1 - side] = inner;
    *ast = coalesce;
    regroup_coalesce(inner);
}
