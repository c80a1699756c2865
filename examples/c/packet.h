/* A header such as a project already has. packets.tg uses it as it is. */
#ifndef PACKET_H
#define PACKET_H

#include <stdint.h>

#define PACKET_VERSION 2
#define PACKET_IS_URGENT(p) ((p)->priority >= 6)

enum packet_kind { PACKET_PING, PACKET_READING, PACKET_TEXT };

struct position {
    int16_t x, y;
};

typedef struct {
    unsigned version : 4;
    unsigned priority : 3;
    enum packet_kind kind;
    struct position from;
    union {
        float reading;
        char text[16];
    } body;
} packet;

static inline void packet_start(packet *p, enum packet_kind kind)
{
    p->version = PACKET_VERSION;
    p->kind = kind;
}

#endif
