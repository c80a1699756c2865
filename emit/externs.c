/* Calls of C. Headers follow the script's code, which reaches them through forwarding functions. */
#include "base/c_words.h"
#include "emit/emitter.h"

#include <string.h>

bool has_foreign_header(const Program *program)
{
    FOR_EACH (Function, function, program->functions)
        if (function->glue || (function->kind == FUNCTION_EXTERN && function->header &&
                               !pieces_know_header(function->header)))
            return true;
    return false;
}

/* Whether a header or the compiler may have other ideas of a plain extern. A library's own header
   has the prototype, so what the script includes beside it agrees, and may rely on it. */
static bool needs_alias(const Emitter *emitter, const Function *function)
{
    return !function->is_hook && (c_may_be_library_function(function->name->text) ||
                                  (emitter->has_foreign_header && !has_header(emitter)));
}

static const char *alias_of(Emitter *emitter, const Function *function)
{
    return text_of(emitter, "%s(%s)", need(emitter, "TG_C"), function->name->text);
}

bool is_in_interface(const Emitter *emitter, const Function *function)
{
    return has_header(emitter) && !needs_alias(emitter, function);
}

static const char *plain_extern(Emitter *emitter, Function *function)
{
    bool is_aliased = needs_alias(emitter, function);
    const char *name = is_aliased ? alias_of(emitter, function) : function->name->text;
    if (notes_on(emitter, function)->is_declared || is_in_interface(emitter, function))
        return name;
    notes_on(emitter, function)->is_declared = true;
    Boundary names = boundary_open(emitter, function, name);
    buffer_put(&emitter->externs, names.signature);
    if (is_aliased)
        buffer_format(&emitter->externs, " TG_SYMBOL(%s)", function->name->text);
    buffer_put(&emitter->externs, ";\n");
    names_release(emitter, names.mark);
    return name;
}

void locate_extern(Emitter *emitter, Buffer *out, const Function *function)
{
    if (!emitter->settings->line_directives && !emitter->settings->locates_externs)
        return;
    Location place = source_locate(emitter->unit, function->span.start);
    buffer_format(out, "#line %u ", place.line);
    write_string_literal(out, place.source->label, strlen(place.source->label));
    buffer_put_char(out, '\n');
}

static Code *inclusion_of(Emitter *emitter, const Function *function)
{
    return table_find(&emitter->headers, function->header, strlen(function->header));
}

void include_header(Emitter *emitter, const char *header, const Function *function)
{
    if (!notes_on(emitter, function)->is_declared && emitter->settings->freestanding &&
        c_is_standard_header(header) && !c_is_freestanding_header(header))
        refuse_c_library(emitter);
    notes_on(emitter, function)->is_declared = true;
    if (table_find(&emitter->headers, header, strlen(header)))
        return;
    Code *code = ARENA_NEW(emitter->arena, Code);
    table_add(&emitter->headers, emitter->arena, header, strlen(header), code);
    LIST_PUSH(emitter->arena, emitter->inclusions, code);
    locate_extern(emitter, &code->text, function);
    code_line(code, c_is_standard_header(header) ? "#include <%s>" : "#include \"%s\"", header);
}

/* A forwarder follows all the headers, since one may lean on another. But where two of them offer
   one name, it follows its own, before the other can define a macro anew. */
static Code *place_of_forwarder(Emitter *emitter, const Function *function)
{
    FOR_EACH (Function, other, emitter->program->functions)
        if (other->kind == FUNCTION_EXTERN && other->name == function->name && other->header &&
            strcmp(other->header, function->header) != 0)
            return inclusion_of(emitter, function);
    return &emitter->forwarders;
}

/* A macro may paste a literal or need its value to compile, and a format is checked only where it
   is seen, so a forwarder repeats the literals of its call. This is NULL for any other argument. */
const char *literal_for_c(Emitter *emitter, const Node *argument)
{
    Buffer out = {0};
    if (argument->kind == NODE_TEXT) {
        write_text_bytes(emitter, &out, argument);
        return buffer_finish(&out, emitter->arena);
    }
    if (argument->kind != NODE_NUMBER)
        return NULL;
    const char *text = expression_text(emitter, argument, PRECEDENCE_POSTFIX);
    /* Neither a macro nor a `...` would widen it. */
    if (type_is_integer(argument->type) && number_bits(argument->type->number) == 64)
        return text_of(emitter, "((%s)%s)", type_in_c(emitter, argument->type), text);
    return text;
}

static const char *forwarded_call(Emitter *emitter, const Node *call, const Boundary *names)
{
    Buffer out = {0};
    buffer_format(&out, "%s(", call->function->name->text);
    FOR_EACH (Node, argument, call->operands) {
        const char *literal = literal_for_c(emitter, argument);
        buffer_put(&out, argument_at > 0 ? ", " : "");
        buffer_put(&out, literal ? literal : names->values[argument_at]);
        if (names->lengths[argument_at])
            buffer_format(&out, ", %s", names->lengths[argument_at]);
    }
    buffer_put_char(&out, ')');
    return buffer_finish(&out, emitter->arena);
}

/* The header's idea of the result's type may be another than the script's, and a macro may be a
   statement, or an expression without brackets. */
static const char *forwarding_statement(Emitter *emitter, const Node *call, const Boundary *names)
{
    Type *result = call->function->result;
    const char *text = forwarded_call(emitter, call, names);
    if (result->is_empty)
        return text;
    if (result->kind == TYPE_STRING)
        return text_of(emitter, "return %s", text);
    return text_of(emitter, "return (%s)(%s)", type_in_c(emitter, result), text);
}

static Boundary open_forwarder(Emitter *emitter, Function *function, const char *name)
{
    unsigned temporaries = emitter->temporaries;
    emitter->temporaries = 0;
    Boundary names = boundary_open(emitter, function, name);
    emitter->temporaries = temporaries;
    return names;
}

/* The runtime flushes by a macro, which must be expanded before the headers. */
const char *flusher_for(Emitter *emitter, const Function *function)
{
    const char *macro = flush_before(emitter, function);
    if (!macro)
        return NULL;
    const char *name = table_find(&emitter->forwarder_names, macro, strlen(macro));
    if (!name) {
        name = name_at_file_scope(emitter, macro, "for_c");
        table_add(&emitter->forwarder_names, emitter->arena, macro, strlen(macro), (void *)name);
        buffer_format(&emitter->helpers, "\nstatic void %s(void)\n{\n    %s();\n}\n", name, macro);
    }
    return name;
}

static void write_forwarder(Emitter *emitter, const Node *call, const char *name)
{
    Function *function = call->function;
    Code *code = place_of_forwarder(emitter, function);
    const char *flush = flusher_for(emitter, function);
    Boundary names = open_forwarder(emitter, function, name);
    buffer_format(&emitter->prototypes, "static %s;\n", names.signature);
    buffer_put_char(&code->text, '\n');
    code_wrapped(code, "static %s", names.signature);
    code_line(code, "{");
    code->indent++;
    /* A macro need not use its arguments. */
    for (uint32_t i = 0; i < function->parameters.count; i++) {
        code_line(code, "(void)%s;", names.values[i]);
        if (names.lengths[i])
            code_line(code, "(void)%s;", names.lengths[i]);
    }
    if (flush)
        code_line(code, "%s();", flush);
    locate_extern(emitter, &code->text, function);
    code_line(code, "%s;", forwarding_statement(emitter, call, &names));
    code_close(code);
    names_release(emitter, names.mark);
}

/* A plain extern needs a forwarder only to flush, after the arguments, which may print. It stands
   before the headers, where no macro has the extern's name. */
static void write_plain_forwarder(Emitter *emitter, Function *function, const char *name)
{
    const char *target = plain_extern(emitter, function);
    Boundary names = open_forwarder(emitter, function, name);
    Buffer *out = &emitter->helpers;
    buffer_format(out, "\nstatic %s\n{\n    %s();\n    %s%s(", names.signature,
                  flush_before(emitter, function), function->result->is_empty ? "" : "return ",
                  target);
    for (uint32_t i = 0; i < function->parameters.count; i++) {
        buffer_format(out, "%s%s", i > 0 ? ", " : "", names.values[i]);
        if (names.lengths[i])
            buffer_format(out, ", %s", names.lengths[i]);
    }
    buffer_put(out, ");\n}\n");
    names_release(emitter, names.mark);
}

/* Calls of one declaration share a forwarder if they have the same literals. */
static const char *forwarder_key(Emitter *emitter, const Node *call)
{
    Buffer key = {0};
    buffer_format(&key, "%u", call->function->span.start);
    FOR_EACH (Node, argument, call->operands) {
        const char *literal = literal_for_c(emitter, argument);
        buffer_format(&key, ",%s", literal ? literal : "");
    }
    return buffer_finish(&key, emitter->arena);
}

const char *extern_in_c(Emitter *emitter, const Node *call)
{
    Function *function = call->function;
    if (function->glue)
        return glue_in_c(emitter, call);
    if (function->header)
        include_header(emitter, function->header, function);
    else if (!flush_before(emitter, function))
        return plain_extern(emitter, function);
    const char *key = function->header ? forwarder_key(emitter, call) : function->name->text;
    const char *name = table_find(&emitter->forwarder_names, key, strlen(key));
    if (!name) {
        name = name_by_content(emitter, "tg_call", function->name->text,
                               key + strspn(key, "0123456789"));
        table_add(&emitter->forwarder_names, emitter->arena, key, strlen(key), (void *)name);
        if (function->header)
            write_forwarder(emitter, call, name);
        else
            write_plain_forwarder(emitter, function, name);
    }
    return name;
}
