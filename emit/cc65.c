/* The spellings that cc65 makes quick code of, where C has several. The passes in src/lower/cc65
   do the rest. */
#include "emit/emitter.h"

#include <string.h>

/* Beyond this, a table of pointers takes more room than it is worth. */
enum { MOST_ROWS = 128 };
/* cc65 has short ways to multiply by small numbers, and to add them to a byte. */
enum { LARGEST_QUICK_FACTOR = 10, LARGEST_QUICK_TERM = 8 };

static bool is_named_place(const Node *place)
{
    while (place->kind == NODE_FIELD)
        place = OPERAND(place, 0);
    return place->kind == NODE_VARIABLE && !is_pointer_in_c(place->variable->storage);
}

/* Whether it adds a constant to a place, or takes one from it, as C's `+=` and `-=` would. */
static bool is_step(const Node *store)
{
    if (store->kind != NODE_SET)
        return false;
    const Node *place = OPERAND(store, 0), *value = OPERAND(store, 1);
    return value->kind == NODE_OPERATOR && (value->op == OP_ADD || value->op == OP_SUB) &&
           type_is_integer(value->type) &&
           (!number_is_signed(value->type->number) || (value->flags & NODE_EXACT)) &&
           OPERAND(value, 1)->kind == NODE_NUMBER && is_named_place(place) &&
           node_same(place, OPERAND(value, 0));
}

bool write_step(Emitter *emitter, const Node *store)
{
    if (!emitter->settings->for_cc65 || !is_step(store))
        return false;
    const Node *place = OPERAND(store, 0), *value = OPERAND(store, 1);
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

/* Whether cc65 would call its general routine to multiply the index by the size of an element. */
static bool needs_product(Emitter *emitter, const Node *element)
{
    uint64_t size = size_on_6502(emitter, element->type);
    return OPERAND(element, 1)->kind != NODE_NUMBER && size > LARGEST_QUICK_FACTOR &&
           (size & (size - 1)) != 0;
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

/* The name of a table with a pointer to each element of the array; or NULL. */
static const char *element_pointers(Emitter *emitter, const Node *element)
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

bool write_quick_element(Emitter *emitter, Buffer *out, const Node *element)
{
    const Node *array = OPERAND(element, 0), *index = OPERAND(element, 1);
    const char *pointers = element_pointers(emitter, element);
    if (pointers) {
        buffer_format(out, "(*%s[%s])", pointers, value_text(emitter, index));
    } else if (array->kind == NODE_CONVERT) {
        const char *spelling = type_in_c(emitter, element->type);
        const char *address = address_text(emitter, OPERAND(array, 0));
        buffer_format(out, "((%s *)%s)[%s]", spelling, address, value_text(emitter, index));
    }
    return pointers || array->kind == NODE_CONVERT;
}

static bool adds_constant(const Node *node)
{
    FOR_EACH (Node, operand, node->operands)
        if (!is_step(node) && adds_constant(operand))
            return true;
    if (node->kind != NODE_OPERATOR || (node->op != OP_ADD && node->op != OP_SUB) ||
        OPERAND(node, 1)->kind != NODE_NUMBER || !type_is_integer(node->type))
        return false;
    unsigned bits = number_bits(node->type->number);
    return bits == 16 || (bits == 8 && OPERAND(node, 1)->number.bits > LARGEST_QUICK_TERM);
}

/* Whether it may load anything but a variable, or a byte of a fixed array. */
static bool reaches_words(const Node *node)
{
    FOR_EACH (Node, operand, node->operands)
        if (reaches_words(operand))
            return true;
    if (node->kind == NODE_INDEX && OPERAND(node, 0)->type->kind == TYPE_FIXED)
        return node->type->kind != TYPE_FIXED && node->type->number != NUMBER_U8;
    return node->kind != NODE_VARIABLE && (node_is_place(node) || node->kind == NODE_LENGTH);
}

/* cc65 calls a routine to add a constant, unless it may take twice the room. With that room, its
   code to load a word through a pointer is slower, and in 2.19 sometimes wrong. */
void write_room_pragma(Emitter *emitter, bool is_before)
{
    const Function *function = emitter->function;
    if (!emitter->settings->for_cc65 || !(function->is_repeated || function->has_loop) ||
        !function_is_users(function) || reaches_words(function->body) ||
        !adds_constant(function->body))
        return;
    bool is_certain = target_judge(emitter->settings->target, "defined(__CC65__)") == TRUTH_TRUE;
    buffer_format(&emitter->code.text, "%s#pragma codesize(%s)\n%s",
                  is_certain ? "" : "#ifdef __CC65__\n", is_before ? "push, 200" : "pop",
                  is_certain ? "" : "#endif\n");
}
