/* Every named node of Tangor's grammar, and how its parts are laid out. */
#ifndef TANGOR_FORMAT_SHAPES_H
#define TANGOR_FORMAT_SHAPES_H

#include "read/syntax.h"

typedef enum {
    SHAPE_VERBATIM, /* copied as it is, with all inside it */
    SHAPE_SPACED,   /* its parts have spaces between them */
    SHAPE_TIGHT,    /* they have none */
    SHAPE_TYPE,     /* nor have these, whose operator characters may touch */
    SHAPE_CONTROL,  /* spaced, and its blocks are all on one line or all broken */
    SHAPE_CHAIN,    /* calls, members and indexes */
    SHAPE_INFIX
} Shape;

/* What a node's own brackets hold. */
typedef enum {
    HOLDS_FIXED, /* parts that stay on the line */
    HOLDS_ITEMS,
    HOLDS_STATEMENTS,
    HOLDS_ARMS,
    HOLDS_CASES
} Contents;

/* Each row: the kind, its name in the grammar, its shape and its contents. */
#define FORMAT_KINDS(X)                                      \
    X(ARM, "arm", SPACED, FIXED)                             \
    X(ARRAY, "array", SPACED, ITEMS)                         \
    X(ARRAY_TYPE, "array_type", TYPE, FIXED)                 \
    X(ASSIGNMENT, "assignment", SPACED, FIXED)               \
    X(BINARY, "binary", INFIX, FIXED)                        \
    X(BINDING, "binding", SPACED, FIXED)                     \
    X(BLOCK, "block", SPACED, STATEMENTS)                    \
    X(BREAK, "break", SPACED, FIXED)                         \
    X(C_FIELD, "c_field", SPACED, FIXED)                     \
    X(CALL, "call", CHAIN, ITEMS)                            \
    X(CASE, "case", TIGHT, ITEMS)                            \
    X(CATCH, "catch", CONTROL, FIXED)                        \
    X(CHARACTER, "character", VERBATIM, FIXED)               \
    X(CLASS, "class", SPACED, STATEMENTS)                    \
    X(COMMENT, "comment", VERBATIM, FIXED)                   \
    X(CONST_TYPE, "const_type", SPACED, FIXED)               \
    X(CONTINUE, "continue", SPACED, FIXED)                   \
    X(ENUM, "enum", SPACED, CASES)                           \
    X(ESCAPE, "escape", VERBATIM, FIXED)                     \
    X(EXTERN, "extern", SPACED, FIXED)                       \
    X(EXTERN_CLASS, "extern_class", SPACED, STATEMENTS)      \
    X(EXTERN_NAME, "extern_name", SPACED, FIXED)             \
    X(EXTERN_TYPE, "extern_type", SPACED, FIXED)             \
    X(FALSE, "false", VERBATIM, FIXED)                       \
    X(FIELD, "field", SPACED, FIXED)                         \
    X(FIELD_VALUE, "field_value", SPACED, FIXED)             \
    X(FOR, "for", CONTROL, FIXED)                            \
    X(FORMAT, "format", VERBATIM, FIXED)                     \
    X(FUNCTION, "function", CONTROL, FIXED)                  \
    X(FUNCTION_TYPE, "function_type", SPACED, FIXED)         \
    X(IDENTIFIER, "identifier", VERBATIM, FIXED)             \
    X(IF, "if", CONTROL, FIXED)                              \
    X(IMPORT, "import", SPACED, FIXED)                       \
    X(IN, "in", INFIX, FIXED)                                \
    X(INDEX, "index", CHAIN, FIXED)                          \
    X(INTERFACE, "interface", SPACED, STATEMENTS)            \
    X(INTERPOLATION, "interpolation", VERBATIM, FIXED)       \
    X(LABELLED, "labelled", SPACED, FIXED)                   \
    X(LAMBDA, "lambda", CONTROL, FIXED)                      \
    X(MAP, "map", SPACED, ITEMS)                             \
    X(MATCH, "match", SPACED, ARMS)                          \
    X(MEMBER, "member", CHAIN, FIXED)                        \
    X(MULTILINE_STRING, "multiline_string", VERBATIM, FIXED) \
    X(NAMED, "named", SPACED, FIXED)                         \
    X(NAMED_TYPE, "named_type", TYPE, FIXED)                 \
    X(NEW, "new", SPACED, ITEMS)                             \
    X(NULL, "null", VERBATIM, FIXED)                         \
    X(NUMBER, "number", VERBATIM, FIXED)                     \
    X(OPERATOR_SYMBOL, "operator_symbol", VERBATIM, FIXED)   \
    X(OPTIONAL_TYPE, "optional_type", TYPE, FIXED)           \
    X(PAIR, "pair", SPACED, FIXED)                           \
    X(PARAMETER, "parameter", SPACED, FIXED)                 \
    X(PARAMETERS, "parameters", SPACED, ITEMS)               \
    X(PARENTHESISED, "parenthesised", SPACED, FIXED)         \
    X(PAYLOAD, "payload", SPACED, FIXED)                     \
    X(POINTER_TYPE, "pointer_type", TYPE, FIXED)             \
    X(POSITION, "position", VERBATIM, FIXED)                 \
    X(POSTFIX, "postfix", CHAIN, FIXED)                      \
    X(PREFIX, "prefix", TIGHT, FIXED)                        \
    X(RANGE, "range", TIGHT, FIXED)                          \
    X(RAW_STRING, "raw_string", VERBATIM, FIXED)             \
    X(REQUIREMENT, "requirement", SPACED, FIXED)             \
    X(RESOURCE, "resource", SPACED, STATEMENTS)              \
    X(REST, "rest", TIGHT, FIXED)                            \
    X(RETURN, "return", SPACED, FIXED)                       \
    X(SECTION, "section", SPACED, FIXED)                     \
    X(SHEBANG, "shebang", VERBATIM, FIXED)                   \
    X(SOURCE_FILE, "source_file", SPACED, STATEMENTS)        \
    X(STRING, "string", VERBATIM, FIXED)                     \
    X(STRING_TEXT, "string_text", VERBATIM, FIXED)           \
    X(TEST, "test", CONTROL, FIXED)                          \
    X(TRUE, "true", VERBATIM, FIXED)                         \
    X(TRY, "try", CONTROL, FIXED)                            \
    X(TUPLE, "tuple", SPACED, ITEMS)                         \
    X(TUPLE_PATTERN, "tuple_pattern", SPACED, FIXED)         \
    X(TUPLE_TYPE, "tuple_type", SPACED, FIXED)               \
    X(TYPE_ALIAS, "type_alias", SPACED, FIXED)               \
    X(TYPE_PARAMETERS, "type_parameters", TYPE, FIXED)       \
    X(TYPED_PATTERN, "typed_pattern", SPACED, FIXED)         \
    X(USER_OPERATOR, "user_operator", VERBATIM, FIXED)       \
    X(VARIABLE, "variable", SPACED, FIXED)                   \
    X(WHILE, "while", CONTROL, FIXED)

enum {
    SYNTAX_TOKEN, /* a keyword or an operator that fills a field */
#define X(name, text, shape, contents) SYNTAX_##name,
    FORMAT_KINDS(X)
#undef X
};

Shape shape_of(const Syntax *node);
Contents contents_of(const Syntax *node);

/* Tangor, with the kinds above in place of the reader's. It dies with the unit. */
const Language *format_language(Unit *unit);

const Syntax *last_child(const Syntax *node);
/* Whether it starts with a short head, and ends in brackets that can hold lines. */
bool is_bracketed(const Syntax *node);
/* In characters. */
size_t width_of(const SyntaxTree *tree, const Syntax *node);
bool is_number(const Syntax *node);
/* A number, or a short name or string. */
bool is_short(const SyntaxTree *tree, const Syntax *node);
/* An argument, less any name. */
const Syntax *value_of(const Syntax *argument);
/* The argument that may start on the call's line and break inside itself; or NULL. */
const Syntax *hugged_argument(const SyntaxTree *tree, const Syntax *call);
/* Whether it is a call that hugs something bracketed. */
bool is_call_around_lines(const SyntaxTree *tree, const Syntax *node);
/* Infix operators of one level bind equally tightly. */
size_t infix_level(const SyntaxTree *tree, const Syntax *infix);

#endif
