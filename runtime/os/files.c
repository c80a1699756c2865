/* Files and folders, for the module `fs`. A path is the system's text, and ends in a NUL. An open
   file is a FILE, as a number, so that `exit` sends on what it holds. */

/* piece: tg_os_stream */
#define tg_os_stream(file) ((FILE *)(uintptr_t)(file))

/* piece: tg_os_open */
/* `mode` is 'r', 'w', 'a', or 'x' for a file that must be new. No child inherits the file. */
static tg_cause tg_os_open(const char *path, tg_int len, uint8_t mode, int32_t permissions,
                           uint64_t *file)
{
    const int start = mode == 'a' ? O_APPEND : mode == 'x' ? O_EXCL : O_TRUNC;
    const int flags = mode == 'r' ? O_RDONLY : O_WRONLY | O_CREAT | start;
    const char *access = mode == 'r' ? "rb" : mode == 'a' ? "ab" : "wb";
    int descriptor;
    tg_cause cause;
    tg_flush();
#ifdef _WIN32
    descriptor = _wopen(tg_os_text(path, len), flags | O_BINARY | O_NOINHERIT, permissions & 0600);
    *file = descriptor < 0 ? 0 : (uintptr_t)_fdopen(descriptor, access);
#else
    /* To open one of these anew would empty the file that it was sent to. */
    if (mode != 'r' && (strcmp(path, "/dev/stdout") == 0 || strcmp(path, "/dev/stderr") == 0))
        descriptor = fcntl(strcmp(path, "/dev/stdout") == 0 ? 1 : 2, F_DUPFD_CLOEXEC, 3);
    else
        descriptor = open(tg_os_text(path, len), flags | O_CLOEXEC, (mode_t)permissions);
    *file = descriptor < 0 ? 0 : (uintptr_t)fdopen(descriptor, access);
#endif
    cause = *file ? 0 : errno;
    if (descriptor >= 0 && !*file)
        close(descriptor);
    return cause;
}

/* piece: tg_os_close */
#define tg_os_close(file) tg_os_outcome(fclose(tg_os_stream(file)))

/* piece: tg_os_flush */
#define tg_os_flush(file) tg_os_outcome(fflush(tg_os_stream(file)))

/* piece: tg_os_write */
static tg_cause tg_os_write(uint64_t file, const char *bytes, tg_int len)
{
    return len <= 0 || fwrite(bytes, 1, (size_t)len, tg_os_stream(file)) == (size_t)len ? 0 : errno;
}

/* piece: tg_os_read */
/* Adds what is at hand to the room that `s` has, and nothing at the end of the file. */
static tg_cause tg_os_read(uint64_t file, tg_string *s)
{
    const size_t room = (size_t)(s->cap - s->len);
    const unsigned most = room < 1 << 30 ? (unsigned)room : 1 << 30;
    int count;
    do
        count = (int)read(fileno(tg_os_stream(file)), tg_string_end(s), most);
    while (count < 0 && errno == EINTR);
    if (count > 0)
        s->len = (tg_int)(s->len + count);
    return tg_os_outcome(count);
}

/* piece: tg_os_seek */
/* For a file that is read, whose FILE holds nothing. */
#ifdef _WIN32
#define tg_os_seek(file, to) tg_os_outcome(_lseeki64(_fileno(tg_os_stream(file)), to, SEEK_SET))
#else
#define tg_os_seek(file, to) tg_os_outcome(lseek(fileno(tg_os_stream(file)), (off_t)(to), SEEK_SET))
#endif

/* piece: tg_os_inherit */
/* Gives a new file the permissions of the one that it is to replace, and if it may, the owner. */
static void tg_os_inherit(uint64_t file, const char *path, tg_int len)
{
#ifdef _WIN32
    (void)file;
    (void)path;
    (void)len;
#else
    const int descriptor = fileno(tg_os_stream(file));
    struct stat old;
    if (stat(tg_os_text(path, len), &old) == 0) {
        const bool has_owner = fchown(descriptor, old.st_uid, old.st_gid) == 0;
        fchmod(descriptor, old.st_mode & (has_owner ? 07777u : 0777u));
    }
#endif
}

/* piece: tg_os_status */
#ifdef _WIN32
struct _SECURITY_ATTRIBUTES;
TG_IMPORT void *__stdcall CreateFileW(const wchar_t *, unsigned long, unsigned long,
                                      struct _SECURITY_ATTRIBUTES *, unsigned long, unsigned long,
                                      void *);
struct _BY_HANDLE_FILE_INFORMATION;
TG_IMPORT int __stdcall GetFileInformationByHandle(void *, struct _BY_HANDLE_FILE_INFORMATION *);
TG_IMPORT unsigned long __stdcall GetFileType(void *);
struct _OVERLAPPED;
TG_IMPORT int __stdcall DeviceIoControl(void *, unsigned long, void *, unsigned long, void *,
                                        unsigned long, unsigned long *, struct _OVERLAPPED *);

/* Whether a reparse point stands for another name. A cloud's files, for one, do not. */
static bool tg_os_is_link(void *handle)
{
    enum { GET_REPARSE_POINT = 0x900A8, NAME_SURROGATE = 0x20000000 };
    uint32_t point[4096];
    unsigned long size;
    return !DeviceIoControl(handle, GET_REPARSE_POINT, NULL, 0, point, sizeof point, &size, NULL) ||
           (point[0] & NAME_SURROGATE);
}
#endif

/* `kind` is 'f' for a file, 'd' for a folder, 'l' for a link, and '?' for anything else. */
static tg_cause tg_os_status(const char *path, tg_int len, bool follows, uint8_t *kind,
                             int64_t *size, int64_t *seconds, int32_t *nanoseconds,
                             int32_t *permissions)
{
#ifdef _WIN32
    enum { SHARE_ALL = 7, EXISTING = 3, FOLDERS_TOO = 0x2000000, LINK_ITSELF = 0x200000 };
    enum { READ_ONLY = 1, FOLDER = 0x10, REPARSE_POINT = 0x400, ON_DISK = 1 };
    struct {
        uint32_t attributes, created[2], accessed[2], written[2], volume, size_high, size_low,
            rest[3];
    } about;
    uint64_t ticks;
    void *handle = CreateFileW(tg_os_text(path, len), 0, SHARE_ALL, NULL, EXISTING,
                               follows ? FOLDERS_TOO : FOLDERS_TOO | LINK_ITSELF, NULL);
    if ((intptr_t)handle == -1)
        return tg_os_last_cause();
    memset(&about, 0, sizeof about);
    if (GetFileType(handle) != ON_DISK ||
        !GetFileInformationByHandle(handle, (struct _BY_HANDLE_FILE_INFORMATION *)(void *)&about))
        *kind = '?';
    else if (!follows && (about.attributes & REPARSE_POINT) && tg_os_is_link(handle))
        *kind = 'l';
    else
        *kind = about.attributes & FOLDER ? 'd' : 'f';
    tg_os_close_handle(handle);
    ticks = (uint64_t)about.written[1] << 32 | about.written[0];
    *size = (int64_t)((uint64_t)about.size_high << 32 | about.size_low);
    *seconds = (int64_t)(ticks / 10000000) - INT64_C(11644473600);
    *nanoseconds = (int32_t)(ticks % 10000000 * 100);
    *permissions = about.attributes & READ_ONLY ? 0444 : 0666;
#else
    struct stat about;
    if ((follows ? stat(tg_os_text(path, len), &about) : lstat(path, &about)) != 0)
        return errno;
    if (S_ISLNK(about.st_mode))
        *kind = 'l';
    else
        *kind = S_ISREG(about.st_mode) ? 'f' : S_ISDIR(about.st_mode) ? 'd' : '?';
    *size = about.st_size;
    *seconds = about.st_mtime;
#ifdef __APPLE__
    *nanoseconds = (int32_t)about.st_mtimespec.tv_nsec;
#else
    *nanoseconds = (int32_t)about.st_mtim.tv_nsec;
#endif
    *permissions = (int32_t)(about.st_mode & 0777);
#endif
    return 0;
}

/* piece: tg_os_may_write */
#ifdef _WIN32
#define tg_os_may_write(path, len) tg_os_outcome(_waccess(tg_os_text(path, len), 2))
#else
#define tg_os_may_write(path, len) tg_os_outcome(access(tg_os_text(path, len), W_OK))
#endif

/* piece: tg_os_make_folder */
#ifdef _WIN32
#define tg_os_make_folder(path, len, mode) \
    tg_os_outcome(((void)(mode), _wmkdir(tg_os_text(path, len))))
#else
#define tg_os_make_folder(path, len, mode) \
    tg_os_outcome(mkdir(tg_os_text(path, len), (mode_t)(mode)))
#endif

/* piece: tg_os_enter_folder */
#ifdef _WIN32
#define tg_os_enter_folder(path, len) tg_os_outcome(_wchdir(tg_os_text(path, len)))
#else
#define tg_os_enter_folder(path, len) tg_os_outcome(chdir(tg_os_text(path, len)))
#endif

/* piece: tg_os_remove */
/* A file, a link or an empty folder. */
static tg_cause tg_os_remove(const char *path, tg_int len)
{
    const tg_os_char *name = tg_os_text(path, len);
#ifdef _WIN32
    if (_wrmdir(name) == 0)
        return 0;
    if (errno == ENOTEMPTY)
        return errno;
    _wchmod(name, 0600); /* As on POSIX, a file may go although it cannot be written. */
    return tg_os_outcome(_wunlink(name));
#else
    return tg_os_outcome(remove(name));
#endif
}

/* piece: tg_os_rename */
#ifdef _WIN32
TG_IMPORT int __stdcall MoveFileExW(const wchar_t *, const wchar_t *, unsigned long);
#endif

static tg_cause tg_os_rename(const char *from, tg_int from_len, const char *to, tg_int to_len)
{
#ifdef _WIN32
    const unsigned long replace_or_copy = 3;
    if (MoveFileExW(tg_os_text(from, from_len), tg_os_text(to, to_len), replace_or_copy))
        return 0;
    return tg_os_last_cause();
#else
    return tg_os_outcome(rename(tg_os_text(from, from_len), tg_os_text(to, to_len)));
#endif
}

/* piece: tg_os_resolve */
/* Adds the path from the root. On POSIX, it has no link in it. */
static FLAG tg_os_resolve(CX_PARAMETER tg_string *s, const char *path, tg_int len, tg_cause *cause,
                          const char *at)
{
    tg_os_char whole[4096];
#ifdef _WIN32
    *cause = _wfullpath(whole, tg_os_text(path, len), 4096) ? 0 : errno;
#else
    *cause = realpath(tg_os_text(path, len), whole) ? 0 : errno;
#endif
    if (*cause == 0)
        TAIL_CALL tg_os_decode(CX s, whole, at);
    END_IN_SUCCESS
}

/* piece: tg_os_next_name tg_os_end_listing */
#ifdef _WIN32
#define tg_os_end_listing(listing) ((void)_findclose((intptr_t)(listing)))
#else
#include <dirent.h>
#define tg_os_end_listing(listing) ((void)closedir((DIR *)(uintptr_t)(listing)))
#endif

/* Adds the next name in a folder, or nothing at its end. `listing` starts as 0. On Windows, the
   path is a pattern. */
static FLAG tg_os_next_name(CX_PARAMETER tg_string *s, const char *path, tg_int len,
                            uint64_t *listing, tg_cause *cause, const char *at)
{
#ifdef _WIN32
    struct _wfinddata64_t entry;
    intptr_t found = *listing ? _wfindnext64((intptr_t)*listing, &entry)
                              : _wfindfirst64(tg_os_text(path, len), &entry);
    *cause = found != -1 || errno == ENOENT ? 0 : errno;
    if (found != -1 && !*listing)
        *listing = (uintptr_t)found;
    if (found != -1)
        TAIL_CALL tg_os_decode(CX s, entry.name, at);
#else
    const struct dirent *entry = NULL;
    if (!*listing)
        *listing = (uintptr_t)opendir(tg_os_text(path, len));
    if (*listing) {
        errno = 0;
        entry = readdir((DIR *)(uintptr_t)*listing);
    }
    *cause = entry ? 0 : errno;
    if (entry)
        TAIL_CALL tg_os_decode(CX s, entry->d_name, at);
#endif
    END_IN_SUCCESS
}
