/* The codes of diagnostics, derived from the table in codes.def. */
#ifndef TANGOR_BASE_CODES_H
#define TANGOR_BASE_CODES_H

typedef enum {
#define CODE(code, ...) code,
#include "base/codes.def"
#undef CODE
    CODE_COUNT
} DiagCode;

/* The number of macro arguments after the first, up to 12. */
#define COUNT_AFTER_FIRST(...) FOURTEENTH(__VA_ARGS__, 12, 11, 10, 9, 8, 7, 6, 5, 4, 3, 2, 1, 0, )
#define FOURTEENTH(a, b, c, d, e, f, g, h, i, j, k, l, m, n, ...) n

enum { MOST_FIXED_ARGUMENTS = 3 };

/* How many arguments each code fixes for its messages; 0 where it leaves them free. */
enum {
#define CODE(code, ...) code##_ARITY = COUNT_AFTER_FIRST(__VA_ARGS__),
#include "base/codes.def"
#undef CODE
};

/* The code itself; but it does not compile if the message has the wrong number of arguments. */
#define CHECKED_CODE(code, span, ...)                                                        \
    ((void)sizeof(struct {                                                                   \
         _Static_assert(code##_ARITY == 0 || code##_ARITY == COUNT_AFTER_FIRST(__VA_ARGS__), \
                        "the message must take the arguments that codes.def gives " #code);  \
         char unused;                                                                        \
     }),                                                                                     \
     code)

#endif
