/* Translated from hello.tg by Tangor. */
#include <stdio.h>

static void tg_write(const char *bytes, size_t count)
{
#ifdef __SDCC /* It has putchar, but no streams. */
    while (count-- > 0)
        putchar(*bytes++);
#else
    if (count > 0)
        fwrite(bytes, 1, count, stdout);
#endif
}

#define tg_print_literal(text) tg_write(text, sizeof text - 1)

#ifdef __SDCC
#define tg_finish() 0
#else /* The status is 1 if any output was lost. */
#define tg_finish() (fflush(stdout) || ferror(stdout) ? (fputs("output was lost\n", stderr), 1) : 0)
#endif

int main(void)
{
    tg_print_literal("Hello, world!\n");
    return tg_finish();
}
