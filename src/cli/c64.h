/* Links a Commodore 64 program clear of the memory that it has claimed by address. */
#ifndef TANGOR_CLI_C64_H
#define TANGOR_CLI_C64_H

#include "base/buffer.h"
#include "base/unit.h"

/* Assembly for the linker's ENTRY segment: the jump from BASIC's line to wherever the code is. */
extern const char c64_entry[];

/* Writes a configuration for cc65's linker. False means that the lack of room was reported. */
bool c64_write_layout(Buffer *out, const AddressRanges *claimed);

#endif
