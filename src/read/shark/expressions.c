/* Expressions, typed from the bottom up. Those whose operands are fixed are computed here. */
#include "read/numerals.h"
#include "read/shark/reader.h"

#include <ctype.h>
#include <string.h>

enum { CYCLES_OF_CALL = 12, CYCLES_OF_ARGUMENT = 6, CYCLES_OF_OPERATOR = 2 };

static Value unknown(Span span)
{
    return (Value){.span = span};
}

static Value computed(Span span, SharkType type, Ast *ast, unsigned effects)
{
    return (Value){.type = type, .span = span, .ast = ast, .effects = effects};
}

static void report_digit(SharkReader *reader, Span span, const char *text, unsigned base)
{
    Diagnostic *error = diagnose(reader->unit, E_INVALID_NUMBER, span, "this is not a %s number",
                                 base == 16  ? "hexadecimal"
                                 : base == 2 ? "binary"
                                             : "decimal");
    bool is_like_c = text[0] == '0' && text[1] && strchr("xXbB", text[1]);
    diag_hint(reader->unit, error, "%s",
              base == 16  ? "'$' is followed by the digits 0 to 9 and A to F"
              : base == 2 ? "'%' is followed by the digits 0 and 1"
              : is_like_c ? "write '$FF' for hexadecimal, and '%0101' for binary"
                          : "a hexadecimal number starts with '$', and a name with a letter");
}

/* number = digits | "$" digits | "%" digits. `whole` includes a minus before it. */
static Value read_number(SharkReader *reader, const Syntax *node, Span whole)
{
    const char *text = syntax_text(reader->tree, node->span.start);
    unsigned base = text[0] == '$' ? 16 : text[0] == '%' ? 2 : 10;
    const char *digits = text + (base != 10);
    size_t length = node->span.end - node->span.start - (base != 10);
    if (length == 0 || numeral_length(digits, length, base) < length ||
        memchr(digits, '_', length)) {
        report_digit(reader, node->span, text, base);
        return unknown(whole);
    }
    bool is_negative = whole.start < node->span.start;
    uint64_t size;
    if (!numeral_integer(digits, length, base, &size) ||
        size > (is_negative ? -INT16_MIN : UINT16_MAX)) {
        diag_hint(
            reader->unit,
            diagnose(reader->unit, E_NUMBER_OUT_OF_RANGE, whole, "this number is out of range"),
            "numbers go from -32768 to 65535");
        return unknown(whole);
    }
    int32_t number = is_negative ? -(int32_t)size : (int32_t)size;
    return shark_untyped(whole, (uint16_t)number, number, number);
}

static Value read_name(SharkReader *reader, const Syntax *node)
{
    Entity *entity = shark_find(reader, node, false);
    if (!entity)
        return unknown(node->span);
    bool is_fixed = entity->kind == ENTITY_CONSTANT ||
                    (reader->sees_initial_values && entity->value.type != SHARK_UNKNOWN);
    if (is_fixed) {
        Value value = entity->value;
        value.span = node->span;
        return value;
    }
    Place place = shark_whole_place(reader, entity, node->span);
    return shark_load(reader, &place);
}

Value shark_read_call(SharkReader *reader, Entity *function, const Syntax *node, Span name)
{
    Arena *arena = &reader->unit->arena;
    const EntityList *parameters = &function->parameters;
    uint32_t count = syntax_count(node, FIELD_ARGUMENT);
    if (count != parameters->count) {
        Diagnostic *error = diagnose(reader->unit, E_ARGUMENT_COUNT, name,
                                     "'%s' takes %u argument%s, but gets %u", function->name->text,
                                     parameters->count, parameters->count == 1 ? "" : "s", count);
        diag_note(reader->unit, error, function->span, "it is declared here");
        return unknown(node->span);
    }
    if (reader->function) {
        CallSite *site = ARENA_NEW(arena, CallSite);
        *site = (CallSite){function, name};
        LIST_PUSH(arena, reader->function->calls, site);
    }
    reader->cycles += CYCLES_OF_CALL + count * CYCLES_OF_ARGUMENT;
    Ast *call = compose(reader->unit, AST_CALL, node->span,
                        shark_entity_name(reader, name, function), NULL);
    SYNTAX_EACH (argument, node, FIELD_ARGUMENT) {
        const Entity *parameter = parameters->items[call->list.count];
        const char *role = arena_format(arena, "the parameter '%s'", parameter->name->text);
        compose_add(
            reader->unit, call,
            shark_value_node(reader, shark_read_as(reader, argument, parameter->type, role)));
    }
    return computed(node->span, function->type, call, DOES_CALL);
}

/* call = name "(" expression,* ")" */
static Value read_call(SharkReader *reader, const Syntax *node)
{
    const Syntax *name = syntax_field(node, FIELD_LEFT);
    Entity *entity = shark_find(reader, name, true);
    if (!entity)
        return unknown(node->span);
    if (entity->result)
        return shark_read_call(reader, entity, node, name->span);
    bool is_function = entity->kind == ENTITY_FUNCTION;
    Diagnostic *error =
        is_function
            ? diagnose(reader->unit, E_NOT_A_VALUE, name->span,
                       "the function '%s' returns no value", entity->name->text)
            : diagnose(reader->unit, E_NOT_CALLABLE, name->span, "'%s' is %s, not a function",
                       entity->name->text, shark_describe(entity));
    if (is_function)
        diag_hint(reader->unit, error, "give it a type after its parameters, as in ': byte'");
    else if (entity->dimensions > 0)
        diag_hint(reader->unit, error, "an index stands between '[' and ']'");
    return unknown(node->span);
}

static unsigned fold(Op op, Value left, Value right)
{
    NumberType type = left.type == SHARK_INT ? NUMBER_I16 : NUMBER_U16;
    Number first = number_convert((Number){left.bits}, NUMBER_U16, type);
    Number second = number_convert((Number){right.bits}, NUMBER_U16, type);
    return (uint16_t)operator_of(op)->fold(type, first, second).bits;
}

static Value refuse_boolean(SharkReader *reader, const Syntax *symbol, Span span)
{
    Diagnostic *error =
        diagnose(reader->unit, E_INVALID_OPERAND, symbol->span, "'%s' works on %s, not %s",
                 syntax_name(reader->unit, reader->tree, symbol)->text, "numbers", "booleans");
    diag_hint(reader->unit, error, "booleans have 'not', 'and', 'or', 'xor' and the comparisons");
    return unknown(span);
}

/* prefix = ("-" | "not") expression */
static Value read_prefix(SharkReader *reader, const Syntax *node)
{
    const Syntax *symbol = syntax_field(node, FIELD_OPERATOR);
    const Syntax *operand = syntax_field(node, FIELD_VALUE);
    bool is_minus = syntax_reads(reader->tree, symbol, "-");
    if (is_minus && operand->kind == KIND_NUMBER)
        return read_number(reader, operand, node->span);
    Value value = shark_read_expression(reader, operand);
    if (is_minus && value.type == SHARK_BOOLEAN)
        return refuse_boolean(reader, symbol, node->span);
    Op op = is_minus ? OP_NEG : value.type == SHARK_BOOLEAN ? OP_NOT : OP_BIT_NOT;
    if (value.ast)
        return computed(node->span, value.type,
                        shark_operator(reader, node->span, op, value.ast, NULL), value.effects);
    unsigned bits = fold(op, value, value);
    if (!value.is_untyped)
        return shark_constant(node->span, value.type, bits);
    value.bits = (uint16_t)bits;
    value.span = value.written = node->span;
    return value;
}

typedef struct {
    const char *spelling;
    SharkType from, to;
    Op shift; /* by a byte's width */
} Cast;

static const Cast casts[] = {
    {"(byte.lo)", SHARK_WORD, SHARK_BYTE, OP_NONE}, {"(byte.hi)", SHARK_WORD, SHARK_BYTE, OP_SHR},
    {"(word.lo)", SHARK_BYTE, SHARK_WORD, OP_NONE}, {"(word.hi)", SHARK_BYTE, SHARK_WORD, OP_SHL},
    {"(word)", SHARK_INT, SHARK_WORD, OP_NONE},     {"(int)", SHARK_WORD, SHARK_INT, OP_NONE},
};

static const Cast *find_cast(SharkReader *reader, const Syntax *node)
{
    Unit *unit = reader->unit;
    const Syntax *type = syntax_field(node, FIELD_TYPE), *half = syntax_field(node, FIELD_NAME);
    const char *spelling =
        arena_format(&unit->arena, "(%s%s%s)", syntax_name(unit, reader->tree, type)->text,
                     half ? "." : "", half ? syntax_name(unit, reader->tree, half)->text : "");
    for (size_t i = 0; i < COUNT_OF(casts); i++)
        if (strcmp(casts[i].spelling, spelling) == 0)
            return &casts[i];
    Diagnostic *error =
        diagnose(unit, E_UNKNOWN_OPERATOR, (Span){type->span.start, (half ? half : type)->span.end},
                 "there is no cast '%s'", spelling);
    diag_hint(unit, error,
              "the casts are (byte.lo), (byte.hi), (word.lo), (word.hi), (word) and (int)");
    return NULL;
}

/* Where a cast is not the one for its operand, a second cast is seldom what was meant. */
static Value require_operand(SharkReader *reader, const Cast *cast, Value value)
{
    bool is_needless = value.type == cast->to && !cast->shift;
    bool should_widen = value.type == SHARK_BYTE && cast->from == SHARK_INT;
    if (value.is_untyped || !(is_needless || should_widen))
        return shark_require(reader, value, cast->from,
                             arena_format(&reader->unit->arena, "'%s'", cast->spelling));
    Diagnostic *error =
        diagnose(reader->unit, E_TYPE_MISMATCH, value.span, "'%s' needs %s, but gets %s",
                 cast->spelling, shark_a_type(cast->from), shark_a_type(value.type));
    diag_hint(reader->unit, error, "%s",
              is_needless ? "it has that type already, so leave the cast out"
                          : "the cast from a byte to a word is '(word.lo)'");
    return unknown(value.span);
}

/* cast = "(" type ("." name)? ")" expression */
static Value read_cast(SharkReader *reader, const Syntax *node)
{
    const Cast *cast = find_cast(reader, node);
    Value value = shark_read_expression(reader, syntax_field(node, FIELD_VALUE));
    if (cast)
        value = require_operand(reader, cast, value);
    if (!cast || value.type == SHARK_UNKNOWN)
        return unknown(node->span);
    if (!value.ast)
        return shark_constant(node->span, cast->to,
                              cast->shift ? fold(cast->shift, value, (Value){.bits = 8})
                                          : value.bits);
    Ast *ast = cast->shift == OP_SHL
                   ? compose_call(reader->unit, node->span, "_word_hi", value.ast, NULL)
               : cast->shift == OP_SHR
                   ? compose_call(reader->unit, node->span, "_byte_hi", value.ast, NULL)
                   : shark_convert(reader, cast->to, value.ast);
    return computed(node->span, cast->to, ast, value.effects);
}

static Op binary_operator(const SharkReader *reader, const Syntax *symbol)
{
    static const struct {
        const char *spelling;
        Op op;
    } own[] = {
        {"=", OP_EQ}, {"<>", OP_NE}, {"and", OP_BIT_AND}, {"or", OP_BIT_OR}, {"xor", OP_BIT_XOR}};
    for (size_t i = 0; i < COUNT_OF(own); i++)
        if (syntax_reads(reader->tree, symbol, own[i].spelling))
            return own[i].op;
    return operator_find(syntax_text(reader->tree, symbol->span.start),
                         symbol->span.end - symbol->span.start, 2);
}

static Value refuse_product(SharkReader *reader, Op op, const Syntax *symbol, Span span)
{
    Diagnostic *error = diagnose(reader->unit, E_FOREIGN_SYNTAX, symbol->span, "sharkC64 has no %s",
                                 op == OP_MUL ? "multiplication" : "division");
    diag_hint(reader->unit, error, "%s in a loop, or look the result up in an array",
              op == OP_MUL ? "add" : "subtract");
    return unknown(span);
}

static Value refuse_mixture(SharkReader *reader, const Syntax *symbol, Value left, Value right)
{
    const char *spelling = syntax_name(reader->unit, reader->tree, symbol)->text;
    Diagnostic *error = diagnose(reader->unit, E_INVALID_OPERANDS, symbol->span,
                                 "'%s' needs operands of one type, but gets %s and %s", spelling,
                                 shark_describe_value(reader, left, right.type),
                                 shark_describe_value(reader, right, left.type));
    bool blames_left = left.is_untyped || (!right.is_untyped && left.type < right.type);
    if (left.type != SHARK_BOOLEAN && right.type != SHARK_BOOLEAN)
        shark_hint_at_cast(reader, error, blames_left ? left : right,
                           blames_left ? right.type : left.type);
    else if (isalpha((unsigned char)spelling[0]))
        diag_hint(
            reader->unit, error,
            "comparisons bind tighter than '%s', so masking needs parentheses: '(x %s 1) = 0'",
            spelling, spelling);
    else if (left.type == SHARK_BOOLEAN)
        diag_hint(reader->unit, error, "comparisons do not chain: write 'a < b and b < c'");
    return unknown((Span){left.span.start, right.span.end});
}

/* With false before true, `a < b` is `not a and b`, and so on. */
static Ast *order_booleans(SharkReader *reader, Span span, Op op, Ast *left, Ast *right)
{
    Ast **lesser = op == OP_LT || op == OP_LE ? &left : &right;
    *lesser = shark_operator(reader, span, OP_NOT, *lesser, NULL);
    return shark_operator(reader, span, op == OP_LT || op == OP_GT ? OP_BIT_AND : OP_BIT_OR, left,
                          right);
}

static bool compares(Op op)
{
    return operator_of(op)->typing == TYPING_ORDER || operator_of(op)->typing == TYPING_EQUALITY;
}

/* The operands have one type. */
static Value apply(SharkReader *reader, Span span, Op op, Value left, Value right)
{
    SharkType type = compares(op) ? SHARK_BOOLEAN : left.type;
    if (!left.ast && !right.ast)
        return shark_constant(span, type, fold(op, left, right));
    reader->cycles += CYCLES_OF_OPERATOR;
    bool orders_booleans = left.type == SHARK_BOOLEAN && operator_of(op)->typing == TYPING_ORDER;
    Ast *ast = (orders_booleans ? order_booleans : shark_operator)(
        reader, span, op, shark_value_node(reader, left), shark_value_node(reader, right));
    return computed(span, type, ast, left.effects | right.effects);
}

/* binary = expression operator expression */
static Value read_binary(SharkReader *reader, const Syntax *node)
{
    const Syntax *symbol = syntax_field(node, FIELD_OPERATOR);
    Op op = binary_operator(reader, symbol);
    Value left = shark_read_expression(reader, syntax_field(node, FIELD_LEFT));
    Value right = shark_read_expression(reader, syntax_field(node, FIELD_RIGHT));
    if (op == OP_MUL || op == OP_DIV)
        return refuse_product(reader, op, symbol, node->span);
    if (left.type == SHARK_UNKNOWN || right.type == SHARK_UNKNOWN)
        return unknown(node->span);
    if ((op == OP_ADD || op == OP_SUB) &&
        (left.type == SHARK_BOOLEAN || right.type == SHARK_BOOLEAN))
        return refuse_boolean(reader, symbol, node->span);
    SharkType type = left.is_untyped ? right.type : left.type;
    if (left.is_untyped && right.is_untyped) {
        Value both = shark_untyped(node->span, fold(op, left, right),
                                   left.lowest < right.lowest ? left.lowest : right.lowest,
                                   left.highest > right.highest ? left.highest : right.highest);
        if (both.is_untyped && (left.type == SHARK_INT || right.type == SHARK_INT))
            both.type = SHARK_INT;
        if (both.is_untyped && !compares(op))
            return both;
        type = both.type;
    }
    if (!shark_fits(left, type) || !shark_fits(right, type))
        return refuse_mixture(reader, symbol, left, right);
    return apply(reader, node->span, op, shark_with_type(left, type), shark_with_type(right, type));
}

Value shark_read_expression(SharkReader *reader, const Syntax *node)
{
    switch (node->kind) {
    case KIND_NUMBER:
        return read_number(reader, node, node->span);
    case KIND_TRUE:
    case KIND_FALSE:
        return shark_constant(node->span, SHARK_BOOLEAN, node->kind == KIND_TRUE);
    case KIND_NAME:
        return read_name(reader, node);
    case KIND_ELEMENT: {
        Place place = shark_read_place(reader, node);
        return shark_load(reader, &place);
    }
    case KIND_CALL:
        return read_call(reader, node);
    case KIND_PARENTHESISED: {
        Value value = shark_read_expression(reader, syntax_field(node, FIELD_VALUE));
        value.span = node->span;
        return value;
    }
    case KIND_PREFIX:
        return read_prefix(reader, node);
    case KIND_CAST:
        return read_cast(reader, node);
    default:
        return read_binary(reader, node);
    }
}

Value shark_read_as(SharkReader *reader, const Syntax *node, SharkType type, const char *role)
{
    return shark_require(reader, shark_read_expression(reader, node), type, role);
}
