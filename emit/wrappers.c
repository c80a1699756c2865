/* The function that stands for an export. It turns C's values into Tangor's and back, and a failure
   into a status. */
#include "emit/entries.h"

Wrapper wrapper_open(Emitter *emitter, const Entries *entries, Function *function)
{
    Wrapper wrapper = {.emitter = emitter,
                       .entries = entries,
                       .function = function,
                       .names = boundary_open(emitter, function, NULL),
                       .location = location_literal(emitter, function->span),
                       .declarations.indent = 1,
                       .statements.indent = 1,
                       .write_backs.indent = 2,
                       .drops.indent = 1};
    wrapper.frame = name_local(emitter, "frame");
    wrapper.value = name_local(emitter, "value");
    return wrapper;
}

static void move_lines(Code *to, Code *from)
{
    if (from->text.length > 0)
        buffer_put(&to->text, from->text.bytes);
    buffer_release(&from->text);
}

void wrapper_close(Wrapper *wrapper)
{
    Code *code = &wrapper->emitter->code;
    buffer_put(&code->text, "\n");
    code_wrapped(code, "%s", wrapper->names.signature);
    code_line(code, "{");
    if (wrapper->declarations.text.length > 0)
        buffer_put(&wrapper->declarations.text, "\n");
    move_lines(code, &wrapper->declarations);
    move_lines(code, &wrapper->statements);
    code_line(code, "}");
    names_release(wrapper->emitter, wrapper->names.mark);
}

static const char *leaving(const Wrapper *wrapper, const char *ok)
{
    return text_of(wrapper->emitter, "return %s(%s, &%s, %s);", wrapper->entries->leave,
                   wrapper->names.state, wrapper->frame, ok);
}

void wrapper_attempt(Wrapper *wrapper, const char *call)
{
    Code *code = &wrapper->statements;
    if (wrapper->ok) {
        code_wrapped(code, "%s = %s && %s;", wrapper->ok, wrapper->ok, call);
        return;
    }
    code_wrapped(code, "if (!%s)", call);
    if (wrapper->entries)
        code_line(code, "    %s", leaving(wrapper, "false"));
    else
        code_line(code, "    %s(&%s->cx);", need(wrapper->emitter, "tg_give_up"),
                  wrapper->names.state);
}

void wrapper_require(Wrapper *wrapper, const char *condition, const char *message)
{
    Emitter *emitter = wrapper->emitter;
    const char *arguments =
        text_of(emitter, "%s, \"%s\", %s", condition, message, wrapper->location);
    if (emitter->settings->library)
        wrapper_attempt(wrapper, text_of(emitter, "%s(&%s->cx, %s)", need(emitter, "tg_check"),
                                         wrapper->names.state, arguments));
    else
        code_wrapped(&wrapper->statements, "%s(%s);", need(emitter, "tg_check"), arguments);
}

static const char *declare_zeroed(Wrapper *wrapper, const Type *type, const char *declarator,
                                  const char *name)
{
    code_line(&wrapper->declarations, "%s%s;", declarator, blank_for(wrapper->emitter, type));
    if (wrapper->ok)
        code_line(&wrapper->statements, "%s(&%s, 0, sizeof %s);",
                  clearer_for(wrapper->emitter, type), name, name);
    return name;
}

const char *wrapper_local(Wrapper *wrapper, uint32_t position, Type *type)
{
    Emitter *emitter = wrapper->emitter;
    const char *name =
        name_local(emitter, text_of(emitter, "%s_value", wrapper->names.values[position]));
    return declare_zeroed(wrapper, type, declarator(emitter, type, STORAGE_VALUE, name), name);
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
    Emitter *emitter = wrapper->emitter;
    if (emitter->settings->int_bits == 64 || (!wrapper->entries && emitter->settings->unchecked))
        return;
    /* No object has more than half of all addresses, so the C compiler may drop the check. */
    if (!wrapper->entries) {
        const char *piece = need(emitter, "SIZE_MAX");
        condition =
            text_of(emitter, "%s / 2 <= %s || (%s)", piece, need(emitter, "TG_INT_MAX"), condition);
    }
    wrapper_require(wrapper, condition, text_of(emitter, "the %s is too long", what));
}

static void borrow_string(Wrapper *wrapper, const char *view, const char *text)
{
    Emitter *emitter = wrapper->emitter;
    code_line(&wrapper->statements, "%s(&%s, %s);", need(emitter, "tg_string_view"), view, text);
    require_countable(wrapper, text_of(emitter, "%s.data[%s.len] == '\\0'", view, view), "string");
}

static void borrow_array(Wrapper *wrapper, const char *view, uint32_t position)
{
    Emitter *emitter = wrapper->emitter;
    Type *type = wrapper->function->parameters.items[position]->type;
    const char *length = wrapper->names.lengths[position];
    const char *helper = helper_for(emitter, type, HELPER_VIEW);
    code_wrapped(&wrapper->statements, "%s(&%s, %s, 0, (%s)%s);", helper, view,
                 wrapper->names.values[position],
                 type_in_c(emitter, emitter->program->types.integer), length);
    require_countable(wrapper,
                      text_of(emitter, "%s.len >= 0 && (size_t)%s.len == %s", view, view, length),
                      "array");
}

static const char *address_of_local(Emitter *emitter, const Type *type, const char *name)
{
    return is_c_array(emitter, type) ? name : text_of(emitter, "&%s", name);
}

static const char *convert(Wrapper *wrapper, Type *type, Direction direction, const char *inner,
                           Outer outer)
{
    return conversion_call(wrapper->emitter, type, direction, wrapper->names.state, inner, outer,
                           wrapper->location);
}

static void drop_local(Wrapper *wrapper, Code *code, Type *type, const char *name)
{
    if (type->owns)
        code_wrapped(code, "%s(&%s->cx, &%s);", helper_for(wrapper->emitter, type, HELPER_DROP),
                     wrapper->names.state, name);
}

/* Stores a value through a pointer of the host's. */
static const char *hand_over(Emitter *emitter, Type *type, const char *pointer, const char *value)
{
    const char *target = text_of(emitter, "*%s", pointer);
    return embeds_c_struct(emitter, type) ? assignment_text(emitter, type, target, value)
                                          : text_of(emitter, "%s = %s", target, value);
}

/* The host's value changes only once the whole of the new one has been made. */
static void write_back(Wrapper *wrapper, Type *type, const char *copy, const char *pointer)
{
    Emitter *emitter = wrapper->emitter;
    const char *lent = name_local(emitter, text_of(emitter, "%s_after", pointer));
    declare_zeroed(wrapper, type, spaced(emitter, outer_type(emitter, type), lent), lent);
    code_wrapped(&wrapper->write_backs, "%s = %s && %s;", wrapper->ok, wrapper->ok,
                 convert(wrapper, type, LEND, copy, outer_whole(emitter, type, lent)));
    code_line(&wrapper->drops, "if (%s)", wrapper->ok);
    code_line(&wrapper->drops, "    %s;", hand_over(emitter, type, pointer, lent));
}

static const char *pass_copy(Wrapper *wrapper, uint32_t position)
{
    Emitter *emitter = wrapper->emitter;
    Type *declared = wrapper->function->parameters.items[position]->type;
    Type *type = declared->kind == TYPE_POINTER ? declared->element : declared;
    const char *value = wrapper->names.values[position];
    const char *copy = wrapper_local(wrapper, position, type);
    Outer outer = {value, wrapper->names.lengths[position]};
    if (declared != type || !(type_is_sequence(type) || is_outer_pointer(type)))
        outer = outer_whole(emitter, type, text_of(emitter, "*%s", value));
    wrapper_attempt(wrapper, convert(wrapper, type, IMPORT, copy, outer));
    if (declared != type)
        write_back(wrapper, type, copy, value);
    drop_local(wrapper, &wrapper->drops, type, copy);
    return address_of_local(emitter, type, copy);
}

static const char *pass(Wrapper *wrapper, uint32_t position)
{
    Emitter *emitter = wrapper->emitter;
    Type *type = wrapper->function->parameters.items[position]->type;
    const char *value = wrapper->names.values[position];
    if (handled_type(&emitter->program->types, type))
        return pass_handle(wrapper, position);
    if (is_converted(emitter, type))
        return pass_copy(wrapper, position);
    if (written_c_type(emitter, wrapper->function, position))
        return text_of(emitter, "(%s)%s", type_in_c(emitter, type), value);
    /* A class is copied only if a pointer beside it could change it during the call. */
    if (type_is_scalar(type) || (!type->owns && !takes_pointer(wrapper->function)))
        return value;
    const char *view = wrapper_local(wrapper, position, type);
    if (type->kind == TYPE_STRING)
        borrow_string(wrapper, view, value);
    else if (type->kind == TYPE_ARRAY)
        borrow_array(wrapper, view, position);
    else
        code_line(&wrapper->statements, "%s;",
                  assignment_text(emitter, type, view, text_of(emitter, "*%s", value)));
    return text_of(emitter, "&%s", view);
}

static const char *append(Emitter *emitter, const char *list, const char *item)
{
    return text_of(emitter, "%s%s%s", list, *list ? ", " : "", item);
}

static const char *call_of_body(Wrapper *wrapper)
{
    Emitter *emitter = wrapper->emitter;
    Function *function = wrapper->function;
    const char *arguments = function->needs_state ? wrapper->names.state : "";
    FOR_EACH (Variable, parameter, function->parameters) {
        const char *argument = pass(wrapper, parameter_at);
        arguments = parameter->type->is_empty ? arguments : append(emitter, arguments, argument);
    }
    if (returns_by_pointer(function))
        arguments =
            append(emitter, arguments, address_of_local(emitter, function->result, wrapper->value));
    if (function->needs_depth)
        arguments = append(emitter, arguments,
                           wrapper->entries ? text_of(emitter, "%s.depth", wrapper->frame) : "0");
    if (function->needs_location)
        arguments = append(emitter, arguments, wrapper->location);
    return text_of(emitter, "%s(%s)", function_in_c(emitter, function), arguments);
}

static void declare_value(Wrapper *wrapper)
{
    Emitter *emitter = wrapper->emitter;
    Type *type = wrapper->function->result;
    /* A C compiler cannot always see that a call which succeeds has set it. */
    const char *zero = wrapper->function->can_fail ? zero_in_c(emitter, type) : NULL;
    const char *declared = declarator(emitter, type, STORAGE_VALUE, wrapper->value);
    code_line(&wrapper->declarations, "%s%s%s;", declared, zero ? " = " : "",
              zero ? zero : blank_for(emitter, type));
}

void wrapper_call(Wrapper *wrapper)
{
    const Function *function = wrapper->function;
    Code *code = &wrapper->statements;
    const char *call = call_of_body(wrapper);
    if (wrapper->ok)
        code_open(code, "if (%s)", wrapper->ok);
    if (!function->result->is_empty)
        declare_value(wrapper);
    if (!function->result->is_empty && !returns_by_pointer(function))
        code_wrapped(code, "%s = %s;", wrapper->value, call);
    else if (!function->can_fail)
        code_wrapped(code, "%s;", call);
    else if (wrapper->ok)
        code_wrapped(code, "%s = %s;", wrapper->ok, call);
    else
        wrapper_attempt(wrapper, call);
}

const char *wrapper_result(const Wrapper *wrapper)
{
    const Function *function = wrapper->function;
    const char *written = written_c_type(wrapper->emitter, function, function->parameters.count);
    return written ? text_of(wrapper->emitter, "(%s)%s", written, wrapper->value) : wrapper->value;
}

static const char *giver_of(const Entries *entries, const Type *type)
{
    uint32_t position = 0;
    while (entries->emitter->held.items[position] != type)
        position++;
    return entries->givers[position];
}

/* Gives the condition on which the whole call succeeds. */
static const char *deliver_in_place(Wrapper *wrapper)
{
    Emitter *emitter = wrapper->emitter;
    Type *type = wrapper->function->result;
    const Boundary *names = &wrapper->names;
    if (type->is_empty)
        return "true";
    if (!type->owns) {
        code_line(&wrapper->statements, "if (%s)", names->result);
        code_line(&wrapper->statements, "    %s;",
                  hand_over(emitter, type, names->result, wrapper_result(wrapper)));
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

static void deliver_copy(Wrapper *wrapper)
{
    Emitter *emitter = wrapper->emitter;
    Code *code = &wrapper->statements;
    Type *type = wrapper->function->result;
    const char *lent = name_local(emitter, "lent"), *result = wrapper->names.result;
    Outer outer = {lent, name_local(emitter, "lent_len")};
    if (type->kind == TYPE_ARRAY) {
        code_line(&wrapper->declarations, "%s = NULL;",
                  outer_reference(emitter, type->element, lent));
        code_line(&wrapper->declarations, "size_t %s = 0;", outer.length);
    } else if (type->kind == TYPE_FIXED) {
        declare_zeroed(wrapper, type,
                       text_of(emitter, "%s[%llu]",
                               spaced(emitter, outer_type(emitter, type->element), lent),
                               (unsigned long long)type->length),
                       lent);
    } else {
        declare_zeroed(wrapper, type, spaced(emitter, outer_type(emitter, type), lent), lent);
    }
    wrapper_attempt(wrapper, convert(wrapper, type, LEND, wrapper->value, outer));
    drop_local(wrapper, code, type, wrapper->value);
    code_line(code, "if (%s && %s)", wrapper->ok, result);
    if (type->kind == TYPE_FIXED)
        code_line(code, "    %s((void *)%s, %s, sizeof %s);", need(emitter, "memcpy"), result, lent,
                  lent);
    else
        code_line(code, "    %s;", hand_over(emitter, type, result, lent));
    if (type->kind == TYPE_ARRAY) {
        code_line(code, "if (%s && %s)", wrapper->ok, wrapper->names.result_length);
        code_line(code, "    *%s = %s;", wrapper->names.result_length, outer.length);
    }
}

/* A write-back may have failed since the value was made. */
static void deliver_after_copies(Wrapper *wrapper)
{
    Emitter *emitter = wrapper->emitter;
    Code *code = &wrapper->statements;
    Type *type = wrapper->function->result;
    if (handled_type(&emitter->program->types, type)) {
        deliver_handle(wrapper);
    } else if (is_converted(emitter, type)) {
        deliver_copy(wrapper);
    } else if (!type->is_empty) {
        code_open(code, "if (%s)", wrapper->ok);
        const char *ok = deliver_in_place(wrapper);
        if (type->kind == TYPE_STRING)
            code_wrapped(code, "%s = %s;", wrapper->ok, ok);
        code_close(code);
        if (!type->owns)
            return;
        code_open(code, "else");
        drop_local(wrapper, code, type, wrapper->value);
        code_close(code);
    }
}

static void finish_with_copies(Wrapper *wrapper)
{
    Code *code = &wrapper->statements;
    Type *result = wrapper->function->result;
    if (wrapper->function->can_fail && result->owns) {
        code_line(code, "if (!%s)", wrapper->ok);
        code_line(code, "    %s(&%s, 0, sizeof %s);", clearer_for(wrapper->emitter, result),
                  wrapper->value, wrapper->value);
    }
    move_lines(code, &wrapper->write_backs);
    deliver_after_copies(wrapper);
    code_close(code);
    move_lines(code, &wrapper->drops);
    code_wrapped(code, "%s", leaving(wrapper, wrapper->ok));
}

static bool makes_copies(Emitter *emitter, const Function *function)
{
    Types *types = &emitter->program->types;
    FOR_EACH (Variable, parameter, function->parameters)
        if (!crosses_in_place(types, parameter->type))
            return true;
    return handled_type(types, function->result) || is_converted(emitter, function->result);
}

static void check_entry(Wrapper *wrapper)
{
    Emitter *emitter = wrapper->emitter;
    const char *state = wrapper->names.state;
    if (some_drop_calls_out(emitter->program))
        wrapper_require(wrapper, text_of(emitter, "!%s->tg_dropping", state), "called from a drop");
    if (wrapper->function->checks_entry)
        wrapper_attempt(wrapper, room_check(emitter, wrapper->function, state));
}

void write_export(const Entries *entries, Function *function)
{
    Emitter *emitter = entries->emitter;
    Wrapper wrapper = wrapper_open(emitter, entries, function);
    code_line(&wrapper.declarations, "%s %s;", entries->frame, wrapper.frame);
    if (makes_copies(emitter, function)) {
        wrapper.ok = name_local(emitter, "ok");
        code_line(&wrapper.declarations, "bool %s = true;", wrapper.ok);
    }
    code_line(&wrapper.statements, "%s(%s, &%s);", entries->enter, wrapper.names.state,
              wrapper.frame);
    check_entry(&wrapper);
    if (!wrapper.ok && function->can_fail && function->result->is_empty) {
        code_wrapped(&wrapper.statements, "%s", leaving(&wrapper, call_of_body(&wrapper)));
    } else {
        wrapper_call(&wrapper);
        if (wrapper.ok)
            finish_with_copies(&wrapper);
        else
            code_wrapped(&wrapper.statements, "%s", leaving(&wrapper, deliver_in_place(&wrapper)));
    }
    wrapper_close(&wrapper);
}
