/* Types, and how a value comes to have the one that its place needs. */
#include "read/shark/reader.h"

static const struct {
    const char *name;
    const char *with_article;
    NumberType number;
    int32_t lowest, highest; /* of the plain numbers that it takes */
    const char *range;
} types[] = {
    [SHARK_UNKNOWN] = {"", "", NUMBER_NONE, 0, -1, ""},
    [SHARK_BOOLEAN] = {"boolean", "a boolean", NUMBER_NONE, 0, -1, ""},
    /* A minus before a byte is its negation, which wraps. */
    [SHARK_BYTE] = {"byte", "a byte", NUMBER_U8, -UINT8_MAX, UINT8_MAX, "0 to 255"},
    [SHARK_WORD] = {"word", "a word", NUMBER_U16, 0, UINT16_MAX, "0 to 65535"},
    [SHARK_INT] = {"int", "an int", NUMBER_I16, INT16_MIN, INT16_MAX, "-32768 to 32767"},
};

SharkType shark_read_type(const SharkReader *reader, const Syntax *node)
{
    for (SharkType type = SHARK_BOOLEAN; node && type <= SHARK_INT; type++)
        if (syntax_reads(reader->tree, node, types[type].name))
            return type;
    return SHARK_UNKNOWN;
}

const char *shark_a_type(SharkType type)
{
    return types[type].with_article;
}

NumberType shark_number_type(SharkType type)
{
    return types[type].number;
}

Value shark_constant(Span span, SharkType type, unsigned bits)
{
    unsigned mask = type == SHARK_BOOLEAN ? 1 : type == SHARK_BYTE ? UINT8_MAX : UINT16_MAX;
    return (Value){.type = type, .span = span, .written = span, .bits = (uint16_t)(bits & mask)};
}

bool shark_fits(Value value, SharkType type)
{
    if (!value.is_untyped)
        return value.type == type;
    return value.lowest >= types[type].lowest && value.highest <= types[type].highest &&
           type != SHARK_BOOLEAN;
}

Value shark_untyped(Span span, unsigned bits, int32_t lowest, int32_t highest)
{
    Value value = shark_constant(span, SHARK_WORD, bits);
    value.is_untyped = true;
    value.lowest = lowest;
    value.highest = highest;
    for (value.type = SHARK_BYTE; value.type <= SHARK_INT; value.type++)
        if (shark_fits(value, value.type))
            return value;
    return (Value){.span = span};
}

Value shark_with_type(Value value, SharkType type)
{
    if (!value.is_untyped)
        return value;
    Value settled = shark_constant(value.span, type, value.bits);
    settled.written = value.written;
    return settled;
}

void shark_hint_at_cast(SharkReader *reader, Diagnostic *error, Value value, SharkType wanted)
{
    static const char *const casts[SHARK_INT + 1][SHARK_INT + 1] = {
        [SHARK_BYTE] = {[SHARK_WORD] = "(word.lo)", [SHARK_INT] = "(int)(word.lo)"},
        [SHARK_WORD] = {[SHARK_BYTE] = "(byte.lo)", [SHARK_INT] = "(int)"},
        [SHARK_INT] = {[SHARK_BYTE] = "(byte.lo)(word)", [SHARK_WORD] = "(word)"},
    };
    const char *cast = casts[value.type][wanted];
    if (wanted == SHARK_BOOLEAN)
        diag_hint(reader->unit, error, "compare it, as in 'x <> 0'");
    else if (value.type == SHARK_BOOLEAN)
        diag_hint(reader->unit, error, "no cast makes a number of a boolean; choose one with 'if'");
    else if (value.is_untyped)
        diag_hint(reader->unit, error, "%s goes from %s", shark_a_type(wanted),
                  types[wanted].range);
    else if (value.untyped_constant && value.bits <= types[wanted].highest)
        diag_hint(reader->unit, error,
                  "a constant has one type: declare it as '%s : %s', or put '%s' before it",
                  value.untyped_constant->text, types[wanted].name, cast);
    else
        diag_hint(reader->unit, error, "nothing is cast by itself: put '%s' before the %s", cast,
                  types[value.type].name);
}

const char *shark_describe_value(SharkReader *reader, Value value, SharkType wanted)
{
    if (!value.is_untyped)
        return shark_a_type(value.type);
    if (wanted == SHARK_BOOLEAN)
        return "a number";
    return arena_format(&reader->unit->arena, "the number %d",
                        value.highest > types[wanted].highest ? value.highest : value.lowest);
}

Value shark_require(SharkReader *reader, Value value, SharkType type, const char *role)
{
    if (shark_fits(value, type))
        return shark_with_type(value, type);
    if (value.type != SHARK_UNKNOWN && type != SHARK_UNKNOWN) {
        Diagnostic *error =
            diagnose(reader->unit, E_TYPE_MISMATCH, value.span, "%s needs %s, but gets %s", role,
                     shark_a_type(type), shark_describe_value(reader, value, type));
        shark_hint_at_cast(reader, error, value, type);
    }
    return (Value){.span = value.span};
}

Ast *shark_value_node(SharkReader *reader, Value value)
{
    if (value.ast)
        return value.ast;
    return shark_number(reader, value.written, value.type, shark_with_type(value, value.type).bits);
}
