/* Whole files. */
#include "cli/file.h"

#include "cli/path.h"
#include "system/files.h"
#include "system/interrupt.h"
#include "system/process.h"

#include <errno.h>

bool file_read(int descriptor, Buffer *contents)
{
    char block[16384];
    ptrdiff_t count;
    while ((count = system_read(descriptor, block, sizeof block)) > 0)
        buffer_add(contents, block, (size_t)count);
    return count == 0;
}

bool file_read_path(const char *path, Buffer *contents)
{
    int descriptor = system_is_a(path, FILE_IS_REGULAR) ? system_open(path, OPEN_READ) : -1;
    if (descriptor < 0)
        return false;
    bool is_read = file_read(descriptor, contents);
    system_close(descriptor);
    return is_read;
}

bool file_read_printed(const char *path, Buffer *contents)
{
    if (!SYSTEM_IS_WINDOWS)
        return file_read_path(path, contents);
    size_t kept = contents->length;
    bool is_read = file_read_path(path, contents);
    if (contents->length == kept)
        return is_read;
    for (size_t at = kept; at < contents->length; at++)
        if (contents->bytes[at] != '\r' || contents->bytes[at + 1] != '\n')
            contents->bytes[kept++] = contents->bytes[at];
    contents->length = kept;
    contents->bytes[kept] = '\0';
    return is_read;
}

bool file_write(int descriptor, const Buffer *contents)
{
    for (size_t done = 0; done < contents->length;) {
        if (interrupt_is_pending()) {
            errno = EINTR;
            return false;
        }
        ptrdiff_t count = system_write(descriptor, contents->bytes + done, contents->length - done);
        if (count < 0)
            return false;
        done += (size_t)count;
    }
    return true;
}

/* Some file systems say only at the close that they are full. */
static bool write_and_close(int descriptor, const Buffer *contents)
{
    if (file_write(descriptor, contents))
        return system_close(descriptor);
    int cause = errno;
    system_close(descriptor);
    errno = cause;
    return false;
}

bool file_write_path(const char *path, OpenMode mode, const Buffer *contents)
{
    int descriptor = system_open(path, mode);
    return descriptor >= 0 && write_and_close(descriptor, contents);
}

const char *file_draft(Arena *arena, const char *target, const Buffer *contents, unsigned mode)
{
    char *path = arena_format(arena, "%s/.tangor-XXXXXX", path_folder(arena, target));
    int descriptor = system_open_fresh(path, mode);
    if (descriptor < 0)
        return NULL;
    if (write_and_close(descriptor, contents))
        return path;
    int cause = errno;
    system_remove_file(path);
    errno = cause;
    return NULL;
}

const char *file_scratch_home(void)
{
    const char *chosen = system_variable("TMPDIR");
    return chosen && *chosen ? chosen : system_scratch_home();
}

const char *file_make_scratch(Arena *arena)
{
    char *path = arena_format(arena, "%s/tangor-XXXXXX", file_scratch_home());
    return system_make_fresh_folder(path) ? path : NULL;
}
