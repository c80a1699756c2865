/* What differs between C toolchains, and the types that everything else builds on.
   emit/piece_text.h explains the notation that all the runtime's files share. */

/* piece: tg_require_int64 */
#ifndef INT64_MAX
#error "this program needs 64-bit integers: avoid int64 and uint64, and emit with --int-bits=32"
#elif defined(__SDCC) /* It miscalculates 64-bit constants, so no variable may look like one. */
#define int64_t volatile int64_t
#define uint64_t volatile uint64_t
#endif

/* piece: tg_require_ieee TG_EVAL_METHOD */
/* Each operation on reals must round once, to its own type. The x87 unit cannot, but SSE2 can. */
#if defined(TG_INEXACT_REALS)
#elif defined(__FAST_MATH__) || defined(__ASSOCIATIVE_MATH__) || defined(__RECIPROCAL_MATH__) || \
    defined(__NO_SIGNED_ZEROS__) || (defined(__FINITE_MATH_ONLY__) && __FINITE_MATH_ONLY__)
#error "reals would be inexact: compile with -fno-fast-math, or else -DTG_INEXACT_REALS"
#elif (defined(__i386__) || (defined(__x86_64__) && defined(__GNUC__))) && \
    !defined(_SOFT_FLOAT) && (!defined(__SSE2_MATH__) || __FLT_EVAL_METHOD__ < 0)
#if TG_FREESTANDING
#error "reals would be inexact: compile with -msse2 -mfpmath=sse, or else -DTG_INEXACT_REALS"
#else
#if defined(__GNUC__) && !defined(__clang__)
#pragma GCC target("sse2", "fpmath=sse")
#else
#error "reals would be inexact: compile with -msse2 -mfpmath=sse, or else -DTG_INEXACT_REALS"
#endif
#endif
#elif defined(__FLT_EVAL_METHOD__)
#define TG_EVAL_METHOD __FLT_EVAL_METHOD__
#endif

/* piece: tg_require_float float */
#ifdef __CC65__
#error "this program needs the type float, which this C compiler lacks"
#elif defined(TG_EVAL_METHOD) && (TG_EVAL_METHOD == 1 || TG_EVAL_METHOD == 2 || TG_EVAL_METHOD > 32)
#error "this C compiler widens float: try -fexcess-precision=fast, or else -DTG_INEXACT_REALS"
#endif

/* piece: tg_require_double double */
#if defined(__CC65__) || defined(__SDCC) || (defined(__SIZEOF_DOUBLE__) && __SIZEOF_DOUBLE__ != 8)
#error "this program needs a 64-bit double, which this C compiler lacks"
#elif defined(TG_EVAL_METHOD) && (TG_EVAL_METHOD == 2 || TG_EVAL_METHOD > 64)
#error "this C compiler widens double: allow that with -DTG_INEXACT_REALS"
#endif

/* piece: tg_int */
typedef I_type tg_int;

/* piece: tg_uint */
typedef I_unsigned tg_uint;

/* piece: TG_INT_MAX */
#define TG_INT_MAX I_MAX

/* piece: TG_INLINE TG_NOINLINE TG_COLD TG_NORETURN */
#ifdef __GNUC__
#define TG_INLINE __inline__
#define TG_NOINLINE __attribute__((__noinline__))
#define TG_COLD __attribute__((__cold__, __noinline__))
#define TG_NORETURN __attribute__((__noreturn__))
#else
#define TG_INLINE
#define TG_NOINLINE
#define TG_COLD
#ifdef __TINYC__ /* The C library's headers erase the usual spelling. */
#define TG_NORETURN __attribute((__noreturn__))
#else
#define TG_NORETURN
#endif
#endif

/* piece: TG_HOT */
/* For a small function that a loop calls, which GCC may otherwise take to run seldom. */
#if defined(__GNUC__) && defined(__OPTIMIZE__) && !defined(__OPTIMIZE_SIZE__)
#define TG_HOT __inline__ __attribute__((__always_inline__))
#else
#define TG_HOT
#endif

/* piece: TG_SELDOM */
#ifdef __GNUC__
#define TG_SELDOM(condition) __builtin_expect(condition, 0)
#else
#define TG_SELDOM(condition) (condition)
#endif

/* piece: TG_UNROLL */
/* For a loop of a few turns. Unrolled, each has its own constants, and its own history of jumps. */
#if defined(__GNUC__) && __GNUC__ >= 8 && defined(__OPTIMIZE__) && !defined(__OPTIMIZE_SIZE__)
#define TG_UNROLL _Pragma("GCC unroll 9")
#else
#define TG_UNROLL
#endif

/* piece: TG_MAYBE_UNUSED */
#ifdef __GNUC__
#define TG_MAYBE_UNUSED __attribute__((__unused__))
#else
#define TG_MAYBE_UNUSED
#endif

/* piece: TG_RUNS_ONCE */
/* For a long function with no loop, which takes longer to optimise than it could ever run. */
#if defined(__clang__) && !defined(__OPTIMIZE_SIZE__)
#define TG_RUNS_ONCE __attribute__((__optnone__))
#elif defined(__GNUC__) && defined(__OPTIMIZE__) && !defined(__OPTIMIZE_SIZE__)
#define TG_RUNS_ONCE __attribute__((__optimize__("O0")))
#else
#define TG_RUNS_ONCE
#endif

/* piece: TG_FLASH */
/* The AVR would copy a constant to RAM, unless it is in the flash's own address space. */
#if defined(__FLASH) && !defined(__STRICT_ANSI__) && !defined(__cplusplus)
#define TG_FLASH __flash
#else
#define TG_FLASH
#endif

/* piece: TG_READ_FLASH */
/* GCC 5 may split the assignment of a struct into parts, and then read those from RAM. */
#if defined(__FLASH) && !defined(__STRICT_ANSI__) && !defined(__cplusplus)
#define TG_READ_FLASH(to, from) tg_read_flash(&(to), &(from), sizeof(to))
TG_NOINLINE static void tg_read_flash(void *to, const __flash void *from, size_t size)
{
    while (size-- > 0)
        ((char *)to)[size] = ((const __flash char *)from)[size];
}
#else
#define TG_READ_FLASH(to, from) to = from
#endif

/* piece: TG_AVR_HANDLER */
#ifdef __AVR__
#define TG_AVR_HANDLER __attribute__((__signal__, __used__, __externally_visible__))
#else
#define TG_AVR_HANDLER
#endif

/* piece: TG_EXTENSION */
#ifdef __GNUC__ /* C++ has designators only since 2020. */
#define TG_EXTENSION __extension__
#else
#define TG_EXTENSION
#endif

/* piece: tg_compiler_support */
/* Even a freestanding C compiler relies on these four. */
#ifdef __cplusplus
extern "C" {
#endif
void *memcpy(void *to, const void *from, size_t size);
void *memmove(void *to, const void *from, size_t size);
void *memset(void *to, int value, size_t size);
int memcmp(const void *a, const void *b, size_t size);
#ifdef __cplusplus
}
#endif

/* piece: tg_forward_loops */
#ifdef __SDCC /* It would count some loops backward, although the order matters. */
#pragma noloopreverse
#endif

/* piece: tg_resumed_loops */
#ifdef __SDCC /* It would move code to before a loop, although a jump leads into the middle. */
#pragma noinvariant
#pragma nogcse
#endif

/* piece: tg_wide_switches */
#ifdef __AVR__
#if __GNUC__ == 5 /* It crashes on a table of jumps for a 64-bit number. */
#pragma GCC optimize("no-jump-tables")
#endif
#endif

/* piece: tg_malloc */
#if defined(__SDCC_z80) && !defined(TG_HEAP_BYTES)
#define TG_HEAP_BYTES 12288
#endif
#if defined(__SDCC) && TG_HEAP_BYTES > 0
/* sdcc's heap is 1 KB. It gains any block that is freed, whose first word points at its end. */
static void *tg_malloc(size_t size)
{
    static void *block[TG_HEAP_BYTES / sizeof(void *)];
    if (!block[0]) {
        block[0] = block + TG_HEAP_BYTES / sizeof(void *);
        free(block + 1);
    }
    return malloc(size);
}
#else
#define tg_malloc(size) malloc(size)
#endif

/* piece: TG_MAX_BYTES */
/* The largest block worth asking for. Some allocators abort on an absurd size. */
#ifndef TG_MAX_BYTES
#if SIZE_MAX / 2 > 0x7FFFFFFF
#define TG_MAX_BYTES ((size_t)1 << 39)
#else
#define TG_MAX_BYTES (SIZE_MAX / 2)
#endif
#endif

/* piece: TG_EXIT */
/* Ends the program with its values still allocated. Linked C gets its usual tidying up. */
#ifndef TG_EXIT
#if TG_FREESTANDING
#define TG_EXIT(status) for (volatile int halted = (status);; (void)halted)
#else
#if TG_HAS_HEADER
#ifdef __SDCC
#define TG_EXIT(status) for ((void)(status);;)
#else
#define TG_EXIT(status) exit(status)
#endif
#else
#ifdef __has_feature /* Some compilers would read it in an #if, even in a skipped one. */
#define TG_CHECKS_LEAKS (__has_feature(address_sanitizer) || __has_feature(leak_sanitizer))
#else
#define TG_CHECKS_LEAKS 0
#endif
#if defined(__SDCC)
#define TG_EXIT(status) for ((void)(status);;)
#elif defined(__SANITIZE_ADDRESS__) || TG_CHECKS_LEAKS /* Those values are no leak. */
#define TG_EXIT(status) (tg_is_cut_short = 1, exit(status))
static volatile int tg_is_cut_short;
#ifdef __cplusplus
extern "C"
#endif
    __attribute__((__used__, __visibility__("default"))) int
    __lsan_is_turned_off(void);
int __lsan_is_turned_off(void)
{
    return tg_is_cut_short;
}
#else
#define TG_EXIT(status) exit(status)
#endif
#endif
#endif
#endif
