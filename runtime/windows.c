/* Windows speaks UTF-16, and its C library's `char` functions an old code page. A script sees
   UTF-8. The few functions needed are declared here, since windows.h takes thousands of names. */

/* piece: TG_IMPORT TG_UTF8 */
#ifdef _WIN32
#ifdef __cplusplus
#define TG_IMPORT extern "C" __declspec(dllimport)
#else
#define TG_IMPORT __declspec(dllimport)
#endif
#define TG_UTF8 65001u
#endif

/* piece: tg_utf8_to_wide */
#ifdef _WIN32
TG_IMPORT int __stdcall MultiByteToWideChar(unsigned, unsigned long, const char *, int, wchar_t *,
                                            int);
#define tg_utf8_to_wide(...) MultiByteToWideChar(TG_UTF8, __VA_ARGS__)
#endif

/* piece: tg_widen */
#ifdef _WIN32
/* A copy for the caller to free. NULL means that the text is not UTF-8, or memory is short. */
static wchar_t *tg_widen(const char *text)
{
    const unsigned long strictly = 8;
    int count = tg_utf8_to_wide(strictly, text, -1, NULL, 0);
    wchar_t *wide = count > 0 ? (wchar_t *)malloc((size_t)count * sizeof *wide) : NULL;
    if (wide)
        tg_utf8_to_wide(strictly, text, -1, wide, count);
    return wide;
}
#endif

/* piece: tg_string_add_wide */
#ifdef _WIN32
TG_IMPORT int __stdcall WideCharToMultiByte(unsigned, unsigned long, const wchar_t *, int, char *,
                                            int, const char *, int *);

static FLAG tg_string_add_wide(CX_PARAMETER tg_string *s, const wchar_t *wide, const char *at)
{
    int size = WideCharToMultiByte(TG_UTF8, 0, wide, -1, NULL, 0, NULL, NULL);
    if (size <= 1)
        RETURN_SUCCESS;
    if (size > s->cap - s->len)
#if TG_LIBRARY
        if (!tg_string_grow(cx, s, (tg_int)(size == (tg_int)size ? size : -1), at))
            return false;
#else
        tg_string_grow(s, (tg_int)(size == (tg_int)size ? size : -1), at);
#endif
    WideCharToMultiByte(TG_UTF8, 0, wide, -1, tg_string_end(s), size, NULL, NULL);
    s->len = (tg_int)(s->len + size - 1);
    END_IN_SUCCESS
}
#endif

/* piece: tg_wide_argument */
#ifdef __MINGW_IMPORT /* MinGW's headers, which tcc has too */
TG_IMPORT int __wgetmainargs(int *, wchar_t ***, wchar_t ***, int, int *);
extern int _dowildcard;

/* The command line is split, and its wildcards are expanded, as they were for `main`. */
static const wchar_t *tg_wide_argument(tg_int i)
{
    static wchar_t **arguments;
    static int count;
    wchar_t **environment;
    int new_mode = 0;
    if (!arguments)
        __wgetmainargs(&count, &arguments, &environment, _dowildcard, &new_mode);
    return i < count ? arguments[i] : L"";
}
#endif

/* piece: tg_console */
#ifdef _WIN32
TG_IMPORT int _isatty(int);
TG_IMPORT intptr_t _get_osfhandle(int);
TG_IMPORT int __stdcall GetConsoleMode(void *, unsigned long *);

/* The console behind a stream, or NULL. A file or a pipe is told without a system call. */
static void *tg_console(FILE *stream)
{
    int file = _fileno(stream);
    void *handle = file >= 0 && _isatty(file) ? (void *)_get_osfhandle(file) : NULL;
    unsigned long mode;
    return handle && GetConsoleMode(handle, &mode) ? handle : NULL;
}
#endif

/* piece: tg_write_console */
#ifdef _WIN32
TG_IMPORT int __stdcall WriteConsoleW(void *, const void *, unsigned long, unsigned long *, void *);

/* False if the stream is no console. The code page is not ours to change, so this goes around it.
 */
static bool tg_write_console(FILE *stream, const char *bytes, size_t count)
{
    void *console = tg_console(stream);
    if (!console)
        return false;
    fflush(stream);
    while (count > 0) {
        wchar_t wide[128];
        unsigned long written;
        size_t size = count < 128 ? count : 128;
        int units;
        while (size < count && size > 125 && (bytes[size] & 0xC0) == 0x80)
            size--;
        units = tg_utf8_to_wide(0, bytes, (int)size, wide, 128);
        WriteConsoleW(console, wide, (unsigned long)units, &written, NULL);
        bytes += size;
        count -= size;
    }
    return true;
}
#endif

/* piece: tg_read_console */
#ifdef _WIN32
TG_IMPORT int __stdcall ReadConsoleW(void *, void *, unsigned long, unsigned long *, void *);

/* Reads a typed line into an empty string. One that starts with Ctrl-Z is the end of the input. */
static FLAG tg_read_console(CX_PARAMETER tg_string *s, void *console, const char *at)
{
    wchar_t wide[3] = {0, 0, 0};
    unsigned long count;
    while (wide[0] != '\n' && ReadConsoleW(console, wide, 1, &count, NULL) && count > 0) {
        wide[1] = 0;
        if ((wide[0] & 0xFC00) == 0xD800)
            ReadConsoleW(console, wide + 1, 1, &count, NULL);
#if TG_LIBRARY
        if (!tg_string_add_wide(cx, s, wide, at))
            return false;
#else
        tg_string_add_wide(s, wide, at);
#endif
    }
    if (s->len > 0 && s->data[0] == 0x1A)
        s->len = 0;
    END_IN_SUCCESS
}
#endif

/* piece: tg_getchar_binary */
#ifdef _WIN32
TG_IMPORT int _setmode(int, int);
#if TG_LIBRARY
TG_IMPORT int _read(int, void *, unsigned);
#endif

/* In text mode the byte 0x1A would end the input. The mode is put back for other readers. */
static int tg_getchar_binary(void)
{
    const int binary = 0x8000, file = _fileno(stdin);
    int mode = file < 0 ? -1 : _setmode(file, binary), c;
#if TG_LIBRARY
    /* To read ahead would leave "\r\n" in the buffer of a host that expects "\n". */
    unsigned char byte;
    if (mode == binary || mode == -1)
        c = getchar();
    else
        c = _read(file, &byte, 1) == 1 ? byte : EOF;
#else
    c = getchar();
#endif
    if (mode != -1)
        _setmode(file, mode);
    return c;
}
#endif
