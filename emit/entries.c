/* The functions that every library has, and what a call from its host does first and last. */
#include "emit/entries.h"

static void drop_held(const Entries *entries, const char *holder)
{
    Emitter *emitter = entries->emitter;
    FOR_EACH (Type, type, emitter->held) {
        const char *helper = helper_for(emitter, type, HELPER_DROP);
        code_wrapped(entries->code, "%s(&state->cx, &%s->%s);", helper, holder,
                     held_member(emitter, type));
    }
    if (emitter->lends)
        code_line(entries->code, "%s(&state->cx, &%s->tg_loans);", need(emitter, "tg_end_loans"),
                  holder);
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
    if (emitter->lends)
        code_line(code, "void *tg_loans;");
    FOR_EACH (Type, type, emitter->held) {
        const char *spelling = type_in_c(emitter, type);
        code_line(code, "%s %s;", spelling, held_member(emitter, type));
    }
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
    if (emitter->lends) {
        code_line(code, "frame->tg_loans = state->tg_loans;");
        code_line(code, "state->tg_loans = NULL;");
    }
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
    const char *spelling = type_in_c(emitter, type);
    code_wrapped(code, "static %s %s(%s_state *state, const %s *value, const %s **result, %s)",
                 is_string ? "bool" : "void", name, entries->prefix, spelling,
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

static bool is_empty_block(const Node *node)
{
    FOR_EACH (Node, statement, node->operands)
        if (!is_empty_block(statement))
            return false;
    return node->kind == NODE_BLOCK;
}

bool is_idle_top_level(const Emitter *emitter, const Function *function)
{
    if (emitter->settings->stateless)
        return function->kind == FUNCTION_TOP_LEVEL;
    return emitter->settings->library && function == emitter->program->main &&
           is_empty_block(function->body);
}

const char *room_check(Emitter *emitter, const Function *function, const char *state)
{
    const char *piece = need(emitter, "tg_check");
    return text_of(
        emitter, "%s(&%s->cx, !%s(&%s->tg_stack, %s->cx.depth, %llu), \"not enough stack\", %s)",
        piece, state, need(emitter, "tg_stack_is_full"), state, state,
        (unsigned long long)function->reach_bytes, location_literal(emitter, function->span));
}

/* Opens the function that does the work, after an `init` that calls it if that is another. */
static void open_init(Emitter *emitter, Code *code)
{
    const char *prefix = emitter->program->prefix;
    const char *parameters = text_of(emitter, "%s_state *state, const tg_host *host", prefix);
    code_line(code, "\ntg_status %s_init(%s)\n{", prefix, parameters);
    if (emitter->program->watches_stack) {
        const char *name = init_with_stack(emitter);
        code_line(code, "    return %s(state, host, 0);\n}", name);
        code_line(code, "\ntg_status %s(%s, size_t stack_bytes)\n{", name, parameters);
    }
    code->indent++;
}

static void copy_host(Emitter *emitter, Code *code)
{
    code_line(code, "if (host)");
    code_line(code, "    %s(&state->cx.host, host, sizeof state->cx.host);",
              need(emitter, "memcpy"));
    if (emitter->program->watches_stack)
        code_line(code, "state->tg_stack.allowed = stack_bytes;");
}

static void write_init(const Entries *entries)
{
    Emitter *emitter = entries->emitter;
    Code *code = entries->code;
    Function *main = emitter->program->main;
    bool runs = !is_idle_top_level(emitter, main);
    open_init(emitter, code);
    if (runs)
        code_line(code, "%s frame;\n", entries->frame);
    code_line(code, "%s(state, 0, sizeof *state);", clearer_for(emitter, NULL));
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

static bool has_calls_with_state(const Emitter *emitter)
{
    FOR_EACH (Function, entry, emitter->program->exports)
        if (!entry->c_name)
            return true;
    return !is_idle_top_level(emitter, emitter->program->main);
}

static void write_entries_with_state(Emitter *emitter)
{
    const Program *program = emitter->program;
    const char *frame = name_at_file_scope(emitter, "tg", "frame");
    const char *enter = name_at_file_scope(emitter, "tg", "enter");
    const char *leave = name_at_file_scope(emitter, "tg", "leave");
    const Entries entries = {emitter,
                             &emitter->code,
                             program->prefix,
                             frame,
                             enter,
                             leave,
                             ARENA_ARRAY(emitter->arena, const char *, emitter->held.count)};
    if (has_calls_with_state(emitter))
        write_frame(&entries);
    FOR_EACH (Type, type, emitter->held)
        entries.givers[type_at] = write_giver(&entries, type);
    write_init(&entries);
    write_deinit(&entries);
    code_line(entries.code, "\nconst char *%s_error(const %s_state *state)\n{", program->prefix,
              program->prefix);
    code_line(entries.code, "    return state->cx.message;\n}");
    write_handle_functions(emitter);
    FOR_EACH (Function, entry, program->exports)
        if (!entry->c_name)
            write_export(&entries, entry);
}

void write_entries(Emitter *emitter)
{
    if (emitter->settings->library && !emitter->settings->stateless)
        write_entries_with_state(emitter);
    write_plain_exports(emitter);
}
