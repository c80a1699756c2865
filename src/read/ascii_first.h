/* The build puts this in front of each generated parser. Their lexers look every letter of a name
   up among some 700 ranges of Unicode, by halving. An ASCII letter is in the first few. */
#ifndef TANGOR_READ_ASCII_FIRST_H
#define TANGOR_READ_ASCII_FIRST_H

#include "grammar/tangor/src/tree_sitter/parser.h"

static inline bool set_contains_ascii(const TSCharacterRange *ranges, uint32_t count, int32_t code)
{
    for (uint32_t i = 0; i < count && ranges[i].start <= code; i++)
        if (code <= ranges[i].end)
            return true;
    return false;
}

#define set_contains(ranges, count, code) \
    ((code) < 0x80 ? set_contains_ascii(ranges, count, code) : set_contains(ranges, count, code))

#endif
