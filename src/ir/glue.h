/* All that a script does with C is a call of a bodiless function, whose glue says what to do. The
   emitter writes most as a small C function. So no pass needs to know of unions, bit-fields,
   macros or the width of `long`.

   Where C wants a pointer, an operand may be a CPtr, or else what to point at: a string, an array,
   a struct, or a script's pointer to any of those or to a scalar. */
#ifndef TANGOR_IR_GLUE_H
#define TANGOR_IR_GLUE_H

#include "ir/c_shapes.h"

typedef enum {
    GLUE_CALL,    /* arguments, and the result's shape; a first operand for a call through a CPtr */
    GLUE_READ,    /* place. An array gives a pointer to its first element */
    GLUE_WRITE,   /* place, and the value as the last operand. A bit-field tells whether it fit */
    GLUE_ADDRESS, /* place */
    GLUE_LENGTH,  /* place, with no operands: the number of its elements; -1 if it has none here */
    GLUE_SIZE,    /* shape */
    GLUE_FITS,    /* shape: whether it can hold the operand, or each of its elements; or those of
                     the array around an element, whose position and length follow */
    GLUE_POINTER, /* the operand as a CPtr */
    GLUE_CALLBACK, /* callback: a pointer to the C function that enters it */
    GLUE_EXPORT,   /* shape: a pointer to such a function, which calls the plain export named */
    GLUE_STATE     /* a library's state, as a CPtr */
} GlueAction;

typedef enum {
    C_PLACE_NAME,    /* name */
    C_PLACE_VALUE,   /* the first operand: a struct, or a script's pointer to one */
    C_PLACE_TARGET,  /* what the first operand points at */
    C_PLACE_OFFSET,  /* likewise, and the second counts elements from there */
    C_PLACE_FIELD,   /* whole, name */
    C_PLACE_ELEMENT, /* whole, and the operand after those of the whole */
} CPlaceKind;

typedef struct CPlace CPlace;
struct CPlace {
    CPlaceKind kind;
    const CPlace *whole;
    const CShape *shape;
    const char *name;
    const char *header;       /* of a name or a field */
    const struct Node *value; /* of a constant, as it was declared; or NULL */
    bool is_constant;
    bool is_initialiser; /* the name is a macro in braces */
    bool is_bit_field;
    bool may_be_unaligned; /* an OFFSET, in what may be an array in a packed struct */
    bool is_last;          /* of its struct's fields */
};

typedef struct {
    const CShape *shape;
    uint32_t operand;
    /* The operand's integers may be wider than C's. They are then narrowed for the call, and
       widened after it: in place, or in the next operand, which points at a spare copy. */
    bool is_repacked, has_spare;
    /* It points at an element. The next two operands are its position and its array's length. */
    bool has_extent;
    /* For a macro, which gets this place of C's, whose operands start here; or what the operand
       points at; or the operand's digits. */
    const CPlace *place;
    bool is_target, is_literal;
} CArgument;

/* What C hands back to a callback through its `void *`. */
typedef enum {
    CONTEXT_NONE,
    CONTEXT_STATE, /* a library's state */
    CONTEXT_CELL,  /* a tuple of the state, as a CPtr, and the closure */
    CONTEXT_SHARED /* the pointer of a CShared, which points at the state */
} CallbackContext;

enum { CELL_STATE, CELL_CLOSURE };

typedef struct Callback {
    const CShape *shape;
    Function *entry;   /* takes the closure, then C's arguments */
    Function *guarded; /* likewise, but turns a failure into a run-time error */
    CallbackContext context;
    uint32_t context_at; /* among C's parameters, or UINT32_MAX. The entry may leave it out */
    bool leaves_out_context;
    bool is_scoped; /* C does not keep it after the call that is given it */
    Type *cell;
} Callback;

typedef struct Glue {
    GlueAction action;
    const CShape *shape;
    const CPlace *place;
    LIST(CArgument) arguments;
    uint32_t fixed_count; /* of the arguments; the rest go to `...` */
    bool is_variadic;
    const CShape *callee; /* the function's shape, for a call through a pointer */
    bool gives_callback;  /* so a failure in a callback comes out of this call */
    Callback *callback;
} Glue;

#endif
