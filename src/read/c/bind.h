/* A C header as `extern` declarations. */
#ifndef TANGOR_READ_C_BIND_H
#define TANGOR_READ_C_BIND_H

#include "base/files.h"
#include "read/c/header.h"

/* `name` is what an #include calls the header. Comments are read from `files`, unless that is
   NULL. */
void c_bind(Buffer *out, const CHeader *header, const char *name, const FileProvider *files);

#endif
