/* What the parts of the Tangor reader share. A part that meets an error reports it and still gives
   a node, so that the rest of the file is read too. */
#ifndef TANGOR_READ_TANGOR_READER_H
#define TANGOR_READ_TANGOR_READER_H

#include "base/diag.h"
#include "read/syntax.h"

/* The grammar's rules that the reader tells apart. */
#define TANGOR_KINDS(X)                     \
    X(SHEBANG, "shebang")                   \
    X(VARIABLE, "variable")                 \
    X(FUNCTION, "function")                 \
    X(EXTERN, "extern")                     \
    X(EXTERN_TYPE, "extern_type")           \
    X(EXTERN_CLASS, "extern_class")         \
    X(EXTERN_NAME, "extern_name")           \
    X(CONST_TYPE, "const_type")             \
    X(CLASS, "class")                       \
    X(RESOURCE, "resource")                 \
    X(INTERFACE, "interface")               \
    X(TYPE_ALIAS, "type_alias")             \
    X(ENUM, "enum")                         \
    X(CASE, "case")                         \
    X(IMPORT, "import")                     \
    X(TEST, "test")                         \
    X(NAMED_TYPE, "named_type")             \
    X(ARRAY_TYPE, "array_type")             \
    X(OPTIONAL_TYPE, "optional_type")       \
    X(POINTER_TYPE, "pointer_type")         \
    X(TUPLE_TYPE, "tuple_type")             \
    X(IDENTIFIER, "identifier")             \
    X(NUMBER, "number")                     \
    X(CHARACTER, "character")               \
    X(STRING, "string")                     \
    X(MULTILINE_STRING, "multiline_string") \
    X(RAW_STRING, "raw_string")             \
    X(INTERPOLATION, "interpolation")       \
    X(TRUE, "true")                         \
    X(FALSE, "false")                       \
    X(NULL, "null")                         \
    X(PARENTHESISED, "parenthesised")       \
    X(TUPLE, "tuple")                       \
    X(ARRAY, "array")                       \
    X(NAMED, "named")                       \
    X(REST, "rest")                         \
    X(TYPED_PATTERN, "typed_pattern")       \
    X(PAIR, "pair")                         \
    X(MAP, "map")                           \
    X(SECTION, "section")                   \
    X(NEW, "new")                           \
    X(LAMBDA, "lambda")                     \
    X(CALL, "call")                         \
    X(INDEX, "index")                       \
    X(MEMBER, "member")                     \
    X(POSTFIX, "postfix")                   \
    X(PREFIX, "prefix")                     \
    X(BINARY, "binary")                     \
    X(USER_OPERATOR, "user_operator")       \
    X(IN, "in")                             \
    X(RANGE, "range")                       \
    X(ASSIGNMENT, "assignment")             \
    X(BLOCK, "block")                       \
    X(IF, "if")                             \
    X(WHILE, "while")                       \
    X(BINDING, "binding")                   \
    X(FOR, "for")                           \
    X(MATCH, "match")                       \
    X(LABELLED, "labelled")                 \
    X(TRY, "try")                           \
    X(BREAK, "break")                       \
    X(CONTINUE, "continue")                 \
    X(RETURN, "return")

#define TANGOR_FIELDS(X)                  \
    X(ARGUMENT, "argument")               \
    X(BODY, "body")                       \
    X(C_NAME, "c_name")                   \
    X(CONDITION, "condition")             \
    X(CONST, "const")                     \
    X(EXPORT, "export")                   \
    X(FORMAT, "format")                   \
    X(HEADER, "header")                   \
    X(LEFT, "left")                       \
    X(LIBRARY, "library")                 \
    X(MACRO, "macro")                     \
    X(MEMBER, "member")                   \
    X(MODULE, "module")                   \
    X(NAME, "name")                       \
    X(OPERATOR, "operator")               \
    X(OTHERWISE, "otherwise")             \
    X(PACKAGE, "package")                 \
    X(PARAMETERS, "parameters")           \
    X(PARTNER, "partner")                 \
    X(REASON, "reason")                   \
    X(PATTERN, "pattern")                 \
    X(RIGHT, "right")                     \
    X(TYPE, "type")                       \
    X(TYPE_PARAMETERS, "type_parameters") \
    X(VALUE, "value")                     \
    X(VOLATILE, "volatile")

enum {
    KIND_OTHER,
#define X(name, text) KIND_##name,
    TANGOR_KINDS(X)
#undef X
};

enum {
    FIELD_NONE,
#define X(name, text) FIELD_##name,
    TANGOR_FIELDS(X)
#undef X
};

/* Parentheses or an argument that becomes a lambda if a `_` operand is met inside. */
typedef struct {
    const Ast *placeholder; /* the `_`, once met */
} PlaceholderScope;

typedef struct {
    Unit *unit;
    const SyntaxTree *tree;
    PlaceholderScope *scope; /* NULL where a `_` would belong to nothing */
} Reader;

/* reader.c */
const char *reader_text(const Reader *reader, Position position);
bool reader_reads(const Reader *reader, const Syntax *node, const char *text);
const Name *reader_name(Reader *reader, const Syntax *node);
bool reader_is_wildcard(const Reader *reader, const Syntax *node);
Ast *reader_node(Reader *reader, AstKind kind, const Syntax *node);
/* A node marked at the keyword that it starts with. */
Ast *reader_keyword_node(Reader *reader, AstKind kind, const Syntax *node);
void reader_add(Reader *reader, Ast *parent, Ast *item);

typedef Ast *ReadFunction(Reader *reader, const Syntax *node);
Ast *tangor_read_name(Reader *reader, const Syntax *node);
/* Reads the child in a field, or gives NULL if it has none. */
Ast *tangor_read_field(Reader *reader, const Syntax *node, unsigned field, ReadFunction *read);
/* A node that lists the children in a field. */
Ast *tangor_read_list(Reader *reader, AstKind kind, const Syntax *node, unsigned field,
                      ReadFunction *read);

/* declarations.c */
Ast *tangor_read_statement(Reader *reader, const Syntax *node);
Ast *tangor_read_pattern(Reader *reader, const Syntax *node);
Ast *tangor_read_lambda(Reader *reader, const Syntax *node);
const Name *tangor_declared_name(Reader *reader, const Syntax *node);
Ast *tangor_read_file_name(Reader *reader, const Syntax *node);
/* Starts a node with what all named declarations have. */
Ast *tangor_begin_declaration(Reader *reader, AstKind kind, const Syntax *node);
Ast *tangor_read_parameter(Reader *reader, const Syntax *node);
/* A string that names something in C. NULL means that an error was reported. */
const char *tangor_read_c_name(Reader *reader, const Syntax *node);

Ast *tangor_read_import(Reader *reader, const Syntax *node);
/* Takes a made-up name from each of a file's imports that would share it with another. */
void tangor_disambiguate_imports(Reader *reader, const Ast *file);

/* Widens a span over the operator characters on both sides of it. */
Span tangor_run_around(const Source *source, Span part);
/* Records an infix operator that is only part of its run, for advise_spaces. */
void tangor_note_run(Reader *reader, const Ast *operation);

/* externs.c */
Ast *tangor_read_extern(Reader *reader, const Syntax *node);

/* tests.c */
Ast *tangor_read_test(Reader *reader, const Syntax *node);

/* types.c */
Ast *tangor_read_type(Reader *reader, const Syntax *node);
Ast *tangor_read_generics(Reader *reader, const Syntax *node);

/* expressions.c */
/* Reads an expression that no `_` inside it can reach out of. */
Ast *tangor_read_expression(Reader *reader, const Syntax *node);
/* Likewise, where a range may stand too. */
Ast *tangor_read_expression_or_range(Reader *reader, const Syntax *node);

/* control.c */
Ast *tangor_read_control(Reader *reader, const Syntax *node);

/* patterns.c */
Ast *tangor_read_arm_pattern(Reader *reader, const Syntax *node);

/* literals.c */
Ast *tangor_read_number(Reader *reader, const Syntax *node);
Ast *tangor_read_character(Reader *reader, const Syntax *node);
/* Adds the bytes of the character or escape that `rest` starts with, and gives its length. */
uint32_t tangor_decode(Reader *reader, Span rest, bool has_escapes, Buffer *bytes);

/* strings.c */
Ast *tangor_read_string(Reader *reader, const Syntax *node);

/* formats.c */
/* Reads what follows the colon of `${x:>8}`. */
Format tangor_read_format(Reader *reader, const Syntax *node);

/* symbols.c */
Ast *tangor_read_section(Reader *reader, const Syntax *node);
/* Names a FUNCTION, whose parameters are read, after the section that it defines. */
void tangor_name_operator(Reader *reader, Ast *function, const Syntax *section);
/* Reads `(<>) = f`. */
Ast *tangor_read_alias(Reader *reader, const Syntax *node);

#endif
