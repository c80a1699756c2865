/* Starts the ATmega1284P's first timer, whose overflow is interrupt 18. */
#include <avr/interrupt.h>

#define start_timer() (TCCR0B = _BV(CS01), TIMSK0 = _BV(TOIE0), ({ sei(); }))
