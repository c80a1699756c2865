/* A Commodore 64's memory, for programs with fixed addresses. Off the machine it is an image, with
   as much of the chips as a program needs for its waits to end. */

/* piece: tg_c64_memory TG_C64_IMAGE */
/* Fixed addresses are reached through TG_PEEK and TG_POKE, which a host may define. */
#if !defined(TG_PEEK) && !defined(TG_POKE)
#if defined(__C64__)
#define TG_C64_ITSELF
#define TG_PEEK(address) (*(volatile uint8_t *)(address))
#define TG_POKE(address, value) (TG_PEEK(address) = (value))
#elif UINT_MAX > 0xFFFF
#define TG_C64_IMAGE
static uint8_t tg_c64_memory[0x10000];
#endif
#endif

/* piece: tg_c64 */
#ifdef TG_C64_IMAGE
static struct {
    uint32_t cycles; /* of the processor, since the start */
    uint32_t jiffy;  /* when the system's clock last ticked */
    uint16_t noise;
    uint8_t key;      /* 1 more than the code of the one that is down; 0 for none */
    uint8_t joystick; /* a bit for each closed switch */
    bool saw_input;
} tg_c64;

static void tg_c64_spend(unsigned cycles)
{
    const uint32_t cycles_per_jiffy = 16421;
    tg_c64.cycles += cycles;
    for (; tg_c64.cycles - tg_c64.jiffy >= cycles_per_jiffy; tg_c64.jiffy += cycles_per_jiffy)
        if (++tg_c64_memory[0xA2] == 0 && ++tg_c64_memory[0xA1] == 0)
            ++tg_c64_memory[0xA0];
}
#endif

/* piece: tg_c64_read */
#ifdef TG_C64_IMAGE
/* Looking at a clock takes time, but less than a raster line's, so no line is missed. */
static uint8_t tg_c64_read_clock(uint16_t address)
{
    unsigned line;
    tg_c64_spend(7);
    line = (unsigned)(tg_c64.cycles / 63 % 312);
    if (address == 0xD011)
        return (uint8_t)((tg_c64_memory[address] & 0x7Fu) | (line >> 8 << 7));
    if (address == 0xD012)
        return (uint8_t)line;
    if (address >= 0xDC04)
        return (uint8_t)((16420 - (tg_c64.cycles - tg_c64.jiffy)) >> (address & 1) * 8);
    return tg_c64_memory[address];
}

/* A key's code is its column and row in the matrix, where a clear bit selects and answers. */
static uint8_t tg_c64_read_input(uint16_t address)
{
    unsigned code = tg_c64.key ? tg_c64.key - 1u : 64;
    tg_c64.saw_input = true;
    if (address == 0xDC00)
        return (uint8_t)(0x7F & ~tg_c64.joystick);
    if (address != 0xDC01)
        return (uint8_t)code;
    if (code == 64 || (tg_c64_memory[0xDC00] >> (code >> 3) & 1))
        return 0xFF;
    return (uint8_t)(0xFFu ^ 1u << (code & 7));
}

static uint8_t tg_c64_read(uint16_t address)
{
    switch (address) {
    case 0x00A0: /* the system's clock */
    case 0x00A1:
    case 0x00A2:
    case 0xD011: /* the raster line */
    case 0xD012:
    case 0xDC04: /* the timer that drives the clock */
    case 0xDC05:
        return tg_c64_read_clock(address);
    case 0x00C5: /* the key that is down */
    case 0x00CB:
    case 0xDC00: /* the joystick, and the keyboard's matrix */
    case 0xDC01:
        return tg_c64_read_input(address);
    case 0xD41B: /* the third voice's noise */
        tg_c64.noise = (uint16_t)(tg_c64.noise * 25173u + 13849u);
        return (uint8_t)(tg_c64.noise >> 8);
    default:
        return tg_c64_memory[address];
    }
}
#endif

/* piece: tg_peek */
#ifdef TG_C64_IMAGE
#define TG_PEEK(address) tg_c64_read(address)
#endif
#if !defined(TG_PEEK)
#error "this program needs 64 KiB for its fixed addresses, or the host's TG_PEEK and TG_POKE"
#elif defined(__C64__)
#define tg_peek(address) TG_PEEK(address)
#else
static uint8_t tg_peek(uint16_t address)
{
    return (uint8_t)TG_PEEK(address);
}
#endif

/* piece: tg_poke */
#ifdef TG_C64_IMAGE
#define TG_POKE(address, value) (tg_c64_memory[address] = (value))
#endif
#if !defined(TG_POKE)
#error "this program needs 64 KiB for its fixed addresses, or the host's TG_PEEK and TG_POKE"
#elif defined(__C64__)
#define tg_poke(address, value) TG_POKE(address, value)
#else
static void tg_poke(uint16_t address, uint8_t value)
{
    TG_POKE(address, value);
}
#endif

/* piece: tg_peek_at */
#ifdef TG_C64_ITSELF /* Only a subscript becomes an indexed instruction. */
#define tg_peek_at(start, offset) (((volatile uint8_t *)(start))[offset])
#else
#define tg_peek_at(start, offset) tg_peek((uint16_t)((start) + (unsigned)(offset)))
#endif

/* piece: tg_poke_at */
#ifdef TG_C64_ITSELF
#define tg_poke_at(start, offset, value) (((volatile uint8_t *)(start))[offset] = (value))
#else
#define tg_poke_at(start, offset, value) tg_poke((uint16_t)((start) + (unsigned)(offset)), value)
#endif

/* piece: tg_copy_bytes */
#define tg_copy_bytes(to, from, count) memcpy(to, from, count)

/* piece: tg_peek_bytes */
#ifdef TG_C64_ITSELF
#define tg_peek_bytes(to, from, count) memcpy(to, (void *)(from), count)
#else
static void tg_peek_bytes(uint8_t *to, uint16_t from, uint16_t count)
{
    for (; count > 0; count--)
        *to++ = tg_peek(from++);
}
#endif

/* piece: tg_poke_bytes */
#ifdef TG_C64_ITSELF
#define tg_poke_bytes(to, from, count) memcpy((void *)(to), from, count)
#else
static void tg_poke_bytes(uint16_t to, const uint8_t *from, uint16_t count)
{
    for (; count > 0; count--)
        tg_poke(to++, *from++);
}
#endif

/* piece: tg_repeat_bytes */
#ifdef TG_C64_ITSELF
#define tg_repeat_bytes(to, from, count) memcpy((void *)(to), (void *)(from), count)
#else
static void tg_repeat_bytes(uint16_t to, uint16_t from, uint16_t count)
{
    for (; count > 0; count--)
        tg_poke(to++, tg_peek(from++));
}
#endif

/* piece: tg_move_bytes */
/* The two may overlap, so it starts at the end where that does no harm. */
#ifdef TG_C64_ITSELF
#define tg_move_bytes(to, from, count) memmove((void *)(to), (void *)(from), count)
#else
static void tg_move_bytes(uint16_t to, uint16_t from, uint16_t count)
{
    uint16_t done;
    for (done = 0; done < count; done++) {
        uint8_t offset = (uint8_t)(to > from ? count - 1 - done : done);
        tg_poke_at(to, offset, tg_peek_at(from, offset));
    }
}
#endif

/* piece: tg_c64_start */
#ifdef __C64__ /* cc65 starts in lower case, and a program expects the graphic characters. */
#define tg_c64_start() (*(volatile uint8_t *)0xD018 = 0x15)
#else
#define tg_c64_start() ((void)0)
#endif
