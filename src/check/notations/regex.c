/* Finds the first mistake in a regular expression, as runtime/std/regex/syntax.tg does at run time.
   The regex oracle holds the two to the same places and the same words. */
#include "base/unicode.h"
#include "check/notations/notations.h"

#include <string.h>

enum { MOST_BYTES = 32000, MOST_DEPTH = 200, MOST_COUNT = 1000, NO_DIGIT = 16 };

typedef struct {
    const char *text;
    size_t length, at;
    unsigned depth;
    bool any_case;
    bool knows_unicode;
    /* A bit for each offset where a group's name starts. */
    unsigned char names[MOST_BYTES / 8 + 1];
    Mistake mistake;
} Scanner;

/* Skips to the end, so that every loop stops. */
static void refuse(Scanner *scanner, size_t offset, const char *message)
{
    if (!scanner->mistake.message)
        scanner->mistake = (Mistake){message, offset};
    scanner->at = scanner->length;
}

static bool is_over(const Scanner *scanner)
{
    return scanner->at >= scanner->length;
}

static unsigned char peek(const Scanner *scanner, size_t ahead)
{
    size_t at = scanner->at + ahead;
    return at < scanner->length ? (unsigned char)scanner->text[at] : 0;
}

static bool takes(Scanner *scanner, const char *text)
{
    size_t length = 0;
    for (; text[length]; length++)
        if (peek(scanner, length) != (unsigned char)text[length])
            return false;
    scanner->at += length;
    return true;
}

static bool takes_one_of(Scanner *scanner, const char *characters)
{
    bool is_there = peek(scanner, 0) && strchr(characters, peek(scanner, 0));
    scanner->at += is_there;
    return is_there;
}

/* A backslash and one of the letters. */
static bool takes_escape(Scanner *scanner, const char *letters)
{
    size_t start = scanner->at;
    if (takes(scanner, "\\") && takes_one_of(scanner, letters))
        return true;
    scanner->at = start;
    return false;
}

static bool is_letter(unsigned c)
{
    return (c | 0x20) >= 'a' && (c | 0x20) <= 'z';
}

static unsigned digit_of(unsigned c)
{
    if (c >= '0' && c <= '9')
        return c - '0';
    return is_letter(c) && (c | 0x20) <= 'f' ? (c | 0x20) - 'a' + 10 : NO_DIGIT;
}

static void skip_word(Scanner *scanner)
{
    while (is_letter(peek(scanner, 0)) || digit_of(peek(scanner, 0)) < 10 ||
           peek(scanner, 0) == '_')
        scanner->at++;
}

/* What is too large for a code point gives UNICODE_INVALID. */
static uint32_t read_digits(Scanner *scanner, unsigned base, unsigned most)
{
    uint32_t value = 0;
    for (; most > 0 && digit_of(peek(scanner, 0)) < base; most--, scanner->at++) {
        value = value * base + digit_of(peek(scanner, 0));
        if (value > UNICODE_LAST)
            value = UNICODE_INVALID;
    }
    return value;
}

static uint32_t read_hexadecimal(Scanner *scanner, size_t start)
{
    bool has_braces = takes(scanner, "{");
    size_t from = scanner->at;
    uint32_t code = read_digits(scanner, 16, has_braces ? 8 : 2);
    bool is_whole =
        has_braces ? scanner->at > from && takes(scanner, "}") : scanner->at == from + 2;
    if (!is_whole || code > UNICODE_LAST || unicode_is_surrogate(code))
        refuse(scanner, start, "expected a character's code, as in \\x7F or \\x{20AC}");
    return code;
}

static uint32_t read_character(Scanner *scanner)
{
    size_t start = scanner->at;
    Character character = unicode_decode(scanner->text + start, scanner->length - start);
    scanner->at += character.length;
    if (character.code == UNICODE_INVALID)
        refuse(scanner, start, "the pattern is not valid UTF-8");
    return character.code;
}

/* A character, or an escape for one. */
static uint32_t read_code(Scanner *scanner)
{
    static const char controls[] = "abtnvfr"; /* from code 7 on */
    size_t start = scanner->at;
    if (!takes(scanner, "\\"))
        return read_character(scanner);
    unsigned char c = peek(scanner, 0);
    if (c == '0' || (digit_of(c) < 8 && digit_of(peek(scanner, 1)) < 8))
        return read_digits(scanner, 8, 3);
    if (takes(scanner, "x"))
        return read_hexadecimal(scanner, start);
    if (takes_one_of(scanner, "atnvfr"))
        return (uint32_t)(strchr(controls, c) - controls) + 7;
    if (is_over(scanner))
        refuse(scanner, start, "the pattern ends in a backslash");
    else if (digit_of(c) < 10)
        refuse(scanner, start, "backreferences are not supported");
    else if (is_letter(c) || c >= 0x80)
        refuse(scanner, start, "this escape is not supported here");
    else
        scanner->at++;
    return c;
}

static void check_case(Scanner *scanner, size_t start, uint32_t code)
{
    if (scanner->any_case && code >= 0x80 && !scanner->knows_unicode)
        refuse(scanner, start, "(?i) beyond ASCII needs compile_unicode");
}

static void read_range(Scanner *scanner)
{
    size_t start = scanner->at;
    uint32_t first = read_code(scanner), last = first;
    if (scanner->at + 1 < scanner->length && peek(scanner, 1) != ']' && takes(scanner, "-"))
        last = read_code(scanner);
    if (last < first)
        refuse(scanner, start, "the ends of this range are in the wrong order");
    check_case(scanner, start, last);
}

static bool takes_posix_class(Scanner *scanner)
{
    static const char *const names[] = {"alnum", "alpha", "ascii", "blank", "cntrl",
                                        "digit", "graph", "lower", "print", "punct",
                                        "space", "upper", "word",  "xdigit"};
    size_t start = scanner->at;
    if (!takes(scanner, "[:"))
        return false;
    takes(scanner, "^");
    for (size_t i = 0, name = scanner->at; i < sizeof names / sizeof *names; i++) {
        if (takes(scanner, names[i]) && takes(scanner, ":]"))
            return true;
        scanner->at = name;
    }
    skip_word(scanner);
    if (takes(scanner, ":]")) {
        refuse(scanner, start, "there is no class of this name");
        return true;
    }
    scanner->at = start;
    return false;
}

/* After `\p`. */
static bool takes_category(Scanner *scanner)
{
    /* Each first letter, and the second letters that go with it. */
    static const char *const categories[] = {"Ccfnos", "Llmotu",   "Mcen", "Ndlo",
                                             "Zlps",   "Pcdefios", "Sckmo"};
    bool has_braces = takes(scanner, "{");
    if (has_braces) {
        takes(scanner, "^");
        if (takes(scanner, "Any}"))
            return true;
    }
    for (size_t i = 0; i < sizeof categories / sizeof *categories; i++) {
        if (peek(scanner, 0) != (unsigned char)categories[i][0])
            continue;
        scanner->at++;
        if (has_braces)
            takes_one_of(scanner, categories[i] + 1);
        return !has_braces || takes(scanner, "}");
    }
    return false;
}

static bool takes_shorthand(Scanner *scanner)
{
    size_t start = scanner->at;
    if (!takes_escape(scanner, "pP"))
        return takes_escape(scanner, "dswDSW");
    if (!scanner->knows_unicode)
        refuse(scanner, start, "a Unicode class needs compile_unicode");
    else if (!takes_category(scanner))
        refuse(scanner, start, "expected a general category, as in \\pL or \\p{Lu}");
    return true;
}

static void read_bracketed(Scanner *scanner, size_t start)
{
    takes(scanner, "^");
    do {
        if (is_over(scanner)) {
            refuse(scanner, start, "this '[' is never closed");
            return;
        }
        if (!takes_posix_class(scanner) && !takes_shorthand(scanner))
            read_range(scanner);
    } while (!takes(scanner, "]"));
}

static void read_name(Scanner *scanner)
{
    size_t start = scanner->at;
    bool is_number = digit_of(peek(scanner, 0)) < 10;
    skip_word(scanner);
    if (scanner->at == start || is_number || !takes(scanner, ">")) {
        refuse(scanner, start, "expected a group's name and '>'");
        return;
    }
    size_t length = scanner->at - start;
    for (size_t at = 0; at < start; at++)
        if ((scanner->names[at / 8] >> at % 8 & 1) &&
            memcmp(scanner->text + at, scanner->text + start, length) == 0)
            refuse(scanner, start, "two groups have this name");
    scanner->names[start / 8] |= (unsigned char)(1 << start % 8);
}

/* Stops at the `:` or `)`. */
static void read_flags(Scanner *scanner)
{
    bool is_on = true, may_end = peek(scanner, 0) == ':';
    while (!may_end || (peek(scanner, 0) != ':' && peek(scanner, 0) != ')')) {
        may_end = peek(scanner, 0) != '-';
        if (takes(scanner, "i")) {
            scanner->any_case = is_on;
        } else if (is_on && takes(scanner, "-")) {
            is_on = false;
        } else if (!takes_one_of(scanner, "msU")) {
            refuse(scanner, scanner->at, "expected one of the flags i, m, s and U");
            return;
        }
    }
}

static void read_choice(Scanner *scanner);

/* False for flags alone, as in `(?i)`. */
static bool read_group(Scanner *scanner, size_t start)
{
    bool outer = scanner->any_case;
    if (takes(scanner, "?=") || takes(scanner, "?!") || takes(scanner, "?<=") ||
        takes(scanner, "?<!")) {
        refuse(scanner, start, "lookahead and lookbehind are not supported");
    } else if (takes(scanner, "?P<") || takes(scanner, "?<")) {
        read_name(scanner);
    } else if (takes(scanner, "?")) {
        read_flags(scanner);
        if (!takes(scanner, ":") && takes(scanner, ")"))
            return false;
    }
    if (++scanner->depth > MOST_DEPTH)
        refuse(scanner, start, "groups are nested more than 200 deep");
    read_choice(scanner);
    if (!takes(scanner, ")"))
        refuse(scanner, start, "this '(' is never closed");
    scanner->depth--;
    scanner->any_case = outer;
    return true;
}

/* `{2}`, `{2,}` or `{2,5}`. */
static bool takes_counts(Scanner *scanner)
{
    size_t start = scanner->at;
    if (digit_of(peek(scanner, 1)) >= 10 || !takes(scanner, "{"))
        return false;
    uint32_t least = read_digits(scanner, 10, MOST_BYTES), most = least;
    if (takes(scanner, ",") && peek(scanner, 0) != '}')
        most = read_digits(scanner, 10, MOST_BYTES);
    if (!takes(scanner, "}")) {
        scanner->at = start;
        return false;
    }
    if (least > MOST_COUNT || most > MOST_COUNT)
        refuse(scanner, start, "a count cannot be more than 1000");
    if (most < least)
        refuse(scanner, start, "the counts are in the wrong order");
    return true;
}

/* After `\Q`. False if it quotes nothing. */
static bool read_quoted(Scanner *scanner)
{
    bool has_text = false;
    for (; !is_over(scanner) && !takes(scanner, "\\E"); has_text = true) {
        size_t start = scanner->at;
        check_case(scanner, start, read_character(scanner));
    }
    return has_text;
}

/* Tells whether what it has read can be repeated. */
static bool read_item(Scanner *scanner, bool can_repeat)
{
    size_t start = scanner->at;
    if (takes_one_of(scanner, "*+?") || takes_counts(scanner)) {
        if (!can_repeat)
            refuse(scanner, start, "there is nothing here to repeat");
        takes(scanner, "?");
        return false;
    }
    if (takes(scanner, "|"))
        return false;
    if (takes(scanner, "\\Q"))
        return read_quoted(scanner);
    if (takes(scanner, "("))
        return read_group(scanner, start);
    if (takes(scanner, "["))
        read_bracketed(scanner, start);
    else if (!takes_escape(scanner, "AzbB") && !takes_shorthand(scanner))
        check_case(scanner, start, read_code(scanner));
    return true;
}

static void read_choice(Scanner *scanner)
{
    for (bool can_repeat = false; !is_over(scanner) && peek(scanner, 0) != ')';)
        can_repeat = read_item(scanner, can_repeat);
}

static Mistake first_mistake(const char *text, size_t length, bool knows_unicode)
{
    if (length > MOST_BYTES)
        return (Mistake){"the pattern has more than 32000 bytes", 0};
    Scanner scanner = {.text = text, .length = length, .knows_unicode = knows_unicode};
    read_choice(&scanner);
    if (!is_over(&scanner))
        refuse(&scanner, scanner.at, "this ')' closes nothing");
    return scanner.mistake;
}

Mistake regex_mistake(const char *text, size_t length)
{
    return first_mistake(text, length, false);
}

Mistake unicode_regex_mistake(const char *text, size_t length)
{
    return first_mistake(text, length, true);
}
