/* Constants in C. */
#include "base/c_words.h"
#include "emit/emitter.h"
#include "emit/parts.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* C99 promises string literals of 4,095 characters, and cc65 lines of far fewer. */
enum { LONGEST_LITERAL = 400, BYTES_IN_A_LINE = 16, LONGEST_TEXT_NAME = 24, MOST_SYMBOLS = 3 };

static bool reads_back(const char *digits, double value, bool is_float)
{
    return is_float ? strtof(digits, NULL) == (float)value : strtod(digits, NULL) == value;
}

static void write_real(Emitter *emitter, Buffer *out, const Node *number)
{
    double value = number->number.real;
    bool is_float = number->type->number == NUMBER_FLOAT;
    if (!isfinite(value)) {
        const char *piece = text_of(emitter, "tg_%s_%s", isnan(value) ? "nan" : "infinity",
                                    number_suffix(number->type->number));
        buffer_format(out, "%s%s()", value < 0 ? "-" : "", need(emitter, piece));
        return;
    }
    char digits[40];
    int precision = 0;
    do
        snprintf(digits, sizeof digits, "%.*e", precision, value);
    while (!reads_back(digits, value, is_float) && ++precision < 17);
    int exponent = (int)strtol(strchr(digits, 'e') + 1, NULL, 10);
    if (exponent >= -4 && exponent < 16)
        snprintf(digits, sizeof digits, "%.*f", precision > exponent ? precision - exponent : 1,
                 value);
    buffer_format(out, "%s%s", digits, is_float ? "f" : "");
}

const char *real_for_c(Emitter *emitter, const Node *number)
{
    Buffer out = {0};
    write_real(emitter, &out, number);
    return buffer_finish(&out, emitter->arena);
}

/* A number keeps the base, or the quotes, that its author gave it. */
static const char *as_written(const Emitter *emitter, const Node *number)
{
    const Source *source = number->span.start ? source_at(emitter->unit, number->span.start) : NULL;
    return source ? source->text + (number->span.start - source->base) : "";
}

static bool is_bit_pattern(const char *written)
{
    return written[0] == '$' || written[0] == '%' ||
           (written[0] == '0' && (written[1] == 'x' || written[1] == 'b'));
}

/* The constant that stands for a number, or NULL. */
static const char *name_of_number(Emitter *emitter, const Node *number)
{
    NamedNumber *named =
        table_find(&emitter->unit->named_numbers, &number->span, sizeof number->span);
    if (!named || named->value != number->number.bits)
        return NULL;
    if (!c_name(emitter, named)) {
        notes_on(emitter, named)->name =
            name_at_file_scope(emitter, emitter->program->prefix, named->name);
        buffer_format(&emitter->constants, "enum { %s = %u };\n", c_name(emitter, named),
                      named->value);
    }
    return c_name(emitter, named);
}

static void write_integer(Emitter *emitter, Buffer *out, const Node *number)
{
    NumberType type = number->type->number;
    unsigned long long bits = number->number.bits;
    const char *written = as_written(emitter, number);
    bool is_unsigned = !number_is_signed(type) && (number_bits(type) >= 32 || bits > INT16_MAX);
    const char *name = name_of_number(emitter, number);
    if (name)
        buffer_put(out, name);
    else if (number_is_signed(type) && bits == ~number_max(type) && number_bits(type) > 8)
        buffer_format(out, "INT%u_MIN", number_bits(type));
    else if (number_is_signed(type) && (long long)bits < 0)
        buffer_format(out, "%lld", (long long)bits);
    else if (written[0] == '\'' && (unsigned char)written[1] == bits && bits < 0x7F &&
             bits >= ' ' && bits != '\\')
        buffer_format(out, "'%c'", written[1]);
    else if (bits == '\'' && strncmp(written, "'\\''", 4) == 0)
        buffer_put(out, "'\\''");
    else if (is_bit_pattern(written) && (!number_is_signed(type) || bits <= INT16_MAX))
        buffer_format(out, "0x%02llX%s", bits, is_unsigned ? "u" : "");
    else
        buffer_format(out, "%llu%s", bits, is_unsigned ? "u" : "");
}

void write_number(Emitter *emitter, Buffer *out, const Node *number, unsigned precedence)
{
    Type *type = number->type;
    type_in_c(emitter, type);
    if (type->kind == TYPE_BOOL) {
        buffer_put(out, number->number.bits ? "true" : "false");
        return;
    }
    bool is_negative = type_is_real(type)
                           ? signbit(number->number.real)
                           : number_is_signed(type->number) && (int64_t)number->number.bits < 0;
    bool wraps = is_negative && precedence >= PRECEDENCE_UNARY;
    buffer_put(out, wraps ? "(" : "");
    (type_is_real(type) ? write_real : write_integer)(emitter, out, number);
    buffer_put(out, wraps ? ")" : "");
}

void write_string_literal(Buffer *out, const char *bytes, size_t length)
{
    buffer_put_char(out, '"');
    for (size_t i = 0; i < length; i++) {
        unsigned char byte = (unsigned char)bytes[i];
        if (byte == '"' || byte == '\\' || (byte == '?' && i > 0 && bytes[i - 1] == '?'))
            buffer_format(out, "\\%c", byte);
        else if (byte == '\t' || byte == '\n' || byte == '\r')
            buffer_put(out, byte == '\t' ? "\\t" : byte == '\n' ? "\\n" : "\\r");
        else if (byte < ' ' || byte > '~')
            buffer_format(out, "\\%03o", byte);
        else
            buffer_put_char(out, bytes[i]);
    }
    buffer_put_char(out, '"');
}

typedef struct {
    const char *bytes;    /* the name of the array that holds a long text */
    const char *constant; /* the name of the string */
} Text;

static Text *text_for(Emitter *emitter, const Node *node)
{
    Text *text = table_find(&emitter->texts, node->bytes, node->index);
    if (!text) {
        text = ARENA_NEW(emitter->arena, Text);
        table_add(&emitter->texts, emitter->arena, node->bytes, node->index, text);
    }
    return text;
}

/* Named after its first few words, or if it has none, after its first few symbols. */
static const char *name_text(Emitter *emitter, const char *kind, const Node *text)
{
    char start[LONGEST_TEXT_NAME + 1] = {0};
    for (size_t i = 0; i < text->index && i < LONGEST_TEXT_NAME; i++)
        start[i] = (char)(text->bytes[i] > '\0' && text->bytes[i] <= '~' ? text->bytes[i] : '\1');
    char *last_gap = strrchr(start + 1, ' ');
    if (text->index > LONGEST_TEXT_NAME && last_gap)
        *last_gap = '\0';
    const char *words = c_spell(emitter->arena, start);
    if (!*words) {
        start[MOST_SYMBOLS] = '\0';
        words = text->index > 0 ? c_spell_symbols(emitter->arena, start) : "empty";
    }
    return name_by_content(emitter, kind, words,
                           arena_text(emitter->arena, text->bytes, text->index));
}

static const char *long_text(Emitter *emitter, const Node *node)
{
    Text *text = text_for(emitter, node);
    if (text->bytes)
        return text->bytes;
    text->bytes = name_text(emitter, "tg_bytes", node);
    buffer_format(&emitter->constants, "static const unsigned char %s[] = {", text->bytes);
    for (uint32_t i = 0; i < node->index; i++)
        buffer_format(&emitter->constants, "%s%u,", i % BYTES_IN_A_LINE ? " " : "\n    ",
                      (unsigned char)node->bytes[i]);
    buffer_put(&emitter->constants, " 0\n};\n");
    return text->bytes;
}

bool is_literal_in_c(const Node *node)
{
    return node->kind == NODE_TEXT && node->index <= LONGEST_LITERAL;
}

void write_text_bytes(Emitter *emitter, Buffer *out, const Node *text)
{
    if (!is_literal_in_c(text))
        buffer_format(out, "(const char *)%s", long_text(emitter, text));
    else
        write_string_literal(out, text->bytes, text->index);
}

void write_text_and_length(Emitter *emitter, Buffer *out, const Node *text)
{
    if (is_literal_in_c(text)) {
        buffer_format(out, "%s(", need(emitter, "TG_TEXT"));
        write_text_bytes(emitter, out, text);
        buffer_put_char(out, ')');
    } else {
        write_text_bytes(emitter, out, text);
        buffer_format(out, ", sizeof %s - 1", long_text(emitter, text));
    }
}

const char *text_initialiser(Emitter *emitter, const Node *text)
{
    Buffer out = {0};
    buffer_put_char(&out, '{');
    write_text_and_length(emitter, &out, text);
    buffer_put(&out, ", 0}");
    return buffer_finish(&out, emitter->arena);
}

const char *text_constant(Emitter *emitter, const Node *node)
{
    Text *text = text_for(emitter, node);
    if (!text->constant) {
        const char *initialiser = text_initialiser(emitter, node);
        text->constant = name_text(emitter, "tg_text", node);
        buffer_format(&emitter->constants, "static const %s %s = %s;\n",
                      type_in_c(emitter, node->type), text->constant, initialiser);
    }
    return text->constant;
}

/* A test's report leads to the file, where a program keeps its author's folders to itself. */
static const char *shown_name(const Emitter *emitter, const Source *source)
{
    return emitter->unit->settings.runs_tests ? source->path : source->label;
}

const char *location_literal(Emitter *emitter, Span span)
{
    Location at = source_locate(emitter->unit, span.start);
    /* An export of the library's own has no line in the script. */
    const char *text = emitter->program->source->label, *line = part_line(emitter, span.start);
    if (line)
        text = text_of(emitter, "%s:%u", line, at.column);
    else if (!at.source->is_library)
        text = text_of(emitter, "%s:%u:%u", shown_name(emitter, at.source), at.line, at.column);
    Buffer out = {0};
    write_string_literal(&out, text, strlen(text));
    return buffer_finish(&out, emitter->arena);
}

const char *location_of(Emitter *emitter, Span span)
{
    return emitter->function->is_library ? emitter->location : location_literal(emitter, span);
}
