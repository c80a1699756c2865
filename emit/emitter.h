/* What the files of the emitter share. Types, helpers, texts and prototypes are written on demand,
   each to a section of its own, and the sections are joined last. */
#ifndef TANGOR_EMIT_EMITTER_H
#define TANGOR_EMIT_EMITTER_H

#include "emit/pieces.h"
#include "ir/boundary.h"
#include "ir/build.h"
#include "ir/failure.h"

typedef enum {
    HELPER_DROP,
    HELPER_DROP_PARTS,
    HELPER_DROP_BLOCK,
    HELPER_COPY,
    HELPER_COPY_PARTS,
    HELPER_COPY_BLOCK,
    HELPER_RESERVE,
    HELPER_VIEW,
    HELPER_TRIM,
    HELPER_COUNT
} HelperKind;

/* Of a copy between the host's form of a value and the script's. */
typedef enum { IMPORT, LEND, DIRECTIONS } Direction;

/* The emitter's notes on a Type. */
typedef struct CType {
    const char *word; /* for the names of things to do with it */
    const char *name;
    const char *tag_name;
    Type *entry_of; /* the map or set whose entries are this tuple; or NULL */
    bool is_declared;
    bool is_defined;
    /* A fixed array that the host sees in a class has no struct around it. It is copied by
       memmove, and a pointer to it is one to its first element. */
    bool is_c_array;
    uint64_t small_size; /* on the 6502; 0 until it is known */
    const char *helpers[HELPER_COUNT];
    bool is_writing[HELPER_COUNT]; /* a use of the helper now needs a prototype */
    const char *outer_name;        /* the host's type, if it has one of its own */
    const char *free_name;         /* of the function that frees a handle */
    const char *converters[DIRECTIONS];
} CType;

/* The emitter's notes on a Function, Variable, Label, Field or Case. */
typedef struct {
    const char *name;
    const char *role;          /* of a temporary Variable, which names it */
    const char *member;        /* of the union, for a Case's payload */
    const char *outer_member;  /* likewise, in the host's union */
    struct Declared *declared; /* of a local Variable */
    bool awaits_result;        /* a call that may raise a failure stores into the Variable */
    bool is_declared;          /* C has been told of the Function */
    bool is_pointed_at;        /* C takes the address of the constant, or of a part of it */
} Notes;

typedef struct NoteSlot NoteSlot;

/* Notes, by the address of their subject. */
typedef struct {
    NoteSlot *slots;
    size_t count, capacity;
} NoteTable;

typedef struct NameEntry NameEntry;
typedef struct Parts Parts;

/* C text being written line by line. */
typedef struct {
    Buffer text;
    unsigned indent;
} Code;

/* The stack that a function takes on the 6502. */
typedef struct {
    uint64_t bytes, most;
} Frame;

enum { DEEPEST_STATEMENT = 48 };

typedef struct {
    unsigned depth;           /* of the statement being written */
    LIST(const Node *) parts; /* the blocks that were too deep, numbered from 1 */
    unsigned loopless_part;   /* the part being written, while no loop of its own is open */
} Nesting;

typedef struct {
    Program *program;
    Unit *unit;
    Arena *arena;
    const Settings *settings;
    Pieces *pieces;
    Parts *parts; /* NULL unless the program is split into units */

    NoteTable notes;
    NameTable names;
    LIST(NameEntry *) name_entries; /* by the ids of those */
    LIST(NameEntry *) local_names;
    Table texts, tables;
    Table headers, forwarder_names;
    bool has_foreign_header;
    LIST(const char *) early_headers; /* those that come before the script's code */
    bool has_early_headers;           /* they have been written */
    const char *c_pointer_types[2];   /* to data, and to a function */
    const char *type_prefix;
    const char *string_type;
    TypeList undefined_types;
    unsigned type_depth;       /* how many definitions are being written, one inside another */
    uint32_t silent_functions; /* how many of the first are known not to print */
    TypeList held;             /* of the results that a library's state keeps for its host */
    TypeList handles;          /* what the host's handles hold */
    bool lends;                /* some result is a copy, whose blocks the state keeps */
    bool uses_arguments;
    bool knows_pointers_to_rom;
    bool names_early_type; /* so the header, if it is being written, needs the early headers */

    Buffer types, externs, constants, globals, helper_prototypes, helpers, prototypes;
    Code code, forwarders;
    LIST(Code *) inclusions; /* each #include, with what must follow it at once */
    Buffer scratch, formatted;

    /* The function being written. */
    Function *function;
    const char *state, *result, *depth, *location; /* the names of its hidden parameters */
    const char *argc, *argv;
    Frame frame;
    Nesting nesting;
    unsigned temporaries;
    const Node *edge;  /* the jump to take if the statement being written fails, or NULL */
    Position position; /* of the statement being written */
    Location line;     /* that the C compiler takes the next line to be */
} Emitter;

/* An export or an extern, as C sees it. */
typedef struct {
    const char *signature;
    const char **values, **lengths; /* by parameter; only an array has a length */
    const char *state, *result, *result_length;
    uint32_t mark;
} Boundary;

/* C's precedences, where the operator table has none. */
enum { PRECEDENCE_ANY = 0, PRECEDENCE_UNARY = 14, PRECEDENCE_POSTFIX = 15 };

/* code.c */
const char *text_of(Emitter *emitter, const char *format, ...) PRINTF_LIKE(2, 3);
void code_line(Code *code, const char *format, ...) PRINTF_LIKE(2, 3);
/* Likewise, but breaks a line that is too long. */
void code_wrapped(Code *code, const char *format, ...) PRINTF_LIKE(2, 3);
/* Writes a line that ends in an opening brace, and indents what follows. */
void code_open(Code *code, const char *format, ...) PRINTF_LIKE(2, 3);
void code_close(Code *code);
void code_comment(Code *code, const char *comment);
/* Writes a line of the current function, with a #line before it if one is due. */
void write_line(Emitter *emitter, const char *format, ...) PRINTF_LIKE(2, 3);
void write_blank_line(Emitter *emitter);
/* Reports that the statement being written cannot be in a freestanding file. */
void refuse_c_library(Emitter *emitter);
/* Asks for a runtime piece or a standard name, and gives the name back. */
const char *need(Emitter *emitter, const char *name);

/* notes.c */
CType *c_type(Emitter *emitter, const Type *type);
Notes *notes_on(Emitter *emitter, const void *subject);
/* NULL until it has been named. */
const char *c_name(Emitter *emitter, const void *subject);

/* names.c */
void names_init(Emitter *emitter);
void name_reserve(Emitter *emitter, const char *name);
const char *name_at_file_scope(Emitter *emitter, const char *prefix, const char *wanted);
/* Likewise, for one of many that differ only in `content`. In a program of several units, the name
   follows from that, and not from the order in which they were met. */
const char *name_by_content(Emitter *emitter, const char *prefix, const char *wanted,
                            const char *content);
bool name_is_taken(Emitter *emitter, const char *name);
/* A name for the header, with the library's prefix. */
const char *name_public(Emitter *emitter, const char *wanted);
/* The name stays taken until `names_release` is given an earlier count of local names. */
const char *name_local(Emitter *emitter, const char *wanted);
/* Keeps the temporaries of the function being written from taking this name. */
void name_keep_for_author(Emitter *emitter, const char *wanted);
const char *name_temporary(Emitter *emitter, const char *role);
/* A local name that no header can have taken. */
const char *name_private(Emitter *emitter);
void names_release(Emitter *emitter, uint32_t count);
const char *name_member(Emitter *emitter, Table *members, const char *wanted);
/* One that a host writes, so it does not depend on what the script imports. */
const char *name_public_member(Emitter *emitter, Table *members, const char *wanted);
void name_functions(Emitter *emitter);
const char *module_prefix(Emitter *emitter, const Function *function);

/* temporaries.c */
/* Leaves the role of each temporary in a body as its `c_name`, if it has a clear one. */
void find_roles(Emitter *emitter, const Node *node);
const char *role_of_type(Emitter *emitter, Type *type);

/* types.c */
void types_find_entries(Emitter *emitter);
bool is_c_array(Emitter *emitter, const Type *type);
const char *type_word(Emitter *emitter, Type *type);
/* The C name of a type, which is defined if it was not. */
const char *type_in_c(Emitter *emitter, Type *type);
const char *element_in_c(Emitter *emitter, const Type *sequence);
bool is_pointer_in_c(Storage storage);
/* `T name`, `T *name` or `const T *name`. */
const char *declarator(Emitter *emitter, Type *type, Storage storage, const char *name);
/* The declarator of a variable, with its qualifier. */
const char *variable_declarator(Emitter *emitter, const Variable *variable, const char *name);
/* Copies the bytes of a value. */
const char *assignment_text(Emitter *emitter, Type *type, const char *to, const char *from);
const char *case_constant(Emitter *emitter, Type *type, uint32_t index);
/* An initialiser for the zero value, or NULL where that takes a memset. */
const char *zero_in_c(Emitter *emitter, Type *type);
const char *number_suffix(NumberType number);

/* literals.c */
void write_number(Emitter *emitter, Buffer *out, const Node *number, unsigned precedence);
void write_string_literal(Buffer *out, const char *bytes, size_t length);
/* Whether it is a text, and short enough for every C compiler. */
bool is_literal_in_c(const Node *node);
/* Two arguments, or two members of an initialiser. */
void write_text_and_length(Emitter *emitter, Buffer *out, const Node *text);
/* The bytes of a text, which end in a NUL. */
void write_text_bytes(Emitter *emitter, Buffer *out, const Node *text);
const char *text_initialiser(Emitter *emitter, const Node *text);
/* The name of a constant string. */
const char *text_constant(Emitter *emitter, const Node *node);
/* What a failure at `span` reports as its place. */
const char *location_of(Emitter *emitter, Span span);
const char *location_literal(Emitter *emitter, Span span);

/* expressions.c */
void write_expression(Emitter *emitter, Buffer *out, const Node *node, unsigned precedence);
const char *expression_text(Emitter *emitter, const Node *node, unsigned precedence);
/* An expression that stands by itself, as an argument does. */
const char *value_text(Emitter *emitter, const Node *node);
const char *address_text(Emitter *emitter, const Node *place);
const char *member_text(Emitter *emitter, const Node *record, const char *member);
/* The elements of an array or a fixed array. */
const char *items_text(Emitter *emitter, const Node *sequence);
/* The pointer that holds a boxed payload. */
const char *box_text(Emitter *emitter, const Node *value, uint32_t index);
const char *tag_text(Emitter *emitter, const Node *value);
/* An IS, or with `holds` false its opposite. */
void write_case_test(Emitter *emitter, Buffer *out, const Node *test, bool holds,
                     unsigned precedence);
void write_string_argument(Emitter *emitter, Buffer *out, const Node *string);
/* `result` is where a result that is not returned goes, or NULL. */
void write_call(Emitter *emitter, Buffer *out, const Node *call, const Node *result);
/* The first argument of a piece or helper, with its comma; empty in a program. */
const char *context_argument(Emitter *emitter);

/* arithmetic.c */
/* Calls a piece with the node's operands. */
void write_piece_call(Emitter *emitter, Buffer *out, const char *piece, const Node *node);
/* Whether C has an operator that does exactly this. */
bool is_native_operator(const Node *node);
/* Hides a constant of more than 32 bits from sdcc. */
void write_operand(Emitter *emitter, Buffer *out, const Node *operand, unsigned precedence);
void write_operator(Emitter *emitter, Buffer *out, const Node *node, unsigned precedence);
void write_conversion(Emitter *emitter, Buffer *out, const Node *node, unsigned precedence);

/* actions.c: the statements that hold no others. */
void write_action(Emitter *emitter, const Node *statement);
/* Whether it comes out as one C statement without an `if`. */
bool is_one_liner(const Emitter *emitter, const Node *statement);
void write_drop(Emitter *emitter, Type *type, const char *address);
void write_dummy_return(Emitter *emitter);

/* tables.c */
void write_table(Emitter *emitter, const Node *table);
/* The name of a constant in read-only memory, which is defined if it was not. */
const char *constant_in_c(Emitter *emitter, const Variable *constant);
/* Whether it takes more than an assignment to copy the place on the AVR. */
bool is_struct_in_flash(Emitter *emitter, const Node *place);

/* blocks.c */
/* Writes a block's declarations and statements, without braces. */
void write_block(Emitter *emitter, const Node *node, bool is_function_body);
void write_label(Emitter *emitter, const char *name, bool is_last);

/* cc65.c */
/* Writes `x = x + 1` as `++x`, and tells whether it was such a store. */
bool write_step(Emitter *emitter, const Node *store);
/* Whether `!(a && b)` or `!(a || b)` is to be written as `!a || !b` or `!a && !b`. */
bool negates_logic(const Emitter *emitter, const Node *node);
const Node *with_negated_operands(Emitter *emitter, const Node *logic);
/* Writes an INDEX that needs no product of an index and a size, and tells whether it was one. */
bool write_quick_element(Emitter *emitter, Buffer *out, const Node *element);
/* Goes before and after the function being written. It may let cc65 take more room, for speed. */
void write_room_pragma(Emitter *emitter, bool is_before);

/* frames.c */
uint64_t size_on_6502(Emitter *emitter, Type *type);
void frame_open(Emitter *emitter);
void frame_add(Emitter *emitter, const Variable *variable);
/* Adds a function's text to the code, with what cc65 must be told if its frame is large. */
void frame_close(Emitter *emitter, const Buffer *text);

/* nesting.c */
bool nests_deeper(const Node *node, unsigned levels);
/* Writes a jump to the block, which `write_parts` writes later. */
void set_part_aside(Emitter *emitter, const Node *block);
void write_parts(Emitter *emitter);
/* A `break` or a `continue`. */
void write_loop_jump(Emitter *emitter, NodeKind jump);

/* statements.c */
void write_statement(Emitter *emitter, const Node *statement);

/* functions.c */
bool returns_by_pointer(const Function *function);
/* The function's name, once C has been told of it. */
const char *function_in_c(Emitter *emitter, Function *function);
const char *function_prototype(Emitter *emitter, Function *function);
void write_function(Emitter *emitter, Function *function);
/* Whether the function being written is C's `main`. */
bool is_program_main(const Emitter *emitter);
/* Whether the prologue stores `argv`, which must come before any initialiser. */
bool keeps_arguments(const Emitter *emitter);
void write_prologue(Emitter *emitter);

/* externs.c */
/* Whether the script names a header that the runtime never includes, whose names are unknown. */
bool has_foreign_header(const Program *program);
/* Whether the C file of a library takes a plain extern's prototype from the header's text. */
bool is_in_interface(const Emitter *emitter, const Function *function);
/* What to call for this call of an extern. */
const char *extern_in_c(Emitter *emitter, const Node *call);

/* Asks for a header after the script's code, for the sake of a function. */
void include_header(Emitter *emitter, const char *header, const Function *function);
/* Has the C compiler blame the script's declaration for what is wrong with the next line. */
void locate_extern(Emitter *emitter, Buffer *out, const Function *function);
/* A number or a text as glue repeats it; NULL for any other argument. */
const char *literal_for_c(Emitter *emitter, const Node *argument);
/* A real for one of C's own types, which asks nothing of the target's `double`. */
const char *real_for_c(Emitter *emitter, const Node *number);
/* The function that flushes before this extern, or NULL. */
const char *flusher_for(Emitter *emitter, const Function *function);

/* glue.c */
const char *glue_in_c(Emitter *emitter, const Node *call);
/* Whether an operand is written in the glue, and so is not passed to it. */
bool glue_repeats(const Node *call, const Node *operand);
/* Whether a call only gives a CPtr another type, which is the same in C. */
bool glue_is_no_more_than_operand(const Node *call);

/* glue_places.c */
/* False means that the call needs a function. */
bool write_field_in_place(Emitter *emitter, Buffer *out, const Node *call);

/* glue_calls.c */
/* The variable that hands the depth of recursion to a call back. */
const char *depth_for_c(Emitter *emitter, const char *state);

/* c_types.c */
bool header_is_early(Emitter *emitter, const char *header);
/* In these three, a NULL type is a library's state. */
bool embeds_c_struct(Emitter *emitter, const Type *type);
/* What follows the declarator of a variable that has no first value. */
const char *blank_for(Emitter *emitter, const Type *type);
/* `memset`, or its like. */
const char *clearer_for(Emitter *emitter, const Type *type);
/* Writes a check that a block of the heap can hold the type, if C has a say in that. */
void require_heap_alignment(Emitter *emitter, Code *code, Type *type);
/* Like `assignment_text`, for a value that has no address, such as the result of a call. */
const char *store_text(Emitter *emitter, Type *type, const char *to, const char *value);
void find_early_headers(Emitter *emitter);
void include_early_headers(Emitter *emitter, Buffer *out);
/* An export's CPtr or number as C spells it, at a parameter's position or, for the result, after
   the last. NULL for any other value, and for a pointer to a function or an array. */
const char *written_c_type(Emitter *emitter, const Function *function, uint32_t position);
const char *foreign_type_in_c(Emitter *emitter, const Type *type);

/* streams.c */
/* The piece to call before this extern, so that its output comes after the script's; or NULL. */
const char *flush_before(Emitter *emitter, const Function *function);
/* Whether text beyond ASCII can arise, which takes more code to show on a Windows console. */
bool may_print_unicode(const Emitter *emitter);

/* helpers.c, drops.c, copies.c: the functions that each type needs. */
const char *helper_for(Emitter *emitter, Type *type, HelperKind kind);
/* Moves the items of a trimmed array, which `array` points at, to the start of their block. */
void write_rewind(Emitter *emitter, Code *code, Type *type, const char *array);
void write_drop_helper(Emitter *emitter, Code *code, Type *type, HelperKind kind);
void write_copy_helper(Emitter *emitter, Code *code, Type *type, HelperKind kind);
/* Whether a helper that runs out of memory returns false, rather than ending the process. */
bool helpers_can_fail(const Emitter *emitter);
/* The context as a helper passes it on, with its comma. */
const char *helper_context(const Emitter *emitter, HelperKind kind);

/* resources.c */
/* The part of a resource's helper that comes before its fields are dropped. */
void write_resource_drop(Emitter *emitter, Code *code, Type *resource, HelperKind kind);
/* Whether it is a DROP that may call a recursive function, and so needs `write_saved_depth`. */
bool drop_saves_depth(const Node *statement);
void write_saved_depth(Emitter *emitter);
/* By a run-time error, which a library reports once the call from its host is over. */
bool some_drop_can_fail(const Program *program);
/* To a host that could call back, which is refused until the `drop` is over. */
bool some_drop_calls_out(const Program *program);
/* The statement that drops the top-level resources. */
const char *call_of_finisher(Emitter *emitter, const char *state);

/* interface.c: what a library shares with its host. */
bool has_header(const Emitter *emitter);
const char *init_with_stack(Emitter *emitter);
void write_interface(Emitter *emitter, Buffer *header, Buffer *source);
/* Names the parameters of an export or an extern, until `mark` is released. The signature has
   `name`, or if that is NULL, the name that the host knows. */
Boundary boundary_open(Emitter *emitter, Function *function, const char *name);
/* The member of the state that keeps a result of this type for the host. */
const char *held_member(Emitter *emitter, Type *type);

/* outer_types.c */
void define_outer_types(Emitter *emitter);
/* The type that the host has for a value, which is defined if it was not. */
const char *outer_type(Emitter *emitter, Type *type);
/* Declares a pointer to constants of that type. */
const char *outer_reference(Emitter *emitter, Type *type, const char *name);
/* Whether that type is a C string. */
bool is_outer_pointer(const Type *type);
const char *outer_case(Emitter *emitter, Type *type, const Case *option);
/* Whether a parameter or a result of this type is copied as it crosses. */
bool is_converted(Emitter *emitter, Type *type);
/* A type and a name, with a space between unless the type ends in `*`. */
const char *spaced(Emitter *emitter, const char *spelling, const char *name);

/* plain_exports.c */
void write_plain_exports(Emitter *emitter);

/* shields.c */
/* Writes the text of a header where the host's macros cannot touch the names in it. */
void write_shielded(Emitter *emitter, Buffer *out, const char *text);

/* entries.c */
void write_entries(Emitter *emitter);
/* Whether this is a library's top level, with nothing to do. It is then left out. */
bool is_idle_top_level(const Emitter *emitter, const Function *function);

#endif
