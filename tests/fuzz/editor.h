/* An editor, as the fuzzer plays one for the language server. */
#ifndef TANGOR_TESTS_FUZZ_EDITOR_H
#define TANGOR_TESTS_FUZZ_EDITOR_H

#include "base/buffer.h"

#include <jansson.h>
#include <stdbool.h>

#define CURSOR_MARK '`'

/* What the editor knows, and so can hold the server to. */
typedef struct {
    json_t *texts;   /* of the open documents, by URI; NULL once the server's may differ */
    json_t *waiting; /* the ids that have no answer yet; NULL once any bytes have been sent */
    const char *uri; /* of the document at hand */
} Knowledge;

/* Aborts unless the bytes are one message that an editor could act on. */
void judge_message(Knowledge *known, const Buffer *bytes);

#endif
