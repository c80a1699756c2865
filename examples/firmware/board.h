/* What each board supplies, and what it calls. */
#ifndef BOARD_H
#define BOARD_H

#include <stdint.h>

#define REGISTER(address) (*(volatile uint32_t *)(address))

void uart_put(uint8_t byte);
void timer_start(uint32_t hertz);
void wait_for_interrupt(void);
/* Ends QEMU with this status. */
__attribute__((noreturn)) void power_off(int status);

/* Prepares the memory, and runs `main`. */
__attribute__((noreturn)) void start(void);
int main(void);
void timer_handler(void);

#endif
