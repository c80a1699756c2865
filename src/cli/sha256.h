/* The SHA-256 hash of FIPS 180-4. */
#ifndef TANGOR_CLI_SHA256_H
#define TANGOR_CLI_SHA256_H

#include <stddef.h>

enum { DIGEST_LENGTH = 64 };

typedef struct {
    char hex[DIGEST_LENGTH + 1];
} Digest;

Digest sha256(const char *bytes, size_t length);

#endif
