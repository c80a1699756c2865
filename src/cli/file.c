/* Whole files. */
#include "cli/file.h"

#include "cli/interrupt.h"
#include "cli/path.h"

#include <errno.h>
#include <fcntl.h>
#include <ftw.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

bool file_read(int descriptor, Buffer *contents)
{
    char block[16384];
    ssize_t count;
    while ((count = read(descriptor, block, sizeof block)) > 0)
        buffer_add(contents, block, (size_t)count);
    return count == 0;
}

bool file_read_path(const char *path, Buffer *contents)
{
    struct stat facts;
    int descriptor = stat(path, &facts) == 0 && S_ISREG(facts.st_mode) ? open(path, O_RDONLY) : -1;
    if (descriptor < 0)
        return false;
    bool is_read = file_read(descriptor, contents);
    close(descriptor);
    return is_read;
}

bool file_write(int descriptor, const Buffer *contents)
{
    for (size_t done = 0; done < contents->length;) {
        if (interrupt_is_pending()) {
            errno = EINTR;
            return false;
        }
        ssize_t count = write(descriptor, contents->bytes + done, contents->length - done);
        if (count >= 0)
            done += (size_t)count;
        else if (errno == EAGAIN)
            poll(&(struct pollfd){.fd = descriptor, .events = POLLOUT}, 1, -1);
        else if (errno != EINTR)
            return false;
    }
    return true;
}

/* Some file systems say only at the close that they are full. */
static bool write_and_close(int descriptor, const Buffer *contents)
{
    if (file_write(descriptor, contents))
        return close(descriptor) == 0;
    int cause = errno;
    close(descriptor);
    errno = cause;
    return false;
}

bool file_write_path(const char *path, int flags, const Buffer *contents)
{
    int descriptor = open(path, O_WRONLY | O_NOCTTY | flags, 0600);
    return descriptor >= 0 && write_and_close(descriptor, contents);
}

const char *file_draft(Arena *arena, const char *target, const Buffer *contents, mode_t mode)
{
    char *path = arena_format(arena, "%s/.tangor-XXXXXX", path_folder(arena, target));
    int descriptor = mkstemp(path);
    if (descriptor < 0)
        return NULL;
    /* This fails only where files have no modes. */
    fchmod(descriptor, mode);
    if (write_and_close(descriptor, contents))
        return path;
    int cause = errno;
    unlink(path);
    errno = cause;
    return NULL;
}

const char *file_scratch_home(void)
{
    const char *chosen = getenv("TMPDIR");
    return chosen && *chosen ? chosen : "/tmp";
}

const char *file_make_scratch(Arena *arena)
{
    return mkdtemp(arena_format(arena, "%s/tangor-XXXXXX", file_scratch_home()));
}

static int remove_entry(const char *path, const struct stat *facts, int kind, struct FTW *place)
{
    (void)facts;
    (void)kind;
    (void)place;
    remove(path);
    return 0;
}

void file_remove_tree(const char *path)
{
    enum { OPEN_FOLDERS = 8 };
    nftw(path, remove_entry, OPEN_FOLDERS, FTW_DEPTH | FTW_PHYS);
}
