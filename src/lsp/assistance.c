/* Requests that tell about the code at hand: hover, hints, completion and signatures. */
#include "lsp/server.h"
#include "read/language.h"
#include "workspace/query.h"

#include <ctype.h>
#include <string.h>

enum { HINT_OF_TYPE = 1, HINT_OF_PARAMETER = 2 };

/* The protocol's CompletionItemKind. */
static const int completion_kinds[TERM_KINDS] = {
    [TERM_VARIABLE] = 6, [TERM_CONSTANT] = 21,       [TERM_PARAMETER] = 6, [TERM_FUNCTION] = 3,
    [TERM_METHOD] = 2,   [TERM_FIELD] = 5,           [TERM_CASE] = 20,     [TERM_CLASS] = 7,
    [TERM_ENUM] = 13,    [TERM_INTERFACE] = 8,       [TERM_TYPE] = 7,      [TERM_MODULE] = 9,
    [TERM_LABEL] = 18,   [TERM_TYPE_PARAMETER] = 25, [TERM_TEST] = 3,      [TERM_KEYWORD] = 14};

typedef struct {
    Buffer text;
    const char *language; /* of its code; NULL if the page is plain text */
} Page;

static void start_block(Page *page)
{
    buffer_put(&page->text, page->text.length > 0 ? "\n\n" : "");
}

static void put_code(Page *page, const char *code)
{
    start_block(page);
    if (page->language)
        buffer_format(&page->text, "```%s\n%s\n```", page->language, code);
    else
        buffer_put(&page->text, code);
}

/* The length of `code` between single backquotes on one line, or 0. */
static size_t code_span_at(const char *text)
{
    size_t inside = *text == '`' ? strcspn(text + 1, "`\n") : 0;
    return inside > 0 && text[inside + 1] == '`' && text[inside + 2] != '`' ? inside + 2 : 0;
}

/* A comment is text, but for its code in backquotes. */
static void put_prose(Page *page, const char *prose)
{
    start_block(page);
    for (const char *at = prose; *at;) {
        size_t span = code_span_at(at);
        bool is_in_word = *at == '_' && at > prose && isalnum((unsigned char)at[-1]);
        if (page->language && span == 0 && strchr("\\`*_[<>#&~", *at) && !is_in_word)
            buffer_put_char(&page->text, '\\');
        size_t length = span > 0 ? span : 1;
        buffer_add(&page->text, at, length);
        at += length;
    }
}

static void put_description(Server *server, Page *page, const Description *description)
{
    put_code(page, description->heading);
    if (description->comment)
        put_prose(page, description->comment);
    if (description->uses) {
        put_prose(page, "Used as:");
        put_code(page, description->uses);
    }
    if (description->failures)
        put_prose(page, arena_format(&server->arena, "Can fail with `%s`.", description->failures));
}

json_t *on_hover(Server *server, const json_t *params)
{
    Position position;
    Index *index = index_at(server, params, &position);
    Hover hover = index ? query_hover(index, position) : (Hover){0};
    if (!index || hover.descriptions.count == 0)
        return NULL;
    Page page = {0};
    if (value_lists(value_at(server->capabilities, "textDocument.hover.contentFormat"), "markdown"))
        page.language = index->language->name;
    for (uint32_t i = 0; i < hover.descriptions.count; i++)
        put_description(server, &page, &hover.descriptions.items[i]);
    Site site = {subject_of(server, params).identity, hover.range};
    return json_pack("{s{ssso}so}", "contents", "kind", page.language ? "markdown" : "plaintext",
                     "value", text_value(buffer_finish(&page.text, &server->arena)), "range",
                     range_value(server, site));
}

static json_t *hint_value(const Server *server, const char *identity, InlayHint hint)
{
    json_t *range = range_value(server, (Site){identity, {hint.point, hint.point}});
    json_t *value = json_pack("{sOsosisb}", "position", value_at(range, "start"), "label",
                              text_value(hint.label), "kind",
                              hint.names_parameter ? HINT_OF_PARAMETER : HINT_OF_TYPE,
                              "paddingRight", hint.names_parameter);
    json_decref(range);
    return value;
}

json_t *on_inlay_hints(Server *server, const json_t *params)
{
    Range range;
    if (!range_from(value_at(params, "range"), &range))
        return server_refuse(server, ERROR_INVALID_PARAMS, "this needs a range");
    Subject subject = subject_of(server, params);
    Index *index = subject.path ? project_index_in_use(server->project, subject.path) : NULL;
    if (!index)
        return NULL;
    InlayHints hints =
        query_hints(index, (Span){position_in(server, subject, index->source, range.start),
                                  position_in(server, subject, index->source, range.end)});
    json_t *values = json_array();
    for (uint32_t i = 0; i < hints.count; i++)
        json_array_append_new(values, hint_value(server, subject.identity, hints.items[i]));
    return values;
}

json_t *on_completion(Server *server, const json_t *params)
{
    Position position;
    Index *index = index_at(server, params, &position);
    if (!index)
        return NULL;
    Completions completions = query_completions(server->project, index, position);
    json_t *items = json_array();
    json_t *range =
        range_value(server, (Site){subject_of(server, params).identity, completions.range});
    for (uint32_t i = 0; i < completions.items.count; i++) {
        Completion item = completions.items.items[i];
        json_t *name = text_value(item.name);
        json_array_append_new(
            items, json_pack("{sOsiso*so*sos{sOso}}", "label", name, "kind",
                             completion_kinds[item.kind], "detail", text_value(item.heading),
                             "documentation", text_value(item.comment), "sortText",
                             text_value(arena_format(&server->arena, "%u%s", item.rank, item.name)),
                             "textEdit", "range", range, "newText", name));
    }
    json_decref(range);
    return items;
}

static json_t *parameter_label(const Server *server, const char *heading, Extent extent)
{
    if (!editor_can(server, "textDocument.signatureHelp.signatureInformation.parameterInformation."
                            "labelOffsetSupport"))
        return json_stringn(heading + extent.start, extent.end - extent.start);
    return json_pack("[II]", (json_int_t)utf16_length(heading, extent.start),
                     (json_int_t)utf16_length(heading, extent.end));
}

static json_t *signature_value(const Server *server, const Signature *signature)
{
    const Heading *heading = &signature->heading;
    json_t *parameters = json_array();
    for (uint32_t i = 0; i < heading->parameters.count; i++)
        json_array_append_new(parameters, json_pack("{so}", "label",
                                                    parameter_label(server, heading->text,
                                                                    heading->parameters.items[i])));
    return json_pack("{soso*sosI}", "label", text_value(heading->text), "documentation",
                     text_value(signature->comment), "parameters", parameters, "activeParameter",
                     (json_int_t)signature->parameter);
}

json_t *on_signature_help(Server *server, const json_t *params)
{
    Position position;
    Index *index = index_at(server, params, &position);
    Signatures signatures =
        index ? query_signatures(server->project, index, position) : (Signatures){0};
    if (signatures.items.count == 0)
        return NULL;
    json_t *values = json_array();
    for (uint32_t i = 0; i < signatures.items.count; i++)
        json_array_append_new(values, signature_value(server, &signatures.items.items[i]));
    return json_pack("{sosIsI}", "signatures", values, "activeSignature",
                     (json_int_t)signatures.likeliest, "activeParameter",
                     (json_int_t)signatures.items.items[signatures.likeliest].parameter);
}
