/* Finds the address of a row in two tables of bytes, since the 6502 cannot multiply.

   before: (call _row 1024 40 row)
   after:  (| (* (convert uint (+ (index high row) 4)) 256) (convert uint (index low row)))

   The tables have an entry for every byte. They leave out the page of the first row, so that the
   screen and its colours share them: the emitter writes equal constants once. */
#include "lower/cc65/rewrite.h"

enum { PAGE = 256 };

/* The byte at `shift` bits of each row's address. */
static Node *look_up(Program *program, const Node *call, const Node *index, unsigned shift)
{
    Type *byte = program->types.numbers[NUMBER_U8];
    uint64_t start = OPERAND(call, 0)->number.bits % PAGE, columns = OPERAND(call, 1)->number.bits;
    const char *name =
        arena_format(program->arena, "rows_of_%u_%s", (unsigned)columns, shift ? "high" : "low");
    Variable *table = variable_new(program, unit_name(program->unit, name),
                                   type_fixed(&program->types, byte, PAGE), call->span);
    table->owner = call->function;
    table->is_top_level = table->is_global = true;
    table->rom = node_new(program, NODE_MAKE, table->type, call->span);
    for (uint64_t row = 0; row < PAGE; row++)
        node_add(program, table->rom,
                 node_integer(program, byte, ((start + row * columns) >> shift) % PAGE, (Span){0}));
    return node_index(program, node_variable(program, table, call->span),
                      node_clone(program, index));
}

Node *row_from_tables(Program *program, const Node *call, const Node *row)
{
    Node *high = look_up(program, call, row, 8), *low = look_up(program, call, row, 0);
    Node *page = node_integer(program, high->type, OPERAND(call, 0)->number.bits / PAGE, (Span){0});
    high = converted(program, node_operator(program, OP_ADD, high, page), NUMBER_U16);
    high = node_operator(program, OP_MUL, high, node_integer(program, high->type, PAGE, (Span){0}));
    return node_operator(program, OP_BIT_OR, high, converted(program, low, NUMBER_U16));
}
