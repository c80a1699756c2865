/* Functions: their heads, hidden parameters and ways out. */
#include "emit/emitter.h"
#include "ir/glue.h"

#include <string.h>

bool returns_by_pointer(const Function *function)
{
    return !function->result->is_empty &&
           (function->can_fail || ((function->kind != FUNCTION_EXTERN || function->glue) &&
                                   !type_is_scalar(function->result)));
}

static void add_parameter(Buffer *out, const char *declarator)
{
    buffer_format(out, "%s%s", out->bytes[out->length - 1] == '(' ? "" : ", ", declarator);
}

/* The macro that goes before the function's type, with its space. */
static const char *hint_of(Emitter *emitter, const Function *function)
{
    static const char *const macros[] = {[HINT_SMALL] = "TG_INLINE",
                                         [HINT_INLINE] = "TG_HOT",
                                         [HINT_APART] = "TG_NOINLINE",
                                         [HINT_RUNS_ONCE] = "TG_RUNS_ONCE"};
    /* Whether a value is ever dropped is not known until the last function has been written. */
    if (function->is_drop)
        return text_of(emitter, "%s ", need(emitter, "TG_MAYBE_UNUSED"));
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
    buffer_format(&out, "static %s%s %s(", hint_of(emitter, function), result,
                  c_name(emitter, function));
    if (function->needs_state)
        add_parameter(&out, text_of(emitter, "%s_state *%s", emitter->program->prefix,
                                    has_names ? emitter->state : ""));
    FOR_EACH (Variable, parameter, function->parameters)
        if (!parameter->type->is_empty)
            add_parameter(&out, declarator(emitter, parameter->type, parameter->storage,
                                           has_names ? c_name(emitter, parameter) : ""));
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

const char *function_prototype(Emitter *emitter, Function *function)
{
    return signature(emitter, function, false);
}

const char *function_in_c(Emitter *emitter, Function *function)
{
    if (function->kind == FUNCTION_PIECE) {
        emitter->uses_arguments |= strcmp(c_name(emitter, function), "tg_argument") == 0;
        return need(emitter, c_name(emitter, function));
    }
    if (!notes_on(emitter, function)->is_declared)
        buffer_format(&emitter->prototypes, "%s;\n", signature(emitter, function, false));
    notes_on(emitter, function)->is_declared = true;
    return c_name(emitter, function);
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
            notes_on(emitter, parameter)->name =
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
        notes_on(emitter, function->result_variable)->name = emitter->result;
}

static void name_labels(Emitter *emitter, Table *taken, const Node *node)
{
    if (node->kind == NODE_LABEL)
        notes_on(emitter, node->label)->name = name_member(emitter, taken, node->label->name->text);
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
        if (c_name(emitter, global) && global->reads == 0)
            write_line(emitter, "(void)sizeof %s;", c_name(emitter, global));
}

/* GCC cannot tell that a function always fails if it recurses, or if other units see it, and warns
   where its result is read. */
static void mention_unwritten_result(Emitter *emitter)
{
    const char *result = emitter->result;
    if (emitter->function->is_recursive || emitter->parts)
        write_line(emitter, "%s(%s, 0, sizeof *%s);",
                   clearer_for(emitter, emitter->function->result), result, result);
    else
        write_line(emitter, "(void)%s;", result);
}

void write_prologue(Emitter *emitter)
{
    const Function *function = emitter->function;
    emitter->position = function->span.start;
    FOR_EACH (Variable, parameter, function->parameters)
        if (parameter->reads == 0 && !parameter->type->is_empty)
            write_line(emitter, "(void)%s;", c_name(emitter, parameter));
    if (returns_by_pointer(function) &&
        !(function->result_variable ? function->result_variable->reads > 0
                                    : node_holds(function->body, NODE_RETURN)))
        mention_unwritten_result(emitter);
    if (function->needs_depth && !function->is_recursive && emitter->program->has_resources)
        write_line(emitter, "(void)%s;", emitter->depth);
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

/* As by `atexit`, or by a signal. The variables must then stay. */
static bool may_be_called_after_main(const Program *program)
{
    FOR_EACH (Callback, callback, program->callbacks)
        if (!callback->is_scoped)
            return true;
    return program->exports.count > 0;
}

static void write_epilogue(Emitter *emitter, const Function *function)
{
    const VariableList *globals = &emitter->program->globals;
    emitter->position = end_of(function);
    if (is_program_main(emitter)) {
        if (emitter->program->finisher)
            write_line(emitter, "%s", call_of_finisher(emitter, ""));
        for (uint32_t i = may_be_called_after_main(emitter->program) ? 0 : globals->count; i-- > 0;)
            if (globals->items[i]->type->owns && !globals->items[i]->type->holds_resource &&
                globals->items[i]->storage != STORAGE_REFERENCE &&
                c_name(emitter, globals->items[i]))
                write_drop(emitter, globals->items[i]->type,
                           variable_address(emitter, globals->items[i]));
        if (pieces_is_needed(emitter->pieces, "tg_free") &&
            !may_be_called_after_main(emitter->program))
            write_line(emitter, "%s();", need(emitter, "tg_free_pages"));
        write_line(emitter, "return %s();", need(emitter, "tg_finish"));
    } else if (!function->can_fail && !function->result->is_empty && !function->result_variable &&
               !can_end(function->body)) {
        /* GCC wants a return even in a function that goes round for ever. */
        write_dummy_return(emitter);
    } else if (emitter->nesting.parts.count > 0 && !function->can_fail &&
               (function->result->is_empty || function->result_variable)) {
        write_line(emitter, "return;");
    }
}

static bool loops_hold_label(const Node *node)
{
    if (node_is_loop(node))
        return node_has_label(node);
    FOR_EACH (Node, operand, node->operands)
        if (loops_hold_label(operand))
            return true;
    return false;
}

static void keep_excerpt(Emitter *emitter, const Function *function, size_t start)
{
    const Buffer *text = &emitter->code.text;
    Excerpt excerpt = {function->span.start,
                       arena_text(emitter->arena, text->bytes + start, text->length - start)};
    LIST_PUSH(emitter->arena, emitter->unit->excerpts, excerpt);
}

void write_function(Emitter *emitter, Function *function)
{
    emitter->function = function;
    emitter->temporaries = 0;
    notes_on(emitter, function)->is_declared = true;
    name_parameters(emitter, function);
    if (function->has_labels || function->can_fail)
        name_labels(emitter, &(Table){0}, function->body);
    if ((function->holds & HOLDS_SUSPEND) && loops_hold_label(function->body))
        need(emitter, "tg_resumed_loops");

    function->has_labels |= nests_deeper(function->body, DEEPEST_STATEMENT);
    /* The function is written apart, since what goes before it depends on its frame. */
    Code outer = emitter->code;
    emitter->code = (Code){0};
    frame_open(emitter);
    write_blank_line(emitter);
    write_room_pragma(emitter, true);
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
    emitter->code.indent--;
    emitter->position = end_of(function);
    write_line(emitter, "}");
    write_room_pragma(emitter, false);
    Buffer text = emitter->code.text;
    emitter->code = outer;
    frame_close(emitter, &text);
    if (emitter->settings->keeps_excerpts && !function->is_library)
        keep_excerpt(emitter, function, outer.text.length);
    buffer_release(&text);
    names_release(emitter, 0);
}
