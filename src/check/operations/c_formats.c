/* The types that `...` is known to want, as from a literal format. A script's `int` is seldom C's,
   so `printf("%d", n)` and `sscanf(text, "%d", &n)` would otherwise be wrong on some target. */
#include "check/operations/c_glue.h"
#include "check/operations/convert.h"

#include <string.h>

/* Each modifier comes before those that it starts with. */
static const struct {
    const char *modifier, *with_sign, *without;
} integers[] = {{"ll", "c_longlong", "c_ulonglong"},
                {"l", "c_long", "c_ulong"},
                {"z", "c_ptrdiff_t", "c_size_t"},
                {"t", "c_ptrdiff_t", "c_size_t"},
                {"hh", "c_schar", "c_uchar"},
                {"h", "c_short", "c_ushort"},
                {"", "c_int", "c_uint"}};

static size_t read_modifier(const char **format)
{
    size_t row = 0;
    while (strncmp(*format, integers[row].modifier, strlen(integers[row].modifier)) != 0)
        row++;
    *format += strlen(integers[row].modifier);
    return row;
}

/* Passes a conversion's modifier and letter. NULL means one that is not standard. */
static const char *read_conversion(const char **format, const Type *given)
{
    size_t row = read_modifier(format);
    if (*integers[row].modifier == 'h') /* A value that narrow is promoted. */
        row = COUNT_OF(integers) - 1;
    char letter = **format;
    if (letter == '\0' || !strchr("diouxXcaAeEfFgGsp", letter))
        return NULL;
    ++*format;
    if (!strchr("diouxXc", letter))
        return strchr("sp", letter) ? "" : "double";
    bool has_sign = letter == 'd' || letter == 'i' || letter == 'c' ||
                    (type_is_integer(given) && number_is_signed(given->number) && letter != 'u');
    return has_sign ? integers[row].with_sign : integers[row].without;
}

/* Goes to the next `*` or conversion. `is_inside` tells whether a `%` is open. */
static const char *next_word(const char **format, bool *is_inside, const Type *given)
{
    while (!*is_inside) {
        const char *percent = strchr(*format, '%');
        if (!percent)
            return NULL;
        *is_inside = percent[1] != '%';
        *format = percent + (*is_inside ? 1 : 2);
    }
    *format += strspn(*format, "-+ #'.0123456789");
    if (**format == '*') {
        ++*format;
        return "c_int";
    }
    *is_inside = false;
    return read_conversion(format, given);
}

static void shapes_for_printf(Context *context, const char *format, Node *const *arguments,
                              uint32_t count, const CShape **shapes)
{
    Types *types = context->types;
    bool is_inside = false;
    for (uint32_t i = 0; i < count; i++) {
        const char *word = next_word(&format, &is_inside, arguments[i]->type);
        if (!word)
            return;
        if (strcmp(word, "double") == 0)
            shapes[i] = c_shape_of_type(types, types->numbers[NUMBER_DOUBLE]);
        else if (*word)
            shapes[i] = c_shape_named(types, word);
    }
}

/* Passes the letter of one of scanf's conversions, and a set after it. 0 means none that is known.
 */
static char read_letter(const char **format)
{
    char letter = **format;
    if (letter == '\0' || !strchr("diouxXnaAeEfFgGscp[%", letter))
        return 0;
    ++*format;
    if (letter != '[')
        return letter;
    *format += **format == '^';
    *format += **format == ']';
    *format += strcspn(*format, "]");
    return letter;
}

/* What a conversion stores, if that is a number; or NULL. */
static const CShape *scanned_shape(Types *types, size_t row, char letter)
{
    if (strchr("aAeEfFgG", letter))
        return c_shape_of_type(
            types, types->numbers[*integers[row].modifier ? NUMBER_DOUBLE : NUMBER_FLOAT]);
    if (!strchr("diouxXn", letter))
        return NULL;
    return c_shape_named(types,
                         strchr("din", letter) ? integers[row].with_sign : integers[row].without);
}

static void shapes_for_scanf(Types *types, const char *format, uint32_t count,
                             const CShape **shapes)
{
    for (uint32_t i = 0; i < count && (format = strchr(format, '%'));) {
        bool is_skipped = *++format == '*';
        format += strspn(format, "*0123456789m");
        size_t row = read_modifier(&format);
        char letter = read_letter(&format);
        if (!letter)
            return;
        if (is_skipped || letter == '%')
            continue;
        const CShape *number = scanned_shape(types, row, letter);
        shapes[i++] = number ? c_shape_pointer(types, number) : NULL;
    }
}

static bool is_narrow_integer(Context *context, Node *value)
{
    Type *narrow = context->types->numbers[NUMBER_I32];
    return value->type->kind == TYPE_BOOL ||
           (type_is_integer(value->type) && (value->type == context->types->numbers[NUMBER_U32] ||
                                             can_convert(context, value, narrow)));
}

/* Others with such a name have formats of their own, as `gmp_scanf` has, or take sizes too. */
static bool is_scanf(const char *name)
{
    return strcmp(name, "scanf") == 0 || strcmp(name, "sscanf") == 0 || strcmp(name, "fscanf") == 0;
}

/* libcurl reads each number as a `long`, which its headers have no way to declare. */
static bool wants_longs(const char *name)
{
    return strcmp(name, "curl_easy_setopt") == 0 || strcmp(name, "curl_multi_setopt") == 0;
}

const CShape **c_shapes_of_rest(Context *context, const char *name, const NodeList *arguments,
                                uint32_t first)
{
    uint32_t count = arguments->count - first;
    const CShape **shapes = ARENA_ARRAY(context->program->arena, const CShape *, count);
    if (count == 0)
        return shapes;
    Node *const *rest = arguments->items + first;
    const char *format = first > 0 && rest[-1]->kind == NODE_TEXT ? rest[-1]->bytes : NULL;
    if (format && strstr(name, "printf"))
        shapes_for_printf(context, format, rest, count, shapes);
    else if (format && is_scanf(name))
        shapes_for_scanf(context->types, format, count, shapes);
    for (uint32_t i = 0; wants_longs(name) && i < count; i++)
        if (is_narrow_integer(context, rest[i]))
            shapes[i] = c_shape_named(context->types, "c_long");
    return shapes;
}
