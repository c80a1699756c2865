/* C types, each defined when it is first used, after those that it holds. */
#include "base/c_words.h"
#include "emit/marks.h"
#include "emit/parts.h"

#include <string.h>

enum { LONGEST_WORD = 40 };

static const struct {
    const char *spelling, *suffix;
} numbers[NUMBER_COUNT] = {{NULL, NULL},        {"int8_t", "i8"},    {"int16_t", "i16"},
                           {"int32_t", "i32"},  {"int64_t", "i64"},  {"uint8_t", "u8"},
                           {"uint16_t", "u16"}, {"uint32_t", "u32"}, {"uint64_t", "u64"},
                           {"float", "f32"},    {"double", "f64"}};

const char *number_suffix(NumberType number)
{
    return numbers[number].suffix;
}

bool is_c_array(Emitter *emitter, const Type *type)
{
    return type->kind == TYPE_FIXED && c_type(emitter, type)->is_c_array;
}

/* The entries of a map are tuples, whose parts deserve better names than their positions. */
void types_find_entries(Emitter *emitter)
{
    FOR_EACH (Type, type, emitter->program->types.all)
        if (type_is_keyed(type) && type->fields.count > 0)
            c_type(emitter, type->fields.items[0]->type->element)->entry_of = type;
}

static const char *entry_word(Emitter *emitter, const Type *keyed)
{
    const char *key = type_word(emitter, keyed->key);
    if (type_is_unit(keyed->element))
        return text_of(emitter, "%s_entry", key);
    return text_of(emitter, "%s_%s_entry", key, type_word(emitter, keyed->element));
}

static const char *joined_words(Emitter *emitter, const char *first, Type *type)
{
    const char *word = first;
    uint32_t count = type->kind == TYPE_TUPLE ? type->fields.count : type->parameters.count;
    for (uint32_t i = 0; i < count && strlen(word) < LONGEST_WORD; i++)
        word = text_of(emitter, "%s_%s", word,
                       type_word(emitter, type->kind == TYPE_TUPLE ? type->fields.items[i]->type
                                                                   : type->parameters.items[i]));
    return word;
}

static const char *make_word(Emitter *emitter, Type *type)
{
    switch (type->kind) {
    case TYPE_TUPLE:
        if (c_type(emitter, type)->entry_of)
            return entry_word(emitter, c_type(emitter, type)->entry_of);
        return type_is_unit(type) ? "unit" : joined_words(emitter, "tuple", type);
    case TYPE_CLASS:
    case TYPE_ENUM:
        if (type->owner)
            return text_of(emitter, "%s_%s_data",
                           joined_words(emitter, type->owner->name->text, type->owner),
                           type->name->text);
        return joined_words(emitter, type->name->text, type);
    case TYPE_OPTIONAL:
        return text_of(emitter, "%s_opt", type_word(emitter, type->element));
    case TYPE_ARRAY:
        return text_of(emitter, "%s_array", type_word(emitter, type->element));
    case TYPE_FIXED:
        return text_of(emitter, "%s_x%llu", type_word(emitter, type->element),
                       (unsigned long long)type->length);
    case TYPE_MAP:
        return text_of(emitter, "%s_%s_map", type_word(emitter, type->key),
                       type_word(emitter, type->element));
    case TYPE_SET:
        return text_of(emitter, "%s_set", type_word(emitter, type->key));
    case TYPE_POINTER:
        return text_of(emitter, "%s_ptr", type_word(emitter, type->element));
    case TYPE_FUNCTION:
        return text_of(emitter, "%s_to_%s", joined_words(emitter, "fun", type),
                       type_word(emitter, type->element));
    case TYPE_CALLABLE:
        if (emitter->parts && type->span.start)
            return text_of(emitter, "lambda_%s", part_word(emitter, type->span.start));
        return type->name && !type->fields.count ? type->name->text : "lambda";
    case TYPE_GENERATOR:
        return text_of(emitter, "%s_generator", type_word(emitter, type->element));
    case TYPE_FRAME:
        return text_of(emitter, "%s_frame", type->name->text);
    case TYPE_C_POINTER:
        return c_spell(emitter->arena, type->name->text);
    case TYPE_UNKNOWN:
        return "none";
    default:
        return type_name(&emitter->program->types, type);
    }
}

const char *type_word(Emitter *emitter, Type *type)
{
    CType *c = c_type(emitter, type);
    if (!c->word)
        c->word = text_of(emitter, "%.*s", LONGEST_WORD, make_word(emitter, type));
    return c->word;
}

static bool is_public(const Emitter *emitter, Type *type)
{
    return type->is_exported && has_header(emitter) &&
           crossing_of(&emitter->program->types, type) == CROSSES_FLAT;
}

static void name_type(Emitter *emitter, Type *type)
{
    CType *c = c_type(emitter, type);
    const char *prefix =
        type->definition || type->owner ? emitter->program->prefix : emitter->type_prefix;
    if (c->name)
        return;
    const char *word =
        text_of(emitter, "%s%s", type_word(emitter, type), c->outer_name ? "_inner" : "");
    c->name = is_public(emitter, type) ? text_of(emitter, "%s_%s", prefix, type->name->text)
                                       : name_at_file_scope(emitter, prefix, word);
}

/* A pointer needs only the name of a type that is part of a cycle. */
static const char *pointed_at(Emitter *emitter, Type *type)
{
    CType *c = c_type(emitter, type);
    if (type->is_empty)
        return "char";
    if (!type->cycle || type_is_boxed(type))
        return type_in_c(emitter, type);
    if (!c->is_declared) {
        c->is_declared = true;
        name_type(emitter, type);
        buffer_format(&emitter->types, "\ntypedef struct %s %s;\n", c->name, c->name);
        LIST_PUSH(emitter->arena, emitter->undefined_types, type);
    }
    return c->name;
}

const char *element_in_c(Emitter *emitter, const Type *sequence)
{
    return sequence->element->is_empty ? "char" : type_in_c(emitter, sequence->element);
}

static const char *bound_of(Emitter *emitter, const Type *fixed)
{
    return text_of(emitter, "[%llu]", (unsigned long long)fixed->length);
}

static const char *name_field(Emitter *emitter, Table *members, Type *type, uint32_t index)
{
    static const char *const entry_parts[] = {"hash", "key", "value"};
    const Name *name = type->fields.items[index]->name;
    if (is_public(emitter, type))
        return name->text;
    if (name)
        return name_member(emitter, members, name->text);
    return c_type(emitter, type)->entry_of ? entry_parts[index] : text_of(emitter, "f%u", index);
}

static void write_fields(Emitter *emitter, Code *body, Type *type)
{
    Table members = {0};
    FOR_EACH (Field, field, type->fields) {
        if (field->type->is_empty)
            continue;
        bool is_array = is_c_array(emitter, field->type);
        const char *spelling = type_in_c(emitter, is_array ? field->type->element : field->type);
        notes_on(emitter, field)->name = name_field(emitter, &members, type, field_at);
        code_comment(body, field->comment);
        code_line(body, "%s %s%s;", spelling, c_name(emitter, field),
                  is_array ? bound_of(emitter, field->type) : "");
    }
}

static void add_definition(Emitter *emitter, const Type *type, Buffer *text)
{
    if (type->definition)
        mark_lines(emitter, text, 0, type->span.start);
    buffer_format(&emitter->types, "\n%s", text->bytes);
}

static void write_tags(Emitter *emitter, Type *type, const char *name)
{
    Code code = {0};
    Table members = {0};
    const char *prefix = c_type(emitter, type)->name;
    code_comment(&code, type->comment);
    code_open(&code, "typedef enum");
    FOR_EACH (Case, option, type->cases) {
        const char *word = type_is_open(type) && option_at > 0 ? type_word(emitter, option->payload)
                                                               : option->name->text;
        notes_on(emitter, option)->name = is_public(emitter, type)
                                              ? text_of(emitter, "%s_%s", prefix, word)
                                              : name_at_file_scope(emitter, prefix, word);
        notes_on(emitter, option)->member = name_member(emitter, &members, word);
    }
    for (uint32_t i = 0; i < type->cases.count; i++) {
        uint32_t index = i == 0 ? type->zero_case : i <= type->zero_case ? i - 1 : i;
        if (type->kind == TYPE_ENUM)
            code_comment(&code, type->cases.items[index]->payload->comment);
        code_line(&code, "%s%s", c_name(emitter, type->cases.items[index]),
                  i + 1 < type->cases.count ? "," : "");
    }
    buffer_format(&code.text, "} %s;\n", name);
    add_definition(emitter, type, &code.text);
    buffer_release(&code.text);
}

static void write_cases(Emitter *emitter, Code *body, Type *type)
{
    const char *tag = name_at_file_scope(emitter, c_type(emitter, type)->name, "tag");
    write_tags(emitter, type, tag);
    code_line(body, "%s tag;", tag);
    code_open(body, "union");
    FOR_EACH (Case, option, type->cases) {
        if (option->boxed)
            code_line(body, "%s *%s;", pointed_at(emitter, option->payload),
                      notes_on(emitter, option)->member);
        else if (!option->payload->is_empty)
            code_line(body, "%s %s;", type_in_c(emitter, option->payload),
                      notes_on(emitter, option)->member);
    }
    body->indent--;
    code_line(body, "} as;");
}

static void write_members(Emitter *emitter, Code *body, Type *type)
{
    if (type->kind == TYPE_ARRAY) {
        code_line(body, "%s *items;", pointed_at(emitter, type->element));
        /* Where int64_t is `long`, C then knows that no store of an element changes a length. */
        const char *integer = type_in_c(emitter, emitter->program->types.integer);
        code_line(body, "%s len, cap;", emitter->settings->int_bits == 64 ? "long long" : integer);
    } else if (type->kind == TYPE_FIXED) {
        code_line(body, "%s items%s;", type_in_c(emitter, type->element), bound_of(emitter, type));
    } else if (type->kind == TYPE_OPTIONAL) {
        code_line(body, "%s has_value;", need(emitter, "bool"));
        if (!type->element->is_empty)
            code_line(body, "%s value;", type_in_c(emitter, type->element));
    } else if (type->cases.count > 0) {
        write_cases(emitter, body, type);
    } else {
        write_fields(emitter, body, type);
    }
}

static void define_struct(Emitter *emitter, Type *type)
{
    CType *c = c_type(emitter, type);
    Code body = {.indent = 1}, head = {0};
    write_members(emitter, &body, type);
    code_comment(&head, type->cases.count || type->owner ? NULL : type->comment);
    if (c->is_declared)
        buffer_format(&head.text, "struct %s {\n%s};\n", c->name, body.text.bytes);
    else
        buffer_format(&head.text, "typedef struct {\n%s} %s;\n", body.text.bytes, c->name);
    c->is_declared = true;
    add_definition(emitter, type, &head.text);
    buffer_release(&body.text);
    buffer_release(&head.text);
}

static void define(Emitter *emitter, Type *type)
{
    CType *c = c_type(emitter, type);
    if (c->is_defined)
        return;
    c->is_defined = true;
    name_type(emitter, type);
    emitter->type_depth++;
    if (type_is_boxed(type))
        buffer_format(&emitter->types, "typedef %s *%s;\n", pointed_at(emitter, type->element),
                      c->name);
    else if (is_c_array(emitter, type))
        buffer_format(&emitter->types, "\ntypedef %s %s%s;\n", type_in_c(emitter, type->element),
                      c->name, bound_of(emitter, type));
    else if (type->is_plain)
        write_tags(emitter, type, c->name);
    else
        define_struct(emitter, type);
    emitter->type_depth--;
}

const char *type_in_c(Emitter *emitter, Type *type)
{
    CType *c = c_type(emitter, type);
    if (c->is_defined && c->name)
        return c->name;
    if (type->kind == TYPE_NUMBER || type->kind == TYPE_BOOL)
        c->name = need(emitter, type->kind == TYPE_BOOL ? "bool" : numbers[type->number].spelling);
    else if (type->kind == TYPE_STRING)
        c->name = emitter->string_type ? emitter->string_type : need(emitter, "tg_string");
    else if (type->kind == TYPE_C_POINTER || type->kind == TYPE_C_STRUCT)
        c->name = foreign_type_in_c(emitter, type);
    else if (type->kind == TYPE_POINTER)
        c->name = declarator(emitter, type->element, STORAGE_INDIRECT, "");
    else
        define(emitter, type);
    c->is_defined = true;
    while (emitter->type_depth == 0 && emitter->undefined_types.count > 0)
        define(emitter, emitter->undefined_types.items[--emitter->undefined_types.count]);
    return c->name;
}

bool is_pointer_in_c(Storage storage)
{
    return storage == STORAGE_REFERENCE || storage == STORAGE_INDIRECT;
}

const char *declarator(Emitter *emitter, Type *type, Storage storage, const char *name)
{
    bool is_pointer = is_pointer_in_c(storage);
    const char *spelling =
        type_in_c(emitter, is_pointer && is_c_array(emitter, type) ? type->element : type);
    if (is_pointer)
        return text_of(emitter, "%s%s *%s", storage == STORAGE_REFERENCE ? "const " : "", spelling,
                       name);
    return text_of(emitter, "%s%s%s", spelling, type->kind == TYPE_POINTER || !*name ? "" : " ",
                   name);
}

/* A struct is not declared volatile, since C++ could not copy it, nor memset clear it. */
const char *variable_declarator(Emitter *emitter, const Variable *variable, const char *name)
{
    const char *plain = declarator(emitter, variable->type, variable->storage, name);
    bool is_volatile = variable->is_volatile && type_is_scalar(variable->type);
    return is_volatile ? text_of(emitter, "volatile %s", plain) : plain;
}

const char *assignment_text(Emitter *emitter, Type *type, const char *to, const char *from)
{
    if (is_c_array(emitter, type)) {
        const char *piece = need(emitter, "memmove");
        return text_of(emitter, "%s(%s, %s, sizeof(%s))", piece, to, from,
                       type_in_c(emitter, type));
    }
    if (embeds_c_struct(emitter, type))
        return text_of(emitter, "%s(%s, %s)", need(emitter, "TG_C_COPY"), to, from);
    return text_of(emitter, "%s = %s", to, from);
}

const char *case_constant(Emitter *emitter, Type *type, uint32_t index)
{
    type_in_c(emitter, type);
    return c_name(emitter, type->cases.items[index]);
}

const char *zero_in_c(Emitter *emitter, Type *type)
{
    if (type->is_plain)
        return case_constant(emitter, type, type->zero_case);
    if (type->kind == TYPE_NUMBER || type->kind == TYPE_BOOL)
        return type->kind == TYPE_BOOL ? need(emitter, "false") : "0";
    if (type_is_boxed(type) || type->kind == TYPE_POINTER || type->kind == TYPE_C_POINTER)
        return need(emitter, "NULL");
    if (type->kind == TYPE_STRING || type->kind == TYPE_ARRAY)
        return text_of(emitter, "{%s, 0, 0}", need(emitter, "NULL"));
    return NULL;
}
