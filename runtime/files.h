/* The runtime's source files, which the build embeds in the compiler. */
#ifndef TANGOR_RUNTIME_FILES_H
#define TANGOR_RUNTIME_FILES_H

#include <stddef.h>

typedef struct {
    const char *name; /* under runtime/: "memory.c", "kalmar/views.tg" */
    const char *text; /* ends in a NUL */
    size_t length;
} RuntimeFile;

extern const RuntimeFile runtime_files[];
extern const size_t runtime_file_count;

/* The pages of the manual that `tangor explain` quotes. */
extern const RuntimeFile manual_files[];
extern const size_t manual_file_count;

#endif
