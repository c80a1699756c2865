/* Goes before a program that is built for the Z80 simulator, so that z80.c gets its status. */
#ifndef TANGOR_TESTS_Z80_H
#define TANGOR_TESTS_Z80_H

void tg_simulator_exit(int status);

#define TG_EXIT(status) tg_simulator_exit(status)
#define main tg_simulated_main

#endif
