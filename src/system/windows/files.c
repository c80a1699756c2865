/* Files and folders on Windows. An open file is a descriptor of the C library's, around a handle
   that lets others rename or remove the file. */
#include "system/windows/win32.h"

#include "system/files.h"

#include <errno.h>
#include <fcntl.h>
#include <io.h>
#include <wchar.h>

#define SHARE_ALL (FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE)

enum { MOST_BYTES_AT_ONCE = 1 << 30, MOST_FRESH_NAMES = 100 };

/* A program's files stay in use for a moment after it has ended, and keep their folder as long. */
enum { MOST_TRIES = 100, PAUSE_MILLISECONDS = 10 };

static HANDLE handle_of(int file)
{
    return (HANDLE)_get_osfhandle(file);
}

/* A file or a folder, to ask about. NULL means that errno says why. */
static HANDLE look_at(const char *path, DWORD access, DWORD flags)
{
    HANDLE handle = CreateFileW(win32_path(path).text, access, SHARE_ALL, NULL, OPEN_EXISTING,
                                FILE_FLAG_BACKUP_SEMANTICS | flags, NULL);
    return win32_check(handle != INVALID_HANDLE_VALUE) ? handle : NULL;
}

/* Windows counts in tenths of a microsecond, from 1601. */
static struct timespec moment_of(int64_t ticks)
{
    return (struct timespec){ticks / 10000000 - 11644473600, (long)(ticks % 10000000) * 100};
}

/* Other reparse points are ordinary files that are stored elsewhere, as in a cloud. */
static bool is_link(HANDLE handle)
{
    FILE_ATTRIBUTE_TAG_INFO info;
    return GetFileInformationByHandleEx(handle, FileAttributeTagInfo, &info, sizeof info) &&
           (info.FileAttributes & FILE_ATTRIBUTE_REPARSE_POINT) &&
           IsReparseTagNameSurrogate(info.ReparseTag);
}

/* Files are private by the folders that they are in, so each counts as ours alone. */
static bool take_facts(HANDLE handle, FileFacts *facts)
{
    DWORD type = GetFileType(handle);
    *facts = (FileFacts){.kind = type == FILE_TYPE_PIPE ? FILE_IS_PIPE : FILE_IS_OTHER,
                         .mode = 0700,
                         .is_ours = true};
    if (type != FILE_TYPE_DISK)
        return win32_check(type != FILE_TYPE_UNKNOWN);
    BY_HANDLE_FILE_INFORMATION info;
    FILE_BASIC_INFO times;
    if (!win32_check(GetFileInformationByHandle(handle, &info) &&
                     GetFileInformationByHandleEx(handle, FileBasicInfo, &times, sizeof times)))
        return false;
    bool is_folder = info.dwFileAttributes & FILE_ATTRIBUTE_DIRECTORY;
    facts->kind = is_folder ? FILE_IS_FOLDER : FILE_IS_REGULAR;
    if (!is_folder && (info.dwFileAttributes & FILE_ATTRIBUTE_READONLY))
        facts->mode = 0500;
    facts->device = info.dwVolumeSerialNumber;
    facts->node = (uint64_t)info.nFileIndexHigh << 32 | info.nFileIndexLow;
    facts->size = (int64_t)((uint64_t)info.nFileSizeHigh << 32 | info.nFileSizeLow);
    facts->modified = moment_of(times.LastWriteTime.QuadPart);
    facts->changed = moment_of(times.ChangeTime.QuadPart);
    return true;
}

static bool facts_at(const char *path, DWORD flags, FileFacts *facts)
{
    HANDLE handle = look_at(path, FILE_READ_ATTRIBUTES, flags);
    if (!handle)
        return false;
    bool is_known = take_facts(handle, facts);
    if (flags && is_link(handle))
        facts->kind = FILE_IS_OTHER;
    CloseHandle(handle);
    return is_known;
}

bool system_facts(const char *path, FileFacts *facts)
{
    if (strcmp(path, SYSTEM_STANDARD_INPUT) == 0)
        return system_open_facts(SYSTEM_INPUT, facts);
    return facts_at(path, 0, facts);
}

bool system_link_facts(const char *path, FileFacts *facts)
{
    return facts_at(path, FILE_FLAG_OPEN_REPARSE_POINT, facts);
}

bool system_open_facts(int file, FileFacts *facts)
{
    return take_facts(handle_of(file), facts);
}

struct timespec system_now(void)
{
    FILETIME now;
    GetSystemTimeAsFileTime(&now);
    return moment_of((int64_t)((uint64_t)now.dwHighDateTime << 32 | now.dwLowDateTime));
}

bool system_exists(const char *path)
{
    return win32_check(GetFileAttributesW(win32_path(path).text) != INVALID_FILE_ATTRIBUTES);
}

bool system_may_write(const char *path)
{
    FileFacts facts;
    if (!system_facts(path, &facts))
        return false;
    errno = EACCES;
    return facts.mode & 0200;
}

/* A batch file is no program: cmd.exe would take parts of its arguments for commands. */
bool system_may_run(const char *path)
{
    const char *dot = strrchr(path, '.');
    return dot && lstrcmpiA(dot, SYSTEM_PROGRAM_EXTENSION) == 0 &&
           system_is_a(path, FILE_IS_REGULAR);
}

const char *system_real_path(Arena *arena, const char *path)
{
    HANDLE handle = look_at(path, FILE_READ_ATTRIBUTES, 0);
    if (!handle)
        return NULL;
    WidePath real;
    DWORD length = GetFinalPathNameByHandleW(handle, real.text, LONGEST_PATH, 0);
    bool is_known = win32_check(length > 0 && length < LONGEST_PATH);
    CloseHandle(handle);
    if (!is_known)
        return NULL;
    /* It starts as \\?\C:\ or \\?\UNC\server does. */
    const char *name = system_use_slashes(win32_narrow(arena, real.text + 4));
    return system_drive_length(name) ? name : arena_format(arena, "/%s", name + strlen("UNC"));
}

/* This gives the end of a chain of links at once. */
const char *system_link_target(Arena *arena, const char *path)
{
    HANDLE handle = look_at(path, FILE_READ_ATTRIBUTES, FILE_FLAG_OPEN_REPARSE_POINT);
    if (!handle)
        return NULL;
    bool leads_on = is_link(handle);
    CloseHandle(handle);
    return leads_on ? system_real_path(arena, path) : NULL;
}

/* Windows cannot match a set in brackets, and no file has another wildcard in its name. */
bool system_matches_another(const char *name)
{
    const char *set = strchr(name, '[');
    return set && strchr(set, ']');
}

bool system_list(Arena *arena, const char *folder, FolderNames *names)
{
    WIN32_FIND_DATAW found;
    HANDLE search = FindFirstFileW(win32_path(arena_format(arena, "%s/*", folder)).text, &found);
    if (!win32_check(search != INVALID_HANDLE_VALUE))
        return false;
    do
        if (wcscmp(found.cFileName, L".") != 0 && wcscmp(found.cFileName, L"..") != 0)
            LIST_PUSH(arena, *names, win32_narrow(arena, found.cFileName));
    while (FindNextFileW(search, &found));
    FindClose(search);
    return true;
}

bool system_make_folder(const char *path, unsigned mode)
{
    (void)mode;
    return win32_check(CreateDirectoryW(win32_path(path).text, NULL));
}

/* The name need not be a secret, since only one that is free is taken. */
static const char *vary_name(char *path)
{
    LARGE_INTEGER now;
    QueryPerformanceCounter(&now);
    uint64_t bits = ((uint64_t)now.QuadPart + GetCurrentProcessId()) * 0x9E3779B97F4A7C15U;
    for (char *at = path + strlen(path) - strlen("XXXXXX"); *at; at++, bits <<= 5)
        *at = "0123456789abcdefghijklmnopqrstuv"[bits >> 59];
    return path;
}

bool system_make_fresh_folder(char *path)
{
    bool is_made = system_make_folder(vary_name(path), 0700);
    for (int tries = 1; !is_made && errno == EEXIST && tries < MOST_FRESH_NAMES; tries++)
        is_made = system_make_folder(vary_name(path), 0700);
    return is_made;
}

int system_open_fresh(char *path, unsigned mode)
{
    int file = system_open(vary_name(path), OPEN_NEW);
    for (int tries = 1; file < 0 && errno == EEXIST && tries < MOST_FRESH_NAMES; tries++)
        file = system_open(vary_name(path), OPEN_NEW);
    if (file >= 0)
        system_set_mode(path, mode);
    return file;
}

/* A file cannot be replaced while anybody looks at it, as another run or a virus scanner may. */
bool system_rename(const char *from, const char *to)
{
    WidePath old = win32_path(from), fresh = win32_path(to);
    for (int tries = 1; !win32_check(MoveFileExW(old.text, fresh.text, MOVEFILE_REPLACE_EXISTING));
         tries++) {
        if (errno != EACCES || tries == MOST_TRIES)
            return false;
        Sleep(PAUSE_MILLISECONDS);
    }
    return true;
}

bool system_remove_file(const char *path)
{
    WidePath wide = win32_path(path);
    for (int tries = 1; !win32_check(DeleteFileW(wide.text)); tries++) {
        if (errno != EACCES || tries == MOST_TRIES)
            return false;
        SetFileAttributesW(wide.text, FILE_ATTRIBUTE_NORMAL);
        Sleep(PAUSE_MILLISECONDS);
    }
    return true;
}

static void remove_tree(Arena *arena, const char *path)
{
    DWORD attributes = GetFileAttributesW(win32_path(path).text);
    if (!(attributes & FILE_ATTRIBUTE_DIRECTORY)) {
        system_remove_file(path);
        return;
    }
    FolderNames names = {0};
    if (!(attributes & FILE_ATTRIBUTE_REPARSE_POINT))
        system_list(arena, path, &names);
    FOR_EACH (const char, name, names)
        remove_tree(arena, arena_format(arena, "%s/%s", path, name));
    for (int tries = 1; tries < MOST_TRIES && !RemoveDirectoryW(win32_path(path).text) &&
                        GetLastError() == ERROR_DIR_NOT_EMPTY;
         tries++)
        Sleep(PAUSE_MILLISECONDS);
}

void system_remove_tree(const char *path)
{
    Arena arena = {0};
    remove_tree(&arena, path);
    arena_release(&arena);
}

bool system_set_mode(const char *path, unsigned mode)
{
    return (mode & 0200) ||
           win32_check(SetFileAttributesW(win32_path(path).text, FILE_ATTRIBUTE_READONLY));
}

unsigned system_default_mode(unsigned mode)
{
    return mode;
}

void system_touch(const char *path)
{
    HANDLE handle = look_at(path, FILE_WRITE_ATTRIBUTES, 0);
    if (!handle)
        return;
    FILETIME now;
    GetSystemTimeAsFileTime(&now);
    SetFileTime(handle, NULL, NULL, &now);
    CloseHandle(handle);
}

int system_open(const char *path, OpenMode mode)
{
    static const struct {
        DWORD access, disposition, flags;
    } ways[] = {[OPEN_READ] = {GENERIC_READ, OPEN_EXISTING, 0},
                [OPEN_READ_ENTRY] = {GENERIC_READ, OPEN_EXISTING, FILE_FLAG_OPEN_REPARSE_POINT},
                [OPEN_APPEND] = {GENERIC_WRITE, OPEN_EXISTING, 0},
                [OPEN_NEW] = {GENERIC_WRITE, CREATE_NEW, 0},
                [OPEN_REPLACE] = {GENERIC_WRITE, CREATE_ALWAYS, 0},
                [OPEN_SHARED] = {GENERIC_WRITE, OPEN_ALWAYS, FILE_FLAG_OPEN_REPARSE_POINT}};
    HANDLE handle = CreateFileW(win32_path(path).text, ways[mode].access, SHARE_ALL, NULL,
                                ways[mode].disposition, ways[mode].flags, NULL);
    if (!win32_check(handle != INVALID_HANDLE_VALUE)) {
        int cause = errno;
        errno = system_is_a(path, FILE_IS_FOLDER) && mode != OPEN_NEW ? EISDIR : cause;
        return -1;
    }
    if (mode == OPEN_APPEND && GetFileType(handle) == FILE_TYPE_DISK)
        SetFilePointer(handle, 0, NULL, FILE_END);
    int file = _open_osfhandle((intptr_t)handle, _O_BINARY | _O_NOINHERIT);
    if (file < 0)
        CloseHandle(handle);
    return file;
}

FILE *system_open_stream(const char *path)
{
    int file = system_open(path, OPEN_READ);
    FILE *stream = file < 0 ? NULL : _fdopen(file, "rb");
    if (file >= 0 && !stream)
        _close(file);
    return stream;
}

static DWORD portion_of(size_t size)
{
    return size < MOST_BYTES_AT_ONCE ? (DWORD)size : MOST_BYTES_AT_ONCE;
}

ptrdiff_t system_read(int file, void *bytes, size_t size)
{
    DWORD count;
    if (win32_check(ReadFile(handle_of(file), bytes, portion_of(size), &count, NULL)))
        return (ptrdiff_t)count;
    return errno == EPIPE ? 0 : -1;
}

ptrdiff_t system_write(int file, const void *bytes, size_t size)
{
    DWORD count;
    bool is_written = WriteFile(handle_of(file), bytes, portion_of(size), &count, NULL);
    return win32_check(is_written) ? (ptrdiff_t)count : -1;
}

/* Where Windows cannot tell, the answer is no, which only keeps the caller from reading ahead. */
bool system_has_input(int file, bool waits)
{
    DWORD count = 0;
    return waits || GetFileType(handle_of(file)) == FILE_TYPE_DISK ||
           (PeekNamedPipe(handle_of(file), NULL, 0, NULL, &count, NULL) && count > 0);
}

/* Nobody else can read what is locked, so the lock is on a byte far beyond the end. */
bool system_lock_and_empty(int file)
{
    OVERLAPPED place = {.OffsetHigh = 1 << 30};
    LockFileEx(handle_of(file), LOCKFILE_EXCLUSIVE_LOCK, 0, 1, 0, &place);
    return win32_check(SetEndOfFile(handle_of(file)));
}

bool system_close(int file)
{
    return _close(file) == 0;
}

bool system_is_terminal(int file)
{
    DWORD mode;
    return GetConsoleMode(handle_of(file), &mode);
}
