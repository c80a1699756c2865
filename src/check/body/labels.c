/* `break` and `continue`. One that names a loop further out is a jump to a label, which stands
   after that loop or at the end of its body. */
#include "check/body/body.h"

void loop_enter(Context *context, OpenLoop *loop, const Name *name)
{
    *loop = (OpenLoop){.outer = context->loop, .name = name};
    context->loop = loop;
}

/* Flattening finds out whether any jump to the label can run. */
static Node *jump_to(Context *context, Label **label, const char *word, const Ast *jump)
{
    Program *program = context->program;
    if (!*label) {
        *label = ARENA_NEW(program->arena, Label);
        (*label)->name =
            unit_name(context->unit, arena_format(program->arena, "%s_%s", jump->name->text, word));
    }
    Node *node = node_jump(program, NODE_GOTO, jump->span);
    node->label = *label;
    return node;
}

Node *check_loop_jump(Context *context, const Ast *jump)
{
    bool is_break = jump->kind == AST_BREAK;
    OpenLoop *loop = context->loop;
    while (loop && jump->name && loop->name != jump->name)
        loop = loop->outer;
    if (loop && loop != context->loop)
        return is_break ? jump_to(context, &loop->end, "done", jump)
                        : jump_to(context, &loop->next, "next", jump);
    if (loop)
        loop->is_left |= is_break;
    return node_jump(context->program, is_break ? NODE_BREAK : NODE_CONTINUE, jump->span);
}

static Node *followed_by(Program *program, Node *node, Label *label)
{
    if (!label)
        return node;
    Node *mark = statement_new(program, NODE_LABEL, node->span, NULL, NULL);
    mark->label = label;
    return statement_new(program, NODE_BLOCK, node->span, node, mark);
}

void loop_end_turn(Context *context, OpenLoop *loop, Node *node)
{
    Node **body = &LIST_LAST(node->operands);
    *body = followed_by(context->program, *body, loop->next);
    loop->next = NULL;
}

Node *loop_leave(Context *context, OpenLoop *loop, Node *node)
{
    context->loop = loop->outer;
    loop_end_turn(context, loop, node);
    return followed_by(context->program, node, loop->end);
}
