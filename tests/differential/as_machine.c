/* Gives a sharkC64 program plain memory, and prints the digest of its stores as bench/c64/machine.c
   does. The program's C is program.c. */
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

static uint8_t host_memory[0x10000] = {[0xD018] = 0x15};
static uint32_t host_digest;

static void host_store(uint16_t at, uint8_t value)
{
    host_memory[at] = value;
    if (((at >= 0x0400 && at < 0x0800) || (at >= 0xD000 && at < 0xE000)) && at != 0xD018)
        host_digest = (host_digest ^ ((uint32_t)at << 8 | value)) * 16777619U;
}

static void host_report(void)
{
    printf("digest %lu\n", (unsigned long)host_digest);
}

#define TG_PEEK(address) host_memory[address]
#define TG_POKE(address, value) host_store(address, value)
#define main program_main
#include "program.c"
#undef main

int main(void)
{
    atexit(host_report);
    return program_main();
}
