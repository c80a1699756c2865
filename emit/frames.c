/* Frames on the 6502. cc65 reaches 255 bytes of a function's parameters, variables and pending
   arguments. Past that it stops with an error or, when optimising, silently loses the frame. */
#include "emit/emitter.h"

/* A roomy frame leaves enough for the arguments of its calls. */
enum { REACH = 255, ROOMY_FRAME = 176, WORD = 2, DEPTH_BYTES = 4 };

static uint64_t larger(uint64_t a, uint64_t b)
{
    return a > b ? a : b;
}

static uint64_t measure(Emitter *emitter, const Type *type)
{
    uint64_t size = 0;
    switch (type->kind) {
    case TYPE_BOOL:
        return 1;
    case TYPE_NUMBER:
        return number_bits(type->number) / 8;
    case TYPE_POINTER:
    case TYPE_C_POINTER:
        return WORD;
    case TYPE_C_STRUCT:
        return type->size;
    case TYPE_STRING:
    case TYPE_ARRAY:
        return WORD + 2 * size_on_6502(emitter, emitter->program->types.integer);
    case TYPE_FIXED:
        return type->length * size_on_6502(emitter, type->element);
    case TYPE_OPTIONAL:
        return type_is_boxed(type) ? WORD : 1 + size_on_6502(emitter, type->element);
    default:
        FOR_EACH (Case, option, type->cases)
            size = larger(size,
                          WORD + (option->boxed ? WORD : size_on_6502(emitter, option->payload)));
        FOR_EACH (Field, field, type->fields)
            size += size_on_6502(emitter, field->type);
        return size;
    }
}

uint64_t size_on_6502(Emitter *emitter, Type *type)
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
            is_pointer_in_c(variable->storage) ? WORD : size_on_6502(emitter, variable->type);
    frame->most = larger(frame->most, frame->bytes);
}

void frame_open(Emitter *emitter)
{
    const Function *function = emitter->function;
    uint64_t pointers =
        (uint64_t)function->needs_state + returns_by_pointer(function) + function->needs_location;
    emitter->frame = (Frame){0};
    emitter->frame.bytes = WORD * pointers + (function->needs_depth ? DEPTH_BYTES : 0);
    FOR_EACH (Variable, parameter, function->parameters)
        frame_add(emitter, parameter);
}

void frame_close(Emitter *emitter, const Buffer *text)
{
    static const char for_cc65[] = "\n#ifdef __CC65__ /* It reaches only 255 bytes of a frame. */";
    const Function *function = emitter->function;
    Buffer *out = &emitter->code.text;
    /* cc65 has none of the types that a requirement is about. */
    bool is_large = emitter->frame.most > ROOMY_FRAME && !emitter->parts &&
                    !pieces_have_requirement(emitter->pieces) &&
                    target_judge(emitter->settings->target, "defined(__CC65__)") != TRUTH_FALSE;
    bool is_static = is_large && !function->is_recursive;
    if (is_static)
        buffer_format(out, "%s\n#pragma static-locals(push, on)\n#endif", for_cc65);
    else if (is_large && emitter->frame.most > REACH)
        buffer_format(out, "%s\n#error \"the variables of %s are too large for cc65\"\n#endif",
                      for_cc65, c_name(emitter, function));
    buffer_add(out, text->bytes, text->length);
    if (is_static)
        buffer_put(out, "#ifdef __CC65__\n#pragma static-locals(pop)\n#endif\n");
}
