/* Growable text on the heap. */
#ifndef TANGOR_BASE_BUFFER_H
#define TANGOR_BASE_BUFFER_H

#include "base/arena.h"

/* A zeroed Buffer is empty. Once anything is added, `bytes` ends in a NUL. */
typedef struct {
    char *bytes;
    size_t length;
    size_t capacity;
} Buffer;

void buffer_add(Buffer *buffer, const char *bytes, size_t length);
void buffer_put(Buffer *buffer, const char *text);
void buffer_put_char(Buffer *buffer, char character);
void buffer_format(Buffer *buffer, const char *format, ...) PRINTF_LIKE(2, 3);
void buffer_vformat(Buffer *buffer, const char *format, va_list arguments) PRINTF_LIKE(2, 0);
/* Moves the text into the arena and leaves the buffer empty. */
char *buffer_finish(Buffer *buffer, Arena *arena);
void buffer_release(Buffer *buffer);

#endif
