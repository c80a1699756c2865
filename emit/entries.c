/* The functions that a library's host calls. Each turns C's values into Tangor's, and a failure
   into a status. */
#include "emit/emitter.h"

typedef struct {
    Emitter *emitter;
    Code *code;
    const char *prefix;
    const char *frame, *enter, *leave;
    const char **givers; /* by held type */
} Entries;

static void drop_held(const Entries *entries, const char *holder)
{
    Emitter *emitter = entries->emitter;
    FOR_EACH (Type, type, emitter->held)
        code_wrapped(entries->code, "%s(&state->cx, &%s->%s);",
                     helper_for(emitter, type, HELPER_DROP), holder, held_member(emitter, type));
}

/* The last result may be an argument of this call, so it is kept until the call ends. */
static void write_frame(const Entries *entries)
{
    Emitter *emitter = entries->emitter;
    Code *code = entries->code;
    buffer_put(&code->text, "\n");
    code_comment(code, "What a call from the host puts aside, since it may be inside another.");
    code_open(code, "typedef struct");
    code_line(code, "unsigned long depth;");
    FOR_EACH (Type, type, emitter->held)
        code_line(code, "%s %s;", type_in_c(emitter, type), held_member(emitter, type));
    code->indent--;
    code_line(code, "} %s;\n", entries->frame);

    code_line(code, "static void %s(%s_state *state, %s *frame)\n{", entries->enter,
              entries->prefix, entries->frame);
    code->indent++;
    if (emitter->settings->count_steps) {
        code_line(code, "if (state->cx.entries++ == 0)");
        code_line(code, "    state->cx.steps = 0;");
    }
    /* The host may be on another thread than it was last time. */
    if (emitter->program->watches_stack) {
        code_line(code, "if (state->cx.depth == 0)");
        code_line(code, "    state->tg_stack.size = 0;");
    }
    code_line(code, "frame->depth = state->cx.depth;");
    FOR_EACH (Type, type, emitter->held) {
        const char *member = held_member(emitter, type);
        code_line(code, "frame->%s = state->%s;", member, member);
        code_line(code, "%s(&state->%s, 0, sizeof state->%s);", need(emitter, "memset"), member,
                  member);
    }
    code_close(code);

    code_line(code, "\nstatic tg_status %s(%s_state *state, %s *frame, bool ok)\n{", entries->leave,
              entries->prefix, entries->frame);
    code->indent++;
    drop_held(entries, "frame");
    if (emitter->settings->count_steps)
        code_line(code, "state->cx.entries--;");
    code_line(code, "state->cx.depth = frame->depth;");
    if (some_drop_can_fail(emitter->program)) {
        code_line(code, "ok = ok && !state->tg_drop_failed;");
        code_line(code, "state->tg_drop_failed = false;");
    }
    code_line(code, "if (!ok)");
    code_line(code, "    return state->cx.status;");
    code_line(code, "state->cx.message[0] = '\\0';");
    code_line(code, "return TG_OK;");
    code_close(code);
}

/* A call back may have left a result of its own in the state, which is dropped first. */
static const char *write_giver(const Entries *entries, Type *type)
{
    Emitter *emitter = entries->emitter;
    Code *code = entries->code;
    bool is_string = type->kind == TYPE_STRING;
    const char *name = name_at_file_scope(emitter, "tg_give", type_word(emitter, type));
    const char *held = text_of(emitter, "state->%s", held_member(emitter, type));
    buffer_put(&code->text, "\n");
    code_comment(code, "Keeps a result in the state, and points the host at it.");
    code_wrapped(code, "static %s %s(%s_state *state, const %s *value, const %s **result, %s)",
                 is_string ? "bool" : "void", name, entries->prefix, type_in_c(emitter, type),
                 is_string ? "char" : element_in_c(emitter, type),
                 is_string ? "const char *at" : "size_t *result_len");
    code_line(code, "{");
    code->indent++;
    code_wrapped(code, "%s(&state->cx, &%s);", helper_for(emitter, type, HELPER_DROP), held);
    code_line(code, "%s = *value;", held);
    if (is_string) {
        code_line(code, "if (!%s(&state->cx, &%s, at))", need(emitter, "tg_string_terminate"),
                  held);
        code_line(code, "    return false;");
    }
    code_line(code, "if (result)");
    code_line(code, "    *result = %s.%s;", held, is_string ? "data" : "items");
    code_line(code, is_string ? "return true;" : "if (result_len)");
    if (!is_string)
        code_line(code, "    *result_len = (size_t)value->len;");
    code_close(code);
    return name;
}

static const char *giver_of(const Entries *entries, const Type *type)
{
    uint32_t position = 0;
    while (entries->emitter->held.items[position] != type)
        position++;
    return entries->givers[position];
}

static bool is_empty_block(const Node *node)
{
    FOR_EACH (Node, statement, node->operands)
        if (!is_empty_block(statement))
            return false;
    return node->kind == NODE_BLOCK;
}

bool is_idle_top_level(const Emitter *emitter, const Function *function)
{
    return emitter->settings->library && function == emitter->program->main &&
           is_empty_block(function->body);
}

/* The call that tells whether the stack has room for the large frames that a function leads to. */
static const char *room_check(Emitter *emitter, const Function *function, const char *state)
{
    return text_of(
        emitter, "%s(&%s->cx, !%s(&%s->tg_stack, %s->cx.depth, %llu), \"not enough stack\", %s)",
        need(emitter, "tg_check"), state, need(emitter, "tg_stack_is_full"), state, state,
        (unsigned long long)function->reach_bytes, location_literal(emitter, function->span));
}

static void copy_host(Emitter *emitter, Code *code)
{
    code_line(code, "if (host)");
    code_line(code, "    %s(&state->cx.host, host, sizeof state->cx.host);",
              need(emitter, "memcpy"));
    if (emitter->program->watches_stack)
        code_line(code, "state->tg_stack.allowed = host ? host->stack_bytes : 0;");
}

static void write_init(const Entries *entries)
{
    Emitter *emitter = entries->emitter;
    Code *code = entries->code;
    const char *prefix = entries->prefix;
    Function *main = emitter->program->main;
    bool runs = !is_idle_top_level(emitter, main);
    code_line(code, "\ntg_status %s_init(%s_state *state, const tg_host *host)\n{", prefix, prefix);
    code->indent++;
    if (runs)
        code_line(code, "%s frame;\n", entries->frame);
    code_line(code, "%s(state, 0, sizeof *state);", need(emitter, "memset"));
    copy_host(emitter, code);
    if (runs) {
        const char *run = text_of(emitter, "%s(%s%s)", function_in_c(emitter, main),
                                  main->needs_state ? "state" : "", main->needs_depth ? ", 0" : "");
        code_line(code, "%s(state, &frame);", entries->enter);
        if (main->checks_entry) {
            code_wrapped(code, "if (!%s)", room_check(emitter, main, "state"));
            code_line(code, "    return %s(state, &frame, false);", entries->leave);
        }
        if (!main->can_fail)
            code_line(code, "%s;", run);
        code_wrapped(code, "return %s(state, &frame, %s);", entries->leave,
                     main->can_fail ? run : "true");
    } else {
        code_line(code, "return TG_OK;");
    }
    code_close(code);
}

static void write_deinit(const Entries *entries)
{
    Emitter *emitter = entries->emitter;
    Code *code = entries->code;
    const char *prefix = entries->prefix;
    code_line(code, "\nvoid %s_deinit(%s_state *state)\n{", prefix, prefix);
    code->indent++;
    size_t empty = code->text.length;
    if (emitter->program->finisher)
        code_line(code, "%s", call_of_finisher(emitter, "state"));
    drop_held(entries, "state");
    for (uint32_t i = emitter->program->globals.count; i-- > 0;) {
        const Variable *global = emitter->program->globals.items[i];
        if (global->type->owns && !global->type->holds_resource)
            code_wrapped(code, "%s(&state->cx, &state->%s);",
                         helper_for(emitter, global->type, HELPER_DROP), c_name(emitter, global));
    }
    if (code->text.length == empty)
        code_line(code, "(void)state;");
    code_close(code);
}

typedef struct {
    const Entries *entries;
    Function *function;
    Boundary names;
    const char *frame, *value, *location;
    Code declarations, statements;
} Wrapper;

static const char *leaving(const Wrapper *wrapper, const char *ok)
{
    return text_of(wrapper->entries->emitter, "return %s(%s, &%s, %s);", wrapper->entries->leave,
                   wrapper->names.state, wrapper->frame, ok);
}

static void leave_unless(Wrapper *wrapper, const char *call)
{
    code_wrapped(&wrapper->statements, "if (!%s)", call);
    code_line(&wrapper->statements, "    %s", leaving(wrapper, "false"));
}

static bool takes_pointer(const Function *function)
{
    FOR_EACH (Variable, parameter, function->parameters)
        if (parameter->type->kind == TYPE_POINTER)
            return true;
    return false;
}

/* A narrow int cannot count all that the host may pass. */
static void require_countable(Wrapper *wrapper, const char *condition, const char *what)
{
    Emitter *emitter = wrapper->entries->emitter;
    if (emitter->settings->int_bits < 64)
        leave_unless(wrapper, text_of(emitter, "%s(&%s->cx, %s, \"the %s is too long\", %s)",
                                      need(emitter, "tg_check"), wrapper->names.state, condition,
                                      what, wrapper->location));
}

static void borrow_string(Wrapper *wrapper, const char *view, const char *text)
{
    Emitter *emitter = wrapper->entries->emitter;
    code_line(&wrapper->statements, "%s(&%s, %s);", need(emitter, "tg_string_view"), view, text);
    require_countable(wrapper, text_of(emitter, "%s.data[%s.len] == '\\0'", view, view), "string");
}

static void borrow_array(Wrapper *wrapper, const char *view, uint32_t position)
{
    Emitter *emitter = wrapper->entries->emitter;
    Type *type = wrapper->function->parameters.items[position]->type;
    const char *length = wrapper->names.lengths[position];
    code_wrapped(&wrapper->statements, "%s(&%s, %s, 0, (%s)%s);",
                 helper_for(emitter, type, HELPER_VIEW), view, wrapper->names.values[position],
                 type_in_c(emitter, emitter->program->types.integer), length);
    require_countable(wrapper,
                      text_of(emitter, "%s.len >= 0 && (size_t)%s.len == %s", view, view, length),
                      "array");
}

static const char *pass(Wrapper *wrapper, uint32_t position)
{
    Emitter *emitter = wrapper->entries->emitter;
    Type *type = wrapper->function->parameters.items[position]->type;
    const char *value = wrapper->names.values[position];
    /* A class is copied only if a pointer beside it could change it during the call. */
    if (type_is_scalar(type) || (!type->owns && !takes_pointer(wrapper->function)))
        return value;
    const char *view = name_local(emitter, text_of(emitter, "%s_value", value));
    code_line(&wrapper->declarations, "%s;", declarator(emitter, type, STORAGE_VALUE, view));
    if (type->kind == TYPE_STRING)
        borrow_string(wrapper, view, value);
    else if (type->kind == TYPE_ARRAY)
        borrow_array(wrapper, view, position);
    else
        code_line(&wrapper->statements, "%s = *%s;", view, value);
    return text_of(emitter, "&%s", view);
}

static const char *append(Emitter *emitter, const char *list, const char *item)
{
    return text_of(emitter, "%s%s%s", list, *list ? ", " : "", item);
}

static const char *call_of_body(Wrapper *wrapper)
{
    Emitter *emitter = wrapper->entries->emitter;
    Function *function = wrapper->function;
    const char *arguments = function->needs_state ? wrapper->names.state : "";
    for (uint32_t i = 0; i < function->parameters.count; i++)
        arguments = append(emitter, arguments, pass(wrapper, i));
    if (returns_by_pointer(function))
        arguments = append(emitter, arguments, text_of(emitter, "&%s", wrapper->value));
    if (function->needs_depth)
        arguments = append(emitter, arguments, text_of(emitter, "%s.depth", wrapper->frame));
    if (function->needs_location)
        arguments = append(emitter, arguments, location_literal(emitter, function->span));
    return text_of(emitter, "%s(%s)", function_in_c(emitter, function), arguments);
}

static void declare_value(Wrapper *wrapper)
{
    Emitter *emitter = wrapper->entries->emitter;
    Type *type = wrapper->function->result;
    /* A C compiler cannot always see that a call which succeeds has set it. */
    const char *zero = wrapper->function->can_fail ? zero_in_c(emitter, type) : NULL;
    code_line(&wrapper->declarations, "%s%s%s;",
              declarator(emitter, type, STORAGE_VALUE, wrapper->value), zero ? " = " : "",
              zero ? zero : "");
}

/* Gives the condition on which the whole call succeeds. */
static const char *deliver(Wrapper *wrapper)
{
    Emitter *emitter = wrapper->entries->emitter;
    Type *type = wrapper->function->result;
    const Boundary *names = &wrapper->names;
    if (!type->owns) {
        code_line(&wrapper->statements, "if (%s)", names->result);
        code_line(&wrapper->statements, "    *%s = %s;", names->result, wrapper->value);
        return "true";
    }
    bool is_string = type->kind == TYPE_STRING;
    const char *give = text_of(emitter, "%s(%s, &%s, %s, %s)", giver_of(wrapper->entries, type),
                               names->state, wrapper->value, names->result,
                               is_string ? wrapper->location : names->result_length);
    if (!is_string)
        code_wrapped(&wrapper->statements, "%s;", give);
    return is_string ? give : "true";
}

static void write_statements(Wrapper *wrapper)
{
    const Function *function = wrapper->function;
    bool has_result = !function->result->is_empty;
    code_line(&wrapper->statements, "%s(%s, &%s);", wrapper->entries->enter, wrapper->names.state,
              wrapper->frame);
    Emitter *emitter = wrapper->entries->emitter;
    if (some_drop_calls_out(emitter->program))
        leave_unless(wrapper,
                     text_of(emitter, "%s(&%s->cx, !%s->tg_dropping, \"called from a drop\", %s)",
                             need(emitter, "tg_check"), wrapper->names.state, wrapper->names.state,
                             wrapper->location));
    if (function->checks_entry)
        leave_unless(wrapper, room_check(emitter, function, wrapper->names.state));
    const char *call = call_of_body(wrapper), *ok = function->can_fail ? call : "true";
    if (has_result && !returns_by_pointer(function))
        code_wrapped(&wrapper->statements, "%s = %s;", wrapper->value, call);
    else if (!function->can_fail)
        code_wrapped(&wrapper->statements, "%s;", call);
    else if (has_result)
        leave_unless(wrapper, call);
    if (has_result) {
        declare_value(wrapper);
        ok = deliver(wrapper);
    }
    code_wrapped(&wrapper->statements, "%s", leaving(wrapper, ok));
}

static void write_export(const Entries *entries, Function *function)
{
    Emitter *emitter = entries->emitter;
    Wrapper wrapper = {.entries = entries,
                       .function = function,
                       .names = boundary_open(emitter, function, NULL),
                       .location = location_literal(emitter, function->span),
                       .declarations.indent = 1,
                       .statements.indent = 1};
    wrapper.frame = name_local(emitter, "frame");
    wrapper.value = name_local(emitter, "value");
    code_line(&wrapper.declarations, "%s %s;", entries->frame, wrapper.frame);
    write_statements(&wrapper);
    buffer_put(&entries->code->text, "\n");
    code_wrapped(entries->code, "%s", wrapper.names.signature);
    code_line(entries->code, "{\n%s\n%s}", wrapper.declarations.text.bytes,
              wrapper.statements.text.bytes);
    buffer_release(&wrapper.declarations.text);
    buffer_release(&wrapper.statements.text);
    names_release(emitter, wrapper.names.mark);
}

void write_entries(Emitter *emitter)
{
    const Program *program = emitter->program;
    const Entries entries = {emitter,
                             &emitter->code,
                             program->prefix,
                             name_at_file_scope(emitter, "tg", "frame"),
                             name_at_file_scope(emitter, "tg", "enter"),
                             name_at_file_scope(emitter, "tg", "leave"),
                             ARENA_ARRAY(emitter->arena, const char *, emitter->held.count)};
    if (program->exports.count > 0 || !is_idle_top_level(emitter, program->main))
        write_frame(&entries);
    FOR_EACH (Type, type, emitter->held)
        entries.givers[type_at] = write_giver(&entries, type);
    write_init(&entries);
    write_deinit(&entries);
    code_line(entries.code, "\nconst char *%s_error(const %s_state *state)\n{", program->prefix,
              program->prefix);
    code_line(entries.code, "    return state->cx.message;\n}");
    FOR_EACH (Function, entry, program->exports)
        write_export(&entries, entry);
}
