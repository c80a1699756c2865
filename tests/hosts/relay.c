/* A Windows program that stands for the POSIX command of its own name, so that the tests' shell
   scripts and Debian's cross-compilers can serve under Wine. Wine starts such a command but cannot
   wait for it, so the streams and the status cross in files. relay.sh is the other half. */
#include <fcntl.h>
#include <io.h>
#include <stdio.h>
#include <stdlib.h>
#include <wchar.h>
#include <windows.h>

enum { LONGEST = 32768 };

static FILE *open_part(const wchar_t *stem, const wchar_t *part, const wchar_t *mode)
{
    static wchar_t path[LONGEST];
    return _wfopen(wcscat(wcscpy(path, stem), part), mode);
}

static void copy(FILE *from, FILE *to)
{
    _setmode(_fileno(from), _O_BINARY);
    _setmode(_fileno(to), _O_BINARY);
    for (int byte; (byte = getc(from)) != EOF;)
        putc(byte, to);
    fflush(to);
}

int main(void)
{
    static wchar_t stem[LONGEST], line[LONGEST];
    swprintf(stem, LONGEST, L"%ls/%lu-%lu", _wgetenv(L"RELAY_FOLDER"), GetCurrentProcessId(),
             GetTickCount());
    copy(stdin, open_part(stem, L".in", L"wb"));
    swprintf(line, LONGEST, L"/bin/sh \"%ls\" \"%ls\" %ls", _wgetenv(L"RELAY_SCRIPT"), stem,
             GetCommandLineW());
    STARTUPINFOW startup = {.cb = sizeof startup};
    PROCESS_INFORMATION child;
    if (!CreateProcessW(L"/bin/sh", line, NULL, NULL, FALSE, 0, NULL, NULL, &startup, &child))
        return 126;
    FILE *status;
    while (!(status = open_part(stem, L".status", L"rb")))
        Sleep(10);
    copy(open_part(stem, L".out", L"rb"), stdout);
    copy(open_part(stem, L".err", L"rb"), stderr);
    char digits[8] = "";
    return fgets(digits, sizeof digits, status) ? (int)strtol(digits, NULL, 10) : 126;
}
