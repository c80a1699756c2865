#include "base/buffer.h"

#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { FIRST_CAPACITY = 128 };

/* Makes room for `length` more bytes and the NUL after them. */
static void reserve(Buffer *buffer, size_t length)
{
    size_t needed = buffer->length + length + 1;
    if (needed <= buffer->capacity)
        return;
    size_t doubled = buffer->capacity ? buffer->capacity * 2 : FIRST_CAPACITY;
    buffer->capacity = doubled > needed ? doubled : needed;
    buffer->bytes = memory_resize(buffer->bytes, buffer->capacity);
}

void buffer_add(Buffer *buffer, const char *bytes, size_t length)
{
    reserve(buffer, length);
    if (length > 0)
        memcpy(buffer->bytes + buffer->length, bytes, length);
    buffer->length += length;
    buffer->bytes[buffer->length] = '\0';
}

void buffer_put(Buffer *buffer, const char *text)
{
    buffer_add(buffer, text, strlen(text));
}

void buffer_put_char(Buffer *buffer, char character)
{
    reserve(buffer, 1);
    buffer->bytes[buffer->length++] = character;
    buffer->bytes[buffer->length] = '\0';
}

static void put_unsigned(Buffer *buffer, unsigned long long value)
{
    char digits[3 * sizeof value], *end = digits + sizeof digits, *first = end;
    do
        *--first = (char)('0' + value % 10);
    while (value /= 10);
    buffer_add(buffer, first, (size_t)(end - first));
}

void buffer_vformat(Buffer *buffer, const char *format, va_list arguments)
{
    /* The emitter joins strings and numbers by the million, and needs none of printf's machinery
       for that. */
    for (;;) {
        const char *mark = format;
        while (*mark && *mark != '%')
            mark++;
        buffer_add(buffer, format, (size_t)(mark - format));
        if (!*mark)
            return;
        bool is_long = mark[1] == 'l' && mark[2] == 'l' && mark[3] == 'u';
        if (mark[1] == 's') {
            buffer_put(buffer, va_arg(arguments, const char *));
        } else if (mark[1] == 'u') {
            put_unsigned(buffer, va_arg(arguments, unsigned));
        } else if (is_long) {
            put_unsigned(buffer, va_arg(arguments, unsigned long long));
        } else {
            format = mark;
            break;
        }
        format = mark + (is_long ? 4 : 2);
    }
    va_list again;
    va_copy(again, arguments);
    size_t room = buffer->capacity - buffer->length;
    size_t length = (size_t)vsnprintf(buffer->bytes + buffer->length, room, format, arguments);
    if (length >= room) {
        reserve(buffer, length);
        vsnprintf(buffer->bytes + buffer->length, length + 1, format, again);
    }
    buffer->length += length;
    va_end(again);
}

void buffer_format(Buffer *buffer, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    buffer_vformat(buffer, format, arguments);
    va_end(arguments);
}

char *buffer_finish(Buffer *buffer, Arena *arena)
{
    char *text = arena_text(arena, buffer->bytes, buffer->length);
    buffer_release(buffer);
    return text;
}

void buffer_release(Buffer *buffer)
{
    free(buffer->bytes);
    *buffer = (Buffer){0};
}
