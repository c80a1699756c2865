/* The types that a library's host sees, where they are not the script's own: structs of C strings
   and counted pointers, and opaque handles. */
#include "emit/emitter.h"

#include <string.h>

static Crossing crossing(Emitter *emitter, Type *type)
{
    return crossing_of(&emitter->program->types, type);
}

bool is_outer_pointer(const Type *type)
{
    return (type->kind == TYPE_OPTIONAL ? type->element : type)->kind == TYPE_STRING;
}

const char *spaced(Emitter *emitter, const char *spelling, const char *name)
{
    return text_of(emitter, "%s%s%s", spelling, spelling[strlen(spelling) - 1] == '*' ? "" : " ",
                   name);
}

const char *outer_reference(Emitter *emitter, Type *type, const char *name)
{
    const char *spelling = outer_type(emitter, type);
    if (is_outer_pointer(type))
        return text_of(emitter, "%sconst *%s", spelling, name);
    return text_of(emitter, "const %s *%s", spelling, name);
}

static void write_member(Emitter *emitter, Code *body, Type *type, const char *name,
                         const char *length)
{
    if (type->kind == TYPE_ARRAY) {
        code_line(body, "%s;", outer_reference(emitter, type->element, name));
        code_line(body, "%s %s;", need(emitter, "size_t"), length);
    } else if (type->kind == TYPE_FIXED) {
        code_line(body, "%s[%llu];", spaced(emitter, outer_type(emitter, type->element), name),
                  (unsigned long long)type->length);
    } else {
        code_line(body, "%s;", spaced(emitter, outer_type(emitter, type), name));
    }
}

static void write_fields(Emitter *emitter, Code *body, Type *record)
{
    FOR_EACH (Field, field, record->fields) {
        const char *name = field->name->text;
        code_comment(body, field->comment);
        write_member(emitter, body, field->type, name, text_of(emitter, "%s_len", name));
    }
}

const char *outer_case(Emitter *emitter, Type *type, const Case *option)
{
    return text_of(emitter, "%s_%s", c_type(emitter, type)->outer_name, option->name->text);
}

static void write_cases(Emitter *emitter, Code *body, Type *type)
{
    const char *tag = name_public(emitter, text_of(emitter, "%s_tag", type->name->text));
    Code tags = {.indent = 1};
    Table members = {0};
    code_line(body, "%s tag;", tag);
    code_open(body, "union");
    FOR_EACH (Case, option, type->cases) {
        code_comment(&tags, option->payload->comment);
        code_line(&tags, "%s%s", outer_case(emitter, type, option),
                  option_at + 1 < type->cases.count ? "," : "");
        if (option->payload->fields.count == 0)
            continue;
        notes_on(emitter, option)->outer_member =
            name_public_member(emitter, &members, option->name->text);
        code_open(body, "struct");
        write_fields(emitter, body, option->payload);
        body->indent--;
        code_line(body, "} %s;", notes_on(emitter, option)->outer_member);
    }
    body->indent--;
    code_line(body, "} as;");
    buffer_format(&emitter->types, "\ntypedef enum {\n%s} %s;\n", tags.text.bytes, tag);
    buffer_release(&tags.text);
}

static void define_struct(Emitter *emitter, Type *type)
{
    Code body = {.indent = 1}, head = {0};
    if (type->kind == TYPE_OPTIONAL) {
        code_line(&body, "%s has_value;", need(emitter, "bool"));
        code_line(&body, "%s;", spaced(emitter, outer_type(emitter, type->element), "value"));
    } else if (type_is_sequence(type)) {
        write_member(emitter, &body, type, "items", "len");
    } else if (type->kind == TYPE_ENUM) {
        write_cases(emitter, &body, type);
    } else {
        write_fields(emitter, &body, type);
    }
    code_comment(&head, type->comment);
    code_line(&head, "typedef struct {\n%s} %s;", body.text.bytes,
              c_type(emitter, type)->outer_name);
    buffer_format(&emitter->types, "\n%s", head.text.bytes);
    buffer_release(&body.text);
    buffer_release(&head.text);
}

const char *outer_type(Emitter *emitter, Type *type)
{
    CType *c = c_type(emitter, type);
    if (is_outer_pointer(type))
        return "const char *";
    if (c->outer_name)
        return c->outer_name;
    if (crossing(emitter, type) == CROSSES_FLAT)
        return type_in_c(emitter, type);
    if (crossing(emitter, type) == CROSSES_AS_HANDLE) {
        c->outer_name = name_public(emitter, type_word(emitter, type));
        c->free_name =
            name_public(emitter, text_of(emitter, "%s_free",
                                         c->outer_name + strlen(emitter->program->prefix) + 1));
        Code code = {0};
        code_comment(&code, type->comment);
        code_line(&code, "typedef struct %s %s;", c->outer_name, c->outer_name);
        buffer_format(&emitter->types, "\n%s", code.text.bytes);
        buffer_release(&code.text);
        LIST_PUSH(emitter->arena, emitter->handles, type);
        return c->outer_name;
    }
    c->outer_name = type->is_exported
                        ? text_of(emitter, "%s_%s", emitter->program->prefix, type->name->text)
                        : name_public(emitter, type_word(emitter, type));
    define_struct(emitter, type);
    return c->outer_name;
}

static void define_for_value(Emitter *emitter, Type *type)
{
    Types *types = &emitter->program->types;
    Type *handled = handled_type(types, type);
    if (handled) {
        outer_type(emitter, handled);
    } else if (!type->is_empty && !crosses_in_place(types, type)) {
        bool is_apart = type->kind == TYPE_POINTER || type_is_sequence(type);
        outer_type(emitter, is_apart ? type->element : type);
    }
}

void define_outer_types(Emitter *emitter)
{
    const Program *program = emitter->program;
    FOR_EACH (Type, type, program->exported_types)
        if (crossing(emitter, type) == CROSSES_FLAT)
            FOR_EACH (Field, field, type->fields)
                c_type(emitter, field->type)->is_c_array = field->type->kind == TYPE_FIXED;
    FOR_EACH (Type, type, program->exported_types)
        outer_type(emitter, type);
    FOR_EACH (Function, entry, program->exports) {
        FOR_EACH (Variable, parameter, entry->parameters) {
            Type *type = parameter->type;
            define_for_value(emitter, type);
            emitter->lends |= type->kind == TYPE_POINTER && is_converted(emitter, type);
        }
        define_for_value(emitter, entry->result);
        emitter->lends |= is_converted(emitter, entry->result);
    }
}

bool is_converted(Emitter *emitter, Type *type)
{
    Types *types = &emitter->program->types;
    return !type->is_empty && !handled_type(types, type) && !crosses_in_place(types, type);
}
