/* The world around a program: arguments, environment, files and time. A name or path that is
   passed here ends in a NUL, which its length counts. */

/* piece: tg_argc tg_argv */
#if !TG_LIBRARY
static int tg_argc;
static char **tg_argv;
#endif

/* piece: tg_start */
#if !TG_LIBRARY
static void tg_start(int argc, char **argv)
{
    tg_argc = argc;
    tg_argv = argv;
}
#endif

/* piece: tg_argument */
/* Adds an argument to `s`, if there are that many. Number 0 follows the program's name. */
static FLAG tg_argument(CX_PARAMETER tg_string *s, tg_int i, bool *found, const char *at)
{
#if TG_LIBRARY
    /* The command line belongs to the host. */
    (void)cx;
    (void)s;
    (void)i;
    (void)at;
    *found = false;
#else
    *found = i < tg_argc - 1;
    if (*found)
#ifdef __MINGW_IMPORT
        tg_string_add_wide(s, tg_wide_argument((tg_int)(i + 1)), at);
#else
        tg_string_add(s, tg_argv[i + 1], tg_length(tg_argv[i + 1]), at);
#endif
#endif
    END_IN_SUCCESS
}

/* piece: tg_getenv */
#if defined(__SDCC) || defined(__AVR__) || defined(__SIM6502__) /* These have no environment. */
static const char *tg_getenv(const char *name)
{
    (void)name;
    return NULL;
}
#elif defined(_WIN32)
static const wchar_t *tg_getenv(const char *name)
{
    wchar_t *wide = tg_widen(name);
    const wchar_t *value = wide ? _wgetenv(wide) : NULL;
    free(wide);
    return value;
}
#else
#define tg_getenv(name) getenv(name)
#endif

/* piece: tg_string_add_env */
static FLAG tg_string_add_env(CX_PARAMETER tg_string *s, const char *name, tg_int len, bool *found,
                              const char *at)
{
    bool is_name = tg_length(name) == len - 1;
#ifdef _WIN32
    const wchar_t *value = is_name ? tg_getenv(name) : NULL;
    *found = value != NULL;
    if (value)
        TAIL_CALL tg_string_add_wide(CX s, value, at);
#else
    const char *value = is_name ? tg_getenv(name) : NULL;
    *found = value != NULL;
    if (value)
        TAIL_CALL tg_string_add(CX s, value, tg_length(value), at);
#endif
    END_IN_SUCCESS
}

/* piece: tg_fopen */
#ifdef _WIN32 /* A path that is not UTF-8 came from C, in the old code page. */
static FILE *tg_fopen(const char *path, const char *mode)
{
    wchar_t *wide = tg_widen(path);
    FILE *file = wide ? _wfopen(wide, *mode == 'r' ? L"rb" : L"wb") : fopen(path, mode);
    free(wide);
    return file;
}
#else
#define tg_fopen(path, mode) fopen(path, mode)
#endif

/* piece: tg_open */
#if defined(__SDCC) || defined(__AVR__)
#error "this program uses files, which this target lacks"
#endif

/* A path with a NUL inside names no file. Others may lead to the terminal, or to a pipe that is
   waiting for what was printed. */
static FILE *tg_open(const char *path, tg_int len, const char *mode)
{
    tg_flush();
    return tg_length(path) == len - 1 ? tg_fopen(path, mode) : NULL;
}

/* piece: tg_string_add_file */
static FLAG tg_string_add_file(CX_PARAMETER tg_string *s, const char *path, tg_int len, bool *found,
                               const char *at)
{
    FILE *file = tg_open(path, len, "rb");
    *found = false;
    if (!file)
        RETURN_SUCCESS;
    while (s->len >= s->cap) {
#if TG_LIBRARY
        if (!tg_string_grow(cx, s, 256, at)) {
            fclose(file);
            return false;
        }
#else
        tg_string_grow(s, 256, at);
#endif
        s->len =
            (tg_int)(s->len + (tg_int)fread(tg_string_end(s), 1, (size_t)(s->cap - s->len), file));
    }
    *found = !ferror(file);
    fclose(file);
    END_IN_SUCCESS
}

/* piece: tg_save_file */
static bool tg_save_file(const char *path, tg_int path_len, const char *bytes, tg_int len)
{
    FILE *file = tg_open(path, path_len, "wb");
    bool written;
    if (!file)
        return false;
    written = len <= 0 || fwrite(bytes, 1, (size_t)len, file) == (size_t)len;
    return fclose(file) == 0 && written;
}

/* piece: tg_clock */
/* Seconds of processor time. WASI keeps only the time of day. */
static double tg_clock(void)
{
#ifdef __wasi__
    struct timespec now = {0, 0};
    timespec_get(&now, TIME_UTC);
    return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
#else
    return (double)clock() / (double)CLOCKS_PER_SEC;
#endif
}
