/* What libFuzzer and its targets call of one another. sampler.c can take its place. */
#ifndef TANGOR_TESTS_FUZZ_ENGINE_H
#define TANGOR_TESTS_FUZZ_ENGINE_H

#include <stddef.h>
#include <stdint.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);
size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t capacity, unsigned seed);
size_t LLVMFuzzerCustomCrossOver(const uint8_t *one, size_t one_size, const uint8_t *other,
                                 size_t other_size, uint8_t *out, size_t capacity, unsigned seed);
size_t LLVMFuzzerMutate(uint8_t *data, size_t size, size_t capacity);

/* clock.c. A target calls it before each input. */
void fuzz_watch_clock(void);

#endif
