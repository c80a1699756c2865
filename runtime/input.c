/* Standard input. It goes through the C library's buffer, which the user's C may share. */

/* piece: tg_input_is_ready */
/* Whether `stdin` holds a byte. Standard C cannot say, so an unknown library is taken not to. */
#if defined(__GLIBC__) && !defined(__UCLIBC__)
#define tg_input_is_ready() (stdin->_IO_read_ptr < stdin->_IO_read_end)
#elif defined(__DEFINED_FILE) /* musl and WASI */
#ifdef __cplusplus
extern "C" size_t __freadahead(FILE *);
#else
size_t __freadahead(FILE *);
#endif
#define tg_input_is_ready() (__freadahead(stdin) > 0)
#elif defined(__APPLE__) || defined(__FreeBSD__) || defined(__NetBSD__)
#define tg_input_is_ready() (stdin->_r > 0)
#elif defined(_UCRT) /* Its count follows two pointers. */
#define tg_input_is_ready() (*(int *)((char **)stdin + 2) > 0)
#elif defined(__MINGW32__)
#define tg_input_is_ready() (stdin->_cnt > 0)
#else
#define tg_input_is_ready() false
#endif

/* piece: tg_input_bytes tg_input_count tg_input_skip */
#if TG_REPEATED
/* What waits in the buffer of stdin may be taken from there, as with getc_unlocked. */
#if defined(__GLIBC__) && !defined(__UCLIBC__)
#define tg_input_bytes() stdin->_IO_read_ptr
#define tg_input_count() (size_t)(stdin->_IO_read_end - stdin->_IO_read_ptr)
#define tg_input_skip(count) (stdin->_IO_read_ptr += (count))
#elif defined(__DEFINED_FILE) /* musl and WASI */
const char *tg_freadptr(FILE *, size_t *) __asm__("__freadptr");
void tg_freadptrinc(FILE *, size_t) __asm__("__freadptrinc");
static size_t tg_freadptr_count;
#define tg_input_bytes() tg_freadptr(stdin, &tg_freadptr_count)
#define tg_input_count() __freadahead(stdin)
#define tg_input_skip(count) tg_freadptrinc(stdin, count)
#elif defined(__APPLE__) || defined(__FreeBSD__) || defined(__NetBSD__)
#define tg_input_bytes() (const char *)stdin->_p
#define tg_input_count() (size_t) stdin->_r
#define tg_input_skip(count) (stdin->_p += (count), stdin->_r -= (int)(count))
#endif
#endif

/* piece: tg_flush_prompt */
/* Whoever is to answer must see the question first. A filter pays once for a buffer of input. */
#define tg_flush_prompt() (tg_input_is_ready() ? (void)0 : tg_flush())

/* piece: tg_read_byte */
/* Negative at the end of the input. */
static TG_INLINE int16_t tg_read_byte(void)
{
    tg_flush_prompt();
#ifdef _WIN32
    if (!tg_input_is_ready())
        return (int16_t)tg_getchar_binary();
#endif
    return (int16_t)getchar();
}

/* piece: tg_string_add_input */
/* Reads into an empty string: a line with its "\n", or else at least that and perhaps all the rest.
   The string stays empty at the end. */
static FLAG tg_string_add_input(CX_PARAMETER tg_string *s, bool is_line, const char *at)
{
    int c = 0;
#ifdef _WIN32
    void *console = tg_input_is_ready() ? NULL : tg_console(stdin);
    if (console) {
        tg_flush();
#if TG_LIBRARY
        return tg_read_console(cx, s, console, at);
#else
        tg_read_console(s, console, at);
        return;
#endif
    }
#endif
    while (c != '\n' || !is_line) {
#if TG_REPEATED && SIZE_MAX > 0xFFFF && defined(tg_input_bytes)
        if (tg_input_is_ready()) {
            const char *bytes = tg_input_bytes();
            size_t count = tg_input_count() < 0x4000 ? tg_input_count() : 0x4000;
            const void *end = is_line ? memchr(bytes, '\n', count) : NULL;
            if (end)
                count = (size_t)((const char *)end - bytes) + 1;
#if TG_LIBRARY
            if (!tg_string_add(cx, s, bytes, (tg_int)count, at))
                return false;
#else
            tg_string_add(s, bytes, (tg_int)count, at);
#endif
            c = bytes[count - 1];
            tg_input_skip(count);
            continue;
        }
#endif
        if ((c = tg_read_byte()) < 0)
            break;
#if TG_LIBRARY
        if (!tg_string_add_byte(cx, s, (uint8_t)c, at))
            return false;
#else
        tg_string_add_byte(s, (uint8_t)c, at);
#endif
    }
    END_IN_SUCCESS
}
