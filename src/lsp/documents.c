/* The editor's open files, and the way between its names and places for them and ours. */
#include "base/text.h"
#include "lsp/server.h"
#include "read/language.h"

#include <stdlib.h>

/* Each change of a message reads and copies the whole text. */
enum { MOST_EDITED_GB = 1 };

static Document **link_to(Server *server, const char *uri)
{
    Document **link = &server->documents;
    while (*link && (!uri || strcmp((*link)->uri.bytes, uri) != 0))
        link = &(*link)->next;
    return link;
}

const Document *document_with_identity(const Server *server, const char *identity)
{
    const Document *document = server->documents;
    while (document && strcmp(document->identity.bytes, identity) != 0)
        document = document->next;
    return document;
}

static void delete_document(Document **link)
{
    Document *document = *link;
    *link = document->next;
    buffer_release(&document->uri);
    buffer_release(&document->path);
    buffer_release(&document->identity);
    buffer_release(&document->text);
    json_decref(document->reads);
    json_decref(document->findings);
    free(document);
}

void documents_release(Server *server)
{
    while (server->documents)
        delete_document(&server->documents);
}

/* A file that comes or goes may also be one that an import was missing. */
static void spoil_importers(Server *server, const Document *changed, bool comes_or_goes)
{
    for (Document *document = server->documents; document; document = document->next)
        if (document == changed || json_object_get(document->reads, changed->identity.bytes) ||
            (comes_or_goes && document->has_errors))
            document->is_stale = true;
}

static void share_text(Server *server, Document *document)
{
    project_set_text(server->project, document->path.bytes, document->text.bytes,
                     document->text.length);
}

/* A text that is in no file gets a name in the current folder, which tells its language. */
static const char *path_for(Server *server, const char *uri, const char *language_id)
{
    const char *path = uri_to_path(&server->arena, uri);
    if (path)
        return path;
    const Language *language = language_id ? language_named(language_id) : NULL;
    char *name = arena_format(&server->arena, "%s%s", uri, language ? language->extension : "");
    for (char *slash = name; (slash = strchr(slash, '/'));)
        *slash = '|';
    return name;
}

static void identify(Server *server, Document *document)
{
    buffer_release(&document->identity);
    document->identity = (Buffer){0};
    buffer_put(&document->identity,
               project_identity(server->project, &server->arena, document->path.bytes));
}

json_t *on_close(Server *server, const json_t *params)
{
    Document **link = link_to(server, text_at(params, "textDocument.uri")), *document = *link;
    if (!document)
        return NULL;
    diagnostics_withdraw(server, document);
    spoil_importers(server, document, true);
    project_close(server->project, document->path.bytes);
    /* After this, the file's URI can be made only from its path. */
    server_notify(server, "textDocument/publishDiagnostics",
                  json_pack("{sss[]}", "uri", document->uri.bytes, "diagnostics"));
    delete_document(link);
    return NULL;
}

json_t *on_open(Server *server, const json_t *params)
{
    const char *uri = text_at(params, "textDocument.uri");
    const json_t *text = value_at(params, "textDocument.text");
    if (!uri || !*uri || !json_is_string(text))
        return server_refuse(server, ERROR_INVALID_PARAMS, "a document needs a URI and a text");
    on_close(server, params);
    Document *document = memory_resize(NULL, sizeof *document);
    *document = (Document){.next = server->documents,
                           .version = json_integer_value(value_at(params, "textDocument.version"))};
    server->documents = document;
    buffer_put(&document->uri, uri);
    buffer_put(&document->path, path_for(server, uri, text_at(params, "textDocument.languageId")));
    buffer_add(&document->text, json_string_value(text), json_string_length(text));
    identify(server, document);
    share_text(server, document);
    spoil_importers(server, document, true);
    return NULL;
}

static bool apply_change(Buffer *text, const json_t *change)
{
    const json_t *written = value_at(change, "range"), *insertion = value_at(change, "text");
    size_t start = 0, end = text->length;
    Range range;
    if (!json_is_string(insertion))
        return false;
    if (written && !json_is_null(written)) {
        if (!range_from(written, &range))
            return false;
        start = point_offset(text->bytes, text->length, range.start);
        end = point_offset(text->bytes, text->length, range.end);
    }
    Buffer changed = {0};
    buffer_add(&changed, text->bytes, start);
    buffer_add(&changed, json_string_value(insertion), json_string_length(insertion));
    buffer_add(&changed, text->bytes + end, text->length - end);
    buffer_release(text);
    *text = changed;
    return true;
}

json_t *on_change(Server *server, const json_t *params)
{
    Document **link = link_to(server, text_at(params, "textDocument.uri")), *document = *link;
    if (!document)
        return server_refuse(server, ERROR_INVALID_PARAMS, "the document is not open");
    const json_t *changes = value_at(params, "contentChanges");
    uint64_t edited = 0;
    for (size_t i = 0; i < json_array_size(changes); i++) {
        if ((edited += document->text.length) > (uint64_t)MOST_EDITED_GB << 30) {
            on_close(server, params);
            return server_refuse(server, ERROR_INVALID_PARAMS,
                                 "these changes times the file's size come to over %d GB, so it "
                                 "is not followed until it is opened again",
                                 MOST_EDITED_GB);
        }
        if (!apply_change(&document->text, json_array_get(changes, i)))
            server_refuse(server, ERROR_INVALID_PARAMS, "a change needs a text and a sound range");
    }
    document->version = json_integer_value(value_at(params, "textDocument.version"));
    *link = document->next;
    document->next = server->documents;
    server->documents = document;
    share_text(server, document);
    spoil_importers(server, document, false);
    return NULL;
}

json_t *on_files_changed(Server *server, const json_t *params)
{
    (void)params;
    project_forget(server->project);
    for (Document *document = server->documents; document; document = document->next) {
        identify(server, document);
        document->is_stale = true;
    }
    return NULL;
}

/* Not every editor watches files, so this is the time to look at the disk again. */
json_t *on_save(Server *server, const json_t *params)
{
    return on_files_changed(server, params);
}

/* Places */

Subject subject_of(Server *server, const json_t *params)
{
    const char *uri = text_at(params, "textDocument.uri");
    const Document *document = *link_to(server, uri);
    if (document)
        return (Subject){document->path.bytes, document->identity.bytes};
    const char *path = uri ? uri_to_path(&server->arena, uri) : NULL;
    if (path)
        return (Subject){path, project_identity(server->project, &server->arena, path)};
    server_refuse(server, ERROR_INVALID_PARAMS, "this needs the URI of a file or an open document");
    return (Subject){0};
}

/* A source has no byte-order mark, but an editor that sends one counts it. */
static uint32_t mark_before(const Server *server, const char *identity, Point point)
{
    const Document *document = point.line == 0 ? document_with_identity(server, identity) : NULL;
    return document && text_starts_with(document->text.bytes, "\xEF\xBB\xBF");
}

Position position_in(const Server *server, Subject subject, const Source *source, Point point)
{
    if (point.character > 0)
        point.character -= mark_before(server, subject.identity, point);
    return point_position(source, point);
}

Index *index_at(Server *server, const json_t *params, Position *position)
{
    Subject subject = subject_of(server, params);
    Point point;
    if (!subject.path)
        return NULL;
    if (!point_from(value_at(params, "position"), &point)) {
        server_refuse(server, ERROR_INVALID_PARAMS, "this needs a position");
        return NULL;
    }
    Index *index = project_index_in_use(server->project, subject.path);
    if (index)
        *position = position_in(server, subject, index->source, point);
    return index;
}

json_t *uri_value(Server *server, const char *identity)
{
    const Document *document = document_with_identity(server, identity);
    return json_string(document ? document->uri.bytes : uri_from_path(&server->arena, identity));
}

json_t *range_value(const Server *server, Site site)
{
    Range range = site.range;
    range.start.character += mark_before(server, site.path, range.start);
    range.end.character += mark_before(server, site.path, range.end);
    return json_pack("{soso}", "start", point_value(range.start), "end", point_value(range.end));
}

json_t *location_value(Server *server, Site site)
{
    return json_pack("{soso}", "uri", uri_value(server, site.path), "range",
                     range_value(server, site));
}

void changes_add(Server *server, json_t *changes, Site site, const char *text)
{
    json_t *uri = uri_value(server, site.path);
    const char *key = json_string_value(uri);
    if (!json_object_get(changes, key))
        json_object_set_new(changes, key, json_array());
    json_array_append_new(
        json_object_get(changes, key),
        json_pack("{soso}", "range", range_value(server, site), "newText", text_value(text)));
    json_decref(uri);
}
