/* Comes first in each file of this folder. Linux's C libraries show what goes beyond POSIX when
   they are asked, and the BSDs' when nothing is asked. */
#ifndef TANGOR_SYSTEM_POSIX_POSIX_H
#define TANGOR_SYSTEM_POSIX_POSIX_H

#ifdef __linux__
#define _DEFAULT_SOURCE // NOLINT(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp)
#else
#undef _XOPEN_SOURCE
#endif

#include <sys/types.h>

extern char **environ;

/* Hands the signals that are held on to `child`, which is as for kill; or to nobody for 0. */
void interrupt_forward_to(pid_t child);

#endif
