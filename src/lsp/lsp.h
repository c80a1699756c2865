/* A server of the Language Server Protocol, version 3.17. It makes no call of the system itself. */
#ifndef TANGOR_LSP_LSP_H
#define TANGOR_LSP_LSP_H

#include "workspace/project.h"

typedef struct Host Host;
struct Host {
    Environment environment;
    /* Waits for some bytes from the editor. 0 means that no more will come. */
    size_t (*receive)(Host *self, char *bytes, size_t size);
    /* Whether that would not have to wait. */
    bool (*has_input)(Host *self);
    bool (*send)(Host *self, const Buffer *bytes);
    /* The path of a read-only file with this text, or NULL. */
    const char *(*scratch_file)(Host *self, Arena *arena, const char *name, const char *text);
    void (*remove_scratch_files)(Host *self);
};

/* Returns once the editor says `exit`, or is gone. True means that it had asked for a shutdown. */
bool lsp_serve(Host *host);

#endif
