/* Between Tangor's text and errors and those of Windows. */
#include "system/windows/win32.h"

#include "system/files.h"

#include <errno.h>
#include <wchar.h>

/* Beyond MAX_PATH, Windows takes only a whole path after a prefix. */
static WidePath with_long_prefix(const WidePath *path)
{
    WidePath whole, prefixed = {0};
    DWORD length = GetFullPathNameW(path->text, LONGEST_PATH, whole.text, NULL);
    /* A folder's name must leave room for one of twelve characters. */
    if (length < MAX_PATH - 12 || length > LONGEST_PATH - 8 || whole.text[2] == L'?')
        return *path;
    bool is_remote = whole.text[0] == L'\\';
    wcscpy(prefixed.text, is_remote ? L"\\\\?\\UNC" : L"\\\\?\\");
    wcscat(prefixed.text, whole.text + is_remote);
    return prefixed;
}

WidePath win32_path(const char *path)
{
    WidePath wide;
    if (!MultiByteToWideChar(CP_UTF8, MB_ERR_INVALID_CHARS, path, -1, wide.text, LONGEST_PATH))
        wide.text[0] = L'\0';
    return with_long_prefix(&wide);
}

wchar_t *win32_wide(Arena *arena, const char *text)
{
    int count = MultiByteToWideChar(CP_UTF8, 0, text, -1, NULL, 0);
    wchar_t *wide = ARENA_ARRAY(arena, wchar_t, (size_t)count + 1);
    MultiByteToWideChar(CP_UTF8, 0, text, -1, wide, count);
    return wide;
}

char *win32_narrow(Arena *arena, const wchar_t *text)
{
    int size = WideCharToMultiByte(CP_UTF8, 0, text, -1, NULL, 0, NULL, NULL);
    char *narrow = arena_alloc(arena, (size_t)size + 1);
    WideCharToMultiByte(CP_UTF8, 0, text, -1, narrow, size, NULL, NULL);
    return narrow;
}

/* Backslashes count as escapes only before a quote, so only those are doubled. A wildcard is
   quoted because some programs expand it otherwise. */
static char *put_argument(char *out, const char *word)
{
    bool is_quoted = !*word || strpbrk(word, " \t\n\v\"'*?[");
    size_t backslashes = 0;
    if (is_quoted)
        *out++ = '"';
    for (;; word++) {
        size_t more = 0;
        if (*word == '"')
            more = backslashes + 1;
        else if (!*word && is_quoted)
            more = backslashes;
        out = (char *)memset(out, '\\', more) + more;
        if (!*word)
            break;
        backslashes = *word == '\\' ? backslashes + 1 : 0;
        *out++ = *word;
    }
    if (is_quoted)
        *out++ = '"';
    return out;
}

wchar_t *win32_command_line(Arena *arena, char **arguments)
{
    size_t size = 1;
    for (char **word = arguments; *word; word++)
        size += 2 * strlen(*word) + 3;
    char *line = arena_alloc(arena, size), *end = line;
    for (char **word = arguments; *word; word++) {
        if (word > arguments)
            *end++ = ' ';
        end = put_argument(end, *word);
    }
    return win32_wide(arena, line);
}

static int error_number(DWORD error)
{
    switch (error) {
    case ERROR_FILE_NOT_FOUND:
    case ERROR_PATH_NOT_FOUND:
    case ERROR_INVALID_DRIVE:
    case ERROR_INVALID_NAME:
    case ERROR_BAD_PATHNAME:
    case ERROR_BAD_NETPATH:
    case ERROR_BAD_NET_NAME:
        return ENOENT;
    case ERROR_ACCESS_DENIED:
    case ERROR_SHARING_VIOLATION:
    case ERROR_LOCK_VIOLATION:
    case ERROR_WRITE_PROTECT:
        return EACCES;
    case ERROR_FILE_EXISTS:
    case ERROR_ALREADY_EXISTS:
        return EEXIST;
    case ERROR_BAD_EXE_FORMAT:
    case ERROR_BAD_FORMAT:
    case ERROR_EXE_MACHINE_TYPE_MISMATCH:
        return ENOEXEC;
    case ERROR_DISK_FULL:
    case ERROR_HANDLE_DISK_FULL:
        return ENOSPC;
    case ERROR_BROKEN_PIPE:
    case ERROR_NO_DATA:
        return EPIPE;
    case ERROR_DIRECTORY:
        return ENOTDIR;
    case ERROR_INVALID_HANDLE:
        return EBADF;
    case ERROR_FILENAME_EXCED_RANGE:
        return ENAMETOOLONG;
    case ERROR_NOT_ENOUGH_MEMORY:
        return ENOMEM;
    default:
        return EIO;
    }
}

bool win32_check(bool succeeded)
{
    if (!succeeded)
        errno = error_number(GetLastError());
    return succeeded;
}

/* Each thread has its own buffer for it. */
const char *system_describe_error(Arena *arena, int number)
{
    return arena_format(arena, "%s", strerror(number));
}
