/* C's literals and its arithmetic, as the compiler that read the header has them. An integer is
   kept in 64 bits, extended as its type's sign says. */
#include "read/c/parser.h"

#include <stdlib.h>
#include <string.h>

static const CType *arithmetic_type(const CType *type)
{
    type = c_plain(type);
    return type->kind == C_ENUM ? type->declaration->base : type;
}

CValue c_integer(const CHeader *header, const CType *type, uint64_t value)
{
    const CType *plain = arithmetic_type(type);
    unsigned spare = 64 - 8 * (unsigned)c_bytes_in(header, plain);
    uint64_t mask = UINT64_MAX >> spare;
    bool is_negative = !plain->is_unsigned && (value & mask) > mask / 2;
    if (plain->rank == RANK_BOOL)
        value = value != 0;
    else
        value = is_negative ? value | ~mask : value & mask;
    return (CValue){type, .has_value = true, .value = value};
}

bool c_is_negative(CValue value)
{
    return value.has_value && !arithmetic_type(value.type)->is_unsigned && value.value > INT64_MAX;
}

CValue c_converted(const CHeader *header, CValue value, const CType *type)
{
    if (value.has_value && type && c_is_integer(type))
        return c_integer(header, type, value.value);
    return (CValue){.type = type};
}

static const CType *promoted(const CHeader *header, const CType *type)
{
    type = arithmetic_type(type);
    if (type->rank >= RANK_INT)
        return c_number(type->rank, type->is_unsigned);
    return c_number(RANK_INT, type->is_unsigned && c_bytes_in(header, type) == header->int_bytes);
}

const CType *c_common_type(const CHeader *header, const CType *left, const CType *right)
{
    if (!left || !right || !c_is_number(left) || !c_is_number(right))
        return NULL;
    left = promoted(header, left);
    right = promoted(header, right);
    const CType *high = left->rank >= right->rank ? left : right;
    const CType *low = high == left ? right : left;
    bool cannot_hold = high->kind == C_INTEGER && low->is_unsigned &&
                       c_bytes_in(header, low) == c_bytes_in(header, high);
    return c_number(high->rank, high->is_unsigned || cannot_hold);
}

/* Its type is the first that holds it, of those that its base and its suffix allow. */
static CValue integer_literal(CParser *parser, const char *text)
{
    bool is_binary = text[0] == '0' && (text[1] | 32) == 'b';
    char *suffix;
    uint64_t value = strtoull(text + (is_binary ? 2 : 0), &suffix, is_binary ? 2 : 0);
    if (suffix[strspn(suffix, "uUlL")])
        parser_fail(parser, NULL);
    bool is_unsigned = strpbrk(suffix, "uU") != NULL;
    size_t longs = strlen(suffix) - is_unsigned;
    for (size_t rank = RANK_INT + longs; rank <= RANK_LONG_LONG; rank++) {
        uint64_t most = UINT64_MAX >> (64 - 8 * c_bytes_in(parser->header, c_number(rank, false)));
        if (!is_unsigned && value <= most / 2)
            return c_integer(parser->header, c_number(rank, false), value);
        if ((is_unsigned || text[0] == '0') && value <= most)
            return c_integer(parser->header, c_number(rank, true), value);
    }
    return c_integer(parser->header, c_number(RANK_LONG_LONG, true), value);
}

static CValue real_literal(CParser *parser, const char *text)
{
    char last = (char)(text[strlen(text) - 1] | 32);
    if (strpbrk(text, "iIjJ"))
        return (CValue){.type = c_exotic(parser->arena, "a complex number")};
    if (last == 'l')
        return (CValue){.type = c_number(RANK_LONG_DOUBLE, false)};
    return (CValue){.type = c_number(last == 'f' ? RANK_FLOAT : RANK_DOUBLE, false)};
}

/* Gives -1 unless the text is one character and a quote. */
static long character_code(const char *text)
{
    static const char letters[] = "abefnrtv\\'\"?", codes[] = "\a\b\033\f\n\r\t\v\\'\"?";
    if (text[0] != '\\')
        return strlen(text) == 2 ? (unsigned char)text[0] : -1;
    const char *letter = strchr(letters, text[1]);
    if (letter)
        return strlen(text) == 3 ? codes[letter - letters] : -1;
    char *end;
    long code = text[1] == 'x' ? strtol(text + 2, &end, 16) : strtol(text + 1, &end, 8);
    return strcmp(end, "'") == 0 ? code : -1;
}

/* Only ASCII has a value here, and nothing has for cc65, whose targets have character sets of their
   own. */
static CValue character_literal(CHeader *header, const char *text)
{
    const CType *type = c_number(RANK_INT, false);
    long code = character_code(strchr(text, '\'') + 1);
    if (code < 0 || code > 127 || c_word(header, "__CC65__", strlen("__CC65__"))->macro)
        return (CValue){.type = type};
    return c_integer(header, type, (uint64_t)code);
}

static CValue string_literal(CParser *parser, const char *text)
{
    const CType *character = c_number(RANK_CHAR, false);
    if (text[0] != '"' && text[1] != '8')
        return (CValue){.type = c_exotic(parser->arena, "a wide string")};
    character = c_qualified(parser->arena, character, true, false);
    return (CValue){.type = c_pointer_to(parser->arena, character), .is_literal_text = true};
}

CValue c_literal(CParser *parser, const CToken *token)
{
    const char *text = token->word->text;
    if (token->kind == C_TOKEN_STRING)
        return string_literal(parser, text);
    if (token->kind == C_TOKEN_CHARACTER)
        return character_literal(parser->header, text);
    bool is_hex = text[0] == '0' && (text[1] | 32) == 'x';
    if (strpbrk(text, is_hex ? ".pP" : ".eE"))
        return real_literal(parser, text);
    return integer_literal(parser, text);
}

static bool is_less(CValue left, CValue right)
{
    if (c_is_negative(left) != c_is_negative(right))
        return c_is_negative(left);
    return left.value < right.value;
}

static bool holds(const char *symbol, CValue left, CValue right)
{
    if (strcmp(symbol, "&&") == 0)
        return left.value && right.value;
    if (strcmp(symbol, "||") == 0)
        return left.value || right.value;
    if (left.value == right.value)
        return symbol[1] == '=' && symbol[0] != '!';
    return symbol[0] == '!' || symbol[0] == (is_less(left, right) ? '<' : '>');
}

static uint64_t magnitude(CValue value)
{
    return c_is_negative(value) ? 0 - value.value : value.value;
}

/* The divisor is not zero, and a shift's count is less than 64. */
static uint64_t calculate(char symbol, CValue left, CValue right)
{
    uint64_t a = left.value, b = right.value;
    uint64_t sign = c_is_negative(left) ? UINT64_MAX : 1;
    switch (symbol) {
    case '+':
        return a + b;
    case '-':
        return a - b;
    case '*':
        return a * b;
    case '/':
        return magnitude(left) / magnitude(right) * (c_is_negative(right) ? 0 - sign : sign);
    case '%':
        return magnitude(left) % magnitude(right) * sign;
    case '&':
        return a & b;
    case '|':
        return a | b;
    case '^':
        return a ^ b;
    case '<':
        return a << b;
    default:
        return c_is_negative(left) ? ~(~a >> b) : a >> b;
    }
}

/* Arithmetic in which a side is no number, or may be anything. */
static CValue operate_loosely(CParser *parser, const CType *left, const CType *right)
{
    bool has_left = left && c_pointee(left), has_right = right && c_pointee(right);
    if (has_left && has_right)
        return (CValue){.type = c_number(RANK_LONG_LONG, false)};
    if (has_left || has_right)
        return (CValue){.type = has_left ? left : right};
    const CType *known = left ? left : right;
    if ((left && !c_is_number(left)) || (right && !c_is_number(right)))
        return (CValue){.type = c_exotic(parser->arena, "a number of a special kind")};
    bool is_real = known && c_plain(known)->kind == C_REAL;
    return (CValue){.type = is_real ? c_number(RANK_DOUBLE, false) : NULL};
}

CValue c_operate(CParser *parser, const char *symbol, CValue left, CValue right)
{
    const CHeader *header = parser->header;
    bool is_shift = strcmp(symbol, "<<") == 0 || strcmp(symbol, ">>") == 0;
    bool is_test = !is_shift && (symbol[1] || strchr("<>", symbol[0]));
    const CType *type = c_common_type(header, left.type, is_shift ? left.type : right.type);
    if (!type && !is_test)
        return operate_loosely(parser, left.type ? c_decayed(parser->arena, left.type) : NULL,
                               right.type ? c_decayed(parser->arena, right.type) : NULL);
    left = c_converted(header, left, type);
    if (!is_shift)
        right = c_converted(header, right, type);
    if (is_test)
        type = c_number(RANK_INT, false);
    bool is_undefined = is_shift ? right.value >= 8 * c_bytes_in(header, type)
                                 : strchr("/%", symbol[0]) && right.value == 0;
    if (!left.has_value || !right.has_value || is_undefined)
        return (CValue){.type = type};
    return c_integer(header, type,
                     is_test ? holds(symbol, left, right) : calculate(symbol[0], left, right));
}
