/* Functions: their heads, hidden parameters and ways out. */
#include "base/c_words.h"
#include "emit/emitter.h"

#include <string.h>

bool returns_by_pointer(const Function *function)
{
    return !function->result->is_empty && function->kind != FUNCTION_EXTERN &&
           (function->can_fail || !type_is_scalar(function->result));
}

static void add_parameter(Buffer *out, const char *declarator)
{
    buffer_format(out, "%s%s", out->bytes[out->length - 1] == '(' ? "" : ", ", declarator);
}

/* The macro that goes before the function's type, with its space. */
static const char *hint_of(Emitter *emitter, const Function *function)
{
    static const char *const macros[] = {
        [HINT_INLINE] = "TG_HOT", [HINT_APART] = "TG_NOINLINE", [HINT_RUNS_ONCE] = "TG_RUNS_ONCE"};
    return function->hint ? text_of(emitter, "%s ", need(emitter, macros[function->hint])) : "";
}

/* A prototype has no names, so that it needs none of the function's own. */
static const char *signature(Emitter *emitter, Function *function, bool has_names)
{
    Buffer out = {0};
    const char *result = function->can_fail ? need(emitter, "bool")
                         : function->result->is_empty || returns_by_pointer(function)
                             ? "void"
                             : type_in_c(emitter, function->result);
    buffer_format(&out, "static %s%s %s(", hint_of(emitter, function), result, function->c_name);
    if (function->needs_state)
        add_parameter(&out, text_of(emitter, "%s_state *%s", emitter->program->prefix,
                                    has_names ? emitter->state : ""));
    FOR_EACH (Variable, parameter, function->parameters)
        if (!parameter->type->is_empty)
            add_parameter(&out, declarator(emitter, parameter->type, parameter->storage,
                                           has_names ? parameter->c_name : ""));
    if (returns_by_pointer(function))
        add_parameter(&out, declarator(emitter, function->result, STORAGE_INDIRECT,
                                       has_names ? emitter->result : ""));
    if (function->needs_depth)
        add_parameter(&out, has_names ? text_of(emitter, "unsigned long %s", emitter->depth)
                                      : "unsigned long");
    if (function->needs_location)
        add_parameter(&out, text_of(emitter, "const char *%s", has_names ? emitter->location : ""));
    buffer_put(&out, out.bytes[out.length - 1] == '(' ? "void)" : ")");
    return buffer_finish(&out, emitter->arena);
}

const char *function_in_c(Emitter *emitter, Function *function)
{
    if (function->kind == FUNCTION_PIECE) {
        emitter->uses_arguments |= strcmp(function->c_name, "tg_argument") == 0;
        return need(emitter, function->c_name);
    }
    if (!function->is_declared_in_c)
        buffer_format(&emitter->prototypes, "%s;\n", signature(emitter, function, false));
    function->is_declared_in_c = true;
    return function->c_name;
}

static bool declares_name(const Node *node, const Name *name)
{
    FOR_EACH (Node, operand, node->operands)
        if (declares_name(operand, name))
            return true;
    return node->kind == NODE_DECLARE && node->variable->name == name;
}

/* The author's variables have the first claim to a name. */
static const char *name_hidden(Emitter *emitter, bool is_needed, const char *wanted)
{
    if (!is_needed)
        return NULL;
    bool is_taken = declares_name(emitter->function->body, unit_name(emitter->unit, wanted));
    return name_local(emitter, is_taken ? text_of(emitter, "the_%s", wanted) : wanted);
}

static void name_parameters(Emitter *emitter, Function *function)
{
    FOR_EACH (Variable, parameter, function->parameters)
        if (!parameter->type->is_empty)
            parameter->c_name =
                name_local(emitter, parameter->name ? parameter->name->text : "unused");
    emitter->state = name_hidden(emitter, function->needs_state, "state");
    emitter->result = name_hidden(emitter, returns_by_pointer(function), "result");
    emitter->depth = name_hidden(emitter, function->needs_depth, "depth");
    emitter->location = name_hidden(emitter, function->needs_location, "at");
    if (keeps_arguments(emitter)) {
        emitter->argc = name_local(emitter, "argc");
        emitter->argv = name_local(emitter, "argv");
    }
    if (function->result_variable)
        function->result_variable->c_name = emitter->result;
}

static void name_labels(Emitter *emitter, Table *taken, const Node *node)
{
    if (node->kind == NODE_LABEL)
        node->label->c_name = name_member(emitter, taken, node->label->name->text);
    FOR_EACH (Node, operand, node->operands)
        name_labels(emitter, taken, operand);
}

static bool can_end(const Node *body)
{
    return node_holds(body, NODE_RETURN) || node_holds(body, NODE_PANIC) ||
           node_holds(body, NODE_UNREACHABLE);
}

bool is_program_main(const Emitter *emitter)
{
    return emitter->function == emitter->program->main && !emitter->settings->library;
}

bool keeps_arguments(const Emitter *emitter)
{
    return is_program_main(emitter) && emitter->uses_arguments;
}

/* Clang warns of a global that is only written. */
static void mention_unread_globals(Emitter *emitter)
{
    FOR_EACH (Variable, global, emitter->program->globals)
        if (global->c_name && global->reads == 0)
            write_line(emitter, "(void)sizeof %s;", global->c_name);
}

void write_prologue(Emitter *emitter)
{
    const Function *function = emitter->function;
    emitter->position = function->span.start;
    FOR_EACH (Variable, variable, emitter->guarded)
        if (!variable->is_parameter && !zero_in_c(emitter, variable->type))
            write_line(emitter, "%s(&%s, 0, sizeof %s);", need(emitter, "memset"), variable->c_name,
                       variable->c_name);
    FOR_EACH (Variable, parameter, function->parameters)
        if (parameter->reads == 0 && !parameter->type->is_empty)
            write_line(emitter, "(void)%s;", parameter->c_name);
    if (returns_by_pointer(function) &&
        !(function->result_variable ? function->result_variable->reads > 0
                                    : node_holds(function->body, NODE_RETURN)))
        write_line(emitter, "(void)%s;", emitter->result);
    if (is_program_main(emitter))
        mention_unread_globals(emitter);
    if (is_program_main(emitter) && emitter->program->watches_stack)
        write_line(emitter, "%s();", need(emitter, "tg_start_stack"));
    if (keeps_arguments(emitter))
        write_line(emitter, "%s(%s, %s);", need(emitter, "tg_start"), emitter->argc, emitter->argv);
}

static const char *variable_address(Emitter *emitter, Variable *variable)
{
    return address_text(emitter, node_variable(emitter->program, variable, variable->span));
}

static Position end_of(const Function *function)
{
    return function->body->span.end > 1 ? function->body->span.end - 1 : 0;
}

static void write_epilogue(Emitter *emitter, const Function *function)
{
    const VariableList *globals = &emitter->program->globals;
    emitter->position = end_of(function);
    if (is_program_main(emitter)) {
        for (uint32_t i = globals->count; i-- > 0;)
            if (globals->items[i]->type->owns && globals->items[i]->c_name)
                write_drop(emitter, globals->items[i]->type,
                           variable_address(emitter, globals->items[i]));
        if (pieces_is_needed(emitter->pieces, "tg_free"))
            write_line(emitter, "%s();", need(emitter, "tg_free_spares"));
        write_line(emitter, "return %s();", need(emitter, "tg_finish"));
    } else if (function->can_fail && (function->result->is_empty || function->result_variable) &&
               !block_jumps(emitter, function->body)) {
        write_line(emitter, "return true;");
    } else if (!function->can_fail && !function->result->is_empty && !function->result_variable &&
               !can_end(function->body)) {
        /* GCC wants a return even in a function that goes round for ever. */
        write_dummy_return(emitter);
    } else if (emitter->nesting.parts.count > 0 && !function->can_fail &&
               (function->result->is_empty || function->result_variable)) {
        write_line(emitter, "return;");
    }
}

static void write_fail_label(Emitter *emitter, const Function *function)
{
    write_label(emitter, "fail", false);
    emitter->position = end_of(function);
    for (uint32_t i = emitter->guarded.count; i-- > 0;)
        write_drop(emitter, emitter->guarded.items[i]->type,
                   variable_address(emitter, emitter->guarded.items[i]));
    write_line(emitter, "return false;");
}

void write_function(Emitter *emitter, Function *function)
{
    emitter->function = function;
    emitter->temporaries = 0;
    emitter->guarded.count = 0;
    emitter->uses_fail_label = false;
    function->is_declared_in_c = true;
    name_parameters(emitter, function);
    if (function->has_labels) {
        Table labels = {0};
        name_member(emitter, &labels, "fail");
        name_labels(emitter, &labels, function->body);
    }
    FOR_EACH (Variable, parameter, function->parameters)
        if (parameter->storage == STORAGE_INDIRECT && emitter->settings->library)
            LIST_PUSH(emitter->arena, emitter->guarded, parameter);

    function->has_labels |= nests_deeper(function->body, DEEPEST_STATEMENT);
    frame_open(emitter);
    write_blank_line(emitter);
    code_comment(&emitter->code, function->comment);
    emitter->line.line = 0;
    emitter->position = function->span.start;
    if (!is_program_main(emitter))
        write_line(emitter, "%s", signature(emitter, function, true));
    else if (!emitter->uses_arguments)
        write_line(emitter, "%sint main(void)", hint_of(emitter, function));
    else
        write_line(emitter, "%sint main(int %s, char **%s)", hint_of(emitter, function),
                   emitter->argc, emitter->argv);
    write_line(emitter, "{");
    emitter->code.indent++;
    size_t start = emitter->code.text.length;
    write_block(emitter, function->body, true);
    write_epilogue(emitter, function);
    /* After an empty function, sdcc lets the variables of later ones overlap. */
    if (emitter->code.text.length == start)
        write_line(emitter, "return;");
    write_parts(emitter);
    if (emitter->uses_fail_label)
        write_fail_label(emitter, function);
    emitter->code.indent--;
    emitter->position = end_of(function);
    write_line(emitter, "}");
    frame_close(emitter);
    names_release(emitter, 0);
}

bool has_foreign_header(const Program *program)
{
    FOR_EACH (Function, function, program->functions)
        if (function->kind == FUNCTION_EXTERN && function->header &&
            !pieces_know_header(function->header))
            return true;
    return false;
}

/* Whether a header or the compiler may have other ideas of a plain extern. A library's own header
   has the prototype, so what the script includes beside it agrees, and may rely on it. */
static bool needs_alias(const Emitter *emitter, const Function *function)
{
    return !function->is_hook && (c_may_be_library_function(function->c_name) ||
                                  (emitter->has_foreign_header && !emitter->settings->library));
}

static const char *alias_of(Emitter *emitter, const Function *function)
{
    return text_of(emitter, "%s(%s)", need(emitter, "TG_C"), function->c_name);
}

bool is_in_interface(const Emitter *emitter, const Function *function)
{
    return emitter->settings->library && !needs_alias(emitter, function);
}

static const char *plain_extern(Emitter *emitter, Function *function)
{
    bool is_aliased = needs_alias(emitter, function);
    const char *name = is_aliased ? alias_of(emitter, function) : function->c_name;
    if (function->is_declared_in_c || is_in_interface(emitter, function))
        return name;
    function->is_declared_in_c = true;
    Boundary names = boundary_open(emitter, function, name);
    buffer_put(&emitter->externs, names.signature);
    if (is_aliased)
        buffer_format(&emitter->externs, " TG_SYMBOL(%s)", function->c_name);
    buffer_put(&emitter->externs, ";\n");
    names_release(emitter, names.mark);
    return name;
}

/* Has the C compiler blame the script's declaration for what is wrong with the next line. */
static void locate(Emitter *emitter, Buffer *out, const Function *function)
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

static void include_header(Emitter *emitter, Function *function)
{
    const char *header = function->header;
    if (!function->is_declared_in_c && emitter->settings->freestanding &&
        c_is_standard_header(header) && !c_is_freestanding_header(header))
        refuse_c_library(emitter);
    function->is_declared_in_c = true;
    if (inclusion_of(emitter, function))
        return;
    Code *code = ARENA_NEW(emitter->arena, Code);
    table_add(&emitter->headers, emitter->arena, header, strlen(header), code);
    LIST_PUSH(emitter->arena, emitter->inclusions, code);
    locate(emitter, &code->text, function);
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
static const char *literal_text(Emitter *emitter, const Node *argument)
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
    buffer_format(&out, "%s(", call->function->c_name);
    FOR_EACH (Node, argument, call->operands) {
        const char *literal = literal_text(emitter, argument);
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
static const char *flusher_for(Emitter *emitter, const Function *function)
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
    locate(emitter, &code->text, function);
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
        const char *literal = literal_text(emitter, argument);
        buffer_format(&key, ",%s", literal ? literal : "");
    }
    return buffer_finish(&key, emitter->arena);
}

const char *extern_in_c(Emitter *emitter, const Node *call)
{
    Function *function = call->function;
    if (function->header)
        include_header(emitter, function);
    else if (!flush_before(emitter, function))
        return plain_extern(emitter, function);
    const char *key = function->header ? forwarder_key(emitter, call) : function->c_name;
    const char *name = table_find(&emitter->forwarder_names, key, strlen(key));
    if (!name) {
        name = name_at_file_scope(emitter, "tg_call", function->c_name);
        table_add(&emitter->forwarder_names, emitter->arena, key, strlen(key), (void *)name);
        if (function->header)
            write_forwarder(emitter, call, name);
        else
            write_plain_forwarder(emitter, function, name);
    }
    return name;
}
