/* QEMU's board `virt`, with a 32-bit RISC-V processor in machine mode. */
#include "board.h"

#define UART_DATA (*(volatile uint8_t *)0x10000000)
#define UART_STATUS (*(volatile uint8_t *)0x10000005)
#define TIME_LOW REGISTER(0x0200BFF8)
#define TIME_HIGH REGISTER(0x0200BFFC)
#define ALARM_LOW REGISTER(0x02004000)
#define ALARM_HIGH REGISTER(0x02004004)
#define FINISHER REGISTER(0x00100000)

enum { CLOCK_HERTZ = 10000000, UART_IS_EMPTY = 0x20, FINISH_WITH_STATUS = 0x3333 };
enum { TIMER_INTERRUPT = 7, INTERRUPTS_ON = 8 };

static uint32_t period;
static uint64_t alarm;

void uart_put(uint8_t byte)
{
    while (!(UART_STATUS & UART_IS_EMPTY))
        continue;
    UART_DATA = byte;
}

static void set_next_alarm(void)
{
    alarm += period;
    ALARM_HIGH = (uint32_t)(alarm >> 32);
    ALARM_LOW = (uint32_t)alarm;
}

void timer_start(uint32_t hertz)
{
    period = CLOCK_HERTZ / hertz;
    alarm = (uint64_t)TIME_HIGH << 32 | TIME_LOW;
    set_next_alarm();
    __asm__ volatile("csrs mie, %0; csrs mstatus, %1" ::"r"(1 << TIMER_INTERRUPT),
                     "r"(INTERRUPTS_ON)
                     : "memory");
}

void wait_for_interrupt(void)
{
    __asm__ volatile("wfi");
}

void power_off(int status)
{
    for (;;)
        FINISHER = (uint32_t)status << 16 | FINISH_WITH_STATUS;
}

/* All traps come here, and the attribute has the compiler save the registers. */
__attribute__((interrupt("machine"), aligned(4))) void trap(void)
{
    uint32_t cause;
    __asm__ volatile("csrr %0, mcause" : "=r"(cause));
    if (cause != (UINT32_C(1) << 31 | TIMER_INTERRUPT))
        power_off(1);
    set_next_alarm();
    timer_handler();
}

__attribute__((naked, section(".boot"))) void reset(void)
{
    __asm__("la sp, stack_top; la t0, trap; csrw mtvec, t0; tail start");
}
