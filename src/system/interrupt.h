/* Puts off Ctrl-C and its kin while there are temporary files to remove. */
#ifndef TANGOR_SYSTEM_INTERRUPT_H
#define TANGOR_SYSTEM_INTERRUPT_H

#include <stdbool.h>

/* Until the matching release, a signal that would end the process is only noted, and breaks off
   any call that is waiting. The pairs may nest. */
void interrupt_hold(void);
/* The outermost release ends the process by the signal that was noted, if one was. */
void interrupt_release(void);
bool interrupt_is_pending(void);

#endif
