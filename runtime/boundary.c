/* What a library needs to copy values for its host, and to end a plain export that has failed. */

/* piece: tg_check_count */
#if TG_LIBRARY
static bool tg_check_count(tg_context *cx, size_t count, const char *at)
{
    tg_int len = (tg_int)count;
    return tg_check(cx, len >= 0 && (size_t)len == count, "the array is too long", at);
}
#endif

/* piece: tg_string_import */
#if TG_LIBRARY
static bool tg_string_import(tg_context *cx, tg_string *to, const char *text, const char *at)
{
    tg_string view;
    tg_string_view(&view, text);
    return tg_check(cx, view.data[view.len] == '\0', "the string is too long", at) &&
           tg_string_copy(cx, to, &view, at);
}
#endif

/* piece: tg_loan */
#if TG_LIBRARY
/* What precedes each block of a result that the host is reading. */
typedef struct {
    void *next;
    size_t size;
} tg_loan;
#endif

/* piece: tg_lend */
#if TG_LIBRARY
/* Adds a zeroed block to the loans. */
static void *tg_lend(tg_context *cx, void **loans, size_t count, size_t each, const char *at)
{
    size_t size = sizeof(tg_loan) + count * each;
    tg_loan *loan;
    if (count > TG_MAX_BYTES / each) {
        tg_no_memory(cx, at);
        return NULL;
    }
    loan = (tg_loan *)tg_alloc(cx, size, at);
    if (!loan)
        return NULL;
    memset(loan, 0, size);
    loan->next = *loans;
    loan->size = size;
    *loans = loan;
    return loan + 1;
}
#endif

/* piece: tg_string_lend */
#if TG_LIBRARY
static bool tg_string_lend(tg_context *cx, void **loans, const tg_string *from, const char **to,
                           const char *at)
{
    char *text = (char *)tg_lend(cx, loans, (size_t)from->len + 1, 1, at);
    if (text && from->len > 0)
        memcpy(text, from->data, (size_t)from->len);
    *to = text;
    return text != NULL;
}
#endif

/* piece: tg_end_loans */
#if TG_LIBRARY
static void tg_end_loans(tg_context *cx, void **loans)
{
    while (*loans) {
        tg_loan *loan = (tg_loan *)*loans;
        *loans = loan->next;
        tg_free(cx, loan, loan->size);
    }
}
#endif

/* piece: tg_give_up */
#if TG_LIBRARY
/* A plain export has no status to return, so it ends as a program would. */
TG_COLD TG_NORETURN static void tg_give_up(tg_context *cx)
{
#if TG_FREESTANDING
    (void)cx;
#else
    const char *rest = cx->message;
    while (*rest != '\0' && (rest[0] != ':' || rest[1] != ' '))
        rest++;
    tg_eprint(cx, cx->message, (tg_int)(rest - cx->message));
    tg_eprint(cx, TG_TEXT(": runtime error"));
    tg_eprint(cx, rest, tg_length(rest));
    tg_eprint(cx, TG_TEXT("\n"));
#endif
    TG_EXIT(70);
}
#endif
