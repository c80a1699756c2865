/* The C library's sin, cos, tan and atan2 use newer forms of `mffs`, which an older processor takes
   for the plain one. QEMU 7.2 refuses them instead, so this does what the processor would. */
#define _GNU_SOURCE
#include <signal.h>
#include <stdint.h>
#include <ucontext.h>

enum { NEXT_INSTRUCTION = 32 };

static void read_status_register(int number, siginfo_t *info, void *context)
{
    mcontext_t *machine = ((ucontext_t *)context)->uc_mcontext.uc_regs;
    uint32_t instruction = *(const uint32_t *)machine->gregs[NEXT_INSTRUCTION];
    (void)info;
    if ((instruction & 0xFC0007FF) != 0xFC00048E) {
        signal(number, SIG_DFL);
        return;
    }
    machine->fpregs.fpregs[instruction >> 21 & 31] = machine->fpregs.fpscr;
    machine->gregs[NEXT_INSTRUCTION] += 4;
}

__attribute__((constructor)) static void install(void)
{
    struct sigaction action = {.sa_sigaction = read_status_register, .sa_flags = SA_SIGINFO};
    sigaction(SIGILL, &action, 0);
}
