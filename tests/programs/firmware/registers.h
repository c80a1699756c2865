/* A device as a board's header describes one. It needs no C library. */
#include <stdint.h>

typedef struct {
    volatile uint32_t control;
    volatile uint8_t data[4];
    long count;
} Device;

static Device device;

#define UART (&device)
#define ENABLED (UINT32_C(1) << 20)
