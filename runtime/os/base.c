/* What the standard modules' calls of an operating system have in common. */

/* piece: TG_FEATURES */
/* Strict C hides POSIX, and a 32-bit system its large files. */
#ifndef _WIN32
#ifndef _DEFAULT_SOURCE
#define _DEFAULT_SOURCE 1
#endif
#ifndef _FILE_OFFSET_BITS
#define _FILE_OFFSET_BITS 64
#endif
#endif
#define TG_FEATURES

/* piece: TG_HOST */
#if SIZE_MAX <= 0xFFFF
#error "this needs an operating system, which the target lacks"
#endif
#define TG_HOST TG_FEATURES
#include <errno.h>
#include <time.h>
#ifndef _WIN32
#include <unistd.h>
#endif

/* piece: tg_cause */
#ifdef __wasm__
#error "this needs the files and processes of POSIX or Windows, which the target lacks"
#endif
#include <fcntl.h>
#include <sys/stat.h>
#ifdef _WIN32
#include <direct.h>
#include <io.h>
#endif

/* A value of errno, or 0 for success. */
TG_HOST typedef int32_t tg_cause;

/* piece: tg_os_outcome */
/* For a call that is negative when it has set errno. */
#define tg_os_outcome(result) ((tg_cause)((result) < 0 ? errno : 0))

/* piece: tg_os_last_cause */
#ifdef _WIN32
TG_IMPORT unsigned long __stdcall GetLastError(void);

/* A Windows error that has no like in errno is negated. */
static tg_cause tg_os_last_cause(void)
{
    static const tg_cause likes[][2] = {{2, ENOENT},   {3, ENOENT},    {5, EACCES},
                                        {15, ENOENT},  {32, EBUSY},    {53, ENOENT},
                                        {80, EEXIST},  {112, ENOSPC},  {145, ENOTEMPTY},
                                        {183, EEXIST}, {193, ENOEXEC}, {267, ENOTDIR}};
    tg_cause code = (tg_cause)(GetLastError() & 0xFFFF);
    size_t i;
    for (i = 0; i < sizeof likes / sizeof *likes; i++)
        if (likes[i][0] == code)
            return likes[i][1];
    return code != 0 ? -code : EIO;
}
#endif

/* piece: tg_os_close_handle */
#ifdef _WIN32
TG_IMPORT int __stdcall CloseHandle(void *);
#define tg_os_close_handle(handle) ((void)CloseHandle((void *)(intptr_t)(handle)))
#else
#define tg_os_close_handle(handle) ((void)close((int)(handle)))
#endif

/* piece: tg_os_classify */
/* The position of the cause among those that the library tells apart, or -1. */
static tg_int tg_os_classify(tg_cause cause)
{
    static const tg_cause known[] = {ENOENT,  EACCES, EPERM,     EEXIST,
                                     ENOTDIR, EISDIR, ENOTEMPTY, EXDEV};
    size_t i;
    for (i = 0; i < sizeof known / sizeof *known; i++)
        if (known[i] == cause)
            return (tg_int)i;
    return -1;
}

/* piece: tg_os_explain */
static FLAG tg_os_explain(CX_PARAMETER tg_string *s, tg_cause cause, const char *at)
{
    const char *text = strerror(cause);
    TAIL_CALL tg_string_add(CX s, text, (tg_int)strlen(text), at);
}

/* piece: tg_os_is_windows */
static bool tg_os_is_windows(void)
{
#ifdef _WIN32
    return true;
#else
    return false;
#endif
}

/* piece: tg_os_char tg_os_text */
/* The system's own text, which a string holds as bytes. */
#ifdef _WIN32
typedef wchar_t tg_os_char;
#else
typedef char tg_os_char;
#endif
#define tg_os_text(bytes, len) ((void)(len), (const tg_os_char *)(const void *)(bytes))

/* piece: tg_os_encode */
/* Fills an empty string with the system's form of some text, NULs and all. */
static FLAG tg_os_encode(CX_PARAMETER tg_string *s, const char *bytes, tg_int len, const char *at)
{
#ifdef _WIN32
    int count = tg_utf8_to_wide(0, bytes, (int)len, NULL, 0), size = 2 * count;
    tg_int room = (tg_int)(size == (tg_int)size ? size : -1);
#if TG_LIBRARY
    if (!tg_string_grow(cx, s, room, at))
        return false;
#else
    tg_string_grow(s, room, at);
#endif
    tg_utf8_to_wide(0, bytes, (int)len, (wchar_t *)(void *)tg_string_end(s), count);
    s->len = room;
    END_IN_SUCCESS
#else
    TAIL_CALL tg_string_add(CX s, bytes, len, at);
#endif
}

/* piece: tg_os_decode */
static FLAG tg_os_decode(CX_PARAMETER tg_string *s, const tg_os_char *text, const char *at)
{
#ifdef _WIN32
    TAIL_CALL tg_string_add_wide(CX s, text, at);
#else
    TAIL_CALL tg_string_add(CX s, text, (tg_int)strlen(text), at);
#endif
}

/* piece: tg_os_wall_clock */
#ifdef _WIN32
struct _FILETIME;
TG_IMPORT void __stdcall GetSystemTimeAsFileTime(struct _FILETIME *);
#endif

/* Nanoseconds since 1970. */
TG_HOST static int64_t tg_os_wall_clock(void)
{
#ifdef _WIN32
    int64_t ticks;
    GetSystemTimeAsFileTime((struct _FILETIME *)(void *)&ticks);
    return (ticks - INT64_C(116444736000000000)) * 100;
#else
    struct timespec now = {0, 0};
    clock_gettime(CLOCK_REALTIME, &now);
    return (int64_t)now.tv_sec * 1000000000 + now.tv_nsec;
#endif
}

/* piece: tg_os_monotonic */
#ifdef _WIN32
union _LARGE_INTEGER;
TG_IMPORT int __stdcall QueryPerformanceCounter(union _LARGE_INTEGER *);
TG_IMPORT int __stdcall QueryPerformanceFrequency(union _LARGE_INTEGER *);
#endif

TG_HOST static double tg_os_monotonic(void)
{
#ifdef _WIN32
    int64_t ticks, rate;
    QueryPerformanceCounter((union _LARGE_INTEGER *)(void *)&ticks);
    QueryPerformanceFrequency((union _LARGE_INTEGER *)(void *)&rate);
    return (double)ticks / (double)rate;
#else
    struct timespec now = {0, 0};
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
#endif
}

/* piece: tg_os_nap */
#ifdef _WIN32
TG_IMPORT void __stdcall Sleep(unsigned long);
#endif

/* It may end early, and takes less than a second. */
TG_HOST static void tg_os_nap(int32_t microseconds)
{
#ifdef _WIN32
    Sleep((unsigned long)(microseconds + 999) / 1000);
#else
    struct timespec span = {0, 0};
    span.tv_nsec = microseconds * 1000L;
    nanosleep(&span, NULL);
#endif
}

/* piece: tg_os_local_time */
/* The local year, day of that year from 0 and second of that day, at a Unix time. */
TG_HOST static bool tg_os_local_time(int64_t instant, int32_t *year, int32_t *day, int32_t *second)
{
    const time_t when = (time_t)instant;
#ifdef _WIN32
    const struct tm *local = localtime(&when);
#else
    struct tm parts;
    const struct tm *local = localtime_r(&when, &parts);
#endif
    if (!local || when != instant)
        return false;
    *year = local->tm_year + 1900;
    *day = local->tm_yday;
    *second = (local->tm_hour * 60 + local->tm_min) * 60 + local->tm_sec;
    return true;
}

/* piece: tg_os_entropy */
#ifdef _WIN32
TG_IMPORT int rand_s(unsigned *);
#elif defined(__APPLE__)
#include <sys/random.h>
#endif

/* Where the system refuses, the time of day has to do. */
static uint32_t tg_os_entropy(void)
{
    unsigned bits = 0;
#ifdef _WIN32
    if (rand_s(&bits) == 0)
#else
    if (getentropy(&bits, sizeof bits) == 0)
#endif
        return bits;
    return (uint32_t)tg_os_wall_clock();
}
