/* Types. Equal types are the same pointer. */
#ifndef TANGOR_IR_TYPES_H
#define TANGOR_IR_TYPES_H

#include "base/operators.h"
#include "base/source.h"

typedef enum {
    TYPE_ERROR,   /* of an expression whose fault has been reported */
    TYPE_NEVER,   /* of an expression that leaves */
    TYPE_UNKNOWN, /* the element of `[]`, `[:]` and `null`; no value has it */
    /* The element of a literal such as `[(+), (-)]`, until its context names a function type. */
    TYPE_UNDECIDED,
    TYPE_BARE_CASE, /* of a case without its enum, until its context names one */
    TYPE_BOOL,
    TYPE_NUMBER,
    TYPE_STRING,
    TYPE_TUPLE,     /* fields; () has none */
    TYPE_CLASS,     /* fields; also the payload of an enum's case */
    TYPE_ENUM,      /* cases */
    TYPE_OPTIONAL,  /* element, and the two cases below */
    TYPE_ARRAY,     /* element */
    TYPE_FIXED,     /* element, length */
    TYPE_MAP,       /* key, element, and the three fields below */
    TYPE_SET,       /* like a map whose element is () */
    TYPE_POINTER,   /* element */
    TYPE_C_POINTER, /* shape, of its target: a CPtr */
    TYPE_C_STRUCT,  /* shape, c_declarations. Only C knows its fields and its size */
    /* These two are open: the whole program is in view, so each is an enum with one case for every
       type that is ever converted to it. Case 0, the zero value, holds nothing. */
    TYPE_FUNCTION, /* parameters, and the result in `element` */
    TYPE_INTERFACE,
    TYPE_GENERATOR, /* element; an open type with a case for each frame. Case 0 has finished */
    /* element, next. The type that one generator has to itself. Its fields are the point to resume
       at, the arguments, and, once lowering has added them, the variables that outlast a `yield`.
     */
    TYPE_FRAME,
    /* The type that one lambda, section or function name has to itself. Its fields are the
       variables that it captured. */
    TYPE_CALLABLE
} TypeKind;

enum { CASE_NULL, CASE_SOME };
enum { FRAME_POINT, FRAME_ARGUMENTS };
enum { POINT_FINISHED, POINT_NEW };
enum { MAP_ENTRIES, MAP_SLOTS, MAP_COUNT };
enum { ENTRY_HASH, ENTRY_KEY, ENTRY_VALUE };

typedef struct Type Type;
typedef struct Function Function;
typedef LIST(Type *) TypeList;

typedef struct {
    const Name *name; /* NULL in a tuple */
    Type *type;
    const char *comment;
    struct Ast *declaration; /* or NULL */
} Field;

typedef struct {
    const Name *name;
    Type *payload;
    struct Ast *declaration; /* or NULL */
    Function *adapter;       /* of a function type's case: takes the payload, then the arguments */
    bool boxed;              /* the payload lives on the heap */
    Span span;               /* of an open type's case: the first conversion to it */
    bool is_unused;          /* no code that can run makes it; only while cases are pruned */
    uint32_t number;         /* its place once they are */
} Case;

struct Type {
    TypeKind kind;
    NumberType number;
    uint32_t id;
    Type *key;
    Type *element;
    uint64_t length;
    LIST(Field *) fields;
    LIST(Case *) cases;
    TypeList parameters; /* of a function; or the type arguments of a generic class or enum */
    Table positions;     /* of all but the first few fields or cases, by name */
    /* As a user would write it: how many types it names, and how deep those nest. */
    uint32_t extent, depth;

    const Name *name;
    Span span;
    const char *comment;
    Type *owner; /* the enum whose payload this is */
    bool is_exported;
    bool is_gapless;                 /* as far as `type_has_gap` has found */
    bool is_finite;                  /* a class or enum that has a value which ends */
    struct Definition *definition;   /* of a class or an enum */
    const struct Callable *callable; /* what calling a TYPE_CALLABLE does */
    Function *next;                  /* resumes a TYPE_FRAME */
    const struct CShape *shape;
    LIST(const struct Ast *) c_declarations; /* those that list fields */
    uint32_t mark;

    bool is_resource;
    Function *drop; /* of a resource that has one, and that is ever made */
    /* Set by the resources pass. */
    bool holds_resource;    /* or is one, and so is never copied */
    LIST(Function *) drops; /* all that dropping a value may call */

    /* Set by layout. */
    bool is_laid_out;
    bool is_empty;      /* has one value at most, so it needs no storage */
    bool is_plain;      /* an enum or function type with no payload anywhere */
    bool owns;          /* holds heap memory */
    uint32_t cycle;     /* shared by types that contain each other; else 0 */
    uint32_t zero_case; /* the case that all-zero bytes stand for */
    uint64_t size;      /* roughly, on a 64-bit machine */

    bool is_trimmed; /* some TRIM works on one, so its items may start inside their block */
};

typedef struct {
    Unit *unit;
    const Wording *wording; /* of the file being checked, for `type_name`; or NULL */
    Table interned;
    TypeList all;
    uint32_t mark;
    Type *error, *never, *unknown, *undecided, *bare_case, *nothing, *boolean, *string, *integer;
    Type *numbers[NUMBER_COUNT];
} Types;

void types_init(Types *types, Unit *unit);

/* A type equal to no other. */
Type *type_new(Types *types, TypeKind kind);
Field *type_add_field(Types *types, Type *type, const Name *name, Type *field_type);
Case *type_add_case(Types *types, Type *type, const Name *name, Type *payload);
/* The position of the first field or case with this name, or -1. */
int32_t type_member_named(const Type *type, const Name *name);
/* Counts a part or an argument towards the extent and the depth of a new type. */
void type_count_in(Type *whole, const Type *part);

/* Each of these gives the error type if a part is one. */
Type *type_array(Types *types, Type *element);
Type *type_fixed(Types *types, Type *element, uint64_t length);
Type *type_optional(Types *types, Type *element);
Type *type_pointer(Types *types, Type *element);
Type *type_map(Types *types, Type *key, Type *value);
Type *type_set(Types *types, Type *key);
Type *type_generator(Types *types, Type *element);
Type *type_tuple(Types *types, Type *const *items, uint32_t count);
Type *type_function(Types *types, Type *const *parameters, uint32_t count, Type *result);

bool type_is_integer(const Type *type);
bool type_is_real(const Type *type);
bool type_is_keyed(const Type *type);
bool type_is_sequence(const Type *type);
bool type_is_function(const Type *type);
bool type_is_generator(const Type *type);
/* A tuple, class, enum or interface. */
bool type_is_composite(const Type *type);
/* A function type or an interface. */
bool type_is_open(const Type *type);
/* An error, or an expression that leaves. It has no value, and so suits any use. */
bool type_is_bottom(const Type *type);
/* Whether every value of the number type `from` is one of `to`. */
bool type_widens(const Type *from, const Type *to);

/* The types that a value holds directly: fields, payloads and elements. */
uint32_t type_part_count(const Type *type);
Type *type_part(const Type *type, uint32_t index);

typedef bool TypeTest(const Type *type, const void *context);
/* The first type that passes, among this one and all that it holds at any depth; or NULL. */
Type *type_search(Types *types, Type *type, TypeTest *test, const void *context);
Type *type_find_kind(Types *types, Type *type, TypeKind kind);
bool type_contains(Types *types, Type *type, const Type *part);
bool type_contains_itself(Types *types, Type *type);
/* Whether it holds a class or an enum, for which operators may be overloaded. */
bool type_holds_declared(Types *types, Type *type);

/* Whether a type holds the part with nothing in between that layout could box. */
bool type_embeds(Types *types, Type *type, const Type *part);
/* The resource that a type's zero value would hold, or NULL if it has a zero value. */
const Type *type_without_zero(Types *types, Type *type);
/* The first resource that a type is or holds, or else the type. */
Type *type_resource_in(Types *types, Type *type);

/* As a user writes it, shortened if it is enormous. */
const char *type_name(Types *types, const Type *type);

/* These two hold once the type is laid out. */
/* An optional that is a pointer to its value. */
bool type_is_boxed(const Type *type);

static inline bool type_is_unit(const Type *type)
{
    return type->kind == TYPE_TUPLE && type->fields.count == 0;
}

/* A number, bool, pointer or plain enum: what C passes and returns by value. */
static inline bool type_is_scalar(const Type *type)
{
    return type->kind == TYPE_NUMBER || type->kind == TYPE_BOOL || type->kind == TYPE_POINTER ||
           type->kind == TYPE_C_POINTER || type->is_plain;
}

#endif
