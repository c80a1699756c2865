/* A host's allocator that checks what it is told, and refuses on request. */
#ifndef TANGOR_TESTS_LEDGER_H
#define TANGOR_TESTS_LEDGER_H

#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define REQUIRE(condition) require(condition, #condition, __FILE__, __LINE__)
#define SAME(a, b) (strcmp(a, b) == 0)

static inline void require(bool holds, const char *condition, const char *file, int line)
{
    if (holds)
        return;
    fprintf(stderr, "%s:%d: not so: %s\n", file, line, condition);
    _Exit(3);
}

typedef struct {
    unsigned long requests;
    /* The requests from the first of these to the last are refused. They are counted from 1. */
    unsigned long first_refused, last_refused;
    size_t blocks;
    char printed[256];
} Ledger;

/* What precedes each block. */
typedef struct {
    const Ledger *owner;
    size_t size;
} Label;

enum { JUNK = 0xA5 };

static inline void *ledger_take(Ledger *ledger, size_t size)
{
    Label *label = NULL;
    ledger->requests++;
    if (ledger->requests < ledger->first_refused || ledger->requests > ledger->last_refused)
        label = (Label *)malloc(sizeof *label + size);
    if (!label)
        return NULL;
    label->owner = ledger;
    label->size = size;
    ledger->blocks++;
    return memset(label + 1, JUNK, size);
}

/* A block always moves, and is junk before and after its life, so that a stale pointer shows. */
static inline void *ledger_resize(void *user, void *block, size_t old_size, size_t new_size)
{
    Ledger *ledger = (Ledger *)user;
    Label *label = block ? (Label *)block - 1 : NULL;
    REQUIRE(label ? label->owner == ledger && label->size == old_size : old_size == 0);
    REQUIRE(label || new_size > 0);
    void *moved = new_size > 0 ? ledger_take(ledger, new_size) : NULL;
    if (!label || (new_size > 0 && !moved))
        return moved;
    if (moved)
        memcpy(moved, block, old_size < new_size ? old_size : new_size);
    memset(label, JUNK, sizeof *label + old_size);
    free(label);
    ledger->blocks--;
    return moved;
}

static inline void ledger_write(void *user, const char *bytes, size_t count)
{
    Ledger *ledger = (Ledger *)user;
    REQUIRE(strlen(ledger->printed) + count < sizeof ledger->printed);
    strncat(ledger->printed, bytes, count);
}

/* Clears the ledger, and gives a host that keeps it. */
static inline tg_host ledger_open(Ledger *ledger)
{
    tg_host host = {ledger, ledger_resize, ledger_write, 0};
    memset(ledger, 0, sizeof *ledger);
    return host;
}

/* Refuses the nth request from now, counted from 1. */
static inline void ledger_refuse(Ledger *ledger, unsigned long nth)
{
    ledger->first_refused = ledger->last_refused = ledger->requests + nth;
}

#endif
