/* Second guesses at a recursive function's result. The first comes from the cases that do not
   recurse, and says too little where those give only `1`, `[]` or `null`. The others come from
   the errors that it led to, and then from the parameters. */
#ifndef TANGOR_CHECK_INFER_GUESSES_H
#define TANGOR_CHECK_INFER_GUESSES_H

#include "check/context.h"

/* The type with `filler` for each part that is not known. */
Type *type_filled(Types *types, Type *type, Type *filler);
/* Whether the check so far rests on a guess. */
bool is_guessing(const Context *context);
/* Notes a type that an error is about, since a wrong guess may be its cause. */
void add_clue(Context *context, Type *type);
/* After a check whose guess led to errors, takes another. False means that there is none. */
bool guess_again(Checker *checker, Function *function);

#endif
