/* Each open file is checked as `tangor check` would check it. A mistake may lie in a file that it
   imports, so what a file shows is gathered from the checks of them all. */
#include "base/diag.h"
#include "base/text.h"
#include "lsp/server.h"
#include "system/names.h"
#include "workspace/describe.h"

#include <stdlib.h>

enum { LSP_ERROR = 1, LSP_WARNING = 2, TAG_UNNECESSARY = 1, LONGEST_QUOTE = 60 };

typedef struct {
    Server *server;
    Document *document;
    Unit *unit;
    const Source *main;
    Table identities; /* by the base of a source */
} Check;

/* Its path is NULL where the span is in no file of the user's. */
static Site site_of(Check *check, Span span)
{
    const Source *source = source_at(check->unit, span.start);
    const char *identity = NULL;
    if (source)
        identity = table_find(&check->identities, &source->base, sizeof source->base);
    return (Site){identity, range_of(check->unit, span)};
}

static void note_sources(Check *check)
{
    Unit *unit = check->unit;
    check->main = unit->sources.items[0];
    FOR_EACH (Source, source, unit->sources) {
        const char *identity =
            source == check->main ? check->document->identity.bytes : source_identity(unit, source);
        if (!identity)
            continue;
        table_add(&check->identities, &unit->arena, &source->base, sizeof source->base,
                  (void *)identity);
        json_object_set_new_nocheck(check->document->reads, identity, json_true());
    }
}

/* Fixes */

static const char *quoted(Arena *arena, const char *text)
{
    text += strspn(text, " \t\n");
    int length = (int)strcspn(text, "\n");
    bool is_cut = length > LONGEST_QUOTE || text[length + strspn(text + length, " \t\n")];
    length = length > LONGEST_QUOTE ? LONGEST_QUOTE : length;
    while (length > 0 && (text[length - 1] == ' ' || (text[length] & 0xC0) == 0x80))
        length--;
    return length ? arena_format(arena, "'%.*s%s'", length, text, is_cut ? "..." : "")
                  : "white space";
}

static const char *title_of(Unit *unit, const Fix *fix)
{
    Arena *arena = &unit->arena;
    Span whole = {fix->items[0].span.start, LIST_LAST(*fix).span.end};
    Buffer result = {0};
    for (uint32_t i = 0; i < fix->count; i++) {
        if (i > 0)
            buffer_put(&result, span_text(unit, (Span){fix->items[i - 1].span.end,
                                                       fix->items[i].span.start}));
        buffer_put(&result, fix->items[i].text);
    }
    const char *text = buffer_finish(&result, arena);
    if (!*text)
        return arena_format(arena, "Remove %s", quoted(arena, span_text(unit, whole)));
    if (whole.start == whole.end)
        return arena_format(arena, "Insert %s", quoted(arena, text));
    return arena_format(arena, "Replace %s with %s", quoted(arena, span_text(unit, whole)),
                        quoted(arena, text));
}

static json_t *actions_of(Check *check, const Diagnostic *diagnostic)
{
    json_t *actions = json_array();
    for (uint32_t i = 0; i < diagnostic->fixes.count; i++) {
        const Fix *fix = &diagnostic->fixes.items[i];
        if (fix->count == 0 || !site_of(check, fix->items[0].span).path)
            continue;
        json_t *changes = json_object();
        for (uint32_t k = 0; k < fix->count; k++)
            changes_add(check->server, changes, site_of(check, fix->items[k].span),
                        fix->items[k].text);
        json_array_append_new(actions,
                              json_pack("{sosssbs{so}}", "title",
                                        text_value(title_of(check->unit, fix)), "kind", "quickfix",
                                        "isPreferred", i == 0, "edit", "changes", changes));
    }
    return actions;
}

/* Diagnostics */

static const char *message_of(Check *check, const Diagnostic *diagnostic)
{
    Buffer text = {0};
    buffer_put(&text, diagnostic->message);
    FOR_EACH (const char, hint, diagnostic->hints)
        buffer_format(&text, "\nhint: %s", hint);
    return buffer_finish(&text, &check->unit->arena);
}

static void relate(Check *check, json_t *value, Span span, const char *message)
{
    Site site = site_of(check, span);
    if (!site.path)
        return;
    if (!json_object_get(value, "relatedInformation"))
        json_object_set_new(value, "relatedInformation", json_array());
    json_array_append_new(json_object_get(value, "relatedInformation"),
                          json_pack("{soso}", "location", location_value(check->server, site),
                                    "message", text_value(message)));
}

static json_t *diagnostic_value(Check *check, const Diagnostic *diagnostic, Site site,
                                const char *message)
{
    const char *code = diag_code_name(&check->unit->arena, diagnostic->code);
    json_t *value = json_pack("{sosissssso}", "range", range_value(check->server, site), "severity",
                              diagnostic->severity == SEVERITY_ERROR ? LSP_ERROR : LSP_WARNING,
                              "code", code, "source", "tangor", "message", text_value(message));
    if ((text_starts_with(code, "unused") && diagnostic->code != W_UNUSED_GENERATOR) ||
        text_starts_with(code, "unreachable") || diagnostic->code == W_UNREAD_VARIABLE)
        json_object_set_new(value, "tags", json_pack("[i]", TAG_UNNECESSARY));
    return value;
}

static void add_finding(Document *document, const char *identity, json_t *diagnostic,
                        json_t *actions)
{
    if (!json_object_get(document->findings, identity))
        json_object_set_new_nocheck(document->findings, identity, json_array());
    json_array_append_new(json_object_get(document->findings, identity),
                          json_pack("{soso}", "diagnostic", diagnostic, "actions", actions));
}

/* What leads from the main file to a mistake elsewhere: a call, or else an import. */
static Span way_to(const Check *check, const Diagnostic *diagnostic)
{
    for (uint32_t i = 0; i < diagnostic->notes.count; i++)
        if (source_at(check->unit, diagnostic->notes.items[i].span.start) == check->main)
            return diagnostic->notes.items[i].span;
    Span span = diagnostic->span;
    const Source *source = source_at(check->unit, span.start);
    for (; source && source != check->main; source = source_at(check->unit, span.start))
        span = source->import;
    return source ? span : (Span){check->main->base, check->main->base};
}

/* An error elsewhere fails this program too, so the first for each way to it is also shown here. */
static void add_echo(Check *check, const Diagnostic *diagnostic, Table *echoed)
{
    Arena *arena = &check->unit->arena;
    Span span = way_to(check, diagnostic);
    Location location = source_locate(check->unit, diagnostic->span.start);
    const char *message = message_of(check, diagnostic);
    if (site_of(check, diagnostic->span).path) {
        if (diagnostic->severity != SEVERITY_ERROR || table_find(echoed, &span, sizeof span))
            return;
        table_add(echoed, arena, &span, sizeof span, echoed);
    }
    if (location.source)
        message = arena_format(arena, "%s:%u: %s", location.source->label, location.line, message);
    json_t *value = diagnostic_value(check, diagnostic, site_of(check, span), message);
    relate(check, value, diagnostic->span, "the mistake is here");
    add_finding(check->document, check->document->identity.bytes, value, json_array());
}

static void add_diagnostics(Check *check)
{
    Table echoed = {0};
    DiagnosticList sorted = diag_sorted(check->unit, &check->unit->arena);
    FOR_EACH (Diagnostic, diagnostic, sorted) {
        if (source_at(check->unit, diagnostic->span.start) != check->main)
            add_echo(check, diagnostic, &echoed);
        Site site = site_of(check, diagnostic->span);
        if (!site.path)
            continue;
        json_t *value = diagnostic_value(check, diagnostic, site, message_of(check, diagnostic));
        for (uint32_t i = 0; i < diagnostic->notes.count; i++)
            relate(check, value, diagnostic->notes.items[i].span,
                   diagnostic->notes.items[i].message);
        add_finding(check->document, site.path, value, actions_of(check, diagnostic));
    }
}

static void add_unreadable(Server *server, Document *document)
{
    const char *message =
        arena_format(&server->arena, "cannot read this file: %s", project_problem(server->project));
    add_finding(document, document->identity.bytes,
                json_pack("{sosissso}", "range",
                          range_value(server, (Site){.path = document->identity.bytes}), "severity",
                          LSP_ERROR, "source", "tangor", "message", text_value(message)),
                json_array());
}

static void mark_unpublished(Server *server, json_t *findings)
{
    for (void *at = json_object_iter(findings); at; at = json_object_iter_next(findings, at))
        json_object_set_new_nocheck(server->unpublished, json_object_iter_key(at), json_true());
}

void diagnostics_withdraw(Server *server, Document *document)
{
    mark_unpublished(server, document->findings);
    json_decref(document->findings);
    json_decref(document->reads);
    document->findings = json_object();
    document->reads = json_object();
}

/* The library's files use what no script may. */
static void check_document(Server *server, Document *document)
{
    diagnostics_withdraw(server, document);
    document->is_stale = false;
    json_object_set_new_nocheck(server->unpublished, document->identity.bytes, json_true());
    if (project_is_library_file(document->path.bytes))
        return;
    Check check = {
        server, document, project_check(server->project, document->path.bytes), NULL, {0}};
    document->has_errors = !check.unit || diag_failed(check.unit);
    if (check.unit) {
        note_sources(&check);
        add_diagnostics(&check);
    } else {
        add_unreadable(server, document);
    }
    mark_unpublished(server, document->findings);
}

/* Publishing */

static void add_if_new(json_t *all, json_t *seen, json_t *finding)
{
    json_t *parts = json_pack("[OO]", value_at(finding, "diagnostic.range"),
                              value_at(finding, "diagnostic.message"));
    char *key = json_dumps(parts, JSON_COMPACT);
    if (!json_object_get(seen, key))
        json_array_append(all, finding);
    json_object_set_new(seen, key, json_true());
    json_decref(parts);
    free(key);
}

json_t *findings_in(const Server *server, const char *identity)
{
    json_t *all = json_array(), *seen = json_object();
    for (const Document *document = server->documents; document; document = document->next) {
        const json_t *findings = json_object_get(document->findings, identity);
        for (size_t i = 0; i < json_array_size(findings); i++)
            add_if_new(all, seen, json_array_get(findings, i));
    }
    json_decref(seen);
    return all;
}

static void publish(Server *server, const char *identity)
{
    const Document *document = document_with_identity(server, identity);
    if (!document && !system_is_absolute(identity))
        return;
    json_t *findings = findings_in(server, identity), *diagnostics = json_array();
    for (size_t i = 0; i < json_array_size(findings); i++)
        json_array_append(diagnostics, value_at(json_array_get(findings, i), "diagnostic"));
    json_decref(findings);
    server_notify(server, "textDocument/publishDiagnostics",
                  json_pack("{soso*so}", "uri", uri_value(server, identity), "version",
                            document ? json_integer(document->version) : NULL, "diagnostics",
                            diagnostics));
}

static Document *first_stale(const Server *server)
{
    Document *document = server->documents;
    while (document && !document->is_stale)
        document = document->next;
    return document;
}

bool diagnostics_are_due(const Server *server)
{
    return first_stale(server) || json_object_size(server->unpublished) > 0;
}

/* Publishing is a step of its own, so that an edit which comes during a check goes first. */
void diagnostics_advance(Server *server)
{
    Document *stale = first_stale(server);
    json_t *files = server->unpublished;
    if (stale) {
        check_document(server, stale);
        return;
    }
    for (void *at = json_object_iter(files); at; at = json_object_iter_next(files, at))
        publish(server, json_object_iter_key(at));
    json_object_clear(files);
}
