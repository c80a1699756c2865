/* Runs one test as a process of its own, so that nothing it does can reach the next. */
#ifndef TANGOR_CLI_TEST_PROCESS_H
#define TANGOR_CLI_TEST_PROCESS_H

#include "base/buffer.h"
#include "cli/words.h"

typedef struct {
    const Buffer *program;
    const char *extension; /* of the program's file */
    Words runner;          /* the command that the file is given to, or none */
    uint32_t number;
    unsigned seconds;
} TestProcess;

typedef struct {
    bool has_passed;
    const char *ending; /* how it failed, where its output may not say; or NULL */
    Buffer output;      /* both streams */
} TestOutcome;

/* False means that it could not be started, which was reported. Release the output either way. */
bool test_process_run(Arena *arena, const TestProcess *process, TestOutcome *outcome);

#endif
