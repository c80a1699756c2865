/* What a library shares with its host. The same text is the header and the start of the C file,
   which therefore needs no other file. */
#include "emit/emitter.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

static void add_value(Emitter *emitter, Buffer *out, Type *type, const char *name,
                      const char *length)
{
    buffer_put(out, out->bytes[out->length - 1] == '(' ? "" : ", ");
    if (type->kind == TYPE_STRING)
        buffer_format(out, "const char *%s", name);
    else if (type->kind == TYPE_ARRAY)
        buffer_format(out, "const %s *%s, size_t %s", element_in_c(emitter, type), name, length);
    else
        buffer_put(out, declarator(emitter, type,
                                   type_is_scalar(type) ? STORAGE_VALUE : STORAGE_REFERENCE, name));
}

static void add_result(Emitter *emitter, Buffer *out, Type *type, const Boundary *names)
{
    if (type->owns)
        add_value(emitter, out, type, text_of(emitter, "*%s", names->result),
                  text_of(emitter, "*%s", names->result_length));
    else if (!type->is_empty)
        buffer_format(out, ", %s", declarator(emitter, type, STORAGE_INDIRECT, names->result));
}

Boundary boundary_open(Emitter *emitter, Function *function)
{
    uint32_t count = function->parameters.count;
    Boundary names = {.values = ARENA_ARRAY(emitter->arena, const char *, count),
                      .lengths = ARENA_ARRAY(emitter->arena, const char *, count),
                      .mark = emitter->local_names.count};
    FOR_EACH (Variable, parameter, function->parameters)
        names.values[parameter_at] =
            name_local(emitter, parameter->name ? parameter->name->text : "unused");
    FOR_EACH (Variable, parameter, function->parameters)
        if (parameter->type->kind == TYPE_ARRAY)
            names.lengths[parameter_at] =
                name_local(emitter, text_of(emitter, "%s_len", names.values[parameter_at]));
    names.state = name_local(emitter, "state");
    names.result = name_local(emitter, "result");
    names.result_length = name_local(emitter, "result_len");

    Buffer out = {0};
    const char *prefix = emitter->program->prefix;
    Type *result = function->result;
    need(emitter, "size_t");
    if (function->is_exported)
        buffer_format(&out, "tg_status %s_%s(%s_state *%s", prefix, function->name->text, prefix,
                      names.state);
    else
        buffer_format(&out, "%s%s(",
                      result->is_empty ? "void "
                      : result->kind == TYPE_STRING
                          ? "const char *"
                          : text_of(emitter, "%s ", type_in_c(emitter, result)),
                      function->name->text);
    if (function->is_hook)
        buffer_format(&out, "%s_state *%s", prefix, names.state);
    FOR_EACH (Variable, parameter, function->parameters)
        add_value(emitter, &out, parameter->type, names.values[parameter_at],
                  names.lengths[parameter_at]);
    if (function->is_exported)
        add_result(emitter, &out, result, &names);
    buffer_put(&out, out.bytes[out.length - 1] == '(' ? "void)" : ")");
    names.signature = buffer_finish(&out, emitter->arena);
    return names;
}

const char *boundary_signature(Emitter *emitter, Function *function)
{
    Boundary names = boundary_open(emitter, function);
    names_release(emitter, names.mark);
    return names.signature;
}

static void reserve_public_names(Emitter *emitter)
{
    const Program *program = emitter->program;
    for (size_t i = 0; i < COUNT_OF(library_own_names); i++)
        name_reserve(emitter, text_of(emitter, "%s_%s", program->prefix, library_own_names[i]));
    FOR_EACH (Function, entry, program->exports)
        name_reserve(emitter, text_of(emitter, "%s_%s", program->prefix, entry->name->text));
    FOR_EACH (Type, type, program->exported_types) {
        name_reserve(emitter, text_of(emitter, "%s_%s", program->prefix, type->name->text));
        FOR_EACH (Case, option, type->cases)
            name_reserve(emitter, text_of(emitter, "%s_%s_%s", program->prefix, type->name->text,
                                          option->name->text));
    }
}

const char *held_member(Emitter *emitter, Type *type)
{
    const char *name = type_in_c(emitter, type),
               *prefix = text_of(emitter, "%s_", emitter->program->prefix);
    size_t shared = strncmp(name, prefix, strlen(prefix)) == 0 ? strlen(prefix) : 0;
    return text_of(emitter, "tg_result_%s", name + shared);
}

static void write_state(Emitter *emitter, Code *code)
{
    Program *program = emitter->program;
    Table members = {0};
    name_member(emitter, &members, "cx");
    code_comment(code,
                 "One instance of the module. The caller owns it, and its members are private.");
    code_open(code, "typedef struct %s_state", program->prefix);
    code_line(code, "tg_context cx;");
    FOR_EACH (Variable, global, program->globals) {
        if (global->type->is_empty)
            continue;
        const char *type = type_in_c(emitter, global->type);
        global->c_name = name_member(emitter, &members, global->name->text);
        code_line(code, "%s %s;", type, global->c_name);
    }
    FOR_EACH (Function, entry, program->exports) {
        bool is_new = entry->result->owns;
        FOR_EACH (Type, held, emitter->held)
            is_new &= held != entry->result;
        if (!is_new)
            continue;
        LIST_PUSH(emitter->arena, emitter->held, entry->result);
        code_line(code, "%s %s;", type_in_c(emitter, entry->result),
                  held_member(emitter, entry->result));
    }
    code->indent--;
    code_line(code, "} %s_state;\n", program->prefix);
}

static int compare_positions(const void *a, const void *b)
{
    Position first = (*(Function *const *)a)->span.start,
             second = (*(Function *const *)b)->span.start;
    return (first > second) - (first < second);
}

static void write_host_prototypes(Emitter *emitter, Code *code)
{
    FunctionList wanted = {0};
    FOR_EACH (Function, function, emitter->program->functions)
        if (function->kind == FUNCTION_EXTERN && !function->header)
            LIST_PUSH(emitter->arena, wanted, function);
    if (wanted.count == 0)
        return;
    qsort((void *)wanted.items, wanted.count, sizeof(Function *), compare_positions);
    buffer_put(&code->text, "\n/* The host defines these. */\n");
    FOR_EACH (Function, function, wanted) {
        buffer_put(&code->text, function->comment ? "\n" : "");
        code_comment(code, function->comment);
        code_wrapped(code, "%s;", boundary_signature(emitter, function));
    }
}

static void write_prototypes(Emitter *emitter, Code *code)
{
    const char *prefix = emitter->program->prefix;
    code_comment(
        code,
        "Runs the top level. Call deinit afterwards, even if this fails. `host` may be NULL.");
    code_wrapped(code, "tg_status %s_init(%s_state *state, const tg_host *host);", prefix, prefix);
    code_line(code, "void %s_deinit(%s_state *state);", prefix, prefix);
    code_comment(
        code, "Why the last call failed, as \"file:line:column: message\"; empty if it did not.");
    code_line(code, "const char *%s_error(const %s_state *state);", prefix, prefix);
    if (emitter->held.count > 0) {
        buffer_put(&code->text, "\n");
        code_comment(
            code,
            "A string or array result is valid until the next call on the same state returns.");
    }
    FOR_EACH (Function, entry, emitter->program->exports) {
        buffer_put(&code->text, entry_at == 0 || entry->comment ? "\n" : "");
        code_comment(code, entry->comment);
        code_wrapped(code, "%s;", boundary_signature(emitter, entry));
    }
    FOR_EACH (const char, omission, emitter->program->omissions) {
        buffer_put(&code->text, omission_at == 0 ? "\n" : "");
        code_comment(code, omission);
    }
    write_host_prototypes(emitter, code);
}

/* Other modules' headers may be near, with other widths of int, so each has its own string type. */
static void write_string_type(Emitter *emitter, Buffer *out)
{
    const char *integer = type_in_c(emitter, emitter->program->types.integer);
    Buffer unused = {0};
    pieces_write_apart(emitter->pieces, "tg_string", &unused);
    buffer_release(&unused);
    buffer_format(out, "\ntypedef struct {\n    const char *data;\n    %s len, cap;\n} %s;\n",
                  integer, emitter->string_type);
}

/* Prefixes that differ only in case must not share a guard. */
static const char *guard_name(Emitter *emitter)
{
    const char *prefix = emitter->program->prefix;
    char *guard = arena_format(emitter->arena, "TG_%s_H", prefix);
    for (size_t i = 0; prefix[i] != '\0'; i++)
        if (isupper((unsigned char)prefix[i]))
            return text_of(emitter, "TG_%s_INCLUDED", prefix);
    for (char *at = guard; *at != '\0'; at++)
        *at = (char)toupper((unsigned char)*at);
    return guard;
}

/* The C file holds the header's text, so it need not include these again. */
static void write_includes(Emitter *emitter, Buffer *out)
{
    static const char *const names[] = {"bool", "size_t", "int32_t"};
    for (size_t i = 0; i < COUNT_OF(names); i++)
        pieces_write_apart(emitter->pieces, names[i], out);
}

static void define_public_types(Emitter *emitter)
{
    FOR_EACH (Type, type, emitter->program->exported_types)
        FOR_EACH (Field, field, type->fields)
            c_type(emitter, field->type)->is_c_array = field->type->kind == TYPE_FIXED;
    FOR_EACH (Type, type, emitter->program->exported_types)
        type_in_c(emitter, type);
}

void write_interface(Emitter *emitter, Buffer *out)
{
    Program *program = emitter->program;
    reserve_public_names(emitter);
    emitter->string_type = name_at_file_scope(emitter, program->prefix, "string");
    Code code = {0};
    define_public_types(emitter);
    write_state(emitter, &code);
    write_prototypes(emitter, &code);

    const char *guard = guard_name(emitter);
    buffer_format(out, "#ifndef %s\n#define %s\n\n", guard, guard);
    write_includes(emitter, out);
    buffer_put(out, "\n#ifdef __cplusplus\nextern \"C\" {\n#endif\n\n");
    pieces_write_apart(emitter->pieces, "tg_context", out);
    write_string_type(emitter, out);
    buffer_add(out, emitter->types.bytes, emitter->types.length);
    buffer_format(out, "\n%s\n#ifdef __cplusplus\n}\n#endif\n\n#endif\n", code.text.bytes);
    emitter->types.length = 0;
    buffer_release(&code.text);
}
