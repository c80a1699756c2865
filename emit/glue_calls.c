/* The glue of calls: from the script into C, and from C back into the script.

   A failure never unwinds through C. A callback that has one returns zero, and so do all that C
   calls after it. The failure goes on from the script's call, once C has returned. */
#include "emit/glue.h"

#include <assert.h>
#include <string.h>

static const char *mode_variable(Emitter *emitter)
{
    need(emitter, "TG_C_IDLE");
    if (!emitter->settings->library)
        return need(emitter, "tg_c_mode");
    return text_of(emitter, "tg_state->%s", c_name(emitter, emitter->program->c_mode));
}

static bool is_growable(const Type *type)
{
    return (type->kind == TYPE_POINTER ? type->element : type)->kind == TYPE_ARRAY;
}

/* An empty array or string is not NULL to C, for which that often means something else. */
static const char *argument_text(GlueWriter *writer, const CArgument *argument)
{
    Emitter *emitter = writer->emitter;
    Node *operand = writer->operands[argument->operand];
    const CShape *shape = argument->shape;
    if (argument->has_extent) {
        const char *spelling = shape_in_c(writer, shape);
        const char *first = operand_extent(writer, argument->operand, true).first;
        return text_of(emitter, "((%s)%s + %s)", spelling, first,
                       value_text(emitter, writer->operands[argument->operand + 1]));
    }
    if (operand->kind == NODE_TEXT ||
        !(is_growable(operand->type) || operand->type->kind == TYPE_STRING || argument->has_spare))
        return operand_as(writer, operand, shape);
    const char *items = operand_items(writer, operand);
    if (argument->has_spare) {
        const char *spelling = shape_in_c(writer, shape->target);
        items = text_of(emitter, "(sizeof(%s) == sizeof *%s ? %s : %s)", spelling, items, items,
                        operand_items(writer, writer->operands[argument->operand + 1]));
    }
    if (operand->type->kind != TYPE_FIXED)
        items = text_of(emitter, "%s(%s)", need(emitter, "TG_C_SOMEWHERE"), items);
    return text_of(emitter, "(%s)%s", shape_in_c(writer, shape), items);
}

static const char *macro_argument_text(GlueWriter *writer, const CArgument *argument)
{
    Emitter *emitter = writer->emitter;
    if (argument->place)
        return place_text(writer, argument->place, &(uint32_t){argument->operand});
    if (argument->is_target)
        return text_of(emitter, "(*%s)", argument_text(writer, argument));
    if (!argument->is_literal)
        return argument_text(writer, argument);
    const Node *number = writer->operands[argument->operand];
    assert(number->kind == NODE_NUMBER);
    if (number_is_signed(number->type->number))
        return text_of(emitter, "%lld", (long long)number->number.bits);
    return text_of(emitter, "0x%llx", (unsigned long long)number->number.bits);
}

static void declare_without_header(GlueWriter *writer, const char *name)
{
    Emitter *emitter = writer->emitter;
    const Glue *glue = writer->glue;
    Buffer list = {0};
    buffer_put(&list, glue->fixed_count > 0 ? "" : "void");
    for (uint32_t i = 0; i < glue->fixed_count; i++)
        buffer_format(&list, "%s%s", i > 0 ? ", " : "",
                      shape_in_c(writer, glue->arguments.items[i].shape));
    const char *text = shape_declaration(
        writer, glue->shape,
        text_of(emitter, "%s(%s%s)", name, list.bytes, glue->is_variadic ? ", ..." : ""));
    buffer_release(&list);
    if (table_find(&emitter->forwarder_names, text, strlen(text)))
        return;
    table_add(&emitter->forwarder_names, emitter->arena, text, strlen(text), (void *)text);
    buffer_format(&emitter->forwarders.text, "\n#ifdef __cplusplus\nextern \"C\"\n#endif\n%s;\n",
                  text);
}

static const char *call_text(GlueWriter *writer)
{
    Emitter *emitter = writer->emitter;
    const Glue *glue = writer->glue;
    const Function *function = writer->call->function;
    const char *callee = function->name->text;
    if (glue->callee) {
        const char *spelling = shape_declaration(writer, glue->callee, "*");
        callee = text_of(emitter, "((%s)%s)", spelling, value_text(emitter, writer->operands[0]));
    } else if (function->header) {
        include_header(emitter, function->header, function);
    } else if (strcmp(callee, "free") != 0) {
        declare_without_header(writer, callee);
    }
    if (strcmp(callee, "free") == 0)
        need(emitter, "free");
    Buffer out = {0};
    buffer_format(&out, "%s(", callee);
    for (uint32_t i = 0; i < glue->arguments.count; i++)
        buffer_format(&out, "%s%s", i > 0 ? ", " : "",
                      macro_argument_text(writer, &glue->arguments.items[i]));
    buffer_put_char(&out, ')');
    return buffer_finish(&out, emitter->arena);
}

/* Whether C reads the script's memory as another type than it has. */
static bool is_reinterpreted(const GlueWriter *writer, const CArgument *argument)
{
    const Type *type = writer->operands[argument->operand]->type;
    const CShape *target = argument->shape->target;
    return (type->kind == TYPE_POINTER || type_is_sequence(type)) &&
           (target->kind == C_POINTER || target->kind == C_ARRAY ||
            (c_shape_is_integer(target) && !c_shape_is_byte(target)));
}

static Type *item_type(Type *type)
{
    type = type->kind == TYPE_POINTER ? type->element : type;
    return type_is_sequence(type) ? type->element : type;
}

static Items items_to_repack(GlueWriter *writer, const CArgument *argument)
{
    return operand_extent(writer, argument->operand + argument->has_spare, argument->has_extent);
}

/* The count, or 0 if an earlier argument turns out to be the same array. */
static const char *count_to_repack(GlueWriter *writer, const CArgument *argument)
{
    Items own = items_to_repack(writer, argument);
    for (const CArgument *other = writer->glue->arguments.items; other < argument; other++)
        if (other->is_repacked && !other->has_spare && !argument->has_spare)
            own.count = text_of(writer->emitter, "(void *)%s == (void *)%s ? 0 : %s",
                                items_to_repack(writer, other).first, own.first, own.count);
    return own.count;
}

/* What comes before the call for each argument, or after it. */
static void write_repacking(GlueWriter *writer, Code *code, bool is_after)
{
    Emitter *emitter = writer->emitter;
    for (uint32_t i = 0; i < writer->glue->arguments.count; i++) {
        const CArgument *argument = &writer->glue->arguments.items[i];
        if (argument->place || !is_reinterpreted(writer, argument))
            continue;
        Node *operand = writer->operands[argument->operand + argument->has_spare];
        const char *items = items_to_repack(writer, argument).first;
        const char *count = count_to_repack(writer, argument);
        const char *type = shape_in_c(writer, argument->shape->target);
        if (argument->shape->target->kind == C_ARRAY && !is_after)
            code_line(code, "%s(sizeof(%s) == sizeof *%s);", need(emitter, "TG_C_REQUIRE"), type,
                      items);
        if (argument->is_repacked && !is_after)
            code_wrapped(code, "%s(%s, %s, %s);", need(emitter, "TG_C_NARROW"), type, items, count);
        const char *fence = need(emitter, "TG_C_FENCE");
        code_line(code, "%s(%s);", fence,
                  operand_items(writer, writer->operands[argument->operand]));
        if (argument->is_repacked && is_after && !argument->has_spare)
            code_wrapped(code, "TG_C_WIDEN(%s, %s, %s, %s);", type,
                         type_in_c(emitter, item_type(operand->type)), items, count);
    }
}

/* A macro need not use its arguments. */
static void mention_parameters(GlueWriter *writer)
{
    Buffer line = {0};
    if (writer->call->function->needs_state)
        buffer_put(&line, " (void)tg_state;");
    for (uint32_t i = 0; i < writer->call->operands.count; i++)
        if (writer->operands[i]->kind == NODE_VARIABLE)
            buffer_format(&line, " (void)tg_a%u;", i + 1);
    if (line.length > 0)
        code_line(&writer->body, "%s", line.bytes + 1);
    buffer_release(&line);
}

void write_c_call(GlueWriter *writer)
{
    Emitter *emitter = writer->emitter;
    const Function *function = writer->call->function;
    Code *body = &writer->body, after = {.indent = 1};
    Type *result = function->result;
    const char *call = call_text(writer), *flush = flusher_for(emitter, function);
    const char *mode = function->can_fail ? mode_variable(emitter) : NULL;
    const char *value = result->is_empty ? NULL
                                         : value_from_c(emitter, result, call,
                                                        is_qualified_pointer(writer->glue->shape));
    write_repacking(writer, &after, true);
    bool is_indirect = returns_by_pointer(function);
    bool waits = !result->is_empty && !is_indirect && after.text.length > 0;
    if (waits)
        code_line(body, "%s;", declarator(emitter, result, STORAGE_VALUE, "tg_value"));
    if (mode)
        code_line(body, "uint8_t tg_outer = %s, tg_inner;", mode);
    mention_parameters(writer);
    if (flush)
        code_line(body, "%s();", flush);
    write_repacking(writer, body, false);
    if (mode)
        code_line(body, "%s = %s;", mode,
                  writer->glue->gives_callback ? "TG_C_CATCHING" : "TG_C_WATCHING");
    locate_extern(emitter, &body->text, function);
    if (result->is_empty)
        code_line(body, "%s;", call);
    else if (is_indirect || waits)
        code_line(body, "%s;",
                  store_text(emitter, result, is_indirect ? "*tg_result" : "tg_value", value));
    else
        code_line(body, "return %s;", value);
    buffer_put(&body->text, buffer_finish(&after.text, emitter->arena));
    if (waits)
        code_line(body, "return tg_value;");
    if (mode) {
        code_line(body, "tg_inner = %s;", mode);
        code_line(body, "%s = tg_outer;", mode);
        code_line(body, "return tg_inner != TG_C_FAILED;");
    }
}

const char *depth_for_c(Emitter *emitter, const char *state)
{
    return emitter->settings->library ? text_of(emitter, "%s->cx.depth", state)
                                      : need(emitter, "tg_c_depth");
}

static void add_argument(Buffer *out, const char *text)
{
    buffer_format(out, "%s%s", out->bytes[out->length - 1] == '(' ? "" : ", ", text);
}

static const char *cell_member(Emitter *emitter, const Callback *callback, uint32_t index)
{
    return text_of(emitter, "((%s *)tg_a%u)->%s", type_in_c(emitter, callback->cell),
                   callback->context_at + 1, c_name(emitter, callback->cell->fields.items[index]));
}

static void add_own_arguments(Emitter *emitter, Buffer *out, const Callback *callback,
                              const Function *entry)
{
    const Type *closure = entry->parameters.items[0]->type;
    bool is_ours = callback->context == CONTEXT_STATE || callback->context == CONTEXT_CELL;
    if (!closure->is_empty)
        add_argument(out, text_of(emitter, "%s%s", type_is_scalar(closure) ? "" : "&",
                                  cell_member(emitter, callback, CELL_CLOSURE)));
    FOR_EACH (const CShape, parameter, callback->shape->parameters) {
        const char *name = text_of(emitter, "tg_a%u", parameter_at + 1);
        if (parameter_at == callback->context_at && callback->leaves_out_context)
            continue;
        if (parameter_at == callback->context_at && is_ours)
            add_argument(out, need(emitter, "NULL"));
        else if (parameter->kind == C_STRUCT)
            add_argument(out, text_of(emitter, "&%s", name));
        else
            add_argument(
                out, value_from_c(emitter, parameter->type, name, is_qualified_pointer(parameter)));
    }
}

/* An expression that calls the entry and leaves its result in `tg_value`. If `is_test`, it tells
   whether the entry succeeded. */
static const char *entry_text(Emitter *emitter, const Callback *callback, Function *entry,
                              bool is_test)
{
    Buffer out = {0};
    bool assigns = !entry->result->is_empty && !returns_by_pointer(entry);
    buffer_format(&out, "%s%s(", assigns ? "tg_value = " : "", function_in_c(emitter, entry));
    if (entry->needs_state)
        add_argument(&out, "tg_state");
    add_own_arguments(emitter, &out, callback, entry);
    if (returns_by_pointer(entry))
        add_argument(&out, "&tg_value");
    if (entry->needs_depth)
        add_argument(&out, "tg_depth");
    if (entry->needs_location)
        add_argument(&out, location_literal(emitter, entry->span));
    const char *call = text_of(emitter, "%s)", buffer_finish(&out, emitter->arena));
    return is_test && !entry->can_fail ? text_of(emitter, "(%s, true)", call) : call;
}

static void write_guarded_entry(Emitter *emitter, Code *body, const Callback *callback)
{
    const char *mode = mode_variable(emitter);
    const char *call = entry_text(emitter, callback, callback->entry, true);
    code_open(body, "if (tg_mode != TG_C_FAILED)");
    code_line(body, "%s tg_ok;", need(emitter, "bool"));
    code_line(body, "%s = TG_C_IDLE;", mode);
    if (callback->guarded != callback->entry) {
        code_line(body, "if (tg_mode != TG_C_CATCHING)");
        code_wrapped(body, "    tg_ok = %s;",
                     entry_text(emitter, callback, callback->guarded, true));
        code_line(body, "else");
    }
    code_wrapped(body, "%stg_ok = %s;", callback->guarded != callback->entry ? "    " : "", call);
    code_line(body, "%s = tg_ok || tg_mode == TG_C_IDLE ? tg_mode : (uint8_t)TG_C_FAILED;", mode);
    code_close(body);
}

static bool some_callback_can_fail(const Program *program)
{
    FOR_EACH (Callback, callback, program->callbacks)
        if (callback->entry->can_fail)
            return true;
    return false;
}

static void declare_state(Emitter *emitter, Code *body, const Callback *callback)
{
    const char *prefix = emitter->program->prefix;
    const char *state = text_of(emitter, "tg_a%u", callback->context_at + 1);
    if (callback->context == CONTEXT_CELL)
        state = cell_member(emitter, callback, CELL_STATE);
    else if (callback->context == CONTEXT_SHARED)
        state = text_of(emitter, "*(void *const *)%s", state);
    code_line(body, "%s_state *tg_state = (%s_state *)%s;", prefix, prefix, state);
}

static void write_trampoline_body(GlueWriter *writer, Code *body)
{
    Emitter *emitter = writer->emitter;
    const Callback *callback = writer->glue->callback;
    Type *result = callback->entry->result;
    bool is_guarded = some_callback_can_fail(emitter->program);
    bool has_depth = callback->entry->needs_depth || callback->guarded->needs_depth;
    if (emitter->settings->library)
        declare_state(emitter, body, callback);
    if (!result->is_empty) {
        const char *declared = declarator(emitter, result, STORAGE_VALUE, "tg_value");
        code_line(body, "%s%s;", declared, blank_for(emitter, result));
    }
    if (has_depth)
        code_line(body, "unsigned long tg_depth = %s;", depth_for_c(emitter, "tg_state"));
    if (is_guarded)
        code_line(body, "uint8_t tg_mode = %s;", mode_variable(emitter));
    else if (emitter->settings->library)
        code_line(body, "(void)tg_state;");
    if (callback->context_at != UINT32_MAX)
        code_line(body, "(void)tg_a%u;", callback->context_at + 1);
    if (is_guarded && !result->is_empty)
        code_line(body, "%s(&tg_value, 0, sizeof tg_value);", clearer_for(emitter, result));
    if (is_guarded)
        write_guarded_entry(emitter, body, callback);
    else
        code_wrapped(body, "%s;", entry_text(emitter, callback, callback->entry, false));
    if (has_depth)
        code_line(body, "%s = tg_depth;", depth_for_c(emitter, "tg_state"));
    if (result->kind == TYPE_C_STRUCT)
        code_line(body, "return tg_value;");
    else if (!result->is_empty)
        code_line(body, "return (%s)tg_value;", shape_in_c(writer, callback->shape->target));
}

/* Defines a function of this shape, whose pointer the glue returns. */
static void return_trampoline(GlueWriter *writer, const CShape *shape, Code *body)
{
    Emitter *emitter = writer->emitter;
    Buffer head = {0};
    buffer_put(&head, "@(");
    FOR_EACH (const CShape, parameter, shape->parameters)
        add_argument(&head, shape_declaration(writer, parameter,
                                              text_of(emitter, "tg_a%u", parameter_at + 1)));
    buffer_put(&head, shape->parameters.count > 0 ? ")" : "void)");
    const char *name = glue_define(
        emitter, text_of(emitter, "enter_%s", writer->call->function->name->text),
        shape_declaration(writer, shape->target, buffer_finish(&head, emitter->arena)), body);
    mention_parameters(writer);
    code_line(&writer->body, "return (%s)%s;", type_in_c(emitter, writer->call->type), name);
}

void write_callback_pointer(GlueWriter *writer)
{
    Code body = {.indent = 1};
    write_trampoline_body(writer, &body);
    return_trampoline(writer, writer->glue->callback->shape, &body);
}

static const Function *plain_export_named(const Program *program, const char *name)
{
    const Function *found = NULL;
    FOR_EACH (Function, entry, program->exports)
        if (entry->c_name && strcmp(entry->c_name, name) == 0)
            found = entry;
    assert(found);
    return found;
}

/* The export may say what a `void *` points at, so C cannot be given it as it is. */
void write_export_pointer(GlueWriter *writer)
{
    Emitter *emitter = writer->emitter;
    const CShape *shape = writer->glue->shape;
    const Function *target =
        plain_export_named(emitter->program, writer->call->function->name->text);
    Buffer out = {0};
    Code body = {.indent = 1};
    buffer_format(&out, "%s(", target->c_name);
    FOR_EACH (Variable, parameter, target->parameters) {
        const CShape *own = target->c_shapes[parameter_at];
        const char *type = own ? shape_in_c(writer, own) : type_in_c(emitter, parameter->type);
        add_argument(&out, text_of(emitter, "(%s)tg_a%u", type, parameter_at + 1));
    }
    const char *call = buffer_finish(&out, emitter->arena);
    if (shape->target->kind == C_VOID)
        code_wrapped(&body, "%s);", call);
    else
        code_wrapped(&body, "return (%s)%s);", shape_in_c(writer, shape->target), call);
    return_trampoline(writer, shape, &body);
}
