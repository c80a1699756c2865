/* Blocks, variables and control flow. */
#include "read/brane/reader.h"

static Ast *keyword_node(BraneReader *reader, AstKind kind, const Syntax *node)
{
    Ast *ast = ast_new(reader->unit, kind, node->span);
    ast->mark = syntax_keyword(reader->tree, node);
    return ast;
}

Ast *brane_read_block(BraneReader *reader, const Syntax *node)
{
    Ast *block = ast_new(reader->unit, AST_BLOCK, node->span);
    uint32_t outside = reader->declared.count;
    bool saw_unit = reader->sees_unit;
    reader->sees_unit |= brane_defines(reader, node, "unit");
    SYNTAX_EACH (statement, node, FIELD_NONE)
        brane_read_statement(reader, block, statement);
    reader->sees_unit = saw_unit;
    brane_close_scope(reader, outside);
    return block;
}

/* on = "on" (string | "(" string ")") body */
const Syntax *brane_placed_block(BraneReader *reader, const Syntax *node)
{
    const Syntax *site = syntax_field(node, FIELD_ARGUMENT);
    while (site && site->kind == KIND_PARENTHESISED)
        site = site->first;
    if (syntax_count(node, FIELD_ARGUMENT) == 1 && site && site->kind == KIND_STRING) {
        brane_read_expression(reader, site);
    } else {
        Diagnostic *error = diagnose(reader->unit, E_INVALID_ARGUMENT,
                                     site ? site->span : syntax_keyword(reader->tree, node),
                                     "'on' needs the name of one site, as a string literal");
        diag_hint(reader->unit, error, "write 'on \"site\" { ... }'");
    }
    return syntax_field(node, FIELD_BODY);
}

static Ast *declare(BraneReader *reader, Ast *name, Ast *value, Span span)
{
    brane_declare(reader, name->name, (value->flags & AST_UNTYPED) || value->kind == AST_NULL);
    return compose(reader->unit, AST_VAR, span, name, value);
}

static Ast *read_assigned(BraneReader *reader, const Syntax *node)
{
    const Syntax *value = syntax_field(node, FIELD_VALUE);
    return value->kind == KIND_PARALLEL ? brane_read_parallel(reader, value, true)
                                        : brane_read_nullable(reader, value);
}

/* let = "let" name ":=" (expression | parallel) */
static Ast *read_let(BraneReader *reader, const Syntax *node)
{
    Ast *name = brane_identifier(reader, AST_NAME, syntax_field(node, FIELD_NAME));
    return declare(reader, name, read_assigned(reader, node), node->span);
}

/* The result of `parallel` needs no `let`. A parameter has no type of its own, so it takes that of
   its first assignment, where nothing can come back to the old value. */
static bool declares(const BraneReader *reader, const Ast *block, const Syntax *node,
                     const Ast *name)
{
    const Local *local = brane_find(reader, name->name);
    if (!local)
        return syntax_field(node, FIELD_VALUE)->kind == KIND_PARALLEL;
    return local->is_parameter && !local->is_changed && !local->is_captured &&
           block->span.start == local->body->block->span.start;
}

/* assignment = expression ":=" (expression | parallel) */
static Ast *read_assignment(BraneReader *reader, const Ast *block, const Syntax *node)
{
    Ast *place = brane_read_expression(reader, syntax_field(node, FIELD_LEFT));
    Ast *value = read_assigned(reader, node);
    if (place->kind == AST_NAME && declares(reader, block, node, place))
        return declare(reader, place, value, node->span);
    if (!brane_change(reader, place))
        diagnose(reader->unit, E_INVALID_ASSIGNMENT, place->span,
                 "only a variable, or an element or a property of one, can be assigned to");
    return compose(reader->unit, AST_ASSIGN, node->span, place, value);
}

static Ast *read_return(BraneReader *reader, const Syntax *node)
{
    Ast *leave = keyword_node(reader, AST_RETURN, node);
    const Syntax *value = syntax_field(node, FIELD_VALUE);
    leave->value = value ? brane_read_expression(reader, value) : NULL;
    reader->body->returns_value |= value != NULL;
    return leave;
}

/* if = "if" "(" condition ")" body ("else" (block | if))? */
static Ast *read_if(BraneReader *reader, const Syntax *node)
{
    Ast *choice = keyword_node(reader, AST_IF, node);
    const Syntax *otherwise = syntax_field(node, FIELD_OTHERWISE);
    choice->condition = brane_read_expression(reader, syntax_field(node, FIELD_CONDITION));
    choice->then = brane_read_block(reader, syntax_field(node, FIELD_BODY));
    if (otherwise)
        choice->otherwise =
            (otherwise->kind == KIND_IF ? read_if : brane_read_block)(reader, otherwise);
    return choice;
}

static Ast *read_while(BraneReader *reader, const Syntax *node)
{
    Ast *loop = keyword_node(reader, AST_WHILE, node);
    loop->condition = brane_read_expression(reader, syntax_field(node, FIELD_CONDITION));
    loop->body = brane_read_block(reader, syntax_field(node, FIELD_BODY));
    return loop;
}

static bool is_name(const Ast *ast, const Name *name)
{
    return ast->kind == AST_NAME && ast->name == name;
}

/* An integer, or the length of a variable that keeps its length. */
static bool is_fixed_integer(const BraneReader *reader, const Ast *ast)
{
    const Name *len = unit_name(reader->unit, "len");
    if (ast->kind != AST_CALL || !is_name(ast->left, len) || ast->list.count != 1)
        return ast->kind == AST_INTEGER;
    const Ast *array = ast->list.items[0];
    return array->kind == AST_NAME && !brane_may_resize(reader, array->name) &&
           !reader->has_other_len;
}

/* `let i := first; i < limit; i := i + 1` */
static bool counts_up(const BraneReader *reader, const Ast *start, const Ast *test, const Ast *step)
{
    if (start->kind != AST_VAR || step->kind != AST_ASSIGN || test->kind != AST_BINARY)
        return false;
    const Name *counter = start->pattern->name;
    const Ast *next = step->right;
    return start->value->kind == AST_INTEGER && (test->op == OP_LT || test->op == OP_LE) &&
           is_name(test->left, counter) && is_fixed_integer(reader, test->right) &&
           is_name(step->left, counter) && next->op == OP_ADD && is_name(next->left, counter) &&
           next->right->kind == AST_INTEGER && next->right->integer == 1 &&
           !(next->right->flags & AST_NEGATIVE);
}

static Ast *range_loop(BraneReader *reader, const Syntax *node, const Ast *start, const Ast *test,
                       Ast *body)
{
    Ast *loop = keyword_node(reader, AST_FOR, node);
    loop->pattern = start->pattern;
    loop->value = compose(reader->unit, AST_RANGE, test->span, start->value, test->right);
    loop->value->flags = test->op == OP_LE ? AST_INCLUSIVE : 0;
    loop->body = body;
    return loop;
}

/* `for (start; test; step) body` is `{ start; while (test) { body step; } }`. One that only counts
   walks a range, which gives a `for` in C, and needs no checks of its index. */
static Ast *read_for(BraneReader *reader, const Syntax *node)
{
    Ast *whole = ast_new(reader->unit, AST_BLOCK, node->span);
    Ast *turn = ast_new(reader->unit, AST_BLOCK, node->span);
    uint32_t outside = reader->declared.count;
    brane_read_statement(reader, whole, syntax_field(node, FIELD_START));
    Ast *loop = read_while(reader, node), *body = loop->body, *start = whole->list.items[0];
    bool keeps_counter =
        reader->declared.count > outside && !LIST_LAST(reader->declared)->is_changed;
    compose_add(reader->unit, turn, body);
    brane_read_statement(reader, turn, syntax_field(node, FIELD_STEP));
    brane_close_scope(reader, outside);
    if (keeps_counter && counts_up(reader, start, loop->condition, LIST_LAST(turn->list)))
        return range_loop(reader, node, start, loop->condition, body);
    loop->body = turn;
    compose_add(reader->unit, whole, loop);
    return whole;
}

static void refuse_jump(BraneReader *reader, const Syntax *node)
{
    bool is_break = syntax_reads(reader->tree, node, "break");
    Diagnostic *error = diagnose(reader->unit, E_FOREIGN_SYNTAX, node->span,
                                 "BraneScript has no '%s'", is_break ? "break" : "continue");
    diag_hint(reader->unit, error, "%s",
              is_break ? "end the loop through its condition, or with 'return'"
                       : "put the rest of the loop's body in an 'if'");
}

static Ast *read_statement(BraneReader *reader, const Ast *block, const Syntax *node)
{
    switch (node->kind) {
    case KIND_SHEBANG:
    case KIND_ATTRIBUTE:
        return NULL;
    case KIND_JUMP:
        refuse_jump(reader, node);
        return NULL;
    case KIND_IMPORT:
        return brane_read_import(reader, node);
    case KIND_BLOCK:
        return brane_read_block(reader, node);
    case KIND_ON:
        return brane_read_block(reader, brane_placed_block(reader, node));
    case KIND_LET:
        return read_let(reader, node);
    case KIND_ASSIGNMENT:
        return read_assignment(reader, block, node);
    case KIND_RETURN:
        return read_return(reader, node);
    case KIND_IF:
        return read_if(reader, node);
    case KIND_WHILE:
        return read_while(reader, node);
    case KIND_FOR:
        return read_for(reader, node);
    case KIND_PARALLEL:
        return brane_read_parallel(reader, node, false);
    case KIND_FUNCTION:
        return brane_read_function(reader, node);
    case KIND_CLASS:
        return brane_read_class(reader, node);
    default:
        return brane_read_expression(reader, node);
    }
}

void brane_read_statement(BraneReader *reader, Ast *block, const Syntax *node)
{
    Ast *statement = read_statement(reader, block, node);
    if (!statement)
        return;
    compose_add(reader->unit, statement->kind == AST_IMPORT ? reader->file : block, statement);
    /* A container's import sets up the calls, and one of those may stand above it. */
    if (statement->kind == AST_IMPORT && statement->module) {
        AstList *all = &reader->file->list;
        for (uint32_t i = all->count - 1; i > 0; i--)
            all->items[i] = all->items[i - 1];
        all->items[0] = statement;
    }
}
