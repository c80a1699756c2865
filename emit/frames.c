/* Frames on the 6502. cc65 reaches 255 bytes of a function's parameters, variables and pending
   arguments. Past that it stops with an error or, when optimising, silently loses the frame. */
#include "emit/emitter.h"

/* A roomy frame leaves enough for the arguments of its calls. */
enum { REACH = 255, ROOMY_FRAME = 176, WORD = 2, DEPTH_BYTES = 4 };

static uint64_t larger(uint64_t a, uint64_t b)
{
    return a > b ? a : b;
}

static uint64_t size_of(Emitter *emitter, Type *type);

static uint64_t measure(Emitter *emitter, const Type *type)
{
    uint64_t size = 0;
    switch (type->kind) {
    case TYPE_BOOL:
        return 1;
    case TYPE_NUMBER:
        return number_bits(type->number) / 8;
    case TYPE_POINTER:
        return WORD;
    case TYPE_STRING:
    case TYPE_ARRAY:
        return WORD + 2 * size_of(emitter, emitter->program->types.integer);
    case TYPE_FIXED:
        return type->length * size_of(emitter, type->element);
    case TYPE_OPTIONAL:
        return type_is_boxed(type) ? WORD : 1 + size_of(emitter, type->element);
    default:
        FOR_EACH (Case, option, type->cases)
            size = larger(size, WORD + (option->boxed ? WORD : size_of(emitter, option->payload)));
        FOR_EACH (Field, field, type->fields)
            size += size_of(emitter, field->type);
        return size;
    }
}

static uint64_t size_of(Emitter *emitter, Type *type)
{
    CType *c = c_type(emitter, type);
    if (c->small_size == 0 && !type->is_empty)
        c->small_size = measure(emitter, type);
    return c->small_size;
}

void frame_add(Emitter *emitter, const Variable *variable)
{
    Frame *frame = &emitter->frame;
    if (!variable->is_static)
        frame->bytes +=
            is_pointer_in_c(variable->storage) ? WORD : size_of(emitter, variable->type);
    frame->most = larger(frame->most, frame->bytes);
}

void frame_open(Emitter *emitter)
{
    const Function *function = emitter->function;
    uint64_t pointers =
        (uint64_t)function->needs_state + returns_by_pointer(function) + function->needs_location;
    emitter->frame = (Frame){.start = emitter->code.text.length};
    emitter->frame.bytes = WORD * pointers + (function->needs_depth ? DEPTH_BYTES : 0);
    FOR_EACH (Variable, parameter, function->parameters)
        frame_add(emitter, parameter);
}

/* The size of the frame is known only once the function has been written. */
static void put_before_function(Emitter *emitter, const char *text)
{
    Buffer *out = &emitter->code.text;
    const char *function = text_of(emitter, "%s", out->bytes + emitter->frame.start);
    out->length = emitter->frame.start;
    buffer_format(out, "\n#ifdef __CC65__ %s\n#endif%s", text, function);
}

void frame_close(Emitter *emitter)
{
    const Function *function = emitter->function;
    if (target_judge(emitter->settings->target, "defined(__CC65__)") == TRUTH_FALSE)
        return;
    /* cc65 has none of the types that a requirement is about. */
    if (emitter->frame.most <= ROOMY_FRAME || pieces_have_requirement(emitter->pieces))
        return;
    if (!function->is_recursive) {
        put_before_function(emitter, "/* It reaches only 255 bytes of a frame. */\n"
                                     "#pragma static-locals(push, on)");
        buffer_put(&emitter->code.text, "#ifdef __CC65__\n#pragma static-locals(pop)\n#endif\n");
    } else if (emitter->frame.most > REACH) {
        put_before_function(emitter, text_of(emitter,
                                             "/* It reaches only 255 bytes of a frame. */\n#error "
                                             "\"the variables of %s are too large for cc65\"",
                                             function->c_name));
    }
}
