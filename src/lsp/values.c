#include "lsp/values.h"

#include "base/text.h"
#include "base/unicode.h"
#include "system/names.h"

#include <assert.h>
#include <ctype.h>
#include <stdlib.h>

json_t *value_at(const json_t *object, const char *keys)
{
    for (;;) {
        char key[64] = "";
        size_t length = strcspn(keys, ".");
        assert(length < sizeof key);
        memcpy(key, keys, length);
        json_t *value = json_object_get(object, key);
        if (!keys[length])
            return value;
        object = value;
        keys += length + 1;
    }
}

const char *text_at(const json_t *object, const char *keys)
{
    const json_t *value = value_at(object, keys);
    const char *text = json_string_value(value);
    return text && strlen(text) == json_string_length(value) ? text : NULL;
}

bool value_lists(const json_t *array, const char *text)
{
    for (size_t i = 0; i < json_array_size(array); i++) {
        const char *item = json_string_value(json_array_get(array, i));
        if (item && strcmp(item, text) == 0)
            return true;
    }
    return false;
}

/* Editors write "the end" as any huge number. */
static bool count_from(const json_t *value, uint32_t *count)
{
    double number = json_number_value(value);
    if (!json_is_number(value) || number < 0)
        return false;
    *count = number < INT32_MAX ? (uint32_t)number : INT32_MAX;
    return true;
}

bool point_from(const json_t *value, Point *point)
{
    return count_from(value_at(value, "line"), &point->line) &&
           count_from(value_at(value, "character"), &point->character);
}

bool range_from(const json_t *value, Range *range)
{
    return point_from(value_at(value, "start"), &range->start) &&
           point_from(value_at(value, "end"), &range->end) &&
           point_compare(range->start, range->end) <= 0;
}

json_t *text_value(const char *text)
{
    json_t *value = json_string(text);
    if (value || !text)
        return value;
    Buffer mended = {0};
    for (const char *end = text + strlen(text); text < end;) {
        Character character = unicode_decode(text, (size_t)(end - text));
        unicode_encode(&mended, character.code == UNICODE_INVALID ? 0xFFFD : character.code);
        text += character.length;
    }
    value = json_string(mended.bytes);
    buffer_release(&mended);
    return value;
}

json_t *point_value(Point point)
{
    return json_pack("{sIsI}", "line", (json_int_t)point.line, "character",
                     (json_int_t)point.character);
}

const char *uri_to_path(Arena *arena, const char *uri)
{
    if (!text_starts_with(uri, "file:/"))
        return NULL;
    uri += strlen("file:");
    if (text_starts_with(uri, "//localhost/"))
        uri += strlen("//localhost");
    else if (text_starts_with(uri, "///"))
        uri += strlen("//");
    else if (uri[1] == '/' && !SYSTEM_IS_WINDOWS) /* where it is a server's share */
        return NULL;
    char *path = arena_alloc(arena, strlen(uri) + 1);
    for (char *out = path; *uri; out++) {
        bool is_escape =
            uri[0] == '%' && isxdigit((unsigned char)uri[1]) && isxdigit((unsigned char)uri[2]);
        *out = *uri;
        if (is_escape)
            *out = (char)strtoul((char[]){uri[1], uri[2], '\0'}, NULL, 16);
        if (!*out)
            return NULL;
        uri += is_escape ? 3 : 1;
    }
    /* The drive stands after a slash, and editors differ on its case. */
    if (system_drive_length(path + 1)) {
        path++;
        *path = (char)toupper((unsigned char)*path);
    }
    return system_use_slashes(path);
}

const char *uri_from_path(Arena *arena, const char *path)
{
    Buffer uri = {0};
    bool is_share = SYSTEM_IS_WINDOWS && system_root_length(path) == 2;
    size_t drive = system_drive_length(path);
    buffer_put(&uri, is_share ? "file:" : "file://");
    if (drive)
        buffer_format(&uri, "/%.2s", path);
    for (path += drive; *path; path++) {
        unsigned char byte = (unsigned char)*path;
        if (system_is_separator(*path))
            buffer_put_char(&uri, '/');
        else if ((byte < 0x80 && isalnum(byte)) || strchr("-._~", byte))
            buffer_put_char(&uri, *path);
        else
            buffer_format(&uri, "%%%02X", byte);
    }
    return buffer_finish(&uri, arena);
}
