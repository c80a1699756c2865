/* The types that a literal format asks of the numbers after it. A script's `int` is seldom C's, so
   `printf("%d", n)` would otherwise be wrong on some target. */
#include "check/operations/c_glue.h"

#include <string.h>

/* Each modifier comes before those that it starts with. */
static const struct {
    const char *modifier, *with_sign, *without;
} integers[] = {{"ll", "c_longlong", "c_ulonglong"},
                {"l", "c_long", "c_ulong"},
                {"z", "c_ptrdiff_t", "c_size_t"},
                {"t", "c_ptrdiff_t", "c_size_t"},
                {"hh", "c_int", "c_uint"},
                {"h", "c_int", "c_uint"},
                {"", "c_int", "c_uint"}};

/* Passes a conversion's modifier and letter. NULL means one that is not standard. */
static const char *read_conversion(const char **format, const Type *given)
{
    size_t row = 0;
    while (strncmp(*format, integers[row].modifier, strlen(integers[row].modifier)) != 0)
        row++;
    *format += strlen(integers[row].modifier);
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

void c_shapes_for_format(Context *context, const char *format, Node *const *arguments,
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
