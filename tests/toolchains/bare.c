/* Runs a test program, as a freestanding library, on a board of examples/firmware. */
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
    static const tg_host host = {NULL, resize, write, 0};
    if (tg_init_library(&state, &host, STACK_BYTES) != TG_OK) {
        report(library_error(&state));
        return 70;
    }
#ifdef PROGRAM_COUNT /* The library is a batch of generated programs. */
    for (uint8_t program = 0; program < PROGRAM_COUNT; program++) {
        if (library_run(&state, program) != TG_OK)
            write(NULL, "failed\n", 7);
        if (library_report(&state, program) != TG_OK)
            return 70;
    }
#endif
    library_deinit(&state);
    return 0;
}
