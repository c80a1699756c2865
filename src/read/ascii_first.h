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

/* They also search a list of some thirty symbols at each token and each space. Once that loop is
   unrolled, it is a switch. */
#if defined(__clang__) || __GNUC__ >= 8
#undef ADVANCE_MAP
#define ADVANCE_MAP(...)                                                                   \
    {                                                                                      \
        static const uint16_t map[] = {__VA_ARGS__};                                       \
        _Pragma("GCC unroll 64") for (size_t i = 0; i < sizeof map / sizeof *map;          \
                                      i += 2) if (map[i] == lookahead) ADVANCE(map[i + 1]) \
    }
#endif

#endif
