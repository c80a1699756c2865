/* Messages as the protocol frames them: a header with a Content-Length, and then JSON. */
#ifndef TANGOR_LSP_TRANSPORT_H
#define TANGOR_LSP_TRANSPORT_H

#include "lsp/lsp.h"

#include <jansson.h>

enum { MESSAGE_LIMIT_MB = 64 };

typedef struct {
    Host *host;
    Buffer input;
    size_t used;     /* of the input */
    size_t skipping; /* how much is still to come of a message that is too long */
    bool has_ended;
} Transport;

typedef struct {
    json_t *message;     /* the receiver's to release; or NULL */
    const char *problem; /* why there is none, if something came; or NULL */
    size_t length;
} Delivery;

/* An empty delivery means that the input has ended, or that it would have to wait. */
Delivery transport_receive(Transport *transport, bool waits);
/* Takes over the message. */
void transport_send(Transport *transport, json_t *message);
void transport_release(Transport *transport);

#endif
