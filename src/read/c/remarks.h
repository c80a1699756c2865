/* The comments of a header's files, which the preprocessor has dropped. */
#ifndef TANGOR_READ_C_REMARKS_H
#define TANGOR_READ_C_REMARKS_H

#include "base/files.h"
#include "read/c/header.h"

typedef struct Remarks Remarks;

Remarks *remarks_new(const CHeader *header, const FileProvider *files);
/* Writes the comment of what is declared at the place, as `//` lines after the indent. That is the
   one above it and the one beside it; or else one that hangs below it. None is written twice. */
void remarks_write(Remarks *remarks, CPlace place, const char *indent, Buffer *out);

#endif
