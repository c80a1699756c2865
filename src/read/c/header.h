/* What a C header declares, read from the output of a C preprocessor. */
#ifndef TANGOR_READ_C_HEADER_H
#define TANGOR_READ_C_HEADER_H

#include "base/table.h"

#include <stdbool.h>

typedef struct CDeclaration CDeclaration;
typedef struct CMacro CMacro;
typedef struct CType CType;

/* The spelling of a token, with all that it names. Equal spellings are the same pointer. */
typedef struct {
    const char *text;
    uint8_t keyword;             /* a CKeyword */
    CMacro *macro;               /* as the header leaves it; or NULL */
    CDeclaration *ordinary;      /* a function, variable, enumerator or typedef; or NULL */
    CDeclaration *tag;           /* a struct, union or enum; or NULL */
    LIST(CDeclaration *) owners; /* the first few records that have a field of this name */
} CWord;

typedef struct {
    const char *path;
    uint32_t index; /* in the header's list */
} CFile;

typedef struct {
    const CFile *file; /* NULL for what the compiler itself defines */
    uint32_t line;
} CPlace;

typedef enum {
    C_VOID,
    C_INTEGER,
    C_REAL,
    C_POINTER,
    C_ARRAY,
    C_FUNCTION,
    C_RECORD,
    C_ENUM,
    C_TYPEDEF,
    C_EXOTIC /* such as a vector or a complex number */
} CKind;

typedef enum {
    RANK_BOOL,
    RANK_CHAR, /* plain, so neither signed nor unsigned */
    RANK_BYTE,
    RANK_SHORT,
    RANK_INT,
    RANK_LONG,
    RANK_LONG_LONG,
    RANK_FLOAT,
    RANK_DOUBLE,
    RANK_LONG_DOUBLE
} CRank;

/* A field or a parameter. */
typedef struct {
    const CWord *name; /* or NULL */
    const CType *type; /* NULL for a macro's parameter that may be anything */
    CPlace place;
    uint8_t bits;    /* of a bit-field; else 0 */
    bool is_place;   /* a macro assigns to it, or takes its address */
    bool is_literal; /* a macro pastes a suffix on it */
} CMember;

typedef LIST(CMember *) CMembers;

struct CType {
    CKind kind;
    CRank rank;
    bool is_unsigned, is_const, is_volatile;
    bool is_variadic;
    bool lacks_prototype; /* a function that is declared with () */
    uint32_t weight;      /* how many types it is made of, which is bounded */
    const CType *target;  /* the pointee, element, meaning, or result (which a macro may lack) */
    int64_t length;       /* of an array; -1 if it has none, or that is unknown */
    CMembers parameters;  /* already adjusted: none is an array or a function */
    CDeclaration *declaration; /* of a record, an enum or a typedef */
    const char *spelling;      /* of an exotic type */
};

typedef enum {
    DECLARES_FUNCTION,
    DECLARES_VARIABLE,
    DECLARES_CONSTANT,
    DECLARES_TYPEDEF,
    DECLARES_STRUCT,
    DECLARES_UNION,
    DECLARES_ENUM,
    DECLARES_UNKNOWN /* something that could not be read */
} CDeclarationKind;

struct CDeclaration {
    CDeclarationKind kind;
    const CWord *name; /* NULL for a record or an enum without a tag */
    const CType *type; /* NULL if the kind is unknown */
    const CType *base; /* the integer that holds an enum */
    CPlace place;
    uint32_t index; /* in the header's list */
    bool is_macro;
    bool is_complete; /* a record has its fields */
    uint8_t nesting;  /* of a record's members without a name */
    bool is_literal_text;
    bool is_initialiser; /* a constant in braces, which has no type */
    bool is_transparent; /* a union that is passed as its first member is */
    bool has_value;
    uint64_t value;             /* of an integer constant, extended to 64 bits */
    CMembers fields;            /* one without a name is a record, whose fields count as these */
    const CDeclaration *naming; /* the first typedef that names just this record or enum */
    const char *problem;        /* why the kind is unknown */
};

typedef struct CHeader {
    Arena *arena;
    Table words;
    Table files_by_path;
    LIST(CFile *) files;
    LIST(CMacro *) macros;
    LIST(CDeclaration *) declarations; /* in the order of the text, and then the macros */
    uint32_t token_count;
    uint32_t unread;           /* how many declarations made no sense */
    const CWord *unknown_type; /* the first name that was used as a type, and is none */
    uint8_t int_bytes, long_bytes, pointer_bytes;
} CHeader;

enum { C_MOST_TOKENS = 3000000 };

/* The text has line markers and #define lines, as from `cc -E -dD`, though neither is needed. Any
   bytes give a result, in time and memory that are linear in their number. It is NULL if they make
   more than C_MOST_TOKENS. */
CHeader *c_header_read(Arena *arena, const char *text, size_t length);
/* Only the files that its markers name, which is much quicker. */
CHeader *c_header_read_files(Arena *arena, const char *text, size_t length);
/* What a use of the name means after the header: a macro, or else an ordinary name. Or NULL. */
const CDeclaration *c_header_find(const CHeader *header, const char *name);
const CDeclaration *c_word_meaning(const CWord *word);

#endif
