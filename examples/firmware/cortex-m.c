/* Arm's MPS2 board with a Cortex-M3, which QEMU calls mps2-an385. */
#include "board.h"

#define UART_DATA REGISTER(0x40004000)
#define UART_STATE REGISTER(0x40004004)
#define UART_CONTROL REGISTER(0x40004008)
#define UART_DIVIDER REGISTER(0x40004010)
#define SYSTICK_CONTROL REGISTER(0xE000E010)
#define SYSTICK_RELOAD REGISTER(0xE000E014)

enum { CLOCK_HERTZ = 25000000, BAUD = 115200 };
enum { UART_IS_FULL = 1, UART_TRANSMITS = 1, SYSTICK_INTERRUPTS_BY_CPU_CLOCK = 7 };
enum { SEMIHOSTING_EXIT = 0x20, APPLICATION_EXIT = 0x20026 };

void uart_put(uint8_t byte)
{
    while (UART_STATE & UART_IS_FULL)
        continue;
    UART_DATA = byte;
}

void timer_start(uint32_t hertz)
{
    SYSTICK_RELOAD = CLOCK_HERTZ / hertz - 1;
    SYSTICK_CONTROL = SYSTICK_INTERRUPTS_BY_CPU_CLOCK;
}

void wait_for_interrupt(void)
{
    __asm__ volatile("wfi");
}

void power_off(int status)
{
    const int reason[] = {APPLICATION_EXIT, status};
    register int operation __asm__("r0") = SEMIHOSTING_EXIT;
    register const int *argument __asm__("r1") = reason;
    for (;;)
        __asm__ volatile("bkpt 0xAB" : : "r"(operation), "r"(argument), "m"(reason));
}

void reset(void)
{
    UART_DIVIDER = CLOCK_HERTZ / BAUD;
    UART_CONTROL = UART_TRANSMITS;
    start();
}

static void fault(void)
{
    power_off(1);
}

extern char stack_top[];

/* The processor saves the registers itself, so the script's handler stands here as it is. */
__attribute__((section(".boot"), used)) static const struct {
    char *stack;
    void (*handlers[15])(void);
} vectors = {stack_top, {reset, fault, fault, [14] = timer_handler}};
