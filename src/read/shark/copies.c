/* Copies of a whole array that are quicker under cc65 than its loop, which takes 40 cycles a byte.
   They store the same bytes as the loop would, in the same order. */
#include "read/shark/reader.h"

enum { LONGEST_SPELT_OUT = 16 };

static Place element_at(Entity *array, unsigned index, Span span)
{
    return (Place){
        .variable = array, .span = span, .indexes = {shark_constant(span, SHARK_BYTE, index)}};
}

static Ast *spell_out(SharkReader *reader, const ArrayCopy *copy)
{
    unsigned length = copy->source->lengths[0];
    Ast *block = ast_new(reader->unit, AST_BLOCK, copy->span);
    for (unsigned i = 0; i < length; i++) {
        unsigned index = copy->is_down ? length - 1 - i : i;
        Place from = element_at(copy->source, index, copy->span);
        Place to = element_at(copy->target, index, copy->span);
        compose_add(reader->unit, block,
                    shark_store(reader, &to, shark_load(reader, &from), copy->span));
    }
    return block;
}

static bool overlap(AddressRange a, AddressRange b)
{
    return a.start < b.end && b.start < a.end;
}

static AddressRange range_of(const Entity *array, unsigned length)
{
    return (AddressRange){array->address.bits, array->address.bits + length};
}

/* The zero page has the library's own pointers. The colours, between the chips, are memory. */
static bool is_plain_memory(const Entity *array, unsigned length)
{
    static const AddressRange others[] = {
        {0x0000, 0x0100}, {0xD000, 0xD800}, {0xDC00, 0xE000}, {0x10000, 0x20000}};
    for (size_t i = 0; shark_has_address(array) && i < COUNT_OF(others); i++)
        if (overlap(range_of(array, length), others[i]))
            return false;
    return true;
}

/* The runtime's piece that makes the loop's stores in the loop's order, or NULL. cc65's memcpy
   goes up, and so does its memmove unless the target is the higher. */
static const char *piece_for(const ArrayCopy *copy, unsigned length)
{
    bool pokes = shark_has_address(copy->target), peeks = shark_has_address(copy->source);
    AddressRange to = range_of(copy->target, length), from = range_of(copy->source, length);
    if (!is_plain_memory(copy->target, length) || !is_plain_memory(copy->source, length))
        return NULL;
    if (!pokes && !peeks)
        return "tg_copy_bytes";
    if (pokes && peeks && to.start != from.start && copy->is_down == (to.start > from.start))
        return "tg_move_bytes";
    if (copy->is_down)
        return NULL;
    if (pokes && peeks)
        return overlap(to, from) ? NULL : "tg_repeat_bytes";
    return pokes ? "tg_poke_bytes" : "tg_peek_bytes";
}

static Ast *start_of(SharkReader *reader, Entity *array, Span span)
{
    if (shark_has_address(array))
        return shark_value_node(reader, array->address);
    Place first = element_at(array, 0, span);
    return compose(reader->unit, AST_ADDRESS, span, shark_load(reader, &first).ast, NULL);
}

Ast *shark_quick_copy(SharkReader *reader, const ArrayCopy *copy)
{
    const Settings *settings = &reader->unit->settings;
    unsigned length = copy->source->lengths[0];
    if (!settings->for_cc65 || settings->screen || copy->source == copy->target)
        return NULL;
    if (length <= LONGEST_SPELT_OUT)
        return spell_out(reader, copy);
    const char *piece = piece_for(copy, length);
    if (!piece)
        return NULL;
    Span span = copy->span;
    return compose_call(reader->unit, span, piece, start_of(reader, copy->target, span),
                        start_of(reader, copy->source, span),
                        shark_number(reader, span, SHARK_WORD, length), NULL);
}
