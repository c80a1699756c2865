/* What a library shares with its host. The C file starts with the header's declarations, and
   therefore needs no other file. */
#include "base/c_words.h"
#include "emit/conditions.h"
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

/* A forwarder comes after the script's headers, which may have taken any name but the runtime's. */
static const char *name_parameter(Emitter *emitter, const Function *function, const char *wanted)
{
    return function->header ? name_private(emitter) : name_local(emitter, wanted);
}

Boundary boundary_open(Emitter *emitter, Function *function, const char *name)
{
    uint32_t count = function->parameters.count;
    Boundary names = {.values = ARENA_ARRAY(emitter->arena, const char *, count),
                      .lengths = ARENA_ARRAY(emitter->arena, const char *, count),
                      .mark = emitter->local_names.count};
    FOR_EACH (Variable, parameter, function->parameters)
        names.values[parameter_at] =
            name_parameter(emitter, function, parameter->name ? parameter->name->text : "unused");
    FOR_EACH (Variable, parameter, function->parameters)
        if (parameter->type->kind == TYPE_ARRAY)
            names.lengths[parameter_at] = name_parameter(
                emitter, function, text_of(emitter, "%s_len", names.values[parameter_at]));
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
                      name ? name : function->name->text);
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

static const char *boundary_signature(Emitter *emitter, Function *function)
{
    Boundary names = boundary_open(emitter, function, NULL);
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
    const char *shared = strstr(name, prefix);
    return text_of(emitter, "tg_result_%s", shared ? shared + strlen(prefix) : name);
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
    if (emitter->program->watches_stack)
        code_line(code, "tg_stack_bounds tg_stack;");
    if (some_drop_calls_out(program))
        code_line(code, "unsigned tg_dropping;");
    if (some_drop_can_fail(program))
        code_line(code, "bool tg_drop_failed;");
    FOR_EACH (Variable, global, program->globals) {
        if (global->type->is_empty)
            continue;
        const char *type = type_in_c(emitter, global->type);
        notes_on(emitter, global)->name = name_member(emitter, &members, global->name->text);
        code_line(code, "%s %s;", type, c_name(emitter, global));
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

static void write_host_prototypes(Emitter *emitter, Code *code, bool is_for_host)
{
    FunctionList wanted = {0};
    FOR_EACH (Function, function, emitter->program->functions)
        if (function->kind == FUNCTION_EXTERN && !function->header &&
            (is_for_host || is_in_interface(emitter, function)))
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

/* Where an older module's header came first, `init` must not read past the end of its tg_host. */
static const char *older_host_adapter(Emitter *emitter)
{
    const char *prefix = emitter->program->prefix;
    return text_of(emitter,
                   "\n#ifndef TG_HOST_HAS_STACK_BYTES /* An older module's header came first. */\n"
                   "#ifdef __CC65__\nstatic\n#else\nstatic inline\n#endif\n"
                   "tg_status tg_init_%s(%s_state *state, const tg_host *host)\n{\n"
                   "    struct {\n        tg_host host;\n        size_t stack_bytes;\n"
                   "    } whole = {{NULL, NULL, NULL, 0}, 0};\n"
                   "    if (host)\n        whole.host = *host;\n"
                   "    return %s_init(state, &whole.host);\n}\n"
                   "#define %s_init tg_init_%s\n#endif\n",
                   prefix, prefix, prefix, prefix, prefix);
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

/* `head` is what comes before the script's names, and `shared` what both files then declare. */
static void write_guarded(Emitter *emitter, Buffer *out, const char *head, const char *shared,
                          bool is_for_host)
{
    const char *guard = guard_name(emitter);
    Code code = {0};
    buffer_put(&code.text, shared);
    write_host_prototypes(emitter, &code, is_for_host);
    buffer_format(out, "#ifndef %s\n#define %s\n\n%s", guard, guard, head);
    if (is_for_host)
        write_shielded(emitter, out, code.text.bytes);
    else
        buffer_put(out, code.text.bytes);
    if (is_for_host && emitter->program->watches_stack)
        buffer_put(out, conditions_settle(emitter->unit, older_host_adapter(emitter)));
    buffer_put(out, "\n#ifdef __cplusplus\n}\n#endif\n\n#endif\n");
    buffer_release(&code.text);
}

void write_interface(Emitter *emitter, Buffer *header, Buffer *source)
{
    reserve_public_names(emitter);
    emitter->string_type = name_at_file_scope(emitter, emitter->program->prefix, "string");
    Code code = {0};
    define_public_types(emitter);
    write_state(emitter, &code);
    write_prototypes(emitter, &code);

    Buffer head = {0};
    write_includes(emitter, &head);
    buffer_put(&head, "\n#ifdef __cplusplus\nextern \"C\" {\n#endif\n\n");
    pieces_write_apart(emitter->pieces, "tg_context", &head);
    if (emitter->program->watches_stack) {
        buffer_put(&head, "\n");
        pieces_write_apart(emitter->pieces, "tg_stack_bounds", &head);
    }
    write_string_type(emitter, &head);
    buffer_format(&emitter->types, "\n%s", code.text.bytes);
    write_guarded(emitter, header, head.bytes, emitter->types.bytes, true);
    write_guarded(emitter, source, head.bytes, emitter->types.bytes, false);
    emitter->types.length = 0;
    buffer_release(&head);
    buffer_release(&code.text);
}
