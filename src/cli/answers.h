/* What the C compiler and pkg-config have said, kept in the cache for as long as the files that
   decided it stay as they were. */
#ifndef TANGOR_CLI_ANSWERS_H
#define TANGOR_CLI_ANSWERS_H

#include "base/buffer.h"
#include "cli/sha256.h"
#include "cli/words.h"

#include <time.h>

typedef struct {
    Buffer text;
    Words watched; /* files, which need not exist */
    struct timespec asked;
    Digest state; /* of those files */
} Answer;

/* `question` may be NULL, for one whose answer is not to be kept. */
bool answer_recall(Arena *arena, const Digest *question, Answer *answer);
/* Notes the state of the watched files, and keeps the answer. False means that it has no state, as
   when one of them has changed since `answer_recall`. */
bool answer_keep(Arena *arena, const Digest *question, Answer *answer);

#endif
