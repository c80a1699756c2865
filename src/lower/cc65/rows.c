/* Finds where a row of a two-dimensional array starts in tables of bytes, since the 6502 cannot
   multiply. The emitter writes equal tables once.

   before: (index (index grid row) column)
   after:  (index (convert uint8[240] grid) (+ (index rows_of_20_low row) column)) */
#include "lower/cc65/rewrite.h"

enum { PAGE = 256, LARGEST_ARRAY = 0x8000 };

typedef struct {
    uint64_t start, columns, count;
} Rows;

/* The byte at `shift` bits of the row's start. */
static Node *look_up(Program *program, Rows rows, const Node *row, unsigned shift)
{
    Type *byte = program->types.numbers[NUMBER_U8];
    const char *name = arena_format(program->arena, "rows_of_%u_%s", (unsigned)rows.columns,
                                    shift ? "high" : "low");
    Variable *table = variable_new(program, unit_name(program->unit, name),
                                   type_fixed(&program->types, byte, rows.count), row->span);
    table->owner = program->main;
    table->is_top_level = table->is_global = true;
    table->rom = node_new(program, NODE_MAKE, table->type, row->span);
    for (uint64_t i = 0; i < rows.count; i++) {
        uint64_t start = rows.start + i * rows.columns;
        node_add(program, table->rom,
                 node_integer(program, byte, (start >> shift) % PAGE, (Span){0}));
    }
    return node_index(program, node_variable(program, table, row->span), node_clone(program, row));
}

static Node *word_of(Program *program, Node *high, Node *low)
{
    high = converted(program, high, NUMBER_U16);
    high = node_operator(program, OP_MUL, high, node_integer(program, high->type, PAGE, (Span){0}));
    return node_operator(program, OP_BIT_OR, high, converted(program, low, NUMBER_U16));
}

/* The rows go on past the last, so there is an entry for every byte. The tables leave out the page
   of the first, so that the screen and its colours share them. */
Node *row_address(Program *program, const Node *call, const Node *row)
{
    uint64_t start = OPERAND(call, 0)->number.bits;
    Rows rows = {start % PAGE, OPERAND(call, 1)->number.bits, PAGE};
    Node *high = look_up(program, rows, row, 8);
    Node *page = node_integer(program, high->type, start / PAGE, (Span){0});
    return word_of(program, node_operator(program, OP_ADD, high, page),
                   look_up(program, rows, row, 0));
}

static bool is_cell(const Node *element)
{
    const Node *row = OPERAND(element, 0);
    if (row->kind != NODE_INDEX || row->type->kind != TYPE_FIXED ||
        OPERAND(row, 1)->kind != NODE_VARIABLE || !is_byte(element))
        return false;
    const Node *array = OPERAND(row, 0);
    return array->kind == NODE_VARIABLE && array->variable->storage == STORAGE_VALUE &&
           !array->variable->rom && array->type->kind == TYPE_FIXED &&
           array->type->length <= PAGE && array->type->length * row->type->length <= LARGEST_ARRAY;
}

Node *flat_element(Rewriter *rewriter, Node *element)
{
    if (!is_cell(element))
        return element;
    Program *program = rewriter->program;
    Node *array = OPERAND(OPERAND(element, 0), 0), *column = OPERAND(element, 1);
    Node *row = converted(program, OPERAND(OPERAND(element, 0), 1), NUMBER_U8);
    if (row->kind != NODE_VARIABLE)
        row = rewrite_spill(rewriter, row);
    Rows rows = {0, array->type->element->length, array->type->length};
    Node *start = look_up(program, rows, row, 0);
    if (rows.count * rows.columns > PAGE)
        start = word_of(program, look_up(program, rows, row, 8), start);
    Type *flat = type_fixed(&program->types, element->type, rows.count * rows.columns);
    return node_index(
        program, node_unary(program, NODE_CONVERT, flat, array->span, array),
        node_operator(program, OP_ADD, start, converted(program, column, start->type->number)));
}
