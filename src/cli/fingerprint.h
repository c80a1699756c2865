/* Names a translation or a build by all that decides its result. */
#ifndef TANGOR_CLI_FINGERPRINT_H
#define TANGOR_CLI_FINGERPRINT_H

#include "base/buffer.h"
#include "base/source.h"
#include "cli/compiler.h"
#include "cli/sha256.h"

/* False means that the result also depends on other files, such as the user's headers or
   libraries, so that it must not be reused. */
bool fingerprint_build(const Compiler *compiler, const Buffer *text, Digest *fingerprint);
/* Of the C that this very translator, given these words, makes of a file that needs no other. */
bool fingerprint_translation(const Words *words, const Source *source, Digest *fingerprint);

#endif
