/* C compilers limit how deep statements nest: C99 promises 127 blocks, of which an `if`, an
   `else if` or a loop takes two. So a block that is too deep becomes a part: it is written at the
   end of its function, with a jump there and a jump back. */
#include "emit/emitter.h"

bool nests_deeper(const Node *node, unsigned levels)
{
    bool is_level = node_is_loop(node) || node->kind == NODE_IF || node->kind == NODE_SWITCH;
    if (is_level && levels == 0)
        return true;
    if (!is_level && node->kind != NODE_BLOCK && node->kind != NODE_ARM)
        return false;
    FOR_EACH (Node, operand, node->operands)
        if (nests_deeper(operand, levels - is_level))
            return true;
    return false;
}

static const char *word_for(NodeKind jump)
{
    return jump == NODE_BREAK ? "break" : "continue";
}

void write_loop_jump(Emitter *emitter, NodeKind jump)
{
    if (emitter->nesting.loopless_part)
        write_line(emitter, "goto tg_part_%u_%s;", emitter->nesting.loopless_part, word_for(jump));
    else
        write_line(emitter, "%s;", word_for(jump));
}

static void write_way_out(Emitter *emitter, const Node *block, unsigned number, NodeKind jump)
{
    if (!node_leaves_by(block, jump))
        return;
    write_label(emitter, text_of(emitter, "tg_part_%u_%s", number, word_for(jump)), false);
    write_loop_jump(emitter, jump);
}

void set_part_aside(Emitter *emitter, const Node *block)
{
    LIST_PUSH(emitter->arena, emitter->nesting.parts, block);
    unsigned number = emitter->nesting.parts.count;
    emitter->position = 0;
    write_line(emitter, "goto tg_part_%u;", number);
    write_way_out(emitter, block, number, NODE_BREAK);
    write_way_out(emitter, block, number, NODE_CONTINUE);
    if (!statement_jumps(block))
        write_label(emitter, text_of(emitter, "tg_part_%u_end", number), true);
}

void write_parts(Emitter *emitter)
{
    Nesting *nesting = &emitter->nesting;
    for (unsigned number = 1; number <= nesting->parts.count; number++) {
        const Node *block = nesting->parts.items[number - 1];
        write_blank_line(emitter);
        write_label(emitter, text_of(emitter, "tg_part_%u", number), false);
        nesting->loopless_part = number;
        write_block(emitter, block, false);
        emitter->position = 0;
        if (!statement_jumps(block))
            write_line(emitter, "goto tg_part_%u_end;", number);
    }
    *nesting = (Nesting){0};
}
