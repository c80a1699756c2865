/* Control flow, in the shape that the source had. */
#include "emit/emitter.h"

#include <string.h>

static void write_indented(Emitter *emitter, const Node *block)
{
    emitter->code.indent++;
    if (++emitter->nesting.depth >= DEEPEST_STATEMENT && nests_deeper(block, 0))
        set_part_aside(emitter, block);
    else
        write_block(emitter, block, false);
    emitter->nesting.depth--;
    emitter->code.indent--;
}

/* A closing brace takes no #line of its own. */
static void write_end(Emitter *emitter, const char *text)
{
    emitter->position = 0;
    write_line(emitter, "%s", text);
}

static bool is_short(const Emitter *emitter, const Node *block)
{
    return block->operands.count == 1 && is_one_liner(emitter, OPERAND(block, 0));
}

/* The link of a chain that follows one at this depth, or NULL. */
static const Node *else_if(const Node *link, unsigned depth)
{
    const Node *otherwise = OPERAND(link, 2);
    bool is_if = otherwise->operands.count == 1 && OPERAND(otherwise, 0)->kind == NODE_IF;
    return is_if && depth + 1 < DEEPEST_STATEMENT ? OPERAND(otherwise, 0) : NULL;
}

static bool needs_no_braces(const Emitter *emitter, const Node *link, unsigned depth)
{
    const Node *next = else_if(link, depth), *otherwise = OPERAND(link, 2);
    if (!is_short(emitter, OPERAND(link, 1)))
        return false;
    return next ? needs_no_braces(emitter, next, depth + 1)
                : otherwise->operands.count == 0 || is_short(emitter, otherwise);
}

static void write_if(Emitter *emitter, const Node *branch)
{
    unsigned depth = emitter->nesting.depth;
    bool is_bare = needs_no_braces(emitter, branch, depth);
    const char *open = is_bare ? "" : " {", *close = is_bare ? "" : "} ";
    const Node *link, *next = branch;
    do {
        link = next;
        emitter->nesting.depth += link != branch;
        emitter->position = OPERAND(link, 0)->span.start;
        write_line(emitter, "%s%sif (%s)%s", link == branch ? "" : close,
                   link == branch ? "" : "else ", value_text(emitter, OPERAND(link, 0)), open);
        write_indented(emitter, OPERAND(link, 1));
        next = else_if(link, emitter->nesting.depth);
    } while (next);
    if (OPERAND(link, 2)->operands.count > 0) {
        write_end(emitter, is_bare ? "else" : "} else {");
        write_indented(emitter, OPERAND(link, 2));
    }
    if (!is_bare)
        write_end(emitter, "}");
    emitter->nesting.depth = depth;
}

static void write_loop(Emitter *emitter, const char *head, const Node *body)
{
    bool is_bare = is_short(emitter, body);
    unsigned part = emitter->nesting.loopless_part;
    write_line(emitter, "%s%s", head, is_bare ? "" : " {");
    emitter->nesting.loopless_part = 0;
    write_indented(emitter, body);
    emitter->nesting.loopless_part = part;
    if (!is_bare)
        write_end(emitter, "}");
}

static bool declares(const Node *node)
{
    FOR_EACH (Node, operand, node->operands)
        if (operand->kind == NODE_DECLARE || (operand->kind == NODE_BLOCK && declares(operand)))
            return true;
    return false;
}

/* sdcc turns a loop with a constant limit into a countdown if it sees no use of the counter. It
   overlooks initialisers, and that the loop may start past its limit. */
static bool may_be_reversed(const Node *loop)
{
    const Node *first = OPERAND(loop, 0), *limit = OPERAND(loop, 1);
    if (limit->kind != NODE_NUMBER || (loop->flags & NODE_INCLUSIVE))
        return false;
    return first->kind != NODE_NUMBER || first->number.bits >= limit->number.bits ||
           node_holds(LOOP_BODY(loop), NODE_DECLARE);
}

/* A range that includes its limit may end at the largest value, where the counter would wrap. */
static const char *for_head(Emitter *emitter, const Node *loop)
{
    const char *counter = c_name(emitter, loop->variable),
               *first = value_text(emitter, OPERAND(loop, 0));
    Buffer out = {0};
    write_operand(emitter, &out, OPERAND(loop, 1), operator_of(OP_ADD)->c_precedence);
    const char *limit = buffer_finish(&out, emitter->arena);
    if (may_be_reversed(loop))
        need(emitter, "tg_forward_loops");
    if (loop->operands.count == 3)
        return text_of(emitter, "for (%s; %s %s %s; %s)",
                       strcmp(counter, first) == 0 ? ""
                                                   : text_of(emitter, "%s = %s", counter, first),
                       counter, loop->flags & NODE_INCLUSIVE ? "<=" : "<", limit,
                       text_of(emitter, emitter->settings->for_cc65 ? "++%s" : "%s++", counter));
    const char *more = c_name(emitter, OPERAND(loop, 3)->variable);
    const char *add =
        need(emitter, text_of(emitter, "tg_add_%s", number_suffix(loop->variable->type->number)));
    return text_of(emitter, "for (%s = %s, %s = %s <= %s; %s; %s = %s != %s, %s = %s(%s, 1))",
                   counter, first, more, counter, limit, more, more, counter, limit, counter, add,
                   counter);
}

static void write_for(Emitter *emitter, const Node *loop)
{
    const char *head = for_head(emitter, loop);
    if (loop->flags & NODE_UNROLLS)
        head = text_of(emitter, "%s %s", need(emitter, "TG_UNROLL"), head);
    write_loop(emitter, head, LOOP_BODY(loop));
}

static void write_arm(Emitter *emitter, const Node *arm)
{
    const Node *body = OPERAND(arm, 0);
    const char *open = declares(body) ? " {" : "";
    if (arm->operands.count == 1)
        write_end(emitter, text_of(emitter, "default:%s", open));
    for (uint32_t i = 1; i < arm->operands.count; i++) {
        const Node *label = OPERAND(arm, i);
        const char *value = label->kind == NODE_IS
                                ? case_constant(emitter, OPERAND(label, 0)->type, label->index)
                                : value_text(emitter, label);
        write_end(emitter,
                  text_of(emitter, "case %s:%s", value, i + 1 == arm->operands.count ? open : ""));
    }
    write_indented(emitter, body);
    /* Not every compiler knows that a panic does not return. */
    if (!statement_jumps(body))
        write_end(emitter, "    break;");
    if (*open)
        write_end(emitter, "}");
}

static void write_switch(Emitter *emitter, const Node *choice)
{
    const Type *subject = OPERAND(choice, 0)->type;
    if (type_is_integer(subject) && number_bits(subject->number) == 64)
        need(emitter, "tg_wide_switches");
    write_line(emitter, "switch (%s) {", tag_text(emitter, OPERAND(choice, 0)));
    for (uint32_t i = 1; i < choice->operands.count; i++)
        write_arm(emitter, OPERAND(choice, i));
    write_end(emitter, "}");
}

void write_statement(Emitter *emitter, const Node *statement)
{
    emitter->position = statement->span.start;
    switch (statement->kind) {
    case NODE_IF:
        write_if(emitter, statement);
        break;
    case NODE_SWITCH:
        write_switch(emitter, statement);
        break;
    case NODE_LOOP:
        write_loop(emitter,
                   statement->operands.count == 1
                       ? "for (;;)"
                       : text_of(emitter, "while (%s)", value_text(emitter, OPERAND(statement, 1))),
                   OPERAND(statement, 0));
        break;
    case NODE_FOR:
        write_for(emitter, statement);
        break;
    case NODE_ATTEMPT:
        emitter->edge = OPERAND(statement, 1);
        write_action(emitter, OPERAND(statement, 0));
        emitter->edge = NULL;
        break;
    default:
        write_action(emitter, statement);
    }
}
