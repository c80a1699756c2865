#include "emit/marks.h"

void mark_lines(const Emitter *emitter, Buffer *out, size_t start, Position position)
{
    if (!emitter->settings->marks_lines)
        return;
    Location origin = source_locate(emitter->unit, position);
    if (origin.source != emitter->program->source)
        return;
    const char *text = arena_text(emitter->arena, out->bytes + start, out->length - start);
    out->length = start;
    for (; *text; text++) {
        if (*text == '\n')
            buffer_format(out, "\v%u", (unsigned)origin.line);
        buffer_put_char(out, *text);
    }
}
