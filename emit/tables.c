/* Arrays of constants, which C holds as static data. */
#include "emit/emitter.h"

enum { WIDEST_ROW = 96 };

static const Node *operand_for_field(const Node *made, uint32_t field)
{
    FOR_EACH (Node, part, made->operands)
        if ((made->order ? made->order[part_at] : part_at) == field)
            return part;
    return NULL;
}

static void write_initialiser(Emitter *emitter, Buffer *out, const Node *value)
{
    if (value->kind == NODE_TEXT) {
        buffer_put(out, text_initialiser(emitter, value));
    } else if (value->kind != NODE_MAKE) {
        write_expression(emitter, out, value, PRECEDENCE_ANY);
    } else {
        const char *separator = "{";
        FOR_EACH (Field, field, value->type->fields) {
            if (field->type->is_empty)
                continue;
            buffer_put(out, separator);
            write_initialiser(emitter, out, operand_for_field(value, field_at));
            separator = ", ";
        }
        buffer_put(out, "}");
    }
}

/* Tables that hold the same are one. */
static const char *table_name(Emitter *emitter, const Node *table)
{
    const char *element = element_in_c(emitter, OPERAND(table, 0)->type);
    Buffer rows = {0}, item = {0};
    buffer_put(&rows, element);
    size_t start = rows.length;
    for (size_t i = 1, row = 0; i < table->operands.count; i++) {
        item.length = 0;
        write_initialiser(emitter, &item, OPERAND(table, i));
        bool starts_row = i == 1 || rows.length - row + item.length > WIDEST_ROW;
        row = starts_row ? rows.length : row;
        buffer_format(&rows, "%s%s%s", i > 1 ? "," : "", starts_row ? "\n    " : " ", item.bytes);
    }
    const char *name = table_find(&emitter->tables, rows.bytes, rows.length);
    if (!name) {
        name = name_at_file_scope(emitter, "tg", "table");
        table_add(&emitter->tables, emitter->arena, rows.bytes, rows.length, (void *)name);
        buffer_format(&emitter->constants, "static const %s %s[] = {%s\n};\n", element, name,
                      rows.bytes + start);
    }
    buffer_release(&rows);
    buffer_release(&item);
    return name;
}

void write_table(Emitter *emitter, const Node *table)
{
    const Node *place = OPERAND(table, 0);
    const char *name = table_name(emitter, table);
    if (table->flags & NODE_BORROWED)
        write_line(emitter, "%s(%s, %s, 0, %u);", helper_for(emitter, place->type, HELPER_VIEW),
                   address_text(emitter, place), name, table->operands.count - 1);
    else
        write_line(emitter, "%s(%s, %s, sizeof %s);", need(emitter, "memcpy"),
                   items_text(emitter, place), name, name);
}
