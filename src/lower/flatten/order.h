/* What the files of the order-of-evaluation pass share.

   Flattening an expression emits the statements that must come first, and gives what is left: an
   expression that C can evaluate. An operand that is left over stays whole unless something
   evaluated after it interferes, and then it goes into a temporary at the point where it stood. */
#ifndef TANGOR_LOWER_FLATTEN_ORDER_H
#define TANGOR_LOWER_FLATTEN_ORDER_H

#include "lower/passes.h"

typedef struct {
    Node **slot;
    uint32_t at; /* how many statements came before it */
} Operand;

typedef struct {
    Program *program;
    Function *function;
    Node *scope; /* takes the declarations of named variables */
    Node *block; /* takes statements */
    bool is_unreachable;
    uint32_t loops; /* around this point */
    bool loop_was_left;
    bool has_touched_globals;
    Variable *flag;         /* of the last `&&` or `||`, which one around it can go on with */
    LIST(Operand) operands; /* a stack */
    Effects own, later;
} Flattener;

typedef enum { TO_NOWHERE, TO_NEW_VARIABLE, TO_OLD_VARIABLE, TO_CALLER } SinkKind;

/* Where a value goes. */
typedef struct {
    SinkKind kind;
    Variable *variable;
} Sink;

static const Sink nowhere = {TO_NOWHERE, NULL};

/* order.c */
void flat_emit(Flattener *flattener, Node *statement);
bool flat_has_label(const Flattener *flattener, const Node *node);
Variable *flat_temporary(Flattener *flattener, const Node *value);
void flatten_to(Flattener *flattener, Node *node, Sink sink);
/* Flattens into a block of its own. `is_unreachable` then tells how that block ends. */
Node *flatten_apart(Flattener *flattener, Node *node, Sink sink);

/* operands.c */
/* Gives what can be stored: an operand, or else a constructor, slice or call. */
Node *flatten_value(Flattener *flattener, Node *node);
/* Gives a constant, a place or a scalar expression. */
Node *flatten_operand(Flattener *flattener, Node *node);
/* Puts a flattened value into a new temporary, and gives that. */
Node *flat_hold(Flattener *flattener, Node *value);
/* Gives a constant or a plain variable, which can be written twice. */
Node *flat_pin(Flattener *flattener, Node *value);
void flat_push(Flattener *flattener, Node **slot);
/* Pops the operands from `first` on, and protects each from all that follows it. `last` is a
   place that will be found afterwards, or NULL. */
void flat_settle(Flattener *flattener, uint32_t first, const Node *last);
/* Whether a flattened value can stand inside another expression. */
bool flat_is_nestable(const Flattener *flattener, const Node *value);

/* positions.c. `access` is an INDEX or a SLICE, whose positions are integers of any type that can
   be written twice. */
Node *range_check(Program *program, const Node *access, Node *length);
/* Makes each position an int, and the end of a slice exclusive. */
void positions_to_int(Program *program, Node *access);

/* expiry.c */
void mark_expiries(Program *program, Function *function);

/* logic.c */
bool is_logic(const Node *node);
/* `variable` is a new one that may hold the result, and is then what this gives; or NULL. */
Node *flatten_logic(Flattener *flattener, Node *node, Variable *variable);
void flatten_if(Flattener *flattener, Node *node, Sink sink);

#endif
