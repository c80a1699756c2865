/* How the host spells the names of files. Tangor writes `/` on every host, and reads `\` too on
   Windows. Nothing here asks the system anything. */
#ifndef TANGOR_SYSTEM_NAMES_H
#define TANGOR_SYSTEM_NAMES_H

#include <stdbool.h>
#include <string.h>

#ifdef _WIN32
#define SYSTEM_IS_WINDOWS true
#define SYSTEM_NULL_DEVICE "NUL"
#define SYSTEM_PROGRAM_EXTENSION ".exe"
#define SYSTEM_LIST_SEPARATOR ";"
#define SYSTEM_DEFAULT_PATH "."
#else
#define SYSTEM_IS_WINDOWS false
#define SYSTEM_NULL_DEVICE "/dev/null"
#define SYSTEM_PROGRAM_EXTENSION ""
#define SYSTEM_LIST_SEPARATOR ":"           /* between the folders of a list such as PATH */
#define SYSTEM_DEFAULT_PATH "/usr/bin:/bin" /* for when there is no PATH */
#endif

/* `system_facts` knows this name on every host. */
#define SYSTEM_STANDARD_INPUT "/dev/stdin"

static inline bool system_is_separator(char c)
{
    return c == '/' || (SYSTEM_IS_WINDOWS && c == '\\');
}

/* 2 if the path starts as `C:` does, or else 0. */
static inline size_t system_drive_length(const char *path)
{
    int letter = path[0] | 0x20;
    return letter >= 'a' && letter <= 'z' && path[1] == ':' && SYSTEM_IS_WINDOWS ? 2 : 0;
}

/* The length of what `..` cannot leave: `/`, `C:\`, `C:`, or the `\\` before a server. */
static inline size_t system_root_length(const char *path)
{
    if (SYSTEM_IS_WINDOWS && system_is_separator(path[0]) && system_is_separator(path[1]))
        return 2;
    size_t drive = system_drive_length(path);
    return drive + system_is_separator(path[drive]);
}

/* Whether it makes no sense after a folder's name. */
static inline bool system_is_absolute(const char *path)
{
    return system_root_length(path) > 0;
}

/* What follows the last separator. */
static inline const char *system_base_name(const char *path)
{
    const char *start = path + system_drive_length(path), *base = path + strlen(path);
    while (base > start && !system_is_separator(base[-1]))
        base--;
    return base;
}

/* Makes each separator a `/`, in place. */
static inline char *system_use_slashes(char *path)
{
    for (char *at = path; *at; at++)
        if (system_is_separator(*at))
            *at = '/';
    return path;
}

#endif
