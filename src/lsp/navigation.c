/* Requests that lead to places: definitions, references and symbols. */
#include "lsp/server.h"
#include "workspace/query.h"
#include "workspace/references.h"

#include <ctype.h>
#include <string.h>

enum { MOST_WORKSPACE_SYMBOLS = 1000 };

/* The protocol's SymbolKind. */
static const int symbol_kinds[TERM_KINDS] = {
    [TERM_VARIABLE] = 13, [TERM_CONSTANT] = 14,       [TERM_PARAMETER] = 13, [TERM_FUNCTION] = 12,
    [TERM_METHOD] = 6,    [TERM_FIELD] = 8,           [TERM_CASE] = 22,      [TERM_CLASS] = 5,
    [TERM_ENUM] = 10,     [TERM_INTERFACE] = 11,      [TERM_TYPE] = 5,       [TERM_MODULE] = 2,
    [TERM_LABEL] = 20,    [TERM_TYPE_PARAMETER] = 26, [TERM_TEST] = 12,      [TERM_KEYWORD] = 20};

json_t *on_definition(Server *server, const json_t *params)
{
    Position position;
    Index *index = index_at(server, params, &position);
    if (!index)
        return NULL;
    SiteList sites = query_definitions(server->project, index, position);
    json_t *locations = json_array();
    for (uint32_t i = 0; i < sites.count; i++)
        json_array_append_new(locations, location_value(server, sites.items[i]));
    return locations;
}

json_t *on_references(Server *server, const json_t *params)
{
    Position position;
    Index *index = index_at(server, params, &position);
    if (!index)
        return NULL;
    bool wants_definition = json_is_true(value_at(params, "context.includeDeclaration"));
    Search search = references_find(server->project, &server->arena, index, position);
    json_t *locations = json_array();
    FOR_EACH (Reference, reference, search.references)
        if (wants_definition || !reference->is_definition)
            json_array_append_new(locations, location_value(server, reference->site));
    return locations;
}

json_t *on_highlight(Server *server, const json_t *params)
{
    Position position;
    Index *index = index_at(server, params, &position);
    MentionList here = index ? index_mentions_at(index, position) : (MentionList){0};
    if (!index || here.count == 0)
        return NULL;
    const char *identity = subject_of(server, params).identity;
    json_t *highlights = json_array();
    FOR_EACH (Mention, mention, index->mentions) {
        if (mention->entity != LIST_LAST(here)->entity ||
            source_at(index->unit, mention->span.start) != index->source)
            continue;
        Site site = {identity, range_of(index->unit, mention->span)};
        json_array_append_new(highlights, json_pack("{so}", "range", range_value(server, site)));
    }
    return highlights;
}

static json_t *symbol_tree(Server *server, const char *identity, const Outline *outline)
{
    json_t *symbols = json_array();
    FOR_EACH (OutlineItem, item, *outline)
        json_array_append_new(
            symbols, json_pack("{sosisososo}", "name", text_value(item->name), "kind",
                               symbol_kinds[item->kind], "range",
                               range_value(server, (Site){identity, item->extent}),
                               "selectionRange", range_value(server, (Site){identity, item->range}),
                               "children", symbol_tree(server, identity, &item->members)));
    return symbols;
}

/* Whether the letters of the query come in the name, in order. */
static bool matches(const char *query, const char *name)
{
    for (; *name; name++)
        query += tolower((unsigned char)*query) == tolower((unsigned char)*name);
    return !*query;
}

typedef struct {
    Server *server;
    const char *query;
    const char *identity;
    json_t *symbols;
} Listing;

static void list_symbols(const Listing *listing, const Outline *outline, const char *container)
{
    FOR_EACH (OutlineItem, item, *outline) {
        if (matches(listing->query, item->name))
            json_array_append_new(
                listing->symbols,
                json_pack("{sosisoso*}", "name", text_value(item->name), "kind",
                          symbol_kinds[item->kind], "location",
                          location_value(listing->server, (Site){listing->identity, item->range}),
                          "containerName", text_value(container)));
        list_symbols(listing, &item->members, item->name);
    }
}

json_t *on_document_symbols(Server *server, const json_t *params)
{
    Subject subject = subject_of(server, params);
    if (!subject.path)
        return NULL;
    Outline outline = query_outline(server->project, subject.path);
    if (editor_can(server, "textDocument.documentSymbol.hierarchicalDocumentSymbolSupport"))
        return symbol_tree(server, subject.identity, &outline);
    Listing listing = {server, "", subject.identity, json_array()};
    list_symbols(&listing, &outline, NULL);
    return listing.symbols;
}

json_t *on_workspace_symbols(Server *server, const json_t *params)
{
    const char *query = text_at(params, "query");
    if (!query)
        return server_refuse(server, ERROR_INVALID_PARAMS, "this needs a query");
    Listing listing = {server, query, NULL, json_array()};
    Paths sources = project_sources(server->project, &server->arena);
    FOR_EACH (const char, path, sources) {
        if (json_array_size(listing.symbols) >= MOST_WORKSPACE_SYMBOLS)
            break;
        Outline outline = query_outline(server->project, path);
        listing.identity = project_identity(server->project, &server->arena, path);
        list_symbols(&listing, &outline, NULL);
    }
    return listing.symbols;
}
