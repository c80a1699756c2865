/* The exports that have a C name of their own, no state and a plain result. One may run at any
   time, as an interrupt handler does, so it leaves the runtime's variables as it found them. */
#include "emit/entries.h"
#include "ir/c_shapes.h"

#include <string.h>

/* C's type may be narrower than the script's on some targets, as `long` is. */
static bool checks_result(const Wrapper *wrapper)
{
    const CShape *shape = wrapper->function->c_shapes[wrapper->function->parameters.count];
    return shape && c_shape_may_narrow(shape) && !wrapper->emitter->settings->unchecked;
}

static bool needs_own_state(const Wrapper *wrapper)
{
    const Function *function = wrapper->function;
    const Settings *settings = wrapper->emitter->settings;
    bool checks = checks_result(wrapper);
    FOR_EACH (Variable, parameter, function->parameters)
        checks |= parameter->type->owns && settings->int_bits < 64 && !settings->unchecked;
    return settings->library &&
           (function->needs_state || function->can_fail || function->checks_entry || checks);
}

static void call_with_own_state(Wrapper *wrapper)
{
    Emitter *emitter = wrapper->emitter;
    const char *state = wrapper->names.state;
    code_line(&wrapper->declarations, "%s_state %s[1]%s;", emitter->program->prefix, state,
              blank_for(emitter, NULL));
    code_line(&wrapper->statements, "%s(%s, 0, sizeof %s);", clearer_for(emitter, NULL), state,
              state);
    if (wrapper->function->checks_entry)
        wrapper_attempt(wrapper, room_check(emitter, wrapper->function, state));
    wrapper_call(wrapper);
    if (some_drop_can_fail(emitter->program))
        wrapper_attempt(wrapper, text_of(emitter, "(%s->tg_drop_failed == false)", state));
    FOR_EACH (Variable, global, emitter->program->globals)
        if (!global->owner && global->type->owns)
            code_wrapped(&wrapper->statements, "%s(&%s->cx, &%s->%s);",
                         helper_for(emitter, global->type, HELPER_DROP), state, state,
                         c_name(emitter, global));
}

static bool is_written_by(const Function *function, const Variable *global)
{
    for (uint32_t i = 0; i < function->effects.accesses.count; i++)
        if (function->effects.accesses.items[i].kind == ACCESS_WRITE &&
            function->effects.accesses.items[i].path == global->path)
            return true;
    return false;
}

/* What it interrupts may have a failure in flight. */
static void call_in_program(Wrapper *wrapper)
{
    Emitter *emitter = wrapper->emitter;
    Variable *failure = emitter->program->failure;
    if (!failure || !c_name(emitter, failure) || !is_written_by(wrapper->function, failure)) {
        wrapper_call(wrapper);
        return;
    }
    const char *name = c_name(emitter, failure), *saved = name_local(emitter, "interrupted");
    const char *declared = declarator(emitter, failure->type, STORAGE_VALUE, saved);
    code_line(&wrapper->declarations, "%s%s;", declared, blank_for(emitter, failure->type));
    code_line(&wrapper->statements, "%s;", assignment_text(emitter, failure->type, saved, name));
    code_line(&wrapper->statements, "%s(&%s, 0, sizeof %s);", clearer_for(emitter, failure->type),
              name, name);
    wrapper_call(wrapper);
    code_line(&wrapper->statements, "%s;", assignment_text(emitter, failure->type, name, saved));
}

static void write_plain_export(Emitter *emitter, Function *function)
{
    Wrapper wrapper = wrapper_open(emitter, NULL, function);
    if (!has_header(emitter))
        buffer_format(&emitter->externs, "%s;\n", wrapper.names.signature);
    /* avr-libc's table of interrupts has these names, and a handler must save every register. */
    if (strncmp(function->c_name, "__vector_", strlen("__vector_")) == 0)
        wrapper.names.signature =
            text_of(emitter, "%s %s", need(emitter, "TG_AVR_HANDLER"), wrapper.names.signature);
    if (needs_own_state(&wrapper))
        call_with_own_state(&wrapper);
    else if (emitter->settings->library)
        wrapper_call(&wrapper);
    else
        call_in_program(&wrapper);
    if (checks_result(&wrapper))
        wrapper_require(&wrapper,
                        text_of(emitter, "(%s)%s == %s", type_in_c(emitter, function->result),
                                wrapper_result(&wrapper), wrapper.value),
                        "the result does not fit in its C type");
    if (!function->result->is_empty)
        code_line(&wrapper.statements, "return %s;", wrapper_result(&wrapper));
    wrapper_close(&wrapper);
}

void write_plain_exports(Emitter *emitter)
{
    FOR_EACH (Function, entry, emitter->program->exports)
        if (entry->c_name)
            write_plain_export(emitter, entry);
}
