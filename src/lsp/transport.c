#include "lsp/transport.h"

#include "base/unicode.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

enum { LONGEST_HEADER = 4096, BLOCK_BYTES = 65536 };
/* Jansson takes up to 250 bytes for a value that is written in three. */
enum { MOST_VALUES = 1000000 };

#define MESSAGE_LIMIT_BYTES ((size_t)MESSAGE_LIMIT_MB << 20)
#define NO_LENGTH SIZE_MAX

static bool read_more(Transport *transport, bool waits)
{
    Host *host = transport->host;
    Buffer *input = &transport->input;
    if (transport->has_ended || (!waits && !host->has_input(host)))
        return false;
    if (transport->used > 0) {
        Buffer rest = {0};
        buffer_add(&rest, input->bytes + transport->used, input->length - transport->used);
        buffer_release(input);
        *input = rest;
        transport->used = 0;
    }
    char block[BLOCK_BYTES];
    size_t count = host->receive(host, block, sizeof block);
    buffer_add(input, block, count);
    transport->has_ended = count == 0;
    return count > 0;
}

/* The length of a header with its empty line, or 0 if it has not ended yet. */
static size_t header_length(const char *bytes, size_t length)
{
    for (size_t at = 0; at + 4 <= length; at++)
        if (memcmp(bytes + at, "\r\n\r\n", 4) == 0)
            return at + 4;
    return 0;
}

static bool starts_in_any_case(const char *text, const char *lower)
{
    while (*lower && tolower((unsigned char)*text) == *lower)
        text++, lower++;
    return !*lower;
}

/* It is looked for anywhere, so that junk costs no more than the message that it was part of. */
static size_t content_length(const char *header, size_t length)
{
    static const char field[] = "content-length:";
    for (size_t at = length; at-- > 0;) {
        if (!starts_in_any_case(header + at, field))
            continue;
        const char *digits = header + at + strlen(field);
        digits += strspn(digits, " \t");
        size_t count = strspn(digits, "0123456789");
        bool is_number = count > 0 && digits[count + strspn(digits + count, " \t")] == '\r';
        unsigned long long value = strtoull(digits, NULL, 10);
        return is_number && value < NO_LENGTH ? (size_t)value : NO_LENGTH;
    }
    return NO_LENGTH;
}

/* The high byte of the unit that an escape such as \ud83d stands for, or 0. */
static unsigned escaped_high_byte(const char *at, const char *end)
{
    if (end - at < 6 || at[0] != '\\' || at[1] != 'u')
        return 0;
    for (int i = 2; i < 6; i++)
        if (!isxdigit((unsigned char)at[i]))
            return 0;
    return (unsigned)strtoul((char[]){at[2], at[3], '\0'}, NULL, 16);
}

/* An editor's text may hold half of a surrogate pair, or bytes that are not UTF-8. Jansson would
   refuse the whole edit, so each becomes a character of the same width. */
static void mend_text(char *at, const char *end)
{
    while (at < end) {
        unsigned high = escaped_high_byte(at, end) & 0xFC;
        if (high == 0xD8 && (escaped_high_byte(at + 6, end) & 0xFC) == 0xDC) {
            at += 12;
        } else if (high == 0xD8 || high == 0xDC) {
            memcpy(at + 2, (char[]){'F', 'F', 'F', 'D'}, 4);
        } else if (*at & 0x80) {
            Character character = unicode_decode(at, (size_t)(end - at));
            if (character.code == UNICODE_INVALID)
                *at = '?';
            at += character.length;
        } else {
            at += *at == '\\' && at + 1 < end ? 2 : 1;
        }
    }
}

/* Each but the first follows a comma or an opening bracket. */
static size_t count_values(const char *at, const char *end)
{
    size_t count = 1;
    for (bool is_in_string = false; at < end; at += *at == '\\' && at + 1 < end ? 2 : 1) {
        is_in_string ^= *at == '"';
        count += !is_in_string && (*at == ',' || *at == '[' || *at == '{');
    }
    return count;
}

static Delivery parse(char *bytes, size_t length)
{
    if (count_values(bytes, bytes + length) > MOST_VALUES)
        return (Delivery){.problem = "the message has more than the limit of 1000000 values"};
    mend_text(bytes, bytes + length);
    json_t *message = json_loadb(bytes, length, JSON_ALLOW_NUL | JSON_DECODE_ANY, NULL);
    return (Delivery){message, message ? NULL : "the message is not JSON", length};
}

static Delivery take(Transport *transport)
{
    size_t left = transport->input.length - transport->used;
    size_t skipped = transport->skipping < left ? transport->skipping : left;
    transport->skipping -= skipped;
    transport->used += skipped;
    left -= skipped;
    if (left == 0)
        return (Delivery){0};
    char *bytes = transport->input.bytes + transport->used;
    size_t header = header_length(bytes, left);
    if (header == 0) {
        transport->used += left > LONGEST_HEADER ? left - LONGEST_HEADER : 0;
        return (Delivery){0};
    }
    size_t length = content_length(bytes, header);
    if (length <= MESSAGE_LIMIT_BYTES && left - header < length)
        return (Delivery){0};
    transport->used += header;
    if (length == NO_LENGTH)
        return (Delivery){.problem = "the message has no Content-Length"};
    transport->skipping = length;
    if (length > MESSAGE_LIMIT_BYTES)
        return (Delivery){.problem = "the message is larger than the limit of 64 MB"};
    return parse(bytes + header, length);
}

Delivery transport_receive(Transport *transport, bool waits)
{
    Delivery delivery;
    do
        delivery = take(transport);
    while (!delivery.message && !delivery.problem && read_more(transport, waits));
    return delivery;
}

static int add_to_buffer(const char *bytes, size_t length, void *buffer)
{
    buffer_add(buffer, bytes, length);
    return 0;
}

void transport_send(Transport *transport, json_t *message)
{
    Buffer content = {0}, whole = {0};
    json_object_set_new(message, "jsonrpc", json_string("2.0"));
    json_dump_callback(message, add_to_buffer, &content, JSON_COMPACT);
    json_decref(message);
    buffer_format(&whole, "Content-Length: %zu\r\n\r\n", content.length);
    buffer_add(&whole, content.bytes, content.length);
    if (!transport->host->send(transport->host, &whole))
        transport->has_ended = true;
    buffer_release(&content);
    buffer_release(&whole);
}

void transport_release(Transport *transport)
{
    buffer_release(&transport->input);
}
