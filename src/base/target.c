/* The families of C toolchains, and the preprocessor's tests that tell them apart. */
#include "base/target.h"

#include "base/arena.h"

#include <string.h>

enum {
    UNIX = 1 << 0,
    WINDOWS = 1 << 1,
    WASM = 1 << 2,
    AVR = 1 << 3,
    Z80 = 1 << 4,
    MOS6502 = 1 << 5,
    DESKTOP = UNIX | WINDOWS,
    LARGE = DESKTOP | WASM,
    SMALL = AVR | Z80 | MOS6502
};

static const Target targets[] = {
    {"desktop", DESKTOP, 0, NULL, "SIZE_MAX <= 0xFFFF || defined(__wasm__)"},
    {"unix", UNIX, 0, NULL, "SIZE_MAX <= 0xFFFF || defined(__wasm__) || defined(_WIN32)"},
    {"windows", WINDOWS, 0, "x86_64-w64-mingw32-gcc", "!defined(_WIN32)"},
    {"wasm", WASM, 0, "clang --target=wasm32-wasi", "!defined(__wasm__)"},
    {"avr", AVR, 16, "avr-gcc", "!defined(__AVR__)"},
    {"z80", Z80, 16, "sdcc -mz80", "!defined(__SDCC)"},
    {"6502", MOS6502, 16, "cl65", "!defined(__CC65__)"},
};

/* Each test is spelt as the runtime spells it, with the systems where it may hold, and those where
   it must. */
static const struct {
    const char *test;
    unsigned may, must;
} facts[] = {
    {"SIZE_MAX <= 0xFFFF", SMALL, SMALL},
    {"SIZE_MAX > 0xFFFF", LARGE, LARGE},
    {"SIZE_MAX / 2 > 0x7FFFFFFF", LARGE, 0},
    {"defined(__SIZEOF_INT128__)", LARGE, 0},
    {"defined(TG_QUICK)", LARGE, 0},
    {"defined(INT64_MAX)", LARGE | SMALL, LARGE | AVR | Z80},

    {"defined(__GNUC__)", LARGE | AVR, WASM | AVR},
    {"defined(__clang__)", LARGE | AVR, WASM},
    {"defined(__TINYC__)", DESKTOP, 0},
    {"defined(__SDCC)", Z80, Z80},
    {"defined(__CC65__)", MOS6502, MOS6502},
    {"defined(__cplusplus)", LARGE | AVR, 0},
    {"defined(__has_feature)", LARGE | AVR, WASM},
    {"defined(__SANITIZE_ADDRESS__)", LARGE, 0},
    {"defined(__SANITIZE_THREAD__)", LARGE, 0},

    {"defined(__linux__)", UNIX, 0},
    {"defined(__APPLE__)", UNIX, 0},
    {"defined(__FreeBSD__)", UNIX, 0},
    {"defined(__NetBSD__)", UNIX, 0},
    {"defined(__GLIBC__)", UNIX, 0},
    {"defined(__DEFINED_FILE)", UNIX | WASM, 0},
    {"defined(_WIN32)", WINDOWS, WINDOWS},
    {"defined(_WIN64)", WINDOWS, 0},
    {"defined(_UCRT)", WINDOWS, 0},
    {"defined(__MINGW32__)", WINDOWS, 0},
    {"defined(__MINGW_IMPORT)", WINDOWS, 0},
    {"defined(__wasm__)", WASM, WASM},
    {"defined(__wasi__)", WASM, 0},
    {"defined(__AVR__)", AVR, AVR},
    {"defined(__SDCC_z80)", Z80, 0},
    {"defined(__C64__)", MOS6502, 0},
    {"defined(__SIM6502__)", MOS6502, 0},
};

const Target *target_named(const char *name)
{
    for (size_t i = 0; i < COUNT_OF(targets); i++)
        if (strcmp(targets[i].name, name) == 0)
            return &targets[i];
    return NULL;
}

bool target_is_native(const Target *target)
{
    return (target->systems & UNIX) != 0;
}

Truth target_judge(const Target *target, const char *test)
{
    for (size_t i = 0; target && i < COUNT_OF(facts); i++) {
        if (strcmp(facts[i].test, test) != 0)
            continue;
        if (!(target->systems & facts[i].may))
            return TRUTH_FALSE;
        if (!(target->systems & ~facts[i].must))
            return TRUTH_TRUE;
    }
    return TRUTH_OPEN;
}
