/* Fills in a runtime piece's parameters and settles its conditions. It knows words and lines, and
   nothing of C's statements. */
#include "emit/piece_text.h"

#include "base/buffer.h"
#include "base/text.h"

#include <assert.h>
#include <string.h>

enum { COLUMNS = 9, MAX_NESTING = 8 };

/* `work` is the unsigned type in which a value wraps without being promoted to int. */
static const char *const integer_columns[COLUMNS] = {"",     "type", "unsigned", "work",
                                                     "BITS", "MIN",  "MAX"};
/* `word` and `signed` are integers as wide as the real, and `limb` is half as wide. With FRACTION
   bits stored, a normal value is its significand times 2 to the (exponent field - BIAS). TOP is
   the exponent field of infinity. */
static const char *const real_columns[COLUMNS] = {"",     "type",     "word", "signed", "limb",
                                                  "HALF", "FRACTION", "BIAS", "TOP"};

static const char *const placeholders[NUMBER_COUNT][COLUMNS] = {
    [NUMBER_I8] = {"i8", "int8_t", "uint8_t", "unsigned", "8", "INT8_MIN", "INT8_MAX"},
    [NUMBER_I16] = {"i16", "int16_t", "uint16_t", "unsigned", "16", "INT16_MIN", "INT16_MAX"},
    [NUMBER_I32] = {"i32", "int32_t", "uint32_t", "uint32_t", "32", "INT32_MIN", "INT32_MAX"},
    [NUMBER_I64] = {"i64", "int64_t", "uint64_t", "uint64_t", "64", "INT64_MIN", "INT64_MAX"},
    [NUMBER_U8] = {"u8", "uint8_t", "uint8_t", "unsigned", "8", "0", "UINT8_MAX"},
    [NUMBER_U16] = {"u16", "uint16_t", "uint16_t", "unsigned", "16", "0", "UINT16_MAX"},
    [NUMBER_U32] = {"u32", "uint32_t", "uint32_t", "uint32_t", "32", "0", "UINT32_MAX"},
    [NUMBER_U64] = {"u64", "uint64_t", "uint64_t", "uint64_t", "64", "0", "UINT64_MAX"},
    [NUMBER_FLOAT] = {"f32", "float", "uint32_t", "int32_t", "uint16_t", "16", "23", "150", "0xFF"},
    [NUMBER_DOUBLE] = {"f64", "double", "uint64_t", "int64_t", "uint32_t", "32", "52", "1075",
                       "0x7FF"},
};

/* A value that ends in a space, or is empty, takes the place of the space after its word. */
static const struct {
    const char *word, *in_library, *in_program;
} mode_parameters[] = {
    {"CX_PARAMETER", "tg_context *cx, ", ""},
    {"CX", "cx, ", ""},
    {"FLAG", "bool", "void"},
    {"RAISES", "TG_COLD", "TG_COLD TG_NORETURN"},
    {"TAIL_CALL", "return ", ""},
    {"RETURN_SUCCESS", "return true", "return"},
    {"END_IN_SUCCESS", "return true;", ""},
    {"END_IN_FAILURE", "return false;", ""},
};

typedef enum { BRANCH_OF_C, BRANCH_TAKEN, BRANCH_SKIPPED } Branch;

typedef struct {
    const Settings *settings;
    Instance instance;
    Branch branches[MAX_NESTING];
    unsigned nesting;
    Buffer out;
} Resolver;

static bool spells(const char *text, size_t length, const char *word)
{
    return strlen(word) == length && memcmp(text, word, length) == 0;
}

/* For so long a set, strspn would build a table at each call. */
size_t piece_text_word(const char *text)
{
    const char *end = text;
    while ((*end >= 'a' && *end <= 'z') || *end == '_' || (*end >= 'A' && *end <= 'Z') ||
           (*end >= '0' && *end <= '9'))
        end++;
    return (size_t)(end - text);
}

static NumberType int_type(const Settings *settings)
{
    return settings->int_bits == 16   ? NUMBER_I16
           : settings->int_bits == 32 ? NUMBER_I32
                                      : NUMBER_I64;
}

static NumberType type_of_letter(const Resolver *resolver, char letter)
{
    switch (letter) {
    case 'S':
        return resolver->instance.integer;
    case 'R':
        return resolver->instance.real;
    case 'I':
        return int_type(resolver->settings);
    default:
        return NUMBER_NONE;
    }
}

/* What a word such as `S_type` stands for, or NULL. */
static const char *placeholder_value(const Resolver *resolver, const char *word, size_t length)
{
    NumberType type = type_of_letter(resolver, word[0]);
    if (type == NUMBER_NONE || length < 3 || word[1] != '_')
        return NULL;
    const char *const *columns = word[0] == 'R' ? real_columns : integer_columns;
    for (size_t i = 1; i < COLUMNS && columns[i]; i++)
        if (spells(word + 2, length - 2, columns[i]))
            return placeholders[type][i];
    return NULL;
}

static void put_word(Resolver *resolver, const char *word, size_t length)
{
    const char *value = placeholder_value(resolver, word, length);
    if (value) {
        buffer_put(&resolver->out, value);
        return;
    }
    for (size_t i = 0; i < length; i++) {
        bool alone = i > 0 && word[i - 1] == '_' && (i + 1 == length || word[i + 1] == '_');
        NumberType type = alone ? type_of_letter(resolver, word[i]) : NUMBER_NONE;
        if (type != NUMBER_NONE)
            buffer_put(&resolver->out, placeholders[type][0]);
        else
            buffer_put_char(&resolver->out, word[i]);
    }
}

static const char *mode_value(const Resolver *resolver, const char *word, size_t length)
{
    for (size_t i = 0; i < COUNT_OF(mode_parameters); i++)
        if (*word == *mode_parameters[i].word && spells(word, length, mode_parameters[i].word))
            return resolver->settings->library ? mode_parameters[i].in_library
                                               : mode_parameters[i].in_program;
    return NULL;
}

/* A line that holds only an empty parameter is left out, as is a blank one at the start. */
static void put_line(Resolver *resolver, const char *line, const char *end)
{
    const char *code = line + strspn(line, " ");
    const char *whole = mode_value(resolver, code, (size_t)(end - code));
    if ((whole && !*whole) || (line == end && resolver->out.length == 0))
        return;
    for (size_t length; line < end; line += length) {
        length = piece_text_word(line);
        const char *value = mode_value(resolver, line, length);
        if (value) {
            buffer_put(&resolver->out, value);
            length += line[length] == ' ' && (!*value || value[strlen(value) - 1] == ' ');
        } else if (length > 0) {
            put_word(resolver, line, length);
        } else {
            buffer_add(&resolver->out, line, length = 1);
        }
    }
    buffer_put_char(&resolver->out, '\n');
}

static Branch branch_of(const Resolver *resolver, const char *line, const char *end)
{
    NumberType integer = resolver->instance.integer;
    bool is_signed = integer >= NUMBER_I8 && integer <= NUMBER_I64;
    const struct {
        const char *name;
        bool holds;
    } conditions[] = {
        {"TG_LIBRARY", resolver->settings->library},
        {"TG_HAS_HEADER", resolver->settings->library || resolver->settings->stateless},
        {"TG_HALTS", resolver->settings->freestanding && !resolver->settings->library},
        {"TG_REENTERED", resolver->settings->reentered},
        {"TG_FREESTANDING", resolver->settings->freestanding},
        {"TG_SPLIT", resolver->settings->units > 0},
        {"TG_SCREEN", resolver->settings->screen},
        {"TG_LAWS", resolver->settings->test_laws},
        {"TG_UNICODE", resolver->settings->unicode},
        {"TG_TRIMS", resolver->settings->trims_strings},
        {"S_SIGNED", is_signed},
        {"S_BYTE", integer == NUMBER_I8 || integer == NUMBER_U8},
        {"S_FITS_INT",
         integer != NUMBER_NONE && number_max(integer) <= number_max(int_type(resolver->settings))},
        {"S_WIDER_THAN_R", resolver->instance.real == NUMBER_FLOAT &&
                               (integer == NUMBER_I64 || integer == NUMBER_U64)},
        {"R_DOUBLE", resolver->instance.real == NUMBER_DOUBLE},
    };
    bool negated = text_starts_with(line, "#if !");
    const char *name = line + strlen("#if ") + negated;

    for (size_t i = 0; i < COUNT_OF(conditions); i++)
        if (spells(name, (size_t)(end - name), conditions[i].name))
            return conditions[i].holds != negated ? BRANCH_TAKEN : BRANCH_SKIPPED;
    return BRANCH_OF_C;
}

/* Follows #if, #else and #endif. True means that the line is one of ours. */
static bool settle_directive(Resolver *resolver, const char *line, const char *end)
{
    if (text_starts_with(line, "#if")) {
        assert(resolver->nesting < MAX_NESTING);
        resolver->branches[resolver->nesting++] = branch_of(resolver, line, end);
    } else if (!text_starts_with(line, "#else") && !text_starts_with(line, "#endif")) {
        return false;
    }
    assert(resolver->nesting > 0);
    Branch *branch = &resolver->branches[resolver->nesting - 1];
    if (text_starts_with(line, "#endif"))
        resolver->nesting--;
    else if (text_starts_with(line, "#else") && *branch != BRANCH_OF_C)
        *branch = *branch == BRANCH_TAKEN ? BRANCH_SKIPPED : BRANCH_TAKEN;
    return *branch != BRANCH_OF_C;
}

static bool is_skipping(const Resolver *resolver)
{
    for (unsigned i = 0; i < resolver->nesting; i++)
        if (resolver->branches[i] == BRANCH_SKIPPED)
            return true;
    return false;
}

const char *piece_text_resolve(Unit *unit, Instance instance, const char *text, size_t length)
{
    Resolver resolver = {.settings = &unit->settings, .instance = instance};
    Buffer *out = &resolver.out;

    for (const char *line = text, *end; line < text + length; line = end + 1) {
        end = line + strcspn(line, "\n");
        if (!settle_directive(&resolver, line, end) && !is_skipping(&resolver))
            put_line(&resolver, line, end);
    }
    assert(resolver.nesting == 0);
    while (out->length > 1 && out->bytes[out->length - 2] == '\n')
        out->bytes[--out->length] = '\0';
    return buffer_finish(out, &unit->arena);
}

const char *piece_text_name(Unit *unit, Instance instance, const char *name, size_t length)
{
    Resolver resolver = {.settings = &unit->settings, .instance = instance};

    put_word(&resolver, name, length);
    return buffer_finish(&resolver.out, &unit->arena);
}

const char *piece_text_skip(const char *text)
{
    size_t length = piece_text_word(text);

    if (length > 0)
        return text + length;
    if (text[0] == '/' && text[1] == '*')
        return strstr(text, "*/") + 2;
    if (*text == '"' || *text == '\'')
        for (char quote = *text++; *text != quote; text++)
            text += *text == '\\';
    return text + 1;
}
