/* Values as text, printed or added to a string. Printing cannot fail, and uses no heap. */

/* piece: tg_output_end tg_output_has_room */
#if TG_REPEATED && defined(__GLIBC__) && !defined(__UCLIBC__)
/* Text may go straight into the buffer of stdout, as with putc_unlocked. A terminal's has no room.
 */
#define tg_output_end (stdout->_IO_write_ptr)
#define tg_output_has_room(count)             \
    (tg_output_end < stdout->_IO_write_end && \
     (size_t)(stdout->_IO_write_end - tg_output_end) >= (count))
#endif

/* piece: tg_write */
static void tg_write(const char *bytes, size_t count)
{
#if TG_REPEATED && defined(__GLIBC__) && defined(tg_output_end)
    if (count > 0 && tg_output_has_room(count)) {
        char *to = tg_output_end;
        tg_output_end += count;
        if (count == 1)
            *to = *bytes;
        else
            memcpy(to, bytes, count);
        return;
    }
#endif
#if TG_UNICODE
#ifdef _WIN32
    if (tg_write_console(stdout, bytes, count))
        return;
#endif
#endif
#ifdef __SDCC /* It has putchar, but no streams. */
    while (count-- > 0)
        putchar(*bytes++);
#else
    if (count > 0)
        fwrite(bytes, 1, count, stdout);
#endif
}

/* piece: tg_print */
#if TG_LIBRARY
static void tg_print(tg_context *cx, const char *bytes, tg_int len)
{
    if (len > 0 && cx->host.write)
        cx->host.write(cx->host.user, bytes, (size_t)len);
#if !TG_FREESTANDING
    else
        tg_write(bytes, (size_t)len);
#endif
}
#else
#define tg_print(bytes, len) tg_write(bytes, (size_t)(len))
#endif

/* piece: TG_TEXT */
/* A literal's bytes, and then their number. */
#define TG_TEXT(literal) literal, sizeof literal - 1

/* piece: tg_print_literal */
#if TG_LIBRARY
#define tg_print_literal(context, text) tg_print(context, TG_TEXT(text))
#else
#define tg_print_literal(text) tg_write(text, sizeof text - 1)
#endif

/* piece: tg_flush */
#if TG_FREESTANDING
#define tg_flush() ((void)0)
#else
#if defined(__SDCC)
#define tg_flush() ((void)0)
#elif defined(__GLIBC__) && !defined(__UCLIBC__) /* Its fflush is slow even with nothing to do. */
#define tg_flush() ((void)(stdout->_IO_write_ptr > stdout->_IO_write_base && fflush(stdout)))
#else
#define tg_flush() ((void)fflush(stdout))
#endif
#endif

/* piece: tg_eprint */
static void tg_eprint(CX_PARAMETER const char *bytes, tg_int len)
{
#if TG_LIBRARY
    (void)cx;
#endif
#ifdef __SDCC
    for (; len > 0; len--)
        putchar(*bytes++);
#else
    fflush(stdout);
#if TG_UNICODE
#ifdef _WIN32
    if (tg_write_console(stderr, bytes, (size_t)len))
        return;
#endif
#endif
    if (len > 0)
        fwrite(bytes, 1, (size_t)len, stderr);
    fflush(stderr);
#endif
}

/* piece: tg_finish */
#if TG_FREESTANDING
#define tg_finish() 0
#else
#ifdef __SDCC
#define tg_finish() 0
#else /* The status is 1 if any output was lost. */
#define tg_finish() (fflush(stdout) || ferror(stdout) ? (fputs("output was lost\n", stderr), 1) : 0)
#endif
#endif

/* piece: tg_exit */
#if !TG_LIBRARY
TG_NORETURN static void tg_exit(tg_int status)
{
    int lost = tg_finish(), code = (int)((tg_uint)status & 0xFF);
    if (code == 0)
        code = lost;
    TG_EXIT(code);
}
#endif

/* piece: tg_print_S */
static void tg_print_S(CX_PARAMETER S_type x)
{
    char text[20], *end = text + sizeof text;
    const char *start;
#if TG_REPEATED && defined(TG_QUICK) && defined(tg_output_end)
    if (tg_output_has_room(20)) {
        tg_output_end = tg_put_S(tg_output_end, x);
        return;
    }
#endif
    start = tg_digits_S(end, x);
    tg_print(CX start, (tg_int)(end - start));
}

/* piece: tg_string_add_S */
static TG_INLINE FLAG tg_string_add_S(CX_PARAMETER tg_string *s, S_type x, const char *at)
{
    char text[20], *end = text + sizeof text;
    const char *start;
#if TG_REPEATED && defined(TG_QUICK)
    const tg_int room = (tg_quad)x < 100000000 ? 8 : 20;
    if (s->len <= TG_INT_MAX - room) {
        if (tg_string_lacks(s, room))
#if TG_LIBRARY
            if (!tg_string_grow(cx, s, room, at))
                return false;
#else
            tg_string_grow(s, room, at);
#endif
        s->len = (tg_int)(tg_put_S(tg_string_end(s), x) - s->data);
        RETURN_SUCCESS;
    }
#endif
    start = tg_digits_S(end, x);
    TAIL_CALL tg_string_add(CX s, start, (tg_int)(end - start), at);
}

/* piece: tg_print_R */
static void tg_print_R(CX_PARAMETER R_type x)
{
    char text[TG_REAL_ROOM];
#if TG_REPEATED && defined(__GLIBC__) && defined(tg_output_end)
    if (tg_output_has_room(sizeof text)) {
        const tg_int len = tg_format_R(tg_output_end, x);
        tg_output_end += len;
        return;
    }
#endif
    tg_print(CX text, tg_format_R(text, x));
}

/* piece: tg_string_add_R */
static FLAG tg_string_add_R(CX_PARAMETER tg_string *s, R_type x, const char *at)
{
    char text[TG_REAL_ROOM];
    tg_int len = tg_format_R(text, x);
    TAIL_CALL tg_string_add(CX s, text, len, at);
}

/* piece: tg_escape */
/* Spells the first of the bytes as a string literal would, in at most 4 characters. */
static tg_int tg_escape(char *to, const char *bytes, tg_int len)
{
    static const char hex[] = "0123456789ABCDEF", letters[] = "0xxxxxxxxtnxxr";
    unsigned c = (unsigned char)*bytes;
    to[0] = '\\';
    to[1] = *bytes;
    if (c == '"' || c == '\\' || (c == '$' && len > 1 && bytes[1] == '{'))
        return 2;
    if (c >= ' ' && c != 0x7F) {
        to[0] = *bytes;
        return 1;
    }
    to[1] = letters[c <= '\r' ? c : 1];
    to[2] = hex[c >> 4];
    to[3] = hex[c & 15];
    return to[1] == 'x' ? 4 : 2;
}

/* piece: tg_print_quoted */
static void tg_print_quoted(CX_PARAMETER const char *bytes, tg_int len)
{
    char text[64];
    tg_int used = 1;
    text[0] = '"';
    for (; len > 0; len--) {
        used = (tg_int)(used + tg_escape(text + used, bytes++, len));
        /* A console must be given whole characters. */
        if (used > 60 || (used > 56 && len > 1 && (*bytes & 0xC0) != 0x80)) {
            tg_print(CX text, used);
            used = 0;
        }
    }
    text[used++] = '"';
    tg_print(CX text, used);
}

/* piece: tg_string_add_quoted */
static FLAG tg_string_add_quoted(CX_PARAMETER tg_string *s, const char *bytes, tg_int len,
                                 const char *at)
{
    char text[4];
#if TG_LIBRARY
    bool ok = tg_string_add_byte(cx, s, '"', at);
    for (; ok && len > 0; len--)
        ok = tg_string_add(cx, s, text, tg_escape(text, bytes++, len), at);
    return ok && tg_string_add_byte(cx, s, '"', at);
#else
    tg_string_add_byte(s, '"', at);
    for (; len > 0; len--)
        tg_string_add(s, text, tg_escape(text, bytes++, len), at);
    tg_string_add_byte(s, '"', at);
#endif
}
