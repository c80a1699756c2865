/* Numbers and constant expressions. Integers wrap at 32 bits. A real is rounded to 1024ths only
   when it is compared or used. */
#include "read/kalmar/reader.h"
#include "read/numerals.h"

#include <string.h>

enum { SCALE = 1024 };

static Operand faulty(const Syntax *node)
{
    return (Operand){.kind = OPERAND_ERROR, .span = node->span};
}

/* Keeps the low 32 bits. */
static Operand integer(const Syntax *node, uint64_t value)
{
    int64_t low = (int64_t)(value & UINT32_MAX);
    int32_t bits = (int32_t)(low > INT32_MAX ? low - UINT32_MAX - 1 : low);
    return (Operand){.kind = OPERAND_INTEGER, .span = node->span, .bits = bits, .exact = bits};
}

static Operand real(const Syntax *node, double value)
{
    return (Operand){.kind = OPERAND_REAL, .span = node->span, .exact = value};
}

/* To the nearest 1024th. What is beyond every integer stays as it is. */
static double scaled(double value)
{
    double limit = (double)UINT32_MAX;
    if (!(value > -limit && value < limit))
        return value * SCALE;
    return (double)(int64_t)(value * SCALE + (value < 0 ? -0.5 : 0.5));
}

static unsigned base_of(const char *text)
{
    if (text[0] != '0')
        return 10;
    return text[1] == 'x' ? 16 : text[1] == 'o' ? 8 : text[1] == 'b' ? 2 : 10;
}

static Operand read_number(KalmarReader *reader, const Syntax *node)
{
    const char *text = kalmar_text(reader, node);
    unsigned base = base_of(text);
    const char *digits = text + (base == 10 ? 0 : 2);
    size_t length = strlen(digits), whole = numeral_length(digits, length, base);
    if (base == 10 && digits[whole] == '.' && !strchr(digits + whole + 1, '.') &&
        whole + 1 + numeral_length(digits + whole + 1, length - whole - 1, 10) == length) {
        Ast value = {0};
        numeral_real(digits, length, &value);
        return real(node, value.real);
    }
    uint64_t value;
    if (whole < length || strspn(digits, "_") == length)
        diag_hint(
            reader->unit,
            diagnose(reader->unit, E_INVALID_NUMBER, node->span, "'%s' is not a number", text),
            "numbers look like 523, 5.5, 0x1F, 0o17 and 0b101");
    else if (!numeral_integer(digits, length, base, &value) || value > UINT32_MAX)
        diagnose(reader->unit, E_NUMBER_OUT_OF_RANGE, node->span,
                 "this integer does not fit in 32 bits");
    else
        return integer(node, value);
    return faulty(node);
}

Op kalmar_comparison(const KalmarReader *reader, const Syntax *token)
{
    static const Op comparisons[] = {OP_EQ, OP_NE, OP_LT, OP_LE, OP_GT, OP_GE};
    for (size_t i = 0; token && i < COUNT_OF(comparisons); i++)
        if (syntax_reads(reader->tree, token, operator_of(comparisons[i])->spelling))
            return comparisons[i];
    return OP_NONE;
}

static Number fold_reals(Op op, double a, double b)
{
    return operator_of(op)->fold(NUMBER_DOUBLE, (Number){.real = a}, (Number){.real = b});
}

static Number fold_integers(Op op, int64_t a, int64_t b)
{
    return operator_of(op)->fold(NUMBER_I32, (Number){.bits = (uint64_t)a},
                                 (Number){.bits = (uint64_t)b});
}

static Operand evaluate(KalmarReader *reader, const Syntax *node);

static Operand evaluate_binary(KalmarReader *reader, const Syntax *node)
{
    const Syntax *token = syntax_field(node, FIELD_OPERATOR);
    Operand a = evaluate(reader, syntax_field(node, FIELD_LEFT));
    Operand b = a.kind == OPERAND_ERROR ? a : evaluate(reader, syntax_field(node, FIELD_RIGHT));
    const char *symbol = kalmar_text(reader, token);
    Op op = operator_find(symbol, strlen(symbol), 2);
    bool has_real = a.kind == OPERAND_REAL || b.kind == OPERAND_REAL;
    if (b.kind == OPERAND_ERROR)
        return faulty(node);
    if (kalmar_comparison(reader, token) != OP_NONE)
        return integer(node, fold_reals(op, scaled(a.exact), scaled(b.exact)).bits);
    if (has_real && operator_of(op)->typing != TYPING_NUMBERS)
        diagnose(reader->unit, E_INVALID_OPERAND, (a.kind == OPERAND_REAL ? a : b).span,
                 "'%s' needs %s, but this is %s", symbol, "an integer", "a real");
    else if (operator_divides(op) && b.exact == 0)
        diagnose(reader->unit, E_DIVISION_BY_ZERO, b.span, "division by zero");
    else if (operator_of(op)->typing == TYPING_SHIFT && (b.bits < 0 || b.bits > 31))
        diagnose(reader->unit, E_INVALID_SHIFT, b.span, "a shift count must be from 0 to 31");
    else
        return has_real ? real(node, fold_reals(op, a.exact, b.exact).real)
                        : integer(node, fold_integers(op, a.bits, b.bits).bits);
    return faulty(node);
}

static Operand report_not_constant(KalmarReader *reader, const Syntax *node)
{
    Unit *unit = reader->unit;
    if (node->kind == KIND_VARIABLE)
        diag_hint(unit,
                  diagnose(unit, E_NOT_CONSTANT, node->span,
                           "a constant expression cannot use a variable"),
                  "compute in a variable, one step to a line: 'Var[0] = Var[1]', 'Var[0] += 2'");
    else
        diagnose(unit, E_NOT_CONSTANT, node->span,
                 "a constant expression can hold only numbers, but this is %s",
                 node->kind == KIND_CALL         ? "a call"
                 : node->kind == KIND_IDENTIFIER ? "a name"
                                                 : "a reference");
    return faulty(node);
}

static Operand report_logic(KalmarReader *reader, const Syntax *token)
{
    Diagnostic *error = diagnose(reader->unit, E_FOREIGN_SYNTAX, token->span, "Kalmar has no '%s'",
                                 kalmar_text(reader, token));
    diag_hint(reader->unit, error,
              "a condition is one comparison; nest one 'if' in another, or add an 'else if'");
    return faulty(token);
}

static Operand evaluate_prefix(KalmarReader *reader, const Syntax *node)
{
    if (kalmar_has_operator(reader, node, "&"))
        return report_not_constant(reader, node);
    Operand value = evaluate(reader, syntax_field(node, FIELD_VALUE));
    if (value.kind == OPERAND_ERROR)
        return value;
    if (kalmar_has_operator(reader, node, "!"))
        return integer(node, scaled(value.exact) == 0);
    return value.kind == OPERAND_REAL ? real(node, -value.exact)
                                      : integer(node, 0 - (uint64_t)value.bits);
}

static Operand evaluate(KalmarReader *reader, const Syntax *node)
{
    node = kalmar_unwrap(node);
    switch (node->kind) {
    case KIND_NUMBER:
        return read_number(reader, node);
    case KIND_TRUE:
    case KIND_FALSE:
        return integer(node, node->kind == KIND_TRUE);
    case KIND_PREFIX:
        return evaluate_prefix(reader, node);
    case KIND_BINARY:
        if (kalmar_has_operator(reader, node, "&&") || kalmar_has_operator(reader, node, "||"))
            return report_logic(reader, syntax_field(node, FIELD_OPERATOR));
        return evaluate_binary(reader, node);
    default:
        return report_not_constant(reader, node);
    }
}

Operand kalmar_read_constant(KalmarReader *reader, const Syntax *node)
{
    Operand value = evaluate(reader, node);
    if (value.kind != OPERAND_REAL)
        return value;
    double bits = scaled(value.exact);
    if (bits >= INT32_MIN && bits <= INT32_MAX) {
        value.bits = (int32_t)bits;
        return value;
    }
    diagnose(reader->unit, E_NUMBER_OUT_OF_RANGE, node->span,
             "this is too large for a real, which stays below 2097152");
    return faulty(node);
}

bool kalmar_is_constant(const Syntax *node)
{
    for (const Syntax *child = node->first; child; child = child->next)
        if (!kalmar_is_constant(child))
            return false;
    return node->kind != KIND_IDENTIFIER;
}
