/* This process: its arguments, its environment, its stack and its standard streams. */
#ifndef TANGOR_SYSTEM_PROCESS_H
#define TANGOR_SYSTEM_PROCESS_H

#include "base/arena.h"

#include <stdbool.h>

/* Comes first in `main`. The arguments and variables are then UTF-8, and the standard streams
   carry bytes as they are. */
void system_start(int *argc, char ***argv);

/* NULL if it is not set. */
const char *system_variable(const char *name);
/* Each is NAME=VALUE, and the last is NULL. */
char **system_variables(void);
/* For the programs that are started from here on. A NULL value takes it away. */
void system_pass_variable(const char *name, const char *value);

/* A path that leads to this program, or "" if none is known. */
const char *system_own_path(Arena *arena);
/* Where the user's caches go if XDG_CACHE_HOME does not say, or NULL. */
const char *system_cache_home(Arena *arena);
/* Where temporary files go if TMPDIR does not say. */
const char *system_scratch_home(void);
unsigned system_processors(void);
/* Whether the terminal obeys the sequences for colours. */
bool system_has_colours(void);

/* Runs `work` to its end on a stack of that size. False means that it has not run. */
bool system_run_on_stack(void *(*work)(void *), void *argument, size_t bytes);
/* For the programs that are started from here on, where a program does not bring its own limit. */
void system_raise_stack_limit(size_t bytes);

/* Gives the standard input and output as open files that no other program gets. Their places go to
   an empty input and to standard error. Writing to a broken pipe then only fails. */
bool system_take_streams(int *input, int *output);

/* The program takes over our streams, interrupts and exit status. This returns only on failure,
   with errno set. */
void system_become(const char *path, char **arguments);
/* Likewise, and removes the program's file either way. This releases one hold on interrupts. */
void system_become_once(const char *path, char **arguments);

/* Some hosts can run a file that has lost its name, which then needs no copy. There the first gives
   an open file for the second, and elsewhere -1. */
int system_hold_program(const char *path);
void system_become_held(int file, char **arguments);

#endif
