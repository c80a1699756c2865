/* Runs a test program, as a freestanding library, on a board of examples/firmware. It also has
   the 64-bit arithmetic that the compiler's own library would, since Clang lacks one for these. */
#include "board.h"
#include "library.h"

enum { HEAP_BYTES = 2 << 20, STACK_BYTES = 1 << 20, SIZE_CLASSES = 21 };

void *memcpy(void *to, const void *from, size_t size);

/* Each block has a power of two bytes, and a freed one waits for a request of its own class. */
static _Alignas(8) char heap[HEAP_BYTES];
static size_t used;
static void *freed[SIZE_CLASSES];

static unsigned class_of(size_t size)
{
    unsigned class = 3;
    while (((size_t)1 << class) < size)
        class ++;
    return class;
}

static void *take(size_t size)
{
    unsigned class = class_of(size);
    void *block = class < SIZE_CLASSES ? freed[class] : NULL;
    if (block) {
        freed[class] = *(void **)block;
    } else if (class < SIZE_CLASSES && ((size_t)1 << class) <= HEAP_BYTES - used) {
        block = heap + used;
        used += (size_t)1 << class;
    }
    return block;
}

static void *resize(void *user, void *block, size_t old_size, size_t size)
{
    void *moved = size > 0 ? take(size) : NULL;
    (void)user;
    if (block && moved)
        memcpy(moved, block, old_size < size ? old_size : size);
    if (block && (moved || size == 0)) {
        *(void **)block = freed[class_of(old_size)];
        freed[class_of(old_size)] = block;
    }
    return moved;
}

static void write(void *user, const char *bytes, size_t count)
{
    (void)user;
    while (count-- > 0)
        uart_put((uint8_t)*bytes++);
}

static void report(const char *message)
{
    static const char kind[] = ": runtime error";
    for (; *message && !(message[0] == ':' && message[1] == ' '); message++)
        write(NULL, message, 1);
    write(NULL, kind, sizeof kind - 1);
    for (; *message; message++)
        write(NULL, message, 1);
    uart_put('\n');
}

void timer_handler(void)
{
}

int main(void)
{
    static library_state state;
    static const tg_host host = {NULL, resize, write, 0, STACK_BYTES};
    if (library_init(&state, &host) != TG_OK) {
        report(library_error(&state));
        return 70;
    }
    library_deinit(&state);
    return 0;
}

static uint64_t divide(uint64_t a, uint64_t b, uint64_t *rest)
{
    *rest = 0;
    for (int i = 0; i < 64; i++) {
        bool carries = *rest >> 63;
        *rest = *rest << 1 | a >> 63;
        a <<= 1;
        if (carries || *rest >= b) {
            *rest -= b;
            a |= 1;
        }
    }
    return a;
}

static uint64_t signed_as(uint64_t bits, bool is_negative)
{
    return is_negative ? 0 - bits : bits;
}

static uint64_t divide_signed(int64_t a, int64_t b, uint64_t *rest)
{
    uint64_t quotient = divide(signed_as((uint64_t)a, a < 0), signed_as((uint64_t)b, b < 0), rest);
    *rest = signed_as(*rest, a < 0);
    return signed_as(quotient, (a < 0) != (b < 0));
}

#ifdef __arm__
/* The quotient comes back in r0 and r1, and the remainder in r2 and r3, as a vector does. */
typedef uint64_t Pair __attribute__((vector_size(16)));

Pair __aeabi_uldivmod(uint64_t a, uint64_t b)
{
    uint64_t rest, quotient = divide(a, b, &rest);
    return (Pair){quotient, rest};
}

Pair __aeabi_ldivmod(int64_t a, int64_t b)
{
    uint64_t rest, quotient = divide_signed(a, b, &rest);
    return (Pair){quotient, rest};
}
#else
uint64_t __udivdi3(uint64_t a, uint64_t b)
{
    return divide(a, b, &(uint64_t){0});
}

uint64_t __umoddi3(uint64_t a, uint64_t b)
{
    return a - b * __udivdi3(a, b);
}

uint64_t __divdi3(int64_t a, int64_t b)
{
    return divide_signed(a, b, &(uint64_t){0});
}

uint64_t __moddi3(int64_t a, int64_t b)
{
    return (uint64_t)a - (uint64_t)b * __divdi3(a, b);
}
#endif
