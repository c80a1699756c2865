/* Requests that change the text or act on it: renaming, formatting, fixes, and showing the C. */
#include "base/text.h"
#include "lsp/server.h"
#include "workspace/query.h"
#include "workspace/references.h"

json_t *on_prepare_rename(Server *server, const json_t *params)
{
    Position position;
    Index *index = index_at(server, params, &position);
    MentionList mentions = index ? index_mentions_at(index, position) : (MentionList){0};
    if (!index || mentions.count == 0)
        return NULL;
    const Mention *mention = LIST_LAST(mentions);
    const char *obstacle = rename_obstacle(index, &server->arena, mention->entity);
    if (obstacle)
        return server_refuse(server, ERROR_REQUEST_FAILED, "%s", obstacle);
    Site site = {subject_of(server, params).identity, range_of(index->unit, mention->span)};
    return json_pack("{soso}", "range", range_value(server, site), "placeholder",
                     text_value(mention->entity->term.name));
}

json_t *on_rename(Server *server, const json_t *params)
{
    const char *name = text_at(params, "newName");
    if (!name)
        return server_refuse(server, ERROR_INVALID_PARAMS, "this needs a new name");
    Position position;
    Index *index = index_at(server, params, &position);
    if (!index)
        return NULL;
    Renaming renaming = rename_at(server->project, &server->arena, index, position, name);
    if (renaming.refusal)
        return server_refuse(server, ERROR_REQUEST_FAILED, "%s", renaming.refusal);
    json_t *changes = json_object();
    for (uint32_t i = 0; i < renaming.replacements.count; i++)
        changes_add(server, changes, renaming.replacements.items[i].site,
                    renaming.replacements.items[i].text);
    return json_pack("{so}", "changes", changes);
}

/* A document that ends its first line in CRLF gets that for every new line. */
static const char *with_line_ends_of(Server *server, const Document *document, const char *text)
{
    const char *first = document ? strchr(document->text.bytes, '\n') : NULL;
    if (!first || first == document->text.bytes || first[-1] != '\r')
        return text;
    Buffer out = {0};
    for (; *text; text++) {
        if (*text == '\n')
            buffer_put_char(&out, '\r');
        buffer_put_char(&out, *text);
    }
    return buffer_finish(&out, &server->arena);
}

/* A file with a syntax error is left as it is. Its diagnostics say why. */
json_t *on_formatting(Server *server, const json_t *params)
{
    Subject subject = subject_of(server, params);
    TextEdits edits;
    if (!subject.path || !query_formatting(server->project, subject.path, &edits))
        return NULL;
    const Document *document = document_with_identity(server, subject.identity);
    json_t *values = json_array();
    for (uint32_t i = 0; i < edits.count; i++)
        json_array_append_new(
            values,
            json_pack("{soso}", "range",
                      range_value(server, (Site){subject.identity, edits.items[i].range}),
                      "newText",
                      text_value(with_line_ends_of(server, document, edits.items[i].text))));
    return values;
}

static bool wants_kind(const json_t *params, const char *kind)
{
    const json_t *only = value_at(params, "context.only");
    return json_array_size(only) == 0 || value_lists(only, kind);
}

static void add_fixes(json_t *actions, const json_t *finding, Range wanted)
{
    Range range;
    json_t *diagnostic = value_at(finding, "diagnostic");
    const json_t *fixes = value_at(finding, "actions");
    if (!range_from(value_at(diagnostic, "range"), &range) || range.end.line < wanted.start.line ||
        range.start.line > wanted.end.line)
        return;
    for (size_t i = 0; i < json_array_size(fixes); i++) {
        json_t *action = json_copy(json_array_get(fixes, i));
        json_object_set_new(action, "diagnostics", json_pack("[O]", diagnostic));
        json_array_append_new(actions, action);
    }
}

static json_t *show_c_action(const json_t *params, Point point)
{
    return json_pack("{sssss{sssss[{sOso}]}}", "title", "Show the C", "kind", "source", "command",
                     "title", "Show the C", "command", SHOW_C_COMMAND, "arguments", "textDocument",
                     value_at(params, "textDocument"), "position", point_value(point));
}

/* The fixes of all that is wrong on the range's lines. */
json_t *on_code_action(Server *server, const json_t *params)
{
    Range range;
    if (!range_from(value_at(params, "range"), &range))
        return server_refuse(server, ERROR_INVALID_PARAMS, "this needs a range");
    Subject subject = subject_of(server, params);
    if (!subject.path)
        return NULL;
    while (diagnostics_are_due(server))
        diagnostics_advance(server);
    json_t *actions = json_array(), *findings = findings_in(server, subject.identity);
    for (size_t i = 0; wants_kind(params, "quickfix") && i < json_array_size(findings); i++)
        add_fixes(actions, json_array_get(findings, i), range);
    json_decref(findings);
    if (wants_kind(params, "source") && server->shows_documents)
        json_array_append_new(actions, show_c_action(params, range.start));
    return actions;
}

json_t *on_command(Server *server, const json_t *params)
{
    const char *command = text_at(params, "command"), *problem = "the file cannot be read";
    if (!command || strcmp(command, SHOW_C_COMMAND) != 0)
        return server_refuse(server, ERROR_INVALID_PARAMS, "the only command is " SHOW_C_COMMAND);
    Position position;
    Index *index = index_at(server, json_array_get(value_at(params, "arguments"), 0), &position);
    if (server->error)
        return NULL;
    const char *name = index ? arena_format(&server->arena, "%s.c", index->source->label) : NULL;
    const char *text =
        index ? query_c(server->project, &server->arena, index, position, &problem) : NULL;
    if (!text)
        return server_refuse(server, ERROR_REQUEST_FAILED, "%s", problem);
    const char *path = server->host->scratch_file(server->host, &server->arena, name, text);
    const char *uri = path ? uri_from_path(&server->arena, path) : NULL;
    if (uri && server->shows_documents)
        server_ask(server, "window/showDocument",
                   json_pack("{sssb}", "uri", uri, "takeFocus", true));
    return json_pack("{soss*}", "text", text_value(text), "uri", uri);
}
