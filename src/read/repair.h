/* Looks for the smallest edit that lets the parser go on past a syntax error.

   Before:  f(a, b +⏎var y = 2      After:  f(a, b + NAME )⏎var y = 2 */
#ifndef TANGOR_READ_REPAIR_H
#define TANGOR_READ_REPAIR_H

#include "read/failure.h"
#include "read/parser.h"

typedef LIST(TSSymbol) Symbols;

/* The first `kept` tokens stay, the `inserted` ones follow, and the lexer goes on from `resume`. */
typedef struct {
    uint32_t kept;
    Symbols inserted;
    Position resume;
} Repair;

/* What the searches in one file share. */
typedef struct {
    Failure *failure; /* with the tokens so far, which a repair may not change below `fixed` */
    uint32_t fixed;
    Position fixed_end; /* where the last repair resumed */
    Lexer *lexer;
    Arena *arena;
    Symbols completions; /* the language's, as symbols */
    Symbols insertions;
    Parser checkpoint; /* after the first `checkpoint_count` tokens */
    uint32_t checkpoint_count;
    int64_t open_braces; /* in the whole text, with the repairs so far: `{` less `}` */
    uint64_t work;       /* characters read and frames copied, which bounds the time */
    Position furthest;   /* that any parse has come */
} Repairer;

void repairer_start(Repairer *repairer, Failure *failure, Lexer *lexer, Arena *arena);
/* Puts a parser where it was after the first `count` tokens. */
void repairer_rewind(Repairer *repairer, Parser *parser, uint32_t count);
/* Where the text after the first `count` tokens starts. */
Position repairer_end_of_tokens(const Repairer *repairer, uint32_t count);
/* False means that no edit helps, or that the search has had all the time that it deserves. */
bool repairer_find(Repairer *repairer, Repair *repair);

#endif
