/* The start and the end of a session, and the folders that it covers. */
#include "lsp/server.h"

#include <string.h>

enum { SYNC_INCREMENTAL = 2 };

static json_t *capabilities(const Server *server)
{
    json_t *renaming = editor_can(server, "textDocument.rename.prepareSupport")
                           ? json_pack("{sb}", "prepareProvider", true)
                           : json_true();
    json_t *all = json_pack(
        "{ss s{sbsisb} s{s[s]} s{s[ss]} s{s[ss]} s{s[s]} so s{s{sbsb}}}", "positionEncoding",
        "utf-16", "textDocumentSync", "openClose", true, "change", SYNC_INCREMENTAL, "save", true,
        "completionProvider", "triggerCharacters", ".", "signatureHelpProvider",
        "triggerCharacters", "(", ",", "codeActionProvider", "codeActionKinds", "quickfix",
        "source", "executeCommandProvider", "commands", SHOW_C_COMMAND, "renameProvider", renaming,
        "workspace", "workspaceFolders", "supported", true, "changeNotifications", true);
    static const char *const plain[] = {"hoverProvider",           "inlayHintProvider",
                                        "definitionProvider",      "referencesProvider",
                                        "documentSymbolProvider",  "documentHighlightProvider",
                                        "workspaceSymbolProvider", "documentFormattingProvider"};
    for (size_t i = 0; i < COUNT_OF(plain); i++)
        json_object_set_new(all, plain[i], json_true());
    return all;
}

typedef void FolderChange(Project *project, const char *path);

static void change_folder(Server *server, const char *uri, FolderChange *change)
{
    const char *path = uri ? uri_to_path(&server->arena, uri) : NULL;
    if (path)
        change(server->project, path);
}

static void change_folders(Server *server, const json_t *folders, FolderChange *change)
{
    for (size_t i = 0; i < json_array_size(folders); i++)
        change_folder(server, text_at(json_array_get(folders, i), "uri"), change);
}

json_t *on_initialize(Server *server, const json_t *params)
{
    if (server->phase != AWAITING_INITIALIZE)
        return server_refuse(server, ERROR_INVALID_REQUEST, "'initialize' may come only once");
    server->phase = SERVING;
    server->capabilities = json_incref(value_at(params, "capabilities"));
    /* Helix can, and does not say so. */
    const char *editor = text_at(params, "clientInfo.name");
    server->shows_documents = editor_can(server, "window.showDocument.support") ||
                              (editor && strcmp(editor, "helix") == 0);
    const json_t *folders = value_at(params, "workspaceFolders");
    change_folders(server, folders, project_add_folder);
    if (json_array_size(folders) == 0)
        change_folder(server, text_at(params, "rootUri"), project_add_folder);
    return json_pack("{sos{ssss}}", "capabilities", capabilities(server), "serverInfo", "name",
                     "tangor", "version", PACKAGE_VERSION);
}

json_t *on_initialized(Server *server, const json_t *params)
{
    (void)params;
    if (editor_can(server, "workspace.didChangeWatchedFiles.dynamicRegistration"))
        server_ask(server, "client/registerCapability",
                   json_pack("{s[{sssss{s[{ss}]}}]}", "registrations", "id", "sources", "method",
                             "workspace/didChangeWatchedFiles", "registerOptions", "watchers",
                             "globPattern", "**/*.{tg,bs,s64,scr,h}"));
    return NULL;
}

/* Some editors kill the server as soon as they have the answer. */
json_t *on_shutdown(Server *server, const json_t *params)
{
    (void)params;
    server->phase = SHUT_DOWN;
    server->host->remove_scratch_files(server->host);
    return NULL;
}

json_t *on_folders_changed(Server *server, const json_t *params)
{
    change_folders(server, value_at(params, "event.removed"), project_remove_folder);
    change_folders(server, value_at(params, "event.added"), project_add_folder);
    return NULL;
}
