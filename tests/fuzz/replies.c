/* Holds what the language server sends to the protocol, and to the editor's texts. */
#include "editor.h"

#include "target.h"

#include <string.h>

/* In UTF-16, or -1 if there is no such line. */
static json_int_t line_length(const json_t *document, json_int_t line)
{
    const char *text = json_string_value(document), *end = text + json_string_length(document);
    json_int_t length = 0;
    for (; text < end && line >= 0; text++) {
        unsigned char byte = (unsigned char)*text;
        if (byte == '\n' || (byte == '\r' && text[1] != '\n'))
            line--;
        else if (line == 0 && byte != '\r')
            length += ((byte & 0xC0) != 0x80) + (byte >= 0xF0);
    }
    return line > 0 ? -1 : length;
}

/* Gives a number that rises through the text. */
static json_int_t judge_point(const json_t *point, const json_t *document)
{
    json_int_t line = -1, character = -1;
    json_unpack((json_t *)point, "{sIsI}", "line", &line, "character", &character);
    fuzz_require(line >= 0 && line <= INT32_MAX && character >= 0 && character <= INT32_MAX,
                 "a position is two counts");
    fuzz_require(!document || character <= line_length(document, line),
                 "a position lies in its text");
    return line << 31 | character;
}

typedef struct {
    json_int_t start, end;
} Stretch;

static Stretch judge_range(const json_t *range, const json_t *document)
{
    Stretch stretch = {judge_point(json_object_get(range, "start"), document),
                       judge_point(json_object_get(range, "end"), document)};
    fuzz_require(stretch.start <= stretch.end, "a range ends after it starts");
    return stretch;
}

static void judge_symbol(const json_t *symbol, const json_t *document)
{
    Stretch whole = judge_range(json_object_get(symbol, "range"), document);
    Stretch name = judge_range(json_object_get(symbol, "selectionRange"), document);
    fuzz_require(whole.start <= name.start && name.end <= whole.end, "a symbol holds its name");
    fuzz_require(json_string_length(json_object_get(symbol, "name")) > 0, "a symbol has a name");
}

static void judge_edits(const json_t *edits, const json_t *document)
{
    for (size_t i = 0; i < json_array_size(edits); i++) {
        Stretch one = judge_range(json_object_get(json_array_get(edits, i), "range"), document);
        for (size_t k = 0; k < i; k++) {
            Stretch other = judge_range(json_object_get(json_array_get(edits, k), "range"), NULL);
            fuzz_require(one.end <= other.start || other.end <= one.start, "edits do not overlap");
        }
    }
}

static void judge_value(const Knowledge *known, json_t *value, const char *uri)
{
    if (json_is_string(json_object_get(value, "uri")))
        uri = json_string_value(json_object_get(value, "uri"));
    const json_t *document = json_object_get(known->texts, uri);
    if (json_object_get(value, "start"))
        judge_range(value, document);
    if (json_object_get(value, "position"))
        judge_point(json_object_get(value, "position"), document);
    if (json_object_get(value, "selectionRange"))
        judge_symbol(value, document);
    if (json_object_get(json_array_get(value, 0), "newText"))
        judge_edits(value, document);
    for (size_t i = 0; i < json_array_size(value); i++)
        judge_value(known, json_array_get(value, i), uri);
    for (void *at = json_object_iter(value); at; at = json_object_iter_next(value, at)) {
        /* A command's arguments are the editor's own words, and edits are listed by their URIs. */
        const char *key = json_object_iter_key(at);
        if (strcmp(key, "arguments") != 0)
            judge_value(known, json_object_iter_value(at), strchr(key, ':') ? key : uri);
    }
}

static void judge_answer(Knowledge *known, const json_t *message)
{
    fuzz_require(!json_object_get(message, "result") != !json_object_get(message, "error"),
                 "an answer is a result or an error");
    if (!known->waiting)
        return;
    size_t at = 0, count = json_array_size(known->waiting);
    while (at < count &&
           !json_equal(json_array_get(known->waiting, at), json_object_get(message, "id")))
        at++;
    fuzz_require(at < count, "each answer has a request");
    json_array_remove(known->waiting, at);
}

void judge_message(Knowledge *known, const Buffer *bytes)
{
    const char *content = strchr(bytes->bytes, '{');
    char header[64];
    snprintf(header, sizeof header, "Content-Length: %zu\r\n\r\n{", content ? strlen(content) : 0);
    fuzz_require(strncmp(bytes->bytes, header, strlen(header)) == 0, "a message has its length");
    json_t *message = json_loads(content, JSON_ALLOW_NUL, NULL);
    fuzz_require(json_object_get(message, "jsonrpc"), "a message is JSON-RPC");
    if (!json_object_get(message, "method"))
        judge_answer(known, message);
    judge_value(known, json_object_get(message, "result"), known->uri);
    judge_value(known, json_object_get(message, "params"), known->uri);
    json_decref(message);
}
