/* Opaque handles. Each is a block on the heap that holds one value for the host. */
#include "emit/entries.h"

static void write_drop_of(Emitter *emitter, Code *code, Type *type, const char *state,
                          const char *address)
{
    if (type->owns)
        code_wrapped(code, "%s(&%s->cx, %s);", helper_for(emitter, type, HELPER_DROP), state,
                     address);
}

/* A `drop` that fails has nobody to tell. */
static void write_free(Emitter *emitter, Code *code, Type *type)
{
    const CType *c = c_type(emitter, type);
    buffer_put(&code->text, "\n");
    code_wrapped(code, "void %s(%s_state *state, %s *handle)", c->free_name,
                 emitter->program->prefix, c->outer_name);
    code_line(code, "{");
    code->indent++;
    bool hides_failure = type->holds_resource && some_drop_can_fail(emitter->program);
    if (hides_failure)
        code_line(code, "bool had_failed = state->tg_drop_failed;");
    code_line(code, "if (!handle)");
    code_line(code, "    return;");
    write_drop_of(emitter, code, type, "state",
                  is_c_array(emitter, type) ? "handle->value" : "&handle->value");
    if (hides_failure)
        code_line(code, "state->tg_drop_failed = had_failed;");
    code_line(code, "%s(&state->cx, handle, sizeof *handle);", need(emitter, "tg_free"));
    code_close(code);
}

void write_handle_functions(Emitter *emitter)
{
    FOR_EACH (Type, type, emitter->handles) {
        const char *held = type->is_empty ? "char" : type_in_c(emitter, type);
        buffer_format(&emitter->types, "\nstruct %s {\n    %s value;\n};\n",
                      c_type(emitter, type)->outer_name, held);
        write_free(emitter, &emitter->code, type);
    }
}

/* A box has the size and the layout of a handle. */
static const char *pass_optional(Wrapper *wrapper, uint32_t position, Type *type)
{
    Emitter *emitter = wrapper->emitter;
    Code *code = &wrapper->statements;
    const char *handle = wrapper->names.values[position];
    const char *view = wrapper_local(wrapper, position, type);
    if (type_is_boxed(type)) {
        code_line(code, "%s = (%s)%s;", view, type_in_c(emitter, type), handle);
        return view;
    }
    code_line(code, "%s.has_value = %s != NULL;", view, handle);
    if (!type->element->is_empty) {
        code_line(code, "if (%s)", handle);
        code_line(code, "    %s;",
                  assignment_text(emitter, type->element, text_of(emitter, "%s.value", view),
                                  text_of(emitter, "%s->value", handle)));
    }
    return view;
}

/* The function takes the resource, so the handle ends here, even if the call is never made. */
static const char *consume(Wrapper *wrapper, uint32_t position, Type *type)
{
    Emitter *emitter = wrapper->emitter;
    const char *handle = wrapper->names.values[position], *taken;
    if (type->kind == TYPE_OPTIONAL) {
        taken = pass_optional(wrapper, position, type);
    } else {
        taken = wrapper_local(wrapper, position, type);
        code_line(&wrapper->statements, "if (%s)", handle);
        code_line(&wrapper->statements, "    %s;",
                  assignment_text(emitter, type, taken, text_of(emitter, "%s->value", handle)));
    }
    if (!type_is_boxed(type))
        code_line(&wrapper->statements, "%s(&%s->cx, %s, sizeof *%s);", need(emitter, "tg_free"),
                  wrapper->names.state, handle, handle);
    const char *address = text_of(emitter, "&%s", taken);
    code_line(&wrapper->write_backs, "%s(%s, 0, sizeof %s);", clearer_for(emitter, type), address,
              taken);
    write_drop_of(emitter, &wrapper->drops, type, wrapper->names.state, address);
    return address;
}

const char *pass_handle(Wrapper *wrapper, uint32_t position)
{
    Emitter *emitter = wrapper->emitter;
    const Variable *parameter = wrapper->function->parameters.items[position];
    const char *handle = wrapper->names.values[position];
    Type *type = parameter->type;
    if (type->kind != TYPE_OPTIONAL)
        wrapper_attempt(wrapper,
                        text_of(emitter, "%s(&%s->cx, %s != NULL, \"a handle is NULL\", %s)",
                                need(emitter, "tg_check"), wrapper->names.state, handle,
                                wrapper->location));
    if (parameter->is_owner)
        return consume(wrapper, position, type);
    if (type->kind == TYPE_OPTIONAL)
        return text_of(emitter, "%s%s", type_is_boxed(type) ? "" : "&",
                       pass_optional(wrapper, position, type));
    bool is_by_value = type->kind == TYPE_POINTER
                           ? is_c_array(emitter, type->element)
                           : type_is_scalar(type) || is_c_array(emitter, type);
    return text_of(emitter, "%s%s->value", is_by_value ? "" : "&", handle);
}

static void deliver_box(Wrapper *wrapper, const char *handle_type)
{
    Code *code = &wrapper->statements;
    code_line(code, "if (%s && %s)", wrapper->ok, wrapper->names.result);
    code_line(code, "    *%s = (%s *)%s;", wrapper->names.result, handle_type, wrapper->value);
    code_line(code, "else");
    code->indent++;
    write_drop_of(wrapper->emitter, code, wrapper->function->result, wrapper->names.state,
                  text_of(wrapper->emitter, "&%s", wrapper->value));
    code->indent--;
}

void deliver_handle(Wrapper *wrapper)
{
    Emitter *emitter = wrapper->emitter;
    Code *code = &wrapper->statements;
    Type *type = wrapper->function->result, *held = handled_type(&emitter->program->types, type);
    const char *spelling = c_type(emitter, held)->outer_name, *value = wrapper->value;
    const char *ok = wrapper->ok, *result = wrapper->names.result;
    if (type != held && type_is_boxed(type)) {
        deliver_box(wrapper, spelling);
        return;
    }
    const char *handle = name_local(emitter, "handle");
    code_line(&wrapper->declarations, "%s *%s = NULL;", spelling, handle);
    require_heap_alignment(emitter, code, held);
    code_open(code, "if (%s && %s%s)", ok, result,
              type == held ? "" : text_of(emitter, " && %s.has_value", value));
    code_wrapped(code, "%s = (%s *)%s(&%s->cx, sizeof *%s, %s);", handle, spelling,
                 need(emitter, "tg_alloc"), wrapper->names.state, handle, wrapper->location);
    code_line(code, "%s = %s != NULL;", ok, handle);
    code_close(code);
    if (!held->is_empty) {
        code_line(code, "if (%s)", handle);
        code_line(code, "    %s;",
                  assignment_text(emitter, held, text_of(emitter, "%s->value", handle),
                                  type == held ? value : text_of(emitter, "%s.value", value)));
    }
    if (type->owns) {
        code_line(code, "else");
        code->indent++;
        write_drop_of(emitter, code, type, wrapper->names.state, text_of(emitter, "&%s", value));
        code->indent--;
    }
    code_line(code, "if (%s && %s)", ok, result);
    code_line(code, "    *%s = %s;", result, handle);
}
