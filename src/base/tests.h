/* What `tangor test` and the program that it builds agree on. */
#ifndef TANGOR_BASE_TESTS_H
#define TANGOR_BASE_TESTS_H

#include "base/arena.h"

#include <stdint.h>

/* A program that holds all the tests runs the one whose number this variable gives. */
#define TEST_VARIABLE "TANGOR_TEST"
/* Printed once a test has reached its end. A simulator may lose the status, but not this. */
#define TEST_ENDED "<tangor: the test ended>"

/* Tests are numbered from 1, in the order written. */
typedef struct {
    const char *title;
    uint32_t line;
    const char *shared_variable; /* one that the statements which it leaves out use too; or NULL */
} Test;

typedef LIST(Test *) Tests;

#endif
