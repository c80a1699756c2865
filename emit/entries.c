/* The functions that a library's host calls. Each turns C's values into Tangor's, and a failure
   into a status. */
#include "emit/emitter.h"

typedef struct {
    Emitter *emitter;
    Code *code;
    const char *prefix;
    const char *frame, *enter, *leave;
} Entries;

static void drop_held(const Entries *entries, const char *holder)
{
    Emitter *emitter = entries->emitter;
    FOR_EACH (Type, type, emitter->held)
        code_line(entries->code, "%s(&state->cx, &%s->%s);", helper_for(emitter, type, HELPER_DROP),
                  holder, held_member(emitter, type));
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
    code_line(code, "if (state->cx.entries++ == 0)");
    code_line(code, "    state->cx.steps = 0;");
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
    code_line(code, "state->cx.entries--;");
    code_line(code, "state->cx.depth = frame->depth;");
    code_line(code, "if (!ok)");
    code_line(code, "    return state->cx.status;");
    code_line(code, "state->cx.message[0] = '\\0';");
    code_line(code, "return TG_OK;");
    code_close(code);
}

static const char *append(Emitter *emitter, const char *list, const char *item)
{
    return text_of(emitter, "%s%s%s", list, *list ? ", " : "", item);
}

static void write_lifetime(const Entries *entries)
{
    Emitter *emitter = entries->emitter;
    Code *code = entries->code;
    const char *prefix = entries->prefix;
    Function *main = emitter->program->main;
    const char *run = text_of(emitter, "%s(%s)", function_in_c(emitter, main),
                              main->needs_state ? main->needs_depth ? "state, 0" : "state" : "");
    code_line(code, "\ntg_status %s_init(%s_state *state, const tg_host *host)\n{", prefix, prefix);
    code->indent++;
    code_line(code, "%s frame;", entries->frame);
    code_line(code, "%s(state, 0, sizeof *state);", need(emitter, "memset"));
    code_line(code, "%s(&state->cx, host);", need(emitter, "tg_context_init"));
    code_line(code, "%s(state, &frame);", entries->enter);
    if (!main->can_fail)
        code_line(code, "%s;", run);
    code_line(code, "return %s(state, &frame, %s);", entries->leave, main->can_fail ? run : "true");
    code_close(code);

    code_line(code, "\nvoid %s_deinit(%s_state *state)\n{", prefix, prefix);
    code->indent++;
    size_t empty = code->text.length;
    drop_held(entries, "state");
    for (uint32_t i = emitter->program->globals.count; i-- > 0;) {
        const Variable *global = emitter->program->globals.items[i];
        if (global->type->owns)
            code_line(code, "%s(&state->cx, &state->%s);",
                      helper_for(emitter, global->type, HELPER_DROP), global->c_name);
    }
    if (code->text.length == empty)
        code_line(code, "(void)state;");
    code_close(code);
    code_line(code,
              "\nconst char *%s_error(const %s_state *state)\n{\n    return state->cx.message;\n}",
              prefix, prefix);
}

typedef struct {
    Function *function;
    Boundary names;
    Code declarations, preparations;
    const char *checks;
    const char *location;
} Wrapper;

static bool takes_pointer(const Function *function)
{
    FOR_EACH (Variable, parameter, function->parameters)
        if (parameter->type->kind == TYPE_POINTER)
            return true;
    return false;
}

static void borrow_array(Emitter *emitter, Wrapper *wrapper, uint32_t position, const char *view)
{
    Type *type = wrapper->function->parameters.items[position]->type;
    const char *length = wrapper->names.lengths[position];
    const char *integer = type_in_c(emitter, emitter->program->types.integer);
    code_line(&wrapper->preparations, "%s(&%s, %s, 0, (%s)%s);",
              helper_for(emitter, type, HELPER_VIEW), view, wrapper->names.values[position],
              integer, length);
    if (emitter->settings->int_bits < 64)
        wrapper->checks = text_of(
            emitter,
            "%s%s(&%s->cx, %s.len >= 0 && (size_t)%s.len == %s, \"array too long\", %s) && ",
            wrapper->checks, need(emitter, "tg_check"), wrapper->names.state, view, view, length,
            wrapper->location);
}

static const char *pass(Emitter *emitter, Wrapper *wrapper, uint32_t position)
{
    Type *type = wrapper->function->parameters.items[position]->type;
    const char *value = wrapper->names.values[position];
    /* A class is copied only if a pointer beside it could change it during the call. */
    if (type_is_scalar(type) || (!type->owns && !takes_pointer(wrapper->function)))
        return value;
    const char *view = name_local(emitter, text_of(emitter, "%s_value", value));
    code_line(&wrapper->declarations, "%s;", declarator(emitter, type, STORAGE_VALUE, view));
    if (type->kind == TYPE_STRING)
        code_line(&wrapper->preparations, "%s(&%s, %s);", need(emitter, "tg_string_view"), view,
                  value);
    else if (type->kind == TYPE_ARRAY)
        borrow_array(emitter, wrapper, position, view);
    else
        code_line(&wrapper->preparations, "%s = *%s;", view, value);
    return text_of(emitter, "&%s", view);
}

static void deliver(Emitter *emitter, Code *code, const Wrapper *wrapper, const char *value,
                    const char *ok)
{
    Type *type = wrapper->function->result;
    const Boundary *names = &wrapper->names;
    if (!type->owns) {
        code_line(code, "if (%s && %s)", ok, names->result);
        code_line(code, "    *%s = %s;", names->result, value);
        return;
    }
    const char *held = text_of(emitter, "%s->%s", names->state, held_member(emitter, type));
    code_open(code, "if (%s)", ok);
    code_line(code, "%s(&%s->cx, &%s);", helper_for(emitter, type, HELPER_DROP), names->state,
              held);
    code_line(code, "%s = %s;", held, value);
    if (type->kind == TYPE_STRING)
        code_line(code, "%s = %s(&%s->cx, &%s, %s);", ok, need(emitter, "tg_string_terminate"),
                  names->state, held, wrapper->location);
    code_close(code);
    code_line(code, "if (%s && %s)", ok, names->result);
    code_line(code, "    *%s = %s.%s;", names->result, held,
              type->kind == TYPE_STRING ? "data" : "items");
    if (type->kind == TYPE_ARRAY) {
        code_line(code, "if (%s && %s)", ok, names->result_length);
        code_line(code, "    *%s = (size_t)%s.len;", names->result_length, held);
    }
}

static void write_export(const Entries *entries, Function *function)
{
    Emitter *emitter = entries->emitter;
    Code *code = entries->code;
    Wrapper wrapper = {.function = function,
                       .names = boundary_open(emitter, function),
                       .declarations.indent = 1,
                       .preparations.indent = 1,
                       .checks = "",
                       .location = location_literal(emitter, function->span)};
    const char *state = wrapper.names.state, *arguments = function->needs_state ? state : "";
    const char *frame = name_local(emitter, "frame"), *ok = name_local(emitter, "ok"),
               *value = name_local(emitter, "value");
    bool has_result = !function->result->is_empty;
    for (uint32_t i = 0; i < function->parameters.count; i++)
        arguments = append(emitter, arguments, pass(emitter, &wrapper, i));
    if (returns_by_pointer(function))
        arguments = append(emitter, arguments, text_of(emitter, "&%s", value));
    if (function->needs_depth)
        arguments = append(emitter, arguments, text_of(emitter, "%s.depth", frame));
    const char *call = text_of(emitter, "%s(%s)", function_in_c(emitter, function), arguments);
    if (has_result && !returns_by_pointer(function))
        call = text_of(emitter, "%s = %s", value, call);

    code_line(code, "\n%s\n{", wrapper.names.signature);
    code->indent++;
    code_line(code, "%s %s;", entries->frame, frame);
    buffer_add(&code->text, wrapper.declarations.text.bytes, wrapper.declarations.text.length);
    if (has_result)
        code_line(code, "%s%s%s;", declarator(emitter, function->result, STORAGE_VALUE, value),
                  zero_in_c(emitter, function->result) ? " = " : "",
                  zero_in_c(emitter, function->result) ? zero_in_c(emitter, function->result) : "");
    code_line(code, "bool %s;\n", ok);
    code_line(code, "%s(%s, &%s);", entries->enter, state, frame);
    buffer_add(&code->text, wrapper.preparations.text.bytes, wrapper.preparations.text.length);
    code_line(code, "%s = %s%s;", ok, wrapper.checks, function->can_fail ? call : "true");
    if (!function->can_fail && *wrapper.checks)
        code_line(code, "if (%s)", ok);
    if (!function->can_fail)
        code_line(code, "%s%s;", *wrapper.checks ? "    " : "", call);
    if (has_result)
        deliver(emitter, code, &wrapper, value, ok);
    code_line(code, "return %s(%s, &%s, %s);", entries->leave, state, frame, ok);
    code_close(code);
    buffer_release(&wrapper.declarations.text);
    buffer_release(&wrapper.preparations.text);
    names_release(emitter, wrapper.names.mark);
}

void write_entries(Emitter *emitter)
{
    const char *prefix = emitter->program->prefix;
    const Entries entries = {emitter,
                             &emitter->code,
                             prefix,
                             name_at_file_scope(emitter, "tg", "frame"),
                             name_at_file_scope(emitter, "tg", "enter"),
                             name_at_file_scope(emitter, "tg", "leave")};
    write_frame(&entries);
    write_lifetime(&entries);
    FOR_EACH (Function, entry, emitter->program->exports)
        write_export(&entries, entry);
}
