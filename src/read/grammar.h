/* A language's generated tables, made ready for the parser. */
#ifndef TANGOR_READ_GRAMMAR_H
#define TANGOR_READ_GRAMMAR_H

#include "read/language.h"

/* The layout of generated parsers, which is the same for every grammar of one ABI version. */
#include "grammar/tangor/src/tree_sitter/parser.h"

/* What a lexer gives where no token starts. */
#define SYMBOL_NONE ts_builtin_sym_error

enum { START_STATE = 1 };

typedef struct {
    const Language *language;
    const TSLanguage *tables;
    /* A row for each state. The generator packs most rows into lists, which would have to be
       searched at each step. */
    const uint16_t *rows;
    const uint16_t *kinds;  /* the language's number for each symbol */
    const uint16_t *fields; /* and for each of the generator's fields */
} Grammar;

/* It is made on first use, and dies with the unit. */
const Grammar *grammar_of(Unit *unit, const Language *language);
/* Saves a unit that dies sooner than the lender from making its own. */
void grammar_lend(Unit *lender, Unit *unit, const Language *language);

/* For a token, the index of its actions; for a rule, the state that follows it; 0 for neither. */
static inline uint16_t grammar_entry(const Grammar *grammar, TSStateId state, TSSymbol symbol)
{
    return symbol == SYMBOL_NONE ? 0
                                 : grammar->rows[state * grammar->tables->symbol_count + symbol];
}

#endif
