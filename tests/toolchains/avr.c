/* Connects a program to simavr. The simulator shows the UART only as lines of printable text, so
   each byte goes out as a line of its own: a letter for its stream, and two hex digits. */
#include <avr/interrupt.h>
#include <avr/io.h>
#include <avr/sleep.h>
#include <stdio.h>
#include <stdlib.h>

static void send(char character)
{
    loop_until_bit_is_set(UCSR0A, UDRE0);
    UDR0 = character;
}

static void send_tagged(char tag, unsigned char byte)
{
    static const char digits[] = "0123456789abcdef";
    send(tag);
    send(digits[byte >> 4]);
    send(digits[byte & 15]);
    send('\n');
}

static int put(char character, FILE *stream)
{
    send_tagged(stream == stderr ? 'E' : 'O', (unsigned char)character);
    return 0;
}

static FILE output = FDEV_SETUP_STREAM(put, NULL, _FDEV_SETUP_WRITE);
static FILE errors = FDEV_SETUP_STREAM(put, NULL, _FDEV_SETUP_WRITE);

__attribute__((constructor)) static void open_streams(void)
{
    UCSR0A = _BV(U2X0);
    UCSR0B = _BV(TXEN0);
    stdout = &output;
    stderr = &errors;
}

/* The start-up code comes here when main returns. Sleeping with interrupts off ends simavr. */
void exit(int status)
{
    send_tagged('X', (unsigned char)status);
    cli();
    sleep_enable();
    for (;;)
        sleep_cpu();
}
