/* What a script does with C's functions, variables and memory. Each use is checked into calls of
   glue (see ir/glue.h) and of the library's c.tg. */
#ifndef TANGOR_CHECK_OPERATIONS_C_GLUE_H
#define TANGOR_CHECK_OPERATIONS_C_GLUE_H

#include "base/suggestion.h"
#include "check/types/c_types.h"
#include "ir/glue.h"

/* c_glue.c */
/* `name` is for the C that is written. */
Node *glue_call(Context *context, Glue glue, const char *name, Type *result, Node *const *operands,
                uint32_t count, Span span);
/* The glue of a node that is a call with this action, or NULL. */
const Glue *glue_of(const Node *node, GlueAction action);
/* False means that the shape is unavailable, which has been reported of `name`. */
bool require_available(Context *context, const CShape *shape, const char *name, Span span);
Type *c_void_pointer(Context *context);
/* A CPtr of this type to what the operand points at, or holds. */
Node *c_pointer_from(Context *context, Node *operand, Type *type);
/* Keeps a value in a variable to the end of the block, and gives that variable. */
Node *c_keep(Context *context, Node *steps, Node *value);
/* A value that is no CPtr, or a CPtr of another type, as this CPtr; or NULL. See `can_convert`. */
Node *convert_to_c_pointer(Context *context, Node *value, Type *type, bool commits);
/* `==` or `!=`, where either operand is a CPtr. NULL means that they have no type in common. */
Node *compare_c_pointers(Context *context, Op op, Node *left, Node *right);

/* c_places.c. A place in C's memory is the call that reads it, which its context may rework. */
bool is_c_place(const Node *node);
/* The place of a node for which `is_c_place` holds, or NULL. */
const CPlace *c_place_of(const Node *node);
/* The constant that a node reads, or NULL. */
const CPlace *c_constant_of(const Node *node);
/* Whether a node reads a constant whose declared value is beyond a type. */
bool c_constant_overflows(const Node *node, const Type *type);
Node *c_name_value(Context *context, Symbol *symbol, Span span);
/* Whether `c_member` and `c_element` take a value of this type. */
bool has_c_parts(const Type *type);
/* NULL means that there is no such field. */
Node *c_member(Context *context, Node *whole, const Name *name, Span span);
/* Offers the names of the fields that `c_member` would find. */
void c_suggest_members(const Type *type, Suggestion *suggestion);
Node *c_element(Context *context, Node *whole, Node *position, Span span);
Node *c_dereference(Context *context, Node *pointer, Span span);
/* The number of elements of an array in C's memory. NULL means that the node is none. */
Node *c_length(Context *context, const Node *array);
/* The most that may be read from it: likewise, but negative on a target where it has no end. */
Node *c_bound(Context *context, const Node *array);
/* For a place that is left to be read: reports a struct that C has no name for. */
void require_c_value(Context *context, const Node *place);
/* A macro in braces as a value of this struct; or NULL. See `can_convert`. */
Node *convert_c_initialiser(Context *context, Node *value, Type *type, bool commits);
Node *c_address(Context *context, Node *place, Span span);
/* A place for a macro to change, if the script may. */
Node *c_lend_place(Context *context, Node *place);
/* An array as a pointer through which C may change it. Any other node stays as it is. */
Node *c_lend_array(Context *context, Node *value);
/* Evaluates what a place is found by, so that it can be both read and written. */
void c_pin_place(Context *context, Node *steps, Node *place);
/* Likewise for a place of the script's. */
void c_pin_indexes(Program *program, Node *steps, Node *place);
/* A value as the place's own type, so that a variable can hold it until it is stored. */
Node *c_value_for(Context *context, const Node *place, Node *value);
Node *c_store(Context *context, Node *place, Node *value, Span span);
/* The value of a field for `new`, stored in `record`, which is a temporary. */
Node *c_initialise(Context *context, Node *record, const Ast *field, Node *value);

/* c_arguments.c */
typedef struct {
    const CShape *shape;
    const char *what;     /* names it, for errors */
    Node *before, *after; /* sequences around the call; NULL for a value that is stored */
    bool has_length;      /* in the next parameter */
    bool is_scoped;       /* C is done with the value when the call returns */
} CDestination;

/* An operand for glue, and how it is to be passed. */
typedef struct {
    Node *value;
    Node *spare, *position, *length; /* see CArgument */
    bool is_repacked;
    const CPlace *place; /* then only the value's operands are passed */
} CPassed;

CPassed c_pass(Context *context, Node *value, const CDestination *to);
/* The shape in which `...` or a macro takes a value. NULL means that an error was reported. */
const CShape *c_shape_of_value(Context *context, Node *value);
/* A written list takes the type that C wants. Any other value stays as it is. */
Node *c_typed_list(Context *context, Node *value, const CShape *target);
bool is_null_literal(const Node *value);

/* c_integers.c */
/* The shape in which C gave a value, or NULL. */
const CShape *c_shape_given(const Node *value);
/* The run-time error of a value that does not fit in `target`, unless `fits` holds. */
Node *c_require_fit(Context *context, Node *fits, Node *value, const char *target);
Node *c_pass_integer(Context *context, Node *value, const CDestination *to);
/* An operator on a signed and an unsigned integer, one of which C gave. NULL means that it is no
   such operation. */
Node *operate_on_c_integer(Context *context, Op op, Node *left, Node *right, Span mark);
/* Whether the integers that a value holds or points at can stand for C's, if need be by being
   narrowed for the length of a call. */
bool c_can_repack(Context *context, const Node *value, const Type *element, const CDestination *to);
/* What C only reads is narrowed in a copy, which is made only on a target that needs it. */
CPassed c_repack(Context *context, Node *value, const CDestination *to);
/* The type of the integers behind a pointer that C keeps. */
Type *c_type_to_keep(Context *context, const CShape *target);
/* Nothing can convert those, so on a target with another size the pointer is a run-time error. */
Node *c_require_same_size(Context *context, Node *value, Type *element, const CShape *target);

/* c_callbacks.c */
/* The position of the `void *` that C hands back to a function of this shape, or UINT32_MAX. */
uint32_t c_context_position(const CShape *function);
bool c_callback_needs_context(const Context *context, const Node *function);
/* A pointer to a function of `to`'s target shape. If `cell` is not NULL, it is set to the `void *`
   that C must hand back. */
Node *c_callback_with(Context *context, Node *function, const CDestination *to, CPassed *cell);
/* Likewise, where no `void *` goes with it. */
Node *c_callback(Context *context, Node *function, const CDestination *to);
Node *check_c_shelf(Context *context, Call *call);
Node *check_c_state(Context *context, Call *call);

/* c_formats.c */
/* The shapes in which the function with this name takes the arguments from `first` on, which go to
   its `...`. Each is NULL unless a format or the name tells it. */
const CShape **c_shapes_of_rest(Context *context, const char *name, const NodeList *arguments,
                                uint32_t first);

/* c_calls.c */
/* Whether the call has as many arguments as the function takes. */
bool c_call_may_suit(Context *context, Definition *function, const Call *call);
/* How well the arguments suit, for a choice among several declarations of one function. */
uint32_t c_call_score(Context *context, Definition *function, const Call *call);
Node *call_c_function(Context *context, Definition *function, Call *call);
bool is_c_function_pointer(const Type *type);
Node *call_c_pointer(Context *context, Node *pointer, Call *call);

/* c_builtins.c */
Node *check_c_string(Context *context, Call *call);
Node *check_c_array(Context *context, Call *call);
Node *check_c_cast(Context *context, Call *call);
Node *check_c_sizeof(Context *context, Call *call);
Node *c_size_of(Context *context, const CShape *shape, Span span);
/* `to - from`, in elements. */
Node *c_distance(Context *context, Node *to, Node *from, Span span);
Node *show_c_value(Context *context, Node *out, Node *value);

#endif
