/* The functions that copy a value between the script's type and the host's. An imported copy owns
   all that it holds. The blocks of one that is lent belong to the state. */
#include "emit/entries.h"

typedef struct {
    Emitter *emitter;
    Direction direction;
    Code code;
} Converter;

static const char *converter_for(Emitter *emitter, Type *type, Direction direction);

/* C's own array is its address. */
static const char *address_of(Emitter *emitter, const Type *type, const char *place)
{
    if (is_c_array(emitter, type))
        return place;
    return place[0] == '*' ? place + 1 : text_of(emitter, "&%s", place);
}

Outer outer_whole(Emitter *emitter, const Type *type, const char *place)
{
    if (!type_is_sequence(type))
        return (Outer){place, NULL};
    const char *holder =
        text_of(emitter, place[0] == '*' ? "%s->" : "%s.", place + (place[0] == '*'));
    return (Outer){text_of(emitter, "%sitems", holder), text_of(emitter, "%slen", holder)};
}

static const char *outer_arguments(Emitter *emitter, Type *type, Direction direction, Outer outer)
{
    if (type->kind == TYPE_ARRAY)
        return text_of(emitter, direction == IMPORT ? "%s, %s" : "&%s, &%s", outer.value,
                       outer.length);
    if (type->kind == TYPE_FIXED || (is_outer_pointer(type) && direction == IMPORT))
        return outer.value;
    return address_of(emitter, type, outer.value);
}

const char *conversion_call(Emitter *emitter, Type *type, Direction direction, const char *state,
                            const char *inner, Outer outer, const char *location)
{
    return text_of(emitter, "%s(%s, %s, %s, %s)", converter_for(emitter, type, direction), state,
                   address_of(emitter, type, inner),
                   outer_arguments(emitter, type, direction, outer), location);
}

static void fail_unless(Converter *converter, const char *condition)
{
    code_wrapped(&converter->code, "if (!%s)", condition);
    code_line(&converter->code, "    return false;");
}

static void convert(Converter *converter, Type *type, const char *inner, Outer outer)
{
    Emitter *emitter = converter->emitter;
    if (crossing_of(&emitter->program->types, type) != CROSSES_FLAT)
        fail_unless(converter, conversion_call(emitter, type, converter->direction, "state", inner,
                                               outer, "at"));
    else if (converter->direction == IMPORT)
        code_line(&converter->code, "%s;", assignment_text(emitter, type, inner, outer.value));
    else
        code_line(&converter->code, "%s;", assignment_text(emitter, type, outer.value, inner));
}

static void convert_fields(Converter *converter, Type *record, const char *inner, const char *outer)
{
    Emitter *emitter = converter->emitter;
    FOR_EACH (Field, field, record->fields) {
        const char *value = text_of(emitter, "%s%s", outer, field->name->text);
        convert(converter, field->type, text_of(emitter, "%s%s", inner, c_name(emitter, field)),
                (Outer){value, text_of(emitter, "%s_len", value)});
    }
}

static void convert_cases(Converter *converter, Type *type)
{
    Emitter *emitter = converter->emitter;
    Code *code = &converter->code;
    bool imports = converter->direction == IMPORT;
    code_open(code, "switch (%s->tag)", imports ? "outer" : "inner");
    FOR_EACH (Case, option, type->cases) {
        const char *inner = case_constant(emitter, type, option_at);
        const char *outer = outer_case(emitter, type, option);
        const Notes *notes = notes_on(emitter, option);
        code->indent--;
        code_line(code, "case %s:", imports ? outer : inner);
        code->indent++;
        code_line(code, "%s->tag = %s;", imports ? "inner" : "outer", imports ? inner : outer);
        if (notes->outer_member)
            convert_fields(converter, option->payload,
                           text_of(emitter, "inner->as.%s.", notes->member),
                           text_of(emitter, "outer->as.%s.", notes->outer_member));
        code_line(code, "return true;");
    }
    code_close(code);
    code_wrapped(code, "return %s(&state->cx, false, \"the tag names no case\", at);",
                 need(emitter, "tg_check"));
}

static void convert_optional(Converter *converter, Type *type)
{
    Emitter *emitter = converter->emitter;
    Code *code = &converter->code;
    bool imports = converter->direction == IMPORT, is_pointer = is_outer_pointer(type);
    if (imports)
        code_line(code, "inner->has_value = %s;",
                  is_pointer ? "outer != NULL" : "outer->has_value");
    else
        code_line(code, is_pointer ? "*outer = NULL;" : "outer->has_value = inner->has_value;");
    code_open(code, "if (inner->has_value)");
    const char *pointer = imports ? "outer" : "*outer";
    convert(converter, type->element, "inner->value",
            outer_whole(emitter, type->element, is_pointer ? pointer : "outer->value"));
    code_close(code);
}

static void convert_elements(Converter *converter, Type *type, const char *items, const char *count)
{
    Emitter *emitter = converter->emitter;
    code_open(&converter->code, "for (i = 0; i < %s; i++)", count);
    convert(converter, type->element, is_c_array(emitter, type) ? "inner[i]" : "inner->items[i]",
            outer_whole(emitter, type->element, text_of(emitter, "%s[i]", items)));
    code_close(&converter->code);
}

static void import_array(Converter *converter, Type *type)
{
    Emitter *emitter = converter->emitter;
    Code *code = &converter->code;
    code_line(code, "if (len == 0)");
    code_line(code, "    return true;");
    fail_unless(converter,
                text_of(emitter, "%s(&state->cx, len, at)", need(emitter, "tg_check_count")));
    fail_unless(converter, text_of(emitter, "%s(&state->cx, inner, (tg_int)len, at)",
                                   helper_for(emitter, type, HELPER_RESERVE)));
    code_line(code, "%s(inner->items, 0, len * sizeof *inner->items);",
              clearer_for(emitter, type->element));
    code_line(code, "inner->len = (tg_int)len;");
    convert_elements(converter, type, "outer", "len");
}

static void lend_array(Converter *converter, Type *type)
{
    Emitter *emitter = converter->emitter;
    Code *code = &converter->code;
    const char *pointer = spaced(emitter, outer_type(emitter, type->element), "*");
    code_wrapped(code,
                 "%sitems = (%s)%s(&state->cx, &state->tg_loans, (size_t)inner->len, "
                 "sizeof *items, at);",
                 pointer, pointer, need(emitter, "tg_lend"));
    fail_unless(converter, "items");
    code_line(code, "*outer = items;");
    code_line(code, "*len = (size_t)inner->len;");
    convert_elements(converter, type, "items", "*len");
}

static void write_body(Converter *converter, Type *type)
{
    Emitter *emitter = converter->emitter;
    Code *code = &converter->code;
    bool imports = converter->direction == IMPORT;
    if (type->kind == TYPE_STRING) {
        code_line(code, "return %s(&state->cx, %sinner, outer, at);",
                  need(emitter, imports ? "tg_string_import" : "tg_string_lend"),
                  imports ? "" : "&state->tg_loans, ");
        return;
    }
    if (type->kind == TYPE_ARRAY) {
        code_line(code, "size_t i;");
        (imports ? import_array : lend_array)(converter, type);
    } else if (type->kind == TYPE_FIXED) {
        code_line(code, "size_t i;");
        convert_elements(converter, type, "outer",
                         text_of(emitter, "%llu", (unsigned long long)type->length));
    } else if (type->kind == TYPE_OPTIONAL) {
        convert_optional(converter, type);
    } else if (type->kind == TYPE_CLASS) {
        convert_fields(converter, type, "inner->", "outer->");
    } else {
        convert_cases(converter, type);
        return;
    }
    if (!type->owns)
        code_line(code, "(void)state;\n    (void)at;");
    code_line(code, "return true;");
}

static const char *outer_parameters(Emitter *emitter, Type *type, Direction direction)
{
    if (type->kind == TYPE_ARRAY)
        return outer_reference(emitter, type->element,
                               direction == IMPORT ? "outer, size_t len" : "*outer, size_t *len");
    if (direction == IMPORT && is_outer_pointer(type))
        return "const char *outer";
    Type *target = type->kind == TYPE_FIXED ? type->element : type;
    return direction == IMPORT ? outer_reference(emitter, target, "outer")
                               : spaced(emitter, outer_type(emitter, target), "*outer");
}

static const char *converter_for(Emitter *emitter, Type *type, Direction direction)
{
    const char **name = &c_type(emitter, type)->converters[direction];
    if (*name)
        return *name;
    *name = name_at_file_scope(emitter, direction == IMPORT ? "tg_import" : "tg_lend",
                               type_word(emitter, type));
    Converter converter = {emitter, direction, {.indent = 1}};
    Code head = {0};
    const char *declared = declarator(
        emitter, type, direction == IMPORT ? STORAGE_INDIRECT : STORAGE_REFERENCE, "inner");
    code_wrapped(&head, "static bool %s(%s_state *state, %s, %s, const char *at)", *name,
                 emitter->program->prefix, declared, outer_parameters(emitter, type, direction));
    write_body(&converter, type);
    buffer_format(&emitter->helpers, "\n%s{\n%s}\n", head.text.bytes, converter.code.text.bytes);
    buffer_release(&head.text);
    buffer_release(&converter.code.text);
    return *name;
}
