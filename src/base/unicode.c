#include "base/unicode.h"

typedef struct {
    uint32_t first;
    uint32_t last;
} Range;

static const Range unprintable[] = {
    {0x0000, 0x001F}, {0x007F, 0x009F}, {0x061C, 0x061C}, {0x200B, 0x200B}, {0x200E, 0x200F},
    {0x2028, 0x202E}, {0x2060, 0x206F}, {0xFEFF, 0xFEFF}, {0xFFF9, 0xFFFB},
};

/* Combining marks of the widely used scripts, joiners and variation selectors. */
static const Range zero_width[] = {
    {0x0300, 0x036F}, {0x0483, 0x0489}, {0x0591, 0x05BD}, {0x0610, 0x061A}, {0x064B, 0x065F},
    {0x0900, 0x0902}, {0x093C, 0x093C}, {0x0941, 0x0948}, {0x094D, 0x094D}, {0x0E31, 0x0E31},
    {0x0E34, 0x0E3A}, {0x0E47, 0x0E4E}, {0x1160, 0x11FF}, {0x1AB0, 0x1AFF}, {0x1DC0, 0x1DFF},
    {0x200C, 0x200D}, {0x20D0, 0x20FF}, {0x3099, 0x309A}, {0xFE00, 0xFE0F}, {0xFE20, 0xFE2F},
};

/* East Asian scripts, full-width forms and emoji. */
static const Range double_width[] = {
    {0x1100, 0x115F},   {0x231A, 0x231B},   {0x2614, 0x2615},   {0x26A1, 0x26A1},
    {0x2705, 0x2705},   {0x2728, 0x2728},   {0x274C, 0x274C},   {0x2B50, 0x2B50},
    {0x2E80, 0x303E},   {0x3041, 0xA4CF},   {0xAC00, 0xD7A3},   {0xF900, 0xFAFF},
    {0xFE30, 0xFE6F},   {0xFF01, 0xFF60},   {0xFFE0, 0xFFE6},   {0x1F300, 0x1F64F},
    {0x1F680, 0x1F6FF}, {0x1F7E0, 0x1F7F0}, {0x1F90C, 0x1F9FF}, {0x1FA70, 0x1FAFF},
    {0x20000, 0x3FFFD},
};

static const Range capitals[] = {
    {'A', 'Z'},       {0x00C0, 0x00D6}, {0x00D8, 0x00DE}, {0x0178, 0x0178},
    {0x018F, 0x018F}, {0x01AF, 0x01AF}, {0x0386, 0x038F}, {0x0391, 0x03AB},
    {0x0400, 0x042F}, {0x04C0, 0x04C0}, {0x0531, 0x0556}, {0x1E9E, 0x1E9E},
};

/* Each of these starts with a capital, and each capital is followed by its small letter. */
static const Range case_pairs[] = {
    {0x0100, 0x0137}, {0x0139, 0x0148}, {0x014A, 0x0177}, {0x0179, 0x017E}, {0x01A0, 0x01A5},
    {0x01CD, 0x01DC}, {0x01DE, 0x01EF}, {0x01F8, 0x0233}, {0x0460, 0x0481}, {0x048A, 0x04BF},
    {0x04C1, 0x04CE}, {0x04D0, 0x052F}, {0x1E00, 0x1E95}, {0x1EA0, 0x1EFF},
};

static bool is_within(uint32_t code, const Range *ranges, size_t count)
{
    for (size_t i = 0; i < count && ranges[i].first <= code; i++)
        if (code <= ranges[i].last)
            return true;
    return false;
}

Character unicode_decode(const char *bytes, size_t length)
{
    static const uint32_t least[] = {0, 0, 0x80, 0x800, 0x10000};
    const Character invalid = {UNICODE_INVALID, 1};
    uint32_t lead = (unsigned char)bytes[0];
    if (lead < 0x80)
        return (Character){lead, 1};
    uint32_t count = lead >= 0xF0 ? 4 : lead >= 0xE0 ? 3 : 2;
    if (lead < 0xC0 || lead >= 0xF8 || count > length)
        return invalid;
    uint32_t code = lead & (0x7Fu >> count);
    for (uint32_t i = 1; i < count; i++) {
        uint32_t byte = (unsigned char)bytes[i];
        if ((byte & 0xC0) != 0x80)
            return invalid;
        code = code << 6 | (byte & 0x3F);
    }
    if (code < least[count] || code > UNICODE_LAST || unicode_is_surrogate(code))
        return invalid;
    return (Character){code, count};
}

void unicode_encode(Buffer *out, uint32_t code)
{
    static const uint32_t lead[] = {0x00, 0xC0, 0xE0, 0xF0};
    unsigned rest = code < 0x80 ? 0 : code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
    buffer_put_char(out, (char)(lead[rest] | code >> 6 * rest));
    while (rest-- > 0)
        buffer_put_char(out, (char)(0x80 | (code >> 6 * rest & 0x3F)));
}

bool unicode_is_surrogate(uint32_t code)
{
    return code >= 0xD800 && code <= 0xDFFF;
}

bool unicode_is_capital(uint32_t code)
{
    for (size_t i = 0; i < COUNT_OF(case_pairs); i++)
        if (is_within(code, &case_pairs[i], 1))
            return (code - case_pairs[i].first) % 2 == 0;
    return is_within(code, capitals, COUNT_OF(capitals));
}

bool unicode_is_printable(uint32_t code)
{
    return code <= UNICODE_LAST && !is_within(code, unprintable, COUNT_OF(unprintable));
}

unsigned unicode_width(uint32_t code)
{
    if (is_within(code, zero_width, COUNT_OF(zero_width)))
        return 0;
    return is_within(code, double_width, COUNT_OF(double_width)) ? 2 : 1;
}
