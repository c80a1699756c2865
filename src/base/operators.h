/* The built-in operators: spelling, typing, folding and C form, in one table. */
#ifndef TANGOR_BASE_OPERATORS_H
#define TANGOR_BASE_OPERATORS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef enum {
    NUMBER_NONE,
    NUMBER_I8,
    NUMBER_I16,
    NUMBER_I32,
    NUMBER_I64,
    NUMBER_U8,
    NUMBER_U16,
    NUMBER_U32,
    NUMBER_U64,
    NUMBER_FLOAT,
    NUMBER_DOUBLE,
    NUMBER_COUNT
} NumberType;

/* What an operator takes and gives. */
typedef enum {
    TYPING_NONE,
    TYPING_NUMBERS,  /* numbers of one type, giving that type */
    TYPING_INTEGERS, /* likewise, integers only */
    TYPING_BITS,     /* likewise, integers or bools */
    TYPING_SHIFT,    /* any two integers, giving the left one's type */
    TYPING_EQUALITY, /* values of one type, giving a bool */
    TYPING_ORDER,    /* ordered values of one type, giving a bool */
    TYPING_COMPARE,  /* likewise, giving an int */
    TYPING_LOGIC     /* bools */
} Typing;

/* Each row: name, spelling, operand count, typing, word, C precedence. The word names the
   operator's folding function, its runtime pieces and its overloads in C. Where C has the
   operator, it has the same spelling; precedence 0 means that it does not.

   FLOOR_DIV and FLOOR_REM round an integer quotient down. SAME and DIFFERENT take values of any two
   types, and the checker makes them EQ, NE or a constant. */
#define OPERATORS(X)                              \
    X(MUL, "*", 2, NUMBERS, mul, 13)              \
    X(DIV, "/", 2, NUMBERS, div, 13)              \
    X(REM, "%", 2, INTEGERS, rem, 13)             \
    X(ADD, "+", 2, NUMBERS, add, 12)              \
    X(SUB, "-", 2, NUMBERS, sub, 12)              \
    X(SHL, "<<", 2, SHIFT, shl, 11)               \
    X(SHR, ">>", 2, SHIFT, shr, 11)               \
    X(LT, "<", 2, ORDER, less, 10)                \
    X(GT, ">", 2, ORDER, greater, 10)             \
    X(LE, "<=", 2, ORDER, at_most, 10)            \
    X(GE, ">=", 2, ORDER, at_least, 10)           \
    X(COMPARE, "<=>", 2, COMPARE, compare, 0)     \
    X(EQ, "==", 2, EQUALITY, equal, 9)            \
    X(NE, "!=", 2, EQUALITY, unequal, 9)          \
    X(BIT_AND, "&", 2, BITS, bit_and, 8)          \
    X(BIT_XOR, "^", 2, BITS, bit_xor, 7)          \
    X(BIT_OR, "|", 2, BITS, bit_or, 6)            \
    X(AND, "&&", 2, LOGIC, both, 5)               \
    X(OR, "||", 2, LOGIC, either, 4)              \
    X(FLOOR_DIV, "/", 2, NUMBERS, floor_div, 13)  \
    X(FLOOR_REM, "%", 2, INTEGERS, floor_rem, 13) \
    X(SAME, "==", 2, EQUALITY, same, 9)           \
    X(DIFFERENT, "!=", 2, EQUALITY, different, 9) \
    X(NEG, "-", 1, NUMBERS, neg, 14)              \
    X(PLUS, "+", 1, NUMBERS, plus, 14)            \
    X(NOT, "!", 1, LOGIC, negation, 14)           \
    X(BIT_NOT, "~", 1, INTEGERS, invert, 14)

typedef enum {
    OP_NONE,
#define X(name, spelling, arity, typing, word, precedence) OP_##name,
    OPERATORS(X)
#undef X
    /* A script defines these for its own types: `$`, `[]` and `[]=`. They have no other meaning. */
    OP_SHOW,
    OP_INDEX,
    OP_STORE,
    OP_COUNT
} Op;

/* An integer is held sign-extended or zero-extended in `bits`, a bool as 0 or 1, and a float as
   the double of the same value. */
typedef union {
    uint64_t bits;
    double real;
} Number;

typedef struct {
    const char *spelling;
    unsigned arity;
    Typing typing;
    const char *word;
    unsigned c_precedence;
    /* `type` is the left operand's, NUMBER_NONE for bools. A divisor must not be zero, nor a shift
       count negative. */
    Number (*fold)(NumberType type, Number left, Number right);
} Operator;

const Operator *operator_of(Op op);
/* Like operator_find, but among all that a script can define. */
Op operator_find_definable(const char *spelling, size_t length, unsigned arity);
/* The first row with this spelling and operand count, or OP_NONE. */
Op operator_find(const char *spelling, size_t length, unsigned arity);
/* The operator of the same spelling that takes this many operands, if there is one; else `op`. */
Op operator_with_arity(Op op, unsigned arity);
bool operator_divides(Op op);

unsigned number_bits(NumberType type);
bool number_is_signed(NumberType type);
/* The unsigned integer of the same width. */
NumberType number_unsigned(NumberType type);
bool number_is_real(NumberType type);
uint64_t number_max(NumberType type);
/* Converts as the language does: integers wrap, and reals truncate and saturate. */
Number number_convert(Number value, NumberType from, NumberType to);

#endif
