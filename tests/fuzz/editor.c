/* The language server, in this process and with no disk. An input is a list of steps, each of which
   starts a line with `@`, and has the lines below as its TEXT.

   @METHOD JSON    A sound message about the document at hand, with any JSON laid over its
                   parameters. TEXT is what it opens, inserts, renames to or looks for.
   @+METHOD JSON   The same, but sent before the server has finished with the last.
   @file NAME      Turns to another document.
   @content        TEXT as a message.
   @bytes          TEXT with no header.

   The backquotes in an opened text mark the cursors, which the messages take in turn.
   If $FUZZ_TRACE is set, all that the server sends is printed. */
#include "editor.h"

#include "base/text.h"
#include "base/unicode.h"
#include "lsp/lsp.h"
#include "target.h"

#include <assert.h>

typedef struct {
    Host host;
    Arena arena;
    const char *steps, *end; /* those that are left */
    Buffer outgoing;
    size_t sent;
    json_t *documents; /* the text of each, by URI */
    Knowledge known;
    LIST(size_t) cursors;
    json_int_t count; /* of messages */
} Editor;

typedef struct {
    const char *word, *rest; /* of its first line */
    const char *text;
    size_t length;
} Step;

static Step take_step(Editor *editor)
{
    const char *start = editor->steps + 1, *end = start;
    while (end < editor->end && !(end[0] == '\n' && end + 1 < editor->end && end[1] == '@'))
        end++;
    editor->steps = end < editor->end ? end + 1 : end;
    const char *line_end = memchr(start, '\n', (size_t)(end - start));
    const char *text = line_end ? line_end + 1 : end;
    const char *line = arena_text(&editor->arena, start, (size_t)(text - start));
    size_t length = 0;
    while (isalpha((unsigned char)line[length]) || (line[length] && strchr("+$/", line[length])))
        length++;
    return (Step){arena_text(&editor->arena, line, length), line + length, text,
                  (size_t)(end - text)};
}

static void forget(json_t **knowledge)
{
    json_decref(*knowledge);
    *knowledge = NULL;
}

/* As UTF-8, without the marks. Their places are added to the cursors. */
static json_t *unmarked(Editor *editor, const char *text, size_t length)
{
    Buffer out = {0};
    buffer_put(&out, "");
    for (size_t at = 0; at < length;) {
        Character character = unicode_decode(text + at, length - at);
        if (character.code == CURSOR_MARK)
            LIST_PUSH(&editor->arena, editor->cursors, out.length);
        else
            unicode_encode(&out, character.code == UNICODE_INVALID ? 0xFFFD : character.code);
        at += character.length;
    }
    json_t *value = json_stringn(out.bytes, out.length);
    buffer_release(&out);
    return value;
}

/* Moves the offset back to where a cursor can stand. */
static json_t *point_at(const json_t *document, size_t *offset)
{
    const char *text = document ? json_string_value(document) : "";
    if (*offset > json_string_length(document))
        *offset = json_string_length(document);
    while (*offset > 0 && ((text[*offset] & 0xC0) == 0x80 || text[*offset - 1] == '\r'))
        --*offset;
    int line = 0, character = 0;
    for (size_t at = 0; at < *offset; at++) {
        unsigned char byte = (unsigned char)text[at];
        character += ((byte & 0xC0) != 0x80) + (byte >= 0xF0);
        if (byte == '\n' || (byte == '\r' && text[at + 1] != '\n'))
            line++, character = 0;
    }
    return json_pack("{sisi}", "line", line, "character", character);
}

static void note_insertion(json_t *document, size_t offset, const json_t *insertion)
{
    Buffer text = {0};
    buffer_add(&text, json_string_value(document), offset);
    buffer_add(&text, json_string_value(insertion), json_string_length(insertion));
    buffer_add(&text, json_string_value(document) + offset, json_string_length(document) - offset);
    json_string_setn(document, text.bytes, text.length);
    buffer_release(&text);
}

/* What any method could want. */
static json_t *sound_parameters(Editor *editor, Step step)
{
    const char *uri = editor->known.uri;
    if (strcmp(step.word, "textDocument/didOpen") == 0)
        editor->cursors.count = 0;
    json_t *text = unmarked(editor, step.text, step.length);
    json_t *document = json_object_get(editor->documents, uri);
    size_t offset =
        editor->cursors.count ? editor->cursors.items[editor->count % editor->cursors.count] : 0;
    json_t *point = point_at(document, &offset);
    if (strcmp(step.word, "textDocument/didOpen") == 0)
        json_object_set_new(editor->documents, uri, json_deep_copy(text));
    else if (strcmp(step.word, "textDocument/didClose") == 0)
        json_object_del(editor->documents, uri);
    else if (strcmp(step.word, "textDocument/didChange") == 0 && document)
        note_insertion(document, offset, text);
    json_t *all =
        json_pack("{s{sssIsO} sO s{s{sisi}s{sisi}} s[{s{sOsO}sO}] ss s[{s{ss}so}] sO so sI}",
                  "textDocument", "uri", uri, "version", editor->count, "text", text, "position",
                  point, "range", "start", "line", 0, "character", 0, "end", "line", 1 << 30,
                  "character", 0, "contentChanges", "range", "start", point, "end", point, "text",
                  text, "command", "tangor.showC", "arguments", "textDocument", "uri", uri,
                  "position", point, "newName", text, "query", text, "id", editor->count - 1);
    assert(all);
    return all;
}

static void lay_over(json_t *below, json_t *above)
{
    for (void *at = json_object_iter(above); at; at = json_object_iter_next(above, at)) {
        json_t *old = json_object_get(below, json_object_iter_key(at));
        json_t *new = json_object_iter_value(at);
        if (json_is_object(old) && json_object_size(new) > 0)
            lay_over(old, new);
        else
            json_object_set(below, json_object_iter_key(at), new);
    }
}

static void put_content(Editor *editor, const char *content, size_t length)
{
    buffer_format(&editor->outgoing, "Content-Length: %zu\r\n\r\n", length);
    buffer_add(&editor->outgoing, content, length);
}

static bool is_notification(const char *method)
{
    return strstr(method, "/did") || text_starts_with(method, "$/") ||
           strcmp(method, "initialized") == 0 || strcmp(method, "exit") == 0;
}

static void put_message(Editor *editor, Step step)
{
    json_t *params = sound_parameters(editor, step);
    json_t *oddities = json_loads(step.rest, JSON_ALLOW_NUL, NULL);
    if (oddities && strcmp(step.word, "initialize") != 0)
        forget(&editor->known.texts);
    lay_over(params, oddities);
    json_decref(oddities);
    json_t *message = json_pack("{ssso}", "method", step.word, "params", params);
    if (!is_notification(step.word)) {
        json_object_set_new(message, "id", json_integer(editor->count));
        json_array_append_new(editor->known.waiting, json_integer(editor->count));
    }
    if (strcmp(step.word, "exit") == 0)
        editor->steps = editor->end;
    editor->count++;
    char *content = json_dumps(message, JSON_COMPACT);
    put_content(editor, content, strlen(content));
    free(content);
    json_decref(message);
}

static void turn_to(Editor *editor, const char *name)
{
    name += strspn(name, " ");
    int length = (int)strspn(name, "abcdefghijklmnopqrstuvwxyz0123456789_.");
    editor->known.uri = arena_format(&editor->arena, "file://" FUZZ_FOLDER "%.*s", length, name);
}

static void do_step(Editor *editor, Step step)
{
    bool is_content = strcmp(step.word, "content") == 0, is_bytes = strcmp(step.word, "bytes") == 0;
    if (is_content || is_bytes)
        forget(&editor->known.waiting);
    if (is_content || is_bytes || step.word[0] == '+')
        forget(&editor->known.texts);
    step.word += step.word[0] == '+';
    if (is_content)
        put_content(editor, step.text, step.length);
    else if (is_bytes)
        buffer_add(&editor->outgoing, step.text, step.length);
    else if (strcmp(step.word, "file") == 0)
        turn_to(editor, step.rest);
    else
        put_message(editor, step);
}

/* The host */

static size_t receive(Host *host, char *bytes, size_t size)
{
    Editor *editor = (Editor *)host;
    while (editor->sent == editor->outgoing.length && editor->steps < editor->end)
        do_step(editor, take_step(editor));
    size_t left = editor->outgoing.length - editor->sent;
    /* Some messages come in pieces. */
    size_t count = left > 1 && left % 3 == 0 ? left / 2 : left;
    count = count < size ? count : size;
    if (count > 0)
        memcpy(bytes, editor->outgoing.bytes + editor->sent, count);
    editor->sent += count;
    return count;
}

static bool has_input(Host *host)
{
    Editor *editor = (Editor *)host;
    return editor->sent < editor->outgoing.length ||
           (editor->end - editor->steps > 1 && editor->steps[1] == '+');
}

static bool send_bytes(Host *host, const Buffer *bytes)
{
    if (getenv("FUZZ_TRACE"))
        fprintf(stderr, "%s\n", bytes->bytes);
    judge_message(&((Editor *)host)->known, bytes);
    return true;
}

static const char *scratch_file(Host *host, Arena *arena, const char *name, const char *text)
{
    (void)host, (void)text;
    return arena_format(arena, "/scratch/%s", name);
}

static void remove_scratch_files(Host *host)
{
    (void)host;
}

static void supply_headers(Environment *environment, Unit *unit, const Source *main)
{
    (void)environment, (void)main;
    fuzz_supply_headers(unit);
}

static const char *library_file(Environment *environment, Arena *arena, const Source *source)
{
    (void)environment;
    return arena_format(arena, "/" LIBRARY_FOLDER "0/%s", source->path);
}

void fuzz_server(const char *text, size_t length)
{
    Environment environment = {
        .files = &no_files, .supply_headers = supply_headers, .library_file = library_file};
    Editor editor = {
        .host = {environment, receive, has_input, send_bytes, scratch_file, remove_scratch_files},
        .steps = text,
        .end = text + length,
        .documents = json_object()};
    editor.known = (Knowledge){json_incref(editor.documents), json_array(), NULL};
    turn_to(&editor, "main.tg");
    lsp_serve(&editor.host);
    fuzz_require(json_array_size(editor.known.waiting) == 0, "each request is answered");
    json_decref(editor.known.texts);
    json_decref(editor.known.waiting);
    json_decref(editor.documents);
    buffer_release(&editor.outgoing);
    arena_release(&editor.arena);
}
