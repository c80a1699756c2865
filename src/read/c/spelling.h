/* How a script writes C's names and types. */
#ifndef TANGOR_READ_C_SPELLING_H
#define TANGOR_READ_C_SPELLING_H

#include "read/c/types.h"

/* A zeroed one, but for the header, is ready. */
typedef struct {
    const CHeader *header;
    Table names;                         /* that are given, by declaration */
    Table made_up;                       /* those of them that the header does not have */
    LIST(const CDeclaration *) nameless; /* the records that C cannot name, as they are met */
    const char *context;                 /* what the next of those is to be named after */
} Speller;

/* The nearest name that a script can write. */
const char *spell_word(Arena *arena, const char *word);
/* Its name in the module, which nothing else there has but a type and a function together. */
const char *spell_name(Speller *speller, const CDeclaration *declaration);
/* Whether the typedef adds nothing to the record or enum that it names. */
bool spell_is_redundant(const CDeclaration *declaration);
/* Why a script cannot hold a value of this type, as what the type is; or NULL if it can. */
const char *spell_obstacle(const CType *type);
/* The type has no obstacle. NULL stands for any. */
const char *spell_type(Speller *speller, const CType *type);
/* What stands after the `=` of a typedef. */
const char *spell_meaning(Speller *speller, const CDeclaration *declaration);

#endif
