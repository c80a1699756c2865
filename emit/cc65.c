/* The spellings that cc65 makes quick code of, where C has several. The passes in src/lower/cc65
   do the rest. */
#include "emit/emitter.h"

#include <string.h>

/* Beyond this, a table of pointers takes more room than it is worth. */
enum { MOST_ROWS = 128 };

static bool is_named_place(const Node *place)
{
    while (place->kind == NODE_FIELD)
        place = OPERAND(place, 0);
    return place->kind == NODE_VARIABLE && !is_pointer_in_c(place->variable->storage);
}

bool write_step(Emitter *emitter, const Node *place, const Node *value)
{
    if (!emitter->settings->for_cc65 || value->kind != NODE_OPERATOR ||
        (value->op != OP_ADD && value->op != OP_SUB) || !type_is_integer(value->type) ||
        (number_is_signed(value->type->number) && !(value->flags & NODE_EXACT)) ||
        OPERAND(value, 1)->kind != NODE_NUMBER || !is_named_place(place) ||
        !node_same(place, OPERAND(value, 0)))
        return false;
    const char *sign = operator_of(value->op)->spelling, *name = value_text(emitter, place);
    if (OPERAND(value, 1)->number.bits == 1)
        write_line(emitter, "%s%s%s;", sign, sign, name);
    else
        write_line(emitter, "%s %s= %s;", name, sign, value_text(emitter, OPERAND(value, 1)));
    return true;
}

/* cc65 would make a number of the operand, and call a routine on that. */
bool negates_logic(const Emitter *emitter, const Node *node)
{
    const Node *operand = OPERAND(node, 0);
    return emitter->settings->for_cc65 && node->op == OP_NOT && operand->kind == NODE_OPERATOR &&
           (operand->op == OP_AND || operand->op == OP_OR);
}

const Node *with_negated_operands(Emitter *emitter, const Node *logic)
{
    Program *program = emitter->program;
    return node_operator(program, logic->op == OP_AND ? OP_OR : OP_AND,
                         node_not(program, OPERAND(logic, 0)),
                         node_not(program, OPERAND(logic, 1)));
}

/* Whether cc65 would call a routine to multiply the index by the size of an element. */
static bool needs_product(Emitter *emitter, const Node *element)
{
    uint64_t size = size_on_6502(emitter, element->type);
    return OPERAND(element, 1)->kind != NODE_NUMBER && (size & (size - 1)) != 0;
}

static void define_pointers(Emitter *emitter, const Node *array, const char *name)
{
    Buffer *out = &emitter->globals;
    const char *items = items_text(emitter, array);
    buffer_format(out, "static %s *const %s[] = {", element_in_c(emitter, array->type), name);
    for (unsigned i = 0; i < array->type->length; i++)
        buffer_format(out, "%s%s&%s[%u]", i > 0 ? "," : "", i % 3 ? " " : "\n    ", items, i);
    buffer_put(out, "\n};\n");
}

const char *element_pointers(Emitter *emitter, const Node *element)
{
    const Node *array = OPERAND(element, 0);
    if (!emitter->settings->for_cc65 || emitter->settings->library ||
        array->kind != NODE_VARIABLE || !array->variable->is_global || array->variable->rom ||
        array->variable->storage != STORAGE_VALUE || array->type->kind != TYPE_FIXED ||
        array->type->length > MOST_ROWS || is_c_array(emitter, element->type) ||
        !needs_product(emitter, element))
        return NULL;
    const char *key = c_name(emitter, array->variable);
    const char *name = table_find(&emitter->tables, key, strlen(key));
    if (!name) {
        name = name_at_file_scope(emitter, key, "at");
        table_add(&emitter->tables, emitter->arena, key, strlen(key), (void *)name);
        define_pointers(emitter, array, name);
    }
    return name;
}
