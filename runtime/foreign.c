/* What a script's use of C's memory and callbacks needs. */

/* piece: tg_misfit_S */
RAISES static void tg_misfit_S(CX_PARAMETER S_type value, const char *target, tg_int len,
                               const char *at)
{
    char message[96], digits[21];
    const char *from;
    tg_int used = 0;
    digits[20] = '\0';
    for (from = tg_digits_S(digits + 20, value); *from != '\0'; from++)
        message[used++] = *from;
    for (from = " does not fit in "; *from != '\0'; from++)
        message[used++] = *from;
    for (; len > 0 && used < (tg_int)sizeof message; len--)
        message[used++] = *target++;
    tg_panic(CX message, used, at);
}

/* piece: tg_check_fit_S */
static TG_INLINE FLAG tg_check_fit_S(CX_PARAMETER bool fits, S_type value, const char *target,
                                     tg_int len, const char *at)
{
    if (!fits) {
        tg_misfit_S(CX value, target, len, at);
        END_IN_FAILURE
    }
    END_IN_SUCCESS
}

/* piece: tg_c_add_bytes */
static FLAG tg_c_add_bytes(CX_PARAMETER tg_string *s, void *bytes, tg_int count, const char *at)
{
    TAIL_CALL tg_string_add(CX s, (const char *)bytes, count, at);
}

/* piece: tg_c_length */
/* The bytes before a NUL, but no more than `most` unless that is negative. */
static tg_int tg_c_length(void *bytes, tg_int most)
{
    tg_int len = 0;
    while (len != most && len < TG_INT_MAX && ((const char *)bytes)[len] != '\0')
        len++;
    return len;
}

/* piece: tg_c_has_nul */
static bool tg_c_has_nul(const char *bytes, tg_int len)
{
    while (len > 0 && bytes[len - 1] != '\0')
        len--;
    return len > 0;
}

/* piece: tg_c_address */
#define tg_c_address(pointer) ((uint64_t)(uintptr_t)(pointer))

/* piece: tg_c_pointer_at */
#define tg_c_pointer_at(address) ((void *)(uintptr_t)(address))

/* piece: tg_c_hash */
#define tg_c_hash(pointer) tg_hash_u32((uint32_t)(uintptr_t)(pointer))

/* piece: TG_C_FENCE */
/* C may reach the script's memory by another type of the same size, as `long long` for `long`. */
#ifdef __GNUC__
#define TG_C_FENCE(pointer) __asm__ __volatile__("" : : "g"(pointer) : "memory")
#else
#define TG_C_FENCE(pointer) ((void)0)
#endif

/* piece: TG_C_SOMEWHERE */
/* The elements of an array or a string, of which an empty one may have none to point at. */
static void *tg_c_nothing[2];
#define TG_C_SOMEWHERE(items) ((items) != NULL ? (void *)(uintptr_t)(items) : (void *)tg_c_nothing)

/* piece: TG_C_SET_BITS */
/* No cast can say a bit-field's width, so GCC would warn of each store into one. */
#if defined(__GNUC__) && !defined(__TINYC__)
#define TG_C_SET_BITS(field, value)                                                   \
    _Pragma("GCC diagnostic push") _Pragma("GCC diagnostic ignored \"-Wconversion\"") \
        _Pragma("GCC diagnostic ignored \"-Wsign-conversion\"")(field) = (value);     \
    _Pragma("GCC diagnostic pop")(void) 0
#else
#define TG_C_SET_BITS(field, value) (field) = (value)
#endif

/* piece: TG_C_REQUIRE */
/* Stops the C compiler if the condition is false on its target. */
#define TG_C_REQUIRE(condition) ((void)sizeof(char[(condition) ? 1 : -1]))

/* piece: TG_C_ON_HEAP */
/* Stops the C compiler at a struct that asks for more alignment than `malloc` gives. */
#ifdef __AVR__
#define TG_C_HEAP_ALIGNS 1
#else
#define TG_C_HEAP_ALIGNS 16
#endif
#if defined(__GNUC__) && !defined(__TINYC__)
#define TG_C_ON_HEAP(Type)                                                                         \
    do {                                                                                           \
        typedef char                                                                               \
            tg_struct_is_too_aligned_for_the_heap[__alignof__(Type) <= TG_C_HEAP_ALIGNS ? 1 : -1]; \
        (void)sizeof(tg_struct_is_too_aligned_for_the_heap);                                       \
    } while (0)
#else
#define TG_C_ON_HEAP(Type) ((void)0)
#endif

/* piece: TG_C_LENGTH */
/* An array that has a length on one target may be a flexible member on another. That gives -1. */
#if defined(__GNUC__) && !defined(__TINYC__) && !defined(__cplusplus)
#define TG_C_IS_FLEXIBLE(array) \
    (__extension__ __builtin_types_compatible_p(__typeof__(array), __typeof__((array)[0])[0]))
#define TG_C_SIZED(array) \
    (*__builtin_choose_expr(TG_C_IS_FLEXIBLE(array), (char *)0, (__typeof__(array) *)0))
#define TG_C_LENGTH(array) \
    (TG_C_IS_FLEXIBLE(array) ? -1 : (long)(sizeof TG_C_SIZED(array) / (sizeof(array)[0])))
#else
#define TG_C_LENGTH(array) (sizeof(array) / sizeof(array)[0])
#endif

/* piece: TG_C_COPY TG_C_STORE */
/* C cannot assign a struct that has a `const` field. The second takes what has no address. */
#if defined(__CC65__) || defined(__SDCC)
#define TG_C_COPY(to, from) memmove((void *)&(to), &(from), sizeof(to))
#define TG_C_STORE(Type, to, value) *(Type *)(void *)&(to) = (value)
#else
#define TG_C_COPY(to, from) memmove((void *)(uintptr_t) & (to), &(from), sizeof(to))
#define TG_C_STORE(Type, to, value) \
    do {                            \
        Type tg_stored = (value);   \
        TG_C_COPY(to, tg_stored);   \
    } while (0)
#endif

/* piece: TG_C_BLANK */
/* C++ wants a first value for a struct that has a `const` field. */
#ifdef __cplusplus
#define TG_C_BLANK = {}
#else
#define TG_C_BLANK
#endif

/* piece: TG_C_MEMSET */
/* C++ warns of clearing a struct that has a `const` field. */
#define TG_C_MEMSET(to, byte, size) memset((void *)(to), byte, size)

/* piece: TG_C_NARROW TG_C_WIDEN */
/* Turn `count` integers into C's `Type` where they lie, and back. They do nothing on a target where
   the two have one size. */
#define TG_C_NARROW(Type, items, count)                                            \
    do {                                                                           \
        size_t tg_i, tg_n = sizeof(Type) < sizeof *(items) ? (size_t)(count) : 0;  \
        TG_C_REQUIRE(sizeof(Type) <= sizeof *(items));                             \
        for (tg_i = 0; tg_i != tg_n; tg_i++) {                                     \
            Type tg_item = (Type)(items)[tg_i];                                    \
            memcpy((char *)(items) + tg_i * sizeof(Type), &tg_item, sizeof(Type)); \
        }                                                                          \
    } while (0)
#define TG_C_WIDEN(Type, Wide, items, count)                                       \
    do {                                                                           \
        size_t tg_i = sizeof(Type) < sizeof *(items) ? (size_t)(count) : 0;        \
        while (tg_i-- != 0) {                                                      \
            Type tg_item;                                                          \
            memcpy(&tg_item, (char *)(items) + tg_i * sizeof(Type), sizeof(Type)); \
            (items)[tg_i] = (Wide)tg_item;                                         \
        }                                                                          \
    } while (0)

/* piece: TG_C_IDLE TG_C_WATCHING TG_C_CATCHING TG_C_FAILED */
/* What the innermost call of C does if a callback fails. While it is watching, it passes on a
   library's run-time error when C returns. While it is catching, it passes on a failure too. */
enum { TG_C_IDLE, TG_C_WATCHING, TG_C_CATCHING, TG_C_FAILED };

/* piece: tg_c_mode */
#if !TG_LIBRARY
static uint8_t tg_c_mode;
#endif

/* piece: tg_c_depth */
#if !TG_LIBRARY
/* The depth of recursion at the innermost call of C. */
static unsigned long tg_c_depth;
#endif
