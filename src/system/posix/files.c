/* Files and folders on POSIX. */
#include "system/posix/posix.h"

#include "system/files.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <ftw.h>
#include <glob.h>
#include <poll.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#ifdef __APPLE__
#define st_mtim st_mtimespec
#define st_ctim st_ctimespec
#endif

const char *system_describe_error(Arena *arena, int number)
{
    char text[256];
    if (strerror_r(number, text, sizeof text) != 0)
        return arena_format(arena, "error %d", number);
    return arena_text(arena, text, strlen(text));
}

static FileKind kind_of(mode_t mode)
{
    if (S_ISREG(mode))
        return FILE_IS_REGULAR;
    if (S_ISDIR(mode))
        return FILE_IS_FOLDER;
    return S_ISFIFO(mode) || S_ISSOCK(mode) ? FILE_IS_PIPE : FILE_IS_OTHER;
}

static bool take_facts(const struct stat *found, FileFacts *facts)
{
    *facts = (FileFacts){.kind = kind_of(found->st_mode),
                         .mode = found->st_mode & 0777,
                         .is_ours = found->st_uid == geteuid(),
                         .is_superusers = found->st_uid == 0,
                         .device = (uint64_t)found->st_dev,
                         .node = found->st_ino,
                         .size = found->st_size,
                         .modified = found->st_mtim,
                         .changed = found->st_ctim};
    return true;
}

bool system_facts(const char *path, FileFacts *facts)
{
    struct stat found;
    return stat(path, &found) == 0 && take_facts(&found, facts);
}

bool system_link_facts(const char *path, FileFacts *facts)
{
    struct stat found;
    return lstat(path, &found) == 0 && take_facts(&found, facts);
}

bool system_open_facts(int file, FileFacts *facts)
{
    struct stat found;
    return fstat(file, &found) == 0 && take_facts(&found, facts);
}

struct timespec system_now(void)
{
    struct timespec now = {0};
    clock_gettime(CLOCK_REALTIME, &now);
    return now;
}

bool system_exists(const char *path)
{
    return access(path, F_OK) == 0;
}

bool system_may_write(const char *path)
{
    return access(path, W_OK) == 0;
}

bool system_may_run(const char *path)
{
    return system_is_a(path, FILE_IS_REGULAR) && access(path, X_OK) == 0;
}

const char *system_real_path(Arena *arena, const char *path)
{
    char *real = realpath(path, NULL);
    const char *kept = real ? arena_text(arena, real, strlen(real)) : NULL;
    free(real);
    return kept;
}

const char *system_link_target(Arena *arena, const char *path)
{
    char target[4096];
    ssize_t length = readlink(path, target, sizeof target);
    return length > 0 ? arena_text(arena, target, (size_t)length) : NULL;
}

bool system_matches_another(const char *name)
{
    glob_t found;
    if (glob(name, GLOB_NOSORT, NULL, &found) != 0)
        return false;
    bool is_other = found.gl_pathc > 1 || strcmp(found.gl_pathv[0], name) != 0;
    globfree(&found);
    return is_other;
}

bool system_list(Arena *arena, const char *folder, FolderNames *names)
{
    DIR *listing = opendir(folder);
    if (!listing)
        return false;
    for (const struct dirent *found; (found = readdir(listing));)
        if (strcmp(found->d_name, ".") != 0 && strcmp(found->d_name, "..") != 0)
            LIST_PUSH(arena, *names, arena_text(arena, found->d_name, strlen(found->d_name)));
    closedir(listing);
    return true;
}

bool system_make_folder(const char *path, unsigned mode)
{
    return mkdir(path, (mode_t)mode) == 0;
}

bool system_make_fresh_folder(char *path)
{
    return mkdtemp(path) != NULL;
}

bool system_rename(const char *from, const char *to)
{
    return rename(from, to) == 0;
}

bool system_remove_file(const char *path)
{
    return unlink(path) == 0;
}

static int remove_entry(const char *path, const struct stat *facts, int kind, struct FTW *place)
{
    (void)facts, (void)kind, (void)place;
    remove(path);
    return 0;
}

void system_remove_tree(const char *path)
{
    enum { OPEN_FOLDERS = 8 };
    nftw(path, remove_entry, OPEN_FOLDERS, FTW_DEPTH | FTW_PHYS);
}

bool system_set_mode(const char *path, unsigned mode)
{
    return chmod(path, (mode_t)mode) == 0;
}

unsigned system_default_mode(unsigned mode)
{
    mode_t mask = umask(0);
    umask(mask);
    return mode & ~(unsigned)mask;
}

void system_touch(const char *path)
{
    utimensat(AT_FDCWD, path, NULL, AT_SYMLINK_NOFOLLOW);
}

int system_open(const char *path, OpenMode mode)
{
    static const int flags[] = {[OPEN_READ] = O_RDONLY,
                                [OPEN_READ_ENTRY] = O_RDONLY | O_NOFOLLOW | O_NONBLOCK,
                                [OPEN_APPEND] = O_WRONLY | O_APPEND,
                                [OPEN_NEW] = O_WRONLY | O_CREAT | O_EXCL,
                                [OPEN_REPLACE] = O_WRONLY | O_CREAT | O_TRUNC,
                                [OPEN_SHARED] = O_WRONLY | O_CREAT | O_NOFOLLOW};
    return open(path, flags[mode] | O_NOCTTY | O_CLOEXEC, mode == OPEN_SHARED ? 0666 : 0600);
}

FILE *system_open_stream(const char *path)
{
    return fopen(path, "rb");
}

int system_open_fresh(char *path, unsigned mode)
{
    int file = mkstemp(path);
    /* This fails only where files have no modes. */
    if (file >= 0)
        fchmod(file, (mode_t)mode);
    return file;
}

ptrdiff_t system_read(int file, void *bytes, size_t size)
{
    return read(file, bytes, size);
}

ptrdiff_t system_write(int file, const void *bytes, size_t size)
{
    ssize_t count = write(file, bytes, size);
    if (count >= 0 || (errno != EAGAIN && errno != EINTR))
        return count;
    if (errno == EAGAIN)
        poll(&(struct pollfd){.fd = file, .events = POLLOUT}, 1, -1);
    return 0;
}

bool system_has_input(int file, bool waits)
{
    return poll(&(struct pollfd){.fd = file, .events = POLLIN}, 1, waits ? -1 : 0) > 0;
}

bool system_lock_and_empty(int file)
{
    return (lockf(file, F_LOCK, 0) == 0 || errno != EINTR) && ftruncate(file, 0) == 0;
}

bool system_close(int file)
{
    return close(file) == 0;
}

bool system_is_terminal(int file)
{
    return isatty(file);
}
