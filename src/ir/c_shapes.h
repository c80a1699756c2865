/* C's types as declarations spell them. A script's value has a Type, which is the same on every
   target. A shape says what C calls it, so that the emitted C never needs a size or an offset. */
#ifndef TANGOR_IR_C_SHAPES_H
#define TANGOR_IR_C_SHAPES_H

#include "ir/types.h"

typedef enum {
    C_VOID,
    C_NUMBER,     /* also a bool */
    C_POINTER,    /* target */
    C_ARRAY,      /* target, and a length that is 0 if it is not known */
    C_STRUCT,     /* or a union */
    C_FUNCTION,   /* parameters, and the result in `target` */
    C_STRING,     /* a `const char *` whose text the script copies; its type may be an optional */
    C_ANY,        /* whatever a macro is given, or makes of it */
    C_UNAVAILABLE /* reason; without one, an error has been reported */
} CKind;

typedef struct CShape CShape;
typedef LIST(const CShape *) CShapeList;

/* A typedef's shape is that of what it stands for, under another name. */
struct CShape {
    CKind kind;
    const char *name;   /* in C; NULL if it is spelt from its parts, or has no spelling */
    const char *word;   /* in the script, or NULL */
    const char *header; /* that declares the name, or NULL */
    Type *type;         /* of its values in the script; NULL if it has none */
    const CShape *target;
    CShapeList parameters;
    uint64_t length;
    const char *reason;
    uint8_t least_bits; /* of an integer on the narrowest target */
    bool is_const, is_volatile;
    bool name_is_const, name_is_volatile; /* the typedef says so already */
    bool is_char;                         /* plain `char` */
    bool is_size;                         /* `size_t` or `ptrdiff_t` */
    bool is_long_double;
    bool is_place;   /* a macro gets what this points at, or what a C_ANY is given the address of */
    bool is_literal; /* a macro pastes its digits */
    bool is_initialiser; /* a struct that stands for any other: a macro in braces */
    bool is_context;     /* the `void *` that a callback is handed back */
};

CShape *c_shape_copy(Types *types, const CShape *shape);
/* One of the names that scripts have for C's own types. NULL if `index` is past the last. */
const CShape *c_shape_built_in(Types *types, size_t index);
const CShape *c_shape_named(Types *types, const char *word);
const CShape *c_shape_pointer(Types *types, const CShape *target);
const CShape *c_shape_const(Types *types, const CShape *shape);
const CShape *c_shape_array(Types *types, const CShape *element, uint64_t length);
const CShape *c_shape_unavailable(Types *types, const char *reason);
/* The shape of a script's value, or NULL if C would not know its layout. */
const CShape *c_shape_of_type(Types *types, Type *type);

bool c_shape_is_integer(const CShape *shape);
bool c_shape_is_byte(const CShape *shape);
/* An integer that is narrower on some targets than it is in the script. */
bool c_shape_may_narrow(const CShape *shape);
/* Whether a pointer to the one may stand for a pointer to the other, on every target. */
bool c_targets_agree(const CShape *a, const CShape *b);

/* `const char *name`, or with an empty name what a cast takes. */
const char *c_shape_declare(Arena *arena, const CShape *shape, const char *name);
/* As a script writes it. */
const char *c_shape_describe(Arena *arena, const CShape *shape);

#endif
