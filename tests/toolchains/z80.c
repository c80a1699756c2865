/* Connects a program to sz80. Its output ends with a NUL and the exit status, as one byte each. */

/* An unused byte among the restart vectors, where `sz80 -I` puts its interface. */
static volatile __at(0x00FF) unsigned char simulator;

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
    tg_simulator_exit(tg_simulated_main());
    return 0;
}
