/* Gives a sharkC64 program plain memory, and prints the digest of its stores as bench/c64/machine.c
   does. The program is compiled after as_machine.h. */
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

enum { CHARACTER_SET = 0xD018 };

uint8_t host_memory[0x10000] = {[CHARACTER_SET] = 0x15};
static uint32_t digest;

int program_main(void);

void host_store(uint16_t at, uint8_t value)
{
    host_memory[at] = value;
    if (((at >= 0x0400 && at < 0x0800) || (at >= 0xD000 && at < 0xE000)) && at != CHARACTER_SET)
        digest = (digest ^ ((uint32_t)at << 8 | value)) * 16777619U;
}

static void report(void)
{
    printf("digest %lu\n", (unsigned long)digest);
}

int main(void)
{
    return atexit(report) || program_main();
}
