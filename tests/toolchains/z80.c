/* Connects a program to sz80. Its output ends with a NUL and the exit status, as one byte each.
   Code and data must end below the heap, and the stack has all that is above it. */

/* An unused byte among the restart vectors, where `sz80 -I` puts its interface. */
static volatile __at(0x00FF) unsigned char simulator;

/* These replace the library's heap of 1 KB. */
__at(0xC000) char __sdcc_heap;
__at(0xE800) char __sdcc_heap_end;
void __sdcc_heap_init(void);

int tg_simulated_main(void);

/* Of two stores side by side, sdcc's peephole optimiser would drop the first, volatile or not. */
static void send(unsigned char byte)
{
    simulator = byte;
}

int putchar(int character)
{
    send('w');
    send((unsigned char)character);
    return character;
}

void tg_simulator_exit(int status)
{
    putchar(0);
    putchar(status);
    for (;;)
        send('s');
}

int main(void)
{
    __sdcc_heap_init();
    tg_simulator_exit(tg_simulated_main());
    return 0;
}
