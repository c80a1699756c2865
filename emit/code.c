/* Lines of C: indentation, comments and #line. */
#include "base/diag.h"
#include "base/unicode.h"
#include "emit/marks.h"

#include <limits.h>
#include <string.h>

enum { WIDEST_LINE = 100, DEEPEST_INDENT = 20 };

const char *text_of(Emitter *emitter, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    emitter->formatted.length = 0;
    buffer_vformat(&emitter->formatted, format, arguments);
    va_end(arguments);
    return arena_text(emitter->arena, emitter->formatted.bytes, emitter->formatted.length);
}

static void indent(Code *code)
{
    for (unsigned i = 0; i < code->indent && i < DEEPEST_INDENT; i++)
        buffer_add(&code->text, "    ", 4);
}

void code_line(Code *code, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    indent(code);
    buffer_vformat(&code->text, format, arguments);
    buffer_put_char(&code->text, '\n');
    va_end(arguments);
}

void code_open(Code *code, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    indent(code);
    buffer_vformat(&code->text, format, arguments);
    buffer_put(&code->text, " {\n");
    code->indent++;
    va_end(arguments);
}

void code_close(Code *code)
{
    code->indent--;
    code_line(code, "}");
}

/* The length of the character that `text` starts with, or 0 if it is not well formed or would
   change the direction of the text around it. */
static size_t character_length(const char *text, const char *end)
{
    Character character = unicode_decode(text, (size_t)(end - text));
    uint32_t code = character.code;
    bool turns = (code >= 0x2028 && code <= 0x202E) || (code >= 0x2066 && code <= 0x2069);
    return turns || code == UNICODE_INVALID ? 0 : character.length;
}

/* Nothing in the text can end the comment, open another, splice a line or make a trigraph. */
void code_comment(Code *code, const char *comment)
{
    Buffer *out = &code->text;
    if (!comment)
        return;
    indent(code);
    buffer_put(out, "/* ");
    for (const char *at = comment, *end = at + strlen(at); at < end; at++) {
        unsigned char byte = (unsigned char)*at;
        size_t length = byte >= 0x80 ? character_length(at, end) : 0;
        if (length > 0) {
            buffer_add(out, at, length);
            at += length - 1;
        } else if (byte == '\n') {
            buffer_put_char(out, '\n');
            if (at[1] != '\n') {
                indent(code);
                buffer_put(out, "   ");
            }
        } else {
            bool is_last = at[1 + strspn(at + 1, " \t")] == '\n';
            bool is_plain = byte >= ' ' && byte <= '~' && !(byte == '\\' && is_last);
            buffer_put_char(out, (char)(is_plain ? *at : ' '));
            if (strncmp(at, "*/", 2) == 0 || strncmp(at, "/*", 2) == 0 || strncmp(at, "??", 2) == 0)
                buffer_put_char(out, ' ');
        }
    }
    buffer_put(out, " */\n");
}

static void write_line_directive(Emitter *emitter)
{
    Buffer *out = &emitter->code.text;
    Location wanted = source_locate(emitter->unit, emitter->position);
    if (wanted.source->is_library)
        return;
    if (wanted.source != emitter->line.source || wanted.line != emitter->line.line) {
        buffer_format(out, "#line %u", wanted.line);
        if (wanted.source != emitter->line.source) {
            buffer_put_char(out, ' ');
            write_string_literal(out, wanted.source->label, strlen(wanted.source->label));
        }
        buffer_put_char(out, '\n');
    }
    emitter->line = wanted;
}

static Buffer *start_line(Emitter *emitter)
{
    if (emitter->settings->line_directives && !emitter->function->is_library && emitter->position)
        write_line_directive(emitter);
    emitter->line.line++;
    indent(&emitter->code);
    return &emitter->code.text;
}

/* Where to end a line that is too long: after the last comma or logical operator that fits,
   preferring those inside the fewest brackets. 0 means nowhere. */
static size_t find_break(const char *text, size_t room)
{
    size_t best = 0;
    int depth = 0, best_depth = INT_MAX;
    char quote = '\0';
    for (size_t i = 1; text[i] != '\0' && (i <= room || best == 0); i++) {
        char here = text[i - 1];
        if (quote) {
            i += here == '\\';
            quote = (char)(here == quote ? '\0' : quote);
            continue;
        }
        quote = (char)(here == '"' || here == '\'' ? here : '\0');
        depth += (here == '(' || here == '[') - (here == ')' || here == ']');
        bool is_logic = i >= 2 && (here == '&' || here == '|') && text[i - 2] == here;
        if (text[i] == ' ' && (here == ',' || here == ';' || is_logic) && i > room / 3 &&
            depth <= best_depth) {
            best = i;
            best_depth = depth;
        }
    }
    return best;
}

/* Adds the rest of a line that is indented by `used` columns, in as many lines as it takes. */
static void add_wrapped(Buffer *out, const char *text, size_t length, size_t used)
{
    const char *end = text + length;
    size_t hanging = used + (used ? 8 : 4);
    while (used < WIDEST_LINE / 2 && used + (size_t)(end - text) > WIDEST_LINE &&
           (length = find_break(text, WIDEST_LINE - used)) > 0) {
        buffer_format(out, "%.*s\n%*s", (int)length, text, (int)hanging, "");
        text += length + 1;
        used = hanging;
    }
    buffer_add(out, text, (size_t)(end - text));
}

void code_wrapped(Code *code, const char *format, ...)
{
    Buffer line = {0};
    va_list arguments;
    va_start(arguments, format);
    buffer_vformat(&line, format, arguments);
    va_end(arguments);
    indent(code);
    add_wrapped(&code->text, line.bytes, line.length, 4 * (size_t)code->indent);
    buffer_put_char(&code->text, '\n');
    buffer_release(&line);
}

void write_line(Emitter *emitter, const char *format, ...)
{
    Buffer *line = &emitter->scratch, *out = start_line(emitter);
    size_t start = out->length;
    va_list arguments;
    va_start(arguments, format);
    line->length = 0;
    buffer_vformat(line, format, arguments);
    va_end(arguments);
    if (emitter->settings->line_directives)
        buffer_add(out, line->bytes, line->length);
    else
        add_wrapped(out, line->bytes, line->length, 4 * (size_t)emitter->code.indent);
    buffer_put_char(out, '\n');
    if (!emitter->function->is_library)
        mark_lines(emitter, out, start, emitter->position);
}

void write_blank_line(Emitter *emitter)
{
    buffer_put_char(&emitter->code.text, '\n');
    emitter->line.line++;
}

/* At the statement being written, or the script's call that leads to it. */
static Diagnostic *refuse(Emitter *emitter, const char *message)
{
    const Function *function = emitter->function ? emitter->function : emitter->program->main;
    bool is_inside = function->is_library || !emitter->position;
    Span span = is_inside ? function->origin : (Span){emitter->position, emitter->position + 1};
    /* A program's last drops have no place, and follow from what was refused before them. */
    if (!span.start && diag_failed(emitter->unit))
        return NULL;
    return diagnose(emitter->unit, E_NEEDS_HOST, span, "%s", message);
}

void refuse_c_library(Emitter *emitter)
{
    Diagnostic *error =
        refuse(emitter, "this needs the C library, which a freestanding module lacks");
    if (!error)
        return;
    diag_hint(emitter->unit, error, "declare an 'extern fun' that the host supplies instead%s",
              has_header(emitter) ? ""
                                  : ", or for memory and output, emit a library with --header");
}

const char *need(Emitter *emitter, const char *name)
{
    if (emitter->settings->freestanding && !pieces_is_freestanding(emitter->pieces, name)) {
        refuse_c_library(emitter);
        return name;
    }
    pieces_need(emitter->pieces, name);
    if (pieces_refusal(emitter->pieces, name))
        refuse(emitter, pieces_refusal(emitter->pieces, name));
    return name;
}
