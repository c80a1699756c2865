/* What the parts of the reader of C share. They descend recursively, since C cannot be parsed
   without knowing its typedefs. After a failure there are no more tokens, so each part soon ends.
 */
#ifndef TANGOR_READ_C_PARSER_H
#define TANGOR_READ_C_PARSER_H

#include "read/c/tokens.h"
#include "read/c/types.h"

typedef enum {
    WORD_PLAIN,
    WORD_NOISE,     /* says nothing of the type, as `static` or `__cdecl` */
    WORD_ATTRIBUTE, /* likewise, and may have an operand */
    WORD_TYPEDEF,
    WORD_CONST,
    WORD_VOLATILE,
    WORD_ATOMIC,
    WORD_VOID,
    WORD_BOOL,
    WORD_CHAR,
    WORD_SHORT,
    WORD_INT,
    WORD_LONG,
    WORD_INT64,
    WORD_FLOAT,
    WORD_DOUBLE,
    WORD_SIGNED,
    WORD_UNSIGNED,
    WORD_COMPLEX,
    WORD_EXOTIC,
    WORD_REGISTER, /* sdcc's __sfr, a volatile byte */
    WORD_STRUCT,
    WORD_UNION,
    WORD_ENUM,
    WORD_TYPEOF,
    WORD_SIZEOF,
    WORD_ASSERT
} CKeyword;

typedef struct {
    CHeader *header;
    Arena *arena;
    const CToken *at, *end;
    unsigned depth;
    const char *problem; /* why it failed; or NULL */
    bool is_in_macro;
    CMember *arguments; /* of the macro, whose types it learns from their uses */
    /* What attributes say of the declarator that is being read. */
    uint8_t mode_bytes;
    bool is_vector, is_transparent;
} CParser;

/* What is known of an expression. */
typedef struct {
    const CType *type; /* NULL if an argument decides it, or nothing says */
    bool is_place;
    bool is_literal_text;
    bool has_value;
    uint64_t value;
    CMember *argument;   /* if the expression is just that */
    CMember *pointed_at; /* if it is just the address of that argument */
} CValue;

const CToken *parser_peek(const CParser *parser, size_t ahead);
bool parser_sees(const CParser *parser, const char *text);
bool parser_takes(CParser *parser, const char *text);
void parser_expect(CParser *parser, const char *text);
/* Takes one token, or a bracket and all up to its partner. */
void parser_skip(CParser *parser);
/* The first problem stands. */
void parser_fail(CParser *parser, const char *problem);
/* False means too deep, and a failure. Otherwise the caller lowers `depth` when it is done. */
bool parser_descend(CParser *parser);
/* Moves into the bracket that is next, and gives a parser for what follows its partner. */
CParser parser_enter(CParser *parser);
/* Goes on from there. If what was inside made no sense, it fails unless it `forgives`. */
void parser_leave(CParser *parser, const CParser *outside, bool forgives);
bool parser_sees_name(const CParser *parser);

void c_add_keywords(CHeader *header);
CDeclaration *c_declaration_new(CHeader *header, CDeclarationKind kind, const CWord *name,
                                CPlace place);

/* specifiers.c */
bool c_starts_type(const CToken *token);
/* True if it took one. */
bool c_skip_attribute(CParser *parser);
const CType *c_read_specifiers(CParser *parser, bool *is_typedef);

/* declarators.c */
CMember c_read_declarator(CParser *parser, const CType *base);
const CType *c_read_type_name(CParser *parser);

/* expressions.c */
CValue c_read_expression(CParser *parser);
CValue c_read_assignment(CParser *parser);
CValue c_read_postfix(CParser *parser);
/* Reads up to a comma or a semicolon, and never fails: what makes no sense has no value. */
CValue c_read_constant(CParser *parser);

/* values.c */
CValue c_integer(const CHeader *header, const CType *type, uint64_t value);
CValue c_literal(CParser *parser, const CToken *token);
CValue c_converted(const CHeader *header, CValue value, const CType *type);
/* The type in which C does arithmetic on both; NULL unless they are numbers. */
const CType *c_common_type(const CHeader *header, const CType *left, const CType *right);
CValue c_operate(CParser *parser, const char *symbol, CValue left, CValue right);
bool c_is_negative(CValue value);

/* expansion.c. Replaces the tokens, and counts `budget` down. Gives NULL, or why it cannot. */
const char *c_expand(CHeader *header, Arena *scratch, CTokens *tokens, size_t *budget);

/* macros.c */
void c_examine_macros(CHeader *header, size_t budget);

#endif
