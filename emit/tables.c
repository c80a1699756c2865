/* Constants that C holds as static data: the script's own, and the tables that fill arrays. */
#include "emit/emitter.h"

#include <string.h>

enum { WIDEST_ROW = 96 };

typedef struct {
    Emitter *emitter;
    Buffer out;
    bool names_cases; /* it has a designator, which C++ takes only as an extension */
} Initialiser;

static void write_value(Initialiser *init, Type *type, const Node *value);

static const char *table_name(Emitter *emitter, Type *element, Node *const *items, uint32_t count);

/* Gives the start of a definition. */
static const char *static_const(const Initialiser *init)
{
    return init->names_cases
               ? text_of(init->emitter, "%s static const", need(init->emitter, "TG_EXTENSION"))
               : "static const";
}

/* One line holds a short list, and rows a long one. */
static void write_list(Initialiser *init, Type *element, Node *const *items, uint32_t count,
                       bool has_rows)
{
    Buffer list = init->out;
    init->out = (Buffer){0};
    buffer_put_char(&list, '{');
    const char *last_row = strrchr(list.bytes, '\n');
    size_t row = last_row ? (size_t)(last_row - list.bytes) : 0;
    for (uint32_t i = 0; i < count; i++) {
        init->out.length = 0;
        write_value(init, element, items[i]);
        bool starts_row = i == 0 ? has_rows : list.length - row + init->out.length > WIDEST_ROW;
        row = starts_row ? list.length : row;
        buffer_format(&list, "%s%s%s", i > 0 ? "," : "",
                      starts_row ? "\n    "
                      : i > 0    ? " "
                                 : "",
                      init->out.bytes);
    }
    buffer_put(&list, has_rows ? "\n}" : "}");
    buffer_release(&init->out);
    init->out = list;
}

static void write_fixed(Initialiser *init, Type *type, const Node *value)
{
    bool is_wrapped = !is_c_array(init->emitter, type), is_outermost = init->out.length == 0;
    buffer_put(&init->out, is_wrapped ? "{" : "");
    if (value)
        write_list(init, type->element, value->operands.items, value->operands.count,
                   is_outermost && value->operands.count > 4);
    else
        write_list(init, type->element, (Node *[]){NULL}, 1, false);
    buffer_put(&init->out, is_wrapped ? "}" : "");
}

static void write_array(Initialiser *init, Type *type, const Node *value)
{
    Emitter *emitter = init->emitter;
    uint32_t count = value->operands.count;
    const char *element = element_in_c(emitter, type);
    buffer_format(&init->out, "{(%s *)%s, %u, %u}", element,
                  table_name(emitter, type->element, value->operands.items, count), count, count);
}

static void write_record(Initialiser *init, Type *type, const Node *value)
{
    const char *separator = "{";
    FOR_EACH (Field, field, type->fields) {
        if (field->type->is_empty)
            continue;
        buffer_put(&init->out, separator);
        write_value(init, field->type, value ? node_made_field(value, field_at) : NULL);
        separator = ", ";
    }
    buffer_put_char(&init->out, '}');
}

static void write_case(Initialiser *init, Type *type, const Node *value)
{
    Emitter *emitter = init->emitter;
    uint32_t index = value ? value->index : type->zero_case, first = 0;
    const Case *option = type->cases.items[index];
    while (type->cases.items[first]->payload->is_empty)
        first++;
    buffer_format(&init->out, "{%s, {", case_constant(emitter, type, index));
    if (option->payload->is_empty) {
        write_value(init, type->cases.items[first]->payload, NULL);
    } else {
        init->names_cases |= index != first;
        if (index != first)
            buffer_format(&init->out, ".%s = ", notes_on(emitter, option)->member);
        write_value(init, option->payload, value ? OPERAND(value, 0) : NULL);
    }
    buffer_put(&init->out, "}}");
}

static void write_optional(Initialiser *init, Type *type, const Node *value)
{
    bool has_value = value && value->index == CASE_SOME;
    buffer_format(&init->out, "{%s, ", need(init->emitter, has_value ? "true" : "false"));
    write_value(init, type->element, has_value ? OPERAND(value, 0) : NULL);
    buffer_put_char(&init->out, '}');
}

/* A NULL value is zero. */
static void write_value(Initialiser *init, Type *type, const Node *value)
{
    Emitter *emitter = init->emitter;
    if (value &&
        (value->kind == NODE_ZERO || (value->kind == NODE_ARRAY && !value->operands.count)))
        value = NULL;
    if (!value && zero_in_c(emitter, type))
        buffer_put(&init->out, zero_in_c(emitter, type));
    else if (type_is_scalar(type))
        write_expression(emitter, &init->out, value, PRECEDENCE_ANY);
    else if (type->kind == TYPE_STRING)
        buffer_put(&init->out, text_initialiser(emitter, value));
    else if (value && type->kind == TYPE_ARRAY)
        write_array(init, type, value);
    else if (type->kind == TYPE_FIXED)
        write_fixed(init, type, value);
    else if (type->kind == TYPE_OPTIONAL)
        write_optional(init, type, value);
    else if (type->cases.count > 0)
        write_case(init, type, value);
    else
        write_record(init, type, value);
}

/* Tables that hold the same are one. */
static const char *table_name(Emitter *emitter, Type *element, Node *const *items, uint32_t count)
{
    Initialiser init = {.emitter = emitter};
    const char *spelling = type_in_c(emitter, element);
    write_list(&init, element, items, count, true);
    const char *key = text_of(emitter, "%s%s", spelling, init.out.bytes);
    const char *name = table_find(&emitter->tables, key, strlen(key));
    if (!name) {
        name = name_by_content(emitter, "tg", "table", key);
        table_add(&emitter->tables, emitter->arena, key, strlen(key), (void *)name);
        buffer_format(&emitter->constants, "%s %s %s[] = %s;\n", static_const(&init), spelling,
                      name, init.out.bytes);
    }
    buffer_release(&init.out);
    return name;
}

void write_table(Emitter *emitter, const Node *table)
{
    const Node *place = OPERAND(table, 0);
    uint32_t count = table->operands.count - 1;
    const char *name = table_name(emitter, place->type->element, &OPERAND(table, 1), count);
    if (table->flags & NODE_BORROWED) {
        const char *helper = helper_for(emitter, place->type, HELPER_VIEW);
        write_line(emitter, "%s(%s, %s, 0, %u);", helper, address_text(emitter, place), name,
                   count);
    } else {
        const char *piece = need(emitter, "memcpy");
        write_line(emitter, "%s(%s, %s, sizeof %s);", piece, items_text(emitter, place), name,
                   name);
    }
}

/* Whether C reads the place where it stands, and forms no pointer to it. */
static bool is_read_in_place(Emitter *emitter, const Node *user, const Node *place)
{
    if (user->kind == NODE_IS || user->kind == NODE_SET)
        return !is_c_array(emitter, place->type);
    return type_is_scalar(place->type) && user->kind != NODE_BIND;
}

static void find_pointers(Emitter *emitter, const Node *node)
{
    FOR_EACH (Node, operand, node->operands) {
        const Node *base = node_base(operand);
        bool is_whole_place = operand_at > 0 || !node_is_part(node);
        if (is_whole_place && base->kind == NODE_VARIABLE && base->variable->rom &&
            !is_read_in_place(emitter, node, operand))
            notes_on(emitter, base->variable)->is_pointed_at = true;
        find_pointers(emitter, operand);
    }
}

/* On the AVR, an ordinary pointer cannot reach the flash. */
static bool is_in_flash(Emitter *emitter, const Variable *constant)
{
    if (target_judge(emitter->settings->target, "defined(__AVR__)") == TRUTH_FALSE)
        return false;
    FOR_EACH (Function, function, emitter->program->functions)
        if (function->body && !emitter->knows_pointers_to_rom)
            find_pointers(emitter, function->body);
    emitter->knows_pointers_to_rom = true;
    return !notes_on(emitter, constant)->is_pointed_at;
}

bool is_struct_in_flash(Emitter *emitter, const Node *place)
{
    if (type_is_scalar(place->type))
        return false;
    for (; node_is_part(place); place = OPERAND(place, 0))
        if (OPERAND(place, 0)->type->kind == TYPE_ARRAY)
            return false;
    return place->kind == NODE_VARIABLE && place->variable->rom &&
           is_in_flash(emitter, place->variable);
}

const char *constant_in_c(Emitter *emitter, const Variable *constant)
{
    if (c_name(emitter, constant))
        return c_name(emitter, constant);
    Initialiser init = {.emitter = emitter};
    const char *spelling = type_in_c(emitter, constant->type);
    write_value(&init, constant->type, constant->rom);
    if (is_in_flash(emitter, constant))
        spelling = text_of(emitter, "%s %s", need(emitter, "TG_FLASH"), spelling);
    const char *head = text_of(emitter, "%s %s", static_const(&init), spelling);
    /* Each version of a function has its own variables, but they need only one constant. */
    const char *key = text_of(emitter, "%s %s %s", head, constant->name->text, init.out.bytes);
    const char *name = table_find(&emitter->tables, key, strlen(key));
    if (!name) {
        const Function *owner = constant->owner ? constant->owner : emitter->function;
        const char *prefix = module_prefix(emitter, owner), *wanted = constant->name->text;
        name = owner->kind == FUNCTION_TOP_LEVEL ? name_at_file_scope(emitter, prefix, wanted)
                                                 : name_by_content(emitter, prefix, wanted, key);
        table_add(&emitter->tables, emitter->arena, key, strlen(key), (void *)name);
        buffer_format(&emitter->constants, "%s %s = %s;\n", head, name, init.out.bytes);
    }
    buffer_release(&init.out);
    return notes_on(emitter, constant)->name = name;
}
