/* What the parts of the server share. */
#ifndef TANGOR_LSP_SERVER_H
#define TANGOR_LSP_SERVER_H

#include "lsp/transport.h"
#include "lsp/values.h"

typedef enum {
    ERROR_PARSE = -32700,
    ERROR_INVALID_REQUEST = -32600,
    ERROR_METHOD_NOT_FOUND = -32601,
    ERROR_INVALID_PARAMS = -32602,
    ERROR_NOT_INITIALIZED = -32002,
    ERROR_CANCELLED = -32800,
    ERROR_REQUEST_FAILED = -32803
} ErrorCode;

#define SHOW_C_COMMAND "tangor.showC"

/* A file that the editor has open. */
typedef struct Document {
    struct Document *next;
    Buffer uri, path, identity;
    Buffer text; /* as the editor has it, with its own line ends */
    json_int_t version;
    bool is_stale; /* it, or a file that it imports, has changed since it was checked */
    /* From its latest check as a main file. The keys are the identities of files. */
    bool has_errors;
    json_t *reads;
    json_t *findings; /* for each file, an array of {diagnostic, actions} */
} Document;

typedef enum { AWAITING_INITIALIZE, SERVING, SHUT_DOWN } Phase;

typedef struct {
    Host *host;
    Transport transport;
    Project *project;
    Phase phase;
    bool is_exiting;
    bool shows_documents; /* the editor opens a file when it is asked to */
    json_t *capabilities; /* the editor's */
    json_t *queue;        /* of the messages that have come, and wait for their turn */
    size_t queued_bytes;
    Document *documents; /* the one last edited first */
    json_t *unpublished; /* the files whose diagnostics may have changed, as keys */
    json_int_t requests; /* how many it has made of the editor */
    Arena arena;         /* emptied after each piece of work */
    ErrorCode error_code;
    const char *error; /* of the message at hand; or NULL */
} Server;

/* Gives the result, or NULL for `null`. A notification's is always NULL. */
typedef json_t *Handler(Server *server, const json_t *params);

/* server.c */
/* Makes the message at hand end in an error. Gives NULL. */
json_t *server_refuse(Server *server, ErrorCode code, const char *format, ...) PRINTF_LIKE(3, 4);
/* Both take over the parameters. An answer is not waited for. */
void server_notify(Server *server, const char *method, json_t *params);
void server_ask(Server *server, const char *method, json_t *params);
bool editor_can(const Server *server, const char *capability);

/* lifecycle.c */
Handler on_initialize, on_initialized, on_shutdown, on_folders_changed;

/* documents.c */
Handler on_open, on_change, on_save, on_close, on_files_changed;
void documents_release(Server *server);
const Document *document_with_identity(const Server *server, const char *identity);

/* The file that a request names, which need not be open. */
typedef struct {
    const char *path; /* NULL if the request has been refused */
    const char *identity;
} Subject;

Subject subject_of(Server *server, const json_t *params);
/* Its index, and the request's position there. NULL if there is no answer to be had. */
Index *index_at(Server *server, const json_t *params, Position *position);
/* The position in a source of a point in the editor's text. */
Position position_in(const Server *server, Subject subject, const Source *source, Point point);

json_t *uri_value(Server *server, const char *identity);
json_t *range_value(const Server *server, Site site);
json_t *location_value(Server *server, Site site);
/* Adds to the `changes` of a WorkspaceEdit. */
void changes_add(Server *server, json_t *changes, Site site, const char *text);

/* diagnostics.c */
bool diagnostics_are_due(const Server *server);
/* Checks one stale document, or publishes if none is left. */
void diagnostics_advance(Server *server);
/* Drops what a document's check has found. */
void diagnostics_withdraw(Server *server, Document *document);
/* All that is known of a file, with nothing twice. The caller releases the array. */
json_t *findings_in(const Server *server, const char *identity);

/* navigation.c */
Handler on_definition, on_references, on_highlight, on_document_symbols, on_workspace_symbols;

/* assistance.c */
Handler on_hover, on_inlay_hints, on_completion, on_signature_help;

/* editing.c */
Handler on_prepare_rename, on_rename, on_formatting, on_code_action, on_command;

#endif
