/* A provider that lays texts in memory, such as an editor's unsaved buffers, over another's files.
 */
#ifndef TANGOR_WORKSPACE_OVERLAY_H
#define TANGOR_WORKSPACE_OVERLAY_H

#include "base/files.h"

typedef struct OverlayFile OverlayFile;

typedef struct {
    FileProvider provider;
    const FileProvider *below;
    OverlayFile *files;
} Overlay;

Overlay overlay_on(const FileProvider *below);
void overlay_release(Overlay *overlay);

/* Copies the bytes. They are found by every path that leads to the same file. */
void overlay_set(Overlay *overlay, const char *path, const char *bytes, size_t length);
/* Takes the path as it was set. */
void overlay_remove(Overlay *overlay, const char *path);

#endif
