#include "lower/cc65/rewrite.h"

Node *store_of(Program *program, const Node *place, Node *value)
{
    return statement_new(program, value->kind == NODE_CALL ? NODE_INIT : NODE_SET, value->span,
                         node_clone(program, place), value);
}

Node *branch_of(Program *program, Node *condition, Node *then, Node *otherwise)
{
    Span span = condition->span;
    return node_if(program, program->types.nothing, condition,
                   statement_new(program, NODE_BLOCK, span, then, NULL),
                   statement_new(program, NODE_BLOCK, span, otherwise, NULL));
}

Node *converted(Program *program, Node *value, NumberType type)
{
    Type *wanted = program->types.numbers[type];
    if (value->type == wanted)
        return value;
    if (value->kind != NODE_NUMBER)
        return node_unary(program, NODE_CONVERT, wanted, value->span, value);
    Number number = number_convert(value->number, value->type->number, type);
    return node_integer(program, wanted, number.bits, value->span);
}

bool is_byte(const Node *value)
{
    return value->type->kind == TYPE_NUMBER && value->type->number == NUMBER_U8;
}

void rewrite_add(Rewriter *rewriter, Node *statement)
{
    LIST_PUSH(rewriter->program->arena, rewriter->before, statement);
}

Node *rewrite_declare(Rewriter *rewriter, Type *type, Span span)
{
    Variable *temporary = variable_new(rewriter->program, NULL, type, span);
    rewrite_add(rewriter, declaration_of(rewriter->program, temporary));
    return node_variable(rewriter->program, temporary, span);
}

Node *rewrite_spill(Rewriter *rewriter, Node *value)
{
    Node *temporary = rewrite_declare(rewriter, value->type, value->span);
    rewrite_add(rewriter, store_of(rewriter->program, temporary, value));
    return temporary;
}

static Node *block_of(Rewriter *rewriter, Node *last)
{
    Program *program = rewriter->program;
    rewrite_add(rewriter, last);
    return node_of(program, NODE_BLOCK, program->types.nothing, last->span, rewriter->before.items,
                   rewriter->before.count);
}

static Node *rewrite(Rewriter *rewriter, Node *node);

/* What the right operand of `&&` or `||` needs done must wait for the left one's verdict. */
static Node *rewrite_logic(Rewriter *rewriter, Node *logic)
{
    Program *program = rewriter->program;
    OPERAND(logic, 0) = rewrite(rewriter, OPERAND(logic, 0));
    Rewriter inner = *rewriter;
    inner.before = (NodeList){0};
    OPERAND(logic, 1) = rewrite(&inner, OPERAND(logic, 1));
    if (inner.before.count == 0)
        return rewriter->rule(rewriter, logic);
    Node *verdict = rewrite_declare(rewriter, logic->type, logic->span);
    Node *start = rewriter->rule(rewriter, store_of(program, verdict, OPERAND(logic, 0)));
    rewrite_add(rewriter, start);
    Node *rest =
        block_of(&inner, inner.rule(&inner, store_of(program, verdict, OPERAND(logic, 1))));
    Node *is_open = node_clone(program, verdict);
    rewrite_add(
        rewriter,
        branch_of(program, logic->op == OP_AND ? is_open : node_not(program, is_open), rest, NULL));
    return verdict;
}

/* A block ends the lives of the temporaries, but must not part a call from its UNREACHABLE. */
static void rewrite_block(const Rewriter *outer, Node *block)
{
    NodeList statements = block->operands;
    block->operands = (NodeList){0};
    FOR_EACH (Node, statement, statements) {
        Rewriter inner = *outer;
        inner.statement = statement;
        inner.before = (NodeList){0};
        Node *rewritten = rewrite(&inner, statement);
        bool is_dead_end = statement_at + 1 < statements.count &&
                           statements.items[statement_at + 1]->kind == NODE_UNREACHABLE;
        bool declares = false;
        FOR_EACH (Node, earlier, inner.before)
            declares |= earlier->kind == NODE_DECLARE;
        if (declares && !is_dead_end)
            rewritten = block_of(&inner, rewritten);
        else
            FOR_EACH (Node, earlier, inner.before)
                node_add(outer->program, block, earlier);
        node_add(outer->program, block, rewritten);
    }
}

static Node *rewrite(Rewriter *rewriter, Node *node)
{
    if (node->kind == NODE_BLOCK) {
        rewrite_block(rewriter, node);
        return node;
    }
    if (node->kind == NODE_OPERATOR && (node->op == OP_AND || node->op == OP_OR))
        return rewrite_logic(rewriter, node);
    FOR_EACH (Node, operand, node->operands)
        OPERAND(node, operand_at) = rewrite(rewriter, operand);
    return rewriter->rule(rewriter, node);
}

/* Earlier passes may put one node in two places, so the rules get a copy. */
void rewrite_function(Program *program, Function *function, Rule *rule)
{
    function->body = node_clone(program, function->body);
    rewrite_block(&(Rewriter){.program = program, .function = function, .rule = rule},
                  function->body);
}
