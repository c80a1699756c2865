/* Counts the cycles of a Commodore 64 program's frames, on a 6502 with plain memory and no
   interrupts. A frame ends where the program empties the keyboard's buffer, by a store to $C6.

       machine GAME.prg FRAMES [KEY...]

   Each key, a code for $C5, is down for four frames in turn. The digest covers each store to the
   screen and the chips, so two programs with the same one have shown and played the same. */
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { KEY = 0xC5, KEYS_WAITING = 0xC6, NO_KEY = 64, FRAMES_OF_KEY = 4, CHARACTER_SET = 0xD018 };
enum { BASIC = 0x0801, SYS_DIGITS = BASIC + 5, STACK = 0x0100, KERNAL = 0xE000, RTS = 0x60 };
enum { CARRY = 0x01, ZERO = 0x02, OVERFLOW = 0x40, NEGATIVE = 0x80 };
enum { LONGEST_FRAME = 100000000 };

typedef struct {
    uint8_t memory[0x10000];
    uint8_t a, x, y, s, flags;
    uint16_t pc;
    unsigned long long cycles;
    uint32_t digest;
    bool ends_frame;
} Machine;

typedef enum {
    IMMEDIATE,
    PAGE,
    PAGE_X,
    PAGE_Y,
    WHOLE,
    WHOLE_X,
    WHOLE_Y,
    POINTER_X,
    POINTER_Y
} Mode;

static uint8_t fetch(Machine *m)
{
    return m->memory[m->pc++];
}

static uint16_t fetch_word(Machine *m)
{
    uint8_t low = fetch(m);
    return (uint16_t)(low | fetch(m) << 8);
}

/* As on the chip, the high byte comes from the same page. */
static uint16_t pointer_at(const Machine *m, uint16_t at)
{
    return (uint16_t)(m->memory[at] | m->memory[(at & 0xFF00) | ((at + 1) & 0xFF)] << 8);
}

static void store(Machine *m, uint16_t at, uint8_t value)
{
    bool is_seen = (at >= 0x0400 && at < 0x0800) || (at >= 0xD000 && at < KERNAL);
    m->memory[at] = value;
    m->ends_frame |= at == KEYS_WAITING;
    /* cc65's start changes the character set, and a program has to put it back. */
    if (is_seen && at != CHARACTER_SET)
        m->digest = (m->digest ^ ((uint32_t)at << 8 | value)) * 16777619U;
}

static void push(Machine *m, unsigned value)
{
    m->memory[STACK + m->s--] = (uint8_t)value;
}

static uint8_t pull(Machine *m)
{
    return m->memory[STACK + ++m->s];
}

static void set_flag(Machine *m, unsigned flag, bool is_set)
{
    m->flags = (uint8_t)(is_set ? m->flags | flag : m->flags & ~flag);
}

/* Gives the low byte, and sets the flags by it. */
static uint8_t result(Machine *m, unsigned value)
{
    set_flag(m, ZERO, (value & 0xFF) == 0);
    set_flag(m, NEGATIVE, value & 0x80);
    return (uint8_t)value;
}

/* A read pays for the carry into the next page only if there is one. */
static uint16_t indexed(Machine *m, uint16_t base, uint8_t index, bool writes)
{
    m->cycles += writes || (base & 0xFF) + index > 0xFF;
    return (uint16_t)(base + index);
}

/* Finds the operand, and charges for an instruction that reads or writes it once. */
static uint16_t locate(Machine *m, Mode mode, bool writes)
{
    static const unsigned cycles[] = {2, 3, 4, 4, 4, 4, 4, 6, 5};
    uint8_t index = mode == PAGE_X || mode == WHOLE_X ? m->x : m->y;
    m->cycles += cycles[mode];
    switch (mode) {
    case IMMEDIATE:
        return m->pc++;
    case PAGE:
        return fetch(m);
    case PAGE_X:
    case PAGE_Y:
        return (uint8_t)(fetch(m) + index);
    case WHOLE:
        return fetch_word(m);
    case POINTER_X:
        return pointer_at(m, (uint8_t)(fetch(m) + m->x));
    case POINTER_Y:
        return indexed(m, pointer_at(m, fetch(m)), index, writes);
    default:
        return indexed(m, fetch_word(m), index, writes);
    }
}

static void add(Machine *m, uint8_t value)
{
    unsigned sum = (unsigned)m->a + value + (m->flags & CARRY);
    set_flag(m, OVERFLOW, (m->a ^ sum) & (value ^ sum) & 0x80);
    set_flag(m, CARRY, sum > 0xFF);
    m->a = result(m, sum);
}

static void compare(Machine *m, uint8_t left, uint8_t right)
{
    set_flag(m, CARRY, left >= right);
    result(m, (unsigned)left - right);
}

/* An opcode's top three bits are its operation, and the next three its mode. This group is ORA,
   AND, EOR, ADC, STA, LDA, CMP and SBC. */
static void run_on_accumulator(Machine *m, unsigned operation, unsigned mode)
{
    static const Mode modes[] = {POINTER_X, PAGE,   IMMEDIATE, WHOLE,
                                 POINTER_Y, PAGE_X, WHOLE_Y,   WHOLE_X};
    uint16_t at = locate(m, modes[mode], operation == 4);
    uint8_t value = m->memory[at];
    const int outcomes[] = {m->a | value, m->a & value, m->a ^ value, [5] = value};
    if (operation == 3 || operation == 7)
        add(m, operation == 3 ? value : (uint8_t)~value);
    else if (operation == 4)
        store(m, at, m->a);
    else if (operation == 6)
        compare(m, m->a, value);
    else
        m->a = result(m, (unsigned)outcomes[operation]);
}

/* ASL, ROL, LSR and ROR, then two that are not of this kind, DEC and INC. */
static uint8_t modify(Machine *m, unsigned operation, unsigned value)
{
    if (operation >= 6)
        return result(m, operation == 6 ? value - 1 : value + 1);
    unsigned carried = operation & 1 & m->flags;
    set_flag(m, CARRY, value & (operation < 2 ? 0x80 : 0x01));
    return result(m, operation < 2 ? value << 1 | carried : value >> 1 | carried << 7);
}

static const Mode plain_modes[] = {IMMEDIATE, PAGE, [3] = WHOLE, [5] = PAGE_X, [7] = WHOLE_X};

/* Those of `modify`, with STX and LDX in the gap. */
static void run_on_memory(Machine *m, unsigned operation, unsigned mode)
{
    Mode by_y = mode < 5 ? plain_modes[mode] : (Mode)(plain_modes[mode] + 1);
    if (operation == 4) {
        store(m, locate(m, by_y, true), m->x);
    } else if (operation == 5) {
        m->x = result(m, m->memory[locate(m, by_y, false)]);
    } else if (mode == 2) {
        m->a = modify(m, operation, m->a);
        m->cycles += 2;
    } else {
        uint16_t at = locate(m, plain_modes[mode], true);
        store(m, at, modify(m, operation, m->memory[at]));
        m->cycles += 2;
    }
}

/* BIT at 1, and from 4 on STY, LDY, CPY and CPX. */
static void run_on_index(Machine *m, unsigned operation, unsigned mode)
{
    uint16_t at = locate(m, plain_modes[mode], operation == 4);
    uint8_t value = m->memory[at];
    if (operation == 1) {
        result(m, m->a & value);
        set_flag(m, NEGATIVE, value & NEGATIVE);
        set_flag(m, OVERFLOW, value & OVERFLOW);
    } else if (operation == 4) {
        store(m, at, m->y);
    } else if (operation == 5) {
        m->y = result(m, value);
    } else {
        compare(m, operation == 6 ? m->y : m->x, value);
    }
}

static void branch(Machine *m, unsigned operation)
{
    static const unsigned flags[] = {NEGATIVE, OVERFLOW, CARRY, ZERO};
    unsigned offset = fetch(m);
    uint16_t target = (uint16_t)(m->pc + offset - (offset & 0x80) * 2);
    m->cycles += 2;
    if (((m->flags & flags[operation / 2]) != 0) != (operation & 1))
        return;
    m->cycles += 1U + (target >> 8 != m->pc >> 8);
    m->pc = target;
}

/* Gives the cycles, or 0 if the instruction has an operand or is a branch. */
static unsigned run_by_itself(Machine *m, uint8_t opcode)
{
    /* clang-format off */
    switch (opcode) {
    case 0x08: push(m, m->flags); return 3;
    case 0x28: m->flags = pull(m); return 4;
    case 0x48: push(m, m->a); return 3;
    case 0x68: m->a = result(m, pull(m)); return 4;
    case 0x18: case 0x38: set_flag(m, CARRY, opcode == 0x38); return 2;
    case 0xB8: set_flag(m, OVERFLOW, false); return 2;
    case 0x58: case 0x78: case 0xD8: case 0xEA: return 2;
    case 0x88: m->y = result(m, m->y - 1U); return 2;
    case 0xC8: m->y = result(m, m->y + 1U); return 2;
    case 0xCA: m->x = result(m, m->x - 1U); return 2;
    case 0xE8: m->x = result(m, m->x + 1U); return 2;
    case 0x8A: m->a = result(m, m->x); return 2;
    case 0x98: m->a = result(m, m->y); return 2;
    case 0xA8: m->y = result(m, m->a); return 2;
    case 0xAA: m->x = result(m, m->a); return 2;
    case 0xBA: m->x = result(m, m->s); return 2;
    case 0x9A: m->s = m->x; return 2;
    case 0x4C: m->pc = fetch_word(m); return 3;
    case 0x6C: m->pc = pointer_at(m, fetch_word(m)); return 5;
    case 0x20: push(m, (m->pc + 1U) >> 8); push(m, m->pc + 1U); m->pc = fetch_word(m); return 6;
    case RTS: m->pc = pull(m); m->pc = (uint16_t)((m->pc | pull(m) << 8) + 1); return 6;
    default: return 0;
    }
    /* clang-format on */
}

static void give_up(const char *message, unsigned address)
{
    fprintf(stderr, "machine: %s at $%04X\n", message, address);
    exit(1);
}

static void step(Machine *m)
{
    uint8_t opcode = fetch(m);
    unsigned cycles = run_by_itself(m, opcode), operation = opcode >> 5, mode = opcode >> 2 & 7;
    if (cycles > 0)
        m->cycles += cycles;
    else if ((opcode & 0x1F) == 0x10)
        branch(m, operation);
    else if ((opcode & 3) == 1)
        run_on_accumulator(m, operation, mode);
    else if ((opcode & 3) == 2)
        run_on_memory(m, operation, mode);
    else if ((opcode & 3) == 0 && opcode != 0x00 && opcode != 0x40 && opcode != 0xF8)
        run_on_index(m, operation, mode);
    else
        give_up("an instruction that is left out", m->pc - 1U);
}

/* Starts as BASIC's `SYS` does, with a return to address 0. Each routine of the KERNAL is empty. */
static void load(Machine *m, const char *path)
{
    FILE *file = fopen(path, "rb");
    if (!file || fread(m->memory + BASIC - 2, 1, KERNAL - BASIC, file) <= SYS_DIGITS - BASIC) {
        fprintf(stderr, "machine: cannot read a program from '%s'\n", path);
        exit(1);
    }
    fclose(file);
    memset(m->memory + KERNAL, RTS, sizeof m->memory - KERNAL);
    m->pc = (uint16_t)strtoul((const char *)m->memory + SYS_DIGITS, NULL, 10);
    m->s = 0xFF;
    push(m, 0xFF);
    push(m, 0xFF);
}

/* Gives false if the program ends first. */
static bool run_frame(Machine *m)
{
    unsigned long long start = m->cycles;
    for (m->ends_frame = false; !m->ends_frame && m->pc != 0; step(m))
        if (m->cycles - start > LONGEST_FRAME)
            give_up("a frame without an end", m->pc);
    return m->ends_frame;
}

int main(int argc, char **argv)
{
    static Machine machine = {.memory[KEY] = NO_KEY};
    if (argc < 3) {
        fputs("usage: machine GAME.prg FRAMES [KEY...]\n", stderr);
        return 2;
    }
    load(&machine, argv[1]);
    bool goes_on = run_frame(&machine);
    unsigned long long start = machine.cycles, end = start, longest = 0;
    long frames = 0;
    while (goes_on && frames < strtol(argv[2], NULL, 10)) {
        if (argc > 3)
            machine.memory[KEY] =
                (uint8_t)strtol(argv[3 + frames / FRAMES_OF_KEY % (argc - 3)], NULL, 10);
        goes_on = run_frame(&machine);
        if (goes_on) {
            longest = machine.cycles - end > longest ? machine.cycles - end : longest;
            end = machine.cycles;
            frames++;
        }
    }
    printf("start %llu frames %ld cycles %llu longest %llu digest %lu\n", start, frames,
           end - start, longest, (unsigned long)machine.digest);
    return 0;
}
