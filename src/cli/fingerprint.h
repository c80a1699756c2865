/* Names a translation or a build by all that decides its result. */
#ifndef TANGOR_CLI_FINGERPRINT_H
#define TANGOR_CLI_FINGERPRINT_H

#include "base/buffer.h"
#include "base/source.h"
#include "cli/linkage.h"
#include "cli/sha256.h"

/* Whether it is a standard header that no file of the user's hides, and so needs no watching. */
bool fingerprint_is_system_header(const Compiler *compiler, const char *name);
/* False means that the result also depends on files that are not watched, so that it must not be
   reused. */
bool fingerprint_build(const Linkage *linkage, const Buffer *text, Digest *fingerprint);
/* Of what the compiler says to the text, as far as the files that it reads stay the same. */
bool fingerprint_question(const Compiler *compiler, const char *text, Digest *fingerprint);
/* Likewise of what pkg-config says of a package. */
Digest fingerprint_package(Arena *arena, const char *program, const char *name);
/* Of the C that this very translator, given these words, makes of a file that needs no other,
   and in which it finds none of these warnings. */
bool fingerprint_translation(const Words *words, const WarningSettings *warnings,
                             const Source *source, Digest *fingerprint);

#endif
