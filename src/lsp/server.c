/* Takes each message in turn. Files are checked only while none is waiting, so a burst of edits
   costs one check. */
#include "lsp/server.h"

#include "workspace/workspace.h"

#include <string.h>

/* How far the server reads ahead, in the hope of finding that a request is cancelled. */
enum { MOST_QUEUED = 256, MOST_QUEUED_BYTES = 1 << 20 };

static const struct {
    const char *method;
    Handler *handler;
    bool is_request;
} methods[] = {
    {"initialize", on_initialize, true},
    {"initialized", on_initialized, false},
    {"shutdown", on_shutdown, true},
    {"textDocument/didOpen", on_open, false},
    {"textDocument/didChange", on_change, false},
    {"textDocument/didSave", on_save, false},
    {"textDocument/didClose", on_close, false},
    {"textDocument/hover", on_hover, true},
    {"textDocument/inlayHint", on_inlay_hints, true},
    {"textDocument/completion", on_completion, true},
    {"textDocument/signatureHelp", on_signature_help, true},
    {"textDocument/definition", on_definition, true},
    {"textDocument/references", on_references, true},
    {"textDocument/documentHighlight", on_highlight, true},
    {"textDocument/documentSymbol", on_document_symbols, true},
    {"textDocument/prepareRename", on_prepare_rename, true},
    {"textDocument/rename", on_rename, true},
    {"textDocument/formatting", on_formatting, true},
    {"textDocument/codeAction", on_code_action, true},
    {"workspace/symbol", on_workspace_symbols, true},
    {"workspace/executeCommand", on_command, true},
    {"workspace/didChangeWatchedFiles", on_files_changed, false},
    {"workspace/didChangeWorkspaceFolders", on_folders_changed, false},
};

json_t *server_refuse(Server *server, ErrorCode code, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    server->error_code = code;
    server->error = arena_vformat(&server->arena, format, arguments);
    va_end(arguments);
    return NULL;
}

void server_notify(Server *server, const char *method, json_t *params)
{
    transport_send(&server->transport, json_pack("{ssso}", "method", method, "params", params));
}

void server_ask(Server *server, const char *method, json_t *params)
{
    transport_send(&server->transport, json_pack("{sIssso}", "id", ++server->requests, "method",
                                                 method, "params", params));
}

bool editor_can(const Server *server, const char *capability)
{
    return json_is_true(value_at(server->capabilities, capability));
}

static void send_error(Server *server, json_t *id, ErrorCode code, const char *message)
{
    transport_send(&server->transport, json_pack("{sO?s{siso}}", "id", id, "error", "code", code,
                                                 "message", text_value(message)));
}

static Handler *handler_for(const char *method, bool is_request)
{
    for (size_t i = 0; i < COUNT_OF(methods); i++)
        if (methods[i].is_request == is_request && strcmp(methods[i].method, method) == 0)
            return methods[i].handler;
    return NULL;
}

static json_t *answer(Server *server, const char *method, const json_t *params)
{
    Handler *handler = handler_for(method, true);
    if (server->phase == AWAITING_INITIALIZE && handler != on_initialize)
        return server_refuse(server, ERROR_NOT_INITIALIZED, "'initialize' must come first");
    if (server->phase == SHUT_DOWN)
        return server_refuse(server, ERROR_INVALID_REQUEST, "the server has been shut down");
    if (!handler)
        return server_refuse(server, ERROR_METHOD_NOT_FOUND, "unknown method '%s'", method);
    return handler(server, params);
}

static void handle_request(Server *server, json_t *id, const char *method, const json_t *params)
{
    json_t *result = answer(server, method, params);
    if (server->error) {
        send_error(server, id, server->error_code, server->error);
        json_decref(result);
    } else {
        transport_send(&server->transport, json_pack("{sOso?}", "id", id, "result", result));
    }
}

/* It can have no answer, so a fault goes to the editor's log. */
static void handle_notification(Server *server, const char *method, const json_t *params)
{
    Handler *handler = handler_for(method, false);
    server->is_exiting = strcmp(method, "exit") == 0;
    if (handler && server->phase == SERVING)
        handler(server, params);
    if (server->error)
        server_notify(
            server, "window/logMessage",
            json_pack("{siso}", "type", 1, "message",
                      text_value(arena_format(&server->arena, "%s: %s", method, server->error))));
}

static bool is_id(const json_t *value)
{
    return json_is_integer(value) || json_is_string(value);
}

static void handle(Server *server, const json_t *message)
{
    json_t *id = value_at(message, "id");
    const char *method = text_at(message, "method");
    if (method && !id)
        handle_notification(server, method, value_at(message, "params"));
    else if (method && is_id(id))
        handle_request(server, id, method, value_at(message, "params"));
    else if (method || !(value_at(message, "result") || value_at(message, "error")))
        send_error(server, is_id(id) ? id : NULL, ERROR_INVALID_REQUEST,
                   "this is neither a request nor a notification");
}

static void cancel(Server *server, json_t *id)
{
    for (size_t i = 0; is_id(id) && i < json_array_size(server->queue); i++) {
        const json_t *message = json_array_get(server->queue, i);
        if (text_at(message, "method") && json_equal(value_at(message, "id"), id)) {
            send_error(server, id, ERROR_CANCELLED, "the request was cancelled");
            json_array_remove(server->queue, i);
            return;
        }
    }
}

/* False means that nothing came. */
static bool receive(Server *server, bool waits)
{
    Delivery delivery = transport_receive(&server->transport, waits);
    const char *method = text_at(delivery.message, "method");
    if (delivery.problem)
        send_error(server, NULL, ERROR_PARSE, delivery.problem);
    else if (method && strcmp(method, "$/cancelRequest") == 0 && !value_at(delivery.message, "id"))
        cancel(server, value_at(delivery.message, "params.id"));
    else if (delivery.message)
        json_array_append(server->queue, delivery.message);
    server->queued_bytes += delivery.length;
    json_decref(delivery.message);
    return delivery.length > 0 || delivery.problem;
}

static void read_ahead(Server *server)
{
    if (json_array_size(server->queue) == 0)
        server->queued_bytes = 0;
    while (json_array_size(server->queue) < MOST_QUEUED &&
           (server->queued_bytes < MOST_QUEUED_BYTES || json_array_size(server->queue) == 0))
        if (!receive(server, false))
            return;
}

/* False means that the editor is gone. */
static bool work(Server *server)
{
    read_ahead(server);
    if (json_array_size(server->queue) > 0) {
        handle(server, json_array_get(server->queue, 0));
        json_array_remove(server->queue, 0);
    } else if (server->phase == SERVING && diagnostics_are_due(server)) {
        diagnostics_advance(server);
    } else {
        return receive(server, true);
    }
    return true;
}

static void *serve(void *argument)
{
    Server *server = argument;
    while (!server->is_exiting && work(server)) {
        arena_release(&server->arena);
        server->arena = (Arena){0};
        server->error = NULL;
    }
    return NULL;
}

bool lsp_serve(Host *host)
{
    Server server = {.host = host,
                     .transport = {.host = host},
                     .project = project_new(&host->environment),
                     .queue = json_array(),
                     .unpublished = json_object()};
    workspace_run_deep(serve, &server);
    documents_release(&server);
    json_decref(server.capabilities);
    json_decref(server.queue);
    json_decref(server.unpublished);
    project_delete(server.project);
    transport_release(&server.transport);
    return server.phase == SHUT_DOWN;
}
