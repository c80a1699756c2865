/* What the files of this folder share. They call only the wide functions, so that no name depends
   on a code page. */
#ifndef TANGOR_SYSTEM_WINDOWS_WIN32_H
#define TANGOR_SYSTEM_WINDOWS_WIN32_H

#include "base/arena.h"

#include <stdbool.h>

#define WIN32_LEAN_AND_MEAN
#include <windows.h>

enum { LONGEST_PATH = 4096 };

typedef struct {
    wchar_t text[LONGEST_PATH];
} WidePath;

/* One that is too long comes out empty, and so names nothing. */
WidePath win32_path(const char *path);
wchar_t *win32_wide(Arena *arena, const char *text);
char *win32_narrow(Arena *arena, const wchar_t *text);
/* The one line from which a C program's start-up code gets these arguments back. */
wchar_t *win32_command_line(Arena *arena, char **arguments);

/* Sets errno from GetLastError unless `succeeded`, which it gives back. */
bool win32_check(bool succeeded);

/* Starts a program with these standard streams, inside the job. NULL means that errno says why. */
HANDLE win32_start(HANDLE job, const char *path, char **arguments, const HANDLE streams[3]);
/* A job that ends its processes if we vanish. */
HANDLE win32_open_job(void);
/* What the job's processes have left running, such as a compiler's server, stays. */
void win32_leave_job(HANDLE job);
/* Gives the console back the code page that it had. */
void win32_restore_console(void);

#endif
