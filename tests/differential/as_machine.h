/* Goes before a sharkC64 program's C, to run it under as_machine.c. */
#include <stdint.h>

extern uint8_t host_memory[0x10000];
void host_store(uint16_t at, uint8_t value);

#define TG_PEEK(address) host_memory[address]
#define TG_POKE(address, value) host_store(address, value)
#define main program_main
