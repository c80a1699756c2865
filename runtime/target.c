/* What differs between C toolchains, and the types that everything else builds on.
   emit/piece_text.h explains the notation that all the runtime's files share. */

/* piece: tg_require_int64 */
#ifndef INT64_MAX
#error "this program needs 64-bit integers: avoid int64 and uint64, and emit with --int-bits=32"
#endif

/* piece: tg_require_float float */
#ifdef __CC65__
#error "this program needs the type float, which this C compiler lacks"
#endif

/* piece: tg_require_double double */
#if defined(__CC65__) || defined(__SDCC) || (defined(__SIZEOF_DOUBLE__) && __SIZEOF_DOUBLE__ != 8)
#error "this program needs a 64-bit double, which this C compiler lacks"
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
#define TG_NORETURN
#endif

/* piece: TG_HOT */
/* For a small function that a loop calls, which GCC may otherwise take to run seldom. */
#if defined(__GNUC__) && defined(__OPTIMIZE__) && !defined(__OPTIMIZE_SIZE__)
#define TG_HOT __inline__ __attribute__((__always_inline__))
#else
#define TG_HOT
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

/* piece: TG_STACK_BYTES */
/* How much stack recursion may use, with each frame counted as on a 64-bit machine. */
#ifndef TG_STACK_BYTES
#if defined(__CC65__)
#define TG_STACK_BYTES 12000UL
#elif defined(__AVR__)
#define TG_STACK_BYTES 24000UL
#elif defined(__SDCC)
#define TG_STACK_BYTES 48000UL
#elif defined(__wasm__) || defined(_MSC_VER)
#define TG_STACK_BYTES 900000UL
#elif defined(_WIN32)
#define TG_STACK_BYTES 1900000UL
#else
#define TG_STACK_BYTES 6400000UL
#endif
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
/* Ends the program at once, with its values still allocated. */
#ifndef TG_EXIT
#if TG_FREESTANDING
#define TG_EXIT(status) for (volatile int halted = (status);; (void)halted)
#else
#if defined(__SDCC)
#define TG_EXIT(status) for ((void)(status);;)
#elif defined(__CC65__) || defined(__AVR__)
#define TG_EXIT(status) exit(status)
#else
#define TG_EXIT(status) _Exit(status)
#endif
#endif
#endif
