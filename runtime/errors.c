/* Run-time errors, and the checks that raise them. A program reports one and ends; a library
   records it in the context and returns false. */

/* piece: tg_length */
/* A C string's length, as far as an int can count. */
static tg_int tg_length(const char *text)
{
    tg_int len = 0;
    while (len < TG_INT_MAX && text[len] != '\0')
        len++;
    return len;
}

/* piece: tg_note */
#if TG_LIBRARY
/* Adds as much to the message as fits, in whole characters, and returns the new length. */
static tg_int tg_note(tg_context *cx, tg_int used, const char *bytes, tg_int len)
{
    tg_int room = (tg_int)sizeof cx->message - 1;
    if (len > room - used) {
        len = (tg_int)(room - used);
        while (len > 0 && (bytes[len] & 0xC0) == 0x80)
            len--;
    }
    for (; len > 0; len--)
        cx->message[used++] = *bytes++;
    cx->message[used] = '\0';
    return used;
}
#endif

/* piece: tg_set_trap tg_trap_is_unsprung tg_trap_point tg_has_trap */
#if TG_LAWS
/* While the trap is set, a run-time error goes back to it. The values in between are not freed. */
#include <setjmp.h>

static jmp_buf tg_trap_point;
static bool tg_has_trap;
#define tg_set_trap(is_set) (tg_has_trap = (is_set))
#define tg_trap_is_unsprung() (setjmp(tg_trap_point) == 0)
#endif

/* piece: tg_halt */
#if TG_HALTS
/* Nothing can show a message, so the macros that lead here keep each out of the program. */
RAISES static void tg_halt(void)
{
    TG_EXIT(70);
}
#endif

/* piece: tg_panic */
RAISES static FLAG tg_panic(CX_PARAMETER const char *bytes, tg_int len, const char *at)
{
#if TG_SPLIT
#if !TG_HALTS
    char place[TG_PLACE_BYTES];
    at = tg_place(at, place);
#endif
#endif
#if TG_LIBRARY
    tg_int used = tg_note(cx, 0, at, tg_length(at));
    used = tg_note(cx, used, TG_TEXT(": "));
    tg_note(cx, used, bytes, len);
    cx->status = TG_ERROR;
    return false;
#else
#if TG_FREESTANDING
    (void)bytes;
    (void)len;
    (void)at;
#else
#if TG_LAWS
    if (tg_has_trap)
        longjmp(tg_trap_point, 1);
#endif
#if TG_SCREEN
    tg_screen_close();
#endif
    tg_eprint(at, tg_length(at));
    tg_eprint(TG_TEXT(": runtime error: "));
    tg_eprint(bytes, len);
    tg_eprint(TG_TEXT("\n"));
#endif
    TG_EXIT(70);
#endif
}

/* piece: tg_fail */
#if TG_HALTS
#define tg_fail(message, at) ((void)(message), (void)(at), tg_halt())
#else
RAISES static void tg_fail(CX_PARAMETER const char *message, const char *at)
{
    tg_panic(CX message, tg_length(message), at);
}
#endif

/* piece: tg_fail_with */
#if TG_HALTS
#define tg_fail_with(form, numbers, at) ((void)(numbers), tg_fail(form, at))
#else
/* Each % in `form` stands for the next of the numbers. */
RAISES static void tg_fail_with(CX_PARAMETER const char *form, tg_int *numbers, const char *at)
{
    char message[I_BITS + 48], digits[21];
    tg_int len = 0;
    digits[20] = '\0';
    for (; *form != '\0'; form++) {
        if (*form == '%') {
            const char *digit = tg_digits_I(digits + 20, *numbers++);
            while (*digit != '\0')
                message[len++] = *digit++;
        } else {
            message[len++] = *form;
        }
    }
    tg_panic(CX message, len, at);
}
#endif

/* piece: tg_check */
static TG_INLINE FLAG tg_check(CX_PARAMETER bool ok, const char *message, const char *at)
{
    if (!ok)
        tg_fail(CX message, at);
#if TG_LIBRARY
    return ok;
#endif
}

/* piece: tg_bad_index */
#if TG_HALTS
#define tg_bad_index(index, len, at) tg_fail("", at)
#else
RAISES static void tg_bad_index(CX_PARAMETER tg_int index, tg_int len, const char *at)
{
    tg_int numbers[2];
    numbers[0] = index;
    numbers[1] = len;
    tg_fail_with(CX "index % is out of range for length %", numbers, at);
}
#endif

/* piece: tg_check_index */
static TG_INLINE FLAG tg_check_index(CX_PARAMETER tg_int index, tg_int len, const char *at)
{
    if ((tg_uint)index >= (tg_uint)len) {
        tg_bad_index(CX index, len, at);
        END_IN_FAILURE
    }
    END_IN_SUCCESS
}

/* piece: tg_nearer */
/* Where a loop at `i` must stop: at `end`, or after `room` more turns if that is sooner. */
static TG_INLINE tg_int tg_nearer(tg_int i, tg_int end, tg_int room)
{
    return (tg_uint)end - (tg_uint)i > (tg_uint)room ? (tg_int)((tg_uint)i + (tg_uint)room) : end;
}

/* piece: tg_bad_slice */
RAISES static void tg_bad_slice(CX_PARAMETER tg_int a, tg_int b, tg_int len, const char *at)
{
    tg_int numbers[3];
    numbers[0] = a;
    numbers[1] = b;
    numbers[2] = len;
    tg_fail_with(CX "slice %..% is out of range for length %", numbers, at);
}

/* piece: tg_check_slice */
static FLAG tg_check_slice(CX_PARAMETER tg_int from, tg_int to, tg_int len, const char *at)
{
    if (from < 0 || from > to || to > len) {
        tg_bad_slice(CX from, to, len, at);
        END_IN_FAILURE
    }
    END_IN_SUCCESS
}

/* piece: tg_check_inclusive_slice */
/* `to` is one past the last position, and may have wrapped. */
static FLAG tg_check_inclusive_slice(CX_PARAMETER tg_int from, tg_int to, tg_int len,
                                     const char *at)
{
    if (from < 0 || from > to || to > len) {
        tg_int numbers[3];
        numbers[0] = from;
        numbers[1] = (tg_int)((tg_uint)to - 1);
        numbers[2] = len;
        tg_fail_with(CX "slice %...% is out of range for length %", numbers, at);
        END_IN_FAILURE
    }
    END_IN_SUCCESS
}

/* piece: tg_bad_bounds_S */
#if TG_HALTS
#define tg_bad_bounds_S(form, numbers, at) tg_fail_with(form, numbers, at)
#else
/* For numbers beyond an int. In `form`, %u and %d stand for the next one, unsigned and signed. */
RAISES static void tg_bad_bounds_S(CX_PARAMETER const char *form, S_type *numbers, const char *at)
{
    char message[S_BITS + 48], digits[21];
    tg_int len = 0;
    digits[20] = '\0';
    for (; *form != '\0'; form++) {
        if (*form == '%') {
            S_type number = *numbers++;
            const char *digit;
            if (*++form == 'd' && number > S_MAX / 2) {
                message[len++] = '-';
                number = (S_type)(0 - (S_work)number);
            }
            for (digit = tg_digits_S(digits + 20, number); *digit != '\0'; digit++)
                message[len++] = *digit;
        } else {
            message[len++] = *form;
        }
    }
    tg_panic(CX message, len, at);
}
#endif

/* piece: tg_check_bounds_S */
static TG_INLINE FLAG tg_check_bounds_S(CX_PARAMETER bool ok, const char *form, S_type a, S_type b,
                                        S_type c, const char *at)
{
    if (!ok) {
        S_type numbers[3];
        numbers[0] = a;
        numbers[1] = b;
        numbers[2] = c;
        tg_bad_bounds_S(CX form, numbers, at);
        END_IN_FAILURE
    }
    END_IN_SUCCESS
}

/* piece: tg_step */
#if TG_LIBRARY
static TG_INLINE bool tg_step(tg_context *cx, const char *at)
{
    if (cx->steps >= cx->host.max_steps && cx->host.max_steps != 0) {
        tg_fail(cx, "out of steps", at);
        cx->status = TG_OUT_OF_STEPS;
        return false;
    }
    cx->steps++;
    return true;
}
#endif

/* piece: tg_no_memory */
RAISES static void tg_no_memory(CX_PARAMETER const char *at)
{
    tg_fail(CX "out of memory", at);
#if TG_LIBRARY
    cx->status = TG_NO_MEMORY;
#endif
}
