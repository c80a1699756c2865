/* The end of the stack, which is a run-time error.

   Each recursive call adds an estimate of its frame to `depth`. Where the system does not tell a
   stack's bounds, or TG_STACK_BYTES is defined, that is all. Otherwise a program learns the bounds
   as it starts, and corrects `depth` by the stack pointer wherever the estimate could be short. A
   library may be on any thread, and asking is slow, so it waits until `depth` passes 4 KB, and
   looks at the stack pointer every 4 KB from there. */

/* piece: tg_stack_bounds */
#if TG_LIBRARY
#ifndef TG_STACK_DEFINED
#define TG_STACK_DEFINED
/* Private to the module. `size` is 0 until a call from the host needs to know it. */
typedef struct {
    size_t allowed, top, size;
} tg_stack_bounds;
#endif
#endif

/* piece: tg_find_stack TG_STACK_BYTES */
/* tg_find_stack gives the size of the stack that holds `here`, or 0. Without it, TG_STACK_BYTES
   says how far recursion may go, counting each frame as on a 64-bit machine. */
#ifdef TG_STACK_BYTES
#if !TG_REENTERED
#if !TG_FREESTANDING
#elif defined(__linux__) && (defined(__GNUC__) || defined(__TINYC__))
#include <sys/resource.h>
unsigned long tg_getauxval(unsigned long) __asm__("getauxval");
#if TG_LIBRARY
/* Strict C hides these. A glibc before 2.34 has them only if the host is linked for threads. */
#if defined(__GLIBC__) && __GLIBC_MINOR__ < 34
#define TG_OPTIONAL __attribute((__weak__))
#define tg_has(function) (function != NULL)
#else
#define TG_OPTIONAL
#define tg_has(function) 1
#endif
unsigned long tg_thread(void) __asm__("pthread_self");
int tg_thread_attr(unsigned long, void *) __asm__("pthread_getattr_np") TG_OPTIONAL;
int tg_attr_stack(const void *, void **, size_t *) __asm__("pthread_attr_getstack") TG_OPTIONAL;
int tg_attr_destroy(void *) __asm__("pthread_attr_destroy");

static size_t tg_find_thread_stack(size_t *top)
{
    void *attr[32], *end = NULL;
    size_t size = 0;
    if (tg_has(tg_thread_attr) && tg_thread_attr(tg_thread(), attr) == 0) {
        tg_attr_stack(attr, &end, &size);
        tg_attr_destroy(attr);
    }
    *top = (size_t)end + size;
    return size;
}

#endif
static size_t tg_find_stack(size_t here, size_t *top)
{
    struct rlimit limit;
    size_t size = 0;
    if (getrlimit(RLIMIT_STACK, &limit) == 0)
        size = limit.rlim_cur < 0x40000000 ? (size_t)limit.rlim_cur : 0x40000000;
    *top = tg_getauxval(31); /* AT_EXECFN, the first thing on the main thread's stack */
#if TG_LIBRARY
    if (*top - here >= size)
        size = tg_find_thread_stack(top);
#endif
    return *top - here < size ? size : 0;
}
#elif defined(__APPLE__) && defined(__GNUC__)
void *tg_thread(void) __asm__("_pthread_self");
void *tg_thread_top(void *) __asm__("_pthread_get_stackaddr_np");
size_t tg_thread_size(void *) __asm__("_pthread_get_stacksize_np");
static size_t tg_find_stack(size_t here, size_t *top)
{
    size_t size = tg_thread_size(tg_thread());
    *top = (size_t)tg_thread_top(tg_thread());
    return *top - here < size ? size : 0;
}
#endif
#elif defined(_WIN64) && defined(__SEG_GS) /* A thread keeps its stack's ends at these places. */
static size_t tg_find_stack(size_t here, size_t *top)
{
    size_t end;
    __asm__ __volatile__("mov %%gs:8, %0; mov %%gs:0x1478, %1" : "=r"(*top), "=r"(end));
    return here > end && here < *top ? *top - end : 0;
}
#endif
#elif defined(_WIN32)
#define TG_STACK_BYTES 900000UL
#if TG_LIBRARY
#elif defined(__CC65__) || defined(__AVR__)
#define TG_STACK_BYTES 12000UL
#elif defined(__SDCC)
#define TG_STACK_BYTES 6000UL
#elif defined(__wasm__)
#define TG_STACK_BYTES 56000UL
#else
#elif defined(__CC65__)
#define TG_STACK_BYTES 17000UL
#elif defined(__AVR__) /* The heap keeps half of the free RAM. */
extern char __heap_start, __stack;
#define tg_stack_is_low(depth) (&__stack - (char *)&(depth) > (&__stack - &__heap_start) / 2)
#define TG_STACK_BYTES 6400000UL
#elif defined(__SDCC) /* Its stack starts at the top of memory, and sz80 allows it 4 KB. */
#define tg_stack_is_low(depth) ((depth) > 2000 && tg_is_low(&(depth)))
#define TG_STACK_BYTES 6400000UL
static bool tg_is_low(const void *local)
{
    return (size_t)local < 0xF200;
}
#elif defined(__wasm__) && defined(__OPTIMIZE__)
#define TG_STACK_BYTES 1900000UL
#elif defined(__wasm__)
#define TG_STACK_BYTES 400000UL
#endif
#else
#define TG_STACK_BYTES 6400000UL
#endif
#if !TG_LIBRARY

#ifdef __wasm__ /* The linker's stack is 64 KB, and overflows into the data. Move to a larger. */
__attribute__((__constructor__)) static void tg_move_stack(void)
{
    static __int128_t stack[(TG_STACK_BYTES + 0x120000) / 16];
    __asm__(".globaltype __stack_pointer, i32\n"
            "local.get %0\n"
            "global.set __stack_pointer" ::"r"(&stack + 1));
}
#endif
#endif

/* piece: TG_MOST_DEPTH */
#ifdef __has_feature /* Sanitizers lose track of a deeper stack. */
#define TG_MOST_DEPTH                                \
    (__has_feature(thread_sanitizer)    ? 6400000UL  \
     : __has_feature(address_sanitizer) ? 60000000UL \
                                        : 0x40000000UL)
#elif defined(__SANITIZE_THREAD__)
#define TG_MOST_DEPTH 6400000UL
#elif defined(__SANITIZE_ADDRESS__)
#define TG_MOST_DEPTH 60000000UL
#else
#define TG_MOST_DEPTH 0x40000000UL
#endif

/* piece: tg_stack_lacks */
#if TG_LIBRARY
#ifndef TG_STACK_BYTES
/* Whether `need` more bytes would leave too few for the calls that are not checked. An optimiser
   may turn a runaway recursion into a loop, which uses no stack, so `depth` has a limit too. */
TG_COLD static bool tg_stack_lacks(tg_stack_bounds *stack, unsigned long depth, unsigned long need)
{
    size_t here = (size_t)__builtin_frame_address(0), spare;
    if (stack->top - here >= stack->size) {
        size_t size = stack->size = tg_find_stack(here, &stack->top);
        if (!size || (stack->allowed && stack->allowed < size - (stack->top - here) + depth)) {
            stack->top = here + depth;
            stack->size = stack->allowed ? stack->allowed : 6400000;
        }
    }
    spare = stack->size < 0x100000 ? stack->size / 4 + 0x1800 : 0x40000;
    return stack->top - here + need + spare > stack->size || depth / 2 > stack->size ||
           depth > TG_MOST_DEPTH;
}
#endif
#endif

/* piece: tg_start_stack tg_stack_top tg_stack_limit tg_is_other_stack */
#if !TG_LIBRARY
#ifdef TG_STACK_BYTES
#define tg_start_stack() ((void)0)
#define tg_stack_limit TG_STACK_BYTES
#else
static size_t tg_stack_top, tg_stack_limit;
/* C may call back on a stack that lies far from this one, where only the estimate counts. */
#define tg_is_other_stack(used) ((used) > tg_stack_limit + 0x4000000)
#define tg_start_stack() tg_limit_stack((size_t)__builtin_frame_address(0))
static void tg_limit_stack(size_t here)
{
    size_t top, size = tg_find_stack(here, &top), room = size ? size - (top - here) : 6400000;
    if (room > TG_MOST_DEPTH)
        room = TG_MOST_DEPTH;
    tg_stack_top = here;
    tg_stack_limit = room - (room < 0x100000 ? room / 4 + room / 16 : 0x40000);
}
#endif
#endif

/* piece: tg_drop_depth */
#if !TG_LIBRARY
/* The depth of the function that is dropping a value, for a `drop` that recurses. */
static unsigned long tg_drop_depth;
#endif

/* piece: tg_stack_is_full */
#if TG_LIBRARY
static TG_INLINE bool tg_stack_is_full(tg_stack_bounds *stack, unsigned long depth,
                                       unsigned long need)
{
#ifdef TG_STACK_BYTES
    if (need > 0x1000)
        depth += need;
    return depth > (stack->allowed ? stack->allowed - stack->allowed / 4 : TG_STACK_BYTES);
#else
    return (need > 0x1000 || (depth >= 0x1000 && depth % 0x1000 < need)) &&
           tg_stack_lacks(stack, depth, need);
#endif
}
#else
#if !defined(TG_STACK_BYTES) && !defined(__OPTIMIZE__)
#define tg_is_beyond(used) ((used) > tg_stack_limit && !tg_is_other_stack(used))
#define tg_stack_is_low(depth) tg_is_beyond(tg_stack_top - (size_t)__builtin_frame_address(0))
#endif
#ifdef tg_stack_is_low
#define tg_stack_is_full(depth) ((depth) > tg_stack_limit || tg_stack_is_low(depth))
#else
#define tg_stack_is_full(depth) ((depth) > tg_stack_limit)
#endif
#endif

/* piece: tg_too_deep */
#if TG_LIBRARY
/* `depth` estimates the bytes of stack in use, and `need` those that the next call may add. */
static TG_INLINE bool tg_too_deep(tg_context *cx, tg_stack_bounds *stack, unsigned long depth,
                                  unsigned long need, const char *at)
{
    if (!tg_stack_is_full(stack, depth, need))
        return false;
#else
/* `depth` estimates the bytes of stack in use. */
static TG_INLINE bool tg_too_deep(unsigned long depth, const char *at)
{
    if (!tg_stack_is_full(depth))
        return false;
#endif
    tg_fail(CX "recursion too deep", at);
    return true;
}

/* piece: tg_cannot_descend */
#if !TG_LIBRARY
/* For a frame that is hard to estimate, and the `need` of the next call. The stack is measured at
   every 16th call, or more often for large frames, and the spare room covers those between. `depth`
   always grows, since an optimiser may turn a runaway recursion into a loop, which uses no stack.
 */
#ifdef TG_STACK_BYTES
#define tg_cannot_descend(depth, frame, need, at) tg_too_deep((depth) += (frame), at)
#else
#define tg_cannot_descend(depth, frame, need, at)          \
    (TG_SELDOM(((depth) += 64) % ((need) <= 400    ? 1024  \
                                  : (need) <= 1600 ? 256   \
                                                   : 64) < \
               64) &&                                      \
     tg_too_deep((depth) = tg_measure(depth, need), at))
TG_NOINLINE static unsigned long tg_measure(unsigned long least, unsigned long need)
{
    size_t used = tg_stack_top - (size_t)__builtin_frame_address(0);
    need += (unsigned long)used;
    return need > least && !tg_is_other_stack(used) ? need : least;
}
#endif
#endif
