/* Releasing a value. A type that can contain itself goes through a work list, so that no depth of
   structure can overflow the stack. */
#include "emit/emitter.h"

typedef struct {
    Emitter *emitter;
    Code *code;
    Type *type;
    HelperKind kind;
} Dropper;

static void drop_part(const Dropper *dropper, const char *indent, Type *part, const char *address)
{
    Emitter *emitter = dropper->emitter;
    if (part->cycle && part->cycle == dropper->type->cycle)
        code_line(dropper->code, "%s%s(walk, level, %s);", indent,
                  helper_for(emitter, part, HELPER_DROP_PARTS), address);
    else if (part->owns)
        code_line(dropper->code, "%s%s(%s%s);", indent, helper_for(emitter, part, HELPER_DROP),
                  helper_context(emitter, dropper->kind), address);
}

static void drop_block(const Dropper *dropper, Type *element, const char *block, const char *counts)
{
    code_line(dropper->code, "if (%s)", block);
    code_line(dropper->code, "    %s(walk, level, %s, NULL, %s);",
              helper_for(dropper->emitter, element, HELPER_DROP_BLOCK), block, counts);
}

static void free_items(const Dropper *dropper, const char *items, const char *count)
{
    Emitter *emitter = dropper->emitter;
    const char *size = text_of(emitter, ", (size_t)%s * sizeof *%s", count, items);
    code_line(dropper->code, "%s(%s%s%s);", need(emitter, "tg_free"),
              helper_context(emitter, dropper->kind), items, size);
}

static void declare_counter(const Dropper *dropper)
{
    Emitter *emitter = dropper->emitter;
    code_line(dropper->code, "%s i;", type_in_c(emitter, emitter->program->types.integer));
}

static void drop_elements(const Dropper *dropper, const char *count)
{
    code_line(dropper->code, "for (i = 0; i < %s; i++)", count);
    drop_part(dropper, "    ", dropper->type->element, "&value->items[i]");
}

static void drop_array(const Dropper *dropper)
{
    Type *element = dropper->type->element;
    if (element->owns && !dropper->type->cycle)
        declare_counter(dropper);
    if (dropper->type->is_trimmed) {
        code_open(dropper->code, "if (value->cap < 0)");
        write_rewind(dropper->emitter, dropper->code, dropper->type, "value");
        code_close(dropper->code);
    }
    if (dropper->type->cycle) {
        drop_block(dropper, element, "value->items", "value->len, value->cap");
    } else {
        if (element->owns)
            drop_elements(dropper, "value->len");
        free_items(dropper, "value->items", "value->cap");
    }
    code_line(dropper->code, "value->items = %s;", need(dropper->emitter, "NULL"));
    code_line(dropper->code, "value->len = value->cap = 0;");
}

static void drop_cases(const Dropper *dropper)
{
    Emitter *emitter = dropper->emitter;
    Code *code = dropper->code;
    code_line(code, "switch (value->tag) {");
    FOR_EACH (Case, option, dropper->type->cases) {
        if (!option->boxed && !option->payload->owns)
            continue;
        code_line(code, "case %s:", c_name(emitter, option));
        code->indent++;
        if (option->boxed)
            drop_block(dropper, option->payload,
                       text_of(emitter, "value->as.%s", notes_on(emitter, option)->member), "1, 1");
        else
            drop_part(dropper, "", option->payload,
                      text_of(emitter, "&value->as.%s", notes_on(emitter, option)->member));
        code_line(code, "break;");
        code->indent--;
    }
    code_line(code, "default:");
    code_line(code, "    break;");
    code_line(code, "}");
    code_line(code, "%s(value, 0, sizeof *value);", clearer_for(emitter, dropper->type));
}

/* What leads on into a structure of resources goes last, since the work list may put it off. */
static void drop_fields(const Dropper *dropper, bool are_late)
{
    const Type *type = dropper->type;
    for (uint32_t i = type->fields.count; i-- > 0;) {
        const Field *field = type->fields.items[i];
        bool is_late = type->holds_resource && type->cycle && field->type->cycle == type->cycle;
        if (field->type->owns && is_late == are_late)
            drop_part(dropper, "", field->type,
                      text_of(dropper->emitter, "&value->%s", c_name(dropper->emitter, field)));
    }
}

static void drop_parts(const Dropper *dropper)
{
    Emitter *emitter = dropper->emitter;
    Type *type = dropper->type;
    if (type->kind == TYPE_ARRAY) {
        drop_array(dropper);
    } else if (type->kind == TYPE_FIXED) {
        declare_counter(dropper);
        drop_elements(dropper, text_of(emitter, "%llu", (unsigned long long)type->length));
    } else if (type_is_boxed(type)) {
        drop_block(dropper, type->element, "*value", "1, 1");
        code_line(dropper->code, "*value = %s;", need(emitter, "NULL"));
    } else if (type->kind == TYPE_OPTIONAL) {
        code_line(dropper->code, "if (value->has_value)");
        drop_part(dropper, "    ", type->element, "&value->value");
        code_line(dropper->code, "value->has_value = false;");
    } else if (type->cases.count > 0) {
        drop_cases(dropper);
    }
    if (type->is_resource)
        write_resource_drop(emitter, dropper->code, type, dropper->kind);
    drop_fields(dropper, false);
    drop_fields(dropper, true);
}

/* Whether blocks of this type may be arrays, and not only boxes. */
static bool is_in_arrays(const Dropper *dropper)
{
    FOR_EACH (Type, type, dropper->emitter->program->types.all)
        if (type->kind == TYPE_ARRAY && type->element == dropper->type && type->cycle)
            return true;
    return false;
}

static void drop_heap_block(const Dropper *dropper)
{
    Emitter *emitter = dropper->emitter;
    Code *code = dropper->code;
    const char *self = type_in_c(emitter, dropper->type);
    bool is_array = is_in_arrays(dropper), is_in_order = is_array && dropper->type->holds_resource;
    code_line(code, "%s *items = (%s *)to%s;", self, self, is_in_order ? ", *next = items" : "");
    code_line(code, "if (!%s(walk, level, %s, to, from, len, cap))", need(emitter, "tg_walk_enter"),
              c_type(emitter, dropper->type)->helpers[HELPER_DROP_BLOCK]);
    code_line(code, "    return;");
    if (is_array) {
        code_line(code, "while (len-- > 0)");
        drop_part(dropper, "    ", dropper->type, is_in_order ? "next++" : "&items[len]");
    } else {
        drop_part(dropper, "", dropper->type, "items");
    }
    free_items(dropper, "items", is_array ? "cap" : "1");
}

void write_drop_helper(Emitter *emitter, Code *code, Type *type, HelperKind kind)
{
    const Dropper dropper = {emitter, code, type, kind};
    if (kind == HELPER_DROP_BLOCK) {
        drop_heap_block(&dropper);
    } else if (kind == HELPER_DROP && type->cycle) {
        code_line(code, "%s walk;", need(emitter, "tg_walk"));
        const char *piece = need(emitter, "tg_walk_start");
        code_line(code, "%s(%s&walk, %s);", piece, helper_context(emitter, kind),
                  need(emitter, "NULL"));
        code_line(code, "%s(&walk, 0, value);", helper_for(emitter, type, HELPER_DROP_PARTS));
        code_line(code, "%s(&walk);", need(emitter, "tg_walk_finish"));
    } else {
        drop_parts(&dropper);
    }
}
