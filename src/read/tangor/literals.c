/* Numbers, characters and escapes. The grammar takes them loosely, and they are judged here. */
#include "base/unicode.h"
#include "read/failure.h"
#include "read/numerals.h"
#include "read/tangor/reader.h"

#include <math.h>
#include <string.h>

enum { LONGEST_QUOTE = 40, LONGEST_CODE = 6 };

/* A number's text, taken apart. */
typedef struct {
    unsigned base;
    const char *digits; /* with any point and exponent */
    size_t length;
    const char *suffix;
    size_t suffix_length;
    bool is_real;
} Numeral;

static unsigned base_of(const char *text, size_t length)
{
    if (length < 2 || text[0] != '0')
        return 10;
    return strchr("xX", text[1]) ? 16 : strchr("oO", text[1]) ? 8 : strchr("bB", text[1]) ? 2 : 10;
}

/* The length of the exponent that the text starts with, or 0. */
static size_t exponent_length(const char *text, size_t length)
{
    if (length < 2 || (text[0] != 'e' && text[0] != 'E'))
        return 0;
    size_t lead = text[1] == '+' || text[1] == '-' ? 2 : 1;
    if (numeral_digit(text[lead]) >= 10)
        return 0;
    return lead + numeral_length(text + lead, length - lead, 10);
}

static Numeral split_numeral(const char *text, size_t length)
{
    Numeral numeral = {.base = base_of(text, length)};
    size_t start = numeral.base == 10 ? 0 : 2;
    size_t whole_end = start + numeral_length(text + start, length - start, numeral.base);
    size_t end = whole_end;
    if (numeral.base == 10) {
        if (end < length && text[end] == '.')
            end += 1 + numeral_length(text + end + 1, length - end - 1, 10);
        end += exponent_length(text + end, length - end);
    }
    numeral.digits = text + start;
    numeral.length = end - start;
    numeral.suffix = text + end;
    numeral.suffix_length = length - end;
    numeral.is_real = end > whole_end;
    return numeral;
}

/* NUMBER_COUNT means that there is no such suffix. */
static NumberType suffix_of(const Numeral *numeral)
{
    static const char *const suffixes[] = {
        [NUMBER_NONE] = "",   [NUMBER_I8] = "i8",   [NUMBER_I16] = "i16", [NUMBER_I32] = "i32",
        [NUMBER_I64] = "i64", [NUMBER_U8] = "u8",   [NUMBER_U16] = "u16", [NUMBER_U32] = "u32",
        [NUMBER_U64] = "u64", [NUMBER_FLOAT] = "f",
    };
    for (unsigned type = 0; type < COUNT_OF(suffixes); type++)
        if (strlen(suffixes[type]) == numeral->suffix_length &&
            memcmp(suffixes[type], numeral->suffix, numeral->suffix_length) == 0)
            return (NumberType)type;
    return NUMBER_COUNT;
}

static bool check_numeral(Unit *unit, Span span, const Numeral *numeral, NumberType suffix)
{
    const char *base = numeral->base == 16  ? "hexadecimal"
                       : numeral->base == 8 ? "octal"
                                            : "binary";
    Span tail = {span.end - (uint32_t)numeral->suffix_length, span.end};
    int shown =
        numeral->suffix_length < LONGEST_QUOTE ? (int)numeral->suffix_length : LONGEST_QUOTE;
    if (shown > 0 && numeral_digit(numeral->suffix[0]) < 10) {
        tail.end = tail.start + 1;
        diagnose(unit, E_INVALID_NUMBER, tail, "'%c' is not a digit in %s", numeral->suffix[0],
                 base);
    } else if (strspn(numeral->digits, "_") >= numeral->length) {
        diagnose(unit, E_INVALID_NUMBER, span, "expected %s digits after '%.2s'", base,
                 numeral->digits - 2);
    } else if (suffix == NUMBER_COUNT) {
        Diagnostic *error = diagnose(unit, E_INVALID_NUMBER, tail,
                                     "'%.*s' is not a suffix for a number", shown, numeral->suffix);
        diag_hint(unit, error,
                  "the suffixes are 'i8' to 'i64', 'u8' to 'u64' and 'f'; a name cannot start with "
                  "a digit");
    } else if (suffix == NUMBER_FLOAT && numeral->base != 10) {
        diagnose(unit, E_INVALID_NUMBER, tail, "a number in %s cannot have the suffix 'f'", base);
    } else if (numeral->is_real && suffix != NUMBER_NONE && suffix != NUMBER_FLOAT) {
        diagnose(unit, E_INVALID_NUMBER, tail, "a real number cannot have the suffix '%.*s'", shown,
                 numeral->suffix);
    } else {
        return true;
    }
    return false;
}

static void set_real(Unit *unit, Ast *number, const Numeral *numeral)
{
    bool is_float = number->suffix == NUMBER_FLOAT;
    number->kind = AST_REAL;
    numeral_real(numeral->digits, numeral->length, number);
    if (is_float ? isinf(number->single) : isinf(number->real))
        diagnose(unit, E_NUMBER_OUT_OF_RANGE, number->span, "this number is too large for a %s",
                 is_float ? "float" : "double");
}

static void set_integer(Unit *unit, Ast *number, const Numeral *numeral)
{
    if (numeral_integer(numeral->digits, numeral->length, numeral->base, &number->integer))
        return;
    Diagnostic *error = diagnose(unit, E_NUMBER_OUT_OF_RANGE, number->span,
                                 "this integer is too large for 64 bits");
    if (numeral->base == 10)
        diag_hint(unit, error, "for a real number, add '.0'");
}

Ast *tangor_read_number(Reader *reader, const Syntax *node)
{
    Ast *number = reader_node(reader, AST_INTEGER, node);
    Numeral numeral =
        split_numeral(reader_text(reader, node->span.start), node->span.end - node->span.start);
    NumberType suffix = suffix_of(&numeral);
    if (!check_numeral(reader->unit, node->span, &numeral, suffix)) {
        advise_module_name(reader->unit, LIST_LAST(reader->unit->diagnostics), node->span);
        return number;
    }
    number->suffix = (uint8_t)suffix;
    if (numeral.is_real || suffix == NUMBER_FLOAT)
        set_real(reader->unit, number, &numeral);
    else
        set_integer(reader->unit, number, &numeral);
    return number;
}

/* One character of a literal, as it is written. */
typedef struct {
    uint32_t code;
    uint32_t length; /* in the source */
    bool is_byte;    /* from `\xFF`, and so not to be encoded */
} Element;

/* `\u{1F34A}` */
static Element read_code_escape(Unit *unit, const char *text, Position position)
{
    uint32_t count = 0;
    uint32_t code = 0;
    for (; text[2] == '{' && count <= LONGEST_CODE && numeral_digit(text[3 + count]) < 16; count++)
        code = code * 16 + numeral_digit(text[3 + count]);
    if (count == 0 || count > LONGEST_CODE || text[3 + count] != '}') {
        Diagnostic *error =
            diagnose(unit, E_INVALID_ESCAPE, (Span){position, position + 2},
                     "expected one to six hexadecimal digits in braces after '\\u'");
        diag_hint(unit, error, "write it like '\\u{E9}' or '\\u{1F34A}'");
        return (Element){'?', 2, false};
    }
    if (code <= UNICODE_LAST && !unicode_is_surrogate(code))
        return (Element){code, count + 4, false};
    diagnose(unit, E_INVALID_ESCAPE, (Span){position, position + count + 4},
             "U+%04X is not a Unicode character", (unsigned)code);
    return (Element){'?', count + 4, false};
}

/* `\xFF` */
static Element read_byte_escape(Unit *unit, const char *text, Position position)
{
    if (numeral_digit(text[2]) < 16 && numeral_digit(text[3]) < 16)
        return (Element){numeral_digit(text[2]) * 16 + numeral_digit(text[3]), 4, true};
    diagnose(unit, E_INVALID_ESCAPE, (Span){position, position + 2},
             "expected two hexadecimal digits after '\\x'");
    return (Element){'?', 2, false};
}

static Element read_escape(Unit *unit, const char *text, Span rest)
{
    static const char letters[] = "nrt0\\\"'$";
    static const char meanings[] = "\n\r\t\0\\\"'$";
    if (text[1] == 'u')
        return read_code_escape(unit, text, rest.start);
    if (text[1] == 'x')
        return read_byte_escape(unit, text, rest.start);
    const char *letter = text[1] ? strchr(letters, text[1]) : NULL;
    if (letter)
        return (Element){(unsigned char)meanings[letter - letters], 2, false};
    uint32_t length = 1 + unicode_decode(text + 1, rest.end - rest.start - 1).length;
    Diagnostic *error = diagnose(unit, E_INVALID_ESCAPE, (Span){rest.start, rest.start + length},
                                 "'%.*s' is not an escape", (int)length, text);
    if (text[1] == '(')
        diag_hint(unit, error, "to put a value in a string, write '${value}'");
    else
        diag_hint(
            unit, error,
            "write '\\\\' for a backslash; the other escapes are \\n \\r \\t \\0 \\\" \\' \\$ "
            "\\xFF \\u{1F34A}");
    return (Element){'?', length, false};
}

/* Reads the first element of `rest`. A byte that is not UTF-8 ends the reading of the rest, since
   more of its kind will follow. */
static Element read_element(Reader *reader, Span rest, bool has_escapes)
{
    const char *text = reader_text(reader, rest.start);
    if (has_escapes && *text == '\\')
        return read_escape(reader->unit, text, rest);
    Character character = unicode_decode(text, rest.end - rest.start);
    if (character.code != UNICODE_INVALID)
        return (Element){character.code, character.length, false};
    report_invalid_byte(reader->unit, rest.start, *text);
    return (Element){'?', rest.end - rest.start, false};
}

Ast *tangor_read_character(Reader *reader, const Syntax *node)
{
    Ast *number = reader_node(reader, AST_INTEGER, node);
    Span inside = {node->span.start + 1, node->span.end - 1};
    uint32_t errors_before = reader->unit->error_count;
    if (inside.start < inside.end) {
        Element element = read_element(reader, inside, true);
        number->integer = element.code;
        if (inside.start + element.length == inside.end ||
            reader->unit->error_count > errors_before)
            return number;
    }
    Diagnostic *error = diagnose(reader->unit, E_INVALID_CHARACTER_LITERAL, node->span,
                                 "expected one character between single quotes, found %s",
                                 inside.start < inside.end ? "several" : "none");
    diag_hint(reader->unit, error, "a string is written in double quotes: \"text\"");
    return number;
}

uint32_t tangor_decode(Reader *reader, Span rest, bool has_escapes, Buffer *bytes)
{
    Element element = read_element(reader, rest, has_escapes);
    if (element.is_byte)
        buffer_put_char(bytes, (char)element.code);
    else
        unicode_encode(bytes, element.code);
    return element.length;
}
