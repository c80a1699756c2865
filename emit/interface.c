/* What a library shares with its host. The C file starts with the header's declarations, and
   therefore needs no other file. */
#include "base/c_definitions.h"
#include "base/c_words.h"
#include "emit/emitter.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

bool has_header(const Emitter *emitter)
{
    return emitter->settings->library || emitter->settings->stateless;
}

/* The type of a parameter or, after the last of those, of the result. */
static const char *lone_type(Emitter *emitter, const Function *function, uint32_t position)
{
    const char *written = written_c_type(emitter, function, position);
    bool is_result = position == function->parameters.count;
    Type *type = is_result ? function->result : function->parameters.items[position]->type;
    return written ? written : outer_type(emitter, type);
}

static const char *outer_parameter(Emitter *emitter, const Function *function, uint32_t position,
                                   const Boundary *names)
{
    const Variable *parameter = function->parameters.items[position];
    const char *name = names->values[position], *length = names->lengths[position];
    Type *type = parameter->type, *handled = handled_type(&emitter->program->types, type);
    if (handled && (type->kind == TYPE_POINTER || parameter->is_owner))
        return text_of(emitter, "%s *%s", outer_type(emitter, handled), name);
    if (handled)
        return text_of(emitter, "const %s *%s", outer_type(emitter, handled), name);
    if (type->kind == TYPE_ARRAY)
        return text_of(emitter, "%s, size_t %s", outer_reference(emitter, type->element, name),
                       length);
    if (type->kind == TYPE_FIXED)
        return outer_reference(emitter, type->element, name);
    if (type->kind == TYPE_POINTER)
        return spaced(emitter, outer_type(emitter, type->element), text_of(emitter, "*%s", name));
    if (type_is_scalar(type) || is_outer_pointer(type))
        return spaced(emitter, lone_type(emitter, function, position), name);
    return outer_reference(emitter, type, name);
}

/* NULL if there is no result. */
static const char *outer_result(Emitter *emitter, const Function *function, const Boundary *names)
{
    Type *type = function->result;
    const char *name = text_of(emitter, "*%s", names->result);
    Type *handled = handled_type(&emitter->program->types, type);
    if (handled)
        return text_of(emitter, "%s *%s", outer_type(emitter, handled), name);
    if (type->kind == TYPE_ARRAY)
        return text_of(emitter, "%s, size_t *%s", outer_reference(emitter, type->element, name),
                       names->result_length);
    if (type->is_empty)
        return NULL;
    if (type->kind == TYPE_FIXED)
        return spaced(emitter, outer_type(emitter, type->element), name);
    return spaced(emitter, lone_type(emitter, function, function->parameters.count), name);
}

static void add_parameter(Buffer *out, const char *declarator)
{
    if (declarator)
        buffer_format(out, "%s%s", out->bytes[out->length - 1] == '(' ? "" : ", ", declarator);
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
    bool has_status = function->is_exported && !function->c_name;
    if (!name)
        name = function->c_name ? function->c_name : function->name->text;
    if (has_status)
        buffer_format(&out, "tg_status %s_%s(%s_state *%s", prefix, function->name->text, prefix,
                      names.state);
    else
        buffer_format(
            &out, "%s(",
            spaced(emitter, result->is_empty ? "void" : lone_type(emitter, function, count), name));
    if (function->is_hook)
        buffer_format(&out, "%s_state *%s", prefix, names.state);
    for (uint32_t i = 0; i < count; i++)
        add_parameter(&out, outer_parameter(emitter, function, i, &names));
    if (has_status)
        add_parameter(&out, outer_result(emitter, function, &names));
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

/* It has our prefix first, so that no export can have its name. */
const char *init_with_stack(Emitter *emitter)
{
    return text_of(emitter, "tg_init_%s", emitter->program->prefix);
}

static void reserve_public_names(Emitter *emitter)
{
    const Program *program = emitter->program;
    for (size_t i = 0; i < COUNT_OF(library_own_names); i++)
        name_reserve(emitter, text_of(emitter, "%s_%s", program->prefix, library_own_names[i]));
    name_reserve(emitter, init_with_stack(emitter));
    FOR_EACH (Function, entry, program->exports)
        if (!entry->c_name)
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
    if (emitter->lends)
        code_line(code, "void *tg_loans;");
    FOR_EACH (Variable, global, program->globals) {
        if (global->type->is_empty)
            continue;
        type_in_c(emitter, global->type);
        notes_on(emitter, global)->name = name_member(emitter, &members, global->name->text);
        code_line(code, "%s;", variable_declarator(emitter, global, c_name(emitter, global)));
    }
    FOR_EACH (Function, entry, program->exports) {
        bool is_new = entry->result->owns && crosses_in_place(&program->types, entry->result);
        FOR_EACH (Type, held, emitter->held)
            is_new &= held != entry->result;
        if (!is_new)
            continue;
        LIST_PUSH(emitter->arena, emitter->held, entry->result);
        const char *spelling = type_in_c(emitter, entry->result);
        code_line(code, "%s %s;", spelling, held_member(emitter, entry->result));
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
        if (function->kind == FUNCTION_EXTERN && !function->header && !function->glue &&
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

/* A host may give the size whether or not the script has come to need it. */
static void write_init_with_stack(Emitter *emitter, Code *code)
{
    const char *prefix = emitter->program->prefix, *name = init_with_stack(emitter);
    code_comment(code, "Likewise, and sets the stack that one entry may use. 0 is the default.");
    if (emitter->program->watches_stack)
        code_wrapped(code,
                     "tg_status %s(%s_state *state, const tg_host *host, size_t stack_bytes);",
                     name, prefix);
    else
        code_line(code, "#define %s(state, host, bytes) ((void)(bytes), %s_init(state, host))",
                  name, prefix);
}

static void write_own_prototypes(Emitter *emitter, Code *code)
{
    const char *prefix = emitter->program->prefix;
    code_comment(
        code,
        "Runs the top level. Call deinit afterwards, even if this fails. `host` may be NULL.");
    code_wrapped(code, "tg_status %s_init(%s_state *state, const tg_host *host);", prefix, prefix);
    write_init_with_stack(emitter, code);
    code_line(code, "void %s_deinit(%s_state *state);", prefix, prefix);
    code_comment(
        code, "Why the last call failed, as \"file:line:column: message\"; empty if it did not.");
    code_line(code, "const char *%s_error(const %s_state *state);", prefix, prefix);
    if (emitter->held.count > 0 || emitter->lends) {
        buffer_put(&code->text, "\n");
        code_comment(
            code,
            "A string or array result is valid until the next call on the same state returns.");
    }
    FOR_EACH (Type, type, emitter->handles) {
        if (type_at == 0)
            buffer_put(&code->text,
                       "\n/* Free each handle with the state that gave it, before deinit. */\n");
        code_wrapped(code, "void %s(%s_state *state, %s *handle);",
                     c_type(emitter, type)->free_name, prefix, c_type(emitter, type)->outer_name);
    }
}

static void write_prototypes(Emitter *emitter, Code *code)
{
    FOR_EACH (Function, entry, emitter->program->exports) {
        buffer_put(&code->text, entry_at == 0 || entry->comment ? "\n" : "");
        code_comment(code, entry->comment);
        FOR_EACH (Variable, parameter, entry->parameters)
            if (parameter->is_owner)
                code_comment(code,
                             text_of(emitter, "Frees the handle in argument %u, even if it fails.",
                                     parameter_at + 2));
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
    buffer_put(out, "\n#ifdef __cplusplus\n}\n#endif\n\n#endif\n");
    buffer_release(&code.text);
}

static void write_context(Emitter *emitter, Buffer *out)
{
    pieces_write_apart(emitter->pieces, "tg_context", out);
    if (emitter->program->watches_stack) {
        buffer_put(out, "\n");
        pieces_write_apart(emitter->pieces, "tg_stack_bounds", out);
    }
    write_string_type(emitter, out);
}

/* Each call of a plain export may have a state of its own, which the host never sees. */
static void write_private_state(Emitter *emitter, Buffer *source)
{
    Code code = {0};
    buffer_put(source, "\n");
    write_context(emitter, source);
    include_early_headers(emitter, &emitter->types);
    write_state(emitter, &code);
    buffer_format(&emitter->types, "\n%s", code.text.bytes);
    buffer_release(&code.text);
}

void write_interface(Emitter *emitter, Buffer *header, Buffer *source)
{
    const Settings *settings = emitter->settings;
    reserve_public_names(emitter);
    if (settings->library)
        emitter->string_type = name_at_file_scope(emitter, emitter->program->prefix, "string");
    Code code = {0};
    define_outer_types(emitter);
    if (!settings->stateless) {
        buffer_put(&code.text, "\n");
        write_state(emitter, &code);
        write_own_prototypes(emitter, &code);
    }
    write_prototypes(emitter, &code);

    Buffer head = {0};
    if (emitter->names_early_type)
        c_write_definitions(&head, emitter->unit, true);
    write_includes(emitter, &head);
    if (emitter->names_early_type)
        include_early_headers(emitter, &head);
    buffer_put(&head, "\n#ifdef __cplusplus\nextern \"C\" {\n#endif\n");
    if (!settings->stateless) {
        buffer_put(&head, "\n");
        write_context(emitter, &head);
    }
    buffer_put(&emitter->types, code.text.bytes);
    write_guarded(emitter, header, head.bytes, emitter->types.bytes, true);
    write_guarded(emitter, source, head.bytes, emitter->types.bytes, false);
    emitter->types.length = 0;
    if (settings->stateless && settings->library)
        write_private_state(emitter, source);
    buffer_release(&head);
    buffer_release(&code.text);
}
