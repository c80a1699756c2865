#include "workspace/overlay.h"

#include <stdlib.h>
#include <string.h>

struct OverlayFile {
    OverlayFile *next;
    Buffer path; /* as it was given: its identity may change when the file is first saved */
    Buffer text;
};

/* A file that is not saved yet is known by its path alone. */
static FileStatus status_below(const Overlay *overlay, Arena *arena, const char *path)
{
    FileStatus status = overlay->below->status(overlay->below, arena, path);
    if (!status.identity)
        status.identity = files_normalise_path(arena_text(arena, path, strlen(path)));
    return status;
}

static OverlayFile *find(const Overlay *overlay, Arena *arena, const char *path)
{
    if (!overlay->files)
        return NULL;
    const char *identity = status_below(overlay, arena, path).identity;
    OverlayFile *file = overlay->files;
    while (file && strcmp(status_below(overlay, arena, file->path.bytes).identity, identity) != 0)
        file = file->next;
    return file;
}

static FileStatus overlay_status(const FileProvider *self, Arena *arena, const char *path)
{
    const Overlay *overlay = (const Overlay *)self;
    if (!find(overlay, arena, path))
        return overlay->below->status(overlay->below, arena, path);
    FileStatus status = status_below(overlay, arena, path);
    status.is_regular = true;
    return status;
}

static const char *overlay_read(const FileProvider *self, Arena *arena, const char *path,
                                Buffer *out)
{
    const Overlay *overlay = (const Overlay *)self;
    const OverlayFile *file = find(overlay, arena, path);
    if (!file)
        return overlay->below->read(overlay->below, arena, path, out);
    buffer_add(out, file->text.bytes, file->text.length);
    return NULL;
}

static const char *overlay_list(const FileProvider *self, Arena *arena, const char *path,
                                FolderEntries *entries)
{
    const FileProvider *below = ((const Overlay *)self)->below;
    return below->list(below, arena, path, entries);
}

Overlay overlay_on(const FileProvider *below)
{
    return (Overlay){{overlay_status, overlay_read, overlay_list}, below, NULL};
}

static void unlink_file(OverlayFile **link)
{
    OverlayFile *file = *link;
    *link = file->next;
    buffer_release(&file->path);
    buffer_release(&file->text);
    free(file);
}

void overlay_release(Overlay *overlay)
{
    while (overlay->files)
        unlink_file(&overlay->files);
}

void overlay_set(Overlay *overlay, const char *path, const char *bytes, size_t length)
{
    overlay_remove(overlay, path);
    OverlayFile *file = memory_resize(NULL, sizeof *file);
    *file = (OverlayFile){.next = overlay->files};
    buffer_put(&file->path, path);
    buffer_add(&file->text, bytes, length);
    overlay->files = file;
}

void overlay_remove(Overlay *overlay, const char *path)
{
    OverlayFile **link = &overlay->files;
    while (*link && strcmp((*link)->path.bytes, path) != 0)
        link = &(*link)->next;
    if (*link)
        unlink_file(link);
}
